#include "measure/hard/waves.h"

#include "calculus/enclose/series.h"
#include "measure/hard/nearest.h"
#include "measure/hard/thresholds.h"

enum {
    MOST_WAVES = 8,
    MOST_TARGETS = 8,
    WANTED = 4, /* in a binade, for each target */
    TERMS = 3,
    ROUGH_PRECISION = 64,
    GREATEST_EXPONENT = 4096, /* of a phase */
    SHORTEST_STRETCH = 16,
    FIRST_MULTIPLES = 48 /* of 1/2, on each side of 0 */
};

/* The phases that are this offset more than a multiple of 2^doublings. */
typedef struct {
    arb_struct offset;
    int doublings;
} Target;

/* The phase is the argument of a call, scaled so that the call's zeros, poles or steps are 1 apart.
 */
typedef struct {
    Finder *finder;
    Series phase;
    Target targets[MOST_TARGETS];
    size_t target_count;
} Wave;

/* A Bessel function of order n has the phase u + (4 n^2 - 1)/(8 u) - pi/4, to within about u^-3
 * (DLMF 10.18.18). */
static NodeId bessel_phase(Expr *expr, const Node *call, NodeId u) {
    const bool is_of_order_one = node_is_call(call, "j1") || node_is_call(call, "y1");
    const NodeId correction =
        expr_binary(expr, OP_DIVIDE, expr_double(expr, is_of_order_one ? 0.375 : -0.125), u);
    const NodeId phase = expr_binary(expr, OP_DIVIDE, expr_binary(expr, OP_ADD, u, correction),
                                     expr_leaf(expr, OP_PI));
    return expr_binary(expr, OP_SUBTRACT, phase, expr_double(expr, 0.25));
}

/* Returns NO_NODE if nothing repeats in this node. */
static NodeId phase_of(Expr *expr, const Expr *reference, const Node *node) {
    if (node->operation != OP_CALL || !node->has_x)
        return NO_NODE;
    const NodeId u = expr_import(expr, reference, node->operands[0]);
    const Shape shape = node->function->shape;
    if (shape == SHAPE_BESSEL)
        return bessel_phase(expr, node, u);
    if (shape == SHAPE_GAMMA || shape == SHAPE_STAIRS || node_is_call(node, "sinpi") ||
        node_is_call(node, "cospi"))
        return u;
    return shape == SHAPE_WAVE || shape == SHAPE_TANGENT
               ? expr_binary(expr, OP_DIVIDE, u, expr_leaf(expr, OP_PI))
               : NO_NODE;
}

/* Expands around an input, in steps of one ULP of the argument that moves. */
static arb_srcptr expand(Series *series, const Numerics *numerics, Row row, Ordinal moving,
                         slong precision) {
    const Input input = input_at(numerics, row_at(row, moving));
    series_begin(series, TERMS, precision);
    _arb_vec_zero(series->y, TERMS);
    arb_set_d(series->x, input.x);
    arb_set_d(series->y, input.y);
    arb_set_d((row.along == VARIABLE_X ? series->x : series->y) + 1,
              type_ulp(&numerics->arguments[row.along], value_in_input(input, row.along)));
    for (size_t i = 0; i < series->step_count; i++)
        series_step(series, series->steps[i]);
    return series_of(series, expr_root(series->expr));
}

/* A stretch of n inputs comes within about 1/n of a whole number. So it is cut until a line follows
 * the phase that closely: |c2| (n/2)^2 <= 1/n. */
static Stretch straight_part(Stretch inputs, arb_srcptr terms) {
    const slong bits = arb_is_zero(terms + 2)
                           ? DBL_MANT_DIG
                           : (2 - later(arf_abs_bound_lt_2exp_si(arb_midref(terms + 2)),
                                        -3 * (Ordinal)DBL_MANT_DIG)) /
                                 3;
    const Ordinal half = bits < 1 ? 0 : (Ordinal)1 << (bits - 1);
    const Ordinal middle = stretch_middle(inputs);
    return stretch_overlap(inputs, (Stretch){middle - half, middle + half});
}

