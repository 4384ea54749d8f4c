#include "evaluation/model/double_double.h"

#include <flint/ulong_extras.h>
#include <pthread.h>

enum { STEPS = 64, TABLE_PRECISION = 128 };

/* The logarithm of a double is at most 745 in size. */
#define GREATEST_LOGARITHM 760

static struct {
    DoubleDouble powers[STEPS];     /* 2^(j/STEPS) */
    DoubleDouble angles[STEPS + 1]; /* atan(j/STEPS) */
    DoubleDouble log_of_two;
} tables;

DoubleDouble dd_take_mpfr(mpfr_t value) {
    const double head = mpfr_get_d(value, MPFR_RNDN);
    if (!isfinite(head))
        return dd_of(head);
    mpfr_sub_d(value, value, head, MPFR_RNDN);
    return (DoubleDouble){head, mpfr_get_d(value, MPFR_RNDN)};
}

DoubleDouble dd_of_ball(arb_srcptr ball) {
    enum { TAIL_PRECISION = 72 }; /* The bits of a double, and some to spare. */
    const double head = ball_to_double(ball);
    if (!isfinite(head))
        return dd_of(head);
    arf_t rest;
    arf_init(rest);
    arf_set_d(rest, head);
    arf_sub(rest, arb_midref(ball), rest, TAIL_PRECISION, ARF_RND_NEAR);
    const double tail = arf_get_d(rest, ARF_RND_NEAR);
    arf_clear(rest);
    return (DoubleDouble){head, tail};
}

static DoubleDouble value_of(int (*function)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t), double argument) {
    MPFR_DECL_INIT(value, TABLE_PRECISION);
    mpfr_set_d(value, argument, MPFR_RNDN);
    function(value, value, MPFR_RNDN);
    return dd_take_mpfr(value);
}

static void fill_tables(void) {
    for (int j = 0; j < STEPS; j++) {
        tables.powers[j] = value_of(mpfr_exp2, j / (double)STEPS);
        tables.angles[j + 1] = value_of(mpfr_atan, (j + 1) / (double)STEPS);
    }
    tables.log_of_two = value_of(mpfr_log, 2);
}

static void need_tables(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_tables);
}

static bool is_ordinary(DoubleDouble a) {
    return isfinite(a.head) && a.head != 0;
}

/* In two steps, since 2^exponent may be no double. */
static DoubleDouble scaled(DoubleDouble a, int exponent) {
    const double factors[2] = {power_of_two(exponent / 2), power_of_two(exponent - exponent / 2)};
    return dd_join(a.head * factors[0] * factors[1], a.tail * factors[0] * factors[1]);
}

DoubleDouble dd_sqrt(DoubleDouble a) {
    const double root = sqrt(a.head);
    return dd_join(root, (fma(-root, root, a.head) + a.tail) / (2 * root));
}

/* With a = (n + j/STEPS) log 2 + r, it is 2^n 2^(j/STEPS) exp(r), and Taylor's series gives the
 * last. */
DoubleDouble dd_exp(DoubleDouble a) {
    if (!(fabs(a.head) < GREATEST_LOGARITHM))
        return dd_of(isnan(a.head) ? a.head : a.head > 0 ? INFINITY : 0);
    need_tables();
    const int steps = (int)(a.head * ((double)STEPS / M_LN2) + copysign(0.5, a.head));
    const int j = (int)((unsigned)steps % STEPS);
    const DoubleDouble r =
        dd_subtract(a, dd_multiply(tables.log_of_two, dd_of(steps / (double)STEPS)));
    const double t = r.head;
    const double rest =
        t * t * t * (1.0 / 6 + t * (1.0 / 24 + t * (1.0 / 120 + t * (1.0 / 720 + t / 5040))));
    const DoubleDouble half_square = dd_multiply(r, (DoubleDouble){r.head / 2, r.tail / 2});
    const DoubleDouble growth = dd_add(r, dd_add(half_square, dd_of(rest)));
    return scaled(dd_add(tables.powers[j], dd_multiply(tables.powers[j], growth)),
                  (steps - j) / STEPS);
}

/* One step of Newton's method mends the C library's value, on a scaled to about 1. That step
 * cancels, so right next to 1 it takes Taylor's series. */
DoubleDouble dd_log(DoubleDouble a) {
    if (!is_ordinary(a) || a.head < 0)
        return dd_of(log(a.head));
    if (fabs(a.head - 1) < 0x1p-24) {
        const DoubleDouble t = dd_subtract(a, dd_of(1));
        return dd_multiply(t, dd_join(1, t.head * (t.head * (1.0 / 3 - t.head / 4) - 0.5)));
    }
    need_tables();
    const int exponent = a.head > 0.5 && a.head < 2 ? 0 : ilogb(a.head);
    const DoubleDouble near_one = scaled(a, -exponent);
    const DoubleDouble rough = dd_of(log(near_one.head));
    const DoubleDouble step =
        dd_subtract(dd_multiply(near_one, dd_exp(dd_negate(rough))), dd_of(1));
    return dd_add(dd_multiply(tables.log_of_two, dd_of(exponent)),
                  dd_add(rough, dd_add(step, dd_of(-step.head * step.head / 2))));
}

