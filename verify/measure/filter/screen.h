/* The screen is the first filter. It takes a whole chunk at once, in float32 arithmetic, and
 * settles nearly every one that has a Taylor model and stays in one binade. */
#ifndef ULPSCOPE_MEASURE_FILTER_SCREEN_H
#define ULPSCOPE_MEASURE_FILTER_SCREEN_H

#include "measure/filter/screen_errors.h"

/* If its bounds decide everything but the maxima, adds that to the tally, fills the summary and is
 * true. If not, it has added only what is certain of the cell's bands. */
bool screen_chunk(Screener *screener, const Model *model, const Chunk *chunk, Tally *tally,
                  Cell *cell, Summary *summary);

#endif
