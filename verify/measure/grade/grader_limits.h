/* Decides the limits for the graded inputs that have a bin. An input is decided by its enclosure if
 * that can be, then as a tie, and last by the judge. */
#ifndef ULPSCOPE_MEASURE_GRADE_GRADER_LIMITS_H
#define ULPSCOPE_MEASURE_GRADE_GRADER_LIMITS_H

#include "evaluation/model/model.h"
#include "measure/grade/grades.h"
#include "measure/grade/tolerance.h"

typedef struct {
    const Grading *grading;
    Tally *tally;
    Tolerance *tolerances; /* in a block, moved to a chunk that has the graded one */
    const Model *model;    /* of the block; NULL on other lines */
    uint64_t ties;         /* that it has decided one by one */
} LimitDecider;

/* Adds the violations to the tally, and their factors to the summary. */
void count_violations(LimitDecider *decider, Summary *summary);

/* Finds the witnesses of some limits that have their own, given by a bit for each. */
void find_worst_violations(const LimitDecider *decider, uint32_t limits);

#endif
