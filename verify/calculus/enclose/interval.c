#include "calculus/enclose/interval.h"

void interval_init(Interval *interval, mpfr_prec_t precision) {
    *interval = (Interval){.kind = INTERVAL_UNKNOWN};
    mpfr_init2(interval->ends[LOW].value, precision);
    mpfr_init2(interval->ends[HIGH].value, precision);
}

void interval_clear(Interval *interval) {
    mpfr_clear(interval->ends[LOW].value);
    mpfr_clear(interval->ends[HIGH].value);
}

void interval_set_precision(Interval *interval, mpfr_prec_t precision) {
    mpfr_set_prec(interval->ends[LOW].value, precision);
    mpfr_set_prec(interval->ends[HIGH].value, precision);
}

bool interval_is_point(const Interval *a) {
    return a->kind == INTERVAL_NUMBER && mpfr_equal_p(a->ends[LOW].value, a->ends[HIGH].value);
}

bool interval_is_single(const Interval *a) {
    return interval_is_point(a) &&
           mpfr_signbit(a->ends[LOW].value) == mpfr_signbit(a->ends[HIGH].value);
}

bool interval_is_bounded(const Interval *a) {
    return a->kind == INTERVAL_NUMBER && mpfr_number_p(a->ends[LOW].value) &&
           mpfr_number_p(a->ends[HIGH].value);
}

int interval_side(const Interval *a, double number) {
    if (a->kind != INTERVAL_NUMBER)
        return 0;
    const int low = mpfr_cmp_d(a->ends[LOW].value, number);
    if (low > 0 || (low == 0 && a->ends[LOW].is_open))
        return 1;
    const int high = mpfr_cmp_d(a->ends[HIGH].value, number);
    return high < 0 || (high == 0 && a->ends[HIGH].is_open) ? -1 : 0;
}

void interval_finish_point(Interval *result, int ternary) {
    mpfr_set(result->ends[HIGH].value, result->ends[LOW].value, MPFR_RNDN);
    if (ternary != 0)
        mpfr_nextabove(result->ends[HIGH].value);
    result->ends[LOW].is_open = result->ends[HIGH].is_open = ternary != 0;
    result->kind = mpfr_nan_p(result->ends[LOW].value) ? INTERVAL_NAN : INTERVAL_NUMBER;
}

void interval_finish_ends(Interval *result) {
    result->kind = INTERVAL_NUMBER;
    for (int side = LOW; side <= HIGH; side++) {
        End *end = &result->ends[side];
        if (mpfr_nan_p(end->value))
            result->kind = INTERVAL_UNKNOWN;
        else if (end->is_open && mpfr_zero_p(end->value))
            mpfr_set_zero(end->value, side == LOW ? 1 : -1);
    }
}

static void copy_end(Interval *result, int side, const End *end) {
    result->ends[side].is_open =
        mpfr_set(result->ends[side].value, end->value, rounding_of_end(side)) != 0 || end->is_open;
}

void interval_set(Interval *result, const Interval *a) {
    result->kind = a->kind;
    copy_end(result, LOW, &a->ends[LOW]);
    copy_end(result, HIGH, &a->ends[HIGH]);
}

void interval_open(Interval *result, const Interval *a) {
    interval_set(result, a);
    result->ends[LOW].is_open = result->ends[HIGH].is_open = true;
    interval_finish_ends(result);
}

void interval_set_ends(Interval *result, mpfr_srcptr low, mpfr_srcptr high) {
    result->ends[LOW].is_open = mpfr_set(result->ends[LOW].value, low, MPFR_RNDD) != 0;
    result->ends[HIGH].is_open = mpfr_set(result->ends[HIGH].value, high, MPFR_RNDU) != 0;
    result->kind = mpfr_nan_p(low) ? INTERVAL_NAN : INTERVAL_NUMBER;
}

