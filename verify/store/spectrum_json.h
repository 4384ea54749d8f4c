/* A spectrum as JSON. */
#ifndef ULPSCOPE_STORE_SPECTRUM_JSON_H
#define ULPSCOPE_STORE_SPECTRUM_JSON_H

#include "result/result.h"
#include "store/json.h"

/* Returns null for a result without one. */
json_t *spectrum_to_json(const Result *result);

/* Reads the bounds on each level back. Without a spectrum they are infinite. */
void take_level_bounds(Bounds bounds[DISTORTION_KINDS], Fields *fields, const json_t *spectrum);

#endif
