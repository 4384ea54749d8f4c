/* Measured times as JSON. docs/speed.md describes the keys. */
#ifndef ULPSCOPE_STORE_SPEED_JSON_H
#define ULPSCOPE_STORE_SPEED_JSON_H

#include "result/result.h"
#include "store/json.h"

json_t *speed_to_json(const Spec *spec, const Speed *speed);

#endif
