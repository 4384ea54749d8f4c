/* Other types and modes. */
#include "tests/bench/bench.h"

#include "base/system/clock.h"
#include "base/util/memory.h"
#include "tests/fixtures/narrow.h"

static const char chebyshev[] =
    "reference = sin(x)\nformula = x*poly(x*x, 0.9996436199979504, -0.1655633385816708, "
    "0.007471551686678179)\n";

static void bench_16_bits(void) {
    static const char *const types[] = {"float16", "bfloat16", "q4.12"};
    static const char *const approximations[][2] = {
        {"sine", chebyshev},
        {"tanh", "reference = tanh(x)\nformula = max(-1, min(x, 1))\n"},
        {"GELU", "reference = x/2*(1 + erf(x/sqrt(2)))\nformula = max(x, 0)\n"}};
    puts("\nAll 65,536 inputs of a 16-bit type, on all cores");
    for (size_t i = 0; i < COUNT_OF(types) * COUNT_OF(approximations); i++) {
        const char *type = types[i % COUNT_OF(types)];
        const char *const *approximation = approximations[i / COUNT_OF(types)];
        char *text = format_string("%sinterval = all\ntype = %s\narithmetic = float32",
                                   approximation[1], type);
        char *label = format_string("%s in %s, seconds", approximation[0], type);
        const Timing timing = time_sweep(text, kernels_at(0), default_sweep_options().threads, 2);
        print_ratio(label, timing.nanoseconds * 65536e-9, AT_MOST, 1);
        free(label);
        free(text);
    }
}

static volatile int32_t results[RUN_SIZE];
static volatile double sink;

/* Nanoseconds an input. */
static double time_calls(void) {
    const double start = clock_seconds();
    for (uint32_t raw = 0; raw <= INT32_MAX; raw++)
        results[raw % RUN_SIZE] = quarter_sine_q31((int32_t)raw);
    return (clock_seconds() - start) * 1e9 / INT32_MAX;
}

static double time_mpfr_loop(void) {
    enum { SAMPLES = 1 << 18 };
    MPFR_DECL_INIT(unit, 64);
    MPFR_DECL_INIT(value, 64);
    mpfr_const_pi(unit, MPFR_RNDN);
    mpfr_div_2ui(unit, unit, 32, MPFR_RNDN);
    const double start = clock_seconds();
    for (int32_t sample = 0; sample < SAMPLES; sample++) {
        const int32_t raw = sample * (INT32_MAX / SAMPLES);
        mpfr_mul_si(value, unit, raw, MPFR_RNDN);
        mpfr_sin(value, value, MPFR_RNDN);
        mpfr_sub_d(value, value, quarter_sine_q31(raw) * 0x1p-31, MPFR_RNDN);
        sink = greater(sink, fabs(mpfr_get_d(value, MPFR_RNDN)));
    }
    return (clock_seconds() - start) * 1e9 / (double)SAMPLES;
}

static void bench_q31(void) {
    const double bare = time_calls();
    const double ours = time_sweep("source = tests/fixtures/narrow.h\nsymbol = quarter_sine_q31\n"
                                   "type = q31\nreference = sin(pi/2*x)\ninterval = [0, 1]",
                                   kernels_at(0), 1, 1)
                            .nanoseconds;
    printf(
        "\nA sine in Q31 on 2^31 inputs, one core: %.2f ns an input; only calling it takes %.2f\n",
        ours, bare);
    print_ratio("speed over the MPFR loop", time_mpfr_loop() / ours, AT_LEAST, 100);
    print_ratio("time over only calling", ours / bare, AT_MOST, 3);
}

static void bench_modes(const char *title, const char *approximation, int repeats) {
    static const char *const modes[] = {"rounding = nearest", "rounding = zero", "rounding = up",
                                        "rounding = down", "subnormals = flush"};
    printf("\n%s, one core: time over that of the default mode\n", title);
    /* They take turns, so that a slow spell of the machine falls on all. */
    double best[COUNT_OF(modes)];
    for (int repeat = 0; repeat < repeats; repeat++) {
        for (size_t i = 0; i < COUNT_OF(modes); i++) {
            char *text = format_string("%s\n%s", approximation, modes[i]);
            const double time = time_sweep(text, kernels_at(0), 1, 1).nanoseconds;
            best[i] = repeat == 0 ? time : lesser(best[i], time);
            free(text);
        }
    }
    for (size_t i = 1; i < COUNT_OF(modes); i++)
        print_ratio(modes[i], best[i] / best[0], AT_MOST, 2);
}

void bench_types(void) {
    bench_16_bits();
    bench_q31();
    char *text = format_string("%sinterval = [0, pi/2]", chebyshev);
    bench_modes("The paper's polynomial on [0, pi/2]", text, 3);
    free(text);
    bench_modes("Taylor's, which is x for a small x",
                "reference = sin(x)\nformula = x*poly(x*x, 1, -1/6, 1/120)\ninterval = [0, pi/2]",
                3);
    bench_modes("The system's expf on [-1000, 0]",
                "library = libm.so.6\nsymbol = expf\nreference = exp(x)\ninterval = [-1000, 0]", 1);
}
