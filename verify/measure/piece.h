/* The unit of work: up to RUN_SIZE inputs of a line, with their results. */
#ifndef ULPSCOPE_MEASURE_PIECE_H
#define ULPSCOPE_MEASURE_PIECE_H

#include "base/number/line.h"
#include "evaluation/kernel/kernels.h"

typedef struct {
    Line line;
    const Word *words;    /* the results, if the kernels can take them so; else NULL */
    const double *values; /* the results otherwise */
    const Scan *scan;     /* of these results or more */
} Piece;

static inline double piece_result(const Piece *piece, const NumberType *type, size_t index) {
    return piece->words != NULL ? word_value(type, piece->words[index]) : piece->values[index];
}

/* `part` is a part of its line, from this index on. */
static inline Piece piece_of(const Piece *piece, Line part, size_t first) {
    return (Piece){part, piece->words != NULL ? piece->words + first : NULL,
                   piece->words != NULL ? NULL : piece->values + first, piece->scan};
}

/* The next three are for neighbouring inputs of one argument. */

static inline Stretch piece_stretch(const Piece *piece) {
    return (Stretch){piece->line.first.x, piece->line.first.x + (Ordinal)piece->line.count};
}

/* From `first` up to `end`, or to the piece's own end. */
static inline Piece piece_part(const Piece *piece, Ordinal first, Ordinal end) {
    const Stretch part = {first, earlier(end, piece_stretch(piece).end)};
    return piece_of(piece, line_of_stretch(part), (size_t)(first - piece->line.first.x));
}

/* Its relative errors are then exactly 1. */
static inline bool piece_is_zero(const Piece *piece) {
    return piece->scan->least == 0 && piece->scan->greatest == 0;
}

#endif
