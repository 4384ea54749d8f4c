/* Plain sentences about verdicts, and what they rest on. They may hold users' text. */
#ifndef ULPSCOPE_SHOW_TEXT_VERDICT_TEXT_H
#define ULPSCOPE_SHOW_TEXT_VERDICT_TEXT_H

#include "base/number/numerals.h"
#include "result/result.h"

/* Why it does not hold, or is not proved, in a few lines; nothing if it plainly holds. */
void phrase_verdict(Text *text, const Result *result, const Verdict *verdict);

/* Continues a sentence about an error that breaks a varying limit. */
void phrase_tolerance(Text *text, double size, double tolerance);

/* What a relative limit of this value allows where the reference is tiny. */
void phrase_oversize(Text *text, const Spec *spec, double tolerance);

/* The size of an error that breaks a limit, or "just over" if its digits would hide that. */
Numeral error_over(const Point *point, Metric metric, double tolerance);

/* Appends whole lines or nothing: how the code was built and ran, and what is not exhaustive or
 * proved. */
void phrase_conditions(Text *text, const Result *result);

#endif
