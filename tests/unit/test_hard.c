/* The choice of hard inputs, held against brute force. */
#include "tests/support/support.h"

#include "evaluation/model/estimate.h"
#include "measure/hard/levels.h"
#include "measure/hard/nearest.h"
#include "measure/hard/scatter.h"
#include "measure/spread.h"

/* Fractions are whole numbers over 2^40, so that the brute force is exact. */
enum { POINT_BITS = 40 };

static uint64_t distance_at(uint64_t slope, uint64_t offset, uint64_t m) {
    const uint64_t one = (uint64_t)1 << POINT_BITS;
    const uint64_t fraction = (slope * m + offset) % one;
    return fraction < one / 2 ? fraction : one - fraction;
}

/* It may be tiny, or all but a simple fraction. */
static uint64_t random_slope(void) {
    const uint64_t one = (uint64_t)1 << POINT_BITS;
    const uint64_t near = random_below(2) == 0 ? 0 : one * random_below(9) / (random_below(9) + 1);
    return (near + random_below(one >> random_below(POINT_BITS))) % one;
}

TEST(the_nearest_to_whole_numbers_are_found) {
    arf_t exact[2];
    arf_init(exact[0]);
    arf_init(exact[1]);
    for (int round = 0; round < case_count(3000); round++) {
        const uint64_t slope = random_slope();
        const uint64_t offset = random_below(2) * random_below((uint64_t)1 << POINT_BITS);
        const uint64_t count = 8 + random_below(3000);
        const size_t wanted = 1 + (size_t)random_below(MOST_NEAREST);
        arf_set_ui_2exp_si(exact[0], slope, -POINT_BITS);
        arf_set_ui_2exp_si(exact[1], offset, -POINT_BITS);
        uint64_t found[MOST_NEAREST];
        const size_t got = find_nearest_to_whole(exact[0], exact[1], count, wanted, found);
        assert_int_equal(got, slope == 0 ? 0 : wanted);
        for (size_t i = 0; i < got; i++) {
            size_t nearer = 0;
            for (uint64_t m = 0; m < count; m++)
                nearer += distance_at(slope, offset, m) < distance_at(slope, offset, found[i]);
            CHECK(found[i] < count && nearer <= i, "round %d: %zu are nearer than number %zu",
                  round, nearer, i);
        }
    }
    arf_clear(exact[0]);
    arf_clear(exact[1]);
}

static double sine(double x) {
    return sin(x);
}

static double pole_of_tangent(double x) {
    return cos(x);
}

static double scaled_and_shifted(double x) {
    return (double)sinl(3.0L * x / 7 + 1);
}

static double sine_less_a_third(double x) {
    return sin(x) - 1 / 3.0;
}

static double sum_of_waves(double x) {
    return sin(x) + cos(x);
}

static double bessel(double x) {
    return j1(x);
}

static double log_of_gamma(double x) {
    return lgamma(x);
}

/* In each case the C library's doubles find the float of a binade at which a function is least. */
TEST(the_float_nearest_to_a_zero_or_a_pole_is_a_special_case) {
    static const struct {
        const char *reference;
        double (*size)(double);
        double start;
    } cases[] = {{"sin(x)", sine, 0x1p7},
                 {"sin(x)^2", sine, -0x1p100},
                 {"tan(x)", pole_of_tangent, 0x1p95},
                 {"sin(3*x/7 + 1)", scaled_and_shifted, 0x1p22},
                 {"sin(x) - 1/3", sine_less_a_third, 0x1p60},
                 {"1/(sin(x) - 1/3)", sine_less_a_third, -0x1p33},
                 {"sin(x) + cos(x)", sum_of_waves, 0x1p41},
                 {"j1(x)", bessel, 0x1p30},
                 {"lgamma(x)", log_of_gamma, -4}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Ordinal ends[2] = {float_ordinal((float)cases[i].start),
                                 float_ordinal((float)(cases[i].start * 1.125))};
        const Stretch inputs = {earlier(ends[0], ends[1]), later(ends[0], ends[1])};
        Ordinal best = inputs.first;
        double least = INFINITY;
        for (Ordinal x = inputs.first; x < inputs.end; x++) {
            const double size = fabs(cases[i].size(float_at(x)));
            best = size < least ? x : best;
            least = fmin(least, size);
        }
        Spec spec;
        Plan plan;
        spec_of(&spec, "reference = %s\nformula = x\ninterval = [%a, %a]", cases[i].reference,
                float_at(inputs.first), float_at(inputs.end - 1));
        plan_init(&plan, &spec);
        SpecialCases found = find_special_cases(&plan, 1 << 20);
        places_shuffle(&found.others);
        CHECK(places_have(&found.others, (Place){.x = best}) && found.others.count < 1000,
              "%s at %a, among %zu", cases[i].reference, float_at(best), found.others.count);
        special_cases_clear(&found);
        plan_clear(&plan);
        spec_clear(&spec);
    }
}

