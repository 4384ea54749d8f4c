#include "measure/search/seed_inputs.h"

#include "base/util/memory.h"

enum { CHECKSUM_LINES = 1 << 14, CHECKSUM_LINE = 64, FIRST_LINE = 1024 };

static void add_move(SeedInputs *seed_inputs, WorkKind kind, Line line) {
    seed_inputs->moves = grow(seed_inputs->moves, seed_inputs->count, sizeof(Move));
    seed_inputs->moves[seed_inputs->count++] = (Move){kind, line};
}

static Ordinal any_of(Random *random, Stretch inputs) {
    return stretch_at(inputs, random_index(random, stretch_size(inputs)));
}

/* In a scattered order, so that the first round already meets large errors. */
static int by_place(const void *first, const void *second) {
    const Move *a = first;
    const Move *b = second;
    const Place places[2] = {{(Ordinal)hash_mix((uint64_t)a->line.first.x), a->line.first.y},
                             {(Ordinal)hash_mix((uint64_t)b->line.first.x), b->line.first.y}};
    return same_place(places[0], places[1])       ? (int)a->kind - (int)b->kind
           : is_lower_place(places[0], places[1]) ? -1
                                                  : 1;
}

/* Each place once, and in the sample if it was drawn for that. */
static void add_singles(SeedInputs *seed_inputs, const Spec *spec,
                        const SpecialCases *special_cases) {
    SeedInputs all = {0};
    Random random = random_from(SEARCH_SAMPLE);
    for (size_t i = 0; i < SEARCH_SAMPLE; i++) {
        const Ordinal x = any_of(&random, spec->interval.ordinals);
        add_move(&all, WORK_SAMPLE,
                 line_of_one((Place){x, any_of(&random, spec_inputs(spec, VARIABLE_Y))}));
    }
    for (size_t i = 0; i < special_cases->notable.count; i++)
        add_move(&all, WORK_SPECIAL_CASE, line_of_one(special_cases->notable.places[i]));
    for (size_t i = 0; i < special_cases->others.count; i++)
        add_move(&all, WORK_SPECIAL_CASE, line_of_one(special_cases->others.places[i]));
    qsort(all.moves, all.count, sizeof(Move), by_place);
    for (int pass = 0; pass < 2; pass++)
        for (const Move *move = all.moves; move < all.moves + all.count; move++)
            if (move->kind == (pass == 0 ? WORK_SPECIAL_CASE : WORK_SAMPLE) &&
                (move == all.moves || !same_place(move[-1].line.first, move->line.first)))
                add_move(seed_inputs, move->kind, move->line);
    free(all.moves);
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
    return stretch_has(inputs, ordinal) ? ordinal : any_of(random, inputs);
}

/* Baselines hold the checksum, so these are fixed. */
static void add_checksum_lines(SeedInputs *seed_inputs, const Spec *spec) {
    const NumberType *type = &spec->numerics.input;
    const Stretch xs = spec->interval.ordinals;
    Random random = random_from(CHECKSUM_LINES);
    for (size_t i = 0; i < CHECKSUM_LINES; i++) {
        const Ordinal x = for_checksum(&random, type, xs);
        const Ordinal y =
            spec->numerics.arity > 1
                ? for_checksum(&random, last_type(&spec->numerics), spec_inputs(spec, VARIABLE_Y))
                : 0;
        const Ordinal room = earlier(even_stretch(type, x).end, xs.end) - x;
        add_move(seed_inputs, WORK_CHECKSUM,
                 (Line){{x, y}, {1, 0}, (size_t)earlier(room, CHECKSUM_LINE)});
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
    return !isnan(value) && stretch_has(inputs, ordinal) ? ordinal
                                                         : any_of(&local_search->random, inputs);
}

/* For one argument, the cells end at the binades. */
static void add_first_lines(SeedInputs *seed_inputs, LocalSearch *local_search) {
    const Plan *plan = local_search->plan;
    for (size_t cell = 0; cell < plan->cell_count; cell++) {
        const Ordinal x = in_cell(local_search, cell, VARIABLE_X);
        const Place place = {x, plan->numerics->arity > 1 ? in_cell(local_search, cell, VARIABLE_Y)
                                                          : 0};
        add_move(seed_inputs, WORK_SCAN, local_search_line_at(local_search, place, FIRST_LINE));
    }
    for (Variable variable = 0; variable < MAX_ARITY && plan->numerics->arity > 1; variable++) {
        const Stretch inputs = plan_inputs(plan, variable);
        for (Stretch binade = {inputs.first, inputs.first}; binade.end < inputs.end;) {
            binade = (Stretch){
                binade.end, earlier(binade_end(plan_type(plan, variable), binade.end), inputs.end)};
            const Ordinal own = any_of(&local_search->random, binade);
            const Ordinal other = local_search_draw(local_search, other_variable(variable));
            if (variable == VARIABLE_X)
                add_move(seed_inputs, WORK_SCAN,
                         local_search_line_at(
                             local_search,
                             (Place){own, local_search_draw_diagonal(local_search, own)},
                             FIRST_LINE));
            add_move(
                seed_inputs, WORK_SCAN,
                local_search_line_at(local_search, place_with(variable, own, other), FIRST_LINE));
        }
    }
}

SeedInputs plan_seed_inputs(LocalSearch *local_search, const SpecialCases *special_cases,
                            Witnesses witnesses) {
    const Plan *plan = local_search->plan;
    SeedInputs seed_inputs = {0};
    for (size_t i = 0; i < witnesses.count; i++)
        if (plan_has_input(plan, witnesses.inputs[i]))
            add_move(&seed_inputs, WORK_WITNESS,
                     line_of_one(place_of(plan->numerics, witnesses.inputs[i])));
    add_singles(&seed_inputs, plan->spec, special_cases);
    add_checksum_lines(&seed_inputs, plan->spec);
    add_first_lines(&seed_inputs, local_search);
    return seed_inputs;
}
