#include "measure/search/scout.h"

#include "base/util/hash.h"
#include "base/util/memory.h"
#include "evaluation/formula/operations.h"
#include "evaluation/model/taylor.h"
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

void scout_init(Scout *scout, Judge *judge, Tally *tally, Runner *runner) {
    enum { OPERATIONS_IN_A_CALL = 64 };
    const Spec *spec = judge->plan->spec;
    const int operations =
        spec_has_formula(spec) ? total_operations(count_operations(&spec->expr, spec->formula)) : 0;
    *scout = (Scout){.runner = runner,
                     .judge = judge,
                     .tally = tally,
                     .input_work = greater((double)operations / (double)OPERATIONS_IN_A_CALL, 1),
                     .step_work = work_of_step(&spec->reference),
                     .results = allocate(LONGEST_LIST, sizeof(double))};
    tally_init(&scout->untallied, judge->plan);
    line_modeller_init(&scout->modeller, &spec->reference, &spec->numerics, false);
}

void scout_clear(Scout *scout) {
    scout->judge->records = NULL;
    line_modeller_clear(&scout->modeller);
    tally_clear(&scout->untallied);
    free(scout->results);
}

/* With the same middle. */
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
static LineModel fit_model(Scout *scout, Errand *errand) {
    Line line = errand->line;
    for (int attempt = 0; attempt < MOST_ATTEMPTS && line.count >= SIGHTING_STEP; attempt++) {
        const LineModel model = model_line(&scout->modeller, &line);
        if (line_model_is_plain(&scout->modeller, &line, &model)) {
            errand->line = model.kind == LINE_SPECIAL ? thinned(&line, SHORT_LINE) : line;
            return model;
        }
        const double step = (double)(line.step.x | line.step.y);
        const double share = model.fitting_share > 0 ? lesser(model.fitting_share, 0.5) : 0x1p-12;
        const double count = (double)line.count * lesser(step * share, 1);
        line = narrowed(&line, (Ordinal)(step * share / 2) * 2 + 1,
                        (size_t)count / SIGHTING_STEP * SIGHTING_STEP);
        errand->has_shrunk = true;
    }
    errand->line = thinned(&errand->line, UNMODELLED_LINE);
    return (LineModel){0};
}

static Tally *tally_of(Scout *scout, const Errand *errand) {
    return errand->is_tallied ? scout->tally : &scout->untallied;
}

static Point judge_index(Scout *scout, Errand *errand, const double *results, size_t index) {
    const Plan *plan = scout->judge->plan;
    const Place place = line_at(&errand->line, index);
    const Point point = judge_place(scout->judge, place, results[index]);
    Tally *tally = tally_of(scout, errand);
    errand->work += scout->step_work;
    if (errand->kind == ERRAND_SAMPLE)
        tally_add(tally, plan, place, &point);
    else
        tally_add_findings(tally, plan, place, &point, errand->kind == ERRAND_LANDMARK);
    return point;
}

static void judge_each(Scout *scout, Errand *errand, const double *results) {
    for (size_t i = 0; i < errand->line.count; i++) {
        const Point point = judge_index(scout, errand, results, i);
        for (Metric metric = 0; metric < METRIC_COUNT && point.kind == POINT_FINITE; metric++) {
            if (fabs(point.errors[metric]) > errand->scores[metric]) {
                errand->scores[metric] = fabs(point.errors[metric]);
                errand->places[metric] = line_at(&errand->line, i);
            }
        }
    }
}

/* A line lies within one cell, so within the part of a limit or outside it. */
static void score_limits(Scout *scout, Errand *errand) {
    const Plan *plan = scout->judge->plan;
    for (size_t goal = METRIC_COUNT; goal < goal_count(plan); goal++) {
        const size_t which = goal - METRIC_COUNT;
        const Metric metric = goal_metric(plan, goal);
        const Place place = errand->places[metric];
        if (!is_goal(plan, goal) || errand->scores[metric] == 0 ||
            !stretch_has(plan->limits[which].inputs, place.x))
            continue;
        const double allowance =
            judge_allowance(scout->judge, which, input_at(plan->numerics, place));
        errand->scores[goal] =
            lesser(errand->scores[metric] / greater(allowance, DBL_MIN), DBL_MAX);
        errand->work += plan->limits[which].varies ? scout->step_work : 0;
    }
}

