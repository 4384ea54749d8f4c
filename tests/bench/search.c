/* Searches and sweeps of float64 and of two arguments. */
#include "tests/bench/bench.h"

#include "base/system/clock.h"
#include "base/util/memory.h"
#include "base/util/random.h"

enum { CALLS = 1 << 22, MPFR_CALLS = 1 << 17 };

static volatile double sink;

static double nanoseconds_since(double start, int calls) {
    return (clock_seconds() - start) * 1e9 / calls;
}

typedef struct {
    const char *name;
    double (*code)(double);
    long double (*longer)(long double);
    int (*exact)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
} Subject;

static double time_mpfr_loop(const Subject *subject) {
    MPFR_DECL_INIT(error, FIRST_PRECISION);
    Random random = random_from(1);
    const double start = clock_seconds();
    for (int i = 0; i < MPFR_CALLS; i++) {
        const double x = 10 * random_share(&random);
        mpfr_set_d(error, x, MPFR_RNDN);
        subject->exact(error, error, MPFR_RNDN);
        mpfr_sub_d(error, error, subject->code(x), MPFR_RNDN);
        sink = mpfr_get_d(error, MPFR_RNDN);
    }
    return nanoseconds_since(start, MPFR_CALLS);
}

static double time_long_double_loop(const Subject *subject) {
    Random random = random_from(1);
    const double start = clock_seconds();
    for (int i = 0; i < CALLS; i++) {
        const double x = 10 * random_share(&random);
        sink = (double)(subject->code(x) - subject->longer(x));
    }
    return nanoseconds_since(start, CALLS);
}

static void bench_doubles(void) {
    static const Subject subjects[] = {{"exp", exp, expl, mpfr_exp},
                                       {"log", log, logl, mpfr_log},
                                       {"tanh", tanh, tanhl, mpfr_tanh},
                                       {"erfc", erfc, erfcl, mpfr_erfc}};
    for (const Subject *subject = subjects; subject < subjects + COUNT_OF(subjects); subject++) {
        char *text = format_string(
            "library = libm.so.6\nsymbol = %s\nreference = %s(x)\ninterval = all\ntype = float64",
            subject->name, subject->name);
        const double ours = time_sweep(text, kernels_at(0), 1, 1).nanoseconds;
        printf("%s: %.2f ns an input\n", subject->name, ours);
        print_ratio("speed over a loop with MPFR", time_mpfr_loop(subject) / ours, AT_LEAST, 30);
        print_ratio("speed over a loop with long double", time_long_double_loop(subject) / ours,
                    AT_LEAST, 3);
        free(text);
    }
}

/* On rising inputs, which suit its branches best. A shared machine changes its pace from second to
 * second, so this takes about half as long as a search. */
static double time_bare_calls(float (*function)(float, float)) {
    enum { CALLS_IN_ROUND = 8 * CALLS, SECONDS = 4 };
    float (*volatile const called)(float, float) = function;
    static volatile float results[RUN_SIZE];
    const double start = clock_seconds();
    int rounds = 0;
    for (; clock_seconds() - start < (double)SECONDS; rounds++)
        for (uint32_t i = 0; i < CALLS_IN_ROUND; i++)
            results[i % RUN_SIZE] = called(float_from_bits(float_bits(0.3F) + i), 1.7F);
    (void)results[0];
    return nanoseconds_since(start, CALLS_IN_ROUND) / rounds;
}

static void bench_pairs(const char *symbol, const char *reference,
                        float (*function)(float, float)) {
    char *text = format_string("library = libm.so.6\nsymbol = %s\nreference = %s\ninterval = all",
                               symbol, reference);
    const double before = time_bare_calls(function);
    const double ours = time_sweep(text, kernels_at(0), 1, 1).nanoseconds;
    const double bare = (before + time_bare_calls(function)) / 2;
    printf("%s: %.2f ns a pair\n", symbol, ours);
    print_ratio("time over only calling", ours / bare, AT_MOST, 3);
    free(text);
}

void bench_search(void) {
    puts("\nSearches of the system's libm with the default effort, one core");
    bench_doubles();
    bench_pairs("powf", "pow(x, y)", powf);
    bench_pairs("atan2f", "atan2(y, x)", atan2f);
    puts("All pairs of float16, two cores");
    const Timing all =
        time_sweep("type = float16\nlibrary = libm.so.6\ncall = atan2f((float)y, (float)x)\ncflags "
                   "= -O2 -march=native -include math.h\nreference = atan2(y, x)\ninterval = all",
                   kernels_at(0), 2, 1);
    print_ratio("atan2f, minutes", all.nanoseconds * 1e-9 * (double)FLOAT_COUNT / 60, AT_MOST, 5);
}
