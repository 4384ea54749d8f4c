/* The seeded sample behind the averages. It is taken before the sweep, alike by every shard. */
#ifndef ULPSCOPE_MEASURE_AVERAGE_SAMPLE_H
#define ULPSCOPE_MEASURE_AVERAGE_SAMPLE_H

#include "measure/average/strata.h"

typedef enum { SAMPLE_FOR_SWEEP, SAMPLE_FOR_SEARCH, SAMPLE_FOR_QUICK } SamplePurpose;

/* Sets the caps, and adds the moments that are not MOMENT_SURE. Only for a sweep does it leave any
 * stratum whole. False on a fault. */
bool sample_strata(Strata *strata, Accumulator *accumulator, SamplePurpose purpose,
                   Moments *moments);

#endif
