/* The constants that the error bounds are written in. docs/exactness.md says where each bound is
 * derived, and `make mutants` removes each term of each in turn. */
#ifndef ULPSCOPE_EVALUATION_KERNEL_ROUNDING_H
#define ULPSCOPE_EVALUATION_KERNEL_ROUNDING_H

/* One rounding to a double changes a value by at most this share of it. The comments call it eps,
 * and that of a float, 2^-24, u. */
#define EPS 0x1p-53

/* A bound is computed in doubles too. This factor covers thousands of roundings of the bound
 * itself, and of any result that is no larger. */
#define SLACK (1 + 0x1p-40)

#endif
