#include "result/choices.h"

#include "base/util/memory.h"
#include "calculus/enclose/constant.h"
#include "evaluation/formula/operations.h"

/* The operand of a reference that is one function of a line in x; else NO_NODE. */
static NodeId linear_operand(const Spec *spec) {
    const Node *root = &spec->expr.nodes[spec->reference_as_written];
    return root->operation == OP_CALL && !root->has_y &&
                   node_is_linear(&spec->expr.nodes[root->operands[0]])
               ? root->operands[0]
               : NO_NODE;
}

const char *function_of(const Spec *spec) {
    return linear_operand(spec) != NO_NODE
               ? spec->expr.nodes[spec->reference_as_written].function->name
               : spec->texts[KEY_REFERENCE];
}

Argument argument_of(const Spec *spec) {
    const NodeId operand = linear_operand(spec);
    double values[2] = {0, 1};
    for (int x = 0; x < 2 && operand != NO_NODE; x++) {
        Expr expr = {0};
        const NodeId value = expr_substitute(&expr, &spec->expr, operand, expr_integer(&expr, x));
        values[x] = constant_to_double(&expr, value, MPFR_RNDN);
        expr_clear(&expr);
    }
    return (Argument){values[1] - values[0], values[0]};
}

static int compare_types(const NumberType *a, const NumberType *b) {
    return same_type(a, b)      ? 0
           : type_is_float32(a) ? -1
           : type_is_float32(b) ? 1
           : same_values(a, b)  ? a->saturates - b->saturates
                                : strcmp(a->name, b->name);
}

static int compare_groups(const Result *a, const Result *b) {
    const Numerics *numerics[2] = {&a->spec->numerics, &b->spec->numerics};
    int order = strcmp(function_of(a->spec), function_of(b->spec));
    order = order != 0 ? order : compare_types(&numerics[0]->input, &numerics[1]->input);
    order = order != 0 ? order : compare_types(last_type(numerics[0]), last_type(numerics[1]));
    return order != 0 ? order : compare_types(&numerics[0]->result, &numerics[1]->result);
}

/* A NaN counts as the greatest. */
static int compare_figures(double a, double b) {
    return (fmin(a, INFINITY) > fmin(b, INFINITY)) - (fmin(a, INFINITY) < fmin(b, INFINITY));
}

static int compare_results(const void *first, const void *second) {
    const Result *a = *(const Result *const *)first;
    const Result *b = *(const Result *const *)second;
    int order = compare_groups(a, b);
    order = order != 0
                ? order
                : compare_figures(result_maximum(b, METRIC_ABS), result_maximum(a, METRIC_ABS));
    return order != 0 ? order : strcmp(a->name, b->name);
}

void sort_results(const Result **results, size_t count) {
    qsort(results, count, sizeof(const Result *), compare_results);
}

size_t group_length(const Result *const *results, size_t count) {
    size_t length = 1;
    while (length < count && compare_groups(results[length], results[0]) == 0)
        length++;
    return length;
}

Metric natural_metric(const Result *result) {
    for (size_t i = 0; i < result->spec->requirement_count; i++)
        if (result->spec->requirements[i].kind == REQUIRE_ABS)
            return METRIC_ABS;
    for (const Verdict *verdict = result->verdicts;
         verdict < result->verdicts + result->verdict_count; verdict++)
        if (verdict->requirement->kind == REQUIRE_REL && verdict->curve != NULL)
            return METRIC_REL;
    return type_is_floating(&result->spec->numerics.result) && result->has_maximum[METRIC_REL] &&
                   fabs(result->maxima[METRIC_ABS].reference) > 1e3
               ? METRIC_REL
               : METRIC_ABS;
}

static double cost_of(const Result *result, bool is_timed) {
    const Spec *spec = result->spec;
    if (is_timed)
        return result->speed != NULL ? result->speed->ours[PACE_THROUGHPUT][ORDER_RANDOM].median
                                     : NAN;
    if (spec_has_formula(spec))
        return total_operations(count_operations(&spec->expr, spec->formula));
    return spec->stated_operations > 0 ? (double)spec->stated_operations : NAN;
}