/* Returns how many of the boxes of one shape have no place, or several. */
static size_t uneven_boxes(const Place *places, int bits, int bits_of_x) {
    uint8_t *counts = allocate((size_t)1 << bits, 1);
    for (size_t i = 0; i < (size_t)1 << bits; i++)
        counts[(places[i].x >> (32 - bits_of_x) << (bits - bits_of_x)) +
               (places[i].y >> (32 - bits + bits_of_x))]++;
    size_t uneven = 0;
    for (size_t i = 0; i < (size_t)1 << bits; i++)
        uneven += counts[i] != 1;
    free(counts);
    return uneven;
}

TEST(scattered_pairs_meet_every_box) {
    enum { BITS = 18, BINADE_BITS = 23 };
    Place *places = allocate(1 << BITS, sizeof(Place));
    Spec spec;
    Plan plan;
    spec_of(&spec, "reference = x + y\nformula = x\ninterval = all");
    plan_init(&plan, &spec);
    scatter_places(&plan, 0, 1 << BITS, places);
    for (int bits_of_x = 0; bits_of_x <= BITS; bits_of_x++)
        assert_int_equal(uneven_boxes(places, BITS, bits_of_x), 0);
    size_t odd = 0;
    for (size_t i = 0; i < 1 << BITS; i++)
        odd += (size_t)(places[i].x & places[i].y & 1);
    ASSERT_NEAR((double)odd, (double)(1 << BITS) / 4, 0.02);
    plan_clear(&plan);
    spec_clear(&spec);

    spec_of(&spec, "reference = x + y\nformula = x\ninterval = [-2^70 + 1, 2^90 - 1]");
    plan_init(&plan, &spec);
    scatter_places(&plan, 0, 1 << BITS, places);
    Places binades = {0};
    for (size_t i = 0; i < 1 << BITS; i++) {
        assert_true(plan_has_place(&plan, places[i]));
        places_add(&binades, (Place){places[i].x >> BINADE_BITS, places[i].y >> BINADE_BITS});
    }
    places_shuffle(&binades);
    assert_int_equal(binades.count, (127 + 70 + 127 + 90) * (127 + 70 + 127 + 90));
    places_clear(&binades);
    plan_clear(&plan);
    spec_clear(&spec);
    free(places);
}

TEST(scattered_integers_meet_every_pair_of_binades) {
    enum { COUNT = 1 << 12, BINADES = 2 * 20 };
    Place places[COUNT];
    Spec spec;
    Plan plan;
    spec_of(&spec, "type = int32\narithmetic = float64\nreference = x + y\nformula = x\ninterval = "
                   "[-2^20 + 1, 2^20 - 1]");
    plan_init(&plan, &spec);
    scatter_by_binade(&plan, 0, COUNT, places);
    Places binades = {0};
    for (size_t i = 0; i < COUNT; i++) {
        const Input input = input_at(&spec.numerics, places[i]);
        assert_true(plan_has_place(&plan, places[i]));
        if (input.x != 0 && input.y != 0)
            places_add(&binades, (Place){2 * ilogb(input.x) + (input.x < 0),
                                         2 * ilogb(input.y) + (input.y < 0)});
    }
    places_shuffle(&binades);
    assert_int_equal(binades.count, BINADES * BINADES);
    places_clear(&binades);
    plan_clear(&plan);
    spec_clear(&spec);
}

