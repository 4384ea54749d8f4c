#include "definition/type_keys.h"

#include "base/util/memory.h"
#include "base/util/suggest.h"

#include <strings.h>

const char *const rounding_names[ROUNDING_COUNT] = {
    [ROUND_NEAREST] = "nearest", [ROUND_ZERO] = "zero", [ROUND_UP] = "up", [ROUND_DOWN] = "down"};

static const Entry *top_entry(const Document *document, const char *key) {
    return document_find(document, SECTION_TOP, key);
}

const Entry *type_entry(const Document *document, const char *key) {
    const Entry *own = top_entry(document, key);
    return own != NULL                  ? own
           : strcmp(key, "type_y") == 0 ? type_entry(document, "input_type")
                                        : top_entry(document, "type");
}

static bool refuse_type(const Entry *entry, Error *error) {
    static const char *const other_names[][2] = {
        {"half", "float16"},     {"fp16", "float16"},     {"f16", "float16"},
        {"_Float16", "float16"}, {"binary16", "float16"}, {"bf16", "bfloat16"},
        {"float", "float32"},    {"single", "float32"},   {"fp32", "float32"},
        {"f32", "float32"},      {"double", "float64"},   {"fp64", "float64"},
        {"f64", "float64"},      {"binary64", "float64"}, {"fp8", "e4m3' or 'e5m2"},
        {"e4m3fn", "e4m3"},      {"fix16_t", "q16.16"},   {"short", "int16"},
        {"int", "int32"}};
    for (size_t i = 0; i < COUNT_OF(other_names); i++)
        if (strcasecmp(entry->value, other_names[i][0]) == 0)
            return FAIL_AT(error, entry, 0, "unknown type '%s'; here that is '%s'", entry->value,
                           other_names[i][1]);
    Suggestion suggestion = suggestion_for(entry->value);
    for (size_t i = 0; type_name_at(i) != NULL; i++)
        suggestion_consider(&suggestion, type_name_at(i));
    const bool is_fixed = strncasecmp(entry->value, "q", 1) == 0 ||
                          strncasecmp(entry->value, "uq", strlen("uq")) == 0;
    if (is_fixed && !ends_with(entry->value, "_t"))
        return FAIL_AT(error, entry, 0,
                       "unknown type '%.60s'. Fixed point is qM.N or uqM.N, where M + N is 8, 16 "
                       "or 32 and M counts the sign: q15 is q1.15",
                       entry->value);
    return FAIL_AT(
        error, entry, 0, "unknown type '%.60s'%s", entry->value,
        suggestion.hint[0] != '\0'
            ? suggestion.hint
            : ". The types are float16, bfloat16, float32, float64, e4m3, e5m2, qM.N, uqM.N, q7, "
              "q15, q31, and int8 to uint32");
}

/* Leaves the type as it is if there is no entry. */
static bool read_type(const Entry *entry, NumberType *type, Error *error) {
    return entry == NULL || type_named(entry->value, type) || refuse_type(entry, error);
}

static bool read_integer_arithmetic(const Entry *entry, Numerics *numerics, Error *error) {
    const NumberType *const types[] = {&numerics->input, &numerics->arguments[VARIABLE_Y],
                                       &numerics->result};
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (type_is_floating(types[i]))
            return FAIL_AT(
                error, entry, 0,
                "this works on raw integers, so it needs a 'type' such as q15 or int16, and not %s",
                types[i]->name);
    numerics->arithmetic = int64_type;
    return strcasecmp(entry->value, int64_type.name) == 0 ||
           read_type(entry, &numerics->arithmetic, error);
}

static bool read_arithmetic(const Document *document, Numerics *numerics, Error *error) {
    const Entry *entry = top_entry(document, "arithmetic");
    numerics->arithmetic = numerics->result;
    if (top_entry(document, "formula") == NULL)
        return entry == NULL ||
               FAIL_AT(error, entry, AT_KEY, "'arithmetic' goes with a formula; code has its own");
    if (names_integer_arithmetic(document))
        return read_integer_arithmetic(entry, numerics, error);
    if (!read_type(entry, &numerics->arithmetic, error))
        return false;
    if (type_is_floating(&numerics->arithmetic))
        return true;
    if (entry != NULL)
        return FAIL_AT(error, entry, 0, "'arithmetic' is a floating type, or int32 or int64");
    return FAIL_AT(error, type_entry(document, "result_type"), 0,
                   "a formula with %s results must name its 'arithmetic': int32 or int64 for raw "
                   "integers, or a floating type",
                   numerics->result.name);
}

/* The index of the entry's word, 0 if there is no entry, or -1. */
static int read_choice(const Entry *entry, const char *const *words, int count) {
    for (int i = 0; i < count; i++)
        if (entry == NULL || strcasecmp(entry->value, words[i]) == 0)
            return i;
    return -1;
}

static bool read_mode(const Document *document, Numerics *numerics, Error *error) {
    static const char *const treatments[] = {"keep", "flush"};
    const Entry *rounding = top_entry(document, "rounding");
    const Entry *subnormals = top_entry(document, "subnormals");
    const int direction = read_choice(rounding, rounding_names, ROUNDING_COUNT);
    const int treatment = read_choice(subnormals, treatments, COUNT_OF(treatments));
    if (direction < 0)
        return FAIL_AT(error, rounding, 0,
                       "'rounding' is 'nearest', 'zero', 'up', 'down' or 'all'");
    if (treatment < 0)
        return FAIL_AT(error, subnormals, 0, "'subnormals' is 'keep' or 'flush'");
    numerics->rounding = (Rounding)direction;
    numerics->flushes = treatment == 1;
    return true;
}

/* A formula's arithmetic in FP8 overflows as its result does. */
static bool read_overflow(const Document *document, Numerics *numerics, Error *error) {
    static const char *const treatments[] = {"special", "saturate"};
    const Entry *entry = top_entry(document, "overflow");
    if (entry == NULL)
        return true;
    const int treatment = read_choice(entry, treatments, COUNT_OF(treatments));
    if (treatment < 0)
        return FAIL_AT(error, entry, 0, "'overflow' is 'saturate' or 'special'");
    if (!type_is_fp8(&numerics->result))
        return FAIL_AT(error, entry, AT_KEY,
                       "'overflow' is for e4m3 and e5m2 results; %s always %s",
                       numerics->result.name,
                       numerics->result.saturates ? "saturates" : "overflows to infinity");
    numerics->result.saturates = treatment == 1;
    if (type_is_fp8(&numerics->arithmetic))
        numerics->arithmetic.saturates = treatment == 1;
    return true;
}

bool parse_numerics(const Document *document, Numerics *numerics, Error *error) {
    *numerics = default_numerics();
    if (!read_type(top_entry(document, "type"), &numerics->input, error))
        return false;
    numerics->result = numerics->input;
    if (!read_type(top_entry(document, "input_type"), &numerics->input, error))
        return false;
    numerics->arguments[VARIABLE_Y] = numerics->input;
    return read_type(top_entry(document, "type_y"), &numerics->arguments[VARIABLE_Y], error) &&
           read_type(top_entry(document, "result_type"), &numerics->result, error) &&
           read_arithmetic(document, numerics, error) && read_mode(document, numerics, error) &&
           read_overflow(document, numerics, error);
}
