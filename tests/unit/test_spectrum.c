/* The parts of the spectrum, against plain sums and MPFR. */
#include "tests/support/support.h"

#include "measure/spectrum/fourier.h"
#include "measure/spectrum/sinusoid.h"

static double random_unit(void) {
    return (double)random_below(1ULL << 53) * 0x1p-53;
}

TEST(the_transform_is_the_plain_sum) {
    enum { MOST_VALUES = 300 };
    for (int round = case_count(60); round > 0; round--) {
        const double period = round % 3 == 0   ? power_of_two(2 + (int)random_below(7))
                              : round % 3 == 1 ? (double)(4 + random_below(MOST_VALUES - 4))
                                               : 4 + random_unit() * (MOST_VALUES - 4);
        const size_t count = 1 + random_below((uint64_t)ceil(period));
        double values[MOST_VALUES];
        for (size_t j = 0; j < count; j++)
            values[j] = random_unit() - 0.5;
        Complex *sums = fourier_sums(values, count, period);
        for (size_t n = 0; 2 * (double)n <= period; n++) {
            Complex miss = sums[n];
            for (size_t j = 0; j < count; j++) {
                const double angle = 2 * M_PI * fmod((double)(n * j), period) / period;
                miss.real -= values[j] * cos(angle);
                miss.imaginary += values[j] * sin(angle);
            }
            CHECK(hypot(miss.real, miss.imaginary) < 1e-12, "order %zu of %zu in %.17g", n, count,
                  period);
        }
        free(sums);
    }
}

TEST(the_sinusoid_is_good_to_its_promise) {
    static const double origins[] = {0, -3, 1e6};
    Spec spec;
    spec_of(&spec, "type = float64\nreference = 1/4 - 3*cos(2 - 7*x)\ninterval = all\nformula = x");
    Sinusoid *sinusoid = allocate(1, sizeof(Sinusoid));
    MPFR_DECL_INIT(value, 256);
    for (size_t i = 0; i < COUNT_OF(origins); i++) {
        sinusoid_init(sinusoid, &spec, origins[i]);
        for (int round = case_count(3000); round > 0; round--) {
            const double x = origins[i] + random_unit();
            mpfr_set_d(value, x, MPFR_RNDN);
            mpfr_mul_si(value, value, -7, MPFR_RNDN);
            mpfr_add_si(value, value, 2, MPFR_RNDN);
            mpfr_cos(value, value, MPFR_RNDN);
            mpfr_mul_si(value, value, 3, MPFR_RNDN);
            mpfr_d_sub(value, 0.25, value, MPFR_RNDN);
            const double result = mpfr_get_d(value, MPFR_RNDN);
            mpfr_d_sub(value, result, value, MPFR_RNDN);
            const WavePoint point = sinusoid_compare(sinusoid, x, result);
            const double miss =
                point.error - mpfr_get_d(value, MPFR_RNDN) / sinusoid->amplitude.head;
            CHECK(fabs(miss) < SINUSOID_ERROR, "%a is off by %g", x, miss);
            ASSERT_NEAR(hypot(point.sine, point.cosine), 1.0, 1e-15);
        }
    }
    free(sinusoid);
    spec_clear(&spec);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_transform_is_the_plain_sum),
                                       cmocka_unit_test(the_sinusoid_is_good_to_its_promise)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
