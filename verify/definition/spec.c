#include "definition/spec.h"

#include "base/system/file.h"
#include "base/util/memory.h"
#include "base/util/unicode.h"
#include "calculus/enclose/constant.h"
#include "calculus/expr/simplify.h"
#include "definition/builtins.h"
#include "definition/exception.h"
#include "definition/type_keys.h"

#include <ctype.h>
#include <math.h>
#include <strings.h>

const char *const style_names[STYLE_COUNT] = {"body", "tail", "neighbours"};

const Entry *spec_entry(const Spec *spec, Key key) {
    return key_entry(&spec->document, key);
}

const Requirement *spec_requirement(const Spec *spec, RequirementKind kind) {
    for (size_t i = 0; i < spec->requirement_count; i++)
        if (spec->requirements[i].kind == kind && !spec->requirements[i].is_claim)
            return &spec->requirements[i];
    return NULL;
}

char *spec_folder(const Spec *spec, Key key) {
    const Entry *entry = spec_entry(spec, key);
    if (entry != NULL && entry->is_included)
        return path_folder(entry->origin);
    return path_folder(entry != NULL && !entry->is_flag && spec->path != NULL ? spec->path : "");
}

char *spec_absolute_folder(const Spec *spec, Key key) {
    char *folder = spec_folder(spec, key);
    char *absolute = realpath(folder, NULL);
    if (absolute == NULL)
        return folder;
    free(folder);
    return absolute;
}

char *spec_file(const Spec *spec, Key key) {
    char *folder = spec_folder(spec, key);
    char *path = path_in(folder, spec->texts[key]);
    free(folder);
    return path;
}

void spec_words(const Spec *spec, Key key, List *words) {
    const char *text = spec->texts[key];
    if (text == NULL)
        return;
    char *folder = spec_absolute_folder(spec, key);
    split_value(text, folder, words);
    free(folder);
}

void spec_command(const Spec *spec, Key key, List *command) {
    const size_t first = command->count;
    spec_words(spec, key, command);
    if (command->count == first || strchr(command->items[first], '/') == NULL)
        return;
    char *folder = spec_absolute_folder(spec, key);
    char *program = path_join(folder, command->items[first]);
    free(command->items[first]);
    command->items[first] = program;
    free(folder);
}

bool spec_refuse_compiler(const Spec *spec, const char *name, const Error *cause, Error *error) {
    if (spec->texts[KEY_COMPILER] != NULL)
        return FAIL_AT(error, spec_entry(spec, KEY_COMPILER), 0, "%s", cause->message);
    return FAIL_AT(error, spec_entry(spec, KEY_SOURCE), AT_KEY,
                   "%s. This needs %s on the PATH, or its name as 'compiler'", cause->message,
                   name);
}

Waveform spec_waveform(const Spec *spec) {
    return waveform_of(&spec->expr, spec->reference_as_written, &spec->numerics.input,
                       &spec->interval);
}

char *spec_argument(const Spec *spec) {
    return spec->variant != NULL ? format_string("%s@%s", spec->path, spec->variant)
                                 : copy_string(spec->path);
}

Metric main_metric(const Spec *spec) {
    for (const Requirement *limit = spec->requirements;
         limit < spec->requirements + spec->requirement_count; limit++)
        if (is_float_limit(limit->kind) && !limit->is_claim)
            return limit->rule->metric;
    return spec->is_gated[METRIC_ULP]   ? METRIC_ULP
           : spec->is_gated[METRIC_REL] ? METRIC_REL
           : spec->is_gated[METRIC_ABS] ? METRIC_ABS
                                        : METRIC_ULP;
}

Key spec_candidate_key(const Spec *spec) {
    static const Key keys[] = {KEY_FORMULA, KEY_LIBRARY, KEY_COMMAND, KEY_RESULTS};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (spec->texts[keys[i]] != NULL)
            return keys[i];
    return KEY_SOURCE;
}