/* Returns whether the estimate is clear of doubt. It must then be within a twentieth of an ULP. */
static bool check_estimate(Estimator *estimator, Judge *judge, Input input) {
    const DoubleDouble value = estimate(estimator, input);
    const double ulp =
        isfinite(value.head) ? type_ulp(&judge->plan->numerics->result, value.head) : 1;
    if (!(estimate_doubt(estimator, input, value) <= ulp / 64))
        return false;
    const Point point = judge_input(judge, input, value.head);
    const double most = fabs(value.head) > 0x1p-950 ? 0.05 : 2;
    CHECK(point.kind == POINT_MATCH || (point.kind == POINT_FINITE &&
                                        fabs(point.errors[METRIC_ABS] + value.tail) <= most * ulp),
          "%s at %a, %a: %a + %a", judge->plan->spec->texts[KEY_REFERENCE], input.x, input.y,
          value.head, value.tail);
    return true;
}

TEST(estimates_have_more_bits_than_a_double) {
    static const char *const references[] = {"x^y",
                                             "(1 + x/2^20)^(y*2^21)",
                                             "atan2(y, x)",
                                             "hypot(x, y)",
                                             "fmod(x, y)",
                                             "exp(x)/(exp(x) + exp(y))",
                                             "x < y ? sinpi(x) : tan(y)",
                                             "min(x, y)^3 - erf(y)",
                                             "softplus(x) + exp10(y)",
                                             "lambertw(abs(x))*y",
                                             "x - y*rint(x/y)",
                                             "log(x) + atan(y)",
                                             "sqrt(x)*asinh(y)",
                                             "floor(x)/tanh(y)"};
    for (size_t i = 0; i < 2 * COUNT_OF(references); i++) {
        Spec spec;
        Plan plan;
        Judge judge;
        Estimator estimator;
        spec_of(&spec, "reference = %s\nformula = x\ntype = float64\ninterval = %s",
                references[i / 2], i % 2 == 0 ? "[-30, 30]" : "[-1e300, 1e300]");
        plan_init(&plan, &spec);
        judge_init(&judge, &plan);
        estimator_init_reference(&estimator, &spec, true);
        Input inputs[256];
        const size_t count = take_spread_inputs(&plan, &(Runner){0}, inputs, COUNT_OF(inputs));
        size_t sure = 0;
        for (size_t at = 0; at < count; at++)
            sure += check_estimate(&estimator, &judge, inputs[at]);
        CHECK(sure > count / 8, "%s: %zu", references[i / 2], sure);
        estimator_clear(&estimator);
        judge_clear(&judge);
        plan_clear(&plan);
        spec_clear(&spec);
    }
}

/* Levels are where an estimate is most likely to cancel: next to 1, and at the ends of the range.
 */
TEST(estimates_hold_at_the_levels) {
    static const char *const references[] = {"x^y",      "atan2(y, x)", "hypot(x, y)",
                                             "log(x)",   "exp(x)",      "acos(x)",
                                             "acosh(x)", "expm1(x)",    "log1p(x)"};
    for (size_t i = 0; i < COUNT_OF(references); i++) {
        Spec spec;
        Plan plan;
        Judge judge;
        Estimator estimator;
        Places places = {0};
        spec_of(&spec, "reference = %s\nformula = x\ntype = float64\ninterval = all",
                references[i]);
        plan_init(&plan, &spec);
        judge_init(&judge, &plan);
        estimator_init_reference(&estimator, &spec, true);
        for (int row = 0; row < case_count(i == 0 ? 4000 : 300); row++)
            add_levels_of_row(&plan, &estimator, (uint64_t)row, &places);
        size_t sure = 0;
        for (size_t at = 0; at < places.count; at++)
            sure += check_estimate(&estimator, &judge, input_at(&spec.numerics, places.places[at]));
        CHECK(sure > places.count / 2, "%s: %zu", references[i], sure);
        places_clear(&places);
        estimator_clear(&estimator);
        judge_clear(&judge);
        plan_clear(&plan);
        spec_clear(&spec);
    }
}

