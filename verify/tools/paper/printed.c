#include "tools/paper/printed.h"

#include "base/util/memory.h"

#include <string.h>

#define NUMBER(text, digits) text, NULL, digits, 0
#define CLOSED(text) text, text, ALL_DIGITS, 0
#define MATRIX(expression) "its closed form", expression, ALL_DIGITS, 0

/* clang-format off */
const Printed printed_numbers[] = {
    {"Taylor", "x^3 term of eq. (1)", TAYLOR_B, CLOSED("-1/6")},
    {NULL, "x^5 term of eq. (1)", TAYLOR_C, CLOSED("1/120")},
    {NULL, "multiplies", TAYLOR_MULTIPLIES, NUMBER("4", ALL_DIGITS)},
    {NULL, "E0(pi/2)", TAYLOR_ERROR, NUMBER("0.0045249", ALL_DIGITS)},
    {NULL, "the same in %", TAYLOR_PERCENT, NUMBER("0.45", ALL_DIGITS)},

    {"The end-point fit", "a", HERMITE_A, CLOSED("4/pi^3*(2*pi - 5)")},
    {NULL, "b", HERMITE_B, CLOSED("16/pi^5*(pi - 3)")},
    {NULL, "largest error in %", HERMITE_PERCENT, NUMBER("0.04", ALL_DIGITS)},
    {NULL, "its ratio to Taylor's", HERMITE_RATIO, NUMBER("0.1", ALL_DIGITS)},
    {NULL, "x of the maximum, over pi", HERMITE_PLACE, NUMBER("0.3263932783214713", 14)},
    {NULL, "the maximum", HERMITE_ERROR, NUMBER("3.945343147131463e-4", 13)},

    {"Unit slope", "B by eq. (5)", SLOPE_SOLVED_B, MATRIX(EQUATION_5_B)},
    {NULL, "C by eq. (5)", SLOPE_SOLVED_C, MATRIX(EQUATION_5_C)},
    {NULL, "error sum", SLOPE_ERROR_SUM, NUMBER("0.000000000000e+00", ALL_DIGITS)},
    {NULL, "x1", BEST_NODE, NUMBER("1.193500035027", ALL_DIGITS)},
    {NULL, "x1/pi", BEST_NODE_OVER_PI, NUMBER("0.379902860310", ALL_DIGITS)},
    {NULL, "xb", SLOPE_XB, NUMBER("0.857212658775", 11)},
    {NULL, "xb/pi", SLOPE_XB_OVER_PI, NUMBER("0.272859263850", ALL_DIGITS)},
    {NULL, "E(xb)", SLOPE_EB, NUMBER("0.000140012094", ALL_DIGITS)},
    {NULL, "xa", SLOPE_XA, NUMBER("1.428536909037", ALL_DIGITS)},
    {NULL, "xa/pi", SLOPE_XA_OVER_PI, NUMBER("0.454717420925", ALL_DIGITS)},
    {NULL, "E(xa)", SLOPE_EA, NUMBER("-0.000140012094", ALL_DIGITS)},
    {NULL, "B", SLOPE_B, NUMBER("-1.660059992381e-01", ALL_DIGITS)},
    {NULL, "C", SLOPE_C, NUMBER("7.592417840901e-03", ALL_DIGITS)},
    {NULL, "inner term of the nested form", SLOPE_INNER, "+7.592417840901e-3", NULL, 0, 1},
    {NULL, "largest error in %", SLOPE_PERCENT, "0.14", NULL, 0, 2},

    {"Chebyshev", "the A that is given up", SLOPE_A, "0", NULL, 0, 3},
    {NULL, "T7(1/2)", T7_AT_ONE_HALF, "64x^7 - 112x^5 + 56x^3 - 7x",
     "64/2^7 - 112/2^5 + 56/2^3 - 7/2", ALL_DIGITS, 0},
    {NULL, "x1", NODE_1, CLOSED("(2*cos(pi/14)^2 - 3/2)*pi")},
    {NULL, "x2", NODE_2, CLOSED("(8*cos(pi/14)^4 - 10*cos(pi/14)^2 + 5/2)*pi")},
    {NULL, "the node next to 0", FIRST_NODE, "x1", "x1", 0, 4},
    {NULL, "A by eq. (10)", CHEBYSHEV_A,
     MATRIX("(-pi^3*x2^3*(4*x2^2 - pi^2)/32*sin(x1) + pi^3*x1^3*(4*x1^2 - pi^2)/32*sin(x2)"
            " + x1^3*x2^3*(x2^2 - x1^2))/D")},
    {NULL, "B by eq. (10)", CHEBYSHEV_B,
     MATRIX("(pi*x2*(16*x2^4 - pi^4)/32*sin(x1) - pi*x1*(16*x1^4 - pi^4)/32*sin(x2)"
            " - x1*x2*(x2^4 - x1^4))/D")},
    {NULL, "C by eq. (10)", CHEBYSHEV_C,
     MATRIX("(-pi*x2*(4*x2^2 - pi^2)/8*sin(x1) + pi*x1*(4*x1^2 - pi^2)/8*sin(x2)"
            " + x1*x2*(x2^2 - x1^2))/D")},
    {NULL, "A", CHEBYSHEV_A, NUMBER("0.9996436199979504", 15)},
    {NULL, "B", CHEBYSHEV_B, NUMBER("-0.1655633385816708", ALL_DIGITS)},
    {NULL, "C", CHEBYSHEV_C, NUMBER("0.007471551686678179", 13)},
    {NULL, "xa/pi", CHEBYSHEV_XA, NUMBER("0.1139588721403732", 11)},
    {NULL, "E(xa)", CHEBYSHEV_EA, NUMBER("-8.187880151318966e-5", 11)},
    {NULL, "xb/pi", CHEBYSHEV_XB, NUMBER("0.3194692485308592", 12)},
    {NULL, "E(xb)", CHEBYSHEV_EB, NUMBER("8.08648074913515e-5", 10)},
    {NULL, "xc/pi", CHEBYSHEV_XC, NUMBER("0.4619395981114392", 12)},
    {NULL, "E(xc)", CHEBYSHEV_EC, NUMBER("-7.962173707186382e-5", 10)},
};
/* clang-format on */

const size_t printed_count = COUNT_OF(printed_numbers);
_Static_assert(COUNT_OF(printed_numbers) <= MOST_PRINTED, "Paper has room for all");

const char *printed_value(Quantity quantity) {
    for (const Printed *printed = printed_numbers; printed < printed_numbers + printed_count;
         printed++)
        if (printed->quantity == quantity && printed->slip == 0 &&
            (printed->expression == NULL || strcmp(printed->expression, printed->text) == 0))
            return printed->text;
    return NULL;
}
