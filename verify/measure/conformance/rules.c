#include "measure/conformance/rules.h"

static bool has_nan(Input input) {
    return isnan(input.x) || isnan(input.y);
}

static bool has_signalling(Input input) {
    return is_signalling(input.x) || is_signalling(input.y);
}

static bool has_infinity(Input input) {
    return isinf(input.x) || isinf(input.y);
}

static bool has_zero_and_infinity(Input input) {
    return (input.x == 0 || input.y == 0) && has_infinity(input);
}

bool have_same_status_rules(Input a, Input b) {
    return has_nan(a) == has_nan(b) && has_signalling(a) == has_signalling(b) &&
           has_infinity(a) == has_infinity(b) &&
           has_zero_and_infinity(a) == has_zero_and_infinity(b);
}

/* C leaves it open whether pow(0, -inf) is a pole. */
static bool may_be_pole(const Spec *spec, Input input) {
    return spec->numerics.arity > 1 && has_zero_and_infinity(input) &&
           spec->expr.nodes[spec->reference_as_written].operation == OP_POWER;
}

/* This is C17's F.10 and 7.12.1. Underflow is allowed everywhere, and invalid at a signalling NaN.
 */
static Expectation expect(const Plan *plan, Input input, ReferenceKind kind, bool is_tiny,
                          bool owes_underflow) {
    Expectation expected = {0, FLAG_UNDERFLOW | (has_signalling(input) ? FLAG_INVALID : 0),
                            1 << ERRNO_UNTOUCHED};
    if (kind == REFERENCE_NAN && !has_nan(input)) {
        expected.required = FLAG_INVALID;
        expected.errnos = 1 << ERRNO_EDOM;
    } else if (kind == REFERENCE_OVERFLOW ||
               (kind == REFERENCE_INFINITE && !has_infinity(input) && !has_nan(input))) {
        expected.required = kind == REFERENCE_OVERFLOW ? FLAG_OVERFLOW : FLAG_DIVIDE_BY_ZERO;
        expected.errnos = 1 << ERRNO_ERANGE;
    } else if (kind == REFERENCE_INFINITE && may_be_pole(plan->spec, input)) {
        expected.allowed |= FLAG_DIVIDE_BY_ZERO;
        expected.errnos |= 1 << ERRNO_ERANGE;
    } else if (kind == REFERENCE_FINITE && is_tiny) {
        expected.required = owes_underflow ? FLAG_UNDERFLOW : 0;
        expected.errnos |= 1 << ERRNO_ERANGE | 1 << ERRNO_ZERO;
    }
    expected.allowed |= expected.required;
    return expected;
}

static RequirementSet breaches(Expectation expected, Status status) {
    const bool has_right_flags = (status & expected.required) == expected.required &&
                                 (status & ALL_FLAGS & ~expected.allowed) == 0;
    return (has_right_flags ? 0 : set_of(REQUIRE_EXCEPTIONS)) |
           ((expected.errnos >> errno_in(status) & 1) != 0 ? 0 : set_of(REQUIRE_ERRNO));
}

/* What is broken under the mildest reading of the circumstances is broken, and what holds under the
 * strictest holds. A reference that is not tiny is strict for errno and mild for the flags. */
Findings check_status(const Plan *plan, Input input, Circumstances circumstances, Status status) {
    const ReferenceKind kind = circumstances.kind;
    if (kind == REFERENCE_UNKNOWN)
        return (Findings){0, STATUS_REQUIREMENTS};
    const Answer is_tiny = circumstances.is_tiny;
    const Answer owes = circumstances.owes_underflow;
    const RequirementSet surely =
        breaches(expect(plan, input, kind, is_tiny != NO, owes == YES), status);
    const RequirementSet perhaps =
        breaches(expect(plan, input, kind, is_tiny != NO, owes != NO), status) |
        breaches(expect(plan, input, kind, is_tiny == YES, owes == YES), status);
    return (Findings){surely, perhaps & ~surely};
}

static Expectation expect_at(const Plan *plan, const Point *point) {
    const double least_normal = plan->numerics->result.least_normal;
    const ReferenceKind kind = point->overflows        ? REFERENCE_OVERFLOW
                               : isnan(point->correct) ? REFERENCE_NAN
                               : isinf(point->correct) ? REFERENCE_INFINITE
                                                       : REFERENCE_FINITE;
    return expect(plan, point->input, kind, point->is_tiny,
                  !point->is_exact && fabs(point->correct) < least_normal &&
                      fabs(point->result) < least_normal);
}

/* Code that sees a flushed argument may have the status of that. */
static RequirementSet judge_status(Judge *judge, Point *point) {
    const Numerics *numerics = judge->plan->numerics;
    point->expected = expect_at(judge->plan, point);
    const RequirementSet broken = breaches(point->expected, point->status);
    if (broken == 0 || !has_flushed_argument(numerics, point->input))
        return broken;
    const Point flushed =
        judge_exactly(judge, after_flushing(numerics, point->input), point->result);
    return broken & breaches(expect_at(judge->plan, &flushed), point->status);
}

static bool has_wrong_zero(const Plan *plan, const Point *point) {
    return point->result == 0 && point->correct == 0 && !point->is_assumed &&
           signbit(point->result) != signbit(point->correct) &&
           !(plan->has_open_zero_sign && point->is_exact);
}

Point judge_conformance(Judge *judge, Probe probe) {
    const Plan *plan = judge->plan;
    Point point = judge_exactly(judge, probe.input, probe.result);
    point.status = probe.status;
    RequirementSet broken = plan->needs_status ? judge_status(judge, &point) : 0;
    if (point.kind == POINT_FINITE && point.steps > plan->most_steps)
        broken |= set_of(REQUIRE_STEPS);
    if (has_wrong_zero(plan, &point))
        broken |= set_of(REQUIRE_ZERO_SIGN);
    if (point.is_exact && !point_is_correct(&point))
        broken |= set_of(REQUIRE_EXACT_CASES);
    point.nonconforming = broken & plan->conformance;
    return point;
}
