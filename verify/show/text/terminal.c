#include "show/text/terminal.h"

#include "base/number/line.h"
#include "base/util/memory.h"
#include "measure/conformance/rules.h"
#include "show/text/conformance_text.h"
#include "show/text/coverage.h"
#include "show/text/escape.h"
#include "show/text/explanation_text.h"
#include "show/text/misbehaviour.h"
#include "show/text/phrases.h"
#include "show/text/spectrum_text.h"
#include "show/text/verdict_text.h"

enum { WIDTH = 80, MOST_EXTREMA = 4, MOST_HISTOGRAM_ROWS = 16, BAR_WIDTH = 11 };

Palette palette_for(bool uses_colour) {
    return uses_colour ? (Palette){"\x1b[1m", "\x1b[32m", "\x1b[1;31m", "\x1b[0m"}
                       : (Palette){"", "", "", ""};
}

void terminal_lines(Text *text, const char *lines, size_t first_indent, size_t indent) {
    for (size_t spaces = first_indent; *lines != '\0'; spaces = indent) {
        const size_t length = strcspn(lines, "\n");
        char *line = copy_substring(lines, length);
        text_repeat(text, " ", spaces);
        escape_terminal(text, line);
        text_append(text, "\n");
        free(line);
        lines += length + (lines[length] == '\n');
    }
}

/* Prints a phrase and clears it. */
static void flush(Text *text, Text *phrase, size_t first_indent, size_t indent) {
    terminal_lines(text, text_string(phrase), first_indent, indent);
    text_clear(phrase);
}

static void write_heading(Text *text, const Result *result, Palette palette) {
    const Spec *spec = result->spec;
    text_append(text, palette.bold);
    escape_terminal(text, spec->name);
    text_printf(text, "%s%s", palette.plain, spec->texts[KEY_TITLE] != NULL ? ": " : "");
    escape_terminal(text, spec->texts[KEY_TITLE] != NULL ? spec->texts[KEY_TITLE] : "");
    Text candidate = {0};
    phrase_candidate(&candidate, spec);
    size_t shown = candidate.length > (size_t)2 * WIDTH ? WIDTH : candidate.length;
    while (((unsigned char)text_string(&candidate)[shown] & 0xc0) == 0x80)
        shown--;
    Text phrase = {0};
    char *interval = interval_words(spec);
    text_printf(&phrase, "\n%.*s%s against %s on %s\n", (int)shown, text_string(&candidate),
                shown < candidate.length ? "..." : "", spec->texts[KEY_REFERENCE], interval);
    free(interval);
    phrase_conditions(&phrase, result);
    phrase_coverage(&phrase, result);
    flush(text, &phrase, 0, 0);
    text_clear(&candidate);
}

static void write_jumps(Text *text, const Result *result, const char *label, const Jumps *jumps) {
    if (!jumps->has_branches)
        return;
    Text phrase = {0};
    phrase_jumps(&phrase, result, jumps);
    text_printf(text, "  %-9s ", label);
    flush(text, &phrase, 0, strlen("  absolute  "));
}

static void write_exact(Text *text, const Result *result, Palette palette) {
    const ExactResult *exact = &result->exact;
    text_printf(text, "\n%sExact error%s: the formula in real arithmetic%s\n", palette.bold,
                palette.plain,
                !exact->is_clipped                                ? ""
                : type_is_floating(&result->spec->numerics.input) ? ", as far as the largest float"
                                                                  : ", over the type's range");
    Text reading = {0};
    phrase_magic_sums(&reading, result->spec);
    if (reading.length > 0)
        flush(text, &reading, 2, 4);
    for (Metric metric = METRIC_ABS; metric <= METRIC_REL; metric++) {
        text_printf(text, "  %-9s ", metric_title(result->spec, metric));
        phrase_exact_maximum(text, result->spec, &exact->maxima[metric]);
        text_append(text, "\n");
    }
    write_jumps(text, result, "jump", &exact->jumps);
    write_jumps(text, result, "kink", &exact->kinks);
    const size_t shown =
        exact->extremum_count > MOST_EXTREMA ? MOST_EXTREMA - 1 : exact->extremum_count;
    for (size_t i = 0; i < shown; i++)
        text_printf(text, "  %-8s %s%s at x = %s\n", i == 0 ? "extrema" : "",
                    exact->extrema[i].error < 0 ? "" : "+",
                    rounded(exact->extrema[i].error, 10).text,
                    place_numeral(result->spec, &exact->extrema[i]).text);
    if (shown < exact->extremum_count)
        text_printf(text, "            and %zu more, which --json lists\n",
                    exact->extremum_count - shown);
    if (exact->has_too_many_extrema)
        text_append(text, "  extrema   too many to list\n");
}

