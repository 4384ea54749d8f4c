#include "tools/tune/slopes.h"

#include "base/number/places.h"
#include "base/util/memory.h"
#include "calculus/enclose/evaluator.h"
#include "calculus/expr/simplify.h"
#include "evaluation/runner/exclusion.h"
#include "tools/simplex/exchange.h"

enum {
    PRECISION = 256,
    NUDGE_BITS = 40 /* below the spacing of an unknown */,
    DRAWS = 3 * MOST_SAMPLES
};

/* Slopes in doubles cannot tell a column with less than this left from one that depends on others.
 */
#define LEAST_INDEPENDENCE 1e-12

static double draw_from(const NumberType *type, Extent extent, Random *random) {
    const Stretch inputs = {ordinal_of(type, extent.first), ordinal_of(type, extent.last) + 1};
    return isnan(extent.first) || isnan(extent.last)
               ? NAN
               : sample_value(type, inputs, random_bits(random), true);
}

/* Returns one of the cells whose error is at least this, or NULL. */
static const Envelope *draw_cell(const Result *result, Metric metric, double least,
                                 Random *random) {
    const Envelope *drawn = NULL;
    size_t count = 0;
    for (const Envelope *cell = result->cells; cell < result->cells + result->cell_count; cell++)
        if (envelope_size(cell, metric) >= least && random_index(random, ++count) == 0)
            drawn = cell;
    return drawn;
}

/* The inputs come in turn from the whole interval, from any cell, and from those with a share of
 * the largest error. On all floats, two binades may be all that counts. */
static Input draw_input(const Result *result, Metric metric, Random *random, int index) {
    static const double least_shares[] = {0, 0, 0.05, 0.5};
    const Numerics *numerics = &result->spec->numerics;
    if (index == 0)
        return result->maxima[metric].input;
    if (index < 3)
        return result->ends[index - 1].input;
    const size_t turn = (size_t)index % COUNT_OF(least_shares);
    const Envelope whole = {.inputs = result->interval, .inputs_y = result->interval_y};
    const Envelope *cell =
        turn == 0 && span_is_bounded(&result->spec->interval)
            ? NULL
            : draw_cell(result, metric, least_shares[turn] * result_maximum(result, metric),
                        random);
    cell = cell != NULL ? cell : &whole;
    const double x = draw_from(&numerics->input, cell->inputs, random);
    return (Input){x, numerics->arity > 1 ? draw_from(last_type(numerics), cell->inputs_y, random)
                                          : 0};
}

static double difference_over(const mpq_t a, const mpq_t b, double unit) {
    mpq_t difference;
    mpq_t divisor;
    mpq_inits(difference, divisor, (mpq_ptr)NULL);
    mpq_sub(difference, a, b);
    mpq_set_d(divisor, unit);
    mpq_div(difference, difference, divisor);
    const double quotient = mpq_get_d(difference);
    mpq_clears(difference, divisor, (mpq_ptr)NULL);
    return quotient;
}

/* The inputs, with the formula's exact results at the start and the units of their errors. */
typedef struct {
    Input inputs[MOST_SAMPLES];
    mpq_t results[MOST_SAMPLES];
    double units[MOST_SAMPLES];
} Samples;

/* Passes over an input that has no error of the metric. A formula on integers gives its result in
 * LSB. */
static void add_sample(Linearisation *linear, Samples *samples, FormulaTemplate *template,
                       Evaluator *reference, Metric metric, Input input) {
    const NumberType *type = &template->numerics.result;
    const double scale = has_integer_arithmetic(&template->numerics) ? type->least_ulp : 1;
    evaluator_set_y(reference, input.y, input.y);
    const Interval *truth = evaluate_between(reference, input.x, input.x, FIRST_PRECISION);
    const double value =
        interval_is_bounded(truth) ? mpfr_get_d(truth->ends[LOW].value, MPFR_RNDN) : NAN;
    const double unit =
        fabs(value) <= type->greatest ? unit_of_error(type, metric, value) / scale : NAN;
    mpq_srcptr result = isfinite(unit) ? template_result(template, input) : NULL;
    if (result == NULL)
        return;
    const size_t i = linear->sample_count;
    mpq_init(samples->results[i]);
    if (value != 0)
        mpfr_get_q(samples->results[i], truth->ends[LOW].value);
    mpq_mul_2exp(samples->results[i], samples->results[i], (mp_bitcnt_t)-double_exponent(scale));
    linear->errors[i] = difference_over(result, samples->results[i], unit);
    linear->x[i] = input.x;
    mpq_set(samples->results[i], result);
    samples->inputs[i] = input;
    samples->units[i] = unit;
    linear->sample_count++;
}

static void find_samples(Linearisation *linear, Samples *samples, FormulaTemplate *template,
                         const Result *result, Metric metric) {
    const Spec *spec = result->spec;
    Expr truth = simplify(&spec->expr, spec->ref, ON_FLOATS);
    Evaluator reference;
    evaluator_init(&reference, &truth);
    Exclusion *exclusion = exclusion_new(spec, kernels_at(0), NULL, NULL);
    Random random = random_from(0);
    template_set(template, linear->start, -1, 0);
    linear->sample_count = 0;
    for (int index = 0; index < DRAWS && linear->sample_count < MOST_SAMPLES; index++) {
        const Input input = draw_input(result, metric, &random, index);
        const Place place = place_of(&spec->numerics, input);
        if (isfinite(input.x) && isfinite(input.y) && spec_has_place(spec, place) &&
            inclusion_of(exclusion, place) == INCLUDED)
            add_sample(linear, samples, template, &reference, metric, input);
    }
    exclusion_free(exclusion);
    evaluator_clear(&reference);
    expr_clear(&truth);
}

