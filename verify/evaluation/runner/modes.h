/* The floating-point modes that an approximation asks for. */
#ifndef ULPSCOPE_EVALUATION_RUNNER_MODES_H
#define ULPSCOPE_EVALUATION_RUNNER_MODES_H

#include "definition/spec.h"
#include "evaluation/harness/mailbox.h"

static inline uint32_t modes_of(const Numerics *numerics) {
    static const uint32_t roundings[ROUNDING_COUNT] = {[ROUND_ZERO] = MODE_ROUND_TO_ZERO,
                                                       [ROUND_UP] = MODE_ROUND_UP,
                                                       [ROUND_DOWN] = MODE_ROUND_DOWN};
    return roundings[numerics->rounding] |
           (numerics->flushes ? MODE_FLUSH_TO_ZERO | MODE_DENORMALS_ARE_ZERO : 0);
}

static inline void explain_lack_of_mode(const Spec *spec, Error *error) {
    entry_error(error, spec_entry(spec, spec->numerics.flushes ? KEY_SUBNORMALS : KEY_ROUNDING), 0,
                "the processor cannot be put in this mode; ulpscope can set it on x86 and Arm");
}

#endif
