/* What is concluded from an enclosure about exact cases, zeros, flags and the nearer result,
 * against MPFR. The references are made up to lie at the boundaries, and at the very edge of their
 * bounds. */
#include "tests/support/truth.h"

#include "measure/conformance/enclosed.h"

enum { WIDE_PRECISION = 3000 /* holds any sum of doubles */ };

static double random_sign(void) {
    return random_below(2) == 0 ? 1 : -1;
}

static Numerics random_floating(void) {
    static const char *const names[] = {"float32", "float32", "float16", "bfloat16", "e5m2"};
    Numerics numerics = default_numerics();
    numerics.result = type_of(RANDOM_ITEM(names));
    numerics.rounding = (Rounding)random_below(ROUNDING_COUNT);
    return numerics;
}

/* Sets the truth to a boundary, or beside one by a share of the step. */
static void place_beside(mpfr_ptr truth, double boundary, double step) {
    const double shares[] = {0, 0, random_fraction(), random_scale(-60, -1),
                             random_scale(-200, -50)};
    mpfr_set_d(truth, boundary, MPFR_RNDN);
    mpfr_add_d(truth, truth, random_sign() * step * RANDOM_ITEM(shares), MPFR_RNDN);
}

static void make_up_truth(mpfr_ptr truth, const NumberType *type) {
    const double any = ldexp(1 + random_fraction(), (int)random_below(20) - 10);
    const double top_ulp = type_ulp(type, type->greatest);
    const double boundaries[] = {0,
                                 type->least_ulp / 2,
                                 type->least_ulp,
                                 3 * type->least_ulp,
                                 type->least_normal - type->least_ulp,
                                 type->least_normal,
                                 1,
                                 1 - type_ulp(type, 1) / 2,
                                 type_round(type, any, ROUND_ZERO).value,
                                 type->greatest,
                                 type->greatest + top_ulp,
                                 2 * type->greatest};
    const double boundary = RANDOM_ITEM(boundaries);
    place_beside(truth, boundary, type_ulp(type, lesser(boundary, type->greatest)));
    mpfr_mul_d(truth, truth, random_sign(), MPFR_RNDN);
}

/* Its middle is off by a share of the step, and its bound is the least that holds the truth. As in
 * a model, the tail may be large. */
static Split enclose_tightly(mpfr_srcptr truth, double step) {
    const double shares[] = {0, random_fraction(), random_scale(-30, 2), random_scale(-120, -20)};
    MPFR_DECL_INIT(rest, WIDE_PRECISION);
    mpfr_add_d(rest, truth, random_sign() * step * RANDOM_ITEM(shares), MPFR_RNDN);
    const double in_tail = random_below(2) == 0 ? 0 : random_sign() * step * random_scale(-3, 2);
    Split split = {.head = mpfr_get_d(rest, MPFR_RNDN) - in_tail};
    mpfr_sub_d(rest, rest, split.head, MPFR_RNDN);
    split.tail = mpfr_get_d(rest, MPFR_RNDN);
    mpfr_sub_d(rest, truth, split.head, MPFR_RNDN);
    mpfr_sub_d(rest, rest, split.tail, MPFR_RNDN);
    split.bound = fabs(mpfr_get_d(rest, MPFR_RNDA));
    return split;
}

static Split enclose_in_type(mpfr_srcptr truth, const NumberType *type) {
    const double size = lesser(fabs(mpfr_get_d(truth, MPFR_RNDN)), type->greatest);
    return enclose_tightly(truth, type_ulp(type, size));
}

static bool agrees(Answer answer, bool truth) {
    return answer == UNKNOWN || (answer == YES) == truth;
}

