#include "tools/emit/dialect.h"

#include <inttypes.h>

static Numeral type_name(const NumberType *type, bool is_unsigned) {
    return format_numeral("%c%d",
                          is_unsigned || type->least == 0 ? 'u'
                          : type_is_floating(type)        ? 'f'
                                                          : 'i',
                          type->bits);
}

static Numeral real(const NumberType *type, double value) {
    return decimal_literal(type, value, "");
}

static Numeral integer(int bits, int64_t value) {
    return format_numeral("%" PRId64 "_i%d", value, bits);
}

static Numeral bits_literal(int bits, uint64_t value) {
    return format_numeral("0x%" PRIx64 "_u%d", value, bits);
}

static const char function[] = "#[inline]\n"
                               "#[allow(dead_code, non_snake_case, clippy::all)]\n"
                               "pub fn @0(@1) -> @2 {\n@3    @4\n}\n";

static const char array[] =
    "/// The same for each value of a slice. All slices must have one length.\n"
    "#[allow(dead_code, non_snake_case)]\n"
    "pub fn @0_array(out: &mut [@2], @1) {\n"
    "@4"
    "    for (i, result) in out.iter_mut().enumerate() {\n"
    "        *result = @0(@3);\n"
    "    }\n"
    "}\n";

static const char checked_array[] =
    "/// The same for each value of a slice. Both slices must have one length.\n"
    "/// A block in which all inputs are ordinary takes the shorter way.\n"
    "#[allow(dead_code, non_snake_case)]\n"
    "pub fn @0_array(out: &mut [@2], @1) {\n"
    "    assert_eq!(x.len(), out.len());\n"
    "    for (results, block) in out.chunks_mut(256).zip(x.chunks(256)) {\n"
    "        let pairs = results.iter_mut().zip(block);\n"
    "        if block.iter().fold(0, |most, &v| @T::to_bits(v - @3).max(most)) < @4 {\n"
    "            pairs.for_each(|(result, &v)| *result = @0_ordinary(v));\n"
    "        } else {\n"
    "            pairs.for_each(|(result, &v)| *result = @0(v));\n"
    "        }\n"
    "    }\n"
    "}\n";

const Dialect rust_dialect = {
    .name = "rust",
    .spellings = {[SPELL_STEP] = "    let @1: @0 = @2;\n",
                  [SPELL_CONSTANT] = "    let @1: @0 = @2;\n",
                  [SPELL_TABLE] = "    let @1: &[@0; @2] = &[\n@3    ];\n",
                  [SPELL_CONVERT] = "@1 as @0",
                  [SPELL_TRUTH] = "(@0) as u8 as @T",
                  [SPELL_CHOICE] = "if @0 { @1 } else { @2 }",
                  [SPELL_IS_NAN] = "@T::is_nan(@0)",
                  [SPELL_LOOK_UP] = "@0[if @1 { @2 as usize } else { 0 }]",
                  [SPELL_ABS] = "@T::abs(@0)",
                  [SPELL_COPYSIGN] = "@T::copysign(@0, @1)",
                  [SPELL_FMA] = "@T::mul_add(@0, @1, @2)",
                  [SPELL_CALL] = "@T::@0(@1)",
                  [SPELL_RINT] = "@T::round_ties_even(@0)",
                  [SPELL_ROUND] = "@T::round(@0)",
                  [SPELL_TO_BITS] = "@T::to_bits(@0)",
                  [SPELL_FROM_BITS] = "@T::from_bits(@0)",
                  [SPELL_WRAPPING] = "@0.wrapping_@3(@1)",
                  [SPELL_SHIFT_LEFT] = "@0 << @1",
                  [SPELL_PARAMETER] = "@1: @0",
                  [SPELL_UNUSED] = "    let _ = @0;\n",
                  [SPELL_FUNCTION] = function,
                  [SPELL_ARRAY] = array,
                  [SPELL_CHECKED_ARRAY] = checked_array,
                  [SPELL_ARRAY_PARAMETER] = "@1: &[@0]"},
    .always_wraps = true,
    .type_name = type_name,
    .real = real,
    .integer = integer,
    .bits = bits_literal};
