#include "measure/judge.h"

#include "base/number/numerals.h"
#include "calculus/enclose/constant.h"
#include "calculus/rewrite/sign.h"

#include <math.h>

static void for_each_interval(Judge *judge, void (*apply)(Interval *, mpfr_prec_t),
                              mpfr_prec_t precision) {
    judge->precision = precision;
    apply(&judge->reference, precision);
    apply(&judge->size, precision);
    apply(&judge->tolerance, precision);
    apply(&judge->error, precision);
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        apply(&judge->sizes[metric], precision);
}

void judge_init(Judge *judge, const Plan *plan) {
    *judge = (Judge){.plan = plan};
    evaluator_init(&judge->evaluator, &plan->spec->reference);
    for (size_t i = 0; i < plan->limit_count; i++)
        evaluator_init(&judge->limits[i], &plan->limits[i].expr);
    for_each_interval(judge, interval_init, FIRST_PRECISION);
}

void judge_clear(Judge *judge) {
    evaluator_clear(&judge->evaluator);
    for (size_t i = 0; i < judge->plan->limit_count; i++)
        evaluator_clear(&judge->limits[i]);
    interval_clear(&judge->tolerance);
    interval_clear(&judge->reference);
    interval_clear(&judge->size);
    interval_clear(&judge->error);
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        interval_clear(&judge->sizes[metric]);
}

/* floor(log2) just inside an end, and no less than one below the least normal exponent. */
static long exponent_at(const Interval *size, int side, int least_normal) {
    const End *end = &size->ends[side];
    if (mpfr_zero_p(end->value))
        return least_normal - 1;
    const bool is_just_below_power = side == HIGH && end->is_open && mpfr_min_prec(end->value) == 1;
    const long exponent = mpfr_get_exp(end->value) - 1 - is_just_below_power;
    return exponent < least_normal ? least_normal - 1 : exponent;
}

/* True if the whole interval rounds to this double, with what is below `floor` taken as 0. */
static bool to_double(double *value, const Interval *interval, double floor) {
    double ends[2];
    for (int side = LOW; side <= HIGH; side++) {
        ends[side] = mpfr_get_d(interval->ends[side].value, MPFR_RNDN);
        ends[side] = fabs(ends[side]) < floor ? 0 : ends[side];
    }
    *value = ends[HIGH];
    return interval->kind == INTERVAL_NUMBER && ends[LOW] == ends[HIGH];
}

/* The sign of factor reference + constant - limit unit, where the limit may be NULL. */
static Sign sign_by_algebra(const Judge *judge, Point *point, int factor, double constant,
                            const Limit *limit, double unit) {
    const Spec *spec = judge->plan->spec;
    if (judge->precision == FIRST_PRECISION || !isfinite(point->input.x))
        return SIGN_UNKNOWN;
    const double y = point->input.y;
    if (!isfinite(y) || (y == 0 && signbit(y)))
        return SIGN_UNKNOWN;
    Expr expr = {0};
    double clamped;
    const NodeId reference =
        interval_is_point(&judge->reference) && interval_holds_double(&judge->reference, &clamped)
            ? expr_double(&expr, clamped)
            : expr_import(&expr, &spec->expr, spec->reference_as_written);
    NodeId sum = expr_binary(&expr, OP_MULTIPLY, expr_integer(&expr, factor), reference);
    sum = expr_binary(&expr, OP_ADD, sum, expr_double(&expr, constant));
    if (limit != NULL) {
        NodeId size = expr_import(&expr, &spec->expr, limit->requirement->limit);
        size = expr_binary(&expr, OP_MULTIPLY, size, expr_double(&expr, unit));
        if (limit->metric == METRIC_REL)
            size = expr_binary(&expr, OP_MULTIPLY, size, reference);
        sum = expr_binary(&expr, OP_SUBTRACT, sum, size);
    }
    sum = expr_substitute_y(&expr, &expr, sum, expr_double(&expr, y));
    const PointSign found = sign_at(&expr, sum, point->input.x, judge->precision);
    expr_clear(&expr);
    point->is_doubtful |= found.sign == SIGN_UNKNOWN && found.has_extreme_part;
    return found.sign;
}

/* Then the reference as written may lie beyond the enclosure. */
static bool may_be_clamped(const Judge *judge) {
    const NumberType *type = &judge->plan->numerics->result;
    const Interval *reference = &judge->reference;
    return type->saturates && !interval_is_point(reference) &&
           (interval_side(reference, type->least) == 0 ||
            interval_side(reference, type->greatest) == 0);
}

