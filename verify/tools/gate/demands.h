/* Finds requirements that ask for less than they did. */
#ifndef ULPSCOPE_TOOLS_GATE_DEMANDS_H
#define ULPSCOPE_TOOLS_GATE_DEMANDS_H

#include "definition/spec.h"

/* Whether all that passes the requirements of `now` is known to pass this one of `before`. */
bool demands_as_much(const Spec *now, const Spec *before, const Requirement *old);

#endif
