#include "measure/sweep/sweep.h"

#include "base/system/clock.h"
#include "base/system/platform.h"
#include "base/system/thread.h"
#include "base/util/invariant.h"
#include "base/util/memory.h"
#include "measure/average/sample.h"
#include "measure/sweep/forecast.h"
#include "measure/sweep/quick.h"
#include "measure/sweep/worker.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>

enum { NOTICEABLE_SECONDS = 2 };

/* Counts the threads that are still at work. */
typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t has_changed;
    int running;
} ThreadGroup;

typedef struct {
    _Alignas(64) Worker worker;
    pthread_t thread;
    ThreadGroup *group;
} Thread;

static int processor_count(void) {
    return (int)earlier(platform_processor_count(), MAX_THREADS);
}

SweepOptions default_sweep_options(void) {
    return (SweepOptions){
        .threads = processor_count(), .kernels = kernels_at(0), .timeout_seconds = 3};
}

static void *thread_main(void *argument) {
    Thread *thread = argument;
    worker_run(&thread->worker);
    free_thread_caches();
    pthread_mutex_lock(&thread->group->lock);
    thread->group->running--;
    pthread_cond_signal(&thread->group->has_changed);
    pthread_mutex_unlock(&thread->group->lock);
    return NULL;
}

/* False if it is not worth a warning. */
static bool warn_if_slow(Job *job, const Observer *observer, Forecast forecast, int threads) {
    const double inputs =
        (double)schedule_inputs(&job->schedule) / (job->is_quick ? QUICK_SPACING : 1);
    const double seconds =
        forecast.seconds_per_input * inputs / (double)earlier(threads, processor_count());
    if (seconds <= (double)NOTICEABLE_SECONDS)
        return false;
    observer->on_slow(observer->context, forecast.share, seconds);
    job->announced_seconds = greater(job->announced_seconds, seconds);
    return true;
}

/* The turns come in a scattered order, so those taken so far are a sample of all. */
static Forecast forecast_from_turns(Job *job) {
    const double share =
        (double)atomic_load(&job->slow_turns) /
        (double)later(earlier(atomic_load(&job->next_turn), job->schedule.turn_count), 1);
    return (Forecast){share, share * atomic_load(&job->slow_pace)};
}

/* Returns the longest forecast that has been given. */
static double announce(const Observer *observer, double seconds, double announced) {
    enum { LONG_SECONDS = 30, FAR_LONGER = 4 };
    if (observer->on_long == NULL ||
        seconds <= greater(LONG_SECONDS, (double)FAR_LONGER * announced))
        return announced;
    observer->on_long(observer->context, seconds);
    return seconds;
}

void announce_slow_code(const Plan *plan, const Candidate *candidate, SweepOptions *options) {
    enum { FEW_CALLS = 1 << 16 };
    const bool is_quick = takes_sample(plan, options);
    const double calls = (spec_is_searched(plan->spec)
                              ? planned_calls(plan->spec, is_quick)
                              : spec_input_count(plan->spec) / (is_quick ? QUICK_SPACING : 1)) /
                         greater(options->shard.count, 1);
    if (!candidate->kind->is_pure && !plan->spec->is_recorded &&
        options->observer.on_long != NULL && calls > (double)FEW_CALLS)
        options->announced_seconds =
            announce(&options->observer,
                     calls * seconds_per_call(plan, candidate) /
                         (double)earlier(options->threads, processor_count()),
                     0);
}

static double progress_of(Job *job) {
    return job->search != NULL ? lesser(search_progress(job->search), 1 - EPS)
                               : (double)atomic_load(&job->inputs_passed) /
                                     ((double)schedule_inputs(&job->schedule) + 1);
}

/* Called with the lock held. The turns of a sweep are a sample of it. A search changes its pace, so
 * only its last seconds count. */
static void watch(Job *job, ThreadGroup *group, const Observer *observer, bool may_warn) {
    enum { SECOND = 1000000000, TICK = SECOND / 5 };
    const double start = clock_seconds();
    double paced_seconds = 0;
    double paced_share = 0;
    while (group->running > 0) {
        struct timespec deadline;
        clock_gettime(CLOCK_REALTIME, &deadline);
        deadline.tv_nsec += TICK;
        deadline.tv_sec += deadline.tv_nsec / SECOND;
        deadline.tv_nsec %= SECOND;
        pthread_cond_timedwait(&group->has_changed, &group->lock, &deadline);
        const double seconds = clock_seconds() - start;
        const double share = group->running == 0 ? 1 : progress_of(job);
        if (may_warn && share < 1 && seconds > (double)NOTICEABLE_SECONDS / 2.0)
            may_warn = !warn_if_slow(job, observer, forecast_from_turns(job), group->running);
        if (share < 1 && share > paced_share &&
            seconds > paced_seconds + (double)NOTICEABLE_SECONDS) {
            job->announced_seconds = announce(
                observer, seconds + (1 - share) * (seconds - paced_seconds) / (share - paced_share),
                job->announced_seconds);
            paced_seconds = job->search != NULL ? seconds : 0;
            paced_share = job->search != NULL ? share : 0;
        }
        if (observer->on_progress != NULL)
            observer->on_progress(observer->context, share, seconds);
    }
}

