/* The error is at most the machine's distance from its ideal, which flow.c bounds, plus the ideal's
 * from the reference, which a Taylor model of their difference does. It is also at most the
 * distance between the ends of the two ranges, which needs nothing to be smooth. */
#include "proof/rounding/box_bound.h"

#include "calculus/enclose/constant.h"
#include "calculus/enclose/interval_ball.h"
#include "calculus/functions/arb_poly.h"
#include "measure/judge.h"

static const BoxBound unknown = {{INFINITY, INFINITY, INFINITY}, true, false, INFINITY};

void box_bounder_init(BoxBounder *bounder, const Spec *spec) {
    *bounder = (BoxBounder){.numerics = &spec->numerics};
    machine_init(&bounder->machine, spec);
    evaluator_init(&bounder->evaluator, &spec->reference);
    interval_init(&bounder->reference, FLOW_PRECISION);
    for (int i = 0; i < EXPANSIONS; i++) {
        series_init(&bounder->series[i], &spec->reference, MOST_FLOW_TERMS);
        bounder->gaps[i] = _arb_vec_init(MOST_FLOW_TERMS);
        bounder->ratios[i] = _arb_vec_init(MOST_FLOW_TERMS);
    }
}

void box_bounder_clear(BoxBounder *bounder) {
    machine_clear(&bounder->machine);
    evaluator_clear(&bounder->evaluator);
    interval_clear(&bounder->reference);
    for (int i = 0; i < EXPANSIONS; i++) {
        series_clear(&bounder->series[i]);
        _arb_vec_clear(bounder->gaps[i], MOST_FLOW_TERMS);
        _arb_vec_clear(bounder->ratios[i], MOST_FLOW_TERMS);
    }
}

/* Bounds the terms from `first` on, for |t| <= 1, with Lagrange's remainder. */
static void bound_terms(mag_t bound, arb_ptr const *series, slong first, slong terms) {
    mag_t size;
    mag_init(size);
    arb_get_mag(bound, series[OVER_BOX] + terms);
    for (slong i = first; i < terms; i++) {
        arb_get_mag(size, series[AT_MIDDLE] + i);
        mag_add(bound, bound, size);
    }
    if (!series_is_finite(series[AT_MIDDLE], terms) ||
        !series_is_finite(series[OVER_BOX], terms + 1))
        mag_inf(bound);
    mag_clear(size);
}

static arb_ptr reference_series(const BoxBounder *bounder, int expansion) {
    const Series *series = &bounder->series[expansion];
    return series_of(series, expr_root(series->expr));
}

/* Narrows the enclosure to what the Taylor model allows. */
static void expand_reference(BoxBounder *bounder) {
    const slong terms = bounder->machine.flows.terms;
    for (int i = 0; i < EXPANSIONS; i++) {
        series_begin(&bounder->series[i], terms + i, FLOW_PRECISION);
        _arb_vec_set(bounder->series[i].x, bounder->machine.input.ideal[i], terms + i);
        series_finish(&bounder->series[i], &bounder->evaluator);
    }
    arb_t ball;
    arb_init(ball);
    arb_ptr const series[EXPANSIONS] = {reference_series(bounder, AT_MIDDLE),
                                        reference_series(bounder, OVER_BOX)};
    bound_terms(arb_radref(ball), series, 1, terms);
    arb_add(ball, ball, series[AT_MIDDLE], FLOW_PRECISION);
    Interval modelled;
    interval_init(&modelled, FLOW_PRECISION);
    interval_set_ball(&modelled, ball);
    Interval *reference = &bounder->reference;
    for (int side = LOW; side <= HIGH && modelled.kind == INTERVAL_NUMBER; side++) {
        if (reference->kind != INTERVAL_NUMBER ||
            mpfr_cmp(modelled.ends[side].value, reference->ends[side].value) *
                    (side == LOW ? 1 : -1) >
                0) {
            mpfr_set(reference->ends[side].value, modelled.ends[side].value, MPFR_RNDN);
            reference->ends[side].is_open = false;
        }
    }
    reference->kind = modelled.kind == INTERVAL_NUMBER ? INTERVAL_NUMBER : reference->kind;
    interval_clear(&modelled);
    arb_clear(ball);
}

static void set_size(mag_t size, mpfr_srcptr value, bool is_lower) {
    arf_t exact;
    arf_init(exact);
    arf_set_mpfr(exact, value);
    (is_lower ? arf_get_mag_lower : arf_get_mag)(size, exact);
    arf_clear(exact);
}

