/* Constants with far more bits than any type has. Each is held as its numeral, so that an
 * expression for another constant or for a reference can quote it. */
#ifndef ULPSCOPE_TOOLS_REDUCE_REAL_H
#define ULPSCOPE_TOOLS_REDUCE_REAL_H

#include "base/util/numeral.h"
#include "calculus/functions/arb.h"

#include <stdbool.h>

enum { REAL_PRECISION = 512 };

typedef struct {
    Numeral numeral; /* It is in brackets, and is (0/0) if there is no value. */
    double value;    /* to nearest */
} Real;

/* Takes a constant expression. A value that is all but a short binary number becomes that, so that
 * log(2)*(1/log(2)) is 1. */
Real real_of(const char *format, ...) PRINTF_LIKE(1);
Real real_of_ball(const arb_t ball);
Real real_of_double(double value);

static inline const char *quoted(const Real *real) {
    return real->numeral.text;
}

/* Returns a + factor b, which is 0 if they all but cancel. */
Real real_sum(Real a, double factor, Real b);
Real real_times(Real a, double factor);

/* Returns the nearest number of so many bits, which a double must hold. */
double leading_bits(Real real, int bits);

static inline bool real_is(Real real, double value) {
    return real.value == value && real_sum(real, -1, real_of_double(value)).value == 0;
}

#endif
