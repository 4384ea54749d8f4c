/* Plain sentences about a spectrum. */
#ifndef ULPSCOPE_SHOW_TEXT_SPECTRUM_TEXT_H
#define ULPSCOPE_SHOW_TEXT_SPECTRUM_TEXT_H

#include "base/util/numeral.h"
#include "result/result.h"

/* "SFDR" and "THD". */
extern const char *const level_titles[DISTORTION_KINDS];

/* "82.18 dB", with "+-" and its margin if that is over 0.01 dB; ">= 150.31 dB" for a bound. */
Numeral level_numeral(const Result *result, DistortionKind level);

/* The same without a margin or a unit, for a table; "-" without a spectrum. */
Numeral level_cell(const Result *result, DistortionKind level);

/* These three are for a result with a spectrum, and append no end of a line. */
void phrase_level(Text *text, const Result *result, DistortionKind level);
void phrase_first_harmonics(Text *text, const Result *result);
void phrase_spectrum_method(Text *text, const Result *result);

/* Returns why a sine has no spectrum, or NULL if it has one or none was sought. */
const char *spectrum_obstacle(const Result *result);

/* For a verdict on SFDR or THD that does not hold. */
void phrase_level_failure(Text *text, const Result *result, const Verdict *verdict);

#endif
