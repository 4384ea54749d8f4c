#include "store/json.h"

#include "base/system/file.h"
#include "base/util/numeral.h"
#include "base/util/unicode.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

json_t *json_double(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *json_hex_float(double value) {
    return json_string(hex_float(value).text);
}

json_t *json_hex_hash(uint64_t value) {
    return json_sprintf("%016" PRIx64, value);
}

json_t *json_text(const char *text) {
    if (text == NULL)
        return json_null();
    char *repaired = utf8_repair(text);
    json_t *string = json_string(repaired);
    free(repaired);
    return string;
}

/* 17 digits, with no sign or zero to spare in the exponent, and never like a whole number. */
static void write_real(Text *text, double value) {
    char digits[32];
    snprintf(digits, sizeof digits, "%.17g", value);
    const char *exponent = strchr(digits, 'e');
    if (exponent != NULL)
        text_printf(text, "%.*se%ld", (int)(exponent - digits), digits,
                    strtol(exponent + 1, NULL, 10));
    else
        text_printf(text, "%s%s", digits, strchr(digits, '.') == NULL ? ".0" : "");
}

void json_respell(Text *text, const char *dumped) {
    bool is_in_string = false;
    for (const char *next = dumped; *next != '\0';) {
        size_t length = *next == '\\' ? 2 : is_in_string ? 0 : strspn(next, "0123456789+-.eE");
        const bool is_real = !is_in_string && *next != 'e' && strspn(next, "0123456789-") < length;
        length = length > 0 ? length : 1;
        if (is_real)
            write_real(text, strtod(next, NULL));
        else if (starts_with_log_command(next))
            text_append(text, "\\u0023");
        else
            text_append_bytes(text, next, length);
        is_in_string ^= *next == '"';
        next += length;
    }
}

void json_write(Text *text, json_t *document, bool is_indented) {
    char *dumped = json_dumps(document, is_indented ? JSON_INDENT(2) : JSON_COMPACT);
    json_respell(text, dumped);
    text_append(text, "\n");
    free(dumped);
    json_decref(document);
}

json_t *json_parse_document(const char *path, const Text *bytes, Error *error) {
    char *text = decode_text(bytes);
    json_error_t problem = {.line = 1, .column = 1, .text = "this is not a text file"};
    json_t *document = text != NULL ? json_loads(text, JSON_REJECT_DUPLICATES, &problem) : NULL;
    free(text);
    const json_int_t format = json_integer_value(json_object_get(document, "format"));
    if (document == NULL)
        error_set(error, "%s:%d:%d: not valid JSON: %s", path, problem.line, problem.column,
                  problem.text);
    else if (format < 1)
        error_set(error, "%s: not a document of ulpscope's: it has no \"format\"", path);
    else if (format > JSON_FORMAT)
        error_set(error,
                  "%s: format %lld is newer than this ulpscope, which reads up to %d; upgrade it",
                  path, (long long)format, JSON_FORMAT);
    else
        return document;
    json_decref(document);
    return NULL;
}

json_t *json_read_document(const char *path, Error *error) {
    Text bytes = {0};
    json_t *document = file_read(path, MAX_JSON_BYTES, &bytes, error)
                           ? json_parse_document(path, &bytes, error)
                           : NULL;
    text_clear(&bytes);
    return document;
}

void reject_field(Fields *fields, const char *name) {
    if (fields->bad_field == NULL)
        fields->bad_field = name;
}

int64_t take_integer(Fields *fields, const json_t *value, const char *name, int64_t least,
                     int64_t most) {
    const json_int_t number = json_integer_value(value);
    if (json_is_integer(value) && number >= least && number <= most)
        return number;
    reject_field(fields, name);
    return least;
}

double take_double(Fields *fields, const json_t *value, const char *name) {
    if (!json_is_number(value))
        reject_field(fields, name);
    return json_number_value(value);
}

double take_hex_float(Fields *fields, const json_t *value, const char *name) {
    const char *text = json_is_string(value) ? json_string_value(value) : "";
    char *end;
    const double number = strtod(text, &end);
    if (end == text || *end != '\0')
        reject_field(fields, name);
    return number;
}

uint64_t take_hex_hash(Fields *fields, const json_t *value, const char *name) {
    const char *text = json_is_string(value) ? json_string_value(value) : "";
    if (strlen(text) != 16 || strspn(text, "0123456789abcdef") != 16)
        reject_field(fields, name);
    return strtoull(text, NULL, 16);
}

json_t *json_texts(const List *texts) {
    json_t *array = json_array();
    for (size_t i = 0; i < texts->count; i++)
        json_array_append_new(array, json_text(texts->items[i]));
    return array;
}
