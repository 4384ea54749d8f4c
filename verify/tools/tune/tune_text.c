#include "tools/tune/tune_text.h"

#include "base/number/numerals.h"
#include "base/util/memory.h"
#include "calculus/enclose/constant.h"
#include "definition/lexer.h"
#include "evaluation/formula/operations.h"
#include "result/conclusion.h"
#include "tools/tune/slopes.h"

typedef struct {
    const Spec *spec;
    TuneTask task;
    double start[MAX_UNKNOWNS];
} Constants;

static Numeral bare_constant(const NumberType *type, double value) {
    return type_is_floating(type) ? hex_float(value) : whole_numeral(value);
}

Numeral constant_text(const NumberType *type, double value) {
    return type_is_floating(type)
               ? format_numeral("%s  # %s", hex_float(value).text, decimal_value(type, value).text)
               : bare_constant(type, value);
}

/* Returns which unknown an entry is, or their count. */
static size_t unknown_of_entry(const TuneTask *task, const Entry *entry) {
    size_t unknown = 0;
    while (unknown < task->count &&
           (entry->section != SECTION_LET || strcmp(entry->key, task->names[unknown]) != 0))
        unknown++;
    return unknown;
}

/* A constant that keeps its value keeps its text. */
static bool measure(void *context, const double *values, Spec *spec, Result *result, Error *error) {
    const Constants *constants = context;
    const Spec *given = constants->spec;
    Document document = {0};
    *spec = (Spec){0};
    *result = (Result){0};
    bool is_good = true;
    for (size_t i = 0; i < given->document.count && is_good; i++) {
        Entry entry = given->document.entries[i];
        const size_t unknown = unknown_of_entry(&constants->task, &entry);
        Numeral value;
        if (unknown < constants->task.count && values[unknown] != constants->start[unknown]) {
            value = bare_constant(&given->numerics.arithmetic, values[unknown]);
            entry.value = value.text;
        }
        is_good = entry.section == SECTION_CLAIM || document_add(&document, &entry, error);
    }
    is_good = is_good && spec_from_document(spec, &document, given->name, given->path, error) &&
              analyse_spec(result, spec, constants->task.options, EXACT_IF_REQUIRED, error);
    document_clear(&document);
    return is_good;
}

static bool uses_name(const Document *document, const Entry *entry, const char *name) {
    Lexer lexer;
    bool uses = false;
    for (lexer_init(&lexer, document, entry, &(Error){0});
         lexer.kind != TOKEN_END && lexer.kind != TOKEN_BAD; lexer_advance(&lexer))
        uses |= lexer.kind == TOKEN_NAME &&
                (name != NULL ? strcmp(lexer.name, name) == 0
                              : document_find(document, SECTION_LET, lexer.name) != NULL);
    lexer_clear(&lexer);
    return uses;
}

/* Whether anything but the formula depends on a name. Tuning that would move the reference or a
 * limit. */
static bool is_shared(const Document *document, const Entry *named, bool *is_seen) {
    is_seen[named - document->entries] = true;
    for (const Entry *entry = document->entries; entry < document->entries + document->count;
         entry++) {
        const bool is_mathematics = entry->section != SECTION_TOP ||
                                    is_one_of(entry->key, "reference interval interval_y except");
        if (is_mathematics && !is_seen[entry - document->entries] &&
            uses_name(document, entry, named->key) &&
            (entry->section != SECTION_LET || is_shared(document, entry, is_seen)))
            return true;
    }
    return false;
}

/* Returns NaN unless the entry is a constant of the formula's own, on one line of this file. */
static double tunable_value(const Spec *spec, const Entry *entry) {
    const Document *document = &spec->document;
    const NodeId id = spec->let_nodes[entry - document->entries];
    bool *is_seen = allocate(document->count, sizeof(bool));
    const bool is_own = !entry->is_included && strchr(entry->value, '\n') == NULL &&
                        !is_shared(document, entry, is_seen);
    free(is_seen);
    const double value = formula_constant(&spec->numerics, &spec->expr, id);
    int64_t whole;
    return is_own && isfinite(value) &&
                   (!has_integer_arithmetic(&spec->numerics) ||
                    (constant_to_integer(&whole, &spec->expr, id, spec->numerics.arithmetic.bits) &&
                     whole == (int64_t)value))
               ? value
               : NAN;
}

/* A magic number, a power and the count of a shift are parts of a formula's shape. */
static bool can_vary(const Spec *spec, const char *name) {
    FormulaTemplate template;
    const bool can = formula_template_init(&template, spec, &name, 1) &&
                     template.magic_sums.count == spec->magic_sums.count;
    formula_template_clear(&template);
    return can;
}

