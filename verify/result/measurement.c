#include "result/measurement.h"

#include "base/util/memory.h"
#include "calculus/enclose/constant.h"

static void init_parts(Measurement *measurement, const Spec *spec, CallStyle style) {
    *measurement = (Measurement){.style = style, .moments = moments_new()};
    plan_init_for_style(&measurement->plan, spec, style);
    tally_init(&measurement->tally, &measurement->plan);
    for (CallStyle next = style + 1; next < STYLE_COUNT && measurement->next == NULL; next++)
        if (spec_has_style(spec, next))
            init_parts(measurement->next = allocate(1, sizeof(Measurement)), spec, next);
}

void measurement_init(Measurement *measurement, const Spec *spec) {
    init_parts(measurement, spec, STYLE_BODY);
}

void measurement_clear(Measurement *measurement) {
    if (measurement->next != NULL)
        measurement_clear(measurement->next);
    free(measurement->next);
    probes_clear(&measurement->probes);
    probes_clear(&measurement->alone);
    probes_clear(&measurement->retried);
    listed_clear(&measurement->listed);
    behaviour_clear(&measurement->behaviour);
    tally_clear(&measurement->tally);
    moments_free(measurement->moments);
    plan_clear(&measurement->plan);
    *measurement = (Measurement){0};
}

const Probe *measurement_probe(const Measurement *measurement, Input input) {
    return probes_find(&measurement->probes, input);
}

Point judge_probe(const Measurement *measurement, Judge *judge, Input input) {
    return judge_input(judge, input, measurement_probe(measurement, input)->result);
}

static double nearest_in(const Spec *spec, Variable variable, int side) {
    const NumberType *type = &spec->numerics.arguments[variable];
    const Span *interval = &spec->intervals[variable];
    return interval->ends[side] != NO_NODE
               ? constant_round(&spec->expr, interval->ends[side], type, ROUND_NEAREST).value
               : type_round(type, interval->values[side], ROUND_NEAREST).value;
}

Input nearest_to_end(const Spec *spec, int side) {
    return (Input){nearest_in(spec, VARIABLE_X, side),
                   spec->numerics.arity > 1 ? nearest_in(spec, VARIABLE_Y, side) : 0};
}

/* Lists the ends and the points of `exact_at`, but for those that are left out or may crash. */
static size_t list_named_inputs(const Measurement *measurement, const Recording *recording,
                                Input *inputs) {
    const Spec *spec = measurement->plan.spec;
    const Crashes *crashes = &measurement->behaviour.crashes;
    const Requirement *exact_at = spec_requirement(spec, REQUIRE_EXACT_AT);
    const size_t named = crashes->has_more ? 0 : 2 + (exact_at != NULL ? exact_at->point_count : 0);
    Exclusion *exclusion = exclusion_new(spec, kernels_at(0), crashes, recording);
    size_t count = 0;
    for (size_t i = 0; i < named; i++) {
        inputs[count] =
            i < 2 ? nearest_to_end(spec, (int)i) : (Input){.x = exact_at->points[i - 2]};
        count += inclusion_of(exclusion, place_of(&spec->numerics, inputs[count])) == INCLUDED;
    }
    exclusion_free(exclusion);
    return count;
}

size_t list_probe_inputs(const Measurement *measurement, Input *inputs) {
    const Plan *plan = &measurement->plan;
    const Tally *tally = &measurement->tally;
    size_t count = plan->spec->is_recorded ? 0 : list_named_inputs(measurement, NULL, inputs);
    for (const Limit *limit = plan->limits; limit < plan->limits + plan->limit_count; limit++) {
        const Violations mismatches = tally_mismatches_under(tally, plan, limit);
        if (is_place(mismatches.lowest))
            inputs[count++] = input_at(plan->numerics, mismatches.lowest);
    }
    for (int which = 0; which < BROKEN_COUNT; which++) {
        const Place lowest = tally->broken[which].lowest;
        if (!is_place(lowest))
            continue;
        inputs[count++] = input_at(plan->numerics, lowest);
    }
    for (size_t i = 0; i < plan->property_count; i++) {
        const Place lowest = tally->broken[broken_index(plan->properties[i])].lowest;
        const Partner partner = plan->properties[i]->rule->partner;
        if (is_place(lowest) && !(plan->spec->is_recorded && partner == PARTNER_NEXT))
            inputs[count++] = partner_of(plan, partner, input_at(plan->numerics, lowest));
    }
    return count;
}

