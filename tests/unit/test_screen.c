/* The patch and the screen against MPFR. A made-up model stands for every function within its
 * bound, so it is tried with the reference at an edge of that. */
#include "tests/support/truth.h"

#include "measure/filter/patch.h"
#include "measure/filter/screen.h"
#include "tests/support/references.h"

typedef struct {
    _Alignas(64) Word results[RUN_SIZE];
    Numerics numerics;
    Model model;
    Chunk chunk;
    Scan scan;
    mpfr_t references[RUN_SIZE];
    Truth truths[RUN_SIZE];
    size_t patched;
    size_t settled;
} Bench;

static Bench *bench_new(void) {
    Bench *bench = allocate_aligned(sizeof(Bench));
    for (size_t i = 0; i < RUN_SIZE; i++)
        mpfr_init2(bench->references[i], TRUTH_PRECISION);
    return bench;
}

static void bench_free(Bench *bench) {
    for (size_t i = 0; i < RUN_SIZE; i++)
        mpfr_clear(bench->references[i]);
    free(bench);
}

static void choose_chunk(Bench *bench) {
    const Block block = bench->model.block;
    const Ordinal count =
        earlier(block.size,
                random_below(40) == 0 ? RUN_SIZE : SCREEN_STEP * (1 + (Ordinal)random_below(2)));
    const Ordinal room = block.size - count;
    const Ordinal offsets[] = {0, room, room / 2, (Ordinal)random_below((uint64_t)room + 1)};
    bench->chunk = (Chunk){{{.x = block.first + RANDOM_ITEM(offsets)}, {.x = 1}, (size_t)count},
                           bench->results,
                           NULL,
                           &bench->scan};
}

static void check_within(mpfr_srcptr distance, double bound, const char *what) {
    CHECK(mpfr_cmp_d(distance, bound) <= 0 && mpfr_cmp_d(distance, -bound) >= 0,
          "the reference is %a from the patch's %s, not within %a", mpfr_get_d(distance, MPFR_RNDN),
          what, bound);
}

static void subtract_product(mpfr_ptr sum, double a, double b) {
    MPFR_DECL_INIT(product, 128);
    mpfr_set_d(product, a, MPFR_RNDN);
    mpfr_mul_d(product, product, b, MPFR_RNDN);
    mpfr_sub(sum, sum, product, MPFR_RNDN);
}

static void check_patch(Bench *bench, const Patch *patch) {
    MPFR_DECL_INIT(distance, TRUTH_PRECISION);
    for (size_t i = 0; i < bench->chunk.line.count; i++) {
        const double k = (double)i - patch->radius;
        mpfr_sub_d(distance, bench->references[i], patch->middle, MPFR_RNDN);
        check_within(distance, patch->spread, "middle");
        mpfr_sub_d(distance, bench->references[i], patch->head[0], MPFR_RNDN);
        mpfr_sub_d(distance, distance, patch->tail[0], MPFR_RNDN);
        subtract_product(distance, patch->head[1], k);
        subtract_product(distance, patch->tail[1], k);
        check_within(distance, patch->bend, "line");
        subtract_product(distance, patch->tail[2], k * k);
        subtract_product(distance, patch->tail[3], k * k * k);
        check_within(distance, patch->bound, "cubic");
        const Truth *truth = &bench->truths[i];
        const bool is_in_binade = type_is_floating(&bench->numerics.result)
                                      ? truth->exponent == patch->exponent
                                      : truth->exponent >= patch->exponent;
        CHECK(is_in_binade && truth->is_normal == patch->is_normal && !truth->correct.overflows,
              "the binade is %d, not %d", truth->exponent, patch->exponent);
    }
    bench->patched++;
}

static double correct_at(const Bench *bench, size_t index) {
    return true_rounding(&bench->numerics.result, bench->references[index],
                         bench->numerics.rounding)
        .value;
}

static void make_results(Bench *bench) {
    const NumberType *type = &bench->numerics.result;
    const size_t count = bench->chunk.line.count;
    Flaw flaw = random_flaw();
    flaw.level = correct_at(bench, count / 2);
    for (size_t i = 0; i < RUN_SIZE; i++)
        bench->results[i] = i < count
                                ? word_of(type, flawed_result(&flaw, type, correct_at(bench, i)))
                                : bench->results[0];
    bench->scan = kernels_at(0)->scan_results(type, bench->results);
}

static double bench_result(const Bench *bench, size_t index) {
    return word_value(&bench->numerics.result, bench->results[index]);
}

