/* With x = middle + t radius and |t| <= 1, Lagrange's form gives
 *     f(x) = c[0] + ... + c[n-1] t^(n-1) + c[n](somewhere in the block) t^n.
 * Arb encloses the first n at the middle, and the last over the whole block. The head takes as much
 * of c[0] + c[1] t as doubles hold exactly; the bound is relative to the rest, however small.
 * It is the sum of Lagrange's remainder, the distance of each coefficient's ball from its double,
 * the roundings of an evaluation, and LEAST_COEFFICIENT for whatever underflows in one. */
#include "evaluation/model/taylor.h"

#include "base/util/invariant.h"

#include <math.h>

enum {
    LEAST_PRECISION = 128,
    MOST_PRECISION = 1152, /* resolves a negligible tail beside a head of 2^128 */
    REMAINDER_PRECISION = 64,
    ANCHORED_TERMS = MAX_TERMS + 9
};

/* The remainder of a sharp model, relative to its tail: about what rounding adds anyway. */
#define SHARP 0x1p-46
/* These choose between models, and no bound rests on them. A series is not worth expanding if its
 * remainder is above the first share of the reference, and a model not worth using if its bound is
 * above the second. The precision is enough once the tail's own error is under the third share. */
#define HOPELESS 0x1p-32
#define USELESS 0x1p-34
#define ACCURATE 0x1p-51
/* Far beyond any type that is swept, and far inside the doubles. */
#define LARGEST_HEAD 0x1p200
#define LEAST_HEAD 0x1p-800

void taylor_builder_init(TaylorBuilder *builder, const Expr *reference, double overflow) {
    *builder = (TaylorBuilder){.overflow = overflow, .precision = LEAST_PRECISION};
    series_init(&builder->series, reference, MAX_TERMS + 1);
    for (NodeId id = 0; id < reference->count; id++)
        builder->has_quotient |= reference->nodes[id].operation == OP_DIVIDE &&
                                 reference->nodes[reference->nodes[id].operands[1]].has_x;
    if (builder->has_quotient)
        anchored_init(&builder->anchored, reference, ANCHORED_TERMS);
}

void taylor_builder_clear(TaylorBuilder *builder) {
    if (builder->has_quotient)
        anchored_clear(&builder->anchored);
    series_clear(&builder->series);
}

double taylor_tail_size(const Taylor *taylor) {
    double size = 0;
    for (int i = 0; i < taylor->terms; i++)
        size += fabs(taylor->tail[i]);
    return size * SLACK;
}

Bounds taylor_range(const Taylor *taylor) {
    const double reach =
        fabs(taylor->head[1]) / taylor->scale + taylor_tail_size(taylor) + taylor->bound;
    const double margin = reach > 0 ? (reach + 2 * EPS * fabs(taylor->head[0])) * SLACK : 0;
    return (Bounds){taylor->head[0] - margin, taylor->head[0] + margin};
}

/* By Horner's rule the term of degree i meets i products and i + 1 sums, and |t| <= 1 is exact.
 * When the centre is shifted to t, its parts C(i, n) t^(i-n) s^n meet no more, and |t| + |s| <= 1.
 * So 2 i + 1 roundings; five more are to spare. */
double taylor_rounding(const Taylor *taylor) {
    double rounding = 0;
    for (int i = 0; i < taylor->terms; i++)
        rounding += (2 * i + 6) * EPS * fabs(taylor->tail[i]);
    return rounding;
}

/* remainders[n] bounds c[n] over the block. */
static void bound_remainders(TaylorBuilder *builder, const arb_t middle, const arb_t radius,
                             slong precision, double *remainders) {
    arb_t whole;
    arb_init(whole);
    arb_set(whole, middle);
    arb_add_error(whole, radius);
    arb_srcptr series = series_expand(&builder->series, whole, radius, MAX_TERMS + 1, precision);
    bool is_smooth = true;
    for (int n = 0; n <= MAX_TERMS; n++) {
        is_smooth &= arb_is_finite(series + n) != 0;
        remainders[n] = is_smooth ? ball_size(series + n) : INFINITY;
    }
    arb_clear(whole);
}

/* For sin(x)/x and its like near 0, where the balls above are far too wide. */
static void tighten_remainders(TaylorBuilder *builder, double middle, double radius,
                               double *remainders) {
    ClosedForm zero;
    closed_form_init(&zero);
    zero.is_known = true;
    arb_t reach;
    arb_init(reach);
    arb_set_d(reach, fabs(middle) + radius);
    const Approach approach = {&zero, middle > 0 ? 1 : -1, 1, reach};
    const slong valid = anchored_expand(&builder->anchored, &approach, REMAINDER_PRECISION);
    arb_srcptr series = series_of(&builder->anchored.over_reach, expr_root(builder->series.expr));
    for (int n = 1; n <= MAX_TERMS && n < valid; n++) {
        arb_mul_2exp_si(reach, series + n, (slong)n * double_exponent(radius));
        remainders[n] = lesser(remainders[n], ball_size(reach));
    }
    arb_clear(reach);
    closed_form_clear(&zero);
}

