/* Proves that an expression has a value on all of a domain. An identity says nothing of that:
 * 0*sqrt(x) is 0 only where x is not negative. */
#ifndef ULPSCOPE_PROOF_REAL_DEFINED_H
#define ULPSCOPE_PROOF_REAL_DEFINED_H

#include "proof/real/prover.h"

/* PROOF_DONE if it is defined but at single points, which are told from gaps down to 2^-200 of the
 * domain's width; else why not, and `x` is the place. */
ProofStatus prove_defined(const Expr *expr, const Domain *domain, double *x);

#endif