/* Returns the sign of |error| - limit, for an error whose own sign is known. */
static Sign sign_of_excess(const Judge *judge, Point *point, const Limit *limit, int per_ulp) {
    const int sign = interval_side(&judge->error, 0);
    const double units[METRIC_COUNT] = {[METRIC_ABS] = 1,
                                        [METRIC_REL] = interval_side(&judge->reference, 0),
                                        [METRIC_ULP] = ldexp(1, -per_ulp)};
    return sign != 0 && !may_be_clamped(judge)
               ? sign_by_algebra(judge, point, -sign, sign * point->result, limit,
                                 units[limit->metric])
               : SIGN_UNKNOWN;
}

static bool applies_to(const Judge *judge, size_t which, const Point *point) {
    const Plan *plan = judge->plan;
    return stretch_has(plan->limits[which].inputs,
                       ordinal_of(&plan->numerics->input, point->input.x));
}

static const Interval *evaluate_at(Evaluator *evaluator, Input input, mpfr_prec_t precision) {
    evaluator_set_y(evaluator, input.y, input.y);
    return evaluate_between(evaluator, input.x, input.x, precision);
}

/* Where a limit is negative or NaN, it allows nothing. */
static const Interval *enclose_limit(Judge *judge, size_t which, Input input) {
    const Limit *limit = &judge->plan->limits[which];
    if (!limit->varies)
        return &limit->exact;
    Interval *tolerance = &judge->tolerance;
    interval_set(tolerance, evaluate_at(&judge->limits[which], input, judge->precision));
    if (tolerance->kind != INTERVAL_NUMBER)
        interval_set_doubles(tolerance, 0, tolerance->kind == INTERVAL_NAN ? 0 : INFINITY);
    interval_clamp(tolerance, 0, INFINITY);
    return tolerance;
}

double judge_tolerance(Judge *judge, size_t which, Input input) {
    if (judge->precision != FIRST_PRECISION)
        for_each_interval(judge, interval_set_precision, FIRST_PRECISION);
    return mpfr_get_d(enclose_limit(judge, which, input)->ends[LOW].value, MPFR_RNDN);
}

/* Algebra is tried only when precision has nothing else left to do. */
static bool decide_limits(Judge *judge, Point *point, int per_ulp, bool tries_algebra,
                          bool is_last) {
    bool is_decided = true;
    for (size_t i = 0; i < judge->plan->limit_count; i++) {
        const Limit *limit = &judge->plan->limits[i];
        const End *size = judge->sizes[limit->metric].ends;
        point->breaks[i] = point->has_open_limit[i] = false;
        const bool is_by_size = limit->metric == METRIC_REL && !point->has_relative;
        if (!applies_to(judge, i, point) || (is_by_size && mpfr_zero_p(size[HIGH].value)))
            continue;
        const Interval *tolerance = enclose_limit(judge, i, point->input);
        if (mpfr_lessequal_p(size[HIGH].value, tolerance->ends[LOW].value))
            continue;
        const int above = mpfr_cmp(size[LOW].value, tolerance->ends[HIGH].value);
        const Sign excess = above > 0 || (above == 0 && size[LOW].is_open) ? SIGN_POSITIVE
                            : tries_algebra && !is_by_size && interval_is_bounded(tolerance)
                                ? sign_of_excess(judge, point, limit, per_ulp)
                                : SIGN_UNKNOWN;
        point->breaks[i] = excess == SIGN_POSITIVE;
        point->has_open_limit[i] = excess == SIGN_UNKNOWN;
        const bool is_rounded =
            to_double(&point->tolerances[i], tolerance,
                      least_error(&judge->plan->numerics->result, limit->metric));
        is_decided &= excess != SIGN_UNKNOWN && (is_rounded || is_last || !point->breaks[i]);
    }
    return is_decided;
}

/* By what share of the least normal number the result's size exceeds it; 0 if it does not. */
static void measure_oversize(Judge *judge, double result) {
    const double least_normal = judge->plan->numerics->result.least_normal;
    Interval *share = &judge->sizes[METRIC_REL];
    const double size = greater(fabs(result), least_normal);
    interval_set_doubles(share, size, size);
    for (int side = LOW; side <= HIGH; side++) {
        mpfr_ptr end = share->ends[side].value;
        mpfr_div_d(end, end, least_normal, MPFR_RNDN);
        mpfr_sub_ui(end, end, 1, rounding_of_end(side));
    }
}

