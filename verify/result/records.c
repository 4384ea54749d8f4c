#include "result/records.h"

#include "base/number/places.h"
#include "measure/schedule.h"

/* It stops at the first input that is missing, so it takes no longer than the records are many. */
static bool has_every_input(const Spec *spec, const Recording *recording, Exclusion *exceptions) {
    const double count = spec_input_count(spec);
    if ((double)stretch_size(recording->inside) == count || exceptions == NULL ||
        count > FLOAT_COUNT)
        return (double)stretch_size(recording->inside) == count;
    const Ordinal first = input_number(
        spec, (Place){spec->interval.ordinals.first, spec_inputs(spec, VARIABLE_Y).first});
    const Ordinal end = first + (Ordinal)count;
    bool has_all = true;
    size_t hint = 0;
    for (Ordinal next = first; next < end && has_all;) {
        const Line run = run_from(spec, next, end);
        Parts parts = {0};
        add_included_parts(exceptions, &run, &parts);
        for (size_t i = 0; i < parts.count; i++)
            for (size_t k = 0; k < parts.lines[i].count && has_all; k++)
                has_all =
                    records_find(&recording->records, line_at(&parts.lines[i], k), &hint) != NULL;
        free(parts.lines);
        next += (Ordinal)run.count;
    }
    return has_all;
}

/* Whether it has no negative to be held against, or that is left out for all candidates alike. */
static bool has_negative(const Spec *spec, const Recording *recording, Exclusion *exceptions,
                         Ordinal x) {
    const NumberType *type = &spec->numerics.input;
    const double negative = type_negate(type, value_at(type, x));
    if (!type_is_floating(type) && (negative < type->least || negative > type->greatest))
        return true;
    const Place place = {.x = ordinal_of(type, negative)};
    return records_find(&recording->records, place, &(size_t){0}) != NULL ||
           inclusion_of(exceptions, place) == EXCEPTED;
}

static void count_judged(const Spec *spec, const Recording *recording, Exclusion *exceptions,
                         RecordedFacts *facts) {
    uint64_t included = 0;
    for (Ordinal index = recording->inside.first; index < recording->inside.end; index++) {
        const Place place = recording->records.all[index].place;
        if (inclusion_of(exceptions, place) != INCLUDED)
            continue;
        facts->hash += place_hash(place);
        for (size_t i = 0; i < spec->requirement_count; i++) {
            const Requirement *requirement = &spec->requirements[i];
            const Partner partner = requirement->rule->partner;
            facts->judged[i] +=
                partner == PARTNER_NEGATED ? has_negative(spec, recording, exceptions, place.x)
                : partner == PARTNER_NEXT  ? included > 0
                                           : stretch_has(requirement->inputs, place.x);
        }
        included++;
    }
}

Instability recorded_conflict_at(const Candidate *candidate, Place place) {
    const Recording *recording = candidate->recording;
    const Record *rival =
        recording != NULL ? records_find(&recording->rivals, place, &(size_t){0}) : NULL;
    if (rival == NULL)
        return (Instability){.kind = STABLE};
    const Record *first = records_find(&recording->records, place, &(size_t){0});
    return (Instability){.kind = RECORDED_TWICE,
                         .input = input_at(&candidate->spec->numerics, place),
                         .results = {first->result, rival->result},
                         .lines = {first->line, rival->line},
                         .needs_no_other = true};
}

/* Returns how many inputs of the intervals have two results, and sets the lowest. */
static uint64_t find_conflicts(const Candidate *candidate, Instability *lowest) {
    const Records *rivals = &candidate->recording->rivals;
    Exclusion *exceptions = exclusion_new(candidate->spec, candidate->kernels, NULL, NULL);
    uint64_t count = 0;
    for (size_t i = 0; i < rivals->count; i++) {
        const Place place = rivals->all[i].place;
        if (spec_has_place(candidate->spec, place) && inclusion_of(exceptions, place) == INCLUDED &&
            count++ == 0)
            *lowest = recorded_conflict_at(candidate, place);
    }
    exclusion_free(exceptions);
    return count;
}

void note_conflicts_of_peers(const Candidate *candidate, Behaviour *behaviour) {
    for (size_t i = 0;
         i < candidate_peer_count(candidate) && behaviour->peer_fault.kind == FAULT_NONE; i++) {
        Instability lowest;
        if (candidate->peers[i].recording != NULL &&
            find_conflicts(&candidate->peers[i], &lowest) > 0) {
            behaviour->peer_fault =
                (Fault){.kind = FAULT_RECORDED_TWICE, .input = lowest.input, .count = 1};
            behaviour->faulty_peer = i;
        }
    }
}

/* `diff` takes only the inputs that both sides have. */
static bool survey_peers(const Candidate *candidate, bool only_compares, Exclusion *exceptions,
                         const Recording **inputs, Recording *common, RecordedFacts *facts,
                         Error *error) {
    for (size_t i = 0; i < candidate_peer_count(candidate); i++) {
        const Recording *theirs = candidate->peers[i].recording;
        if (theirs == NULL)
            continue;
        facts->has_sparse_peer |= !has_every_input(candidate->spec, theirs, exceptions);
        if (candidate->recording != NULL) {
            recording_clear(common);
            *common = recording_in_common(candidate->recording, theirs);
            if (common->records.count == 0)
                return FAIL(
                    error,
                    "%s and %s cannot be compared, because they have recorded no input in common",
                    candidate->spec->name, candidate->peers[i].spec->name);
        }
        if (only_compares)
            *inputs = candidate->recording != NULL ? common : theirs;
    }
    return true;
}

bool survey_records(Candidate *candidate, bool only_compares, Recording *common,
                    Behaviour *behaviour, Error *error) {
    const Spec *spec = candidate->spec;
    const Recording *inputs = candidate->recording;
    RecordedFacts *facts = &behaviour->recorded;
    Exclusion *exceptions = exclusion_new(spec, candidate->kernels, NULL, NULL);
    const bool is_good =
        survey_peers(candidate, only_compares, exceptions, &inputs, common, facts, error);
    if (is_good && inputs != NULL) {
        facts->is_sparse = !has_every_input(spec, inputs, exceptions);
        candidate->only_inputs = facts->is_sparse ? inputs : NULL;
        count_judged(spec, inputs, exceptions, facts);
    }
    exclusion_free(exceptions);
    if (candidate->recording != NULL) {
        facts->rows = candidate->recording->rows;
        facts->outside = candidate->recording->outside;
        facts->has_few_digits = candidate->recording->has_few_digits;
        facts->conflicts = find_conflicts(candidate, &behaviour->instability);
    }
    return is_good;
}
