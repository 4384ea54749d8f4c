#include "candidate/runner.h"

#include "base/invariant.h"
#include "base/memory.h"
#include "candidate/diagnosis.h"
#include "number/packed.h"

#include <errno.h>

_Static_assert((int)RUN_SIZE == (int)LONGEST_CALL, "a run is one call");

bool runner_start(Runner *runner, const Candidate *candidate, size_t batch_size, Error *error) {
    *runner = (Runner){.candidate = candidate, .batch_size = batch_size};
    if (!candidate_is_code(candidate)) {
        runner->slots = program_new_slots(&candidate->program);
        runner->lists = allocate(LIST_COUNT, sizeof *runner->lists);
        return true;
    }
    runner->child = allocate(1, sizeof(Child));
    Error cause;
    if (child_start(runner->child, &candidate->server, 2 * batch_size, &cause))
        return true;
    const Spec *spec = candidate->spec;
    const Key key = spec->texts[KEY_EMULATOR] != NULL ? KEY_EMULATOR : spec_candidate_key(spec);
    if (runner->child->fault.kind != FAULT_NONE)
        explain_start_failure(spec, runner->child, error);
    else if (runner->child->start_error == ENOEXEC && key != KEY_EMULATOR)
        entry_error(error, spec_entry(spec, key), AT_KEY,
                    "the code is built for another processor; give an 'emulator' to run it");
    else
        entry_error(error, spec_entry(spec, key), AT_KEY, "%s", cause.message);
    return false;
}

void runner_stop(Runner *runner) {
    if (runner->child != NULL)
        child_stop(runner->child);
    free(runner->child);
    free(runner->slots);
    free(runner->lists);
    *runner = (Runner){0};
}

/* Only an array kernel is given the place of its results. */
static uint32_t guard_for(const Runner *runner, uint32_t bytes) {
    return signature_takes_array(&runner->candidate->spec->signature) ? bytes : 0;
}

/* Where there is a tail, the body's calls go on past their inputs by more than any unrolled loop is
 * wide, so that only repeats can be left to the tail. */
static Request in_calls_of_sweep(const Runner *runner, Request request) {
    enum { BODY_INPUTS = RUN_SIZE / 2, WIDEST_BODY = 256 };
    const Candidate *candidate = runner->candidate;
    const bool has_tail = candidate->spec->has_tail;
    request.per_call = candidate->is_tail ? 1 : has_tail ? BODY_INPUTS : RUN_SIZE;
    request.multiple = candidate->is_tail ? 1
                       : has_tail         ? BODY_INPUTS + WIDEST_BODY
                                  : (uint32_t)signature_most_lanes(&candidate->spec->signature);
    request.guard = guard_for(runner, candidate->is_tail ? LEAST_GUARD : NARROW_GUARD);
    return request;
}

bool runner_fetch(Runner *runner, Ordinal first, Ordinal end, bool with_mirror) {
    runner->batch_first = first;
    for (size_t side = 0; runner->child != NULL && side <= with_mirror; side++) {
        const Inputs inputs =
            inputs_from(&runner->candidate->spec->numerics.input, first, side == 1);
        const Request request = {.first_bits = inputs.first_bits,
                                 .step = inputs.step,
                                 .count = (uint32_t)(end - first),
                                 .offset = (uint32_t)(side * runner->batch_size)};
        if (!child_request(runner->child, in_calls_of_sweep(runner, request)))
            return false;
    }
    return true;
}

static bool run_formula(Runner *runner, Inputs inputs, size_t count, void *results) {
    const Candidate *candidate = runner->candidate;
    const Numerics *numerics = &candidate->spec->numerics;
    const size_t good =
        program_run(&candidate->program, candidate->kernels, runner->slots, inputs, count, results);
    if (good < count && runner->index_fault.kind == FAULT_NONE) {
        const size_t sizes[] = {bulk_size(&numerics->input), bulk_size(last_type(numerics))};
        const Input input =
            inputs.lists[0] != NULL
                ? packed_input(numerics, inputs.lists, sizes, good)
                : (Input){.x = type_value(&numerics->input,
                                          inputs.first_bits + (uint32_t)good * inputs.step)};
        runner->index_fault = (Fault){.kind = FAULT_INDEX, .input = input, .count = 1};
    }
    return good == count;
}

