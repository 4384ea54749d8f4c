#include "tools/inputs/formats.h"

#include "base/number/numerals.h"
#include "base/util/memory.h"
#include "definition/element.h"
#include "definition/recorded/digits.h"
#include "definition/recorded/npy_table.h"

#include <stdio.h>

static double value_in(const Numerics *numerics, Place place, unsigned position) {
    return value_at(argument_type(numerics, position),
                    ordinal_in_place(place, variable_at(numerics, position)));
}

static void write_rows(Text *text, const Numerics *numerics, const Places *places,
                       ValueWriter *write) {
    for (size_t i = 0; i < places->count; i++) {
        for (unsigned position = 0; position < numerics->arity; position++) {
            text_append(text, write(argument_type(numerics, position),
                                    value_in(numerics, places->places[i], position))
                                  .text);
            text_append_char(text, position + 1 < numerics->arity ? ',' : '\n');
        }
    }
}

void write_input_list(Text *text, const Numerics *numerics, const Places *places) {
    write_rows(text, numerics, places, readable_value);
}

/* The digits serve even if they are read as a double first. Fixed point is raw, as code takes it.
 */
static Numeral plain_value(const NumberType *type, double value) {
    if (!type_is_floating(type))
        return raw_value(type, value);
    if (isnan(value))
        return type_bits(type, value) == type_bits(type, NAN) ? (Numeral){"nan"}
                                                              : bits_of_value(type, value);
    Numeral numeral;
    snprintf(numeral.text, sizeof numeral.text, "%.*g",
             digits_needed(type_is_float64(type) ? type : &float32_type), value);
    return numeral;
}

static void write_csv(Text *text, const Numerics *numerics, const Places *places) {
    for (unsigned position = 0; position < numerics->arity; position++)
        text_printf(text, "%s%c", argument_name(numerics, (int)position),
                    position + 1 < numerics->arity ? ',' : '\n');
    write_rows(text, numerics, places, plain_value);
}

static void write_npy_type(Text *text, const NumberType *type) {
    const Element element = element_for(type);
    text_printf(text, "'<%c%d'",
                element.kind == ELEMENT_SIGNED     ? 'i'
                : element.kind == ELEMENT_UNSIGNED ? 'u'
                                                   : 'f',
                element.size);
}

static void write_little_endian(Text *text, uint64_t bits, int size) {
    for (int i = 0; i < size; i++)
        text_append_char(text, (char)(bits >> 8 * i));
}

/* This is version 1 of the format. Arguments of two types are named fields. */
static void write_npy(Text *text, const Numerics *numerics, const Places *places) {
    enum { BEFORE_HEADER = 10, ALIGNMENT = 64 };
    const bool has_fields = has_mixed_arguments(numerics);
    Text header = {0};
    text_printf(&header, "{'descr': %s", has_fields ? "[" : "");
    for (unsigned position = 0; position < MAX_ARITY && has_fields; position++) {
        text_printf(&header, "('%s', ", argument_name(numerics, (int)position));
        write_npy_type(&header, argument_type(numerics, position));
        text_append(&header, position == 0 ? "), " : ")]");
    }
    if (!has_fields)
        write_npy_type(&header, &numerics->input);
    text_printf(&header, ", 'fortran_order': False, 'shape': (%zu,%s), }", places->count,
                numerics->arity > 1 && !has_fields ? " 2" : "");
    text_repeat(&header, " ", ALIGNMENT - 1 - (BEFORE_HEADER + header.length) % ALIGNMENT);
    text_append(&header, "\n");
    text_append(text, NPY_MAGIC);
    write_little_endian(text, 1, 2);
    write_little_endian(text, header.length, 2);
    text_append(text, header.data);
    text_clear(&header);
    for (size_t i = 0; i < places->count; i++) {
        for (unsigned position = 0; position < numerics->arity; position++) {
            const NumberType *type = argument_type(numerics, position);
            write_little_endian(text,
                                type_bits(type, value_in(numerics, places->places[i], position)),
                                type->bits / 8);
        }
    }
}

static bool is_float_of_c(const NumberType *type) {
    return type_is_float32(type) || type_is_float64(type);
}

static Numeral c_literal(const NumberType *type, double value) {
    if (!type_is_floating(type))
        return type_rank(type, value) == INT32_MIN ? (Numeral){"-2147483647 - 1"}
                                                   : raw_value(type, value);
    if (!is_float_of_c(type))
        return bits_of_value(type, value);
    Numeral numeral;
    if (isfinite(value))
        snprintf(numeral.text, sizeof numeral.text, "%.*e%s", digits_needed(type) - 1, value,
                 type_is_float32(type) ? "f" : "");
    else
        snprintf(numeral.text, sizeof numeral.text, "%sULPSCOPE_%s", value < 0 ? "-" : "",
                 isnan(value) ? "NAN" : "INFINITY");
    return numeral;
}

/* A compiler for a microcontroller may have no <math.h>. */
static void write_header(Text *text, const Numerics *numerics, const Places *places) {
    text_printf(text,
                "/* Written by `ulpscope inputs`. Print a row for each input: its arguments and "
                "the result. */\n"
                "#ifndef ULPSCOPE_INPUTS_H\n#define ULPSCOPE_INPUTS_H\n\n#include <stdint.h>\n\n"
                "#ifdef __GNUC__\n#define ULPSCOPE_INFINITY __builtin_inff()\n#define ULPSCOPE_NAN "
                "__builtin_nanf(\"\")\n"
                "#else\n#include <math.h>\n#define ULPSCOPE_INFINITY INFINITY\n#define "
                "ULPSCOPE_NAN NAN\n#endif\n\n"
                "#define ULPSCOPE_INPUT_COUNT %zu\n",
                places->count);
    for (unsigned position = 0; position < numerics->arity; position++) {
        const NumberType *type = argument_type(numerics, position);
        const bool is_bits = type_is_floating(type) && !is_float_of_c(type);
        text_printf(
            text, "\n/* %s%s */\nstatic const %s ulpscope_%s[ULPSCOPE_INPUT_COUNT] = {\n",
            is_bits ? "The bits of " : "", type->name,
            element_name(is_bits ? (Element){ELEMENT_UNSIGNED, type->bits / 8} : element_for(type)),
            argument_name(numerics, (int)position));
        for (size_t i = 0; i < places->count; i++)
            text_printf(text, "    %s,\n",
                        c_literal(type, value_in(numerics, places->places[i], position)).text);
        text_append(text, "};\n");
    }
    text_append(text, "\n#endif\n");
}

InputWriter *input_writer_for(const char *path) {
    static const struct {
        const char *ending;
        InputWriter *write;
    } formats[] = {
        {".txt", write_input_list}, {".csv", write_csv}, {".npy", write_npy}, {".h", write_header}};
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (ends_with(path, formats[i].ending))
            return formats[i].write;
    return NULL;
}
