#include "tools/emit/emit.h"

#include "base/util/memory.h"
#include "definition/type_keys.h"
#include "evaluation/formula/operations.h"
#include "tools/emit/array_form.h"
#include "tools/emit/bit_forms.h"
#include "tools/emit/steps.h"

#include <ctype.h>

bool is_c_identifier(const char *name) {
    for (const char *next = name; *next != '\0'; next++)
        if (!isalnum((unsigned char)*next) && *next != '_')
            return false;
    return name[0] != '\0' && !isdigit((unsigned char)name[0]);
}

char *c_name_for(const char *name) {
    char *word = copy_string(name);
    for (char *next = word; *next != '\0'; next++)
        *next = (char)(isalnum((unsigned char)*next) ? *next : '_');
    /* A single word may be a keyword, or a function of the C library. */
    char *identifier = format_string(
        "%s%s", !isalpha((unsigned char)word[0]) || strchr(word, '_') == NULL ? "approx_" : "",
        word);
    free(word);
    return identifier;
}

/* Finding the ranges of a longer formula would take seconds. */
enum { MOST_RANGED_NODES = 1000 };

bool can_emit(const Spec *spec, Language language, Error *error) {
    const Numerics *numerics = &spec->numerics;
    if (!spec_has_formula(spec))
        return FAIL(error, "%s: it has no formula to print; it is code already", spec->path);
    const struct {
        const char *key;
        const NumberType *type;
    } types[] = {{"input_type", &numerics->input},
                 {"type_y", last_type(numerics)},
                 {"result_type", &numerics->result},
                 {"arithmetic", &numerics->arithmetic}};
    for (size_t i = 0; i < COUNT_OF(types) && !has_integer_arithmetic(numerics); i++) {
        const NumberType *type = types[i].type;
        if (!type_is_floating(type) && !(i == 1 && type->family == FAMILY_INTEGER))
            return FAIL_AT(error, type_entry(&spec->document, types[i].key), 0,
                           "fixed point is emitted only with 'arithmetic = int32' or 'int64'");
        if (type_is_floating(type) && type->bits < 32 && language != LANGUAGE_C)
            return FAIL_AT(error, type_entry(&spec->document, types[i].key), 0,
                           "%s is emitted only as C", type->name);
    }
    const bool has_own_mode =
        !has_integer_arithmetic(numerics) &&
        (numerics->rounding != ROUND_NEAREST || (numerics->flushes && language == LANGUAGE_RUST));
    return language == LANGUAGE_C || !has_own_mode ||
           FAIL_AT(error,
                   spec_entry(spec,
                              numerics->rounding != ROUND_NEAREST ? KEY_ROUNDING : KEY_SUBNORMALS),
                   0, "this language cannot ask for that mode; only C can");
}

static bool needs_ranges(const Expr *formula, const Numerics *numerics) {
    int operations = 0;
    bool needs = false;
    for (const Node *node = formula->nodes; node < formula->nodes + formula->count; node++) {
        operations += node->has_x;
        needs |= depends_on_ranges(node);
    }
    return needs && operations <= MOST_RANGED_NODES && has_bit_forms(numerics);
}

static void write_preamble(Text *text, const Unit *unit, Language language, bool has_calls) {
    const Numerics *numerics = unit->helpers.numerics;
    const bool has_integers = has_integer_arithmetic(numerics);
    if (language == LANGUAGE_GLSL)
        text_printf(text, "#version 450\n%s\n",
                    numerics->arithmetic.bits == 64 && (has_integers || unit->uses_bits)
                        ? "#extension GL_ARB_gpu_shader_int64 : require\n"
                        : "");
    if (language != LANGUAGE_C)
        return;
    text_printf(
        text, "%s#include <stddef.h>\n#include <stdint.h>\n%s\n",
        has_integers || !(has_calls || unit->helpers.code.length > 0) ? "" : "#include <math.h>\n",
        unit->uses_bits || unit->helpers.code.length > 0 ? "#include <string.h>\n" : "");
    write_guard_macro(text, unit->guard);
    write_loop_macros(text);
    if (unit->uses_bits)
        write_bit_casts(text, &numerics->arithmetic);
    text_append(text, text_string(&unit->helpers.code));
}

void emit_formula(Text *text, const Spec *spec, Language language, const char *name,
                  const char *comment) {
    Unit unit = {dialect_of(language), .helpers = {.function = name, .numerics = &spec->numerics}};
    Expr formula = expr_extract(&spec->expr, spec->formula);
    RangeFinder finder = {0};
    const bool has_ranges = needs_ranges(&formula, &spec->numerics);
    if (has_ranges)
        range_finder_init(&finder, spec);
    Text code = {0};
    const int steps = write_function(
        &code, &unit, &formula,
        has_ranges ? reach_on_inputs(&finder, spec->interval.ordinals) : NULL, name, false);
    write_array_form(&code, &unit, has_ranges ? &finder : NULL, steps);
    const OperationCounts counts = count_operations(&formula, expr_root(&formula));
    write_preamble(text, &unit, language, counts.fused + counts.roots + counts.others > 0);
    text_printf(text, "%s%s", comment, text_string(&code));
    text_clear(&code);
    text_clear(&unit.helpers.code);
    range_finder_clear(&finder);
    expr_clear(&formula);
}