static Numeral reference_in_lsb(const Spec *spec, const Point *point) {
    Numeral numeral;
    snprintf(numeral.text, sizeof numeral.text, "%.3f",
             point->reference / spec->numerics.result.least_ulp);
    return isnan(point->reference) ? (Numeral){"nan"} : numeral;
}

/* Doubles and pairs need two lines. */
static Numeral argument_numeral(const NumberType *type, double value) {
    return (type->family == FAMILY_FIXED ? full_value : exact_value)(type, value);
}

static void write_long_point(Text *text, const Spec *spec, const char *label, const char *error,
                             const Point *point) {
    const Numerics *numerics = &spec->numerics;
    text_printf(text, "  %-9s %-16s %s\n", label, error,
                input_as(numerics, point->input, argument_numeral).text);
    text_printf(text, "  %9s result %s, reference %s\n", "",
                (numerics->result.family == FAMILY_FIXED ? full_value : decimal_value)(
                    &numerics->result, point->result)
                    .text,
                reference_numeral(spec, point->reference).text);
}

static void write_point(Text *text, const Spec *spec, const char *label, const char *error,
                        const Point *point) {
    if (takes_lines(&spec->numerics)) {
        write_long_point(text, spec, label, error, point);
        return;
    }
    text_printf(text, "  %-9s %-16s %-16s %-15s %s\n", label, error,
                (spec->numerics.input.family == FAMILY_FIXED ? decimal_value : exact_value)(
                    &spec->numerics.input, point->input.x)
                    .text,
                decimal_result(spec, point->result).text, rounded(point->reference, 10).text);
    const Numerics *numerics = &spec->numerics;
    const bool has_raw_input = numerics->input.family == FAMILY_FIXED;
    const bool has_raw_result = numerics->result.family == FAMILY_FIXED;
    if (has_raw_input || has_raw_result)
        text_printf(text, "  %26s %-*s", "raw", has_raw_result ? 17 : 0,
                    has_raw_input ? raw_value(&numerics->input, point->input.x).text : "");
    if (has_raw_result)
        text_printf(text, "%-15s %s", raw_value(&numerics->result, point->result).text,
                    reference_in_lsb(spec, point).text);
    text_append(text, has_raw_input || has_raw_result ? "\n" : "");
}

static void write_errors(Text *text, const Result *result) {
    if (takes_lines(&result->spec->numerics))
        text_printf(text, "  %-9s %-16s %s\n", "",
                    result->is_searched ? "largest found" : "largest", "at");
    else
        text_printf(text, "  %-9s %-16s %-16s %-15s %s\n", "", "largest", "at input", "result",
                    "reference");
    for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
        char *error = format_string(
            "%s%s", bound_mark(result),
            rounded(result_maximum(result, metric), result_is_exhaustive(result) ? 10 : 7).text);
        if (result->has_maximum[metric])
            write_point(text, result->spec, metric_title(result->spec, metric), error,
                        &result->maxima[metric]);
        else
            text_printf(text, "  %-9s no input has one\n", metric_title(result->spec, metric));
        free(error);
    }
    if (result->has_upper && !result_is_exhaustive(result)) {
        text_printf(text, "  %-9s ", "proved");
        phrase_uppers(text, result);
        text_append(text, "\n");
    }
    for (int side = LOW; side <= HIGH; side++) {
        if (result->has_end[side] && result->spec->interval.ends[side] != NO_NODE &&
            result->spec->numerics.arity == 1)
            write_point(text, result->spec, side == LOW ? "low end" : "high end",
                        result->is_end_outside[side] ? "(just outside)" : "", &result->ends[side]);
    }
}

