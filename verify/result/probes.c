#include "result/probes.h"

#include "base/util/memory.h"

void probes_append(Probes *probes, Probe probe) {
    probes->all = grow(probes->all, probes->count, sizeof(Probe));
    probes->all[probes->count++] = probe;
}

void probes_add(Probes *probes, Probe probe) {
    if (probes_find(probes, probe.input) == NULL)
        probes_append(probes, probe);
}

void probes_add_all(Probes *probes, const Probes *more) {
    for (size_t i = 0; i < more->count; i++)
        probes_add(probes, more->all[i]);
}

const Probe *probes_find(const Probes *probes, Input input) {
    for (size_t i = 0; i < probes->count; i++)
        if (same_input(probes->all[i].input, input))
            return &probes->all[i];
    return NULL;
}

void probes_clear(Probes *probes) {
    free(probes->all);
    *probes = (Probes){0};
}
