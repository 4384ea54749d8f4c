/* Keeps measurements from one `report` or `check` to the next. */
#ifndef ULPSCOPE_STORE_CACHE_H
#define ULPSCOPE_STORE_CACHE_H

#include "result/measurement.h"

typedef struct {
    bool is_recalled;
    Error warning; /* why the measurement could not be kept; else its message is empty */
} CacheUse;

/* Like measure, but takes the measurement from the folder if the definition, the code under
 * test, the libraries that it loads, the processor and this program are all unchanged. See
 * candidate_hash for code of which that cannot be told. The folder may be NULL. */
bool measure_with_cache(Measurement *measurement, const char *folder, const SweepOptions *options,
                        CacheUse *use, Error *error);

#endif
