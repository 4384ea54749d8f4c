#include "tools/tune/tuner.h"

#include "base/util/memory.h"
#include "base/util/numeral.h"
#include "tools/tune/slopes.h"
#include "tools/tune/trial.h"

enum {
    ROUNDS = 12,
    BRIEF_ROUNDS = 2,
    PATIENCE = 200000 /* proposals without a gain */,
    MOST_LEAPS = 6,
    STEP_SIZES = 20
};

/* Each round may do this much work, in Trial's units. */
#define ROUND_WORK 1.2e9

/* A gain must be this large, so that no rounding of a score can decide. */
#define LEAST_GAIN 1e-6

typedef struct {
    double values[MAX_UNKNOWNS];
    uint64_t violations;
    double error;
    double sure_error;
} Confirmed;

typedef struct {
    const TuneTask *task;
    FormulaTemplate template;
    Trial trial;
    Lattice lattice;
    bool is_ready;
    /* Where no trial can find the worst roundings, they hardly depend on the values. So a score is
     * the exact error, plus what the first measurement found beyond that. */
    bool is_linear;
    double roundings[MOST_SAMPLES];
    Random random;
    Confirmed plain; /* where the search starts */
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
    const Linearisation *linear = &tuner->lattice.linear;
    for (size_t i = 0; i < linear->sample_count; i++)
        for (const Envelope *cell = plain->cells; cell < plain->cells + plain->cell_count; cell++)
            if (cell->inputs.first <= linear->x[i] && linear->x[i] <= cell->inputs.last)
                tuner->roundings[i] = fmax(envelope_size(cell, tuner->task->metric) *
                                                   task_weight(tuner->task, linear->x[i]) -
                                               fabs(linear->errors[i]),
                                           0);
}

static bool is_good_enough(const Tuner *tuner) {
    return tuner->best.violations == 0 && tuner->best.error <= tuner->task->good_enough;
}

/* Prepares a search from the values that gave this result. A linear score knows nothing of the
 * ends. */
static void begin(Tuner *tuner, const Result *plain) {
    const TuneTask *task = tuner->task;
    Linearisation *linear = &tuner->lattice.linear;
    trial_clear(&tuner->trial);
    formula_template_clear(&tuner->template);
    tuner->trial = (Trial){0};
    tuner->plain = tuner->best;
    tuner->is_linear = !has_trial(&plain->spec->numerics);
    tuner->is_ready =
        !(tuner->is_linear && (task->keeps_end[LOW] || task->keeps_end[HIGH])) &&
        tuner->plain.error > 0 && isfinite(tuner->plain.error) && !is_good_enough(tuner) &&
        task->count > 0 &&
        formula_template_init(&tuner->template, plain->spec, task->names, task->count);
    if (!tuner->is_ready)
        return;
    linear->count = task->count;
    memcpy(linear->start, tuner->plain.values, sizeof linear->start);
    if (task->linearise != NULL)
        task->linearise(task->context, linear);
    else
        linearise_formula(linear, &tuner->template, plain, task->metric);
    lattice_init(&tuner->lattice, &tuner->template.numerics.arithmetic, tuner->plain.error);
    if (tuner->is_linear)
        find_roundings(tuner, plain);
    else
        trial_init(&tuner->trial, task, &tuner->template, plain);
}

typedef enum {
    AS_START,
    AS_LEAP, /* If the error falls by half, the slopes were taken too far away, so it starts again.
              */
    AS_STEP
} Role;

static bool confirm(Tuner *tuner, const double *values, Role role, Error *error) {
    const TuneTask *task = tuner->task;
    Spec spec;
    Result result;
    const bool is_good = task->measure(task->context, values, &spec, &result, error);
    if (is_good) {
        Confirmed found = {.violations = result.mismatches + result_has_fault(&result),
                           .error = task_error(task, &result),
                           .sure_error = sure_error(&result, task->metric)};
        memcpy(found.values, values, sizeof found.values);
        for (size_t i = 0; i < result.verdict_count; i++)
            found.violations +=
                !result.verdicts[i].holds && !result.verdicts[i].requirement->is_claim;
        if (role == AS_START || (!result_has_fault(&result) && is_better(tuner, &found)))
            tuner->best = found;
        if (role == AS_START || (role == AS_LEAP && task->linearise == NULL &&
                                 tuner->best.error < tuner->plain.error / 2))
            begin(tuner, &result);
        else if (!tuner->is_linear && !result_has_fault(&result))
            trial_learn(&tuner->trial, &result);
    }
    result_clear(&result);
    spec_clear(&spec);
    return is_good;
}

