#include "measure/hard/special_cases.h"

#include "base/util/memory.h"
#include "measure/hard/round_numbers.h"
#include "measure/hard/thresholds.h"
#include "measure/hard/waves.h"

enum {
    MOST_VALUES = 160,     /* special ones, of one argument */
    MOST_THRESHOLDS = 48,  /* of one argument */
    THRESHOLDS_IN_ROW = 6, /* with two */
    RUNGS_IN_ROW = 48,
    EDGES = 1024, /* tries, along each argument */
    ALLOWANCE_FOR_RUNG = 16
};

void special_cases_clear(SpecialCases *special_cases) {
    places_clear(&special_cases->notable);
    places_clear(&special_cases->others);
    places_clear(&special_cases->edges);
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

static void add_binades(Finder *finder, Variable variable, const Values *axes) {
    Random *random = &finder->random;
    const Numerics *numerics = finder->plan->numerics;
    const NumberType *type = plan_type(finder->plan, variable);
    const NumberType *other = plan_type(finder->plan, other_variable(variable));
    const Stretch inputs = plan_inputs(finder->plan, variable);
    for (Ordinal first = inputs.first; first < inputs.end;) {
        const Stretch even = stretch_overlap(even_stretch(type, first), inputs);
        const Ordinal picks[] = {even.first, even.end - 1, random_ordinal(random, even)};
        for (size_t i = 0; i < COUNT_OF(picks) && numerics->arity == 1; i++)
            finder_add(finder, RANK_IN_BINADE, (Place){.x = picks[i]});
        for (size_t i = 0; i < axes->count && numerics->arity > 1; i++)
            finder_add(finder, RANK_IN_BINADE,
                       place_with(variable, picks[random_index(random, COUNT_OF(picks))],
                                  axes->ordinals[i]));
        const Ordinal diagonal = picks[variable == VARIABLE_Y ? 2 : 0];
        const double value = value_at(type, diagonal);
        if (numerics->arity > 1) {
            finder_add(finder, RANK_IN_BINADE,
                       place_with(variable, diagonal,
                                  same_type(type, other) ? diagonal : ordinal_near(other, value)));
            finder_add(finder, RANK_IN_BINADE,
                       place_with(variable, diagonal, ordinal_near(other, -value)));
        }
        first = even.end;
    }
}

static void add_for_one(Finder *finder) {
    const Plan *plan = finder->plan;
    const Stretch inputs = plan_inputs(plan, VARIABLE_X);
    Values values = special_values(&plan->numerics->input, inputs);
    for (const Limit *limit = plan->limits; limit < plan->limits + plan->limit_count; limit++) {
        add_ordinal(&values, inputs, limit->inputs.first);
        add_ordinal(&values, inputs, limit->inputs.end - 1);
    }
    for (size_t i = 0; i < values.count; i++)
        finder_add_notable(finder, (Place){.x = values.ordinals[i]}, VARIABLE_X);
    const Row row = {VARIABLE_X, 0};
    add_thresholds(
        finder, row,
        (int)earlier(DBL_MAX_EXP / 2, (Ordinal)finder->most_judgements / ALLOWANCE_FOR_RUNG + 1),
        MOST_THRESHOLDS);
    add_binades(finder, VARIABLE_X, &values);
    add_near_multiples(finder, VARIABLE_X);
    add_thresholds_in_binades(finder, row);
}

static void add_for_two(Finder *finder) {
    static const double on_axes[] = {0, 1};
    static const double for_thresholds[] = {0.3, 2, 3.7, 1000};
    const Plan *plan = finder->plan;
    const Values xs = special_values(plan_type(plan, VARIABLE_X), plan_inputs(plan, VARIABLE_X));
    const Values ys = special_values(plan_type(plan, VARIABLE_Y), plan_inputs(plan, VARIABLE_Y));
    for (size_t i = 0; i < xs.count * ys.count; i++)
        finder_add(finder, RANK_FIRST,
                   (Place){xs.ordinals[i / ys.count], ys.ordinals[i % ys.count]});
    for (size_t i = 0; i < xs.count + ys.count; i++)
        places_add(&finder->notable, (Place){xs.ordinals[i % xs.count], ys.ordinals[i % ys.count]});
    for (Variable variable = 0; variable < MAX_ARITY; variable++) {
        const Stretch resting = plan_inputs(plan, other_variable(variable));
        const NumberType *type = plan_type(plan, other_variable(variable));
        const Values axes = values_among(type, resting, on_axes, COUNT_OF(on_axes));
        const Values rows = values_among(type, resting, for_thresholds, COUNT_OF(for_thresholds));
        add_binades(finder, variable, &axes);
        add_near_multiples(finder, variable);
        for (size_t i = 0; i < rows.count; i++)
            add_thresholds(finder, (Row){variable, rows.ordinals[i]}, RUNGS_IN_ROW,
                           THRESHOLDS_IN_ROW);
    }
    for (int i = 0; i < MAX_ARITY * EDGES; i++)
        add_edge(finder, (Variable)(i % MAX_ARITY));
}

SpecialCases find_special_cases(const Plan *plan, size_t allowance) {
    Finder finder = {.plan = plan, .most_judgements = allowance / 2, .random = random_from(0)};
    judge_init(&finder.judge, plan);
    (plan->numerics->arity > 1 ? add_for_two : add_for_one)(&finder);
    add_round_numbers(&finder);
    judge_clear(&finder.judge);
    SpecialCases found = {.notable = finder.notable, .edges = finder.edges};
    for (Rank rank = 0; rank < RANK_COUNT; rank++) {
        places_thin(&finder.ranks[rank], allowance - found.others.count);
        places_add_all(&found.others, &finder.ranks[rank]);
        places_clear(&finder.ranks[rank]);
    }
    return found;
}
