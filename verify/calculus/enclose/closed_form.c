#include "calculus/enclose/closed_form.h"

#include "base/util/memory.h"
#include "calculus/functions/arb_poly.h"
#include "calculus/functions/half_turns.h"

#include <flint/fmpq.h>
#include <flint/fmpz_vec.h>

enum { MAX_POWER_OF_PI = 64 };

void closed_form_init(ClosedForm *form) {
    form->is_known = false;
    form->shift = 0;
    fmpq_poly_init(form->in_pi);
}

void closed_form_clear(ClosedForm *form) {
    fmpq_poly_clear(form->in_pi);
}

void closed_form_get_ball(arb_t ball, const ClosedForm *form, slong precision) {
    arb_poly_t polynomial;
    arb_poly_init(polynomial);
    arb_poly_set_fmpq_poly(polynomial, form->in_pi, precision);
    arb_t pi;
    arb_init(pi);
    arb_const_pi(pi, precision);
    arb_poly_evaluate(ball, polynomial, pi, precision);
    arb_pow_ui(pi, pi, (ulong)form->shift, precision);
    arb_div(ball, ball, pi, precision);
    arb_clear(pi);
    arb_poly_clear(polynomial);
}

/* The sine or cosine of a rational multiple of pi^power. */
static bool exact_wave(fmpq_poly_t result, const fmpq_poly_t angle, slong power, bool is_cosine) {
    if (fmpq_poly_length(angle) > power + 1)
        return false;
    fmpq_t coefficient;
    fmpq_init(coefficient);
    mpq_t half_turns;
    mpq_init(half_turns);
    fmpq_poly_get_coeff_fmpq(coefficient, angle, 0);
    const bool is_multiple = power == 0 || fmpq_is_zero(coefficient);
    fmpq_poly_get_coeff_fmpq(coefficient, angle, power);
    fmpq_get_mpq(half_turns, coefficient);
    const bool is_exact = is_multiple && half_turn_exact(half_turns, half_turns, is_cosine);
    fmpq_set_mpq(coefficient, half_turns);
    fmpq_poly_set_fmpq(result, coefficient);
    mpq_clear(half_turns);
    fmpq_clear(coefficient);
    return is_exact;
}

static bool exact_call(fmpq_poly_t result, const Node *node, const fmpq_poly_t a) {
    if (function_has_steps(node->function))
        return false; /* beside the point it may have another value */
    if (node_is_call(node, "tan"))
        return exact_wave(result, a, 1, false) && fmpq_poly_is_zero(result);
    if (node->function->shape == SHAPE_WAVE) {
        const bool in_radians = node_is_call(node, "sin") || node_is_call(node, "cos");
        return exact_wave(result, a, in_radians ? 1 : 0,
                          node_is_call(node, "cos") || node_is_call(node, "cospi"));
    }
    /* The others have their zeros and their plain values at 0 and 1, where MPFR is exact. */
    if (!fmpq_poly_is_zero(a) && !fmpq_poly_is_one(a))
        return false;
    MPFR_DECL_INIT(value, 32);
    mpfr_set_si(value, fmpq_poly_is_one(a), MPFR_RNDN);
    if (node->function->mpfr(value, value, MPFR_RNDN) != 0 || !mpfr_integer_p(value))
        return false;
    fmpq_poly_set_si(result, mpfr_get_si(value, MPFR_RNDN));
    return true;
}

static bool exact_quotient(fmpq_poly_t result, const fmpq_poly_t a, const fmpq_poly_t b) {
    if (fmpq_poly_is_zero(b))
        return false;
    fmpq_poly_t remainder;
    fmpq_poly_init(remainder);
    fmpq_poly_divrem(result, remainder, a, b);
    const bool divides = fmpq_poly_is_zero(remainder);
    fmpq_poly_clear(remainder);
    return divides;
}

static slong size_in_bits(const fmpq_poly_t a) {
    return FLINT_ABS(_fmpz_vec_max_bits(fmpq_poly_numref(a), fmpq_poly_length(a))) +
           (slong)fmpz_bits(fmpq_poly_denref(a));
}

