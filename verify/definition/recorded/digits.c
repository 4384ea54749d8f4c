#include "definition/recorded/digits.h"

#include <math.h>

/* A decimal with k places is a binary fraction only if 2^k times it is whole. */
static bool is_exact(const Field *field, double value) {
    const int places = -(field->last_place + field->trailing_zeros);
    if (value != field->value || value == 0)
        return value == field->value;
    const double scaled = ldexp(value, places > 0 ? places : 0);
    return scaled == trunc(scaled) && fabs(scaled) < 0x1p40;
}

void digits_add(Digits *digits, const NumberType *type, const Field *field, double value,
                uint64_t line) {
    digits->most_digits = field->digits > digits->most_digits ? field->digits : digits->most_digits;
    digits->is_padded |= field->mark != '\0' && field->trailing_zeros > 0 && field->last_place < -1;
    /* A zero with many decimals may be a small number that has lost all its digits. */
    const bool may_be_cut = value == 0 && field->last_place < -1 && !field->has_exponent;
    if (is_exact(field, value) && !may_be_cut)
        return;
    const double ulp = type_ulp(type, value);
    if (!field->has_exponent) {
        const bool is_finer = digits->at_finest == 0 || field->last_place < digits->finest_place;
        digits->finest_place = is_finer ? field->last_place : digits->finest_place;
        digits->at_finest =
            is_finer ? 1 : digits->at_finest + (field->last_place == digits->finest_place);
        if (digits->least_line == 0 || ulp < digits->least_ulp) {
            digits->least_ulp = ulp;
            digits->least_line = line;
        }
    }
    if (value == 0)
        return;
    digits->inexact++;
    /* The first digit is worth at most the number, so most need no power. */
    const double width = fabs(field->value) / ulp > digits->widest
                             ? pow(10, field->last_place + field->digits - 1) / ulp
                             : 0;
    if (width > digits->widest) {
        digits->widest = width;
        digits->widest_line = line;
    }
}

uint64_t find_too_few_digits(const Digits *digits, bool is_input) {
    enum { DIGITS_OF_PRINTF = 6 };
    if (digits->inexact == 0 ||
        (is_input && !digits->is_padded && digits->most_digits < DIGITS_OF_PRINTF))
        return 0;
    if (digits->widest * pow(10, 1 - digits->most_digits) > 1)
        return digits->widest_line;
    const bool has_fixed_decimals =
        digits->at_finest > 1 && 2 * digits->at_finest > digits->inexact;
    return has_fixed_decimals && pow(10, digits->finest_place) > digits->least_ulp
               ? digits->least_line
               : 0;
}

int digits_needed(const NumberType *type) {
    return (int)ceil((type_is_floating(type) ? type->precision : type->bits) * log10(2)) + 1;
}
