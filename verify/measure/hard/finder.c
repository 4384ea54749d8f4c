#include "measure/hard/finder.h"

enum { NEIGHBOURS = 3 /* of a notable place, on each side */ };

void finder_add(Finder *finder, Rank rank, Place place) {
    if (plan_has_place(finder->plan, place))
        places_add(&finder->ranks[rank], place);
}

void finder_add_both_sides(Finder *finder, Rank rank, Place place, Variable along,
                           Ordinal distance) {
    Place sides[2];
    for (size_t i = plan_places_beside(finder->plan, place, along, (uint64_t)distance, sides);
         i-- > 0;)
        places_add(&finder->ranks[rank], sides[i]);
}

void finder_add_around(Finder *finder, Rank rank, Place place, Variable along, Ordinal neighbours) {
    finder_add(finder, rank, place);
    for (Ordinal distance = 1; distance <= neighbours; distance++)
        finder_add_both_sides(finder, rank, place, along, distance);
}

void finder_add_notable(Finder *finder, Place place, Variable along) {
    places_add(&finder->notable, place);
    finder_add_around(finder, RANK_FIRST, place, along, NEIGHBOURS);
}

Ordinal finder_draw_row(Finder *finder, Variable variable) {
    enum { BINADES = 24 };
    Random *random = &finder->random;
    const Stretch inputs = plan_inputs(finder->plan, variable);
    const double fraction = random_share(random);
    const double size =
        (1 + fraction) * power_of_two((int)random_index(random, BINADES) - BINADES / 2);
    const double sign = random_index(random, 2) == 0 ? 1 : -1;
    const double value = size < 1 && random_index(random, 4) != 0 ? 1 + sign * size : sign * size;
    const Ordinal ordinal = ordinal_near(plan_type(finder->plan, variable), value);
    return stretch_has(inputs, ordinal) ? ordinal : random_ordinal(random, inputs);
}
