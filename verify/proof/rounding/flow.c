/* With a and b the machine's operands, within Ea and Eb of their ideals A and B, the operation on
 * them is within this of the ideal before it is rounded:
 *   a + b    Ea + Eb
 *   a b      |a| Eb + (|b| + Eb) Ea,             for a b - A B = a (b - B) + B (a - A)
 *   a / b    (Ea + |a/b| Eb) / (|b| - Eb),       for a/b - A/B = ((a - A) - (b - B) a/b) / B
 *   sqrt a   Ea / (sqrt a + sqrt(a - Ea)), and at most sqrt Ea.
 * Rounding is monotonic, so the new range is that of the exact results, with both ends rounded. */
#include "proof/rounding/flow.h"

#include "calculus/enclose/constant.h"
#include "calculus/enclose/interval_call.h"
#include "calculus/enclose/series.h"
#include "calculus/functions/arb_poly.h"
#include "calculus/functions/functions.h"
#include "calculus/functions/series_functions.h"

/* The quantum of 0, and one that says nothing. */
enum { COARSEST = 1 << 20, FINEST = -COARSEST };

void flows_init(Flows *flows, const Numerics *numerics) {
    enum { TERMS_FOR_NARROWER = 8 };
    *flows = (Flows){.numerics = numerics,
                     .terms = type_is_float64(&numerics->result) ? MOST_FLOW_TERMS - 1
                                                                 : TERMS_FOR_NARROWER};
    for (int i = 0; i < 3; i++)
        interval_init(&flows->operands[i], DBL_MANT_DIG);
    interval_init(&flows->exact, FLOW_PRECISION);
    interval_init(&flows->product, FLOW_PRECISION);
}

void flows_clear(Flows *flows) {
    for (int i = 0; i < 3; i++)
        interval_clear(&flows->operands[i]);
    interval_clear(&flows->exact);
    interval_clear(&flows->product);
}

void flow_init(Flow *flow) {
    *flow = (Flow){.ideal = {_arb_vec_init(MOST_FLOW_TERMS), _arb_vec_init(MOST_FLOW_TERMS)}};
    mag_init(flow->error);
    mag_init(flow->error_before);
    mag_init(flow->rounding);
}

void flow_clear(Flow *flow) {
    for (int i = 0; i < EXPANSIONS; i++)
        _arb_vec_clear(flow->ideal[i], MOST_FLOW_TERMS);
    mag_clear(flow->error);
    mag_clear(flow->error_before);
    mag_clear(flow->rounding);
}

static slong quantum_of_constant(double value) {
    int exponent;
    const double fraction = frexp(fabs(value), &exponent);
    return value == 0 || !isfinite(value)
               ? COARSEST
               : exponent - DBL_MANT_DIG + __builtin_ctzll((uint64_t)ldexp(fraction, DBL_MANT_DIG));
}

static slong quantum_in(const NumberType *type, Bounds range) {
    return type_ulp_exponent(type, double_exponent(sizes_within(range).low));
}

void flow_set_constant(const Flows *flows, Flow *flow, double value) {
    flow->is_known = true;
    flow->range = (Bounds){value, value};
    flow->quantum = quantum_of_constant(value);
    flow->precision = 0;
    mag_zero(flow->error);
    for (int i = 0; i < EXPANSIONS; i++) {
        _arb_vec_zero(flow->ideal[i], flows->terms + i);
        arb_set_d(flow->ideal[i], value);
    }
}

void flow_set_input(const Flows *flows, Flow *flow, Bounds inputs) {
    flow_set_constant(flows, flow, inputs.low);
    flow->range = inputs;
    flow->quantum = quantum_in(&flows->numerics->input, inputs);
    for (int i = 0; i < EXPANSIONS; i++) {
        arb_ptr x = flow->ideal[i];
        arb_set_d(x + 1, inputs.high);
        arb_sub(x + 1, x + 1, x, FLOW_PRECISION);
        arb_mul_2exp_si(x + 1, x + 1, -1);
        arb_add(x, x, x + 1, FLOW_PRECISION);
        if (i == OVER_BOX)
            arb_add_error(x, x + 1);
    }
}

void flow_copy(const Flows *flows, Flow *flow, const Flow *a, int sign) {
    flow->is_known = a->is_known;
    flow->range = sign > 0 ? a->range : (Bounds){-a->range.high, -a->range.low};
    flow->quantum = a->quantum;
    flow->precision = a->precision;
    mag_set(flow->error, a->error);
    mag_set(flow->error_before, a->error_before);
    mag_set(flow->rounding, a->rounding);
    for (int i = 0; i < EXPANSIONS && a->is_known; i++)
        (sign > 0 ? _arb_vec_set : _arb_vec_neg)(flow->ideal[i], a->ideal[i], flows->terms + i);
}

