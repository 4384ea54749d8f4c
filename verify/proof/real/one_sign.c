#include "proof/real/one_sign.h"

#include "calculus/enclose/evaluator.h"
#include "calculus/enclose/interval_ball.h"
#include "calculus/enclose/series.h"

enum { PRECISION = 512, TERMS = 8, MOST_DEPTH = 300, MOST_BOXES = 20000 };

typedef struct {
    Series series;
    Evaluator evaluator;
    int sign; /* of the boxes so far */
    int boxes;
    double place;
} Bisection;

static int sign_of_ball(const arb_t ball) {
    return arb_is_positive(ball) - arb_is_negative(ball);
}

/* Finds the sign by Taylor's theorem, which sees through cancellation. */
static int sign_by_series(Series *series, const arb_t box) {
    arb_ptr middle = _arb_vec_init(3);
    arb_ptr radius = middle + 1;
    arb_ptr value = middle + 2;
    arb_get_mid_arb(middle, box);
    arb_get_rad_arb(radius, box);
    arb_srcptr terms = series_expand(series, middle, radius, TERMS - 1, PRECISION);
    arb_set(value, terms);
    for (int i = 1; i < TERMS - 1; i++)
        arb_add_error(value, terms + i);
    terms = series_expand(series, box, radius, TERMS, PRECISION);
    arb_add_error(value, terms + TERMS - 1);
    const int sign = series_is_finite(terms, TERMS) ? sign_of_ball(value) : 0;
    _arb_vec_clear(middle, 3);
    return sign;
}

/* Which also works at a kink or a jump. */
static int sign_by_interval(Evaluator *evaluator, const arb_t box) {
    Interval x;
    interval_init(&x, PRECISION);
    interval_set_ball(&x, box);
    const Interval *value = evaluate(evaluator, &x, PRECISION);
    interval_clear(&x);
    return value->kind == INTERVAL_NUMBER
               ? (mpfr_sgn(value->ends[LOW].value) > 0) - (mpfr_sgn(value->ends[HIGH].value) < 0)
               : 0;
}

static bool keeps_sign(Bisection *bisection, const arf_t low, const arf_t high, int depth) {
    arb_t box;
    arb_init(box);
    arb_set_interval_arf(box, low, high, PRECISION);
    bisection->place = ball_to_double(box);
    int sign = sign_by_interval(&bisection->evaluator, box);
    sign = sign != 0 ? sign : sign_by_series(&bisection->series, box);
    bisection->sign = bisection->sign != 0 ? bisection->sign : sign;
    const bool keeps = sign != 0 ? sign == bisection->sign
                                 : depth < MOST_DEPTH && ++bisection->boxes < MOST_BOXES &&
                                       keeps_sign(bisection, low, arb_midref(box), depth + 1) &&
                                       keeps_sign(bisection, arb_midref(box), high, depth + 1);
    arb_clear(box);
    return keeps;
}

int proved_sign(const Expr *expr, const arf_t low, const arf_t high, double *place) {
    Bisection bisection = {0};
    series_init(&bisection.series, expr, TERMS);
    evaluator_init(&bisection.evaluator, expr);
    const bool keeps = keeps_sign(&bisection, low, high, 0);
    *place = bisection.place;
    evaluator_clear(&bisection.evaluator);
    series_clear(&bisection.series);
    return keeps ? bisection.sign : 0;
}
