/* Encloses how far one chunk of float32 results lies from another, in one quick pass. */
#ifndef ULPSCOPE_MEASURE_COMPARE_OFFSET_H
#define ULPSCOPE_MEASURE_COMPARE_OFFSET_H

#include "evaluation/kernel/kernels.h"
#include "measure/chunk.h"

typedef struct {
    bool is_known; /* only where all results of both are finite and of one sign */
    size_t differing;
    uint64_t most_steps;
    int direction; /* the sign of the other's results less the chunk's, or 0 if that varies */
    Bounds size;   /* of those differences that are not 0 */
} Offset;

Offset offset_between(const Kernels *kernels, const NumberType *type, const Chunk *chunk,
                      const Chunk *other);

#endif
