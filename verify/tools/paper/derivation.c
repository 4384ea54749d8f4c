#include "tools/paper/derivation.h"

#include "calculus/functions/arb_mat.h"
#include "evaluation/formula/operations.h"
#include "evaluation/formula/program.h"
#include "tools/fit/remez.h"

#include <stdlib.h>

/* Solves for A, B and C. Each equation is three factors and a right side, as expressions. */
static void solve(Quintic *quintic, const char *const equations[3][4], const Named *names,
                  mpfr_ptr determinant) {
    arb_mat_t matrix;
    arb_mat_t sides;
    arb_mat_init(matrix, 3, 3);
    arb_mat_init(sides, 3, 1);
    MPFR_DECL_INIT(entry, DERIVATION_PRECISION);
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 4; column++) {
            calculate(entry, equations[row][column], names);
            arf_set_mpfr(arb_midref(column < 3 ? arb_mat_entry(matrix, row, column)
                                               : arb_mat_entry(sides, row, 0)),
                         entry);
        }
    }
    arb_mat_solve(sides, matrix, sides, (slong)2 * DERIVATION_PRECISION);
    for (int i = 0; i < 3; i++)
        arf_get_mpfr(quintic->coefficients[i], arb_midref(arb_mat_entry(sides, i, 0)), MPFR_RNDN);
    if (determinant != NULL) {
        arb_mat_det(arb_mat_entry(sides, 0, 0), matrix, (slong)2 * DERIVATION_PRECISION);
        arf_get_mpfr(determinant, arb_midref(arb_mat_entry(sides, 0, 0)), MPFR_RNDN);
    }
    arb_mat_clear(sides);
    arb_mat_clear(matrix);
    quintic_find_peaks(quintic);
}

#define UNIT_SLOPE_AT_0                                                                            \
    { "1", "0", "0", "1" }
#define ONE_AT_END                                                                                 \
    { "pi/2", "(pi/2)^3", "(pi/2)^5", "1" }
#define MEETS_SINE_AT(x)                                                                           \
    { x, x "^3", x "^5", "sin(" x ")" }

static void set(mpfr_t result, const char *expression, mpfr_srcptr v) {
    calculate(result, expression, (const Named[]){{"v", v}, {NULL, NULL}});
}

static void derive_taylor(Derivation *derivation) {
    /* The first, third and fifth derivatives at 0 are the sine's. */
    static const char *const equations[3][4] = {
        UNIT_SLOPE_AT_0, {"0", "3*2", "0", "-1"}, {"0", "0", "5*4*3*2", "1"}};
    Quintic *taylor = &derivation->quintics[TAYLOR];
    mpfr_t *values = derivation->values;
    solve(taylor, equations, NULL, NULL);
    set(values[TAYLOR_B], "v", taylor->coefficients[1]);
    set(values[TAYLOR_C], "v", taylor->coefficients[2]);
    set(values[TAYLOR_ERROR], "v", taylor->largest);
    set(values[TAYLOR_PERCENT], "100*v", taylor->largest);
    Spec spec;
    Error unused;
    if (spec_from_text(
            &spec, "paper",
            "reference = sin(x)\ninterval = all\nformula = x*(1 - x^2*(1/6 - (1/120)*x^2))",
            &unused))
        mpfr_set_si(values[TAYLOR_MULTIPLIES],
                    count_operations(&spec.expr, spec.formula).multiplications, MPFR_RNDN);
    spec_clear(&spec);
}

static void derive_hermite(Derivation *derivation) {
    static const char *const equations[3][4] = {
        UNIT_SLOPE_AT_0, ONE_AT_END, {"1", "3*(pi/2)^2", "5*(pi/2)^4", "0"}};
    Quintic *hermite = &derivation->quintics[HERMITE];
    mpfr_t *values = derivation->values;
    solve(hermite, equations, NULL, NULL);
    set(values[HERMITE_A], "-v", hermite->coefficients[1]);
    set(values[HERMITE_B], "v", hermite->coefficients[2]);
    set(values[HERMITE_PERCENT], "100*v", hermite->largest);
    set(values[HERMITE_PLACE], "v/pi", hermite->peak_places[0]);
    set(values[HERMITE_ERROR], "v", hermite->peak_errors[0]);
    mpfr_div(values[HERMITE_RATIO], hermite->largest, values[TAYLOR_ERROR], MPFR_RNDN);
}

