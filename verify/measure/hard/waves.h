/* Finds in every binade the inputs that are nearest to the zeros, poles and steps that repeat.
 * Those come from a call in the reference, such as sin, tgamma or floor, whatever its argument is.
 * An argument reduction loses the most digits there. */
#ifndef ULPSCOPE_MEASURE_HARD_WAVES_H
#define ULPSCOPE_MEASURE_HARD_WAVES_H

#include "measure/hard/finder.h"

/* With two arguments, each binade is searched in a random row. */
void add_near_multiples(Finder *finder, Variable along);

#endif