void interval_set_doubles(Interval *result, double low, double high) {
    result->ends[LOW].is_open = mpfr_set_d(result->ends[LOW].value, low, MPFR_RNDD) != 0;
    result->ends[HIGH].is_open = mpfr_set_d(result->ends[HIGH].value, high, MPFR_RNDU) != 0;
    result->kind = isnan(low) ? INTERVAL_NAN : INTERVAL_NUMBER;
    if (isnan(low))
        mpfr_setsign(result->ends[LOW].value, result->ends[LOW].value, signbit(low), MPFR_RNDN);
}

void interval_set_rational(Interval *result, const mpq_t value) {
    interval_finish_point(result, mpfr_set_q(result->ends[LOW].value, value, MPFR_RNDD));
}

void interval_set_pi(Interval *result) {
    interval_finish_point(result, mpfr_const_pi(result->ends[LOW].value, MPFR_RNDD));
}

void interval_clamp(Interval *interval, double least, double greatest) {
    for (int side = LOW; side <= HIGH && interval->kind == INTERVAL_NUMBER; side++) {
        End *end = &interval->ends[side];
        const int above = mpfr_cmp_d(end->value, greatest);
        const int below = -mpfr_cmp_d(end->value, least);
        const bool is_high = above > 0 || (above == 0 && side == LOW);
        if (is_high || below > 0 || (below == 0 && side == HIGH)) {
            mpfr_set_d(end->value, is_high ? greatest : least, MPFR_RNDN);
            end->is_open = false;
        }
    }
}

void interval_negate(Interval *result, const Interval *a) {
    result->kind = a->kind;
    for (int side = LOW; side <= HIGH; side++) {
        const End *end = &a->ends[HIGH - side];
        result->ends[side].is_open =
            mpfr_neg(result->ends[side].value, end->value, rounding_of_end(side)) != 0 ||
            end->is_open;
    }
}

void interval_abs(Interval *result, const Interval *a) {
    const End *low = &a->ends[LOW];
    const End *high = &a->ends[HIGH];
    if (a->kind != INTERVAL_NUMBER || !mpfr_signbit(low->value)) {
        interval_set(result, a);
    } else if (mpfr_signbit(high->value)) {
        interval_negate(result, a);
    } else {
        result->kind = INTERVAL_NUMBER;
        mpfr_set_zero(result->ends[LOW].value, 1);
        mpfr_abs(result->ends[HIGH].value,
                 mpfr_cmpabs(low->value, high->value) > 0 ? low->value : high->value, MPFR_RNDU);
        result->ends[LOW].is_open = result->ends[HIGH].is_open = false;
    }
}

bool interval_inherits_kind(Interval *result, const Interval *a) {
    result->kind = a->kind;
    return a->kind != INTERVAL_NUMBER;
}

void interval_whole_power(Interval *result, const Interval *a, unsigned long exponent) {
    if (interval_inherits_kind(result, a))
        return;
    (exponent % 2 == 0 ? interval_abs : interval_set)(result, a);
    for (int side = LOW; side <= HIGH; side++) {
        End *end = &result->ends[side];
        end->is_open |= mpfr_pow_ui(end->value, end->value, exponent, rounding_of_end(side)) != 0;
    }
    interval_finish_ends(result);
}

bool interval_reaches_infinity(const Interval *a) {
    return (mpfr_inf_p(a->ends[LOW].value) && !a->ends[LOW].is_open) ||
           (mpfr_inf_p(a->ends[HIGH].value) && !a->ends[HIGH].is_open);
}

typedef int Arithmetic(mpfr_ptr result, mpfr_srcptr a, mpfr_srcptr b, mpfr_rnd_t direction);

static Arithmetic *arithmetic_of(Operation operation) {
    static Arithmetic *const table[] = {[OP_ADD] = mpfr_add,
                                        [OP_SUBTRACT] = mpfr_sub,
                                        [OP_MULTIPLY] = mpfr_mul,
                                        [OP_DIVIDE] = mpfr_div,
                                        [OP_POWER] = mpfr_pow};
    return table[operation];
}

