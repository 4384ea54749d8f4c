/* Proved maxima, on errors whose maxima are known in closed form. */
#include "calculus/enclose/anchored.h"
#include "calculus/enclose/constant.h"
#include "calculus/enclose/growth.h"
#include "proof/real/domain.h"
#include "proof/real/one_sign.h"
#include "tests/support/support.h"

typedef struct {
    const char *formula;
    const char *reference;
    const char *interval;
    Metric metric;
    ProofStatus status;
    double value;
    double x; /* NaN if it is not unique */
} Case;

static void check(const Case *cases, size_t count) {
    for (const Case *test = cases; test < cases + count; test++) {
        Spec spec;
        ExactResult exact;
        spec_of(&spec, "formula = %s\nreference = %s\ninterval = %s", test->formula,
                test->reference, test->interval);
        exact_analyse(&exact, &spec);
        const ExactMaximum *found = &exact.maxima[test->metric];
        CHECK(found->status == test->status, "%s against %s: status %d at %.17g", test->formula,
              test->reference, found->status, found->at.x);
        CHECK(isnan(test->x) || fabs(found->at.x - test->x) < 1e-12, "%s against %s: x is %.17g",
              test->formula, test->reference, found->at.x);
        if (test->status == PROOF_DONE)
            CHECK(found->lower <= test->value * (1 + 1e-14) &&
                      test->value * (1 - 1e-14) <= found->upper &&
                      found->upper - found->lower <= 1e-12 * found->lower,
                  "%s against %s: [%.17g, %.17g], not %.17g", test->formula, test->reference,
                  found->lower, found->upper, test->value);
        exact_clear(&exact);
        spec_clear(&spec);
    }
}

TEST(a_spike_between_grid_points_is_found) {
    const Case cases[] = {
        {"x + 1e-3/(1 + 1e22*(x - 0.123456789)^2)", "x", "[0, 1]", METRIC_ABS, PROOF_DONE, 1e-3,
         0.123456789},
        {"x*1.001", "x + exp(-1e18*(x - 0.7)^2)", "[0, 1]", METRIC_ABS, PROOF_DONE, 1 - 7e-4, 0.7},
        {"x + max(0, 1e-3 - 1e9*abs(x - 1/3))", "x", "[0, 1]", METRIC_ABS, PROOF_DONE, 1e-3,
         1.0 / 3}};
    check(cases, COUNT_OF(cases));
}

TEST(a_common_zero_has_its_limit) {
    const Case cases[] = {
        {"0.9*x - 0.15*x^3", "sin(x)", "[-0.1, 0.1]", METRIC_REL, PROOF_DONE,
         1 - (0.09 - 0.00015) / sin(0.1), NAN},
        {"0.9*x", "sin(x)", "[-0.3, 0.5]", METRIC_REL, PROOF_DONE, 0.1, 0},
        {"0.8*(x - 1)", "log(x)", "[1, 1.2]", METRIC_REL, PROOF_DONE, 0.2, 1},
        {"0.9*(pi/2 - x)", "cos(x)", "[1.2, pi/2]", METRIC_REL, PROOF_DONE, 0.1, M_PI_2},
        {"0.9*(pi - x)", "sin(x)", "[3, 3.3]", METRIC_REL, PROOF_DONE, 0.1, M_PI},
        {"0.4*x^2", "1 - cos(x)", "[0, 1]", METRIC_REL, PROOF_DONE, 0.2, 0},
        {"1.25", "sin(x)/x", "[0, 0.1]", METRIC_ABS, PROOF_DONE, 1.25 - sin(0.1) / 0.1, 0.1}};
    check(cases, COUNT_OF(cases));
}

TEST(square_roots_end_domains) {
    const Case cases[] = {
        {"sqrt(2*(1 - x))", "acos(x)", "[0, 1]", METRIC_ABS, PROOF_DONE, M_PI_2 - M_SQRT2, 0},
        {"1.5*sqrt(1 - x)", "acos(x)", "[0.5, 1]", METRIC_REL, PROOF_DONE, 1.5 / M_SQRT2 - 1, 1},
        {"1.5*sqrt(x + 1) - pi/2", "asin(x)", "[-1, -1 + 1e-30]", METRIC_ABS, PROOF_DONE,
         (1.5 - M_SQRT2) * 1e-15, -1},
        {"x", "sqrt(x)", "[0, 1]", METRIC_ABS, PROOF_DONE, 0.25, 0.25},
        {"x + 0.5", "sqrt(x - 0.1)", "[0.1, 0.2]", METRIC_ABS, PROOF_DONE, 0.6, 0.1},
        {"x", "cbrt(x)", "[-1, 1]", METRIC_ABS, PROOF_DONE, 2 / sqrt(27), NAN}};
    check(cases, COUNT_OF(cases));
}

