/* Arithmetic on numbers with bounds. What is plainly exact stays so, for a reference such as
 * x - floor(x) is a float at every input, and no bound could show that. */
#include "evaluation/kernel/wide/wide.h"

typedef Doubles Lanes;
typedef double Lane;
typedef __typeof__((Doubles){0} < 0) Flags;
#define LEAST_WHOLE 0x1p52
#define ABS abs_doubles
#include "evaluation/kernel/wide/lanes.h"

#define WIDEST_DIVISOR 0x1p-10 /* its bound, as a share of it */
/* Above this, SLACK covers whatever underflows in a bound. */
#define LEAST_SAFE_VALUE 0x1p-900

typedef struct {
    Doubles value;
    Doubles bound;
} Ball;

INLINE Ball load_ball(const Balls *balls, size_t at) {
    return (Ball){load_doubles(balls->value + at), load_doubles(balls->bound + at)};
}

INLINE void store_ball(Balls *balls, size_t at, Ball ball) {
    store_doubles(balls->value + at, ball.value);
    store_doubles(balls->bound + at, ball.bound);
}

void WIDE(rotate)(const double *cosines, const double *sines, double a, double b, double bound,
                  Balls *result) {
    for (size_t at = 0; at < GRADE_SIZE; at += DOUBLE_LANES)
        store_ball(result, at,
                   (Ball){load_doubles(cosines + at) * a + load_doubles(sines + at) * b,
                          doubles_of(bound)});
}

INLINE Mask is_zero(Doubles a) {
    return is_at_most(abs_doubles(a), doubles_of(0));
}

INLINE Mask is_finite(Doubles a) {
    return is_less(abs_doubles(a), doubles_of(INFINITY));
}

/* With at most 26 bits, so that the product of two is exact unless it underflows. */
INLINE Mask is_short(Doubles a) {
    return is_zero(a - (Doubles)((Longs)a & -((int64_t)1 << 27)));
}

INLINE Mask has_sure_sign(Ball a) {
    return (Mask)(is_less(a.bound, abs_doubles(a.value)) & is_finite(a.value));
}

INLINE Mask is_special(Ball a) {
    return (Mask)(is_zero(a.bound) & ~is_finite(a.value));
}

INLINE Ball add(Ball p, Ball q) {
    Doubles lost;
    const Doubles value = add_exactly(p.value, q.value, &lost);
    return (Ball){value, (p.bound + q.bound + abs_doubles(lost)) * SLACK};
}

INLINE Ball with_rounding(Doubles value, Doubles bound, Mask is_exact, Mask is_nil) {
    const Doubles size = abs_doubles(value);
    const Mask may_underflow = (Mask)(is_less(size, doubles_of(LEAST_SAFE_VALUE)) & ~is_nil);
    return (Ball){value, (bound + size * choose(is_exact, doubles_of(0), doubles_of(EPS))) * SLACK +
                             choose(may_underflow, doubles_of(LEAST_BALL_BOUND), doubles_of(0))};
}

INLINE Mask is_exactly_zero(Ball a) {
    return is_zero(abs_doubles(a.value) + a.bound);
}

/* (p + dp)(q + dq) - p q = p dq + (q + dq) dp */
INLINE Ball multiply(Ball p, Ball q) {
    const Doubles bound =
        abs_doubles(p.value) * q.bound + (abs_doubles(q.value) + q.bound) * p.bound;
    const Doubles value = p.value * q.value;
    const Mask is_nil = (Mask)(is_exactly_zero(p) | is_exactly_zero(q));
    return with_rounding(value, bound, (Mask)(is_short(p.value) & is_short(q.value)), is_nil);
}

/* (p + dp)/(q + dq) - p/q = (dp - dq p/q)/(q + dq). With |dq| < m |q|, the divisor is within a
 * factor 1/(1 - m) < 1 + 2 m of q. A wider one gets no bound. */
INLINE Ball divide(Ball p, Ball q) {
    const Doubles value = p.value / q.value;
    const Doubles size = abs_doubles(q.value);
    const Doubles bound =
        (p.bound / size + abs_doubles(value) * (q.bound / size)) * (1 + 2 * WIDEST_DIVISOR);
    const Mask is_exact =
        (Mask)(is_short(value) & is_short(q.value) & is_zero(value * q.value - p.value) &
               is_less(doubles_of(LEAST_SAFE_VALUE), abs_doubles(p.value)));
    return with_rounding(
        value, choose(is_less(q.bound, size * WIDEST_DIVISOR), bound, doubles_of(INFINITY)),
        is_exact, is_exactly_zero(p));
}

