#include "measure/search/budget.h"

#include "evaluation/runner/exclusion.h"
#include "measure/hard/levels.h"
#include "measure/hard/scatter.h"
#include "measure/work.h"

enum {
    QUICK_SHARE = 32,
    SAMPLE = 1 << 15,
    FIRST_LINE = 1024,
    SURVEY_LINE = 2048,
    LOCAL_LINE = 8192,
    LEAST_COUNT = 64, /* of inputs in a line, a sample or a list */
    LEAST_ROUNDS = 8,
    ROWS_FOR_ONE = 1 << 12,
    ROWS_FOR_TWO = 1 << 16,
    GUESSES = 1 << 20
};

/* A survey and the local searches of one effort take some ten seconds on two cores. */
#define SURVEY_WORK 3e8
#define LOCAL_WORK 2.2e8
/* Each local search gives up this much for the many scattered pairs, and twice that where their
 * estimates need more bits than a double has. */
#define SCATTER_WORK 2.5e7
/* The inputs that MPFR takes one by one find the most for their count. So their work shrinks only
 * as the root of the effort. */
#define WORK_OF_SINGLES 1e9
/* A dear reference gets fewer estimates, so that those of each kind take at most this. */
#define WORK_OF_ESTIMATES 5e8
/* Below these efforts the lines get shorter, and the checksum gets fewer of them. */
#define EFFORT_OF_WHOLE_LINES 0.125
#define EFFORT_OF_WHOLE_CHECKSUM 0.01

static size_t count_within(double count, size_t least, size_t most) {
    return (size_t)lesser(greater(count, (double)least), (double)most);
}

static double work_of_estimate(const Spec *spec, bool is_wide) {
    Estimator estimator;
    estimator_init_reference(&estimator, spec, is_wide);
    const double work = estimator.work + 1;
    estimator_clear(&estimator);
    return work;
}

/* More effort than 1 goes on in the same sequences. */
static void allow_estimates(Budget *budget, const Spec *spec, double effort) {
    budget->estimate_work =
        work_of_estimate(spec, type_is_float64(&spec->numerics.result)) + work_of_exception(spec);
    budget->row_work = (double)ESTIMATES_IN_ROW * work_of_estimate(spec, false);
    const bool has_pairs = spec->numerics.arity > 1;
    const double most = WORK_OF_ESTIMATES / budget->estimate_work;
    const double root = sqrt(lesser(effort, 1));
    budget->scattered = (size_t)ceil(
        lesser(power_of_two(has_pairs ? SCATTER_BITS_FOR_TWO : SCATTER_BITS_FOR_ONE), most) *
        effort);
    budget->rows = (size_t)ceil(
        lesser(has_pairs ? ROWS_FOR_TWO : ROWS_FOR_ONE, WORK_OF_ESTIMATES / budget->row_work) *
        greater(effort, root));
    budget->guesses = (size_t)ceil(lesser(GUESSES, most) * root);
}

Budget budget_for(const Spec *spec, bool is_quick) {
    const double scale = lesser(spec->effort, 1) / (is_quick ? QUICK_SHARE : 1);
    const double step_work = work_of_step(&spec->reference);
    const double singles = WORK_OF_SINGLES * sqrt(scale) / step_work;
    const double shortening =
        power_of_two(double_exponent(sqrt(lesser(scale / EFFORT_OF_WHOLE_LINES, 1))));
    const bool is_wide = type_is_float64(&spec->numerics.result);
    const double local_work = LOCAL_WORK - (spec->numerics.arity == 1 ? 0
                                            : is_wide                 ? 2 * SCATTER_WORK
                                                                      : SCATTER_WORK);
    /* A call of a narrower type is cheaper, so it takes more of them to pay for a model. */
    const size_t local_line = is_wide ? LOCAL_LINE : 2 * LOCAL_LINE;
    Budget budget = {
        .step_work = step_work,
        .survey_work = SURVEY_WORK * scale,
        .local_work = local_work * scale,
        .sample = count_within(singles, LEAST_COUNT, SAMPLE),
        .special_cases = count_within(singles, LEAST_COUNT, SIZE_MAX / 2),
        .first_lines =
            count_within(singles / (2 * STEPS_IN_LINE), LINES_IN_ROUND / 2, SIZE_MAX / 2),
        .first_line =
            count_within((double)FIRST_LINE * shortening * shortening, LEAST_COUNT / 4, FIRST_LINE),
        .survey_line = count_within((double)SURVEY_LINE * shortening, LEAST_COUNT, SURVEY_LINE),
        .local_line = count_within((double)local_line * shortening, LEAST_COUNT, local_line)};
    const double line_work = (double)budget.local_line + (double)STEPS_IN_LINE * step_work;
    budget.lines_in_round =
        count_within(budget.local_work / ((double)LEAST_ROUNDS * line_work), 1, LINES_IN_ROUND);
    allow_estimates(&budget, spec, spec->effort / (is_quick ? QUICK_SHARE : 1));
    return budget;
}

double planned_calls(const Spec *spec, bool is_quick) {
    const Budget budget = budget_for(spec, is_quick);
    const double work =
        (double)LOCAL_SEARCHES_PER_EFFORT * greater(spec->effort, 1) * budget.local_work;
    const double line = (double)budget.local_line;
    return work * line / (line + (double)STEPS_IN_LINE * budget.step_work) +
           (double)(budget.scattered + budget.sample + CHECKSUM_LINE * checksum_lines_for(spec));
}

size_t checksum_lines_for(const Spec *spec) {
    enum { LEAST_LINES = 16 };
    return count_within((double)CHECKSUM_LINES * (spec->effort / EFFORT_OF_WHOLE_CHECKSUM),
                        LEAST_LINES, CHECKSUM_LINES);
}
