#include "definition/recorded/notation.h"

#include "base/util/memory.h"

static const char *const notation_names[NOTATION_COUNT] = {"value", "raw", "bits", "hex"};

#define UNDECIDED NOTATION_COUNT

/* What the fields of a column have shown so far. */
typedef struct {
    Notation notation;
    uint64_t numbers;  /* that could be read in more than one way */
    bool is_never_hex; /* one has not all the hexadecimal digits of its type */
    bool has_padding;  /* one has them, and starts with a 0 */
    bool has_raw;      /* one is an integer outside the range of fixed point */
    bool has_large;    /* one is an integer beyond those that a float has all of */
    bool has_nonzero;
} Clues;

static Notation notation_of_stored(const NumberType *type, const Field *field) {
    return type->family == FAMILY_FIXED                                      ? NOTATION_RAW
           : type_is_floating(type) && 8 * field->size == (size_t)type->bits ? NOTATION_BITS
                                                                             : NOTATION_VALUE;
}

static Notation learn_from_number(Clues *clues, const NumberType *type, const Field *field) {
    const bool is_whole = field->value == trunc(field->value);
    clues->has_nonzero |= field->value != 0;
    if (type->family == FAMILY_FIXED) {
        clues->has_raw |= is_whole && (field->value < type->least ||
                                       field->value > type->greatest + type->least_ulp);
        return !is_whole                               ? NOTATION_VALUE
               : clues->has_raw && clues->is_never_hex ? NOTATION_RAW
                                                       : UNDECIDED;
    }
    if (!clues->is_never_hex)
        return UNDECIDED;
    clues->has_large |= fabs(field->value) > power_of_two(type->precision);
    const bool may_be_bits = type_is_floating(type) && field->is_integer &&
                             fabs(field->value) < power_of_two(type->bits);
    return may_be_bits ? UNDECIDED : NOTATION_VALUE;
}

/* What is no number is left for the reading to refuse. */
static Notation learn(Clues *clues, const NumberType *type, const Field *field) {
    if (field->kind == FIELD_STORED)
        return notation_of_stored(type, field);
    const bool may_be_hex = !clues->is_never_hex && 4 * field->hex_digits == (size_t)type->bits;
    if (may_be_hex && (field->kind == FIELD_TEXT || !field->is_integer))
        return NOTATION_HEX;
    if (field->kind == FIELD_BITS)
        return clues->numbers == 0 ? NOTATION_VALUE : UNDECIDED;
    if (field->kind == FIELD_TEXT || field->kind == FIELD_SPECIAL)
        return type->family == FAMILY_FIXED ? UNDECIDED : NOTATION_VALUE;
    clues->numbers++;
    clues->is_never_hex = !may_be_hex;
    clues->has_padding |= may_be_hex && field->text[0] == '0';
    return learn_from_number(clues, type, field);
}

/* Takes the notation of another column in which the same doubt could have been. */
static bool is_elsewhere(const Numerics *numerics, const Clues *all, Notation notation,
                         Family family) {
    bool is = false;
    for (size_t role = 0; role < role_count(numerics); role++)
        is |= all[role].notation == notation &&
              (notation == NOTATION_HEX || role_type(numerics, role)->family == family);
    return is;
}

/* Decides a column that all the rows have left open. Returns the two readings that it has, or NULL.
 */
static const char *settle(const Numerics *numerics, const Clues *all, size_t role,
                          Notation *notation) {
    const Clues *clues = &all[role];
    const NumberType *type = role_type(numerics, role);
    const bool has_values_elsewhere = is_elsewhere(numerics, all, NOTATION_VALUE, type->family);
    *notation = NOTATION_VALUE;
    if (!clues->has_nonzero)
        return NULL;
    if (!clues->is_never_hex && is_elsewhere(numerics, all, NOTATION_HEX, type->family))
        *notation = NOTATION_HEX;
    else if (!clues->is_never_hex &&
             (clues->has_padding || (type_is_floating(type) && !has_values_elsewhere)))
        return "decimal or hexadecimal. Give 'notation = hex', or else 'value', 'raw' or 'bits'";
    else if (type->family == FAMILY_FIXED &&
             (clues->has_raw || is_elsewhere(numerics, all, NOTATION_RAW, FAMILY_FIXED)))
        *notation = NOTATION_RAW;
    else if (type->family == FAMILY_FIXED && !has_values_elsewhere)
        return "values or raw integers. Give 'notation = value' or 'raw'";
    else if (type_is_floating(type) && clues->has_large && !has_values_elsewhere)
        return "values or their bits. Give 'notation = value' or 'bits'";
    return NULL;
}

static bool infer(Table *table, Notation *notations, Error *error) {
    const Numerics *numerics = &table->spec->numerics;
    Clues clues[MOST_ROLES] = {
        {.notation = UNDECIDED}, {.notation = UNDECIDED}, {.notation = UNDECIDED}};
    uint64_t first_line = 0;
    for (bool is_open = true; is_open;) {
        if (!table->next(table, error))
            return false;
        first_line = first_line > 0 ? first_line : table->line;
        is_open = false;
        for (size_t role = 0; role < role_count(numerics) && table->line > 0; role++) {
            if (clues[role].notation == UNDECIDED)
                clues[role].notation =
                    learn(&clues[role], role_type(numerics, role), &table->fields[role]);
            is_open |= clues[role].notation == UNDECIDED;
        }
    }
    table->rewind(table);
    for (size_t role = 0; role < role_count(numerics); role++) {
        notations[role] = clues[role].notation;
        const char *readings =
            notations[role] == UNDECIDED ? settle(numerics, clues, role, &notations[role]) : NULL;
        if (readings != NULL)
            return table_fail(table, first_line, error,
                              "the numbers of %s, in column %zu, could be %s",
                              role_name(numerics, role), table->columns[role] + 1, readings);
    }
    return true;
}

/* The key has one word for all columns, or one for each. */
static bool read_key(const Spec *spec, Notation *notations, Error *error) {
    const size_t roles = role_count(&spec->numerics);
    size_t count = 0;
    bool is_known = true;
    for (const char *word = spec->texts[KEY_NOTATION]; *word != '\0' && is_known;
         word += strspn(word, ", ")) {
        const size_t length = strcspn(word, ", ");
        Notation notation = 0;
        while (notation < NOTATION_COUNT &&
               !is_one_of_bytes(word, length, notation_names[notation]))
            notation++;
        is_known = notation < NOTATION_COUNT && count < roles;
        for (size_t role = count++; role < roles; role++)
            notations[role] = notation;
        word += length;
    }
    if (!is_known || (count != 1 && count != roles))
        return FAIL_AT(
            error, spec_entry(spec, KEY_NOTATION), 0,
            "'notation' is value, raw, bits or hex; or one of those for each of the %zu columns",
            roles);
    for (size_t role = 0; role < roles; role++)
        if (notations[role] == NOTATION_RAW && type_is_floating(role_type(&spec->numerics, role)))
            return FAIL_AT(error, spec_entry(spec, KEY_NOTATION), 0,
                           "'raw' is for fixed point, and %s is a %s; did you mean 'bits'?",
                           role_name(&spec->numerics, role),
                           role_type(&spec->numerics, role)->name);
    return true;
}

bool find_notations(Table *table, Notation *notations, Error *error) {
    return table->spec->texts[KEY_NOTATION] != NULL ? read_key(table->spec, notations, error)
                                                    : infer(table, notations, error);
}
