#include "show/text/phrases.h"

#include "base/util/memory.h"
#include "evaluation/formula/operations.h"
#include "evaluation/runner/modes.h"

const char *metric_title(const Spec *spec, Metric metric) {
    static const char *const titles[METRIC_COUNT] = {"absolute", "relative", "ULP"};
    return metric == METRIC_ULP && !type_is_floating(&spec->numerics.result) ? "LSB"
                                                                             : titles[metric];
}

double drawn_unit(const Spec *spec, Metric metric) {
    const NumberType *type = &spec->numerics.result;
    return metric == METRIC_ABS && !type_is_floating(type) ? type->least_ulp : 1;
}

const char *drawn_error_words(const Spec *spec, Metric metric) {
    static const char *const words[METRIC_COUNT] = {"absolute error", "relative error",
                                                    "ULP error"};
    return metric != METRIC_REL && !type_is_floating(&spec->numerics.result) ? "error in LSB"
                                                                             : words[metric];
}

Numeral input_numeral(const Spec *spec, Input input) {
    return spec->numerics.arity > 1 ? named_input(spec, input)
                                    : full_value(&spec->numerics.input, input.x);
}

Numeral named_input(const Spec *spec, Input input) {
    return input_as(&spec->numerics, input, full_value);
}

Numeral reference_numeral(const Spec *spec, double reference) {
    return type_is_float64(&spec->numerics.result) ? decimal_double(reference)
                                                   : rounded(reference, 10);
}

Numeral count_numeral(double count) {
    return count < 0x1p53 ? grouped((uint64_t)count) : rounded(count, 3);
}

Numeral decimal_input(const Spec *spec, double x) {
    return decimal_value(&spec->numerics.input, x);
}

Numeral decimal_result(const Spec *spec, double result) {
    return decimal_value(&spec->numerics.result, result);
}

bool reads_in_pi(const Spec *spec) {
    bool has_pi = false;
    for (int side = LOW; side <= HIGH; side++) {
        const double parts = spec->interval.values[side] / M_PI * 24;
        if (!(fabs(parts) <= 192) || fabs(parts - rint(parts)) > 1e-14 * fabs(parts))
            return false;
        has_pi |= parts != 0;
    }
    return has_pi;
}

Numeral place_numeral(const Spec *spec, const CurvePoint *point) {
    if (!reads_in_pi(spec) || point->x == 0)
        return rounded(point->x, 10);
    Numeral numeral;
    snprintf(numeral.text, sizeof numeral.text, "%.24s = %.24s pi", rounded(point->x, 10).text,
             rounded(point->x_over_pi, 10).text);
    return numeral;
}

Numeral bin_numeral(int bin) {
    Numeral numeral;
    if (bin < 3)
        snprintf(numeral.text, sizeof numeral.text, "%d", bin);
    else if (bin < 15)
        snprintf(numeral.text, sizeof numeral.text, "%.0f-%.0f", bin_steps(bin - 1) + 1,
                 bin_steps(bin));
    else
        snprintf(numeral.text, sizeof numeral.text, "to 2^%d", bin - 1);
    return numeral;
}

Numeral binade_numeral(const Envelope *binade, Metric metric) {
    return isnan(envelope_size(binade, metric)) ? (Numeral){"-"}
                                                : rounded_up(envelope_size(binade, metric), 3);
}

const char *verdict_word(const Verdict *verdict) {
    if (verdict->requirement->is_claim)
        return verdict_is_open(verdict) ? "open" : verdict->holds ? "true" : "exceeded";
    return verdict->holds ? "pass" : "FAIL";
}

const char *bound_mark(const Result *result) {
    return result_is_exhaustive(result) ? "" : ">= ";
}

static const char *span_words(const Spec *spec, Variable variable, Key key) {
    return !spec->intervals[variable].is_all                       ? spec->texts[key]
           : type_is_floating(&spec->numerics.arguments[variable]) ? "all floats"
                                                                   : "all values";
}

