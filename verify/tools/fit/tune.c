#include "tools/fit/tune.h"

#include "base/util/memory.h"
#include "tools/fit/errors.h"
#include "tools/fit/pieces.h"
#include "tools/fit/reference_analysis.h"
#include "tools/fit/zeros.h"

enum { SAMPLES = 96, PRECISION = 512 };

_Static_assert((int)MAX_FIT_TERMS <= (int)MAX_UNKNOWNS, "each term can be tuned");

/* The unknowns of a task are the free terms of its draft. */
typedef struct {
    Draft *draft;
    const Solution *solution;
    const SweepOptions *options;
    size_t terms[MAX_FIT_TERMS];
    Numeral names[MAX_FIT_TERMS];
    size_t count;
    double rounded[MAX_FIT_TERMS]; /* each real coefficient, to nearest */
} FreeTerms;

static void fill_in(double *coefficients, const FreeTerms *free_terms, const double *values) {
    memcpy(coefficients, free_terms->rounded, sizeof free_terms->rounded);
    for (size_t j = 0; j < free_terms->count; j++)
        coefficients[free_terms->terms[j]] = values[j];
}

static void set_values(const FreeTerms *free_terms, const double *values) {
    double coefficients[MAX_FIT_TERMS];
    fill_in(coefficients, free_terms, values);
    draft_set_values(free_terms->draft, coefficients);
}

static bool measure(void *context, const double *values, Spec *spec, Result *result, Error *error) {
    const FreeTerms *free_terms = context;
    set_values(free_terms, values);
    char *definition = drafts_definition(free_terms->draft, 1);
    const bool is_good =
        definition_measure(free_terms->draft->problem, definition, free_terms->options,
                           EXACT_IF_REQUIRED, spec, result, error);
    free(definition);
    return is_good;
}

static double error_of(void *context, const Result *result) {
    return error_found(result, ((const FreeTerms *)context)->draft->problem);
}

static double weight(void *context, double x) {
    return weight_at(((const FreeTerms *)context)->draft->problem->weight, x);
}

/* Within its form the fit is p/q, whose slope is t^n/q by a term of p, and -(p/q) t^n/q by one of
 * q. */
static void linearise_at(Linearisation *linear, const FreeTerms *free_terms, const Site *site,
                         int sample) {
    const Problem *problem = free_terms->draft->problem;
    arb_srcptr real = free_terms->solution->coefficients;
    arb_ptr sides = _arb_vec_init(4);
    arb_ptr value = sides + 2;
    arb_ptr power = sides + 3;
    arb_set_si(sides + 1, !is_rational(problem));
    for (size_t i = 0; i < problem->term_count; i++) {
        arb_pow_ui(power, site->variable, (ulong)problem->terms[i].power, PRECISION);
        arb_addmul(sides + problem->terms[i].is_in_denominator, power, real + i, PRECISION);
    }
    arb_div(sides, sides, sides + 1, PRECISION);
    arb_sub(value, site->base, site->reference, PRECISION);
    arb_addmul(value, sides, site->scale, PRECISION);
    arb_mul(value, value, site->weight, PRECISION);
    linear->x[sample] = site->x;
    linear->errors[sample] = ball_to_double(value);
    for (size_t i = 0, unknown = 0; i < problem->term_count; i++) {
        arb_pow_ui(value, site->variable, (ulong)problem->terms[i].power, PRECISION);
        arb_mul(value, value, site->weight, PRECISION);
        arb_mul(value, value, site->scale, PRECISION);
        arb_div(value, value, sides + 1, PRECISION);
        const double slope = ball_to_double(value) *
                             (problem->terms[i].is_in_denominator ? -ball_to_double(sides) : 1);
        arb_set_d(value, free_terms->rounded[i]);
        arb_sub(value, real + i, value, PRECISION);
        linear->errors[sample] -= slope * ball_to_double(value);
        if (draft_term_is_free(free_terms->draft, i)) {
            linear->to_best[unknown] = ball_to_double(value);
            linear->slopes[unknown++][sample] = slope;
        }
    }
    _arb_vec_clear(sides, 4);
}

