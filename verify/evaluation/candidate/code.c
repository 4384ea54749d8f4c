#include "evaluation/candidate/code.h"

#include "base/number/packed.h"
#include "base/system/file.h"
#include "base/system/platform.h"
#include "base/util/hash.h"
#include "base/util/memory.h"
#include "base/util/unicode.h"
#include "evaluation/compile/code_files.h"
#include "evaluation/compile/diagnosis.h"
#include "evaluation/runner/neighbours.h"
#include "evaluation/runner/runner.h"

#include <errno.h>
#include <stdlib.h>

_Static_assert((int)RUN_SIZE == (int)LONGEST_CALL, "a run is one call");

static Child *child_of(const Runner *runner) {
    return runner->state;
}

static bool fill_neighbours(const Candidate *candidate, Mailbox *mailbox, Error *error) {
    const Spec *spec = candidate->spec;
    Exclusion *exclusion = exclusion_new(spec, candidate->kernels, NULL, NULL);
    bool is_filled = true;
    for (size_t index = 0; index < NEIGHBOUR_VECTORS && is_filled; index++) {
        const CallLanes lanes = neighbour_vector(spec, exclusion, index);
        is_filled = lanes.count > 0;
        for (Variable variable = 0; variable < spec->numerics.arity; variable++) {
            const NumberType *type = &spec->numerics.arguments[variable];
            for (size_t lane = 0; lane < lanes.count; lane++)
                pack_bits(mailbox->neighbours[variable_at(&spec->numerics, variable)][index],
                          (size_t)type->bits / 8, lane,
                          type_bits(type, value_in_input(lanes.inputs[lane], variable)), 0, 1);
        }
    }
    exclusion_free(exclusion);
    return is_filled ||
           FAIL_AT(error, spec_entry(spec, KEY_EXCEPT), 0,
                   "this leaves too few inputs to draw neighbours from; narrow the interval");
}

static bool start(Runner *runner, Error *error) {
    Child *child = runner->state = allocate(1, sizeof(Child));
    runner->fault = &child->fault;
    Error cause;
    if (child_start(child, &code_of(runner->candidate)->server, BATCH_SLOTS * runner->batch_size,
                    &cause))
        return runner->candidate->style != STYLE_MIXED ||
               fill_neighbours(runner->candidate, child->mailbox, error);
    const Spec *spec = runner->candidate->spec;
    const Key key = spec->texts[KEY_EMULATOR] != NULL ? KEY_EMULATOR : spec_candidate_key(spec);
    if (child->fault.kind != FAULT_NONE)
        explain_start_failure(spec, child, error);
    else if (child->start_error == ENOENT && child->server->emulator.count > 0 &&
             key != KEY_EMULATOR)
        entry_error(error, spec_entry(spec, KEY_COMPILER), AT_KEY,
                    "%s. Code for a microcontroller runs under it: install qemu-user, or give an "
                    "'emulator'",
                    cause.message);
    else if (child->start_error == ENOEXEC && key != KEY_EMULATOR)
        entry_error(error, spec_entry(spec, key), AT_KEY,
                    "the code is built for another processor; give an 'emulator' to run it");
    else
        entry_error(error, spec_entry(spec, key), AT_KEY, "%s", cause.message);
    return false;
}

static void stop(Runner *runner) {
    child_stop(child_of(runner));
    free(runner->state);
}

/* Only an array kernel is given the place of its results. */
static uint32_t guard_for(const Runner *runner, uint32_t bytes) {
    return signature_takes_array(&runner->candidate->spec->signature) ? bytes : 0;
}

_Static_assert((int)WIDEST_BODY + MOST_LANES <= LONGEST_SINGLE_CALL, "it fits");

static Request in_single_calls(const Candidate *candidate, Request request) {
    const Spec *spec = candidate->spec;
    const bool is_tail = candidate->style == STYLE_TAIL;
    request.per_call = 1;
    request.lanes = is_tail ? 1 : (uint32_t)signature_lanes(&spec->signature);
    request.multiple = request.lanes + (spec->has_tail && !is_tail ? WIDEST_BODY : 0);
    request.is_mixed = candidate->style == STYLE_MIXED;
    return request;
}

/* Where there is a tail, the body's calls go on past their inputs by more than any unrolled loop is
 * wide, so that only repeats can be left to the tail. */
