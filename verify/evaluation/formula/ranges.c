#include "evaluation/formula/ranges.h"

#include "base/util/memory.h"
#include "evaluation/formula/operations.h"
#include "evaluation/harness/control.h"
#include "evaluation/kernel/kernels.h"
#include "evaluation/runner/modes.h"

static const Range nothing = {{INFINITY, -INFINITY}, INFINITY, .is_whole = true};
static const Range anything = {{-INFINITY, INFINITY}, .may_be_nan = true};

static bool has_numbers(const Range *range) {
    return range->bounds.low <= range->bounds.high;
}

static bool has_zero(const Range *range) {
    return range->bounds.low <= 0 && range->bounds.high >= 0;
}

static void include(Range *range, const Range *other) {
    range->is_constant =
        range_is_empty(range) ? other->is_constant : range->is_constant && range_is_empty(other);
    range->bounds = (Bounds){lesser(range->bounds.low, other->bounds.low),
                             greater(range->bounds.high, other->bounds.high)};
    range->least_size = lesser(range->least_size, other->least_size);
    range->may_be_nan |= other->may_be_nan;
    range->is_whole &= other->is_whole;
}

static void include_number(Range *range, double value) {
    if (isnan(value))
        include(range, &(Range){nothing.bounds, INFINITY, .may_be_nan = true, .is_whole = true});
    else
        include(range, &(Range){{value, value},
                                fabs(value),
                                .is_whole = value == floor(value),
                                .is_constant = true});
}

/* Completes a range from its bounds. A mode that flushes may or may not take a subnormal as 0, and
 * so a number that has rounded up to the least normal one. */
static void settle(Range *range, const Numerics *numerics, const NumberType *type) {
    if (!has_numbers(range))
        return;
    const double least = sizes_within(range->bounds).low;
    if (numerics->flushes && type_is_floating(type) && least <= type->least_normal) {
        range->bounds = (Bounds){lesser(range->bounds.low, 0), greater(range->bounds.high, 0)};
        range->is_constant = false;
    }
    range->least_size = sizes_within(range->bounds).low;
    range->is_constant |= range->bounds.low == range->bounds.high && range->least_size > 0;
    range->is_constant &= !range->may_be_nan;
    range->is_whole |= type_ulp(type, lesser(range->least_size, type->greatest)) >= 1;
}

/* It runs in the formula's own mode, so no operation may move out of the call. */
static __attribute__((noinline)) void
apply_in_doubles(Operation operation, const volatile double *operands, volatile double *result) {
    const double a = operands[0];
    const double b = operands[1];
    const int whole = (int)fmin(fmax(b, -FARTHEST_WIDE_SCALING), FARTHEST_WIDE_SCALING);
    *result = operation == OP_ADD        ? a + b
              : operation == OP_SUBTRACT ? a - b
              : operation == OP_MULTIPLY ? a * b
              : operation == OP_DIVIDE   ? a / b
              : operation == OP_FMA      ? fma(a, b, operands[2])
              : operation == OP_CALL     ? sqrt(a)
              : isfinite(b)              ? ldexp(a, whole)
                                         : a * (b < 0 ? 0 : b);
}

static double to_arithmetic_of(const Numerics *numerics, double value) {
    return type_round(&numerics->arithmetic, value, numerics->rounding).value;
}

/* Rounding twice is rounding once, as in formula_in_doubles.c; but not for a fused step to nearest.
 * Its exact value lies between the neighbours of the double. */
static void include_rounded(Range *range, const Numerics *numerics, Operation operation,
                            const double *operands) {
    volatile double wide;
    const uint32_t modes = modes_of(&(Numerics){.rounding = numerics->rounding});
    enter_modes(modes);
    apply_in_doubles(operation, operands, &wide);
    leave_modes(modes);
    const double value = wide;
    if (operation != OP_FMA || numerics->rounding != ROUND_NEAREST ||
        type_is_float64(&numerics->arithmetic) || !isnormal(value)) {
        include_number(range, to_arithmetic_of(numerics, value));
        return;
    }
    const double low = to_arithmetic_of(numerics, nextafter(value, -INFINITY));
    const double high = to_arithmetic_of(numerics, nextafter(value, INFINITY));
    include_number(range, low);
    if (high != low)
        include_number(range, high);
}

static void include_corner(Range *range, const Numerics *numerics, const Node *node,
                           const double *operands) {
    const double a = operands[0];
    if (node->operation == OP_NEGATE || node->operation == OP_ABS) {
        include_number(range, node->operation == OP_ABS ? fabs(a) : -a);
    } else if (node->operation == OP_LOGB) {
        include_number(range, to_arithmetic_of(numerics, logb(a)));
    } else if (node->operation == OP_SIGNIFICAND) {
        include_number(range, isfinite(logb(a)) ? scalbn(a, -ilogb(a)) : a);
    } else if (node->operation == OP_CALL && function_has_steps(node->function)) {
        include_number(range, step_of(node, numerics->rounding)(a));
    } else {
        include_rounded(range, numerics, node->operation, operands);
    }
}

