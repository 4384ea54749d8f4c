#include "measure/search/search_worker.h"

#include "base/util/hash.h"
#include "base/util/memory.h"
#include "evaluation/formula/operations.h"
#include "evaluation/model/taylor.h"
#include "measure/hard/levels.h"
#include "measure/hard/scatter.h"
#include "measure/properties.h"
#include "measure/work.h"

enum {
    MOST_ATTEMPTS = 4,   /* at a model */
    SHORT_LINE = 256,    /* for specials, and where models are scarce */
    UNMODELLED_LINE = 6, /* MPFR takes each of these */
    PARTNERED_INPUTS = 64
};

/* A score is a lower bound, and is this near to the truth if the error is a tenth of an ULP. */
#define NEAR_RECORD (1 - 32 * LINE_TOLERANCE)

void search_worker_init(SearchWorker *search_worker, Judge *judge, Tally *tally, Runner *runner,
                        Peers *peers, const Hints *hints) {
    enum { OPERATIONS_IN_A_CALL = 64 };
    const Spec *spec = judge->plan->spec;
    const int operations =
        spec_has_formula(spec) ? total_operations(count_operations(&spec->expr, spec->formula)) : 0;
    *search_worker =
        (SearchWorker){.runner = runner,
                       .peers = peers,
                       .nearer = nearer_new(judge, peers, tally),
                       .judge = judge,
                       .tally = tally,
                       .input_work = greater((double)operations / (double)OPERATIONS_IN_A_CALL, 1),
                       .step_work = work_of_step(&spec->reference),
                       .results = allocate(LONGEST_LIST, sizeof(double)),
                       .hints = hints,
                       .inputs = allocate(RUN_SIZE, sizeof(Input)),
                       .places = allocate(RUN_SIZE, sizeof(Place))};
    conformance_init(&search_worker->conformance, judge, runner->candidate->kernels);
    search_worker->statuses = allocate(LONGEST_LIST, sizeof(Status));
    shortlister_init(&search_worker->shortlister, judge->plan);
    estimator_init_reference(&search_worker->leveller, spec, false);
    tally_init(&search_worker->untallied, judge->plan);
    line_modeller_init(&search_worker->modeller, &spec->reference, &spec->numerics, false);
}

void search_worker_clear(SearchWorker *search_worker) {
    search_worker->judge->records = NULL;
    line_modeller_clear(&search_worker->modeller);
    tally_clear(&search_worker->untallied);
    shortlister_clear(&search_worker->shortlister);
    estimator_clear(&search_worker->leveller);
    conformance_clear(&search_worker->conformance);
    free(search_worker->statuses);
    free(search_worker->nearer);
    free(search_worker->places);
    free(search_worker->inputs);
    free(search_worker->results);
}

/* The narrower line has the same middle. */
static Line narrowed(const Line *line, Ordinal step, size_t count) {
    const Place middle = line_at(line, line->count / 2);
    const Place steps = {line->step.x != 0 ? step : 0, line->step.y != 0 ? step : 0};
    const Ordinal half = (Ordinal)(count / 2);
    return (Line){{middle.x - half * steps.x, middle.y - half * steps.y}, steps, count};
}

/* Fewer inputs, as far apart. */
static Line thinned(const Line *line, size_t count) {
    if (line->count <= count)
        return *line;
    const Ordinal factor = (Ordinal)(line->count / count);
    return (Line){line->first, {line->step.x * factor, line->step.y * factor}, count};
}

/* First the steps shrink, and then the count. */
static LineModel fit_model(SearchWorker *search_worker, WorkItem *work_item) {
    Line line = work_item->line;
    for (int attempt = 0; attempt < MOST_ATTEMPTS && line.count >= ERROR_SCAN_STEP; attempt++) {
        const LineModel model = model_line(&search_worker->modeller, &line);
        if (line_model_is_plain(&search_worker->modeller, &line, &model)) {
            work_item->line = model.kind == LINE_SPECIAL ? thinned(&line, SHORT_LINE) : line;
            return model;
        }
        const double step = (double)(line.step.x | line.step.y);
        const double share = model.fitting_share > 0 ? lesser(model.fitting_share, 0.5) : 0x1p-12;
        const double count = (double)line.count * lesser(step * share, 1);
        line = narrowed(&line, (Ordinal)(step * share / 2) * 2 + 1,
                        (size_t)count / ERROR_SCAN_STEP * ERROR_SCAN_STEP);
        work_item->has_shrunk = true;
    }
    work_item->line = thinned(&work_item->line, UNMODELLED_LINE);
    return (LineModel){0};
}

