#include "measure/sweep/worker.h"

#include "base/system/clock.h"
#include "base/util/memory.h"
#include "measure/compare/nearer.h"
#include "measure/conformance/conformance.h"
#include "measure/filter/block_engine.h"
#include "measure/grade/line_engine.h"
#include "measure/properties.h"
#include "measure/search/search_worker.h"

typedef struct {
    Worker *worker;
    const Plan *plan;
    bool has_words; /* and takes the block engine; else the results are values */
    Grader grader;
    BlockEngine blocks[BATCH_SLOTS]; /* so that each sign keeps its model */
    bool has_both_signs; /* a batch is held against the opposite one, which is swept before it */
    Stretch mirrored;    /* else the inputs of the batch whose negatives are fetched with it */
    size_t slot;         /* of the batch under way */
    LineEngine lines;
    Conformance conformance;
    NearerCounter *nearer; /* NULL unless the job only compares */
    Status *statuses;      /* of up to LONGEST_LIST inputs; NULL unless the plan needs them */
    Accumulator accumulator;
    Line *runs; /* of a batch */
    double *values;
    Word *words;     /* a run and a tile */
    double previous; /* the result before `next_input` */
    Ordinal next_input;
    uint64_t singles; /* inputs done one by one, up to the last run */
    int slow_runs;    /* in a row */
    double slow_since;
    bool is_slow_turn;
} Pass;

static Chunk take_results(Pass *pass, const Line *run, const double *values, Scan *scan) {
    Runner *runner = &pass->worker->runner;
    const Kernels *kernels = runner->candidate->kernels;
    if (!pass->has_words) {
        *scan = kernels->scan_values(values, run->count);
        return (Chunk){.line = *run, .values = values, .scan = scan};
    }
    Word *words = runner_results(runner, run->first.x, run->count, pass->words);
    if (run->count < RUN_SIZE)
        words = memmove(pass->words, words, run->count * sizeof(Word));
    for (size_t i = run->count; i < RUN_SIZE; i++)
        words[i] = words[0];
    *scan = kernels->scan_results(&pass->plan->numerics->result, words);
    return (Chunk){.line = *run, .words = words, .scan = scan};
}

static void add_partners_of_words(Pass *pass, const Chunk *chunk) {
    Worker *worker = pass->worker;
    const Kernels *kernels = worker->runner.candidate->kernels;
    const Stretch inputs = chunk_stretch(chunk);
    if (pass->plan->has_partner[PARTNER_NEXT]) {
        properties_add_steps(&worker->tally, pass->plan, kernels, chunk, pass->previous);
        pass->previous = chunk_result(chunk, &pass->plan->numerics->result, chunk->line.count - 1);
        pass->next_input = inputs.end;
    }
    if (!pass->plan->has_partner[PARTNER_NEGATED])
        return;
    if (pass->has_both_signs ? pass->slot == 1 : stretch_covers(pass->mirrored, inputs))
        properties_add_mirror(&worker->tally, pass->plan, &worker->runner, chunk,
                              pass->has_both_signs);
    else if (!pass->has_both_signs)
        properties_add_mirror_of_each(&worker->tally, pass->plan, &worker->runner, chunk);
}

static void give_to_engine(Pass *pass, const Chunk *chunk) {
    if (pass->has_words)
        block_engine_add(&pass->blocks[pass->slot], chunk);
    else if (pass->worker->runner.candidate->only_inputs != NULL)
        line_engine_add_scattered(&pass->lines, chunk);
    else
        line_engine_add(&pass->lines, chunk);
}

/* Only results that differ need a reference. */
static void compare_run(Pass *pass, const Chunk *chunk, size_t differing) {
    pass->nearer->chunk = chunk;
    nearer_count_inputs(pass->nearer);
    if (differing > 0 && pass->worker->job->engine == ENGINE_MPFR)
        nearer_add(pass->nearer, chunk, &(ChunkReference){0});
    else if (differing > 0)
        give_to_engine(pass, chunk);
    pass->nearer->chunk = NULL;
}

static void grade_run(Pass *pass, const Chunk *chunk, const Status *statuses) {
    Worker *worker = pass->worker;
    worker->tally.checksum += chunk_checksum(chunk);
    properties_add(&worker->tally, pass->plan, worker->runner.candidate->kernels, chunk, true);
    if (pass->has_words)
        add_partners_of_words(pass, chunk);
    pass->conformance.chunk = chunk;
    pass->conformance.statuses = statuses;
    if (worker->job->engine == ENGINE_MPFR) {
        grader_judge_each(&pass->grader, chunk);
        conformance_judge_each(&pass->conformance);
    } else {
        give_to_engine(pass, chunk);
    }
    pass->conformance.chunk = NULL;
}

