/* Turns what a problem asks into the samples and pins of an exchange, and looks for more samples
 * where the present fit is worst. */
#ifndef ULPSCOPE_TOOLS_FIT_SAMPLER_H
#define ULPSCOPE_TOOLS_FIT_SAMPLER_H

#include "tools/fit/basis.h"
#include "tools/simplex/exchange.h"

#define CONTRADICTING_PINS "the pins contradict each other, or leave these terms undetermined"
#define RANGE_OUT_OF_REACH "no coefficients keep the range together with the pins and fixed terms"

typedef struct Sampler {
    ReferenceAnalysis *analysis;
    const Basis *basis;
    Exchange *exchange;
    Points pins;
    Points slope_pins;
    size_t lasting[2];   /* the first lasting sample, and the one past the last */
    size_t newest;       /* the first sample of the last extrema */
    slong joint_pins[2]; /* their numbers, from 1; 0 for a joint that needs none */
} Sampler;

void sampler_clear(Sampler *sampler);

/* The user's, the zeros of the reference, and the joints. */
bool add_pins(Sampler *sampler, Error *error);

/* At a step of the ULP, the smaller one counts. */
void add_sample(Sampler *sampler, const arb_t x, bool is_step);

/* Spread over the interval, or at the problem's `start`. */
void add_first_samples(Sampler *sampler, slong count);

/* Where the error can peak whatever the coefficients are: at the ends, at steps, and beside jumps
 * and zeros.
 */
void add_lasting_samples(Sampler *sampler);

/* Adds samples at the extrema of the denominator. Returns whether it is positive at all samples. */
bool add_dips(Sampler *sampler);

/* At the extrema of the error, and if there is a range at those of the fit. */
void add_extrema(Sampler *sampler);

/* Adds only those for the range. */
void add_range_edges(Sampler *sampler);

#endif
