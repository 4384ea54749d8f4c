#include "tools/emit/dialect.h"

#include <inttypes.h>

/* Narrow integers are passed in 32 bits. */
static Numeral type_name(const NumberType *type, bool is_unsigned) {
    if (type_is_floating(type) && !is_unsigned)
        return format_numeral("%s", type->bits == 64 ? "double" : "float");
    return format_numeral("%sint%s", is_unsigned || type->least == 0 ? "u" : "",
                          type->bits == 64 ? "64_t" : "");
}

static Numeral real(const NumberType *type, double value) {
    return decimal_literal(type, value, type->bits == 64 ? "lf" : "");
}

static Numeral integer(int bits, int64_t value) {
    const char *suffix = bits == 64 ? "l" : "";
    return value == (bits == 32 ? INT32_MIN : INT64_MIN)
               ? format_numeral("(%" PRId64 "%s - 1)", value + 1, suffix)
               : format_numeral("%" PRId64 "%s", value, suffix);
}

static Numeral bits_literal(int bits, uint64_t value) {
    return format_numeral("0x%" PRIx64 "u%s", value, bits == 64 ? "l" : "");
}

/* GLSL leaves the ties of `round` to the GPU, so that is written out. */
const Dialect glsl_dialect = {
    .name = "glsl",
    .spellings = {[SPELL_STEP] = "    precise @0 @1 = @2;\n",
                  [SPELL_CONSTANT] = "    const @0 @1 = @2;\n",
                  [SPELL_TABLE] = "    const @0 @1[@2] = {\n@3    };\n",
                  [SPELL_CONVERT] = "@0(@1)",
                  [SPELL_TRUTH] = "@T(@0)",
                  [SPELL_CHOICE] = "@0 ? @1 : @2",
                  [SPELL_IS_NAN] = "isnan(@0)",
                  [SPELL_LOOK_UP] = "@0[@1 ? int(@2) : 0]",
                  [SPELL_ABS] = "abs(@0)",
                  [SPELL_FMA] = "fma(@0, @1, @2)",
                  [SPELL_CALL] = "@0(@1)",
                  [SPELL_RINT] = "roundEven(@0)",
                  [SPELL_ROUND] = "abs(@0 - trunc(@0)) >= 0.5 ? trunc(@0) + sign(@0) : trunc(@0)",
                  [SPELL_TO_BITS] = "floatBitsToUint(@0)",
                  [SPELL_TO_WIDE_BITS] = "doubleBitsToUint64(@0)",
                  [SPELL_FROM_BITS] = "uintBitsToFloat(@0)",
                  [SPELL_FROM_WIDE_BITS] = "uint64BitsToDouble(@0)",
                  [SPELL_WRAPPING] = "@0 @2 @1",
                  [SPELL_SHIFT_LEFT] = "@0 << @1",
                  [SPELL_PARAMETER] = "@0 @1",
                  [SPELL_UNUSED] = "",
                  [SPELL_FUNCTION] = "@2 @0(@1) {\n@3    return @4;\n}\n"},
    .type_name = type_name,
    .real = real,
    .integer = integer,
    .bits = bits_literal};
