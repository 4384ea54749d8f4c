/* The kernel works on the reference scaled into [2, 4), where an ULP of float32 is 2^-22. It
 * computes
 *
 *   z = result scale - head0   head0 is a multiple of an ULP. If |z| <= 1, the scaled result is a
 *                              multiple of half an ULP, and z is exact; else z is within u |z|.
 *   d = z - head1 k            head1 has 12 bits and |k| <= 2^11, so the product is exact. It is at
 *                              most 1/4, so an inexact z is at most 4/3 |d|, and d is within
 *                              (1 + 4/3) u |d|.
 *   e = d - tail(k)            With T the sum of the sizes of the tail's terms, rounding its
 *                              coefficients and Horner's six operations add 7 u T. The subtraction
 *                              adds u |e|, and |d| <= |e| + T.
 *
 * So e is within 3.4 u |e| + 9.4 u T of the result's distance from the patch, and the patch is
 * within its bound of the reference. u and eps are in evaluation/kernel/rounding.h. */
#include "measure/filter/screen_errors.h"

#include "base/util/invariant.h"

#define SCALED_ULP 0x1p-22

/* The second term above, rounded up. */
#define TAIL_ROUNDING (10 * U)

/* The most that the reference may move over half of a chunk: under the 1/4 above, and a tenth of
 * the reference. */
#define STEEPEST 0.2

/* Nothing in the kernel may overflow or underflow. So it takes no larger scaled result, a smaller
 * slope stays in the tail, a smaller tail is left out, and so is a term that is a smaller share of
 * it. The least that remains is 2^(-48 - 28) over a radius^3 of 2^33. */
#define LARGEST_RESULT 0x1p100
#define FLAT_SLOPE 0x1p-36
#define FLAT_TAIL 0x1p-48
#define SLIGHT_TERM 0x1p-28

enum { SLOPE_BITS = 12 };

_Static_assert(RUN_SIZE / 2 <= 1 << (FLT_MANT_DIG - SLOPE_BITS - 1), "head1 k is exact");

static void prepare_in_floats(Screening *work) {
    const Patch *patch = &work->patch;
    const double scale = work->scale;
    const double radius = patch->radius;
    const double slope = patch->slope * scale;
    const double head[2] = {
        round_to_multiple(patch->middle * scale, SCALED_ULP),
        fabs(slope) < FLAT_SLOPE
            ? 0
            : round_to_multiple(slope, power_of_two(double_exponent(slope) + 1 - SLOPE_BITS))};
    Screen *screen = &work->screen;
    *screen = (Screen){.scale = (float)scale, .head = {(float)head[0], (float)head[1]}};
    INVARIANT(screen->scale == scale && screen->head[0] == head[0] && screen->head[1] == head[1]);

    double tail[4];
    double sizes[4];
    double rounding = 0;
    double radius_power = 1;
    for (int i = 0; i < 4; i++) {
        const double from_head = i < 2 ? patch->head[i] * scale - head[i] : 0;
        tail[i] = from_head + patch->tail[i] * scale;
        sizes[i] = fabs(tail[i]) * radius_power;
        /* eps of each for the two lines above, and of tail0 again when it is the centre below. */
        rounding += 4 * EPS * (fabs(from_head) * radius_power + sizes[i]);
        radius_power *= radius;
    }
    const double total = sizes[0] + sizes[1] + sizes[2] + sizes[3];
    screen->tail_terms = total < FLAT_TAIL ? 0 : sizes[2] + sizes[3] < U * total ? 2 : 4;
    double bound =
        patch->bound * scale + rounding + (screen->tail_terms > 0 ? TAIL_ROUNDING * total : 0);
    for (int i = screen->tail_terms > 0 ? 0 : 1; i < 4; i++) {
        const bool is_kept = i < screen->tail_terms && sizes[i] > SLIGHT_TERM * total;
        screen->tail[i] = is_kept ? (float)tail[i] : 0;
        bound += is_kept ? 0 : sizes[i];
    }
    const double centre = screen->tail_terms > 0 ? 0 : tail[0];
    work->left_out = (Bounds){centre - bound * SLACK, centre + bound * SLACK};
}