static void write_totals(Text *text, const Result *result, Palette palette) {
    const uint64_t mismatches = result->mismatches;
    text_printf(text, "  %-9s ", "results");
    if (result->results.count > 0)
        text_printf(text,
                    takes_lines(&result->spec->numerics) ? "from %s to %s;\n            "
                                                         : "from %s to %s; ",
                    decimal_result(result->spec, result->results.first).text,
                    decimal_result(result->spec, result->results.last).text);
    text_printf(text, "%s%s correctly rounded\n",
                percentage(result_correct_count(result), result->counted).text,
                result->is_searched                                        ? " of an even sample"
                : result->is_quick                                         ? " of the sample"
                : result->behaviour.is_partial || result_is_sparse(result) ? " of those"
                                                                           : " of inputs");
    if (result->has_average) {
        Text phrase = {0};
        phrase_average(&phrase, result);
        text_printf(text, "  %-9s ", "average");
        flush(text, &phrase, 0, strlen("  absolute  "));
    }
    if (!result->spec->numerics.result.has_nan) {
        if (result->matches > 0)
            text_printf(text,
                        "  %-9s %s%s inputs have no reference, so any result counts as right\n",
                        "specials", bound_mark(result), grouped(result->matches).text);
        return;
    }
    if (result->matches + mismatches == 0) {
        text_printf(text, "  %-9s no %sNaN or infinity%s\n", "specials",
                    result->is_searched ? "wrong " : "", result->is_searched ? " was found" : "");
        return;
    }
    text_printf(text, "  %-9s %s%s %s match; %s%s%s do not%s\n", "specials", bound_mark(result),
                grouped(result->matches).text, specials_words(result->spec),
                mismatches > 0 ? palette.bad : "", bound_mark(result), grouped(mismatches).text,
                mismatches > 0 ? palette.plain : "");
    if (mismatches > 0) {
        text_printf(text, "  %-9s ", "");
        phrase_point(text, result->spec, &result->first_mismatch);
        text_append(text, "\n");
    }
}

static void write_wrong_zeros(Text *text, const Result *result) {
    if (result->wrong_zeros == 0)
        return;
    Text phrase = {0};
    phrase_wrong_zeros(&phrase, result);
    text_printf(text, "  %-9s ", "zeros");
    flush(text, &phrase, 0, strlen("  absolute  "));
}

/* Writes two columns. The bins of a long histogram are joined in pairs or threes, from the third
 * up. */
static void write_histogram(Text *text, const Result *result, Palette palette) {
    const int bins = bins_used(result->histogram);
    const int joined = bins <= MOST_HISTOGRAM_ROWS ? 1 : (bins - 3) / (MOST_HISTOGRAM_ROWS - 2) + 1;
    uint64_t counts[MOST_HISTOGRAM_ROWS] = {0};
    Numeral labels[MOST_HISTOGRAM_ROWS];
    uint64_t most = 1;
    int rows = 0;
    for (int bin = 0; bin < bins; bin++) {
        const int row = bin < 2 ? bin : 2 + (bin - 2) / joined;
        counts[row] += result->histogram[bin];
        most = counts[row] > most ? counts[row] : most;
        labels[row] = bin_numeral(bin);
        if (joined > 1 && bin >= 2)
            snprintf(labels[row].text, sizeof labels[row].text, "to 2^%d", bin - 1);
        rows = row + 1;
    }
    if (rows > 0 && result->is_searched)
        text_printf(
            text, "\n%sSteps from the correctly rounded result%s, in an even sample of %s %s\n",
            palette.bold, palette.plain, grouped(result->counted).text, inputs_word(result->spec));
    else if (rows > 0)
        text_printf(text, "\n%sSteps from the correctly rounded result%s, and %show many inputs\n",
                    palette.bold, palette.plain, !result_is_exhaustive(result) ? "at least " : "");
    const int height = rows > 4 ? (rows + 1) / 2 : rows;
    for (int line = 0; line < height; line++) {
        for (int row = line; row < rows; row += height) {
            const size_t bar = (size_t)(counts[row] * BAR_WIDTH / most);
            const size_t drawn = bar == 0 && counts[row] > 0 ? 1 : bar;
            text_printf(text, "  %9s %13s%s", labels[row].text, grouped(counts[row]).text,
                        counts[row] > 0 ? " " : "");
            text_repeat(text, bar > 0 ? "#" : ".", drawn);
            if (row + height < rows)
                text_repeat(text, " ", drawn > 0 ? BAR_WIDTH - drawn : BAR_WIDTH + 1);
        }
        text_append(text, "\n");
    }
}

static void write_verdicts(Text *text, const Result *result, Palette palette) {
    text_append(text, result->verdict_count > 0 ? "\n" : "");
    for (size_t i = 0; i < result->verdict_count; i++) {
        const Verdict *verdict = &result_deciding(result, i)->verdicts[i];
        const bool is_claim = verdict->requirement->is_claim;
        text_printf(text, "%s%-5s%s %s", verdict->holds ? palette.good : palette.bad,
                    verdict_word(verdict), palette.plain, is_claim ? "published claim: " : "");
        Text phrase = {0};
        phrase_requirement(&phrase, verdict->requirement);
        text_append(&phrase, pass_words(result, verdict).text);
        text_append(&phrase, "\n");
        for (const Result *part = result; part != NULL; part = part->next) {
            if (i >= part->verdict_count ||
                (verdict_is_plain_pass(&part->verdicts[i]) && part->verdicts[i].tiny == 0))
                continue;
            text_append(&phrase, part_word(part));
            phrase_verdict(&phrase, part, &part->verdicts[i]);
            text_append(&phrase, "\n");
        }
        flush(text, &phrase, 0, 6);
    }
}