void derive_unit_slope(Quintic *quintic, const mpfr_t node) {
    mpfr_set_si(quintic->coefficients[0], 1, MPFR_RNDN);
    for (int i = 0; i < 2; i++)
        calculate(quintic->coefficients[i + 1], i == 0 ? EQUATION_5_B : EQUATION_5_C,
                  (const Named[]){{"n", node}, {NULL, NULL}});
    quintic_find_peaks(quintic);
}

/* Eqs. (6) to (8), by the secant method on the sum of the two extrema. */
static void balance_extrema(Quintic *quintic, mpfr_t node, mpfr_t sum) {
    enum { MOST_STEPS = 30 };
    MPFR_DECL_INIT(step, DERIVATION_PRECISION);
    MPFR_DECL_INIT(last_sum, DERIVATION_PRECISION);
    mpfr_set_d(node, 1.1, MPFR_RNDN);
    mpfr_set_d(step, 0.2, MPFR_RNDN);
    for (int i = 0; i < MOST_STEPS; i++) {
        derive_unit_slope(quintic, node);
        mpfr_add(sum, quintic->peak_errors[0], quintic->peak_errors[1], MPFR_RNDN);
        if (!mpfr_regular_p(sum) || mpfr_get_exp(sum) < -DERIVATION_PRECISION * 3 / 4)
            return;
        if (i > 0) {
            mpfr_sub(last_sum, last_sum, sum, MPFR_RNDN);
            mpfr_div(step, step, last_sum, MPFR_RNDN);
            mpfr_mul(step, step, sum, MPFR_RNDN);
        }
        mpfr_set(last_sum, sum, MPFR_RNDN);
        mpfr_add(node, node, step, MPFR_RNDN);
    }
}

/* By how much the polynomial's first maximum is above 1. Its slope is a quadratic in x^2. */
static void find_overshoot(mpfr_t overshoot, const Quintic *quintic) {
    MPFR_DECL_INIT(top, DERIVATION_PRECISION);
    calculate(top, "sqrt((-3*B - sqrt(9*B^2 - 20*A*C))/(10*C))",
              (const Named[]){{"A", quintic->coefficients[0]},
                              {"B", quintic->coefficients[1]},
                              {"C", quintic->coefficients[2]},
                              {NULL, NULL}});
    quintic_value(overshoot, quintic, top);
    mpfr_sub_ui(overshoot, overshoot, 1, MPFR_RNDN);
}

static void derive_best_unit_slope(Derivation *derivation) {
    static const char *const equations[3][4] = {UNIT_SLOPE_AT_0, MEETS_SINE_AT("x1"), ONE_AT_END};
    Quintic *best = &derivation->quintics[UNIT_SLOPE];
    mpfr_t *values = derivation->values;
    balance_extrema(best, values[BEST_NODE], values[SLOPE_ERROR_SUM]);
    set(values[BEST_NODE_OVER_PI], "v/pi", values[BEST_NODE]);
    for (int i = 0; i < 3; i++)
        set(values[SLOPE_A + i], "v", best->coefficients[i]);
    for (int i = 0; i < 2; i++) {
        set(values[i == 0 ? SLOPE_XB : SLOPE_XA], "v", best->peak_places[i]);
        set(values[i == 0 ? SLOPE_XB_OVER_PI : SLOPE_XA_OVER_PI], "v/pi", best->peak_places[i]);
        set(values[i == 0 ? SLOPE_EB : SLOPE_EA], "v", best->peak_errors[i]);
    }
    set(values[SLOPE_PERCENT], "100*v", best->largest);
    set(values[SLOPE_INNER], "-v", best->coefficients[2]);
    calculate(
        values[NESTED_ERROR], "abs(pi/2*(1 - (pi/2)^2*(-B + C*(pi/2)^2)) - 1)",
        (const Named[]){{"B", best->coefficients[1]}, {"C", best->coefficients[2]}, {NULL, NULL}});
    find_overshoot(values[SLOPE_OVERSHOOT], best);

    Quintic solved;
    quintic_init(&solved, "");
    solve(&solved, equations, (const Named[]){{"x1", values[BEST_NODE]}, {NULL, NULL}}, NULL);
    set(values[SLOPE_SOLVED_B], "v", solved.coefficients[1]);
    set(values[SLOPE_SOLVED_C], "v", solved.coefficients[2]);
    quintic_clear(&solved);
}

