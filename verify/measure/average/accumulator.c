#include "measure/average/accumulator.h"

#include "base/util/memory.h"
#include "measure/grade/grade_point.h"
#include "measure/work.h"

/* In the units of work.h, which are about those of an input that has a model. */
enum { STEPS_IN_EXPANSION = 3 };

enum { TILE = 64 };

void accumulator_init(Accumulator *accumulator, Judge *judge, Runner *runner, bool counts_correct) {
    const Spec *spec = judge->plan->spec;
    *accumulator = (Accumulator){.runner = runner,
                                 .judge = judge,
                                 .counts_correct = counts_correct,
                                 .step_work = work_of_step(&spec->reference),
                                 .results = allocate(RUN_SIZE, sizeof(double))};
    line_modeller_init(&accumulator->modeller, &spec->reference, &spec->numerics, true);
}

void accumulator_clear(Accumulator *accumulator) {
    line_modeller_clear(&accumulator->modeller);
    if (accumulator->blocks != NULL)
        model_clear(accumulator->blocks);
    free(accumulator->blocks);
    free(accumulator->results);
}

static void add_to(Sums *sums, Sum sum, Scaled term) {
    sums->of[sum] = scaled_add(sums->of[sum], term);
}

static void judge_one(Accumulator *accumulator, Place place, double result, double cap,
                      Sums *sums) {
    const Point point = judge_place(accumulator->judge, place, result);
    accumulator->work += accumulator->step_work;
    add_to(sums, SUM_CORRECT, scaled_of(accumulator->counts_correct && point_is_correct(&point)));
    const double error = point.errors[METRIC_ABS];
    if (point.kind != POINT_FINITE || fabs(error) <= cap)
        return;
    add_to(sums, SUM_FINITE, scaled_of(1));
    add_to(sums, SUM_ERROR, scaled_of(error));
    add_to(sums, SUM_SIZE, scaled_of(fabs(error)));
    add_to(sums, SUM_SQUARE, scaled_square(scaled_of(error)));
    sums->largest = greater(sums->largest, fabs(error));
}

/* Not by the kernels, which round differently on each vector path. */
static void expand_tails(const Taylor *taylor, double first_j, double *tails) {
    double t[TILE];
    for (int i = 0; i < TILE; i++) {
        t[i] = (first_j + i) * taylor->scale;
        tails[i] = taylor->tail[taylor->terms - 1];
    }
    for (int term = taylor->terms - 2; term >= 0; term--) {
        const double coefficient = taylor->tail[term];
        for (int i = 0; i < TILE; i++)
            tails[i] = tails[i] * t[i] + coefficient;
    }
}

/* UNKNOWN if the bound leaves it open. */
static Answer is_correct(Accumulator *accumulator, const LineModel *model, double head, double tail,
                         double result) {
    const double sum = head + tail;
    const double part = sum - head;
    const Split reference = {sum, (head - (sum - part)) + (tail - part), model->taylor.bound};
    Grade grade;
    grade_point(&grade, accumulator->modeller.numerics, result, reference, model->unit);
    accumulator->work += (double)WORK_OF_GRADE;
    return !grade.is_decided ? UNKNOWN : grade.kind == POINT_FINITE && grade.steps == 0 ? YES : NO;
}

/* Over the model's unit, where squares above this could overflow. */
#define GREATEST_SCALED_ERROR 0x1p500

/* An error is within the model's bound b and two roundings of the truth, so its square is within
 * b (2 |error| + b). The roundings here are left to SUMS_SLACK in average.c. */
static void add_smooth(Accumulator *accumulator, const Line *line, const double *results,
                       const LineModel *model, double cap, Sums *sums) {
    const Taylor *taylor = &model->taylor;
    const double per_unit = 1 / model->unit;
    const double scaled_cap = cap == NO_CAP ? -INFINITY : cap * per_unit;
    const double near = cap == NO_CAP ? 0 : taylor->bound + 8 * EPS * scaled_cap;
    double own[SUM_COUNT] = {0};
    double largest = 0;
    double tails[TILE];
    for (size_t i = 0; i < line->count; i++) {
        const double j = line_first_j(line) + (double)i;
        if (i % TILE == 0)
            expand_tails(taylor, j, tails);
        const double head = taylor->head[0] + taylor->head[1] * j;
        const double error = (results[i] * per_unit - head) - tails[i % TILE];
        const double size = fabs(error);
        const Answer correct = accumulator->counts_correct ? is_correct(accumulator, model, head,
                                                                        tails[i % TILE], results[i])
                                                           : NO;
        if (!(size < GREATEST_SCALED_ERROR) || fabs(size - scaled_cap) < near ||
            correct == UNKNOWN) {
            judge_one(accumulator, line_at(line, i), results[i], cap, sums);
        } else if (size > scaled_cap) {
            own[SUM_FINITE]++;
            own[SUM_ERROR] += error;
            own[SUM_SIZE] += size;
            own[SUM_SQUARE] += size * size;
            own[SUM_CORRECT] += correct == YES;
            largest = greater(largest, size);
        }
    }
    own[SUM_SQUARE_BOUND] = taylor->bound * (2 * own[SUM_SIZE] + own[SUM_FINITE] * taylor->bound);
    const Scaled one = scaled_of(1);
    const Scaled unit = scaled_of(model->unit);
    const Scaled units[SUM_COUNT] = {one, unit, unit, scaled_square(unit), one, scaled_square(unit),
                                     one};
    for (Sum sum = 0; sum < SUM_COUNT; sum++)
        add_to(sums, sum, scaled_times(units[sum], own[sum]));
    sums->largest = greater(sums->largest, (largest + 2 * taylor->bound) * model->unit);
}

