/* Joins the shards of one sweep. */
#ifndef ULPSCOPE_STORE_MERGE_H
#define ULPSCOPE_STORE_MERGE_H

#include "result/measurement.h"

/* Fills the spec and the measurement. A missing, doubled or foreign shard is an
 * error. Clear both whatever the outcome. */
bool merge_shards(char *const *paths, size_t count, Spec *spec, Measurement *measurement,
                  Error *error);

#endif