static void check_screen(Bench *bench) {
    for (size_t i = 0; i < bench->chunk.line.count; i++) {
        saturate_truly(&bench->numerics.result, bench->references[i]);
        bench->truths[i] = truth_of(&bench->numerics, bench->references[i], bench_result(bench, i));
    }
    Patch patch;
    if (patch_init(&patch, &bench->model, &bench->chunk))
        check_patch(bench, &patch);
    const size_t count = bench->chunk.line.count;
    static _Alignas(64) float errors[RUN_SIZE];
    static _Alignas(64) float factors[RUN_SIZE];
    for (size_t path = 0; kernels_at(path) != NULL; path++) {
        Plan plan;
        Tally tally;
        plan_around(&plan, &bench->numerics, &tally, bench->truths, count);
        Screener screener = {&plan, kernels_at(path), errors, random_below(2) == 0, NULL, factors};
        Summary summary = {.of[METRIC_ABS].least.low = NAN};
        const bool is_settled =
            screen_chunk(&screener, &bench->model, &bench->chunk, &tally, tally.cells, &summary);
        if (is_settled || !isnan(summary.of[METRIC_ABS].least.low))
            check_summary(&summary, bench->truths, count, kernels_at(path)->name);
        if (is_settled) {
            check_counts(&tally, &plan, bench->truths, count, kernels_at(path)->name);
            screen_sharpen(&screener, &bench->model, &bench->chunk, &summary);
            check_summary(&summary, bench->truths, count, "sharpened");
        }
        check_bands(&tally, kernels_at(path)->name);
        bench->settled += is_settled;
        tally_clear(&tally);
    }
}

/* On 0, a value, a midpoint or a power of two, or anywhere. */
static double random_level(double ulp) {
    const double whole = 1 + floor(random_fraction() / ulp) * ulp;
    const double levels[] = {0,
                             1,
                             2,
                             whole,
                             whole + ulp / 2,
                             1 + random_fraction(),
                             1 + fabs(random_scale(-50, -2)),
                             2 - fabs(random_scale(-50, -2)),
                             2 - ulp / 2,
                             2 - ulp};
    return RANDOM_ITEM(levels);
}

static void make_up_model(Model *model) {
    const NumberType *type = &model->numerics->result;
    const int least = ilogb(type->least_normal);
    const int most = ilogb(type->greatest);
    const int middle = (least + most) / 2;
    const int exponents[] = {least - 14, least - 1,
                             least,      least,
                             least + 1,  (least + middle) / 2,
                             middle,     middle,
                             middle,     (middle + most) / 2,
                             most - 1,   most - 1,
                             most,       most};
    const int exponent = RANDOM_ITEM(exponents);
    const double unit = ldexp(random_below(2) == 0 ? 1 : -1, exponent);
    const double ulp = ldexp(1, type_ulp_exponent(type, exponent) - exponent);
    const Ordinal size = (Ordinal)SCREEN_STEP
                         << (random_below(2) == 0 ? random_below(2) : random_below(18));
    model->block = block_around(&float32_type, ORDINAL_OF_ZERO, size);
    Taylor *taylor = &model->taylor;
    *taylor = (Taylor){.scale = 2 / (double)size,
                       .terms = 2 + (int)random_below(random_below(2) == 0 ? 4 : MAX_TERMS - 1)};
    const double slopes[] = {0,
                             ulp,
                             1.5 * ulp,
                             ulp / 4,
                             0x1p-30,
                             0x1.8p-34,
                             random_scale(-50, -20),
                             random_scale(-30, -7),
                             random_scale(-12, -7)};
    const double slope = RANDOM_ITEM(slopes);
    taylor->head[0] = unit * ldexp(rint(ldexp(random_level(fmin(ulp, 1)), 51)), -51);
    taylor->head[1] =
        fabs(slope) * (double)size < 2 ? unit * ldexp(rint(ldexp(slope, 51)), -51) : 0;
    const double sizes[] = {0, random_scale(-200, -60), random_scale(-60, -45),
                            random_scale(-45, -20), random_scale(-26, 0)};
    const double decay = ldexp(1, -(int)random_below(random_below(2) == 0 ? 2 : 16));
    const bool has_one_sign = random_below(2) == 0;
    const int first_term = (int)random_below((uint64_t)taylor->terms) * (int)random_below(2);
    double term = unit * RANDOM_ITEM(sizes);
    for (int i = first_term; i < taylor->terms; i++) {
        taylor->tail[i] = term * (has_one_sign ? 1 + random_fraction() : random_scale(-1, 1));
        term *= decay;
    }
    if (random_below(8) == 0) { /* the head and the tail cancel in part */
        const double moved = unit * ldexp(rint(ldexp(random_fraction(), 20)), -20);
        taylor->head[0] -= moved;
        taylor->tail[0] += moved;
    }
}