static const char *part_title(const Result *result) {
    return style_words(result->spec, result->style)->after_error;
}

static void write_spectrum(Text *text, const Result *result, Palette palette) {
    if (spectrum_obstacle(result) != NULL)
        text_printf(text, "\nThere is no spectrum, because %s.\n", spectrum_obstacle(result));
    if (!result_has_spectrum(result))
        return;
    text_printf(text, "\n%sSpectrum%s%s: ", palette.bold, part_title(result), palette.plain);
    phrase_spectrum_method(text, result);
    for (DistortionKind level = 0; level < DISTORTION_KINDS; level++) {
        text_printf(text, "\n  %-9s ", level_titles[level]);
        phrase_level(text, result, level);
    }
    text_append(text, "\n  harmonics ");
    phrase_first_harmonics(text, result);
    text_append(text, "\n");
}

static void write_sweep(Text *text, const Result *result, Palette palette) {
    text_printf(text, "\n%s%s error%s%s: %s %s", palette.bold, type_words(result->spec).text,
                part_title(result), palette.plain,
                result->is_searched            ? "a search with"
                : result->is_quick             ? "a sample of"
                : result->behaviour.is_partial ? "partial, with"
                : result_is_sparse(result)     ? "recorded at"
                                               : "all",
                grouped(result->inputs).text);
    if (!result_is_exhaustive(result))
        text_printf(text, " %s the %s", result->is_searched ? "tries among" : "of",
                    count_numeral(spec_input_count(result->spec)).text);
    text_printf(text, " %s%s%s\n", inputs_word(result->spec),
                result_is_exhaustive(result) && result->excepted > 0 ? " that are not excepted"
                                                                     : "",
                style_words(result->spec, result->style)->after_inputs);
    write_errors(text, result);
    write_totals(text, result, palette);
    write_wrong_zeros(text, result);
    write_histogram(text, result, palette);
    write_spectrum(text, result, palette);
}

void terminal_result(Text *text, const Result *result, Palette palette) {
    write_heading(text, result, palette);
    if (result->has_exact)
        write_exact(text, result, palette);
    bool has_all_figures = true;
    for (const Result *part = result; part != NULL; part = part->next) {
        has_all_figures &= result_has_figures(part);
        if (result_has_figures(part))
            write_sweep(text, part, palette);
    }
    if (has_all_figures)
        write_verdicts(text, result, palette);
    for (const Result *part = result; part != NULL; part = part->next) {
        Text finding = {0};
        phrase_misbehaviour(&finding, part);
        if (finding.length > 0)
            text_printf(text, "\n%sFAIL%s  ", palette.bad, palette.plain);
        flush(text, &finding, 0, 6);
    }
}

void terminal_binades(Text *text, const Result *result, Palette palette) {
    text_printf(text, "\n%sLargest error%s in each %s%s, %s\n", palette.bold, part_title(result),
                result->spec->numerics.arity > 1 ? "stretch of x" : "binade", palette.plain,
                result->is_searched ? "as far as found: lower bounds"
                : result->is_quick  ? "of the sample"
                : result->behaviour.is_partial || result_is_sparse(result) ? "of the inputs tried"
                                                                           : "rounded up");
    const int width = type_is_float64(&result->spec->numerics.input) ? 24 : 15;
    text_printf(text, "  %-*s %-*s %-10s %-10s %-10s %s\n", width, "from", width, "to", "absolute",
                "relative", metric_title(result->spec, METRIC_ULP), "mismatches");
    for (const Envelope *binade = result->binades; binade < result->binades + result->binade_count;
         binade++) {
        text_printf(text, "  %-*s %-*s", width,
                    decimal_input(result->spec, binade->inputs.first).text, width,
                    decimal_input(result->spec, binade->inputs.last).text);
        for (Metric metric = 0; metric < METRIC_COUNT; metric++)
            text_printf(text, " %-10s", binade_numeral(binade, metric).text);
        text_printf(text, " %s\n", grouped(binade->mismatches).text);
    }
}

/* Breaks a paragraph at its spaces so that it fits, prints it and clears it. A >= stays with its
 * number. */
