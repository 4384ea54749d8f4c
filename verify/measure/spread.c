#include "measure/spread.h"

#include "base/number/places.h"
#include "base/util/hash.h"

size_t take_spread_inputs(const Plan *plan, Runner *runner, Input *inputs, size_t count) {
    const Spec *spec = plan->spec;
    const NumberType *type = &spec->numerics.input;
    for (uint64_t i = 0; i < count; i++) {
        const uint64_t random = hash_mix(i + 1);
        inputs[i] = (Input){sample_value(type, spec->interval.ordinals, random, i % 2 == 1),
                            spec->numerics.arity > 1 ? sample_value(last_type(&spec->numerics),
                                                                    spec_inputs(spec, VARIABLE_Y),
                                                                    hash_mix(random), i % 2 == 1)
                                                     : 0};
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (runner_includes(runner, inputs[i]))
            inputs[kept++] = inputs[i];
    return kept;
}
