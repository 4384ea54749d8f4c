/* Shortens a float32 formula for one binade of inputs, without changing a bit of any result.
 *
 * Most floats are tiny, and there 1 + c x^2 is 1 and x^2 is a slow underflow. Each rounded
 * operation is monotonic in each operand, so its values at the corners of its operands' ranges
 * bound it. A part whose bounds are the same normal number is that constant on the whole binade. */
#ifndef ULPSCOPE_EVALUATION_FORMULA_FOLDING_H
#define ULPSCOPE_EVALUATION_FORMULA_FOLDING_H

#include "evaluation/formula/program.h"

/* Each thread needs its own. `Folder folder = {0}` may be cleared. */
typedef struct {
    const Numerics *numerics;
    Expr formula;      /* empty if it is of other types, or too long to be worth it */
    Bounds *ranges;    /* of each node; NaN if it is not known to be finite */
    double *constants; /* that stand for the nodes in the program; 0 for none */
    Ordinal binade;
    Program program; /* empty if nothing is constant */
    void *slots;
} Folder;

void folder_init(Folder *folder, const Spec *spec);
void folder_clear(Folder *folder);

/* Takes inputs of one binade, as program_run does. False, with no results, if the formula is no
 * shorter there. */
bool folder_run(Folder *folder, const Kernels *kernels, Ordinal first, size_t count, Word *results);

#endif
