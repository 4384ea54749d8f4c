/* How much of each kind of work a search does. All of it shrinks with the effort, so that a small
 * one suits slow code. Work is counted in inputs; see work.h. */
#ifndef ULPSCOPE_MEASURE_SEARCH_BUDGET_H
#define ULPSCOPE_MEASURE_SEARCH_BUDGET_H

#include "definition/spec.h"

enum { LINES_IN_ROUND = 128, CHECKSUM_LINES = 1 << 14 }; /* each at most */

enum { STEPS_IN_LINE = 3 }; /* for its model, about */

enum { LOCAL_SEARCHES_PER_EFFORT = 4, CHECKSUM_LINE = 64 /* inputs */ };

typedef struct {
    double survey_work;
    double local_work; /* of each local search; more effort than 1 adds local searches instead */
    size_t sample;     /* inputs */
    size_t special_cases;
    size_t first_lines; /* at most */
    size_t first_line;  /* its inputs, and so for the next two */
    size_t survey_line;
    size_t local_line;
    size_t lines_in_round; /* of each local search */
    size_t scattered;      /* inputs */
    size_t rows;           /* in which levels are sought */
    size_t guesses;        /* at most */
    double step_work;      /* of an input that MPFR judges */
    double estimate_work;  /* of one that is estimated */
    double row_work;
} Budget;

Budget budget_for(const Spec *spec, bool is_quick);

/* Returns about how often a search calls the candidate. */
double planned_calls(const Spec *spec, bool is_quick);

/* The checksum of a search is of so many of its fixed lines. */
size_t checksum_lines_for(const Spec *spec);

#endif
