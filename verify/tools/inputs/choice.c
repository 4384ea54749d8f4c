#include "tools/inputs/choice.h"

#include "base/util/hash.h"
#include "definition/listed.h"
#include "evaluation/runner/exclusion.h"
#include "measure/hard/levels.h"
#include "measure/hard/scatter.h"
#include "measure/hard/special_cases.h"
#include "measure/search/budget.h"

typedef struct {
    Plan plan;
    Exclusion *exclusion;
    Places *chosen;
} Chooser;

/* Most ways to write a number have only one NaN. */
static bool has_odd_nan(const Numerics *numerics, Place place) {
    bool has = false;
    for (Variable variable = 0; variable < numerics->arity; variable++) {
        const NumberType *type = &numerics->arguments[variable];
        const Ordinal ordinal = ordinal_in_place(place, variable);
        has |= isnan(value_at(type, ordinal)) && ordinal != ordinal_of(type, NAN);
    }
    return has;
}

/* Adds those that are new, until there are `most` in all. */
static void choose_from(Chooser *chooser, const Places *offered, size_t most) {
    Places *chosen = chooser->chosen;
    const size_t before = chosen->count;
    for (size_t i = 0; i < offered->count; i++)
        if (plan_has_place(&chooser->plan, offered->places[i]) &&
            !has_odd_nan(chooser->plan.numerics, offered->places[i]) &&
            inclusion_of(chooser->exclusion, offered->places[i]) == INCLUDED)
            places_add(chosen, offered->places[i]);
    places_drop_repeats(chosen);
    chosen->count = chosen->count <= most ? chosen->count : most > before ? most : before;
}

static void choose_all(Chooser *chooser) {
    const Stretch xs = plan_inputs(&chooser->plan, VARIABLE_X);
    const Stretch ys = plan_inputs(&chooser->plan, VARIABLE_Y);
    for (Ordinal x = xs.first; x < xs.end; x++)
        for (Ordinal y = ys.first; y < ys.end; y++)
            if (inclusion_of(chooser->exclusion, (Place){x, y}) == INCLUDED)
                places_add(chooser->chosen, (Place){x, y});
}

static Places list_named(const Spec *spec) {
    const Stretch xs = spec->interval.ordinals;
    const Stretch ys = spec_inputs(spec, VARIABLE_Y);
    Places named = {0};
    places_add(&named, (Place){xs.first, ys.first});
    places_add(&named, (Place){xs.end - 1, ys.end - 1});
    const Requirement *exact_at = spec_requirement(spec, REQUIRE_EXACT_AT);
    for (size_t i = 0; exact_at != NULL && i < exact_at->point_count; i++)
        places_add(&named, place_of(&spec->numerics, (Input){.x = exact_at->points[i]}));
    return named;
}

static Places list_levels(const Plan *plan, size_t count) {
    const size_t rows = budget_for(plan->spec, false).rows;
    Places levels = {0};
    Estimator estimator;
    estimator_init_reference(&estimator, plan->spec, false);
    for (size_t row = 0; row < rows && row < count && levels.count < count; row++)
        add_levels_of_row(plan, &estimator, row, &levels);
    estimator_clear(&estimator);
    return levels;
}

/* The hard inputs leave an eighth for the levels, and those a quarter for the rest. */
static void choose_hard(Chooser *chooser, const Places *listed, size_t count) {
    const Plan *plan = &chooser->plan;
    SpecialCases cases = find_special_cases(plan, budget_for(plan->spec, false).special_cases);
    Places named = list_named(plan->spec);
    choose_from(chooser, &named, count);
    choose_from(chooser, &cases.notable, count);
    choose_from(chooser, listed, count);
    choose_from(chooser, &cases.others, count / 8 * 5);
    Places levels = list_levels(plan, count / 8);
    places_add_all(&levels, &cases.edges);
    places_shuffle(&levels);
    choose_from(chooser, &levels, count / 4 * 3);
    places_clear(&levels);
    places_clear(&named);
    special_cases_clear(&cases);
}

