/* Chunks of a sweep whose true errors are known, for testing each level's enclosures. */
#ifndef ULPSCOPE_TESTS_TRUTH_H
#define ULPSCOPE_TESTS_TRUTH_H

#include "tests/support/support.h"

#include "base/number/type.h"
#include "measure/grade/summary.h"

enum { TRUTH_PRECISION = 640 };

/* A number from 0 to 1; and one of either sign from 2^least to 2^most in size. */
double random_fraction(void);
double random_scale(int least, int most);

NumberType type_of(const char *name);

/* A finite number, rounded by MPFR alone. */
Rounded true_rounding(const NumberType *type, mpfr_srcptr value, Rounding rounding);

/* Clamps it if the type saturates. */
void saturate_truly(const NumberType *type, mpfr_ptr value);

/* Half of the time the default; else any result type and rounding. */
Numerics random_results(void);

/* A result for a reference, in the ways that approximations go wrong. A style is from 0 up. */
enum { RESULT_STYLES = 8 };
typedef struct {
    int style;
    int64_t steps;
    double factor;
    double level;
} Flaw;
Flaw random_flaw(void);
double flawed_result(const Flaw *flaw, const NumberType *type, double correct);

/* By the definitions, with MPFR alone. The errors are rounded outward. */
typedef struct {
    Rounded correct;
    int bin;
    int exponent; /* of the reference's binade; the least normal one also for subnormals */
    bool is_normal;
    Bounds errors[METRIC_COUNT]; /* signed, but for the relative one */
} Truth;

Truth truth_of(const Numerics *numerics, mpfr_srcptr reference, double result);

/* Fails unless the enclosures hold the extremes of these errors. */
void check_summary(const Summary *summary, const Truth *truths, size_t count, const char *level);

/* Whether an error is above a limit that is a double. */
bool truth_breaks(const Truth *truth, Metric metric, double limit);

/* A plan of one cell, with a limit on each metric at or next to the error of some input; and a
 * tally whose bands take any error. Clear only the tally. */
void plan_around(Plan *plan, const Numerics *numerics, Tally *tally, const Truth *truths,
                 size_t count);

/* Fails if such a tally's bands have changed, which a level may do even to a chunk that it leaves.
 */
void check_bands(const Tally *tally, const char *level);

/* Fails unless the tally has the histogram and the violations of these errors. */
void check_counts(const Tally *tally, const Plan *plan, const Truth *truths, size_t count,
                  const char *level);

#endif
