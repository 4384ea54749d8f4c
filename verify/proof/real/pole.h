/* Proves that an expression is unbounded on a narrow interval. */
#ifndef ULPSCOPE_PROOF_REAL_POLE_H
#define ULPSCOPE_PROOF_REAL_POLE_H

#include "calculus/enclose/evaluator.h"

/* `known_poles`, if not NULL, marks nodes already proved unbounded at one point, and then only a
 * pole at that point counts. False says nothing. */
bool has_pole(Evaluator *evaluator, const Interval *x, const bool *known_poles,
              mpfr_prec_t precision);

#endif
