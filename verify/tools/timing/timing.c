#include "tools/timing/timing.h"

#include "base/util/floats.h"
#include "base/util/memory.h"
#include "base/util/random.h"
#include "evaluation/compile/wrapper.h"
#include "show/text/misbehaviour.h"
#include "show/text/phrases.h"
#include "tools/timing/subject.h"

/* Too many for a branch predictor to learn, and few enough for the L2 cache. */
enum { INPUTS = LONGEST_LIST };
enum { WARM_UP_RUNS = 3, MOST_REPEATS = 10000 };
enum { OURS, LIBM, SUBJECTS, LOOP_KINDS = LOOP_BARE_CHAIN + 1 };

/* A run is shorter than a scheduler's time slice, so that on a busy machine most are still whole.
 * One of several slices is not, but is long enough for a coarse processor clock to show it. */
#define RUN_NANOSECONDS 5e5
#define LONG_RUN_NANOSECONDS 2e6
#define LEAST_SHARE_OF_PROCESSOR 0.8
/* How far an interval without an end is taken to go. */
#define USUAL_REACH 10.0

/* One subject on the inputs of one order. */
typedef struct {
    Runner *runner;
    Runner *plain_runner; /* for the loop over an array */
    int subject;
    InputOrder order;
    int loop_count;
    uint32_t repeats[LOOP_KINDS];
    double times[LOOP_KINDS][TIMED_RUNS];
    double processor_times[LOOP_KINDS]; /* of all runs together */
} Trial;

typedef struct {
    const Spec *spec;
    Subject subjects[SUBJECTS];
    Trial trials[SUBJECTS * ORDER_COUNT];
    size_t trial_count;
    Input *inputs;
    double *results;
    Speed *speed;
    bool lacks_inputs;
} Bench;

static Bounds range_of(const NumberType *type, const Span *span) {
    const bool is_open[2] = {isinf(span->least), isinf(span->greatest)};
    const double low =
        !is_open[LOW] ? span->least : lesser(-USUAL_REACH, USUAL_REACH * span->greatest);
    const double high =
        !is_open[HIGH] ? span->greatest : greater(USUAL_REACH, USUAL_REACH * span->least);
    return (Bounds){greater(low, type->least), lesser(high, type->greatest)};
}

static double value_in(const NumberType *type, Bounds range, double share) {
    const double value = range.low * (1 - share) + range.high * share;
    return type_round(type, lesser(greater(value, range.low), range.high), ROUND_NEAREST).value;
}

static bool load(Bench *bench, Runner *runner) {
    const NumberType *types = runner->candidate->spec->numerics.arguments;
    for (Input *input = bench->inputs; input < bench->inputs + INPUTS; input++)
        *input = (Input){type_round(&types[VARIABLE_X], input->x, ROUND_NEAREST).value,
                         type_round(&types[VARIABLE_Y], input->y, ROUND_NEAREST).value};
    return runner_evaluate(runner, bench->inputs, INPUTS, 0, bench->results);
}

static bool add_trial(Bench *bench, int subject, InputOrder order) {
    Runner *runner = &bench->subjects[subject].runners[order];
    Subject *array = bench->subjects[subject].array;
    Runner *plain_runner = array != NULL ? &array->runners[order] : runner;
    if (!load(bench, runner) || (array != NULL && !load(bench, plain_runner)))
        return false;
    bool is_chained = can_chain(&runner->candidate->spec->signature);
    for (size_t i = 0; i < INPUTS; i++)
        is_chained &= isfinite(bench->results[i]) != 0;
    bench->trials[bench->trial_count++] = (Trial){.runner = runner,
                                                  .plain_runner = plain_runner,
                                                  .subject = subject,
                                                  .order = order,
                                                  .loop_count = is_chained ? LOOP_KINDS : 1,
                                                  .repeats = {1, 1, 1}};
    return true;
}

/* Fills the list up again with copies of its first inputs. */
static void repeat_first(Bench *bench, size_t count) {
    for (size_t i = count; i < INPUTS && count > 0; i++)
        bench->inputs[i] = bench->inputs[i - count];
}

