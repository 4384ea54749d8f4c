/* Runs a candidate along its wave, and keeps what is left of the errors without their DC part and
 * their fundamental. The samples are the same on every run. */
#ifndef ULPSCOPE_MEASURE_SPECTRUM_WAVE_SAMPLES_H
#define ULPSCOPE_MEASURE_SPECTRUM_WAVE_SAMPLES_H

#include "evaluation/runner/runner.h"
#include "measure/spectrum/spectrum.h"

/* The window is cut into equal cells. All sizes are relative to the reference's amplitude. */
typedef struct {
    SpectrumStatus status;
    bool has_every_input; /* Then each cell is one input. Else its value estimates its mean. */
    double *values;       /* each times the share of its cell that is in the window */
    size_t count;
    double length;      /* of the window, in cells */
    double period;      /* in cells */
    double first;       /* the middle of the first cell, in cells from the waveform's zero */
    uint64_t calls;     /* inputs that were run */
    double fundamental; /* of the results */
    double power;       /* the mean square of the harmonics */
    Outline outline;
    double amplitude; /* of the reference, in the units of the results */
} WaveSamples;

/* The caller frees the values. After a fault of the runner nothing else is to be read. */
WaveSamples sample_wave(Runner *runner, const Waveform *waveform);

/* Returns the amplitude of one harmonic, from the true phase of each sample and not from that of
 * its cell. Call it after sample_wave has taken a sample. */
double sample_harmonic(Runner *runner, const Waveform *waveform, uint64_t order);

#endif