static bool take_top_entry(Spec *spec, const Entry *entry, Error *error) {
    const Key key = key_named(entry->key);
    if (key == KEY_COUNT) {
        Suggestion suggestion = suggestion_for(entry->key);
        for (Key known = 0; known < KEY_COUNT; known++)
            suggestion_consider(&suggestion, key_names[known]);
        for (RequirementKind kind = 0; kind < REQUIREMENT_KINDS; kind++)
            if (strcmp(entry->key, requirement_rules[kind].name) == 0)
                return FAIL_AT(error, entry, AT_KEY,
                               "'%s' belongs under [require]; in a variant it is 'require.%s'",
                               entry->key, entry->key);
        return FAIL_AT(error, entry, AT_KEY, "unknown key '%.60s'%s", entry->key,
                       suggestion.hint[0] != '\0' ? suggestion.hint : "; constants go under [let]");
    }
    const bool keeps_spacing = key == KEY_SOURCE || key == KEY_LIBRARY || key == KEY_CFLAGS ||
                               key == KEY_CALL || key == KEY_LINK || key == KEY_SETUP ||
                               key == KEY_COMPILER || key == KEY_EMULATOR || key == KEY_INPUTS ||
                               key == KEY_COMMAND || key == KEY_RESULTS;
    spec->texts[key] = keeps_spacing ? copy_string(entry->value) : entry_text(entry);
    const bool may_be_empty =
        key == KEY_TITLE || key == KEY_ORIGIN || key == KEY_CFLAGS || key == KEY_LINK;
    return spec->texts[key][0] != '\0' || may_be_empty ||
           FAIL_AT(error, entry, AT_KEY, "'%s' has no value", entry->key);
}

static bool check_let_name(const Entry *entry, Error *error) {
    const char *name = entry->key;
    if (isdigit((unsigned char)name[0]) || strchr(name, '-') != NULL)
        return FAIL_AT(error, entry, AT_KEY,
                       "a name has letters, digits and '_', and does not start with a digit");
    if (strcmp(name, "x") == 0 || strcmp(name, "pi") == 0 || strcmp(name, "inf") == 0 ||
        builtin_is_reserved(name))
        return FAIL_AT(error, entry, AT_KEY, "'%s' is built in and cannot be defined again", name);
    return true;
}

static bool missing(const Spec *spec, const char *what, Error *error) {
    if (spec->path == NULL)
        return FAIL(error, "missing %s", what);
    for (size_t i = 0; i < spec->document.count; i++) {
        const Entry *entry = &spec->document.entries[i];
        if (entry->section != SECTION_TOP && key_named(entry->key) != KEY_COUNT &&
            strstr(what, entry->key) != NULL)
            return FAIL_AT(error, entry, AT_KEY, "'%s' belongs above the first section",
                           entry->key);
    }
    return FAIL(error, "%s:1:1: missing %s", spec->path, what);
}

static bool check_keys_agree(const Spec *spec, Error *error) {
    if (!check_keys_of_kind(&spec->document, spec->source_kind, error))
        return false;
    const char *lacking = missing_key(&spec->document);
    return lacking == NULL || missing(spec, lacking, error);
}

static bool fits_arithmetic(const Spec *spec, NodeId id) {
    const Node *node = &spec->expr.nodes[id];
    if (node->has_x)
        return true;
    if (node->operation == OP_ENTRY) {
        while (fits_arithmetic(spec, node->operands[0]) && node->length > 1)
            node = &spec->expr.nodes[node->operands[1]];
        return fits_arithmetic(spec, node->operands[0]);
    }
    if (spec_has_integer_formula(spec))
        return constant_to_integer(&(int64_t){0}, &spec->expr, id, spec->numerics.arithmetic.bits);
    const Rounded rounded =
        constant_round(&spec->expr, id, &spec->numerics.arithmetic, ROUND_NEAREST);
    return !isnan(rounded.value) && !rounded.overflows;
}

/* Each largest part without x must round to a finite value. */
static bool check_constants(const Spec *spec, const Entry *entry, Error *error) {
    bool *needed = expr_needed(&spec->expr, spec->formula);
    bool is_good = fits_arithmetic(spec, spec->formula);
    for (NodeId id = 0; id <= spec->formula && is_good; id++) {
        const Node *node = &spec->expr.nodes[id];
        for (int i = 0; needed[id] && node->has_x && i < 3 && node->operands[i] != NO_NODE; i++)
            is_good &= fits_arithmetic(spec, node->operands[i]);
    }
    free(needed);
    if (!is_good && spec_has_integer_formula(spec))
        return FAIL_AT(error, entry, 0,
                       "a constant in this formula is not a whole number, or is too large for %s. "
                       "A part without x is exact, so 7/2 is not 3; round(...) makes it whole",
                       spec->numerics.arithmetic.name);
    return is_good || FAIL_AT(error, entry, 0, CONSTANT_OUT_OF_RANGE " for %s",
                              spec->numerics.arithmetic.name);
}

