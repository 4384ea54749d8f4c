#include "timing/timing.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/random.h"
#include "candidate/wrapper.h"
#include "output/phrases.h"
#include "timing/libm_call.h"
#include "timing/subject.h"

/* Too many for a branch predictor to learn, and few enough for the L2 cache. */
enum { INPUTS = LONGEST_LIST };
enum { OURS, LIBM, SUBJECTS, LOOP_KINDS = LOOP_BARE_CHAIN + 1 };

/* A hundred times the two process switches of a request. */
#define RUN_SECONDS 1e-3
/* How far an interval without an end is taken to go. */
#define USUAL_REACH 10.0

/* One subject on the inputs of one order. */
typedef struct {
    Runner *runner;
    int loop_count;
    uint32_t repeats[LOOP_KINDS];
    double times[LOOP_KINDS][TIMED_RUNS];
    Spread *spreads[PACE_COUNT];
} Trial;

typedef struct {
    const Spec *spec;
    Subject subjects[SUBJECTS];
    Trial trials[SUBJECTS * ORDER_COUNT];
    size_t trial_count;
    Input *inputs;
    double *results;
    Speed *speed;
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
    const NumberType *type = &runner->candidate->spec->numerics.input;
    for (Input *input = bench->inputs; input < bench->inputs + INPUTS; input++)
        *input = (Input){type_round(type, input->x, ROUND_NEAREST).value,
                         type_round(type, input->y, ROUND_NEAREST).value};
    return runner_evaluate(runner, bench->inputs, INPUTS, 0, bench->results);
}

static bool add_trial(Bench *bench, int subject, InputOrder order) {
    Runner *runner = &bench->subjects[subject].runners[order];
    if (!load(bench, runner))
        return false;
    bool is_chained = can_chain(&runner->candidate->spec->signature);
    for (size_t i = 0; i < INPUTS; i++)
        is_chained &= isfinite(bench->results[i]) != 0;
    Spread(*spreads)[ORDER_COUNT] = subject == OURS ? bench->speed->ours : bench->speed->libm;
    bench->trials[bench->trial_count++] =
        (Trial){.runner = runner,
                .loop_count = is_chained ? LOOP_KINDS : 1,
                .repeats = {1, 1, 1},
                .spreads = {&spreads[PACE_THROUGHPUT][order], &spreads[PACE_LATENCY][order]}};
    return true;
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
        bench->inputs[i].y =
            value_in(type, ranges[1], order == ORDER_RISING ? rising : random_share(&random));
    }
    if (!load(bench, &bench->subjects[OURS].runners[order]))
        return false;
    size_t kept = 0;
    for (size_t i = 0; i < INPUTS; i++)
        if (isfinite(bench->results[i]))
            bench->inputs[kept++] = bench->inputs[i];
    for (size_t i = kept; i < INPUTS && kept > 0; i++)
        bench->inputs[i] = bench->inputs[i - kept];
    bench->speed->is_partial |= kept > 0 && kept < INPUTS;
    return add_trial(bench, OURS, order) &&
           (bench->speed->libm_call == NULL || add_trial(bench, LIBM, order));
}

/* In nanoseconds for each input; NaN on a fault. */
static double time_run(Runner *runner, LoopKind loop, uint32_t times) {
    const double start = clock_seconds();
    return runner_repeat(runner, INPUTS, loop, times)
               ? (clock_seconds() - start) * 1e9 / (double)INPUTS / times
               : NAN;
}

static int compare_doubles(const void *first, const void *second) {
    const double a = *(const double *)first;
    const double b = *(const double *)second;
    return (a > b) - (a < b);
}

static Spread spread_of(double *times, double less, double factor) {
    qsort(times, TIMED_RUNS, sizeof *times, compare_doubles);
    double ranked[3];
    for (int i = 0; i < 3; i++)
        ranked[i] = greater(times[(i + 1) * (TIMED_RUNS - 1) / 4] - less, 0) * factor;
    return (Spread){ranked[1], {ranked[0], ranked[2]}};
}

/* All take turns, so that a slow spell of the machine falls on each. The first two rounds warm up,
 * and find how often to repeat. */
static bool run_trials(Bench *bench) {
    Trial *const end = bench->trials + bench->trial_count;
    for (int run = -2; run < TIMED_RUNS; run++) {
        for (Trial *trial = bench->trials; trial < end; trial++) {
            for (int loop = 0; loop < trial->loop_count; loop++) {
                const double time = time_run(trial->runner, (LoopKind)loop, trial->repeats[loop]);
                if (isnan(time))
                    return false;
                if (run < 0)
                    trial->repeats[loop] =
                        (uint32_t)ceil(RUN_SECONDS * 1e9 / (double)INPUTS / time);
                else
                    trial->times[loop][run] = time;
            }
        }
    }
    for (Trial *trial = bench->trials; trial < end; trial++) {
        *trial->spreads[PACE_THROUGHPUT] = spread_of(trial->times[LOOP_PLAIN], 0, 1);
        if (trial->loop_count == LOOP_KINDS)
            *trial->spreads[PACE_LATENCY] = spread_of(
                trial->times[LOOP_CHAIN], spread_of(trial->times[LOOP_BARE_CHAIN], 0, 1).median,
                trial->runner->candidate->spec->signature.lanes);
    }
    return true;
}

static Speed *new_speed(const Spec *spec) {
    Speed *speed = allocate(1, sizeof(Speed));
    for (Pace pace = 0; pace < PACE_COUNT; pace++)
        for (InputOrder order = 0; order < ORDER_COUNT; order++)
            speed->ours[pace][order] = speed->libm[pace][order] = (Spread){NAN, {NAN, NAN}};
    speed->libm_call = libm_call_for(spec);
    speed->inputs[0] = range_of(&spec->numerics.input, &spec->interval);
    if (spec->numerics.takes_y)
        speed->inputs[1] = range_of(&spec->numerics.input, &spec->interval_y);
    return speed;
}

static void explain_fault(const Bench *bench, Error *error) {
    const Runner *runner = bench->subjects[OURS].runners;
    for (int i = 1; i < SUBJECTS * ORDER_COUNT && runner_fault(runner)->kind == FAULT_NONE; i++)
        runner = &bench->subjects[i / ORDER_COUNT].runners[i % ORDER_COUNT];
    Fault fault = *runner_fault(runner);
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
        (speed->libm_call == NULL ||
         subject_start_libm(&bench.subjects[LIBM], spec, speed->libm_call, options, error));
    *has_fault = is_started && !(add_trials(&bench, ORDER_RANDOM) &&
                                 add_trials(&bench, ORDER_RISING) && run_trials(&bench));
    if (*has_fault)
        explain_fault(&bench, error);
    if (is_started && !*has_fault) {
        speed->compiler = copy_string(bench.subjects[OURS].candidate.build.compiler);
        speed->flags = copy_string(bench.subjects[OURS].candidate.build.flags);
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
