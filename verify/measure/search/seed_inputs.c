#include "measure/search/seed_inputs.h"

#include "base/util/memory.h"
#include "measure/hard/levels.h"

enum { SEED_OF_SAMPLE = 1 << 15 };

static void moves_add(Moves *moves, WorkKind kind, Line line) {
    moves->all = grow(moves->all, moves->count, sizeof(Move));
    moves->all[moves->count++] = (Move){kind, line};
}

/* Each place comes once, and in the sample if it was drawn for that. Their order is scattered, so
 * that the first round already meets large errors. */
static void add_singles(Moves *moves, const Spec *spec, const SpecialCases *special_cases,
                        size_t sample_size, Places *singles) {
    Places sample = {0};
    Random random = random_from(SEED_OF_SAMPLE);
    for (size_t i = 0; i < sample_size; i++) {
        const Ordinal x = random_ordinal(&random, spec->interval.ordinals);
        places_add(&sample, (Place){x, random_ordinal(&random, spec_inputs(spec, VARIABLE_Y))});
    }
    places_shuffle(&sample);
    Places special = {0};
    places_add_all(&special, &special_cases->notable);
    places_add_all(&special, &special_cases->others);
    places_shuffle(&special);
    for (size_t i = 0; i < special.count; i++)
        if (!places_have(&sample, special.places[i]))
            moves_add(moves, WORK_SPECIAL_CASE, line_of_one(special.places[i]));
    for (size_t i = 0; i < sample.count; i++)
        moves_add(moves, WORK_SAMPLE, line_of_one(sample.places[i]));
    places_add_all(singles, &special);
    places_add_all(singles, &sample);
    places_shuffle(singles);
    places_clear(&special);
    places_clear(&sample);
}

/* Draws by ordinal, by value, or within 2^+-16. */
static Ordinal for_checksum(Random *random, const NumberType *type, Stretch inputs) {
    const double low = value_at(type, inputs.first);
    const double high = value_at(type, inputs.end - 1);
    const uint64_t choice = random_bits(random);
    const double share = random_share(random);
    const double moderate =
        (choice & 4 ? 1 + share : -1 - share) * power_of_two((int)(choice >> 3 & 31) - 16);
    const double value = choice & 1                           ? NAN
                         : choice & 2 && isfinite(high - low) ? low + (high - low) * share
                                                              : moderate;
    const Ordinal ordinal = isnan(value) ? ORDINAL_END : ordinal_near(type, value);
    return stretch_has(inputs, ordinal) ? ordinal : random_ordinal(random, inputs);
}

/* Baselines hold the checksum, so these are fixed. */
static void add_checksum_lines(Moves *moves, WorkKind kind, const Spec *spec, size_t count) {
    const NumberType *type = &spec->numerics.input;
    const Stretch xs = spec->interval.ordinals;
    Random random = random_from(CHECKSUM_LINES);
    for (size_t i = 0; i < count; i++) {
        const Ordinal x = for_checksum(&random, type, xs);
        const Ordinal y =
            spec->numerics.arity > 1
                ? for_checksum(&random, last_type(&spec->numerics), spec_inputs(spec, VARIABLE_Y))
                : 0;
        const Ordinal room = earlier(even_stretch(type, x).end, xs.end) - x;
        moves_add(moves, kind, (Line){{x, y}, {1, 0}, (size_t)earlier(room, CHECKSUM_LINE)});
    }
}

/* By value: most floats of a cell next to 0 are far smaller than a plot can show. */
static Ordinal in_cell(LocalSearch *local_search, size_t cell, Variable variable) {
    const NumberType *type = plan_type(local_search->plan, variable);
    const Stretch inputs = plan_cell_inputs(local_search->plan, cell, variable);
    const double low = value_at(type, inputs.first);
    const double value =
        low + (value_at(type, inputs.end - 1) - low) * random_share(&local_search->random);
    const Ordinal ordinal = ordinal_near(type, value);
    return !isnan(value) && stretch_has(inputs, ordinal)
               ? ordinal
               : random_ordinal(&local_search->random, inputs);
}