static Request in_calls_of_sweep(const Runner *runner, Request request) {
    const Candidate *candidate = runner->candidate;
    const bool has_tail = candidate->spec->has_tail;
    const bool is_tail = candidate->style == STYLE_TAIL;
    /* Then a result depends on its input alone, and not on how the sweep is cut into calls. */
    if (candidate->spec->neighbours != NEIGHBOURS_NONE && !is_tail)
        return in_single_calls(candidate, request);
    request.per_call = is_tail ? 1 : has_tail ? BODY_INPUTS : RUN_SIZE;
    request.multiple = is_tail    ? 1
                       : has_tail ? BODY_INPUTS + WIDEST_BODY
                                  : (uint32_t)signature_most_lanes(&candidate->spec->signature);
    request.guard = guard_for(runner, is_tail ? LEAST_GUARD : NARROW_GUARD);
    return request;
}

static bool fetch(Runner *runner, Stretch ordinals, size_t slot) {
    const Inputs inputs = inputs_from(&runner->candidate->spec->numerics.input, ordinals.first);
    const Request request = {.first_bits = inputs.first_bits,
                             .step = inputs.step,
                             .count = (uint32_t)stretch_size(ordinals),
                             .offset = (uint32_t)(slot * runner->batch_size)};
    return child_request(child_of(runner), in_calls_of_sweep(runner, request));
}

static Word *results_of(Runner *runner, Ordinal first, size_t count, Word *room) {
    uint32_t *bits =
        child_of(runner)->mailbox->results + runner_index_in_batches(runner, first, count);
    return decode_words(&code_of(runner->candidate)->decoder, bits, sizeof *bits, count, room);
}

static ArgumentList list_of(const Runner *runner, Variable variable) {
    const Numerics *numerics = &runner->candidate->spec->numerics;
    return (ArgumentList){child_of(runner)->mailbox->lists[variable_at(numerics, variable)],
                          (size_t)numerics->arguments[variable].bits / 8};
}

static bool evaluate(Runner *runner, size_t count, size_t per_call, double *results) {
    const Request request = {.is_list = true,
                             .count = (uint32_t)count,
                             .per_call = (uint32_t)per_call,
                             .multiple = 1,
                             .guard = guard_for(runner, WIDE_GUARD)};
    if (!child_request(child_of(runner),
                       per_call > 0 ? request : in_calls_of_sweep(runner, request)))
        return false;
    decode_values(&code_of(runner->candidate)->decoder,
                  child_of(runner)->mailbox->lists[LIST_OF_RESULTS], count, results);
    return true;
}

static bool take_statuses(Runner *runner, size_t count, Status *statuses) {
    const Request request = {.is_list = true, .count = (uint32_t)count, .wants_status = true};
    if (!child_request(child_of(runner), in_single_calls(runner->candidate, request)))
        return false;
    memcpy(statuses, child_of(runner)->mailbox->statuses, count);
    return true;
}

const Mailbox *code_repeat(Runner *runner, size_t count, LoopKind loop, uint32_t times) {
    const Request request = {.is_list = true,
                             .count = (uint32_t)count,
                             .per_call = LONGEST_CALL,
                             .multiple = 1,
                             .loop = loop,
                             .repeats = times - 1};
    return child_request(child_of(runner), request) ? child_of(runner)->mailbox : NULL;
}

static const Trace *trace(Runner *runner, size_t count) {
    const Candidate *candidate = runner->candidate;
    const Request request = {.is_list = true,
                             .count = (uint32_t)count,
                             .per_call = 1,
                             .multiple =
                                 candidate->style == STYLE_TAIL
                                     ? 1
                                     : (uint32_t)signature_most_lanes(&candidate->spec->signature)};
    return child_request(child_of(runner), request)
               ? (const Trace *)(const void *)child_of(runner)->mailbox->results
               : NULL;
}

/* The code of a program is the harness too, and its comparisons are traced instead. */
static void read_sections(const Candidate *candidate, Sections *sections) {
    const Build *build = &code_of(candidate)->build;
    if (build->compiler != NULL) {
        sections_add(sections, &build->program);
        text_clear(&sections->code);
        for (size_t i = 0; i < build->libraries.count; i++)
            sections_add_file(sections, build->libraries.items[i]);
        return;
    }
    Runner runner;
    if (runner_start(&runner, candidate, RUN_SIZE, &(Error){0})) {
        char *file = child_note(child_of(&runner));
        sections_add_file(sections, file);
        free(file);
    }
    runner_stop(&runner);
}

/* The code may have overwritten the mailbox. */
static void observe(const Runner *runner, Behaviour *behaviour) {
    const Mailbox *mailbox = child_of(runner)->mailbox;
    behaviour->is_sanitized = code_of(runner->candidate)->server.is_sanitized;
    behaviour->modes |= mailbox->modes % (1U << MODE_COUNT);
    overrun_merge(&behaviour->overrun, mailbox->overrun.length % (LONGEST_CALL + 1),
                  mailbox->overrun.index);
}

