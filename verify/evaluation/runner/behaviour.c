#include "evaluation/runner/behaviour.h"

#include "base/util/memory.h"

const char *const mode_names[MODE_COUNT] = {"flush-to-zero",     "denormals-are-zero",
                                            "round-upward",      "round-downward",
                                            "round-toward-zero", "left-the-given-mode"};

static char *copy_unless_null(const char *string) {
    return string != NULL ? copy_string(string) : NULL;
}

Behaviour behaviour_copy(const Behaviour *behaviour) {
    Behaviour copy = *behaviour;
    copy.compiler = copy_unless_null(behaviour->compiler);
    copy.flags = copy_unless_null(behaviour->flags);
    copy.supplier = copy_unless_null(behaviour->supplier);
    return copy;
}

void behaviour_clear(Behaviour *behaviour) {
    free(behaviour->compiler);
    free(behaviour->flags);
    free(behaviour->supplier);
    *behaviour = (Behaviour){0};
}