static void derive_chebyshev(Derivation *derivation) {
    static const char *const equations[3][4] = {MEETS_SINE_AT("x1"), MEETS_SINE_AT("x2"),
                                                ONE_AT_END};
    Quintic *chebyshev = &derivation->quintics[CHEBYSHEV];
    mpfr_t *values = derivation->values;
    calculate(values[T7_AT_ONE_HALF], "cos(7*acos(1/2))", NULL);
    calculate(values[NODE_1], "cos(3*pi/14)/cos(pi/14)*pi/2", NULL);
    calculate(values[NODE_2], "cos(5*pi/14)/cos(pi/14)*pi/2", NULL);
    mpfr_min(values[FIRST_NODE], values[NODE_1], values[NODE_2], MPFR_RNDN);
    solve(chebyshev, equations,
          (const Named[]){{"x1", values[NODE_1]}, {"x2", values[NODE_2]}, {NULL, NULL}},
          values[DETERMINANT]);
    for (int i = 0; i < 3; i++) {
        set(values[CHEBYSHEV_A + i], "v", chebyshev->coefficients[i]);
        set(values[CHEBYSHEV_XA + 2 * i], "v/pi", chebyshev->peak_places[i]);
        set(values[CHEBYSHEV_EA + 2 * i], "v", chebyshev->peak_errors[i]);
    }
    find_overshoot(values[CHEBYSHEV_OVERSHOOT], chebyshev);
}

static bool run_remez(const Problem *problem, Quintic *quintic, mpfr_ptr level, Error *error) {
    Solution solution;
    const bool is_solved = remez(&solution, problem, error);
    for (int i = 0; is_solved && quintic != NULL && i < 3; i++)
        arf_get_mpfr(quintic->coefficients[i], arb_midref(solution.coefficients + i), MPFR_RNDN);
    if (is_solved && quintic != NULL)
        quintic_find_peaks(quintic);
    if (level != NULL)
        mpfr_set_d(level, solution.level, MPFR_RNDN);
    solution_clear(&solution);
    return is_solved;
}

static bool derive_remez(Derivation *derivation, Error *error) {
    double start[4] = {0, 0, 0, M_PI_2};
    for (int i = 0; i < 3; i++)
        start[i] = mpfr_get_d(derivation->quintics[CHEBYSHEV].peak_places[i], MPFR_RNDN);
    Spec spec;
    bool is_good = spec_from_text(&spec, "paper",
                                  "reference = sin(x)\ninterval = [0, pi/2]\nformula = x", error);
    Problem problem = {.spec = &spec,
                       .terms = {{.power = 1, .fixed = NO_NODE},
                                 {.power = 3, .fixed = NO_NODE},
                                 {.power = 5, .fixed = NO_NODE}},
                       .term_count = 3,
                       .pins = {spec.interval.ends[HIGH]},
                       .start = start};
    is_good = is_good && run_remez(&problem, &derivation->quintics[REMEZ], NULL, error);
    problem.pin_count = 1;
    is_good = is_good && run_remez(&problem, &derivation->quintics[REMEZ_PINNED], NULL, error);
    const Problem without_a = {
        .spec = &spec,
        .terms = {{.power = 3, .fixed = NO_NODE}, {.power = 5, .fixed = NO_NODE}},
        .term_count = 2};
    is_good = is_good && run_remez(&without_a, NULL, derivation->values[ERROR_WITHOUT_A], error);
    spec_clear(&spec);
    return is_good;
}

bool derive(Derivation *derivation, Error *error) {
    static const char *const names[QUINTICS] = {"sin-taylor",       "sin-hermite",
                                                "sin-unit-slope",   "sin-chebyshev",
                                                "sin-remez-pinned", "sin-remez"};
    for (int i = 0; i < QUINTICS; i++)
        quintic_init(&derivation->quintics[i], names[i]);
    for (int i = 0; i < QUANTITIES; i++)
        mpfr_init2(derivation->values[i], DERIVATION_PRECISION);
    derive_taylor(derivation);
    derive_hermite(derivation);
    derive_best_unit_slope(derivation);
    derive_chebyshev(derivation);
    return derive_remez(derivation, error);
}

void derivation_clear(Derivation *derivation) {
    for (int i = 0; i < QUINTICS; i++)
        quintic_clear(&derivation->quintics[i]);
    for (int i = 0; i < QUANTITIES; i++)
        mpfr_clear(derivation->values[i]);
}