/* Most random powers are 0, 1, infinite or NaN, which the exponents tell. */
DoubleDouble dd_pow(DoubleDouble a, DoubleDouble b) {
    const double y = b.head;
    if (!is_ordinary(a) || !is_ordinary(b))
        return dd_of(pow(a.head, y));
    const bool is_even = fabs(y) >= 0x1p53 || (double)(int64_t)(y / 2) * 2 == y;
    if (a.head < 0 && !is_even && (double)(int64_t)y != y)
        return dd_of(NAN);
    const int binade = double_exponent(a.head);
    const DoubleDouble size =
        fabs(y) * (binade >= 0 ? binade : -1 - binade) > 2 * GREATEST_LOGARITHM
            ? dd_of((binade >= 0) == (y > 0) ? INFINITY : 0)
        : fabs(y) < 0x1p-80 ? dd_of(1)
                            : dd_exp(dd_multiply(b, dd_log(dd_abs(a))));
    return a.head < 0 && !is_even ? dd_negate(size) : size;
}

/* With c = j/STEPS, it is atan(c) + atan((a - c)/(1 + a c)), for a from 0 to 1. */
static DoubleDouble small_angle(DoubleDouble a) {
    if (a.head < 0x1p-40)
        return a;
    const int j = (int)(a.head * (double)STEPS + 0.5);
    const DoubleDouble c = dd_of(j / (double)STEPS);
    const DoubleDouble t = dd_divide(dd_subtract(a, c), dd_add(dd_of(1), dd_multiply(a, c)));
    const double s = t.head * t.head;
    return dd_add(
        tables.angles[j],
        dd_add(t, dd_of(t.head * s * (-1.0 / 3 + s * (1.0 / 5 + s * (-1.0 / 7 + s / 9))))));
}

/* A quotient of tiny numbers would lose its tail, so both are scaled up. */
DoubleDouble dd_atan2(DoubleDouble a, DoubleDouble b) {
    enum { SCALE = 200 };
    if (isnan(a.head) || isnan(b.head))
        return dd_of(NAN);
    if (!is_ordinary(a) && fabs(a.head) == fabs(b.head))
        return dd_atan2(a.head == 0 ? a : dd_of(copysign(1, a.head)), dd_of(copysign(1, b.head)));
    need_tables();
    const bool is_steep = fabs(a.head) > fabs(b.head);
    const DoubleDouble sizes[2] = {dd_abs(is_steep ? b : a), dd_abs(is_steep ? a : b)};
    const int scale = sizes[1].head < 1 ? SCALE : 0;
    const DoubleDouble right = scaled(tables.angles[STEPS], 1);
    DoubleDouble angle = small_angle(dd_divide(scaled(sizes[0], scale), scaled(sizes[1], scale)));
    angle = is_steep ? dd_subtract(right, angle) : angle;
    angle = signbit(b.head) ? dd_subtract(dd_add(right, right), angle) : angle;
    return signbit(a.head) ? dd_negate(angle) : angle;
}

DoubleDouble dd_atan(DoubleDouble a) {
    return dd_atan2(a, dd_of(1));
}

DoubleDouble dd_hypot(DoubleDouble a, DoubleDouble b) {
    if (!is_ordinary(a) || !is_ordinary(b))
        return dd_of(hypot(a.head, b.head));
    const DoubleDouble larger = dd_abs(fabs(a.head) > fabs(b.head) ? a : b);
    if (lesser(fabs(a.head), fabs(b.head)) * 0x1p40 < larger.head)
        return larger;
    const int exponent = double_exponent(larger.head);
    a = scaled(a, -exponent);
    b = scaled(b, -exponent);
    return scaled(dd_sqrt(dd_add(dd_multiply(a, a), dd_multiply(b, b))), exponent);
}

/* With whole m and n, m 2^d modulo n takes a few products, where some C libraries take d steps. */
DoubleDouble dd_fmod(DoubleDouble a, DoubleDouble b) {
    if (!is_ordinary(a) || !is_ordinary(b) || fabs(a.head) < fabs(b.head))
        return dd_of(fmod(a.head, b.head));
    int exponents[2];
    const ulong m = (ulong)ldexp(frexp(fabs(a.head), &exponents[0]), DBL_MANT_DIG);
    const ulong n = (ulong)ldexp(frexp(fabs(b.head), &exponents[1]), DBL_MANT_DIG);
    const ulong inverse = n_preinvert_limb(n);
    const ulong rest = n_mulmod2_preinv(
        m % n, n_powmod2_ui_preinv(2, (ulong)(exponents[0] - exponents[1]), n, inverse), n,
        inverse);
    return dd_of(copysign(ldexp((double)rest, exponents[1] - DBL_MANT_DIG), a.head));
}