static bool read_formula(Spec *spec, Parser *parser) {
    const Entry *entry = spec_entry(spec, KEY_FORMULA);
    if (entry == NULL)
        return true;
    parser->is_in_formula = true;
    spec->formula = parse_entry(parser, entry);
    parser->is_in_formula = false;
    if (!spec_has_formula(spec))
        return false;
    spec->let_nodes = allocate(spec->document.count, sizeof(NodeId));
    for (size_t i = 0; i < spec->document.count; i++)
        spec->let_nodes[i] =
            parser->bindings[i].state == BINDING_READ ? parser->bindings[i].node : NO_NODE;
    if (parser->excess.entry != NULL && parser->has_integers)
        return FAIL_AT(parser->error, parser->excess.entry, parser->excess.offset,
                       "a formula on integers cannot use %s on x. It has + - *, << >> & | ~, "
                       "conditions, abs, min, max, clamp, sign, poly and table",
                       parser->excess.what);
    if (parser->excess.entry != NULL)
        return FAIL_AT(
            parser->error, parser->excess.entry, parser->excess.offset,
            "a formula cannot use %s on x. It has + - * /, whole powers, conditions, sqrt, abs, "
            "fma, min, max, clamp, poly, table, floor, ceil, trunc, round, rint, sign, copysign, "
            "ldexp, logb and significand; for more, write C and give 'source'",
            parser->excess.what);
    return check_constants(spec, entry, parser->error);
}

static bool read_count(const Spec *spec, Key key, int most, int *number, Error *error) {
    const char *text = spec->texts[key];
    if (text == NULL)
        return true;
    char *end;
    const long count = strtol(text, &end, 10);
    if (*end != '\0' || count < 1 || count > most)
        return FAIL_AT(error, spec_entry(spec, key), 0, "'%s' is a whole number from 1 to %d",
                       key_names[key], most);
    *number = (int)count;
    return true;
}

static bool read_effort(Spec *spec, Error *error) {
    char *end;
    spec->effort = strtod(spec->texts[KEY_EFFORT] != NULL ? spec->texts[KEY_EFFORT] : "1", &end);
    return (*end == '\0' && spec->effort >= 1.0 / (double)MAX_EFFORT &&
            spec->effort <= (double)MAX_EFFORT) ||
           FAIL_AT(error, spec_entry(spec, KEY_EFFORT), 0, "'effort' is a number from %g to %d",
                   1.0 / (double)MAX_EFFORT, MAX_EFFORT);
}

static bool read_tail(Spec *spec, Error *error) {
    const int choice = spec->texts[KEY_TAIL] != NULL ? read_switch(spec->texts[KEY_TAIL]) : 0;
    spec->has_tail = choice == 1;
    return choice >= 0 || FAIL_AT(error, spec_entry(spec, KEY_TAIL), 0, "'tail' is 'yes' or 'no'");
}

static bool read_neighbours(Spec *spec, Error *error) {
    const char *text = spec->texts[KEY_NEIGHBOURS];
    if (text == NULL || strcasecmp(text, "none") == 0)
        return true;
    spec->neighbours = strcasecmp(text, "any") == 0 ? NEIGHBOURS_ANY : NEIGHBOURS_INTERVAL;
    if (spec->neighbours != NEIGHBOURS_ANY && strcasecmp(text, "interval") != 0)
        return FAIL_AT(error, spec_entry(spec, KEY_NEIGHBOURS), 0,
                       "'neighbours' is 'interval', 'any' or 'none'");
    return spec->signature.lanes != 1 ||
           FAIL_AT(error, spec_entry(spec, KEY_NEIGHBOURS), AT_KEY,
                   "'neighbours' needs the 'signature' of a vector or an array; a scalar has none");
}

/* Returns whether the word is among the names, and then sets its flag. */
static bool mark_name(const char *word, const char *const *names, size_t count, bool *flags) {
    for (size_t i = 0; i < count; i++)
        if (strcasecmp(word, names[i]) == 0)
            return flags[i] = true;
    return false;
}