static void evaluate_model(Bench *bench) {
    const Taylor *taylor = &bench->model.taylor;
    for (size_t i = 0; i < bench->chunk.line.count; i++) {
        const double j =
            (double)(bench->chunk.line.first.x + (Ordinal)i - block_middle(bench->model.block));
        mpfr_ptr sum = bench->references[i];
        mpfr_set_zero(sum, 1);
        for (int term = taylor->terms - 1; term >= 0; term--) {
            mpfr_mul_d(sum, sum, j * taylor->scale, MPFR_RNDN);
            mpfr_add_d(sum, sum, taylor->tail[term], MPFR_RNDN);
        }
        mpfr_add_d(sum, sum, taylor->head[0], MPFR_RNDN);
        subtract_product(sum, -taylor->head[1], j);
    }
}

/* Moves the reference off the polynomial, and sets the bound to just that. It may move nearly as
 * far as the results, so that the bound is most of what the kernel sees. */
static void move_to_edge(Bench *bench) {
    double nearest = INFINITY;
    for (size_t i = 0; i < bench->chunk.line.count; i++) {
        const double error = bench_result(bench, i) - mpfr_get_d(bench->references[i], MPFR_RNDN);
        nearest = fabs(error) < fabs(nearest) ? error : nearest;
    }
    Taylor *taylor = &bench->model.taylor;
    const double slight = taylor->head[0] * random_scale(-70, -20);
    const double offsets[] = {0, 0, slight, slight, nearest * (1 - fabs(random_scale(-24, -4)))};
    const double offset = RANDOM_ITEM(offsets);
    for (size_t i = 0; i < bench->chunk.line.count; i++)
        mpfr_add_d(bench->references[i], bench->references[i], offset, MPFR_RNDN);
    taylor->bound = (fabs(offset) + taylor_rounding(taylor)) * (1 + 0x1p-50);
}

TEST(made_up_models_are_enclosed) {
    Bench *bench = bench_new();
    const size_t rounds = (size_t)case_count(30000);
    for (size_t round = 0; round < rounds; round++) {
        bench->numerics = random_results();
        bench->model.numerics = &bench->numerics;
        make_up_model(&bench->model);
        choose_chunk(bench);
        evaluate_model(bench);
        make_results(bench);
        move_to_edge(bench);
        check_screen(bench);
    }
    assert_true(bench->patched > rounds / 4 && bench->settled > rounds / 4);
    bench_free(bench);
}

TEST(real_references_are_enclosed) {
    Bench *bench = bench_new();
    for (size_t i = 0; i < COUNT_OF(hard_references); i++) {
        Spec spec;
        Evaluator evaluator;
        spec_of(&spec, "reference = %s\nformula = x\ninterval = all", hard_references[i]);
        bench->numerics = spec.numerics = random_results();
        evaluator_init(&evaluator, &spec.reference);
        model_init(&bench->model, &spec, kernels_at(0));
        for (int round = 0; round < case_count(4); round++) {
            model_build(&bench->model, float_ordinal((float)random_scale(-14, 4)), LARGEST_BLOCK);
            choose_chunk(bench);
            /* A tail too small to matter is made up, and is no enclosure. */
            bool is_known = bench->model.kind == MODEL_TAYLOR &&
                            fabs(bench->model.taylor.tail[0]) != NEGLIGIBLE_TAIL / 2;
            for (size_t k = 0; k < bench->chunk.line.count && is_known; k++) {
                const float x = float_at(bench->chunk.line.first.x + (Ordinal)k);
                mpfr_set(bench->references[k],
                         evaluate_between(&evaluator, x, x, TRUTH_PRECISION)->ends[LOW].value,
                         MPFR_RNDN);
            }
            if (!is_known)
                continue;
            make_results(bench);
            check_screen(bench);
        }
        model_clear(&bench->model);
        evaluator_clear(&evaluator);
        spec_clear(&spec);
    }
    assert_true(bench->settled > COUNT_OF(hard_references) / 2);
    bench_free(bench);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(made_up_models_are_enclosed),
                                       cmocka_unit_test(real_references_are_enclosed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