/* False if `except` leaves none. */
static bool drop_excepted(Bench *bench) {
    Exclusion *exclusion = exclusion_new(bench->spec, kernels_at(0), NULL, NULL);
    size_t kept = 0;
    for (size_t i = 0; i < INPUTS; i++)
        if (inclusion_of(exclusion, place_of(&bench->spec->numerics, bench->inputs[i])) == INCLUDED)
            bench->inputs[kept++] = bench->inputs[i];
    exclusion_free(exclusion);
    repeat_first(bench, kept);
    return kept > 0;
}

/* A NaN or an infinity takes another path through most code, and would stay in a chain for good. */
static bool add_trials(Bench *bench, InputOrder order) {
    const NumberType *type = &bench->spec->numerics.input;
    const Bounds *ranges = bench->speed->inputs;
    Random random = random_from(INPUTS);
    for (size_t i = 0; i < INPUTS; i++) {
        const double rising = ((double)i + 0.5) / (double)INPUTS;
        bench->inputs[i].x =
            value_in(type, ranges[0], order == ORDER_RISING ? rising : random_share(&random));
        bench->inputs[i].y = value_in(last_type(&bench->spec->numerics), ranges[1],
                                      order == ORDER_RISING ? rising : random_share(&random));
    }
    bench->lacks_inputs = !drop_excepted(bench);
    if (bench->lacks_inputs || !load(bench, &bench->subjects[OURS].runners[order]))
        return false;
    size_t kept = 0;
    for (size_t i = 0; i < INPUTS; i++)
        if (isfinite(bench->results[i]))
            bench->inputs[kept++] = bench->inputs[i];
    repeat_first(bench, kept);
    bench->speed->is_partial |= kept > 0 && kept < INPUTS;
    return add_trial(bench, OURS, order) &&
           (bench->speed->libm_call == NULL || add_trial(bench, LIBM, order));
}

/* Times are in nanoseconds for each input. Runs below 0 warm up, and choose the repeats. */
static bool time_run(Trial *trial, LoopKind loop, int run) {
    const Mailbox *mailbox = code_repeat(loop == LOOP_PLAIN ? trial->plain_runner : trial->runner,
                                         INPUTS, loop, trial->repeats[loop]);
    if (mailbox == NULL)
        return false;
    const double inputs = (double)INPUTS * trial->repeats[loop];
    const double time = greater((double)mailbox->elapsed_nanoseconds, 1) / inputs;
    if (run < 0) {
        const double wanted = lesser(ceil(RUN_NANOSECONDS / (double)INPUTS / time), MOST_REPEATS);
        trial->repeats[loop] = (uint32_t)greater(wanted, trial->repeats[loop]);
    } else {
        trial->times[loop][run] = time;
        trial->processor_times[loop] += (double)mailbox->processor_nanoseconds / inputs;
    }
    return true;
}

static Spread spread_of(const double *values) {
    double ranked[TIMED_RUNS];
    memcpy(ranked, values, sizeof ranked);
    qsort(ranked, TIMED_RUNS, sizeof *ranked, compare_doubles);
    return (Spread){
        ranked[TIMED_RUNS / 2], {ranked[TIMED_RUNS / 4], ranked[3 * TIMED_RUNS / 4]}, false};
}

static bool is_disturbed(const Trial *trial, LoopKind loop) {
    const double median = spread_of(trial->times[loop]).median;
    return median * (double)INPUTS * trial->repeats[loop] > LONG_RUN_NANOSECONDS &&
           trial->processor_times[loop] < LEAST_SHARE_OF_PROCESSOR * median * (double)TIMED_RUNS;
}

static bool has_pace(const Trial *trial, Pace pace) {
    return pace == PACE_THROUGHPUT || trial->loop_count == LOOP_KINDS;
}

static double time_of(const Trial *trial, Pace pace, int run) {
    return pace == PACE_THROUGHPUT
               ? trial->times[LOOP_PLAIN][run]
               : greater(trial->times[LOOP_CHAIN][run] - trial->times[LOOP_BARE_CHAIN][run], 0) *
                     trial->runner->candidate->spec->signature.lanes;
}

/* A trial of libm follows that of our code on the same inputs. */
static void summarise(Speed *speed, const Trial *trial, Pace pace) {
    double values[TIMED_RUNS];
    for (int run = 0; run < TIMED_RUNS; run++)
        values[run] = time_of(trial, pace, run);
    Spread *spread = &(trial->subject == OURS ? speed->ours : speed->libm)[pace][trial->order];
    *spread = spread_of(values);
    spread->is_disturbed = is_disturbed(trial, pace == PACE_THROUGHPUT ? LOOP_PLAIN : LOOP_CHAIN);
    if (trial->subject == OURS || !has_pace(trial - 1, pace))
        return;
    for (int run = 0; run < TIMED_RUNS; run++)
        values[run] /= greater(time_of(trial - 1, pace, run), DBL_MIN);
    speed->ratios[pace][trial->order] = spread_of(values);
}

