/* Each table entry is below 1 and within eps/2 of its fraction, and each of the two sums, being
 * below 2, rounds by eps: under 4 eps, modulo 1. The scale, its product and the last sum add 3 eps
 * of the scale, and 2 eps of the offset. An input nearer than that to a step is left undecided, so
 * ceil and the ties of rint need no care. */
#include "evaluation/model/sawtooth.h"

#include "base/util/memory.h"
#include "calculus/enclose/constant.h"
#include "calculus/rewrite/fraction.h"

enum { PRECISION = 512, ACCURATE_BITS = 100 };

static bool is_step_of_line(const Expr *expr, NodeId id) {
    const Node *node = &expr->nodes[id];
    return (node_is_call(node, "floor") || node_is_call(node, "ceil") ||
            node_is_call(node, "rint")) &&
           node_is_linear(&expr->nodes[node->operands[0]]);
}

/* The step in a constant times one, or in one alone; else NO_NODE. */
static NodeId step_in(const Expr *expr, NodeId product, NodeId *factor) {
    const Node *node = &expr->nodes[product];
    for (int side = 0; side < 2 && node->operation == OP_MULTIPLY; side++) {
        *factor = node->operands[1 - side];
        if (!expr->nodes[*factor].has_x && is_step_of_line(expr, node->operands[side]))
            return node->operands[side];
    }
    *factor = NO_NODE;
    return is_step_of_line(expr, product) ? product : NO_NODE;
}

Sawtooth *sawtooth_new(const Expr *expr, NodeId id) {
    const Node *node = &expr->nodes[id];
    NodeId factor;
    const NodeId step =
        node->operation == OP_SUBTRACT && node_is_linear(&expr->nodes[node->operands[0]])
            ? step_in(expr, node->operands[1], &factor)
            : NO_NODE;
    if (step == NO_NODE)
        return NULL;
    const Node *call = &expr->nodes[step];
    Expr work = {0};
    const NodeId scale =
        factor != NO_NODE ? expr_import(&work, expr, factor) : expr_integer(&work, 1);
    const NodeId shift = expr_double(&work, node_is_call(call, "floor")  ? 0
                                            : node_is_call(call, "rint") ? 0.5
                                                                         : 1);
    const NodeId phase =
        expr_binary(&work, OP_ADD, expr_import(&work, expr, call->operands[0]), shift);
    const NodeId line = expr_import(&work, expr, node->operands[0]);
    const NodeId rest =
        expr_binary(&work, OP_SUBTRACT, line, expr_binary(&work, OP_MULTIPLY, scale, phase));
    const NodeId offset = expr_substitute(&work, &work, rest, expr_integer(&work, 0));
    Expr drift = expr_extract(&work, expr_binary(&work, OP_SUBTRACT, rest, offset));
    Sawtooth found = {.scale = constant_to_double(&work, scale, MPFR_RNDN),
                      .offset = constant_to_double(&work, offset, MPFR_RNDN)};
    Sawtooth *sawtooth = NULL;
    if (isnormal(found.scale * EPS * EPS) && isfinite(found.offset) &&
        is_identically_zero(&drift)) {
        found.phase = expr_extract(&work, phase);
        *(sawtooth = allocate(1, sizeof(Sawtooth))) = found;
    }
    expr_clear(&drift);
    expr_clear(&work);
    return sawtooth;
}

void sawtooth_free(Sawtooth *sawtooth) {
    if (sawtooth != NULL)
        expr_clear(&sawtooth->phase);
    free(sawtooth);
}

/* Returns the fractional part of start + count step, where the start may be NULL. */
static double fraction_at(arb_srcptr start, arb_srcptr step, size_t count) {
    arf_t value;
    arf_t whole;
    arf_init(value);
    arf_init(whole);
    arf_mul_ui(value, arb_midref(step), count, ARF_PREC_EXACT, ARF_RND_DOWN);
    if (start != NULL)
        arf_add(value, value, arb_midref(start), (slong)2 * PRECISION, ARF_RND_DOWN);
    arf_floor(whole, value);
    arf_sub(value, value, whole, PRECISION, ARF_RND_DOWN);
    const double fraction = arf_get_d(value, ARF_RND_NEAR);
    arf_clear(whole);
    arf_clear(value);
    return fraction < 1 ? fraction : 0;
}

bool sawtooth_prepare(Sawtooth *sawtooth, Block block) {
    arb_ptr line = _arb_vec_init(2);
    expand_line(line, &sawtooth->phase, block);
    const bool is_accurate = series_is_finite(line, 2) &&
                             mag_cmp_2exp_si(arb_radref(line), -ACCURATE_BITS) < 0 &&
                             mag_cmp_2exp_si(arb_radref(line + 1), -ACCURATE_BITS) < 0 &&
                             ball_size(line) + ball_size(line + 1) < ldexp(1, PRECISION);
    sawtooth->block = block;
    for (size_t i = 0; i < GRADE_SIZE && is_accurate; i++) {
        sawtooth->fine[i] = fraction_at(NULL, line + 1, i);
        if (i < TURN_TABLE_SIZE) {
            sawtooth->middle[i] = fraction_at(NULL, line + 1, i * GRADE_SIZE);
            sawtooth->coarse[i] = fraction_at(line, line + 1, i * GRADE_SIZE * TURN_TABLE_SIZE);
        }
    }
    _arb_vec_clear(line, 2);
    return is_accurate;
}

void sawtooth_expand(const Sawtooth *sawtooth, const Kernels *kernels, Ordinal first,
                     Balls *result) {
    const size_t place = (size_t)(first - sawtooth->block.first) / GRADE_SIZE;
    const double start =
        sawtooth->coarse[place / TURN_TABLE_SIZE] + sawtooth->middle[place % TURN_TABLE_SIZE];
    kernels->sawtooth(sawtooth->fine, start < 1 ? start : start - 1, sawtooth->scale,
                      sawtooth->offset, result);
}