/* As trial_score. */
static double score_of(Tuner *tuner, const double *values, double to_beat) {
    const TuneTask *task = tuner->task;
    if (task->allows != NULL && !task->allows(task->context, values))
        return INFINITY;
    if (!tuner->is_linear)
        return trial_score(&tuner->trial, values, to_beat);
    double worst = 0;
    for (size_t i = 0; i < tuner->lattice.linear.sample_count && worst < to_beat; i++)
        worst =
            greater(worst, fabs(lattice_error(&tuner->lattice, values, i)) + tuner->roundings[i]);
    return worst < to_beat ? worst : INFINITY;
}

/* A random descent with steps of every size. Returns whether it moved. */
static bool descend(Tuner *tuner, double *values) {
    const TuneTask *task = tuner->task;
    const double share =
        task->share /
        (task->thoroughness == TUNE_FULLY ? 1 : (double)ROUNDS / (double)BRIEF_ROUNDS);
    Trial *trial = &tuner->trial;
    const double deadline = trial->work + ROUND_WORK * share;
    double score = score_of(tuner, values, INFINITY);
    bool has_moved = false;
    for (int idle = 0; idle < (double)PATIENCE * share && trial->work < deadline; idle++) {
        double proposal[MAX_UNKNOWNS];
        memcpy(proposal, values, sizeof proposal);
        /* Large steps are the likelier: a small one is lost in the noise of rounding. */
        const double smallness = random_share(&tuner->random);
        lattice_step(
            &tuner->lattice, &tuner->random,
            ldexp(tuner->best.error, -1 - (int)(smallness * smallness * (double)STEP_SIZES)),
            proposal);
        const double found = score_of(tuner, proposal, score * (1 - LEAST_GAIN));
        if (found < score) {
            score = found;
            memcpy(values, proposal, sizeof proposal);
            has_moved = true;
            idle = 0;
        }
    }
    return has_moved;
}

/* Goes to the best real values at once. An end that has moved scores twice the error, and no sweep
 * would notice it. */
static bool leap(Tuner *tuner, Error *error) {
    const bool keeps_end = tuner->task->keeps_end[LOW] || tuner->task->keeps_end[HIGH];
    double last_error = INFINITY;
    for (int leaps = 0; leaps < MOST_LEAPS && tuner->is_ready && tuner->plain.error < last_error;
         leaps++) {
        double nearest[MAX_UNKNOWNS];
        memcpy(nearest, tuner->lattice.nearest, sizeof nearest);
        last_error = tuner->plain.error;
        if (isfinite(score_of(tuner, nearest, (keeps_end ? 2 : 4) * tuner->best.error)) &&
            !confirm(tuner, nearest, AS_LEAP, error))
            return false;
    }
    return true;
}

bool tune_values(const TuneTask *task, double *values, Tuning *tuning, Error *error) {
    Tuner *tuner = allocate(1, sizeof(Tuner));
    double own[MAX_UNKNOWNS] = {0};
    tuner->task = task;
    memcpy(own, values, task->count * sizeof(double));
    memcpy(tuner->best.values, own, sizeof own);
    bool is_good = confirm(tuner, own, AS_START, error);
    tuning->rounded_error = tuner->best.error;
    is_good = is_good && leap(tuner, error);
    memcpy(own, tuner->best.values, sizeof own);
    const int rounds = task->thoroughness == TUNE_FULLY ? ROUNDS : BRIEF_ROUNDS;
    for (int round = 0; round < rounds && is_good && tuner->is_ready && !is_good_enough(tuner) &&
                        descend(tuner, own);
         round++) {
        is_good = confirm(tuner, own, AS_STEP, error);
        report_step(task->options, "tuning, round %d of at most %d: the error is %s", round + 1,
                    rounds, rounded(tuner->best.error, 5).text);
    }
    tuning->tuned_error = tuner->best.error;
    tuning->passes = tuner->best.violations == 0;
    memcpy(values, tuner->best.values, task->count * sizeof(double));
    trial_clear(&tuner->trial);
    formula_template_clear(&tuner->template);
    free(tuner);
    return is_good;
}