static void linearise(void *context, Linearisation *linear) {
    const FreeTerms *free_terms = context;
    const Problem *problem = free_terms->draft->problem;
    linear->sample_count = SAMPLES;
    ReferenceAnalysis analysis;
    /* Both have succeeded for the solution. */
    if (analysis_init(&analysis, problem, &(Error){0}))
        find_zeros(&analysis, &(Error){0});
    arb_t x;
    arb_init(x);
    for (int i = 0; i < SAMPLES; i++) {
        Site site;
        analysis_spread(&analysis, x, i, SAMPLES);
        site_init(&site, &analysis, x, false);
        linearise_at(linear, free_terms, &site, i);
        site_clear(&site);
    }
    arb_clear(x);
    analysis_clear(&analysis);
}

/* A common factor of p and q changes only their roundings, and those repeat beyond a factor of 2.
 */
static bool keeps_scale(const FreeTerms *free_terms, const double *coefficients) {
    const size_t lowest = numerator_count(free_terms->draft->problem);
    if (!is_rational(free_terms->draft->problem) || free_terms->rounded[lowest] == 0)
        return true;
    const double factor = coefficients[lowest] / free_terms->rounded[lowest];
    return factor >= 0.5 && factor <= 2;
}

/* A pinned slope may move by as much as one ULP of each coefficient would move it. */
static bool keeps_slopes(const FreeTerms *free_terms, const double *coefficients) {
    const Problem *problem = free_terms->draft->problem;
    const double *plain = free_terms->rounded;
    for (size_t pin = 0; pin < free_terms->solution->slope_row_count; pin++) {
        const double *row = free_terms->solution->slope_rows[pin];
        double moved = 0;
        double allowed = 0;
        for (size_t term = 0; term < problem->term_count; term++) {
            moved += row[term] * (coefficients[term] - plain[term]);
            allowed += fabs(row[term]) * type_ulp(arithmetic_of(problem), plain[term]);
        }
        if (fabs(moved) > allowed)
            return false;
    }
    return true;
}

static bool allows(void *context, const double *values) {
    double coefficients[MAX_FIT_TERMS];
    fill_in(coefficients, context, values);
    return keeps_scale(context, coefficients) && keeps_slopes(context, coefficients);
}

/* Raises the tuning's errors to this draft's. */
static bool tune_one(Draft *draft, const Solution *solution, const SweepOptions *options,
                     Thoroughness thoroughness, Tuning *tuning, Error *error) {
    const Problem *problem = draft->problem;
    FreeTerms free_terms = {draft, solution, options, .count = 0};
    TuneTask task = {options,
                     problem->metric,
                     thoroughness,
                     .share = has_pieces(problem) ? 1.0 / (double)problem->piece_count : 1,
                     .good_enough = tuning->tuned_error,
                     .keeps_end = {problem->joints[LOW].is_set, problem->joints[HIGH].is_set},
                     .context = &free_terms,
                     .measure = measure,
                     .error_of = error_of,
                     .weight = weight,
                     .linearise = linearise,
                     .allows = allows};
    double values[MAX_UNKNOWNS] = {0};
    for (size_t i = 0; i < problem->term_count; i++) {
        free_terms.rounded[i] = to_arithmetic(problem, ball_to_double(solution->coefficients + i));
        if (!draft_term_is_free(draft, i))
            continue;
        free_terms.terms[task.count] = i;
        free_terms.names[task.count] = term_name(&problem->terms[i]);
        task.names[task.count] = free_terms.names[task.count].text;
        values[task.count++] = free_terms.rounded[i];
    }
    free_terms.count = task.count;
    Tuning own = {0};
    const bool has_inputs = !has_pieces(problem) || stretch_size(piece_inputs(problem)) > 0;
    const bool is_good = !has_inputs || tune_values(&task, values, &own, error);
    tuning->rounded_error = greater(tuning->rounded_error, own.rounded_error);
    tuning->tuned_error = greater(tuning->tuned_error, own.tuned_error);
    set_values(&free_terms, values);
    return is_good;
}

/* From the worst piece down, so that most need no more than their rounding. */
bool tune(Draft *drafts, const Solution *solutions, size_t count, const SweepOptions *options,
          Thoroughness thoroughness, Tuning *tuning, Error *error) {
    bool is_tuned[MAX_PIECES] = {false};
    bool is_good = true;
    *tuning = (Tuning){0};
    for (size_t done = 0; done < count && is_good; done++) {
        size_t worst = count;
        for (size_t i = 0; i < count; i++)
            worst = !is_tuned[i] && (worst == count || solutions[i].level > solutions[worst].level)
                        ? i
                        : worst;
        is_tuned[worst] = true;
        is_good = tune_one(&drafts[worst], &solutions[worst], options, thoroughness, tuning, error);
    }
    return is_good;
}