static bool isolate_fault(const Runner *failed, Fault *fault, Error *error) {
    const Child *child = child_of(failed);
    Runner stepper;
    const bool is_good = runner_start(&stepper, failed->candidate, RUN_SIZE, error);
    double results[RUN_SIZE];
    if (is_good) {
        const bool needs_company =
            runner_evaluate(&stepper, child->failed_call, child->fault.count, 1, results);
        *fault = needs_company ? child->fault : *stepper.fault;
    }
    runner_stop(&stepper);
    return is_good;
}

static bool locate_fault(const Runner *failed, Ordinal first, Fault *fault, Error *error) {
    return runner_isolate_lowest_fault(failed, first, isolate_fault, fault, error);
}

/* Only the loader knows which file a library's name leads to. */
static bool identify(const Candidate *candidate, Behaviour *behaviour, uint64_t *fingerprint,
                     Error *error) {
    const Build *build = &code_of(candidate)->build;
    behaviour->is_sanitized = code_of(candidate)->server.is_sanitized;
    if (build->compiler != NULL) {
        behaviour->compiler = copy_string(build->compiler);
        behaviour->flags = copy_string(build->flags);
        behaviour->supplier = copy_string(build->supplier);
        behaviour->code_hash = build->code_hash;
        *fingerprint = build->fingerprint;
        return true;
    }
    Runner runner;
    const bool is_loaded = runner_start(&runner, candidate, RUN_SIZE, error);
    if (is_loaded) {
        char *file = child_note(child_of(&runner));
        char *path = library_path(candidate->spec);
        behaviour->supplier =
            utf8_repair(strcmp(file, path) == 0 ? candidate->spec->texts[KEY_LIBRARY] : file);
        behaviour->code_hash = hash_code(candidate->spec, &(List){0}, &(List){&file, 1});
        file_protect(file);
        *fingerprint = hash_file(file);
        free(path);
        free(file);
    }
    runner_stop(&runner);
    return is_loaded;
}

/* Inputs that are spread over the intervals. Their results show most changes of a file that the
 * code reads, and after them it has loaded what it loads on first use. */
static bool hash_some_results(Runner *runner, uint64_t *hash) {
    enum { COUNT = 1024 };
    Input inputs[COUNT];
    double results[COUNT];
    const size_t count = runner_draw_inputs(runner, inputs, COUNT);
    if (count > 0 && !runner_evaluate(runner, inputs, count, 0, results))
        return false;
    *hash = hash_bytes(*hash, (const char *)results, count * sizeof(double));
    return true;
}

static uint64_t hash_text(uint64_t hash, const char *text) {
    return text != NULL ? hash_bytes(hash, text, strlen(text)) : hash;
}

/* It covers the program, how it was built, and the files that its process has mapped. An emulator
 * that has not mapped the program runs it elsewhere. */
static uint64_t hash_of(const Candidate *candidate) {
    char *const *texts = candidate->spec->texts;
    const Code *code = code_of(candidate);
    if (texts[KEY_SETUP] != NULL)
        return 0;
    const Executable *program = &code->server.executable;
    uint64_t hash = hash_text(hash_text(program->hash, code->build.compiler), code->build.supplier);
    Runner runner;
    List paths = {0};
    const bool is_known = runner_start(&runner, candidate, RUN_SIZE, &(Error){0}) &&
                          hash_some_results(&runner, &hash) &&
                          platform_loaded_files(child_of(&runner)->pid, &paths);
    runner_stop(&runner);
    bool has_program = code->server.emulator.count == 0;
    /* A sum, because their order changes from run to run. */
    for (size_t i = 0; i < paths.count; i++) {
        const bool is_program = is_same_file(paths.items[i], program->path);
        has_program |= is_program;
        hash += is_program ? 0 : hash_file(paths.items[i]);
    }
    list_clear(&paths);
    return is_known && has_program ? hash | 1 : 0;
}

const CandidateKind code_kind = {.prepare = code_prepare,
                                 .clear = code_clear,
                                 .identify = identify,
                                 .hash = hash_of,
                                 .start = start,
                                 .stop = stop,
                                 .fetch = fetch,
                                 .results = results_of,
                                 .list = list_of,
                                 .evaluate = evaluate,
                                 .take_statuses = take_statuses,
                                 .trace = trace,
                                 .read_sections = read_sections,
                                 .observe = observe,
                                 .locate_fault = locate_fault};
