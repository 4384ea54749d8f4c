#include "store/explanation_json.h"

#include "base/util/memory.h"
#include "show/text/explanation_text.h"

static json_t *step_number(const Share *share) {
    return share != NULL && share->step > 0 ? json_integer(share->step) : json_null();
}

static json_t *share_to_json(const Explanation *explanation, const Share *share) {
    static const char *const kinds[SHARE_KINDS] = {"formula", "input", "constant", "operation",
                                                   "result"};
    return json_pack("{ss so so so so so so si}", "kind", kinds[share->kind], "step",
                     step_number(share), "name", json_text(share->name), "expression",
                     json_text(share->text), "value", json_hex_float(share->value), "rounding",
                     json_double(share->rounding), "share",
                     json_double(explanation->is_split ? share->error : NAN), "cancelled_bits",
                     share->cancelled_bits);
}

/* They have the shape of a "definition". */
static json_t *lines_to_json(const Advice *advice) {
    json_t *lines = json_object();
    json_t *names = json_object();
    for (const ChangedLine *line = advice->lines; line < advice->lines + advice->line_count; line++)
        json_put(line->section == SECTION_LET ? names : lines, line->key, json_text(line->value));
    json_put(lines, section_names[SECTION_LET], names);
    return lines;
}

static json_t *advice_to_json(const Spec *spec, const Explanation *explanation,
                              const Advice *advice) {
    static const char *const kinds[ADVICE_KINDS] = {"fma",          "form",       "split_constant",
                                                    "coefficients", "more_terms", "arithmetic"};
    Text text = {0};
    phrase_advice(&text, spec, explanation, advice);
    json_t *object = json_pack(
        "{ss so so so so sb si sb}", "kind", kinds[advice->kind], "text", json_text(text.data),
        "lines", lines_to_json(advice), "error", json_double(advice->error), "largest",
        json_double(advice->largest.size), "lower_bound", advice->largest.is_lower_bound,
        "operations", advice->operations, "pass", advice->broken == NULL);
    text_clear(&text);
    return object;
}

json_t *explanation_to_json(const Spec *spec, const Explanation *explanation, json_t *point) {
    const double *totals = explanation->totals;
    const struct {
        const char *key;
        double value;
    } sums[] = {{"error", explanation->point.errors[METRIC_ABS]},
                {"formula", totals[SHARE_FORMULA]},
                {"constants", totals[SHARE_CONSTANT]},
                {"operations", explanation_rounding(explanation)},
                {"remainder", explanation->remainder}};
    json_t *object = json_pack("{so ss}", "at", point, "metric", metric_names[explanation->metric]);
    for (size_t i = 0; i < COUNT_OF(sums); i++)
        json_put(object, sums[i].key, json_double(explanation->is_split ? sums[i].value : NAN));
    json_t *shares = json_array();
    for (size_t i = 0; i < explanation->count; i++)
        json_array_append_new(shares, share_to_json(explanation, &explanation->shares[i]));
    json_put(object, "shares", shares);
    json_put(object, "cancellation", step_number(explanation->cancellation));
    json_put(object, "first_special", step_number(explanation->special));
    json_t *advice = json_array();
    for (size_t i = 0; i < explanation->advice_count; i++)
        json_array_append_new(advice, advice_to_json(spec, explanation, &explanation->advice[i]));
    json_put(object, "advice", advice);
    json_put(object, "changes_tried", json_integer((json_int_t)explanation->changes_tried));
    return object;
}
