/* Inputs that a search or a sample is given by its caller. They all lie in the intervals. */
#ifndef ULPSCOPE_MEASURE_HARD_HINTS_H
#define ULPSCOPE_MEASURE_HARD_HINTS_H

#include "base/number/places.h"
#include "measure/hard/special_cases.h"

/* `Hints hints = {0}` is empty. */
typedef struct {
    const SpecialCases *special_cases; /* an exhaustive sweep needs none */
    Places witnesses;                  /* of a baseline */
    size_t checksum_lines;             /* of that, or 0 */
    Places listed;                     /* by the user */
    Places boundaries;                 /* of the code's comparisons */
    Places guesses;                    /* from its constants; there may be very many */
    /* The search is only to repeat a baseline's, and so follows up on nothing that it scatters. */
    bool is_repeat;
    bool ignores_code; /* it gets no boundaries and no guesses */
} Hints;

#endif
