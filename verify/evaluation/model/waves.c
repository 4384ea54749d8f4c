#include "evaluation/model/waves.h"

#include <math.h>

enum {
    ANGLE_PRECISION = 512, /* an angle of 2^128, times a large factor, and then 100 bits more */
    TURN_PRECISION = 96
};

/* Three table entries, each within eps as a complex number, and two complex products, each of which
 * rounds by at most sqrt(5) eps (Brent, Percival and Zimmermann): 3 + 4.5 is under 8, and
 * unfold.c needs a hundredth of what is left. */
#define WAVE_BOUND (8 * EPS)

/* Above this a Taylor model would cover too few inputs to pay for itself. */
#define LEAST_RADIANS_PER_INPUT 0x1p-18
/* An angle is known within 2^ANGLE_ERROR_EXPONENT, which ANGLE_PRECISION keeps up to this size. */
enum { ANGLE_ERROR_EXPONENT = -100 };
#define LARGEST_ANGLE 0x1p400

_Static_assert((Ordinal)TURN_TABLE_SIZE *TURN_TABLE_SIZE *GRADE_SIZE == LARGEST_BLOCK,
               "the tables cover a block");

bool is_wave(const Expr *expr, NodeId id) {
    const Node *node = &expr->nodes[id];
    return node->operation == OP_CALL && node_is_linear(&expr->nodes[node->operands[0]]) &&
           (node->function->shape == SHAPE_WAVE || node->function->shape == SHAPE_TANGENT);
}

static bool takes_radians(const Function *function) {
    return strstr(function->name, "pi") == NULL;
}

void expand_line(arb_ptr terms, const Expr *angle, Block block) {
    Series series;
    series_init(&series, angle, 2);
    arb_set_d(terms, block.start);
    arb_set_d(terms + 1, block.spacing);
    _arb_vec_set(terms, series_expand(&series, terms, terms + 1, 2, ANGLE_PRECISION), 2);
    series_clear(&series);
}

bool turns_fast(const Expr *expr, NodeId angle, bool is_in_radians, Block block) {
    Expr line = expr_extract(expr, angle);
    arb_ptr terms = _arb_vec_init(2);
    expand_line(terms, &line, block);
    const double step = fabs(ball_to_double(terms + 1)) * (is_in_radians ? 1 : M_PI);
    _arb_vec_clear(terms, 2);
    expr_clear(&line);
    return step >= LEAST_RADIANS_PER_INPUT;
}

bool is_fast_wave(const Expr *expr, NodeId id, Block block) {
    const Node *node = &expr->nodes[id];
    return is_wave(expr, id) &&
           turns_fast(expr, node->operands[0], takes_radians(node->function), block);
}

void wave_init(Wave *wave, const Expr *expr, NodeId id) {
    wave->function = expr->nodes[id].function;
    wave->angle = expr_extract(expr, expr->nodes[id].operands[0]);
    wave->block = (Block){0};
}

void wave_clear(Wave *wave) {
    expr_clear(&wave->angle);
}

/* Turns an angle into half turns, less a whole number of turns. */
static void reduce(arb_ptr half_turns, arb_srcptr angle, bool is_in_radians) {
    arb_t whole;
    arb_init(whole);
    arb_const_pi(whole, ANGLE_PRECISION);
    if (is_in_radians)
        arb_div(half_turns, angle, whole, ANGLE_PRECISION);
    else
        arb_set(half_turns, angle);
    arb_zero(whole);
    arf_mul_2exp_si(arb_midref(whole), arb_midref(half_turns), -1);
    arf_floor(arb_midref(whole), arb_midref(whole));
    arb_submul_ui(half_turns, whole, 2, ANGLE_PRECISION);
    arb_clear(whole);
}

/* start + count step half turns; the start may be NULL. Each part is within 2^-54 + 2^-64. */
static Turn turn_at(const arb_t start, const arb_t step, size_t count) {
    arb_t sine;
    arb_t cosine;
    arb_init(sine);
    arb_init(cosine);
    arb_mul_ui(sine, step, count, TURN_PRECISION);
    if (start != NULL)
        arb_add(sine, sine, start, TURN_PRECISION);
    arb_sin_cos_pi(sine, cosine, sine, TURN_PRECISION);
    const Turn turn = {ball_to_double(cosine), ball_to_double(sine)};
    arb_clear(cosine);
    arb_clear(sine);
    return turn;
}

/* A block of the same spacing and no greater size needs only the first table anew. */
static bool build_tables(Wave *wave, arb_srcptr angle, Block block) {
    if (!series_is_finite(angle, 2) ||
        mag_cmp_2exp_si(arb_radref(angle), ANGLE_ERROR_EXPONENT) > 0 ||
        mag_cmp_2exp_si(arb_radref(angle + 1), ANGLE_ERROR_EXPONENT) > 0 ||
        fabs(ball_to_double(angle)) + fabs(ball_to_double(angle + 1)) > LARGEST_ANGLE)
        return false;
    arb_t start;
    arb_t step;
    arb_init(start);
    arb_init(step);
    reduce(start, angle, takes_radians(wave->function));
    reduce(step, angle + 1, takes_radians(wave->function));
    const size_t size = (size_t)block.size;
    const bool has_steps = block.spacing == wave->block.spacing && block.size <= wave->block.size;
    wave->block = block;
    for (size_t i = 0; i < TURN_TABLE_SIZE; i++) {
        if (i * GRADE_SIZE * TURN_TABLE_SIZE < size)
            wave->coarse[i] = turn_at(start, step, i * GRADE_SIZE * TURN_TABLE_SIZE);
        if (i * GRADE_SIZE < size && !has_steps)
            wave->middle[i] = turn_at(NULL, step, i * GRADE_SIZE);
    }
    for (size_t k = 0; k < GRADE_SIZE && !has_steps; k++) {
        const Turn turn = turn_at(NULL, step, k);
        wave->fine_cosines[k] = turn.cosine;
        wave->fine_sines[k] = turn.sine;
    }
    arb_clear(step);
    arb_clear(start);
    return true;
}

bool wave_prepare(Wave *wave, Block block) {
    arb_ptr angle = _arb_vec_init(2);
    expand_line(angle, &wave->angle, block);
    const bool is_built = build_tables(wave, angle, block);
    _arb_vec_clear(angle, 2);
    return is_built;
}

void wave_expand(Wave *wave, const Kernels *kernels, Ordinal first, Balls *result) {
    const size_t offset = (size_t)(first - wave->block.first);
    const Turn a = wave->coarse[offset / GRADE_SIZE / TURN_TABLE_SIZE];
    const Turn b = wave->middle[offset / GRADE_SIZE % TURN_TABLE_SIZE];
    const Turn start = {a.cosine * b.cosine - a.sine * b.sine,
                        a.sine * b.cosine + a.cosine * b.sine};
    const bool is_tangent = wave->function->shape == SHAPE_TANGENT;
    const bool is_cosine = wave->function->name[0] == 'c';
    if (!is_cosine)
        kernels->rotate(wave->fine_cosines, wave->fine_sines, start.sine, start.cosine, WAVE_BOUND,
                        is_tangent ? &wave->work[0] : result);
    if (is_cosine || is_tangent)
        kernels->rotate(wave->fine_cosines, wave->fine_sines, start.cosine, -start.sine, WAVE_BOUND,
                        is_tangent ? &wave->work[1] : result);
    if (is_tangent)
        kernels->combine_balls(BALL_DIVIDE, &wave->work[0], &wave->work[1], result);
}
