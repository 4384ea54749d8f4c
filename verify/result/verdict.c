#include "result/verdict.h"
#include "base/util/memory.h"
#include "calculus/enclose/constant.h"
#include "measure/conformance/rules.h"
#include "result/average.h"
#include "result/distortion.h"

static Point find_witness(const Result *result, const Measurement *measurement, Judge *judge,
                          size_t which) {
    const Numerics *numerics = measurement->plan.numerics;
    const Limit *limit = &measurement->plan.limits[which];
    const Tally *tally = &measurement->tally;
    if (!is_place(tally->broken[which].lowest))
        return judge_probe(measurement, judge,
                           input_at(numerics, tally->broken[BROKEN_OVERSIZED + which].lowest));
    if (limit->has_own_witness)
        return judge_place(judge, tally->worst[which].place, tally->worst[which].result);
    /* A limit that ties with the maximum may be broken by an input other than its witness. */
    return result->maxima[limit->metric].breaks[which]
               ? result->maxima[limit->metric]
               : judge_probe(measurement, judge, input_at(numerics, tally->broken[which].lowest));
}

static void find_good_inputs(const Plan *plan, const Limit *limit, const Violations *broken,
                             Verdict *verdict) {
    const NumberType *type = &plan->numerics->input;
    const Stretch inputs = stretch_overlap(limit->inputs, (Stretch){plan->first, plan->end});
    const bool has_origin = stretch_has(inputs, plan->origin);
    const Ordinal origin = has_origin ? plan->origin : inputs.first;
    const Stretch good = has_origin ? (Stretch){broken->below + 1, broken->above}
                                    : (Stretch){origin, broken->lowest.x};
    verdict->origin = value_at(type, origin);
    if (good.end != origin)
        verdict->good = extent_of(type, stretch_overlap(good, inputs));
}

static void trace_limit(const Plan *plan, Judge *judge, size_t which, Verdict *verdict) {
    verdict->curve = allocate(plan->cell_count, sizeof *verdict->curve);
    for (size_t cell = 0; cell < plan->cell_count; cell++) {
        for (int side = LOW; side <= HIGH; side++) {
            const Ordinal input = plan->column_starts[cell + (size_t)side] - side;
            verdict->curve[cell][side] =
                stretch_has(plan->limits[which].inputs, input) &&
                        !isnan(input_at(plan->numerics, (Place){.x = input}).x)
                    ? judge_tolerance(judge, which, input_at(plan->numerics, (Place){.x = input}))
                    : NAN;
        }
    }
}

static void decide_limit(const Result *result, const Measurement *measurement, Judge *judge,
                         Verdict *verdict) {
    const Plan *plan = &measurement->plan;
    const Tally *tally = &measurement->tally;
    const size_t which = plan_limit_of(plan, verdict->requirement);
    const Violations mismatches = tally_mismatches_under(tally, plan, &plan->limits[which]);
    Violations broken = tally->broken[which];
    violations_merge(&broken, &mismatches);
    violations_merge(&broken, &tally->broken[BROKEN_OVERSIZED + which]);
    verdict->oversized = violations_found(&tally->broken[BROKEN_OVERSIZED + which]);
    verdict->tiny =
        tally->tiny[which] > verdict->oversized ? tally->tiny[which] : verdict->oversized;
    verdict->violations = violations_found(&broken);
    verdict->undecided = tally->undecided[which];
    verdict->has_witness = verdict->violations > 0;
    if (verdict->has_witness)
        verdict->witness =
            is_place(mismatches.lowest)
                ? judge_probe(measurement, judge, input_at(plan->numerics, mismatches.lowest))
                : find_witness(result, measurement, judge, which);
    verdict->tolerance = verdict->witness.tolerances[which];
    find_good_inputs(plan, &plan->limits[which], &broken, verdict);
    if (plan->limits[which].has_own_witness && plan->numerics->arity == 1)
        trace_limit(plan, judge, which, verdict);
}

static void decide_property(const Measurement *measurement, Judge *judge, Verdict *verdict) {
    const Plan *plan = &measurement->plan;
    const Violations *broken = &measurement->tally.broken[broken_index(verdict->requirement)];
    verdict->violations = violations_found(broken);
    verdict->has_witness = verdict->violations > 0;
    if (!verdict->has_witness)
        return;
    const Input input = input_at(plan->numerics, broken->lowest);
    verdict->witness = judge_probe(measurement, judge, input);
    verdict->partner =
        measurement_partner(measurement, verdict->requirement->rule->partner, input)->result;
}

/* A mismatch has no steps, and breaks that requirement as it does a limit. Whatever was assumed of
 * a reference may have hidden a violation. */
static void decide_conformance(const Measurement *measurement, Judge *judge, Verdict *verdict) {
    const Tally *tally = &measurement->tally;
    const RequirementKind kind = verdict->requirement->kind;
    Violations broken = tally->broken[broken_index(verdict->requirement)];
    if (kind == REQUIRE_STEPS)
        violations_merge(&broken, &tally->broken[BROKEN_MISMATCH]);
    verdict->violations = violations_found(&broken);
    verdict->undecided = kind == REQUIRE_EXACT_CASES && tally->assumed_exact > 0
                             ? tally->assumed_exact
                             : tally->assumed;
    verdict->has_witness = verdict->violations > 0;
    if (verdict->has_witness)
        verdict->witness = judge_conformance(
            judge,
            *measurement_probe(measurement, input_at(measurement->plan.numerics, broken.lowest)));
}

