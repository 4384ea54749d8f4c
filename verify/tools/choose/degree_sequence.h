/* The choices of terms that a target is tried with. A degree sequence has ever more of them, step
 * by step.
 */
#ifndef ULPSCOPE_TOOLS_CHOOSE_DEGREE_SEQUENCE_H
#define ULPSCOPE_TOOLS_CHOOSE_DEGREE_SEQUENCE_H

#include "tools/fit/problem.h"

typedef struct {
    Problem pool;       /* the terms to choose from, the centre, and the pieces */
    int parities[2];    /* of the terms to take, where 0 is any. A polynomial tries both */
    size_t most_pieces; /* if not 0, it keeps its terms and doubles its pieces up to this */
} DegreeSequence;

enum { MOST_RIVALS = 2, MOST_CENTRES = 4 };

/* Returns the problems of one step, from 1, which cost about the same. 0 past the last. */
size_t sequence_step(const DegreeSequence *sequence, size_t step, Problem *rivals);

/* The sequence has the problem's own terms. Unless they are the user's own list, and the interval
 * touches 0, those of the reference's parity are tried too. */
DegreeSequence sequence_as_given(const Problem *problem, bool is_own_list);

/* For a problem that has all powers. */
DegreeSequence rational_sequence(const Problem *problem, int parity, double centre);
DegreeSequence table_sequence(const Problem *problem, int degree);

/* The parity of the best polynomial, if terms of that parity alone can honour the fixed ones. */
int usable_parity(const Problem *problem);

bool touches_zero(const Problem *problem);
Problem with_parity(const Problem *problem, int parity);

/* On a symmetric interval, without the terms that must be 0. */
Problem without_idle_terms(const Problem *problem);

/* Centres other than 0 that may keep terms from cancelling, the likeliest first: a zero of the
 * reference under relative error, the middle, and the ends. Returns their count. */
size_t likely_centres(const Problem *problem, double *centres);

#endif
