/* Numbers as text, returned by value for use in argument lists: `hex_float(x).text`. */
#ifndef ULPSCOPE_BASE_UTIL_NUMERAL_H
#define ULPSCOPE_BASE_UTIL_NUMERAL_H

#include "base/util/error.h"

#include <stdint.h>

typedef struct {
    char text[128];
} Numeral;

/* Returns the text of a format, cut to what a Numeral holds. */
Numeral format_numeral(const char *format, ...) PRINTF_LIKE(1);
/* 0x1.8p+1, inf or nan. */
Numeral hex_float(double value);

/* The fewest digits that read back as the same value. */
Numeral decimal_float(double value);
Numeral decimal_double(double value);

/* All the digits of a whole number. A zero has no sign. */
Numeral whole_numeral(double value);

/* `digits` significant digits, with a short exponent for small and large values: 8.19e-5. */
Numeral rounded(double value, int digits);

/* The same, but never below the value, which is not negative. */
Numeral rounded_up(double value, int digits);

/* 1,070,141,403. */
Numeral grouped(uint64_t count);

/* A share as a percentage that reads 0 or 100 only when it is. */
Numeral percentage(uint64_t part, uint64_t whole);

/* "12 s", "3 min" or "2.5 h". */
Numeral duration(double seconds);

#endif
