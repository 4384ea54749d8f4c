/* Proves the largest |f| on a domain, arc by arc. At a jump it is the greater of the limits on the
 * two sides, and the value there. */
#ifndef ULPSCOPE_PROOF_REAL_PROOF_H
#define ULPSCOPE_PROOF_REAL_PROOF_H

#include "proof/real/arcs.h"
#include "proof/real/crossings.h"
#include "proof/real/prover.h"

typedef struct {
    Arcs arcs;
    bool *is_zero; /* for each arc: wherever it is defined */
    ProofStatus status;
    arf_t lower;
    arf_t best_x; /* where the trouble is, for some statuses */
    double upper;
    double work;
} Proof;

/* The expression is simplified. */
void proof_init(Proof *proof, const Expr *expr, const Domain *domain);
void proof_clear(Proof *proof);

bool proof_is_of_zero(const Proof *proof);

/* Raises the lower bound by the ends of the arcs and by these points. Good ones make the proof
 * quick. */
void proof_try_points(Proof *proof, const Points *points);

/* These are as for a Prover. */
void proof_enclose(Proof *proof);
int proof_compare(const Proof *proof, const Interval *limit);

#endif
