#include "definition/literal.h"

#include "base/util/memory.h"
#include "base/util/text.h"
#include "definition/limits.h"

#include <ctype.h>
#include <string.h>

/* Larger exponents are read as this, which every limit refuses. */
enum { SATURATED = 1000000 };

static size_t prefix_length(const char *text, const char *const *prefixes, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (starts_with(text, prefixes[i]))
            return strlen(prefixes[i]);
    return 0;
}

size_t minus_length(const char *text) {
    static const char *const signs[] = {"-", "\u2212", "\u2013", "\u2010", "\u2011", "\u2012"};
    return prefix_length(text, signs, COUNT_OF(signs));
}

size_t times_length(const char *text) {
    static const char *const signs[] = {"\u00D7", "\u00B7", "\u22C5", "\u2219", "\u2217"};
    return prefix_length(text, signs, COUNT_OF(signs));
}

static long with_digit(long value, long digit) {
    return value < SATURATED ? 10 * value + digit : value;
}

size_t read_superscript(long *value, const char *text) {
    static const char *const digits[] = {"\u2070", "\u00B9", "\u00B2", "\u00B3", "\u2074",
                                         "\u2075", "\u2076", "\u2077", "\u2078", "\u2079"};
    const bool is_negative = starts_with(text, "\u207B");
    const size_t sign = is_negative || starts_with(text, "\u207A") ? 3 : 0;
    size_t length = sign;
    *value = 0;
    for (long digit = 0; digit < 10; digit++) {
        if (starts_with(text + length, digits[digit])) {
            *value = with_digit(*value, digit);
            length += strlen(digits[digit]);
            digit = -1;
        }
    }
    *value = is_negative ? -*value : *value;
    return length > sign ? length : 0;
}

static size_t read_integer(long *value, const char *text) {
    const size_t minus = minus_length(text);
    size_t length = minus > 0 ? minus : *text == '+';
    if (!isdigit((unsigned char)text[length]))
        return 0;
    for (*value = 0; isdigit((unsigned char)text[length]); length++)
        *value = with_digit(*value, text[length] - '0');
    *value = minus > 0 ? -*value : *value;
    return length;
}

static size_t spaces_at(const char *text) {
    size_t length = 0;
    for (;;) {
        static const char *const spaces[] = {" ", "\u00A0", "\u2009", "\u202F"};
        const size_t space = prefix_length(text + length, spaces, COUNT_OF(spaces));
        if (space == 0)
            return length;
        length += space;
    }
}

/* The "×10^-1" of a paper belongs to its number: x*1.66×10^-1 is x*0.166, with one rounding. */
static size_t read_printed_exponent(long *exponent, const char *text) {
    const char *next = text + spaces_at(text);
    if (times_length(next) == 0)
        return 0;
    next += times_length(next);
    next += spaces_at(next);
    if (!starts_with(next, "10"))
        return 0;
    next += 2;
    size_t length = read_superscript(exponent, next);
    if (length == 0 && *next == '^') {
        const bool is_bracketed = next[1] == '(' || next[1] == '{';
        const char close = next[1] == '(' ? ')' : '}';
        next += is_bracketed ? 2 : 1;
        length = read_integer(exponent, next);
        if (length == 0 || (is_bracketed && next[length++] != close) || next[length] == '^' ||
            (next[length] == '.' && next[length + 1] != '.'))
            return 0;
    }
    return length > 0 ? (size_t)(next - text) + length : 0;
}

static bool is_digit_in(char character, int base) {
    return base == 16 ? isxdigit((unsigned char)character) : isdigit((unsigned char)character);
}

/* Gathers the digits without point or separators, and counts those after the point. */
static const char *read_digits(const char *next, int base, Text *digits, long *fraction_digits) {
    bool has_point = false;
    for (;; next++) {
        if (is_digit_in(*next, base)) {
            text_append_char(digits, *next);
            *fraction_digits += has_point;
        } else if (*next == '.' && !has_point && next[1] != '.') {
            has_point = true;
        } else if ((*next != '_' && *next != '\'') || !is_digit_in(next[1], base)) {
            return next;
        }
    }
}

static void scale(mpq_t value, unsigned long base, long exponent) {
    mpz_t power;
    mpz_init(power);
    mpz_ui_pow_ui(power, base, (unsigned long)labs(exponent));
    mpz_ptr part = exponent >= 0 ? mpq_numref(value) : mpq_denref(value);
    mpz_mul(part, part, power);
    mpq_canonicalize(value);
    mpz_clear(power);
}

static size_t suffix_length(const char *text) {
    static const char *const suffixes[] = {"_f32", "_f64", "f32", "f64", "f", "F", "LL", "L"};
    const size_t length = prefix_length(text, suffixes, COUNT_OF(suffixes));
    return isalnum((unsigned char)text[length]) || text[length] == '_' ? 0 : length;
}

bool starts_literal(const char *text) {
    return isdigit((unsigned char)text[text[0] == '.']);
}

bool starts_with_hex(const char *text) {
    return text[0] == '0' && (text[1] == 'x' || text[1] == 'X') &&
           isxdigit((unsigned char)text[text[2] == '.' ? 3 : 2]);
}

Literal read_literal(mpq_t value, const char *text, bool takes_whole_hex) {
    const bool is_hex = starts_with_hex(text);
    const int base = is_hex ? 16 : 10;
    Literal literal = {0};
    Text digits = {0};
    long fraction_digits = 0;
    const char *next = read_digits(text + (is_hex ? 2 : 0), base, &digits, &fraction_digits);

    long exponent = 0;
    const char marker = (char)tolower((unsigned char)*next);
    size_t length = 0;
    if (marker != '\0' && strchr(is_hex ? "p" : "edb", marker) != NULL)
        length = read_integer(&exponent, next + 1);
    const bool is_binary = length > 0 && (marker == 'p' || marker == 'b');
    if (length > 0) {
        literal.letter = (char)(marker == 'b' || marker == 'd' ? *next : 0);
        next += 1 + length;
    } else if (is_hex) {
        literal.problem = takes_whole_hex && fraction_digits == 0
                              ? NULL
                              : "a hexadecimal number needs an exponent, as in 0x1.8p+0; "
                                "without one it could be a bit pattern or a whole number";
    } else if (starts_with(next, "*^") && (length = read_integer(&exponent, next + 2)) > 0) {
        next += 2 + length;
    } else if (marker == 'e' && strchr("+-),", next[1]) != NULL) {
        literal.problem = "the exponent has no digits; for a product write '*'";
    } else {
        long printed = 0;
        length = read_printed_exponent(&printed, next);
        exponent = length > 0 ? printed : 0;
        next += length;
    }
    if (suffix_length(next) == 1 && (size_t)(next - text) == digits.length)
        literal.letter = *next; /* 2f, unlike 2.0f, is no C constant */
    literal.length = (size_t)(next - text) + suffix_length(next);

    if (digits.length > MAX_DIGITS)
        literal.problem = "the number has more digits than the limit of 2000";
    if (labs(exponent) > MAX_LITERAL_EXPONENT)
        literal.problem = "the exponent is beyond the limit of 5000";
    if (literal.problem == NULL) {
        mpq_set_str(value, text_string(&digits), base);
        scale(value, (unsigned long)base, -fraction_digits);
        scale(value, is_binary ? 2 : 10, exponent);
    }
    text_clear(&digits);
    return literal;
}