/* Whether this value of an operand makes the result the same for all of the other's. */
static bool absorbs(Operation operation, const End *end) {
    if (end->is_open)
        return false;
    if (mpfr_inf_p(end->value))
        return true;
    if (operation == OP_ADD || operation == OP_SUBTRACT)
        return false;
    return mpfr_zero_p(end->value) || (operation == OP_POWER && mpfr_cmp_ui(end->value, 1) == 0);
}

/* Of two zeros that are both reached, -0 is the lower. */
static int compare_ends(mpfr_srcptr value, bool is_open, const End *other) {
    const int order = mpfr_cmp(value, other->value);
    return order != 0 || is_open || other->is_open
               ? order
               : (mpfr_signbit(other->value) != 0) - (mpfr_signbit(value) != 0);
}

/* An open end stands for a finite number that is not 0, so 0 times it and 0 over it are 0. */
static int at_corner(mpfr_ptr value, Operation operation, const End *p, const End *q, int side) {
    const int ternary = arithmetic_of(operation)(value, p->value, q->value, rounding_of_end(side));
    const End *closed = p->is_open && operation == OP_MULTIPLY ? q : p;
    if (mpfr_nan_p(value) && p->is_open != q->is_open && !closed->is_open &&
        mpfr_zero_p(closed->value) && (operation == OP_MULTIPLY || operation == OP_DIVIDE))
        mpfr_set_zero(value, !mpfr_signbit(p->value) == !mpfr_signbit(q->value) ? 1 : -1);
    return ternary;
}

/* For an operation that is monotonic in each operand, whose extremes therefore lie at corners. */
static void from_corners(Interval *result, Operation operation, const Interval *a,
                         const Interval *b) {
    mpfr_t value;
    mpfr_init2(value, mpfr_get_prec(result->ends[LOW].value));
    bool is_defined = true;
    const int corners_of_a = interval_is_single(a) ? 1 : 2;
    const int corners = corners_of_a * (interval_is_single(b) ? 1 : 2);
    for (int side = LOW; side <= HIGH; side++) {
        End *best = &result->ends[side];
        for (int corner = 0; corner < corners; corner++) {
            const End *p = &a->ends[corner % corners_of_a];
            const End *q = &b->ends[corner / corners_of_a];
            const bool is_open =
                at_corner(value, operation, p, q, side) != 0 ||
                ((p->is_open || q->is_open) && !absorbs(operation, p) && !absorbs(operation, q));
            is_defined &= !mpfr_nan_p(value);
            const int order =
                corner == 0 ? 1 : compare_ends(value, is_open, best) * (side == LOW ? -1 : 1);
            if (order > 0 || (order == 0 && !is_open)) {
                mpfr_swap(best->value, value);
                best->is_open = is_open;
            }
        }
    }
    mpfr_clear(value);
    interval_finish_ends(result);
    if (!is_defined)
        result->kind = INTERVAL_UNKNOWN;
}

/* As in a formula, the second of two equal operands is taken. */
static void select_ends(Interval *result, bool takes_greater, const Interval *a,
                        const Interval *b) {
    for (int side = LOW; side <= HIGH; side++) {
        const End *p = &a->ends[side];
        const End *q = &b->ends[side];
        const int order = mpfr_cmp(p->value, q->value);
        const bool takes_p = order == 0 ? q->is_open : (order > 0) == takes_greater;
        copy_end(result, side, takes_p ? p : q);
    }
    result->kind = INTERVAL_NUMBER;
    const bool may_tie_at_zero = interval_side(a, 0) == 0 && interval_side(b, 0) == 0 &&
                                 !(interval_is_point(a) && interval_is_point(b));
    if (may_tie_at_zero && interval_is_point(result) && mpfr_zero_p(result->ends[LOW].value))
        interval_set_doubles(result, -0.0, 0.0);
}