static bool read_gate(Spec *spec, Error *error) {
    const Entry *entry = spec_entry(spec, KEY_GATE);
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        spec->is_gated[metric] = spec->texts[KEY_GATE] == NULL;
    if (spec->texts[KEY_GATE] == NULL || strcasecmp(spec->texts[KEY_GATE], "none") == 0)
        return true;
    Lexer lexer;
    lexer_init(&lexer, &spec->document, entry, error);
    bool is_good;
    do {
        is_good = lexer.kind == TOKEN_NAME &&
                  (mark_name(lexer.name, metric_names, METRIC_COUNT, spec->is_gated) ||
                   mark_name(lexer.name, level_names, DISTORTION_KINDS, spec->is_level_gated));
        if (is_good)
            lexer_advance(&lexer);
        while (is_good && lexer.kind == ',')
            lexer_advance(&lexer);
    } while (is_good && lexer.kind != TOKEN_END);
    lexer_clear(&lexer);
    return is_good ||
           FAIL_AT(error, entry, 0,
                   "'gate' is a list of 'abs', 'rel', 'ulp', 'sfdr' and 'thd', or else 'none'");
}

/* Without a `gate` line, a requirement on a figure of the spectrum puts it in the gate. */
static bool check_spectrum(Spec *spec, Error *error) {
    if (!spec_needs_spectrum(spec))
        return true;
    const Entry *entry = spec_entry(spec, KEY_GATE);
    for (size_t i = spec->requirement_count; i-- > 0;) {
        const Requirement *requirement = &spec->requirements[i];
        if (requirement->rule->subject != ABOUT_SPECTRUM)
            continue;
        entry = requirement->entry;
        spec->is_level_gated[requirement->rule->level] |=
            spec->texts[KEY_GATE] == NULL && !requirement->is_claim;
    }
    const Waveform waveform = spec_waveform(spec);
    return waveform_exists(&waveform) ||
           FAIL_AT(error, entry, AT_KEY, "a spectrum needs %s", waveform_need(&waveform));
}

/* A part that a flag has cut off the interval is no mistake in the file. */
static bool pass_over_part(Spec *spec, const Entry *entry, Error *error) {
    if (entry->is_flag || !spec_entry(spec, KEY_INTERVAL)->is_flag)
        return FAIL_AT(error, entry, (size_t)(entry_part(&spec->document, entry) - entry->value),
                       "no input of the interval lies in this part");
    text_printf(&spec->warnings,
                "%s:%d:%d: warning: no input of the interval lies in this limit's part\n",
                entry->origin, entry->line, entry->key_column);
    return true;
}

static bool read_requirement(Spec *spec, Parser *parser, const Entry *entry) {
    if (spec->requirement_count == MAX_REQUIREMENTS)
        return FAIL_AT(parser->error, entry, AT_KEY,
                       "more than the limit of %d requirements and claims", MAX_REQUIREMENTS);
    Requirement requirement;
    if (!parse_requirement(parser, entry, &spec->numerics, &requirement))
        return false;
    const Stretch inputs = stretch_overlap(requirement.inputs, spec->interval.ordinals);
    if (requirement_is_off(&requirement) || inputs.first >= inputs.end) {
        free(requirement.text);
        return requirement_is_off(&requirement) || pass_over_part(spec, entry, parser->error);
    }
    spec->requirements[spec->requirement_count++] = requirement;
    if (requirement.kind == REQUIRE_RMS && !spec_has_averages(spec))
        return FAIL_AT(parser->error, entry, AT_KEY,
                       "'rms' is an average over the interval, which therefore needs two ends");
    if (requirement.rule->needs_status && !is_compiled(spec->source_kind))
        return FAIL_AT(parser->error, entry, AT_KEY, "'%s' is for compiled code. %s", entry->key,
                       spec_has_formula(spec) ? "For a formula, verify the C that emit prints"
                                              : "Other kinds of code give only their results");
    if (spec_has_integer_formula(spec) && is_exact_limit(requirement.kind))
        return FAIL_AT(
            parser->error, entry, AT_KEY,
            "'%s' is the error without rounding, which a formula on integers does not have",
            entry->key);
    return spec_has_formula(spec) || !is_exact_limit(requirement.kind) ||
           FAIL_AT(parser->error, entry, AT_KEY,
                   "'%s' needs a formula: compiled code has only a %s error", entry->key,
                   spec->numerics.result.name);
}