static bool is_slight(const Judge *judge) {
    const double far_below_an_ulp = 0x1p-40;
    bool is_below =
        judge->records != NULL && interval_side(&judge->sizes[METRIC_ULP], far_below_an_ulp) < 0;
    for (Metric metric = 0; metric < METRIC_COUNT && is_below; metric++)
        is_below = interval_side(&judge->sizes[metric], judge->records[metric]) < 0;
    return is_below;
}

static bool measure_errors(Judge *judge, Point *point, bool is_last) {
    Interval *sizes = judge->sizes;
    interval_set_doubles(&sizes[METRIC_ABS], point->result, point->result);
    interval_binary(&judge->error, OP_SUBTRACT, &sizes[METRIC_ABS], &judge->reference);
    interval_abs(&sizes[METRIC_ABS], &judge->error);

    interval_abs(&judge->size, &judge->reference);
    const NumberType *type = &judge->plan->numerics->result;
    const int least_normal = double_exponent(type->least_normal);
    const long exponent = exponent_at(&judge->size, LOW, least_normal);
    point->has_relative = exponent >= least_normal;
    const int per_ulp = -type_ulp_exponent(type, (int)exponent);
    interval_set(&sizes[METRIC_ULP], &sizes[METRIC_ABS]);
    for (int side = LOW; side <= HIGH; side++)
        mpfr_mul_2si(sizes[METRIC_ULP].ends[side].value, sizes[METRIC_ULP].ends[side].value,
                     per_ulp, MPFR_RNDN);

    if (point->result == 0 || !point->has_relative)
        interval_set_doubles(&sizes[METRIC_REL], point->has_relative, point->has_relative);
    else
        interval_binary(&sizes[METRIC_REL], OP_DIVIDE, &sizes[METRIC_ABS], &judge->size);

    bool is_rounded = true;
    const double sign = interval_side(&judge->error, 0) < 0 ? -1 : 1;
    const bool needs_digits = !is_slight(judge);
    for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
        double size = 0;
        is_rounded &= !needs_digits || to_double(&size, &sizes[metric], least_error(type, metric));
        point->errors[metric] = size > 0 ? sign * lesser(size, DBL_MAX) : 0;
    }
    /* Which side of a power of two the reference lies on is no matter to an error of 0. */
    if (exponent != exponent_at(&judge->size, HIGH, least_normal) &&
        !(is_rounded && point->errors[METRIC_ULP] == 0 && point->has_relative))
        return false;
    is_rounded |= is_last;
    if (!point->has_relative)
        measure_oversize(judge, point->result);
    return decide_limits(judge, point, per_ulp, is_rounded, is_last) && is_rounded;
}

/* By IEEE 754 even pow(1, y) is NaN at a signalling y, and C leaves that open. */
bool judge_excuses(Judge *judge, Input input, double result) {
    const Numerics *numerics = judge->plan->numerics;
    if (numerics->arity > 1 && isnan(result) && (is_signalling(input.x) || is_signalling(input.y)))
        return true;
    return has_flushed_argument(numerics, input) &&
           results_match(result, judge_flushed_input(judge, input));
}

PointKind judge_special(Judge *judge, Place place, double result, double correct) {
    const Numerics *numerics = judge->plan->numerics;
    return kind_of_special(&numerics->result, result, correct) == POINT_MATCH ||
                   judge_excuses(judge, input_at(numerics, place), result)
               ? POINT_MATCH
               : POINT_MISMATCH;
}

/* judge_input has the flushed value ready, so this leaves the intervals as they are. */
static Answer is_excused(Judge *judge, const Point *point) {
    const Numerics *numerics = judge->plan->numerics;
    if (judge_excuses(judge, point->input, point->result))
        return YES;
    if (!is_flushed_result(numerics, point->result) || !isfinite(point->correct))
        return NO;
    interval_abs(&judge->size, &judge->reference);
    const int least_normal = double_exponent(numerics->result.least_normal);
    if (exponent_at(&judge->size, LOW, least_normal) >= least_normal ||
        mpfr_zero_p(judge->size.ends[HIGH].value))
        return NO;
    return exponent_at(&judge->size, HIGH, least_normal) < least_normal &&
                   interval_side(&judge->reference, 0) != 0
               ? YES
               : UNKNOWN;
}

