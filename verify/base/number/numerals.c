#include "base/number/numerals.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

Numeral raw_value(const NumberType *type, double value) {
    Numeral numeral;
    snprintf(numeral.text, sizeof numeral.text, "%" PRId64, type_rank(type, value));
    return numeral;
}

Numeral bits_of_value(const NumberType *type, double value) {
    Numeral numeral;
    snprintf(numeral.text, sizeof numeral.text, "0x%0*" PRIx64, type->bits / 4,
             type_bits(type, value));
    return numeral;
}

/* The fewest digits would hide how far a narrow type's result is from its reference. */
Numeral decimal_value(const NumberType *type, double value) {
    enum { DIGITS_OF_32_BITS = 10 };
    return type->family == FAMILY_INTEGER ? raw_value(type, value)
           : type_is_float32(type)        ? decimal_float(value)
           : type_is_float64(type)        ? decimal_double(value)
                                          : rounded(value, DIGITS_OF_32_BITS);
}

Numeral exact_value(const NumberType *type, double value) {
    return type->family == FAMILY_INTEGER ? raw_value(type, value) : hex_float(value);
}

Numeral readable_value(const NumberType *type, double value) {
    return isnan(value) ? bits_of_value(type, value) : exact_value(type, value);
}

Numeral full_value(const NumberType *type, double value) {
    if (isinf(value) || value == 0 || type->family == FAMILY_INTEGER)
        return decimal_value(type, value);
    Numeral numeral;
    if (type->family == FAMILY_FIXED)
        snprintf(numeral.text, sizeof numeral.text, "%.24s (raw %.24s)",
                 decimal_value(type, value).text, raw_value(type, value).text);
    else
        snprintf(numeral.text, sizeof numeral.text, "%.26s (%.26s)",
                 readable_value(type, value).text, decimal_value(type, value).text);
    return numeral;
}

Numeral input_as(const Numerics *numerics, Input input, ValueWriter *write) {
    Numeral numeral = {""};
    for (unsigned position = 0; position < numerics->arity; position++) {
        const Variable variable = variable_at(numerics, position);
        const size_t length = strlen(numeral.text);
        snprintf(numeral.text + length, sizeof numeral.text - length, "%s%s = %.56s",
                 position > 0 ? ", " : "", variable_name(variable),
                 write(&numerics->arguments[variable], value_in_input(input, variable)).text);
    }
    return numeral;
}
