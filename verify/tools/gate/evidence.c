#include "tools/gate/evidence.h"

#include "calculus/expr/logic.h"
#include "calculus/expr/simplify.h"
#include "measure/search/search.h"
#include "result/measure.h"

/* By structure, so that spelling does not count and a changed [let] name does. */
static bool same_expression(const Expr *a, NodeId in_a, const Expr *b, NodeId in_b) {
    Expr both = {0};
    const NodeId first = expr_import(&both, a, in_a);
    const bool is_same = expr_import(&both, b, in_b) == first;
    expr_clear(&both);
    return is_same;
}

const char *changed_definition(const Spec *a, const Spec *b) {
    return !same_expression(&a->real_reference, expr_root(&a->real_reference), &b->real_reference,
                            expr_root(&b->real_reference))
               ? "the reference"
           : !same_type(&a->numerics.input, &b->numerics.input)           ? "the input type"
           : !same_type(last_type(&a->numerics), last_type(&b->numerics)) ? "the type of y"
           : !same_values(&a->numerics.result, &b->numerics.result)       ? "the result type"
           : !same_type(&a->numerics.result, &b->numerics.result) ? "the treatment of overflow"
           : a->numerics.rounding != b->numerics.rounding         ? "the rounding"
           : a->numerics.flushes != b->numerics.flushes           ? "the treatment of subnormals"
                                                                  : NULL;
}

static bool is_either(const Expr *expr, NodeId id) {
    const Node *node = &expr->nodes[id];
    return node->operation == OP_SELECT && node_equals(&expr->nodes[node->operands[1]], 1, 1);
}

/* Whether a truth is another, or one of its terms that || joins. */
static bool is_term_of(const Expr *expr, NodeId term, NodeId whole) {
    const NodeId *operands = expr->nodes[whole].operands;
    return term == whole || (is_either(expr, whole) && (is_term_of(expr, term, operands[0]) ||
                                                        is_term_of(expr, term, operands[2])));
}

/* Enclosures cannot show that x == y implies itself, so the terms that both have are taken out. */
static NodeId without_terms_of(Expr *expr, NodeId id, NodeId other) {
    const Node node = expr->nodes[id];
    if (is_term_of(expr, id, other))
        return expr_integer(expr, 0);
    if (!is_either(expr, id))
        return id;
    const NodeId first = without_terms_of(expr, node.operands[0], other);
    return expr_or(expr, first, without_terms_of(expr, node.operands[2], other));
}

Whereabouts find_newly_excepted(const Spec *now, const Spec *before) {
    if (!spec_has_exception(now) || !takes_same_arguments(&now->numerics, &before->numerics))
        return (Whereabouts){NO_PLACE, false};
    Expr both = {0};
    const NodeId old = spec_has_exception(before)
                           ? expr_import(&both, &before->exception, expr_root(&before->exception))
                           : expr_integer(&both, 0);
    const NodeId added = without_terms_of(
        &both, expr_import(&both, &now->exception, expr_root(&now->exception)), old);
    Expr truth = simplify(&both, expr_and(&both, added, expr_not(&both, old)), ON_FLOATS);
    const Whereabouts found = find_where(&truth, &now->numerics, before->interval.ordinals,
                                         spec_inputs(before, VARIABLE_Y));
    expr_clear(&truth);
    expr_clear(&both);
    return found;
}

bool intervals_cover(const Spec *outer, const Spec *inner) {
    return stretch_covers(outer->interval.ordinals, inner->interval.ordinals) &&
           stretch_covers(spec_inputs(outer, VARIABLE_Y), spec_inputs(inner, VARIABLE_Y));
}

bool covers(const Spec *outer, const Spec *inner) {
    const Whereabouts excepted = find_newly_excepted(outer, inner);
    return intervals_cover(outer, inner) && !is_place(excepted.place) && !excepted.gave_up;
}