/* One line whose errors are being added up. */
typedef struct {
    Accumulator *accumulator;
    const double *results;
    double cap;
    Sums *sums;
} Addition;

static void add_part(void *context, const Line *part, size_t first, const LineModel *model) {
    const Addition *addition = context;
    Accumulator *accumulator = addition->accumulator;
    const double *results = addition->results + first;
    if (model->kind == LINE_SMOOTH) {
        add_smooth(accumulator, part, results, model, addition->cap, addition->sums);
    } else if (model->kind == LINE_SPECIAL) {
        double matches = 0;
        for (size_t i = 0; i < part->count && accumulator->counts_correct; i++)
            matches += judge_special(accumulator->judge, line_at(part, i), results[i],
                                     model->correct) == POINT_MATCH;
        add_to(addition->sums, SUM_CORRECT, scaled_of(matches));
    } else {
        for (size_t i = 0; i < part->count; i++)
            judge_one(accumulator, line_at(part, i), results[i], addition->cap, addition->sums);
    }
}

static bool add_lines(Accumulator *accumulator, const Line *lines, size_t count, double cap,
                      Sums *sums) {
    if (!runner_evaluate_lines(accumulator->runner, lines, count, accumulator->results))
        return false;
    Addition addition = {accumulator, accumulator->results, cap, sums};
    const uint64_t steps = accumulator->modeller.steps;
    for (const Line *line = lines; line < lines + count; addition.results += line++->count) {
        accumulator->work += (double)line->count;
        model_by_halves(&accumulator->modeller, line, true, add_part, &addition);
    }
    accumulator->work += (double)STEPS_IN_EXPANSION * accumulator->step_work *
                         (double)(accumulator->modeller.steps - steps);
    return !accumulator->judge->has_failed;
}

bool accumulator_add(Accumulator *accumulator, const Line *lines, size_t count, double cap,
                     Sums *sums) {
    Parts parts = {0};
    for (size_t i = 0; i < count; i++)
        add_included_parts(accumulator->runner->exclusion, &lines[i], &parts);
    add_to(sums, SUM_EXCEPTED, scaled_of((double)parts.excepted));
    accumulator->work += parts.work;
    const bool is_good = add_lines(accumulator, parts.lines, parts.count, cap, sums);
    free(parts.lines);
    return is_good;
}

/* The block's model only spares the judge, so the sums do not depend on it. */
static void add_outliers_in_block(Accumulator *accumulator, const Line *part, const double *results,
                                  double cap, Sums *sums) {
    Model *model = accumulator->blocks;
    const bool has_model = model->kind != MODEL_NONE;
    const ReferenceArrays references =
        has_model ? model_expand(model, part->first.x, part->count) : (ReferenceArrays){0};
    for (size_t i = 0; i < part->count; i++) {
        const double most = has_model
                                ? fabs(results[i] - references.head[i]) * EPS +
                                      fabs((results[i] - references.head[i]) - references.tail[i]) +
                                      references.bound[i]
                                : INFINITY;
        if (isfinite(results[i]) && !(most * SLACK <= cap))
            judge_one(accumulator, line_at(part, i), results[i], cap, sums);
    }
}

static bool add_outliers(Accumulator *accumulator, const Line *line, double cap, Sums *sums) {
    const Spec *spec = accumulator->judge->plan->spec;
    if (accumulator->blocks == NULL) {
        accumulator->blocks = allocate(1, sizeof(Model));
        model_init(accumulator->blocks, spec, accumulator->runner->candidate->kernels);
    }
    if (!runner_evaluate_lines(accumulator->runner, line, 1, accumulator->results))
        return false;
    for (size_t done = 0; done < line->count;) {
        const Ordinal first = line_ordinal(line, done);
        if (!model_covers(accumulator->blocks, first))
            model_build(accumulator->blocks, first, largest_block(&spec->numerics.input));
        const Line part = line_until(
            line, done,
            earlier(block_end(accumulator->blocks->block), next_multiple(first, GRADE_SIZE)));
        if (accumulator->blocks->kind != MODEL_SPECIAL)
            add_outliers_in_block(accumulator, &part, accumulator->results + done, cap, sums);
        done += part.count;
    }
    return !accumulator->judge->has_failed;
}

bool accumulator_add_outliers(Accumulator *accumulator, const Line *line, double cap, Sums *sums) {
    Parts parts = {0};
    add_included_parts(accumulator->runner->exclusion, line, &parts);
    bool is_good = true;
    for (size_t i = 0; i < parts.count && is_good; i++)
        is_good = add_outliers(accumulator, &parts.lines[i], cap, sums);
    free(parts.lines);
    return is_good;
}