#define CHECK_AT(condition, split)                                                                 \
    CHECK(condition, "%s: %a + %a +- %a", #condition, (split).head, (split).tail, (split).bound)

TEST(values_and_zeros_are_told_rightly) {
    MPFR_DECL_INIT(truth, WIDE_PRECISION);
    const int rounds = case_count(40000);
    int decided = 0;
    for (int round = 0; round < rounds; round++) {
        const Numerics numerics = random_floating();
        const NumberType *type = &numerics.result;
        make_up_truth(truth, type);
        const Split split = enclose_in_type(truth, type);
        const Bounds range = split_range(split);
        CHECK_AT(mpfr_cmp_d(truth, range.low) >= 0 && mpfr_cmp_d(truth, range.high) <= 0, split);
        const double correct = true_rounding(type, truth, numerics.rounding).value;
        const Answer is_value = is_value_of_type(type, split, 1);
        CHECK_AT(agrees(is_value, mpfr_cmp_d(truth, correct) == 0), split);
        const Answer is_negative = random_below(2) == 0 ? UNKNOWN : mpfr_signbit(truth) ? YES : NO;
        const Answer is_zero = rounds_to_zero(&numerics, range, 1, is_negative);
        CHECK_AT(agrees(is_zero, correct == 0), split);
        decided += is_value != UNKNOWN && is_zero != UNKNOWN;
    }
    assert_true(decided > rounds / 10);
}

TEST(the_circumstances_are_those_of_the_truth) {
    MPFR_DECL_INIT(truth, WIDE_PRECISION);
    MPFR_DECL_INIT(size, WIDE_PRECISION);
    int owing = 0;
    int overflowing = 0;
    for (int round = 0; round < case_count(40000); round++) {
        const Numerics numerics = random_floating();
        const NumberType *type = &numerics.result;
        make_up_truth(truth, type);
        mpfr_abs(size, truth, MPFR_RNDN);
        const Split split = enclose_in_type(truth, type);
        const Circumstances found = circumstances_within(type, split_range(split), 1, YES,
                                                         is_value_of_type(type, split, 1));
        const Rounded correct = true_rounding(type, truth, numerics.rounding);
        CHECK_AT(found.kind == REFERENCE_UNKNOWN ||
                     (found.kind == REFERENCE_OVERFLOW) == correct.overflows,
                 split);
        if (found.kind == REFERENCE_UNKNOWN)
            continue;
        const bool is_tiny = !mpfr_zero_p(size) && mpfr_cmp_d(size, type->least_normal) < 0;
        CHECK_AT(agrees(found.is_tiny, is_tiny), split);
        CHECK_AT(agrees(found.owes_underflow, mpfr_cmp_d(truth, correct.value) != 0 &&
                                                  fabs(correct.value) < type->least_normal),
                 split);
        owing += found.owes_underflow == YES;
        overflowing += found.kind == REFERENCE_OVERFLOW;
    }
    assert_true(owing > 0 && overflowing > 0);
}

/* The results may be so far apart in size that their sum is no double. */
TEST(the_nearer_result_is_on_the_side_of_the_truth) {
    MPFR_DECL_INIT(truth, WIDE_PRECISION);
    MPFR_DECL_INIT(middle, WIDE_PRECISION);
    References *given = allocate_aligned(sizeof(References));
    _Alignas(64) Word words[2][NEARNESS_STEP];
    const int rounds = case_count(40000);
    int decided = 0;
    for (int round = 0; round < rounds; round++) {
        const float a = (float)(random_sign() * (1 + random_fraction()));
        const float others[] = {nextafterf(a, 0), (float)random_scale(-70, 3)};
        const float b = RANDOM_ITEM(others);
        mpfr_set_d(middle, b / 2.0, MPFR_RNDN);
        mpfr_add_d(middle, middle, a / 2.0, MPFR_RNDN);
        place_beside(truth, 0, 0x1p-23);
        const int side = mpfr_sgn(truth) * ((a > b) - (a < b));
        mpfr_add(truth, truth, middle, MPFR_RNDN);
        const Split split = enclose_tightly(truth, 0x1p-23);
        for (size_t i = 0; i < NEARNESS_STEP; i++) {
            words[0][i] = word_of(&float32_type, a);
            words[1][i] = word_of(&float32_type, b);
            given->head[i] = split.head;
            given->tail[i] = split.tail;
            given->bound[i] = split.bound;
        }
        const Nearness found = kernels_in_turn(round)->count_nearer(
            &float32_type, words[0], words[1], arrays_of(given), NEARNESS_STEP);
        CHECK_AT(found.nearer[0] == 0 || side > 0, split);
        CHECK_AT(found.nearer[1] == 0 || side < 0, split);
        decided += found.open == 0;
    }
    assert_true(decided > rounds / 10);
    free(given);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_and_zeros_are_told_rightly),
        cmocka_unit_test(the_circumstances_are_those_of_the_truth),
        cmocka_unit_test(the_nearer_result_is_on_the_side_of_the_truth)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
