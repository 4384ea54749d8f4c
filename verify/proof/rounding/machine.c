#include "proof/rounding/machine.h"

#include "base/util/invariant.h"
#include "base/util/memory.h"
#include "evaluation/formula/operations.h"

static double constant_of(const Machine *machine, NodeId id) {
    return machine->formula.nodes[id].has_x ? NAN : machine->constants[id];
}

/* Finds the sum in (a + c) - c. */
static void find_shift(Machine *machine, const Node *node) {
    const Node *sum = &machine->formula.nodes[node->operands[0]];
    if ((node->operation != OP_ADD && node->operation != OP_SUBTRACT) || !sum->has_x)
        return;
    for (int i = 0; i < 3 && sum->operands[i] != NO_NODE; i++)
        if (sum->operation == OP_ADD || sum->operation == OP_SUBTRACT ||
            (sum->operation == OP_FMA && i == 2))
            machine->is_shift[node->operands[0]] |= fabs(constant_of(machine, sum->operands[i])) ==
                                                    fabs(constant_of(machine, node->operands[1]));
}

void machine_init(Machine *machine, const Spec *spec) {
    const Expr formula = expr_extract(&spec->expr, spec->formula);
    const size_t count = (size_t)formula.count;
    *machine = (Machine){.formula = formula,
                         .values = allocate(count, sizeof(Flow)),
                         .constants = allocate(count, sizeof(double)),
                         .is_done = allocate(count, sizeof(bool)),
                         .is_shift = allocate(count, sizeof(bool))};
    flows_init(&machine->flows, &spec->numerics);
    flow_init(&machine->input);
    flow_init(&machine->spare);
    flow_init(&machine->result);
    bool *is_used = allocate(count, sizeof(bool));
    is_used[count - 1] = true;
    for (const Node *node = formula.nodes; node < formula.nodes + count; node++)
        for (int i = 0;
             (node->has_x || node->operation == OP_ENTRY) && i < 3 && node->operands[i] != NO_NODE;
             i++)
            is_used[node->operands[i]] = true;
    for (NodeId id = 0; id < formula.count; id++) {
        const Node *node = &formula.nodes[id];
        flow_init(&machine->values[id]);
        if (is_used[id] && !node->has_x && node->operation != OP_ENTRY)
            machine->constants[id] = formula_constant(&spec->numerics, &formula, id);
        if (node->has_x && node->operands[0] != NO_NODE)
            find_shift(machine, node);
    }
    free(is_used);
}

void machine_clear(Machine *machine) {
    for (NodeId id = 0; id < machine->formula.count; id++)
        flow_clear(&machine->values[id]);
    flow_clear(&machine->input);
    flow_clear(&machine->spare);
    flow_clear(&machine->result);
    flows_clear(&machine->flows);
    free(machine->values);
    free(machine->constants);
    free(machine->is_done);
    free(machine->is_shift);
    expr_clear(&machine->formula);
}

/* Whether this case goes the first of two ways. With too many choices, its result is not known. */
static bool choose(Machine *machine, bool may_go_first, bool may_go_second) {
    if (!may_go_first || !may_go_second)
        return may_go_first;
    const int choice = machine->choices++;
    return choice >= MOST_CHOICES || (machine->ways >> choice & 1) == 0;
}

/* A zero may have either sign, and so may a NaN. */
static int choose_sign(Machine *machine, const Flow *a) {
    return choose(machine, !(a->range.high < 0), !(a->range.low > 0)) ? 1 : -1;
}

static void clip(const Machine *machine, Flow *flow, Bounds range) {
    flow->range =
        (Bounds){greater(range.low, flow->range.low), lesser(range.high, flow->range.high)};
    if (flow->range.low == flow->range.high)
        flow_set_constant(&machine->flows, flow, flow->range.low);
}

static void take_size(Machine *machine, Flow *flow, const Flow *a, int sign) {
    const bool is_positive = choose(machine, !(a->range.high < 0), a->range.low < 0);
    flow_copy(&machine->flows, flow, a, is_positive ? sign : -sign);
    clip(machine, flow, sign > 0 ? (Bounds){0, INFINITY} : (Bounds){-INFINITY, 0});
}

/* These pass over a NaN. */
static void take_extreme(Machine *machine, Flow *flow, bool takes_greater, const Flow *a,
                         const Flow *b) {
    const Flow *lower = takes_greater ? b : a;
    const Flow *upper = takes_greater ? a : b;
    const bool has_nan = isnan(a->range.low) || isnan(b->range.low);
    const bool takes_a = has_nan ? isnan(b->range.low)
                                 : choose(machine, lower->range.low < upper->range.high,
                                          !(lower->range.high <= upper->range.low) ||
                                              !(lower->range.low < upper->range.high));
    const Bounds other = (takes_a ? b : a)->range;
    flow_copy(&machine->flows, flow, takes_a ? a : b, 1);
    if (!has_nan)
        clip(machine, flow,
             takes_greater ? (Bounds){other.low, INFINITY} : (Bounds){-INFINITY, other.high});
}