/* An error that jumps with an unknown has no slope by it. */
static void find_slopes(Linearisation *linear, const Samples *samples, FormulaTemplate *template,
                        size_t unknown) {
    const double spacing =
        greater(spacing_at(&template->numerics.arithmetic, linear->start[unknown]), 0x1p-1000);
    const double step = ldexp(spacing, -NUDGE_BITS);
    double *slopes = linear->slopes[unknown];
    for (int doublings = 0; doublings < 2; doublings++) {
        template_set(template, linear->start, (int)unknown, ldexp(step, doublings));
        for (size_t i = 0; i < linear->sample_count; i++) {
            mpq_srcptr result = doublings == 0 || slopes[i] != 0
                                    ? template_result(template, samples->inputs[i])
                                    : NULL;
            const double slope =
                result != NULL ? difference_over(result, samples->results[i], samples->units[i]) /
                                     ldexp(step, doublings)
                               : 0;
            slopes[i] =
                isfinite(slope) && (doublings == 0 || fabs(slope - slopes[i]) < fabs(slope) / 4)
                    ? slope
                    : 0;
        }
    }
}

/* Gaussian elimination, from the unknown whose spacing has the least effect. Returns for each the
 * sample that was its pivot, or SIZE_MAX. */
static void eliminate(const Linearisation *linear, const NumberType *type, size_t *pivots) {
    double(*columns)[MOST_SAMPLES] = allocate(linear->count + 1, sizeof *columns);
    double sizes[MAX_UNKNOWNS] = {0};
    bool is_done[MAX_UNKNOWNS] = {false};
    for (size_t j = 0; j < linear->count; j++) {
        memcpy(columns[j], linear->slopes[j], sizeof *columns);
        for (size_t i = 0; i < linear->sample_count; i++)
            sizes[j] = greater(sizes[j], fabs(columns[j][i]));
    }
    for (size_t round = 0; round < linear->count; round++) {
        size_t own = SIZE_MAX;
        for (size_t j = 0; j < linear->count; j++)
            if (!is_done[j] &&
                (own == SIZE_MAX || sizes[j] * spacing_at(type, linear->start[j]) <
                                        sizes[own] * spacing_at(type, linear->start[own])))
                own = j;
        is_done[own] = true;
        size_t pivot = 0;
        for (size_t i = 0; i < linear->sample_count; i++)
            pivot = fabs(columns[own][i]) > fabs(columns[own][pivot]) ? i : pivot;
        pivots[own] =
            linear->sample_count > 0 && fabs(columns[own][pivot]) > LEAST_INDEPENDENCE * sizes[own]
                ? pivot
                : SIZE_MAX;
        for (size_t j = 0; j < linear->count && pivots[own] != SIZE_MAX; j++) {
            const double factor = columns[j][pivot] / columns[own][pivot];
            for (size_t i = 0; i < linear->sample_count && !is_done[j]; i++)
                columns[j][i] -= factor * columns[own][i];
        }
    }
    free((void *)columns);
}

void mark_independent(const Linearisation *linear, const NumberType *type, bool *is_independent) {
    size_t pivots[MAX_UNKNOWNS];
    eliminate(linear, type, pivots);
    for (size_t j = 0; j < linear->count; j++)
        is_independent[j] = pivots[j] != SIZE_MAX;
}

static void add_row(Exchange *exchange, const Linearisation *linear, const size_t *pivots,
                    size_t index) {
    Sample *sample = exchange_add_sample(exchange);
    slong column = 0;
    for (size_t j = 0; j < linear->count; j++)
        if (pivots[j] != SIZE_MAX)
            arb_set_d(sample->dividend + column++, linear->slopes[j][index]);
    arb_set_d(sample->dividend + column, linear->errors[index]);
    arb_one(sample->divisor + column);
}

/* An error that no unknown moves would hide all others. The pivots come first, since they determine
 * the unknowns. */
static void find_best(Linearisation *linear, const NumberType *type) {
    size_t pivots[MAX_UNKNOWNS];
    bool is_added[MOST_SAMPLES] = {false};
    eliminate(linear, type, pivots);
    slong count = 0;
    for (size_t j = 0; j < linear->count; j++)
        count += pivots[j] != SIZE_MAX;
    Exchange exchange;
    exchange_init(&exchange, count + 1, PRECISION, DBL_MIN);
    for (size_t j = 0; j < linear->count; j++) {
        if (pivots[j] != SIZE_MAX) {
            add_row(&exchange, linear, pivots, pivots[j]);
            is_added[pivots[j]] = true;
        }
    }
    for (size_t i = 0; i < linear->sample_count; i++) {
        bool moves = false;
        for (size_t j = 0; j < linear->count; j++)
            moves |= pivots[j] != SIZE_MAX && linear->slopes[j][i] != 0;
        if (moves && !is_added[i] && isfinite(linear->errors[i]))
            add_row(&exchange, linear, pivots, i);
    }
    const bool is_solved =
        count > 0 && exchange.sample_count > (size_t)count && exchange_start(&exchange, 0);
    for (size_t j = 0, column = 0; j < linear->count; j++)
        linear->to_best[j] =
            is_solved && pivots[j] != SIZE_MAX ? ball_to_double(exchange.unknowns + column++) : 0;
    exchange_clear(&exchange);
}

void linearise_formula(Linearisation *linear, FormulaTemplate *template, const Result *result,
                       Metric metric) {
    Samples *samples = allocate(1, sizeof(Samples));
    find_samples(linear, samples, template, result, metric);
    for (size_t unknown = 0; unknown < linear->count; unknown++)
        find_slopes(linear, samples, template, unknown);
    for (size_t i = 0; i < linear->sample_count; i++)
        mpq_clear(samples->results[i]);
    free(samples);
    find_best(linear, &template->numerics.arithmetic);
}