/* An error e from the cubic is within `bound` + 2 eps |e| of the true one: the line is exact, the
 * first subtraction rounds by eps (|e| + T), Horner's rule by 6 eps T, and the second by eps |e|.
 */
static Cubic cubic_of(const Screening *work, double *bound) {
    const Patch *patch = &work->patch;
    Cubic cubic = {.head = {patch->head[0], patch->head[1]}, .scale = work->scale};
    double total = 0;
    for (int i = 3; i >= 0; i--) {
        cubic.tail[i] = patch->tail[i];
        total = total * patch->radius + fabs(patch->tail[i]);
    }
    *bound = (patch->bound + 8 * EPS * total) * SLACK;
    return cubic;
}

/* Other types need doubles to find their errors. Rounded to floats, in which they may underflow,
 * those go through the same kernel as results against a reference of 0. An underflow costs half of
 * the least float. So does one of the weighted error, for which the bound is halved. */
static void prepare_in_doubles(Screening *work) {
    double cubic_bound;
    const Cubic cubic = cubic_of(work, &cubic_bound);
    work->screener->kernels->subtract_cubic(&cubic, &work->numerics->result, work->chunk->words,
                                            work->chunk->line.count, work->screener->errors);
    work->has_errors = true;
    work->screen = (Screen){.scale = 1};
    const double bound = cubic_bound * work->scale + 2 * FLT_TRUE_MIN;
    work->left_out = (Bounds){-bound, bound};
}

static bool prepare_kernel(Screening *work) {
    const Patch *patch = &work->patch;
    const double slope = patch->slope * work->scale;
    const Scan *scan = work->chunk->scan;
    if (fabs(slope) * patch->radius > STEEPEST ||
        greater(-scan->least, scan->greatest) * work->scale > LARGEST_RESULT)
        return false;
    if (type_is_float32(&work->numerics->result))
        prepare_in_floats(work);
    else
        prepare_in_doubles(work);
    work->relative_bound = ERROR_ROUNDING;
    if (patch->is_normal) {
        const double inverse = 1 / (patch->middle * work->scale);
        work->screen.weight[0] = (float)fabs(inverse);
        work->screen.weight[1] =
            fabs(slope) < FLAT_SLOPE * U ? 0 : (float)(-slope * inverse * fabs(inverse));
    }
    return true;
}

static ScreenExtremes run_kernel(Screening *work, bool keeps_errors) {
    const Screener *screener = work->screener;
    if (!type_is_float32(&work->numerics->result))
        return screener->kernels->screen(&work->screen, screener->errors, work->chunk->line.count,
                                         NULL);
    work->has_errors = keeps_errors;
    return screener->kernels->screen(&work->screen, reals_in(work->chunk->words),
                                     work->chunk->line.count,
                                     keeps_errors ? screener->errors : NULL);
}

/* The true error where the kernel found this one. The two subtractions round by eps each. */
static Bounds enclose_error(const Screening *work, double error) {
    const double bound = fabs(error) * (work->relative_bound + 8 * EPS);
    return (Bounds){error - bound - work->left_out.high, error + bound - work->left_out.low};
}

/* For an error that is constant + slope k, within `bound`. It has its extremes at the ends, and so
 * has its ratio to the linear part of the reference. */
static void summarise_line(Screening *work, double constant, double slope, double bound) {
    const Patch *patch = &work->patch;
    const double ends[2] = {-patch->radius, patch->radius - 1};
    double errors[2];
    /* An error is rounded four times: a coefficient, its product with k, the sum, and an end.
     * Within a binade the reference's linear part is rounded by under 5 eps, and the quotient
     * adds 1. */
    bound = (bound + 16 * EPS * (fabs(constant) + fabs(slope) * patch->radius)) * SLACK;
    const double reference_bound = patch->bend * work->scale;
    work->relative = (Bounds){0, 0};
    for (int side = LOW; side <= HIGH; side++) {
        errors[side] = constant + slope * ends[side];
        if (!patch->is_normal)
            continue;
        const double size = fabs(patch->middle + patch->slope * ends[side]) * work->scale;
        work->relative.low =
            greater(work->relative.low, (fabs(errors[side]) - bound) / (size + reference_bound));
        work->relative.high =
            greater(work->relative.high,
                    size > reference_bound ? (fabs(errors[side]) + bound) / (size - reference_bound)
                                           : INFINITY);
    }
    const double least = lesser(errors[LOW], errors[HIGH]);
    const double greatest = greater(errors[LOW], errors[HIGH]);
    work->extremes =
        (Extremes){{least - bound, least + bound}, {greatest - bound, greatest + bound}};
}

