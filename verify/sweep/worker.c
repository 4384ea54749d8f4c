#include "sweep/worker.h"

#include "base/clock.h"
#include "base/memory.h"
#include "sweep/line_sweep.h"
#include "sweep/plain.h"
#include "sweep/properties.h"
#include "sweep/scout.h"

typedef struct {
    Worker *worker;
    FastEngine *fast; /* NULL for the plain engine */
    LineSweep *lines; /* in place of either, for what takes lines */
    Summer summer;
    Word *results; /* each a run and a tile */
    Word *mirror;
    double previous; /* the result before `next_input` */
    Ordinal next_input;
    uint64_t singles; /* inputs done one by one, up to the last run */
    int slow_runs;    /* in a row */

    double slow_since;
    bool is_slow_turn;
} Pass;

/* When the sweep has -x with each x, the positive one checks the symmetry for both. */
static bool is_paired(const Job *job) {
    return !job->is_quick && type_is_floating(&job->plan->numerics->input) &&
           job->plan->first + job->plan->end == ordinal_count(&job->plan->numerics->input);
}

static bool needs_mirror(const Job *job, Ordinal input) {
    return job->plan->symmetry != NULL &&
           (input >= ordinal_of_zero(&job->plan->numerics->input) || !is_paired(job));
}

/* The stretch lies within one run. */
static void sweep_run(Pass *pass, Stretch run) {
    Worker *worker = pass->worker;
    const Plan *plan = worker->job->plan;
    const Kernels *kernels = worker->runner.candidate->kernels;
    const size_t count = (size_t)(run.end - run.first);
    Word *results = runner_results(&worker->runner, run.first, count, false, pass->results);
    for (size_t i = count; i < RUN_SIZE; i++)
        results[i] = results[0];
    const Scan scan = kernels->scan_results(&plan->numerics->result, results);
    const Piece piece = {run.first, count, results, &scan};
    properties_add(&worker->tally, plan, kernels, &piece, pass->previous);
    if (needs_mirror(worker->job, run.first)) {
        const Word *mirror = runner_results(&worker->runner, run.first, count, true, pass->mirror);
        properties_add_symmetry(&worker->tally, plan, kernels, &piece, mirror,
                                is_paired(worker->job));
    }
    if (pass->fast != NULL)
        fast_add(pass->fast, &piece);
    else
        plain_add(&worker->judge, &worker->tally, &piece);
    pass->previous = word_value(&plan->numerics->result, results[count - 1]);
    pass->next_input = run.end;
}

/* Reads the clock only after a slow run. */
static void note_pace(Pass *pass, uint64_t run_size) {
    enum { SLOW_SHARE = 16 };
    const double long_enough = 0.3;
    const uint64_t singles =
        pass->worker->judge.calls + (pass->fast != NULL ? pass->fast->grader.ties : 0);
    const bool is_slow = singles - pass->singles > run_size / SLOW_SHARE;
    pass->singles = singles;
    pass->slow_runs = is_slow ? pass->slow_runs + 1 : 0;
    if (!is_slow || pass->is_slow_turn)
        return;
    const double now = clock_seconds();
    pass->slow_since = pass->slow_runs == 1 ? now : pass->slow_since;
    pass->is_slow_turn = now - pass->slow_since > long_enough;
    if (pass->is_slow_turn) {
        atomic_store(&pass->worker->job->slow_pace,
                     (now - pass->slow_since) / (pass->slow_runs - 1) / (double)run_size);
        atomic_fetch_add(&pass->worker->job->slow_turns, 1);
    }
}

static bool fetch_previous(Pass *pass, Ordinal first) {
    const Plan *plan = pass->worker->job->plan;
    if (plan->monotonic == NULL || first == pass->next_input)
        return true;
    pass->previous = NAN;
    const Input input = input_at(plan->numerics, (Place){.x = first - 1});
    return first == plan->first ||
           runner_evaluate(&pass->worker->runner, &input, 1, 0, &pass->previous);
}

/* For a line that the tally has. */
static bool add_to_averages(Pass *pass, const Line *line) {
    Worker *worker = pass->worker;
    const Strata *strata = &worker->job->strata;
    return strata->all == NULL ||
           strata_add_line(strata, &pass->summer, &worker->tally, line, worker->moments);
}

static uint64_t correct_count(const Tally *tally) {
    return tally->histogram[0] + tally->matches;
}

