#include "measure/search/special_cases.h"

#include "base/util/memory.h"
#include "base/util/random.h"

enum {
    NEIGHBOURS = 3,        /* on each side */
    MOST_VALUES = 160,     /* special ones, of one argument */
    MOST_THRESHOLDS = 48,  /* of one argument */
    THRESHOLDS_IN_ROW = 6, /* with two */
    RUNGS_IN_ROW = 48,
    EDGES = 1024 /* tries, along each argument */
};

static void places_add(Places *places, Place place) {
    places->places = grow(places->places, places->count, sizeof(Place));
    places->places[places->count++] = place;
}

void special_cases_clear(SpecialCases *special_cases) {
    free(special_cases->notable.places);
    free(special_cases->others.places);
    free(special_cases->edges.places);
}

/* These are values of one argument. */
typedef struct {
    Ordinal ordinals[MOST_VALUES];
    size_t count;
} Values;

static void add_ordinal(Values *values, Stretch inputs, Ordinal ordinal) {
    for (size_t i = 0; i < values->count; i++)
        if (values->ordinals[i] == ordinal)
            return;
    if (stretch_has(inputs, ordinal) && values->count < MOST_VALUES)
        values->ordinals[values->count++] = ordinal;
}

static Values values_among(const NumberType *type, Stretch inputs, const double *sizes,
                           size_t count) {
    Values values = {0};
    add_ordinal(&values, inputs, inputs.first);
    add_ordinal(&values, inputs, inputs.end - 1);
    for (size_t i = 0; i < 2 * count; i++) {
        const double value = type_round(type, sizes[i / 2], ROUND_NEAREST).value;
        const double negated = type_round(type, -sizes[i / 2], ROUND_NEAREST).value;
        add_ordinal(&values, inputs,
                    ordinal_of(type, i % 2 == 0     ? value
                                     : isnan(value) ? -value
                                                    : negated));
    }
    return values;
}

static Values special_values(const NumberType *type, Stretch inputs) {
    const double whole = power_of_two(type->precision); /* from here on all are even */
    const double sizes[] = {0,
                            INFINITY,
                            NAN,
                            type->least_ulp,
                            type->least_normal - type->least_ulp,
                            type->least_normal,
                            type->greatest,
                            sqrt(type->least_normal),
                            sqrt(type->greatest),
                            1 - 1 / whole,
                            1,
                            1 + 2 / whole,
                            0.1,
                            0.5,
                            1.5,
                            2,
                            3,
                            4,
                            10,
                            1 / 3.0,
                            M_PI_4,
                            M_PI_2,
                            M_PI,
                            2 * M_PI,
                            M_E,
                            M_LN2,
                            whole / 2 - 0.5,
                            whole / 2,
                            whole - 1,
                            whole,
                            0x1p31,
                            0x1p32,
                            0x1p63,
                            0x1p64};
    return values_among(type, inputs, sizes, COUNT_OF(sizes));
}

typedef struct {
    const Plan *plan;
    Judge judge;
    SpecialCases found;
} Finder;

static void add_other(Finder *finder, Place place) {
    if (plan_has_place(finder->plan, place))
        places_add(&finder->found.others, place);
}

static void add_both_sides(Finder *finder, Variable variable, Ordinal moving, Ordinal resting,
                           Ordinal distance) {
    const Stretch inputs = plan_inputs(finder->plan, variable);
    if (stretch_size((Stretch){moving, inputs.end}) > (uint64_t)distance)
        add_other(finder, place_with(variable, moving + distance, resting));
    if (stretch_size((Stretch){inputs.first, moving}) >= (uint64_t)distance)
        add_other(finder, place_with(variable, moving - distance, resting));
}

static void add_notable(Finder *finder, Variable variable, Ordinal moving, Ordinal resting) {
    places_add(&finder->found.notable, place_with(variable, moving, resting));
    for (Ordinal distance = 1; distance <= NEIGHBOURS; distance++)
        add_both_sides(finder, variable, moving, resting, distance);
}

/* Code puts its own threshold at a round number nearby, and what lies between the two goes wrong.
 * So every scale of distance is tried, up to a binade. */
static void add_threshold(Finder *finder, Variable variable, Ordinal moving, Ordinal resting) {
    add_notable(finder, variable, moving, resting);
    for (int bits = 2; bits < plan_type(finder->plan, variable)->precision; bits++)
        add_both_sides(finder, variable, moving, resting, (Ordinal)1 << bits);
}