static double rounded_up_to_double(const mag_t size) {
    arf_t exact;
    arf_init(exact);
    arf_set_mag(exact, size);
    const double value = arf_get_d(exact, ARF_RND_CEIL);
    arf_clear(exact);
    return value;
}

typedef enum {
    LEAST_REFERENCE, /* of its sizes */
    LEAST_ULP,
    GAP,       /* between the ideal and the reference */
    GAP_RATIO, /* that over the reference */
    APART,     /* the ends of the two ranges */
    WORK,
    OTHER_WORK,
    SIZES
} Size;

static void measure_reference(const BoxBounder *bounder, const Flow *result, mag_ptr sizes) {
    const Interval *reference = &bounder->reference;
    const NumberType *type = &bounder->numerics->result;
    const int sign = interval_side(reference, 0);
    mpfr_srcptr nearest = reference->ends[sign > 0 ? LOW : HIGH].value;
    const bool has_least = sign != 0 && !mpfr_zero_p(nearest);
    if (has_least)
        set_size(sizes + LEAST_REFERENCE, nearest, true);
    mag_set_d_lower(sizes + LEAST_ULP, 1);
    mag_mul_2exp_si(sizes + LEAST_ULP, sizes + LEAST_ULP,
                    type_ulp_exponent(type, (int)later(has_least ? mpfr_get_exp(nearest) - 1
                                                                 : type->least_exponent,
                                                       type->least_exponent)));
    MPFR_DECL_INIT(distance, DBL_MANT_DIG);
    for (int side = LOW; side <= HIGH; side++) {
        mpfr_sub_d(distance, reference->ends[side].value,
                   side == LOW ? result->range.high : result->range.low, MPFR_RNDA);
        set_size(sizes + WORK, distance, false);
        mag_max(sizes + APART, sizes + APART, sizes + WORK);
    }
}

static void measure_gap(BoxBounder *bounder, const Flow *result, mag_ptr sizes) {
    const slong terms = bounder->machine.flows.terms;
    for (int i = 0; i < EXPANSIONS; i++) {
        arb_srcptr reference = reference_series(bounder, i);
        _arb_vec_sub(bounder->gaps[i], result->ideal[i], reference, terms + i, FLOW_PRECISION);
        if (arb_is_nonzero(reference) && arb_is_finite(reference))
            _arb_poly_div_series(bounder->ratios[i], bounder->gaps[i], terms + i, reference,
                                 terms + i, terms + i, FLOW_PRECISION);
        else
            _arb_vec_indeterminate(bounder->ratios[i], terms + i);
    }
    bound_terms(sizes + GAP, bounder->gaps, 0, terms);
    bound_terms(sizes + GAP_RATIO, bounder->ratios, 0, terms);
}

/* Bounds the gap plus a rounding error. An ULP is more than 2^-precision of any reference. */
static void bound_with(const NumberType *type, const mag_t rounding, mag_ptr sizes,
                       mag_ptr errors) {
    mag_add(errors + METRIC_ABS, sizes + GAP, rounding);
    mag_div(errors + METRIC_ULP, errors + METRIC_ABS, sizes + LEAST_ULP);
    mag_div(sizes + WORK, rounding, sizes + LEAST_REFERENCE);
    mag_add(errors + METRIC_REL, sizes + GAP_RATIO, sizes + WORK);
    mag_mul_2exp_si(sizes + WORK, errors + METRIC_REL, type->precision);
    mag_min(errors + METRIC_ULP, errors + METRIC_ULP, sizes + WORK);
}

/* Let the value be d ULPs from the reference before its last rounding, to nearest. In the
 * reference's binade or below, that adds at most 1/2. Above, it adds at most d: the power of two
 * between them is a value of the type. This is in ULPs. */
static void bound_by_last_rounding(const NumberType *type, const Flow *result, mag_ptr sizes,
                                   mag_t bound) {
    mag_ptr before = _mag_vec_init(METRIC_COUNT);
    bound_with(type, result->error_before, sizes, before);
    mag_div(sizes + WORK, result->rounding, sizes + LEAST_ULP);
    mag_set_d(sizes + OTHER_WORK, 0.5);
    mag_max(sizes + OTHER_WORK, sizes + OTHER_WORK, before + METRIC_ULP);
    mag_min(sizes + WORK, sizes + WORK, sizes + OTHER_WORK);
    mag_add(sizes + WORK, sizes + WORK, before + METRIC_ULP);
    mag_min(bound, bound, sizes + WORK);
    _mag_vec_clear(before, METRIC_COUNT);
}

