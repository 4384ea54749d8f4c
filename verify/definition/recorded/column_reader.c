#include "definition/recorded/column_reader.h"

#include "base/number/numerals.h"

#include <inttypes.h>
#include <stdio.h>

static const NumberType *type_of(const ColumnReader *reader) {
    return role_type(&reader->table->spec->numerics, reader->role);
}

static bool is_input(const ColumnReader *reader) {
    return reader->role < reader->table->spec->numerics.arity;
}

/* The cause goes on with the name of the type, and then with the advice. */
static InputReading refuse(const ColumnReader *reader, const char *cause, const char *advice,
                           Error *error) {
    const Table *table = reader->table;
    const Field *field = &table->fields[reader->role];
    table_fail(table, table->line, error, "'%.60s', for %s, %s %s%s",
               field->text != NULL ? field->text : decimal_double(field->value).text,
               role_name(&table->spec->numerics, reader->role), cause, type_of(reader)->name,
               advice);
    return INPUT_UNREADABLE;
}

/* printf widens a negative integer with ones, to 32 or 64 bits. */
static InputReading read_bits(const ColumnReader *reader, uint64_t bits, double *value,
                              Error *error) {
    const NumberType *type = type_of(reader);
    const uint64_t upper = bits >> (type->bits - 1);
    *value = type_value(type, bits);
    return upper <= 1 || upper == UINT64_MAX >> (type->bits - 1) ||
                   upper == UINT32_MAX >> (type->bits - 1) % 32
               ? INPUT_READ
               : refuse(reader, "has more bits than", "", error);
}

static InputReading read_raw(const ColumnReader *reader, const Field *field, double *value,
                             Error *error) {
    const NumberType *type = type_of(reader);
    *value = field->value * type->least_ulp + 0.0;
    if (field->value != trunc(field->value))
        return refuse(reader, "is not whole, though the column has raw integers of", "", error);
    return *value >= type->least && *value <= type->greatest
               ? INPUT_READ
               : refuse(reader, "is no raw integer of",
                        ". If it is the bits without a sign, give 'notation = bits'", error);
}

/* Rounding the nearest double again does harm only where that is half way between two values. */
static double nearest_value(const ColumnReader *reader, const Field *field) {
    const NumberType *type = type_of(reader);
    double value = type_round(type, field->value, ROUND_NEAREST).value;
    const double mirrored = field->value + (field->value - value);
    if (field->kind == FIELD_DECIMAL && value != field->value && isfinite(value) &&
        type_round(type, mirrored, ROUND_NEAREST).value == mirrored)
        read_number(reader->table->path, field->plain, type, &value, &(Error){0});
    return type_is_floating(type) ? value : value + 0.0;
}

/* Whether the number can be this value, written with its digits. */
static bool could_be(const Field *field, const NumberType *type, double value) {
    if (field->kind != FIELD_DECIMAL || value == field->value || type->family == FAMILY_INTEGER)
        return value == field->value;
    return fabs(value - field->value) <=
           pow(10, field->last_place + field->trailing_zeros) + 4 * DBL_EPSILON * fabs(value);
}

static InputReading read_value(ColumnReader *reader, const Field *field, double *value,
                               Error *error) {
    const NumberType *type = type_of(reader);
    *value = nearest_value(reader, field);
    const bool is_in_range = isfinite(*value) &&
                             fabs(*value - field->value) <= type_ulp(type, *value) &&
                             !(type->family == FAMILY_INTEGER &&
                               type_round(type, field->value, ROUND_NEAREST).overflows);
    if (!is_in_range && is_input(reader) && type->family != FAMILY_FIXED)
        return INPUT_OUTSIDE_TYPE;
    if (!is_in_range)
        return refuse(reader, "is outside the range of",
                      field->may_be_group ? ". Save the numbers without a mark for the thousands"
                      : type->family == FAMILY_FIXED ? ". For raw integers, give 'notation = raw'"
                                                     : "",
                      error);
    if (field->kind == FIELD_DECIMAL && type->family != FAMILY_INTEGER)
        digits_add(&reader->digits, type, field, *value, reader->table->line);
    if (could_be(field, type, *value))
        return INPUT_READ;
    if (!is_input(reader) || type->family == FAMILY_INTEGER)
        return refuse(
            reader, "is no value of",
            ", and to round it would hide its error. Give the right 'type' or 'result_type'",
            error);
    reader->rounded_line = reader->rounded_line > 0 ? reader->rounded_line : reader->table->line;
    return INPUT_READ;
}