/* NaN; or with its sign 0, subnormal, normal or beyond the range. */
static int class_at(Finder *finder, Place place) {
    const NumberType *type = &finder->plan->numerics->result;
    const double correct =
        judge_input(&finder->judge, input_at(finder->plan->numerics, place), NAN).correct;
    const double size = fabs(correct);
    const int rank = isnan(correct)              ? 4
                     : size == 0                 ? 0
                     : size < type->least_normal ? 1
                     : size < type->greatest     ? 2
                                                 : 3;
    return correct < 0 ? -rank : rank;
}

/* Each change of class between two inputs that bisection comes upon, while there is room. */
static void find_thresholds(Finder *finder, Variable variable, Ordinal low, Ordinal high,
                            Ordinal resting, int *room) {
    const int last_class = class_at(finder, place_with(variable, high, resting));
    for (int kind = class_at(finder, place_with(variable, low, resting));
         kind != last_class && *room > 0; --*room) {
        Ordinal above = high;
        while (stretch_size((Stretch){low, above}) > 1) {
            const Ordinal middle =
                stretch_at((Stretch){low, above}, stretch_size((Stretch){low, above}) / 2);
            *(class_at(finder, place_with(variable, middle, resting)) == kind ? &low : &above) =
                middle;
        }
        add_threshold(finder, variable, above, resting);
        low = above;
        kind = class_at(finder, place_with(variable, low, resting));
    }
}

/* Outward from 1, so that a wave uses up the room on its nearest zeros. `rungs` is about how many
 * places are looked at on each side. */
static void try_powers_of_two(Finder *finder, Variable variable, Ordinal resting, int rungs,
                              int room) {
    const NumberType *type = plan_type(finder->plan, variable);
    const Stretch inputs = plan_inputs(finder->plan, variable);
    const Ordinal one = ordinal_near(type, 1);
    const Ordinal start = later(inputs.first, earlier(one, inputs.end - 1));
    for (int way = 1; way >= -1; way -= 2) {
        const Stretch side =
            way > 0 ? (Stretch){start, inputs.end - 1} : (Stretch){inputs.first, start};
        const uint64_t size = stretch_size(side);
        int left = room / 2;
        for (int rung = 0; rung < rungs; rung++) {
            Ordinal ends[2];
            for (int end = 0; end < 2; end++) {
                const double share = (double)(rung + end) / rungs;
                const uint64_t distance =
                    share < 1 ? (uint64_t)((double)size * share * share) : size;
                ends[way > 0 ? end : !end] = stretch_at(side, way > 0 ? distance : size - distance);
            }
            find_thresholds(finder, variable, ends[0], ends[1], resting, &left);
        }
    }
}

/* A value near 1 in either sense: by its exponent, or by its distance. */
static Ordinal random_row(const NumberType *type, Stretch inputs, Random *random) {
    enum { BINADES = 24 };
    const double size =
        (1 + random_share(random)) * power_of_two((int)random_index(random, BINADES) - BINADES / 2);
    const double sign = random_index(random, 2) == 0 ? 1 : -1;
    const double value = size < 1 && random_index(random, 4) != 0 ? 1 + sign * size : sign * size;
    const Ordinal ordinal = ordinal_near(type, value);
    return stretch_has(inputs, ordinal)
               ? ordinal
               : stretch_at(inputs, random_index(random, stretch_size(inputs)));
}

/* From near 1 towards one end, to the last place where the reference is normal, roughly. */
static void add_edge(Finder *finder, Variable variable, Random *random) {
    enum { NORMAL = 2, PARTS_OF_BINADE = 32 };
    const NumberType *type = plan_type(finder->plan, variable);
    const Stretch inputs = plan_inputs(finder->plan, variable);
    const Ordinal resting = random_row(plan_type(finder->plan, other_variable(variable)),
                                       plan_inputs(finder->plan, other_variable(variable)), random);
    Ordinal inside = random_row(type, inputs, random);
    const double far = copysign(random_index(random, 4) == 0 ? type->least_ulp : type->greatest,
                                value_at(type, inside));
    Ordinal outside =
        later(inputs.first, earlier(ordinal_of(type, greater(far, type->least)), inputs.end - 1));
    if (abs(class_at(finder, place_with(variable, inside, resting))) != NORMAL ||
        abs(class_at(finder, place_with(variable, outside, resting))) == NORMAL)
        return;
    const uint64_t enough = stretch_size(even_stretch(type, inside)) / PARTS_OF_BINADE + 1;
    for (Stretch between; between = (Stretch){earlier(inside, outside), later(inside, outside)},
                          stretch_size(between) > enough;) {
        const Ordinal middle = stretch_at(between, stretch_size(between) / 2);
        *(abs(class_at(finder, place_with(variable, middle, resting))) == NORMAL ? &inside
                                                                                 : &outside) =
            middle;
    }
    places_add(&finder->found.edges, place_with(variable, inside, resting));
}

