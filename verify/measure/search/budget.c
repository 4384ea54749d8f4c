#include "measure/search/budget.h"

#include "measure/work.h"

enum {
    QUICK_SHARE = 32,
    SAMPLE = 1 << 15,
    FIRST_LINE = 1024,
    SURVEY_LINE = 2048,
    LOCAL_LINE = 8192,
    LEAST_COUNT = 64, /* of inputs in a line, a sample or a list */
    LEAST_ROUNDS = 8,
    STEPS_IN_LINE = 3
};

/* A survey and the local searches of one effort take some ten seconds on two cores. */
#define SURVEY_WORK 3e8
#define LOCAL_WORK 2.5e8
/* The inputs that MPFR takes one by one find the most for their count. So their work shrinks only
 * as the root of the effort. */
#define WORK_OF_SINGLES 1e9
/* Below these efforts the lines get shorter, and the checksum gets fewer of them. */
#define EFFORT_OF_WHOLE_LINES 0.125
#define EFFORT_OF_WHOLE_CHECKSUM 0.01

static size_t count_within(double count, size_t least, size_t most) {
    return (size_t)lesser(greater(count, (double)least), (double)most);
}

Budget budget_for(const Spec *spec, bool is_quick) {
    const double scale = lesser(spec->effort, 1) / (is_quick ? QUICK_SHARE : 1);
    const double step_work = work_of_step(&spec->reference);
    const double singles = WORK_OF_SINGLES * sqrt(scale) / step_work;
    const double shortening =
        power_of_two(double_exponent(sqrt(lesser(scale / EFFORT_OF_WHOLE_LINES, 1))));
    Budget budget = {
        .survey_work = SURVEY_WORK * scale,
        .local_work = LOCAL_WORK * scale,
        .sample = count_within(singles, LEAST_COUNT, SAMPLE),
        .special_cases = count_within(singles, LEAST_COUNT, SIZE_MAX / 2),
        .first_lines =
            count_within(singles / (2 * STEPS_IN_LINE), LINES_IN_ROUND / 2, SIZE_MAX / 2),
        .first_line =
            count_within((double)FIRST_LINE * shortening * shortening, LEAST_COUNT / 4, FIRST_LINE),
        .survey_line = count_within((double)SURVEY_LINE * shortening, LEAST_COUNT, SURVEY_LINE),
        .local_line = count_within((double)LOCAL_LINE * shortening, LEAST_COUNT, LOCAL_LINE)};
    const double line_work = (double)budget.local_line + STEPS_IN_LINE * step_work;
    budget.lines_in_round =
        count_within(budget.local_work / (LEAST_ROUNDS * line_work), 1, LINES_IN_ROUND);
    return budget;
}

size_t checksum_lines_for(const Spec *spec) {
    enum { LEAST_LINES = 16 };
    return count_within((double)CHECKSUM_LINES * (spec->effort / EFFORT_OF_WHOLE_CHECKSUM),
                        LEAST_LINES, CHECKSUM_LINES);
}
