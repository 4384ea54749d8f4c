#include "result/reference_fault.h"

#include "calculus/expr/logic.h"
#include "calculus/expr/simplify.h"
#include "definition/where.h"

/* An index such as that of a periodic table cannot be enclosed over many periods. Where the search
 * gives up, the sweep meets the NaN that a table has outside. */
Fault find_reference_fault(const Spec *spec, Stretch xs, Stretch ys) {
    Expr reference = expr_extract(&spec->expr, spec->reference_as_written);
    NodeId root = expr_leaves_table(&reference, expr_root(&reference));
    if (spec_has_exception(spec) && !node_equals(&reference.nodes[root], 0, 1))
        root = expr_and(&reference, root,
                        expr_not(&reference, expr_import(&reference, &spec->exception,
                                                         expr_root(&spec->exception))));
    Expr leaves = simplify(&reference, root, ON_FLOATS);
    const Place found = find_where(&leaves, &spec->numerics, xs, ys).place;
    expr_clear(&leaves);
    expr_clear(&reference);
    if (!is_place(found))
        return (Fault){.kind = FAULT_NONE};
    return (Fault){
        .kind = FAULT_REFERENCE_INDEX, .input = input_at(&spec->numerics, found), .count = 1};
}