void flow_allow_flushing(const Flows *flows, Flow *flow, const NumberType *type) {
    const Bounds range = flow->range;
    if (!flows->numerics->flushes || !flow->is_known ||
        !(sizes_within(range).low < type->least_normal) || !isfinite(range.low))
        return;
    mag_t lost;
    mag_init(lost);
    mag_set_d(lost, lesser(sizes_within(range).high, type->least_normal));
    mag_add(flow->error, flow->error, lost);
    mag_clear(lost);
    flow->range = (Bounds){lesser(range.low, 0), greater(range.high, 0)};
    flow->precision = 0;
}

static void load(Interval *interval, Bounds range) {
    interval_set_doubles(interval, range.low != 0 ? range.low : -0.0,
                         range.high != 0 ? range.high : 0);
}

static void size_of_exact(mag_t size, const Interval *exact) {
    arf_t end;
    arf_init(end);
    arf_set_mpfr(
        end, exact->ends[mpfr_cmpabs(exact->ends[HIGH].value, exact->ends[LOW].value) > 0].value);
    arf_get_mag(size, end);
    arf_clear(end);
}

/* The least e for which no size is above 2^e. */
static slong ceiling_exponent(const Interval *exact) {
    mpfr_srcptr end =
        exact->ends[mpfr_cmpabs(exact->ends[HIGH].value, exact->ends[LOW].value) > 0].value;
    return mpfr_get_exp(end) - (mpfr_min_prec(end) == 1);
}

/* Inlined, it makes gcc 12 mistake the size of a field. */
static __attribute__((noinline)) void add_rounding(Flow *flow) {
    mag_add(flow->error, flow->error_before, flow->rounding);
}

/* A multiple of 2^q that is at most 2^(q + precision) is a value of the type, and so is a value
 * that is only scaled, unless they pass the least ULP. `reach` is the distance to some value of the
 * type, or NULL; rounding to nearest goes no further. */
static void bound_rounding(const Flows *flows, Flow *flow, const NumberType *type, bool is_scaled,
                           const mag_struct *reach) {
    const slong ceiling = ceiling_exponent(&flows->exact);
    const bool is_nearest = flows->numerics->rounding == ROUND_NEAREST;
    const bool is_exact = flow->quantum >= type_ulp_exponent(type, type->least_exponent) &&
                          (is_scaled || ceiling <= flow->quantum + type->precision);
    mag_t rounding;
    mag_init(rounding);
    mag_set_ui_2exp_si(rounding, !is_exact,
                       type_ulp_exponent(type, (int)later(ceiling - 1, FINEST)) - is_nearest);
    flow->precision = is_nearest ? type->precision : 0;
    mag_swap(flow->error_before, flow->error);
    mag_min(flow->rounding, rounding, is_nearest && reach != NULL ? reach : rounding);
    add_rounding(flow);
    mag_clear(rounding);
}

/* From flows->exact, and from the quantum and the error before rounding. True if the result varies,
 * and so needs its ideal. */
static bool round_to(Flows *flows, Flow *flow, const NumberType *type, bool is_scaled,
                     const mag_struct *reach) {
    const Interval *exact = &flows->exact;
    flow->is_known = false;
    if (exact->kind == INTERVAL_NAN)
        flow_set_constant(flows, flow, NAN);
    if (exact->kind != INTERVAL_NUMBER)
        return false;
    const Rounded low = interval_round_end(exact, LOW, type, flows->numerics->rounding);
    const Rounded high = interval_round_end(exact, HIGH, type, flows->numerics->rounding);
    flow->range = (Bounds){low.value, high.value};
    if (flows->numerics->flushes && sizes_within(flow->range).high < type->least_normal / 2) {
        flow_set_constant(flows, flow, 0);
        return false;
    }
    if (low.value == high.value) {
        flow_set_constant(flows, flow, low.value);
    } else if (!low.overflows && !high.overflows && isfinite(low.value) && isfinite(high.value)) {
        flow->is_known = true;
        bound_rounding(flows, flow, type, is_scaled, reach);
        flow->quantum = later(flow->quantum, quantum_in(type, flow->range));
    }
    const bool varies = flow->is_known && low.value != high.value;
    /* What rounds up to the least normal number may be flushed too. */
    NumberType flushed = *type;
    flushed.least_normal += type->least_ulp;
    flow_allow_flushing(flows, flow, &flushed);
    return varies;
}

