#include "evaluation/formula/folding.h"

#include "base/util/memory.h"
#include "evaluation/formula/operations.h"
#include "evaluation/harness/control.h"
#include "evaluation/runner/modes.h"

enum { MOST_NODES = 512 };

static const Bounds unknown = {NAN, NAN};

void folder_init(Folder *folder, const Spec *spec) {
    *folder = (Folder){.numerics = &spec->numerics, .binade = -1};
    if (!is_float32_throughout(&spec->numerics) || spec->expr.count > MOST_NODES)
        return;
    folder->formula = expr_extract(&spec->expr, spec->formula);
    const Expr *formula = &folder->formula;
    folder->ranges = allocate((size_t)formula->count, sizeof(Bounds));
    folder->constants = allocate((size_t)formula->count, sizeof(double));
    for (const Node *node = formula->nodes; node < formula->nodes + formula->count; node++) {
        if (node->operation == OP_TABLE) {
            expr_clear(&folder->formula);
            return;
        }
        for (int i = 0; node->has_x && i < 3 && node->operands[i] != NO_NODE; i++) {
            const NodeId id = node->operands[i];
            if (!formula->nodes[id].has_x)
                folder->ranges[id].low = folder->ranges[id].high =
                    formula_constant(folder->numerics, formula, id);
        }
    }
}

void folder_clear(Folder *folder) {
    expr_clear(&folder->formula);
    program_clear(&folder->program);
    free(folder->ranges);
    free(folder->constants);
    free(folder->slots);
}

/* It runs in the formula's own mode, so no operation may move out of the call. NaN for an operation
 * that is not monotonic. */
static __attribute__((noinline)) void apply(const Node *node, const volatile float *operands,
                                            volatile float *result) {
    const float a = operands[0];
    const float b = operands[1];
    switch (node->operation) {
    case OP_NEGATE:
        *result = -a;
        break;
    case OP_ADD:
        *result = a + b;
        break;
    case OP_SUBTRACT:
        *result = a - b;
        break;
    case OP_MULTIPLY:
        *result = a * b;
        break;
    case OP_DIVIDE:
        *result = a / b;
        break;
    case OP_FMA:
        *result = fmaf(a, b, operands[2]);
        break;
    case OP_MIN:
        *result = a < b ? a : b;
        break;
    case OP_MAX:
        *result = a > b ? a : b;
        break;
    case OP_ABS:
        *result = fabsf(a);
        break;
    case OP_WHOLE_POWER:
        *result = a;
        for (int32_t power = 1; power < node->exponent; power++)
            *result *= a;
        break;
    default:
        *result = NAN;
    }
}

/* A divisor, a size and a power are monotonic only on one side of 0. Near 0 a mode may flush. */
static bool is_monotonic(const Node *node, const Bounds *operands) {
    if (node->operation == OP_DIVIDE)
        return sizes_within(operands[1]).low >= FLT_MIN;
    return (node->operation != OP_ABS && node->operation != OP_WHOLE_POWER) ||
           operands[0].low >= 0 || operands[0].high <= 0;
}

static Bounds range_of(const Folder *folder, const Node *node) {
    Bounds operands[3] = {{0, 0}, {0, 0}, {0, 0}};
    for (int i = 0; i < 3 && node->operands[i] != NO_NODE; i++) {
        operands[i] = folder->ranges[node->operands[i]];
        if (!isfinite(operands[i].high - operands[i].low))
            return unknown;
    }
    const uint32_t modes = modes_of(folder->numerics);
    Bounds range = {INFINITY, -INFINITY};
    for (int corner = 0; corner < 8; corner++) {
        volatile float values[3];
        volatile float result;
        for (int i = 0; i < 3; i++)
            values[i] = (float)((corner >> i & 1) != 0 ? operands[i].high : operands[i].low);
        enter_modes(modes);
        apply(node, values, &result);
        leave_modes(modes);
        if (!isfinite(result))
            return unknown;
        range = (Bounds){lesser(range.low, result), greater(range.high, result)};
    }
    return is_monotonic(node, operands) ? range : unknown;
}

/* Returns whether the constants differ from those of the program. */
static bool find_constants(Folder *folder) {
    const Ordinal first = folder->binade * BINADE_SIZE;
    bool has_changed = false;
    for (NodeId id = 0; id < folder->formula.count; id++) {
        const Node *node = &folder->formula.nodes[id];
        if (!node->has_x)
            continue;
        const Bounds range = folder->ranges[id] =
            node_is_variable(node) ? (Bounds){float_at(first), float_at(first + BINADE_SIZE - 1)}
                                   : range_of(folder, node);
        const double constant =
            range.low == range.high && fabs(range.low) >= FLT_MIN ? range.low : 0;
        has_changed |= constant != folder->constants[id];
        folder->constants[id] = constant;
    }
    return has_changed;
}

/* An operation that is left with only constants would be done exactly, and not as the machine does
 * it. Then there is no program. */
static void translate_folded(Folder *folder) {
    const Expr *formula = &folder->formula;
    Expr folded = {0};
    NodeId map[MOST_NODES];
    bool is_shorter = false;
    bool is_faithful = true;
    for (NodeId id = 0; id < formula->count; id++) {
        const bool is_constant = folder->constants[id] != 0;
        map[id] = is_constant ? expr_double(&folded, folder->constants[id])
                              : expr_copy_node(&folded, &formula->nodes[id], map);
        is_shorter |= is_constant;
        is_faithful &= is_constant || folded.nodes[map[id]].has_x == formula->nodes[id].has_x;
    }
    program_clear(&folder->program);
    free(folder->slots);
    if (is_shorter && is_faithful)
        program_translate(&folder->program, folder->numerics, &folded, map[expr_root(formula)]);
    folder->slots = folder->program.length > 0 ? program_new_slots(&folder->program) : NULL;
    expr_clear(&folded);
}

bool folder_run(Folder *folder, const Kernels *kernels, Ordinal first, size_t count,
                Word *results) {
    if (folder->formula.count > 0 && first / BINADE_SIZE != folder->binade) {
        folder->binade = first / BINADE_SIZE;
        if (find_constants(folder))
            translate_folded(folder);
    }
    return folder->program.length > 0 &&
           (first + (Ordinal)count - 1) / BINADE_SIZE == folder->binade &&
           program_run(&folder->program, kernels, folder->slots, inputs_from(&float32_type, first),
                       count, results) == count;
}