/* All take turns, so that a slow spell of the machine falls on each. */
static bool run_trials(Bench *bench) {
    Trial *const end = bench->trials + bench->trial_count;
    for (int run = -WARM_UP_RUNS; run < TIMED_RUNS; run++)
        for (Trial *trial = bench->trials; trial < end; trial++)
            for (int loop = 0; loop < trial->loop_count; loop++)
                if (!time_run(trial, (LoopKind)loop, run))
                    return false;
    for (const Trial *trial = bench->trials; trial < end; trial++)
        for (Pace pace = 0; pace < PACE_COUNT && has_pace(trial, pace); pace++)
            summarise(bench->speed, trial, pace);
    return true;
}

static Speed *new_speed(const Spec *spec) {
    Speed *speed = allocate(1, sizeof(Speed));
    for (Pace pace = 0; pace < PACE_COUNT; pace++)
        for (InputOrder order = 0; order < ORDER_COUNT; order++)
            speed->ours[pace][order] = speed->libm[pace][order] = speed->ratios[pace][order] =
                (Spread){NAN, {NAN, NAN}, false};
    for (Variable variable = 0; variable < spec->numerics.arity; variable++)
        speed->inputs[variable] =
            range_of(&spec->numerics.arguments[variable], &spec->intervals[variable]);
    return speed;
}

static void explain_fault(const Bench *bench, Error *error) {
    const Runner *runner = bench->subjects[OURS].runners;
    for (int i = 1; i < SUBJECTS * ORDER_COUNT && !runner_has_fault(runner); i++)
        runner = &bench->subjects[i / ORDER_COUNT].runners[i % ORDER_COUNT];
    const Subject *array = bench->subjects[OURS].array;
    for (int i = 0; i < ORDER_COUNT && array != NULL && !runner_has_fault(runner); i++)
        runner = &array->runners[i];
    Fault fault = *runner->fault;
    runner_locate_fault(runner, ORDINAL_END, &fault, error);
    Text text = {0};
    phrase_fault(&text, runner->candidate->spec, &fault);
    error_set(error, "%s: %s", bench->spec->name, text_string(&text));
    text_clear(&text);
}

Speed *measure_speed(const Spec *spec, const char *formula_flags, const SweepOptions *options,
                     bool *has_fault, Error *error) {
    Bench bench = {.spec = spec,
                   .inputs = allocate(INPUTS, sizeof(Input)),
                   .results = allocate(INPUTS, sizeof(double)),
                   .speed = new_speed(spec)};
    Speed *speed = bench.speed;
    const bool is_started =
        subject_start(&bench.subjects[OURS], spec, formula_flags, options, error) &&
        subject_start_libm(&bench.subjects[LIBM], spec, &bench.subjects[OURS], &speed->libm_call,
                           options, error);
    *has_fault = is_started && !(add_trials(&bench, ORDER_RANDOM) &&
                                 add_trials(&bench, ORDER_RISING) && run_trials(&bench));
    *has_fault &= !bench.lacks_inputs;
    if (*has_fault)
        explain_fault(&bench, error);
    if (bench.lacks_inputs)
        entry_error(error, spec_entry(spec, KEY_EXCEPT), 0,
                    "this leaves out every input that was to be timed");
    if (is_started && !*has_fault && !bench.lacks_inputs) {
        speed->compiler = copy_string(code_of(&bench.subjects[OURS].candidate)->build.compiler);
        speed->flags = copy_string(code_of(&bench.subjects[OURS].candidate)->build.flags);
        if (speed->libm_call != NULL)
            speed->libm_flags = copy_string(code_of(&bench.subjects[LIBM].candidate)->build.flags);
    } else {
        speed_free(speed);
        speed = NULL;
    }
    for (int subject = 0; subject < SUBJECTS; subject++)
        subject_clear(&bench.subjects[subject]);
    free(bench.results);
    free(bench.inputs);
    return speed;
}
