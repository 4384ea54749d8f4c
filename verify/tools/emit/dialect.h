/* How one language spells the steps of a formula.
 *
 * A spelling has @0 to @5 for its operands, @T for the type of the arithmetic, @U for the unsigned
 * type of the same size,  and @F for the suffix of libm's functions. */
#ifndef ULPSCOPE_TOOLS_EMIT_DIALECT_H
#define ULPSCOPE_TOOLS_EMIT_DIALECT_H

#include "base/number/numerics.h"
#include "base/util/numeral.h"
#include "base/util/text.h"

typedef enum { LANGUAGE_C, LANGUAGE_RUST, LANGUAGE_GLSL, LANGUAGE_COUNT } Language;

typedef enum {
    SPELL_STEP,     /* type, name, value */
    SPELL_CONSTANT, /* type, name, value, remark */
    SPELL_TABLE,    /* type, name, length, entries */
    SPELL_CONVERT,  /* type, value */
    SPELL_TRUTH,    /* 1 or 0, from a condition */
    SPELL_CHOICE,   /* condition, value, other value */
    SPELL_IS_NAN,
    SPELL_LOOK_UP, /* table, condition, index */
    SPELL_ABS,
    SPELL_COPYSIGN, /* NULL if it must be done on the bits */
    SPELL_FMA,
    SPELL_CALL, /* function, value */
    SPELL_RINT,
    SPELL_ROUND,
    SPELL_TO_BITS,
    SPELL_FROM_BITS,
    SPELL_TO_WIDE_BITS, /* These two are NULL if the last two serve for doubles too. */
    SPELL_FROM_WIDE_BITS,
    SPELL_WRAPPING, /* integer, integer, operator, its name in words */
    SPELL_SHIFT_LEFT,
    SPELL_PARAMETER, /* type, name */
    SPELL_UNUSED,    /* name */
    SPELL_FUNCTION,  /* name, parameters, result type, body, result */
    /* These are NULL in a language without arrays. */
    SPELL_ARRAY,         /* name, parameters, result type, arguments, check of lengths */
    SPELL_CHECKED_ARRAY, /* name, parameters, result type, least input, bits of the width */
    SPELL_ARRAY_PARAMETER,
    SPELLINGS
} Spelling;

typedef struct {
    const char *name;
    const char *spellings[SPELLINGS];
    bool always_wraps; /* Its plain operators would stop the program at an overflow. */
    /* Of the values of a type as they are passed, or else the unsigned type of their size. */
    Numeral (*type_name)(const NumberType *type, bool is_unsigned);
    Numeral (*real)(const NumberType *type, double value);
    Numeral (*integer)(int bits, int64_t value);
    Numeral (*bits)(int bits, uint64_t value);
} Dialect;

extern const Dialect c_dialect;
extern const Dialect rust_dialect;
extern const Dialect glsl_dialect;

const Dialect *dialect_of(Language language);
/* Appends a spelling, with these operands and for this arithmetic. */
void dialect_spell(Text *text, const Dialect *dialect, const NumberType *arithmetic,
                   const char *spelling, const char *const *operands);
/* Returns the fewest digits that read back as the value, with a point or an exponent. */
Numeral decimal_literal(const NumberType *type, double value, const char *suffix);

#endif