static bool sweep_batch(Pass *pass, Stretch batch) {
    enum { RUNS_PER_REPORT = 64 };
    Worker *worker = pass->worker;
    Job *job = worker->job;
    if (!fetch_previous(pass, batch.first) ||
        !runner_fetch(&worker->runner, batch.first, batch.end, needs_mirror(job, batch.first)))
        return false;
    const uint64_t correct_before = correct_count(&worker->tally);
    Ordinal reported = batch.first;
    for (Ordinal first = batch.first; first < batch.end; first = pass->next_input) {
        sweep_run(pass, (Stretch){first, earlier(batch.end, (first / RUN_SIZE + 1) * RUN_SIZE)});
        note_pace(pass, RUN_SIZE);
        if (worker->judge.has_failed || worker->runner.index_fault.kind != FAULT_NONE ||
            atomic_load_explicit(&job->must_stop, memory_order_relaxed))
            return false;
        if (pass->next_input == batch.end || first / RUN_SIZE % RUNS_PER_REPORT == 0) {
            atomic_fetch_add_explicit(&job->inputs_passed, pass->next_input - reported,
                                      memory_order_relaxed);
            reported = pass->next_input;
        }
    }
    if (pass->fast != NULL)
        fast_settle(pass->fast);
    if (job->strata.has_tallied_correct)
        strata_add_correct(job->plan, batch, correct_count(&worker->tally) - correct_before,
                           worker->moments);
    return !worker->judge.has_failed &&
           add_to_averages(pass, &(Line){{.x = batch.first}, {1, 0}, stretch_size(batch)});
}

/* Another's fault does not stop this turn, so that the first turn with a fault is always found. */
static bool sweep_lines(Pass *pass, Stretch batch) {
    bool is_good = line_sweep_add(pass->lines, batch);
    for (size_t i = 0; i < pass->lines->line_count && is_good; i++)
        is_good = add_to_averages(pass, &pass->lines->lines[i]);
    note_pace(pass, stretch_size(batch));
    atomic_fetch_add(&pass->worker->job->inputs_passed, batch.end - batch.first);
    return is_good && !pass->worker->judge.has_failed;
}

static bool sweep_turn(Pass *pass, Stretch stretch) {
    Job *job = pass->worker->job;
    const Ordinal size = job->is_quick         ? RUN_SIZE
                         : pass->lines != NULL ? LONGEST_LIST
                                               : (Ordinal)pass->worker->runner.batch_size;
    Ordinal skipped = 0;
    pass->is_slow_turn = false;
    for (Ordinal first = stretch.first; first < stretch.end; first = (first / size + 1) * size) {
        const Stretch batch = {first, earlier(stretch.end, (first / size + 1) * size)};
        if (job->is_quick && !job->quick_runs[first / RUN_SIZE])
            skipped += batch.end - batch.first;
        else if (!(pass->lines != NULL ? sweep_lines : sweep_batch)(pass, batch))
            return false;
    }
    atomic_fetch_add_explicit(&job->inputs_passed, skipped, memory_order_relaxed);
    return true;
}

static void take_turns(Worker *worker) {
    Job *job = worker->job;
    const bool has_lines = takes_lines(job->plan->numerics);
    FastEngine fast;
    LineSweep lines;
    Pass pass = {.worker = worker,
                 .fast = job->engine == ENGINE_FAST && !has_lines ? &fast : NULL,
                 .lines = has_lines ? &lines : NULL,
                 .results = allocate_aligned((RUN_SIZE + TILE_SIZE) * sizeof(Word)),
                 .mirror = allocate_aligned((RUN_SIZE + TILE_SIZE) * sizeof(Word)),
                 .next_input = -1};
    summer_init(&pass.summer, &worker->judge, &worker->runner, !job->strata.has_tallied_correct);
    if (pass.fast != NULL)
        fast_init(&fast, &worker->judge, &worker->tally, &worker->runner);
    if (has_lines)
        line_sweep_init(&lines, &worker->judge, &worker->tally, &worker->runner,
                        job->engine == ENGINE_FAST);
    while (!atomic_load(&job->must_stop) &&
           (worker->turn = atomic_fetch_add(&job->next_turn, 1)) < job->schedule.turn_count) {
        if (!sweep_turn(&pass, schedule_turn(&job->schedule, worker->turn))) {
            atomic_store(&job->must_stop, true);
            break;
        }
    }
    if (pass.fast != NULL)
        fast_clear(&fast);
    if (has_lines)
        line_sweep_clear(&lines);
    summer_clear(&pass.summer);
    free(pass.mirror);
    free(pass.results);
}

static void take_tasks(Worker *worker) {
    Search *search = worker->job->search;
    Scout scout;
    scout_init(&scout, &worker->judge, &worker->tally, &worker->runner);
    for (Task task = {0}; search_exchange(search, &task);) {
        worker->turn = task.number;
        if (!scout_run(&scout, task.errands, task.count) || worker->judge.has_failed)
            search_abandon(search);
    }
    scout_clear(&scout);
}

void worker_run(Worker *worker) {
    (worker->job->search != NULL ? take_tasks : take_turns)(worker);
}
