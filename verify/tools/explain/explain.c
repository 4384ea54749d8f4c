#include "tools/explain/explain.h"

#include "base/util/memory.h"
#include "evaluation/formula/operations.h"
#include "result/single_point.h"
#include "tools/explain/advice.h"
#include "tools/explain/forms.h"
#include "tools/explain/fusion.h"
#include "tools/explain/refit.h"
#include "tools/explain/shares.h"

/* A cause with less than this part of the error cannot gain enough to be worth a trial. */
#define LEAST_PART 0.1

bool can_explain(const Spec *spec, Error *error) {
    if (!spec_has_formula(spec))
        return FAIL(error,
                    "--explain: %s is no formula, and only a formula's steps can be seen. "
                    "Copy the expression into 'formula'",
                    spec->name);
    if (spec_has_integer_formula(spec))
        return FAIL(error, "--explain: %s works on integers, and only floating steps are explained",
                    spec->name);
    const int operations = total_operations(count_operations(&spec->expr, spec->formula));
    return operations <= MOST_EXPLAINED_OPERATIONS ||
           FAIL(error, "--explain: %s has %d operations, and the limit is %d", spec->name,
                operations, MOST_EXPLAINED_OPERATIONS);
}

static void propose_wider_arithmetic(Proposals *proposals, const Spec *spec) {
    const NumberType *type = &spec->numerics.arithmetic;
    const char *wider = type->bits < 32 ? "float32" : "float64";
    if (!type_is_float64(type))
        propose_key(proposals, ADVICE_ARITHMETIC, format_string("compute in %s", wider),
                    KEY_ARITHMETIC, wider);
}

static void propose_less_rounding(Proposals *proposals, FormulaTrace *trace,
                                  const Explanation *explanation) {
    propose_fmas(proposals, trace);
    for (NodeId id = 0; id <= trace->root && explanation->cancellation != NULL; id++)
        if (trace->nodes[id].number == explanation->cancellation->step)
            propose_forms_of_sum(proposals, trace, id);
    propose_forms_of_polynomial(proposals, trace);
    propose_split_constant(proposals, trace);
    propose_wider_arithmetic(proposals, trace->spec);
}

static Explanation *explain_point(const Spec *spec, const Result *result, Explanation start,
                                  const SweepOptions *options) {
    Explanation *explanation = allocate(1, sizeof(Explanation));
    *explanation = start;
    const Point *point = &explanation->point;
    if (explanation->metric == METRIC_REL && point->kind == POINT_FINITE && !point->has_relative)
        explanation->metric = METRIC_ABS;
    FormulaTrace trace;
    trace_init(&trace, spec, point->input);
    split_error(explanation, &trace);
    Proposals proposals = {0};
    const double error = point->errors[METRIC_ABS];
    const double own = explanation->totals[SHARE_FORMULA];
    const bool is_wrong = point->kind == POINT_FINITE && point->steps > 0;
    if (point->kind == POINT_MISMATCH)
        propose_wider_arithmetic(&proposals, spec);
    if (is_wrong && fabs(error - own) > LEAST_PART * fabs(error))
        propose_less_rounding(&proposals, &trace, explanation);
    if (is_wrong && fabs(own) > LEAST_PART * fabs(error))
        propose_refits(&proposals, &trace, explanation->metric);
    try_proposals(explanation, spec, result, &proposals, options);
    proposals_clear(&proposals);
    trace_clear(&trace);
    return explanation;
}

Explanation *explain_input(const Spec *spec, Input input, const SweepOptions *options) {
    Explanation start = {.metric = main_metric(spec), .choice = CHOSEN_BY_USER};
    return judge_formula_at(spec, input, &start.point, &(Error){0})
               ? explain_point(spec, NULL, start, options)
               : NULL;
}

Explanation *explain_worst(const Result *result, const SweepOptions *options) {
    if (!result_has_figures(result))
        return NULL;
    const Metric metric = main_metric(result->spec);
    for (const Verdict *verdict = result->verdicts;
         verdict < result->verdicts + result->verdict_count; verdict++)
        if (is_float_limit(verdict->requirement->kind) && !verdict->requirement->is_claim &&
            verdict->has_witness)
            return explain_point(result->spec, result,
                                 (Explanation){verdict->witness, verdict_metric(verdict),
                                               .choice = CHOSEN_AS_VIOLATION},
                                 options);
    if (result->has_maximum[metric])
        return explain_point(
            result->spec, result,
            (Explanation){result->maxima[metric], metric, .choice = CHOSEN_AS_LARGEST}, options);
    return result->mismatches > 0 ? explain_point(result->spec, result,
                                                  (Explanation){result->first_mismatch, metric,
                                                                .choice = CHOSEN_AS_VIOLATION},
                                                  options)
                                  : NULL;
}