/* Lists the ends of a range and any 0 between them, and returns their count. */
static int list_corners(const Range *range, double *corners) {
    corners[0] = range->bounds.low;
    corners[1] = range->bounds.high;
    corners[2] = 0;
    return range->is_constant ? 1 : has_zero(range) ? 3 : 2;
}

/* An operand that the node lacks is its first. */
static Range by_corners(const Numerics *numerics, const Node *node, const Range *const *operands) {
    Range range = nothing;
    double corners[3][3];
    int counts[3];
    bool is_whole = node->operation != OP_DIVIDE && node->operation != OP_LDEXP &&
                    node->operation != OP_SIGNIFICAND && node->operation != OP_CALL;
    bool may_be_nan = false;
    for (int i = 0; i < 3; i++) {
        counts[i] = !has_numbers(operands[i])             ? 0
                    : i > 0 && operands[i] == operands[0] ? 1
                                                          : list_corners(operands[i], corners[i]);
        is_whole &= operands[i]->is_whole;
        may_be_nan |= operands[i]->may_be_nan;
    }
    /* Equal operands move together, which keeps a square from being negative. */
    const bool is_paired = node->operands[1] == NO_NODE || node->operation == OP_MULTIPLY;
    for (int i = 1; i < 3; i++)
        if (operands[i] == operands[0] && counts[0] > 0 && node->operands[i] != NO_NODE &&
            !is_paired)
            counts[i] = list_corners(operands[i], corners[i]);
    for (int corner = 0; corner < counts[0] * counts[1] * counts[2]; corner++) {
        double values[3];
        for (int i = 0, rest = corner; i < 3; rest /= counts[i++])
            values[i] = i > 0 && operands[i] == operands[0] && counts[i] == 1
                            ? values[0]
                            : corners[i][rest % counts[i]];
        include_corner(&range, numerics, node, values);
    }
    /* Beside a corner that gives NaN there can be any value. */
    if (range.may_be_nan && counts[0] * counts[1] * counts[2] > 1)
        return anything;
    range.may_be_nan |= may_be_nan;
    range.is_whole = is_whole || (range.is_constant && range.is_whole) ||
                     node->operation == OP_LOGB ||
                     (node->operation == OP_CALL && function_has_steps(node->function));
    return range;
}

static Range range_of_power(const Numerics *numerics, const Range *base, int32_t exponent) {
    static const Node product = {.operation = OP_MULTIPLY, .operands = {0, 0, NO_NODE}};
    Range range = by_corners(numerics, &product, (const Range *[]){base, base, base});
    for (int32_t power = 2; power < exponent; power++) {
        settle(&range, numerics, &numerics->arithmetic);
        range = by_corners(numerics, &product, (const Range *[]){&range, base, &range});
    }
    return range;
}

/* Across a power of two it takes every size from 1 to 2. */
static Range range_of_significand(const Numerics *numerics, const Node *node, const Range *a) {
    Range range = by_corners(numerics, node, (const Range *[]){a, a, a});
    const Bounds sizes = sizes_within(a->bounds);
    for (int size = 1; size <= 2 && has_numbers(a) && logb(sizes.low) != logb(sizes.high); size++) {
        if (a->bounds.low < 0)
            include_number(&range, -size);
        if (a->bounds.high > 0)
            include_number(&range, size);
        range.is_whole = false;
    }
    return range;
}

/* A zero and a NaN may have either sign. */
static Range range_of_copysign(const Numerics *numerics, const Range *a, const Range *sign) {
    const Range *const operands[] = {a, a, a};
    Range sizes = by_corners(
        numerics, &(Node){.operation = OP_ABS, .operands = {0, NO_NODE, NO_NODE}}, operands);
    const Range negatives =
        by_corners(numerics, &(Node){.operation = OP_NEGATE, .operands = {0, NO_NODE, NO_NODE}},
                   (const Range *[]){&sizes, &sizes, &sizes});
    if (!sign->may_be_nan && !has_zero(sign))
        return sign->bounds.low > 0 ? sizes : negatives;
    include(&sizes, &negatives);
    return sizes;
}

