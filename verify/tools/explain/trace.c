#include "tools/explain/trace.h"

#include "base/number/numerals.h"
#include "base/util/memory.h"
#include "evaluation/formula/operations.h"
#include "evaluation/formula/program.h"

static NodeId copy_as_steps(Expr *expr, const Node *node, const NodeId *map) {
    if (node->operation != OP_WHOLE_POWER || !node->has_x)
        return expr_copy_node(expr, node, map);
    const NodeId base = map[node->operands[0]];
    NodeId product = base;
    for (int32_t power = 1; power < node->exponent; power++)
        product = expr_binary(expr, OP_MULTIPLY, product, base);
    return product;
}

/* `map` has the copies of the Spec's nodes that are in the formula. */
static void mark_shared(FormulaTrace *trace, const bool *is_in_formula, const NodeId *map,
                        NodeId root) {
    bool *needed = expr_needed(&trace->spec->expr, root);
    for (NodeId id = 0; id <= root && id <= trace->spec->formula; id++)
        if (needed[id] && is_in_formula[id])
            trace->nodes[map[id]].is_shared = true;
    free(needed);
}

static void copy_formula(FormulaTrace *trace) {
    const Spec *spec = trace->spec;
    bool *needed = expr_needed(&spec->expr, spec->formula);
    NodeId *map = allocate((size_t)spec->formula + 1, sizeof(NodeId));
    for (NodeId id = 0; id <= spec->formula; id++)
        if (needed[id])
            map[id] = copy_as_steps(&trace->expr, &spec->expr.nodes[id], map);
    trace->root = map[spec->formula];
    trace->names =
        (NodeNames){allocate((size_t)trace->expr.count, sizeof(char *)), trace->expr.count};
    for (size_t i = spec->document.count; i-- > 0;) {
        const NodeId id = spec->let_nodes[i];
        if (id != NO_NODE && id <= spec->formula && needed[id] &&
            !node_is_variable(&spec->expr.nodes[id]))
            trace->names.all[map[id]] = spec->document.entries[i].key;
    }
    trace->nodes = allocate((size_t)trace->root + 1, sizeof(TracedNode));
    mark_shared(trace, needed, map, spec->reference_as_written);
    for (size_t i = 0; i < spec->requirement_count; i++)
        if (spec->requirements[i].varies)
            mark_shared(trace, needed, map, spec->requirements[i].limit);
    free(map);
    free(needed);
}

static void mark_steps(FormulaTrace *trace) {
    TracedNode *nodes = trace->nodes;
    nodes[trace->root].is_step = true;
    for (NodeId id = trace->root; id >= 0; id--) {
        const Node *node = &trace->expr.nodes[id];
        for (int i = 0; nodes[id].is_step && node->has_x && i < 3 && node->operands[i] != NO_NODE;
             i++)
            nodes[node->operands[i]].is_step = true;
    }
}

/* The values of a table have that of the entry that is read. */
static void mark_taken(FormulaTrace *trace) {
    TracedNode *nodes = trace->nodes;
    nodes[trace->root].is_taken = true;
    for (NodeId id = trace->root; id >= 0; id--) {
        const Node *node = &trace->expr.nodes[id];
        if (!nodes[id].is_taken || !node->has_x)
            continue;
        const int skipped = node->operation != OP_SELECT          ? -1
                            : nodes[node->operands[0]].value != 0 ? 2
                                                                  : 1;
        for (int i = 0; i < 3 && node->operands[i] != NO_NODE; i++)
            nodes[node->operands[i]].is_taken |= i != skipped;
        if (node->operation == OP_TABLE)
            nodes[node->operands[1]].value = nodes[id].value;
    }
}

void trace_init(FormulaTrace *trace, const Spec *spec, Input input) {
    *trace = (FormulaTrace){.spec = spec, .input = input};
    copy_formula(trace);
    trace->magic_sums = find_magic_sums(&trace->expr, trace->root, &spec->numerics);
    mark_steps(trace);
    int operations = 0;
    for (NodeId id = 0; id <= trace->root; id++) {
        const Node *node = &trace->expr.nodes[id];
        TracedNode *traced = &trace->nodes[id];
        if (!traced->is_step || node->operation == OP_ENTRY)
            continue;
        traced->value = node->has_x ? program_step_value(&spec->numerics, &trace->expr, id, input)
                                    : formula_constant(&spec->numerics, &trace->expr, id);
        traced->number = node->has_x && !node_is_variable(node) ? ++operations : 0;
    }
    mark_taken(trace);
}

void trace_clear(FormulaTrace *trace) {
    expr_clear(&trace->expr);
    free((void *)trace->names.all);
    free(trace->nodes);
    free(trace->magic_sums.all);
}

double trace_error_before(const FormulaTrace *trace, NodeId id) {
    bool *needed = expr_needed(&trace->expr, id);
    double sum = 0;
    for (NodeId earlier_id = 0; earlier_id < id; earlier_id++)
        sum += needed[earlier_id] ? fabs(trace->nodes[earlier_id].error) : 0;
    free(needed);
    return sum;
}

NodeId *trace_replace(FormulaTrace *trace, NodeId old, NodeId fresh) {
    NodeId *map = allocate((size_t)trace->root + 1, sizeof(NodeId));
    for (NodeId id = 0; id <= trace->root; id++)
        map[id] = id == old ? fresh
                  : id > old && trace->expr.nodes[id].has_x
                      ? expr_copy_node(&trace->expr, &trace->expr.nodes[id], map)
                      : id;
    return map;
}

/* A number that the arithmetic cannot hold stays as it is, so that the new formula is refused. */
NodeId trace_add_constant(FormulaTrace *trace, double value) {
    const NumberType *type = &trace->spec->numerics.arithmetic;
    const Rounded nearest = type_round(type, value, ROUND_NEAREST);
    if (nearest.overflows || !isfinite(nearest.value))
        return expr_double(&trace->expr, isfinite(value) ? value : DBL_MAX);
    return parse_constant_text(&trace->expr, "a constant",
                               decimal_value(type, nearest.value + 0.0).text, &(Error){0});
}