/* The terms are those at `middle`. */
static void add_nearest(Wave *wave, const Target *target, Row row, Stretch inputs, Ordinal middle,
                        arb_srcptr terms) {
    arb_t slope;
    arb_t offset;
    arb_init(slope);
    arb_init(offset);
    arb_sub(offset, terms, &target->offset, wave->phase.precision);
    arb_addmul_si(offset, terms + 1, inputs.first - middle, wave->phase.precision);
    arb_mul_2exp_si(offset, offset, -target->doublings);
    arb_mul_2exp_si(slope, terms + 1, -target->doublings);
    const double ends[2] = {ball_to_double(offset),
                            ball_to_double(offset) +
                                ball_to_double(slope) * (double)stretch_size(inputs)};
    const bool meets_none = fabs(ends[0]) < 0x1p40 && floor(ends[0]) == floor(ends[1]);
    uint64_t found[MOST_NEAREST];
    const size_t count =
        meets_none
            ? 0
            : find_nearest_to_whole(arb_midref(slope), arb_midref(offset), stretch_size(inputs),
                                    wave->finder->plan->numerics->arity > 1 ? 1 : WANTED, found);
    for (size_t i = 0; i < count; i++) {
        const Place place = row_at(row, stretch_at(inputs, found[i]));
        finder_add(wave->finder, i == 0 ? RANK_IN_BINADE : RANK_SPARE, place);
        finder_add_both_sides(wave->finder, RANK_SPARE, place, row.along, 1);
    }
    arb_clear(offset);
    arb_clear(slope);
}

static void add_in_binade(Wave *wave, Row row, Stretch inputs) {
    const Numerics *numerics = wave->finder->plan->numerics;
    const Ordinal middle = stretch_middle(inputs);
    const Input input = input_at(numerics, row_at(row, middle));
    if (stretch_size(inputs) < 2 || !isfinite(input.x) || !isfinite(input.y))
        return;
    arb_srcptr terms = expand(&wave->phase, numerics, row, middle, ROUGH_PRECISION);
    if (!series_is_finite(terms, TERMS))
        return;
    const slong exponent = later(later(arf_abs_bound_lt_2exp_si(arb_midref(terms)),
                                       arf_abs_bound_lt_2exp_si(arb_midref(terms + 1))),
                                 0);
    const Stretch straight = straight_part(inputs, terms);
    if (exponent > GREATEST_EXPONENT ||
        (Ordinal)stretch_size(straight) < earlier(SHORTEST_STRETCH, inputs.end - inputs.first))
        return;
    terms = expand(&wave->phase, numerics, row, middle, exponent + NEAREST_PRECISION);
    for (size_t i = 0; i < wave->target_count; i++)
        add_nearest(wave, &wave->targets[i], row, straight, middle, terms);
}

static Target *add_target(Wave *wave, double offset, int doublings) {
    Target *target = &wave->targets[wave->target_count++];
    arb_init(&target->offset);
    arb_set_d(&target->offset, offset);
    target->doublings = doublings;
    return target;
}

/* A zero such as that of sin(x) - 1/3 comes back with each whole period, which is 2. One step of
 * Newton's method on f/f', which serves zeros and poles alike, doubles the digits of its phase. */
static void add_target_at(Wave *wave, Row row, Ordinal root) {
    const Plan *plan = wave->finder->plan;
    Series reference;
    series_init(&reference, &plan->spec->real_reference, TERMS);
    arb_srcptr f = expand(&reference, plan->numerics, row, root, NEAREST_PRECISION);
    arb_srcptr phase = expand(&wave->phase, plan->numerics, row, root, NEAREST_PRECISION);
    arb_t step;
    arb_t divisor;
    arb_init(step);
    arb_init(divisor);
    arb_mul(divisor, f, f + 2, NEAREST_PRECISION);
    arb_mul_2exp_si(divisor, divisor, 1);
    arb_submul(divisor, f + 1, f + 1, NEAREST_PRECISION);
    arb_mul(step, f, f + 1, NEAREST_PRECISION);
    arb_div(step, step, divisor, NEAREST_PRECISION);
    if (arb_is_finite(step) && fabs(ball_to_double(step)) <= 2) {
        arb_ptr offset = &add_target(wave, 0, 1)->offset;
        arb_set(offset, phase);
        arb_addmul(offset, step, phase + 1, NEAREST_PRECISION);
    }
    arb_clear(divisor);
    arb_clear(step);
    series_clear(&reference);
}

