#include "calculus/functions/error_function.h"

#include "calculus/functions/arb_poly.h"
#include "calculus/functions/from_balls.h"

#include <stdbool.h>

/* Below the first size MPFR's series is short, and above the second its asymptotic one is. Between
 * them a partial sum of the series can be 0, as at sqrt(3), and MPFR 4.2 then aborts. */
enum { LEAST_SIZE = 1, GREATEST_SIZE = 100 };

static int try_enclosure(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction,
                         Enclosure *enclose) {
    const bool is_slow = mpfr_regular_p(argument) && mpfr_cmpabs_ui(argument, LEAST_SIZE) >= 0 &&
                         mpfr_cmpabs_ui(argument, GREATEST_SIZE) <= 0;
    return is_slow ? round_enclosure(result, argument, direction, enclose, LEAST_GUARD_BITS) : 0;
}

int error_function(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction) {
    const int ternary = try_enclosure(result, argument, direction, arb_hypgeom_erf);
    return ternary != 0 ? ternary : mpfr_erf(result, argument, direction);
}

int complementary_error_function(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction) {
    const int ternary = try_enclosure(result, argument, direction, arb_hypgeom_erfc);
    return ternary != 0 ? ternary : mpfr_erfc(result, argument, direction);
}
