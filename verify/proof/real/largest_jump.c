#include "proof/real/largest_jump.h"

#include "base/util/memory.h"
#include "calculus/expr/simplify.h"
#include "proof/real/arcs.h"

/* Values that these bits cannot tell apart are taken to meet. */
enum { PRECISION = 256 };

/* Sizes that are nearer than this share are a tie, which the first keeps. */
#define TIE 0x1p-40

/* From the high end of one arc to the low end of a later one, at the same place. */
static bool compare_sides(Jumps *jumps, const Arc *from, const Arc *to) {
    Interval values[3];
    for (int i = 0; i < 3; i++)
        interval_init(&values[i], PRECISION);
    arc_value(&values[0], from, HIGH);
    arc_value(&values[1], to, LOW);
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
    Expr formula = simplify(&spec->expr, spec->formula, ON_REALS);
    Arcs arcs;
    arcs_init(&arcs, &formula, domain);
    Jumps jumps = {.has_branches = arcs.count > 1 || !arcs.is_cut, .is_known = arcs.is_cut};
    for (size_t i = 1; i < arcs.count; i++) {
        const Arc *arc = &arcs.arcs[i];
        jumps.edges = grow(jumps.edges, jumps.edge_count, sizeof(double));
        jumps.edges[jumps.edge_count++] = ball_to_double(arc->domain.ends[LOW]);
        bool does_jump = compare_sides(&jumps, arc - 1, arc);
        if (arc->is_point && ++i < arcs.count) {
            does_jump |= compare_sides(&jumps, arc - 1, arc + 1);
            does_jump |= compare_sides(&jumps, arc, arc + 1);
        }
        jumps.count += does_jump;
    }
    arcs_clear(&arcs);
    expr_clear(&formula);
    return jumps;
}