static void add_envelope(Cell *cell, const Sighting *sighting, const LineModel *model,
                         const NumberType *type) {
    const Bounds errors[METRIC_COUNT] = {
        {sighting->absolute.low * model->unit, sighting->absolute.high * model->unit},
        {0, sighting->sizes[METRIC_REL]},
        sighting->in_ulps};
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
static void find_oversized(Scout *scout, Errand *errand, const LineModel *model,
                           const double *results, size_t worst) {
    const double least_normal = scout->judge->plan->numerics->result.least_normal;
    if (sizes_within(taylor_range(&model->taylor)).low * model->unit >= least_normal)
        return;
    size_t largest = 0;
    for (size_t i = 1; i < errand->line.count; i++)
        largest = fabs(results[i]) > fabs(results[largest]) ? i : largest;
    const double work = errand->work;
    if (fabs(results[largest]) > least_normal)
        judge_index(scout, errand, results, largest);
    if (fabs(results[worst]) > least_normal)
        judge_index(scout, errand, results, worst);
    errand->work = work;
}

static void sight_line(Scout *scout, Errand *errand, const LineModel *model,
                       const double *results) {
    const Plan *plan = scout->judge->plan;
    const Line *line = &errand->line;
    const Sighting sighting = scout->runner->candidate->kernels->sight(
        &model->taylor, model->unit, &plan->numerics->result, results, line->count);
    if (sighting.stray < line->count)
        judge_index(scout, errand, results, sighting.stray);
    else
        add_envelope(&tally_of(scout, errand)->cells[plan_cell_of(plan, line->first)], &sighting,
                     model, &plan->numerics->result);
    for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
        errand->scores[metric] =
            lesser(sighting.sizes[metric] * (metric == METRIC_ABS ? model->unit : 1), DBL_MAX);
        errand->places[metric] = line_at(line, sighting.indices[metric]);
    }
    score_limits(scout, errand);
    if (plan->has_relative_limit)
        find_oversized(scout, errand, model, results, sighting.indices[METRIC_ULP]);
    bool is_judged[METRIC_COUNT] = {false};
    for (size_t goal = 0; goal < goal_count(plan); goal++) {
        const Metric metric = goal_metric(plan, goal);
        if (is_judged[metric] || !(errand->scores[goal] > errand->records[goal] * NEAR_RECORD))
            continue;
        judge_index(scout, errand, results, sighting.indices[metric]);
        for (Metric other = 0; other < METRIC_COUNT; other++)
            is_judged[other] |= sighting.indices[other] == sighting.indices[metric];
    }
}

/* Only the first call of the judge counts as work, so that an excused result steers nothing. */
static void find_mismatch(Scout *scout, Errand *errand, double correct, const double *results) {
    const NumberType *type = &scout->modeller.numerics->result;
    const double most_work = errand->work + scout->step_work;
    for (size_t i = 0; i < errand->line.count; i++)
        if (kind_of_special(type, results[i], correct) == POINT_MISMATCH &&
            judge_index(scout, errand, results, i).kind == POINT_MISMATCH)
            break;
    errand->work = lesser(errand->work, most_work);
}

static void report(Scout *scout, Errand *errand, const LineModel *model, const double *results) {
    const Line *line = &errand->line;
    Tally *tally = tally_of(scout, errand);
    scout->judge->records = errand->records;
    const Kernels *kernels = scout->runner->candidate->kernels;
    const Scan scan = kernels->scan_values(results, line->count);
    const Piece piece = {.line = *line, .values = results, .scan = &scan};
    properties_add(tally, scout->judge->plan, kernels, &piece, errand->kind < ERRAND_WITNESS);
    tally->inputs += errand->kind != ERRAND_WITNESS ? line->count : 0;
    tally->sample += errand->kind == ERRAND_SAMPLE;
    tally->trail += errand->is_traced ? hash_mix(scan.hash + hash_mix((uint64_t)line->first.x)) : 0;
    if (errand->kind == ERRAND_CHECKSUM) {
        tally->checksum += piece_checksum(&piece);
    } else if (model->kind == LINE_SMOOTH) {
        sight_line(scout, errand, model, results);
    } else if (model->kind == LINE_SPECIAL) {
        find_mismatch(scout, errand, model->correct, results);
    } else {
        judge_each(scout, errand, results);
        score_limits(scout, errand);
    }
    errand->work += (double)line->count * scout->input_work;
}

bool scout_run(Scout *scout, Errand *errands, size_t count) {
    LineModel models[MOST_ERRANDS_AT_ONCE];
    Line lines[MOST_ERRANDS_AT_ONCE] = {0};
    for (size_t i = 0; i < count; i++) {
        const uint64_t steps = scout->modeller.steps;
        models[i] =
            errands[i].kind == ERRAND_SCOUT ? fit_model(scout, &errands[i]) : (LineModel){0};
        errands[i].work = (double)(scout->modeller.steps - steps) * scout->step_work;
        lines[i] = errands[i].line;
    }
    if (!runner_evaluate_lines(scout->runner, lines, count, scout->results))
        return false;
    const double *results = scout->results;
    for (size_t i = 0; i < count; results += lines[i++].count)
        report(scout, &errands[i], &models[i], results);
    return properties_add_partners(tally_of(scout, errands), scout->judge->plan, scout->runner,
                                   (Batch){lines, count, scout->results}, PARTNERED_INPUTS,
                                   errands->kind < ERRAND_WITNESS);
}
