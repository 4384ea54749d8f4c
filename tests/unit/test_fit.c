/* The solvers of tools/fit/, against closed forms, brute force and the alternation theorem. */
#include "tests/support/oracle.h"

#include "tools/choose/degree_sequence.h"
#include "tools/fit/remez.h"
#include "tools/simplex/exchange.h"

enum { PRECISION = 256 };

static Problem problem_of(Spec *spec, const char *reference, const char *interval, int degree,
                          int degree_below) {
    spec_of(spec, "reference = %s\ninterval = %s\nformula = x", reference, interval);
    Problem problem = {.spec = spec, .reference = reference, .metric = METRIC_ABS};
    for (int power = 0; power <= degree; power++)
        problem.terms[problem.term_count++] = (Term){.power = power, .fixed = NO_NODE};
    for (int power = 0; power <= degree_below && degree_below > 0; power++)
        problem.terms[problem.term_count++] =
            (Term){.power = power, .fixed = NO_NODE, .is_in_denominator = true};
    return problem;
}

static Solution solve(const Problem *problem) {
    Solution solution;
    Error error;
    CHECK(remez(&solution, problem, &error), "%s: %s", problem->reference, error.message);
    return solution;
}

/* Chebyshev's theorem: x^n is 2^(1 - n) from the best polynomial of a lower degree on [-1, 1]. */
TEST(a_power_has_chebyshevs_error) {
    for (int n = 2; n <= 9; n++) {
        Spec spec;
        char *reference = format_string("x^%d", n);
        const Problem problem = problem_of(&spec, reference, "[-1, 1]", n - 1, 0);
        Solution solution = solve(&problem);
        ASSERT_NEAR(solution.level, ldexp(1, 1 - n), 1e-13);
        ASSERT_NEAR(ball_to_double(solution.coefficients + n - 2), n == 2 ? 0.5 : n / 4.0, 1e-12);
        solution_clear(&solution);
        spec_clear(&spec);
        free(reference);
    }
}

/* The best line is parallel to the chord, and halfway to the tangent. */
TEST(a_line_for_exp_has_its_closed_form) {
    Spec spec;
    const Problem problem = problem_of(&spec, "exp(x)", "[0, 1]", 1, 0);
    Solution solution = solve(&problem);
    const double slope = M_E - 1;
    const double gap = 1 - slope * (1 - log(slope));
    ASSERT_NEAR(ball_to_double(solution.coefficients + 1), slope, 1e-14);
    ASSERT_NEAR(ball_to_double(solution.coefficients), 1 - gap / 2, 1e-14);
    ASSERT_NEAR(solution.level, gap / 2, 1e-13);
    solution_clear(&solution);
    spec_clear(&spec);
}

typedef int MpfrFunction(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction);

static double true_error(const Problem *problem, const Solution *solution, MpfrFunction *function,
                         double x) {
    MPFR_DECL_INIT(top, PRECISION);
    MPFR_DECL_INIT(bottom, PRECISION);
    MPFR_DECL_INIT(coefficient, PRECISION);
    MPFR_DECL_INIT(value, PRECISION);
    mpfr_set_ui(top, 0, MPFR_RNDN);
    mpfr_set_ui(bottom, !is_rational(problem), MPFR_RNDN);
    for (size_t i = 0; i < problem->term_count; i++) {
        mpfr_ptr sum = problem->terms[i].is_in_denominator ? bottom : top;
        arf_get_mpfr(coefficient, arb_midref(solution->coefficients + i), MPFR_RNDN);
        mpfr_set_d(value, x, MPFR_RNDN);
        mpfr_pow_si(value, value, problem->terms[i].power, MPFR_RNDN);
        mpfr_fma(sum, value, coefficient, sum, MPFR_RNDN);
    }
    mpfr_set_d(value, x, MPFR_RNDN);
    function(value, value, MPFR_RNDN);
    mpfr_div(top, top, bottom, MPFR_RNDN);
    mpfr_sub(top, top, value, MPFR_RNDN);
    if (problem->metric == METRIC_REL)
        mpfr_div(top, top, value, MPFR_RNDN);
    return mpfr_get_d(top, MPFR_RNDN);
}

/* A fit is the best one if its error reaches its maximum once more than it has free terms, with
 * alternating signs. A grid of this size comes within 1% of each peak. */
