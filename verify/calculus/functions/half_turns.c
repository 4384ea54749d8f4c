#include "calculus/functions/half_turns.h"

enum { GUARD_BITS = 32 };

/* f(pi * angle) for 0 < |angle| <= 1/4, where it is irrational. pi, the product and f each add
 * half an ULP, and neither function magnifies a relative error there: 3 bits cover them. */
static int rounded_value(mpfr_ptr result, mpfr_srcptr angle, bool is_cosine, mpfr_rnd_t direction) {
    const mpfr_prec_t wanted = mpfr_get_prec(result);
    /* So near 1 that the factor pi cannot change the rounding. */
    if (is_cosine && mpfr_get_exp(angle) < -wanted)
        return mpfr_cos(result, angle, direction);
    mpfr_t value;
    mpfr_init(value);
    for (mpfr_prec_t precision = wanted + GUARD_BITS;; precision *= 2) {
        mpfr_set_prec(value, precision);
        mpfr_const_pi(value, MPFR_RNDN);
        mpfr_mul(value, value, angle, MPFR_RNDN);
        (is_cosine ? mpfr_cos : mpfr_sin)(value, value, MPFR_RNDN);
        if (mpfr_can_round(value, precision - 3, MPFR_RNDN, MPFR_RNDZ, wanted + 1))
            break;
    }
    const int ternary = mpfr_set(result, value, direction);
    mpfr_clear(value);
    return ternary;
}

/* sin(pi x + quarter_turns pi/2). */
static int shifted_sine(mpfr_ptr result, mpfr_srcptr x, long quarter_turns, mpfr_rnd_t direction) {
    if (!mpfr_number_p(x)) {
        mpfr_set_nan(result);
        return 0;
    }
    MPFR_DECL_INIT(half, 2);
    mpfr_set_d(half, 0.5, MPFR_RNDN);
    mpfr_t angle;
    mpfr_init2(angle, mpfr_get_prec(x) + 2);
    long quotient;
    mpfr_remquo(angle, &quotient, x, half, MPFR_RNDN); /* exact */
    const unsigned long quadrant = (unsigned long)(quotient + quarter_turns) % 4;
    const bool is_cosine = quadrant % 2 == 1;
    const bool is_negated = quadrant >= 2;
    int ternary = 0;
    if (mpfr_zero_p(angle) && is_cosine) {
        mpfr_set_si(result, is_negated ? -1 : 1, direction);
    } else if (mpfr_zero_p(angle)) {
        mpfr_set_zero(result, quarter_turns == 0 && mpfr_signbit(x) ? -1 : 1); /* as IEEE 754 */
    } else if (is_negated) {
        const mpfr_rnd_t opposite = direction == MPFR_RNDU   ? MPFR_RNDD
                                    : direction == MPFR_RNDD ? MPFR_RNDU
                                                             : direction;
        ternary = -rounded_value(result, angle, is_cosine, opposite);
        mpfr_neg(result, result, direction);
    } else {
        ternary = rounded_value(result, angle, is_cosine, direction);
    }
    mpfr_clear(angle);
    return ternary;
}

int half_turn_sin(mpfr_ptr result, mpfr_srcptr x, mpfr_rnd_t direction) {
    return shifted_sine(result, x, 0, direction);
}

int half_turn_cos(mpfr_ptr result, mpfr_srcptr x, mpfr_rnd_t direction) {
    return shifted_sine(result, x, 1, direction);
}

bool half_turn_exact(mpq_t result, const mpq_t x, bool is_cosine) {
    enum { IRRATIONAL = 9 };
    static const long twice_sine[12] = {0, 1,  IRRATIONAL, 2,  IRRATIONAL, 1,
                                        0, -1, IRRATIONAL, -2, IRRATIONAL, -1};
    const unsigned long denominator =
        mpz_cmp_ui(mpq_denref(x), 6) <= 0 ? mpz_get_ui(mpq_denref(x)) : 0;
    if (denominator == 0 || 6 % denominator != 0)
        return false;
    const unsigned long sixths = mpz_fdiv_ui(mpq_numref(x), 12) * (6 / denominator);
    const long twice = twice_sine[(sixths + (is_cosine ? 3 : 0)) % 12];
    if (twice == IRRATIONAL)
        return false;
    mpq_set_si(result, twice, 2);
    mpq_canonicalize(result);
    return true;
}
