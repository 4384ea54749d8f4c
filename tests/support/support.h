/* What the unit tests share. Failures print their operands. */
#ifndef ULPSCOPE_TESTS_SUPPORT_H
#define ULPSCOPE_TESTS_SUPPORT_H

#include "base/util/memory.h"
#include "definition/variants.h"
#include "result/conclusion.h"

#include <setjmp.h>

#include <cmocka.h>

#define TEST(name) static void name(void **state __attribute__((unused)))

/* Fails with a message, and tells the compiler that nothing follows. */
#define CHECK(condition, ...)                                                                      \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fail_msg(__VA_ARGS__);                                                                 \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

#define ASSERT_NEAR(value, expected, tolerance)                                                    \
    CHECK(fabs((value) - (expected)) <= (tolerance)*fabs(expected), "%s is %.17g, not %.17g",      \
          #value, (double)(value), (double)(expected))

/* The same sequence on every run. ULPSCOPE_SEED picks another, and ULPSCOPE_EFFORT is the
 * percentage of the usual number of random cases. */
uint64_t random_below(uint64_t limit);
int case_count(int usual);

/* The same for slow cases, of which three quarters are left to the long tests. */
int slow_case_count(int usual);

#define RANDOM_ITEM(array) ((array)[random_below(COUNT_OF(array))])

/* A formula in `x` that is linear between the multiples of 1/12, with jumps at some. */
void append_piecewise(Text *text, const char *x, int depth);

/* Each vector path that this processor has. */
const Kernels *kernels_in_turn(int round);

void spec_of(Spec *spec, const char *format, ...) PRINTF_LIKE(2);
void spec_of_file(Spec *spec, const char *path);

/* The approximation's results at up to RUN_SIZE inputs. */
void evaluate_spec(const Spec *spec, const Kernels *kernels, const Input *inputs, size_t count,
                   double *results);

/* Measures and concludes, with default options if they are NULL. */
void analyse(Result *result, const Spec *spec, const SweepOptions *options);

#endif