static Tally *tally_of(SearchWorker *search_worker, const WorkItem *work_item) {
    return work_item->is_tallied ? search_worker->tally : &search_worker->untallied;
}

static Point judge_index(SearchWorker *search_worker, WorkItem *work_item, const double *results,
                         size_t index) {
    const Plan *plan = search_worker->judge->plan;
    const Place place = line_at(&work_item->line, index);
    const Point point = judge_place(search_worker->judge, place, results[index]);
    Tally *tally = tally_of(search_worker, work_item);
    work_item->work += search_worker->step_work;
    if (work_item->kind == WORK_SAMPLE)
        tally_add(tally, plan, place, &point);
    else
        tally_add_findings(tally, plan, place, &point, is_counted(work_item->kind));
    return point;
}

static void judge_each(SearchWorker *search_worker, WorkItem *work_item, const double *results) {
    for (size_t i = 0; i < work_item->line.count; i++) {
        const Point point = judge_index(search_worker, work_item, results, i);
        for (Metric metric = 0; metric < METRIC_COUNT && point.kind == POINT_FINITE; metric++) {
            if (fabs(point.errors[metric]) > work_item->scores[metric]) {
                work_item->scores[metric] = fabs(point.errors[metric]);
                work_item->places[metric] = line_at(&work_item->line, i);
            }
        }
    }
}

/* A line lies within one cell, so within the part of a limit or outside it. */
static void score_limits(SearchWorker *search_worker, WorkItem *work_item) {
    const Plan *plan = search_worker->judge->plan;
    for (size_t goal = METRIC_COUNT; goal < goal_count(plan); goal++) {
        const size_t which = goal - METRIC_COUNT;
        const Metric metric = goal_metric(plan, goal);
        const Place place = work_item->places[metric];
        if (!is_goal(plan, goal) || work_item->scores[metric] == 0 ||
            !stretch_has(plan->limits[which].inputs, place.x))
            continue;
        work_item->places[goal] = place;
        const double tolerance =
            judge_tolerance(search_worker->judge, which, input_at(plan->numerics, place));
        work_item->scores[goal] =
            lesser(work_item->scores[metric] / greater(tolerance, DBL_MIN), DBL_MAX);
        work_item->work += plan->limits[which].varies ? search_worker->step_work : 0;
    }
}

static void add_envelope(Cell *cell, const ErrorScan *scan, const LineModel *model,
                         const NumberType *type) {
    const Bounds errors[METRIC_COUNT] = {
        {scan->absolute.low * model->unit, scan->absolute.high * model->unit},
        {0, scan->sizes[METRIC_REL]},
        scan->in_ulps};
    const bool has_relative =
        sizes_within(taylor_range(&model->taylor)).low * model->unit >= type->least_normal;
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        if ((metric != METRIC_REL || has_relative) &&
            isfinite(errors[metric].high - errors[metric].low))
            cell->bands[metric] =
                band_with(cell->bands[metric], errors[metric], least_error(type, metric));
}

/* Where the reference is tiny, an oversized result need be no record of any error. So the largest
 * result is judged, and the one that is the most ULPs off. That counts as no work, so that it
 * does not steer the search. */
static void find_oversized(SearchWorker *search_worker, WorkItem *work_item, const LineModel *model,
                           const double *results, size_t worst) {
    const double least_normal = search_worker->judge->plan->numerics->result.least_normal;
    if (sizes_within(taylor_range(&model->taylor)).low * model->unit >= least_normal)
        return;
    size_t largest = 0;
    for (size_t i = 1; i < work_item->line.count; i++)
        largest = fabs(results[i]) > fabs(results[largest]) ? i : largest;
    const double work = work_item->work;
    if (fabs(results[largest]) > least_normal)
        judge_index(search_worker, work_item, results, largest);
    if (fabs(results[worst]) > least_normal)
        judge_index(search_worker, work_item, results, worst);
    work_item->work = work;
}

