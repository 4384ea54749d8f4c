#include "proof/real/largest_jump.h"

#include "base/util/memory.h"
#include "calculus/expr/simplify.h"
#include "proof/real/arcs.h"

/* Values that these bits cannot tell apart are taken to meet. */
enum { PRECISION = 256 };

/* Sizes that are nearer than this share are a tie, which the first keeps. */
#define TIE 0x1p-40

typedef void ArcFigure(Interval *value, const Arc *arc, int side);

/* From the high end of one arc to the low end of a later one, at the same place. */
static bool compare_sides(Jumps *jumps, ArcFigure *figure, const Arc *from, const Arc *to) {
    Interval values[3];
    for (int i = 0; i < 3; i++)
        interval_init(&values[i], PRECISION);
    figure(&values[0], from, HIGH);
    figure(&values[1], to, LOW);
    interval_binary(&values[2], OP_SUBTRACT, &values[1], &values[0]);
    const bool is_finite = interval_is_bounded(&values[2]);
    const double size = is_finite && interval_side(&values[2], 0) != 0
                            ? fabs(mpfr_get_d(values[2].ends[LOW].value, MPFR_RNDN))
                            : 0;
    jumps->is_known &= is_finite;
    if (size > jumps->size * (1 + TIE)) {
        jumps->x = ball_to_double(to->domain.ends[LOW]);
        jumps->size = size;
        for (int i = 0; i < 2; i++)
            jumps->values[i] = interval_side(&values[i], 0) != 0
                                   ? mpfr_get_d(values[i].ends[LOW].value, MPFR_RNDN)
                                   : 0;
    }
    for (int i = 0; i < 3; i++)
        interval_clear(&values[i]);
    return size > 0;
}

Jumps find_jumps(const Spec *spec, const Domain *domain) {
    Expr formula = simplify(&spec->expr, spec->real_formula, ON_REALS);
    Arcs arcs;
    arcs_init(&arcs, &formula, domain);
    Jumps jumps = {.has_branches = arcs.count > 1 || !arcs.is_cut, .is_known = arcs.is_cut};
    for (size_t i = 1; i < arcs.count; i++) {
        const Arc *arc = &arcs.arcs[i];
        jumps.edges = grow(jumps.edges, jumps.edge_count, sizeof(double));
        jumps.edges[jumps.edge_count++] = ball_to_double(arc->domain.ends[LOW]);
        bool does_jump = compare_sides(&jumps, arc_value, arc - 1, arc);
        if (arc->is_point && ++i < arcs.count) {
            does_jump |= compare_sides(&jumps, arc_value, arc - 1, arc + 1);
            does_jump |= compare_sides(&jumps, arc_value, arc, arc + 1);
        }
        jumps.count += does_jump;
    }
    arcs_clear(&arcs);
    expr_clear(&formula);
    return jumps;
}

/* Returns the expression with a condition in place of each abs, min and max of x. */
static Expr with_kinks_as_branches(const Expr *expr) {
    Expr work = {0};
    NodeId *map = allocate((size_t)expr->count, sizeof(NodeId));
    for (NodeId id = 0; id < expr->count; id++) {
        const Node *node = &expr->nodes[id];
        if (!node->has_x || !node_is_kink(node)) {
            map[id] = expr_copy_node(&work, node, map);
            continue;
        }
        const bool is_size = node->operation == OP_ABS;
        const NodeId a = map[node->operands[0]];
        const NodeId b = is_size ? expr_unary(&work, OP_NEGATE, a) : map[node->operands[1]];
        const NodeId takes_a = expr_compare(&work, node->operation == OP_MIN ? IS_BELOW : IS_ABOVE,
                                            a, is_size ? expr_integer(&work, 0) : b);
        map[id] = expr_select(&work, takes_a, a, b);
    }
    const NodeId root = map[expr_root(expr)];
    free(map);
    return expr_finish(&work, root);
}

Jumps find_kinks(const Spec *spec, const Domain *domain) {
    Expr simple = simplify(&spec->expr, spec->real_formula, ON_REALS);
    Expr formula = with_kinks_as_branches(&simple);
    Arcs arcs;
    arcs_init(&arcs, &formula, domain);
    Jumps kinks = {.has_branches = !arcs.is_cut, .is_known = arcs.is_cut};
    const Arc *last = NULL;
    for (const Arc *arc = arcs.arcs; arc < arcs.arcs + arcs.count; arc++) {
        if (arc->is_point)
            continue;
        kinks.has_branches |= last != NULL;
        kinks.count += last != NULL && compare_sides(&kinks, arc_slope, last, arc);
        last = arc;
    }
    arcs_clear(&arcs);
    expr_clear(&formula);
    expr_clear(&simple);
    return kinks;
}
