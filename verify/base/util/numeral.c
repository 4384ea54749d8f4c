#include "base/util/numeral.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <mpfr.h>
#include <stdarg.h>

static Numeral non_finite(double value) {
    return isnan(value) ? (Numeral){"nan"} : value > 0 ? (Numeral){"inf"} : (Numeral){"-inf"};
}

Numeral hex_float(double value) {
    if (!isfinite(value))
        return non_finite(value);
    Numeral numeral;
    snprintf(numeral.text, sizeof numeral.text, "%a", value);
    return numeral;
}

static Numeral in_digits(double value, int digits, mpfr_rnd_t direction) {
    if (!isfinite(value))
        return non_finite(value);
    MPFR_DECL_INIT(exact, 53);
    mpfr_set_d(exact, value, MPFR_RNDN);
    Numeral numeral;
    mpfr_snprintf(numeral.text, sizeof numeral.text, "%.*R*e", digits - 1, direction, exact);
    char *end = strchr(numeral.text, 'e');
    const int exponent = (int)strtol(end + 1, NULL, 10);
    if (exponent >= -2 && exponent < 7) {
        const double shown = digits > 15 ? value : strtod(numeral.text, NULL);
        snprintf(numeral.text, sizeof numeral.text, "%.*g", digits > 7 ? digits : 7, shown);
        return numeral;
    }
    while (end[-1] == '0' && digits > 1)
        end--;
    end -= end[-1] == '.';
    snprintf(end, sizeof numeral.text - (size_t)(end - numeral.text), "e%d", exponent);
    return numeral;
}

Numeral rounded(double value, int digits) {
    return in_digits(value, digits, MPFR_RNDN);
}

Numeral rounded_up(double value, int digits) {
    return in_digits(value, digits, MPFR_RNDU);
}

Numeral decimal_float(double value) {
    for (int digits = 1; digits < 9; digits++) {
        const Numeral numeral = rounded(value, digits);
        if (strtof(numeral.text, NULL) == value)
            return numeral;
    }
    return rounded(value, 9);
}

Numeral decimal_double(double value) {
    for (int digits = 15; digits < 17; digits++) {
        const Numeral numeral = rounded(value, digits);
        if (strtod(numeral.text, NULL) == value)
            return numeral;
    }
    return rounded(value, 17);
}

Numeral grouped(uint64_t count) {
    char digits[24];
    const int length = snprintf(digits, sizeof digits, "%" PRIu64, count);
    Numeral numeral = {{0}};
    char *next = numeral.text;
    for (int i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0)
            *next++ = ',';
        *next++ = digits[i];
    }
    return numeral;
}

Numeral percentage(uint64_t part, uint64_t whole) {
    const double share = whole > 0 ? 100.0 * (double)part / (double)whole : 0;
    int decimals = 0;
    if (part > 0 && part < whole)
        decimals = (int)fmax(2, 1 - floor(log10(fmin(share, 100 - share))));
    Numeral numeral;
    snprintf(numeral.text, sizeof numeral.text, "%.*f%%", decimals, share);
    return numeral;
}

Numeral duration(double seconds) {
    Numeral numeral;
    if (seconds < 100)
        snprintf(numeral.text, sizeof numeral.text, "%.0f s", ceil(seconds));
    else if (seconds < 6000)
        snprintf(numeral.text, sizeof numeral.text, "%.0f min", seconds / 60);
    else
        snprintf(numeral.text, sizeof numeral.text, "%.1f h", seconds / 3600);
    return numeral;
}

Numeral format_numeral(const char *format, ...) {
    Numeral numeral;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(numeral.text, sizeof numeral.text, format, arguments);
    va_end(arguments);
    return numeral;
}

Numeral whole_numeral(double value) {
    return format_numeral("%.0f", value + 0.0);
}
