#include "evaluation/model/linear.h"

/* The product must be whole. */
static double times_exactly(const mpq_t value, const mpz_t factor) {
    mpz_t product;
    mpz_init(product);
    mpz_mul(product, mpq_numref(value), factor);
    mpz_divexact(product, product, mpq_denref(value));
    const double result = mpz_sizeinbase(product, 2) <= DBL_MANT_DIG ? mpz_get_d(product) : NAN;
    mpz_clear(product);
    return result;
}

Linear linear_form(Evaluator *evaluator) {
    enum { MOST_BITS = 24 };
    const NodeId root = expr_root(evaluator->expr);
    bool is_linear =
        evaluator->expr->nodes[root].is_polynomial && evaluator->expr->nodes[root].degree <= 1;
    mpz_t common;
    mpq_t values[2];
    mpz_init_set_ui(common, 1);
    mpq_inits(values[0], values[1], NULL);
    for (int x = 0; x <= 1 && is_linear; x++) {
        evaluate_between(evaluator, x, x, (mpfr_prec_t)2 * FIRST_PRECISION);
        is_linear = evaluator->values[root].is_rational;
        mpq_set(values[x], evaluator->values[root].rational);
        mpz_lcm(common, common, mpq_denref(values[x]));
    }
    mpq_sub(values[1], values[1], values[0]);
    const Linear linear = is_linear && mpz_sizeinbase(common, 2) <= MOST_BITS
                              ? (Linear){times_exactly(values[1], common),
                                         times_exactly(values[0], common), mpz_get_d(common)}
                              : (Linear){0};
    mpq_clears(values[0], values[1], NULL);
    mpz_clear(common);
    return linear;
}

/* q (reference - head) is a multiple of the least of the spacing, 1 and the head's last place,
 * which is above eps |head|. So it is 0 if it is smaller. Each factor of 2 is for a rounding here.
 */
void linear_snap(References *references, size_t count, double denominator, double spacing) {
    for (size_t i = 0; i < count; i++) {
        const double grain = lesser(lesser(spacing, 1), fabs(references->head[i]) * (EPS / 2));
        if (2 * (fabs(references->tail[i]) + references->bound[i]) * denominator < grain)
            references->tail[i] = references->bound[i] = 0;
    }
}
