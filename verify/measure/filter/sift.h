/* The sift is the second filter, for any model and float32 results. It takes each input in
 * float32, and settles a chunk in which no reference is near a float or a midpoint, and no error
 * is near a limit. */
#ifndef ULPSCOPE_MEASURE_FILTER_SIFT_H
#define ULPSCOPE_MEASURE_FILTER_SIFT_H

#include "evaluation/model/model.h"
#include "measure/chunk.h"
#include "measure/grade/summary.h"
#include "measure/grade/tolerance.h"

/* The chunk has GRADE_SIZE inputs. The outcome is as for screen_chunk. */
bool sift_chunk(const Plan *plan, const Tolerance *tolerances, const Kernels *kernels,
                ReferenceArrays references, const Chunk *chunk, Tally *tally, Cell *cell,
                Summary *summary);

#endif
