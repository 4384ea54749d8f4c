#include "definition/element.h"
#include "tools/emit/dialect.h"

#include <inttypes.h>

static Numeral type_name(const NumberType *type, bool is_unsigned) {
    return is_unsigned ? format_numeral("uint%d_t", type->bits)
           : type_is_floating(type)
               ? format_numeral("%s", element_name(element_for(type)))
               : format_numeral("%sint%d_t", type->least < 0 ? "" : "u", type->bits);
}

static Numeral real(const NumberType *type, double value) {
    return format_numeral("%s%s%s", type->bits == 16 ? "(_Float16)" : "", hex_float(value).text,
                          type_is_float32(type) ? "f" : "");
}

/* C has no literal for the least integer. */
static Numeral integer(int bits, int64_t value) {
    return value == (bits == 32 ? INT32_MIN : INT64_MIN) ? format_numeral("INT%d_MIN", bits)
                                                         : format_numeral("%" PRId64, value);
}

static Numeral bits_literal(int bits, uint64_t value) {
    return format_numeral("UINT%d_C(0x%" PRIx64 ")", bits, value);
}

/* At -O2, gcc vectorises only a loop that needs no test for overlap and leaves no remainder. */
static const char array[] = "/* The same for `count` values. The output may be an input, but may "
                            "not overlap one otherwise. */\n"
                            "static inline void @0_array(@2 *out, @1, size_t count) {\n"
                            "    const size_t most = count & ~(size_t)31;\n"
                            "    ULPSCOPE_INDEPENDENT\n"
                            "    for (size_t i = 0; i < most; i++)\n"
                            "        out[i] = @0(@3);\n"
                            "    for (size_t i = most; i < count; i++)\n"
                            "        out[i] = @0(@3);\n"
                            "}\n";

static const char checked_array[] =
    "/* The same for `count` values. The output may be the input, but may not overlap it "
    "otherwise.\n"
    " * A block in which all inputs are ordinary takes the shorter way. */\n"
    "static inline void @0_array(@2 *out, @1, size_t count) {\n"
    "    while (count >= 32) {\n"
    "        const size_t size = (count < 256 ? count : 256) & ~(size_t)31;\n"
    "        @U farthest = 0;\n"
    "        for (size_t i = 0; i < size; i++) {\n"
    "            const @U distance = ulpscope_bits_of_@T(x[i] - @3);\n"
    "            farthest = distance > farthest ? distance : farthest;\n"
    "        }\n"
    "        if (farthest < @4) {\n"
    "            ULPSCOPE_INDEPENDENT\n"
    "            for (size_t i = 0; i < size; i++)\n"
    "                out[i] = @0_ordinary(x[i]);\n"
    "        } else {\n"
    "            ULPSCOPE_INDEPENDENT\n"
    "            for (size_t i = 0; i < size; i++)\n"
    "                out[i] = @0(x[i]);\n"
    "        }\n"
    "        out += size;\n"
    "        x += size;\n"
    "        count -= size;\n"
    "    }\n"
    "    for (size_t i = 0; i < count; i++)\n"
    "        out[i] = @0(x[i]);\n"
    "}\n";

const Dialect c_dialect = {
    .name = "c",
    .spellings = {[SPELL_STEP] = "    const @0 @1 = @2;\n",
                  [SPELL_CONSTANT] = "    const @0 @1 = @2;@3\n",
                  [SPELL_TABLE] = "    static const @0 @1[@2] = {\n@3    };\n",
                  [SPELL_CONVERT] = "(@0)@1",
                  [SPELL_TRUTH] = "(@T)(@0)",
                  [SPELL_CHOICE] = "@0 ? @1 : @2",
                  [SPELL_IS_NAN] = "(isnan(@0) != 0)",
                  [SPELL_LOOK_UP] = "@0[@1 ? (int)@2 : 0]",
                  [SPELL_ABS] = "fabs@F(@0)",
                  [SPELL_COPYSIGN] = "copysign@F(@0, @1)",
                  [SPELL_FMA] = "fma@F(@0, @1, @2)",
                  [SPELL_CALL] = "@0@F(@1)",
                  [SPELL_RINT] = "rint@F(@0)",
                  [SPELL_ROUND] = "round@F(@0)",
                  [SPELL_TO_BITS] = "ulpscope_bits_of_@T(@0)",
                  [SPELL_FROM_BITS] = "ulpscope_@T_of_bits(@0)",
                  [SPELL_WRAPPING] = "(@T)((@U)@0 @2 (@U)@1)",
                  [SPELL_SHIFT_LEFT] = "(@T)((@U)@0 << @1)",
                  [SPELL_PARAMETER] = "@0 @1",
                  [SPELL_UNUSED] = "    (void)@0;\n",
                  [SPELL_FUNCTION] =
                      "ULPSCOPE_ALWAYS_INLINE\nstatic inline @2 @0(@1) {\n@3    return @4;\n}\n",
                  [SPELL_ARRAY] = array,
                  [SPELL_CHECKED_ARRAY] = checked_array,
                  [SPELL_ARRAY_PARAMETER] = "const @0 *@1"},
    .type_name = type_name,
    .real = real,
    .integer = integer,
    .bits = bits_literal};
