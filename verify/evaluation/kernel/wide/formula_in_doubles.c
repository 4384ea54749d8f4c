/* A formula in any types. Each operation is done in doubles, and then rounded to the arithmetic.
 * Rounding twice in one direction is rounding once. To nearest it is too, for + - * / and the root,
 * because a double has more than twice the bits and two more (Figueroa, 1995). */
#include "evaluation/kernel/wide/wide.h"

/* In a narrow type the product is exact. To nearest, the sum gets an odd last bit unless it is
 * exact, so that it cannot land on a midpoint (Boldo and Melquiond, 2008). */
INLINE Doubles fuse(const Numerics *numerics, Doubles a, Doubles b, Doubles c) {
    if (type_is_float64(&numerics->arithmetic))
        return fused_doubles(a, b, c);
    if (numerics->rounding != ROUND_NEAREST)
        return a * b + c;
    Doubles lost;
    const Doubles sum = add_exactly(a * b, c, &lost);
    const LongWords cut = (LongWords)sum - (((LongWords)sum ^ (LongWords)lost) >> 63);
    return choose(is_less(doubles_of(0), abs_doubles(lost)), (Doubles)(cut | 1), sum);
}

static Doubles scale_doubles(const Numerics *numerics, Doubles a, Doubles n) {
    Doubles scaled = a * power_of_whole(n);
    for (int lane = 0; lane < DOUBLE_LANES && type_is_float64(&numerics->arithmetic); lane++)
        if (isfinite(n[lane]) && a[lane] != 0)
            scaled[lane] = ldexp(a[lane], (int)lesser(greater(n[lane], -FARTHEST_WIDE_SCALING),
                                                      FARTHEST_WIDE_SCALING));
    return scaled;
}

typedef Doubles Lanes;
typedef double Lane;
typedef __typeof__((Doubles){0} < 0) Flags;
#define LEAST_WHOLE 0x1p52
#define LEAST_NORMAL DBL_MIN
#define SCALE scale_doubles
#define GATHER gather_doubles
#define ABS abs_doubles
#define SQRT sqrt_doubles
#define FUSE fuse
#include "evaluation/kernel/wide/interpreter.h"

enum { WIDTH = VECTORS * DOUBLE_LANES };

/* The shift has the value's sign, so that toward zero is the same way for both. */
INLINE Doubles round_by(const Rounder *rounder, Doubles value) {
    const Doubles size = abs_doubles(value);
    const Doubles power =
        min_doubles(max_doubles(power_below(size), doubles_of(rounder->powers.low)),
                    doubles_of(rounder->powers.high));
    const Doubles shift = flip_by(power * rounder->to_shift, value);
    const Doubles new_size = abs_doubles((value + shift) - shift);
    Doubles rounded = flip_by(
        choose(is_less(new_size, doubles_of(rounder->flush_below)), doubles_of(0), new_size),
        value);
    rounded = choose(is_less(doubles_of(rounder->finite.high), rounded),
                     doubles_of(rounder->overflows.high), rounded);
    rounded = choose(is_less(rounded, doubles_of(rounder->finite.low)),
                     doubles_of(rounder->overflows.low), rounded);
    if (rounder->saturates)
        return rounded;
    return choose(is_less(size, doubles_of(INFINITY)), rounded,
                  rounder->has_infinity ? value : doubles_of(NAN));
}

INLINE void round_all(const Rounder *rounder, Doubles *a) {
    if (rounder->is_needed) {
        EACH_VECTOR a[v] = round_by(rounder, a[v]);
    }
}

static void decode(const NumberType *type, Inputs inputs, size_t argument, size_t done,
                   double *values) {
    if (type_is_float64(type)) {
        memcpy(values, (const double *)inputs.lists[argument] + done, WIDTH * sizeof(double));
        return;
    }
    Word words[WIDTH];
    if (inputs.lists[0] != NULL)
        memcpy(words, (const Word *)inputs.lists[argument] + done, sizeof words);
    else
        for (uint32_t i = 0; i < WIDTH; i++)
            words[i].bits = inputs.first_bits + ((uint32_t)done + i) * inputs.step;
    const double lsb = type->least_ulp;
    if (type->bits < 32)
        for (size_t i = 0; i < WIDTH; i++)
            values[i] = type_value(type, words[i].bits);
    else if (type_is_floating(type))
        for (size_t i = 0; i < WIDTH; i++)
            values[i] = words[i].real;
    else if (type->least < 0)
        for (size_t i = 0; i < WIDTH; i++)
            values[i] = words[i].whole * lsb;
    else /* rounding down, a vector's conversion of an unsigned 0 can give -0 */
        for (size_t i = 0; i < WIDTH; i++)
            values[i] = fabs(words[i].bits * lsb);
}

static void encode(const NumberType *type, const double *values, Word *words) {
    const double per_lsb = 1 / type->least_ulp;
    const double offset = word_offset(type);
    if (type_is_floating(type))
        for (size_t i = 0; i < WIDTH; i++)
            words[i].real = (float)values[i];
    else
        for (size_t i = 0; i < WIDTH; i++)
            words[i].whole = (int32_t)((isnan(values[i]) ? 0 : values[i]) * per_lsb - offset);
}

/* Into its slot, and into the accumulator. */
INLINE void load_argument(const Conversions *conversions, Inputs inputs, size_t argument,
                          size_t done, double *slots, Doubles *a) {
    Doubles *const slot = (Doubles *)slots + argument * VECTORS;
    decode(&conversions->numerics->arguments[argument], inputs, argument, done,
           slots + argument * WIDTH);
    EACH_VECTOR a[v] = slot[v];
    round_all(&conversions->arguments[argument], a);
    round_all(&conversions->arithmetic, a);
    EACH_VECTOR slot[v] = a[v];
}

bool WIDE(run_formula_in_doubles)(const Instruction *program, const Conversions *conversions,
                                  double *slots, Inputs inputs, size_t count, void *results) {
    const Numerics *numerics = conversions->numerics;
    Doubles *const memory = (Doubles *)slots;
    bool is_outside = false;
    for (size_t done = 0; done < count; done += WIDTH) {
        Doubles a[VECTORS];
        for (size_t argument = 1; argument < numerics->arity; argument++)
            load_argument(conversions, inputs, argument, done, slots, a);
        load_argument(conversions, inputs, VARIABLE_X, done, slots, a);
        for (const Instruction *step = program; step->opcode != DO_END; step++) {
            interpret(step, doubles_of(step->wide_constant), a, memory, numerics, &is_outside);
            if (step->opcode >= DO_SQRT)
                round_all(&conversions->arithmetic, a);
        }
        round_all(&conversions->result, a);
        EACH_VECTOR memory[v] = a[v];
        if (type_is_float64(&numerics->result))
            memcpy((double *)results + done, slots, sizeof a);
        else
            encode(&numerics->result, slots, (Word *)results + done);
    }
    return is_outside;
}
