#include "tools/explain/refit.h"

#include "base/util/memory.h"
#include "base/util/random.h"
#include "calculus/enclose/evaluator.h"
#include "calculus/expr/simplify.h"
#include "tools/explain/polynomials.h"
#include "tools/simplex/exchange.h"

enum {
    REFIT_INPUTS = 1024,
    NUDGE_BITS = 40,  /* The slope is a difference quotient, with this relative step. */
    MOST_REFITTED = 2 /* polynomials, as a quotient has two */
};

typedef enum { OF_FORMULA, OF_NUDGED, OF_VARIABLE, OF_TRUTH, QUANTITY_COUNT } Quantity;

/* The error at one input and its slope by the polynomial's value, in the units of the metric. */
typedef struct {
    arb_t variable;
    arb_t error;
    arb_t slope;
} Observation;

typedef struct {
    FormulaTrace *trace;
    const Polynomial *polynomial;
    Metric metric;
    Expr exprs[QUANTITY_COUNT];
    Evaluator evaluators[QUANTITY_COUNT];
    Observation observations[REFIT_INPUTS + 3];
    size_t count;
} Refit;

/* Three quarters are spread over the values of a bounded interval, and lie closer at its ends as
 * the peaks of an error do. The rest are spread over its bit patterns. */
static double draw_argument(const Spec *spec, Variable variable, Random *random, int index) {
    const NumberType *type = &spec->numerics.arguments[variable];
    const Span *span = &spec->intervals[variable];
    if (!span_is_bounded(span) || index % 4 == 3)
        return value_at(
            type, stretch_at(span->ordinals, random_index(random, stretch_size(span->ordinals))));
    const double share = variable == VARIABLE_X
                             ? (double)(index * 397 % REFIT_INPUTS) / (double)REFIT_INPUTS
                             : random_share(random);
    const double weight = share * share * (3 - 2 * share);
    return type_round(type, span->least * (1 - weight) + span->greatest * weight, ROUND_NEAREST)
        .value;
}

/* Returns the size of the true value, or NaN if any quantity is not finite. */
static double evaluate_all(Refit *refit, Input input, arb_ptr values) {
    double size = NAN;
    bool is_finite = isfinite(input.x) && isfinite(input.y);
    for (Quantity i = 0; i < QUANTITY_COUNT && is_finite; i++) {
        evaluator_set_y(&refit->evaluators[i], input.y, input.y);
        const Interval *value =
            evaluate_between(&refit->evaluators[i], input.x, input.x, FIRST_PRECISION);
        is_finite = interval_is_bounded(value);
        if (is_finite)
            arf_set_mpfr(arb_midref(values + i), value->ends[LOW].value);
        if (is_finite && i == OF_TRUTH)
            size = fabs(mpfr_get_d(value->ends[LOW].value, MPFR_RNDN));
    }
    return is_finite ? size : NAN;
}

/* Passes over an input that has no error of the metric, or that takes another branch. */
static void observe(Refit *refit, Input input) {
    const NumberType *type = &refit->trace->spec->numerics.result;
    const slong precision = POLYNOMIAL_PRECISION;
    arb_ptr values = _arb_vec_init(QUANTITY_COUNT + 1);
    arb_ptr unit = values + QUANTITY_COUNT;
    const double size = evaluate_all(refit, input, values);
    if (size <= type->greatest && (refit->metric == METRIC_ABS || size >= type->least_normal)) {
        Observation *own = &refit->observations[refit->count];
        arb_set_d(unit, refit->metric == METRIC_ABS   ? 1
                        : refit->metric == METRIC_REL ? size
                                                      : type_ulp(type, size));
        arb_set(own->variable, values + OF_VARIABLE);
        arb_sub(own->error, values + OF_FORMULA, values + OF_TRUTH, precision);
        arb_div(own->error, own->error, unit, precision);
        arb_sub(own->slope, values + OF_NUDGED, values + OF_FORMULA, precision);
        arb_div(own->slope, own->slope, unit, precision);
        arb_poly_evaluate(unit, refit->polynomial->coefficients, own->variable, precision);
        arb_mul_2exp_si(unit, unit, -NUDGE_BITS);
        arb_div(own->slope, own->slope, unit, precision);
        refit->count += arb_is_finite(own->slope) && !arb_contains_zero(own->slope) &&
                        fabs(ball_to_double(own->error)) < INFINITY;
    }
    _arb_vec_clear(values, QUANTITY_COUNT + 1);
}

static void refit_init(Refit *refit) {
    FormulaTrace *trace = refit->trace;
    const Spec *spec = trace->spec;
    const NodeId node = refit->polynomial->node;
    const NodeId nudged = expr_binary(&trace->expr, OP_MULTIPLY, node,
                                      expr_double(&trace->expr, 1 + power_of_two(-NUDGE_BITS)));
    NodeId *images = trace_replace(trace, node, nudged);
    const NodeId roots[] = {[OF_FORMULA] = trace->root,
                            [OF_NUDGED] = images[trace->root],
                            [OF_VARIABLE] = refit->polynomial->variable};
    free(images);
    for (Quantity i = 0; i < QUANTITY_COUNT; i++) {
        refit->exprs[i] = i == OF_TRUTH ? simplify(&spec->expr, spec->ref, ON_REALS)
                                        : simplify(&trace->expr, roots[i], ON_REALS);
        evaluator_init(&refit->evaluators[i], &refit->exprs[i]);
    }
    for (Observation *own = refit->observations;
         own < refit->observations + COUNT_OF(refit->observations); own++) {
        arb_init(own->variable);
        arb_init(own->error);
        arb_init(own->slope);
    }
    Random random = random_from(0);
    for (int i = 1; i <= REFIT_INPUTS; i++) {
        const double x = draw_argument(spec, VARIABLE_X, &random, i);
        observe(
            refit,
            (Input){x, spec->numerics.arity > 1 ? draw_argument(spec, VARIABLE_Y, &random, i) : 0});
    }
    observe(refit, trace->input);
    observe(refit, (Input){spec->interval.greatest, trace->input.y});
}

