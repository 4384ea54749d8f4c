/* The sweep of sin-chebyshev, beside the loops that one would write without ulpscope. */
#include "tests/bench/bench.h"

#include "base/system/clock.h"
#include "base/util/memory.h"
#include "base/util/numeral.h"

enum { REPEATS = 7 };

static const char path[] = "approx/sin-chebyshev.approx";
static _Alignas(64) float results[RUN_SIZE];
static volatile double sink;

/* Each takes a run and returns its largest absolute error: less than a sweep keeps. */
static double with_mpfr(uint32_t bits) {
    MPFR_DECL_INIT(value, 64);
    double largest = 0;
    for (uint32_t i = 0; i < RUN_SIZE; i++) {
        mpfr_set_flt(value, float_from_bits(bits + i), MPFR_RNDN);
        mpfr_sin(value, value, MPFR_RNDN);
        mpfr_sub_d(value, value, results[i], MPFR_RNDN);
        largest = greater(largest, fabs(mpfr_get_d(value, MPFR_RNDN)));
    }
    return largest;
}

static double with_double_sin(uint32_t bits) {
    double largest = 0;
    for (uint32_t i = 0; i < RUN_SIZE; i++)
        largest = greater(largest, fabs(results[i] - sin((double)float_from_bits(bits + i))));
    return largest;
}

/* Nanoseconds an input, over one run in every `spacing`. */
static double time_loop(const Loops *loops, double (*compare)(uint32_t), uint32_t spacing,
                        int repeats) {
    double best = INFINITY;
    for (int i = 0; i < repeats; i++) {
        const double start = clock_seconds();
        double inputs = 0;
        for (uint32_t bits = 0; bits < float_bits((float)M_PI_2); bits += spacing * RUN_SIZE) {
            loops->polynomial(bits, results);
            if (compare != NULL)
                sink = compare(bits);
            inputs += (double)RUN_SIZE;
        }
        best = lesser(best, (clock_seconds() - start) * 1e9 / inputs);
    }
    return best;
}

static void load(Spec *spec, const Document *more) {
    Error error;
    if (!spec_load(spec, path, more, &error))
        give_up(error.message);
}

static void bench_other_requirements(double usual) {
    Document more = {0};
    Error error;
    static const char *const lines[] = {"monotonic = increasing", "symmetry = odd", "ulp = 5000",
                                        "rel = 4e-4"};
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        document_add_flag(&more, SECTION_REQUIRE, "bench", NULL, lines[i], &error);
    Spec spec;
    load(&spec, &more);
    print_ratio("time with every kind of requirement added",
                time_spec(&spec, kernels_at(0), 1, REPEATS).nanoseconds / usual, NO_TARGET, 0);
    spec_clear(&spec);
    document_clear(&more);
}

/* One thread and two take turns, so that a slow spell of the machine falls on both. */
static void bench_threads(const Spec *spec, const Kernels *kernels) {
    double one = INFINITY;
    double two = INFINITY;
    for (int i = 0; i < 3 * REPEATS; i++) {
        one = lesser(one, time_spec(spec, kernels, 1, 1).nanoseconds);
        two = lesser(two, time_spec(spec, kernels, 2, 1).nanoseconds);
    }
    print_ratio("speed of two threads over one", one / two, AT_LEAST, 1.8);
}

static void bench_averages(const Spec *spec, const Kernels *kernels) {
    SweepOptions options = default_sweep_options();
    options.threads = 1;
    double best[2] = {INFINITY, INFINITY};
    for (int i = 0; i < 6 * REPEATS; i++) {
        options.wants_averages = i % 2 == 1;
        best[i % 2] = lesser(best[i % 2], time_with(spec, kernels, options, 1).nanoseconds);
    }
    print_ratio("time with the averages", best[1] / best[0], AT_MOST, 1.1);
}

void bench_sweep(void) {
    Spec spec;
    load(&spec, NULL);
    const double mpfr = time_loop(loops_for(kernels_at(0)), with_mpfr, 499, 2);
    const double libm = time_loop(loops_for(kernels_at(0)), with_double_sin, 13, 3);
    printf("%s, one core. A plain loop takes %.1f ns an input with MPFR, and %.2f with\n"
           "double sin (both timed on evenly spread runs).\n",
           path, mpfr, libm);
    for (size_t i = 0; kernels_at(i) != NULL; i++) {
        const Kernels *kernels = kernels_at(i);
        const double bare = time_loop(loops_for(kernels), NULL, 1, REPEATS);
        const Timing ours = time_spec(&spec, kernels, 1, REPEATS);
        const bool has_targets = strcmp(kernels->name, "avx512") == 0;
        printf("%s: %.3f ns an input; only evaluating takes %.3f; %s inputs needed MPFR\n",
               kernels->name, ours.nanoseconds, bare, grouped(ours.mpfr_calls).text);
        print_ratio("speed over the MPFR loop", mpfr / ours.nanoseconds,
                    has_targets ? AT_LEAST : NO_TARGET, 400);
        print_ratio("speed over the double sin loop", libm / ours.nanoseconds,
                    has_targets ? AT_LEAST : NO_TARGET, 20);
        print_ratio("time over only evaluating", ours.nanoseconds / bare,
                    strcmp(kernels->name, "portable") != 0 ? AT_MOST : NO_TARGET,
                    has_targets ? 2 : 2.5);
        if (i > 0)
            continue;
        bench_threads(&spec, kernels);
        bench_averages(&spec, kernels);
        bench_other_requirements(ours.nanoseconds);
    }
    spec_clear(&spec);
}
