/* What flags, errno and a comparison of two candidates cost, over plain sweeps. */
#include "tests/bench/bench.h"

#include "base/util/memory.h"

#define EXPF "library = libm.so.6\nsymbol = expf\nreference = exp(x)\ninterval = all\n"

static void bench_rules(void) {
    static const struct {
        const char *label;
        const char *lines;
        Goal goal;
        double target;
    } rows[] = {{"exceptions and errno", "exceptions = yes\nerrno = yes", AT_MOST, 6},
                {"steps, zero_sign and exact_cases",
                 "steps = 1\nzero_sign = yes\nexact_cases = yes", NO_TARGET, 0}};
    const double plain = time_sweep(EXPF, kernels_at(0), 1, 1).nanoseconds;
    printf("\nThe system's expf on all 2^32 inputs, one core, over its plain sweep of %.2f ns\n",
           plain);
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        char *text = format_string(EXPF "[require]\n%s", rows[i].lines);
        print_ratio(rows[i].label, time_sweep(text, kernels_at(0), 1, 1).nanoseconds / plain,
                    rows[i].goal, rows[i].target);
        free(text);
    }
}

static void bench_diff(const char *program) {
    enum { REPEATS = 3 };
    static const char *const pairs[][2] = {{"sin-chebyshev", "sin-remez"},
                                           {"cheap-sin", "sin-plain-reduction"},
                                           {"sin-chebyshev", "sin-chebyshev"}};
    puts("\ndiff, over verify of both files, on all cores");
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        double best[2] = {INFINITY, INFINITY};
        for (int turn = 0; turn < 2 * REPEATS; turn++) {
            char *arguments =
                format_string("%s approx/%s.approx approx/%s.approx",
                              turn % 2 == 0 ? "verify" : "diff", pairs[i][0], pairs[i][1]);
            best[turn % 2] = lesser(best[turn % 2], time_program(program, arguments));
            free(arguments);
        }
        char *label = format_string("%s and %s", pairs[i][0], pairs[i][1]);
        print_ratio(label, best[1] / best[0], AT_MOST, 1);
        free(label);
    }
}

void bench_conformance(void) {
    const char *program = getenv("ULPSCOPE");
    bench_rules();
    if (program != NULL)
        bench_diff(program);
}
