#include "measure/compare/offset.h"

#include "base/util/floats.h"

/* The distance to the next float up, from the one with these bits. */
static double spacing_at(int64_t bits) {
    return ldexp(FLT_TRUE_MIN, (int)later((bits >> (FLT_MANT_DIG - 1)) - 1, 0));
}

/* Among floats of one sign, a difference of bits is a count of steps away from zero. */
Offset offset_between(const Kernels *kernels, const NumberType *type, const Chunk *chunk,
                      const Chunk *other) {
    const Scan *scan = chunk->scan;
    if (chunk->words == NULL || !type_is_float32(type) || chunk->line.count % SCREEN_STEP != 0 ||
        scan == NULL || !scan->is_finite || !(scan->least > 0 || scan->greatest < 0))
        return (Offset){0};
    const int sign = scan->least > 0 ? 1 : -1;
    const BitGaps gaps = kernels->measure_gaps(chunk->words, other->words, chunk->line.count);
    const int64_t least = gaps.least;
    const int64_t greatest = gaps.greatest;
    const int64_t lowest =
        float_bits((float)lesser(fabs(scan->least), fabs(scan->greatest))) + earlier(least, 0);
    const int64_t highest =
        float_bits((float)greater(fabs(scan->least), fabs(scan->greatest))) + later(greatest, 0);
    const int64_t most_steps = later(greatest, -least);
    return (Offset){.is_known = lowest >= 0 && highest < INFINITY_BITS,
                    .differing = gaps.nonzero,
                    .most_steps = (uint64_t)most_steps,
                    .direction = sign * ((least >= 0) - (greatest <= 0)),
                    .size = {(double)later(later(least, -greatest), 1) * spacing_at(lowest),
                             (double)most_steps * spacing_at(highest)}};
}
