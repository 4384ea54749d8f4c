#include "tools/emit/c_types.h"

#include "base/util/memory.h"
#include "base/util/numeral.h"
#include "definition/element.h"
#include "evaluation/kernel/kernels.h"

#include <ctype.h>

/* FTZ does not flush a float16: x86 cannot, and Arm has the separate switch FZ16. */
bool is_native_in_c(const Numerics *numerics, const NumberType *type) {
    return type->bits >= 32 || (!element_is_integer(element_for(type)) && !numerics->flushes);
}

static const char *c_type_of(const NumberType *type) {
    return element_name(element_for(type));
}

/* It has the exponents of a float, so it is the top half of one. */
static bool is_bfloat16(const NumberType *type) {
    return type->bits == 16 && type->least_exponent == FLT_MIN_EXP - 1;
}

static void wrap(Text *expression, const char *before) {
    char *inner = text_release(expression);
    text_printf(expression, "%s(%s)", before, inner);
    free(inner);
}

static void cast(Text *expression, const NumberType *type) {
    char *inner = text_release(expression);
    text_printf(expression, "(%s)%s", c_type_of(type), inner);
    free(inner);
}

typedef void HelperWriter(Text *code, const char *name, const Numerics *numerics,
                          const NumberType *type);

/* Writes it if it is not there yet. The caller frees its name. */
static char *name_of_helper(Helpers *helpers, const char *verb, const NumberType *type,
                            HelperWriter *write) {
    char *name = format_string("%s_%s_%s", helpers->function, verb, type->name);
    for (char *next = name + strlen(helpers->function); *next != '\0'; next++)
        *next = (char)tolower((unsigned char)*next);
    if (strstr(text_string(&helpers->code), name) == NULL)
        write(&helpers->code, name, helpers->numerics, type);
    return name;
}

static void call_helper(Helpers *helpers, Text *expression, const char *verb,
                        const NumberType *type, HelperWriter *write) {
    char *name = name_of_helper(helpers, verb, type, write);
    wrap(expression, name);
    free(name);
}

static Numeral c_double(double value) {
    if (isnan(value))
        return (Numeral){"NAN"};
    return isinf(value) ? (value > 0 ? (Numeral){"HUGE_VAL"} : (Numeral){"-HUGE_VAL"})
                        : hex_float(value);
}

/* It follows rounder_for in evaluation/formula/program.c. */
static void write_rounding(Text *code, const char *name, const Numerics *numerics,
                           const NumberType *type) {
    static const char *const functions[ROUNDING_COUNT] = {[ROUND_NEAREST] = "rint",
                                                          [ROUND_ZERO] = "trunc",
                                                          [ROUND_UP] = "ceil",
                                                          [ROUND_DOWN] = "floor"};
    const int least_exponent = type->least_exponent - numerics->flushes;
    text_printf(code,
                "static inline double %s(double value) {\n"
                "    if (isfinite(value) && value != 0) {\n"
                "        const int exponent = ilogb(value);\n"
                "        const double ulp = ldexp(1, (exponent > %d ? exponent : %d) - %d);\n"
                "        value = copysign(%s(value / ulp) * ulp, value);\n"
                "    }%s\n",
                name, least_exponent, least_exponent, type->precision - 1,
                functions[numerics->rounding],
                type->saturates      ? ""
                : type->has_infinity ? " else {\n        return value;\n    }"
                                     : " else if (isinf(value)) {\n        return NAN;\n    }");
    if (numerics->flushes)
        text_printf(code, "    if (fabs(value) < %s)\n        return copysign(0, value);\n",
                    hex_float(type->least_normal).text);
    text_printf(code, "    return value > %s ? %s : value < %s ? %s : value;\n}\n\n",
                hex_float(type->greatest).text,
                c_double(type_round(type, DBL_MAX, numerics->rounding).value).text,
                hex_float(type->least).text,
                c_double(type_round(type, -DBL_MAX, numerics->rounding).value).text);
}

static void write_decoding(Text *code, const char *name, const Numerics *numerics,
                           const NumberType *type) {
    (void)numerics;
    if (is_bfloat16(type)) {
        text_printf(code,
                    "static inline float %s(uint16_t bits) {\n"
                    "    const uint32_t wide = (uint32_t)bits << 16;\n"
                    "    float value;\n"
                    "    memcpy(&value, &wide, sizeof value);\n"
                    "    return value;\n}\n\n",
                    name);
        return;
    }
    const int binade = 1 << (type->precision - 1);
    const int top = (int)type_rank(type, type->greatest);
    text_printf(code,
                "static inline float %s(uint8_t bits) {\n"
                "    const int rank = bits & 0x7f;\n"
                "    const int binades = rank < %d ? 0 : rank / %d - 1;\n"
                "    float size = ldexpf((float)(rank - binades * %d), binades - %d);\n"
                "    if (rank > %d)\n"
                "        size = %s;\n"
                "    return bits & 0x80 ? -size : size;\n}\n\n",
                name, binade, binade, binade, -double_exponent(type->least_ulp), top,
                type->has_infinity ? "rank % 4 == 0 ? INFINITY : NAN" : "NAN");
}

