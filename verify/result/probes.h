/* A growing list of inputs with their results. `Probes probes = {0}` is empty. */
#ifndef ULPSCOPE_RESULT_PROBES_H
#define ULPSCOPE_RESULT_PROBES_H

#include "measure/point.h"

typedef struct {
    Probe *all;
    size_t count;
} Probes;

void probes_append(Probes *probes, Probe probe);
/* Of two for one input, the first stands. */
void probes_add(Probes *probes, Probe probe);
void probes_add_all(Probes *probes, const Probes *more);
/* Returns NULL if the input is not among them. */
const Probe *probes_find(const Probes *probes, Input input);
void probes_clear(Probes *probes);

#endif
