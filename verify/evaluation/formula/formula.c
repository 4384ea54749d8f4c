#include "evaluation/formula/formula.h"

#include "base/number/packed.h"
#include "base/util/memory.h"
#include "evaluation/formula/folding.h"
#include "evaluation/harness/control.h"
#include "evaluation/runner/modes.h"

#include <stdlib.h>

typedef struct {
    void *slots;
    Folder folders[2]; /* one for each sign, since a symmetry asks for both in turn */
    Fault fault;
    uint64_t lists[LIST_COUNT][LONGEST_LIST]; /* as in a Mailbox, but by variable */
} Workspace;

static bool prepare(Candidate *candidate, Error *error) {
    const Spec *spec = candidate->spec;
    program_compile(candidate->state = allocate(1, sizeof(Program)), spec);
    const uint32_t wanted = modes_of(&spec->numerics);
    enter_modes(wanted);
    const bool has_entered = current_modes() == wanted;
    leave_modes(wanted);
    if (!has_entered)
        explain_lack_of_mode(spec, error);
    return has_entered;
}

static void clear(Candidate *candidate) {
    program_clear(candidate->state);
    free(candidate->state);
}

static bool start(Runner *runner, Error *error) {
    (void)error;
    Workspace *own = runner->state = allocate(1, sizeof(Workspace));
    own->slots = program_new_slots(runner->candidate->state);
    runner->fault = &own->fault;
    return true;
}

static void stop(Runner *runner) {
    Workspace *own = runner->state;
    for (int sign = 0; sign < 2; sign++)
        folder_clear(&own->folders[sign]);
    free(own->slots);
    free(own);
}

static bool run_formula(const Runner *runner, Inputs inputs, size_t count, void *results) {
    const Candidate *candidate = runner->candidate;
    const Numerics *numerics = &candidate->spec->numerics;
    Workspace *own = runner->state;
    const size_t good =
        program_run(candidate->state, candidate->kernels, own->slots, inputs, count, results);
    if (good < count && own->fault.kind == FAULT_NONE) {
        const size_t sizes[] = {bulk_size(&numerics->input), bulk_size(last_type(numerics))};
        const Input input =
            inputs.lists[0] != NULL
                ? packed_input(numerics, inputs.lists, sizes, good)
                : (Input){.x = type_value(&numerics->input,
                                          inputs.first_bits + (uint32_t)good * inputs.step)};
        own->fault = (Fault){.input = input, .count = 1};
        program_explain_fault(candidate->state, own->slots, good, &own->fault);
    }
    return good == count;
}

static Word *results_of(Runner *runner, Ordinal first, size_t count, Word *room) {
    Workspace *own = runner->state;
    const Candidate *candidate = runner->candidate;
    /* Most runners only take lists, and never need one. */
    Folder *folder = &own->folders[first >= ORDINAL_OF_ZERO];
    if (folder->numerics == NULL)
        folder_init(folder, candidate->spec);
    if (!folder_run(folder, candidate->kernels, first, count, room))
        run_formula(runner, inputs_from(&candidate->spec->numerics.input, first), count, room);
    return room;
}

static ArgumentList list_of(const Runner *runner, Variable variable) {
    Workspace *own = runner->state;
    return (ArgumentList){own->lists[variable],
                          bulk_size(&runner->candidate->spec->numerics.arguments[variable])};
}

static bool evaluate(Runner *runner, size_t count, size_t per_call, double *results) {
    (void)per_call;
    const Numerics *numerics = &runner->candidate->spec->numerics;
    Workspace *own = runner->state;
    void *bulk = own->lists[LIST_OF_RESULTS];
    for (size_t done = 0; done < count; done += RUN_SIZE) {
        Inputs inputs = {0};
        for (Variable variable = 0; variable < numerics->arity; variable++)
            inputs.lists[variable] =
                (char *)own->lists[variable] + done * bulk_size(&numerics->arguments[variable]);
        if (!run_formula(runner, inputs, count - done < RUN_SIZE ? count - done : RUN_SIZE,
                         (char *)bulk + done * bulk_size(&numerics->result)))
            return false;
    }
    if (type_is_float64(&numerics->result))
        memcpy(results, bulk, count * sizeof(double));
    else
        runner->candidate->kernels->widen_words(&numerics->result, bulk, count, results);
    return true;
}

static Inputs negated(const NumberType *type, Inputs inputs) {
    return type_is_floating(type)
               ? (Inputs){.first_bits = inputs.first_bits ^ (uint32_t)ordinal_of_zero(type),
                          .step = inputs.step}
               : (Inputs){.first_bits = 0 - inputs.first_bits, .step = 0 - inputs.step};
}

/* Runs those of up to RUN_SIZE inputs that are included, or else their negatives that are. */
static void run_included(Runner *runner, Exclusion *exclusion, Stretch inputs, bool negates) {
    const NumberType *type = &runner->candidate->spec->numerics.input;
    Word room[RUN_SIZE + TILE_SIZE];
    Parts parts = {0};
    add_included_parts(exclusion, (Line[]){line_of_stretch(inputs)}, &parts);
    for (size_t i = 0; i < parts.count; i++) {
        const Stretch part = line_stretch(&parts.lines[i]);
        if (!negates)
            run_formula(runner, inputs_from(type, part.first), stretch_size(part), room);
        else if (includes_all(exclusion, (Line[]){line_of_stretch(negatives_of(type, part))}))
            run_formula(runner, negated(type, inputs_from(type, part.first)), stretch_size(part),
                        room);
    }
    free(parts.lines);
}

/* A formula is quick enough to go through again from the start, and then through the negatives. */
static bool locate_fault(const Runner *failed, Ordinal first, Fault *fault, Error *error) {
    *fault = *failed->fault;
    if (first == ORDINAL_END)
        return true;
    const Spec *spec = failed->candidate->spec;
    const Stretch all = spec->interval.ordinals;
    const Ordinal size = within_one_sign(&spec->numerics.input, RUN_SIZE);
    Runner again = {.candidate = failed->candidate};
    start(&again, error);
    for (int side = 0; side < 2; side++)
        for (Ordinal next = all.first; next < all.end && again.fault->kind == FAULT_NONE;
             next = next_multiple(next, size))
            run_included(&again, failed->exclusion,
                         (Stretch){next, earlier(all.end, next_multiple(next, size))}, side == 1);
    if (again.fault->kind != FAULT_NONE)
        *fault = *again.fault;
    stop(&again);
    return true;
}

const CandidateKind formula_kind = {.is_pure = true,
                                    .prepare = prepare,
                                    .clear = clear,
                                    .start = start,
                                    .stop = stop,
                                    .results = results_of,
                                    .list = list_of,
                                    .evaluate = evaluate,
                                    .locate_fault = locate_fault};