char *interval_words(const Spec *spec) {
    const char *xs = span_words(spec, VARIABLE_X, KEY_INTERVAL);
    Text words = {0};
    if (spec->numerics.arity == 1)
        text_append(&words, xs);
    else if (spec->texts[KEY_INTERVAL_Y] == NULL && !has_mixed_arguments(&spec->numerics))
        text_printf(&words, "x and y in %s", xs);
    else
        text_printf(&words, "x in %s and y in %s", xs,
                    span_words(spec, VARIABLE_Y, spec_key_of_y(spec)));
    if (spec_has_exception(spec))
        text_printf(&words, ", except where %s", spec->texts[KEY_EXCEPT]);
    return text_release(&words);
}

const char *inputs_word(const Spec *spec) {
    return spec->numerics.arity > 1 ? "pairs" : "inputs";
}

void phrase_uppers(Text *text, const Result *result) {
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        text_printf(text, "%s%s %s%s", metric > 0 ? ", " : "", metric_title(result->spec, metric),
                    isfinite(result->upper[metric]) ? "<= " : "not proved",
                    isfinite(result->upper[metric]) ? rounded_up(result->upper[metric], 4).text
                                                    : "");
}

static const char *sureness_words(const Result *result, const Verdict *verdict) {
    if (verdict->holds && verdict->lacks_records && !result->is_searched && !result->is_quick)
        return verdict->requirement->kind == REQUIRE_SAME_BITS ? ", only where results are recorded"
                                                               : ", only where -x is recorded too";
    if (verdict->holds && verdict->requirement->rule->subject == ABOUT_SPECTRUM)
        return result->distortion.spectrum.is_estimate ? ", estimated from samples" : "";
    if (!verdict_is_plain_pass(verdict) || result_is_exhaustive(result))
        return "";
    if (verdict->requirement->kind == REQUIRE_RMS)
        return ", on a sample; not proved";
    return verdict->is_proved && result->is_quick
               ? ", tried on the sample only, and proved for the rest"
           : verdict->is_proved       ? ", proved"
           : result->is_quick         ? ", on the sample only"
           : result->is_searched      ? ", as far as the search found; not proved"
           : result_is_sparse(result) ? ", on the recorded inputs only"
                                      : ", on the inputs that were tried";
}

Numeral pass_words(const Result *result, const Verdict *verdict) {
    const RequirementKind kind = verdict->requirement->kind;
    const bool has_gaps = verdict->holds && kind != REQUIRE_EXACT_AT;
    const bool has_excepted =
        spec_has_exception(result->spec) && (result->excepted > 0 || !result_is_exhaustive(result));
    Numeral words = {""};
    if (!is_exact_limit(kind))
        snprintf(words.text, sizeof words.text, "%s%s%s", sureness_words(result, verdict),
                 verdict->holds && result->spec->neighbours != NEIGHBOURS_NONE
                     ? "; neighbours sampled"
                     : "",
                 !has_gaps                      ? ""
                 : result->behaviour.is_partial ? "; crashes are left out"
                 : has_excepted                 ? "; the excepted inputs are left out"
                                                : "");
    return words;
}

const char *partner_words(const Spec *spec, Partner partner) {
    return partner == PARTNER_NEGATED                ? "-x"
           : spec->is_recorded                       ? "the next recorded input"
           : type_is_floating(&spec->numerics.input) ? "the next float"
                                                     : "the next input";
}

Numeral type_words(const Spec *spec) {
    const Numerics *numerics = &spec->numerics;
    Numeral words;
    if (has_mixed_arguments(numerics))
        snprintf(words.text, sizeof words.text, "%s and %s to %s", numerics->input.name,
                 last_type(numerics)->name, numerics->result.name);
    else if (!same_values(&numerics->input, &numerics->result))
        snprintf(words.text, sizeof words.text, "%s to %s", numerics->input.name,
                 numerics->result.name);
    else
        snprintf(words.text, sizeof words.text, "%s", numerics->result.name);
    return words;
}

const char *specials_words(const Spec *spec) {
    const Numerics *numerics = &spec->numerics;
    return !numerics->result.has_nan             ? "inputs without a reference"
           : numerics->flushes                   ? "NaNs, infinities and flushes"
           : numerics->rounding != ROUND_NEAREST ? "NaNs, infinities and overflows"
                                                 : "NaNs and infinities";
}

void phrase_candidate(Text *text, const Spec *spec) {
    char *const *texts = spec->texts;
    if (texts[KEY_SOURCE] == NULL && texts[KEY_LIBRARY] == NULL)
        text_append(text, texts[spec_candidate_key(spec)]);
    else
        text_printf(text, "%s in %s", texts[texts[KEY_CALL] != NULL ? KEY_CALL : KEY_SYMBOL],
                    texts[texts[KEY_SOURCE] != NULL ? KEY_SOURCE : KEY_LIBRARY]);
}

