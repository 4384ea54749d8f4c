/* Operations on numbers with bounds, against MPFR at the very edge of those bounds. */
#include "tests/support/truth.h"

#include "evaluation/model/ball_operations.h"
#include "evaluation/model/composite.h"
#include "evaluation/model/model.h"

static double random_value(void) {
    const double values[] = {random_scale(-600, -400),
                             random_scale(-3, 3),
                             random_scale(-3, 3),
                             rint(random_scale(0, 5)) / 2,
                             rint(random_scale(0, 5)) / 2 * (1 + random_scale(-53, -45)),
                             rint(random_scale(24, 28))};
    return RANDOM_ITEM(values);
}

TEST(arithmetic_on_balls_encloses) {
    static int (*const operations[])(mpfr_ptr, mpfr_srcptr, mpfr_srcptr,
                                     mpfr_rnd_t) = {[BALL_ADD] = mpfr_add,
                                                    [BALL_SUBTRACT] = mpfr_sub,
                                                    [BALL_MULTIPLY] = mpfr_mul,
                                                    [BALL_DIVIDE] = mpfr_div};
    Balls *balls = allocate_aligned(3 * sizeof(Balls));
    mpfr_t truths[3];
    mpfr_inits2((mpfr_prec_t)2 * TRUTH_PRECISION, truths[0], truths[1], truths[2], NULL);
    for (int round = 0; round < case_count(240); round++) {
        const BallOperation operation = (BallOperation)(round % 4);
        for (size_t i = 0; i < (size_t)2 * GRADE_SIZE; i++) {
            const double value = random_value();
            const double shares[] = {0, 0, random_scale(-60, -40), random_scale(-14, -8),
                                     random_scale(-8, 2)};
            balls[i % 2].value[i / 2] = value;
            balls[i % 2].bound[i / 2] = fabs(value * RANDOM_ITEM(shares));
        }
        kernels_in_turn(round / 4)->combine_balls(operation, &balls[0], &balls[1], &balls[2]);
        for (size_t i = 0; i < GRADE_SIZE; i++) {
            for (size_t side = 0; side < 2; side++) {
                mpfr_set_d(truths[side], balls[side].value[i], MPFR_RNDN);
                mpfr_add_d(truths[side], truths[side],
                           balls[side].bound[i] * (random_below(2) == 0 ? 1 : -1), MPFR_RNDN);
            }
            operations[operation](truths[2], truths[0], truths[1], MPFR_RNDN);
            mpfr_sub_d(truths[2], truths[2], balls[2].value[i], MPFR_RNDN);
            CHECK(fabs(mpfr_get_d(truths[2], MPFR_RNDA)) <= balls[2].bound[i],
                  "operation %d on %a and %a", operation, balls[0].value[i], balls[1].value[i]);
        }
    }
    mpfr_clears(truths[0], truths[1], truths[2], NULL);
    free(balls);
}

static void check_expression(const char *text, const Kernels *kernels, Balls *given) {
    Spec spec;
    Composite composite;
    Evaluator evaluator;
    Interval x;
    MPFR_DECL_INIT(miss, (mpfr_prec_t)4 * TRUTH_PRECISION);
    spec_of(&spec, "reference = %s\nformula = x\ninterval = all", text);
    composite_init(&composite, &spec.reference, &spec.numerics, kernels, &part_modeller);
    evaluator_init(&evaluator, &spec.reference);
    interval_init(&x, TRUTH_PRECISION);
    NodeId variable = 0;
    while (spec.reference.nodes[variable].operation != OP_X)
        variable++;
    assert_true(composite_prepare_with(&composite, variable, (Block){.size = GRADE_SIZE}));
    const Balls *found = composite_expand(&composite, 0, given);
    size_t bounded = 0;
    for (size_t i = 0; i < GRADE_SIZE; i++) {
        if (!isfinite(found->bound[i] + found->value[i]))
            continue;
        bounded++;
        mpfr_set_d(miss, given->value[i], MPFR_RNDN);
        mpfr_add_d(miss, miss, given->bound[i] * (random_below(2) == 0 ? 1 : -1), MPFR_RNDN);
        interval_set_ends(&x, miss, miss);
        const Interval *truth = evaluate(&evaluator, &x, (mpfr_prec_t)2 * TRUTH_PRECISION);
        mpfr_sub_d(miss, truth->ends[LOW].value, found->value[i], MPFR_RNDN);
        CHECK(truth->kind == INTERVAL_NUMBER &&
                  fabs(mpfr_get_d(miss, MPFR_RNDA)) <= found->bound[i],
              "%s at %a within %a", text, given->value[i], given->bound[i]);
    }
    CHECK(bounded > GRADE_SIZE / 16, "%s has few bounds", text);
    interval_clear(&x);
    evaluator_clear(&evaluator);
    composite_clear(&composite);
    spec_clear(&spec);
}

TEST(expressions_of_balls_enclose) {
    static const char *const texts[] = {"floor(x)",
                                        "ceil(x)",
                                        "trunc(x)",
                                        "round(x)",
                                        "rint(x)",
                                        "signbit(x)",
                                        "abs(x)",
                                        "-x^3",
                                        "min(x, 1)",
                                        "max(1, x)",
                                        "max(x, -x)",
                                        "x < 1.5",
                                        "x >= 2 ? x : 1/3",
                                        "x == 1",
                                        "table(x, 1/3, 2, 5, 7)",
                                        "exp(x)",
                                        "log(x)",
                                        "atan(x)",
                                        "1/x",
                                        "x^2.4",
                                        "3^x",
                                        "tan(abs(x))",
                                        "sin(x^2)",
                                        "asin(x)",
                                        "x*((pi + 2^470) - 2^470)",
                                        "x + 2^-1000*2^-100"};
    Balls *given = allocate_aligned(sizeof(Balls));
    for (int round = 0; round < (int)COUNT_OF(texts) + case_count(130); round++) {
        for (size_t i = 0; i < GRADE_SIZE; i++) {
            const double shares[] = {0, 0, random_scale(-56, -44), random_scale(-14, -4)};
            given->value[i] = random_value();
            given->bound[i] = fabs(given->value[i] * RANDOM_ITEM(shares));
        }
        check_expression(texts[(size_t)round % COUNT_OF(texts)], kernels_in_turn(round), given);
    }
    free(given);
}

TEST(a_reference_keeps_its_bound_as_a_ball) {
    static Balls balls;
    balls_set(&balls, 0,
              (ReferenceArrays){(double[]){1}, (double[]){-0x1p-60}, (double[]){0x1p-40}}, 1);
    assert_true(balls.value[0] == 1 && balls.bound[0] >= 0x1p-40 + 0x1p-60);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arithmetic_on_balls_encloses),
        cmocka_unit_test(expressions_of_balls_enclose),
        cmocka_unit_test(a_reference_keeps_its_bound_as_a_ball),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
