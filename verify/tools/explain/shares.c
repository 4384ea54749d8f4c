#include "tools/explain/shares.h"

#include "base/util/memory.h"
#include "calculus/enclose/constant.h"
#include "evaluation/formula/operations.h"

enum {
    TEXT_WIDTH = 30,
    FEWEST_CANCELLED_BITS = 3 /* A sum that loses fewer is not worth a word. */
};

/* Each share is a rounded double, so their sum misses the error by less than this part of their
 * sizes. */
#define SUM_ROUNDING 1e-13

/* A cancellation bears on the error if the roundings before it have this part of all shares. */
#define TELLING_PART 0.25

/* The formula with the machine's values at some steps, as a constant expression. */
typedef struct {
    const FormulaTrace *trace;
    const bool *is_rounded;
    Expr expr;
    NodeId *map;
    bool *is_known;
} PartlyRounded;

static NodeId add_number(Expr *expr, double value) {
    return isfinite(value) ? expr_signed_double(expr, value) : NO_NODE;
}

/* Returns the value rounded up, or NaN unless it is clear. An enclosure stays wide where the value
 * sits on a jump that no precision decides, as in floor(pi*x/pi). That of a sum that cancels to 0
 * is wide only next to its own size. */
static double clear_value_of(const Expr *expr, NodeId id) {
    if (id == NO_NODE)
        return NAN;
    const Bounds value = constant_to_bounds(expr, id);
    const double width = value.high - value.low;
    return width <= greater(4 * DBL_EPSILON * fabs(value.high), 4 * DBL_TRUE_MIN) ||
                   (isinf(width) && lesser(fabs(value.low), fabs(value.high)) == DBL_MAX)
               ? value.high
               : NAN;
}

static NodeId add_constant(PartlyRounded *stage, NodeId id, bool is_rounded) {
    const Expr *formula = &stage->trace->expr;
    const Node *node = &formula->nodes[id];
    if (is_rounded)
        return add_number(&stage->expr,
                          formula_constant(&stage->trace->spec->numerics, formula, id));
    return node->operands[0] == NO_NODE ? expr_copy_node(&stage->expr, node, NULL)
                                        : expr_import(&stage->expr, formula, id);
}

static NodeId stage_node(PartlyRounded *stage, NodeId id);

/* Only the branch or the entry that is chosen is evaluated. */
static NodeId add_choice(PartlyRounded *stage, const Node *node) {
    const NodeId first = stage_node(stage, node->operands[0]);
    const NodeId whole = first != NO_NODE ? expr_call(&stage->expr, "trunc", first) : NO_NODE;
    const double chooser = clear_value_of(&stage->expr, whole);
    if (!(fabs(chooser) < INT32_MAX))
        return NO_NODE;
    if (node->operation == OP_SELECT)
        return stage_node(stage, node->operands[chooser != 0 ? 1 : 2]);
    const NodeId entry = table_value(&stage->trace->expr, node, (long)chooser);
    return entry != NO_NODE ? add_constant(stage, entry, stage->is_rounded[node->operands[1]])
                            : NO_NODE;
}

static NodeId add_node(PartlyRounded *stage, NodeId id) {
    const FormulaTrace *trace = stage->trace;
    const Node *node = &trace->expr.nodes[id];
    if (stage->is_rounded[id])
        return add_number(&stage->expr, trace->nodes[id].value);
    if (node_is_variable(node))
        return add_number(&stage->expr, node->operation == OP_X ? trace->input.x : trace->input.y);
    if (!node->has_x)
        return add_constant(stage, id, false);
    if (node->operation == OP_SELECT || node->operation == OP_TABLE)
        return add_choice(stage, node);
    for (int i = 0; i < 3 && node->operands[i] != NO_NODE; i++)
        if (stage_node(stage, node->operands[i]) == NO_NODE)
            return NO_NODE;
    const MagicSum *sum = magic_sum_at(&trace->magic_sums, id);
    return sum != NULL
               ? copy_magic_sum(&stage->expr, node, stage->map, sum, trace->spec->numerics.rounding)
               : expr_copy_node(&stage->expr, node, stage->map);
}