Numeral average_numeral(const Result *result, AverageKind kind) {
    enum { DIGITS = 3 };
    const double scale = kind == AVERAGE_CORRECT ? 100 : 1;
    const double value = result->average.values[kind] * scale;
    const double margin = result->average.margins[kind] * scale;
    if (isnan(value))
        return (Numeral){"-"};
    Numeral digits = rounded(value, DIGITS);
    if (kind == AVERAGE_CORRECT && value < 100 && strcmp(digits.text, "100") == 0)
        digits = (Numeral){">99.9"};
    const bool is_rough = margin > pow(10, floor(log10(fabs(value))) + 1 - (double)DIGITS);
    Numeral numeral;
    snprintf(numeral.text, sizeof numeral.text, "%.24s%s%.24s%s", digits.text,
             is_rough ? " +- " : "", is_rough ? rounded_up(margin, 1).text : "",
             kind == AVERAGE_CORRECT ? "%" : "");
    return numeral;
}

void phrase_average(Text *text, const Result *result) {
    if (!isnan(result->average.values[AVERAGE_RMS]))
        text_printf(
            text, "RMS %s, mean size %s, bias %s;\n", average_numeral(result, AVERAGE_RMS).text,
            average_numeral(result, AVERAGE_SIZE).text, average_numeral(result, AVERAGE_BIAS).text);
    text_printf(text, "%s correctly rounded; for %s%s",
                average_numeral(result, AVERAGE_CORRECT).text,
                result->spec->numerics.arity > 1 ? "x and y drawn evenly" : "an x drawn evenly",
                result->average.is_estimate ? ", estimated" : "");
}

void phrase_main_figure(Text *text, const Result *result) {
    const Metric metric = main_metric(result->spec);
    const Result *worst = result;
    uint64_t mismatches = 0;
    for (const Result *part = result; part != NULL; part = part->next) {
        if (result_maximum(part, metric) > result_maximum(worst, metric))
            worst = part;
        mismatches = part->mismatches > mismatches ? part->mismatches : mismatches;
    }
    if (!result_has_figures(result))
        return;
    if (worst->has_maximum[metric])
        text_printf(text, "%s%s %s", bound_mark(worst),
                    rounded(result_maximum(worst, metric), 4).text,
                    metric_title(result->spec, metric));
    else
        text_printf(text, "no %s error", metric_title(result->spec, metric));
    if (mismatches > 0)
        text_printf(text, ", %s%s mismatch%s", bound_mark(result), grouped(mismatches).text,
                    mismatches == 1 ? "" : "es");
}

void phrase_operations(Text *text, const Spec *spec) {
    if (!spec_has_formula(spec)) {
        if (spec->stated_operations > 0)
            text_printf(text, "%d (stated)", spec->stated_operations);
        else
            text_append(text, "-");
        return;
    }
    const OperationCounts counts = count_operations(&spec->expr, spec->formula);
    const struct {
        int count;
        const char *name;
    } kinds[] = {{counts.multiplications, "mul"}, {counts.additions, "add"},
                 {counts.fused, "fma"},           {counts.divisions, "div"},
                 {counts.roots, "sqrt"},          {counts.others, "other"}};
    text_printf(text, "%d", total_operations(counts));
    const char *separator = ": ";
    for (size_t i = 0; i < sizeof kinds / sizeof kinds[0]; i++) {
        if (kinds[i].count > 0) {
            text_printf(text, "%s%d %s", separator, kinds[i].count, kinds[i].name);
            separator = ", ";
        }
    }
}

