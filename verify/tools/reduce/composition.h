/* Reads a reference as offset + amplitude f(slope x + start), for a function f that has a known
 * range reduction. A reading is only a proposal: what comes of it is measured like any formula. */
#ifndef ULPSCOPE_TOOLS_REDUCE_COMPOSITION_H
#define ULPSCOPE_TOOLS_REDUCE_COMPOSITION_H

#include "definition/spec.h"
#include "tools/reduce/real.h"

typedef enum {
    BASIC_EXP2,
    BASIC_LOG2,
    BASIC_SINE /* of turns */,
    BASIC_TANH,
    BASIC_ERF,
    BASIC_ATAN
} BasicFunction;

typedef struct {
    Real offset;
    Real amplitude;
    Real slope;
    Real start;
    BasicFunction function;
    bool takes_size; /* It has abs(x) for x. */
} Composition;

#define KNOWN_REDUCTIONS "exponentials, logarithms, sin, cos, tanh, sigmoid, erf and atan"

/* False if the reference has no such form. */
bool read_composition(Composition *composition, const Spec *spec);

#endif
