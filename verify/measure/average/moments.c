#include "measure/average/moments.h"

#include "base/util/memory.h"

#include <float.h>
#include <mpfr.h>

Moments *moments_new(void) {
    Moments *moments = allocate(1, sizeof(Moments));
    for (int i = 0; i < MOMENT_COUNT; i++)
        mpq_init(moments->values[i]);
    return moments;
}

void moments_free(Moments *moments) {
    for (int i = 0; i < MOMENT_COUNT && moments != NULL; i++)
        mpq_clear(moments->values[i]);
    free(moments);
}

void moments_merge(Moments *into, const Moments *from) {
    for (int i = 0; i < MOMENT_COUNT; i++)
        mpq_add(into->values[i], into->values[i], from->values[i]);
}

void moment_add(Moments *moments, int which, Scaled value) {
    if (value.fraction == 0)
        return;
    MPFR_DECL_INIT(held, DBL_MANT_DIG);
    mpfr_set_d(held, value.fraction, MPFR_RNDN);
    mpfr_mul_2si(held, held, value.exponent, MPFR_RNDN);
    mpq_t exact;
    mpq_init(exact);
    mpfr_get_q(exact, held);
    mpq_add(moments->values[which], moments->values[which], exact);
    mpq_clear(exact);
}

Scaled moment_value(const Moments *moments, int which) {
    MPFR_DECL_INIT(held, DBL_MANT_DIG);
    mpfr_set_q(held, moments->values[which], MPFR_RNDN);
    long exponent;
    const double fraction = mpfr_get_d_2exp(&exponent, held, MPFR_RNDN);
    return scaled_ldexp(fraction, (int)exponent);
}
