#include "calculus/enclose/jumps.h"

static bool is_surely_below(const End *high, const End *low) {
    const int order = mpfr_cmp(high->value, low->value);
    return order < 0 || (order == 0 && (high->is_open || low->is_open));
}

int32_t interval_orders(const Interval *a, const Interval *b) {
    if (a->kind == INTERVAL_NAN || b->kind == INTERVAL_NAN)
        return IS_UNORDERED;
    if (a->kind == INTERVAL_UNKNOWN || b->kind == INTERVAL_UNKNOWN)
        return ANY_ORDER;
    if (a == b)
        return IS_EQUAL;
    const bool are_apart = is_surely_below(&a->ends[HIGH], &b->ends[LOW]) ||
                           is_surely_below(&b->ends[HIGH], &a->ends[LOW]);
    return (mpfr_less_p(a->ends[LOW].value, b->ends[HIGH].value) ? IS_BELOW : 0) |
           (mpfr_greater_p(a->ends[HIGH].value, b->ends[LOW].value) ? IS_ABOVE : 0) |
           (are_apart ? 0 : IS_EQUAL);
}

bool interval_relate(Interval *result, int32_t relation, int32_t orders, bool takes_tie) {
    const bool is_open = (orders & relation) != 0 && (orders & ~relation) != 0;
    const bool is_tied = takes_tie && is_open && orders != ANY_ORDER;
    orders = is_tied ? IS_EQUAL : orders;
    interval_set_doubles(result, (orders & ~relation) == 0, (orders & relation) != 0);
    return is_tied;
}

/* An open end is moved inward, by less than the way to the next step. Where steps are too close for
 * that it stays, which only widens the result. */
static void step_at_end(Interval *result, const Function *function, const End *end, int side) {
    const mpfr_prec_t precision = mpfr_get_prec(end->value);
    mpfr_t inside;
    mpfr_init2(inside, precision + 1);
    mpfr_set(inside, end->value, MPFR_RNDN);
    if (end->is_open &&
        (mpfr_zero_p(inside) || (mpfr_regular_p(inside) && mpfr_get_exp(inside) < precision)))
        (side == LOW ? mpfr_nextabove : mpfr_nextbelow)(inside);
    const int ternary = function->mpfr(result->ends[side].value, inside, rounding_of_end(side));
    result->ends[side].is_open = ternary != 0 || (end->is_open && mpfr_inf_p(inside));
    mpfr_clear(inside);
}

static bool passes_test(const Function *function, const End *end, int side) {
    if (strcmp(function->name, "isinf") == 0)
        return mpfr_inf_p(end->value) && !end->is_open;
    return mpfr_zero_p(end->value) && end->is_open ? side == HIGH : mpfr_signbit(end->value) != 0;
}

/* A test that both ends pass holds throughout, unless they are the two infinities. A NaN has no
 * sign here. */
static void apply_test(Interval *result, const Function *function, const Interval *a) {
    if (a->kind != INTERVAL_NUMBER) {
        interval_set_doubles(result, 0, a->kind == INTERVAL_UNKNOWN);
        return;
    }
    const bool low = passes_test(function, &a->ends[LOW], LOW);
    const bool high = passes_test(function, &a->ends[HIGH], HIGH);
    const bool is_one_side = mpfr_signbit(a->ends[LOW].value) == mpfr_signbit(a->ends[HIGH].value);
    interval_set_doubles(result, low && high && (is_one_side || interval_side(a, 0) < 0),
                         low || high);
}

/* At the multiple of 1/2 that a narrow interval holds. */
static bool step_at_tie(Interval *result, const Function *function, const Interval *a) {
    mpfr_t halves[2];
    for (int side = LOW; side <= HIGH; side++) {
        mpfr_init2(halves[side], mpfr_get_prec(a->ends[side].value));
        mpfr_mul_2ui(halves[side], a->ends[side].value, 1, MPFR_RNDN);
        (side == LOW ? mpfr_ceil : mpfr_floor)(halves[side], halves[side]);
    }
    const bool is_one = mpfr_equal_p(halves[LOW], halves[HIGH]);
    if (is_one) {
        mpfr_div_2ui(halves[HIGH], halves[HIGH], 1, MPFR_RNDN);
        function->mpfr(halves[LOW], halves[HIGH], MPFR_RNDN);
        interval_set_ends(result, halves[LOW], halves[LOW]);
    }
    mpfr_clears(halves[LOW], halves[HIGH], (mpfr_ptr)NULL);
    return is_one;
}

bool interval_step(Interval *result, const Function *function, const Interval *a, bool takes_tie) {
    result->kind = a->kind;
    if (function->shape == SHAPE_TEST)
        apply_test(result, function, a);
    else
        for (int side = LOW; side <= HIGH && a->kind == INTERVAL_NUMBER; side++)
            step_at_end(result, function, &a->ends[side], side);
    return takes_tie && interval_is_bounded(a) && !interval_is_point(result) &&
           step_at_tie(result, function, a);
}

void interval_include(Interval *result, const Interval *other) {
    if (result->kind != other->kind)
        result->kind = INTERVAL_UNKNOWN;
    for (int side = LOW; side <= HIGH && result->kind == INTERVAL_NUMBER; side++) {
        End *end = &result->ends[side];
        const bool was_open = end->is_open;
        const int beyond = mpfr_cmp(other->ends[side].value, end->value) * (side == LOW ? -1 : 1);
        const int ternary = (side == LOW ? mpfr_min : mpfr_max)(
            end->value, end->value, other->ends[side].value, rounding_of_end(side));
        end->is_open =
            ternary != 0 || ((beyond > 0 || was_open) && (beyond < 0 || other->ends[side].is_open));
    }
}
