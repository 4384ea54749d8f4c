/* How well the branches of a formula meet, in real arithmetic. A kink is a jump of the slope. */
#ifndef ULPSCOPE_PROOF_REAL_LARGEST_JUMP_H
#define ULPSCOPE_PROOF_REAL_LARGEST_JUMP_H

#include "proof/real/domain.h"
#include "proof/real/findings.h"

/* The caller frees the edges. */
Jumps find_jumps(const Spec *spec, const Domain *domain);

/* Here abs, min and max are branches too. There are no edges. */
Jumps find_kinks(const Spec *spec, const Domain *domain);

#endif
