/* Limits that vary, and a formula with a condition and a table, over all 2^32 inputs. */
#include "tests/bench/bench.h"

#include "base/util/memory.h"

static const char exponential[] =
    "reference = exp(x)\ninterval = all\nformula = ldexp(poly(r, 1, 1, 1/2, 1/6, 1/24, 1/120, "
    "1/720), k)\n"
    "[let]\nt = clamp(x, -110, 90)\nk = rint(t*M_LOG2E)\nr = t - k*0.693359375 + k*2.1219444e-4\n";
static const char sine[] = "reference = sin(x)\ninterval = all\nformula = x*(1 - x*x/6)\n";

/* Lines between the whole numbers up to 4. */
static const char table[] =
    "reference = tanh(x)\ninterval = all\nformula = a < 4 ? copysign(low + (a - i)*(high - low), "
    "x) : sign(x)\n"
    "[let]\na = abs(x)\ni = floor(a)\nlow = table(i, 0, tanh(1), tanh(2), tanh(3))\n"
    "high = table(i, tanh(1), tanh(2), tanh(3), tanh(4))\n";

static double time_with_limit(const char *approximation, const char *limit) {
    char *text = format_string("%s[require]\n%s", approximation, limit);
    const double nanoseconds = time_sweep(text, kernels_at(0), 1, 1).nanoseconds;
    free(text);
    return nanoseconds;
}

void bench_language(void) {
    static const char *const limits[][4] = {
        {"exp, holds", exponential, "ulp = 3 + 2*abs(x)", "ulp = 3"},
        {"exp, holds", exponential, "abs = 1e-8 + 1e-5*abs(ref)", "rel = 1e-5"},
        {"exp, fails", exponential, "ulp = 0.6 + abs(x)/100", "ulp = 0.6"},
        {"sin, fails", sine, "ulp = 3 + 2*abs(x)", "ulp = 3"},
        {"sin, fails", sine, "abs = 1e-8 + 1e-5*abs(ref)", "abs = 1e-5"},
        {"sin, fails", sine, "abs = 2^-11 on [-pi, pi]", "abs = 2^-11"}};
    puts("\nA limit that varies, on all 2^32 inputs: time over that with a constant one");
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        char *label = format_string("%s: %s", limits[i][0], limits[i][2]);
        print_ratio(label,
                    time_with_limit(limits[i][1], limits[i][2]) /
                        time_with_limit(limits[i][1], limits[i][3]),
                    AT_MOST, 1.5);
        free(label);
    }
    Spec spec;
    Error error;
    if (!spec_from_text(&spec, "bench", table, &error))
        give_up(error.message);
    const double swept = time_spec(&spec, kernels_at(0), 1, 1).nanoseconds;
    printf("A formula with a condition and two tables: %.2f ns an input\n", swept);
    print_ratio("time over only evaluating it", swept / time_evaluation(&spec, 1), AT_MOST, 4);
    spec_clear(&spec);
}
