/* With `subnormals = flush`, tells the results that flushing explains from those that the stages of
 * the fast engine must measure. */
#ifndef ULPSCOPE_MEASURE_FILTER_FLUSH_H
#define ULPSCOPE_MEASURE_FILTER_FLUSH_H

#include "evaluation/model/model.h"
#include "measure/chunk.h"
#include "measure/judge.h"

/* Whether flushing explains the first result of a chunk within one block and one binade. The chunk
 * is cut to those that follow it with the same answer. */
Answer take_flushed_alike(Judge *judge, Model *model, Chunk *chunk);

#endif
