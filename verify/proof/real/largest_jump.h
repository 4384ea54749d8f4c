/* How well the branches of a formula meet, in real arithmetic. A kink is a jump of the slope. */
#ifndef ULPSCOPE_PROOF_REAL_LARGEST_JUMP_H
#define ULPSCOPE_PROOF_REAL_LARGEST_JUMP_H

#include "proof/real/domain.h"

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

/* The caller frees the edges. */
Jumps find_jumps(const Spec *spec, const Domain *domain);

/* Here abs, min and max are branches too. There are no edges. */
Jumps find_kinks(const Spec *spec, const Domain *domain);

#endif
