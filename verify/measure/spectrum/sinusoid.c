#include "measure/spectrum/sinusoid.h"
#include "definition/sine.h"

enum { PRECISION = 128 };

void sinusoid_init(Sinusoid *sinusoid, const Spec *spec, double origin) {
    arb_ptr parameters = _arb_vec_init(SINE_PARAMETERS + 1);
    arb_ptr phase = parameters + SINE_PHASE;
    arb_ptr scratch = parameters + SINE_PARAMETERS;
    sine_parameters(parameters, &spec->expr, spec->reference_as_written);
    arb_set_d(scratch, origin);
    arb_addmul(phase, scratch, parameters + SINE_FREQUENCY, SINE_PRECISION);
    arf_floor(arb_midref(scratch), arb_midref(phase));
    arb_sub(phase, phase, scratch, SINE_PRECISION);
    arb_const_pi(scratch, PRECISION);
    arb_div_ui(scratch, scratch, SINE_TABLE_SIZE / 2, PRECISION);
    *sinusoid = (Sinusoid){.offset = dd_of_ball(parameters + SINE_OFFSET),
                           .amplitude = dd_of_ball(parameters + SINE_AMPLITUDE),
                           .origin = origin,
                           .phase = dd_of_ball(phase),
                           .frequency = dd_of_ball(parameters + SINE_FREQUENCY),
                           .radians_per_step = dd_of_ball(scratch)};
    for (int i = 0; i < SINE_TABLE_SIZE; i++) {
        arb_set_d(scratch, 2.0 * i / (double)SINE_TABLE_SIZE);
        arb_sin_pi(scratch, scratch, PRECISION);
        sinusoid->sines[i] = dd_of_ball(scratch);
    }
    _arb_vec_clear(parameters, SINE_PARAMETERS + 1);
}

/* With the table's S and C and a rest r of at most pi/1024, the sine is
 * S + C r + [S (cos r - 1) + C (sin r - r)]. The bracket is below 5e-6, so doubles do for it. */
WavePoint sinusoid_compare(const Sinusoid *sinusoid, double x, double result) {
    const DoubleDouble turns =
        dd_add(sinusoid->phase,
               dd_multiply(sinusoid->frequency, dd_subtract(dd_of(x), dd_of(sinusoid->origin))));
    const double steps = turns.head * (double)SINE_TABLE_SIZE;
    const long whole = lrint(steps);
    const DoubleDouble rest = dd_multiply(
        dd_add(dd_of(steps - (double)whole), dd_of(turns.tail * (double)SINE_TABLE_SIZE)),
        sinusoid->radians_per_step);
    const DoubleDouble sine = sinusoid->sines[(size_t)whole % SINE_TABLE_SIZE];
    const DoubleDouble cosine =
        sinusoid->sines[((size_t)whole + SINE_TABLE_SIZE / 4) % SINE_TABLE_SIZE];
    const double square = rest.head * rest.head;
    const double cosine_less_one = square * (-1.0 / 2 + square * (1.0 / 24 - square * (1.0 / 720)));
    const double sine_less_rest = rest.head * square * (-1.0 / 6 + square * (1.0 / 120));
    const DoubleDouble value =
        dd_add(dd_add(sine, dd_multiply(cosine, rest)),
               dd_of(sine.head * cosine_less_one + cosine.head * sine_less_rest));
    const DoubleDouble reference =
        dd_add(sinusoid->offset, dd_multiply(sinusoid->amplitude, value));
    return (WavePoint){
        ((result - reference.head) - reference.tail) / sinusoid->amplitude.head, value.head,
        cosine.head * (1 + cosine_less_one) - sine.head * (rest.head + sine_less_rest)};
}
