#include "evaluation/runner/neighbours.h"

#include "base/number/places.h"
#include "base/util/hash.h"
#include "base/util/memory.h"

/* The ends of the interval are rare in an even draw, and often pick the slowest path. */
static double value_of_interval(const NumberType *type, Stretch inputs, uint64_t random) {
    enum { KINDS = 16 };
    const uint64_t kind = hash_mix(random) % KINDS;
    return kind < 2 ? value_at(type, kind == 0 ? inputs.first : inputs.end - 1)
                    : sample_value(type, inputs, random, kind % 2 == 0);
}

static double odd_value(const NumberType *type, uint64_t random) {
    const double sizes[] = {NAN, INFINITY, 0, type->greatest, type->least_ulp, type->least_normal,
                            1};
    const size_t kind = hash_mix(random) % (COUNT_OF(sizes) + 2);
    if (kind >= COUNT_OF(sizes))
        return sample_value(type, all_ordinals(type), random, false);
    const double value =
        type_round(type, random % 2 == 0 ? sizes[kind] : -sizes[kind], ROUND_NEAREST).value;
    return value_at(type, ordinal_of(type, value));
}

/* Of two arguments, one or both are odd. */
static Input draw_input(const Spec *spec, uint64_t random, bool is_odd) {
    double values[MAX_ARITY] = {0};
    const uint64_t plain = spec->numerics.arity > 1 ? random % (MAX_ARITY + 1) : MAX_ARITY;
    for (Variable variable = 0; variable < spec->numerics.arity; variable++) {
        const NumberType *type = &spec->numerics.arguments[variable];
        random = hash_mix(random + 1);
        values[variable] = is_odd && variable != plain
                               ? odd_value(type, random)
                               : value_of_interval(type, spec_inputs(spec, variable), random);
    }
    return (Input){values[VARIABLE_X], values[VARIABLE_Y]};
}

/* Returns false if `except` leaves out all that it has drawn. */
static bool draw_included(const Spec *spec, Exclusion *exclusion, uint64_t random, bool is_odd,
                          Input *input) {
    enum { MOST_DRAWS = 256 };
    for (uint64_t draw = 0; draw < MOST_DRAWS; draw++) {
        *input = draw_input(spec, hash_mix(random + draw), is_odd && draw < MOST_DRAWS / 2);
        if (inclusion_of(exclusion, place_of(&spec->numerics, *input)) == INCLUDED)
            return true;
    }
    return false;
}

/* Code often picks its path by the largest lane, or by whether any lane is special. So half the
 * vectors have one value throughout, and with `any` half have odd values: in all lanes, or in one.
 */
CallLanes neighbour_vector(const Spec *spec, Exclusion *exclusion, size_t index) {
    const bool is_uniform = index % 2 == 0;
    const bool has_odd = spec->neighbours == NEIGHBOURS_ANY && index / 2 % 2 == 1;
    CallLanes lanes = {.count = signature_lanes(&spec->signature)};
    for (size_t lane = 0; lane < lanes.count; lane++) {
        const uint64_t random = hash_mix(index * MOST_LANES + (is_uniform ? 0 : lane) + 1);
        const bool is_odd = has_odd && (is_uniform || lane == index / 4 % lanes.count);
        if (!draw_included(spec, exclusion, random, is_odd, &lanes.inputs[lane]))
            return (CallLanes){0};
    }
    return lanes;
}

CallLanes mixed_lanes_of(const Spec *spec, Input input) {
    const Numerics *numerics = &spec->numerics;
    uint64_t bits[MAX_ARITY] = {0};
    for (Variable variable = 0; variable < numerics->arity; variable++)
        bits[variable_at(numerics, variable)] =
            type_bits(&numerics->arguments[variable], value_in_input(input, variable));
    const uint32_t choice = neighbour_choice(bits[0], bits[1]);
    Exclusion *exclusion = exclusion_new(spec, kernels_at(0), NULL, NULL);
    CallLanes lanes = neighbour_vector(spec, exclusion, choice >> 8);
    exclusion_free(exclusion);
    lanes.lane = choice & (signature_lanes(&spec->signature) - 1);
    lanes.inputs[lanes.lane] = input;
    return lanes;
}