/* The results are level + slope k, with no rounding. */
static void summarise_against_line(Screening *work, double level, double slope) {
    const Patch *patch = &work->patch;
    const double scale = work->scale;
    const double from_head[2] = {level - patch->head[0] * scale, slope - patch->head[1] * scale};
    const double rounding = 2 * EPS * (fabs(from_head[0]) + fabs(from_head[1]) * patch->radius);
    summarise_line(work, from_head[0] - patch->tail[0] * scale,
                   from_head[1] - patch->tail[1] * scale, patch->bend * scale + rounding);
}

/* With r = slope k/middle and |b| <= bend/|middle|, the kernel's weight is (1 - r)/|middle| where
 * the truth is 1/(|middle| (1 + r + b)). Their ratio is 1 - s, with |s| = |r^2 - b (1 - r)| at most
 * 1.1 (r^2 + |b|), since |r| <= 1/10. While the bound is under 1/10, 1/(1 - s) is within 1.1 |s| of
 * 1, and 1.1^2 < 1.5. The weight and its product take under 4 u, the error has ERROR_ROUNDING, and
 * the same 1.1 makes that 9 u. What is left out is divided by a reference of at least 2. */
static void enclose_relative(Screening *work, double weighted) {
    const Patch *patch = &work->patch;
    const double inverse = work->screen.weight[0] * work->scale;
    const double ratio = fabs(patch->slope) * patch->radius * inverse;
    const double bound = 1.5 * (ratio * ratio + patch->bend * inverse) + 9 * U;
    const double offset = greatest_size(work->left_out) / 2;
    work->relative = (Bounds){weighted * (1 - bound) - offset,
                              bound < 0.1 ? weighted * (1 + bound) + offset : INFINITY};
}

static void summarise_by_kernel(Screening *work) {
    const ScreenExtremes found = run_kernel(work, work->screener->keeps_errors);
    const Screen *screen = &work->screen;
    const bool has_no_tail = screen->tail_terms == 0 && type_is_float32(&work->numerics->result);
    /* Then z = head1 k, which is small, so nothing was rounded. */
    if (has_no_tail && found.least == 0 && found.greatest == 0) {
        summarise_against_line(work, screen->head[0], screen->head[1]);
        return;
    }
    /* With |e| < 1/2, |z| < 1 is exact; and with a slope of whole half ULPs, so is d. */
    const bool is_whole = round_to_multiple(screen->head[1], SCALED_ULP / 2) == screen->head[1];
    if (has_no_tail && is_whole && greater(-found.least, found.greatest) < 0.5)
        work->relative_bound = 0;
    work->extremes =
        (Extremes){enclose_error(work, found.least), enclose_error(work, found.greatest)};

    enclose_relative(work, found.weighted);
}

static void fill_summary(const Screening *work, Summary *summary) {
    const double units[] = {
        [METRIC_ABS] = power_of_two(work->patch.exponent - 1), [METRIC_ULP] = 1 / work->ulp};
    const Extremes *scaled = &work->extremes;
    for (Metric metric = METRIC_ABS; metric <= METRIC_ULP; metric += METRIC_ULP - METRIC_ABS)
        summary->of[metric] = (Extremes){
            {scaled->least.low * units[metric], scaled->least.high * units[metric]},
            {scaled->greatest.low * units[metric], scaled->greatest.high * units[metric]}};
    const Bounds relative = chunk_is_zero(work->chunk)
                                ? (Bounds){1, 1}
                                : (Bounds){greater(work->relative.low, 0), work->relative.high};
    summary->of[METRIC_REL] =
        (Extremes){.greatest = work->patch.is_normal ? relative : (Bounds){-INFINITY, -INFINITY}};
}