/* The reference and the limits steer a search too. */
static bool same_steering(const Spec *a, const Spec *b) {
    bool is_same = a->requirement_count == b->requirement_count &&
                   spec_has_formula(a) == spec_has_formula(b) &&
                   expr_equals(&a->reference, &b->reference) &&
                   expr_equals(&a->exception, &b->exception);
    for (size_t i = 0; i < a->requirement_count && is_same; i++) {
        const Requirement *ours = &a->requirements[i];
        const Requirement *theirs = &b->requirements[i];
        is_same = ours->kind == theirs->kind && ours->has_part == theirs->has_part &&
                  ours->varies == theirs->varies && stretch_covers(ours->inputs, theirs->inputs) &&
                  stretch_covers(theirs->inputs, ours->inputs) &&
                  (!(ours->varies || ours->has_part) ||
                   same_expression(&a->expr, ours->limit, &b->expr, theirs->limit));
    }
    return is_same;
}

Hints hints_from_baseline(const Baseline *baseline, const Spec *spec, bool is_quick) {
    Hints hints = {.checksum_lines = baseline->parts[STYLE_BODY].checksum_lines};
    const bool has_searches = spec_is_searched(spec) && spec_is_searched(&baseline->spec);
    if (!(has_searches || is_quick) ||
        !takes_same_arguments(&baseline->spec.numerics, &spec->numerics))
        return hints;
    for (CallStyle style = 0; style < STYLE_COUNT; style++) {
        const Places *witnesses = &baseline->parts[style].witnesses;
        for (size_t i = 0; i < witnesses->count; i++)
            if (spec_has_place(spec, witnesses->places[i]))
                places_add(&hints.witnesses, witnesses->places[i]);
    }
    places_shuffle(&hints.witnesses);
    return hints;
}

static Sameness compare_code(const Result *result, const Spec *before, const Figures *baseline) {
    const Spec *now = result->spec;
    if (spec_has_formula(now) != spec_has_formula(before))
        return CODE_DIFFERS;
    if (spec_has_formula(now))
        return same_type(&now->numerics.arithmetic, &before->numerics.arithmetic) &&
                       same_expression(&now->expr, now->formula, &before->expr, before->formula)
                   ? RESULTS_SAME
                   : CODE_DIFFERS;
    return baseline->code_hash == 0                             ? CODE_UNKNOWN
           : baseline->code_hash == result->behaviour.code_hash ? RESULTS_SAME
                                                                : CODE_DIFFERS;
}

/* Returns the baseline's result there, or NULL if that input is not among its witnesses. */
static const double *witness_at(const Figures *baseline, const Result *result, Input input) {
    const size_t index =
        places_index(&baseline->witnesses, place_of(&result->spec->numerics, input));
    return index < baseline->witnesses.count ? &baseline->witness_results[index] : NULL;
}

static bool has_other_witness(const Result *result, const Figures *baseline) {
    for (size_t i = 0; i < result->witness_count; i++) {
        const double *old = witness_at(baseline, result, result->witnesses[i].input);
        if (old != NULL && !same_result(*old, result->witnesses[i].result))
            return true;
    }
    return false;
}

static bool is_larger(int64_t key, double before) {
    return key > (isnan(before) ? -1 : size_key(before));
}

/* Each witness is tried once more, so it may add one to a count of mismatches. */
static bool has_found_worse(const Result *result, const Figures *baseline) {
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        if (result->has_maximum[metric] && result->spec->is_gated[metric] &&
            is_larger(size_key(result_maximum(result, metric)), baseline->maxima[metric]) &&
            witness_at(baseline, result, result->maxima[metric].input) == NULL)
            return true;
    return result->mismatches >
           (baseline->mismatches > 0 ? baseline->mismatches + baseline->witnesses.count : 0);
}

static Evidence read_evidence(const Result *result, const Spec *before, const Figures *baseline) {
    /* The checksum of a sweep is of all inputs. */
    if (result->is_quick && !spec_is_searched(before))
        return (Evidence){.sameness = has_other_witness(result, baseline) ||
                                              has_found_worse(result, baseline)
                                          ? RESULTS_DIFFER
                                          : compare_code(result, before, baseline)};
    const bool has_other_lines =
        baseline->checksum_lines > 0 && result->checksum_lines != baseline->checksum_lines;
    if ((has_other_lines ? result->earlier_checksum : result->checksum) != baseline->checksum ||
        has_other_witness(result, baseline) ||
        (result->listed.hash == baseline->listed.hash &&
         result->listed_checksum != baseline->listed_checksum))
        return (Evidence){.sameness = RESULTS_DIFFER};
    if (!result->is_searched)
        return (Evidence){.sameness = RESULTS_SAME};
    const bool is_repeated = !result->is_quick && result->method == baseline->method &&
                             same_steering(before, result->spec);
    return (Evidence){.sameness = is_repeated && result->trail != baseline->trail
                                      ? RESULTS_DIFFER
                                      : compare_code(result, before, baseline),
                      .is_repeated = is_repeated,
                      .is_worse = has_found_worse(result, baseline)};
}

