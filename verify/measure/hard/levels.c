#include "measure/hard/levels.h"

#include "base/util/memory.h"

enum { NEIGHBOURS = 2, SHORT_BITS = 10, MODERATE_BINADES = 64 };

typedef struct {
    const Plan *plan;
    Estimator *estimator;
    Random random;
    Variable along;
    Ordinal resting;
} Walk;

/* A level is a stretch of the ordinals of results. */
typedef struct {
    Ordinal middle;
    uint64_t reach;
} Level;

static double draw_sign(Random *random) {
    return random_index(random, 2) == 0 ? 1 : -1;
}

static double draw_power(Random *random, int binades) {
    return power_of_two((int)random_index(random, 2 * (uint64_t)binades + 1) - binades);
}

/* A number of a few bits: most often a small whole one, and else one of any size. */
static double draw_short(Random *random, const NumberType *type) {
    const uint64_t most = (uint64_t)2 << random_index(random, SHORT_BITS);
    const double whole = (double)random_index(random, most);
    const uint64_t way = random_index(random, 4);
    const double scale =
        draw_power(random, way < 2    ? 0
                           : way == 2 ? SHORT_BITS
                                      : (int)earlier(later(double_exponent(type->greatest), 0),
                                                     DBL_MAX_EXP - 2));
    return whole * scale * draw_sign(random);
}

static double draw_moderate(Random *random, int binades) {
    const double fraction = random_share(random);
    return (1 + fraction) * draw_power(random, binades);
}

static Ordinal draw_resting(Walk *walk) {
    const NumberType *type = plan_type(walk->plan, other_variable(walk->along));
    const Stretch inputs = plan_inputs(walk->plan, other_variable(walk->along));
    enum { ANY, SHORT, NEAR_ONE, MODERATE, MODERATE_TOO, WAYS };
    const uint64_t way = random_index(&walk->random, WAYS);
    const double sign = draw_sign(&walk->random);
    const double size =
        draw_moderate(&walk->random, way == NEAR_ONE ? type->precision : MODERATE_BINADES);
    const Ordinal ordinal = ordinal_near(type, way == SHORT      ? draw_short(&walk->random, type)
                                               : way == NEAR_ONE ? 1 + sign * lesser(size, 1 / size)
                                                                 : sign * size);
    return way != ANY && stretch_has(inputs, ordinal) ? ordinal
                                                      : random_ordinal(&walk->random, inputs);
}

/* Returns the ordinal of the result, or ORDINAL_END for a NaN. */
static Ordinal result_at(Walk *walk, Ordinal moving) {
    const Numerics *numerics = walk->plan->numerics;
    const double value =
        estimate(walk->estimator,
                 input_at(numerics, place_with(walk->along, moving, walk->resting)))
            .head;
    return isnan(value)
               ? ORDINAL_END
               : ordinal_near(&numerics->result, lesser(greater(value, numerics->result.least),
                                                        numerics->result.greatest));
}

static Level draw_level(Walk *walk, Stretch results) {
    enum { ANY, ANY_TOO, NEAR_ONE, NEAR_END, SHORT, WAYS, PARTS_OF_BINADE = 16, END_BINADES = 4 };
    const NumberType *type = &walk->plan->numerics->result;
    Random *random = &walk->random;
    const int bits = type_is_floating(type) ? type->precision - 1 : type->bits - END_BINADES;
    const uint64_t part = ((uint64_t)1 << bits) / PARTS_OF_BINADE;
    const uint64_t way = random_index(random, WAYS);
    const double sign = draw_sign(random);
    Level level = {ORDINAL_END, part};
    if (way == NEAR_ONE) {
        const uint64_t distance = (uint64_t)1 << random_index(random, (uint64_t)bits + 1);
        level = (Level){ordinal_near(type, sign) + (Ordinal)draw_sign(random) * (Ordinal)distance,
                        distance / 4};
    } else if (way == NEAR_END) {
        const bool is_top = random_index(random, 2) == 0;
        const Ordinal distance = (Ordinal)random_index(random, (uint64_t)END_BINADES << bits);
        level.middle = ordinal_near(type, is_top ? sign * type->greatest : 0) +
                       (Ordinal)(is_top ? -sign : sign) * distance;
    } else if (way == SHORT) {
        level = (Level){ordinal_near(type, draw_short(random, type)), 0};
    }
    return stretch_has(results, level.middle)
               ? level
               : (Level){random_ordinal(random, results),
                         part < stretch_size(results) / PARTS_OF_BINADE
                             ? part
                             : stretch_size(results) / PARTS_OF_BINADE};
}

/* Each cut is a little off the middle, so that what is found has no pattern in its last bits. */
static void add_level(Walk *walk, Ordinal low, Ordinal high, const Ordinal results[2],
                      Places *places) {
    const bool rises = results[0] < results[1];
    const Level level = draw_level(walk, (Stretch){results[!rises], results[rises] + 1});
    const Stretch inputs = {low, high + 1};
    Ordinal cut = high;
    bool is_inside = false;
    while (stretch_size((Stretch){low, high}) > 1 && !is_inside) {
        const uint64_t size = stretch_size((Stretch){low, high});
        cut = stretch_at(
            (Stretch){low, high},
            size / 2 + (random_bits(&walk->random) & UINT64_MAX >> __builtin_clzll(size)) / 8);
        const Ordinal result = result_at(walk, cut);
        if (result == ORDINAL_END)
            return;
        is_inside = stretch_size((Stretch){earlier(result, level.middle),
                                           later(result, level.middle)}) <= level.reach;
        *((result < level.middle) == rises ? &low : &high) = cut;
    }
    const Ordinal neighbours = is_inside && level.reach > 0 ? 0 : NEIGHBOURS;
    for (Ordinal next = later(cut - neighbours, inputs.first);
         next <= cut + neighbours && next < inputs.end; next++)
        places_add(places, place_with(walk->along, next, walk->resting));
}

void add_levels_of_row(const Plan *plan, Estimator *estimator, uint64_t number, Places *places) {
    Walk walk = {.plan = plan,
                 .estimator = estimator,
                 .random = random_from(number),
                 .along = (Variable)(number % plan->numerics->arity)};
    walk.resting = plan->numerics->arity > 1 ? draw_resting(&walk) : 0;
    const NumberType *type = plan_type(plan, walk.along);
    const Stretch inputs = plan_inputs(plan, walk.along);
    const double middle = draw_moderate(&walk.random, SHORT_BITS);
    const double posts[] = {type->least,     -middle, -type->least_ulp,
                            type->least_ulp, middle,  type->greatest};
    _Static_assert((COUNT_OF(posts) - 1) * (2 * NEIGHBOURS + 1) <= MOST_PLACES_IN_ROW,
                   "too many places");
    Ordinal low = ORDINAL_END;
    Ordinal results[2] = {ORDINAL_END, ORDINAL_END};
    for (size_t i = 0; i < COUNT_OF(posts); i++) {
        const Ordinal high = later(
            inputs.first,
            earlier(ordinal_near(type, lesser(greater(posts[i], type->least), type->greatest)),
                    inputs.end - 1));
        results[0] = results[1];
        results[1] = result_at(&walk, high);
        if (low < high && results[0] != results[1] && later(results[0], results[1]) != ORDINAL_END)
            add_level(&walk, low, high, results, places);
        low = high;
    }
}
