/* `verify --at`, with any --json and --explain. */
#ifndef ULPSCOPE_UI_SINGLE_INPUT_H
#define ULPSCOPE_UI_SINGLE_INPUT_H

#include "measure/sweep/sweep.h"
#include "ui/arguments.h"

/* A finding is a fault, or a broken float32 limit, range or exact_at at that input. */
ExitStatus verify_single_input(const Spec *spec, const SweepOptions *options,
                               const Arguments *arguments, Error *error);

#endif
