/* The kernel's grades of results that fit in Words. */
#ifndef ULPSCOPE_SWEEP_GRADES_H
#define ULPSCOPE_SWEEP_GRADES_H

#include "sweep/summary.h"

/* Up to GRADE_SIZE of them. The summary is of the inputs that have a bin. */
void grade_words(const Kernels *kernels, const Numerics *numerics, const Word *results,
                 ReferenceArrays references, size_t count, Grades *grades, Summary *summary);

/* Whether an input has a bin, and a reference below the least normal number. */
static inline bool is_graded_tiny(const Grades *grades, size_t index) {
    return grades->code[index] < WORD_BINS && grades->magnitude[index] == 0;
}

/* The kernel's enclosure of one input that has a bin. */
Extremes extremes_at(const Grades *grades, size_t index, Metric metric);

#endif
