/* Plain sentences about which inputs were tried, and which were not. They may hold users' text. */
#ifndef ULPSCOPE_SHOW_TEXT_COVERAGE_H
#define ULPSCOPE_SHOW_TEXT_COVERAGE_H

#include "result/result.h"

/* These append whole lines, or nothing. The first says all. */
void phrase_coverage(Text *text, const Result *result);
void phrase_excepted(Text *text, const Result *result);

#endif
