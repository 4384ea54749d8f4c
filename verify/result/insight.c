#include "result/insight.h"

#include "evaluation/candidate/candidate.h"
#include "measure/hard/boundaries.h"
#include "measure/hard/guesses.h"
#include "measure/hard/scatter.h"
#include "measure/search/budget.h"

static void add_some(Places *places, const Places *more, size_t most) {
    places_add_all(places, &(Places){more->places, more->count < most ? more->count : most});
}

static void look_into_one(const Plan *plan, const Candidate *candidate, bool is_quick, Hints *hints,
                          Insight *insight) {
    enum { MOST_OF_EACH = 1 << 14, ALLOWANCE_FOR_ONE = 8 };
    const Budget budget = budget_for(plan->spec, is_quick);
    guess_inputs(plan, candidate, budget.guesses, &hints->guesses, insight);
    if (!candidate_can_be_traced(candidate))
        return;
    const size_t most =
        (size_t)earlier(MOST_OF_EACH, (Ordinal)budget.special_cases / ALLOWANCE_FOR_ONE);
    Places first = {0};
    for (size_t i = 0; i < most; i++) {
        Place place;
        scatter_places(plan, i, 1, &place);
        places_add(&first, place);
    }
    add_some(&first, &hints->guesses, most);
    places_add_all(&first, &hints->listed);
    places_add_all(&first, &hints->special_cases->notable);
    places_add_all(&first, &hints->special_cases->others);
    find_boundaries(plan, candidate, &first, budget.special_cases, &hints->boundaries, insight);
    places_clear(&first);
}

void look_into_code(const Plan *plan, const Candidate *candidate, bool is_quick, Hints *hints,
                    Insight *insight) {
    places_clear(&hints->guesses);
    places_clear(&hints->boundaries);
    insight_clear(insight);
    look_into_one(plan, candidate, is_quick, hints, insight);
    for (size_t i = 0; i < candidate_peer_count(candidate); i++) {
        Hints theirs = {.special_cases = hints->special_cases, .listed = hints->listed};
        Insight unused = {0};
        look_into_one(plan, &candidate->peers[i], is_quick, &theirs, &unused);
        places_add_all(&hints->guesses, &theirs.guesses);
        places_add_all(&hints->boundaries, &theirs.boundaries);
        places_shuffle(&hints->guesses);
        places_shuffle(&hints->boundaries);
        places_clear(&theirs.guesses);
        places_clear(&theirs.boundaries);
        insight_clear(&unused);
    }
}