static bool exact_operation(fmpq_poly_t result, const Node *node, const fmpq_poly_t a,
                            const fmpq_poly_t b) {
    switch (node->operation) {
    case OP_RATIONAL: {
        fmpq_t rational;
        fmpq_init(rational);
        fmpq_set_mpq(rational, node->rational);
        fmpq_poly_set_fmpq(result, rational);
        fmpq_clear(rational);
        return true;
    }
    case OP_PI:
        fmpq_poly_zero(result);
        fmpq_poly_set_coeff_si(result, 1, 1);
        return true;
    case OP_X:
        fmpq_poly_set(result, a);
        return true;
    case OP_NEGATE:
        fmpq_poly_neg(result, a);
        return true;
    case OP_WHOLE_POWER:
        if (fmpq_poly_degree(a) * node->exponent > MAX_POWER_OF_PI ||
            size_in_bits(a) * node->exponent > MAX_RATIONAL_BITS)
            return false;
        fmpq_poly_pow(result, a, (ulong)node->exponent);
        return true;
    case OP_CALL:
        return exact_call(result, node, a);
    case OP_ADD:
        fmpq_poly_add(result, a, b);
        return true;
    case OP_SUBTRACT:
        fmpq_poly_sub(result, a, b);
        return true;
    case OP_MULTIPLY:
        fmpq_poly_mul(result, a, b);
        return true;
    case OP_DIVIDE:
        return exact_quotient(result, a, b);
    default:
        break;
    }
    return false;
}

/* The power of pi that divides the polynomial. */
static slong lowest_power(const fmpq_poly_t a) {
    slong power = 0;
    while (power < fmpq_poly_length(a) && fmpz_is_zero(fmpq_poly_numref(a) + power))
        power++;
    return power;
}

/* Brings the operands' polynomials to where the operation can take them. Returns the result's
 * shift. */
static slong align(fmpq_poly_t *operands, const Node *node, const ClosedForm *a,
                   const ClosedForm *b) {
    const Operation operation = node->operation;
    const bool is_sum = operation == OP_ADD || operation == OP_SUBTRACT;
    const slong common = FLINT_MAX(a->shift, b->shift);
    const slong in_divisor = operation == OP_DIVIDE ? lowest_power(b->in_pi) : 0;
    fmpq_poly_shift_left(operands[0], a->in_pi,
                         is_sum                   ? common - a->shift
                         : operation == OP_DIVIDE ? b->shift
                                                  : 0);
    fmpq_poly_shift_left(operands[1], b->in_pi, is_sum ? common - b->shift : 0);
    fmpq_poly_shift_right(operands[1], operands[1], in_divisor);
    return is_sum                                           ? common
           : operation == OP_MULTIPLY                       ? a->shift + b->shift
           : operation == OP_WHOLE_POWER                    ? a->shift * node->exponent
           : operation == OP_RATIONAL || operation == OP_PI ? 0
                                                            : a->shift + in_divisor;
}

void closed_form_step(ClosedForm *forms, const Expr *expr, NodeId id, const ClosedForm *x) {
    const Node *node = &expr->nodes[id];
    const ClosedForm *a = node->operands[0] != NO_NODE ? &forms[node->operands[0]] : x;
    const ClosedForm *b = node->operands[1] != NO_NODE ? &forms[node->operands[1]] : a;
    ClosedForm *result = &forms[id];
    result->is_known = a->is_known && b->is_known && (node->operation != OP_CALL || a->shift == 0);
    if (!result->is_known)
        return;
    fmpq_poly_t operands[2];
    fmpq_poly_init(operands[0]);
    fmpq_poly_init(operands[1]);
    const slong shift = align(operands, node, a, b);
    result->is_known = exact_operation(result->in_pi, node, operands[0], operands[1]) &&
                       FLINT_MAX(fmpq_poly_degree(result->in_pi), shift) <= MAX_POWER_OF_PI &&
                       size_in_bits(result->in_pi) <= MAX_RATIONAL_BITS;
    const slong spare =
        fmpq_poly_is_zero(result->in_pi) ? shift : FLINT_MIN(shift, lowest_power(result->in_pi));
    fmpq_poly_shift_right(result->in_pi, result->in_pi, spare);
    result->shift = shift - spare;
    fmpq_poly_clear(operands[0]);
    fmpq_poly_clear(operands[1]);
}

