#include "tools/emit/comment.h"

#include "base/util/memory.h"
#include "evaluation/formula/operations.h"
#include "show/text/escape.h"
#include "show/text/misbehaviour.h"
#include "show/text/phrases.h"
#include "tools/emit/c_guards.h"

/* Users' text can neither end the comment nor splice the next line to it. */
static void write_comment_line(Text *text, const char *start, const char *line) {
    Text plain = {0};
    escape_terminal(&plain, line);
    text_append(text, start);
    for (const char *next = text_string(&plain); *next != '\0'; next++) {
        text_append_char(text, *next);
        if ((*next == '*' && next[1] == '/') || (*next == '/' && next[1] == '*') ||
            (*next == '?' && next[1] == '?'))
            text_append(text, " ");
    }
    text_append(text, ends_with(text_string(&plain), "\\") ? " .\n" : "\n");
    text_clear(&plain);
}

static void write_errors(Text *text, const Result *result) {
    const Spec *spec = result->spec;
    const char *other = last_type(&spec->numerics)->name;
    const bool is_mixed = strcmp(spec->numerics.input.name, other) != 0;
    text_printf(text,
                result->is_searched
                    ? " *\n * Searched by ulpscope, with %s tries among the %s%s%s %s there:\n"
                    : " *\n * Verified by ulpscope on all %s %s%s%s %s there:\n",
                grouped(result->inputs).text, spec->numerics.input.name, is_mixed ? " and " : "",
                is_mixed ? other : "", inputs_word(spec));
    for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
        if (!result->has_maximum[metric])
            continue;
        const double most = result_maximum(result, metric);
        text_printf(text, " *   %s error ", metric_title(spec, metric));
        if (!result->is_searched)
            text_printf(text, "<= %s\n", rounded_up(most * (1 + 1e-9), 4).text);
        else if (result->has_upper && isfinite(result->upper[metric]))
            text_printf(text, ">= %s, and proved <= %s\n", rounded(most, 7).text,
                        rounded_up(result->upper[metric], 4).text);
        else
            text_printf(text, ">= %s, a lower bound; no upper one is proved\n",
                        rounded(most, 7).text);
    }
    if (result->mismatches > 0)
        text_printf(text, " *   but at %s%s %s a NaN or infinity does not match\n",
                    bound_mark(result), grouped(result->mismatches).text, inputs_word(spec));
}

static void write_fault(Text *text, const Result *result) {
    Text lines = {0};
    phrase_fault(&lines, result->spec, &result->behaviour.fault);
    lines.data[strcspn(lines.data, "\n")] = '\0';
    write_comment_line(text, " *\n * FAILS: ", lines.data);
    text_clear(&lines);
}

static void write_floating_terms(Text *text, const Spec *spec) {
    static const char *const modes[ROUNDING_COUNT] = {
        [ROUND_NEAREST] = "round-to-nearest",
        [ROUND_ZERO] = "FE_TOWARDZERO with -frounding-math",
        [ROUND_UP] = "FE_UPWARD with -frounding-math",
        [ROUND_DOWN] = "FE_DOWNWARD with -frounding-math"};
    const NumberType *const types[] = {&spec->numerics.input, &spec->numerics.result,
                                       last_type(&spec->numerics)};
    static const char *const roles[] = {"input", "result", "argument y"};
    for (size_t i = 0; i < COUNT_OF(types) - !has_mixed_arguments(&spec->numerics); i++)
        if (element_is_integer(element_for(types[i])) && type_is_floating(types[i]))
            text_printf(text, " * The %s is the bits of a number in %s.\n", roles[i],
                        types[i]->name);
    text_printf(text, " * That takes %s, %s, and no -ffast-math.\n *\n",
                modes[spec->numerics.rounding],
                spec->numerics.flushes ? "FTZ and DAZ" : "subnormals");
    Expr formula = expr_extract(&spec->expr, spec->formula);
    write_vector_flags(text, &formula, &spec->numerics);
    expr_clear(&formula);
}

/* These are from the sections "Range and Precision" and "The Precise Qualifier" of GLSL 4.50. */
static const char gpu_terms[] =
    " * Those figures are of IEEE 754 arithmetic, which a GPU does not promise. It may flush\n"
    " * subnormals to 0, round in another direction, give any result for a NaN or an infinity,\n"
    " * be 2.5 ULP off in a division and more in sqrt, and round the product of an fma.\n"
    " * `precise` keeps it from reordering the steps. To measure your own GPU, use `command`.\n";

static void write_terms(Text *text, const Spec *spec, Language language) {
    const Numerics *numerics = &spec->numerics;
    const bool has_integers = has_integer_arithmetic(numerics);
    const OperationCounts counts = count_operations(&spec->expr, spec->formula);
    if (has_integers)
        text_printf(text, " * It takes and returns raw integers: %s in, and %s out.\n",
                    numerics->input.name, numerics->result.name);
    if (!spec->interval.is_all || numerics->arity > 1)
        text_append(text, " * Nothing is promised of other inputs.\n");
    if (language == LANGUAGE_GLSL)
        text_append(text, has_integers ? " * A GPU promises these results only with integers of "
                                         "full precision, which is highp.\n"
                                       : gpu_terms);
    else if (language == LANGUAGE_RUST && counts.fused > 0)
        text_append(
            text,
            " * mul_add is fast only where the target has FMA, as with -C target-cpu=native.\n");
    else if (language == LANGUAGE_C && has_integers)
        text_append(text, " * That takes a >> that keeps the sign, as gcc, clang and MSVC have.\n");
    else if (language == LANGUAGE_C)
        write_floating_terms(text, spec);
}

void write_comment(Text *text, const Result *result, Language language) {
    const Spec *spec = result->spec;
    Text line = {0};
    char *interval = interval_words(spec);
    text_printf(&line, "%s on %s, as %s.", spec->texts[KEY_REFERENCE], interval,
                spec->texts[KEY_FORMULA]);
    free(interval);
    write_comment_line(text, "/* ", text_string(&line));
    for (Key key = KEY_TITLE; key <= KEY_ORIGIN; key++)
        if (spec->texts[key] != NULL)
            write_comment_line(text, " * ", spec->texts[key]);
    if (result_has_fault(result))
        write_fault(text, result);
    else
        write_errors(text, result);
    for (const Verdict *verdict = result->verdicts;
         verdict < result->verdicts + result->verdict_count; verdict++) {
        if (verdict->requirement->is_claim ||
            (verdict->holds && verdict->requirement->rule->syntax == VALUE_LIMIT))
            continue;
        text_clear(&line);
        phrase_requirement(&line, verdict->requirement);
        text_append(&line, pass_words(result, verdict).text);
        write_comment_line(text, verdict->holds ? " *   " : " *   FAILS: ", text_string(&line));
    }
    write_terms(text, spec, language);
    text_append(text, " */\n");
    text_clear(&line);
}