static void decide_variants(const Measurement *measurement, Judge *judge, Verdict *verdict) {
    const Difference *difference = &measurement->tally.difference;
    verdict->is_unproved = measurement->behaviour.peer_fault.kind != FAULT_NONE;
    verdict->has_witness = is_place(difference->first.place) && !verdict->is_unproved;
    if (!verdict->has_witness)
        return;
    verdict->violations = difference->count > 0 ? difference->count : 1;
    verdict->witness = judge_place(judge, difference->first.place, difference->first.results[0]);
    verdict->partner = difference->first.results[1];
    verdict->peer = difference->first.peer;
}

static void decide_exact_limit(const Spec *spec, const ExactVerdict *exact, Verdict *verdict) {
    const Requirement *limit = verdict->requirement;
    verdict->exact = exact->maximum;
    verdict->tolerance =
        limit->varies ? 1 : constant_to_double(&spec->expr, limit->limit, MPFR_RNDN);
    verdict->is_unproved = exact->order == 0;
    verdict->violations = exact->order > 0;
}

static void decide_points(const Measurement *measurement, Judge *judge, Verdict *verdict) {
    for (size_t i = 0; i < verdict->requirement->point_count; i++) {
        const Input input = {.x = verdict->requirement->points[i]};
        if (measurement_probe(measurement, input) == NULL) {
            verdict->is_unproved = true;
            continue;
        }
        const Point point = judge_probe(measurement, judge, input);
        verdict->undecided += point.has_open_rounding;
        if (point_is_correct(&point))
            continue;
        if (verdict->violations++ == 0 || point.input.x < verdict->witness.input.x)
            verdict->witness = point;
        verdict->has_witness = true;
    }
}

static void add_result_alone(const Measurement *measurement, Judge *judge, Verdict *verdict) {
    const Probe *probe =
        verdict->has_witness ? probes_find(&measurement->alone, verdict->witness.input) : NULL;
    verdict->has_alone = probe != NULL;
    if (verdict->has_alone)
        verdict->alone = judge_input(judge, probe->input, probe->result);
}

/* A requirement that no recorded input bears on has not been tested, and does not hold. */
static void note_gaps_of_records(const Result *result, size_t index, Verdict *verdict) {
    const RecordedFacts *facts = &result->behaviour.recorded;
    const bool is_mirrored = verdict->requirement->rule->partner == PARTNER_NEGATED;
    verdict->lacks_records =
        verdict->requirement->kind == REQUIRE_SAME_BITS
            ? facts->has_sparse_peer
            : result->spec->is_recorded && is_mirrored && facts->judged[index] < result->inputs;
    verdict->is_unproved |= (facts->is_sparse || (result->spec->is_recorded && is_mirrored)) &&
                            facts->judged[index] == 0 && verdict->violations == 0;
}

void reach_verdicts(Result *result, const Measurement *measurement, Judge *judge) {
    const Spec *spec = result->spec;
    result->passes = !result_has_fault(result) && result->behaviour.instability.kind == STABLE &&
                     !behaviour_fails_by_overrun(&result->behaviour, spec);
    for (size_t i = 0; i < spec->requirement_count; i++) {
        const Requirement *requirement = &spec->requirements[i];
        const RequirementKind kind = requirement->kind;
        if (is_exact_limit(kind) && !result->has_exact)
            continue;
        Verdict *verdict = &result->verdicts[result->verdict_count++];
        *verdict = (Verdict){.requirement = requirement};
        switch (requirement->rule->subject) {
        case ABOUT_ERRORS:
            decide_limit(result, measurement, judge, verdict);
            break;
        case ABOUT_EXACT_ERRORS:
            decide_exact_limit(spec, &result->exact.verdicts[i], verdict);
            break;
        case ABOUT_RMS:
            decide_rms(result, verdict);
            break;
        case ABOUT_SPECTRUM:
            decide_level(result, verdict);
            break;
        case ABOUT_RESULTS:
            decide_property(measurement, judge, verdict);
            break;
        case ABOUT_CONFORMANCE:
            decide_conformance(measurement, judge, verdict);
            break;
        case ABOUT_VARIANTS:
            decide_variants(measurement, judge, verdict);
            break;
        case ABOUT_POINTS:
            decide_points(measurement, judge, verdict);
            break;
        }
        if (requirement->rule->subject != ABOUT_SPECTRUM)
            note_gaps_of_records(result, i, verdict);
        verdict->holds = verdict->violations == 0 && !verdict->is_unproved;
        const bool has_tried_all =
            requirement->rule->subject == ABOUT_SPECTRUM
                ? !result->distortion.spectrum.is_estimate
                : result_is_exhaustive(result) || is_exact_limit(kind) || kind == REQUIRE_EXACT_AT;
        verdict->is_proved = verdict_is_plain_pass(verdict) && has_tried_all &&
                             !verdict->lacks_records && spec->neighbours == NEIGHBOURS_NONE;
        add_result_alone(measurement, judge, verdict);
        result->passes &= verdict->holds || requirement->is_claim;
    }
}
