/* Inputs whose ordinals rise by equal steps. Each argument keeps its sign. */
#ifndef ULPSCOPE_BASE_NUMBER_LINE_H
#define ULPSCOPE_BASE_NUMBER_LINE_H

#include "base/number/numerics.h"

#include <stddef.h>

typedef struct {
    Place first;
    Place step; /* 0 for an argument that stays as it is */
    size_t count;
} Line;

static inline Line line_of_one(Place place) {
    return (Line){.first = place, .count = 1};
}

static inline Place line_at(const Line *line, size_t index) {
    return (Place){line->first.x + (Ordinal)index * line->step.x,
                   line->first.y + (Ordinal)index * line->step.y};
}

static inline Line line_part(const Line *line, size_t first, size_t count) {
    return (Line){line_at(line, first), line->step, count};
}

/* The argument that changes along the line. */
static inline Variable line_variable(const Line *line) {
    return line->step.y != 0 ? VARIABLE_Y : VARIABLE_X;
}

static inline Ordinal line_ordinal(const Line *line, size_t index) {
    return ordinal_in_place(line_at(line, index), line_variable(line));
}

/* For a line with a step of 1: its inputs from an index on, until the argument that moves reaches
 * an ordinal. */
static inline Line line_until(const Line *line, size_t first, Ordinal end) {
    const uint64_t room = stretch_size((Stretch){line_ordinal(line, first), end});
    return line_part(line, first, room < line->count - first ? (size_t)room : line->count - first);
}

/* The even stretch that the argument which moves is in, at an index. */
static inline Stretch line_even_stretch(const Numerics *numerics, const Line *line, size_t index) {
    return even_stretch(&numerics->arguments[line_variable(line)], line_ordinal(line, index));
}

static inline Line line_of_stretch(Stretch xs) {
    return (Line){{.x = xs.first}, {.x = 1}, stretch_size(xs)};
}

/* For neighbouring inputs of one argument. */
static inline Stretch line_stretch(const Line *line) {
    return (Stretch){line->first.x, line->first.x + (Ordinal)line->count};
}

/* Whether inputs are taken a line at a time. The faster runs take one argument and one result, each
 * of up to 32 bits. */
static inline bool takes_lines(const Numerics *numerics) {
    return numerics->arity > 1 || has_float64(numerics);
}

#endif
