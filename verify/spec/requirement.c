#include "spec/requirement.h"

#include "base/suggest.h"
#include "real/constant.h"

#include <strings.h>

const char *const metric_names[METRIC_COUNT] = {"abs", "rel", "ulp"};

const char *const requirement_names[REQUIREMENT_KINDS] = {
    "abs", "rel",   "ulp",       "exact_abs", "exact_rel",
    "rms", "range", "monotonic", "symmetry",  "exact_at"};

/* +1 if all of the value is above 10^exponent, -1 if all is below, else 0. */
static int side_of_power_of_ten(const Interval *value, long exponent) {
    MPFR_DECL_INIT(power, FIRST_PRECISION);
    mpfr_set_si(power, exponent, MPFR_RNDN);
    mpfr_exp10(power, power, MPFR_RNDD);
    if (mpfr_less_p(value->ends[HIGH].value, power))
        return -1;
    mpfr_nextabove(power);
    return mpfr_greater_p(value->ends[LOW].value, power);
}

static bool check_constant_limit(const Parser *parser, const Entry *entry, NodeId limit) {
    Interval value;
    interval_init(&value, LAST_PRECISION);
    constant_enclose(&value, parser->expr, limit);
    const int sign = interval_side(&value, 0);
    const bool is_in_range = sign == 0 || (side_of_power_of_ten(&value, -MAX_LIMIT_EXPONENT) >= 0 &&
                                           side_of_power_of_ten(&value, MAX_LIMIT_EXPONENT) <= 0);
    interval_clear(&value);
    if (sign < 0)
        return FAIL_AT(parser->error, entry, 0, "a limit on an error's size cannot be negative");
    return is_in_range || FAIL_AT(parser->error, entry, 0, "a limit is 0, or from 1e-%d to 1e%d",
                                  MAX_LIMIT_EXPONENT, MAX_LIMIT_EXPONENT);
}

static bool parse_limit(Parser *parser, Lexer *lexer, const NumberType *type,
                        Requirement *requirement) {
    requirement->limit = parse_expression(parser, lexer);
    if (requirement->limit == NO_NODE)
        return false;
    requirement->varies = parser->expr->nodes[requirement->limit].has_x;
    if (!requirement->varies && as_constant(parser, lexer, 0, requirement->limit) == NO_NODE)
        return false;
    requirement->has_part = at_part(lexer);
    if (requirement->has_part)
        lexer_advance(lexer);
    if (!(requirement->has_part ? parse_last_span(parser, lexer, type, &requirement->part)
                                : lexer_finish(lexer)))
        return false;
    if (requirement->has_part)
        requirement->inputs = requirement->part.ordinals;
    return requirement->varies || check_constant_limit(parser, lexer->entry, requirement->limit);
}

static bool parse_rms(Parser *parser, Lexer *lexer, const NumberType *type,
                      Requirement *requirement) {
    if (!parse_limit(parser, lexer, type, requirement))
        return false;
    if (requirement->varies)
        return FAIL_AT(parser->error, lexer->entry, 0,
                       "'rms' is one figure for the whole interval, so its limit is a constant");
    return constant_to_double(parser->expr, requirement->limit, MPFR_RNDU) > 0 ||
           FAIL_AT(parser->error, lexer->entry, 0, "to allow no error at all, write 'abs = 0'");
}

static bool parse_choice(Lexer *lexer, const char *positive, const char *negative, int *sign) {
    const char *word = lexer->kind == TOKEN_NAME ? lexer->name : "";
    *sign = (strcasecmp(word, positive) == 0) - (strcasecmp(word, negative) == 0);
    if (*sign == 0)
        return FAIL_AT(lexer->error, lexer->entry, 0, "'%s' is '%s' or '%s'", lexer->entry->key,
                       positive, negative);
    lexer_advance(lexer);
    return lexer_finish(lexer);
}

