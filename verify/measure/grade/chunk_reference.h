/* What an engine knows of the reference on a chunk, for whoever wants more of it than the grader.
 */
#ifndef ULPSCOPE_MEASURE_GRADE_CHUNK_REFERENCE_H
#define ULPSCOPE_MEASURE_GRADE_CHUNK_REFERENCE_H

#include "evaluation/model/line_model.h"
#include "evaluation/model/model.h"
#include "measure/chunk.h"

typedef enum {
    KNOWN_NOTHING,
    KNOWN_SPECIAL, /* NaN, infinite or overflowing throughout */
    KNOWN_EACH     /* there are references with bounds, as grade_point takes them */
} Knowledge;

/* `ChunkReference reference = {0}` knows nothing. */
typedef struct {
    Knowledge knowledge;
    double special; /* correctly rounded */
    double unit;
    /* Those for each input come from the first of these that is there. */
    Model *block;
    ReferenceArrays arrays;
    const Taylor *taylor; /* of the chunk's line; beside arrays, of one that covers it */
} ChunkReference;

ChunkReference reference_of_block(Model *model);
ChunkReference reference_of_line(const LineModel *model);

/* Encloses all of them, over the unit and before any saturation. It may be the whole real line. */
Bounds reference_range(const ChunkReference *reference);

/* Gives those of some inputs from an index on, and returns how many. They last until the next call.
 */
size_t reference_expand(const ChunkReference *reference, const Kernels *kernels, const Chunk *chunk,
                        size_t first, References *room, ReferenceArrays *arrays);

/* Gets each part of a chunk after the grader has had it. A part lies within one binade of each
 * argument. */
typedef struct {
    void (*on_part)(void *context, const Chunk *part, const ChunkReference *reference);
    void *context;
    bool is_alone; /* the grader gets nothing */
} Listener;

#endif