/* Floats and signed integers of 32 bits come from the code as their own words. */
static bool gives_words(const Candidate *candidate) {
    return candidate->words == NULL && candidate->spec->numerics.result.least < 0;
}

static Word *to_words(const Candidate *candidate, const uint32_t *bits, size_t count, Word *words) {
    const uint32_t mask = (uint32_t)(ordinal_count(&candidate->spec->numerics.result) - 1);
    const uint32_t flip = gives_words(candidate) ? 0 : SIGN_BIT;
    if (candidate->words != NULL)
        for (size_t i = 0; i < count; i++)
            words[i] = candidate->words[bits[i] & mask];
    else
        for (size_t i = 0; i < count; i++)
            words[i].bits = bits[i] ^ flip;
    return words;
}

Word *runner_results(Runner *runner, Ordinal first, size_t count, bool is_mirror, Word *room) {
    if (runner->child == NULL) {
        run_formula(runner, inputs_from(&runner->candidate->spec->numerics.input, first, is_mirror),
                    count, room);
        return room;
    }
    uint32_t *bits = runner->child->exchange->results + (is_mirror ? runner->batch_size : 0) +
                     (first - runner->batch_first);
    return count == RUN_SIZE && gives_words(runner->candidate)
               ? (Word *)bits
               : to_words(runner->candidate, bits, count, room);
}

static size_t size_in_list(const Runner *runner, const NumberType *type) {
    return runner->child != NULL ? (size_t)type->bits / 8 : bulk_size(type);
}

static void *argument_list(const Runner *runner, Variable variable) {
    if (runner->child == NULL)
        return runner->lists[variable];
    return runner->child->exchange
        ->lists[variable ^ runner->candidate->spec->numerics.y_comes_first];
}

static bool request_list(Runner *runner, size_t count, size_t per_call) {
    const Request request = {.is_list = true,
                             .count = (uint32_t)count,
                             .per_call = (uint32_t)per_call,
                             .multiple = 1,
                             .guard = guard_for(runner, WIDE_GUARD)};
    return child_request(runner->child,
                         per_call > 0 ? request : in_calls_of_sweep(runner, request));
}

static bool run_list(Runner *runner, size_t count) {
    const Numerics *numerics = &runner->candidate->spec->numerics;
    bool is_good = true;
    for (size_t done = 0; done < count && is_good; done += RUN_SIZE) {
        Inputs inputs = {0};
        for (Variable variable = 0; variable < numerics->arity; variable++)
            inputs.lists[variable] =
                (char *)runner->lists[variable] + done * bulk_size(&numerics->arguments[variable]);
        is_good = run_formula(runner, inputs, count - done < RUN_SIZE ? count - done : RUN_SIZE,
                              (char *)runner->lists[LIST_OF_RESULTS] +
                                  done * bulk_size(&numerics->result));
    }
    return is_good;
}

/* Runs the first inputs of the lists. */
static bool evaluate_lists(Runner *runner, size_t count, size_t per_call, double *results) {
    if (runner->child == NULL ? !run_list(runner, count) : !request_list(runner, count, per_call))
        return false;
    const Candidate *candidate = runner->candidate;
    const NumberType *type = &candidate->spec->numerics.result;
    const void *list = runner->child != NULL ? runner->child->exchange->lists[LIST_OF_RESULTS]
                                             : runner->lists[LIST_OF_RESULTS];
    const size_t size = size_in_list(runner, type);
    if (type_is_float64(type))
        memcpy(results, list, count * sizeof(double));
    else if (runner->child == NULL || gives_words(candidate))
        candidate->kernels->widen_words(type, list, count, results);
    else
        for (size_t i = 0; i < count; i++)
            results[i] = candidate->words != NULL
                             ? word_value(type, candidate->words[packed_at(list, size, i)])
                             : type_value(type, packed_at(list, size, i));
    return true;
}

