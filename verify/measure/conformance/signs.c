#include "measure/conformance/signs.h"

#include "base/number/places.h"
#include "base/util/memory.h"

/* A large expression is a graph, and a walk along all its paths might not end. */
enum { KEPT_BINADES = 4096, DEEPEST_WALK = 8 };

struct KeptSigns {
    bool is_known;
    Place corner;
    Signs signs;
};

void sign_finder_init(SignFinder *finder, const Spec *spec) {
    *finder = (SignFinder){.numerics = &spec->numerics};
    evaluator_init(&finder->evaluator, &spec->reference);
}

void sign_finder_clear(SignFinder *finder) {
    evaluator_clear(&finder->evaluator);
    free(finder->kept);
}

static Answer differ(Answer a, Answer b) {
    return a == UNKNOWN || b == UNKNOWN ? UNKNOWN : a != b ? YES : NO;
}

static Answer agreed(Answer a, Answer b) {
    return a == b ? a : UNKNOWN;
}

static bool is_nonzero(const Evaluator *evaluator, NodeId id) {
    const Interval *value = &evaluator->values[id].enclosure;
    return interval_side(value, 0) != 0 && !interval_reaches_infinity(value);
}

/* An enclosure knows no sign beside a pole or a NaN, where the operations may still tell it. */
static Answer is_negative(const Evaluator *evaluator, NodeId id, int depth) {
    const Node *node = &evaluator->expr->nodes[id];
    const Interval *value = &evaluator->values[id].enclosure;
    if (value->kind == INTERVAL_NUMBER &&
        mpfr_signbit(value->ends[LOW].value) == mpfr_signbit(value->ends[HIGH].value))
        return mpfr_signbit(value->ends[LOW].value) ? YES : NO;
    const NodeId *operands = node->operands;
    if (node->operation == OP_ABS)
        return NO;
    if (depth == DEEPEST_WALK)
        return UNKNOWN;
    if (node->operation == OP_NEGATE)
        return differ(is_negative(evaluator, operands[0], depth + 1), YES);
    if (node->operation == OP_MULTIPLY || node->operation == OP_DIVIDE)
        return differ(is_negative(evaluator, operands[0], depth + 1),
                      is_negative(evaluator, operands[1], depth + 1));
    if (node->operation != OP_SELECT)
        return UNKNOWN;
    const NodeId chosen = evaluator_choice(evaluator, node);
    return chosen != NO_NODE ? is_negative(evaluator, chosen, depth + 1)
                             : agreed(is_negative(evaluator, operands[1], depth + 1),
                                      is_negative(evaluator, operands[2], depth + 1));
}

/* A sum is -0 only if both of its terms are. */
static Answer is_sum_minus_zero(const Evaluator *evaluator, const Node *node, int depth) {
    const NodeId *terms = node->operands;
    const Answer second =
        differ(is_negative(evaluator, terms[1], depth), node->operation == OP_SUBTRACT ? YES : NO);
    return is_nonzero(evaluator, terms[0]) || is_nonzero(evaluator, terms[1]) ||
                   is_negative(evaluator, terms[0], depth) == NO || second == NO
               ? NO
               : UNKNOWN;
}

static Answer is_minus_zero(const Evaluator *evaluator, NodeId id, int depth) {
    const Node *node = &evaluator->expr->nodes[id];
    const NodeId *operands = node->operands;
    const Answer everywhere = is_negative(evaluator, id, depth);
    if (everywhere != UNKNOWN || depth++ == DEEPEST_WALK)
        return everywhere;
    if (node->operation == OP_ADD || node->operation == OP_SUBTRACT)
        return is_sum_minus_zero(evaluator, node, depth);
    if (node->operation == OP_NEGATE)
        return differ(is_minus_zero(evaluator, operands[0], depth), YES);
    if (node_is_call(node, "sinpi"))
        return is_negative(evaluator, operands[0], depth);
    if (node_is_call(node, "cospi"))
        return NO;
    if (node->operation == OP_SELECT && evaluator_choice(evaluator, node) != NO_NODE)
        return is_minus_zero(evaluator, evaluator_choice(evaluator, node), depth);
    for (int factor = node->operation == OP_DIVIDE; factor < 2; factor++)
        if ((node->operation == OP_MULTIPLY || node->operation == OP_DIVIDE) &&
            is_nonzero(evaluator, operands[factor]))
            return differ(is_negative(evaluator, operands[factor], depth),
                          is_minus_zero(evaluator, operands[1 - factor], depth));
    return UNKNOWN;
}

/* Returns NULL for a box that has both numbers and NaNs. */
static const Interval *enclose_on_box(Evaluator *evaluator, const Numerics *numerics, Place low,
                                      Place high) {
    const Input ends[2] = {input_at(numerics, low), input_at(numerics, high)};
    if (isnan(ends[LOW].x) != isnan(ends[HIGH].x) || isnan(ends[LOW].y) != isnan(ends[HIGH].y))
        return NULL;
    evaluator_set_y(evaluator, ends[LOW].y, ends[HIGH].y);
    return evaluate_between(evaluator, ends[LOW].x, ends[HIGH].x, FIRST_PRECISION);
}

const Interval *enclose_on_line(Evaluator *evaluator, const Numerics *numerics, const Line *line) {
    return enclose_on_box(evaluator, numerics, line->first, line_at(line, line->count - 1));
}

static Signs signs_on_box(Evaluator *evaluator, const Numerics *numerics, Place low, Place high) {
    if (enclose_on_box(evaluator, numerics, low, high) == NULL)
        return UNKNOWN_SIGNS;
    const NodeId root = expr_root(evaluator->expr);
    return (Signs){is_negative(evaluator, root, 0), is_minus_zero(evaluator, root, 0),
                   interval_side(&evaluator->values[root].enclosure, 0) != 0};
}

Signs signs_on_line(Evaluator *evaluator, const Numerics *numerics, const Line *line) {
    return signs_on_box(evaluator, numerics, line->first, line_at(line, line->count - 1));
}

Signs signs_around_line(SignFinder *finder, const Line *line) {
    const Numerics *numerics = finder->numerics;
    const Place last = line_at(line, line->count - 1);
    const Stretch xs = even_stretch(&numerics->input, line->first.x);
    const Stretch ys =
        numerics->arity > 1 ? even_stretch(last_type(numerics), line->first.y) : (Stretch){0, 1};
    if (!stretch_has(xs, last.x) || !stretch_has(ys, last.y))
        return UNKNOWN_SIGNS;
    if (finder->kept == NULL)
        finder->kept = allocate(KEPT_BINADES, sizeof *finder->kept);
    const Place corner = {xs.first, ys.first};
    struct KeptSigns *kept = &finder->kept[place_hash(corner) % KEPT_BINADES];
    if (!kept->is_known || !same_place(kept->corner, corner))
        *kept = (struct KeptSigns){
            true, corner,
            signs_on_box(&finder->evaluator, numerics, corner, (Place){xs.end - 1, ys.end - 1})};
    return kept->signs;
}