void phrase_exact_maximum(Text *text, const Spec *spec, const ExactMaximum *maximum) {
    const Numeral place = place_numeral(spec, &maximum->at);
    const char *obstacle = proof_obstacle(maximum->status);
    if (maximum->status == PROOF_DONE && maximum->upper == 0)
        text_append(text, "0 everywhere, proved");
    else if (maximum->status == PROOF_DONE)
        text_printf(text, "%s at x = %s, proved", rounded(maximum->at.error, 10).text, place.text);
    else if (maximum->status == PROOF_UNBOUNDED)
        text_printf(text, "unbounded: %s = %s", obstacle, place.text);
    else if (maximum->status == PROOF_OUT_OF_WORK)
        text_printf(text, "from %s to %s; not proved: %s", rounded(maximum->lower, 10).text,
                    rounded_up(maximum->upper, 10).text, obstacle);
    else if (maximum->status == PROOF_OUT_OF_RANGE)
        text_printf(text, "not proved: %s", obstacle);
    else
        text_printf(text, "not proved: %s = %s", obstacle, place.text);
}

void phrase_magic_sums(Text *text, const Spec *spec) {
    const MagicSums *sums = &spec->magic_sums;
    for (const MagicSum *sum = sums->all; sum < sums->all + sums->count; sum++) {
        const Numeral magic = hex_float(fabs(sum->magic));
        text_printf(text, "%s(t %c %s) %c %s is read as ", sum > sums->all ? "\n" : "",
                    sum->magic > 0 ? '+' : '-', magic.text, sum->magic > 0 ? '-' : '+', magic.text);
        if (sum->grid == 1)
            text_append(text, "rint(t)");
        else
            text_printf(text, "t rounded to a multiple of 2^%d", double_exponent(sum->grid));
        text_printf(text, ", for t in [%s, %s].", rounded(sum->terms.low, 7).text,
                    rounded(sum->terms.high, 7).text);
    }
}

void phrase_jumps(Text *text, const Result *result, const Jumps *jumps) {
    const bool is_slope = jumps == &result->exact.kinks;
    if (jumps->count == 0) {
        text_append(text, !jumps->is_known
                              ? "unknown: there are too many branches, or an end of one is unclear"
                          : is_slope
                              ? "none: the slope is the same on both sides of each branch point"
                              : "none: the value is the same on both sides of each branch point");
        return;
    }
    const CurvePoint place = {jumps->x, jumps->x / M_PI, 0};
    text_printf(text, "%s%s at x = %s, %sfrom %s to %s",
                jumps->is_known ? "" : ">= ", rounded(jumps->size, 10).text,
                place_numeral(result->spec, &place).text, is_slope ? "where the slope goes " : "",
                rounded(jumps->values[0], 10).text, rounded(jumps->values[1], 10).text);
    if (jumps->count > 1)
        text_printf(text, ";\nthe largest of %s", grouped(jumps->count).text);
}

void phrase_requirement(Text *text, const Requirement *requirement) {
    const ValueSyntax syntax = requirement->rule->syntax;
    const char *relation =
        requirement->kind == REQUIRE_SFDR                                            ? ">="
        : syntax == VALUE_LIMIT || syntax == VALUE_COUNT || syntax == VALUE_DECIBELS ? "<="
                                                                                     : "=";
    text_printf(text, "%s %s %s", requirement->rule->name, relation, requirement->text);
}

void phrase_point(Text *text, const Spec *spec, const Point *point) {
    text_printf(text, "%s gives %s; the reference is %s", named_input(spec, point->input).text,
                decimal_result(spec, point->result).text,
                reference_numeral(spec, point->reference).text);
}

void phrase_result_and_error(Text *text, const Spec *spec, const Point *point) {
    text_append(text, exact_value(&spec->numerics.result, point->result).text);
    if (point->kind == POINT_FINITE)
        text_printf(text, ", an error of %s %s", rounded(fabs(point->errors[METRIC_ULP]), 4).text,
                    metric_title(spec, METRIC_ULP));
    else
        text_append(text, point->kind == POINT_MATCH ? ", which matches" : ", a mismatch");
}

const StyleWords *style_words(const Spec *spec, CallStyle style) {
    static const StyleWords alone = {"the body", "", "", "", "", "", ""};
    static const StyleWords alike = {
        "the body",
        "with equal lanes: ",
        "With that input in all lanes:\n",
        " with equal lanes",
        "",
        "",
        "Here each input gets a call of its own, with copies of it in the other lanes.\n"};
    static const StyleWords words[STYLE_COUNT] = {
        [STYLE_BODY] = {"the body", "in the body: ", "In the body:\n", " of the body", "", "",
                        "This is the kernel's body; its tail has a section of its own.\n"},
        [STYLE_TAIL] = {"the tail", "in the tail: ", "In the tail:\n", " of the tail",
                        ", one a call", "With one value a call:\n",
                        "This is the kernel's tail: one value a call.\n"},
        [STYLE_MIXED] = {
            "the call with other neighbours", "with other neighbours: ", "With other neighbours:\n",
            " with other neighbours", ", neighbours sampled",
            "With other values in the other lanes:\n",
            "Here each input is tried once, with sampled values in the other lanes.\n"}};
    return style != STYLE_BODY || spec->has_tail ? &words[style]
           : spec->neighbours != NEIGHBOURS_NONE ? &alike
                                                 : &alone;
}

