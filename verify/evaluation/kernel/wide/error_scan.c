/* Finds where the errors of a line are largest. No figure but an envelope is taken from here, for
 * the judge takes the inputs that this names. Nothing is fused, so every width gives the same bits.
 */
#include "evaluation/kernel/wide/wide.h"

enum { GROUP = ERROR_SCAN_STEP / DOUBLE_LANES, INDEX_MASK = LONGEST_ERROR_SCAN - 1 };

/* Errors in ULPs stay finite below this. */
#define GREATEST_ERROR 0x1p100
#define LEAST_UNIT 0x1p-900

/* With its index in the last bits, so that one maximum finds both. */
INLINE Doubles tagged(Doubles size, Longs index) {
    return (Doubles)(((Longs)size & ~(int64_t)INDEX_MASK) | index);
}

static void untag(Doubles greatest, double *size, size_t *index) {
    const uint64_t bits = double_bits(greatest_double(greatest));
    *size = double_from_bits(bits & ~(uint64_t)INDEX_MASK);
    *index = bits & INDEX_MASK;
}

ErrorScan WIDE(scan_errors)(const Taylor *taylor, double unit, const NumberType *type,
                            const double *results, size_t count) {
    const double per_unit = 1 / unit;
    const Doubles zero = doubles_of(0);
    const Doubles least_normal = doubles_of(greater(type->least_normal * per_unit, LEAST_UNIT));
    const Doubles least_ulp = doubles_of(greater(type->least_ulp * per_unit, LEAST_UNIT));
    const double ulp_share = type_is_floating(type) ? power_of_two(1 - type->precision) : 0;
    const double greatest_error = type_is_float64(type) ? GREATEST_ERROR : INFINITY;
    Doubles tops[3] = {zero, zero, zero};
    Doubles least[2] = {doubles_of(INFINITY), doubles_of(INFINITY)};
    Doubles greatest[2] = {-least[0], -least[0]};
    Doubles strays = doubles_of(-INFINITY);
    Doubles j;
    Longs index;
    const size_t middle = count / 2;
    for (int lane = 0; lane < DOUBLE_LANES; lane++) {
        index[lane] = lane;
        j[lane] = lane - (double)middle;
    }
    for (size_t done = 0; done < count; done += ERROR_SCAN_STEP) {
        Doubles t[GROUP];
        Doubles tail[GROUP];
        UNROLLED for (int v = 0; v < GROUP; v++) {
            t[v] = (j + (double)(v * DOUBLE_LANES)) * taylor->scale;
            tail[v] = doubles_of(taylor->tail[taylor->terms - 1]);
        }
        for (int i = taylor->terms - 2; i >= 0; i--) {
            UNROLLED for (int v = 0; v < GROUP; v++) tail[v] = tail[v] * t[v] + taylor->tail[i];
        }
        UNROLLED for (size_t v = 0; v < GROUP; v++) {
            const Doubles head = j * taylor->head[1] + taylor->head[0];
            const Doubles error =
                (load_doubles(results + done + v * DOUBLE_LANES) * per_unit - head) - tail[v];
            const Mask is_sane = is_less(abs_doubles(error), doubles_of(greatest_error));
            const Doubles size =
                choose(is_sane, max_doubles(abs_doubles(error) - taylor->bound, zero), zero);
            const Doubles reference = abs_doubles(head + tail[v]);
            const Doubles ulp = max_doubles(power_below(reference) * ulp_share, least_ulp);
            const Doubles sizes[2] = {size, size * inverse_of_power(ulp)};
            const Doubles relative =
                choose(is_less(reference, least_normal), zero, size / reference);
            strays = choose(is_sane, strays, j);
            tops[0] = max_doubles(tops[0], tagged(sizes[0], index));
            tops[1] = max_doubles(tops[1], tagged(relative, index));
            tops[2] = max_doubles(tops[2], tagged(sizes[1], index));
            UNROLLED for (int kind = 0; kind < 2; kind++) {
                least[kind] = min_doubles(least[kind], flip_by(sizes[kind], error));
                greatest[kind] = max_doubles(greatest[kind], flip_by(sizes[kind], error));
            }
            j += (double)DOUBLE_LANES;
            index += (int64_t)DOUBLE_LANES;
        }
    }
    const double stray = greatest_double(strays);
    ErrorScan scan = {.absolute = {-greatest_double(-least[0]), greatest_double(greatest[0])},
                      .in_ulps = {-greatest_double(-least[1]), greatest_double(greatest[1])},
                      .stray = isinf(stray) ? count : (size_t)(stray + (double)middle)};
    for (int metric = 0; metric < 3; metric++)
        untag(tops[metric], &scan.sizes[metric], &scan.indices[metric]);
    return scan;
}