static bool parse_points(Parser *parser, Lexer *lexer, const NumberType *type,
                         Requirement *requirement) {
    do {
        if (requirement->point_count == MAX_EXACT_POINTS)
            return FAIL_AT(parser->error, lexer->entry, lexer->start,
                           "more than the limit of %d points", MAX_EXACT_POINTS);
        const NodeId point = parse_constant(parser, lexer);
        if (point == NO_NODE)
            return false;
        requirement->points[requirement->point_count++] =
            constant_round(parser->expr, point, type, ROUND_NEAREST).value;
        if (lexer_at_tight_comma(lexer))
            return FAIL_AT(parser->error, lexer->entry, lexer->start,
                           "this could be a decimal comma; write a decimal point, or a space after "
                           "a comma between two points");
    } while (lexer_accept(lexer, ',') && lexer->kind != TOKEN_END);
    return lexer_finish(lexer);
}

static bool parse_value(Parser *parser, Lexer *lexer, const Numerics *numerics,
                        Requirement *requirement) {
    switch (requirement->kind) {
    case REQUIRE_RANGE:
        return parse_span(parser, lexer->entry, &numerics->result, &requirement->range);
    case REQUIRE_MONOTONIC:
        return parse_choice(lexer, "increasing", "decreasing", &requirement->sign);
    case REQUIRE_SYMMETRY:
        return parse_choice(lexer, "even", "odd", &requirement->sign) &&
               (numerics->input.least < 0 ||
                FAIL_AT(parser->error, lexer->entry, AT_KEY,
                        "'symmetry' needs negative inputs, which %s lacks", numerics->input.name));
    case REQUIRE_EXACT_AT:
        return parse_points(parser, lexer, &numerics->input, requirement);
    case REQUIRE_ABS:
    case REQUIRE_REL:
    case REQUIRE_ULP:
    case REQUIRE_EXACT_ABS:
    case REQUIRE_EXACT_REL:
        return parse_limit(parser, lexer, &numerics->input, requirement);
    case REQUIRE_RMS:
        return parse_rms(parser, lexer, &numerics->input, requirement);
    case REQUIREMENT_KINDS:
        break;
    }
    return false;
}

bool parse_requirement(Parser *parser, const Entry *entry, const Numerics *numerics,
                       Requirement *requirement) {
    *requirement = (Requirement){.entry = entry,
                                 .is_claim = entry->section == SECTION_CLAIM,
                                 .inputs = all_ordinals(&numerics->input)};
    const RequirementKind end = requirement->is_claim ? REQUIRE_RANGE : REQUIREMENT_KINDS;
    Suggestion suggestion = suggestion_for(entry->key);
    for (; requirement->kind < end && strcmp(entry->key, requirement_names[requirement->kind]) != 0;
         requirement->kind++)
        suggestion_consider(&suggestion, requirement_names[requirement->kind]);
    if (requirement->kind == end)
        return FAIL_AT(parser->error, entry, AT_KEY, "unknown key '%.60s' in [%s]%s", entry->key,
                       section_names[entry->section], suggestion.hint);
    const char *part = entry_part(parser->document, entry);
    if (*part != '\0' && requirement->kind >= REQUIRE_RMS)
        return FAIL_AT(parser->error, entry, (size_t)(part - entry->value),
                       "'%s' holds on the whole interval; only a limit on each error takes 'on'",
                       entry->key);
    if (numerics->takes_y && !is_float_limit(requirement->kind) &&
        requirement->kind != REQUIRE_RMS && requirement->kind != REQUIRE_RANGE)
        return FAIL_AT(parser->error, entry, AT_KEY,
                       "'%s' is for a function of one argument; with two there are abs, rel, ulp, "
                       "rms and range",
                       entry->key);
    Lexer lexer;
    lexer_init(&lexer, parser->document, entry, parser->error);
    const bool is_good =
        parse_value(parser, &lexer, numerics, requirement) &&
        (numerics->takes_y || requirement->kind >= REQUIRE_RANGE ||
         !parser->expr->nodes[requirement->limit].has_y ||
         FAIL_AT(parser->error, entry, 0,
                 "this limit has y, a second argument, but the reference has none"));
    lexer_clear(&lexer);
    if (is_good)
        requirement->text = entry_text(entry);
    return is_good;
}