/* Returns NO_NODE where a value is not finite, or an index is outside its table. */
static NodeId stage_node(PartlyRounded *stage, NodeId id) {
    if (!stage->is_known[id]) {
        stage->map[id] = add_node(stage, id);
        stage->is_known[id] = true;
    }
    return stage->map[id];
}

/* Returns the value of a node as an expression of its own, which is empty unless that is finite and
 * clear. */
static Expr evaluate_stage(const FormulaTrace *trace, const bool *is_rounded, NodeId id) {
    PartlyRounded stage = {trace, is_rounded, .map = allocate((size_t)id + 1, sizeof(NodeId)),
                           .is_known = allocate((size_t)id + 1, sizeof(bool))};
    const NodeId root = stage_node(&stage, id);
    const Expr value =
        isnan(clear_value_of(&stage.expr, root)) ? (Expr){0} : expr_extract(&stage.expr, root);
    expr_clear(&stage.expr);
    free(stage.is_known);
    free(stage.map);
    return value;
}

/* Either may be empty, and then it is NaN. */
static double distance(const Expr *to, const Expr *from) {
    if (to->count == 0 || from->count == 0)
        return NAN;
    Expr work = {0};
    const NodeId end = expr_import(&work, to, expr_root(to));
    const NodeId start = expr_import(&work, from, expr_root(from));
    const double difference =
        constant_to_double(&work, expr_binary(&work, OP_SUBTRACT, end, start), MPFR_RNDN) + 0.0;
    expr_clear(&work);
    return difference;
}

static double distance_to_number(double to, const Expr *from) {
    Expr number = {0};
    add_number(&number, to);
    const double difference = distance(&number, from);
    expr_clear(&number);
    return difference;
}

static Expr reference_at(const Spec *spec, Input input) {
    Expr work = {0};
    const NodeId x = add_number(&work, input.x);
    const NodeId y = add_number(&work, input.y);
    if (x == NO_NODE || y == NO_NODE) {
        expr_clear(&work);
        return work;
    }
    const NodeId of_y = expr_substitute(&work, &spec->expr, spec->ref, x);
    return expr_finish(&work, expr_substitute_y(&work, &work, of_y, y));
}

typedef struct {
    Explanation *explanation;
    FormulaTrace *trace;
    bool *is_rounded;
    double *roundings;
    Expr last;      /* the latest stage that was finite */
    NodeId culprit; /* the step that has left the stages since then without a value, or NO_NODE */
} Splitter;

static ShareKind kind_of(const Node *node) {
    return node_is_variable(node) ? SHARE_INPUT : node->has_x ? SHARE_OPERATION : SHARE_CONSTANT;
}

/* After an overflow the stages have no value until a later step is finite again. All that they
 * have moved by then is the share of the overflow. */
static void round_step(Splitter *splitter, NodeId id) {
    FormulaTrace *trace = splitter->trace;
    const bool is_table = trace->expr.nodes[id].operation == OP_ENTRY;
    Expr exact = is_table ? (Expr){0} : evaluate_stage(trace, splitter->is_rounded, id);
    splitter->roundings[id] = distance_to_number(trace->nodes[id].value, &exact);
    splitter->is_rounded[id] = true;
    expr_clear(&exact);
    /* An exact zero may still have another sign. */
    const bool is_exact = splitter->roundings[id] == 0 && trace->nodes[id].value != 0;
    if (!splitter->explanation->is_split ||
        (is_exact && splitter->last.count > 0 && splitter->culprit == NO_NODE))
        return;
    Expr stage = evaluate_stage(trace, splitter->is_rounded, trace->root);
    const NodeId cause = splitter->culprit != NO_NODE ? splitter->culprit : id;
    splitter->culprit = stage.count == 0 && splitter->last.count > 0 ? cause : NO_NODE;
    if (stage.count == 0)
        return;
    if (splitter->last.count > 0)
        trace->nodes[cause].error = distance(&stage, &splitter->last);
    expr_clear(&splitter->last);
    splitter->last = stage;
}

