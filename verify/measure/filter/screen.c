/* Counts the bins of a chunk from the errors that screen_errors.c finds. */
#include "measure/filter/screen.h"

#include "base/util/invariant.h"
#include "measure/filter/screen_limits.h"

typedef struct {
    int first_bin;
    int last_bin;
    size_t above[WORD_BINS]; /* the inputs in higher bins */
} Bins;

/* If the reference is next to a line of the type's values, and on one side of it, this is that
 * side: +1, -1, or 0 for on the line. Each sum here loses under 2 eps of the tail and of itself. */
static bool find_side_of_line(const Screening *work, int *side) {
    const Patch *patch = &work->patch;
    const double ulp = work->ulp / work->scale;
    const double offset = (patch->head[0] - round_to_multiple(patch->middle, ulp)) + patch->tail[0];
    const double drift = (patch->head[1] - round_to_multiple(patch->slope, ulp)) + patch->tail[1];
    const double rounding = 2 * EPS * (fabs(patch->tail[0]) + fabs(patch->tail[1]) * patch->radius);
    const double variation = (fabs(drift) * patch->radius + patch->bend + rounding) * SLACK;
    *side = (offset > 0) - (offset < 0);
    return (fabs(offset) > variation || variation == 0) && fabs(offset) < ulp / 8;
}

/* Results outside the reference's binade: only the ranges of both can be compared. */
static bool bin_by_ranges(const Screening *work, Bins *bins) {
    const Patch *patch = &work->patch;
    const NumberType *type = &work->numerics->result;
    const Rounding rounding = work->numerics->rounding;
    Bounds references = {patch->middle - patch->spread, patch->middle + patch->spread};
    /* The spread cannot tell on which side of a value a plateau lies. */
    const double ulp = work->ulp / work->scale;
    int side;
    if (rounding != ROUND_NEAREST && round_to_multiple(patch->slope, ulp) == 0 &&
        find_side_of_line(work, &side))
        references.low = references.high = round_to_multiple(patch->middle, ulp) + side * ulp / 4;
    const Rounded lowest = type_round(type, references.low, rounding);
    const Rounded highest = type_round(type, references.high, rounding);
    const int64_t least =
        type_rank(type, work->chunk->scan->least) - type_rank(type, highest.value);
    const int64_t most =
        type_rank(type, work->chunk->scan->greatest) - type_rank(type, lowest.value);
    bins->first_bin = bin_of((uint64_t)later(later(least, -most), 0));
    bins->last_bin = bin_of((uint64_t)later(most, -least));
    return bins->first_bin == bins->last_bin;
}

/* The correctly rounded result is within half an ULP of the reference plus this centre. In a
 * directed rounding the middle of the gap always serves; but it makes a tie of each reference that
 * is all but a value, as sin(x) is for a small x. */
static bool find_centre(const Screening *work, double *centre) {
    const Patch *patch = &work->patch;
    const Rounding rounding = work->numerics->rounding;
    *centre = 0;
    if (rounding == ROUND_NEAREST)
        return true;
    const int way = rounding == ROUND_UP || (rounding == ROUND_ZERO && patch->middle < 0) ? 1 : -1;
    int side;
    *centre = way * work->ulp * (!find_side_of_line(work, &side) ? 0.5 : side == way);
    return rounding != ROUND_ZERO || fabs(patch->middle) >= patch->spread;
}

static bool results_share_the_ulp(const Screening *work) {
    const NumberType *type = &work->numerics->result;
    const Scan *scan = work->chunk->scan;
    const double sign = copysign(work->scale, work->patch.middle);
    const double low = lesser(scan->least * sign, scan->greatest * sign);
    const double high = greater(scan->least * sign, scan->greatest * sign);
    return !type_is_floating(type) ||
           (high <= 4 && low >= (work->patch.exponent == type->least_exponent ? -4 : 2));
}

/* Where the ULP is one size, the steps are the error's distance from the centre in ULPs, rounded. A
 * tie may go either way, and below MOST_STEPS the sums here round by less than NEAR_TIE. */
#define MOST_STEPS 0x1p30
#define NEAR_TIE 0x1p-20

static bool find_bins(Screening *work, Bins *bins) {
    double centre;
    if (!results_share_the_ulp(work) || !find_centre(work, &centre))
        return bin_by_ranges(work, bins);
    const Extremes *errors = &work->extremes;
    const Extremes distances = {{errors->least.low - centre, errors->least.high - centre},
                                {errors->greatest.low - centre, errors->greatest.high - centre}};
    const double per_ulp = 1 / work->ulp;
    const double most = extremes_size(&distances).high * per_ulp;
    if (!(most < MOST_STEPS))
        return bin_by_ranges(work, bins);
    bins->first_bin =
        bin_of((uint64_t)(int64_t)(least_size(&distances) * per_ulp + (0.5 - NEAR_TIE)));
    bins->last_bin = bin_of((uint64_t)(int64_t)(most + (0.5 + NEAR_TIE)));
    for (int bin = bins->first_bin; bin < bins->last_bin; bin++) {
        const double edge = (bin_steps(bin) + 0.5) * work->ulp;
        Threshold unused;
        if (!count_errors_beyond(work, centre, (Bounds){edge, edge}, &bins->above[bin], &unused))
            return false;
    }
    return true;
}

static bool may_be_oversized(const Screening *work) {
    const Scan *scan = work->chunk->scan;
    return work->screener->plan->has_relative_limit && !work->patch.is_normal &&
           greater(-scan->least, scan->greatest) > work->numerics->result.least_normal;
}

bool screen_chunk(Screener *screener, const Model *model, const Chunk *chunk, Tally *tally,
                  Cell *cell, Summary *summary) {
    INVARIANT(chunk->line.count % SCREEN_STEP == 0 && chunk->line.count <= RUN_SIZE);
    Screening work;
    if (!screen_errors(&work, screener, model, chunk, summary) || may_be_oversized(&work))
        return false;
    Bins bins;
    Breaches breaches[MAX_LIMITS];
    if (!cell_absorb(cell, summary) || !find_bins(&work, &bins))
        return false;
    if (!find_breaches(&work, tally, summary, breaches))
        return false;
    screener->keeps_errors = work.needed_errors;

    size_t left = chunk->line.count;
    for (int bin = bins.first_bin; bin < bins.last_bin; bin++) {
        INVARIANT(bins.above[bin] <= left);
        tally->histogram[bin] += left - bins.above[bin];
        left = bins.above[bin];
    }
    tally->histogram[bins.last_bin] += left;
    if (!work.patch.is_normal)
        tally_count_tiny(tally, screener->plan, chunk->line.first.x, chunk->line.count);
    add_breaches(screener->plan, chunk, breaches, tally, summary);
    return true;
}
