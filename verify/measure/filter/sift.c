/* The kernel splits the reference into the nearest float and a rest, and computes in floats
 *
 *   e = (result - nearest) - rest.
 *
 * In ULPs of the reference, with u = 2^-24: the rest is at most 1/2, so rounding it costs u/2. An
 * ULP is at least 2^-124, so an underflow of the rest or of the bound costs u/4 each. The first
 * subtraction rounds by u (|e| + 1/2) and the second by u |e|. So e is within 2 u |e| + 1.5 u +
 * bound, and the bound itself is rounded by u. The code rounds each count of u up. */
#include "measure/filter/sift.h"

#include "base/util/invariant.h"
#include "measure/filter/screen_limits.h"

/* Between these no ULP, and no inverse of one, underflows or overflows. */
#define LEAST_SIZE 0x1p-100F
#define GREATEST_SIZE 0x1p126F

static Bounds around(double value, double relative_bound, double bound) {
    const double whole = fabs(value) * relative_bound + bound;
    return (Bounds){value - whole, value + whole};
}

/* `bound` is that of each absolute error, apart from 3 u of the error itself. */
static bool summarise(const Sifted *sifted, Summary *summary, double *bound) {
    /* Clear of all floats and midpoints, the nearest float and the rest give the correctly rounded
     * reference, and the rest tells its binade. The clearance is off by 1.25 u from the rest and
     * the bound, and by under u from its own two subtractions. A NaN among the bounds shows only in
     * the widest. */
    if (!(sifted->least_size >= LEAST_SIZE && sifted->greatest_size <= GREATEST_SIZE &&
          sifted->widest_bound < 0.25F && sifted->clearance > 4 * U && isfinite(sifted->least[1]) &&
          isfinite(sifted->greatest[1])))
        return false;
    const double in_ulps = 2 * U + sifted->widest_bound * (1 + 2 * U);
    const double bounds[2] = {
        in_ulps * power_of_two(double_exponent(sifted->greatest_size) - FRACTION_BITS), in_ulps};
    *bound = bounds[0];
    for (int i = 0; i < 2; i++)
        summary->of[i == 0 ? METRIC_ABS : METRIC_ULP] =
            (Extremes){around(sifted->least[i], 3 * U, bounds[i]),
                       around(sifted->greatest[i], 3 * U, bounds[i])};
    /* To the 3 u of the error, the divisor adds u and the quotient u. An ULP is at most 2 u of the
     * reference, which leaves a factor of 2 for the products of all these. */
    const Bounds relative = around(sifted->relative, 6 * U, in_ulps * (2 * FLT_EPSILON));
    summary->of[METRIC_REL] = (Extremes){.greatest = {greater(relative.low, 0), relative.high}};
    return true;
}

/* Counts the errors over a constant limit on the absolute error. False if an error is too near it
 * to tell. To the 3 u of an error a threshold adds u, and FLT_MIN keeps it from underflowing. */
static bool count_breaches(const Limit *limit, const Kernels *kernels, const float *errors,
                           double bound, Breaches *breaches) {
    const float sizes[2] = {(float)((limit->bounds.low - bound) * (1 - 5 * U) - FLT_MIN),
                            (float)((limit->bounds.high + bound) * (1 + 5 * U) + FLT_MIN)};
    return count_beyond_both(kernels, errors, GRADE_SIZE, 0, sizes, &breaches->count,
                             &breaches->threshold);
}

static bool is_infinite_at(const void *words, size_t index) {
    return isinf(reals_in(words)[index]);
}

static bool is_nan_at(const void *words, size_t index) {
    return isnan(reals_in(words)[index]);
}

/* The references are finite, so a result that is not is a mismatch. It was counted as correct. */
static void add_strays(const Plan *plan, const Kernels *kernels, const Chunk *chunk, Tally *tally,
                       Cell *cell) {
    const Selection strays[2] = {{&chunk->line,
                                  kernels->count_outside(&float32_type, chunk->words, GRADE_SIZE,
                                                         (Bounds){-FLT_MAX, FLT_MAX}),
                                  is_infinite_at, chunk->words},
                                 {&chunk->line,
                                  kernels->count_bits(chunk->words, GRADE_SIZE, QUIET_NAN_BITS),
                                  is_nan_at, chunk->words}};
    for (int is_nan = 0; is_nan < 2; is_nan++) {
        tally->histogram[0] -= strays[is_nan].count;
        tally_add_mismatches(tally, plan, cell, strays[is_nan], is_nan, true);
    }
}

bool sift_chunk(const Plan *plan, const Tolerance *tolerances, const Kernels *kernels,
                ReferenceArrays references, const Chunk *chunk, Tally *tally, Cell *cell,
                Summary *summary) {
    INVARIANT(chunk->line.count == GRADE_SIZE);
    if (!type_is_float32(&plan->numerics->result))
        return false;
    _Alignas(64) uint32_t steps[GRADE_SIZE];
    _Alignas(64) float errors[GRADE_SIZE];
    const Sifted sifted = kernels->sift(reals_in(chunk->words), chunk->scan->is_finite, references,
                                        plan->numerics->rounding, errors, steps);
    double bound;
    if (!summarise(&sifted, summary, &bound))
        return false;
    if (chunk_is_zero(chunk))
        summary->of[METRIC_REL].greatest = (Bounds){1, 1};
    Breaches breaches[MAX_LIMITS];
    for (size_t i = 0; i < plan->limit_count; i++) {
        const Limit *limit = &plan->limits[i];
        const Bounds size = extremes_size(&summary->of[limit->metric]);
        breaches[i].count = 0;
        if (!stretch_has(limit->inputs, chunk->line.first.x) ||
            size.high <= limit_bounds(tolerances, plan, i).low ||
            holds_by_share(tolerances, plan, i, summary->of[METRIC_REL].greatest.high))
            continue;
        if (limit->varies || limit->metric != METRIC_ABS ||
            !count_breaches(limit, kernels, errors, bound, &breaches[i]))
            return false;
        breaches[i].factor = factors_of(size, limit->bounds, NEGLIGIBLE_ERROR);
    }
    if (!cell_absorb(cell, summary))
        return false;
    add_breaches(plan, chunk, breaches, tally, summary);
    kernels->count_steps(steps, bin_of(sifted.steps_bound), tally->histogram);
    if (!chunk->scan->is_finite)
        add_strays(plan, kernels, chunk, tally, cell);
    return true;
}
