/* How a proof ends, and the jumps of a formula. These are plain numbers, so a Result needs no Arb.
 */
#ifndef ULPSCOPE_PROOF_REAL_FINDINGS_H
#define ULPSCOPE_PROOF_REAL_FINDINGS_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    PROOF_DONE,
    PROOF_UNBOUNDED,
    PROOF_UNDEFINED, /* f is not defined on a part of the domain */
    PROOF_SINGULAR,  /* no bound was found at some point, however narrow the box */
    PROOF_OUT_OF_WORK,
    PROOF_OUT_OF_RANGE /* the maximum is beyond the doubles */
} ProofStatus;

typedef struct {
    bool has_branches;
    bool is_known; /* not if there are too many, or a place or a value is unclear */
    size_t count;  /* of the places at which it jumps */
    /* The largest: */
    double x;
    double size;
    double values[2]; /* from and to, as x rises */
    double *edges;    /* by rising x, each place where one branch gives way to another */
    size_t edge_count;
} Jumps;

#endif
