/* The sift and the grader's kernels against MPFR, on references that are
 * made up to lie next to every boundary, and at the very edge of their bounds. */
#include "tests/support/truth.h"

#include "measure/filter/sift.h"
#include "measure/grade/grades.h"

typedef struct {
    _Alignas(64) References given;
    _Alignas(64) Word results[GRADE_SIZE];
    Truth truths[GRADE_SIZE];
    Numerics numerics;
} Bench;

static int random_exponent(const NumberType *type) {
    static const int of_float32[] = {-152, -149, -135, -127, -126, -125, -110, -104,
                                     -104, -103, -101, -100, -99,  -20,  0,    0,
                                     0,    0,    0,    0,    70,   125,  126,  127};
    const int least = ilogb(type->least_ulp) - 3;
    const int most = ilogb(type->greatest);
    const int others[] = {ilogb(type->least_normal) - (int)random_below(2), most,
                          least + (int)random_below((uint64_t)(most - least))};
    return type_is_float32(type) ? RANDOM_ITEM(of_float32) : RANDOM_ITEM(others);
}

/* One that `is_clear` is anywhere between two values. */
static void make_up_input(Bench *bench, size_t at, bool is_clear) {
    const NumberType *type = &bench->numerics.result;
    const int exponent = random_exponent(type);
    const double ulp = ldexp(1, type_ulp_exponent(type, exponent));
    const double whole = ulp * floor(ldexp(1 + random_fraction(), exponent) / ulp);
    const double boundaries[] = {whole,
                                 whole + ulp / 2,
                                 ldexp(1, exponent),
                                 ldexp(1, exponent) - ulp / 4,
                                 ldexp(2, exponent),
                                 ldexp(2, exponent) - ulp / 2,
                                 ldexp(2, exponent) - ulp};
    const double offsets[] = {0,
                              random_fraction(),
                              random_scale(-28, -18),
                              random_scale(-28, 0),
                              random_scale(-70, -25),
                              random_scale(-300, -60)};
    const double offset = ulp * (is_clear ? random_fraction() : RANDOM_ITEM(offsets));
    const double bounds[] = {0, offset * (1 + random_scale(-54, -1)), ulp * random_scale(-80, -20),
                             ulp * random_scale(-20, 0), ulp * random_scale(-2, 24)};
    const double sign = random_below(2) == 0 ? 1 : -1;
    MPFR_DECL_INIT(reference, TRUTH_PRECISION);
    mpfr_set_d(reference, RANDOM_ITEM(boundaries), MPFR_RNDN);
    mpfr_add_d(reference, reference, offset, MPFR_RNDN);
    mpfr_mul_d(reference, reference, sign, MPFR_RNDN);
    References *given = &bench->given;
    given->head[at] = mpfr_get_d(reference, MPFR_RNDN);
    mpfr_sub_d(reference, reference, given->head[at], MPFR_RNDN);
    given->tail[at] = mpfr_get_d(reference, MPFR_RNDN);
    given->bound[at] = fabs(RANDOM_ITEM(bounds));
    mpfr_add_d(reference, reference, given->head[at], MPFR_RNDN);
    Flaw flaw = random_flaw();
    flaw.level = ldexp(random_scale(-1, 1), random_exponent(type) - 1);
    const double result =
        flawed_result(&flaw, type, true_rounding(type, reference, bench->numerics.rounding).value);
    bench->results[at] = word_of(type, result);
    mpfr_add_d(reference, reference, given->bound[at] * (random_below(2) == 0 ? 1 : -1), MPFR_RNDN);
    saturate_truly(type, reference);
    bench->truths[at] = truth_of(&bench->numerics, reference, result);
}

/* Only one input, or two, so that a chunk's extremes are theirs and hide nothing. */
static size_t make_up_chunk(Bench *bench) {
    const size_t distinct = 1 + (random_below(4) == 0);
    for (size_t i = 0; i < distinct; i++)
        make_up_input(bench, i, random_below(2) == 0);
    for (size_t i = distinct; i < GRADE_SIZE; i++) {
        bench->given.head[i] = bench->given.head[i % distinct];
        bench->given.tail[i] = bench->given.tail[i % distinct];
        bench->given.bound[i] = bench->given.bound[i % distinct];
        bench->results[i] = bench->results[i % distinct];
        bench->truths[i] = bench->truths[i % distinct];
    }
    return distinct;
}

