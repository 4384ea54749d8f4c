/* Compares the approximations of one function: which are worth having, by error against cost. */
#ifndef ULPSCOPE_RESULT_CHOICES_H
#define ULPSCOPE_RESULT_CHOICES_H

#include "result/result.h"

/* "sin" for sin(x) and for sin(pi*x/2); else the reference as written. */
const char *function_of(const Spec *spec);

/* The argument of that function is slope x + offset. */
typedef struct {
    double slope;
    double offset;
} Argument;

Argument argument_of(const Spec *spec);

/* Returns the least and the greatest value of that argument on the interval. */
Bounds arguments_in(const Spec *spec);

/* By function and types, and within those from the largest error down. */
void sort_results(const Result **results, size_t count);

/* How many of these sorted results have the function and the types of the first. */
size_t group_length(const Result *const *results, size_t count);

/* The error by which to compare it with others: relative where results span many sizes. */
Metric natural_metric(const Result *result);

typedef struct Choice {
    const Result *result;
    double error;
    double cost; /* NaN if it is not known */
    /* One that is worth having, and is no worse in either on all of this one's interval; or NULL.
     */
    const struct Choice *better;
    bool is_on_front; /* none is better, whatever its interval */
} Choice;

typedef struct {
    Choice *all; /* from the cheapest; those of unknown cost last */
    size_t count;
    Metric metric;
    bool is_timed; /* the cost is the throughput on random inputs, and else the operations */
} Choices;

/* Returns why a result cannot be compared by that metric, or NULL if it can. */
const char *obstacle_to_choice(const Result *result, Metric metric);

/* The results are those of one group. A tail, and one with an obstacle, is no choice. The caller
 * frees them. */
Choices choices_among(const Result *const *results, size_t count);

#endif