/* Without words, the run's results have this index among the values. */
static void sweep_run(Pass *pass, const Line *run, size_t index, const Status *statuses) {
    Worker *worker = pass->worker;
    Scan scan;
    const Chunk chunk =
        take_results(pass, run, pass->has_words ? NULL : pass->values + index, &scan);
    worker->tally.inputs += run->count;
    const size_t differing = peers_add(&worker->peers, &worker->tally, &chunk, index, true);
    if (pass->nearer != NULL)
        compare_run(pass, &chunk, differing);
    else
        grade_run(pass, &chunk, statuses);
}

/* Takes the statuses of as many runs as a list holds. Returns their count, or 0 on a fault. */
static size_t take_statuses(Pass *pass, const Line *runs, size_t count) {
    size_t taken = 0;
    for (size_t inputs = 0; taken < count && inputs + runs[taken].count <= LONGEST_LIST; taken++)
        inputs += runs[taken].count;
    return runner_statuses_of_lines(&pass->worker->runner, runs, taken, pass->statuses) ? taken : 0;
}

/* Reads the clock only after a slow run. */
static void note_pace(Pass *pass, uint64_t run_size) {
    enum { SLOW_SHARE = 16 };
    const double long_enough = 0.3;
    const uint64_t singles = pass->worker->judge.calls + pass->grader.limits.ties;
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
    Runner *runner = &pass->worker->runner;
    if (first == pass->next_input)
        return true;
    pass->previous = NAN;
    return first == pass->plan->first ||
           inclusion_of(runner->exclusion, (Place){.x = first - 1}) != INCLUDED ||
           runner_result_at(runner, first - 1, &pass->previous);
}

static bool fetch_words(Pass *pass, Stretch inputs) {
    Runner *runner = &pass->worker->runner;
    const Plan *plan = pass->plan;
    const NumberType *type = &plan->numerics->input;
    if ((plan->has_partner[PARTNER_NEXT] && !fetch_previous(pass, inputs.first)) ||
        !runner_fetch(runner, inputs, pass->slot))
        return false;
    peers_fetch(&pass->worker->peers, inputs);
    const bool takes_negatives =
        plan->has_partner[PARTNER_NEGATED] && !pass->has_both_signs &&
        includes_all(runner->exclusion, (Line[]){line_of_stretch(negatives_of(type, inputs))});
    pass->mirrored = takes_negatives ? inputs : (Stretch){0, 0};
    const Stretch rest = {inputs.first + !type_is_floating(type), inputs.end};
    return !takes_negatives || runner_fetch(runner, negatives_of(type, rest), 1);
}

/* Without words, another's fault does not stop this turn, so that the first turn with a fault is
 * always found. */
static bool sweep_runs(Pass *pass, Batch batch) {
    enum { INPUTS_PER_REPORT = 64 * RUN_SIZE };
    Worker *worker = pass->worker;
    Job *job = worker->job;
    size_t unreported = 0;
    size_t with_status = 0; /* runs */
    const Status *statuses = NULL;
    for (size_t i = 0, done = 0; i < batch.count; done += batch.lines[i++].count) {
        if (pass->statuses != NULL && i == with_status) {
            with_status += take_statuses(pass, batch.lines + i, batch.count - i);
            statuses = pass->statuses;
            if (i == with_status)
                return false;
        }
        sweep_run(pass, &batch.lines[i], done, statuses);
        statuses = statuses != NULL ? statuses + batch.lines[i].count : NULL;
        note_pace(pass, batch.lines[i].count);
        if (worker->judge.has_failed || runner_has_fault(&worker->runner) ||
            (pass->has_words && atomic_load_explicit(&job->must_stop, memory_order_relaxed)))
            return false;
        unreported += batch.lines[i].count;
        if (unreported >= INPUTS_PER_REPORT || i + 1 == batch.count) {
            atomic_fetch_add_explicit(&job->inputs_passed, (Ordinal)unreported,
                                      memory_order_relaxed);
            unreported = 0;
        }
    }
    if (pass->has_words)
        block_engine_settle(&pass->blocks[pass->slot]);
    return !worker->judge.has_failed &&
           (pass->has_words || properties_add_partners(&worker->tally, pass->plan, &worker->runner,
                                                       batch, SIZE_MAX, true));
}

