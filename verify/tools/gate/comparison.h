/* Holds a result against its baseline. */
#ifndef ULPSCOPE_TOOLS_GATE_COMPARISON_H
#define ULPSCOPE_TOOLS_GATE_COMPARISON_H

#include "base/util/numeral.h"
#include "result/result.h"
#include "store/baseline.h"
#include "tools/gate/evidence.h"

typedef struct {
    char *argument; /* FILE or FILE@VARIANT */
    char *path;     /* of the file to point at, which may be an included one */
    char *name;
    bool is_error; /* it could not be checked, and `failures` says why */
    Text figure;   /* the main one */
    Text changes;  /* lines of the definition that differ, as a diff */
    Text failures; /* lines; the gate fails if there are any */
    Text notes;
    int line;         /* of that file */
    bool needs_sweep; /* one input alone would not show the first failure */
    Numeral input;    /* shows the first failure, as --at takes it; empty if none does */
} Comparison;

/* Notes the failures that need no baseline: requirements, faults and unstable results. */
void comparison_init(Comparison *comparison, const Result *result);

/* For a file that has no result. The error may be NULL, or start with the file's "path:line:". */
void comparison_init_bare(Comparison *comparison, const char *path, const char *error);
void comparison_init_error(Comparison *comparison, const Spec *spec, const char *error);
void comparison_clear(Comparison *comparison);

void compare_with_baseline(Comparison *comparison, const Result *result, const Baseline *baseline,
                           const Evidence evidence[STYLE_COUNT], bool is_strict);

static inline bool comparison_fails(const Comparison *comparison) {
    return comparison->failures.length > 0;
}

/* The changes, failures and notes, and a command that shows the input. */
void comparison_describe(Text *text, const Comparison *comparison);

#endif
