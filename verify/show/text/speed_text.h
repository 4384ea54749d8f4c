/* Measured times in words, for the terminal and the pages. */
#ifndef ULPSCOPE_SHOW_TEXT_SPEED_TEXT_H
#define ULPSCOPE_SHOW_TEXT_SPEED_TEXT_H

#include "show/text/terminal.h"

#include "base/util/numeral.h"

/* "0.83 +- 0.02", or "-". */
Numeral spread_numeral(Spread spread);

/* How many times as fast as libm: "5.9x", or "-". */
Numeral speed_up_numeral(const Speed *speed, Pace pace, InputOrder order);

/* Whole lines on what was timed, and how. */
void phrase_speed(Text *text, const Spec *spec, const Speed *speed);

void phrase_unsteady_speed(Text *text, const Speed *speed);
void terminal_speed(Text *text, const Spec *spec, const Speed *speed, Palette palette);

#endif