bool runner_evaluate(Runner *runner, const Input *inputs, size_t count, size_t per_call,
                     double *results) {
    const Numerics *numerics = &runner->candidate->spec->numerics;
    for (Variable variable = 0; variable < numerics->arity; variable++) {
        const NumberType *type = &numerics->arguments[variable];
        for (size_t i = 0; i < count; i++)
            pack_bits(argument_list(runner, variable), size_in_list(runner, type), i,
                      type_bits(type, value_in_input(inputs[i], variable)), 0, 1);
    }
    return evaluate_lists(runner, count, per_call, results);
}

bool runner_evaluate_lines(Runner *runner, const Line *lines, size_t count, double *results) {
    const Numerics *numerics = &runner->candidate->spec->numerics;
    size_t inputs = 0;
    for (const Line *line = lines; line < lines + count; inputs += line++->count) {
        INVARIANT(inputs + line->count <= LONGEST_LIST);
        for (Variable variable = 0; variable < numerics->arity; variable++) {
            const NumberType *type = &numerics->arguments[variable];
            pack_ordinals(argument_list(runner, variable), size_in_list(runner, type), inputs, type,
                          ordinal_in_place(line->first, variable),
                          ordinal_in_place(line->step, variable), line->count);
        }
    }
    return inputs == 0 || evaluate_lists(runner, inputs, 0, results);
}

bool runner_repeat(Runner *runner, size_t count, LoopKind loop, uint32_t times) {
    return child_request(runner->child, (Request){.is_list = true,
                                                  .count = (uint32_t)count,
                                                  .per_call = LONGEST_CALL,
                                                  .multiple = 1,
                                                  .loop = loop,
                                                  .repeats = times - 1});
}

/* A formula is quick enough to go through again from the start, and then through the negatives. */
static Fault lowest_index_fault(const Runner *failed) {
    const Spec *spec = failed->candidate->spec;
    const Stretch all = spec->interval.ordinals;
    const Ordinal size = within_one_sign(&spec->numerics.input, RUN_SIZE);
    Runner scout = {.candidate = failed->candidate, .slots = failed->slots};
    Word room[RUN_SIZE + TILE_SIZE];
    for (int side = 0; side < 2; side++)
        for (Ordinal next = all.first; next < all.end && scout.index_fault.kind == FAULT_NONE;
             next = (next / size + 1) * size)
            runner_results(&scout, next,
                           (size_t)(earlier(all.end, (next / size + 1) * size) - next), side == 1,
                           room);
    return scout.index_fault;
}

bool runner_locate_fault(const Runner *failed, Ordinal first, Fault *fault, Error *error) {
    enum { LARGEST_BATCH = 1 << 18 };
    if (failed->child == NULL) {
        *fault = first == ORDINAL_END ? failed->index_fault : lowest_index_fault(failed);
        return true;
    }
    const Numerics *numerics = &failed->candidate->spec->numerics;
    const Ordinal size = within_one_sign(&numerics->input, LARGEST_BATCH);
    Runner scout;
    Runner stepper = {0};
    bool is_good = runner_start(&scout, failed->candidate, LARGEST_BATCH, error) &&
                   runner_start(&stepper, failed->candidate, RUN_SIZE, error);
    if (is_good && scout.child != NULL && stepper.child != NULL) {
        /* Threads meet faults in any order, so look for a lower one. */
        const Ordinal end = place_of(numerics, failed->child->fault.input).x;
        for (Ordinal next = first; next < end && scout.child->pid != 0;
             next = (next / size + 1) * size)
            runner_fetch(&scout, next, earlier(end, (next / size + 1) * size), false);
        const Child *lowest = scout.child->pid == 0 ? scout.child : failed->child;
        double results[RUN_SIZE];
        const bool needs_company =
            runner_evaluate(&stepper, lowest->failed_call, lowest->fault.count, 1, results);
        *fault = needs_company ? lowest->fault : stepper.child->fault;
    }
    runner_stop(&stepper);
    runner_stop(&scout);
    return is_good;
}