/* For one argument, the cells end at the binades. */
static Places find_first_places(LocalSearch *local_search) {
    const Plan *plan = local_search->plan;
    Places places = {0};
    for (size_t cell = 0; cell < plan->cell_count; cell++) {
        const Ordinal x = in_cell(local_search, cell, VARIABLE_X);
        places_add(
            &places,
            (Place){x, plan->numerics->arity > 1 ? in_cell(local_search, cell, VARIABLE_Y) : 0});
    }
    for (Variable variable = 0; variable < MAX_ARITY && plan->numerics->arity > 1; variable++) {
        const Stretch inputs = plan_inputs(plan, variable);
        for (Stretch binade = {inputs.first, inputs.first}; binade.end < inputs.end;) {
            binade = (Stretch){
                binade.end, earlier(binade_end(plan_type(plan, variable), binade.end), inputs.end)};
            const Ordinal own = random_ordinal(&local_search->random, binade);
            places_add(&places,
                       place_with(variable, own,
                                  local_search_draw(local_search, other_variable(variable))));
            if (variable == VARIABLE_X)
                places_add(&places, (Place){own, local_search_draw_diagonal(local_search, own)});
        }
    }
    return places;
}

static void add_each(Moves *moves, WorkKind kind, const Places *places) {
    for (size_t i = 0; i < places->count; i++)
        moves_add(moves, kind, line_of_one(places->places[i]));
}

Moves plan_seed_inputs(LocalSearch *local_search, const Budget *budget, const Hints *hints,
                       Places *singles) {
    const Spec *spec = local_search->plan->spec;
    Moves moves = {0};
    add_each(&moves, WORK_WITNESS, &hints->witnesses);
    add_singles(&moves, spec, local_search->special_cases, budget->sample, singles);
    add_checksum_lines(&moves, WORK_CHECKSUM, spec, checksum_lines_for(spec));
    if (hints->checksum_lines != checksum_lines_for(spec))
        add_checksum_lines(&moves, WORK_EARLIER_CHECKSUM, spec, hints->checksum_lines);
    Places first = find_first_places(local_search);
    places_thin(&first, budget->first_lines);
    for (size_t i = 0; i < first.count; i++)
        moves_add(&moves, WORK_SCAN,
                  local_search_line_at(local_search, first.places[i], budget->first_line));
    places_clear(&first);
    return moves;
}

static void add_numbers(Moves *moves, WorkKind kind, size_t count, size_t at_once) {
    for (size_t first = 0; first < count; first += at_once)
        moves_add(
            moves, kind,
            line_of_stretch((Stretch){
                (Ordinal)first, (Ordinal)(count - first < at_once ? count : first + at_once)}));
}

/* A fault beside a boundary need not show at the very first input. */
static void add_boundaries(Moves *moves, LocalSearch *local_search, const Budget *budget,
                           const Places *boundaries) {
    enum { NEIGHBOURS = 64 };
    const size_t count =
        boundaries->count < budget->special_cases ? boundaries->count : budget->special_cases;
    add_each(moves, WORK_HINT, &(Places){boundaries->places, count});
    for (size_t i = 0; i < count && i < budget->first_lines; i++)
        moves_add(moves, WORK_SCAN,
                  local_search_neighbours(local_search, boundaries->places[i],
                                          budget->first_line < NEIGHBOURS ? budget->first_line
                                                                          : NEIGHBOURS));
}

Moves plan_further_inputs(LocalSearch *local_search, const Budget *budget, const Hints *hints,
                          const Places *singles) {
    enum { GUESSES_AT_ONCE = 1024, BY_BINADE_SHARE = 16 };
    Moves moves = {0};
    for (int is_again = 0; is_again < 2; is_again++)
        for (size_t i = 0; i < hints->listed.count; i++)
            if (places_have(singles, hints->listed.places[i]) == is_again)
                moves_add(&moves, is_again ? WORK_LISTED_AGAIN : WORK_LISTED,
                          line_of_one(hints->listed.places[i]));
    add_boundaries(&moves, local_search, budget, &hints->boundaries);
    add_numbers(&moves, WORK_GUESSES, hints->guesses.count, GUESSES_AT_ONCE);
    add_numbers(&moves, WORK_LEVELS, budget->rows, RUN_SIZE / MOST_PLACES_IN_ROW);
    add_numbers(&moves, WORK_SCATTER, budget->scattered, RUN_SIZE);
    const Numerics *numerics = local_search->plan->numerics;
    if (!type_is_floating(&numerics->input) || !type_is_floating(last_type(numerics)))
        add_numbers(&moves, WORK_SCATTER_BY_BINADE, budget->scattered / BY_BINADE_SHARE, RUN_SIZE);
    return moves;
}
