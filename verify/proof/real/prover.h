/* Proves the largest |f| on a domain by branch and bound. */
#ifndef ULPSCOPE_PROOF_REAL_PROVER_H
#define ULPSCOPE_PROOF_REAL_PROVER_H

#include "proof/real/bounder.h"
#include "proof/real/findings.h"

/* A few seconds. */
#define MOST_WORK 3e7

typedef struct {
    Bounder bounder;
    Box *boxes; /* a heap that covers the domain, with the highest upper bound first */
    size_t box_count;
    ProofStatus status;
} Prover;

/* The expression is simplified. Good points given to the bounder next make the proof quick. */
void prover_init(Prover *prover, const Expr *expr, const Domain *domain);
void prover_clear(Prover *prover);

/* Narrows the enclosure to 2^-PROOF_BITS, or sets the status to why not. */
void prover_enclose(Prover *prover);

/* The same for a domain of one point, at which f has this value. */
void prover_take_value(Prover *prover, const Interval *value);

/* Goes on until the maximum is known to be above the limit (+1) or not (-1). 0 if neither. */
int prover_compare(Prover *prover, const Interval *limit);

/* Rounded up; infinite if there is none. */
double prover_upper(const Prover *prover);

#endif
