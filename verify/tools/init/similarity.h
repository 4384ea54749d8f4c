/* Tells a function's type, or the unit of its angle, by trying it. */
#ifndef ULPSCOPE_TOOLS_INIT_SIMILARITY_H
#define ULPSCOPE_TOOLS_INIT_SIMILARITY_H

#include "definition/spec.h"

/* Whether it builds, runs, and is within a fifth of the reference at three inputs below 1. */
bool resembles_reference(const Spec *spec);

#endif