/* Returns the ways in which two values can stand to each other. */
static int32_t orders_of(const Range *a, const Range *b) {
    const int32_t unordered = a->may_be_nan || b->may_be_nan ? IS_UNORDERED : 0;
    if (!has_numbers(a) || !has_numbers(b))
        return unordered;
    if (a == b)
        return unordered | IS_EQUAL;
    return unordered | (a->bounds.low < b->bounds.high ? IS_BELOW : 0) |
           (a->bounds.high > b->bounds.low ? IS_ABOVE : 0) |
           (a->bounds.low <= b->bounds.high && a->bounds.high >= b->bounds.low ? IS_EQUAL : 0);
}

static Range range_of_comparison(int32_t relation, const Range *a, const Range *b) {
    Range range = nothing;
    if ((orders_of(a, b) & relation) != 0)
        include_number(&range, 1);
    if ((orders_of(a, b) & ~relation) != 0)
        include_number(&range, 0);
    return range;
}

static Range one_of(const Range *first, bool takes_first, const Range *second, bool takes_second) {
    Range range = nothing;
    include(&range, takes_first ? first : &nothing);
    include(&range, takes_second ? second : &nothing);
    range.takes[0] = takes_first;
    range.takes[1] = takes_second;
    return range;
}

/* It passes over a NaN, and of equals it takes the second. */
static Range range_of_extreme(bool is_maximum, const Range *a, const Range *b) {
    const int32_t wins = is_maximum ? IS_ABOVE : IS_BELOW;
    const int32_t orders = orders_of(a, b) & ~IS_UNORDERED;
    Range range =
        one_of(a, (orders & wins) != 0 || b->may_be_nan, b, (orders & ~wins) != 0 || a->may_be_nan);
    range.may_be_nan = a->may_be_nan && b->may_be_nan;
    for (int i = 0; i < 2; i++) {
        const Range *other = i == 0 ? a : b;
        if (!other->may_be_nan && is_maximum)
            range.bounds.low = greater(range.bounds.low, other->bounds.low);
        else if (!other->may_be_nan)
            range.bounds.high = lesser(range.bounds.high, other->bounds.high);
    }
    range.is_constant &= !has_zero(&range);
    return range;
}

static Range range_of(const RangeFinder *finder, const Node *node) {
    const Numerics *numerics = &finder->spec->numerics;
    const Range *operands[3];
    for (int i = 0; i < 3; i++)
        operands[i] = &finder->box[node->operands[node->operands[i] != NO_NODE ? i : 0]];
    const Range *a = operands[0];
    const Range *b = operands[1];
    switch (node->operation) {
    case OP_WHOLE_POWER:
        return range_of_power(numerics, a, node->exponent);
    case OP_SIGNIFICAND:
        return range_of_significand(numerics, node, a);
    case OP_COPYSIGN:
        return range_of_copysign(numerics, a, b);
    case OP_COMPARE:
        return range_of_comparison(node->relation, a, b);
    case OP_SELECT:
        return one_of(b, a->bounds.high > 0, operands[2], has_zero(a));
    case OP_MIN:
    case OP_MAX:
        return range_of_extreme(node->operation == OP_MAX, a, b);
    case OP_TABLE:
        return (Range){b->bounds, .is_whole = b->is_whole};
    case OP_DIVIDE:
        return has_zero(b) ? anything : by_corners(numerics, node, operands);
    default:
        return by_corners(numerics, node, operands);
    }
}

static Range range_of_argument(const Numerics *numerics, Variable variable, Stretch inputs) {
    const NumberType *type = &numerics->arguments[variable];
    const Stretch ordered =
        type->has_nan
            ? stretch_overlap(
                  inputs,
                  (Stretch){ordinal_of(type, type->has_infinity ? -INFINITY : type->least),
                            ordinal_of(type, type->has_infinity ? INFINITY : type->greatest) + 1})
            : inputs;
    Range given = nothing;
    if (ordered.first < ordered.end)
        given.bounds = (Bounds){value_at(type, ordered.first), value_at(type, ordered.end - 1)};
    given.is_whole = false;
    settle(&given, numerics, type);
    Range range = nothing;
    if (has_numbers(&given)) {
        include_number(&range, to_arithmetic_of(numerics, given.bounds.low));
        include_number(&range, to_arithmetic_of(numerics, given.bounds.high));
    }
    if (range.may_be_nan)
        return anything;
    range.is_whole = given.is_whole;
    range.may_be_nan = !stretch_covers(ordered, inputs);
    return range;
}

static void add_cut(RangeFinder *finder, double value) {
    for (int sign = -1; sign <= 1; sign += 2) {
        finder->cuts = grow(finder->cuts, finder->cut_count, sizeof(double));
        finder->cuts[finder->cut_count++] = sign * value;
    }
}