/* A negative base is defined at whole exponents alone, and is monotonic only if it keeps its sign.
 */
static void power_of_intervals(Interval *result, const Interval *a, const Interval *b) {
    const int sign = interval_side(a, 0);
    const bool is_whole = interval_is_point(b) && mpfr_integer_p(b->ends[LOW].value);
    /* A power of -0 or -inf is negative at the odd exponents, which may lie between the corners. */
    mpfr_ceil(result->ends[LOW].value, b->ends[LOW].value);
    const bool has_whole = mpfr_lessequal_p(result->ends[LOW].value, b->ends[HIGH].value);
    const bool is_zero_or_infinite = interval_is_point(a) && !mpfr_regular_p(a->ends[LOW].value) &&
                                     (interval_is_point(b) || !has_whole);
    if (!mpfr_signbit(a->ends[LOW].value) || (sign < 0 && is_whole) || is_zero_or_infinite) {
        from_corners(result, OP_POWER, a, b);
        return;
    }
    const bool is_nan = sign < 0 && interval_is_bounded(a) && interval_is_bounded(b) && !has_whole;
    result->kind = is_nan ? INTERVAL_NAN : INTERVAL_UNKNOWN;
}

static bool may_equal(const Interval *a, double number) {
    return a->kind == INTERVAL_UNKNOWN ||
           (a->kind == INTERVAL_NUMBER && interval_side(a, number) == 0);
}

/* A NaN gives NaN; but min and max pass over one, and NaN^0 and 1^NaN are 1. */
static void from_non_numbers(Interval *result, Operation operation, const Interval *a,
                             const Interval *b) {
    const bool has_nan = a->kind == INTERVAL_NAN || b->kind == INTERVAL_NAN;
    result->kind = has_nan ? INTERVAL_NAN : INTERVAL_UNKNOWN;
    if (has_nan && (operation == OP_MIN || operation == OP_MAX))
        interval_set(result, a->kind == INTERVAL_NAN ? b : a);
    if (operation != OP_POWER)
        return;
    if ((may_equal(a, 1) && interval_is_point(a)) || (may_equal(b, 0) && interval_is_point(b)))
        interval_set_doubles(result, 1, 1);
    else if (may_equal(a, 1) || may_equal(b, 0))
        result->kind = INTERVAL_UNKNOWN;
}

/* Whether a pole or a NaN may lie between the corners. */
static bool may_break_inside(Operation operation, const Interval *a, const Interval *b) {
    if (operation == OP_DIVIDE)
        return may_equal(b, 0) && !(interval_is_single(b) && !may_equal(a, 0));
    return operation == OP_MULTIPLY && ((interval_reaches_infinity(a) && may_equal(b, 0)) ||
                                        (interval_reaches_infinity(b) && may_equal(a, 0)));
}

void interval_binary(Interval *result, Operation operation, const Interval *a, const Interval *b) {
    if (a->kind != INTERVAL_NUMBER || b->kind != INTERVAL_NUMBER) {
        from_non_numbers(result, operation, a, b);
    } else if (operation == OP_MIN || operation == OP_MAX) {
        select_ends(result, operation == OP_MAX, a, b);
    } else if (interval_is_single(a) && interval_is_single(b)) {
        Arithmetic *const apply = arithmetic_of(operation);
        mpfr_ptr low = result->ends[LOW].value;
        const int ternary = apply(low, a->ends[LOW].value, b->ends[LOW].value, MPFR_RNDD);
        if (ternary == 0 && mpfr_zero_p(low)) /* rounding down would make x - x negative */
            apply(low, a->ends[LOW].value, b->ends[LOW].value, MPFR_RNDN);
        interval_finish_point(result, ternary);
    } else if (operation == OP_POWER) {
        power_of_intervals(result, a, b);
    } else if (may_break_inside(operation, a, b)) {
        result->kind = INTERVAL_UNKNOWN;
    } else {
        from_corners(result, operation, a, b);
    }
}
