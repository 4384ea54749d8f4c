#include "evaluation/model/outer.h"

#include "base/util/memory.h"

enum {
    SEGMENT_BITS = 6, /* so a binade has 64 segments */
    DROPPED_BITS = DOUBLE_FRACTION_BITS - SEGMENT_BITS,
    PRECISION = 128
};

/* An argument's bound may be this share of its segment's radius. */
#define OVERHANG 0x1p-6

Outer *outer_new(Expr function, size_t binades) {
    const size_t count = 2 * binades << SEGMENT_BITS;
    Outer *outer = allocate(1, sizeof(Outer));
    *outer = (Outer){
        .function = function, .segments = allocate(count, sizeof(Segment)), .segment_count = count};
    series_init(&outer->series, &outer->function, SEGMENT_TERMS + 1);
    return outer;
}

Outer *outer_of_node(const Expr *expr, const Node *node, size_t binades) {
    Expr work = {0};
    NodeId *map = allocate((size_t)expr->count, sizeof(NodeId));
    for (int i = 0; i < 2 && node->operands[i] != NO_NODE; i++) {
        const NodeId operand = node->operands[i];
        map[operand] =
            expr->nodes[operand].has_x ? expr_leaf(&work, OP_X) : expr_import(&work, expr, operand);
    }
    const NodeId root = expr_copy_node(&work, node, map);
    free(map);
    return outer_new(expr_finish(&work, root), binades);
}

void outer_free(Outer *outer) {
    if (outer == NULL)
        return;
    series_clear(&outer->series);
    expr_clear(&outer->function);
    free(outer->segments);
    free(outer);
}

/* The bound is Lagrange's remainder, the distance of each coefficient from its double, and the
 * 2 i + 1 roundings that Horner's rule gives the term of degree i. */
static void build_segment(Outer *outer, Segment *segment, double middle, double radius) {
    arb_t place;
    arb_t scale;
    arb_init(place);
    arb_init(scale);
    arb_set_d(place, middle);
    arb_set_d(scale, radius);
    arb_srcptr terms = series_expand(&outer->series, place, scale, SEGMENT_TERMS, PRECISION);
    double bound = LEAST_BALL_BOUND;
    for (int i = 0; i < SEGMENT_TERMS; i++) {
        segment->terms[i] = ball_to_double(terms + i);
        bound += mag_get_d(arb_radref(terms + i)) + (2 * i + 2) * EPS * fabs(segment->terms[i]);
    }
    mag_set_d(arb_radref(place), radius * (1 + OVERHANG));
    terms = series_expand(&outer->series, place, scale, SEGMENT_TERMS + 1, PRECISION);
    segment->steepness = ball_size(terms + 1);
    segment->bound = series_is_finite(terms, SEGMENT_TERMS + 1)
                         ? bound + ball_size(terms + SEGMENT_TERMS)
                         : INFINITY;
    arb_clear(scale);
    arb_clear(place);
}

void outer_apply(Outer *outer, const Balls *arguments, Balls *result) {
    for (size_t i = 0; i < GRADE_SIZE; i++) {
        const double argument = arguments->value[i];
        const uint64_t key = double_bits(argument) >> DROPPED_BITS;
        const int exponent = double_exponent(argument) - SEGMENT_BITS - 1; /* of the radius */
        result->value[i] = 0;
        result->bound[i] = INFINITY;
        if (abs(exponent) > DBL_MAX_EXP - 2 * SEGMENT_BITS)
            continue;
        const double middle = double_from_bits((2 * key + 1) << (DROPPED_BITS - 1));
        Segment *segment =
            &outer->segments[(2 * key + (argument < 0)) & (outer->segment_count - 1)];
        if (segment->key != key + 1)
            build_segment(outer, segment, middle, power_of_two(exponent));
        segment->key = key + 1;
        const double t = (argument - middle) * power_of_two(-exponent); /* exact */
        const double reach = arguments->bound[i] * power_of_two(-exponent);
        double sum = segment->terms[SEGMENT_TERMS - 1];
        for (int term = SEGMENT_TERMS - 2; term >= 0; term--)
            sum = sum * t + segment->terms[term];
        result->value[i] = sum;
        if (reach <= OVERHANG)
            result->bound[i] = (segment->bound + segment->steepness * reach) * SLACK;
    }
}