/* Looks between the first multiples of 1/2, each taken a step inward. That finds the zeros of
 * lgamma beside its poles, the first ones of a Bessel function, and those of a sum of waves. */
static void add_first_periods(Wave *wave, Row row) {
    enum { PARTS = 4, HALVES_IN_PERIOD = 4 };
    Finder *finder = wave->finder;
    const NumberType *type = plan_type(finder->plan, row.along);
    const Stretch inputs = plan_inputs(finder->plan, row.along);
    /* A Bessel function's phase is a line only far from 0. */
    const double far = lesser(0x1p10, type->greatest / 2);
    arb_srcptr terms = expand(&wave->phase, finder->plan->numerics, row, ordinal_near(type, far),
                              NEAREST_PRECISION);
    const double slope = ball_to_double(terms + 1) / type_ulp(type, far);
    const double start = ball_to_double(terms) - slope * far;
    if (!series_is_finite(terms, TERMS) || !isnormal(slope) || !isfinite(start))
        return;
    const bool is_straight = arb_is_zero(terms + 2);
    for (int i = 0; i < 2 * FIRST_MULTIPLES * PARTS; i++) {
        const int part = i % 2 == 0 ? i / 2 : -1 - i / 2;
        Ordinal ends[2];
        for (int side = LOW; side <= HIGH; side++) {
            const Ordinal end = ordinal_near(
                type, ((part + side) / (2.0 * (double)PARTS) + rint(start) - start) / slope);
            const bool is_multiple = (part + side) % PARTS == 0;
            const int which = slope > 0 ? side : !side;
            ends[which] = end + (!is_multiple ? 0 : which == LOW ? 1 : -1);
            if (is_multiple && side == LOW)
                finder_add_around(finder, RANK_SPARE, row_at(row, end), row.along, 1);
        }
        const Ordinal root = find_threshold(finder, row, ends[LOW], ends[HIGH]);
        if (root == ORDINAL_END)
            continue;
        if (stretch_has(inputs, root))
            finder_add_notable(finder, row_at(row, root), row.along);
        if (is_straight && part >= 0 && part < HALVES_IN_PERIOD * PARTS &&
            wave->target_count < MOST_TARGETS)
            add_target_at(wave, row, root);
    }
}

static void add_wave(Finder *finder, const Expr *phase, Variable along) {
    const Plan *plan = finder->plan;
    const Stretch inputs = plan_inputs(plan, along);
    Wave wave = {.finder = finder};
    series_init(&wave.phase, phase, TERMS);
    add_target(&wave, 0, 0);
    add_target(&wave, 0.5, 0);
    if (plan->numerics->arity == 1)
        add_first_periods(&wave, (Row){along, 0});
    for (Ordinal first = inputs.first; first < inputs.end;) {
        const Stretch even = stretch_overlap(even_stretch(plan_type(plan, along), first), inputs);
        add_in_binade(&wave,
                      (Row){along, plan->numerics->arity > 1
                                       ? finder_draw_row(finder, other_variable(along))
                                       : 0},
                      even);
        first = even.end;
    }
    for (size_t i = 0; i < wave.target_count; i++)
        arb_clear(&wave.targets[i].offset);
    series_clear(&wave.phase);
}

void add_near_multiples(Finder *finder, Variable along) {
    const Expr *reference = &finder->plan->spec->reference;
    Expr phases = {0};
    NodeId known[MOST_WAVES];
    size_t count = 0;
    for (NodeId id = 0; id < reference->count && count < MOST_WAVES; id++) {
        known[count] = phase_of(&phases, reference, &reference->nodes[id]);
        size_t same = 0;
        while (known[same] != known[count])
            same++;
        if (known[count] == NO_NODE || same < count)
            continue;
        Expr phase = expr_extract(&phases, known[count++]);
        add_wave(finder, &phase, along);
        expr_clear(&phase);
    }
    expr_clear(&phases);
}