static void add_error_of_product(mag_t error, const Flow *a, const Flow *b) {
    mag_t size;
    mag_init(size);
    mag_set_d(size, sizes_within(a->range).high);
    mag_addmul(error, size, b->error);
    mag_set_d(size, sizes_within(b->range).high);
    mag_add(size, size, b->error);
    mag_addmul(error, size, a->error);
    mag_clear(size);
}

static void set_error_of_quotient(mag_t error, const Flow *a, const Flow *b,
                                  const Interval *quotient) {
    mag_t size;
    mag_init(size);
    size_of_exact(size, quotient);
    mag_set(error, a->error);
    mag_addmul(error, size, b->error);
    mag_set_d_lower(size, sizes_within(b->range).low);
    mag_sub_lower(size, size, b->error);
    mag_div(error, error, size);
    mag_clear(size);
}

static void set_error_of_root(mag_t error, const Flow *a) {
    mag_t roots[2];
    mag_init(roots[0]);
    mag_init(roots[1]);
    mag_set_d_lower(roots[0], a->range.low);
    mag_sub_lower(roots[1], roots[0], a->error);
    mag_sqrt_lower(roots[0], roots[0]);
    mag_sqrt_lower(roots[1], roots[1]);
    mag_add_lower(roots[0], roots[0], roots[1]);
    mag_div(error, a->error, roots[0]);
    mag_sqrt(roots[1], a->error);
    mag_min(error, error, roots[1]);
    mag_clear(roots[1]);
    mag_clear(roots[0]);
}

static void set_ideal(const Flows *flows, Flow *flow, Operation operation,
                      const Flow *const *operands) {
    for (int i = 0; i < EXPANSIONS; i++) {
        const slong terms = flows->terms + i;
        arb_ptr result = flow->ideal[i];
        arb_srcptr a = operands[0]->ideal[i];
        arb_srcptr b = operands[1]->ideal[i];
        const slong lengths[2] = {series_length(a, terms), series_length(b, terms)};
        if (!arb_is_finite(a) || !arb_is_finite(b) ||
            (operation == OP_DIVIDE && arb_contains_zero(b)) ||
            (operation == OP_CALL && !arb_is_positive(a)))
            _arb_vec_indeterminate(result, terms);
        else if (operation == OP_ADD || operation == OP_SUBTRACT)
            (operation == OP_ADD ? _arb_vec_add : _arb_vec_sub)(result, a, b, terms,
                                                                FLOW_PRECISION);
        else if (operation == OP_DIVIDE)
            _arb_poly_div_series(result, a, lengths[0], b, lengths[1], terms, FLOW_PRECISION);
        else if (operation == OP_CALL)
            _arb_poly_sqrt_series(result, a, lengths[0], terms, FLOW_PRECISION);
        else
            series_multiply(result, a, lengths[0], b, lengths[1], terms, FLOW_PRECISION);
        if (operation == OP_FMA)
            _arb_vec_add(result, result, operands[2]->ideal[i], terms, FLOW_PRECISION);
    }
}

static bool is_power_of_two(const Flow *flow) {
    return flow_is_constant(flow) && flow->quantum != COARSEST &&
           fabs(flow->range.low) == ldexp(1, (int)flow->quantum);
}

/* Its last rounding stays what it was, if both values are normal. */
static void scale(Flows *flows, Flow *flow, const Flow *a, slong exponent, int sign) {
    const NumberType *type = &flows->numerics->arithmetic;
    flow_copy(flows, flow, a, sign);
    load(&flows->exact, flow->range);
    for (int side = LOW; side <= HIGH; side++)
        mpfr_mul_2si(flows->exact.ends[side].value, flows->exact.ends[side].value, exponent,
                     MPFR_RNDN);
    for (int i = 0; i < EXPANSIONS; i++)
        _arb_vec_scalar_mul_2exp_si(flow->ideal[i], flow->ideal[i], flows->terms + i, exponent);
    flow->quantum += exponent;
    mag_mul_2exp_si(flow->error, flow->error, exponent);
    if (round_to(flows, flow, type, true, NULL) &&
        lesser(sizes_within(a->range).low, sizes_within(flow->range).low) >
            2 * type->least_normal) {
        flow->precision = a->precision;
        mag_mul_2exp_si(flow->error_before, a->error_before, exponent);
        mag_mul_2exp_si(flow->rounding, a->rounding, exponent);
    }
}

