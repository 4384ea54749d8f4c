/* A result as JSON. docs/output.md describes the keys, on which users' scripts depend. */
#ifndef ULPSCOPE_STORE_RESULT_JSON_H
#define ULPSCOPE_STORE_RESULT_JSON_H

#include "result/result.h"
#include "store/json.h"

json_t *result_to_json(const Result *result);

/* The summary lacks the binades and the explanation. */
json_t *summary_to_json(const Result *result);

/* The same, without what is long or may differ from one machine to another. */
json_t *baseline_to_json(const Result *result);

/* From 2^63 on, which Jansson's integers cannot hold, a count is written as a real. */
json_t *count_of(uint64_t count);
/* Adds `x` and any `y`, and returns the object. */
json_t *put_input(json_t *object, const Spec *spec, Input input);
void put_types(json_t *document, const Spec *spec);
json_t *point_to_json(const Spec *spec, const Point *point);
json_t *instability_to_json(const Spec *spec, const Instability *instability,
                            const Point points[2]);
/* Adds the flags and errno of a point from judge_conformance, if the requirements ask for them. */
void put_status(json_t *object, const Spec *spec, const Point *point);
/* Adds the lanes of an input's call, if the style is STYLE_MIXED. */
void put_mixed_call(json_t *object, const Spec *spec, CallStyle style, Input input);
/* Adds nothing for NULL. */
void put_explanation(json_t *document, const Spec *spec, const Explanation *explanation);
json_t *overrun_to_json(Overrun overrun);

#endif
