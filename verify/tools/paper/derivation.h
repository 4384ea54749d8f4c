/* The paper's coefficients and figures, derived by its own routes. Nothing here knows what the
 * paper prints. */
#ifndef ULPSCOPE_TOOLS_PAPER_DERIVATION_H
#define ULPSCOPE_TOOLS_PAPER_DERIVATION_H

#include "base/util/error.h"
#include "tools/paper/quintic.h"

enum {
    TAYLOR,
    HERMITE,
    UNIT_SLOPE,
    CHEBYSHEV,
    PAPER_POLYNOMIALS,
    REMEZ_PINNED = PAPER_POLYNOMIALS,
    REMEZ,
    QUINTICS
};

typedef enum {
    TAYLOR_B,
    TAYLOR_C,
    TAYLOR_MULTIPLIES,
    TAYLOR_ERROR,
    TAYLOR_PERCENT,
    HERMITE_A,
    HERMITE_B,
    HERMITE_PERCENT,
    HERMITE_RATIO,
    HERMITE_PLACE,
    HERMITE_ERROR,
    SLOPE_A,
    SLOPE_B,
    SLOPE_C,
    SLOPE_SOLVED_B,
    SLOPE_SOLVED_C,
    SLOPE_ERROR_SUM,
    BEST_NODE,
    BEST_NODE_OVER_PI,
    SLOPE_XB,
    SLOPE_XB_OVER_PI,
    SLOPE_EB,
    SLOPE_XA,
    SLOPE_XA_OVER_PI,
    SLOPE_EA,
    SLOPE_PERCENT,
    SLOPE_INNER,
    NESTED_ERROR,
    SLOPE_OVERSHOOT,
    ERROR_WITHOUT_A,
    T7_AT_ONE_HALF,
    NODE_1,
    NODE_2,
    FIRST_NODE,
    DETERMINANT,
    CHEBYSHEV_A,
    CHEBYSHEV_B,
    CHEBYSHEV_C,
    CHEBYSHEV_XA,
    CHEBYSHEV_EA,
    CHEBYSHEV_XB,
    CHEBYSHEV_EB,
    CHEBYSHEV_XC,
    CHEBYSHEV_EC,
    CHEBYSHEV_OVERSHOOT,
    QUANTITIES
} Quantity;

typedef struct {
    Quintic quintics[QUINTICS];
    mpfr_t values[QUANTITIES];
} Derivation;

/* Call derivation_clear whatever the outcome. */
bool derive(Derivation *derivation, Error *error);
void derivation_clear(Derivation *derivation);

/* Eq. (5): A = 1, and B and C such that the polynomial meets the sine at the node and at pi/2. */
void derive_unit_slope(Quintic *quintic, const mpfr_t node);

/* Here n is the node. */
#define EQUATION_5_B "(-pi^2/n^3*(sin(n) - n) + 32*n^2/pi^3*(1 - pi/2))/(4*n^2 - pi^2)"
#define EQUATION_5_C "(4/n^3*(sin(n) - n) - 32/pi^3*(1 - pi/2))/(4*n^2 - pi^2)"

#endif