/* If only some threads can be had, they do all the work. */
static bool run_threads(Job *job, Thread *threads, int count, const SweepOptions *options,
                        Error *error) {
    const Observer *observer = &options->observer;
    const bool may_warn =
        observer->on_slow != NULL && job->search == NULL && !job->plan->spec->is_recorded &&
        !warn_if_slow(job, observer, forecast_mpfr(job->plan, options->kernels, job->engine),
                      count);
    ThreadGroup group = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, 0};
    pthread_mutex_lock(&group.lock);
    int cause = 0;
    while (group.running < count && cause == 0) {
        Thread *thread = &threads[group.running];
        thread->group = &group;
        cause = start_thread(&thread->thread, thread_main, thread);
        group.running += cause == 0;
    }
    const int started = group.running;
    watch(job, &group, observer, may_warn);
    pthread_mutex_unlock(&group.lock);
    for (int i = 0; i < started; i++)
        pthread_join(threads[i].thread, NULL);
    pthread_cond_destroy(&group.has_changed);
    pthread_mutex_destroy(&group.lock);
    return started > 0 || FAIL(error, "cannot start a thread: %s", strerror(cause));
}

/* Runs are searched for the lowest fault; lines give that of the first turn that has one. */
static bool has_earlier_fault(const Job *job, const Worker *a, const Worker *b) {
    const Plan *plan = job->plan;
    return !job->has_words ? a->turn < b->turn
                           : is_lower_place(place_of(plan->numerics, a->runner.fault->input),
                                            place_of(plan->numerics, b->runner.fault->input));
}

static bool collect(const Job *job, const Thread *threads, int count, const SweepOptions *options,
                    SweepResult *result, Error *error) {
    const Worker *failed = NULL;
    for (int i = 0; i < count; i++) {
        const Worker *worker = &threads[i].worker;
        if (!judge_succeeded(&worker->judge, error))
            return false;
        tally_merge(&result->tally, &worker->tally);
        moments_merge(result->moments, worker->moments);
        result->mpfr_calls += worker->judge.calls;
        runner_observe(&worker->runner, &result->behaviour);
        if (runner_has_fault(&worker->runner) &&
            (failed == NULL || has_earlier_fault(job, worker, failed)))
            failed = worker;
    }
    if (failed == NULL) {
        INVARIANT(job->search != NULL || job->only_compares || tally_adds_up(&result->tally));
        const Crashes *crashes = threads->worker.runner.candidate->crashes;
        INVARIANT(job->search != NULL || job->is_quick || (crashes != NULL && crashes->count > 0) ||
                  result->tally.inputs + result->tally.excepted == schedule_inputs(&job->schedule));
        return true;
    }
    const bool seeks_lowest =
        job->has_words && (!job->is_quick || failed->runner.candidate->kind->is_pure);
    const bool is_good = runner_locate_fault(
        &failed->runner,
        seeks_lowest ? later(job->plan->first, options->first_suspect) : ORDINAL_END,
        &result->behaviour.fault, error);
    const Place place = place_of(job->plan->numerics, result->behaviour.fault.input);
    result->first_suspect =
        seeks_lowest && plan_has_place(job->plan, place) ? place.x : options->first_suspect;
    return is_good;
}

static bool locate_peer_fault(const Job *job, const Thread *threads, int count,
                              Behaviour *behaviour, Error *error) {
    for (int i = 0; i < count; i++) {
        const Peers *peers = &threads[i].worker.peers;
        const Peer *peer = faulty_peer(peers);
        if (peer == NULL)
            continue;
        behaviour->faulty_peer = (size_t)(peer - peers->all);
        return runner_locate_fault(&peer->runner, job->has_words ? job->plan->first : ORDINAL_END,
                                   &behaviour->peer_fault, error);
    }
    return true;
}

/* An average of what is left after a crash, or of some recorded inputs, would be of no known
 * inputs. */