bool keep_errors(Screening *work) {
    work->needed_errors = true;
    if (work->has_errors)
        return true;
    if (work->screen.scale == 0 && !prepare_kernel(work))
        return false;
    if (!work->has_errors)
        run_kernel(work, true);
    return true;
}

bool count_beyond_both(const Kernels *kernels, const float *errors, size_t error_count,
                       float centre, const float *sizes, size_t *count, Threshold *threshold) {
    size_t counts[2];
    kernels->count_beyond(errors, error_count, centre, sizes, counts);
    INVARIANT(counts[0] >= counts[1]);
    *count = counts[0];
    *threshold = (Threshold){errors, centre, sizes[1]};
    return counts[0] == counts[1];
}

bool count_errors_beyond(Screening *work, double centre, Bounds size, size_t *count,
                         Threshold *threshold) {
    if (!keep_errors(work))
        return false;
    /* The kernel's error has ERROR_ROUNDING, its distance from the centre and a threshold are each
     * rounded to a float, and one u is for their products. The least bound keeps a threshold from
     * underflowing. */
    const double share = ERROR_ROUNDING + 3 * U;
    const double off_centre = fabs(centre) * ERROR_ROUNDING;
    const double bound = (greatest_size(work->left_out) + off_centre) * (1 + 2 * share) + FLT_MIN;
    const float sizes[2] = {(float)(size.low * (1 - share) - bound),
                            (float)(size.high * (1 + share) + bound)};
    return count_beyond_both(work->screener->kernels, work->screener->errors,
                             work->chunk->line.count, (float)centre, sizes, count, threshold);
}

/* A constant result needs no kernel, if the reference is straight enough beside the error. */
static bool summarise(Screening *work) {
    const Scan *scan = work->chunk->scan;
    const double straight_enough = 0x1p-20; /* either way is sound; this is the kernel's accuracy */
    if (scan->least == scan->greatest) {
        summarise_against_line(work, scan->least * work->scale, 0);
        if (work->patch.bend * work->scale <=
            straight_enough * extremes_size(&work->extremes).low + NEGLIGIBLE_ERROR)
            return true;
    }
    if (!prepare_kernel(work))
        return false;
    summarise_by_kernel(work);
    return true;
}

static bool start(Screening *work, Screener *screener, const Model *model, const Chunk *chunk) {
    work->screener = screener;
    work->model = model;
    work->chunk = chunk;
    work->numerics = screener->plan->numerics;
    work->screen.scale = 0;
    work->has_errors = work->needed_errors = false;
    if (!chunk->scan->is_finite || !patch_init(&work->patch, model, chunk))
        return false;
    work->scale = power_of_two(1 - work->patch.exponent);
    work->ulp = power_of_two(type_ulp_exponent(&work->numerics->result, work->patch.exponent)) *
                work->scale;
    return true;
}

bool screen_errors(Screening *work, Screener *screener, const Model *model, const Chunk *chunk,
                   Summary *summary) {
    if (!start(work, screener, model, chunk) || !summarise(work))
        return false;
    fill_summary(work, summary);

    return true;
}

/* The cubic's value is within the bound and eps of the reference, which is at least 2 when scaled.
 * With the error's 2 eps and the quotient's, a ratio q is within 4 eps q + (1 + q) bound/2. */
void screen_sharpen(Screener *screener, const Model *model, const Chunk *chunk, Summary *summary) {
    Screening work;
    if (!start(&work, screener, model, chunk))
        return;
    double bound;
    const Cubic cubic = cubic_of(&work, &bound);
    const CubicExtremes found = screener->kernels->measure_from_cubic(
        &cubic, &work.numerics->result, chunk->words, chunk->line.count);
    bound *= work.scale;
    work.left_out = (Bounds){-bound, bound};
    work.relative_bound = 0; /* enclose_error has eps enough */
    work.extremes = (Extremes){enclose_error(&work, found.least * work.scale),
                               enclose_error(&work, found.greatest * work.scale)};
    const double ratio_bound = 8 * EPS * found.relative + (1 + found.relative) * bound / 2;
    work.relative = (Bounds){found.relative - ratio_bound, found.relative + ratio_bound};
    fill_summary(&work, summary);
}
