#include "measure/hard/round_numbers.h"

enum {
    EIGHTHS = 256,                       /* the multiples of 1/8 on each side of 0 */
    WHOLES = DBL_MAX_EXP + DBL_MANT_DIG, /* every exponent of a double */
    ROOTS = 64,                          /* whose squares and cubes are taken */
    HALVES_IN_PAIRS = 32,                /* the multiples of 1/2 on each side of 0 */
    SCALED_COPIES = 4096
};

static void add_both_signs(Finder *finder, double value) {
    const NumberType *type = plan_type(finder->plan, VARIABLE_X);
    for (int sign = -1; sign <= 1; sign += 2)
        finder_add_around(finder, RANK_SPARE, (Place){.x = ordinal_near(type, sign * value)},
                          VARIABLE_X, 1);
}

/* The C library's pow need not round them correctly. */
static double power_of_ten(int exponent) {
    MPFR_DECL_INIT(power, DBL_MANT_DIG);
    mpfr_set_si(power, exponent, MPFR_RNDN);
    mpfr_exp10(power, power, MPFR_RNDN);
    return mpfr_get_d(power, MPFR_RNDN);
}

static void add_for_one(Finder *finder) {
    for (int i = 1; i <= EIGHTHS; i++)
        add_both_signs(finder, i / 8.0);
    /* A reduction by rounding meets its ties at the halves. */
    for (int i = 1; i <= 2 * WHOLES; i++)
        add_both_signs(finder, i / 2.0);
    for (int exponent = DBL_MIN_10_EXP; exponent <= DBL_MAX_10_EXP; exponent++)
        add_both_signs(finder, power_of_ten(exponent));
    for (int i = 1; i <= ROOTS; i++) {
        add_both_signs(finder, i * i);
        add_both_signs(finder, i * i * i);
    }
}

static void add_pair(Finder *finder, Input input, Ordinal neighbours) {
    const Place place = {ordinal_near(plan_type(finder->plan, VARIABLE_X), input.x),
                         ordinal_near(plan_type(finder->plan, VARIABLE_Y), input.y)};
    for (Variable along = 0; along < MAX_ARITY; along++)
        finder_add_around(finder, RANK_SPARE, place, along, neighbours);
}

static double draw_half(Finder *finder) {
    return ((double)random_index(&finder->random, 2 * HALVES_IN_PAIRS + 1) -
            (double)HALVES_IN_PAIRS) /
           2;
}

/* An exact case often stays one when its arguments are scaled by a power of two. */
static void add_for_two(Finder *finder) {
    for (int x = -HALVES_IN_PAIRS; x <= HALVES_IN_PAIRS; x++)
        for (int y = -HALVES_IN_PAIRS; y <= HALVES_IN_PAIRS; y++)
            add_pair(finder, (Input){x / 2.0, y / 2.0}, 1);
    const int most = double_exponent(plan_type(finder->plan, VARIABLE_X)->greatest);
    for (int i = 0; i < SCALED_COPIES && most > 0; i++) {
        const double scale =
            ldexp(1, (int)random_index(&finder->random, 2 * (uint64_t)most) - most);
        const double x = draw_half(finder) * scale;
        add_pair(finder, (Input){x, draw_half(finder) * (i % 2 == 0 ? scale : 1)}, 0);
    }
}

void add_round_numbers(Finder *finder) {
    (finder->plan->numerics->arity > 1 ? add_for_two : add_for_one)(finder);
}
