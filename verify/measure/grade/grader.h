/* Adds results of any type to a tally, as MPFR on every input would. It takes references with
 * bounds, and gives the judge whatever those leave open. Each chunk lies within one cell of the
 * plan. Each thread needs its own Grader. */
#ifndef ULPSCOPE_MEASURE_GRADE_GRADER_H
#define ULPSCOPE_MEASURE_GRADE_GRADER_H

#include "measure/grade/chunk_reference.h"
#include "measure/grade/grader_limits.h"

typedef struct {
    Judge *judge;
    Tally *tally;
    Grading grading;
    LimitDecider limits;
    Listener listener; /* the engines call it, if there is one */
    Cell *cell;        /* of the chunk; the caller sets it */
    /* The judge has added the bands and maxima of these inputs, which it does for all metrics. */
    bool has_errors_added[GRADE_SIZE];
    bool has_any_added;
} Grader;

void grader_init(Grader *grader, Judge *judge, Tally *tally, const Kernels *kernels);
void grader_clear(Grader *grader);

static inline void grader_tell(const Grader *grader, const Chunk *part,
                               const ChunkReference *reference) {
    if (grader->listener.on_part != NULL)
        grader->listener.on_part(grader->listener.context, part, reference);
}

/* Adds a chunk that has no references. */
void grader_judge_each(const Grader *grader, const Chunk *chunk);

/* Adds a chunk whose inputs all have this special as their correctly rounded reference. */
void grader_add_special(const Grader *grader, const Chunk *chunk, double correct);

/* Grades up to GRADE_SIZE inputs; see grading_load. The calls below are about that chunk. */
void grader_load(Grader *grader, const Chunk *chunk, ReferenceArrays references, double unit);

/* Adds everything to the tally but the maxima of the inputs that have a bin. */
void grader_count(Grader *grader);

/* Adds those maxima, and the worst violations of the limits that have a bit in `exceeded`. */
void grader_find_maxima(Grader *grader, uint32_t exceeded);

#endif
