/* The inputs in the files that the key `inputs` names. */
#ifndef ULPSCOPE_DEFINITION_LISTED_H
#define ULPSCOPE_DEFINITION_LISTED_H

#include "base/number/places.h"
#include "definition/spec.h"

/* A baseline names each of up to this many, and has only the hash of more. */
enum { MOST_LISTED_IN_BASELINE = 1024 };

/* `Listed listed = {0}` is empty. */
typedef struct {
    uint64_t count;   /* of those in the intervals, each once */
    uint64_t outside; /* lines with any other */
    uint64_t hash;
    Places places; /* in the order of their lines; a shard does not keep them */
} Listed;

/* Call listed_clear whatever the outcome. */
bool listed_load(Listed *listed, const Spec *spec, Error *error);
Listed listed_copy(const Listed *listed);
void listed_clear(Listed *listed);

/* Returns the hash of the first places, whatever their order. Baselines hold it, so it is fixed. */
uint64_t listed_hash(const Listed *listed, size_t count);

#endif
