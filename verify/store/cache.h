/* Keeps measurements from one `report` to the next. */
#ifndef ULPSCOPE_STORE_CACHE_H
#define ULPSCOPE_STORE_CACHE_H

#include "result/measurement.h"

/* Like measure, but takes the measurement from the folder if the definition, the code under
 * test, the libraries that it loads, the processor and this program are all unchanged. Code with a
 * `library`, a `setup` or an `emulator` is always measured: it may load or read other files.
 * If the measurement cannot be kept, `warning` says why. */
bool measure_with_cache(Measurement *measurement, const char *folder, const SweepOptions *options,
                        Error *warning, Error *error);

#endif
