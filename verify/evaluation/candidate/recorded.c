#include "evaluation/candidate/recorded.h"

#include "base/number/packed.h"
#include "base/number/places.h"
#include "base/system/file.h"
#include "base/util/hash.h"
#include "base/util/memory.h"
#include "base/util/unicode.h"
#include "definition/recorded/load.h"

typedef struct {
    Recording recording;
    Text reading;
    Text warnings;
    uint64_t hash;
} Recorded;

typedef struct {
    Fault fault; /* there is never one */
    size_t hint;
    uint64_t lists[MAX_ARITY][LONGEST_LIST];
} Workspace;

static uint64_t hash_records(uint64_t hash, const Records *records) {
    for (const Record *record = records->all;
         record != NULL && record < records->all + records->count; record++)
        hash = hash_mix(hash + place_hash(record->place)) + double_bits(record->result) +
               hash_mix(record->line);
    return hash;
}

static bool prepare(Candidate *candidate, Error *error) {
    Recorded *own = candidate->state = allocate(1, sizeof(Recorded));
    Recording *recording = &own->recording;
    char *path = spec_file(candidate->spec, KEY_RESULTS);
    file_protect(path);
    const bool is_good =
        recording_load(recording, candidate->spec, path, &own->reading, &own->warnings, error);
    free(path);
    candidate->recording = recording;
    candidate->warnings = own->warnings.data;
    const uint64_t rest = hash_bytes(hash_mix(recording->rows) + recording->has_few_digits,
                                     text_string(&own->reading), own->reading.length);
    own->hash = hash_records(hash_records(rest, &recording->records), &recording->rivals) | 1;
    return is_good;
}

static void clear(Candidate *candidate) {
    Recorded *own = candidate->state;
    recording_clear(&own->recording);
    text_clear(&own->reading);
    text_clear(&own->warnings);
    free(own);
}

static uint64_t hash_of(const Candidate *candidate) {
    return ((const Recorded *)candidate->state)->hash;
}

static bool identify(const Candidate *candidate, Behaviour *behaviour, uint64_t *fingerprint,
                     Error *error) {
    (void)error;
    const Recorded *own = candidate->state;
    char *name = utf8_repair(candidate->spec->texts[KEY_RESULTS]);
    behaviour->supplier = format_string("%s: %s", name, text_string(&own->reading));
    free(name);
    *fingerprint = own->hash;
    return true;
}

static bool start(Runner *runner, Error *error) {
    (void)error;
    Workspace *own = runner->state = allocate(1, sizeof(Workspace));
    runner->fault = &own->fault;
    return true;
}

static void stop(Runner *runner) {
    free(runner->state);
}

static double result_at(Runner *runner, Place place) {
    Workspace *own = runner->state;
    const Record *record = records_find(&runner->candidate->recording->records, place, &own->hint);
    return record != NULL ? record->result : 0;
}

static Word *results_of(Runner *runner, Ordinal first, size_t count, Word *room) {
    const NumberType *type = &runner->candidate->spec->numerics.result;
    for (size_t i = 0; i < count; i++)
        room[i] = word_of(type, result_at(runner, (Place){.x = first + (Ordinal)i}));
    return room;
}

static ArgumentList list_of(const Runner *runner, Variable variable) {
    Workspace *own = runner->state;
    return (ArgumentList){own->lists[variable],
                          (size_t)runner->candidate->spec->numerics.arguments[variable].bits / 8};
}

static bool evaluate(Runner *runner, size_t count, size_t per_call, double *results) {
    (void)per_call;
    const Numerics *numerics = &runner->candidate->spec->numerics;
    const ArgumentList xs = list_of(runner, VARIABLE_X);
    const ArgumentList ys = list_of(runner, VARIABLE_Y);
    const void *const lists[] = {xs.bits, ys.bits};
    const size_t sizes[] = {xs.size, ys.size};
    for (size_t i = 0; i < count; i++)
        results[i] = result_at(runner, place_of(numerics, packed_input(numerics, lists, sizes, i)));
    return true;
}

const CandidateKind recorded_kind = {.is_pure = true,
                                     .prepare = prepare,
                                     .clear = clear,
                                     .identify = identify,
                                     .hash = hash_of,
                                     .start = start,
                                     .stop = stop,
                                     .results = results_of,
                                     .list = list_of,
                                     .evaluate = evaluate};
