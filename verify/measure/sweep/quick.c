#include "measure/sweep/quick.h"

#include "base/util/hash.h"
#include "base/util/memory.h"
#include "measure/hard/special_cases.h"
#include "measure/search/budget.h"

/* A fixed place in each group of runs would sit on the knots of a table. Steps of the golden
 * section fall in with no period. */
static bool is_scattered_run(Ordinal run) {
    const uint32_t place = (uint32_t)(run / QUICK_SPACING) * (uint32_t)(GOLDEN_SECTION >> 32);
    return run % QUICK_SPACING == (Ordinal)place * QUICK_SPACING >> 32;
}

static void take_runs_of(bool *is_taken, const Plan *plan, const Places *places) {
    for (const Place *place = places->places; place < places->places + places->count; place++)
        is_taken[input_number(plan->spec, *place) / RUN_SIZE] = true;
}

bool *choose_quick_runs(const Plan *plan, const Schedule *schedule) {
    const Ordinal first = schedule->all.first / RUN_SIZE;
    const Ordinal last = (schedule->all.end - 1) / RUN_SIZE;
    bool *is_taken = allocate((size_t)last + 1, sizeof(bool));
    for (Ordinal run = first; run <= last; run++)
        is_taken[run] = run == first || run == last || is_scattered_run(run);
    SpecialCases special_cases =
        find_special_cases(plan, budget_for(plan->spec, true).special_cases);
    take_runs_of(is_taken, plan, &special_cases.notable);
    take_runs_of(is_taken, plan, &special_cases.others);
    special_cases_clear(&special_cases);
    return is_taken;
}
