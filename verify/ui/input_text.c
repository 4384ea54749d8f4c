#include "ui/input_text.h"

#include "base/number/numerals.h"
#include "base/util/memory.h"
#include "calculus/enclose/constant.h"
#include "definition/parser.h"

#include <strings.h>

static bool is_bits(const char *text, const NumberType *type) {
    const size_t digits = (size_t)type->bits / 4;
    return strncasecmp(text, "0x", 2) == 0 && strlen(text) == 2 + digits &&
           strspn(text + 2, "0123456789abcdefABCDEF") == digits;
}

static bool is_special(const char *text) {
    const char *word = text + (text[0] == '-' || text[0] == '+');
    return strcasecmp(word, "inf") == 0 || strcasecmp(word, "infinity") == 0 ||
           strcasecmp(word, "nan") == 0;
}

static bool refuse(const char *text, const NumberType *type, Error *error) {
    return FAIL(error, "--at: '%s' is no value of %s, which runs from %s to %s%s", text, type->name,
                decimal_value(type, type->least).text, decimal_value(type, type->greatest).text,
                type->family == FAMILY_FIXED ? ". Give an integer that holds one as 'raw N'" : "");
}

static bool read_raw(const char *text, const NumberType *type, double *value, Error *error) {
    const char *digits = text + strlen("raw");
    digits += strspn(digits, " :=");
    char *end;
    *value = (double)strtoll(digits, &end, 10) * type->least_ulp;
    return (end != digits && *end == '\0' && *value >= type->least && *value <= type->greatest) ||
           refuse(text, type, error);
}

/* A type that saturates takes what is within an LSB of its range, such as 1 for q15. */
static bool read_constant(const char *text, const NumberType *type, double *value, Error *error) {
    Expr expr = {0};
    const NodeId constant = parse_constant_text(&expr, "--at", text, error);
    bool is_good = constant != NO_NODE;
    if (is_good) {
        *value = constant_round(&expr, constant, type, ROUND_NEAREST).value;
        const double exact = constant_to_double(&expr, constant, MPFR_RNDN);
        const double ulp = type_ulp(type, *value);
        is_good = type->has_infinity || fabs(exact - *value) <= ulp || refuse(text, type, error);
        if (*value == 0 && text[0] == '-')
            *value = type_negate(type, 0);
    }
    expr_clear(&expr);
    return is_good;
}

static bool read_value(const char *text, const NumberType *type, double *value, Error *error) {
    if (is_bits(text, type)) {
        *value = type_value(type, strtoull(text, NULL, 16));
        return true;
    }
    if (is_special(text)) {
        *value = strtod(text, NULL);
        return (isnan(*value) ? type->has_nan : type->has_infinity) || refuse(text, type, error);
    }
    return !type_is_floating(type) && starts_with(text, "raw")
               ? read_raw(text, type, value, error)
               : read_constant(text, type, value, error);
}

/* At the first comma outside brackets, or else at the end. */
static size_t length_of_argument(const char *text) {
    size_t length = 0;
    for (int depth = 0; text[length] != '\0' && (text[length] != ',' || depth > 0); length++)
        depth += (text[length] == '(') - (text[length] == ')');
    return length;
}

/* Sets `is_y` if the text names its variable. */
static bool read_argument(const char *text, size_t length, const Numerics *numerics, bool *is_y,
                          Input *input, Error *error) {
    const char *const end = text + length;
    text += strspn(text, " ");
    if ((*text == 'x' || *text == 'y') && text[1 + strspn(text + 1, " ")] == '=') {
        *is_y = *text == 'y';
        text = strchr(text, '=') + 1;
        text += strspn(text, " ");
    }
    length = (size_t)(end - text);
    while (length > 0 && text[length - 1] == ' ')
        length--;
    char *own = copy_substring(text, length);
    const bool is_good =
        read_value(own, &numerics->arguments[*is_y], *is_y ? &input->y : &input->x, error);
    free(own);
    return is_good;
}

bool read_input(const char *text, const Numerics *numerics, Input *input, Error *error) {
    *input = (Input){0};
    if (numerics->arity == 1)
        return read_value(text, &numerics->input, &input->x, error);
    const size_t length = length_of_argument(text);
    bool is_y[2] = {numerics->y_comes_first, !numerics->y_comes_first};
    const bool has_two = text[length] == ',';
    if (has_two && !(read_argument(text, length, numerics, &is_y[0], input, error) &&
                     read_argument(text + length + 1, strlen(text + length + 1), numerics, &is_y[1],
                                   input, error)))
        return false;
    return (has_two && is_y[0] != is_y[1]) ||
           FAIL(error,
                "--at: this function has two arguments; give both, as 'x=1,y=2', or as '%s' in the "
                "order of the call",
                numerics->y_comes_first ? "2,1" : "1,2");
}