TEST(random_fits_alternate_at_their_largest_error) {
    enum { GRID = 1000 };
    static const struct {
        const char *text;
        MpfrFunction *function;
    } references[] = {{"exp(x)", mpfr_exp},
                      {"log1p(x)", mpfr_log1p},
                      {"sqrt(x)", mpfr_sqrt},
                      {"cbrt(x)", mpfr_cbrt}};
    for (int round = 0; round < case_count(24); round++) {
        const size_t which = random_below(COUNT_OF(references));
        const double low = (double)(1 + random_below(8)) / 4;
        const double high = low + (double)(1 + random_below(8)) / 4;
        char *interval = format_string("[%a, %a]", low, high);
        Spec spec;
        Problem problem = problem_of(&spec, references[which].text, interval,
                                     2 + (int)random_below(4), round % 3);
        problem.metric = random_below(2) == 0 ? METRIC_ABS : METRIC_REL;
        Solution solution = solve(&problem);
        size_t alternations = 0;
        double last = 0;
        for (int i = 0; i <= GRID; i++) {
            const double error = true_error(&problem, &solution, references[which].function,
                                            low + (high - low) * i / (double)GRID);
            CHECK(fabs(error) <= solution.level * (1 + 1e-8), "%s on %s: %g", problem.reference,
                  interval, error);
            if (fabs(error) > 0.99 * solution.level && error * last <= 0) {
                alternations++;
                last = error;
            }
        }
        CHECK(alternations + is_rational(&problem) > problem.term_count, "%s on %s has %zu",
              problem.reference, interval, alternations);
        solution_clear(&solution);
        spec_clear(&spec);
        free(interval);
    }
}

TEST(a_pin_is_met_and_costs_accuracy) {
    Spec spec;
    Problem problem = problem_of(&spec, "exp(x)", "[0, 1]", 3, 0);
    Solution unpinned = solve(&problem);
    problem.pins[problem.pin_count++] = expr_integer(&spec.expr, 1);
    Solution pinned = solve(&problem);
    assert_true(fabs(true_error(&problem, &pinned, mpfr_exp, 1)) < 1e-30);
    assert_true(pinned.level > unpinned.level && pinned.level < 2 * unpinned.level);
    solution_clear(&pinned);
    solution_clear(&unpinned);
    spec_clear(&spec);
}

/* The best line through points is as far from them as that for the worst three. */
TEST(the_exchange_finds_the_best_line_through_random_points) {
    enum { POINTS = 12, UNKNOWNS = 3 };
    for (int round = 0; round < case_count(200); round++) {
        Exchange exchange;
        double y[POINTS];
        exchange_init(&exchange, UNKNOWNS, PRECISION, 1e-60);
        for (int x = 0; x < POINTS; x++) {
            Sample *sample = exchange_add_sample(&exchange);
            y[x] = random_fraction();
            sample->x = x;
            arb_one(sample->dividend);
            arb_set_si(sample->dividend + 1, x);
            arb_set_d(sample->dividend + 2, -y[x]);
            arb_one(sample->divisor + 2);
        }
        double worst = 0;
        for (int a = 0; a < POINTS; a++)
            for (int b = a + 1; b < POINTS; b++)
                for (int c = b + 1; c < POINTS; c++)
                    worst = fmax(worst, fabs(y[a] + (y[c] - y[a]) * (b - a) / (c - a) - y[b]) / 2);
        assert_true(exchange_start(&exchange, 0) && exchange_settle(&exchange));
        ASSERT_NEAR(exchange_largest_error(&exchange), worst, 1e-12);
        ASSERT_NEAR(exchange.level, worst, 1e-12);
        exchange_clear(&exchange);
    }
}

TEST(a_degree_sequence_grows_and_keeps_the_parity) {
    Spec spec;
    const Problem all = problem_of(&spec, "sin(x)", "[-1, 1]", 9, 0);
    assert_int_equal(reference_parity(&all), -1);
    const Problem odd = without_idle_terms(&all);
    const DegreeSequence sequence = sequence_as_given(&odd, true);
    Problem rivals[MOST_RIVALS];
    size_t step = 1;
    for (; sequence_step(&sequence, step, rivals) > 0; step++) {
        assert_int_equal(rivals[0].term_count, step);
        assert_int_equal(rivals[0].terms[step - 1].power, 2 * step - 1);
    }
    assert_int_equal(step, 6);
    spec_clear(&spec);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_power_has_chebyshevs_error),
        cmocka_unit_test(a_line_for_exp_has_its_closed_form),
        cmocka_unit_test(random_fits_alternate_at_their_largest_error),
        cmocka_unit_test(a_pin_is_met_and_costs_accuracy),
        cmocka_unit_test(the_exchange_finds_the_best_line_through_random_points),
        cmocka_unit_test(a_degree_sequence_grows_and_keeps_the_parity),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
