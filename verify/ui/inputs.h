/* The flags that several commands share: what to verify, and how to sweep. */
#ifndef ULPSCOPE_UI_INPUTS_H
#define ULPSCOPE_UI_INPUTS_H

#include "measure/sweep/sweep.h"
#include "ui/given_files.h"

#define NO_APPROXIMATION                                                                           \
    "ulpscope: no approximation is given, so there is nothing to check; see --help"

#define TIMEOUT_FLAG                                                                               \
    { "timeout", "SECONDS", "when code under test counts as hung; default: 3", false }
#define INPUTS_FLAG                                                                                \
    { "inputs", "FILES", "lists of inputs that a search and a sample always try", false }
#define GATE_FLAG                                                                                  \
    { "gate", "FIGURES", "what may not get worse in check; default: abs, rel, ulp", false }
#define FORMULA_CFLAGS_FLAG                                                                        \
    { "formula-cflags", "F", "for timing a formula; default: -O2 -march=native", false }

extern const Flag definition_flags[];
extern const Flag sweep_flags[];

/* Adds the definition flags that were given. */
bool document_from_flags(Document *document, const Arguments *arguments, Error *error);

/* Reads every file before any work starts, or else the flags alone, and prints their warnings. Call
 * specs_clear whatever the outcome. With --out, files of one name are told apart. */
bool specs_load(Specs *specs, const Arguments *arguments, Error *error);

/* Prints their warnings, but those that variants share only once. */
void warn_of_specs(const Spec *specs, size_t count);

bool read_sweep_options(SweepOptions *options, const Arguments *arguments, Error *error);

#endif
