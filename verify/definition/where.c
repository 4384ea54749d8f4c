#include "definition/where.h"

#include "definition/exception.h"

enum { MOST_BOXES = 1 << 16 };

typedef struct {
    const Numerics *numerics;
    Evaluator truth;
    int boxes;
} Halving;

static Place first_in_box(Halving *halving, Stretch xs, Stretch ys) {
    const Place first = {xs.first, ys.first};
    const Input low = input_at(halving->numerics, first);
    const bool halves_y = stretch_size(ys) > stretch_size(xs);
    const Stretch longer = halves_y ? ys : xs;
    if (stretch_size(longer) == 1)
        return is_true_at(&halving->truth, low) ? first : NO_PLACE;
    const BoxTruth truth = truth_in_box(
        &halving->truth, low, input_at(halving->numerics, (Place){xs.end - 1, ys.end - 1}));
    if (truth == TRUE_EVERYWHERE)
        return first;
    if (truth == TRUE_NOWHERE || halving->boxes++ >= MOST_BOXES)
        return NO_PLACE;
    const Ordinal middle = stretch_middle(longer);
    Place found = NO_PLACE;
    for (int side = LOW; side <= HIGH && !is_place(found); side++) {
        const Stretch half =
            side == LOW ? (Stretch){longer.first, middle} : (Stretch){middle, longer.end};
        found = first_in_box(halving, halves_y ? xs : half, halves_y ? half : ys);
    }
    return found;
}

Whereabouts find_where(const Expr *truth, const Numerics *numerics, Stretch xs, Stretch ys) {
    const Node *root = &truth->nodes[expr_root(truth)];
    if (node_equals(root, 0, 1))
        return (Whereabouts){NO_PLACE, false};
    Halving halving = {.numerics = numerics};
    evaluator_init(&halving.truth, truth);
    const Place found =
        first_in_box(&halving, xs, root->has_y ? ys : (Stretch){ys.first, ys.first + 1});
    evaluator_clear(&halving.truth);
    return (Whereabouts){found, halving.boxes > MOST_BOXES};
}
