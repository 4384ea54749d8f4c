#include "result/reference_fault.h"

#include "calculus/enclose/evaluator.h"
#include "calculus/expr/logic.h"
#include "calculus/expr/simplify.h"

/* An index such as that of a periodic table cannot be enclosed over many periods. Where the search
 * gives up, the sweep meets the NaN that a table has outside. */
enum { MOST_STRETCHES = 1 << 16 };

typedef struct {
    const Numerics *numerics;
    Evaluator evaluator;
    int stretches;
} Search;

/* The NaNs of one sign are alike, so a stretch of them counts as a point. */
static bool can_enclose(Bounds ends) {
    return isnan(ends.low) == isnan(ends.high) &&
           (!isnan(ends.low) || signbit(ends.low) == signbit(ends.high));
}

static Place first_fault(Search *search, Stretch xs, Stretch ys) {
    const Input low = input_at(search->numerics, (Place){xs.first, ys.first});
    const Input high = input_at(search->numerics, (Place){xs.end - 1, ys.end - 1});
    if (can_enclose((Bounds){low.x, high.x}) && can_enclose((Bounds){low.y, high.y})) {
        evaluator_set_y(&search->evaluator, low.y, high.y);
        const Interval *leaves =
            evaluate_between(&search->evaluator, low.x, high.x, (mpfr_prec_t)2 * FIRST_PRECISION);
        if (interval_side(leaves, 0) > 0)
            return (Place){xs.first, ys.first};
        if (interval_is_point(leaves))
            return NO_PLACE;
    }
    const bool halves_y = stretch_size(ys) > stretch_size(xs);
    const Stretch longer = halves_y ? ys : xs;
    if (stretch_size(longer) == 1 || search->stretches++ > MOST_STRETCHES)
        return NO_PLACE;
    const Ordinal middle = stretch_at(longer, stretch_size(longer) / 2);
    Place found = NO_PLACE;
    for (int side = LOW; side <= HIGH && !is_place(found); side++) {
        const Stretch half =
            side == LOW ? (Stretch){longer.first, middle} : (Stretch){middle, longer.end};
        found = first_fault(search, halves_y ? xs : half, halves_y ? half : ys);
    }
    return found;
}

Fault find_reference_fault(const Spec *spec, Stretch xs, Stretch ys) {
    Expr reference = expr_extract(&spec->expr, spec->reference_as_written);
    const NodeId root = expr_leaves_table(&reference, expr_root(&reference));
    Expr leaves = simplify(&reference, root, ON_FLOATS);
    Search search = {.numerics = &spec->numerics};
    evaluator_init(&search.evaluator, &leaves);
    const Place found = node_equals(&leaves.nodes[expr_root(&leaves)], 0, 1)
                            ? NO_PLACE
                            : first_fault(&search, xs, ys);
    evaluator_clear(&search.evaluator);
    expr_clear(&leaves);
    expr_clear(&reference);
    if (!is_place(found))
        return (Fault){.kind = FAULT_NONE};
    return (Fault){
        .kind = FAULT_REFERENCE_INDEX, .input = input_at(&spec->numerics, found), .count = 1};
}
