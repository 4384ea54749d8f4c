#include "tools/emit/bit_forms.h"

#include "definition/magic.h"

/* So many products by a normal power of two take any number to 0 or to infinity. */
enum { MOST_SCALINGS = 3 };

bool has_bit_forms(const Numerics *numerics) {
    return type_is_floating(&numerics->arithmetic) && numerics->arithmetic.bits >= 32 &&
           numerics->rounding == ROUND_NEAREST;
}

static Range range_of_operand(const Writer *writer, const Node *node) {
    return writer->ranges != NULL ? writer->ranges[node - writer->expr->nodes].last_operand
                                  : (Range){{-INFINITY, INFINITY}, .may_be_nan = true};
}

static int fraction_bits(const NumberType *type) {
    return type->precision - 1;
}

static int bias_of(const NumberType *type) {
    return 1 - type->least_exponent;
}

static bool is_finite(const NumberType *type, const Range *range) {
    return range_is_within(range, type->least, type->greatest);
}

/* An exponent is cut toward 0, so it may pass a limit by less than 1. */
static int count_scalings(const NumberType *type, const Range *exponent) {
    int count = 1;
    while (count < MOST_SCALINGS && (trunc(exponent->bounds.low) < count * type->least_exponent ||
                                     trunc(exponent->bounds.high) > count * bias_of(type)))
        count++;
    return count;
}

bool is_ordinary_step(const NumberType *type, const Node *node, const Range *last_operand) {
    if (node->operation == OP_LDEXP)
        return is_finite(type, last_operand) && count_scalings(type, last_operand) == 1;
    return (node->operation != OP_LOGB && node->operation != OP_SIGNIFICAND) ||
           (is_finite(type, last_operand) && last_operand->least_size >= type->least_normal);
}

bool depends_on_ranges(const Node *node) {
    return node->has_x && (node->operation == OP_LDEXP || node->operation == OP_LOGB ||
                           node->operation == OP_SIGNIFICAND || node_is_call(node, "rint") ||
                           node->operation == OP_SELECT);
}

static Numeral put_infix(Writer *writer, const char *a, char sign, const char *b) {
    return put_step(writer, format_numeral("%s %c %s", a, sign, b).text);
}

static Numeral bits_of(Writer *writer, const char *value) {
    return spelled(writer, SPELL_TO_BITS, WITH(value));
}

/* Their text may be longer than a Numeral. */
static Numeral put_from_bits(Writer *writer, const char *bits) {
    Text text = {0};
    const Numeral call = spelled(writer, SPELL_FROM_BITS, WITH("@0"));
    dialect_spell(&text, writer->unit->dialect, &writer->type, call.text, WITH(bits));
    const Numeral name = put_step(writer, text_string(&text));
    text_clear(&text);
    return name;
}

/* Returns `yes` if a is below the bound, and else `no`. */
static Numeral if_below(Writer *writer, const char *a, double bound, const char *yes,
                        const char *no) {
    return spelled(
        writer, SPELL_CHOICE,
        WITH(format_numeral("%s < %s", a, real_literal(writer, bound).text).text, yes, no));
}

static Numeral put_clamped(Writer *writer, const char *n, const Range *range) {
    const double least = writer->type.least_exponent;
    const double most = bias_of(&writer->type);
    Numeral held = format_numeral("%s", n);
    if (range->bounds.low < least)
        held = put_step(
            writer,
            if_below(writer, held.text, least, real_literal(writer, least).text, held.text).text);
    if (range->bounds.high > most)
        held = put_step(
            writer,
            if_below(writer, held.text, most, held.text, real_literal(writer, most).text).text);
    return held;
}

/* The sum has the biased exponent in its low bits, and the shift drops all others. */
static Numeral put_power_of_two(Writer *writer, const char *n) {
    const NumberType *type = &writer->type;
    const Numeral sum =
        put_infix(writer, n, '+', real_literal(writer, magic_number(type) + bias_of(type)).text);
    return put_from_bits(
        writer,
        format_numeral("%s << %d", bits_of(writer, sum.text).text, fraction_bits(type)).text);
}

/* The factors all lie on one side of 1, and the farthest comes last. So a product before the last
 * is inexact only if the result is 0 or infinite anyway. */