double taylor_split(arb_srcptr series, int terms, slong precision, Taylor *taylor) {
    /* Both are multiples of a quantum of which the head's values have fewer than 2^53. */
    const double constant = ball_to_double(series);
    const double linear = ball_to_double(series + 1);
    const double extent = fabs(constant) + fabs(linear);
    const double quantum =
        power_of_two(double_exponent(greater(extent, LEAST_HEAD)) + 1 - DOUBLE_FRACTION_BITS);
    taylor->head[0] = rint(constant / quantum) * quantum;
    taylor->head[1] = rint(linear * taylor->scale / quantum) * quantum;
    INVARIANT(fabs(taylor->head[0]) + fabs(taylor->head[1]) / taylor->scale < quantum / EPS);

    double error = 0;
    arb_t part;
    arb_t tail;
    arb_init(part);
    arb_init(tail);
    for (int i = 0; i < terms; i++) {
        arb_set_d(part, i == 0 ? taylor->head[0] : i == 1 ? taylor->head[1] / taylor->scale : 0);
        arb_sub(tail, series + i, part, precision);
        taylor->tail[i] = fabs(ball_to_double(tail)) < LEAST_COEFFICIENT ? 0 : ball_to_double(tail);
        arb_set_d(part, taylor->tail[i]);
        arb_sub(tail, tail, part, precision);
        error += ball_size(tail);
    }
    arb_clear(tail);
    arb_clear(part);
    taylor->terms = terms;
    return error;
}

/* Raises the precision until cancellation has left the tail accurate. */
static double expand_at_middle(TaylorBuilder *builder, const arb_t middle, const arb_t radius,
                               Taylor *taylor) {
    double error = INFINITY;
    for (;; builder->precision *= 3) {
        arb_srcptr series =
            series_expand(&builder->series, middle, radius, MAX_TERMS, builder->precision);
        const bool is_finite =
            series_is_finite(series, MAX_TERMS) &&
            fabs(ball_to_double(series)) + fabs(ball_to_double(series + 1)) < LARGEST_HEAD;
        error = is_finite ? taylor_split(series, MAX_TERMS, builder->precision, taylor) : INFINITY;
        if (builder->precision >= MOST_PRECISION ||
            (is_finite && error <= ACCURATE * taylor_tail_size(taylor) + NEGLIGIBLE_BOUND))
            break;
    }
    const double size = taylor_tail_size(taylor);
    if (builder->precision > LEAST_PRECISION &&
        size > ldexp(fabs(taylor->head[0]), 64 - (int)builder->precision / 3))
        builder->precision /= 3;
    return error;
}

/* The fewest terms that leave a remainder within the target, or else those that leave the least. */
static int choose_terms(const double *remainders, double target) {
    int best = 2;
    for (int n = 2; n <= MAX_TERMS && remainders[best] > target; n++)
        best = remainders[n] < remainders[best] ? n : best;
    return best;
}

TaylorQuality taylor_build(TaylorBuilder *builder, Block block, Taylor *taylor) {
    const double middle = block_input(block, block_middle(block));
    const double radius = block.spacing * (double)block.size / 2;
    *taylor = (Taylor){.scale = 2 / (double)block.size};
    arb_t middle_ball;
    arb_t radius_ball;
    arb_init(middle_ball);
    arb_init(radius_ball);
    arb_set_d(middle_ball, middle);
    arb_set_d(radius_ball, radius);
    double remainders[MAX_TERMS + 1];
    bound_remainders(builder, middle_ball, radius_ball, REMAINDER_PRECISION, remainders);
    const bool can_tighten = builder->has_quotient && fabs(middle) < NEAR_ZERO &&
                             block.start != 0 && block_input(block, block_end(block) - 1) != 0;
    double error = INFINITY;
    if (can_tighten ||
        remainders[choose_terms(remainders, 0)] <= HOPELESS * remainders[0] + NEGLIGIBLE_TAIL)
        error = expand_at_middle(builder, middle_ball, radius_ball, taylor);
    const double target = SHARP * taylor_tail_size(taylor) + NEGLIGIBLE_TAIL * 0x1p-40;
    /* What has cancelled in the coefficients does so in the remainders too. */
    if (isfinite(error) && builder->precision > LEAST_PRECISION && !can_tighten &&
        remainders[choose_terms(remainders, target)] > target)
        bound_remainders(builder, middle_ball, radius_ball, builder->precision, remainders);
    arb_clear(radius_ball);
    arb_clear(middle_ball);
    if (!isfinite(error))
        return TAYLOR_NONE;
    if (can_tighten && remainders[choose_terms(remainders, target)] > target)
        tighten_remainders(builder, middle, radius, remainders);
    taylor->terms = choose_terms(remainders, target / 8);
    const double remainder = remainders[taylor->terms];
    const double size = taylor_tail_size(taylor);
    taylor->bound = (error + taylor_rounding(taylor) + remainder) * SLACK;
    if (taylor->bound > 0)
        taylor->bound += LEAST_COEFFICIENT;

    const double head_size = fabs(taylor->head[0]) + fabs(taylor->head[1]) / taylor->scale;
    if (!isfinite(taylor->bound) || taylor->bound > USELESS * (head_size + size) + NEGLIGIBLE_TAIL)
        return TAYLOR_NONE;
    const bool may_overflow = head_size + size + taylor->bound >= builder->overflow;
    const bool is_sharp = remainder <= target || size + taylor->bound <= NEGLIGIBLE_TAIL;
    return is_sharp && !may_overflow ? TAYLOR_SHARP : TAYLOR_ROUGH;
}
