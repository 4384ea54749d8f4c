/* The catalogue's sines against figures that were computed apart from ulpscope: with mpmath at 50
 * digits, and by a slow sweep settled with MPFR. */
#include "tests/support/support.h"

typedef struct {
    const char *path;
    double maxima[METRIC_COUNT];
    uint64_t correctly_rounded;
    uint64_t above_one;
    float first_above_one; /* 0 if it is not on record */
    uint64_t drops;
} Figures;

static void load_with_requirements(Spec *spec, const char *path) {
    Document more = {0};
    Error error;
    assert_true(document_add_flag(&more, SECTION_REQUIRE, "test", NULL, "range = [-1, 1]", &error));
    assert_true(
        document_add_flag(&more, SECTION_REQUIRE, "test", NULL, "monotonic = increasing", &error));
    CHECK(spec_load(spec, path, &more, &error), "%s", error.message);
    document_clear(&more);
}

static const Verdict *verdict_on(const Result *result, RequirementKind kind) {
    const Verdict *verdict = result->verdicts;
    while (verdict->requirement->kind != kind)
        verdict++;
    return verdict;
}

TEST(float32_figures) {
    static const Figures all[] = {{"approx/sin-taylor.approx",
                                   {4.524946213e-3, 4.524946213e-3, 75916.000},
                                   1031896882,
                                   666689,
                                   0,
                                   477400},
                                  {"approx/sin-hermite.approx",
                                   {3.946050317e-4, 4.722065514e-4, 6620.373852},
                                   996074767,
                                   15,
                                   0x1.9215dcp+0F,
                                   546175},
                                  {"approx/sin-unit-slope.approx",
                                   {1.401367479e-4, 1.908875516e-4, 2351.104489},
                                   998567883,
                                   10,
                                   0x1.921efap+0F,
                                   544818},
                                  {"approx/sin-chebyshev.approx",
                                   {8.190348872e-5, 3.564584703e-4, 5979.336005},
                                   4989,
                                   0,
                                   0,
                                   543222}};
    for (const Figures *figures = all; figures < all + COUNT_OF(all); figures++) {
        Spec spec;
        Result result;
        load_with_requirements(&spec, figures->path);
        analyse(&result, &spec, NULL);
        assert_int_equal(result.inputs, 1070141403);
        for (Metric metric = 0; metric < METRIC_COUNT; metric++)
            ASSERT_NEAR(result_maximum(&result, metric), figures->maxima[metric],
                        figures == all && metric == METRIC_ULP ? 1e-8 : 4e-10);
        assert_int_equal(result.histogram[0], figures->correctly_rounded);
        assert_int_equal(verdict_on(&result, REQUIRE_RANGE)->violations, figures->above_one);
        assert_int_equal(verdict_on(&result, REQUIRE_MONOTONIC)->violations, figures->drops);
        assert_true(figures->first_above_one == 0 ||
                    verdict_on(&result, REQUIRE_RANGE)->witness.input.x ==
                        figures->first_above_one);
        result_clear(&result);
        spec_clear(&spec);
    }
}

TEST(chebyshev_histogram_on_each_vector_path) {
    static const uint64_t counts[HISTOGRAM_BINS] = {
        4989,   9935,    9957,    19999,   40142,   80038,     160276,   320658,
        642787, 1294625, 2658962, 5999808, 7356405, 397994932, 653547890};
    Spec spec;
    spec_of_file(&spec, "approx/sin-chebyshev.approx");
    SweepOptions options = default_sweep_options();
    for (size_t path = 0; (options.kernels = kernels_at(path)) != NULL; path++) {
        Result result;
        analyse(&result, &spec, &options);
        assert_memory_equal(result.histogram, counts, sizeof counts);
        assert_true(result.maxima[METRIC_ABS].input.x == 0x1.6eac8ap-2F);
        result_clear(&result);
    }
    spec_clear(&spec);
}

