/* The polynomial with the least largest harmonic.
 *
 * Each harmonic is linear in the coefficients, so it is a sample of the exchange like an error at
 * one x. Over a whole period it has a phase too. Each round then adds the harmonics that are too
 * large, along their present phases. */
#ifndef ULPSCOPE_TOOLS_FIT_SPURS_H
#define ULPSCOPE_TOOLS_FIT_SPURS_H

#include "tools/fit/sampler.h"

/* Call it once the pins are added, for a Spec with a waveform. It sets the exchange's unknowns, and
 * its level to the largest harmonic over the fundamental.
 *
 * Any multiple of a fit has the same SFDR. The pins, the fixed terms or the form may choose one.
 * Otherwise the fundamental is made that of the reference, or less if a range needs that. */
bool solve_least_spur(Sampler *sampler, Error *error);

#endif
