#include "tools/emit/idioms.h"

#include "evaluation/formula/operations.h"

static const Node *operand_of(const Writer *writer, const Node *node, int which) {
    return &writer->expr->nodes[node->operands[which]];
}

/* Returns the constant that is the second operand of a node of this operation, or else NaN. */
static double constant_in(const Writer *writer, const Node *node, Operation operation) {
    return node->has_x && node->operation == operation && !operand_of(writer, node, 1)->has_x
               ? formula_constant(writer->numerics, writer->expr, node->operands[1])
               : NAN;
}

static const Range *last_operand_of(const Writer *writer, const Node *node) {
    return &writer->ranges[node - writer->expr->nodes].last_operand;
}

static bool halves(const Writer *writer, const Node *choice, NodeId whole) {
    const Node *half = operand_of(writer, choice, 1);
    return choice->operands[2] == whole && half->operands[0] == whole &&
           (constant_in(writer, half, OP_DIVIDE) == 2 ||
            constant_in(writer, half, OP_MULTIPLY) == 0.5);
}

static bool find_halving(Idiom *idiom, const Writer *writer, const Node *node) {
    const bool is_sum = node->operation == OP_ADD;
    const Node *test = operand_of(writer, node, is_sum);
    const double threshold = constant_in(writer, test, OP_COMPARE);
    if (!(threshold > 1 && threshold <= 2) || test->relation != (IS_ABOVE | IS_EQUAL))
        return false;
    const Node *significand = operand_of(writer, test, 0);
    const Node *split = is_sum ? operand_of(writer, node, 0) : significand;
    const bool matches =
        significand->operation == OP_SIGNIFICAND &&
        (is_sum ? split->operation == OP_LOGB && split->operands[0] == significand->operands[0]
                : halves(writer, node, test->operands[0]));
    if (!matches || !range_is_within(last_operand_of(writer, split), writer->type.least_ulp,
                                     writer->type.greatest))
        return false;
    *idiom = (Idiom){IDIOM_HALVING,
                     {split->operands[0], NO_NODE, NO_NODE},
                     split,
                     threshold,
                     .has_magic = false};
    return true;
}

static void find_alternation(Idiom *idiom, const Writer *writer, const Node *node) {
    const double magic = magic_number(&writer->type);
    const Node *test = operand_of(writer, node, 0);
    const Node *negative = operand_of(writer, node, 2);
    if (test->operation != OP_COMPARE || test->relation != IS_EQUAL ||
        negative->operation != OP_NEGATE || negative->operands[0] != node->operands[1] ||
        constant_in(writer, operand_of(writer, test, 0), OP_SUBTRACT) != 2 * magic)
        return;
    const Node *sum = operand_of(writer, operand_of(writer, test, 0), 0);
    const Range *range = last_operand_of(writer, test);
    if (constant_in(writer, sum, OP_ADD) != 2 * magic || sum->operands[0] != test->operands[1] ||
        !range->is_whole || !range_is_within(range, -magic / 3, magic / 3))
        return;
    const Node *whole = operand_of(writer, test, 1);
    const bool has_magic = constant_in(writer, whole, OP_SUBTRACT) == magic;
    *idiom =
        (Idiom){IDIOM_ALTERNATION,
                {has_magic ? whole->operands[0] : test->operands[1], node->operands[1], NO_NODE},
                .has_magic = has_magic};
}

Idiom idiom_at(const Writer *writer, NodeId id) {
    const Node *node = &writer->expr->nodes[id];
    Idiom idiom = {
        IDIOM_NONE, {node->operands[0], node->operands[1], node->operands[2]}, .split = NULL};
    const bool is_choice = node->operation == OP_SELECT;
    if (writer->ranges != NULL && node->has_x && (is_choice || node->operation == OP_ADD) &&
        !find_halving(&idiom, writer, node) && is_choice)
        find_alternation(&idiom, writer, node);
    return idiom;
}