TEST(the_sift_encloses_and_counts) {
    Bench *bench = allocate_aligned(sizeof(Bench));
    const References *given = &bench->given;
    const Scan scan = {.least = -FLT_MAX, .greatest = FLT_MAX, .is_finite = true};
    const Chunk chunk = {
        {{.x = ORDINAL_OF_ZERO}, {.x = 1}, GRADE_SIZE}, bench->results, NULL, &scan};
    int settled = 0;
    for (int round = 0; round < case_count(300000); round++) {
        bench->numerics = default_numerics();
        bench->numerics.rounding = random_results().rounding;
        const size_t distinct = make_up_chunk(bench);
        if (random_below(1000) == 0)
            bench->given.bound[random_below(GRADE_SIZE)] = bench->given.bound[0] = NAN;
        Plan plan;
        Tally tally;
        Summary summary;
        plan_around(&plan, &bench->numerics, &tally, bench->truths, distinct);
        if (sift_chunk(&plan, NULL, kernels_in_turn(round),
                       (ReferenceArrays){given->head, given->tail, given->bound}, &chunk, &tally,
                       tally.cells, &summary)) {
            CHECK(!isnan(given->bound[0]) && !bench->truths[0].correct.overflows,
                  "no bound, or an overflow");
            check_summary(&summary, bench->truths, distinct, "sift");
            check_counts(&tally, &plan, bench->truths, GRADE_SIZE, "sift");
            settled++;
        }
        check_bands(&tally, "sift");
        tally_clear(&tally);
    }
    assert_true(settled > case_count(300000) / 100);
    free(bench);
}

static bool is_negligible(const Truth *truth) {
    return fabs(truth->errors[METRIC_ULP].low) < NEGLIGIBLE_ERROR;
}

static void check_limit(const Kernels *kernels, const Grades *grades, const Truth *truth) {
    const Metric metric = (Metric)random_below(METRIC_COUNT);
    const double size =
        fabs(truth->errors[metric].low) * (1 + random_scale(-56, random_below(2) == 0 ? -48 : -2));
    if (!(size > 1e-200 && size < 1e200))
        return;
    /* The limit is either of its bounds, or between them. */
    const Bounds limit = {size, random_below(2) == 0 ? size : nextafter(size, INFINITY)};
    const double *const scales[] = {[METRIC_REL] = grades->magnitude, [METRIC_ULP] = grades->ulp};
    int64_t states[GRADE_STEP];
    kernels->grade_limit(grades, scales[metric], metric == METRIC_REL, limit, GRADE_STEP, states);
    CHECK(states[0] != LIMIT_HOLDS || !truth_breaks(truth, metric, limit.low), "%s = %a is broken",
          metric_names[metric], size);
    CHECK(states[0] != LIMIT_BROKEN || truth_breaks(truth, metric, limit.high), "%s = %a holds",
          metric_names[metric], size);
    static Balls balls;
    balls.bound[0] = random_below(2) == 0 ? 0 : size * fabs(random_scale(-50, -3));
    balls.value[0] = size + balls.bound[0] * ((double)random_below(3) - 1) * 0.99;
    balls.bound[0] = greater(balls.bound[0], fabs(balls.value[0] - size));
    const Bounds factor = kernels->grade_tolerance(grades, scales[metric], metric == METRIC_REL,
                                                   &balls, NEGLIGIBLE_ERROR, 1, states);
    const bool breaks = truth_breaks(truth, metric, size);
    const double true_factor = fabs(truth->errors[metric].low) / size;
    CHECK(states[0] != (breaks ? LIMIT_HOLDS : LIMIT_BROKEN) &&
              (!breaks || (factor.low <= true_factor && true_factor <= factor.high)),
          "%s = %a as a ball has state %d", metric_names[metric], size, (int)states[0]);
}