static BoxBound bound_finite(BoxBounder *bounder, const Flow *result, bool is_clamped) {
    const NumberType *type = &bounder->numerics->result;
    mag_ptr sizes = _mag_vec_init(SIZES);
    mag_ptr errors = _mag_vec_init(METRIC_COUNT);
    measure_reference(bounder, result, sizes);
    measure_gap(bounder, result, sizes);
    if (is_clamped) {
        mag_inf(sizes + GAP);
        mag_inf(sizes + GAP_RATIO);
    }
    bound_with(type, result->error, sizes, errors);
    BoxBound bound = {.is_smooth = mag_is_finite(errors + METRIC_ABS)};
    if (result->precision == type->precision)
        bound_by_last_rounding(type, result, sizes, errors + METRIC_ULP);
    mag_min(errors + METRIC_ABS, errors + METRIC_ABS, sizes + APART);
    mag_div(sizes + WORK, errors + METRIC_ABS, sizes + LEAST_ULP);
    mag_min(errors + METRIC_ULP, errors + METRIC_ULP, sizes + WORK);
    /* Relative error is taken only where the reference is normal, and there an ULP is at most
     * 2^(1 - precision) of it. */
    mag_set_d_lower(sizes + WORK, type->least_normal);
    mag_max(sizes + WORK, sizes + WORK, sizes + LEAST_REFERENCE);
    mag_div(sizes + WORK, errors + METRIC_ABS, sizes + WORK);
    mag_min(errors + METRIC_REL, errors + METRIC_REL, sizes + WORK);
    mag_mul_2exp_si(sizes + WORK, errors + METRIC_ULP, 1 - type->precision);
    mag_min(errors + METRIC_REL, errors + METRIC_REL, sizes + WORK);
    /* Each of those bounds also has the share by which a result can exceed the least normal number
     * where the reference does not. */
    if (greatest_size(result->range) > type->least_normal)
        bound.oversize = rounded_up_to_double(errors + METRIC_REL);
    if (interval_side(&bounder->reference, type->least_normal) < 0 &&
        interval_side(&bounder->reference, -type->least_normal) > 0)
        mag_zero(errors + METRIC_REL);
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        bound.errors[metric] = rounded_up_to_double(errors + metric);
    _mag_vec_clear(errors, METRIC_COUNT);
    _mag_vec_clear(sizes, SIZES);
    return bound;
}

static bool may_overflow(const BoxBounder *bounder) {
    for (int side = LOW; side <= HIGH; side++)
        if (interval_round_end(&bounder->reference, side, &bounder->numerics->result,
                               bounder->numerics->rounding)
                .overflows)
            return true;
    return false;
}

static BoxBound bound_case(BoxBounder *bounder, const Flow *result, bool is_clamped) {
    const NumberType *type = &bounder->numerics->result;
    Rounded correct;
    if (interval_round(&correct, &bounder->reference, type, bounder->numerics->rounding) &&
        (correct.overflows || !isfinite(correct.value)))
        return (BoxBound){.may_mismatch = !flow_is_constant(result) ||
                                          kind_of_special(type, result->range.low, correct.value) !=
                                              POINT_MATCH};
    if (result->is_known && !isfinite(result->range.low))
        return (BoxBound){.may_mismatch = true};
    if (!result->is_known || !interval_is_bounded(&bounder->reference) || may_overflow(bounder))
        return unknown;
    return bound_finite(bounder, result, is_clamped);
}

BoxBound bound_box(BoxBounder *bounder, Bounds inputs) {
    const NumberType *type = &bounder->numerics->result;
    Interval *reference = &bounder->reference;
    const Flow *result = machine_first_case(&bounder->machine, inputs);
    interval_set(reference,
                 evaluate_between(&bounder->evaluator, inputs.low, inputs.high, FLOW_PRECISION));
    expand_reference(bounder);
    const bool is_clamped = type->saturates && !(interval_side(reference, type->least) > 0 &&
                                                 interval_side(reference, type->greatest) < 0);
    if (is_clamped)
        interval_clamp(reference, type->least, type->greatest);
    BoxBound all = {.is_smooth = true};
    for (; result != NULL;
         result = isinf(all.errors[METRIC_ABS]) ? NULL : machine_next_case(&bounder->machine)) {
        const BoxBound own = bound_case(bounder, result, is_clamped);
        for (Metric metric = 0; metric < METRIC_COUNT; metric++)
            all.errors[metric] = greater(all.errors[metric], own.errors[metric]);
        all.oversize = greater(all.oversize, own.oversize);
        all.may_mismatch |= own.may_mismatch;
        all.is_smooth &= own.is_smooth;
    }
    return isinf(all.errors[METRIC_ABS]) ? unknown : all;
}