Numeral ldexp_by_bits(Writer *writer, const Node *node, const char *a, const char *n) {
    const Range range = range_of_operand(writer, node);
    const int count = count_scalings(&writer->type, &range);
    Numeral rest =
        range.is_whole ? format_numeral("%s", n) : put(writer, SPELL_CALL, WITH("trunc", n));
    Numeral factors[MOST_SCALINGS];
    for (int i = 0; i < count; i++) {
        const bool takes_all = i + 1 == count && count < MOST_SCALINGS;
        const Numeral part = takes_all ? rest : put_clamped(writer, rest.text, &range);
        factors[i] = put_power_of_two(writer, part.text);
        if (i + 1 < count)
            rest = put_infix(writer, rest.text, '-', part.text);
    }
    if (!is_finite(&writer->type, &range)) {
        const Numeral zero = real_literal(writer, 0);
        const Numeral extreme = put_step(writer, if_below(writer, n, 0, zero.text, n).text);
        const Numeral is_number =
            format_numeral("%s <= %s", spelled(writer, SPELL_ABS, WITH(n)).text,
                           real_literal(writer, writer->type.greatest).text);
        for (int i = 0; i < count; i++)
            factors[i] =
                put(writer, SPELL_CHOICE, WITH(is_number.text, factors[i].text, extreme.text));
    }
    Numeral product = format_numeral("%s", a);
    for (int i = count - 1; i > 0; i--)
        product = put_infix(writer, product.text, '*', factors[i].text);
    return format_numeral("%s * %s", product.text, factors[0].text);
}

/* An operand of logb or significand, with a subnormal scaled up. */
typedef struct {
    Numeral size;
    Numeral normal;
    bool may_be_negative;
    bool may_be_tiny;
    bool may_be_zero;
    bool may_be_special; /* infinite or NaN */
} Parts;

static Parts put_parts(Writer *writer, const Node *node, const char *a, bool needs_size) {
    const NumberType *type = &writer->type;
    const Range range = range_of_operand(writer, node);
    Parts parts = {format_numeral("%s", a),
                   format_numeral("%s", a),
                   .may_be_negative = !(range.bounds.low > 0) || range.may_be_nan,
                   .may_be_tiny = range.least_size < type->least_normal,
                   .may_be_zero = range.least_size == 0,
                   .may_be_special = !is_finite(type, &range)};
    if (parts.may_be_negative && (needs_size || parts.may_be_tiny || parts.may_be_special))
        parts.size = put(writer, SPELL_ABS, WITH(a));
    parts.normal = needs_size ? parts.size : parts.normal;
    if (parts.may_be_tiny) {
        const Numeral factor =
            put_step(writer, if_below(writer, parts.size.text, type->least_normal,
                                      real_literal(writer, power_of_two(fraction_bits(type))).text,
                                      real_literal(writer, 1).text)
                                 .text);
        parts.normal = put_infix(writer, parts.normal.text, '*', factor.text);
    }
    return parts;
}

/* Returns the expression for a value that is `at_zero` at 0, and `at_special` at an infinity or a
 * NaN. */
static Numeral with_specials(Writer *writer, const Parts *parts, Numeral value, const char *at_zero,
                             const char *at_special) {
    if (parts->may_be_zero)
        value = spelled(
            writer, SPELL_CHOICE,
            WITH(format_numeral("%s == %s", parts->size.text, real_literal(writer, 0).text).text,
                 at_zero, put_step(writer, value.text).text));
    if (parts->may_be_special)
        value = spelled(writer, SPELL_CHOICE,
                        WITH(format_numeral("%s <= %s", parts->size.text,
                                            real_literal(writer, writer->type.greatest).text)
                                 .text,
                             put_step(writer, value.text).text, at_special));
    return value;
}

/* The biased exponent becomes the low bits of a power of two whose ULP is 1. */
static Numeral exponent_in(Writer *writer, Parts parts, const char *bits) {
    const NumberType *type = &writer->type;
    const double unit = power_of_two(fraction_bits(type));
    const Numeral sum =
        put_from_bits(writer, format_numeral("(%s >> %d) | %s", bits, fraction_bits(type),
                                             bits_literal(writer, type_bits(type, unit)).text)
                                  .text);
    Numeral offset = real_literal(writer, unit + bias_of(type));
    if (parts.may_be_tiny)
        offset = put_step(
            writer, if_below(writer, parts.size.text, type->least_normal,
                             real_literal(writer, unit + bias_of(type) + fraction_bits(type)).text,
                             offset.text)
                        .text);
    return format_numeral("%s - %s", sum.text, offset.text);
}