TEST(the_grader_encloses_and_counts) {
    Bench *bench = allocate_aligned(sizeof(Bench));
    Grades *grades = allocate_aligned(sizeof(Grades));
    Summary summary;
    const References *given = &bench->given;
    const Truth *truth = bench->truths;
    int binned = 0;
    for (int round = 0; round < case_count(900000); round++) {
        bench->numerics = random_results();
        const NumberType *type = &bench->numerics.result;
        make_up_input(bench, 0, false);
        const Kernels *kernels = kernels_in_turn(round);
        const ReferenceArrays references = {given->head, given->tail, given->bound};
        if (!type->has_infinity)
            kernels->clamp_references(references, 1, (Bounds){type->least, type->greatest},
                                      &bench->given);
        grade_words(kernels, &bench->numerics, bench->results, references, 1, grades, &summary);
        const int64_t code = grades->code[0];
        if (code == CODE_UNDECIDED)
            continue;
        CHECK(!truth->correct.overflows && code == truth->bin,
              "%a + %a within %a against %a has bin %d, not %d", given->head[0], given->tail[0],
              given->bound[0], word_value(type, bench->results[0]), truth->bin, (int)code);
        binned++;
        if (is_negligible(truth))
            continue;
        Summary own;
        for (Metric metric = 0; metric < METRIC_COUNT; metric++)
            own.of[metric] = extremes_at(grades, 0, metric);
        check_summary(&summary, truth, 1, "grader");
        check_summary(&own, truth, 1, "one graded input");
        check_limit(kernels, grades, truth);
    }
    assert_true(binned > case_count(900000) / 4);
    free(grades);
    free(bench);
}

/* The error is -1 - 2^-106, and the last part of it is lost in rounding the rest. */
TEST(a_limit_is_not_met_by_rounding) {
    const Numerics numerics = default_numerics();
    Grades *grades = allocate_aligned(sizeof(Grades));
    Summary summary;
    const Kernels *kernels;
    const Word result = {.real = 0x1p-53F - 0x1p-77F};
    const double reference[] = {1, result.real + 0x1p-106, 0};
    for (size_t path = 0; (kernels = kernels_at(path)) != NULL; path++) {
        grade_words(kernels, &numerics, &result,
                    (ReferenceArrays){reference, reference + 1, reference + 2}, 1, grades,
                    &summary);
        int64_t states[GRADE_STEP];
        kernels->grade_limit(grades, NULL, 0, (Bounds){1, 1}, GRADE_STEP, states);
        assert_true(grades->code[0] < WORD_BINS && states[0] != LIMIT_HOLDS);
    }
    free(grades);
}

/* One high term near |t| = 1 gathers the most roundings. */
TEST(horners_rule_keeps_its_tolerance) {
    References *found = allocate_aligned(sizeof(References));
    MPFR_DECL_INIT(miss, TRUTH_PRECISION);
    const double first_j = 0x1p22 - (double)GRADE_SIZE;
    for (int round = 0; round < case_count(140); round++) {
        Taylor taylor = {.terms = 1 + round % MAX_TERMS, .scale = 0x1p-22};
        taylor.tail[taylor.terms - 1] = 1.01 + random_fraction() / 100;
        kernels_in_turn(round)->expand_taylor(&taylor, first_j, GRADE_SIZE, found);
        for (int i = 0; i < GRADE_SIZE; i++) {
            mpfr_set_d(miss, (first_j + i) * taylor.scale, MPFR_RNDN);
            mpfr_pow_si(miss, miss, taylor.terms - 1, MPFR_RNDN);
            mpfr_mul_d(miss, miss, taylor.tail[taylor.terms - 1], MPFR_RNDN);
            mpfr_sub_d(miss, miss, found->head[i], MPFR_RNDN);
            mpfr_sub_d(miss, miss, found->tail[i], MPFR_RNDN);
            assert_true(fabs(mpfr_get_d(miss, MPFR_RNDA)) <= taylor_rounding(&taylor));
        }
    }
    free(found);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_sift_encloses_and_counts),
                                       cmocka_unit_test(the_grader_encloses_and_counts),

                                       cmocka_unit_test(a_limit_is_not_met_by_rounding),
                                       cmocka_unit_test(horners_rule_keeps_its_tolerance)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