/* Unused names are read all the same, so that no mistake lies in wait. */
static bool read_unused_names(Spec *spec, Parser *parser) {
    const Document *document = &spec->document;
    bool *is_unused = allocate(document->count, sizeof(bool));
    for (size_t i = 0; i < document->count; i++)
        is_unused[i] = document->entries[i].section == SECTION_LET &&
                       parser->bindings[i].state == BINDING_UNREAD;
    bool is_good = true;
    parser->is_in_formula = parser->has_integers;
    for (size_t i = 0; i < document->count && is_good; i++) {
        const Entry *entry = &document->entries[i];
        if (!is_unused[i])
            continue;
        is_good = parse_entry(parser, entry) != NO_NODE;
        text_printf(&spec->warnings, "%s:%d:%d: warning: '%s' is never used\n", entry->origin,
                    entry->line, entry->key_column, entry->key);
    }
    free(is_unused);
    return is_good;
}

static NodeId saturated(Expr *expr, NodeId id, const NumberType *type) {
    if (!type->saturates)
        return id;
    id = expr_binary(expr, OP_MAX, id, expr_double(expr, type->least));
    return expr_binary(expr, OP_MIN, id, expr_double(expr, type->greatest));
}

static bool names_x(const Expr *expr, NodeId root) {
    bool *needed = expr_needed(expr, root);
    bool names = false;
    for (NodeId id = 0; id <= root; id++)
        names |= needed[id] && expr->nodes[id].operation == OP_X;
    free(needed);
    return names;
}

/* Finds how many arguments there are, their order and their intervals. */
static bool read_arguments(Spec *spec, Parser *parser) {
    Numerics *numerics = &spec->numerics;
    Error *error = parser->error;
    numerics->arity = spec->expr.nodes[spec->reference_as_written].has_y ? 2 : 1;
    numerics->y_comes_first = numerics->arity > 1 && parser->first_variable == 'y';
    if (!parse_span(parser, spec_entry(spec, KEY_INTERVAL), &numerics->input, &spec->interval))
        return false;
    if (numerics->arity > 1)
        return (names_x(&spec->expr, spec->reference_as_written) ||
                FAIL_AT(error, spec_entry(spec, KEY_REFERENCE), 0,
                        "this has y but no x; the argument of a function of one is x")) &&
               parse_span(parser, spec_entry(spec, spec_key_of_y(spec)), last_type(numerics),
                          &spec->intervals[VARIABLE_Y]);
    if (spec_has_formula(spec) && spec->expr.nodes[spec->formula].has_y)
        return FAIL_AT(error, spec_entry(spec, KEY_FORMULA), 0,
                       "this has y, a second argument, but the reference has none");
    const Key key = spec->texts[KEY_TYPE_Y] != NULL ? KEY_TYPE_Y : KEY_INTERVAL_Y;
    return spec->texts[key] == NULL ||
           FAIL_AT(error, spec_entry(spec, key), AT_KEY,
                   "'%s' is for a second argument, but the reference has no y%s", key_names[key],
                   document_find(&spec->document, SECTION_LET, "y") != NULL
                       ? ": here that is a [let] name"
                       : "");
}

static bool read_except(Spec *spec, Parser *parser) {
    const Entry *entry = spec_entry(spec, KEY_EXCEPT);
    return entry == NULL ||
           (parse_exception(parser, entry, &spec->numerics, &spec->exception) &&
            exception_spares_points(&spec->exception, spec_requirement(spec, REQUIRE_EXACT_AT),
                                    parser->error));
}

static bool read_expressions(Spec *spec, Parser *parser) {
    if (!read_formula(spec, parser))
        return false;
    parser->first_variable = '\0';
    spec->reference_as_written = parse_entry(parser, spec_entry(spec, KEY_REFERENCE));
    if (spec->reference_as_written == NO_NODE || !read_arguments(spec, parser) ||
        !parse_signature(&spec->document, &spec->numerics, &spec->signature, parser->error) ||
        !adapt_signature(&spec->document, spec->source_kind, &spec->signature, parser->error) ||
        !read_neighbours(spec, parser->error))
        return false;
    spec->reference = simplify(&spec->expr, spec->reference_as_written, ON_FLOATS);
    spec->real_reference = simplify(&spec->expr, spec->reference_as_written, ON_REALS);
    parser->reference = spec->ref =
        saturated(&spec->expr, spec->reference_as_written, &spec->numerics.result);
    for (Section section = SECTION_REQUIRE; section <= SECTION_CLAIM; section++)
        for (size_t i = 0; i < spec->document.count; i++)
            if (spec->document.entries[i].section == section &&
                !read_requirement(spec, parser, &spec->document.entries[i]))
                return false;
    if (!check_spectrum(spec, parser->error) || !read_except(spec, parser) ||
        !read_unused_names(spec, parser))
        return false;
    if (spec_has_formula(spec))
        spec->magic_sums = find_magic_sums(&spec->expr, spec->formula, &spec->numerics);
    spec->real_formula =
        add_real_formula(&spec->expr, spec->formula, &spec->magic_sums, spec->numerics.rounding);
    return true;
}