static void add_share(Explanation *explanation, Share share) {
    explanation->shares = grow(explanation->shares, explanation->count, sizeof(Share));
    explanation->shares[explanation->count++] = share;
    explanation->totals[share.kind] += share.error;
}

/* Returns the size of the largest term of a sum, and of the sums in it. */
static double largest_term_of(const FormulaTrace *trace, const double *terms, NodeId id) {
    const Node *node = &trace->expr.nodes[id];
    const NodeId *operands = node->operands;
    if (node->has_x && node->operation == OP_NEGATE)
        return terms[operands[0]];
    if (!node->has_x || !node_is_sum(node))
        return fabs(trace->nodes[id].value);
    return node->operation == OP_FMA
               ? greater(fabs(trace->nodes[operands[0]].value * trace->nodes[operands[1]].value),
                         terms[operands[2]])
               : greater(terms[operands[0]], terms[operands[1]]);
}

static int count_cancelled_bits(const FormulaTrace *trace, const double *terms, NodeId id) {
    const double most = trace->spec->numerics.arithmetic.precision;
    const double ratio = terms[id] / fabs(trace->nodes[id].value);
    return ratio >= 1 && isfinite(terms[id]) ? (int)lesser(floor(log2(ratio)), most) : 0;
}

/* A difference of exact terms loses nothing, and a later sum does not lose the same bits again. */
static void find_cancellations(FormulaTrace *trace, const double *roundings, double *terms) {
    bool *is_inexact = allocate((size_t)trace->root + 1, sizeof(bool));
    for (NodeId id = 0; id <= trace->root; id++) {
        const Node *node = &trace->expr.nodes[id];
        if (!trace->nodes[id].is_step)
            continue;
        terms[id] = largest_term_of(trace, terms, id);
        const int bits = count_cancelled_bits(trace, terms, id);
        bool is_new = node->has_x && node_is_sum(node) && bits >= FEWEST_CANCELLED_BITS;
        for (int i = 0; node->has_x && i < 3 && node->operands[i] != NO_NODE; i++) {
            const NodeId operand = node->operands[i];
            is_inexact[id] |= is_inexact[operand];
            is_new &=
                terms[operand] != terms[id] || count_cancelled_bits(trace, terms, operand) < bits;
        }
        trace->nodes[id].cancelled_bits = is_new && is_inexact[id] ? bits : 0;
        is_inexact[id] =
            (is_inexact[id] && !node_is_jump(node)) || roundings[id] != 0 ||
            (is_inexact[id] && (node->operation == OP_LDEXP || node->operation == OP_COPYSIGN ||
                                node->operation == OP_SIGNIFICAND));
    }
    free(is_inexact);
}

/* An input or a constant is shown only if it is rounded. */
static void add_steps(const Splitter *splitter, const double *terms) {
    const FormulaTrace *trace = splitter->trace;
    for (NodeId id = 0; id <= trace->root; id++) {
        const TracedNode *node = &trace->nodes[id];
        const ShareKind kind = kind_of(&trace->expr.nodes[id]);
        const bool is_shown =
            node->is_taken && (kind == SHARE_OPERATION || fabs(splitter->roundings[id]) > 0);
        if (!is_shown && node->error == 0)
            continue;
        const char *name = node_name(trace->names, id);
        const size_t used = name != NULL ? strlen(name) + strlen(" = ") : 0;
        add_share(splitter->explanation,
                  (Share){kind, node->number, name,
                          expr_short_text(&trace->expr, trace->names, id,
                                          used < TEXT_WIDTH ? TEXT_WIDTH - used : 0),
                          node->value, splitter->roundings[id], node->error, node->cancelled_bits,
                          terms[id]});
    }
}

