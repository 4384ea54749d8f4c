#include "show/text/explanation_text.h"

#include "base/util/memory.h"
#include "evaluation/formula/operations.h"
#include "show/text/phrases.h"

const char *const share_headings[SHARE_COLUMNS] = {"step", "cause", "value", "share", "of error"};

static void phrase_choice(Text *text, const Spec *spec, const Explanation *explanation) {
    const char *found = explanation->largest.is_lower_bound ? " that was found" : "";
    if (explanation->choice == CHOSEN_BY_USER || !explanation->is_split)
        return;
    text_printf(text,
                explanation->choice == CHOSEN_AS_VIOLATION
                    ? "This is the worst input%s for the %s limit. "
                    : "This is the input%s with the largest %s error. ",
                found, metric_title(spec, explanation->metric));
}

static void phrase_totals(Text *text, const Explanation *explanation) {
    static const char *const causes[] = {"the formula itself", "rounding its constants",
                                         "rounding as it runs"};
    const double totals[] = {explanation->totals[SHARE_FORMULA],
                             explanation->totals[SHARE_CONSTANT],
                             explanation_rounding(explanation)};
    const int count = (totals[0] != 0) + (totals[1] != 0) + (totals[2] != 0);
    int shown = 0;
    for (size_t i = 0; i < COUNT_OF(totals); i++) {
        if (totals[i] == 0)
            continue;
        if (count == 1 && explanation->remainder == 0)
            text_printf(text, " All of it comes from %s", causes[i]);
        else
            text_printf(text, "%s %s %sfrom %s",
                        shown == 0          ? " Of that,"
                        : shown + 1 < count ? ","
                                            : " and",
                        rounded(totals[i], 4).text, shown == 0 ? "comes " : "", causes[i]);
        text_append(text, ++shown == count ? "." : "");
    }
}

static Numeral cause_of(const Spec *spec, const Share *share) {
    Numeral cause;
    if (share->kind == SHARE_FORMULA)
        snprintf(cause.text, sizeof cause.text, "the formula, without rounding");
    else if (share->kind == SHARE_RESULT || share->kind == SHARE_INPUT)
        snprintf(
            cause.text, sizeof cause.text, "%s, as %s",
            share->kind == SHARE_INPUT ? share->text : "the result",
            (share->kind == SHARE_INPUT ? spec->numerics.arithmetic : spec->numerics.result).name);
    else if (share->kind == SHARE_CONSTANT)
        snprintf(cause.text, sizeof cause.text, "%s%.100s",
                 starts_with(share->text, "the ") ? "" : "the constant ",
                 share->name != NULL ? share->name : share->text);
    else
        snprintf(cause.text, sizeof cause.text, "%.40s%s%.80s",
                 share->name != NULL ? share->name : "", share->name != NULL ? " = " : "",
                 share->text);
    return cause;
}

static Numeral step_value(const Spec *spec, const Share *share) {
    return share->kind == SHARE_FORMULA
               ? reference_numeral(spec, share->value)
               : decimal_value(share->kind == SHARE_RESULT ? &spec->numerics.result
                                                           : &spec->numerics.arithmetic,
                               share->value);
}

static void phrase_cancellation(Text *text, const Spec *spec, const Share *share) {
    const int precision = spec->numerics.arithmetic.precision;
    text_printf(text, " Step %d cancels: terms as large as %s leave %s.", share->step,
                rounded(share->largest_term, 4).text, rounded(share->value, 4).text);
    if (share->cancelled_bits < precision)
        text_printf(text,
                    " That loses %d of the %d bits, so the roundings before it count far more.",
                    share->cancelled_bits, precision);
    else
        text_append(text, " That loses every bit, so only the roundings before it are left.");
}

void phrase_causes(Text *text, const Spec *spec, const Explanation *explanation) {
    const Point *point = &explanation->point;
    phrase_choice(text, spec, explanation);
    text_printf(text, "The result is %s, and the reference is %s.",
                decimal_result(spec, point->result).text,
                reference_numeral(spec, point->reference).text);
    if (explanation->is_split)
        text_printf(text, " The error is %s, or %s %s.", rounded(point->errors[METRIC_ABS], 4).text,
                    rounded(fabs(point->errors[METRIC_ULP]), 4).text,
                    metric_title(spec, METRIC_ULP));
    if (explanation->is_split)
        phrase_totals(text, explanation);
    if (explanation->remainder != 0)
        text_append(text, " The remainder has no step: in exact arithmetic the formula has no "
                          "finite value here, or sits exactly on a jump.");
    if (explanation->special != NULL)
        text_printf(text, " Step %d is the first that gives %s.", explanation->special->step,
                    step_value(spec, explanation->special).text);
    if (explanation->cancellation != NULL)
        phrase_cancellation(text, spec, explanation->cancellation);
}

