#include "measure/hard/thresholds.h"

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

Ordinal find_threshold(Finder *finder, Row row, Ordinal low, Ordinal high) {
    if (low >= high || !finder_can_judge(finder))
        return ORDINAL_END;
    const int first_class = class_at(finder, row_at(row, low));
    if (class_at(finder, row_at(row, high)) == first_class)
        return ORDINAL_END;
    while (stretch_size((Stretch){low, high}) > 1) {
        const Ordinal middle = stretch_middle((Stretch){low, high});
        *(class_at(finder, row_at(row, middle)) == first_class ? &low : &high) = middle;
    }
    return high;
}

/* Code puts its own threshold at a round number nearby, and what lies between the two goes wrong.
 * So every scale of distance is tried, up to a binade. */
static void add_thresholds_between(Finder *finder, Row row, Ordinal low, Ordinal high, int *room) {
    for (; *room > 0 && (low = find_threshold(finder, row, low, high)) != ORDINAL_END; --*room) {
        finder_add_notable(finder, row_at(row, low), row.along);
        for (int bits = 2; bits < plan_type(finder->plan, row.along)->precision; bits++)
            finder_add_both_sides(finder, RANK_IN_BINADE, row_at(row, low), row.along,
                                  (Ordinal)1 << bits);
    }
}

/* A wave uses up the room on its nearest zeros. */
void add_thresholds(Finder *finder, Row row, int rungs, int room) {
    const NumberType *type = plan_type(finder->plan, row.along);
    const Stretch inputs = plan_inputs(finder->plan, row.along);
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
            add_thresholds_between(finder, row, ends[0], ends[1], &left);
        }
    }
}

/* Further out, the zeros of a wave follow from its period. */
void add_thresholds_in_binades(Finder *finder, Row row) {
    enum { LEAST_EXPONENT = -12, GREATEST_EXPONENT = 20, RUNGS = 16, ROOM = 2, NEIGHBOURS = 2 };
    const NumberType *type = plan_type(finder->plan, row.along);
    const Stretch inputs = plan_inputs(finder->plan, row.along);
    for (int i = 2 * LEAST_EXPONENT; i < 2 * GREATEST_EXPONENT; i++) {
        const double start = (i % 2 == 0 ? 1 : -1) * power_of_two((i - (i % 2 != 0)) / 2);
        const Ordinal ends[2] = {ordinal_near(type, start), ordinal_near(type, 2 * start)};
        const Stretch binade =
            stretch_overlap((Stretch){earlier(ends[0], ends[1]), later(ends[0], ends[1])},
                            (Stretch){inputs.first, inputs.end - 1});
        const Ordinal step = (Ordinal)(stretch_size(binade) / RUNGS) + 1;
        int room = ROOM;
        for (Ordinal low = binade.first; low < binade.end && room > 0; low += step) {
            const Ordinal found = find_threshold(finder, row, low, earlier(low + step, binade.end));
            room -= found != ORDINAL_END;
            finder_add_around(finder, RANK_IN_BINADE, row_at(row, found), row.along, NEIGHBOURS);
        }
    }
}

/* It goes from near 1 towards one end, to roughly the last place where the reference is normal. */
void add_edge(Finder *finder, Variable along) {
    enum { NORMAL = 2, PARTS_OF_BINADE = 32 };
    const NumberType *type = plan_type(finder->plan, along);
    const Stretch inputs = plan_inputs(finder->plan, along);
    const Row row = {along, finder_draw_row(finder, other_variable(along))};
    Ordinal inside = finder_draw_row(finder, along);
    const double far =
        copysign(random_index(&finder->random, 4) == 0 ? type->least_ulp : type->greatest,
                 value_at(type, inside));
    Ordinal outside =
        later(inputs.first, earlier(ordinal_of(type, greater(far, type->least)), inputs.end - 1));
    if (!finder_can_judge(finder) || abs(class_at(finder, row_at(row, inside))) != NORMAL ||
        abs(class_at(finder, row_at(row, outside))) == NORMAL)
        return;
    const uint64_t enough = stretch_size(even_stretch(type, inside)) / PARTS_OF_BINADE + 1;
    for (Stretch between; between = (Stretch){earlier(inside, outside), later(inside, outside)},
                          stretch_size(between) > enough;) {
        const Ordinal middle = stretch_middle(between);
        *(abs(class_at(finder, row_at(row, middle))) == NORMAL ? &inside : &outside) = middle;
    }
    places_add(&finder->edges, row_at(row, inside));
}