/* Zero and the least normal number are values, so an enclosure that decides the one decides all. */
static bool decide_exactness(const Judge *judge, Point *point, Rounded correct) {
    const Interval *reference = &judge->reference;
    const double least_normal = judge->plan->numerics->result.least_normal;
    const bool is_point = interval_is_point(reference);
    if (reference->kind != INTERVAL_NUMBER)
        return true;
    point->is_exact = is_point && !isnan(correct.value) &&
                      mpfr_cmp_d(reference->ends[LOW].value, correct.value) == 0;
    point->overflows = !point->is_exact && (correct.overflows || isinf(correct.value));
    point->is_tiny = interval_side(reference, 0) != 0 &&
                     interval_side(reference, least_normal) < 0 &&
                     interval_side(reference, -least_normal) > 0;
    return is_point || point->overflows || interval_side(reference, correct.value) != 0;
}

/* At the last precision, a double that is one place off will do. */
static bool decide(Judge *judge, Point *point, bool is_last) {
    const Numerics *numerics = judge->plan->numerics;
    const NumberType *type = &numerics->result;
    if (type->saturates)
        interval_clamp(&judge->reference, type->least, type->greatest);
    Rounded correct;
    if (!interval_round(&correct, &judge->reference, type, numerics->rounding))
        return false;
    point->reference = point->correct = correct.value;
    if (judge->wants_exactness && !decide_exactness(judge, point, correct))
        return false;
    const bool has_reference = type_is_float64(type) && numerics->rounding == ROUND_NEAREST;
    if (isfinite(point->correct) && !has_reference &&
        !to_double(&point->reference, &judge->reference, 0) && !is_last && !correct.overflows)
        return false;
    const Answer excused = is_excused(judge, point);
    if (excused == UNKNOWN)
        return false;
    if (excused == YES || correct.overflows || !isfinite(point->correct) ||
        !isfinite(point->result)) {
        point->kind =
            excused == YES ? POINT_MATCH : kind_of_special(type, point->result, point->correct);
        return true;
    }
    point->kind = POINT_FINITE;
    point->steps = type_steps(type, point->result, point->correct);
    return measure_errors(judge, point, is_last);
}

/* Cuts the reference down to one side of a boundary that it holds, or to the boundary itself. */
static void take_side(Judge *judge, double boundary, Sign side) {
    Interval *reference = &judge->reference;
    if (side == SIGN_ZERO) {
        interval_set_doubles(reference, boundary, boundary);
        return;
    }
    End *end = &reference->ends[side == SIGN_POSITIVE ? LOW : HIGH];
    mpfr_set_d(end->value, boundary != 0 ? boundary : copysign(0, side), MPFR_RNDN);
    end->is_open = true;
}

/* Values and the ends of binades are doubles, and so are the midpoints of a narrower type. */
static bool narrow_by_algebra(Judge *judge, Point *point) {
    double boundary;
    if (!interval_holds_double(&judge->reference, &boundary))
        return false;
    const Sign side = sign_by_algebra(judge, point, 1, -boundary, NULL, 0);
    if (side != SIGN_UNKNOWN)
        take_side(judge, boundary, side);
    return side != SIGN_UNKNOWN;
}

static bool has_open_limit(const Judge *judge, const Point *point) {
    for (size_t i = 0; i < judge->plan->limit_count; i++)
        if (point->has_open_limit[i])
            return true;
    return false;
}

/* Takes the reference to lie on the boundary that it holds, and notes what either side of it would
 * change. False if the enclosure is too wide even for that. */
static bool assume(Judge *judge, Point *point) {
    point->is_assumed = true;
    double boundary;
    if (!interval_holds_double(&judge->reference, &boundary))
        return has_open_limit(judge, point); /* they are decided last, so all else is */
    Interval whole;
    interval_init(&whole, LAST_PRECISION);
    interval_set(&whole, &judge->reference);
    Point sides[2] = {*point, *point};
    for (int side = LOW; side <= HIGH; side++) {
        const bool is_reached = mpfr_cmp_d(whole.ends[side].value, boundary) != 0;
        take_side(judge, boundary,
                  !is_reached   ? SIGN_ZERO
                  : side == LOW ? SIGN_NEGATIVE
                                : SIGN_POSITIVE);
        decide(judge, &sides[side], true);
        interval_set(&judge->reference, &whole);
    }
    interval_clear(&whole);
    take_side(judge, boundary, SIGN_ZERO);
    decide(judge, point, true);
    for (const Point *other = sides; other < sides + 2; other++) {
        point->has_open_rounding |= other->correct != point->correct;
        for (size_t i = 0; i < judge->plan->limit_count; i++)
            point->has_open_limit[i] |=
                (other->kind != point->kind && applies_to(judge, i, point)) ||
                other->has_open_limit[i] || other->breaks[i] != point->breaks[i];
    }
    return true;
}