static Batch list_runs(Pass *pass, Stretch numbers) {
    const Spec *spec = pass->plan->spec;
    const Recording *only = pass->worker->runner.candidate->only_inputs;
    Batch batch = {pass->runs, 0, pass->values};
    for (Ordinal next = numbers.first; next < numbers.end;
         next += (Ordinal)pass->runs[batch.count++].count)
        pass->runs[batch.count] = only != NULL
                                      ? run_of_records(spec, &only->records, next, numbers.end)
                                      : run_from(spec, next, numbers.end);
    return batch;
}

/* The runs of words make one line, which is quicker to look through. */
static Batch list_lines(Pass *pass, Stretch numbers) {
    if (!pass->has_words)
        return list_runs(pass, numbers);
    pass->runs[0] = line_of_stretch(numbers);
    return (Batch){.lines = pass->runs, .count = 1};
}

static bool sweep_parts(Pass *pass, const Parts *parts) {
    if (!pass->has_words) {
        if (!runner_evaluate_lines(&pass->worker->runner, parts->lines, parts->count, pass->values))
            return false;
        peers_evaluate_lines(&pass->worker->peers, parts->lines, parts->count);
        return sweep_runs(pass, (Batch){parts->lines, parts->count, pass->values});
    }
    for (size_t i = 0; i < parts->count; i++) {
        const Stretch inputs = line_stretch(&parts->lines[i]);
        if (!fetch_words(pass, inputs) || !sweep_runs(pass, list_runs(pass, inputs)))
            return false;
    }
    return true;
}

static bool sweep_included(Pass *pass, Stretch numbers) {
    Worker *worker = pass->worker;
    const Batch batch = list_lines(pass, numbers);
    Parts parts = {0};
    for (size_t i = 0; i < batch.count; i++)
        add_included_parts(worker->runner.exclusion, &batch.lines[i], &parts);
    worker->tally.excepted += parts.excepted;
    uint64_t left_out = stretch_size(numbers);
    for (size_t i = 0; i < parts.count; i++)
        left_out -= parts.lines[i].count;
    if (left_out > 0)
        atomic_fetch_add_explicit(&worker->job->inputs_passed, (Ordinal)left_out,
                                  memory_order_relaxed);
    const bool is_good = sweep_parts(pass, &parts);
    free(parts.lines);
    return is_good;
}

static bool sweep_batch(Pass *pass, Stretch numbers, size_t slot) {
    pass->slot = pass->has_both_signs ? slot : 0;
    Worker *worker = pass->worker;
    const Strata *strata = &worker->job->strata;
    const uint64_t correct_before = tally_correct_count(&worker->tally);
    if (!sweep_included(pass, numbers))
        return false;
    if (strata->has_tallied_correct)
        strata_add_correct(pass->plan, numbers,
                           tally_correct_count(&worker->tally) - correct_before, worker->moments);
    const Batch batch = strata->all != NULL ? list_lines(pass, numbers) : (Batch){0};
    for (size_t i = 0; i < batch.count; i++)
        if (!strata_add_line(strata, &pass->accumulator, &worker->tally, &batch.lines[i],
                             worker->moments))
            return false;
    return true;
}

/* Returns the inputs that are as far from the start of the interval as these are from its end. */
static Stretch opposite(const Plan *plan, Stretch inputs) {
    return (Stretch){plan->first + (plan->end - inputs.end),
                     plan->first + (plan->end - inputs.first)};
}

static bool can_go_on(const Worker *worker) {
    const Crashes *crashes = worker->runner.candidate->crashes;
    return crashes != NULL && crashes->has_more && is_crash(worker->runner.fault) &&
           !worker->judge.has_failed;
}

/* The results that the batch has had are still at hand. */
static bool go_on_after_crash(Pass *pass) {
    if (!can_go_on(pass->worker))
        return false;
    if (pass->has_words)
        block_engine_settle(&pass->blocks[pass->slot]);
    return runner_restart(&pass->worker->runner);
}

