/* The reference is h + t within b, and comparisons with a boundary go as in
 * evaluation/kernel/wide/grade.c. Unlike that, this takes results of 53 bits and of any size, one
 * at a time. */
#include "measure/grade/grade_point.h"

/* Scaling a smaller result may have rounded it. */
#define LEAST_SCALED 0x1p-900
/* And with a larger one an error in ULPs might overflow. */
#define GREATEST_SCALED 0x1p700

typedef struct {
    double ulp;      /* the smaller, if the bound leaves the binade open */
    double wide_ulp; /* the larger */
    bool is_normal;
} Binade;

/* False if the bound is too wide, or leaves open whether the reference is normal. */
static bool find_binade(Binade *binade, const NumberType *type, Split reference, double per_unit) {
    const double least_normal = type->least_normal * per_unit;
    const double size = fabs(reference.head);
    const double excess = reference.head < 0 ? -reference.tail : reference.tail;
    const double power =
        size < least_normal ? least_normal / 2 : power_of_two(double_exponent(size));
    const bool may_be_lower = power >= least_normal && (size - power) + excess < reference.bound;
    const bool is_lower = may_be_lower && (size - power) + excess < -reference.bound;
    const bool may_be_higher = (2 * power - size) - excess <= reference.bound;
    const double low = may_be_lower ? power / 2 : power;
    const double high = may_be_higher ? power * 2 : is_lower ? power / 2 : power;
    const double least_ulp = type->least_ulp * per_unit;
    const double share = type_is_floating(type) ? power_of_two(1 - type->precision) : 0;
    *binade = (Binade){greater(low * share, least_ulp), greater(high * share, least_ulp),
                       low >= least_normal};
    return (high >= least_normal) == binade->is_normal && reference.bound < binade->ulp / 8 &&
           binade->ulp >= LEAST_SCALED;
}

/* In ULPs; NaN if the bound leaves it open. A tie is already even, in the head or by rint. */
static double round_reference(Split reference, double per_ulp, Rounding rounding) {
    const double nearest = rint(reference.head * per_ulp);
    const double offset = reference.head * per_ulp - nearest;
    const double tail = reference.tail * per_ulp;
    const bool goes_up = rounding == ROUND_NEAREST ? offset + tail > 0
                         : rounding == ROUND_ZERO  ? reference.head + reference.tail < 0
                                                   : rounding == ROUND_UP;
    /* The way from the nearest value that leads to another, and how far past the boundary that is.
     */
    const double way = goes_up ? 1 : -1;
    const double past = (offset * way - (rounding == ROUND_NEAREST ? 0.5 : 0)) + tail * way;
    return reference.bound > 0 && fabs(past) <= reference.bound * per_ulp ? NAN
           : past > 0                                                     ? nearest + way
                                                                          : nearest;
}

/* Two-sum gives result - h = difference + lost exactly. Then t - lost and the error are each
 * rounded once, and so are the ends of the enclosure. */
static Bounds enclose_error(double result, Split reference) {
    const double difference = result - reference.head;
    const double part = difference - result;
    const double lost = (result - (difference - part)) - (reference.head + part);
    const double rest = reference.tail - lost;
    const double error = difference - rest;
    const bool is_exact = reference.bound == 0 && rest == 0;
    const double bound = is_exact ? 0 : reference.bound + 4 * EPS * (fabs(rest) + fabs(error));
    return (Bounds){error - bound, error + bound};
}

/* An error that is too large for a double counts as the largest. */
static double saturated(double error) {
    return lesser(greater(error, -DBL_MAX), DBL_MAX);
}

static void measure(Grade *grade, double result, Split reference, Binade binade, double unit) {
    const Bounds error = enclose_error(result, reference);
    const Bounds size = sizes_within(error);
    grade->has_relative = binade.is_normal;
    grade->has_open_binade = binade.ulp != binade.wide_ulp;
    grade->errors[METRIC_ABS] = (Bounds){error.low * unit, error.high * unit};
    grade->errors[METRIC_ULP] =
        (Bounds){error.low / (error.low < 0 ? binade.ulp : binade.wide_ulp),
                 error.high / (error.high > 0 ? binade.ulp : binade.wide_ulp)};
    /* The bound is under an eighth of a normal reference, so with s = |h| the reference is within a
     * factor 1 + 2 b/s of that. Its tail and the roundings here add under 8 eps. */
    const double inverse = binade.is_normal ? 1 / fabs(reference.head) : 0;
    const double spread = 2 * reference.bound * inverse + 8 * EPS;
    grade->errors[METRIC_REL] = result == 0 ? (Bounds){1, 1}
                                            : (Bounds){size.low * inverse * (1 - spread),
                                                       size.high * inverse * (1 + spread)};
    grade->is_exact = size.high == 0;
    for (Bounds *bounds = grade->errors; bounds < grade->errors + METRIC_COUNT; bounds++)
        *bounds = (Bounds){saturated(bounds->low), saturated(bounds->high)};
}

/* No type rounds twice its largest value down to that. */
static bool settle_special(Grade *grade, const Numerics *numerics, double result, Split reference,
                           double unit) {
    const NumberType *type = &numerics->result;
    const double head = reference.head;
    if (!(isfinite(head) ? (fabs(head) - reference.bound) * unit > 2 * type->greatest
                         : reference.bound == 0))
        return false;
    const double correct = isnan(head) ? NAN : type_round(type, head, numerics->rounding).value;
    grade->kind = kind_of_special(type, result, correct);
    return true;
}

void grade_point(Grade *grade, const Numerics *numerics, double result, Split reference,
                 double unit) {
    const NumberType *type = &numerics->result;
    reference.bound *= SLACK;
    const double most = fabs(reference.head) + reference.bound;
    grade->is_decided = false;
    if (type->saturates ? !isfinite(most) : !(most * unit * SLACK < type->greatest)) {
        grade->is_decided = settle_special(grade, numerics, result, reference, unit);
        return;
    }
    grade->kind = POINT_MISMATCH;
    grade->is_decided = !isfinite(result);
    const double per_unit = power_of_two(-double_exponent(unit));
    const double scaled = result * per_unit;
    Binade binade;
    if (!(fabs(scaled) < GREATEST_SCALED) || (fabs(scaled) < LEAST_SCALED && result != 0) ||
        !find_binade(&binade, type, reference, per_unit))
        return;
    if (is_flushed_result(numerics, result) && !binade.is_normal && most > 0) {
        grade->kind = POINT_MATCH;
        grade->is_decided = fabs(reference.head) > 2 * reference.bound;
        return;
    }
    /* Where the binade is open, both of its grids have the power of two as the nearest value. */
    const double correct =
        round_reference(reference, power_of_two(-double_exponent(binade.ulp)), numerics->rounding) *
        binade.ulp;
    if (isnan(correct))
        return;
    grade->is_decided = true;
    grade->kind = POINT_FINITE;
    grade->steps = scaled == correct ? 0 : type_steps(type, result, correct * unit);
    measure(grade, scaled, reference, binade, unit);
}
