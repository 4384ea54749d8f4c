/* The number types against their published facts, the hardware, and MPFR. */
#include "tests/support/truth.h"

#include "base/number/ordinal.h"
#include "base/util/scaled.h"

static const char *const names[] = {"float16", "bfloat16", "float32", "e5m2",   "e4m3",
                                    "q7",      "q15",      "q31",     "uq0.16", "q16.16",
                                    "uq4.4",   "int8",     "uint16",  "int32",  "uint32"};

TEST(bits_have_their_published_values) {
    static const struct {
        const char *type;
        uint32_t bits;
        double value;
    } cases[] = {{"float16", 0x3c00, 1},
                 {"float16", 0x7bff, 65504},
                 {"float16", 0x0001, 0x1p-24},
                 {"float16", 0xfc00, -INFINITY},
                 {"float16", 0x7e00, NAN},
                 {"bfloat16", 0x4049, 3.140625},
                 {"bfloat16", 0x0001, 0x1p-133},
                 {"e5m2", 0x7b, 57344},
                 {"e5m2", 0x7c, INFINITY},
                 {"e5m2", 0x01, 0x1p-16},
                 {"e4m3", 0x7e, 448},
                 {"e4m3", 0x78, 256},
                 {"e4m3", 0xff, NAN},
                 {"e4m3", 0x01, 0x1p-9},
                 {"e4m3", 0x80, -0.0},
                 {"q15", 0x8000, -1},
                 {"Q1.15", 0x7fff, 1 - 0x1p-15},
                 {"q16.16", 0xfffe8000, -1.5},
                 {"uq0.8", 0x80, 0.5},
                 {"uint32", 0xffffffff, 4294967295.0},
                 {"int8", 0xff, -1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const NumberType type = type_of(cases[i].type);
        CHECK(same_result(type_value(&type, cases[i].bits), cases[i].value), "%s 0x%x", type.name,
              cases[i].bits);
    }
    for (int i = 0; i < case_count(100000); i++) {
        const uint32_t bits = (uint32_t)random_below(FLOAT_COUNT);
        assert_true(same_result(type_value(&float32_type, bits), float_from_bits(bits)));
    }
}

TEST(other_names_are_no_types) {
    static const char *const wrong[] = {"",    "q",     "q1.",    "q.15",   "q0.16", "q1.14",
                                        "q16", "uq15",  "q1.15x", "q+1.15", "q1.63", "q001.15",
                                        "uq1", "int64", "float",  "u"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        CHECK(!type_named(wrong[i], &(NumberType){0}), "%s", wrong[i]);
}

static Ordinal any_ordinal(const NumberType *type) {
    const Ordinal count = ordinal_count(type);
    const Ordinal near = (Ordinal)random_below(4) * (count / 2) + (Ordinal)random_below(40) - 20;
    return random_below(4) == 0 ? near & (count - 1) : (Ordinal)random_below((uint64_t)count);
}

TEST(ordinals_rise_with_the_value_and_keep_every_bit) {
    for (int round = 0; round < case_count(300000); round++) {
        const NumberType type = type_of(RANDOM_ITEM(names));
        const Ordinal ordinal = any_ordinal(&type);
        const double value = value_at(&type, ordinal);
        CHECK(ordinal_of(&type, value) == ordinal &&
                  type_bits(&type, value) == bits_at(&type, ordinal),
              "%s %a", type.name, value);
        if (ordinal + 1 == ordinal_count(&type))
            continue;
        const double next = value_at(&type, ordinal + 1);
        if (!isfinite(value) || !isfinite(next) || (value == 0 && next == 0))
            continue;
        const double gap =
            power_of_two(type_ulp_exponent(&type, double_exponent(fmin(fabs(value), fabs(next)))));
        CHECK(next - value == gap && type_rank(&type, next) == type_rank(&type, value) + 1, "%s %a",
              type.name, value);
        const bool is_same_binade = ilogb(fmax(fabs(value), type.least_normal / 2)) ==
                                    ilogb(fmax(fabs(next), type.least_normal / 2));
        CHECK((binade_end(&type, ordinal) > ordinal + 1) == is_same_binade, "%s %a", type.name,
              value);
        assert_true(binades_to(&type, value, false) < binades_to(&type, value, true) &&
                    binades_to(&type, value, true) == binades_to(&type, next, false));
    }
}

TEST(the_ordinals_of_doubles_are_their_ranks) {
    const NumberType type = type_of("float64");
    const Stretch all = all_ordinals(&type);
    assert_true(isnan(value_at(&type, all.first)) && isnan(value_at(&type, all.end - 1)));
    assert_true(binade_end(&type, ordinal_of(&type, INFINITY)) == all.end);
    assert_true(ordinal_of(&type, -0.0) + 1 == ordinal_of(&type, 0));
    for (int round = 0; round < case_count(100000); round++) {
        const Ordinal ordinal = stretch_at(all, random_below(stretch_size(all) - 1));
        const double value = value_at(&type, ordinal);
        CHECK(ordinal_of(&type, value) == ordinal &&
                  (isnan(value) || value_at(&type, ordinal + 1) == nextafter(value, INFINITY)),
              "%a", value);
    }
}

TEST(an_even_stretch_has_one_spacing_and_one_sign) {
    for (int round = 0; round < case_count(100000); round++) {
        const NumberType type = type_of(RANDOM_ITEM(names));
        const Ordinal ordinal = any_ordinal(&type);
        const Stretch even = even_stretch(&type, ordinal);
        const double first = value_at(&type, even.first);
        const double last = value_at(&type, even.end - 1);
        const double ulp = power_of_two(type_ulp_exponent(&type, double_exponent(first)));
        const bool is_alone = stretch_size(even) == 1;
        CHECK(stretch_has(even, ordinal) && signbit(first) == signbit(last) &&
                  (is_alone || (isnan(first) && isnan(last)) ||
                   (first * last > 0 && last - first == ulp * (double)(stretch_size(even) - 1))),
              "%s %a %a", type.name, first, last);
        assert_true(even_stretch(&type, even.first).end == even.end);
    }
}

TEST(rounding_is_mpfrs) {
    MPFR_DECL_INIT(exact, 64);
    for (int round = 0; round < case_count(300000); round++) {
        const NumberType type = type_of(RANDOM_ITEM(names));
        const Rounding rounding = (Rounding)random_below(ROUNDING_COUNT);
        const double near = value_at(&type, any_ordinal(&type));
        const double base = isfinite(near) ? near : copysign(type.greatest, near);
        const double ulp = power_of_two(type_ulp_exponent(&type, double_exponent(base)));
        const double offsets[] = {0, 0.5, -0.5, 1, -0.25, random_scale(-40, 3)};
        const double value = base + RANDOM_ITEM(offsets) * ulp;
        mpfr_set_d(exact, value, MPFR_RNDN);
        const Rounded ours = type_round(&type, value, rounding);
        const Rounded theirs = true_rounding(&type, exact, rounding);
        CHECK(same_result(ours.value, theirs.value) && ours.overflows == theirs.overflows,
              "%s, rounding %d: %a is %a, not %a", type.name, rounding, value, theirs.value,
              ours.value);
    }
}

static void set_scaled(mpfr_t exact, Scaled value) {
    mpfr_set_d(exact, value.fraction, MPFR_RNDN);
    mpfr_mul_2si(exact, exact, value.exponent, MPFR_RNDN);
}

static Scaled random_scaled(int exponent) {
    const double whole = (double)random_below((uint64_t)1 << DBL_MANT_DIG) - 0x1p52;
    return scaled_ldexp(random_below(16) == 0 ? 0 : whole, exponent);
}

TEST(scaled_doubles_round_as_mpfr_does) {
    static const struct {
        Scaled (*ours)(Scaled, Scaled);
        int (*theirs)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);
    } operations[] = {{scaled_add, mpfr_add},
                      {scaled_subtract, mpfr_sub},
                      {scaled_multiply, mpfr_mul},
                      {scaled_divide, mpfr_div}};
    static const uint64_t distances[] = {2, 60, 1100, 9000};
    MPFR_DECL_INIT(left, DBL_MANT_DIG);
    MPFR_DECL_INIT(right, DBL_MANT_DIG);
    MPFR_DECL_INIT(found, DBL_MANT_DIG);
    for (int round = 0; round < case_count(20000); round++) {
        const int exponent = (int)random_below(9000) - 4500;
        const uint64_t distance = RANDOM_ITEM(distances);
        const Scaled a = random_scaled(exponent);
        const Scaled b = random_scaled(exponent + (int)random_below(2 * distance) - (int)distance);
        const size_t which = random_below(COUNT_OF(operations));
        set_scaled(left, a);
        set_scaled(right, b);
        set_scaled(found, operations[which].ours(a, b));
        operations[which].theirs(right, left, right, MPFR_RNDN);
        CHECK(mpfr_equal_p(found, right) || (mpfr_nan_p(found) && mpfr_nan_p(right)),
              "operation %zu on %a 2^%d and %a 2^%d", which, a.fraction, a.exponent, b.fraction,
              b.exponent);
        set_scaled(found, scaled_sqrt(scaled_abs(a)));
        mpfr_abs(left, left, MPFR_RNDN);
        mpfr_sqrt(left, left, MPFR_RNDN);
        CHECK(mpfr_equal_p(found, left), "the root of %a 2^%d", a.fraction, a.exponent);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bits_have_their_published_values),
        cmocka_unit_test(other_names_are_no_types),
        cmocka_unit_test(ordinals_rise_with_the_value_and_keep_every_bit),
        cmocka_unit_test(the_ordinals_of_doubles_are_their_ranks),
        cmocka_unit_test(an_even_stretch_has_one_spacing_and_one_sign),
        cmocka_unit_test(rounding_is_mpfrs),
        cmocka_unit_test(scaled_doubles_round_as_mpfr_does)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
