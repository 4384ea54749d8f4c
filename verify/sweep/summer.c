#include "sweep/summer.h"

#include "base/memory.h"
#include "sweep/line_point.h"
#include "sweep/work.h"

/* In the units of work.h, which are about those of an input that has a model. */
enum { STEPS_IN_EXPANSION = 3 };

/* MPFR takes about as long for this many inputs as one model does. */
enum { FEW_INPUTS = 8, TILE = 64 };

void summer_init(Summer *summer, Judge *judge, Runner *runner, bool counts_correct) {
    const Spec *spec = judge->plan->spec;
    *summer = (Summer){.runner = runner,
                       .judge = judge,
                       .counts_correct = counts_correct,
                       .step_work = work_of_step(&spec->reference),
                       .results = allocate(RUN_SIZE, sizeof(double))};
    line_modeller_init(&summer->modeller, &spec->reference, &spec->numerics, true);
}

void summer_clear(Summer *summer) {
    line_modeller_clear(&summer->modeller);
    free(summer->results);
}

static void add_to(Sums *sums, Sum sum, Scaled term) {
    sums->of[sum] = scaled_add(sums->of[sum], term);
}

static void judge_one(Summer *summer, Place place, double result, double cap, Sums *sums) {
    const Point point =
        judge_input(summer->judge, input_at(summer->modeller.numerics, place), result);
    summer->work += summer->step_work;
    add_to(sums, SUM_CORRECT, scaled_of(summer->counts_correct && point_is_correct(&point)));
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
static Answer is_correct(Summer *summer, const LineModel *model, double head, double tail,
                         double result) {
    const double sum = head + tail;
    const double part = sum - head;
    const Split reference = {sum, (head - (sum - part)) + (tail - part), model->taylor.bound};
    Grade grade;
    grade_point(&grade, summer->modeller.numerics, result, reference, model->unit);
    summer->work += (double)WORK_OF_GRADE;
    return !grade.is_decided ? UNKNOWN : grade.kind == POINT_FINITE && grade.steps == 0 ? YES : NO;
}

/* Over the model's unit, where squares above this could overflow. */
#define GREATEST_SCALED_ERROR 0x1p500

/* An error is within the model's bound b and two roundings of the truth, so its square is within
 * b (2 |error| + b). The roundings here are left to SUMS_SLACK in average.c. */
static void add_smooth(Summer *summer, const Line *line, const double *results,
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
        const Answer correct = summer->counts_correct
                                   ? is_correct(summer, model, head, tails[i % TILE], results[i])
                                   : NO;
        if (!(size < GREATEST_SCALED_ERROR) || fabs(size - scaled_cap) < near ||
            correct == UNKNOWN) {
            judge_one(summer, line_at(line, i), results[i], cap, sums);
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
    const Scaled units[SUM_COUNT] = {
        one, unit, unit, scaled_square(unit), one, scaled_square(unit)};
    for (Sum sum = 0; sum < SUM_COUNT; sum++)
        add_to(sums, sum, scaled_times(units[sum], own[sum]));
    sums->largest = greater(sums->largest, (largest + 2 * taylor->bound) * model->unit);
}

static void add_by_halves(Summer *summer, const Line *line, const double *results, double cap,
                          Sums *sums) {
    const uint64_t steps = summer->modeller.steps;
    const LineModel model =
        line->count > FEW_INPUTS ? model_line(&summer->modeller, line) : (LineModel){0};
    summer->work +=
        (double)STEPS_IN_EXPANSION * summer->step_work * (double)(summer->modeller.steps - steps);
    const double fitting =
        (double)line->count * (model.fitting_share > 0 ? model.fitting_share : 1);
    if (!line_model_is_plain(&summer->modeller, line, &model)) {
        const size_t half = line->count / 2;
        const Line halves[2] = {line_part(line, 0, half),
                                line_part(line, half, line->count - half)};
        for (size_t i = 0; i < line->count && fitting <= (double)FEW_INPUTS; i++)
            judge_one(summer, line_at(line, i), results[i], cap, sums);
        for (int i = 0; i < 2 && fitting > (double)FEW_INPUTS; i++)
            add_by_halves(summer, &halves[i], results + (i == 0 ? 0 : half), cap, sums);
    } else if (model.kind == LINE_SMOOTH) {
        add_smooth(summer, line, results, &model, cap, sums);
    } else {
        double matches = 0;
        for (size_t i = 0; i < line->count && summer->counts_correct; i++)
            matches += kind_of_special(&summer->modeller.numerics->result, results[i],
                                       model.correct) == POINT_MATCH;
        add_to(sums, SUM_CORRECT, scaled_of(matches));
    }
}

bool summer_add(Summer *summer, const Line *lines, size_t count, double cap, Sums *sums) {
    if (!runner_evaluate_lines(summer->runner, lines, count, summer->results))
        return false;
    const double *results = summer->results;
    for (const Line *line = lines; line < lines + count; results += line++->count) {
        summer->work += (double)line->count;
        add_by_halves(summer, line, results, cap, sums);
    }
    return !summer->judge->has_failed;
}