/* The same for a condition or a step that no precision decides. Anything may depend on that. */
static bool assume_ties(Judge *judge, Point *point) {
    const Interval *tied =
        evaluate_with_ties(&judge->evaluator, &judge->evaluator.x, LAST_PRECISION);
    if (tied == NULL)
        return false;
    interval_set(&judge->reference, tied);
    if (!decide(judge, point, true) && !assume(judge, point))
        return false;
    point->is_assumed = point->has_open_rounding = true;
    for (size_t i = 0; i < judge->plan->limit_count; i++)
        point->has_open_limit[i] = applies_to(judge, i, point);
    return true;
}

Input after_flushing(const Numerics *numerics, Input input) {
    return (Input){is_flushed(numerics, &numerics->input, input.x) ? copysign(0, input.x) : input.x,
                   is_flushed(numerics, last_type(numerics), input.y) ? copysign(0, input.y)
                                                                      : input.y};
}

double judge_flushed_input(Judge *judge, Input input) {
    const Input flushed = after_flushing(judge->plan->numerics, input);
    if (!judge->has_flushed_value || !same_input(flushed, judge->flushed_input))
        judge->flushed_value = judge_input(judge, flushed, 0).correct;
    judge->has_flushed_value = true;
    judge->flushed_input = flushed;
    return judge->flushed_value;
}

Point judge_input(Judge *judge, Input input, double result) {
    const Numerics *numerics = judge->plan->numerics;
    if (has_flushed_argument(numerics, input))
        judge_flushed_input(judge, input);
    Point point;
    judge->calls++;
    for (mpfr_prec_t precision = FIRST_PRECISION; precision <= LAST_PRECISION;
         precision *= PRECISION_STEP) {
        point = (Point){.input = input, .result = result};
        if (precision != judge->precision)
            for_each_interval(judge, interval_set_precision, precision);
        interval_set(&judge->reference, evaluate_at(&judge->evaluator, input, precision));
        const bool is_last = precision == LAST_PRECISION;
        if (decide(judge, &point, is_last) ||
            (narrow_by_algebra(judge, &point) && decide(judge, &point, is_last)))
            return point;
    }
    if (!assume_ties(judge, &point) && !assume(judge, &point)) {
        point.kind = POINT_MISMATCH;
        judge->failed_input = judge->has_failed ? judge->failed_input : input;
        judge->has_failed = true;
    }
    for (size_t i = 0; i < judge->plan->limit_count; i++)
        point.breaks[i] |= point.has_open_limit[i] && point.is_doubtful;
    return point;
}

Point judge_exactly(Judge *judge, Input input, double result) {
    judge->wants_exactness = true;
    const Point point = judge_input(judge, input, result);
    judge->wants_exactness = false;
    return point;
}

int judge_side_of_middle(Judge *judge, Input input, double a, double b) {
    const NumberType *type = &judge->plan->numerics->result;
    MPFR_DECL_INIT(middle,
                   DBL_MAX_EXP - DBL_MIN_EXP + 2 * DBL_MANT_DIG); /* holds any sum of doubles */
    mpfr_set_d(middle, a, MPFR_RNDN);
    mpfr_add_d(middle, middle, b, MPFR_RNDN);
    mpfr_div_2ui(middle, middle, 1, MPFR_RNDN);
    judge->calls++;
    for (mpfr_prec_t precision = FIRST_PRECISION; precision <= LAST_PRECISION;
         precision *= PRECISION_STEP) {
        if (precision != judge->precision)
            for_each_interval(judge, interval_set_precision, precision);
        interval_set(&judge->reference, evaluate_at(&judge->evaluator, input, precision));
        if (type->saturates)
            interval_clamp(&judge->reference, type->least, type->greatest);
        for (int side = LOW; side <= HIGH && judge->reference.kind == INTERVAL_NUMBER; side++) {
            const End *end = &judge->reference.ends[side];
            const int way = side == LOW ? 1 : -1;
            const int order = mpfr_cmp(end->value, middle);
            if (order * way > 0 || (order == 0 && end->is_open))
                return way;
        }
        if (interval_is_point(&judge->reference))
            break;
    }
    return 0;
}

bool judge_succeeded(const Judge *judge, Error *error) {
    return !judge->has_failed ||
           FAIL_AT(error, spec_entry(judge->plan->spec, KEY_REFERENCE), 0,
                   "%d bits are too few to evaluate this reference at %s. It may have a pole "
                   "or the edge of its domain exactly there; write it in another way, or leave "
                   "that input out",
                   LAST_PRECISION, exact_input(judge->plan->numerics, judge->failed_input).text);
}
