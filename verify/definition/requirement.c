#include "definition/requirement.h"

#include "base/util/list.h"
#include "base/util/suggest.h"
#include "calculus/enclose/constant.h"
#include "definition/keys.h"

#include <stdlib.h>
#include <strings.h>

const char *const metric_names[METRIC_COUNT] = {"abs", "rel", "ulp"};
const char *const level_names[DISTORTION_KINDS] = {"sfdr", "thd"};

const RequirementRule requirement_rules[REQUIREMENT_KINDS] = {
    [REQUIRE_ABS] = {"abs", ABOUT_ERRORS, VALUE_LIMIT, METRIC_ABS, .takes_pairs = true},
    [REQUIRE_REL] = {"rel", ABOUT_ERRORS, VALUE_LIMIT, METRIC_REL, .takes_pairs = true},
    [REQUIRE_ULP] = {"ulp", ABOUT_ERRORS, VALUE_LIMIT, METRIC_ULP, .takes_pairs = true},
    [REQUIRE_EXACT_ABS] = {"exact_abs", ABOUT_EXACT_ERRORS, VALUE_LIMIT, .metric = METRIC_ABS},
    [REQUIRE_EXACT_REL] = {"exact_rel", ABOUT_EXACT_ERRORS, VALUE_LIMIT, .metric = METRIC_REL},
    [REQUIRE_RMS] = {"rms", ABOUT_RMS, VALUE_LIMIT, METRIC_ABS, .takes_pairs = true},
    [REQUIRE_RANGE] = {"range", ABOUT_RESULTS, VALUE_RANGE, .takes_pairs = true},
    [REQUIRE_MONOTONIC] = {"monotonic", ABOUT_RESULTS, VALUE_CHOICE,
                           .choices = {"increasing", "decreasing"}, .partner = PARTNER_NEXT},
    [REQUIRE_SYMMETRY] = {"symmetry", ABOUT_RESULTS, VALUE_CHOICE, .choices = {"even", "odd"},
                          .partner = PARTNER_NEGATED},
    [REQUIRE_EXACT_AT] = {"exact_at", ABOUT_POINTS, .syntax = VALUE_POINTS},
    [REQUIRE_STEPS] = {"steps", ABOUT_CONFORMANCE, VALUE_COUNT, .takes_pairs = true},
    [REQUIRE_ZERO_SIGN] = {"zero_sign", ABOUT_CONFORMANCE, VALUE_SWITCH, .takes_pairs = true},
    [REQUIRE_EXACT_CASES] = {"exact_cases", ABOUT_CONFORMANCE, VALUE_SWITCH, .takes_pairs = true},
    [REQUIRE_EXCEPTIONS] = {"exceptions", ABOUT_CONFORMANCE, VALUE_SWITCH, .takes_pairs = true,
                            .needs_status = true},
    [REQUIRE_ERRNO] = {"errno", ABOUT_CONFORMANCE, VALUE_SWITCH, .takes_pairs = true,
                       .needs_status = true},
    [REQUIRE_SAME_BITS] = {"same_bits", ABOUT_VARIANTS, VALUE_SWITCH, .takes_pairs = true},
    [REQUIRE_SFDR] = {"sfdr", ABOUT_SPECTRUM, VALUE_DECIBELS, .level = DISTORTION_SFDR},
    [REQUIRE_THD] = {"thd", ABOUT_SPECTRUM, VALUE_DECIBELS, .level = DISTORTION_THD}};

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

/* The unit may follow the number. A wrong sign would make a requirement that anything meets, and a
 * THD between 0 and 1 is a share or a percentage. */
