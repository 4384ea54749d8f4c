#include "tools/fit/definition.h"

#include "base/util/numeral.h"
#include "result/result.h"
#include "tools/fit/pieces.h"

static void write_factor(Text *text, const char *variable, int power) {
    text_append(text, variable);
    if (power > 1)
        text_printf(text, "^%d", power);
}

bool write_polynomial(Text *text, const Draft *draft, bool is_denominator, PolynomialNames names) {
    const char letter = names.letter;
    int powers[MAX_FIT_TERMS];
    size_t count = 0;
    bool uses_square = true;
    for (size_t i = 0; i < draft->problem->term_count; i++) {
        if (draft->coefficients[i] != NULL &&
            draft->problem->terms[i].is_in_denominator == is_denominator) {
            powers[count++] = draft->problem->terms[i].power;
            uses_square &= (powers[count - 1] - powers[0]) % 2 == 0;
        }
    }
    if (count == 0) {
        text_append(text, "0");
        return false;
    }
    const bool is_bracketed = powers[0] > 0 && count > 1 && !draft->uses_fma;
    if (powers[0] > 0) {
        write_factor(text, names.variable, powers[0]);
        text_append(text, is_bracketed ? "*(" : "*");
    }
    for (size_t i = 0; i + 1 < count; i++) {
        if (draft->uses_fma)
            text_append(text, "fma(");
        else
            text_printf(text, "%c%d + ", letter, powers[i]);
        write_factor(text, uses_square ? names.square : names.variable,
                     (powers[i + 1] - powers[i]) / (uses_square ? 2 : 1));
        text_append(text, draft->uses_fma ? ", " : i + 2 < count ? "*(" : "*");
    }
    text_printf(text, "%c%d", letter, powers[count - 1]);
    for (size_t i = count - 1; i-- > 0;) {
        if (draft->uses_fma)
            text_printf(text, ", %c%d)", letter, powers[i]);
        else if (i > 0 || is_bracketed)
            text_append(text, ")");
    }
    return uses_square && count > 1;
}

/* The formula, and the names that it needs first. Returns whether those need the square. */
static bool write_formula(Text *text, const Draft *draft, const char *variable) {
    const Form *form = draft->problem->form;
    text_append(text, "formula   = ");
    if (form != NULL)
        text_printf(text, "%s\n\n[let]\n" POLYNOMIAL_NAME " = ", form->text);
    const char *break_after = form != NULL ? "\n" : "\n\n[let]\n";
    if (draft_is_rational(draft))
        text_printf(text, "p/" DENOMINATOR_NAME "%sp = ", break_after);
    bool uses_square = write_polynomial(text, draft, false, (PolynomialNames){variable, "s", 'c'});
    if (draft_is_rational(draft)) {
        text_append(text, "\n" DENOMINATOR_NAME " = ");
        uses_square |= write_polynomial(text, draft, true, (PolynomialNames){variable, "s", 'd'});
    }
    text_append(text, draft_is_rational(draft) ? "\n" : break_after);
    return uses_square;
}

static void write_variable(Text *text, const Problem *problem) {
    const bool is_zoomed = problem->zoom_bits != 0;
    text_printf(text, "t = %sx %c %s", is_zoomed ? "(" : "", problem->centre < 0 ? '+' : '-',
                hex_float(fabs(problem->centre)).text);
    if (is_zoomed)
        text_printf(text, ")*2^%d", problem->zoom_bits);
    text_append(text, "\n");
}

/* Writes the entry without its remark. */
static void write_entry(Text *text, size_t index, const char *value) {
    enum { ON_A_LINE = 4 };
    text_printf(text, "%s%.*s", index % ON_A_LINE == 0 ? ",\n    " : ", ", (int)strcspn(value, " "),
                value);
}

static void write_index_and_variable(Text *text, const Problem *pieces, bool has_variable) {
    const bool is_fraction = has_variable && variable_is_fraction(pieces);
    text_append(text, "u = ");
    write_index(text, pieces);
    text_printf(text, "\ni = min(%s, %zu)\n", is_fraction ? "floor(u)" : "u",
                pieces->piece_count - 1);
    text_append(text, is_fraction ? "t = u - i\n" : "");
    if (is_fraction || !has_variable)
        return;
    text_append(text, "t = x - table(i");
    for (size_t i = 0; i < pieces->piece_count; i++)
        write_entry(text, i, hex_float(pieces[i].centre).text);
    text_append(text, ")\n");
}