static void scan_line(SearchWorker *search_worker, WorkItem *work_item, const LineModel *model,
                      const double *results) {
    const Plan *plan = search_worker->judge->plan;
    const Line *line = &work_item->line;
    const ErrorScan scan = search_worker->runner->candidate->kernels->scan_errors(
        &model->taylor, model->unit, &plan->numerics->result, results, line->count);
    if (scan.stray < line->count)
        judge_index(search_worker, work_item, results, scan.stray);
    else
        add_envelope(&tally_of(search_worker, work_item)->cells[plan_cell_of(plan, line->first)],
                     &scan, model, &plan->numerics->result);
    for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
        work_item->scores[metric] =
            lesser(scan.sizes[metric] * (metric == METRIC_ABS ? model->unit : 1), DBL_MAX);
        work_item->places[metric] = line_at(line, scan.indices[metric]);
    }
    score_limits(search_worker, work_item);
    if (plan->has_relative_limit)
        find_oversized(search_worker, work_item, model, results, scan.indices[METRIC_ULP]);
    bool is_judged[METRIC_COUNT] = {false};
    for (size_t goal = 0; goal < goal_count(plan); goal++) {
        const Metric metric = goal_metric(plan, goal);
        if (is_judged[metric] ||
            !(work_item->scores[goal] > work_item->records[goal] * NEAR_RECORD))
            continue;
        judge_index(search_worker, work_item, results, scan.indices[metric]);
        for (Metric other = 0; other < METRIC_COUNT; other++)
            is_judged[other] |= scan.indices[other] == scan.indices[metric];
    }
}

/* Only the first call of the judge counts as work, so that an excused result steers nothing. */
static void find_mismatch(SearchWorker *search_worker, WorkItem *work_item, double correct,
                          const double *results) {
    const NumberType *type = &search_worker->modeller.numerics->result;
    const double most_work = work_item->work + search_worker->step_work;
    for (size_t i = 0; i < work_item->line.count; i++)
        if (kind_of_special(type, results[i], correct) == POINT_MISMATCH &&
            judge_index(search_worker, work_item, results, i).kind == POINT_MISMATCH)
            break;
    work_item->work = lesser(work_item->work, most_work);
}

/* This counts as no work, so that it does not steer the search. A line that is scanned is looked
 * into only if a requirement asks for that. */
static void check_conformance(SearchWorker *search_worker, const WorkItem *work_item,
                              const LineModel *model, const Chunk *chunk) {
    enum { JUDGED_IN_LINE = 2 };
    const Plan *plan = search_worker->judge->plan;
    if (model->kind != LINE_UNKNOWN && plan->conformance == set_of(REQUIRE_ZERO_SIGN) &&
        spec_requirement(plan->spec, REQUIRE_ZERO_SIGN) == NULL)
        return;
    Conformance *conformance = &search_worker->conformance;
    conformance->tally = tally_of(search_worker, work_item);
    conformance->chunk = chunk;
    conformance->statuses = search_worker->statuses + (chunk->values - search_worker->results);
    conformance->counts = is_counted(work_item->kind);
    conformance->most_judged = model->kind != LINE_UNKNOWN ? JUDGED_IN_LINE : SIZE_MAX;
    const ChunkReference reference = reference_of_line(model);
    conformance_add(conformance, chunk, &reference);
    conformance->chunk = NULL;
}

static void report(SearchWorker *search_worker, WorkItem *work_item, const LineModel *model,
                   const double *results) {
    const Line *line = &work_item->line;
    Tally *tally = tally_of(search_worker, work_item);
    search_worker->judge->records = work_item->records;
    const Kernels *kernels = search_worker->runner->candidate->kernels;
    const Scan scan = kernels->scan_values(results, line->count);
    const Chunk chunk = {.line = *line, .values = results, .scan = &scan};
    if (work_item->kind == WORK_EARLIER_CHECKSUM) {
        tally->earlier_checksum += chunk_checksum(&chunk);
        return;
    }
    properties_add(tally, search_worker->judge->plan, kernels, &chunk, is_counted(work_item->kind));
    tally->inputs += work_item->kind != WORK_WITNESS ? line->count : 0;
    tally->sample += work_item->kind == WORK_SAMPLE;
    tally->listed_checksum += work_item->kind == WORK_LISTED || work_item->kind == WORK_LISTED_AGAIN
                                  ? chunk_checksum(&chunk)
                                  : 0;
    tally->trail +=
        work_item->is_traced ? hash_mix(scan.hash + hash_mix((uint64_t)line->first.x)) : 0;
    if (work_item->kind != WORK_CHECKSUM)
        check_conformance(search_worker, work_item, model, &chunk);
    if (work_item->kind == WORK_CHECKSUM) {
        tally->checksum += chunk_checksum(&chunk);
    } else if (model->kind == LINE_SMOOTH) {
        scan_line(search_worker, work_item, model, results);
    } else if (model->kind == LINE_SPECIAL) {
        find_mismatch(search_worker, work_item, model->correct, results);
    } else {
        judge_each(search_worker, work_item, results);
        score_limits(search_worker, work_item);
    }
    work_item->work += (double)line->count * search_worker->input_work;
}