static bool parse_decibels(Parser *parser, Lexer *lexer, Requirement *requirement) {
    const DistortionKind level = requirement->rule->level;
    const double sign = lexer_accept(lexer, '-') ? -1 : 1;
    if (sign > 0)
        lexer_accept(lexer, '+');
    requirement->decibels = lexer->kind == TOKEN_NUMBER ? sign * mpq_get_d(lexer->number) : NAN;
    if (!(badness_of(level, requirement->decibels) < 0) || !isfinite(requirement->decibels))
        return FAIL_AT(parser->error, lexer->entry, 0, "'%s' is a %s number of dB, such as %g",
                       lexer->entry->key, level == DISTORTION_SFDR ? "positive" : "negative",
                       badness_of(level, -80));
    lexer_advance(lexer);
    if (lexer->kind == TOKEN_NAME &&
        (strcasecmp(lexer->name, "dB") == 0 || strcasecmp(lexer->name, "dBc") == 0))
        lexer_advance(lexer);
    return lexer_finish(lexer);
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

static bool parse_count(Parser *parser, Lexer *lexer, Requirement *requirement) {
    const NodeId count = parse_constant(parser, lexer);
    if (count == NO_NODE || !lexer_finish(lexer))
        return false;
    const double value = constant_to_double(parser->expr, count, MPFR_RNDD);
    const bool is_whole = value >= 0 && value <= 0x1p53 && value == floor(value) &&
                          value == constant_to_double(parser->expr, count, MPFR_RNDU);
    requirement->count = is_whole ? (uint64_t)value : 0;
    return is_whole ||
           FAIL_AT(parser->error, lexer->entry, 0,
                   "'%s' is a whole number from 0 to 2^53; for a fraction of a step there is 'ulp'",
                   lexer->entry->key);
}

static bool parse_switch(const Entry *entry, Requirement *requirement, Error *error) {
    char *text = entry_text(entry);
    const int choice = read_switch(text);
    free(text);
    requirement->sign = choice > 0 ? 1 : -1;
    return choice >= 0 || FAIL_AT(error, entry, 0, "'%s' is 'yes' or 'no'", entry->key);
}

static bool parse_value(Parser *parser, Lexer *lexer, const Numerics *numerics,
                        Requirement *requirement) {
    const RequirementRule *rule = requirement->rule;
    switch (rule->syntax) {
    case VALUE_DECIBELS:
        return parse_decibels(parser, lexer, requirement);
    case VALUE_RANGE:
        return parse_span(parser, lexer->entry, &numerics->result, &requirement->range);
    case VALUE_CHOICE:
        return parse_choice(lexer, rule->choices[0], rule->choices[1], &requirement->sign);
    case VALUE_POINTS:
        return parse_points(parser, lexer, &numerics->input, requirement);
    case VALUE_COUNT:
        return parse_count(parser, lexer, requirement);
    case VALUE_SWITCH:
        return parse_switch(lexer->entry, requirement, parser->error);
    case VALUE_LIMIT:
        break;
    }
    return (rule->subject == ABOUT_RMS ? parse_rms : parse_limit)(parser, lexer, &numerics->input,
                                                                  requirement) &&
           (numerics->arity > 1 || !parser->expr->nodes[requirement->limit].has_y ||
            FAIL_AT(parser->error, lexer->entry, 0,
                    "this limit has y, a second argument, but the reference has none"));
}

/* Only a limit can be claimed. */
static bool find_rule(Requirement *requirement, Error *error) {
    const Entry *entry = requirement->entry;
    Suggestion suggestion = suggestion_for(entry->key);
    for (; requirement->kind < REQUIREMENT_KINDS; requirement->kind++) {
        requirement->rule = &requirement_rules[requirement->kind];
        if (requirement->is_claim && requirement->rule->syntax != VALUE_LIMIT &&
            requirement->rule->syntax != VALUE_DECIBELS)
            continue;
        if (strcmp(entry->key, requirement->rule->name) == 0)
            return true;
        suggestion_consider(&suggestion, requirement->rule->name);
    }
    return FAIL_AT(error, entry, AT_KEY, "unknown key '%.60s' in [%s]%s", entry->key,
                   section_names[entry->section], suggestion.hint);
}

static bool refuse_for_pairs(const Entry *entry, Error *error) {
    List names = {0};
    for (RequirementKind kind = 0; kind < REQUIREMENT_KINDS; kind++)
        if (requirement_rules[kind].takes_pairs)
            list_add(&names, requirement_rules[kind].name);
    char *others = list_join(&(List){names.items, names.count - 1}, ", ");
    entry_error(error, entry, AT_KEY,
                "'%s' is for a function of one argument; with two there are %s and %s", entry->key,
                others, names.items[names.count - 1]);
    free(others);
    list_clear(&names);
    return false;
}

/* A requirement that could not fail for this type would be a pass that says nothing. */
static bool check_result_type(const Requirement *requirement, const NumberType *type,
                              Error *error) {
    const Entry *entry = requirement->entry;
    if (requirement_is_off(requirement))
        return true;
    if (requirement->kind == REQUIRE_ZERO_SIGN && !type_is_floating(type))
        return FAIL_AT(error, entry, AT_KEY,
                       "'zero_sign' is for floating results; %s has only one zero", type->name);
    return !requirement->rule->needs_status || (type->has_infinity && !type->saturates) ||
           FAIL_AT(error, entry, AT_KEY,
                   "'%s' is for results that overflow to infinity, and these of %s do not",
                   entry->key, type->name);
}

bool parse_requirement(Parser *parser, const Entry *entry, const Numerics *numerics,
                       Requirement *requirement) {
    *requirement = (Requirement){.entry = entry,
                                 .is_claim = entry->section == SECTION_CLAIM,
                                 .inputs = all_ordinals(&numerics->input)};
    if (!find_rule(requirement, parser->error))
        return false;
    const char *part = entry_part(parser->document, entry);
    if (*part != '\0' && !is_float_limit(requirement->kind) && !is_exact_limit(requirement->kind))
        return FAIL_AT(parser->error, entry, (size_t)(part - entry->value),
                       "'%s' holds on the whole interval; only a limit on each error takes 'on'",
                       entry->key);
    if (numerics->arity > 1 && !requirement->rule->takes_pairs)
        return refuse_for_pairs(entry, parser->error);
    Lexer lexer;
    lexer_init(&lexer, parser->document, entry, parser->error);
    const bool is_good =
        parse_value(parser, &lexer, numerics, requirement) &&
        check_result_type(requirement, &numerics->result, parser->error) &&
        (requirement->rule->partner != PARTNER_NEGATED || numerics->input.least < 0 ||
         FAIL_AT(parser->error, entry, AT_KEY, "'%s' needs negative inputs, which %s lacks",
                 entry->key, numerics->input.name));
    lexer_clear(&lexer);
    if (is_good)
        requirement->text = entry_text(entry);
    return is_good;
}

Numeral least_limit(void) {
    Numeral limit;
    snprintf(limit.text, sizeof limit.text, "1e-%d", MAX_LIMIT_EXPONENT);
    return limit;
}