static InputReading read_special(const ColumnReader *reader, const Field *field, double *value,
                                 Error *error) {
    const NumberType *type = type_of(reader);
    *value = isnan(field->value) && type->has_nan ? type_value(type, type_bits(type, field->value))
                                                  : field->value;
    return (isnan(field->value) ? type->has_nan : type->has_infinity) ? INPUT_READ
           : is_input(reader)                                         ? INPUT_OUTSIDE_TYPE
                              : refuse(reader, "is no value of", "", error);
}

static bool check_mark(ColumnReader *reader, const Field *field, Error *error) {
    if (field->kind != FIELD_DECIMAL || field->mark == '\0')
        return true;
    reader->mark_line = reader->mark != '\0' ? reader->mark_line : reader->table->line;
    reader->mark = (char)(reader->mark != '\0' ? reader->mark : field->mark);
    reader->has_sure_mark |= !field->may_be_group;
    return field->mark == reader->mark ||
           table_fail(reader->table, reader->table->line, error,
                      "'%.60s' has a '%c' where line %" PRIu64
                      " has a '%c'. Use one decimal mark, and none for the thousands",
                      field->text, field->mark, reader->mark_line, reader->mark);
}

InputReading column_read(ColumnReader *reader, double *value, Error *error) {
    const Field *field = &reader->table->fields[reader->role];
    const bool is_given = reader->table->spec->texts[KEY_NOTATION] != NULL;
    if (field->kind == FIELD_BITS)
        return read_bits(reader, field->integer, value, error);
    if (reader->notation == NOTATION_HEX)
        return field->hex_digits > 0 &&
                       (is_given || 4 * field->hex_digits == (size_t)type_of(reader)->bits)
                   ? read_bits(reader, strtoull(field->text, NULL, 16), value, error)
                   : refuse(reader, "does not have the hexadecimal digits of",
                            ", as the rest of its column has", error);
    if (field->kind == FIELD_TEXT)
        return refuse(reader, "is no number of",
                      field->text[0] == '\0'  ? ". Write a NaN as nan"
                      : field->hex_digits > 0 ? ". For hexadecimal bits, give 'notation = hex'"
                                              : "",
                      error);
    if (reader->notation == NOTATION_BITS)
        return field->is_integer ? read_bits(reader, field->integer, value, error)
                                 : refuse(reader, "is no integer with the bits of", "", error);
    if (!check_mark(reader, field, error))
        return INPUT_UNREADABLE;
    return field->kind == FIELD_SPECIAL       ? read_special(reader, field, value, error)
           : reader->notation == NOTATION_RAW ? read_raw(reader, field, value, error)
                                              : read_value(reader, field, value, error);
}

bool column_finish(const ColumnReader *reader, bool *has_few_digits, Error *error) {
    const Table *table = reader->table;
    const NumberType *type = type_of(reader);
    const char *name = role_name(&table->spec->numerics, reader->role);
    const bool may_have_groups =
        reader->mark == ',' || (reader->mark == '.' && !type_is_floating(type));
    const bool is_given =
        table->spec->texts[KEY_NOTATION] != NULL && reader->notation == NOTATION_VALUE;
    if (may_have_groups && !reader->has_sure_mark && !is_given)
        return table_fail(table, reader->mark_line, error,
                          "the '%c' in %s could be a decimal mark, or part the thousands. Save the "
                          "numbers without "
                          "groups; or for a decimal mark, give 'notation = value'",
                          reader->mark, name);
    const uint64_t line = find_too_few_digits(&reader->digits, is_input(reader));
    *has_few_digits |= line > 0;
    if (line > 0)
        text_printf(
            table->warnings,
            "%s:%" PRIu64
            ": warning: %s has too few digits to tell neighbouring values of %s apart, and their "
            "rounding counts as an error of the code. Print it with %%.%dg or %%a, or as its "
            "bits\n",
            table->path, line, name, type->name, digits_needed(type));
    if (reader->rounded_line > 0)
        text_printf(
            table->warnings,
            "%s:%" PRIu64
            ": warning: %s is no value of %s, and is taken to have been rounded to the nearest\n",
            table->path, reader->rounded_line, name, type->name);
    return true;
}