TEST(chebyshev_with_both_steps_fused) {
    Spec spec;
    Result result;
    spec_of(&spec, "reference = sin(x)\ninterval = [0, pi/2]\nformula = x*fma(x*x, "
                   "fma(0.007471551686678179, x*x, -0.1655633385816708), 0.9996436199979504)");
    analyse(&result, &spec, NULL);
    assert_memory_equal(result.histogram, ((const uint64_t[]){4971, 9931, 9978}),
                        3 * sizeof(uint64_t));
    result_clear(&result);
    spec_clear(&spec);
}

typedef struct {
    const char *path;
    double largest;
    double place;     /* of the largest; 0 if extrema tie */
    double tolerance; /* wider where the file has the paper's rounded coefficients */
    size_t count;
    double extrema[3][2]; /* x/pi and the error, if on record */
} Curve;

TEST(exact_extrema) {
    static const Curve all[] = {
        {"approx/sin-taylor.approx", 4.5248555348174107e-3, M_PI_2, 1e-15, 0, {{0}}},
        {"approx/sin-hermite.approx",
         3.94534314713120032e-4,
         0.32639327832146962 * M_PI,
         1e-15,
         1,
         {{0.32639327832146962, 3.94534314713120032e-4}}},
        {"approx/sin-unit-slope.approx",
         1.40012093846398774e-4,
         0,
         1e-9,
         2,
         {{0.272859263850187558, 1.40012093846398774e-4},
          {0.454717420924866337, -1.40012093846398774e-4}}},
        {"approx/sin-chebyshev.approx",
         8.18788015131845913e-5,
         0.113958872140244663 * M_PI,
         1e-10,
         3,
         {{0.113958872140244663, -8.1878801512962761e-5},
          {0.319469248531066898, 8.08648074922184148e-5},
          {0.461939598111245113, -7.96217370696611676e-5}}},
        {"approx/sin-remez-pinned.approx",
         8.06936900941575468e-5,
         0,
         1e-14,
         3,
         {{0.113584310849760904, -8.06936900941575468e-5},
          {0.318820709964301392, 8.06936900941575468e-5},
          {0.461732461270304872, -8.06936900941575468e-5}}},
        {"approx/sin-remez.approx", 6.77064024158611792e-5, 0, 1e-14, 3, {{0}}},
        {"approx/sin-bhaskara.approx", 1.63176504407784e-3, 0.201477820747147, 1e-14, 2, {{0}}},
        {"approx/sin-pade.approx", 4.22709903286071e-3, M_PI_2, 1e-14, 0, {{0}}}};
    for (const Curve *curve = all; curve < all + COUNT_OF(all); curve++) {
        Spec spec;
        ExactResult exact;
        spec_of_file(&spec, curve->path);
        exact_analyse(&exact, &spec);
        const ExactMaximum *maximum = &exact.maxima[METRIC_ABS];
        assert_int_equal(maximum->status, PROOF_DONE);
        assert_true(maximum->lower <= maximum->at.error && maximum->at.error <= maximum->upper &&
                    maximum->upper - maximum->lower <= 1e-12 * maximum->lower);
        ASSERT_NEAR(maximum->at.error, curve->largest, curve->tolerance);
        if (curve->place != 0)
            ASSERT_NEAR(maximum->at.x, curve->place, curve->tolerance);
        assert_int_equal(exact.extremum_count, curve->count);
        for (size_t i = 0; i < curve->count && curve->extrema[0][0] != 0; i++) {
            ASSERT_NEAR(exact.extrema[i].x_over_pi, curve->extrema[i][0], curve->tolerance);
            ASSERT_NEAR(exact.extrema[i].error, curve->extrema[i][1], curve->tolerance);
        }
        exact_clear(&exact);
        spec_clear(&spec);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(float32_figures),
                                       cmocka_unit_test(chebyshev_histogram_on_each_vector_path),
                                       cmocka_unit_test(chebyshev_with_both_steps_fused),
                                       cmocka_unit_test(exact_extrema)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
