#include "base/util/invariant.h"

#include <stdio.h>
#include <stdlib.h>

_Noreturn void invariant_broken(const char *what, const char *file, int line) {
    fprintf(stderr, "ulpscope: internal error at %s:%d: %s\nPlease report it, with the command.\n",
            file, line, what);
    abort();
}