static void flush_paragraph(Text *text, Text *paragraph, size_t indent) {
    char *line = paragraph->data;
    char *space = NULL;
    for (char *next = line; *next != '\0'; next++) {
        space = *next == ' ' && (next - line < 2 || !starts_with(next - 2, ">=")) ? next : space;
        if (space != NULL && (size_t)(next - line) + indent >= WIDTH) {
            *space = '\n';
            line = space + 1;
            space = NULL;
        }
    }
    flush(text, paragraph, indent, indent);
}

static void write_shares(Text *text, const Spec *spec, const Explanation *explanation) {
    enum { MOST_ROWS = 20 };
    ShareRow *rows;
    const size_t count = tabulate_shares(&rows, spec, explanation, MOST_ROWS);
    int widths[SHARE_COLUMNS];
    for (int column = 0; column < SHARE_COLUMNS; column++) {
        widths[column] = (int)strlen(share_headings[column]);
        for (size_t i = 0; i < count; i++)
            widths[column] =
                (int)later(widths[column], (Ordinal)strlen(rows[i].cells[column].text));
    }
    for (size_t i = 0; i <= count && count > 0; i++) {
        Text line = {0};
        for (int column = 0; column < (explanation->is_split ? SHARE_COLUMNS : COLUMN_SHARE);
             column++)
            text_printf(&line, "  %*s", column == COLUMN_CAUSE ? -widths[column] : widths[column],
                        i == 0 ? share_headings[column] : rows[i - 1].cells[column].text);
        while (ends_with(line.data, " "))
            line.data[--line.length] = '\0';
        text_append(text, i == 0 ? "\n" : "");
        flush(text, &line, 0, 0);
    }
    free(rows);
}

void terminal_explanation(Text *text, const Spec *spec, const Explanation *explanation,
                          Palette palette) {
    if (explanation == NULL)
        return;
    Text phrase = {0};
    text_printf(text, "\n%sThe error%s at %s\n", palette.bold, palette.plain,
                named_input(spec, explanation->point.input).text);
    phrase_causes(&phrase, spec, explanation);
    flush_paragraph(text, &phrase, 2);
    write_shares(text, spec, explanation);
    text_printf(text, "\n%sWhat would help%s\n", palette.bold, palette.plain);
    if (explanation->advice_count == 0) {
        phrase_lack_of_advice(&phrase, explanation);
        flush_paragraph(text, &phrase, 2);
    }
    for (const Advice *advice = explanation->advice;
         advice < explanation->advice + explanation->advice_count; advice++) {
        phrase_advice(&phrase, spec, explanation, advice);
        flush_paragraph(text, &phrase, 2);
        phrase_changed_lines(&phrase, advice);
        flush(text, &phrase, 6, 6);
    }
}

void terminal_point(Text *text, const Spec *spec, const Point *point) {
    const NumberType *type = &spec->numerics.result;
    const Numerics *numerics = &spec->numerics;
    for (unsigned position = 0; position < numerics->arity; position++) {
        const Variable variable = variable_at(numerics, position);
        const double value = value_in_input(point->input, variable);
        text_printf(text, "  %-18s %s, bits %s\n",
                    numerics->arity == 1 ? "input" : variable_name(variable),
                    full_value(&numerics->arguments[variable], value).text,
                    bits_of_value(&numerics->arguments[variable], value).text);
    }
    text_printf(text, "  result             %s\n", full_value(type, point->result).text);
    text_printf(text, "  correctly rounded  %s\n",
                isnan(point->correct) ? "nan" : full_value(type, point->correct).text);
    text_printf(text, "  reference          %s\n", decimal_double(point->reference).text);
    if (point->is_assumed)
        text_append(
            text, "  not proved         a value is too near a limit or a rounding tie to decide\n");
    if (point->kind != POINT_FINITE) {
        text_printf(text, "  special            %s\n",
                    point->kind == POINT_MATCH ? "a match" : "a mismatch");
        return;
    }
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        if (metric != METRIC_REL || point->has_relative)
            text_printf(text, "  %s error%*s%s\n", metric_title(spec, metric),
                        13 - (int)strlen(metric_title(spec, metric)), "",
                        rounded(point->errors[metric], 10).text);
    text_printf(text, "  steps              %s\n", grouped(point->steps).text);
}

void terminal_status(Text *text, const Spec *spec, Status status) {
    if (spec_requirement(spec, REQUIRE_EXCEPTIONS) != NULL) {
        text_append(text, "  raised             ");
        phrase_flags(text, status);
        text_append(text, "\n");
    }
    if (spec_requirement(spec, REQUIRE_ERRNO) != NULL)
        text_printf(text, "  errno              %s\n", errno_word(errno_in(status)));
}