const char *part_word(const Result *result) {
    return style_words(result->spec, result->style)->prefix;
}

void phrase_numerics(Text *text, const Spec *spec) {
    static const char *const directions[ROUNDING_COUNT] = {
        [ROUND_ZERO] = "toward zero", [ROUND_UP] = "up", [ROUND_DOWN] = "down"};
    const Numerics *numerics = &spec->numerics;
    if (numerics->arity > 1)
        text_printf(text, "Called as f(%s)\n", argument_names(numerics));
    if (spec_has_integer_formula(spec))
        text_printf(text, "Computed on raw integers, in %s\n", numerics->arithmetic.name);
    else if (!same_type(&numerics->arithmetic, &numerics->result))
        text_printf(text, "Computed in %s\n", numerics->arithmetic.name);
    if (numerics->rounding != ROUND_NEAREST)
        text_printf(text, "Rounding %s\n", directions[numerics->rounding]);
    if (spec->texts[KEY_OVERFLOW] != NULL)
        text_printf(text, "Overflow %s\n",
                    numerics->result.saturates      ? "saturates"
                    : numerics->result.has_infinity ? "gives infinity"
                                                    : "gives NaN");
    if (numerics->flushes)
        text_append(
            text,
            "Subnormals are flushed to zero. An error that comes only from that is excused\n");
}

void phrase_modes(Text *text, const Spec *spec, unsigned seen) {
    if ((seen & MODE_LEFT) != 0)
        text_append(text,
                    "The code left the mode that it was given, and was measured as it then ran.\n");
    const unsigned modes = seen & ~(modes_of(&spec->numerics) | MODE_LEFT);
    if (modes == 0)
        return;
    text_append(text, "The code switched on");
    for (unsigned bit = 0; bit < MODE_COUNT; bit++)
        if ((modes >> bit & 1) != 0)
            text_printf(text, "%s %s", modes % (1U << bit) != 0 ? " and" : "", mode_names[bit]);
    text_append(text, ", and was measured in that mode.\n");
}

void phrase_mistype(Text *text, Mistype mistype) {
    if (mistype == MISTYPE_DOUBLE)
        text_append(text,
                    "Hint: the type is probably wrong. It was called with floats, but it matches\n"
                    "the reference as a function of doubles. Is there a name that ends in f?\nIf "
                    "not, give 'type = float64'.\n");
    if (mistype == MISTYPE_UNCHANGED)
        text_append(text, "Hint: the type is probably wrong. Every input of a sample came back\n"
                          "unchanged, as from a function that does not take and return floats.\n");
}

void phrase_gaps(Text *text, const Spec *spec, const Gaps *gaps) {
    if (gaps->count == 0)
        return;
    text_append(text, "Hint: as it is written, the reference is NaN");
    for (const Gap *gap = gaps->gaps; gap < gaps->gaps + gaps->count; gap++)
        text_printf(text, "%s at x = %s, where its limit is %s", gap == gaps->gaps ? "" : ",\nand",
                    decimal_input(spec, gap->x).text, rounded(gap->value, 10).text);
    text_append(text, ".\nOnly a NaN matches there. ");
    const Gap *first = gaps->gaps;
    if (gaps->named[0] != '\0')
        text_printf(text, "The reference %s takes the limit.\n", gaps->named);
    else
        text_printf(text, "To take the limit, write %s%s ? %s : ...\n",
                    isfinite(first->x) ? "x == "
                    : first->x < 0     ? "x < -FLT_MAX"
                                       : "x > FLT_MAX",
                    isfinite(first->x) ? decimal_double(first->x).text : "",
                    isfinite(first->value)     ? rounded(first->value, 10).text
                    : first->value == first->x ? "x"
                                               : "-x");
}