static int compare_choices(const void *first, const void *second) {
    const Choice *a = first;
    const Choice *b = second;
    int order = compare_figures(a->cost, b->cost);
    order = order != 0 ? order : compare_figures(a->error, b->error);
    return order != 0 ? order : strcmp(a->result->name, b->result->name);
}

Bounds arguments_in(const Spec *spec) {
    const Argument argument = argument_of(spec);
    const double a = argument.slope * spec->interval.least + argument.offset;
    const double b = argument.slope * spec->interval.greatest + argument.offset;
    return (Bounds){lesser(a, b), greater(a, b)};
}

/* An end may lie a rounding inside: pi/2 is no float, and 1 is. A change of unit rounds the
 * argument, which spoils a huge one: a sine of turns cannot stand in for one of all radians. */
static bool covers(const Spec *outer, const Spec *inner) {
    if (!span_is_bounded(&inner->interval) && argument_of(outer).slope != argument_of(inner).slope)
        return false;
    const Bounds wide = arguments_in(outer);
    const Bounds narrow = arguments_in(inner);
    const double share = power_of_two(2 - outer->numerics.input.precision);
    return (wide.low <= narrow.low || wide.low - narrow.low <= share * fabs(wide.low)) &&
           (wide.high >= narrow.high || narrow.high - wide.high <= share * fabs(wide.high)) &&
           stretch_covers(spec_inputs(outer, VARIABLE_Y), spec_inputs(inner, VARIABLE_Y));
}

/* One that fails a requirement beats none, and nor does one that leaves out other inputs or
 * has recorded only some. */
static bool beats(const Choice *a, const Choice *b) {
    return a->result->passes && !result_is_sparse(a->result) &&
           (!spec_has_exception(a->result->spec) ||
            expr_equals(&a->result->spec->exception, &b->result->spec->exception)) &&
           a->cost <= b->cost && a->error <= b->error && (a->cost < b->cost || a->error < b->error);
}

const char *obstacle_to_choice(const Result *result, Metric metric) {
    return result_has_any_fault(result) ? "it crashes or hangs"
           : result->behaviour.instability.kind != STABLE
               ? "its results do not depend on the input alone"
           : result->mismatches > 0 ? "it has a wrong NaN or infinity"
           : !result->has_maximum[METRIC_ABS] || !result->has_maximum[metric]
               ? "it has no finite error of this kind"
               : NULL;
}

static bool is_choice(const Result *result, Metric metric) {
    return result->style == STYLE_BODY && obstacle_to_choice(result, metric) == NULL;
}

Choices choices_among(const Result *const *results, size_t count) {
    Choices choices = {.all = allocate(count, sizeof(Choice))};
    for (size_t i = 0; i < count; i++) {
        choices.is_timed |= results[i]->speed != NULL;
        if (is_choice(results[i], METRIC_ABS) && natural_metric(results[i]) == METRIC_REL)
            choices.metric = METRIC_REL;
    }
    for (size_t i = 0; i < count; i++)
        if (is_choice(results[i], choices.metric))
            choices.all[choices.count++] =
                (Choice){results[i], result_maximum(results[i], choices.metric),
                         cost_of(results[i], choices.is_timed), NULL, false};
    qsort(choices.all, choices.count, sizeof(Choice), compare_choices);
    for (Choice *choice = choices.all; choice < choices.all + choices.count; choice++) {
        choice->is_on_front = !isnan(choice->cost);
        for (const Choice *other = choices.all; other < choice; other++) {
            choice->is_on_front &= !beats(other, choice);
            if (other->better == NULL && beats(other, choice) &&
                covers(other->result->spec, choice->result->spec))
                choice->better = other;
        }
    }
    return choices;
}
