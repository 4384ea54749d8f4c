/* Measures the spectrum of a candidate. docs/spectrum.md has the method. */
#ifndef ULPSCOPE_MEASURE_SPECTRUM_HARMONICS_H
#define ULPSCOPE_MEASURE_SPECTRUM_HARMONICS_H

#include "evaluation/runner/runner.h"
#include "measure/spectrum/spectrum.h"

/* The waveform exists. The runner may have a fault afterwards. */
Spectrum measure_spectrum(Runner *runner, const Waveform *waveform);

#endif
