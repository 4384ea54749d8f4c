#include "fit/zeros.h"

#include "base/numeral.h"

static bool is_nil(const Terrain *terrain, const arb_t value) {
    return fabs(ball_to_double(value)) <= ldexp(terrain->largest, -200);
}

static void add_neighbours(Terrain *terrain, const arb_t zero) {
    arb_t beside;
    arb_init(beside);
    for (int direction = -1; direction <= 1; direction += 2) {
        terrain_nudge(terrain, beside, zero, direction);
        if (arb_gt(beside, terrain->grid.points) &&
            arb_lt(beside, terrain->grid.points + terrain->grid.count - 1))
            points_add(&terrain->near_zeros, beside);
    }
    arb_clear(beside);
}

static bool add_zero(Terrain *terrain, const arb_t zero, Error *error) {
    const double place = ball_to_double(zero);
    if (place == terrain->problem->centre)
        return true;
    arb_srcptr series = series_expand(&terrain->series, zero, NULL, 2, terrain->precision);
    if (!arb_is_finite(series + 1) ||
        fabs(ball_to_double(series + 1)) <= ldexp(terrain->largest, -100) ||
        fabs(ball_to_double(series + 1)) > ldexp(terrain->largest, 100))
        return FAIL(
            error,
            "the reference has a zero at x = %s that is not simple, so a polynomial cannot keep "
            "the relative error bounded there; fit the absolute error, or put --centre there",
            rounded(place, 7).text);
    points_add(&terrain->zeros, zero);
    add_neighbours(terrain, zero);
    return true;
}

static bool examine_centre(Terrain *terrain, Error *error) {
    arb_t centre;
    arb_init(centre);
    arb_set_d(centre, terrain->problem->centre);
    const bool is_inside = arb_ge(centre, terrain->grid.points) &&
                           arb_le(centre, terrain->grid.points + terrain->grid.count - 1);
    arb_srcptr series =
        series_expand(&terrain->series, centre, NULL, MOST_ZERO_ORDER, terrain->precision);
    int order = 0;
    while (is_inside && order < MOST_ZERO_ORDER && arb_is_finite(series + order) &&
           is_nil(terrain, series + order))
        order++;
    const bool is_smooth = order == 0 || (order < MOST_ZERO_ORDER && arb_is_finite(series + order));
    terrain->order_at_centre = order;
    if (order > 0)
        add_neighbours(terrain, centre);
    arb_clear(centre);
    return is_smooth || FAIL(error,
                             "the reference is not smooth at its zero x = %s, so no polynomial has "
                             "a small relative error there",
                             rounded(terrain->problem->centre, 7).text);
}

bool find_zeros(Terrain *terrain, Error *error) {
    Finder finder;
    finder_init(&finder, &terrain->problem->spec->real_reference, FIND_ZEROS, terrain->precision,
                terrain->precision - 32);
    Points found = {0};
    bool is_good = examine_centre(terrain, error) &&
                   (find_crossings(&finder, &terrain->grid, MAX_PINS, &found) ||
                    FAIL(error, "the reference has too many zeros here for a relative error"));
    finder_clear(&finder);
    arb_t value;
    arb_init(value);
    for (int side = LOW; side <= HIGH; side++) {
        arb_srcptr end = terrain->grid.points + side * (terrain->grid.count - 1);
        terrain_value(terrain, value, end);
        bool is_known = false;
        for (size_t i = 0; i < found.count; i++)
            is_known |= ball_to_double(found.points + i) == ball_to_double(end);
        if (is_nil(terrain, value) && !is_known)
            points_add(&found, end);
    }
    arb_clear(value);
    for (size_t i = 0; i < found.count && is_good; i++)
        is_good = add_zero(terrain, found.points + i, error);
    points_clear(&found);
    return is_good;
}

bool is_at_zero(const Terrain *terrain, const arb_t x) {
    bool is_zero = terrain->order_at_centre > 0 && ball_to_double(x) == terrain->problem->centre;
    for (size_t i = 0; i < terrain->zeros.count; i++)
        is_zero |= ball_to_double(terrain->zeros.points + i) == ball_to_double(x);
    return is_zero;
}
