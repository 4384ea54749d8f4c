/* Every reference, over all 2^32 inputs. */
#include "tests/bench/bench.h"

#include "base/util/memory.h"
#include "base/util/numeral.h"

/* A cheap candidate that is the same for all, so that the time is the reference's. It is right for
 * tiny x where the reference is like sin there, and wrong in every way elsewhere. */
static const char candidate[] = "x*(1 - x*x/6)";

/* Separated by spaces. */
static const char ordinary[] =
    "cos(x) tan(x) asin(x) acos(x) atan(x) sinh(x) cosh(x) tanh(x) asinh(x) acosh(x) atanh(x) "
    "exp(x) "
    "exp2(x) exp10(x) expm1(x) log(x) log2(x) log10(x) log1p(x) sqrt(x) rsqrt(x) cbrt(x) sinpi(x) "
    "asinpi(x) acospi(x) atanpi(x) exp2m1(x) exp10m1(x) log2p1(x) log10p1(x) "
    "cospi(x) tanpi(x) erf(x) erfc(x) erfinv(x) erfcx(x) lambertw(x) abs(x) fmod(x,3) fmod(x,2*pi) "
    "atan2(1,x) hypot(x,1) pow(x,2.4) sigmoid(x) logit(x) softplus(x) silu(x) gelu(x) gelu_tanh(x) "
    "mish(x) elu(x) sinc(x) srgb_to_linear(x) linear_to_srgb(x) sin(pi*x/2) sin(2*pi*x) "
    "sin(x*pi/180) 2^x 1/sqrt(x) 1/x x/2*(1+erf(x/sqrt(2))) (exp(2*x)-1)/(exp(2*x)+1) "
    "exp(x)/(1+exp(x)) 2/(1+exp(-2*x))-1 log(cosh(x)) log(exp(x)-1) log(x+sqrt(x^2+1)) "
    "sin(pi*x)/(pi*x) x*exp(x)/(exp(x)+1) sinh(x)/cosh(x)";
static const char gamma_and_bessel[] =
    "lgamma(x) tgamma(x) digamma(x) j0(x) j1(x) y0(x) y1(x) i0(x)";

static Timing time_reference(const char *reference) {
    char *text =
        format_string("reference = %s\ninterval = all\nformula = %s", reference, candidate);
    const Timing timing = time_sweep(text, kernels_at(0), 1, 1);
    free(text);
    return timing;
}

static void compare_with_sine(const char *references, double sine, double target) {
    List list = {0};
    list_add_split(&list, references);
    for (size_t i = 0; i < list.count; i++) {
        const Timing timing = time_reference(list.items[i]);
        char *label = format_string("%-25s %.2f ns, %9s MPFR", list.items[i], timing.nanoseconds,
                                    grouped(timing.mpfr_calls).text);
        print_ratio(label, timing.nanoseconds / sine, AT_MOST, target);
        free(label);
    }
    list_clear(&list);
}

void bench_references(void) {
    const double sine = time_reference("sin(x)").nanoseconds;
    printf("\nEach reference on all 2^32 inputs, against %s: time over the %.2f ns of sin(x)\n",
           candidate, sine);
    compare_with_sine(ordinary, sine, 3);
    compare_with_sine(gamma_and_bessel, sine, 10);
}