static Range range_of_constant(const RangeFinder *finder, NodeId id) {
    const Numerics *numerics = &finder->spec->numerics;
    const Node *nodes = finder->formula.nodes;
    Range range = nothing;
    if (nodes[id].operation != OP_ENTRY)
        include_number(&range, formula_constant(numerics, &finder->formula, id));
    for (NodeId entry = id; entry != NO_NODE && nodes[id].operation == OP_ENTRY;
         entry = nodes[entry].operands[1])
        include_number(&range,
                       formula_constant(numerics, &finder->formula, nodes[entry].operands[0]));
    settle(&range, numerics, &numerics->arithmetic);
    return range;
}

void range_finder_init(RangeFinder *finder, const Spec *spec) {
    *finder = (RangeFinder){.spec = spec, .formula = expr_extract(&spec->expr, spec->formula)};
    const Expr *formula = &finder->formula;
    const size_t count = (size_t)formula->count;
    finder->box = allocate(count, sizeof(Range));
    finder->all = allocate(count, sizeof(Reach));
    finder->is_reached = allocate(count, sizeof(bool));
    for (const Node *node = formula->nodes; node < formula->nodes + count; node++) {
        for (int i = 0; node->has_x && i < 3 && node->operands[i] != NO_NODE; i++) {
            const NodeId id = node->operands[i];
            if (formula->nodes[id].has_x)
                continue;
            finder->box[id] = range_of_constant(finder, id);
            if (node->operation == OP_COMPARE || node_is_kink(node))
                add_cut(finder, finder->box[id].bounds.low);
        }
    }
    if (finder->cut_count > 0)
        qsort(finder->cuts, finder->cut_count, sizeof(double), compare_doubles);
}

void range_finder_clear(RangeFinder *finder) {
    expr_clear(&finder->formula);
    free(finder->box);
    free(finder->all);
    free(finder->is_reached);
    free(finder->cuts);
}

const Range *ranges_on_box(RangeFinder *finder, Stretch inputs) {
    const Numerics *numerics = &finder->spec->numerics;
    for (NodeId id = 0; id < finder->formula.count; id++) {
        const Node *node = &finder->formula.nodes[id];
        if (!node->has_x)
            continue;
        Range *range = &finder->box[id];
        *range =
            node->operation == OP_X ? range_of_argument(numerics, VARIABLE_X, inputs)
            : node->operation == OP_Y
                ? range_of_argument(numerics, VARIABLE_Y, spec_inputs(finder->spec, VARIABLE_Y))
                : range_of(finder, node);
        settle(range, numerics, &numerics->arithmetic);
    }
    return finder->box;
}

NodeId range_choice(const Range *range, const Node *node) {
    return range->takes[0] == range->takes[1]
               ? NO_NODE
               : node->operands[range->takes[1] + (node->operation == OP_SELECT)];
}

/* A box ends with its binade, and on either side of a cut. */
static Ordinal end_of_box(const RangeFinder *finder, Ordinal first) {
    const NumberType *type = &finder->spec->numerics.input;
    const Ordinal end = even_stretch(type, first).end;
    for (size_t i = 0; i < finder->cut_count; i++) {
        const Ordinal cut = ordinal_near(type, finder->cuts[i]);
        if (cut >= first)
            return earlier(end, cut + (cut == first));
    }
    return end;
}

static void include_box(RangeFinder *finder) {
    bool *is_reached = finder->is_reached;
    for (NodeId id = expr_root(&finder->formula); id >= 0; id--) {
        const Node *node = &finder->formula.nodes[id];
        const Range *own = &finder->box[id];
        if (!is_reached[id] && id != expr_root(&finder->formula))
            continue;
        is_reached[id] = false;
        Reach *reach = &finder->all[id];
        include(&reach->value, own);
        if (node->has_x && !node_is_variable(node))
            include(&reach->last_operand,
                    &finder->box[node->operands[(node->operands[1] != NO_NODE) +
                                                (node->operands[2] != NO_NODE)]]);
        for (int i = 0; i < 2; i++)
            reach->value.takes[i] |= own->takes[i];
        for (int i = 0; node->has_x && i < 3 && node->operands[i] != NO_NODE; i++)
            is_reached[node->operands[i]] |=
                node->operation != OP_SELECT || i == 0 || own->takes[i - 1];
    }
}

const Reach *reach_on_inputs(RangeFinder *finder, Stretch inputs) {
    for (NodeId id = 0; id < finder->formula.count; id++)
        finder->all[id] = (Reach){nothing, nothing};
    for (Ordinal first = inputs.first, end; first < inputs.end; first = end) {
        end = earlier(end_of_box(finder, first), inputs.end);
        ranges_on_box(finder, (Stretch){first, end});
        include_box(finder);
    }
    return finder->all;
}
