/* Grades up to GRADE_SIZE results against references with bounds: it finds each one's bin or its
 * special, and encloses its errors. grade_point has the rule. The vector kernel is a faster way to
 * it for results of up to 32 bits, and goes first. Each thread needs its own Grading. */
#ifndef ULPSCOPE_MEASURE_GRADE_GRADES_H
#define ULPSCOPE_MEASURE_GRADE_GRADES_H

#include "measure/chunk.h"
#include "measure/grade/grade_point.h"
#include "measure/grade/summary.h"

typedef struct {
    Judge *judge; /* only for its excuses */
    const Numerics *numerics;
    const Kernels *kernels;
    bool may_excuse; /* no filter has taken the excused inputs out */
    bool uses_kernel;
    /* What was last graded: */
    Chunk chunk;
    ReferenceArrays references;
    Grades *grades;  /* every input has its code here */
    Grade *scalars;  /* of the inputs with CODE_SCALAR, which have a bin too */
    Summary summary; /* of the inputs that have a bin */
} Grading;

void grading_init(Grading *grading, Judge *judge, const Kernels *kernels);
void grading_clear(Grading *grading);

/* The references and their unit are as grade_point takes them. */
void grading_load(Grading *grading, const Chunk *chunk, ReferenceArrays references, double unit);

static inline bool grading_has_code(const Grading *grading, int code) {
    return (grading->grades->codes_present >> code & 1) != 0;
}

static inline double grading_result(const Grading *grading, size_t index) {
    return chunk_result(&grading->chunk, &grading->numerics->result, index);
}

/* Whether an input has a bin, and a reference below the least normal number. */
static inline bool grading_is_tiny(const Grading *grading, size_t index) {
    const int64_t code = grading->grades->code[index];
    return code < WORD_BINS ? grading->grades->magnitude[index] == 0
                            : code == CODE_SCALAR && !grading->scalars[index].has_relative;
}

/* Encloses one input's error. The result is empty if it has none. */
Extremes grading_errors(const Grading *grading, size_t index, Metric metric);

/* The kernel alone, and its enclosure of one input that it has given a bin. */
void grade_words(const Kernels *kernels, const Numerics *numerics, const Word *results,
                 ReferenceArrays references, size_t count, Grades *grades, Summary *summary);
Extremes extremes_at(const Grades *grades, size_t index, Metric metric);

/* Selects the inputs of a line whose entry in an array is a given code. */
typedef struct {
    const int64_t *codes;
    int64_t code;
} CodeSearch;

static inline bool has_code(const void *context, size_t index) {
    const CodeSearch *search = context;
    return search->codes[index] == search->code;
}

#endif