/* For `diff` every try counts, and the even sample says which side is the nearer. */
static void compare_line(SearchWorker *search_worker, const WorkItem *work_item, Line line,
                         size_t index) {
    Peers *peers = search_worker->peers;
    const Chunk chunk = {.line = line, .values = search_worker->results + index};
    const size_t differing = peers_add(peers, tally_of(search_worker, work_item), &chunk, index,
                                       peers->measures_steps || is_counted(work_item->kind));
    if (!peers->measures_steps || work_item->kind != WORK_SAMPLE)
        return;
    search_worker->nearer->chunk = &chunk;
    nearer_count_inputs(search_worker->nearer);
    if (differing > 0)
        nearer_add(search_worker->nearer, &chunk, &(ChunkReference){0});
    search_worker->nearer->chunk = NULL;
}

/* Returns their count. */
static size_t list_places(SearchWorker *search_worker, WorkItem *work_item) {
    const Plan *plan = search_worker->judge->plan;
    const size_t first = (size_t)work_item->line.first.x;
    size_t count = work_item->line.count;
    if (work_item->kind == WORK_SCATTER) {
        scatter_places(plan, first, count, search_worker->places);
    } else if (work_item->kind == WORK_SCATTER_BY_BINADE) {
        scatter_by_binade(plan, first, count, search_worker->places);
    } else if (work_item->kind == WORK_GUESSES) {
        memcpy(search_worker->places, search_worker->hints->guesses.places + first,
               count * sizeof(Place));
    } else {
        Places found = {0};
        for (size_t row = first; row < first + count; row++)
            add_levels_of_row(plan, &search_worker->leveller, row, &found);
        work_item->work = (double)(count * ESTIMATES_IN_ROW) * (search_worker->leveller.work + 1);
        for (count = 0; count < found.count; count++)
            search_worker->places[count] = found.places[count];
        places_clear(&found);
    }
    return keep_included(search_worker->runner->exclusion, search_worker->places, count);
}

/* A wrong status goes with no large error, so the shortlist would pass over it. */
static bool check_statuses(SearchWorker *search_worker, const WorkItem *work_item, size_t count) {
    enum { MOST_JUDGED = 8 };
    const Plan *plan = search_worker->judge->plan;
    if (!plan->needs_status)
        return true;
    if (!runner_statuses(search_worker->runner, search_worker->inputs, count,
                         search_worker->statuses))
        return false;
    search_worker->judge->records = work_item->records;
    for (size_t i = 0, judged = 0; i < count && judged < MOST_JUDGED; i++) {
        const Probe probe = {search_worker->inputs[i], search_worker->results[i],
                             search_worker->statuses[i]};
        if (!status_looks_wrong(plan, probe))
            continue;
        conformance_judge(tally_of(search_worker, work_item), search_worker->judge,
                          search_worker->places[i], probe, false);
        judged++;
    }
    return true;
}

/* Each input of the shortlist is a work item of its own, whose best scores the whole takes over. */
static bool run_shortlisted(SearchWorker *search_worker, WorkItem *work_item) {
    const Plan *plan = search_worker->judge->plan;
    const size_t count = list_places(search_worker, work_item);
    const double *results = search_worker->results;
    if (count == 0)
        return true;
    for (size_t i = 0; i < count; i++)
        search_worker->inputs[i] = input_at(plan->numerics, search_worker->places[i]);
    if (!runner_evaluate(search_worker->runner, search_worker->inputs, count, 0,
                         search_worker->results) ||
        !check_statuses(search_worker, work_item, count))
        return false;
    peers_evaluate(search_worker->peers, search_worker->inputs, count);
    for (size_t i = 0; i < count && search_worker->peers->count > 0; i++)
        compare_line(search_worker, work_item, line_of_one(search_worker->places[i]), i);
    const Shortlist list = make_shortlist(&search_worker->shortlister, search_worker->inputs,
                                          results, count, work_item->records);
    Tally *tally = tally_of(search_worker, work_item);
    const Scan scan = search_worker->runner->candidate->kernels->scan_values(results, count);
    tally_add_results(tally, (Bounds){scan.least, scan.greatest});
    for (size_t i = 0; i < list.count; i++) {
        WorkItem one = {.kind = WORK_HINT,
                        .line = line_of_one(search_worker->places[list.indices[i]]),
                        .records = work_item->records,
                        .is_tallied = work_item->is_tallied};
        report(search_worker, &one, &(LineModel){0}, results + list.indices[i]);
        for (size_t goal = 0; goal < goal_count(plan); goal++) {
            if (one.scores[goal] > work_item->scores[goal]) {
                work_item->scores[goal] = one.scores[goal];
                work_item->places[goal] = one.line.first;
            }
        }
    }
    tally->inputs += count - list.count;
    tally->scattered += work_item->kind == WORK_SCATTER ? count - list.doubtful : 0;
    work_item->work += (double)count * (search_worker->shortlister.reference.work + 1 +
                                        work_of_exception(plan->spec));
    return true;
}

