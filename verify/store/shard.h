/* A measurement as JSON: what `verify --shard` prints and `merge` reads. Its "state" is not for
 * scripts, and only the same version reads it. */
#ifndef ULPSCOPE_STORE_SHARD_H
#define ULPSCOPE_STORE_SHARD_H

#include "result/measurement.h"
#include "store/json.h"

json_t *shard_to_json(const Measurement *measurement);

/* Fills an empty measurement. */
bool shard_from_json(Measurement *measurement, const json_t *document, const char *path,
                     Error *error);

#endif