static bool takes_averages(const Candidate *candidate, const SweepOptions *options) {
    const Spec *spec = candidate->spec;
    if ((candidate->crashes != NULL && candidate->crashes->count > 0) ||
        candidate->only_inputs != NULL)
        return false;
    bool is_wanted = options->wants_averages;
    for (size_t i = 0; i < spec->requirement_count; i++)
        is_wanted |= spec->requirements[i].kind == REQUIRE_RMS;
    return is_wanted && spec_has_averages(spec);
}

/* The first shard keeps the sample's moments. A fault stands unless the sweep finds one too. */
static bool take_sample(Job *job, const Candidate *candidate, Shard shard, SweepResult *result,
                        Error *error) {
    const SamplePurpose purpose = job->is_quick         ? SAMPLE_FOR_QUICK
                                  : job->search != NULL ? SAMPLE_FOR_SEARCH
                                                        : SAMPLE_FOR_SWEEP;
    Strata strata = strata_for(job->plan, purpose == SAMPLE_FOR_SWEEP);
    Runner runner;
    Judge judge;
    Accumulator accumulator;
    Moments *moments = moments_new();
    judge_init(&judge, job->plan);
    accumulator_init(&accumulator, &judge, &runner, !strata.has_tallied_correct);
    bool is_good = runner_start(&runner, candidate, RUN_SIZE, error);
    const bool is_sampled = is_good && sample_strata(&strata, &accumulator, purpose, moments);
    is_good =
        is_good && judge_succeeded(&judge, error) &&
        (is_sampled || runner_locate_fault(&runner, ORDINAL_END, &result->behaviour.fault, error));
    if (is_sampled && shard.index <= 1)
        moments_merge(result->moments, moments);
    if (is_sampled && purpose == SAMPLE_FOR_SWEEP)
        job->strata = strata;
    else
        free(strata.all);
    runner_stop(&runner);
    accumulator_clear(&accumulator);
    judge_clear(&judge);
    moments_free(moments);
    return is_good;
}

void sweep_result_clear(SweepResult *result) {
    tally_clear(&result->tally);
    moments_free(result->moments);
}

bool sweep(const Plan *plan, const Candidate *candidate, const SweepOptions *options,
           SweepResult *result, Error *error) {
    *result = (SweepResult){.moments = moments_new()};
    tally_init(&result->tally, plan);
    /* A binade of 8-bit inputs is too short for a model. */
    Job job = {.plan = plan,
               .hints = &options->hints,
               .has_words = !takes_lines(plan->numerics) && candidate->only_inputs == NULL,
               .announced_seconds = options->announced_seconds,
               .engine = plan->numerics->input.bits == 8 && plan->numerics->arity == 1
                             ? ENGINE_MPFR
                             : options->engine,
               .is_quick = takes_sample(plan, options),
               .only_compares = options->only_compares};
    if (spec_is_searched(plan->spec))
        job.search = search_new(plan, options->shard, job.is_quick, &options->hints);
    else
        job.schedule = schedule_for(plan, candidate->only_inputs, options->shard, job.is_quick);
    if (job.is_quick && job.search == NULL)
        job.quick_runs = choose_quick_runs(plan, &job.schedule, &options->hints, candidate);
    const int wanted = (int)later(
        1, earlier(options->threads, job.search != NULL ? MAX_THREADS : job.schedule.turn_count));
    Thread *threads = allocate_aligned((size_t)wanted * sizeof(Thread));
    bool is_good = !takes_averages(candidate, options) ||
                   take_sample(&job, candidate, options->shard, result, error);
    int count = 0;
    for (; count < wanted && is_good; count++) {
        Worker *worker = &threads[count].worker;
        worker->job = &job;
        judge_init(&worker->judge, plan);
        tally_init(&worker->tally, plan);
        worker->moments = moments_new();
        const size_t batch_size = job.has_words ? batch_size_for(candidate, wanted) : RUN_SIZE;
        is_good = runner_start(&worker->runner, candidate, batch_size, error) &&
                  peers_start(&worker->peers, plan, candidate, batch_size, error);
        worker->peers.measures_steps = options->only_compares;
    }
    is_good = is_good && run_threads(&job, threads, count, options, error) &&
              collect(&job, threads, count, options, result, error) &&
              locate_peer_fault(&job, threads, count, &result->behaviour, error);
    for (int i = 0; i < count; i++) {
        runner_stop(&threads[i].worker.runner);
        peers_stop(&threads[i].worker.peers);
        tally_clear(&threads[i].worker.tally);
        moments_free(threads[i].worker.moments);
        judge_clear(&threads[i].worker.judge);
    }
    free(threads);
    free(job.strata.all);
    free(job.quick_runs);
    search_free(job.search);
    return is_good;
}

void report_step(const SweepOptions *options, const char *format, ...) {
    char line[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    if (options->observer.on_step != NULL)
        options->observer.on_step(options->observer.context, line);
}
