#include "definition/magic.h"

#include "base/util/memory.h"
#include "calculus/expr/logic.h"

/* A magic number rounds to a multiple of one of these powers of two, or of one between. Adding and
 * subtracting any other constant is more likely a plain cancellation. */
#define FINEST_GRID 0x1p-10
#define COARSEST_GRID 8

/* Returns NaN unless the node is a number that the type holds exactly. */
static double exact_constant(const Node *node, const NumberType *type) {
    if (node->operation != OP_RATIONAL)
        return NAN;
    const double value = type_round(type, mpq_get_d(node->rational), ROUND_NEAREST).value;
    mpq_t back;
    mpq_init(back);
    mpq_set_d(back, isfinite(value) ? value : 0);
    const bool is_exact = mpq_equal(back, node->rational) != 0;
    mpq_clear(back);
    return is_exact ? value : NAN;
}

/* It is 1.5 times a power of two; or for whole numbers the power itself, which suits one sign. It
 * may carry a small offset, such as the bias of an exponent. */
static bool is_magic(double value, const NumberType *type) {
    const double size = fabs(value);
    if (!(size >= power_of_two(type->precision / 2 + 1)))
        return false;
    const double grid = type_ulp(type, size);
    const double power = power_of_two(double_exponent(size));
    const double most_offset = grid * power_of_two(type->precision / 2 - 1);
    return (grid >= FINEST_GRID && grid <= COARSEST_GRID &&
            fabs(size - 1.5 * power) < most_offset) ||
           (grid == 1 && size - power < most_offset);
}

/* Returns the constant that a sum adds, or NaN. */
static double added_constant(const Expr *expr, const Node *node, const NumberType *type,
                             int *operand) {
    if (!node->has_x || !node_is_sum(node))
        return NAN;
    *operand = node->operation == OP_FMA ? 2 : !expr->nodes[node->operands[1]].has_x;
    return exact_constant(&expr->nodes[node->operands[*operand]], type) *
           (node->operation == OP_SUBTRACT && *operand == 1 ? -1 : 1);
}

/* Whether the user adds a constant that cancels nearly all of the magic number. */
static bool takes_off(const Expr *expr, const Node *user, double magic, const NumberType *type) {
    int operand = 0;
    const double added = added_constant(expr, user, type, &operand);
    const double kept = user->operation == OP_SUBTRACT && operand == 0 ? -magic : magic;
    return user->operation != OP_FMA && fabs(kept + added) < fabs(magic) / 4;
}

MagicSums find_magic_sums(const Expr *expr, NodeId root, const Numerics *numerics) {
    const NumberType *type = &numerics->arithmetic;
    MagicSums sums = {0};
    bool *needed = expr_needed(expr, root);
    for (NodeId id = 0; id < root && type_is_floating(type); id++) {
        MagicSum sum = {.sum = id};
        sum.magic = added_constant(expr, &expr->nodes[id], type, &sum.magic_operand);
        bool is_rounding = needed[id] && is_magic(sum.magic, type);
        for (NodeId user = id + 1; user <= root && is_rounding; user++)
            for (int i = 0; i < 3 && needed[user]; i++)
                is_rounding &= expr->nodes[user].operands[i] != id ||
                               takes_off(expr, &expr->nodes[user], sum.magic, type);
        if (!is_rounding)
            continue;
        const double power = copysign(power_of_two(double_exponent(sum.magic)), sum.magic);
        const double ends[] = {power - sum.magic, (power - sum.magic) + power};
        sum.grid = type_ulp(type, sum.magic);
        sum.terms = (Bounds){lesser(ends[0], ends[1]), greater(ends[0], ends[1])};
        sums.all = grow(sums.all, sums.count, sizeof(MagicSum));
        sums.all[sums.count++] = sum;
    }
    free(needed);
    return sums;
}

const MagicSum *magic_sum_at(const MagicSums *sums, NodeId id) {
    for (size_t i = 0; i < sums->count; i++)
        if (sums->all[i].sum == id)
            return &sums->all[i];
    return NULL;
}

static NodeId term_of(Expr *expr, Node sum, const NodeId *map, int magic_operand) {
    if (sum.operation == OP_FMA)
        return expr_binary(expr, OP_MULTIPLY, map[sum.operands[0]], map[sum.operands[1]]);
    const NodeId other = map[sum.operands[1 - magic_operand]];
    return sum.operation == OP_SUBTRACT && magic_operand == 0 ? expr_unary(expr, OP_NEGATE, other)
                                                              : other;
}

/* A tie makes the sum even, so after an odd magic number it makes the term odd. */
NodeId copy_magic_sum(Expr *expr, const Node *model, const NodeId *map, const MagicSum *sum,
                      Rounding rounding) {
    const bool goes_up = rounding == ROUND_UP || (rounding == ROUND_ZERO && sum->magic < 0);
    const NodeId term = term_of(expr, *model, map, sum->magic_operand);
    const NodeId grid = expr_double(expr, sum->grid);
    const NodeId odd = expr_double(expr, fmod(sum->magic / sum->grid, 2));
    const NodeId scaled = expr_binary(expr, OP_ADD, expr_binary(expr, OP_DIVIDE, term, grid), odd);
    const NodeId whole = expr_call(expr,
                                   rounding == ROUND_NEAREST ? "rint"
                                   : goes_up                 ? "ceil"
                                                             : "floor",
                                   scaled);
    const NodeId rounded =
        expr_binary(expr, OP_MULTIPLY, expr_binary(expr, OP_SUBTRACT, whole, odd), grid);
    const NodeId is_above =
        expr_compare(expr, IS_ABOVE | IS_EQUAL, term, expr_double(expr, sum->terms.low));
    const NodeId is_below =
        expr_compare(expr, IS_BELOW | IS_EQUAL, term, expr_double(expr, sum->terms.high));
    const NodeId value = expr_select(expr, expr_and(expr, is_above, is_below), rounded, term);
    return expr_binary(expr, OP_ADD, value, expr_double(expr, sum->magic));
}

NodeId add_real_formula(Expr *expr, NodeId root, const MagicSums *sums, Rounding rounding) {
    if (sums->count == 0)
        return root;
    bool *needed = expr_needed(expr, root);
    NodeId *map = allocate((size_t)root + 1, sizeof(NodeId));
    for (NodeId id = 0; id <= root; id++) {
        const MagicSum *sum = magic_sum_at(sums, id);
        map[id] = !needed[id] || !expr->nodes[id].has_x ? id
                  : sum != NULL ? copy_magic_sum(expr, &expr->nodes[id], map, sum, rounding)
                                : expr_copy_node(expr, &expr->nodes[id], map);
    }
    const NodeId real = map[root];
    free(map);
    free(needed);
    return real;
}
