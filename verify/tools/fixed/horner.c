#include "tools/fixed/horner.h"

#include "base/util/memory.h"

/* The sizes come from samples in real arithmetic, so a step leaves this share of its range spare. A
 * sweep then shows that nothing overflows. */
#define SPARE_RANGE (1.0 / 64)
enum { SIZE_SAMPLES = 128 };

/* Stage j is stage j + 1 times t or its square, plus a term. Stage 0 is the result. */
typedef struct {
    const Horner *horner;
    int top; /* the last stage, which is a term alone */
    int square_shift;
    int scales[MOST_FIXED_DEGREE + 1]; /* A stage is held times 2^scale. */
} Stages;

static int power_of_stage(const Stages *stages, int stage) {
    const int parity = stages->horner->parity;
    return parity == 0 ? stage : parity > 0 || stage == 0 ? 2 * stage : 2 * stage - 1;
}

static bool takes_square(const Stages *stages, int stage) {
    return power_of_stage(stages, stage + 1) - power_of_stage(stages, stage) == 2;
}

/* The square is rounded down, so the polynomial is moved along by the mean of what that drops. */
static double term_of(const Stages *stages, const RowPolynomial *row, int stage) {
    const int power = power_of_stage(stages, stage);
    const int squares = stages->horner->parity == 0 ? 0 : power / 2;
    double term = row->coefficients[power];
    if (stage < stages->top && takes_square(stages, stage))
        term += (squares + 1) * row->coefficients[power + 2] *
                (power_of_two(stages->square_shift) - 1) / 2;
    return ldexp(term, squares * stages->square_shift);
}

/* Raises the size of each stage to that of its product, its term and their sum. */
static void measure_row(const Stages *stages, const RowPolynomial *row, double *sizes) {
    for (int sample = 0; sample <= SIZE_SAMPLES; sample++) {
        const double t = row->variable.low +
                         (row->variable.high - row->variable.low) * sample / (double)SIZE_SAMPLES;
        double value = 0;
        for (int stage = stages->top; stage >= 0; stage--) {
            const double term = term_of(stages, row, stage);
            const double product =
                stage == stages->top
                    ? 0
                    : value *
                          (takes_square(stages, stage) ? ldexp(t * t, -stages->square_shift) : t);
            value = product + term;
            sizes[stage] =
                greater(sizes[stage], greater(fabs(value), greater(fabs(product), fabs(term))));
        }
    }
}

/* A stage is worked out at the scale of the one after it, and then shifted down to its own. */
static void choose_scales(Stages *stages, int bits) {
    double sizes[MOST_FIXED_DEGREE + 1] = {0};
    for (size_t i = 0; i < stages->horner->row_count; i++)
        measure_row(stages, &stages->horner->rows[i], sizes);
    int *scales = stages->scales;
    for (int stage = 1; stage <= stages->top; stage++)
        scales[stage] = FLINT_MIN(
            bits - 1 - double_exponent(greater(sizes[stage - 1], sizes[stage]) * (1 + SPARE_RANGE)),
            scales[stage - 1] + bits - 1);
    for (int stage = stages->top - 1; stage >= 0; stage--)
        scales[stage] = FLINT_MIN(scales[stage], scales[stage + 1]);
}

/* Half of what the shift drops is added first, so that it rounds to nearest. */
static Numeral add_term(Scheme *scheme, const Stages *stages, int stage, int scale, int shift) {
    enum { ON_A_LINE = 8 };
    const Horner *horner = stages->horner;
    const Numeral name = format_numeral("c%d", power_of_stage(stages, stage));
    text_printf(&scheme->constants, "%s = %s", name.text, horner->row_count > 1 ? "table(i" : "");
    for (size_t i = 0; i < horner->row_count; i++)
        text_printf(&scheme->constants, "%s%s",
                    horner->row_count == 1 ? ""
                    : i % ON_A_LINE == 0   ? ",\n    "
                                           : ", ",
                    whole_numeral(rint(ldexp(term_of(stages, &horner->rows[i], stage), scale) +
                                       (shift > 0 ? power_of_two(shift - 1) : 0)))
                        .text);
    text_append(&scheme->constants, horner->row_count > 1 ? ")\n" : "\n");
    return name;
}

Numeral add_integer_horner(Scheme *scheme, const Horner *horner, int *coarseness) {
    const int bits = value_bits(scheme);
    const char *t = horner->variable;
    Stages stages = {
        horner, horner->parity == 0 ? horner->degree : (horner->degree + 1) / 2, 0, {0}};
    if (horner->parity != 0 && horner->degree > 1) {
        const double size = greatest_size(horner->rows->variable);
        stages.square_shift =
            FLINT_MAX(double_exponent(size * size) - bits / 2 - horner->square_bits, 0);
        add_step(scheme, "s", shifted(format_numeral("%s*%s", t, t), stages.square_shift));
    }
    choose_scales(&stages, bits);
    Numeral value = add_term(scheme, &stages, stages.top, stages.scales[stages.top], 0);
    for (int stage = stages.top - 1; stage >= 0; stage--) {
        const int shift = stages.scales[stage + 1] - stages.scales[stage];
        const Numeral term = add_term(scheme, &stages, stage, stages.scales[stage + 1], shift);
        value = add_step(scheme, format_numeral("h_%d", power_of_stage(&stages, stage)).text,
                         shifted(format_numeral("%s*%s + %s", value.text,
                                                takes_square(&stages, stage) ? "s" : t, term.text),
                                 shift));
    }
    describe(scheme,
             "Each step of the polynomial has the largest scale at which it cannot overflow.");
    *coarseness = -stages.scales[0];
    return value;
}