static void write_encoding(Text *code, const char *name, const Numerics *numerics,
                           const NumberType *type) {
    (void)numerics;
    if (is_bfloat16(type)) {
        text_printf(code,
                    "/* To nearest, ties to even. */\n"
                    "static inline uint16_t %s(float value) {\n"
                    "    uint32_t wide;\n"
                    "    memcpy(&wide, &value, sizeof wide);\n"
                    "    return (uint16_t)(isnan(value) ? 0x7fc0 : (wide + 0x7fff + (wide >> 16 & "
                    "1)) >> 16);\n}\n\n",
                    name);
        return;
    }
    text_printf(code,
                "static inline uint8_t %s(float value) {\n"
                "    const float size = fabsf(value);\n"
                "    int rank = isnan(value) ? 0x7f : %d;\n"
                "    if (isfinite(value)) {\n"
                "        const int binades = size < %sf ? 0 : ilogbf(size) + %d;\n"
                "        rank = binades * %d + (int)ldexpf(size, %d - binades);\n"
                "    }\n"
                "    return (uint8_t)(signbit(value) ? 0x80 | rank : rank);\n}\n\n",
                name, (int)type_rank(type, type->greatest) + 1, hex_float(type->least_normal).text,
                -type->least_exponent, 1 << (type->precision - 1),
                -double_exponent(type->least_ulp));
}

/* It follows fuse in evaluation/kernel/wide/formula_in_doubles.c. */
static void write_fusing(Text *code, const char *name, const Numerics *numerics,
                         const NumberType *type) {
    (void)numerics;
    (void)type;
    text_printf(code,
                "/* An inexact sum gets an odd last bit, so that it cannot land on a midpoint. */\n"
                "static inline double %s(double a, double b, double c) {\n"
                "    const double product = a * b, sum = product + c, part = sum - product;\n"
                "    const double lost = (product - (sum - part)) + (c - part);\n"
                "    uint64_t bits;\n"
                "    memcpy(&bits, &sum, sizeof bits);\n"
                "    return fabs(lost) > 0 && bits %% 2 == 0 ? nextafter(sum, copysign(HUGE_VAL, "
                "lost)) : sum;\n}\n\n",
                name);
}

/* It follows SCALE in kernel/wide/. A float goes through a double, so that flushing treats it as it
 * does a product. */
static void write_scaling(Text *code, const char *name, const Numerics *numerics,
                          const NumberType *type) {
    (void)numerics;
    const bool is_float = type_is_float32(type);
    const int farthest = type_is_float64(type) ? FARTHEST_WIDE_SCALING : FARTHEST_SCALING;
    text_printf(code,
                "static inline %s %s(double a, double n) {\n"
                "    const int whole = n < -%d ? -%d : n < %d ? (int)n : %d;\n"
                "    return %s(isfinite(n) && a != 0 ? ldexp(a, whole) : a * (isfinite(n) ? 1 : n "
                "< 0 ? 0 : n));\n}\n\n",
                is_float ? "float" : "double", name, farthest, farthest, farthest, farthest,
                is_float ? "(float)" : "");
}

/* Not every C library has this function. */
static void write_significand(Text *code, const char *name, const Numerics *numerics,
                              const NumberType *type) {
    (void)numerics;
    const char *c_type = type_is_float32(type) ? "float" : "double";
    text_printf(code,
                "static inline %s %s(%s a) {\n"
                "    return isfinite(a) && a != 0 ? (%s)ldexp(a, -ilogb(a)) : a * 2;\n}\n\n",
                c_type, name, c_type, c_type);
}

/* In a double, a sum of the narrow types but bfloat16 is exact wherever that matters. */
char *name_of_helper_for(Helpers *helpers, Operation operation, bool has_bit_forms) {
    const Numerics *numerics = helpers->numerics;
    const NumberType *type = &numerics->arithmetic;
    if (operation == OP_FMA && is_bfloat16(type) && numerics->rounding == ROUND_NEAREST)
        return name_of_helper(helpers, "fma", type, write_fusing);
    if (operation == OP_SIGNIFICAND)
        return name_of_helper(helpers, "significand", type, write_significand);
    return operation == OP_LDEXP && !has_bit_forms
               ? name_of_helper(helpers, "ldexp", type, write_scaling)
               : NULL;
}

static void round_to(Helpers *helpers, Text *expression, const NumberType *type) {
    if (is_native_in_c(helpers->numerics, type))
        cast(expression, type);
    else
        call_helper(helpers, expression, "round", type, write_rounding);
}

void round_to_arithmetic(Helpers *helpers, Text *expression) {
    round_to(helpers, expression, &helpers->numerics->arithmetic);
}

void convert_input(Helpers *helpers, const NumberType *type, Text *expression) {
    const Numerics *numerics = helpers->numerics;
    if (!type_is_floating(type))
        wrap(expression, "(double)");
    else if (element_is_integer(element_for(type)))
        call_helper(helpers, expression, "from", type, write_decoding);
    if (numerics->flushes && type->bits < 32 && type_is_floating(type))
        round_to(helpers, expression, type);
    if (!same_type(type, &numerics->arithmetic))
        round_to_arithmetic(helpers, expression);
}

void convert_result(Helpers *helpers, Text *expression) {
    const Numerics *numerics = helpers->numerics;
    const NumberType *type = &numerics->result;
    const bool is_rounded_by_encoding = is_bfloat16(type) &&
                                        type_is_float32(&numerics->arithmetic) &&
                                        numerics->rounding == ROUND_NEAREST && !numerics->flushes;
    if (!same_type(type, &numerics->arithmetic) && !is_rounded_by_encoding)
        round_to(helpers, expression, type);
    if (element_is_integer(element_for(type))) {
        if (!is_rounded_by_encoding)
            cast(expression, &float32_type);
        call_helper(helpers, expression, "to", type, write_encoding);
    } else if (!is_native_in_c(numerics, type)) {
        cast(expression, type);
    }
}
