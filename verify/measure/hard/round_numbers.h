/* Adds the inputs that people type. Most exact cases of a reference lie among them, such as
 * exp2(10), log10(1000), tgamma(5), pow(3, 4) and hypot(3, 4), and so do most special cases of
 * code.
 */
#ifndef ULPSCOPE_MEASURE_HARD_ROUND_NUMBERS_H
#define ULPSCOPE_MEASURE_HARD_ROUND_NUMBERS_H

#include "measure/hard/finder.h"

void add_round_numbers(Finder *finder);

#endif
