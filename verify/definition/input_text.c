#include "definition/input_text.h"

#include "base/number/numerals.h"
#include "base/util/memory.h"
#include "calculus/enclose/constant.h"
#include "definition/parser.h"

#include <strings.h>

#define BLANKS " \t"

/* The text of one value, and what it is read as. */
typedef struct {
    const char *origin;
    const char *text;
    const NumberType *type;
    Error *error;
} Value;

static bool is_bits(const char *text, const NumberType *type) {
    const size_t digits = (size_t)type->bits / 4;
    return strncasecmp(text, "0x", 2) == 0 && strlen(text) == 2 + digits &&
           strspn(text + 2, "0123456789abcdefABCDEF") == digits;
}

static InputReading refuse_unless(bool is_good, const Value *value, InputReading refusal) {
    const NumberType *type = value->type;
    if (!is_good)
        error_set(value->error, "%s: '%.60s' is no value of %s, which runs from %s to %s%s",
                  value->origin, value->text, type->name, decimal_value(type, type->least).text,
                  decimal_value(type, type->greatest).text,
                  type->family == FAMILY_FIXED ? ". Give an integer that holds one as 'raw N'"
                                               : "");
    return is_good ? INPUT_READ : refusal;
}

static InputReading read_raw(const Value *value, double *number) {
    const char *digits = value->text + strlen("raw");
    digits += strspn(digits, " :=");
    char *end;
    *number = (double)strtoll(digits, &end, 10) * value->type->least_ulp;
    const bool is_whole = end != digits && *end == '\0';
    return refuse_unless(is_whole && *number >= value->type->least &&
                             *number <= value->type->greatest,
                         value, is_whole ? INPUT_OUTSIDE_TYPE : INPUT_UNREADABLE);
}

/* This is only a faster way for a long list. It takes a number that rounds alike from the doubles
 * on both sides of it, so that rounding twice does no harm. */
static bool read_plain_number(const Value *value, double *number) {
    const NumberType *type = value->type;
    char *end;
    const double nearest = strtod(value->text, &end);
    if (*end != '\0' ||
        (strpbrk(value->text, "xX") != NULL && strpbrk(value->text, "pP") == NULL) ||
        !isnormal(nearest) || nearest < type->least || nearest > type->greatest)
        return false;
    *number = type_round(type, nearest, ROUND_NEAREST).value;
    return type_is_float64(type) ||
           type_round(type, nextafter(nearest, 0), ROUND_NEAREST).value ==
               type_round(type, nextafter(nearest, 2 * nearest), ROUND_NEAREST).value;
}

/* A type that saturates takes what is within an LSB of its range, such as 1 for q15. */
static InputReading read_constant(const Value *value, double *number) {
    const NumberType *type = value->type;
    if (read_plain_number(value, number))
        return INPUT_READ;
    Expr expr = {0};
    const NodeId constant = parse_constant_text(&expr, value->origin, value->text, value->error);
    InputReading reading = INPUT_UNREADABLE;
    if (constant != NO_NODE) {
        *number = constant_round(&expr, constant, type, ROUND_NEAREST).value;
        reading = refuse_unless(
            type->has_infinity || fabs(constant_to_double(&expr, constant, MPFR_RNDN) - *number) <=
                                      type_ulp(type, *number),
            value, INPUT_OUTSIDE_TYPE);
        if (*number == 0 && value->text[0] == '-')
            *number = type_negate(type, 0);
    }
    expr_clear(&expr);
    return reading;
}

static InputReading read_value(const Value *value, double *number) {
    const char *text = value->text;
    const NumberType *type = value->type;
    const char *word = text + (text[0] == '-' || text[0] == '+');
    if (is_bits(text, type)) {
        *number = type_value(type, strtoull(text, NULL, 16));
        return INPUT_READ;
    }
    if (strcasecmp(word, "snan") == 0) {
        const uint64_t infinity =
            type_bits(type, type->has_infinity ? (text[0] == '-' ? -INFINITY : INFINITY) : 0);
        *number = type_value(type, infinity + 1);
        return refuse_unless(type->has_infinity, value, INPUT_OUTSIDE_TYPE);
    }
    if (strcasecmp(word, "inf") == 0 || strcasecmp(word, "infinity") == 0 ||
        strcasecmp(word, "nan") == 0) {
        *number = strtod(text, NULL);
        return refuse_unless(isnan(*number) ? type->has_nan : type->has_infinity, value,
                             INPUT_OUTSIDE_TYPE);
    }
    return !type_is_floating(type) && starts_with(text, "raw") ? read_raw(value, number)
                                                               : read_constant(value, number);
}

