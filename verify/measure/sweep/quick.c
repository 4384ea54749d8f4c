#include "measure/sweep/quick.h"

#include "base/util/hash.h"
#include "base/util/memory.h"
#include "measure/hard/levels.h"
#include "measure/hard/special_cases.h"
#include "measure/search/budget.h"
#include "measure/search/shortlist.h"

/* Each input costs a whole run here, so a sample takes this share of the rows of a quick search. */
enum { ROWS_SHARE = 8 };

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

/* The runs of all guesses could be most of a sweep, so only those of a shortlist are taken. After a
 * fault the sample takes all of that call, and so meets the fault itself. */
static void take_best_guesses(bool *is_taken, const Plan *plan, const Places *guesses,
                              const Candidate *candidate) {
    enum { AT_ONCE = 256 };
    static const double records[MAX_GOALS];
    Runner runner = {0};
    Shortlister shortlister;
    shortlister_init(&shortlister, plan);
    bool is_running = guesses->count > 0 && runner_start(&runner, candidate, RUN_SIZE, &(Error){0});
    for (size_t first = 0; first < guesses->count && is_running; first += AT_ONCE) {
        Place places[AT_ONCE];
        Input inputs[AT_ONCE];
        double results[AT_ONCE];
        size_t count = (size_t)earlier((Ordinal)(guesses->count - first), AT_ONCE);
        memcpy(places, guesses->places + first, count * sizeof(Place));
        count = keep_included(runner.exclusion, places, count);
        for (size_t i = 0; i < count; i++)
            inputs[i] = input_at(plan->numerics, places[i]);
        is_running = count == 0 || runner_evaluate(&runner, inputs, count, 0, results);
        const Shortlist list =
            make_shortlist(&shortlister, inputs, results, is_running ? count : 0, records);
        take_runs_of(is_taken, plan, &(Places){places, is_running ? 0 : count});
        for (size_t i = 0; i < list.count; i++)
            take_runs_of(is_taken, plan, &(Places){&places[list.indices[i]], 1});
    }
    shortlister_clear(&shortlister);
    runner_stop(&runner);
}

static void take_levels(bool *is_taken, const Plan *plan) {
    const Budget budget = budget_for(plan->spec, true);
    Places levels = {0};
    Estimator estimator;
    estimator_init_reference(&estimator, plan->spec, false);
    for (size_t row = 0; row < budget.rows / ROWS_SHARE; row++)
        add_levels_of_row(plan, &estimator, row, &levels);
    take_runs_of(is_taken, plan, &levels);
    estimator_clear(&estimator);
    places_clear(&levels);
}

bool *choose_quick_runs(const Plan *plan, const Schedule *schedule, const Hints *hints,
                        const Candidate *candidate) {
    const Ordinal first = schedule->all.first / RUN_SIZE;
    const Ordinal last = (schedule->all.end - 1) / RUN_SIZE;
    bool *is_taken = allocate((size_t)last + 1, sizeof(bool));
    for (Ordinal run = first; run <= last; run++)
        is_taken[run] = run == first || run == last || is_scattered_run(run);
    take_runs_of(is_taken, plan, &hints->special_cases->notable);
    take_runs_of(is_taken, plan, &hints->special_cases->others);
    take_levels(is_taken, plan);
    take_runs_of(is_taken, plan, &hints->witnesses);
    take_runs_of(is_taken, plan, &hints->listed);
    take_runs_of(is_taken, plan, &hints->boundaries);
    take_best_guesses(is_taken, plan, &hints->guesses, candidate);
    return is_taken;
}