/* It keeps the order of equal ones. */
static void sort_by_size(Share *shares, size_t count) {
    for (size_t i = 1; i < count; i++) {
        const Share share = shares[i];
        size_t place = i;
        for (; place > 0 && fabs(shares[place - 1].error) < fabs(share.error); place--)
            shares[place] = shares[place - 1];
        shares[place] = share;
    }
}

static const Share *share_of_step(const Explanation *explanation, int number) {
    for (size_t i = 0; i < explanation->count && number > 0; i++)
        if (explanation->shares[i].step == number)
            return &explanation->shares[i];
    return NULL;
}

static void sum_up(Explanation *explanation, const FormulaTrace *trace) {
    const Point *point = &explanation->point;
    sort_by_size(explanation->shares, explanation->count);
    double sizes = 0;
    double remainder = point->errors[METRIC_ABS];
    for (size_t i = 0; i < explanation->count; i++) {
        sizes += fabs(explanation->shares[i].error);
        remainder -= explanation->shares[i].error;
    }
    explanation->remainder = fabs(remainder) > SUM_ROUNDING * sizes ? remainder : 0;
    const double least =
        greater(TELLING_PART * sizes, type_ulp(&trace->spec->numerics.result, point->correct));
    const TracedNode *worst = NULL;
    for (NodeId id = 0; id <= trace->root; id++) {
        const TracedNode *node = &trace->nodes[id];
        if (node->is_taken && node->cancelled_bits > (worst != NULL ? worst->cancelled_bits : 0) &&
            trace_error_before(trace, id) > least)
            worst = node;
    }
    explanation->cancellation = worst != NULL ? share_of_step(explanation, worst->number) : NULL;
}

static void find_special(Explanation *explanation, const FormulaTrace *trace) {
    NodeId id = 0;
    while (id < trace->root && !(trace->nodes[id].is_taken && !isfinite(trace->nodes[id].value)))
        id++;
    explanation->special = isfinite(trace->nodes[id].value)
                               ? NULL
                               : share_of_step(explanation, trace->nodes[id].number);
}

void split_error(Explanation *explanation, FormulaTrace *trace) {
    const Point *point = &explanation->point;
    const size_t count = (size_t)trace->root + 1;
    Splitter splitter = {explanation, trace, allocate(count, sizeof(bool)),
                         allocate(count, sizeof(double)), .culprit = NO_NODE};
    explanation->is_split = point->kind == POINT_FINITE;
    splitter.last = evaluate_stage(trace, splitter.is_rounded, trace->root);
    Expr reference = reference_at(trace->spec, point->input);
    const double own = distance(&splitter.last, &reference);
    if (explanation->is_split && !isnan(own))
        add_share(explanation,
                  (Share){SHARE_FORMULA, .value = -distance_to_number(0, &splitter.last) + 0.0,
                          .rounding = NAN, .error = own});
    expr_clear(&reference);
    for (ShareKind kind = SHARE_INPUT; kind <= SHARE_OPERATION; kind++)
        for (NodeId id = 0; id <= trace->root; id++)
            if (trace->nodes[id].is_step && kind_of(&trace->expr.nodes[id]) == kind)
                round_step(&splitter, id);
    double *terms = allocate(count, sizeof(double));
    find_cancellations(trace, splitter.roundings, terms);
    add_steps(&splitter, terms);
    const double conversion = point->result - trace->nodes[trace->root].value;
    const Numerics *numerics = &trace->spec->numerics;
    if (explanation->is_split && isfinite(conversion) &&
        !same_type(&numerics->arithmetic, &numerics->result))
        add_share(explanation, (Share){SHARE_RESULT, .value = point->result, .rounding = conversion,
                                       .error = conversion});
    if (explanation->is_split)
        sum_up(explanation, trace);
    find_special(explanation, trace);
    expr_clear(&splitter.last);
    free(terms);
    free(splitter.roundings);
    free(splitter.is_rounded);
}
