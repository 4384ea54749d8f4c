#include "tools/fit/tune.h"

#include "base/util/memory.h"
#include "tools/fit/lattice.h"
#include "tools/fit/pieces.h"
#include "tools/fit/trial.h"

enum {
    ROUNDS = 12,
    BRIEF_ROUNDS = 2,
    PATIENCE = 200000 /* proposals without a gain */,
    STEP_SIZES = 20
};

/* Each round may do this much work, in Trial's units. */
#define ROUND_WORK 1.2e9

/* A gain must be this large, so that no rounding of a score can decide. */
#define LEAST_GAIN 1e-6

typedef struct {
    double coefficients[MAX_FIT_TERMS];
    uint64_t violations;
    double error;
    double sure_error;
} Confirmed;

typedef struct {
    Draft *draft;
    const Solution *solution;
    const SweepOptions *options;
    int rounds;
    double share;       /* of the work */
    double good_enough; /* an error that another piece has anyway */
    Trial trial;
    Lattice lattice;
    /* In float64 no trial can find the worst roundings, which hardly depend on the coefficients. So
     * a score is the exact error, plus what the first search found beyond that. */
    bool is_linear;
    double roundings[LATTICE_SAMPLES];
    Random random;
    Confirmed plain;
    Confirmed best;
} Tuner;

static bool is_better(const Tuner *tuner, const Confirmed *found) {
    const Confirmed *best = &tuner->best;
    if (found->violations != best->violations)
        return found->violations < best->violations;
    return found->error < best->error &&
           (!tuner->is_linear || found->sure_error <= tuner->plain.sure_error);
}

static void find_roundings(Tuner *tuner, const Result *plain) {
    const Problem *problem = tuner->draft->problem;
    const Linearisation *linear = &tuner->lattice.linear;
    for (int i = 0; i < LATTICE_SAMPLES; i++)
        for (const Envelope *cell = plain->cells; cell < plain->cells + plain->cell_count; cell++)
            if (cell->inputs.first <= linear->x[i] && linear->x[i] <= cell->inputs.last)
                tuner->roundings[i] = fmax(envelope_size(cell, problem->metric) *
                                                   weight_at(problem->weight, linear->x[i]) -
                                               fabs(linear->errors[i]),
                                           0);
}

static bool is_good_enough(const Tuner *tuner, const Confirmed *confirmed) {
    return confirmed->violations == 0 && confirmed->error <= tuner->good_enough;
}

/* A linear score knows nothing of joints. */
static bool is_tunable(const Tuner *tuner) {
    const Problem *problem = tuner->draft->problem;
    return !(tuner->is_linear && problem->is_continuous && has_pieces(problem)) &&
           tuner->plain.error > 0 && isfinite(tuner->plain.error) &&
           !is_good_enough(tuner, &tuner->plain);
}

static void begin(Tuner *tuner, const Result *plain, arb_srcptr real) {
    if (!is_tunable(tuner))
        return;
    lattice_init(&tuner->lattice, tuner->draft, real, tuner->plain.error);
    if (tuner->is_linear)
        find_roundings(tuner, plain);
    else
        trial_init(&tuner->trial, tuner->draft, tuner->options->kernels, plain);
}

/* `real` is NULL but for the first time. */
static bool confirm(Tuner *tuner, const double *coefficients, arb_srcptr real, Error *error) {
    const Problem *problem = tuner->draft->problem;
    draft_set_values(tuner->draft, coefficients);
    Spec spec;
    Result result;
    const bool is_good =
        draft_measure(tuner->draft, 1, tuner->options, EXACT_IF_REQUIRED, &spec, &result, error);
    if (is_good) {
        Confirmed found = {.violations = result.mismatches,
                           .error = error_found(&result, problem),
                           .sure_error = sure_error(&result, problem->metric)};
        memcpy(found.coefficients, coefficients, sizeof found.coefficients);
        for (size_t i = 0; i < result.verdict_count; i++)
            found.violations +=
                !result.verdicts[i].holds && !result.verdicts[i].requirement->is_claim;
        if (real != NULL) {
            tuner->best = tuner->plain = found;
            begin(tuner, &result, real);
        } else if (is_better(tuner, &found)) {
            tuner->best = found;
        }
        if (real == NULL && !tuner->is_linear)
            trial_learn(&tuner->trial, &result);
    }
    result_clear(&result);
    spec_clear(&spec);
    return is_good;
}

/* As trial_score. */
static double score_of(Tuner *tuner, const double *coefficients, double to_beat) {
    if (!tuner->is_linear)
        return trial_score(&tuner->trial, coefficients, to_beat);
    double worst = 0;
    for (int i = 0; i < LATTICE_SAMPLES && worst < to_beat; i++)
        worst = greater(worst, fabs(lattice_error(&tuner->lattice, coefficients, i)) +
                                   tuner->roundings[i]);
    return worst < to_beat ? worst : INFINITY;
}

