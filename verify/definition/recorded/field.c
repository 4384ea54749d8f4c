#include "definition/recorded/field.h"

#include "base/util/memory.h"
#include "base/util/text.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"
#define MINUS_SIGN "\u2212"

enum { MOST_HEX_DIGITS = 16, MOST_EXPONENT_DIGITS = 5 };

static size_t count_digits(const char *text) {
    size_t count = 0;
    while (text[count] >= '0' && text[count] <= '9')
        count++;
    return count;
}

/* Skips a sign, and returns whether it is a minus. */
static bool take_sign(const char **text) {
    const size_t length = **text == '-' || **text == '+' ? 1
                          : **text == MINUS_SIGN[0] && starts_with(*text, MINUS_SIGN)
                              ? strlen(MINUS_SIGN)
                              : 0;
    const bool is_minus = length > 0 && **text != '+';
    *text += length;
    return is_minus;
}

/* These are the spellings of C libraries, Microsoft's old one too, of Python, Java, JavaScript, R,
 * MATLAB, Arduino and spreadsheets. */
static bool read_special(Field *field, const char *word, bool is_negative) {
    static const char *const nans[] = {"nan", "nanq", "nans", "qnan", "snan",
                                       "na",  "n/a",  "#n/a", "#num!"};
    static const char *const infinities[] = {"inf", "infinity", "\u221e"};
    const bool is_old = starts_with(word, "1.#") || starts_with(word, "1,#");
    bool is_nan = (strncasecmp(word, "nan(", 4) == 0 && ends_with(word, ")")) ||
                  (is_old && (starts_with(word + 3, "IND") || starts_with(word + 3, "QNAN") ||
                              starts_with(word + 3, "SNAN")));
    bool is_infinite = is_old && starts_with(word + 3, "INF");
    for (size_t i = 0; i < COUNT_OF(nans); i++)
        is_nan |= strcasecmp(word, nans[i]) == 0;
    for (size_t i = 0; i < COUNT_OF(infinities); i++)
        is_infinite |= strcasecmp(word, infinities[i]) == 0;
    field->value = copysign(is_nan ? NAN : INFINITY, is_negative ? -1 : 1);
    return is_nan || is_infinite;
}

static FieldKind read_hexadecimal(Field *field, const char *word, bool is_negative) {
    const size_t count = strspn(word + 2, HEX_DIGITS);
    if (count > 0 && word[2 + count] == '\0') {
        field->integer = strtoull(word, NULL, 16);
        return count <= MOST_HEX_DIGITS && word == field->text ? FIELD_BITS : FIELD_TEXT;
    }
    memcpy(field->plain, word, strlen(word) + 1);
    char *mark = strchr(field->plain, ',');
    if (mark != NULL)
        *mark = '.';
    char *end;
    field->value = strtod(field->plain, &end) * (is_negative ? -1 : 1);
    return strpbrk(word, "pP") != NULL && isfinite(field->value) &&
                   end[*end == 'f' || *end == 'F'] == '\0'
               ? FIELD_EXACT
               : FIELD_TEXT;
}

static void count_significant(Field *field, const char *first, const char *end) {
    field->digits = field->trailing_zeros = 0;
    for (const char *next = first; next < end; next++) {
        if (*next == '.' || *next == ',' || (*next == '0' && field->digits == 0))
            continue;
        field->digits++;
        field->trailing_zeros = *next == '0' ? field->trailing_zeros + 1 : 0;
    }
}

/* Fortran has a D for the E, and C may end a float with an f. */
static bool read_decimal(Field *field, const char *word, bool is_negative) {
    const size_t units = count_digits(word);
    field->mark = (char)(word[units] == '.' || word[units] == ',' ? word[units] : '\0');
    const size_t decimals = field->mark != '\0' ? count_digits(word + units + 1) : 0;
    const char *end = word + units + (field->mark != '\0') + decimals;
    field->has_exponent = *end != '\0' && strchr(field->mark != '\0' ? "eEdD" : "eE", *end) != NULL;
    const char *exponent = end + field->has_exponent;
    const bool is_small = field->has_exponent && take_sign(&exponent);
    const size_t length = count_digits(exponent);
    const char *rest = exponent + length;
    if (units + decimals == 0 || field->has_exponent != (length > 0) ||
        length > MOST_EXPONENT_DIGITS ||
        rest[field->mark == '.' && (*rest == 'f' || *rest == 'F')] != '\0')
        return false;
    char *next = field->plain;
    *next = '-';
    next += is_negative;
    memcpy(next, word, (size_t)(end - word));
    if (field->mark != '\0')
        next[units] = '.';
    next += end - word;
    if (field->has_exponent) {
        *next++ = 'e';
        *next = '-';
        memcpy(next + is_small, exponent, length);
        next += is_small + length;
    }
    *next = '\0';
    field->value = strtod(field->plain, NULL);
    count_significant(field, word, end);
    field->last_place =
        (length > 0 ? (int)strtol(exponent, NULL, 10) * (is_small ? -1 : 1) : 0) - (int)decimals;
    field->may_be_group =
        decimals == 3 && units >= 1 && units <= 3 && word[0] != '0' && !field->has_exponent;
    if (field->mark == '\0' && !field->has_exponent) {
        errno = 0;
        field->integer = is_negative ? (uint64_t)strtoll(field->plain, NULL, 10)
                                     : strtoull(field->plain, NULL, 10);
        field->is_integer = errno == 0;
    }
    return true;
}

void field_read(Field *field, const char *text) {
    const size_t length = strlen(text);
    field->text = text;
    field->is_integer = field->may_be_group = false;
    field->mark = '\0';
    field->hex_digits =
        length <= MOST_HEX_DIGITS && strspn(text, HEX_DIGITS) == length ? length : 0;
    const char *word = text;
    const bool is_negative = take_sign(&word);
    if (length > LONGEST_NUMBER)
        field->kind = FIELD_TEXT;
    else if (word[0] == '0' && (word[1] == 'x' || word[1] == 'X'))
        field->kind = read_hexadecimal(field, word, is_negative);
    else if (read_decimal(field, word, is_negative))
        field->kind = FIELD_DECIMAL;
    else
        field->kind = read_special(field, word, is_negative) ? FIELD_SPECIAL : FIELD_TEXT;
}