/* Cuts the line down to its longest part that is included, which may be nothing. False if it stays
 * as it is. */
static bool cut_to_included(SearchWorker *search_worker, WorkItem *work_item) {
    if (search_worker->runner->exclusion == NULL || work_item->line.count == 0)
        return false;
    Parts parts = {0};
    add_included_parts(search_worker->runner->exclusion, &work_item->line, &parts);
    Line longest = line_part(&work_item->line, 0, 0);
    for (size_t i = 0; i < parts.count; i++)
        longest = parts.lines[i].count > longest.count ? parts.lines[i] : longest;
    free(parts.lines);
    tally_of(search_worker, work_item)->excepted +=
        is_counted(work_item->kind) ? parts.excepted : 0;
    const bool is_cut = longest.count < work_item->line.count;
    work_item->work += parts.work + (is_cut ? search_worker->step_work : 0);
    work_item->line = longest;
    return is_cut;
}

/* Fitting a model may change the line, so it comes before the cut. A line that is cut gets one more
 * try at a model. */
static LineModel prepare_line(SearchWorker *search_worker, WorkItem *work_item) {
    if (work_item->kind != WORK_SCAN) {
        cut_to_included(search_worker, work_item);
        return (LineModel){0};
    }
    for (int attempt = 0; attempt < 2; attempt++) {
        const uint64_t steps = search_worker->modeller.steps;
        const LineModel model = fit_model(search_worker, work_item);
        work_item->work +=
            (double)(search_worker->modeller.steps - steps) * search_worker->step_work;
        if (!cut_to_included(search_worker, work_item))
            return model;
        Line *line = &work_item->line;
        line->count -= line->count >= ERROR_SCAN_STEP ? line->count % ERROR_SCAN_STEP : 0;
    }
    work_item->line = thinned(&work_item->line, UNMODELLED_LINE);
    return (LineModel){0};
}

bool search_worker_run(SearchWorker *search_worker, WorkItem *work_items, size_t count) {
    if (is_shortlisted(work_items->kind))
        return run_shortlisted(search_worker, work_items);
    LineModel models[MOST_WORK_ITEMS_AT_ONCE];
    Line lines[MOST_WORK_ITEMS_AT_ONCE] = {0};
    for (size_t i = 0; i < count; i++) {
        models[i] = prepare_line(search_worker, &work_items[i]);
        lines[i] = work_items[i].line;
    }
    if (!runner_evaluate_lines(search_worker->runner, lines, count, search_worker->results) ||
        (search_worker->judge->plan->needs_status && work_items->kind != WORK_EARLIER_CHECKSUM &&
         !runner_statuses_of_lines(search_worker->runner, lines, count, search_worker->statuses)))
        return false;
    const double *results = search_worker->results;
    peers_evaluate_lines(search_worker->peers, lines, count);
    for (size_t i = 0; i < count; results += lines[i++].count) {
        if (lines[i].count == 0)
            continue;
        report(search_worker, &work_items[i], &models[i], results);
        compare_line(search_worker, &work_items[i], lines[i],
                     (size_t)(results - search_worker->results));
    }
    return work_items->kind == WORK_EARLIER_CHECKSUM ||
           properties_add_partners(tally_of(search_worker, work_items), search_worker->judge->plan,
                                   search_worker->runner,
                                   (Batch){lines, count, search_worker->results}, PARTNERED_INPUTS,
                                   is_counted(work_items->kind));
}