TEST(kinks_are_handled) {
    const Case cases[] = {
        {"min(x, 1)", "tanh(x)", "[0, 3]", METRIC_ABS, PROOF_DONE, 1 - tanh(1), 1},
        {"1 - abs(x - sqrt(2))", "0", "[1, 2]", METRIC_ABS, PROOF_DONE, 1, M_SQRT2},
        {"max(x, 0)", "log(1 + exp(x))", "[-3, 4]", METRIC_ABS, PROOF_DONE, M_LN2, 0}};
    check(cases, COUNT_OF(cases));
}

TEST(an_error_of_zero_is_recognised) {
    const Case cases[] = {{"x*(0.1 + x)", "x^2 + x/10", "[0, 1]", METRIC_ABS, PROOF_DONE, 0, NAN},
                          {"1/sqrt(x)", "rsqrt(x)", "[0, 1]", METRIC_REL, PROOF_DONE, 0, NAN},
                          {"max(x, -x)", "abs(x)", "[-1, 1]", METRIC_ABS, PROOF_DONE, 0, NAN}};
    check(cases, COUNT_OF(cases));
}

TEST(poles_are_unbounded) {
    const Case cases[] = {
        {"1/(x - 0.3)", "x", "[0, 1]", METRIC_ABS, PROOF_UNBOUNDED, 0, 0.3},
        {"1/(x*x - 2)^2", "x", "[1, 2]", METRIC_ABS, PROOF_UNBOUNDED, 0, M_SQRT2},
        {"x", "tan(x)", "[0, 2]", METRIC_ABS, PROOF_UNBOUNDED, 0, M_PI_2},
        {"x", "tan(x)", "[0, pi/2]", METRIC_ABS, PROOF_UNBOUNDED, 0, M_PI_2},
        {"x - 1", "log(x)", "[0, 1]", METRIC_ABS, PROOF_UNBOUNDED, 0, 0},
        {"1 - x*x/2", "cos(x)", "[0, pi/2]", METRIC_REL, PROOF_UNBOUNDED, 0, M_PI_2},
        {"x + 1e-9", "sin(x)", "[-1, 1]", METRIC_REL, PROOF_UNBOUNDED, 0, 0},
        /* Nearly a pole is not one. */
        {"1/((x - 0.3)^2 + 1e-40)", "0", "[0, 1]", METRIC_ABS, PROOF_DONE, 1e40, 0.3}};
    check(cases, COUNT_OF(cases));
}

TEST(what_cannot_be_proved_is_said) {
    const Case cases[] = {
        {"x", "sqrt(x)", "[-1, 1]", METRIC_ABS, PROOF_UNDEFINED, 0, -1},
        {"1", "sin(x)^2 + cos(x)^2", "[0, 1]", METRIC_ABS, PROOF_OUT_OF_WORK, 0, NAN}};
    check(cases, case_count(2) == 2 ? 2 : 1);
}

