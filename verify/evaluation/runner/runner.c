#include "evaluation/runner/runner.h"

#include "base/number/packed.h"
#include "base/util/hash.h"
#include "base/util/invariant.h"
#include "base/util/memory.h"

/* Another process needs batches that hide two process switches, in at most 32 MB for all threads.
 */
size_t batch_size_for(const Candidate *candidate, int threads) {
    enum { ALL_BATCHES = 1 << 22 };
    bool is_pure = candidate->kind->is_pure;
    for (size_t i = 0; i < candidate_peer_count(candidate); i++)
        is_pure &= candidate->peers[i].kind->is_pure;
    if (is_pure)
        return BINADE_SIZE;
    size_t size = LARGEST_BATCH;
    while (size * (size_t)threads > ALL_BATCHES)
        size /= 2;
    return size;
}

bool runner_start(Runner *runner, const Candidate *candidate, size_t batch_size, Error *error) {
    *runner = (Runner){.candidate = candidate,
                       .batch_size = batch_size,
                       .exclusion = exclusion_new(candidate->spec, candidate->kernels,
                                                  candidate->crashes, candidate->recording)};
    return candidate->kind->start(runner, error);
}

void runner_stop(Runner *runner) {
    if (runner->candidate != NULL)
        runner->candidate->kind->stop(runner);
    exclusion_free(runner->exclusion);
    *runner = (Runner){0};
}

bool runner_restart(Runner *runner) {
    runner->candidate->kind->stop(runner);
    runner->batches[0] = runner->batches[1] = (Stretch){0, 0};
    return runner->candidate->kind->start(runner, &(Error){0});
}

void runner_observe(const Runner *runner, Behaviour *behaviour) {
    if (runner->candidate->kind->observe != NULL)
        runner->candidate->kind->observe(runner, behaviour);
}

bool runner_fetch(Runner *runner, Stretch inputs, size_t slot) {
    const CandidateKind *kind = runner->candidate->kind;
    runner->batches[1] = (Stretch){0, 0};
    runner->batches[slot] = inputs;
    return kind->is_pure || inputs.first >= inputs.end || kind->fetch(runner, inputs, slot);
}

Word *runner_results(Runner *runner, Ordinal first, size_t count, Word *room) {
    return runner->candidate->kind->results(runner, first, count, room);
}

bool runner_result_at(Runner *runner, Ordinal input, double *result) {
    const Numerics *numerics = &runner->candidate->spec->numerics;
    if (!stretch_has(runner->batches[0], input) && !stretch_has(runner->batches[1], input))
        return runner_evaluate(runner, (Input[]){input_at(numerics, (Place){.x = input})}, 1, 0,
                               result);
    Word room[TILE_SIZE];
    *result = word_value(&numerics->result, *runner_results(runner, input, 1, room));
    return !runner_has_fault(runner);
}

static void pack_inputs(Runner *runner, const Input *inputs, size_t count) {
    const Numerics *numerics = &runner->candidate->spec->numerics;
    for (Variable variable = 0; variable < numerics->arity; variable++) {
        const ArgumentList list = runner->candidate->kind->list(runner, variable);
        for (size_t i = 0; i < count; i++)
            pack_bits(
                list.bits, list.size, i,
                type_bits(&numerics->arguments[variable], value_in_input(inputs[i], variable)), 0,
                1);
    }
}

bool runner_evaluate(Runner *runner, const Input *inputs, size_t count, size_t per_call,
                     double *results) {
    pack_inputs(runner, inputs, count);
    return runner->candidate->kind->evaluate(runner, count, per_call, results);
}

bool runner_statuses(Runner *runner, const Input *inputs, size_t count, Status *statuses) {
    pack_inputs(runner, inputs, count);
    return runner->candidate->kind->take_statuses(runner, count, statuses);
}

/* Returns the count of their inputs. */
static size_t pack_lines(Runner *runner, const Line *lines, size_t count) {
    const Numerics *numerics = &runner->candidate->spec->numerics;
    size_t inputs = 0;
    for (Variable variable = 0; variable < numerics->arity; variable++) {
        const ArgumentList list = runner->candidate->kind->list(runner, variable);
        inputs = 0;
        for (const Line *line = lines; line < lines + count; inputs += line++->count) {
            INVARIANT(inputs + line->count <= LONGEST_LIST);
            pack_ordinals(list.bits, list.size, inputs, &numerics->arguments[variable],
                          ordinal_in_place(line->first, variable),
                          ordinal_in_place(line->step, variable), line->count);
        }
    }
    return inputs;
}

bool runner_evaluate_lines(Runner *runner, const Line *lines, size_t count, double *results) {
    const size_t inputs = pack_lines(runner, lines, count);
    return inputs == 0 || runner->candidate->kind->evaluate(runner, inputs, 0, results);
}

bool runner_statuses_of_lines(Runner *runner, const Line *lines, size_t count, Status *statuses) {
    const size_t inputs = pack_lines(runner, lines, count);
    return inputs == 0 || runner->candidate->kind->take_statuses(runner, inputs, statuses);
}

const Trace *runner_trace(Runner *runner, const Place *places, size_t count) {
    Line lines[MOST_TRACES];
    for (size_t i = 0; i < count; i++)
        lines[i] = line_of_one(places[i]);
    return runner->candidate->kind->trace(runner, pack_lines(runner, lines, count));
}

bool runner_locate_fault(const Runner *failed, Ordinal first, Fault *fault, Error *error) {
    return failed->candidate->kind->locate_fault(failed, first, fault, error);
}

size_t runner_draw_inputs(Runner *runner, Input *inputs, size_t count) {
    const Spec *spec = runner->candidate->spec;
    const Stretch xs = spec_inputs(spec, VARIABLE_X);
    const Stretch ys = spec_inputs(spec, VARIABLE_Y);
    size_t kept = 0;
    for (uint64_t i = 0; i < count; i++) {
        const Place place = {stretch_at(xs, hash_mix(2 * i) % stretch_size(xs)),
                             stretch_at(ys, hash_mix(2 * i + 1) % stretch_size(ys))};
        inputs[kept] = input_at(&spec->numerics, place);
        kept += runner_includes(runner, inputs[kept]);
    }
    return kept;
}

static void fetch_included(Runner *runner, Stretch inputs) {
    Parts parts = {0};
    add_included_parts(runner->exclusion, (Line[]){line_of_stretch(inputs)}, &parts);
    for (size_t i = 0; i < parts.count && !runner_has_fault(runner); i++)
        runner_fetch(runner, line_stretch(&parts.lines[i]), 0);
    free(parts.lines);
}

/* Threads meet faults in any order, so this looks for a lower one first. */
bool runner_isolate_lowest_fault(const Runner *failed, Ordinal first, FaultIsolator *isolate,
                                 Fault *fault, Error *error) {
    const Numerics *numerics = &failed->candidate->spec->numerics;
    const Ordinal size = within_one_sign(&numerics->input, LARGEST_BATCH);
    const Ordinal end = place_of(numerics, failed->fault->input).x;
    Runner again = {0};
    bool is_good = first >= end || runner_start(&again, failed->candidate, LARGEST_BATCH, error);
    for (Ordinal next = first; is_good && next < end && !runner_has_fault(&again);
         next = next_multiple(next, size))
        fetch_included(&again, (Stretch){next, earlier(end, next_multiple(next, size))});
    is_good =
        is_good && isolate(first < end && runner_has_fault(&again) ? &again : failed, fault, error);
    runner_stop(&again);
    return is_good;
}
