#include "evaluation/runner/conduct.h"

#include "base/util/memory.h"

const char *const mode_names[MODE_COUNT] = {"flush-to-zero",     "denormals-are-zero",
                                            "round-upward",      "round-downward",
                                            "round-toward-zero", "left-the-given-mode"};

static char *copy_unless_null(const char *string) {
    return string != NULL ? copy_string(string) : NULL;
}

Conduct conduct_copy(const Conduct *conduct) {
    Conduct copy = *conduct;
    copy.compiler = copy_unless_null(conduct->compiler);
    copy.flags = copy_unless_null(conduct->flags);
    copy.supplier = copy_unless_null(conduct->supplier);
    return copy;
}

void conduct_clear(Conduct *conduct) {
    free(conduct->compiler);
    free(conduct->flags);
    free(conduct->supplier);
    *conduct = (Conduct){0};
}