static ShareRow row_of(const Explanation *explanation, const char *cause, double share) {
    const double percent = 100 * share / explanation->point.errors[METRIC_ABS];
    ShareRow row = {0};
    snprintf(row.cells[COLUMN_CAUSE].text, sizeof(Numeral), "%s", cause);
    if (!explanation->is_split)
        return row;
    snprintf(row.cells[COLUMN_SHARE].text, sizeof(Numeral), "%s%.32s", share > 0 ? "+" : "",
             rounded(share, 4).text);
    if (share != 0 && isfinite(percent))
        snprintf(row.cells[COLUMN_PERCENT].text, sizeof(Numeral),
                 fabs(percent) < 1e4 ? "%.1f%%" : "%.1e%%", rint(10 * percent) / 10 + 0.0);
    return row;
}

size_t tabulate_shares(ShareRow **rows, const Spec *spec, const Explanation *explanation,
                       size_t most) {
    *rows = allocate(explanation->count + 3, sizeof(ShareRow));
    size_t count = 0;
    double rest = 0;
    for (const Share *share = explanation->shares; share < explanation->shares + explanation->count;
         share++) {
        if (count >= most && share != explanation->cancellation && share != explanation->special) {
            rest += share->error;
            continue;
        }
        ShareRow *row = &(*rows)[count++];
        *row = row_of(explanation, cause_of(spec, share).text, share->error);
        row->cells[COLUMN_VALUE] = step_value(spec, share);
        if (share->step > 0)
            row->cells[COLUMN_STEP] = grouped((uint64_t)share->step);
    }
    if (count < explanation->count) {
        char *more = format_string("%zu more, which --json lists", explanation->count - count);
        (*rows)[count++] = row_of(explanation, more, rest);
        free(more);
    }
    if (explanation->is_split) {
        (*rows)[count++] = row_of(explanation, "remainder", explanation->remainder);
        (*rows)[count++] =
            row_of(explanation, "the whole error", explanation->point.errors[METRIC_ABS]);
    }
    return count;
}

static Numeral largest_numeral(Largest largest) {
    Numeral numeral;
    snprintf(numeral.text, sizeof numeral.text, "%s%.32s", largest.is_lower_bound ? ">= " : "",
             rounded(largest.size, 4).text);
    return numeral;
}

void phrase_advice(Text *text, const Spec *spec, const Explanation *explanation,
                   const Advice *advice) {
    const char *metric = metric_title(spec, explanation->metric);
    const int operations = total_operations(count_operations(&spec->expr, spec->formula));
    text_printf(text, "%c%s. ", advice->change[0] - 'a' + 'A', advice->change + 1);
    if (!explanation->is_split)
        text_printf(text, "No wrong NaN or infinity %s, and the largest %s error is %s",
                    advice->largest.is_lower_bound ? "is then found" : "is left", metric,
                    largest_numeral(advice->largest).text);
    else if (explanation->is_at_worst)
        text_printf(text, "The largest %s error falls from %s to %s", metric,
                    largest_numeral(explanation->largest).text,
                    largest_numeral(advice->largest).text);
    else
        text_printf(text,
                    "The %s error here falls from %s to %s, and the largest goes from %s to %s",
                    metric, rounded(fabs(explanation->point.errors[explanation->metric]), 4).text,
                    rounded(advice->error, 4).text, largest_numeral(explanation->largest).text,
                    largest_numeral(advice->largest).text);
    text_append(text, advice->largest.is_lower_bound ? ", on the inputs that were tried."
                                                     : ", on all inputs.");
    if (advice->operations != operations)
        text_printf(text, " It takes %d operation%s instead of %d.", advice->operations,
                    advice->operations == 1 ? "" : "s", operations);
    if (advice->broken == NULL)
        return;
    text_append(text, " But the requirement ");
    phrase_requirement(text, advice->broken);
    text_append(text, " fails with it.");
}

void phrase_changed_lines(Text *text, const Advice *advice) {
    for (const ChangedLine *line = advice->lines; line < advice->lines + advice->line_count; line++)
        text_printf(text, "%s%s = %s", line > advice->lines ? "\n" : "", line->key, line->value);
}

void phrase_lack_of_advice(Text *text, const Explanation *explanation) {
    const Point *point = &explanation->point;
    if (point_is_correct(point))
        text_append(text, "The result is correctly rounded, so there is nothing to mend here.");
    else if (explanation->changes_tried == 0)
        text_append(text, "ulpscope knows no change to try here.");
    else
        text_printf(text, "%zu change%s tried, with little or no gain.", explanation->changes_tried,
                    explanation->changes_tried == 1 ? " was" : "s were");
}