/* Unchanged sources can still give other results, with another compiler or system library. So a
 * worse figure of compiled code is always looked into. */
static bool needs_repeating(const Evidence *evidence, const Result *result) {
    const bool is_same = evidence->sameness == RESULTS_SAME;
    if (!result->is_searched || evidence->sameness == RESULTS_DIFFER ||
        (is_same && spec_has_formula(result->spec)))
        return false;
    return evidence->is_worse || !(is_same || evidence->is_repeated || result->is_quick);
}

/* The trail is only of the first local searches. The figures speak for the others. */
static bool repeats(const Measurement *measurement, const Figures *baseline) {
    const Tally *tally = &measurement->tally;
    bool is_same = measurement->behaviour.fault.kind == FAULT_NONE &&
                   tally->trail == baseline->trail &&
                   violations_found(&tally->broken[BROKEN_MISMATCH]) <= baseline->mismatches;
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        is_same &= !is_larger(tally->maxima[metric].key, baseline->maxima[metric]);
    return is_same;
}

static bool repeat_search(Evidence evidence[STYLE_COUNT], const Spec *now, const Baseline *baseline,
                          SweepOptions options, Error *error) {
    /* Another compiler may show other boundaries in the same code. */
    options.hints = (Hints){.is_repeat = true, .ignores_code = evidence->sameness == RESULTS_SAME};
    options.is_quick = false;
    options.observer.on_warnings = NULL;
    Candidate candidate;
    Measurement measurement;
    measurement_init(&measurement, &baseline->spec);
    const bool is_good = prepare_candidate(&candidate, now, &options, error) &&
                         measure_prepared(&measurement, &candidate, &options, error);
    for (const Measurement *part = &measurement; part != NULL && is_good; part = part->next) {
        evidence[part->style].is_repeated = true;
        if (!repeats(part, &baseline->parts[part->style]))
            evidence[part->style].sameness = RESULTS_DIFFER;
    }
    measurement_clear(&measurement);
    candidate_clear(&candidate);
    return is_good;
}

/* Whether today's candidate can be called in all the ways that the baseline's was. */
static bool has_calls_of(const Spec *now, const Spec *before) {
    for (CallStyle style = 0; style < STYLE_COUNT; style++)
        if (spec_has_style(before, style) && !spec_has_style(now, style))
            return false;
    return spec_needs_status(now) || !spec_needs_status(before);
}

bool gather_evidence(Evidence evidence[STYLE_COUNT], const Result *result, const Baseline *baseline,
                     const SweepOptions *options, Error *error) {
    const Spec *before = &baseline->spec;
    const Spec *now = result->spec;
    for (CallStyle style = 0; style < STYLE_COUNT; style++)
        evidence[style] = (Evidence){.sameness = RESULTS_DIFFER};
    if (changed_definition(before, now) != NULL || !covers(now, before) ||
        result_has_any_fault(result) || result_is_sparse(result) != baseline->is_sparse)
        return true;
    bool is_needed = false;
    for (const Result *part = result; part != NULL; part = part->next) {
        if (!spec_has_style(before, part->style))
            continue;
        evidence[part->style] = read_evidence(part, before, &baseline->parts[part->style]);
        is_needed |= needs_repeating(&evidence[part->style], part);
    }
    const bool can_repeat = spec_is_searched(before) && has_calls_of(now, before) &&
                            search_method(before) == baseline->parts[STYLE_BODY].method;
    return !is_needed || !can_repeat || repeat_search(evidence, now, baseline, *options, error);
}