InputReading read_number(const char *origin, const char *text, const NumberType *type,
                         double *number, Error *error) {
    return read_value(&(Value){origin, text, type, error}, number);
}

/* Returns the length up to the first of some characters that is outside brackets, or else to the
 * end. */
static size_t length_until(const char *text, const char *stops) {
    size_t length = 0;
    for (int depth = 0; text[length] != '\0' && (strchr(stops, text[length]) == NULL || depth > 0);
         length++)
        depth += (text[length] == '(') - (text[length] == ')');
    return length;
}

/* Skips blanks and any `x =`, and then sets the variable. */
static const char *skip_name(const char *text, Variable *variable) {
    text += strspn(text, BLANKS);
    if ((*text != 'x' && *text != 'y') || text[1 + strspn(text + 1, BLANKS)] != '=')
        return text;
    *variable = *text == 'y' ? VARIABLE_Y : VARIABLE_X;
    text = strchr(text, '=') + 1;
    return text + strspn(text, BLANKS);
}

/* Returns the end of the first value, if that has no blanks but after its name or after `raw`. */
static const char *skip_word(const char *text) {
    text = skip_name(text, &(Variable){0});
    if (starts_with(text, "raw"))
        text += strlen("raw") + strspn(text + strlen("raw"), " :=");
    return text + length_until(text, BLANKS);
}

static bool is_blank(const char *text) {
    return text[strspn(text, BLANKS)] == '\0';
}

/* Returns where the first of two values ends, or NULL. `1 -2` is two values, and `1 - 2` is one. */
static const char *find_parting(const char *text) {
    const char *comma = text + length_until(text, ",");
    if (*comma == ',')
        return comma;
    const char *end = skip_word(text);
    return !is_blank(end) && is_blank(skip_word(end)) && strchr("+-*/^", end[-1]) == NULL &&
                   strchr("*/^", end[strspn(end, BLANKS)]) == NULL
               ? end
               : NULL;
}

static InputReading read_argument(Value value, const char *end, const Numerics *numerics,
                                  Variable *variable, Input *input) {
    const char *start = skip_name(value.text, variable);
    while (end > start && strchr(BLANKS, end[-1]) != NULL)
        end--;
    char *own = copy_substring(start, end > start ? (size_t)(end - start) : 0);
    value.text = own;
    value.type = &numerics->arguments[*variable];
    const InputReading reading =
        read_value(&value, *variable == VARIABLE_Y ? &input->y : &input->x);
    free(own);
    return reading;
}

InputReading read_input(const char *origin, const char *text, const Numerics *numerics,
                        Input *input, Error *error) {
    *input = (Input){0};
    const char *const end = text + strlen(text);
    const char *parting = find_parting(text);
    Variable variables[MAX_ARITY] = {variable_at(numerics, 0), variable_at(numerics, 1)};
    Value value = {.origin = origin, .text = text, .error = error};
    InputReading reading = INPUT_READ;
    const bool has_all = (parting != NULL) == (numerics->arity > 1);
    if (has_all)
        reading =
            read_argument(value, parting != NULL ? parting : end, numerics, &variables[0], input);
    if (has_all && parting != NULL && reading != INPUT_UNREADABLE) {
        value.text = parting + 1;
        const InputReading second = read_argument(value, end, numerics, &variables[1], input);
        reading = second > reading ? second : reading;
    }
    if (reading == INPUT_UNREADABLE || (has_all && variables[0] != variables[1]))
        return reading;
    if (numerics->arity == 1)
        error_set(error, "%s: this function has one argument, x, so '%.60s' is no input of it",
                  origin, text);
    else
        error_set(error,
                  "%s: this function has two arguments; give both, as 'x=1,y=2', or as '%s' in the "
                  "order of the call",
                  origin, numerics->y_comes_first ? "2,1" : "1,2");
    return INPUT_UNREADABLE;
}