TEST(a_limit_inside_the_enclosure_is_decided) {
    static const struct {
        const char *limit;
        int order;
    } cases[] = {{"0.25*(1 + 1e-20)", -1}, {"0.25*(1 - 1e-20)", 1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Spec spec;
        ExactResult exact;
        spec_of(
            &spec,
            "formula = x\nreference = sqrt(x)\ninterval = [0.1, 0.9]\n[require]\nexact_abs = %s",
            cases[i].limit);
        exact_analyse(&exact, &spec);
        assert_int_equal(exact.verdicts[0].order, cases[i].order);
        exact_clear(&exact);
        spec_clear(&spec);
    }
}

/* The curve is MPFR's, on points that the proof does not know of. */
TEST(no_point_of_a_random_error_is_above_the_proof) {
    static const char *const references[] = {"sin(3*x)", "exp(x)",     "atan(4*x)",
                                             "erf(x)",   "log(2 + x)", "1/(1 + 25*x^2)"};
    for (int round = 0; round < case_count(30); round++) {
        Text formula = {0};
        for (uint64_t term = 2 + random_below(19); term > 0; term--)
            text_printf(&formula, ", %d/100", (int)random_below(200) - 100);
        Spec spec;
        ExactResult exact;
        spec_of(&spec, "formula = poly(x%s)\nreference = %s\ninterval = [-0.9, 0.8]",
                text_string(&formula), RANDOM_ITEM(references));
        exact_analyse(&exact, &spec);
        double largest = 0;
        for (int i = 0; i < CURVE_POINTS; i++)
            largest = fmax(largest, fabs(exact.curve[i].error));
        const ExactMaximum *found = &exact.maxima[METRIC_ABS];
        CHECK(found->status == PROOF_DONE && largest <= found->upper &&
                  largest > 0.999 * found->lower,
              "%s", spec.texts[KEY_FORMULA]);
        exact_clear(&exact);
        spec_clear(&spec);
        text_clear(&formula);
    }
}

TEST(an_infinite_value_at_an_end_is_not_yet_a_pole) {
    double bump = 0; /* by a plain search; its first ten digits are 0.06335065204 */
    double peak = 0.6;
    for (int digit = 2; digit < 10; digit++) {
        const double centre = peak;
        const double step = pow(10, -digit);
        for (int i = -10; i <= 10; i++) {
            const double x = centre + i * step;
            const double size = exp(1 / (x * x - 1)) - 0.36 * pow(1 - x * x, 2);
            peak = size > bump ? x : peak;
            bump = fmax(bump, size);
        }
    }
    ASSERT_NEAR(bump, 0.06335065204, 1e-10);
    const Case cases[] = {
        {"0.36*(1-x^2)^2", "exp(1/(x^2-1))", "[0.5, 1]", METRIC_ABS, PROOF_DONE, bump, NAN},
        {"-1", "exp(1/x)", "[-1, 0]", METRIC_ABS, PROOF_DONE, 1 + exp(-1), -1},
        {"-1", "exp(-1/x^2)", "[-1, 0.5]", METRIC_ABS, PROOF_DONE, 1 + exp(-1), -1},
        {"-1", "2^(1/(x - 1))", "[0, 1]", METRIC_ABS, PROOF_DONE, 1.5, 0},
        {"min(1/(x - 1), -2)^-1", "0", "[0.75, 1]", METRIC_ABS, PROOF_DONE, 0.25, 0.75},
        {"max(1/(x - 1), -2)", "0", "[0, 1]", METRIC_ABS, PROOF_DONE, 2, NAN},
        /* These are poles. */
        {"x", "atanh(x)", "[0, 1]", METRIC_ABS, PROOF_UNBOUNDED, 0, 1},
        {"x", "log1p(x)", "[-1, 0]", METRIC_ABS, PROOF_UNBOUNDED, 0, -1},
        {"x", "x^-0.3", "[0, 1]", METRIC_ABS, PROOF_UNBOUNDED, 0, 0},
        {"x", "sqrt(1/(1 - x))", "[0, 1]", METRIC_ABS, PROOF_UNBOUNDED, 0, 1}};
    check(cases, COUNT_OF(cases));
}

TEST(a_pole_is_given_at_its_own_place) {
    const Case cases[] = {
        {"1/(1-x)", "1/x", "[0, 1]", METRIC_REL, PROOF_UNBOUNDED, 0, 1},
        {"1/(x+1)", "1/x", "[-1, 0]", METRIC_REL, PROOF_UNBOUNDED, 0, -1},
        {"1/(x - 0.7)", "sin(x)/x", "[0, 1]", METRIC_ABS, PROOF_UNBOUNDED, 0, 0.7},
        {"1/(x*x - 2)", "0", "[0, 1e30]", METRIC_ABS, PROOF_UNBOUNDED, 0, M_SQRT2}};
    check(cases, COUNT_OF(cases));
}

TEST(an_identity_holds_only_where_it_is_defined) {
    const Case cases[] = {
        {"x + 0*sqrt(x)", "x", "[-2, -1]", METRIC_ABS, PROOF_UNDEFINED, 0, -2},
        {"sqrt(1 - x)", "sqrt(1 - x)", "[0, 1.001]", METRIC_REL, PROOF_UNDEFINED, 0, 1},
        {"x", "x + log(x) - log(x)", "[-1, 1]", METRIC_ABS, PROOF_UNDEFINED, 0, -1},
        {"x + 0/max(0.5 - x, 0)", "x", "[0, 1]", METRIC_ABS, PROOF_UNDEFINED, 0, 0.5},
        {"x + 0*sqrt((x - 0.3)^2 - 1e-30)", "x", "[0, 1]", METRIC_ABS, PROOF_UNDEFINED, 0, 0.3},
        {"1/x", "1/x", "[-1, 1]", METRIC_ABS, PROOF_DONE, 0, NAN},
        {"1/(3*x - 1)", "1/(3*x - 1)", "all", METRIC_ABS, PROOF_DONE, 0, NAN},
        {"sqrt(x - 0.1)", "(x - 0.1)^0.5", "[0.1, 1]", METRIC_ABS, PROOF_DONE, 0, NAN},
        {"sqrt(x - x*x)", "sqrt(x - x*x)", "[0, 1]", METRIC_ABS, PROOF_DONE, 0, NAN}};
    check(cases, COUNT_OF(cases));
}

/* The value that has no closed form is from Newton's method in 50 digits. */
TEST(ordinary_maxima_are_proved) {
    const Case cases[] = {
        {"4/pi*x - 4/pi^2*x^2", "sin(x)", "[0, pi]", METRIC_REL, PROOF_DONE, 4 / M_PI - 1, 0},
        {"clamp(x/6 + 0.5, 0, 1)", "1/(1 + exp(-x))", "all", METRIC_REL, PROOF_DONE, 1, NAN},
        {"x*clamp(x + 3, 0, 6)/6", "silu(x)", "all", METRIC_REL, PROOF_DONE, 1, NAN},
        {"max(x, 0)", "gelu(x)", "all", METRIC_REL, PROOF_DONE, 1, NAN},
        {"x*(x - 1)", "x*log(x)", "[0, 1]", METRIC_ABS, PROOF_DONE, 0.1619025594729787, NAN},
        {"0", "x*log2(x)", "[0, 1]", METRIC_ABS, PROOF_DONE, M_LOG2E / M_E, 1 / M_E},
        {"1", "x^2.2*log(x)^2", "[0, 1e-3]", METRIC_ABS, PROOF_DONE, 1, 0},
        {"0", "cbrt(x)*log(x)", "[0, 1]", METRIC_ABS, PROOF_DONE, 3 / M_E, exp(-3)},
        {"1/x - x/3", "1/tan(x)", "[0, 1]", METRIC_ABS, PROOF_DONE, 2 / 3.0 - (double)(1 / tanl(1)),
         1},
        {"x*sqrt(x)", "x^1.5", "[0, 1]", METRIC_ABS, PROOF_DONE, 0, NAN},
        {"1/(x*x*sqrt(x))", "x^-2.5", "[1, 2]", METRIC_REL, PROOF_DONE, 0, NAN}};
    check(cases, COUNT_OF(cases));
}

TEST(a_growth_bounds_its_function_near_the_anchor) {
    static const char *const texts[] = {"x*log(x)",
                                        "x^0.3*log2(5*x)",
                                        "sqrt(x)*log(x/9)^2 - x",
                                        "cbrt(7*x)",
                                        "sqrt(x) + cbrt(x)",
                                        "(3*x)^2.4/x",
                                        "x^2*log10(x)/(x/8)",
                                        "abs(-x*log(x))/(x - 2)",
                                        "x^0.02*log(x)",
                                        "x*log(x) + sqrt(3*x)"};
    for (int round = 0; round < case_count(2000); round++) {
        Spec spec;
        spec_of(&spec, "formula = x\ninterval = all\nreference = %s", RANDOM_ITEM(texts));
        Anchored anchored;
        Evaluator evaluator;
        ClosedForm zero;
        arb_t reach;
        anchored_init(&anchored, &spec.real_reference, 8);
        evaluator_init(&evaluator, &spec.reference);
        closed_form_init(&zero);
        zero.is_known = true;
        arb_init(reach);
        const double end = ldexp(0.9, -(int)random_below(200));
        arb_set_d(reach, end);
        assert_int_equal(anchored_expand(&anchored, &(Approach){&zero, 1, 1, reach}, 128), 1);
        const double x = ldexp(end, -(int)(random_below(2) * random_below(300)));
        const double value =
            mpfr_get_d(evaluate_between(&evaluator, x, x, 128)->ends[LOW].value, MPFR_RNDN);
        CHECK(fabs(value) <=
                  ball_size(series_of(&anchored.over_reach, expr_root(&spec.real_reference))),
              "%s at %a, within %a", spec.texts[KEY_REFERENCE], x, end);
        arb_clear(reach);
        closed_form_clear(&zero);
        evaluator_clear(&evaluator);
        anchored_clear(&anchored);
        spec_clear(&spec);
    }
}

TEST(the_growth_of_a_sum_has_both_of_its_terms) {
    const Node sum = {.operation = OP_ADD};
    const Growth terms[2] = {{0.5, 1e-3, 0}, {1, 2, 0}};
    const double reach = 0.25;
    for (int first = 0; first < 2; first++) {
        const Growth growth = growth_of(NULL, &sum, terms[first], terms[!first], reach);
        ASSERT_NEAR(growth_bound(growth, reach), 1e-3 * sqrt(reach) + 2 * reach, 1e-8);
    }
}

TEST(a_jump_is_taken_on_both_sides_and_at_its_place) {
    const Case cases[] = {
        {"x < 0.1 ? 3*x : x", "x", "[0, 1]", METRIC_ABS, PROOF_DONE, 0.2, 0.1},
        {"x <= 0.1 ? x : 1", "x", "[0, 1]", METRIC_ABS, PROOF_DONE, 0.9, 0.1},
        {"x == 0.3 ? 7 : x", "x", "[0, 1]", METRIC_ABS, PROOF_DONE, 6.7, 0.3},
        {"x >= 1/3 && 3*x <= 1 ? 2 : 0", "0", "[0, 1]", METRIC_ABS, PROOF_DONE, 2, 1 / 3.0},
        {"x > 1/3 && 3*x < 1 ? 2 : x", "0", "[0, 1]", METRIC_ABS, PROOF_DONE, 1, 1},
        {"floor(x) + x/4", "x < 1 ? 0 : 1", "[0, 1.5]", METRIC_ABS, PROOF_DONE, 0.375, 1.5},
        {"floor(x)", "0", "[0.5, 2]", METRIC_ABS, PROOF_DONE, 2, 2},
        {"ceil(x)", "x/4 + 3", "[0, 1]", METRIC_ABS, PROOF_DONE, 3, 0},
        {"rint(x)", "round(x)", "[1, 3]", METRIC_ABS, PROOF_DONE, 1, 2.5},
        {"trunc(x)", "floor(x)", "[0, 9]", METRIC_REL, PROOF_DONE, 0, NAN},
        {"x*x < 2 ? x : 0", "0", "[0, 2]", METRIC_ABS, PROOF_DONE, M_SQRT2, M_SQRT2},
        {"x < 0 ? -1 : 1", "sin(x) > 0 ? 1 : -1", "[-3, 3]", METRIC_REL, PROOF_DONE, 2, 0},
        {"x", "cos(x) > 0 ? 0 : x", "[0, pi]", METRIC_ABS, PROOF_DONE, M_PI_2, M_PI_2},
        {"abs(x) < 1 ? x : sign(x)", "tanh(x)", "all", METRIC_ABS, PROOF_DONE, 1 - tanh(1), -1},
        {"1 - x*x/6", "sinc(x)", "[-1, 1]", METRIC_ABS, PROOF_DONE, (double)(sinl(1) - 5 / 6.0L),
         -1},
        {"x > 0.1 ? sqrt(x - 0.1) : 0", "1", "[0, 1]", METRIC_ABS, PROOF_DONE, 1, 0},
        {"table(2*x/pi, 0.5, 0.25, 1)", "sin(x)", "[0, 3.2]", METRIC_ABS, PROOF_DONE, 1 - sin(3.2),
         3.2},
        {"floor(x*M_LOG2E)", "x*M_LOG2E", "[0, log(2)]", METRIC_ABS, PROOF_DONE, 1, M_LN2},
        {"table(x, 1, 2)", "x", "[0, 3]", METRIC_ABS, PROOF_UNDEFINED, 0, NAN},
        {"x > 0 ? 1/x : 0", "0", "[-1, 1]", METRIC_ABS, PROOF_UNBOUNDED, 0, 0},
        {"floor(x)", "x", "all", METRIC_ABS, PROOF_OUT_OF_WORK, 0, NAN}};
    check(cases, COUNT_OF(cases));
}

/* Each is linear between the twelfths, so its maximum is at one of them or just beside it. */
TEST(a_random_piecewise_maximum_is_that_of_the_twelfths) {
    for (int round = 0; round < case_count(75); round++) {
        Text text = {0};
        text_append(&text, "interval = [-2, 2]\nformula = ");
        append_piecewise(&text, "x", 2);
        text_append(&text, "\nreference = ");
        append_piecewise(&text, "x", 1);
        Spec spec;
        spec_of(&spec, "%s", text_string(&text));
        double most = 0;
        for (int i = -24 * 3; i <= 24 * 3; i++) {
            const int twelfths = (i + 25 * 3 + 1) / 3 - 25;
            Expr work = {0};
            NodeId x = expr_binary(&work, OP_DIVIDE, expr_integer(&work, twelfths),
                                   expr_integer(&work, 12));
            x = expr_binary(&work, OP_ADD, x, expr_double(&work, (i - 3 * twelfths) * 1e-20));
            const NodeId formula = expr_substitute(&work, &spec.expr, spec.formula, x);
            const NodeId error =
                expr_binary(&work, OP_SUBTRACT, formula,
                            expr_substitute(&work, &spec.expr, spec.reference_as_written, x));
            most = greater(most, fabs(constant_to_double(&work, error, MPFR_RNDN)));
            expr_clear(&work);
        }
        ExactResult exact;
        exact_analyse(&exact, &spec);
        const ExactMaximum *found = &exact.maxima[METRIC_ABS];
        CHECK(found->status == PROOF_DONE && fabs(found->lower - most) < 1e-12 &&
                  fabs(found->upper - most) < 1e-10,
              "status %d and [%g, %g], not %g, for\n%s", found->status, found->lower, found->upper,
              most, text_string(&text));
        exact_clear(&exact);
        spec_clear(&spec);
        text_clear(&text);
    }
}

TEST(a_sign_is_proved_only_without_a_zero) {
    static const struct {
        const char *expression;
        int sign;
    } cases[] = {{"x^2 - 2*x/3 + 1/9 + 1e-40", 1},
                 {"x^2 - 2*x/3 + 1/9", 0},
                 {"x^2 - 2*x/3 + 1/9 - 1e-40", 0},
                 {"-1e-30 - abs(x - 0.7)", -1},
                 {"abs(x - 0.7)", 0},
                 {"x < 0.7 ? 1 : -1", 0},
                 {"1 - x", 0},
                 {"1 - 2*exp(-1e20*(x - 0.3)^2)", 0},
                 {"1 + sqrt(x - 0.5)", 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Spec spec;
        Domain domain;
        double place;
        spec_of(&spec, "formula = x\nreference = %s\ninterval = [0, 1]", cases[i].expression);
        domain_init(&domain, &spec);
        const int sign =
            proved_sign(&spec.real_reference, domain.outer[LOW], domain.outer[HIGH], &place);
        CHECK(sign == cases[i].sign, "%s has the sign %d", cases[i].expression, sign);
        domain_clear(&domain);
        spec_clear(&spec);
    }
}

/* The error is largest at an end, where tanh is 1 to any precision. */
TEST(a_quotient_of_huge_parts_is_proved) {
    Spec spec;
    ExactResult result;
    spec_of(&spec, "formula = x\nreference = sinh(x)/cosh(x)\ninterval = [0, 1e30]");
    exact_analyse(&result, &spec);
    assert_int_equal(result.maxima[METRIC_ABS].status, PROOF_DONE);
    ASSERT_NEAR(result.maxima[METRIC_ABS].upper, 1e30, 1e-9);
    exact_clear(&result);
    spec_clear(&spec);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_quotient_of_huge_parts_is_proved),
        cmocka_unit_test(a_spike_between_grid_points_is_found),
        cmocka_unit_test(a_common_zero_has_its_limit),
        cmocka_unit_test(square_roots_end_domains),
        cmocka_unit_test(a_sign_is_proved_only_without_a_zero),
        cmocka_unit_test(kinks_are_handled),
        cmocka_unit_test(an_error_of_zero_is_recognised),
        cmocka_unit_test(poles_are_unbounded),
        cmocka_unit_test(what_cannot_be_proved_is_said),
        cmocka_unit_test(a_limit_inside_the_enclosure_is_decided),
        cmocka_unit_test(no_point_of_a_random_error_is_above_the_proof),
        cmocka_unit_test(an_infinite_value_at_an_end_is_not_yet_a_pole),
        cmocka_unit_test(a_pole_is_given_at_its_own_place),
        cmocka_unit_test(an_identity_holds_only_where_it_is_defined),
        cmocka_unit_test(ordinary_maxima_are_proved),
        cmocka_unit_test(a_growth_bounds_its_function_near_the_anchor),
        cmocka_unit_test(the_growth_of_a_sum_has_both_of_its_terms),
        cmocka_unit_test(a_jump_is_taken_on_both_sides_and_at_its_place),
        cmocka_unit_test(a_random_piecewise_maximum_is_that_of_the_twelfths),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