Numeral logb_by_bits(Writer *writer, const Node *node, const char *a) {
    const Parts parts = put_parts(writer, node, a, true);
    const Numeral value = exponent_in(writer, parts, bits_of(writer, parts.normal.text).text);
    const Numeral pole =
        parts.may_be_zero
            ? put_from_bits(writer, bits_literal(writer, type_bits(&writer->type, -INFINITY)).text)
            : (Numeral){""};
    return with_specials(writer, &parts, value, pole.text, parts.size.text);
}

Numeral significand_by_bits(Writer *writer, const Node *node, const char *a) {
    const NumberType *type = &writer->type;
    const Parts parts = put_parts(writer, node, a, false);
    const uint64_t kept = (UINT64_MAX >> (64 - type->bits)) ^ type_bits(type, INFINITY);
    const Numeral value = put_from_bits(
        writer, format_numeral("(%s & %s) | %s", bits_of(writer, parts.normal.text).text,
                               bits_literal(writer, kept).text,
                               bits_literal(writer, type_bits(type, 1)).text)
                    .text);
    return with_specials(writer, &parts, value, parts.normal.text, a);
}

/* The sum carries into the exponent exactly if the significand has reached the threshold. */
static Numeral halving_by_bits(Writer *writer, const Idiom *halving, const char *w) {
    const NumberType *type = &writer->type;
    const Parts parts = put_parts(writer, halving->split, w, false);
    const uint64_t lift = type_bits(type, 2) - type_bits(type, halving->threshold);
    const Numeral sum = format_numeral("(%s + %s)", bits_of(writer, parts.normal.text).text,
                                       bits_literal(writer, lift).text);
    if (halving->split->operation == OP_LOGB)
        return exponent_in(writer, parts, sum.text);
    char *bits = format_string("(%s & %s) + %s", sum.text,
                               bits_literal(writer, type_bits(type, type->least_normal) - 1).text,
                               bits_literal(writer, type_bits(type, 1) - lift).text);
    const Numeral halved = put_from_bits(writer, bits);
    free(bits);
    return halved;
}

/* After the magic number is added, the lowest bit says whether the number is odd. */
static Numeral alternation_by_bits(Writer *writer, const Idiom *idiom, const char *n,
                                   const char *value) {
    const NumberType *type = &writer->type;
    const Numeral sum =
        idiom->has_magic ? format_numeral("%s", n)
                         : put_infix(writer, n, '+', real_literal(writer, magic_number(type)).text);
    return put_from_bits(writer, format_numeral("%s ^ (%s << %d)", bits_of(writer, value).text,
                                                bits_of(writer, sum.text).text, type->bits - 1)
                                     .text);
}

Numeral idiom_by_bits(Writer *writer, const Idiom *idiom, const char *const *operands) {
    return idiom->kind == IDIOM_HALVING
               ? halving_by_bits(writer, idiom, operands[0])
               : alternation_by_bits(writer, idiom, operands[0], operands[1]);
}

Numeral copysign_by_bits(Writer *writer, const char *a, const char *sign) {
    if (writer->unit->dialect->spellings[SPELL_COPYSIGN] != NULL)
        return spelled(writer, SPELL_COPYSIGN, WITH(a, sign));
    const Numeral size = put(writer, SPELL_ABS, WITH(a));
    return put_from_bits(writer,
                         format_numeral("%s | (%s & %s)", bits_of(writer, size.text).text,
                                        bits_of(writer, sign).text,
                                        bits_literal(writer, type_bits(&writer->type, -0.0)).text)
                             .text);
}

/* The difference is +0 where rint gives -0. A GPU's compiler might drop the sum, and has rint. */
Numeral rint_by_bits(Writer *writer, const Node *node, const char *a) {
    const Range range = range_of_operand(writer, node);
    const double magic = magic_number(&writer->type);
    if (writer->unit->dialect == &glsl_dialect || !range_is_within(&range, -magic / 3, magic / 3))
        return spelled(writer, SPELL_RINT, WITH(a));
    const Numeral sum = put_infix(writer, a, '+', real_literal(writer, magic).text);
    const Numeral whole = format_numeral("%s - %s", sum.text, real_literal(writer, magic).text);
    return range.bounds.low > 0 ? whole
                                : copysign_by_bits(writer, put_step(writer, whole.text).text, a);
}
