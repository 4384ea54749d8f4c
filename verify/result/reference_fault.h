/* Finds where a reference looks outside a table. */
#ifndef ULPSCOPE_RESULT_REFERENCE_FAULT_H
#define ULPSCOPE_RESULT_REFERENCE_FAULT_H

#include "definition/spec.h"
#include "evaluation/runner/fault.h"

/* At the lowest such input; of the kind FAULT_NONE if there is none. */
Fault find_reference_fault(const Spec *spec, Stretch xs, Stretch ys);

#endif
