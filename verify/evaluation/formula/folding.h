/* Shortens a float32 formula for one binade of inputs, without changing a bit of any result.
 *
 * Most floats are tiny, and there 1 + c x^2 is 1 and x^2 is a slow underflow. A part
 * whose range is one number is that constant on the whole binade. */
#ifndef ULPSCOPE_EVALUATION_FORMULA_FOLDING_H
#define ULPSCOPE_EVALUATION_FORMULA_FOLDING_H

#include "evaluation/formula/program.h"
#include "evaluation/formula/ranges.h"

/* Each thread needs its own. `Folder folder = {0}` may be cleared. */
typedef struct {
    const Numerics *numerics;
    RangeFinder
        finder; /* Its formula is empty if that is of other types, or too long to be worth it. */
    double *constants; /* that stand for the nodes in the program; NaN for none */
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