static void add_binades(Finder *finder, Variable variable, const Values *axes, Random *random) {
    const Numerics *numerics = finder->plan->numerics;
    const NumberType *type = plan_type(finder->plan, variable);
    const NumberType *other = plan_type(finder->plan, other_variable(variable));
    const Stretch inputs = plan_inputs(finder->plan, variable);
    for (Ordinal first = inputs.first; first < inputs.end;) {
        const Stretch even = stretch_overlap(even_stretch(type, first), inputs);
        const Ordinal picks[] = {even.first, even.end - 1,
                                 stretch_at(even, random_index(random, stretch_size(even)))};
        for (size_t i = 0; i < COUNT_OF(picks) && numerics->arity == 1; i++)
            add_other(finder, (Place){.x = picks[i]});
        for (size_t i = 0; i < axes->count && numerics->arity > 1; i++)
            add_other(finder, place_with(variable, picks[random_index(random, COUNT_OF(picks))],
                                         axes->ordinals[i]));
        const Ordinal diagonal = picks[variable == VARIABLE_Y ? 2 : 0];
        const double value = value_at(type, diagonal);
        if (numerics->arity > 1) {
            add_other(finder,
                      place_with(variable, diagonal,
                                 same_type(type, other) ? diagonal : ordinal_near(other, value)));
            add_other(finder, place_with(variable, diagonal, ordinal_near(other, -value)));
        }
        first = even.end;
    }
}

static void add_for_one(Finder *finder, Random *random) {
    const Plan *plan = finder->plan;
    const Stretch inputs = plan_inputs(plan, VARIABLE_X);
    Values values = special_values(&plan->numerics->input, inputs);
    for (const Limit *limit = plan->limits; limit < plan->limits + plan->limit_count; limit++) {
        add_ordinal(&values, inputs, limit->inputs.first);
        add_ordinal(&values, inputs, limit->inputs.end - 1);
    }
    for (size_t i = 0; i < values.count; i++)
        add_notable(finder, VARIABLE_X, values.ordinals[i], 0);
    try_powers_of_two(finder, VARIABLE_X, 0, DBL_MAX_EXP / 2, MOST_THRESHOLDS);
    add_binades(finder, VARIABLE_X, &values, random);
}

static void add_for_two(Finder *finder, Random *random) {
    static const double on_axes[] = {0, 1};
    static const double for_thresholds[] = {0.3, 2, 3.7, 1000};
    const Plan *plan = finder->plan;
    const Values xs = special_values(plan_type(plan, VARIABLE_X), plan_inputs(plan, VARIABLE_X));
    const Values ys = special_values(plan_type(plan, VARIABLE_Y), plan_inputs(plan, VARIABLE_Y));
    for (size_t i = 0; i < xs.count * ys.count; i++)
        add_other(finder, (Place){xs.ordinals[i / ys.count], ys.ordinals[i % ys.count]});
    for (size_t i = 0; i < xs.count + ys.count; i++)
        places_add(&finder->found.notable,
                   (Place){xs.ordinals[i % xs.count], ys.ordinals[i % ys.count]});
    for (Variable variable = 0; variable < MAX_ARITY; variable++) {
        const Stretch resting = plan_inputs(plan, other_variable(variable));
        const NumberType *type = plan_type(plan, other_variable(variable));
        const Values axes = values_among(type, resting, on_axes, COUNT_OF(on_axes));
        const Values rows = values_among(type, resting, for_thresholds, COUNT_OF(for_thresholds));
        add_binades(finder, variable, &axes, random);
        for (int i = 0; i < EDGES; i++)
            add_edge(finder, variable, random);
        for (size_t i = 0; i < rows.count; i++)
            try_powers_of_two(finder, variable, rows.ordinals[i], RUNGS_IN_ROW, THRESHOLDS_IN_ROW);
    }
}

SpecialCases find_special_cases(const Plan *plan) {
    Finder finder = {.plan = plan};
    Random random = random_from(0);
    judge_init(&finder.judge, plan);
    (plan->numerics->arity > 1 ? add_for_two : add_for_one)(&finder, &random);
    judge_clear(&finder.judge);
    return finder.found;
}