static void refit_free(Refit *refit) {
    for (Quantity i = 0; i < QUANTITY_COUNT; i++) {
        evaluator_clear(&refit->evaluators[i]);
        expr_clear(&refit->exprs[i]);
    }
    for (Observation *own = refit->observations;
         own < refit->observations + COUNT_OF(refit->observations); own++) {
        arb_clear(own->variable);
        arb_clear(own->error);
        arb_clear(own->slope);
    }
    free(refit);
}

static void add_observation(Exchange *exchange, const Observation *observation,
                            const slong *powers) {
    const slong unit = exchange->count - 1;
    Sample *sample = exchange_add_sample(exchange);
    for (slong i = 0; i < unit; i++) {
        arb_pow_ui(sample->dividend + i, observation->variable, (ulong)powers[i],
                   exchange->precision);
        arb_mul(sample->dividend + i, sample->dividend + i, observation->slope,
                exchange->precision);
    }
    arb_set(sample->dividend + unit, observation->error);
    arb_one(sample->divisor + unit);
}

/* The first samples must determine the coefficients. Those of a few starts are tried for that. */
static bool solve(Exchange *exchange) {
    enum { STARTS = 8 };
    for (size_t first = 0; first < STARTS * (size_t)exchange->count &&
                           first + (size_t)exchange->count <= exchange->sample_count;
         first += (size_t)exchange->count)
        if (exchange_start(exchange, first))
            return true;
    return false;
}

static void propose_refit(Proposals *proposals, const Refit *refit, const slong *powers,
                          slong count, bool adds_term) {
    FormulaTrace *trace = refit->trace;
    const Polynomial *polynomial = refit->polynomial;
    Exchange exchange;
    exchange_init(&exchange, count + 1, POLYNOMIAL_PRECISION, DBL_MIN);
    for (size_t i = 0; i < refit->count; i++)
        add_observation(&exchange, &refit->observations[i], powers);
    if (solve(&exchange)) {
        arb_poly_t better;
        arb_poly_init(better);
        for (slong i = 0; i < count; i++)
            arb_poly_set_coeff_arb(better, powers[i], exchange.unknowns + i);
        arb_poly_add(better, better, polynomial->coefficients, POLYNOMIAL_PRECISION);
        char *place = polynomial->node == trace->root
                          ? copy_string(" the polynomial")
                          : format_string(" the polynomial of step %d",
                                          trace->nodes[polynomial->node].number);
        propose_rewrite(proposals, trace, adds_term ? ADVICE_MORE_TERMS : ADVICE_COEFFICIENTS,
                        format_string(adds_term ? "give%s one more term, and new coefficients"
                                                : "give%s better coefficients",
                                      place),
                        trace_replace(trace, polynomial->node,
                                      add_horner(trace, better, polynomial->variable)));
        free(place);
        arb_poly_clear(better);
    }
    exchange_clear(&exchange);
}

/* Powers of one parity keep it. A single power may have either for its next. */
static void refit_polynomial(Proposals *proposals, FormulaTrace *trace,
                             const Polynomial *polynomial, Metric metric) {
    slong powers[HIGHEST_DEGREE + 2];
    slong count = 0;
    bool has_one_parity = true;
    for (slong power = 0; power <= HIGHEST_DEGREE; power++) {
        if (!has_power(polynomial->coefficients, power))
            continue;
        powers[count++] = power;
        has_one_parity &= (power - powers[0]) % 2 == 0;
    }
    if (count == 0)
        return;
    Refit *refit = allocate(1, sizeof(Refit));
    *refit = (Refit){.trace = trace, .polynomial = polynomial, .metric = metric};
    refit_init(refit);
    propose_refit(proposals, refit, powers, count, false);
    for (slong gap = has_one_parity && count > 1 ? 2 : 1; gap <= (has_one_parity ? 2 : 1); gap++) {
        powers[count] = powers[count - 1] + gap;
        propose_refit(proposals, refit, powers, count + 1, true);
    }
    refit_free(refit);
}

/* It takes those of the highest degree, and of equal ones the last. */
void propose_refits(Proposals *proposals, FormulaTrace *trace, Metric metric) {
    Polynomials polynomials = find_polynomials(&trace->expr, trace->root, true);
    for (int round = 0; round < MOST_REFITTED; round++) {
        Polynomial *best = NULL;
        for (Polynomial *own = polynomials.all; own < polynomials.all + polynomials.count; own++)
            if (own->is_whole && trace->nodes[own->node].is_taken && own->variable != NO_NODE &&
                (own->variable != own->node || node_is_variable(&trace->expr.nodes[trace->root])) &&
                (best == NULL ||
                 arb_poly_degree(own->coefficients) >= arb_poly_degree(best->coefficients)))
                best = own;
        if (best == NULL)
            break;
        refit_polynomial(proposals, trace, best, metric);
        best->is_whole = false;
    }
    polynomials_clear(&polynomials);
}
