#include "result/gaps.h"

#include "base/util/memory.h"
#include "calculus/enclose/evaluator.h"
#include "definition/builtins.h"

enum { PRECISION = 2048, NEAR_BITS = 200, APPROACHES = 24, MOST_LINES = 64 };

#define SETTLED 1e-13
/* A written-out reference often has constants of seven digits. */
#define ALIKE 1e-6

/* NaN unless both ends of the enclosure agree. */
static double value_of(const Interval *value) {
    const double low = mpfr_get_d(value->ends[LOW].value, MPFR_RNDN);
    const double high = mpfr_get_d(value->ends[HIGH].value, MPFR_RNDN);
    return value->kind == INTERVAL_NUMBER && (low == high || high - low < SETTLED) ? low : NAN;
}

/* At 2^-bits from a finite x, or at 2^(bits/2) towards an infinite one. A root of 3 keeps it off
 * round numbers, and out of step with any period. */
static double value_near(Evaluator *evaluator, double x, int side, long bits) {
    MPFR_DECL_INIT(place, PRECISION);
    mpfr_set_si_2exp(place, isinf(x) ? -side : side, isinf(x) ? bits / 2 : -bits, MPFR_RNDN);
    MPFR_DECL_INIT(root, PRECISION);
    mpfr_sqrt_ui(root, 3, MPFR_RNDN);
    mpfr_div(place, place, root, MPFR_RNDN);
    mpfr_add_d(place, place, isinf(x) ? 0 : x, MPFR_RNDN);
    Interval point;
    interval_init(&point, PRECISION);
    interval_set_ends(&point, place, place);
    const double value = value_of(evaluate(evaluator, &point, PRECISION));
    interval_clear(&point);
    return value;
}

static bool agree(double a, double b, double share) {
    return a == b || fabs(a - b) <= share * greater(fabs(a), 1);
}

/* False if the reference is defined on that side and has no limit. */
static bool approach(Evaluator *evaluator, double x, int side, double *limit) {
    const double far = value_near(evaluator, x, side, NEAR_BITS);
    double near = far;
    bool grows = isinf(x) && fabs(far) > 1 / SETTLED;
    bool settles = isfinite(far);
    for (long bits = 2L * NEAR_BITS; bits < 2L * (NEAR_BITS + APPROACHES); bits += 2) {
        near = value_near(evaluator, x, side, bits);
        if (isnan(far) && isnan(near))
            return true;
        grows &= (near < 0) == (far < 0) && fabs(near) * SETTLED >= fabs(far);
        settles &= agree(far, near, SETTLED);
    }
    if (!grows && !settles)
        return false;
    near = grows ? copysign(INFINITY, near) : fabs(near) < fabs(far) / 2 || near == 0 ? 0 : near;
    const bool is_one = isnan(*limit) || agree(*limit, near, SETTLED);
    *limit = near;
    return is_one;
}

static void look_at(Gaps *gaps, const Spec *spec, Evaluator *evaluator, double x) {
    const Span *interval = &spec->interval;
    for (size_t i = 0; i < gaps->count; i++)
        if (gaps->gaps[i].x == x)
            return;
    if (gaps->count == MOST_GAPS || !(x >= interval->least && x <= interval->greatest) ||
        type_round(&spec->numerics.input, x, ROUND_NEAREST).value != x ||
        evaluate_between(evaluator, x, x, PRECISION)->kind != INTERVAL_NAN)
        return;
    double limit = NAN;
    for (int side = -1; side <= 1; side += 2) {
        const bool is_outward = x == (side < 0 ? interval->least : interval->greatest) &&
                                (interval->least < interval->greatest || x * side == INFINITY);
        if (!is_outward && !approach(evaluator, x, side, &limit))
            return;
    }
    if (!isnan(limit))
        gaps->gaps[gaps->count++] = (Gap){x + 0.0, limit};
}

static void look_at_zeros_of_lines(Gaps *gaps, const Spec *spec, Evaluator *evaluator) {
    int lines = 0;
    for (NodeId id = 0; id < spec->reference.count && lines < MOST_LINES; id++) {
        if (!node_is_linear(&spec->reference.nodes[id]))
            continue;
        lines++;
        double values[2];
        for (int x = 0; x <= 1; x++) {
            evaluate_between(evaluator, x, x, FIRST_PRECISION);
            values[x] = value_of(&evaluator->values[id].enclosure);
        }
        look_at(
            gaps, spec, evaluator,
            type_round(&spec->numerics.input, values[0] / (values[0] - values[1]), ROUND_NEAREST)
                .value);
    }
}

static bool fills_gaps(const Gaps *gaps, Evaluator *written, const char *named) {
    static const double places[] = {-2.3, -0.61, 0.37, 0.83, 1.7, 4.1};
    char *text = format_string("formula = x\ninterval = all\nreference = %s", named);
    Spec spec;
    Error unused;
    bool is_alike = spec_from_text(&spec, named, text, &unused);
    Evaluator evaluator;
    evaluator_init(&evaluator, &spec.reference);
    for (size_t i = 0; i < COUNT_OF(places) && is_alike; i++) {
        const double ours =
            value_of(evaluate_between(written, places[i], places[i], FIRST_PRECISION));
        const double theirs =
            value_of(evaluate_between(&evaluator, places[i], places[i], FIRST_PRECISION));
        is_alike = agree(ours, theirs, ALIKE) || (isnan(ours) && isnan(theirs));
    }
    for (const Gap *gap = gaps->gaps; gap < gaps->gaps + gaps->count && is_alike; gap++)
        is_alike = agree(value_of(evaluate_between(&evaluator, gap->x, gap->x, FIRST_PRECISION)),
                         gap->value, ALIKE);
    evaluator_clear(&evaluator);
    spec_clear(&spec);
    free(text);
    return is_alike;
}

static void find_name(Gaps *gaps, Evaluator *written) {
    Builtin known;
    for (size_t i = 0; (known = builtin_at(i)).name != NULL; i++) {
        for (int in_turns = 0; in_turns <= 1 && known.most_arguments == 1; in_turns++) {
            snprintf(gaps->named, sizeof gaps->named, "%s(%sx)", known.name, in_turns ? "pi*" : "");
            if (fills_gaps(gaps, written, gaps->named))
                return;
        }
    }
    gaps->named[0] = '\0';
}

Gaps find_gaps(const Spec *spec, double suspect) {
    const double likely[] = {-INFINITY, -1, 0, 1, INFINITY, suspect};
    Gaps gaps = {0};
    Evaluator evaluator;
    evaluator_init(&evaluator, &spec->reference);
    for (size_t i = 0; i < COUNT_OF(likely); i++)
        look_at(&gaps, spec, &evaluator, likely[i]);
    look_at_zeros_of_lines(&gaps, spec, &evaluator);
    if (gaps.count > 0)
        find_name(&gaps, &evaluator);
    evaluator_clear(&evaluator);
    return gaps;
}
