/* The reference of a wave at any input of one period, in tens of nanoseconds. */
#ifndef ULPSCOPE_MEASURE_SPECTRUM_SINUSOID_H
#define ULPSCOPE_MEASURE_SPECTRUM_SINUSOID_H

#include "definition/spec.h"
#include "evaluation/model/double_double.h"

/* It is good to this share of the amplitude, which is far below the rounding of a double. */
#define SINUSOID_ERROR 4e-21

enum { SINE_TABLE_SIZE = 1024 };

typedef struct {
    DoubleDouble offset;
    DoubleDouble amplitude;
    double origin;
    DoubleDouble phase; /* in turns, at the origin */
    DoubleDouble frequency;
    DoubleDouble radians_per_step;       /* of the table */
    DoubleDouble sines[SINE_TABLE_SIZE]; /* of a whole turn */
} Sinusoid;

/* The Spec has a waveform, and the inputs will lie within a few periods of the origin. */
void sinusoid_init(Sinusoid *sinusoid, const Spec *spec, double origin);

typedef struct {
    double error; /* the result less the reference, over the amplitude */
    double sine;  /* of the phase */
    double cosine;
} WavePoint;

WavePoint sinusoid_compare(const Sinusoid *sinusoid, double x, double result);

#endif
