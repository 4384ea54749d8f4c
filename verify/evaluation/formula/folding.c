#include "evaluation/formula/folding.h"

#include "base/util/memory.h"

enum { MOST_NODES = 512 };

/* A folded program checks no index, so it has no table. */
void folder_init(Folder *folder, const Spec *spec) {
    *folder = (Folder){.numerics = &spec->numerics, .binade = -1};
    if (!is_float32_throughout(&spec->numerics) || spec->expr.count > MOST_NODES)
        return;
    for (NodeId id = 0; id <= spec->formula; id++)
        if (spec->expr.nodes[id].operation == OP_TABLE)
            return;
    range_finder_init(&folder->finder, spec);
    folder->constants = allocate((size_t)folder->finder.formula.count, sizeof(double));
}

void folder_clear(Folder *folder) {
    range_finder_clear(&folder->finder);
    program_clear(&folder->program);
    free(folder->constants);
    free(folder->slots);
}

/* Returns whether the constants differ from those of the program. */
static bool find_constants(Folder *folder) {
    const Ordinal first = folder->binade * BINADE_SIZE;
    const Expr *formula = &folder->finder.formula;
    const Range *ranges = ranges_on_box(&folder->finder, (Stretch){first, first + BINADE_SIZE});
    bool has_changed = false;
    for (NodeId id = 0; id < formula->count; id++) {
        const bool is_constant =
            formula->nodes[id].has_x && ranges[id].is_constant && isfinite(ranges[id].bounds.low);
        const double constant = is_constant ? ranges[id].bounds.low : NAN;
        has_changed |= !same_result(constant, folder->constants[id]);
        folder->constants[id] = constant;
    }
    return has_changed;
}

/* An operation that is left with only constants would be done exactly, and not as the machine does
 * it. If the result needs one, there is no program. */
static void translate_folded(Folder *folder) {
    const Expr *formula = &folder->finder.formula;
    Expr folded = {0};
    NodeId map[MOST_NODES];
    bool is_faithful[MOST_NODES];
    bool is_shorter = false;
    for (NodeId id = 0; id < formula->count; id++) {
        const Node *node = &formula->nodes[id];
        const bool is_constant = !isnan(folder->constants[id]);
        map[id] = is_constant ? expr_signed_double(&folded, folder->constants[id])
                              : expr_copy_node(&folded, node, map);
        is_shorter |= is_constant;
        is_faithful[id] = is_constant || folded.nodes[map[id]].has_x == node->has_x;
        for (int i = 0; !is_constant && i < 3 && node->operands[i] != NO_NODE; i++)
            is_faithful[id] &= is_faithful[node->operands[i]];
    }
    program_clear(&folder->program);
    free(folder->slots);
    if (is_shorter && is_faithful[expr_root(formula)])
        program_translate(&folder->program, folder->numerics, &folded, map[expr_root(formula)]);
    folder->slots = folder->program.length > 0 ? program_new_slots(&folder->program) : NULL;
    expr_clear(&folded);
}

bool folder_run(Folder *folder, const Kernels *kernels, Ordinal first, size_t count,
                Word *results) {
    if (folder->finder.formula.count > 0 && first / BINADE_SIZE != folder->binade) {
        folder->binade = first / BINADE_SIZE;
        if (find_constants(folder))
            translate_folded(folder);
    }
    return folder->program.length > 0 &&
           (first + (Ordinal)count - 1) / BINADE_SIZE == folder->binade &&
           program_run(&folder->program, kernels, folder->slots, inputs_from(&float32_type, first),
                       count, results) == count;
}