/* An infinity or a NaN with a number of a sure sign gives what IEEE 754 says. */
INLINE void combine(BallOperation operation, const Balls *a, const Balls *b, Balls *result) {
    for (size_t at = 0; at < GRADE_SIZE; at += DOUBLE_LANES) {
        const Ball p = load_ball(a, at);
        const Ball q = load_ball(b, at);
        Ball ball = operation == BALL_MULTIPLY ? multiply(p, q)
                    : operation == BALL_DIVIDE
                        ? divide(p, q)
                        : add(p, (Ball){operation == BALL_ADD ? q.value : -q.value, q.bound});
        const Mask is_exact =
            (Mask)((is_special(p) & has_sure_sign(q)) | (is_special(q) & has_sure_sign(p)));
        ball.bound = choose(is_exact, doubles_of(0), ball.bound);
        store_ball(result, at, ball);
    }
}

void WIDE(combine_balls)(BallOperation operation, const Balls *a, const Balls *b, Balls *result) {
    if (operation == BALL_MULTIPLY)
        combine(BALL_MULTIPLY, a, b, result);
    else if (operation == BALL_DIVIDE)
        combine(BALL_DIVIDE, a, b, result);
    else
        combine(operation == BALL_ADD ? BALL_ADD : BALL_SUBTRACT, a, b, result);
}

INLINE Ball exact_if(Mask is_sure, Doubles value) {
    return (Ball){value, choose(is_sure, doubles_of(0), doubles_of(INFINITY))};
}

INLINE Doubles step_of(BallChoice choice, Doubles a) {
    return choice == BALL_RINT    ? to_whole(a)
           : choice == BALL_FLOOR ? whole_below(a)
                                  : -whole_below(-a);
}

/* The ends of the ball are rounded, by less than what is added to its bound. */
INLINE Ball step(BallChoice choice, Ball p) {
    const Doubles reach =
        choose(is_zero(p.bound), p.bound, (p.bound + abs_doubles(p.value) * EPS) * 2);
    const Doubles low = step_of(choice, p.value - reach);
    return exact_if(is_zero(step_of(choice, p.value + reach) - low), low);
}

INLINE Ball compare(BallChoice choice, Ball p, Ball q) {
    const Doubles gap = p.value - q.value;
    const Doubles reach = (p.bound + q.bound) * SLACK;
    const Mask is_number = is_finite(abs_doubles(gap) + reach);
    const Mask is_sure = (Mask)(is_number & (is_zero(reach) | is_less(reach, abs_doubles(gap))));
    if (choice == BALL_SIGN_OF_GAP)
        return exact_if(is_sure, one_if(gap > 0) - one_if(gap < 0));
    const Mask takes_first = is_less(choice == BALL_MIN ? gap : -gap, doubles_of(0));
    return (Ball){choose(takes_first, p.value, q.value),
                  choose(is_sure, choose(takes_first, p.bound, q.bound),
                         choose(is_number, reach, doubles_of(INFINITY)))};
}

void WIDE(choose_balls)(BallChoice choice, const Balls *a, const Balls *b, Balls *result) {
    for (size_t at = 0; at < GRADE_SIZE; at += DOUBLE_LANES) {
        const Ball p = load_ball(a, at);
        store_ball(result, at,
                   choice == BALL_NEGATE ? (Ball){-p.value, p.bound}
                   : choice == BALL_ABS  ? (Ball){abs_doubles(p.value), p.bound}
                   : choice < BALL_MIN   ? step(choice, p)
                                         : compare(choice, p, load_ball(b, at)));
    }
}

void WIDE(sum_balls)(const Balls *a, const Balls *b, double sign, References *result) {
    const Doubles infinity = doubles_of(INFINITY);
    for (size_t at = 0; at < GRADE_SIZE; at += DOUBLE_LANES) {
        Doubles tail;
        const Doubles head =
            add_exactly(load_doubles(a->value + at), load_doubles(b->value + at) * sign, &tail);
        const Doubles bound = (load_doubles(a->bound + at) + load_doubles(b->bound + at)) * SLACK;
        const Mask is_finite = is_less(abs_doubles(head) + abs_doubles(tail) + bound, infinity);
        store_doubles(result->head + at, choose(is_finite, head, doubles_of(0)));
        store_doubles(result->tail + at, choose(is_finite, tail, doubles_of(0)));
        store_doubles(result->bound + at, choose(is_finite, bound, infinity));
    }
}

/* evaluation/model/sawtooth.c derives the bound. */
void WIDE(sawtooth)(const double *steps, double start, double scale, double offset, Balls *result) {
    const Doubles bound = doubles_of(fabs(scale) * SAWTOOTH_BOUND + fabs(offset) * (4 * EPS));
    for (size_t at = 0; at < GRADE_SIZE; at += DOUBLE_LANES) {
        const Doubles sum = load_doubles(steps + at) + start;
        const Doubles part = choose(is_less(sum, doubles_of(1)), sum, sum - 1);
        const Mask is_clear = is_less(abs_doubles(part - 0.5), doubles_of(0.5 - SAWTOOTH_BOUND));
        store_doubles(result->value + at, part * scale + offset);
        store_doubles(result->bound + at, choose(is_clear, bound, doubles_of(INFINITY)));
    }
}
