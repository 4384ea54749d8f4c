/* An explanation as JSON. */
#ifndef ULPSCOPE_STORE_EXPLANATION_JSON_H
#define ULPSCOPE_STORE_EXPLANATION_JSON_H

#include "definition/spec.h"
#include "result/explanation.h"
#include "store/json.h"

/* Takes over `point`, which is the JSON of the explanation's. */
json_t *explanation_to_json(const Spec *spec, const Explanation *explanation, json_t *point);

#endif