/* A common factor of p and q changes only their roundings, and those repeat beyond a factor of 2.
 */
static bool keeps_scale(const Tuner *tuner, const double *coefficients) {
    const size_t lowest = numerator_count(tuner->draft->problem);
    if (!is_rational(tuner->draft->problem) || tuner->plain.coefficients[lowest] == 0)
        return true;
    const double factor = coefficients[lowest] / tuner->plain.coefficients[lowest];
    return factor >= 0.5 && factor <= 2;
}

/* A pinned slope may move by as much as one ULP of each coefficient would move it. */
static bool keeps_slopes(const Tuner *tuner, const double *coefficients) {
    const Problem *problem = tuner->draft->problem;
    const double *plain = tuner->plain.coefficients;
    for (size_t pin = 0; pin < tuner->solution->slope_row_count; pin++) {
        const double *row = tuner->solution->slope_rows[pin];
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

/* A random descent with steps of every size. Returns whether it moved. */
static bool descend(Tuner *tuner, double *coefficients) {
    Trial *trial = &tuner->trial;
    const double deadline = trial->work + ROUND_WORK * tuner->share;
    double score = score_of(tuner, coefficients, INFINITY);
    bool has_moved = false;
    for (int idle = 0; idle < (double)PATIENCE * tuner->share && trial->work < deadline; idle++) {
        double proposal[MAX_FIT_TERMS];
        memcpy(proposal, coefficients, sizeof proposal);
        /* Large steps are the likelier: a small one is lost in the noise of rounding. */
        const double share = random_share(&tuner->random);
        lattice_step(&tuner->lattice, &tuner->random,
                     ldexp(tuner->best.error, -1 - (int)(share * share * (double)STEP_SIZES)),
                     proposal);
        const double found = !keeps_scale(tuner, proposal) || !keeps_slopes(tuner, proposal)
                                 ? INFINITY
                                 : score_of(tuner, proposal, score * (1 - LEAST_GAIN));
        if (found < score) {
            score = found;
            memcpy(coefficients, proposal, sizeof proposal);
            has_moved = true;
            idle = 0;
        }
    }
    return has_moved;
}

/* A broken joint scores twice the error, and no sweep would notice it. */
static bool search(Tuner *tuner, Error *error) {
    if (keeps_slopes(tuner, tuner->lattice.nearest) &&
        isfinite(score_of(tuner, tuner->lattice.nearest,
                          (tuner->draft->problem->is_continuous ? 2 : 4) * tuner->best.error)) &&
        !confirm(tuner, tuner->lattice.nearest, NULL, error))
        return false;
    double coefficients[MAX_FIT_TERMS];
    memcpy(coefficients, tuner->best.coefficients, sizeof coefficients);
    for (int round = 0; round < tuner->rounds && !is_good_enough(tuner, &tuner->best) &&
                        tuner->lattice.count > 0 && descend(tuner, coefficients);
         round++)
        if (!confirm(tuner, coefficients, NULL, error))
            return false;
    return true;
}

/* Raises the tuning's errors to this draft's. */
static bool tune_one(Draft *draft, const Solution *solution, const SweepOptions *options,
                     Thoroughness thoroughness, Tuning *tuning, Error *error) {
    const Problem *problem = draft->problem;
    Tuner *tuner = allocate(1, sizeof(Tuner));
    tuner->draft = draft;
    tuner->solution = solution;
    tuner->options = options;
    tuner->share = has_pieces(problem) ? 1.0 / (double)problem->piece_count : 1;
    tuner->share /= thoroughness == TUNE_FULLY ? 1 : (double)ROUNDS / (double)BRIEF_ROUNDS;
    tuner->rounds = thoroughness == TUNE_FULLY ? ROUNDS : BRIEF_ROUNDS;
    tuner->good_enough = tuning->tuned_error;
    tuner->is_linear = type_is_float64(result_type_of(problem));
    double rounded[MAX_FIT_TERMS] = {0};
    round_coefficients(rounded, solution->coefficients, problem);
    memcpy(tuner->best.coefficients, rounded, sizeof rounded);
    const bool has_inputs = !has_pieces(problem) || stretch_size(piece_inputs(problem)) > 0;
    const bool is_good = !has_inputs || (confirm(tuner, rounded, solution->coefficients, error) &&
                                         (!is_tunable(tuner) || search(tuner, error)));
    *tuning = (Tuning){greater(tuning->rounded_error, tuner->plain.error),
                       greater(tuning->tuned_error, tuner->best.error)};
    draft_set_values(draft, tuner->best.coefficients);
    trial_clear(&tuner->trial);
    free(tuner);
    return is_good;
}

/* From the worst piece down, so that most need no more than their rounding. */
bool tune(Draft *drafts, const Solution *solutions, size_t count, const SweepOptions *options,
          Thoroughness thoroughness, Tuning *tuning, Error *error) {
    bool is_tuned[MAX_PIECES] = {false};
    bool is_good = true;
    *tuning = (Tuning){0, 0};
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
