/* The unit of work: up to RUN_SIZE inputs of a line, with their results. */
#ifndef ULPSCOPE_MEASURE_CHUNK_H
#define ULPSCOPE_MEASURE_CHUNK_H

#include "base/number/line.h"
#include "evaluation/kernel/kernels.h"

typedef struct {
    Line line;
    const Word *words;    /* the results, if the kernels can take them so; else NULL */
    const double *values; /* the results otherwise */
    const Scan *scan;     /* of these results or more */
} Chunk;

static inline double chunk_result(const Chunk *chunk, const NumberType *type, size_t index) {
    return chunk->words != NULL ? word_value(type, chunk->words[index]) : chunk->values[index];
}

/* `part` is a part of its line, from this index on. */
static inline Chunk chunk_of(const Chunk *chunk, Line part, size_t first) {
    return (Chunk){part, chunk->words != NULL ? chunk->words + first : NULL,
                   chunk->words != NULL ? NULL : chunk->values + first, chunk->scan};
}

/* Returns the index in a chunk of the first input of a part of it. */
static inline size_t chunk_index_of(const Chunk *chunk, const Chunk *part) {
    return (size_t)(chunk->words != NULL ? part->words - chunk->words
                                         : part->values - chunk->values);
}

/* The next three are for neighbouring inputs of one argument. */

static inline Stretch chunk_stretch(const Chunk *chunk) {
    return line_stretch(&chunk->line);
}

/* From `first` up to `end`, or to the chunk's own end. */
static inline Chunk chunk_part(const Chunk *chunk, Ordinal first, Ordinal end) {
    const Stretch part = {first, earlier(end, chunk_stretch(chunk).end)};
    return chunk_of(chunk, line_of_stretch(part), (size_t)(first - chunk->line.first.x));
}

/* Its relative errors are then exactly 1. */
static inline bool chunk_is_zero(const Chunk *chunk) {
    return chunk->scan->least == 0 && chunk->scan->greatest == 0;
}

#endif