/* False if the operation does more than scale. */
static bool try_scaling(Flows *flows, Flow *flow, Operation operation, const Flow *a,
                        const Flow *b) {
    const bool is_swapped = operation == OP_MULTIPLY && !is_power_of_two(b);
    const Flow *factor = is_swapped ? a : b;
    if (operation == OP_LDEXP)
        scale(flows, flow, a,
              (slong)lesser(greater(b->range.low, -4 * DBL_MAX_EXP), 4 * DBL_MAX_EXP), 1);
    else if ((operation == OP_MULTIPLY || operation == OP_DIVIDE) && is_power_of_two(factor))
        scale(flows, flow, is_swapped ? b : a,
              operation == OP_DIVIDE ? -factor->quantum : factor->quantum,
              factor->range.low > 0 ? 1 : -1);
    else
        return false;
    return true;
}

static bool is_zero(const Flow *flow) {
    return flow->range.low == 0 && flow->range.high == 0;
}

/* A formula gets its NaN from (x - x)/(x - x), of which ranges alone say nothing. False for any
 * other operation. */
static bool try_special(const Flows *flows, Flow *flow, Operation operation, const Flow *a,
                        const Flow *b) {
    const bool cancels = operation == OP_SUBTRACT && a == b;
    if (!cancels && !(operation == OP_DIVIDE && is_zero(a) && is_zero(b)))
        return false;
    flow_set_constant(flows, flow, cancels && isfinite(a->range.low) ? 0 : NAN);
    return true;
}

static void enclose(Flows *flows, Operation operation, const Flow *const *operands) {
    Interval *values = flows->operands;
    for (int i = 0; i < 3; i++)
        load(&values[i], operands[i]->range);
    Interval *first = operation == OP_FMA ? &flows->product : &flows->exact;
    if (operation == OP_CALL)
        interval_call(first, function_named("sqrt"), &values[0]);
    else if (operands[0] == operands[1] && (operation == OP_MULTIPLY || operation == OP_FMA))
        interval_whole_power(first, &values[0], 2);
    else
        interval_binary(first, operation == OP_FMA ? OP_MULTIPLY : operation, &values[0],
                        &values[1]);
    if (operation == OP_FMA)
        interval_binary(&flows->exact, OP_ADD, first, &values[2]);
}

/* Sets the error and the quantum before rounding, and the reach that bound_rounding takes. */
static void propagate(const Flows *flows, Flow *flow, Operation operation,
                      const Flow *const *operands, mag_t reach) {
    const Flow *a = operands[0];
    const Flow *b = operands[1];
    mag_zero(flow->error);
    size_of_exact(reach, operation == OP_FMA ? &flows->product : &flows->exact);
    flow->quantum = FINEST;
    if (operation == OP_ADD || operation == OP_SUBTRACT) {
        mag_add(flow->error, a->error, b->error);
        mag_set_d(reach, lesser(sizes_within(a->range).high, sizes_within(b->range).high));
        flow->quantum = earlier(a->quantum, b->quantum);
    } else if (operation == OP_MULTIPLY || operation == OP_FMA) {
        add_error_of_product(flow->error, a, b);
        flow->quantum =
            earlier(a->quantum + b->quantum, operation == OP_FMA ? operands[2]->quantum : COARSEST);
        if (operation == OP_FMA)
            mag_add(flow->error, flow->error, operands[2]->error);
    } else if (operation == OP_DIVIDE) {
        set_error_of_quotient(flow->error, a, b, &flows->exact);
    } else {
        set_error_of_root(flow->error, a);
    }
}

void flow_apply(Flows *flows, Flow *flow, Operation operation, const Flow *const *operands) {
    flow->is_known = operands[0]->is_known && operands[1]->is_known && operands[2]->is_known;
    if (!flow->is_known || try_scaling(flows, flow, operation, operands[0], operands[1]) ||
        try_special(flows, flow, operation, operands[0], operands[1]))
        return;
    enclose(flows, operation, operands);
    mag_t reach;
    mag_init(reach);
    if (interval_is_bounded(&flows->exact))
        propagate(flows, flow, operation, operands, reach);
    if (round_to(flows, flow, &flows->numerics->arithmetic, false, reach))
        set_ideal(flows, flow, operation, operands);
    mag_clear(reach);
}

void flow_convert(Flows *flows, Flow *flow, const Flow *a, const NumberType *from,
                  const NumberType *to) {
    flow_copy(flows, flow, a, 1);
    if (!a->is_known || same_type(from, to))
        return;
    load(&flows->exact, a->range);
    round_to(flows, flow, to, type_is_floating(from) && from->precision <= to->precision, NULL);
}