/* A batch that meets a crash is left out, and after a few so is the rest of the turn. */
static bool sweep_turn(Pass *pass, Stretch stretch) {
    Job *job = pass->worker->job;
    /* What a crash takes with it must not depend on the threads, and every runner has this much. */
    enum { BATCH_WITH_GAPS = 4 * RUN_SIZE, MOST_CRASHES_IN_TURN = 3 };
    const Ordinal size =
        job->is_quick ? RUN_SIZE
        : pass->worker->runner.exclusion != NULL
            ? (pass->has_words ? within_one_sign(&job->plan->numerics->input, BATCH_WITH_GAPS)
                               : BATCH_WITH_GAPS)
        : pass->has_words ? (Ordinal)pass->worker->runner.batch_size
                          : LONGEST_LIST;
    Ordinal skipped = 0;
    pass->is_slow_turn = false;
    int crashes = 0;
    for (Ordinal first = stretch.first; first < stretch.end; first = next_multiple(first, size)) {
        const Stretch batch = {first, earlier(stretch.end, next_multiple(first, size))};
        if ((job->is_quick && !job->quick_runs[first / RUN_SIZE]) ||
            crashes >= MOST_CRASHES_IN_TURN) {
            skipped += batch.end - batch.first;
            continue;
        }
        for (size_t slot = 0; slot <= job->schedule.takes_both_signs; slot++) {
            if (sweep_batch(pass,
                            slot < job->schedule.takes_both_signs ? opposite(job->plan, batch)
                                                                  : batch,
                            slot))
                continue;
            if (!go_on_after_crash(pass))
                return false;
            crashes++;
        }
    }
    atomic_fetch_add_explicit(&job->inputs_passed, skipped, memory_order_relaxed);
    return true;
}

static void start_listening(Pass *pass) {
    Worker *worker = pass->worker;
    conformance_init(&pass->conformance, &worker->judge, worker->runner.candidate->kernels);
    pass->conformance.tally = &worker->tally;
    pass->conformance.follows_grader = true;
    pass->grader.listener = (Listener){conformance_add, &pass->conformance, false};
    if (worker->job->only_compares) {
        pass->nearer = nearer_new(&worker->judge, &worker->peers, &worker->tally);
        pass->grader.listener = (Listener){nearer_add, pass->nearer, true};
    }
}

static void take_turns(Worker *worker) {
    Job *job = worker->job;
    Pass pass = {
        .worker = worker,
        .plan = job->plan,
        .has_words = job->has_words,
        .has_both_signs = job->schedule.takes_both_signs && worker->runner.exclusion == NULL,
        .runs = allocate(LONGEST_LIST, sizeof(Line)),
        .values = allocate(LONGEST_LIST, sizeof(double)),
        .words = allocate_aligned((RUN_SIZE + TILE_SIZE) * sizeof(Word)),
        .statuses = job->plan->needs_status ? allocate(LONGEST_LIST, sizeof(Status)) : NULL,
        .next_input = -1};
    accumulator_init(&pass.accumulator, &worker->judge, &worker->runner,
                     !job->strata.has_tallied_correct);
    grader_init(&pass.grader, &worker->judge, &worker->tally, worker->runner.candidate->kernels);
    start_listening(&pass);
    const size_t engines = !pass.has_words ? 0 : pass.has_both_signs ? BATCH_SLOTS : 1;
    for (size_t i = 0; i < engines; i++)
        block_engine_init(&pass.blocks[i], &pass.grader, &worker->runner);
    if (!pass.has_words)
        line_engine_init(&pass.lines, &pass.grader);
    while (!atomic_load(&job->must_stop) &&
           (worker->turn = atomic_fetch_add(&job->next_turn, 1)) < job->schedule.turn_count)
        if (!sweep_turn(&pass, schedule_turn(&job->schedule, worker->turn)))
            atomic_store(&job->must_stop, true);
    for (size_t i = 0; i < engines; i++)
        block_engine_clear(&pass.blocks[i]);
    if (!pass.has_words)
        line_engine_clear(&pass.lines);
    grader_clear(&pass.grader);
    conformance_clear(&pass.conformance);
    free(pass.statuses);
    free(pass.nearer);
    accumulator_clear(&pass.accumulator);
    free(pass.words);
    free(pass.values);
    free(pass.runs);
}

static void take_tasks(Worker *worker) {
    Search *search = worker->job->search;
    SearchWorker search_worker;
    search_worker_init(&search_worker, &worker->judge, &worker->tally, &worker->runner,
                       &worker->peers, worker->job->hints);
    for (Task task = {0}; search_exchange(search, &task);) {
        worker->turn = task.number;
        task.has_crashed = !search_worker_run(&search_worker, task.work_items, task.count);
        if (worker->judge.has_failed ||
            (task.has_crashed && !(can_go_on(worker) && runner_restart(&worker->runner))))
            search_abandon(search);
    }
    search_worker_clear(&search_worker);
}

void worker_run(Worker *worker) {
    (worker->job->search != NULL ? take_tasks : take_turns)(worker);
}
