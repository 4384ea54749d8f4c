/* Values of a type as text. */
#ifndef ULPSCOPE_BASE_NUMBER_NUMERALS_H
#define ULPSCOPE_BASE_NUMBER_NUMERALS_H

#include "base/number/numerics.h"
#include "base/util/numeral.h"

/* With enough digits to tell it from its neighbours. */
Numeral decimal_value(const NumberType *type, double value);
/* Without any rounding: a hex float, or an integer. */
Numeral exact_value(const NumberType *type, double value);
/* The same, but a NaN is given by its bits. `--at` reads this back. */
Numeral readable_value(const NumberType *type, double value);
/* "0x1.8p+0 (1.5)"; in fixed point "0.5 (raw 16384)". */
Numeral full_value(const NumberType *type, double value);
Numeral bits_of_value(const NumberType *type, double value);
Numeral raw_value(const NumberType *type, double value);

typedef Numeral ValueWriter(const NumberType *type, double value);

/* "x = 1", or in the order of a call "y = 2, x = 1". */
Numeral input_as(const Numerics *numerics, Input input, ValueWriter *write);

static inline Numeral exact_input(const Numerics *numerics, Input input) {
    return input_as(numerics, input, exact_value);
}

#endif