/* The multiples of the golden section, and of the root of 2, fall evenly and out of step. */
static Place place_by_value(const Plan *plan, uint64_t number) {
    static const uint64_t steps[MAX_ARITY] = {GOLDEN_SECTION, 0x6a09e667f3bcc909U};
    Ordinal ordinals[MAX_ARITY] = {0};
    for (Variable variable = 0; variable < MAX_ARITY && variable < plan->numerics->arity;
         variable++) {
        const NumberType *type = plan_type(plan, variable);
        const Stretch inputs = plan_inputs(plan, variable);
        const double share = (double)(number * steps[variable]) * 0x1p-64;
        const double value =
            value_at(type, inputs.first) * (1 - share) + value_at(type, inputs.end - 1) * share;
        if (!isfinite(value))
            return NO_PLACE;
        ordinals[variable] = ordinal_near(type, value);
    }
    return (Place){ordinals[VARIABLE_X], ordinals[VARIABLE_Y]};
}

/* Half are spread over the real line, if that is bounded, and half over the values of the type. It
 * gives up where `except` leaves next to none. */
static void choose_spread(Chooser *chooser, size_t count) {
    enum { MOST_ROUNDS = 16, LEAST_ROUND = 4096 };
    const size_t size = count > LEAST_ROUND ? count : LEAST_ROUND;
    for (uint64_t first = 0; first < MOST_ROUNDS * size && chooser->chosen->count < count;
         first += size) {
        Places offered = {0};
        for (uint64_t number = first; number < first + size; number++) {
            Place place;
            scatter_places(&chooser->plan, number, 1, &place);
            places_add(&offered, place_by_value(&chooser->plan, number + 1));
            places_add(&offered, place);
        }
        choose_from(chooser, &offered, count);
        places_clear(&offered);
    }
}

/* A symmetry can be judged only where an input has its negative beside it. */
static void add_negatives(Chooser *chooser, size_t count) {
    const NumberType *type = &chooser->plan.numerics->input;
    Places both = {0};
    for (size_t i = 0; i < chooser->chosen->count; i++) {
        const Place place = chooser->chosen->places[i];
        const Stretch negative = negatives_of(type, (Stretch){place.x, place.x + 1});
        places_add(&both, place);
        if (negative.first < negative.end && !isnan(value_at(type, place.x)) &&
            inclusion_of(chooser->exclusion, (Place){.x = negative.first}) == INCLUDED)
            places_add(&both, (Place){.x = negative.first});
    }
    places_drop_repeats(&both);
    both.count = both.count < count ? both.count : count;
    places_clear(chooser->chosen);
    *chooser->chosen = both;
}

bool choose_inputs(Places *places, const Spec *spec, size_t count, Error *error) {
    *places = (Places){0};
    Listed listed;
    const bool is_good = listed_load(&listed, spec, error);
    Chooser chooser = {.exclusion = exclusion_new(spec, kernels_at(0), NULL, NULL),
                       .chosen = places};
    plan_init(&chooser.plan, spec);
    const bool has_symmetry = chooser.plan.has_partner[PARTNER_NEGATED];
    if (is_good && spec_input_count(spec) <= (double)count) {
        choose_all(&chooser);
    } else if (is_good) {
        choose_hard(&chooser, &listed.places, has_symmetry ? (count + 1) / 2 : count);
        choose_spread(&chooser, count);
    }
    if (is_good && has_symmetry && spec_input_count(spec) > (double)count)
        add_negatives(&chooser, count);
    plan_clear(&chooser.plan);
    exclusion_free(chooser.exclusion);
    listed_clear(&listed);
    return is_good &&
           (places->count > 0 || FAIL_AT(error, spec_entry(spec, KEY_EXCEPT), 0,
                                         "this leaves out every input that was to be tried"));
}
