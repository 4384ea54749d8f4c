/* The kernel splits the reference into the nearest float and a rest, and computes in floats
 *
 *   e = (result - nearest) - rest.
 *
 * In ULPs of the reference, with u = 2^-24: the rest is at most 1/2, so rounding it costs u/2. An
 * ULP is at least 2^-124, so an underflow of the rest or of the bound costs u/4 each. The first
 * subtraction rounds by u (|e| + 1/2) and the second by u |e|. So e is within 2 u |e| + 1.5 u +
 * bound, and the bound itself is rounded by u. The code rounds each count of u up. */
#include "sweep/sift.h"

#include "base/invariant.h"

#define UNIT_ROUNDOFF 0x1p-24

/* Between these no ULP, and no inverse of one, underflows or overflows. */
#define LEAST_SIZE 0x1p-100F
#define GREATEST_SIZE 0x1p126F

static Bounds around(double value, double relative_bound, double bound) {
    const double whole = fabs(value) * relative_bound + bound;
    return (Bounds){value - whole, value + whole};
}

static bool summarise(const Sifted *sifted, Summary *summary) {
    /* Clear of all floats and midpoints, the nearest float and the rest give the correctly rounded
     * reference, and the rest tells its binade. The clearance is off by 1.25 u from the rest and
     * the bound, and by under u from its own two subtractions. A NaN among the bounds shows only in
     * the widest. */
    if (!(sifted->least_size >= LEAST_SIZE && sifted->greatest_size <= GREATEST_SIZE &&
          sifted->widest_bound < 0.25F && sifted->clearance > 4 * UNIT_ROUNDOFF &&
          isfinite(sifted->least[1]) && isfinite(sifted->greatest[1])))
        return false;
    const double in_ulps = 2 * UNIT_ROUNDOFF + sifted->widest_bound * (1 + 2 * UNIT_ROUNDOFF);
    const double bounds[2] = {
        in_ulps * power_of_two(double_exponent(sifted->greatest_size) - FRACTION_BITS), in_ulps};
    for (int i = 0; i < 2; i++)
        summary->of[i == 0 ? METRIC_ABS : METRIC_ULP] =
            (Extremes){around(sifted->least[i], 3 * UNIT_ROUNDOFF, bounds[i]),
                       around(sifted->greatest[i], 3 * UNIT_ROUNDOFF, bounds[i])};
    /* To the 3 u of the error, the divisor adds u and the quotient u. An ULP is at most 2 u of the
     * reference, which leaves a factor of 2 for the products of all these. */
    const Bounds relative =
        around(sifted->relative, 6 * UNIT_ROUNDOFF, in_ulps * (2 * FLT_EPSILON));
    summary->of[METRIC_REL] = (Extremes){.greatest = {greater(relative.low, 0), relative.high}};
    return true;
}

bool sift_piece(const Plan *plan, const Allowance *allowances, const Kernels *kernels,
                ReferenceArrays references, const Piece *piece, Tally *tally, Cell *cell,
                Summary *summary) {
    INVARIANT(piece->line.count == GRADE_SIZE);
    if (!piece->scan->is_finite || !type_is_float32(&plan->numerics->result))
        return false;
    _Alignas(64) uint32_t steps[GRADE_SIZE];
    const Sifted sifted = kernels->sift(reals_in(piece->words), references,
                                        plan->numerics->rounding, GRADE_SIZE, steps);
    if (!summarise(&sifted, summary))
        return false;
    if (piece_is_zero(piece))
        summary->of[METRIC_REL].greatest = (Bounds){1, 1};
    for (size_t i = 0; i < plan->limit_count; i++)
        if (stretch_has(plan->limits[i].inputs, piece->line.first.x) &&
            extremes_size(&summary->of[plan->limits[i].metric]).high >
                limit_bounds(allowances, plan, i).low &&
            !holds_by_share(allowances, plan, i, summary->of[METRIC_REL].greatest.high))
            return false;
    summary->exceeded = 0;
    if (!cell_absorb(cell, summary))
        return false;
    /* From the top bin down, until all are counted. */
    size_t counted = 0;
    for (int bin = bin_of(sifted.steps_bound); counted < GRADE_SIZE; bin--) {
        const size_t from_here =
            bin == 0 ? GRADE_SIZE
                     : kernels->count_steps_above(steps, GRADE_SIZE, (uint32_t)bin_steps(bin - 1));
        INVARIANT(from_here >= counted);
        tally->histogram[bin] += from_here - counted;
        counted = from_here;
    }
    return true;
}
