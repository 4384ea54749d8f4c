/* The errors of a chunk against its patch, in scaled units, with what their roundings can add. */
#ifndef ULPSCOPE_MEASURE_FILTER_SCREEN_ERRORS_H
#define ULPSCOPE_MEASURE_FILTER_SCREEN_ERRORS_H

#include "evaluation/model/model.h"
#include "measure/chunk.h"
#include "measure/filter/patch.h"
#include "measure/grade/summary.h"
#include "measure/grade/tolerance.h"

/* The unit roundoff of float32. */
#define U 0x1p-24

/* The share of itself by which the kernel's error may be off; screen_errors.c derives it. */
#define ERROR_ROUNDING (4 * U)

typedef struct {
    const Plan *plan;
    const Kernels *kernels;
    float *errors;     /* RUN_SIZE of them */
    bool keeps_errors; /* the last chunk needed them, so the next one probably will */
    Tolerance *tolerances;
    float *factors; /* RUN_SIZE for each limit */
} Screener;

typedef struct {
    Screener *screener;
    const Model *model;
    const Chunk *chunk;
    const Numerics *numerics;
    Patch patch;
    double scale;
    double ulp;
    Screen screen;
    Bounds left_out; /* the part of the reference that the kernel does not subtract */
    double relative_bound;
    bool has_errors; /* the screener's array is filled */
    bool needed_errors;
    Extremes extremes;
    Bounds relative;
} Screening;

typedef struct {
    const float *errors;
    float centre;
    float size;
} Threshold;

/* Encloses the extreme errors. False if this chunk is not one for the screen. */
bool screen_errors(Screening *work, Screener *screener, const Model *model, const Chunk *chunk,
                   Summary *summary);

/* Fills the screener's array of errors, if the kernel can. */
bool keep_errors(Screening *work);

/* Counts the errors that are further from the centre than the smaller of two sizes. False if an
 * error lies between the two. */
bool count_beyond_both(const Kernels *kernels, const float *errors, size_t error_count,
                       float centre, const float *sizes, size_t *count, Threshold *threshold);

/* Counts the errors that are further than a size from a centre, which is 0 or a power of two,
 * unless one is too near to tell. */
bool count_errors_beyond(Screening *work, double centre, Bounds size, size_t *count,
                         Threshold *threshold);

/* For a chunk that the screen has settled: finds its summary again in doubles. */
void screen_sharpen(Screener *screener, const Model *model, const Chunk *chunk, Summary *summary);

/* For a power of two, and a value under 2^51 times that. */
static inline double round_to_multiple(double value, double unit) {
    const double shift = 0x1.8p52 * unit;
    return (value + shift) - shift;
}

#endif
