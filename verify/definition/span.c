#include "definition/span.h"

#include "base/number/numerals.h"
#include "calculus/enclose/constant.h"

#include <math.h>
#include <strings.h>

static bool at_word(const Lexer *lexer, const char *word) {
    return lexer->kind == TOKEN_NAME && strcasecmp(lexer->name, word) == 0;
}

/* Reads a signed infinity and returns it, or returns 0 and leaves the lexer where it was. */
static double accept_infinity(Lexer *lexer) {
    const size_t start = lexer->start;
    const bool is_negative = lexer_accept(lexer, '-');
    if (!is_negative)
        lexer_accept(lexer, '+');
    if (at_word(lexer, "inf") || at_word(lexer, "infinity") || at_word(lexer, "infty")) {
        lexer_advance(lexer);
        return is_negative ? -INFINITY : INFINITY;
    }
    lexer->end = start;
    lexer_advance(lexer);
    return 0;
}

static bool parse_end(Parser *parser, Lexer *lexer, Span *span, int side) {
    span->ends[side] = NO_NODE;
    span->values[side] = accept_infinity(lexer);
    if (span->values[side] != 0)
        return true;
    span->ends[side] = parse_constant(parser, lexer);
    if (span->ends[side] != NO_NODE)
        span->values[side] = constant_to_double(parser->expr, span->ends[side], MPFR_RNDN);
    return span->ends[side] != NO_NODE;
}

static bool parse_ends(Parser *parser, Lexer *lexer, Span *span) {
    const bool is_bracketed = lexer_accept(lexer, '[');
    if (!parse_end(parser, lexer, span, LOW))
        return false;
    const size_t separator = lexer->start;
    const bool is_tight = lexer_at_tight_comma(lexer);
    if ((is_tight && !is_bracketed) ||
        !(lexer_accept(lexer, ',') || lexer_accept(lexer, ';') || lexer_accept(lexer, ':') ||
          lexer_accept(lexer, TOKEN_DOTS))) {
        lexer_complain(lexer, "the second end of an interval such as [0, pi/2]");
        return false;
    }
    if (!parse_end(parser, lexer, span, HIGH))
        return false;
    if (!is_bracketed || lexer_accept(lexer, ']'))
        return lexer_finish(lexer);
    if (is_tight && (lexer->kind == ',' || lexer->kind == ';'))
        return FAIL_AT(lexer->error, lexer->entry,
                       lexer_at_tight_comma(lexer) ? lexer->start : separator,
                       "this looks like a decimal comma; write a decimal point");
    lexer_complain(lexer, lexer->kind == ')' ? "']': an interval includes both ends" : "']'");
    return false;
}

static Rounded round_end(const Expr *expr, const Span *span, int side, const NumberType *type,
                         Rounding rounding) {
    return span->ends[side] == NO_NODE ? type_round(type, span->values[side], rounding)
                                       : constant_round(expr, span->ends[side], type, rounding);
}

static bool explain_emptiness(const Parser *parser, const Entry *entry, size_t offset,
                              const NumberType *type) {
    if (type->has_infinity)
        return FAIL_AT(parser->error, entry, offset, "the interval is empty: no %s lies in it",
                       type->name);
    return FAIL_AT(parser->error, entry, offset,
                   "the interval is empty: no %s lies in it. That type runs from %s to %s",
                   type->name, decimal_value(type, type->least).text,
                   decimal_value(type, type->greatest).text);
}

static bool find_values(const Parser *parser, const Entry *entry, size_t offset,
                        const NumberType *type, Span *span) {
    if (span->values[LOW] > span->values[HIGH])
        return FAIL_AT(parser->error, entry, offset,
                       "the interval is reversed; the lower end comes first");
    const Rounded low = round_end(parser->expr, span, LOW, type, ROUND_UP);
    const Rounded high = round_end(parser->expr, span, HIGH, type, ROUND_DOWN);
    if (!(low.value <= high.value) || (low.overflows && low.value == type->greatest) ||
        (high.overflows && high.value == type->least))
        return explain_emptiness(parser, entry, offset, type);
    const bool starts_below_zero = round_end(parser->expr, span, LOW, type, ROUND_DOWN).value < 0;
    span->least = low.value != 0 ? low.value : starts_below_zero ? -0.0 : 0;
    span->greatest = high.value + 0.0;
    span->ordinals = span->is_all ? all_ordinals(type)
                                  : (Stretch){ordinal_of(type, span->least),
                                              ordinal_of(type, span->greatest) + 1};
    return true;
}

bool parse_last_span(Parser *parser, Lexer *lexer, const NumberType *type, Span *span) {
    const size_t offset = lexer->start;
    *span = (Span){.ends = {NO_NODE, NO_NODE},
                   .values = {-INFINITY, INFINITY},
                   .is_all = at_word(lexer, "all")};
    if (span->is_all)
        lexer_advance(lexer);
    return (span->is_all ? lexer_finish(lexer) : parse_ends(parser, lexer, span)) &&
           find_values(parser, lexer->entry, offset, type, span);
}

bool parse_span(Parser *parser, const Entry *entry, const NumberType *type, Span *span) {
    Lexer lexer;
    lexer_init(&lexer, parser->document, entry, parser->error);
    const bool is_good = parse_last_span(parser, &lexer, type, span);
    lexer_clear(&lexer);
    return is_good;
}