size_t list_recorded_probe_inputs(const Measurement *measurement, const Candidate *candidate,
                                  Input *inputs) {
    const Plan *plan = &measurement->plan;
    if (candidate->recording == NULL)
        return 0;
    size_t count = list_named_inputs(measurement, candidate->recording, inputs);
    for (size_t i = 0; i < plan->property_count; i++) {
        const Place lowest = measurement->tally.broken[broken_index(plan->properties[i])].lowest;
        if (is_place(lowest) && plan->properties[i]->rule->partner == PARTNER_NEXT)
            inputs[count++] =
                partner_for(plan, candidate, PARTNER_NEXT, input_at(plan->numerics, lowest));
    }
    return count;
}

/* All probes of a recording are recorded, so the next that is recorded is the next among them. */
const Probe *measurement_partner(const Measurement *measurement, Partner partner, Input input) {
    const Plan *plan = &measurement->plan;
    if (!plan->spec->is_recorded || partner != PARTNER_NEXT)
        return measurement_probe(measurement, partner_of(plan, partner, input));
    const Ordinal own = place_of(plan->numerics, input).x;
    const Probe *found = measurement_probe(measurement, input);
    Ordinal next = ORDINAL_END;
    for (size_t i = 0; i < measurement->probes.count; i++) {
        const Ordinal other = place_of(plan->numerics, measurement->probes.all[i].input).x;
        found = other > own && other < next ? &measurement->probes.all[i] : found;
        next = other > own ? earlier(next, other) : next;
    }
    return found;
}

void measurement_copy(Measurement *copy, const Measurement *measurement) {
    measurement_init(copy, measurement->plan.spec);
    measurement_merge(copy, measurement);
    copy->is_quick = measurement->is_quick;
    probes_add_all(&copy->retried, &measurement->retried);
}

void measurement_merge(Measurement *into, const Measurement *from) {
    tally_merge(&into->tally, &from->tally);
    moments_merge(into->moments, from->moments);
    if (from->spectrum.status != SPECTRUM_NOT_TAKEN)
        into->spectrum = from->spectrum;
    into->behaviour.modes |= from->behaviour.modes;
    overrun_merge(&into->behaviour.overrun, from->behaviour.overrun.length,
                  from->behaviour.overrun.index);
    into->behaviour.mistype = from->behaviour.mistype > into->behaviour.mistype
                                  ? from->behaviour.mistype
                                  : into->behaviour.mistype;
    into->behaviour.is_partial = (into->behaviour.is_partial || from->behaviour.is_partial) &&
                                 behaviour_allows_figures(&into->behaviour) &&
                                 behaviour_allows_figures(&from->behaviour);
    for (size_t i = 0; i < from->behaviour.crashes.count; i++)
        crashes_add(&into->behaviour.crashes, from->behaviour.crashes.all[i]);
    into->behaviour.crashes.has_more |= from->behaviour.crashes.has_more;
    if (from->behaviour.fault.kind != FAULT_NONE &&
        (into->behaviour.fault.kind == FAULT_NONE ||
         is_lower_place(place_of(into->plan.numerics, from->behaviour.fault.input),
                        place_of(into->plan.numerics, into->behaviour.fault.input))))
        into->behaviour.fault = from->behaviour.fault;
    if (into->behaviour.peer_names.count == 0)
        list_add_all(&into->behaviour.peer_names, &from->behaviour.peer_names);
    if (into->behaviour.peer_fault.kind == FAULT_NONE) {
        into->behaviour.peer_fault = from->behaviour.peer_fault;
        into->behaviour.faulty_peer = from->behaviour.faulty_peer;
    }
    if (from->shard.index == 1) {
        insight_clear(&into->behaviour.insight);
        into->behaviour.insight = insight_copy(&from->behaviour.insight);
    }
    if (into->behaviour.instability.kind == STABLE)
        into->behaviour.instability = from->behaviour.instability;
    probes_add_all(&into->probes, &from->probes);
    probes_add_all(&into->alone, &from->alone);
    if (into->next != NULL)
        measurement_merge(into->next, from->next);
}