static bool compare(Machine *machine, int32_t relation, const Flow *a, const Flow *b) {
    const Bounds p = a->range;
    const Bounds q = b->range;
    const int32_t orders = isnan(p.low) || isnan(q.low) ? IS_UNORDERED
                           : a == b
                               ? IS_EQUAL
                               : (p.low < q.high ? IS_BELOW : 0) | (p.high > q.low ? IS_ABOVE : 0) |
                                     (p.low <= q.high && p.high >= q.low ? IS_EQUAL : 0);
    return choose(machine, (orders & relation) != 0, (orders & ~relation) != 0);
}

/* The flow may be the operand. */
static void take_step(Machine *machine, Flow *flow, Step *step, const Flow *a) {
    const Bounds wholes = {step(a->range.low), step(a->range.high)};
    if (!(wholes.high - wholes.low > 1))
        flow_set_constant(&machine->flows, flow,
                          choose(machine, true, wholes.low < wholes.high) ? wholes.low
                                                                          : wholes.high);
    else if (a->quantum >= 0)
        flow_copy(&machine->flows, flow, a, 1);
    else
        flow->is_known = false;
}

static void set_constant(const Machine *machine, Flow *flow, NodeId id) {
    flow_set_constant(&machine->flows, flow, machine->constants[id]);
    flow_allow_flushing(&machine->flows, flow, &machine->flows.numerics->arithmetic);
}

static void look_up(Machine *machine, Flow *flow, const Node *node, const Flow *index) {
    take_step(machine, flow, trunc, index);
    const NodeId entry = flow_is_constant(flow) && fabs(flow->range.low) < INT32_MAX
                             ? table_value(&machine->formula, node, (long)flow->range.low)
                             : NO_NODE;
    flow->is_known = false;
    if (entry != NO_NODE)
        set_constant(machine, flow, entry);
}

static void scale(Machine *machine, Flow *flow, const Flow *a, const Flow *exponent) {
    Flow *whole = &machine->spare;
    take_step(machine, whole, trunc, exponent);
    flow->is_known = flow_is_constant(whole) && isfinite(whole->range.low);
    if (flow->is_known)
        flow_apply(&machine->flows, flow, OP_LDEXP, (const Flow *[]){a, whole, a});
}

/* Within a binade, logb is a constant and significand is a scaling. */
static void split_float(Machine *machine, Flow *flow, Operation operation, const Flow *a) {
    Flows *flows = &machine->flows;
    const Bounds sizes = sizes_within(a->range);
    const Bounds exponents = {logb(sizes.low), logb(sizes.high)};
    if (flow_is_constant(a) && !isfinite(logb(a->range.low))) {
        flow_set_constant(flows, flow, operation == OP_LOGB ? logb(a->range.low) : a->range.low);
    } else if (exponents.high - exponents.low <= 1) {
        const double exponent =
            choose(machine, true, exponents.low < exponents.high) ? exponents.low : exponents.high;
        flow_set_constant(flows, &machine->spare, operation == OP_LOGB ? exponent : -exponent);
        if (operation == OP_LOGB) {
            flow_copy(flows, flow, &machine->spare, 1);
        } else {
            flow_apply(flows, flow, OP_LDEXP, (const Flow *[]){a, &machine->spare, a});
        }
    } else {
        flow->is_known = false;
    }
    /* FP8 cannot hold every exponent. */
    if (operation == OP_LOGB && flow->is_known)
        flow_set_constant(
            flows, flow,
            type_round(&flows->numerics->arithmetic, flow->range.low, flows->numerics->rounding)
                .value);
}

/* One factor at a time, as the program does. */
static void raise_to(Machine *machine, Flow *flow, const Flow *a, int32_t exponent) {
    flow_apply(&machine->flows, flow, OP_MULTIPLY, (const Flow *[]){a, a, a});
    for (int32_t power = 2; power < exponent; power++) {
        machine->work++;
        flow_copy(&machine->flows, &machine->spare, flow, 1);
        flow_apply(&machine->flows, flow, OP_MULTIPLY, (const Flow *[]){&machine->spare, a, a});
    }
}