void closed_form_of_constant(ClosedForm *form, const Expr *constant) {
    ClosedForm *forms = allocate((size_t)constant->count, sizeof(ClosedForm));
    form->is_known = true; /* it stands in for x, which a constant does not have */
    for (NodeId id = 0; id < constant->count; id++) {
        closed_form_init(&forms[id]);
        closed_form_step(forms, constant, id, form);
    }
    const ClosedForm *found = &forms[expr_root(constant)];
    form->is_known = found->is_known;
    form->shift = found->shift;
    fmpq_poly_set(form->in_pi, found->in_pi);
    for (NodeId id = 0; id < constant->count; id++)
        closed_form_clear(&forms[id]);
    free(forms);
}

Expr closed_form_to_expr(const ClosedForm *form) {
    Expr work = {0};
    fmpq_t coefficient;
    mpq_t rational;
    fmpq_init(coefficient);
    mpq_init(rational);
    NodeId sum = NO_NODE;
    for (slong i = 0; i < fmpq_poly_length(form->in_pi); i++) {
        fmpq_poly_get_coeff_fmpq(coefficient, form->in_pi, i);
        fmpq_get_mpq(rational, coefficient);
        NodeId term = expr_rational(&work, rational);
        if (i != form->shift)
            term = expr_binary(
                &work, OP_MULTIPLY, term,
                expr_whole_power(&work, expr_leaf(&work, OP_PI), (int32_t)(i - form->shift)));
        if (!fmpq_is_zero(coefficient))
            sum = sum == NO_NODE ? term : expr_binary(&work, OP_ADD, sum, term);
    }
    mpq_clear(rational);
    fmpq_clear(coefficient);
    return expr_finish(&work, sum != NO_NODE ? sum : expr_integer(&work, 0));
}

static void simplest_fraction(fmpq_t fraction, const arf_t low, const arf_t high) {
    if (arf_sgn(low) <= 0 && arf_sgn(high) >= 0) {
        fmpq_zero(fraction);
        return;
    }
    fmpq_t from;
    fmpq_t to;
    fmpq_init(from);
    fmpq_init(to);
    arf_get_fmpq(from, low);
    arf_get_fmpq(to, high);
    fmpq_simplest_between(fraction, from, to);
    fmpq_clear(to);
    fmpq_clear(from);
}

void closed_form_simplest(ClosedForm *form, const arf_t low, const arf_t high, slong precision) {
    arb_t ball;
    arf_t bounds[2];
    fmpq_t plain;
    fmpq_t multiple;
    arb_init(ball);
    fmpq_init(plain);
    fmpq_init(multiple);
    for (int side = 0; side < 2; side++) {
        arf_init(bounds[side]);
        arb_const_pi(ball, precision);
        arb_inv(ball, ball, precision);
        arb_mul_arf(ball, ball, side == 0 ? low : high, precision);
        (side == 0 ? arb_get_lbound_arf : arb_get_ubound_arf)(bounds[side], ball, precision);
    }
    simplest_fraction(plain, low, high);
    simplest_fraction(multiple, bounds[0], bounds[1]);
    const bool takes_pi = fmpq_height_bits(multiple) < fmpq_height_bits(plain);
    fmpq_poly_zero(form->in_pi);
    fmpq_poly_set_coeff_fmpq(form->in_pi, takes_pi, takes_pi ? multiple : plain);
    form->is_known = true;
    form->shift = 0;
    fmpq_clear(multiple);
    fmpq_clear(plain);
    arf_clear(bounds[0]);
    arf_clear(bounds[1]);
    arb_clear(ball);
}