TEST(levels_meet_the_exact_cases) {
    Spec spec;
    Plan plan;
    Estimator estimator;
    Places places = {0};
    spec_of(&spec, "reference = cbrt(x)\nformula = x\ntype = float64\ninterval = [1000, 1e9]");
    plan_init(&plan, &spec);
    estimator_init_reference(&estimator, &spec, false);
    for (uint64_t row = 0; row < 2000; row++)
        add_levels_of_row(&plan, &estimator, row, &places);
    size_t cubes = 0;
    for (size_t i = 0; i < places.count; i++) {
        const double x = input_at(&spec.numerics, places.places[i]).x;
        const double root = rint(cbrt(x));
        assert_true(plan_has_place(&plan, places.places[i]));
        cubes += root * root * root == x;
    }
    CHECK(cubes >= 20, "%zu", cubes);
    places_clear(&places);
    estimator_clear(&estimator);
    plan_clear(&plan);
    spec_clear(&spec);
}

/* Enclosures of boxes, and balls, are only faster ways to the answer at each input. */
TEST(the_parts_of_a_line_are_its_included_inputs) {
    static const char *const conditions[] = {
        "x == floor(x)",     "abs(x - y) < 1e-3*abs(x)", "x*y >= 1 || isnan(x)",
        "abs(cos(x)) < 0.3", "x/y == 3 || signbit(y)",   "x*x + y*y < 1e-300",
        "x + y == x"};
    for (int round = 0; round < case_count(300); round++) {
        const char *type = round % 2 == 0 ? "float64" : "float16";
        const char *condition = RANDOM_ITEM(conditions);
        Spec spec;
        spec_of(&spec, "reference = x + y\nformula = x\ninterval = all\ntype = %s\nexcept = %s",
                type, condition);
        Exclusion *exclusion = exclusion_new(&spec, kernels_in_turn(round), NULL, NULL);
        const Stretch all = spec.interval.ordinals;
        const Stretch even =
            even_stretch(&spec.numerics.input, stretch_at(all, random_below(stretch_size(all))));
        const Ordinal step = (Ordinal)(stretch_size(even) / 1024) + 1;
        const Ordinal y = random_below(2) == 0 ? stretch_middle(even)
                                               : stretch_at(all, random_below(stretch_size(all)));
        const Line line = {
            {even.first, y}, {step, 0}, (size_t)((even.end - even.first - 1) / step + 1)};
        Parts parts = {0};
        Places expected = {0};
        Places scattered = {0};
        add_included_parts(exclusion, &line, &parts);
        for (size_t i = 0; i < line.count; i++) {
            places_add(&scattered, line_at(&line, i));
            if (inclusion_of(exclusion, line_at(&line, i)) == INCLUDED)
                places_add(&expected, line_at(&line, i));
        }
        assert_int_equal(keep_included(exclusion, scattered.places, scattered.count),
                         expected.count);
        assert_int_equal(parts.excepted, line.count - expected.count);
        size_t next = 0;
        for (size_t i = 0; i < parts.count; i++)
            for (size_t at = 0; at < parts.lines[i].count; at++, next++)
                CHECK(next < expected.count &&
                          same_place(line_at(&parts.lines[i], at), expected.places[next]),
                      "%s in %s, round %d", condition, type, round);
        assert_int_equal(next, expected.count);
        free(parts.lines);
        places_clear(&scattered);
        places_clear(&expected);
        exclusion_free(exclusion);
        spec_clear(&spec);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_nearest_to_whole_numbers_are_found),
        cmocka_unit_test(the_float_nearest_to_a_zero_or_a_pole_is_a_special_case),
        cmocka_unit_test(scattered_pairs_meet_every_box),
        cmocka_unit_test(scattered_integers_meet_every_pair_of_binades),
        cmocka_unit_test(estimates_have_more_bits_than_a_double),
        cmocka_unit_test(estimates_hold_at_the_levels),
        cmocka_unit_test(levels_meet_the_exact_cases),
        cmocka_unit_test(the_parts_of_a_line_are_its_included_inputs)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
