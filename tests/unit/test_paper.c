/* The derivations against values computed with mpmath at 50 digits, and the catalogue against them.
 */
#include "tests/support/support.h"

#include "calculus/enclose/series.h"
#include "calculus/expr/simplify.h"
#include "tools/paper/paper.h"

static Derivation derivation;

static int derive_once(void **state __attribute__((unused))) {
    Error error;
    return derive(&derivation, &error) ? 0 : 1;
}

static int clear_derivation(void **state __attribute__((unused))) {
    derivation_clear(&derivation);
    return 0;
}

static double relative_gap(mpfr_srcptr ours, mpfr_srcptr theirs) {
    MPFR_DECL_INIT(gap, DERIVATION_PRECISION);
    mpfr_reldiff(gap, ours, theirs, MPFR_RNDN);
    return fabs(mpfr_get_d(gap, MPFR_RNDN));
}

TEST(coefficients_are_the_independent_ones) {
    static const char *const expected[QUINTICS][3] = {
        {"1", "-0.16666666666666666666667", "0.008333333333333333333333"},
        {"1", "-0.16553878047471238786", "0.0074030612083868603403"},
        {"1", "-0.16600599923812213335", "0.0075924178409011994822"},
        {"0.99964361999795101287", "-0.16556333858167077089", "0.0074715516866783626428"},
        {"0.99964766774690178516", "-0.16556929216411504596", "0.0074732997168566266825"},
        {"0.99969677313904345863", "-0.16567307932054613892", "0.007514377178300065926"}};
    MPFR_DECL_INIT(theirs, DERIVATION_PRECISION);
    for (int which = 0; which < QUINTICS; which++) {
        for (int i = 0; i < 3; i++) {
            mpfr_set_str(theirs, expected[which][i], 10, MPFR_RNDN);
            const double gap = relative_gap(derivation.quintics[which].coefficients[i], theirs);
            CHECK(gap < 1e-17, "%s, coefficient %d: off by %g", derivation.quintics[which].name, i,
                  gap);
        }
    }
    ASSERT_NEAR(mpfr_get_d(derivation.values[BEST_NODE], MPFR_RNDN), 1.1935000350269086, 1e-15);
    ASSERT_NEAR(mpfr_get_d(derivation.values[NESTED_ERROR], MPFR_RNDN), 0.145214, 1e-5);
    ASSERT_NEAR(mpfr_get_d(derivation.values[SLOPE_OVERSHOOT], MPFR_RNDN), 2.72e-6, 2e-3);
    ASSERT_NEAR(mpfr_get_d(derivation.values[CHEBYSHEV_OVERSHOOT], MPFR_RNDN), 1.22e-6, 5e-3);
}

/* Two files have the paper's printed coefficients, which hold to 13 digits. */
TEST(the_catalogue_has_the_derived_coefficients) {
    for (int which = 0; which < QUINTICS; which++) {
        const Quintic *quintic = &derivation.quintics[which];
        char *path = format_string("approx/%s.approx", quintic->name);
        Spec spec;
        spec_of_file(&spec, path);
        Expr formula = simplify(&spec.expr, spec.formula, ON_REALS);
        Series series;
        series_init(&series, &formula, 6);
        arb_t zero;
        arb_init(zero);
        arb_srcptr terms = series_expand(&series, zero, NULL, 6, DERIVATION_PRECISION);
        MPFR_DECL_INIT(in_file, DERIVATION_PRECISION);
        for (int i = 0; i < 3; i++) {
            arf_get_mpfr(in_file, arb_midref(terms + (2 * i + 1)), MPFR_RNDN);
            const double gap = relative_gap(quintic->coefficients[i], in_file);
            CHECK(gap < (which == UNIT_SLOPE || which == CHEBYSHEV ? 2e-13 : 1e-17),
                  "%s, coefficient %d: off by %g", path, i, gap);
        }
        arb_clear(zero);
        series_clear(&series);
        expr_clear(&formula);
        spec_clear(&spec);
        free(path);
    }
}

TEST(every_printed_number_agrees_as_recorded_and_can_stop_agreeing) {
    for (const Printed *printed = printed_numbers; printed < printed_numbers + printed_count;
         printed++) {
        CHECK(compare_printed(printed, &derivation).is_as_recorded, "%s: %s", printed->label,
              printed->text);
        if (printed->slip != 0)
            continue;
        mpfr_ptr ours = derivation.values[printed->quantity];
        mpfr_add_ui(ours, ours, 1, MPFR_RNDN);
        CHECK(!compare_printed(printed, &derivation).is_as_recorded, "%s agrees with anything",
              printed->label);
        mpfr_sub_ui(ours, ours, 1, MPFR_RNDN);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(coefficients_are_the_independent_ones),
        cmocka_unit_test(the_catalogue_has_the_derived_coefficients),
        cmocka_unit_test(every_printed_number_agrees_as_recorded_and_can_stop_agreeing)};
    return cmocka_run_group_tests(tests, derive_once, clear_derivation);
}
