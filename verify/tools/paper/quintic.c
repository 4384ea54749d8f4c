#include "tools/paper/quintic.h"

#include "calculus/enclose/constant.h"
#include "proof/real/crossings.h"
#include "proof/real/exact.h"

void quintic_init(Quintic *quintic, const char *name) {
    quintic->name = name;
    quintic->peak_count = 0;
    for (int i = 0; i < 3; i++)
        mpfr_init2(quintic->coefficients[i], DERIVATION_PRECISION);
    for (int i = 0; i < MOST_PEAKS; i++)
        mpfr_inits2(DERIVATION_PRECISION, quintic->peak_places[i], quintic->peak_errors[i], NULL);
    mpfr_init2(quintic->largest, DERIVATION_PRECISION);
}

void quintic_clear(Quintic *quintic) {
    for (int i = 0; i < 3; i++)
        mpfr_clear(quintic->coefficients[i]);
    for (int i = 0; i < MOST_PEAKS; i++)
        mpfr_clears(quintic->peak_places[i], quintic->peak_errors[i], NULL);
    mpfr_clear(quintic->largest);
}

/* A file whose formula is the expression, and whose [let] has the names. */
static bool read_with_names(Spec *spec, const char *expression, const Named *names) {
    Text text = {0};
    text_printf(&text, "reference = sin(x)\ninterval = [0, pi/2]\nformula = %s\n[let]\n",
                expression);
    for (; names != NULL && names->name != NULL; names++) {
        char digits[DERIVATION_PRECISION];
        mpfr_snprintf(digits, sizeof digits, "%.80Re", names->value);
        text_printf(&text, "%s = %s\n", names->name, digits);
    }
    Error unused;
    const bool is_read = spec_from_text(spec, "paper", text_string(&text), &unused);
    text_clear(&text);
    return is_read;
}

/* NaN if it cannot be read, which then agrees with nothing. */
void calculate(mpfr_t result, const char *expression, const Named *names) {
    Spec spec;
    Interval value;
    interval_init(&value, (mpfr_prec_t)2 * DERIVATION_PRECISION);
    if (read_with_names(&spec, expression, names) &&
        constant_enclose(&value, &spec.expr, spec.formula))
        mpfr_set(result, value.ends[LOW].value, MPFR_RNDN);
    else
        mpfr_set_nan(result);
    interval_clear(&value);
    spec_clear(&spec);
}

void quintic_value(mpfr_t value, const Quintic *quintic, const mpfr_t x) {
    MPFR_DECL_INIT(square, DERIVATION_PRECISION);
    mpfr_sqr(square, x, MPFR_RNDN);
    mpfr_fma(value, quintic->coefficients[2], square, quintic->coefficients[1], MPFR_RNDN);
    mpfr_fma(value, value, square, quintic->coefficients[0], MPFR_RNDN);
    mpfr_mul(value, value, x, MPFR_RNDN);
}

void quintic_error(mpfr_t error, const Quintic *quintic, const mpfr_t x) {
    MPFR_DECL_INIT(sine, DERIVATION_PRECISION);
    mpfr_sin(sine, x, MPFR_RNDN);
    quintic_value(error, quintic, x);
    mpfr_sub(error, error, sine, MPFR_RNDN);
}

/* The ends of the derivations are zeros of the error or of its slope, to the working precision. */
static void add_peak(Quintic *quintic, const arf_t x) {
    const int next = quintic->peak_count;
    if (next == MOST_PEAKS)
        return;
    arf_get_mpfr(quintic->peak_places[next], x, MPFR_RNDN);
    quintic_error(quintic->peak_errors[next], quintic, quintic->peak_places[next]);
    quintic->peak_count += mpfr_regular_p(quintic->peak_errors[next]) &&
                           mpfr_get_exp(quintic->peak_errors[next]) > -DERIVATION_PRECISION / 2;
    if (mpfr_cmpabs(quintic->peak_errors[next], quintic->largest) > 0)
        mpfr_abs(quintic->largest, quintic->peak_errors[next], MPFR_RNDN);
}

void quintic_find_peaks(Quintic *quintic) {
    enum { GRID_SIZE = 256 };
    const Named names[] = {{"A", quintic->coefficients[0]},
                           {"B", quintic->coefficients[1]},
                           {"C", quintic->coefficients[2]},
                           {NULL, NULL}};
    quintic->peak_count = 0;
    mpfr_set_zero(quintic->largest, 1);
    Spec spec;
    if (read_with_names(&spec, "x*poly(x*x, A, B, C)", names)) {
        Expr error = error_expr(&spec.expr, spec.formula, spec.reference_as_written, METRIC_ABS);
        Domain domain;
        Grid grid;
        Finder finder;
        Points extrema = {0};
        domain_init(&domain, &spec);
        grid_init(&grid, domain.inner[LOW], domain.inner[HIGH], GRID_SIZE);
        finder_init(&finder, &error, FIND_EXTREMA, (slong)2 * DERIVATION_PRECISION,
                    DERIVATION_PRECISION / 2);
        find_crossings(&finder, &grid, GRID_SIZE, &extrema);
        for (size_t i = 0; i < extrema.count; i++)
            add_peak(quintic, arb_midref(extrema.points + i));
        add_peak(quintic, domain.inner[HIGH]);
        points_clear(&extrema);
        finder_clear(&finder);
        grid_clear(&grid);
        domain_clear(&domain);
        expr_clear(&error);
    }
    spec_clear(&spec);
}