/* One that is written in terms of other names follows them. */
static bool list_constants(Constants *constants, const List *kept, List *held, Error *error) {
    const Spec *spec = constants->spec;
    TuneTask *task = &constants->task;
    for (size_t i = 0; i < spec->document.count; i++) {
        const Entry *entry = &spec->document.entries[i];
        if (spec->let_nodes[i] == NO_NODE || spec->expr.nodes[spec->let_nodes[i]].has_x ||
            uses_name(&spec->document, entry, NULL) || (kept != NULL && list_has(kept, entry->key)))
            continue;
        const double value = tunable_value(spec, entry);
        if (isnan(value) || !can_vary(spec, entry->key)) {
            list_add(held, entry->key);
        } else if (task->count == MAX_UNKNOWNS) {
            return FAIL_AT(error, entry, AT_KEY,
                           "more than the limit of %d constants to tune; hold some with --keep",
                           MAX_UNKNOWNS);
        } else {
            task->names[task->count] = entry->key;
            constants->start[task->count++] = value;
        }
    }
    return true;
}

/* A sample of the inputs is enough to place the samples of the slopes. */
static bool drop_dependent(Constants *constants, List *held, Error *error) {
    TuneTask *task = &constants->task;
    SweepOptions quick = *task->options;
    quick.is_quick = true;
    Result result;
    FormulaTemplate template = {0};
    const bool is_good = analyse_spec(&result, constants->spec, &quick, EXACT_IF_REQUIRED, error);
    if (is_good && isfinite(task_error(task, &result)) &&
        formula_template_init(&template, constants->spec, task->names, task->count)) {
        Linearisation *linear = allocate(1, sizeof(Linearisation));
        bool is_independent[MAX_UNKNOWNS];
        linear->count = task->count;
        memcpy(linear->start, constants->start, sizeof linear->start);
        linearise_formula(linear, &template, &result, task->metric);
        mark_independent(linear, &template.numerics.arithmetic, is_independent);
        task->count = 0;
        for (size_t j = 0; j < linear->count; j++) {
            if (!is_independent[j])
                list_add(held, task->names[j]);
            task->names[task->count] = task->names[j];
            constants->start[task->count] = constants->start[j];
            task->count += is_independent[j];
        }
        free(linear);
    }
    formula_template_clear(&template);
    result_clear(&result);
    return is_good;
}

/* A remark that is only a number was of the old value. Any other stays. */
static void write_line(Text *text, const char *line, const Entry *entry, const NumberType *type,
                       double value) {
    const char *start = strstr(strstr(line, entry->key) + strlen(entry->key), entry->value);
    const char *rest = start + strlen(entry->value);
    const bool is_plain = rest[strspn(rest, " \t#;+-.0123456789e")] == '\0';
    text_printf(text, "%.*s%s%s", (int)(start - line), line,
                (is_plain ? constant_text : bare_constant)(type, value).text, is_plain ? "" : rest);
}

static void write_file(TunedText *tuned, const Constants *constants, const char *text,
                       const double *values) {
    const TuneTask *task = &constants->task;
    char *copy = copy_string(text);
    int number = 1;
    for (char *rest = copy; rest != NULL; number++) {
        const char *line = strsep(&rest, "\n");
        const size_t before = tuned->changed.count;
        for (size_t j = 0; j < task->count; j++) {
            const Entry *entry =
                document_find(&constants->spec->document, SECTION_LET, task->names[j]);
            if (entry->line == number && values[j] != constants->start[j]) {
                write_line(&tuned->text, line, entry, &constants->spec->numerics.arithmetic,
                           values[j]);
                list_add(&tuned->changed, entry->key);
            }
        }
        text_printf(&tuned->text, "%s%s", tuned->changed.count == before ? line : "",
                    rest != NULL ? "\n" : "");
    }
    free(copy);
}

bool tune_text(TunedText *tuned, const Spec *spec, const char *text, const TuneSettings *settings,
               Error *error) {
    *tuned = (TunedText){0};
    SweepOptions options = *settings->options;
    options.first_suspect = ORDINAL_END;
    Constants constants = {spec,
                           {&options, settings->metric, settings->thoroughness, .share = 1,
                            .good_enough = settings->good_enough, .context = &constants,
                            .measure = measure},
                           {0}};
    if (!list_constants(&constants, settings->kept, &tuned->held, error) ||
        (constants.task.count > 0 && !drop_dependent(&constants, &tuned->held, error)))
        return false;
    if (constants.task.count == 0)
        return FAIL_AT(
            error, spec_entry(spec, KEY_FORMULA), AT_KEY,
            "there is nothing to tune: name a coefficient under [let], and do not keep it");
    double values[MAX_UNKNOWNS];
    memcpy(values, constants.start, sizeof values);
    if (!tune_values(&constants.task, values, &tuned->tuning, error))
        return false;
    write_file(tuned, &constants, text, values);
    return true;
}

void tuned_text_clear(TunedText *tuned) {
    text_clear(&tuned->text);
    list_clear(&tuned->changed);
    list_clear(&tuned->held);
}
