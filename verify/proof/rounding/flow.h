/* One value of a formula, on all inputs of a box, and the operations that round.
 *
 * The machine's value is compared with an ideal one: a smooth function of x, which takes the
 * machine's constants and its branches but rounds nothing. A value that is the same on the whole
 * box is its own ideal. */
#ifndef ULPSCOPE_PROOF_ROUNDING_FLOW_H
#define ULPSCOPE_PROOF_ROUNDING_FLOW_H

#include "base/number/numerics.h"
#include "calculus/enclose/interval.h"
#include "calculus/functions/arb.h"

enum { MOST_FLOW_TERMS = 13, FLOW_PRECISION = 128 };

/* Taylor coefficients in t, for x = middle + t radius: at t = 0, and one more for every |t| <= 1.
 */
enum { AT_MIDDLE, OVER_BOX, EXPANSIONS };

typedef struct {
    bool is_known; /* if not, the rest says nothing */
    Bounds
        range; /* of the machine's value: finite, or one infinity, or NaN. A zero has either sign */
    slong quantum; /* each such value is a multiple of 2^quantum */
    mag_t error;   /* from the ideal */
    /* If its last step rounded to nearest: the precision of that, and the error before it and of
     * it. */
    int precision;
    mag_t error_before;
    mag_t rounding;
    arb_ptr ideal[EXPANSIONS];
} Flow;

/* What the operations on one box share. */
typedef struct {
    const Numerics *numerics;
    slong terms; /* AT_MIDDLE */
    Interval operands[3];
    Interval exact; /* the operation on the machine's operands, before rounding */
    Interval product;
} Flows;

void flows_init(Flows *flows, const Numerics *numerics);
void flows_clear(Flows *flows);
void flow_init(Flow *flow);
void flow_clear(Flow *flow);

static inline bool flow_is_constant(const Flow *flow) {
    return flow->is_known && !(flow->range.low < flow->range.high);
}

void flow_set_constant(const Flows *flows, Flow *flow, double value);
/* The inputs are finite, and have one sign. */
void flow_set_input(const Flows *flows, Flow *flow, Bounds inputs);
/* The sign is +-1. */
void flow_copy(const Flows *flows, Flow *flow, const Flow *a, int sign);
/* For a value that the processor may or may not take as 0, if it is subnormal. */
void flow_allow_flushing(const Flows *flows, Flow *flow, const NumberType *type);

/* In these the result is no operand. */

/* OP_ADD to OP_DIVIDE; OP_FMA; OP_CALL for the root; and OP_LDEXP, by a whole constant. */
void flow_apply(Flows *flows, Flow *flow, Operation operation, const Flow *const *operands);
void flow_convert(Flows *flows, Flow *flow, const Flow *a, const NumberType *from,
                  const NumberType *to);

#endif
