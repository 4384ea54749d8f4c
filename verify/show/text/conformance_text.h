/* Plain sentences about steps, zeros, exact cases, flags and errno. The points are from
 * judge_conformance. */
#ifndef ULPSCOPE_SHOW_TEXT_CONFORMANCE_TEXT_H
#define ULPSCOPE_SHOW_TEXT_CONFORMANCE_TEXT_H

#include "result/result.h"

/* "invalid and overflow", or "no flag". */
void phrase_flags(Text *text, Status flags);
/* "EDOM", "untouched" and so on. */
const char *errno_word(ErrnoState state);
extern const char *const flag_names[FLAG_COUNT];

/* For a result that has some: their count, and the first. */
void phrase_wrong_zeros(Text *text, const Result *result);

/* Says how a point breaks the requirement, from "gives" or "raises" on. */
void phrase_nonconformity(Text *text, const Spec *spec, RequirementKind kind, const Point *point);

#endif