bool spec_from_document(Spec *spec, Document *document, const char *name, const char *path,
                        Error *error) {
    *spec = (Spec){.document = *document,
                   .name = utf8_repair(name),
                   .path = path != NULL ? copy_string(path) : NULL,
                   .formula = NO_NODE,
                   .intervals[VARIABLE_Y].ordinals.end = 1};
    *document = (Document){0};
    for (size_t i = 0; i < spec->document.count; i++) {
        const Entry *entry = &spec->document.entries[i];
        if ((entry->section == SECTION_TOP && !take_top_entry(spec, entry, error)) ||
            (entry->section == SECTION_LET && !check_let_name(entry, error)))
            return false;
    }
    spec->source_kind = source_kind_of(&spec->document);
    spec->is_recorded = spec->source_kind == SOURCE_RESULTS;
    if (!check_keys_agree(spec, error) ||
        !parse_numerics(&spec->document, &spec->numerics, error) ||
        !read_count(spec, KEY_OPERATIONS, MAX_NODES, &spec->stated_operations, error) ||
        !read_count(spec, KEY_PROCESSES, MAX_PROCESSES, &spec->most_processes, error) ||
        !read_effort(spec, error) || !read_tail(spec, error) || !read_gate(spec, error))
        return false;
    Parser parser;
    parser_init(&parser, &spec->document, &spec->expr, error);
    parser.defined_calls = &spec->defined_calls;
    const bool is_good = read_expressions(spec, &parser);
    parser_clear(&parser);
    return is_good;
}

bool spec_from_text(Spec *spec, const char *name, const char *text, Error *error) {
    *spec = (Spec){0};
    Text bytes = {0};
    text_append(&bytes, text);
    Document document = {0};
    char *stem = path_stem(name);
    const bool is_good = document_read(&document, name, &bytes, error) &&
                         spec_from_document(spec, &document, stem, name, error);
    free(stem);
    document_clear(&document);
    text_clear(&bytes);
    return is_good;
}

void spec_drop_requirements(Spec *spec) {
    for (size_t i = 0; i < spec->requirement_count; i++)
        free(spec->requirements[i].text);
    for (size_t i = 0; i < spec->peer_count; i++)
        spec_clear(&spec->peers[i]);
    free(spec->peers);
    spec->peers = NULL;
    spec->requirement_count = spec->peer_count = 0;
}

void spec_add_peer(Spec *spec, Spec *peer) {
    spec->peers = grow(spec->peers, spec->peer_count, sizeof(Spec));
    spec->peers[spec->peer_count++] = *peer;
    *peer = (Spec){0};
}

const char *obstacle_to_comparing(const Spec *a, const Spec *b) {
    if (!takes_same_arguments(&a->numerics, &b->numerics))
        return "their arguments' types";
    if (!same_type(&a->numerics.result, &b->numerics.result))
        return "their results' types";
    for (Variable variable = 0; variable < MAX_ARITY; variable++)
        if (!stretch_covers(spec_inputs(a, variable), spec_inputs(b, variable)) ||
            !stretch_covers(spec_inputs(b, variable), spec_inputs(a, variable)))
            return "their intervals";
    return expr_equals(&a->exception, &b->exception) ? NULL : "what they leave out with 'except'";
}

void spec_clear(Spec *spec) {
    for (Key key = 0; key < KEY_COUNT; key++)
        free(spec->texts[key]);
    spec_drop_requirements(spec);
    free(spec->let_nodes);
    free(spec->magic_sums.all);
    free(spec->defined_calls.all);
    free(spec->name);
    free(spec->variant);
    free(spec->path);
    text_clear(&spec->warnings);
    expr_clear(&spec->expr);
    expr_clear(&spec->exception);
    expr_clear(&spec->reference);
    expr_clear(&spec->real_reference);
    document_clear(&spec->document);
    *spec = (Spec){0};
}