static void apply(Machine *machine, Flow *flow, const Node *node, const Flow *const *operands) {
    Flows *flows = &machine->flows;
    const Flow *a = operands[0];
    switch (node->operation) {
    case OP_NEGATE:
        flow_copy(flows, flow, a, -1);
        break;
    case OP_ABS:
    case OP_COPYSIGN:
        take_size(machine, flow, a,
                  node->operation == OP_ABS ? 1 : choose_sign(machine, operands[1]));
        break;
    case OP_MIN:
    case OP_MAX:
        take_extreme(machine, flow, node->operation == OP_MAX, a, operands[1]);
        break;
    case OP_COMPARE:
        flow_set_constant(flows, flow, compare(machine, node->relation, a, operands[1]));
        break;
    case OP_TABLE:
        look_up(machine, flow, node, a);
        break;
    case OP_LDEXP:
        scale(machine, flow, a, operands[1]);
        break;
    case OP_LOGB:
    case OP_SIGNIFICAND:
        split_float(machine, flow, node->operation, a);
        break;
    case OP_WHOLE_POWER:
        raise_to(machine, flow, a, node->exponent);
        break;
    case OP_CALL:
        if (function_has_steps(node->function))
            take_step(machine, flow, step_of(node, flows->numerics->rounding), a);
        else
            flow_apply(flows, flow, OP_CALL, operands);
        break;
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_MULTIPLY:
    case OP_DIVIDE:
    case OP_FMA:
        flow_apply(flows, flow, node->operation, operands);
        break;
    case OP_RATIONAL:
    case OP_PI:
    case OP_X:
    case OP_Y:
    case OP_POWER:
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
    case OP_AND:
    case OP_OR:
    case OP_SELECT:
    case OP_ENTRY:
        UNREACHABLE("this is no operation of a formula of x");
    }
}

/* A sum of only two values is a step. */
static void split_shift(Machine *machine, Flow *flow) {
    const Bounds range = flow->range;
    if (flow->is_known && range.low < range.high &&
        type_steps(&machine->flows.numerics->arithmetic, range.low, range.high) == 1)
        flow_set_constant(&machine->flows, flow,
                          choose(machine, true, true) ? range.low : range.high);
}

/* A branch that is not taken is not looked at. */
static const Flow *value_of(Machine *machine, NodeId id) {
    const Node *node = &machine->formula.nodes[id];
    const Numerics *numerics = machine->flows.numerics;
    Flow *flow = &machine->values[id];
    if (machine->is_done[id])
        return flow;
    machine->is_done[id] = true;
    machine->work++;
    if (!node->has_x) {
        set_constant(machine, flow, id);
        return flow;
    }
    if (node->operation == OP_X) {
        flow_convert(&machine->flows, flow, &machine->input, &numerics->input,
                     &numerics->arithmetic);
        return flow;
    }
    const Flow *first = value_of(machine, node->operands[0]);
    const Flow *operands[3] = {first, first, first};
    flow->is_known = first->is_known;
    if (node->operation == OP_SELECT && flow->is_known) {
        const bool is_true = choose(machine, first->range.low != 0 || first->range.high != 0,
                                    first->range.low <= 0 && first->range.high >= 0);
        flow_copy(&machine->flows, flow, value_of(machine, node->operands[is_true ? 1 : 2]), 1);
        return flow;
    }
    for (int i = 1;
         i < 3 && node->operands[i] != NO_NODE && node->operation != OP_TABLE && flow->is_known;
         i++) {
        operands[i] = value_of(machine, node->operands[i]);
        flow->is_known = operands[i]->is_known;
    }
    if (flow->is_known)
        apply(machine, flow, node, operands);
    if (machine->is_shift[id])
        split_shift(machine, flow);
    return flow;
}

static const Flow *run_case(Machine *machine) {
    const Numerics *numerics = machine->flows.numerics;
    machine->choices = 0;
    memset(machine->is_done, 0, (size_t)machine->formula.count * sizeof(bool));
    const Flow *value = value_of(machine, expr_root(&machine->formula));
    flow_convert(&machine->flows, &machine->result, value, &numerics->arithmetic,
                 &numerics->result);
    machine->result.is_known &= machine->choices <= MOST_CHOICES;
    return &machine->result;
}

const Flow *machine_first_case(Machine *machine, Bounds inputs) {
    flow_set_input(&machine->flows, &machine->input, inputs);
    flow_allow_flushing(&machine->flows, &machine->input, &machine->flows.numerics->input);
    machine->ways = 0;
    return run_case(machine);
}

/* The last choice that went the first way now goes the second, and those after it start afresh. */
const Flow *machine_next_case(Machine *machine) {
    for (int choice = MOST_CHOICES - 1; choice >= 0; choice--) {
        const unsigned bit = 1U << choice;
        if (choice < machine->choices && (machine->ways & bit) == 0) {
            machine->ways = (machine->ways & (bit - 1)) | bit;
            return run_case(machine);
        }
    }
    return NULL;
}