static void write_coefficients(Text *text, const Draft *drafts, size_t count) {
    const Problem *problem = drafts->problem;
    for (size_t term = 0; term < problem->term_count; term++) {
        if (drafts->coefficients[term] == NULL)
            continue;
        text_printf(text, "%s = %s", term_name(&problem->terms[term]).text,
                    count > 1 ? "table(i" : drafts->coefficients[term]);
        for (size_t i = 0; i < count && count > 1; i++)
            write_entry(text, i, drafts[i].coefficients[term]);
        text_append(text, count > 1 ? ")\n" : "\n");
    }
}

/* One piece alone is held to what can be told from its own inputs. */
static void write_requirements(Text *text, const Spec *spec, const Extent *of_piece) {
    text_append(text, "\n[require]\n");
    for (const Requirement *requirement = spec->requirements;
         requirement < spec->requirements + spec->requirement_count; requirement++) {
        const RequirementKind kind = requirement->kind;
        if (of_piece == NULL || (is_float_limit(kind) && !requirement->has_part) ||
            kind == REQUIRE_RANGE || kind == REQUIRE_MONOTONIC)
            text_printf(text, "%s = %s\n", requirement_rules[kind].name, requirement->text);
        size_t inside = 0;
        for (size_t i = 0;
             of_piece != NULL && kind == REQUIRE_EXACT_AT && i < requirement->point_count; i++)
            if (requirement->points[i] >= of_piece->first &&
                requirement->points[i] <= of_piece->last)
                text_printf(text, "%s%s", inside++ == 0 ? "exact_at = " : ", ",
                            hex_float(requirement->points[i]).text);
        text_append(text, inside > 0 ? "\n" : "");
    }
}

static void write_heading(Text *text, const Problem *problem, const Extent *of_piece) {
    const Spec *spec = problem->spec;
    text_printf(text, "reference = %s\ninterval  = ", problem->reference);
    if (of_piece != NULL)
        text_printf(text, "[%s, %s]\n", hex_float(of_piece->first).text,
                    hex_float(of_piece->last).text);
    else
        text_printf(text, "%s\n", spec->texts[KEY_INTERVAL]);
    for (Key key = KEY_TYPE; key <= KEY_ARITHMETIC; key++)
        if (spec->texts[key] != NULL)
            text_printf(text, "%-9s = %s\n", key_names[key], spec->texts[key]);
}

char *drafts_definition(const Draft *drafts, size_t count) {
    const Problem *problem = drafts->problem;
    const Spec *spec = problem->spec;
    const bool is_one_piece = count == 1 && has_pieces(problem);
    const Extent inputs =
        is_one_piece ? extent_of(&spec->numerics.input, piece_inputs(problem)) : (Extent){0};
    Text text = {0};
    write_heading(&text, problem, is_one_piece ? &inputs : NULL);
    bool has_variable = false;
    for (size_t i = 0; i < problem->term_count; i++)
        has_variable |= drafts->coefficients[i] != NULL && problem->terms[i].power > 0;
    const char *variable =
        has_variable && (problem->centre != 0 || has_pieces(problem)) ? "t" : "x";
    const bool uses_square = write_formula(&text, drafts, variable);
    if (count > 1)
        write_index_and_variable(&text, drafts->problem, has_variable);
    else if (variable[0] == 't')
        write_variable(&text, problem);
    if (uses_square)
        text_printf(&text, "s = %s*%s\n", variable, variable);
    write_coefficients(&text, drafts, count);
    write_requirements(&text, spec, is_one_piece ? &inputs : NULL);
    return text_release(&text);
}

char *formula_definition(const Problem *problem, const char *formula) {
    Text text = {0};
    write_heading(&text, problem, NULL);
    text_printf(&text, "formula   = %s", formula);
    write_requirements(&text, problem->spec, NULL);
    return text_release(&text);
}
