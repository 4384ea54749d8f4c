#include "measure/average/sample.h"

#include "base/util/memory.h"
#include "base/util/random.h"
#include "calculus/enclose/constant.h"

#include <flint/ulong_extras.h>

enum {
    FIRST_SIZE = 1 << 14,
    LEAST_DRAW = 8,
    MOST_GROWTH = 32, /* from one round to the next */
    /* The work, as an Accumulator counts it, up to which the sample grows: for any figure, and for
     * the mean size and the RMS. Under 0.1 s and about 0.5 s. */
    USUAL_WORK = 1 << 24,
    MOST_WORK = 1 << 27,
    QUICK_SHARE = 16
};

/* The standard error that is aimed at, over the figure: a third of half a unit in its third digit.
 */
#define AIM 2e-4
/* Errors under a cap that is set by this add at most this share to a figure, for each stratum. */
#define NEGLIGIBLE_SHARE 1e-6
/* An error of up to this many RMS is no spike. A few draws can miss one, and the sweep would then
 * add up their whole stratum, at huge arguments with MPFR. */
#define USUAL_RMS 4
/* Errors under their caps can move the mean square by this share of its distance from a limit. */
#define OPEN_SHARE 1e-3

#define EFFORT_OF_WHOLE_SAMPLE 0.1

/* Two independent draws, whose difference gives the variance. */
typedef struct {
    Scaled weight;
    Sums means[2];
    double size; /* of each draw */
    bool is_whole;
} Draws;

typedef struct {
    Strata *strata;
    Accumulator *accumulator;
    const Plan *plan;
    bool is_for_sweep;
    double work_share;
    Random random;
    Draws *draws;
    Scaled weight;
    Scaled sums[SUM_COUNT];
    Scaled variances[SUM_COUNT];
} Sampler;

/* Draws y from one of some equal parts of its interval. */
static Ordinal draw_y(Sampler *sampler, double part, double parts) {
    const NumberType *type = plan_type(sampler->plan, VARIABLE_Y);
    const Span *span = &sampler->plan->spec->intervals[VARIABLE_Y];
    const double share = (part + random_share(&sampler->random)) / parts;
    const Ordinal y =
        type_is_floating(type) && span->least < span->greatest
            ? ordinal_of(type, type_round(type, span->least * (1 - share) + span->greatest * share,
                                          ROUND_NEAREST)
                                   .value)
            : stretch_at(span->ordinals, (uint64_t)(share * (double)stretch_size(span->ordinals)));
    return later(span->ordinals.first, earlier(y, span->ordinals.end - 1));
}

/* Each of these returns the count of its inputs, or 0 on a fault. */

/* A random prime step falls in with no table, and seldom with the roundings. */
static size_t draw_line(Sampler *sampler, Stretch inputs, double size, Sums *sums) {
    const double spacing = (double)stretch_size(inputs) / size;
    const uint64_t step =
        spacing < 2 ? 1
                    : n_nextprime((ulong)(spacing * (0.5 + random_share(&sampler->random) / 2)), 0);
    const uint64_t offset = random_index(&sampler->random, step);
    const Line line = {{.x = stretch_at(inputs, offset)},
                       {.x = (Ordinal)step},
                       (size_t)((stretch_size(inputs) - offset - 1) / step + 1)};
    for (size_t done = 0; done < line.count; done += RUN_SIZE) {
        const Line part =
            line_part(&line, done, (size_t)earlier((Ordinal)(line.count - done), RUN_SIZE));
        if (!accumulator_add(sampler->accumulator, &part, 1, NO_CAP, sums))
            return 0;
    }
    return line.count;
}

/* While y rises, x goes by steps of the golden section, which spreads the pairs evenly. */
static size_t draw_pairs(Sampler *sampler, Stretch inputs, double size, Sums *sums) {
    enum { AT_ONCE = 256 };
    const size_t count = (size_t)size;
    uint64_t turn = random_bits(&sampler->random);
    Line lines[AT_ONCE];
    for (size_t i = 0; i < count; i++, turn += GOLDEN_SECTION) {
        const double share = (double)(turn >> 11) * 0x1p-53;
        const Ordinal x = stretch_at(inputs, (uint64_t)(share * (double)stretch_size(inputs)));
        lines[i % AT_ONCE] = line_of_one(
            (Place){earlier(x, inputs.end - 1), draw_y(sampler, (double)i, (double)count)});
        const bool is_full = i % AT_ONCE == AT_ONCE - 1 || i == count - 1;
        if (is_full && !accumulator_add(sampler->accumulator, lines, i % AT_ONCE + 1, NO_CAP, sums))
            return 0;
    }
    return count;
}

static bool draw(Sampler *sampler, Stretch inputs, double size, Sums *means) {
    *means = (Sums){0};
    const size_t count =
        (sampler->plan->numerics->arity > 1 ? draw_pairs : draw_line)(sampler, inputs, size, means);
    for (Sum sum = 0; sum < SUM_COUNT && count > 0; sum++)
        means->of[sum] = scaled_divide(means->of[sum], scaled_of((double)count));
    return count > 0;
}

static Scaled sum_of(const Draws *draws, Sum sum) {
    return scaled_multiply(scaled_times(draws->weight, 0.5),
                           scaled_add(draws->means[0].of[sum], draws->means[1].of[sum]));
}

static Scaled variance_of(const Draws *draws, Sum sum) {
    const Scaled half =
        scaled_multiply(scaled_times(draws->weight, 0.5),
                        scaled_subtract(draws->means[0].of[sum], draws->means[1].of[sum]));
    return draws->is_whole ? (Scaled){0} : scaled_square(half);
}

/* By its weight, and by what it has been found to add to the mean size and the mean square. */
static double share_of(const Sampler *sampler, const Draws *draws) {
    const double by_weight = scaled_ratio(draws->weight, sampler->weight);
    if (!scaled_is_positive(sampler->sums[SUM_SQUARE]))
        return by_weight;
    return (by_weight + scaled_ratio(sum_of(draws, SUM_SIZE), sampler->sums[SUM_SIZE]) +
            scaled_ratio(sum_of(draws, SUM_SQUARE), sampler->sums[SUM_SQUARE])) /
           3;
}

static bool take_round(Sampler *sampler, double size) {
    const double rows = (double)stretch_size(plan_inputs(sampler->plan, VARIABLE_Y));
    const double least_draw =
        ceil((double)LEAST_DRAW * lesser(sampler->work_share * (double)QUICK_SHARE, 1));
    for (size_t i = 0; i < sampler->strata->count; i++) {
        const Stretch inputs = sampler->strata->all[i].inputs;
        Draws *draws = &sampler->draws[i];
        const double all = (double)stretch_size(inputs) * rows;
        const double wanted = lesser(greater(size * share_of(sampler, draws) / 2, least_draw), all);
        if (draws->is_whole || wanted < 2 * draws->size)
            continue;
        draws->is_whole = sampler->is_for_sweep && 4 * wanted > all;
        if (draws->is_whole && draws->size > 0) {
            sampler->accumulator->work += all;
            continue;
        }
        draws->size = wanted;
        if (!draw(sampler, inputs, wanted, &draws->means[0]) ||
            !draw(sampler, inputs, wanted, &draws->means[1]))
            return false;
    }
    for (Sum sum = 0; sum < SUM_COUNT; sum++) {
        sampler->sums[sum] = sampler->variances[sum] = (Scaled){0};
        for (size_t i = 0; i < sampler->strata->count; i++) {
            const Draws *draws = &sampler->draws[i];
            sampler->sums[sum] = scaled_add(sampler->sums[sum], sum_of(draws, sum));
            sampler->variances[sum] = scaled_add(sampler->variances[sum], variance_of(draws, sum));
        }
    }
    return true;
}

/* The factor by which a sample of random inputs would have to grow. */
static double shortfall(const Sampler *sampler, Sum sum) {
    const Scaled aim = scaled_times(sampler->sums[sum], sum == SUM_SQUARE ? 2 * AIM : AIM);
    return scaled_is_positive(sampler->variances[sum])
               ? fmin(scaled_ratio(sampler->variances[sum], scaled_square(aim)), MOST_GROWTH)
               : 0;
}

static bool take_rounds(Sampler *sampler) {
    const double work_share = sampler->work_share;
    for (double size = (double)FIRST_SIZE * sqrt(work_share);;) {
        const double start = sampler->accumulator->work;
        if (!take_round(sampler, size))
            return false;
        const double work = greater(sampler->accumulator->work - start, size);
        const double of_sizes =
            greater(shortfall(sampler, SUM_SIZE), shortfall(sampler, SUM_SQUARE));
        const double of_rest =
            greater(shortfall(sampler, SUM_ERROR), shortfall(sampler, SUM_CORRECT));
        const double spent = sampler->accumulator->work;
        const double growth = greater(
            of_sizes > 1 ? lesser(2 * of_sizes + 1, ((double)MOST_WORK * work_share - spent) / work)
                         : 0,
            of_rest > 1 ? lesser(2 * of_rest + 1, ((double)USUAL_WORK * work_share - spent) / work)
                        : 0);
        if (growth < 2)
            return true;
        size *= lesser(growth, MOST_GROWTH);
    }
}

/* Well above all that the sample met, so that the sweep seldom finds more. The envelope does not
 * show smaller errors than the least. */
static double least_cap(const Sampler *sampler, const Draws *draws) {
    const double least =
        greater(least_error(&sampler->plan->numerics->result, METRIC_ABS), LEAST_BAND);
    const double met = greater(greater(draws->means[0].largest, draws->means[1].largest), least);
    return lesser(2 * met, DBL_MAX);
}

static double cap_of(const Sampler *sampler, const Draws *draws) {
    const Scaled *sums = sampler->sums;
    const Scaled room = scaled_is_positive(draws->weight)
                            ? scaled_divide(scaled_of(NEGLIGIBLE_SHARE), draws->weight)
                            : (Scaled){0};
    const double negligible =
        fmin(scaled_to_double(scaled_multiply(room, sums[SUM_SIZE])),
             scaled_to_double(scaled_sqrt(scaled_multiply(room, sums[SUM_SQUARE]))));
    const double usual =
        scaled_is_positive(sums[SUM_FINITE])
            ? USUAL_RMS *
                  scaled_to_double(scaled_sqrt(scaled_divide(sums[SUM_SQUARE], sums[SUM_FINITE])))
            : 0;
    return greater(least_cap(sampler, draws), fmin(fmax(negligible, usual), DBL_MAX));
}

/* So that a limit on the RMS is decided by errors that were all added up. */
static void lower_caps_for(Sampler *sampler, const Requirement *requirement) {
    const Scaled square = scaled_square(
        scaled_of(constant_to_double(&sampler->plan->spec->expr, requirement->limit, MPFR_RNDN)));
    const Scaled distance = scaled_abs(scaled_subtract(
        scaled_multiply(square, sampler->sums[SUM_FINITE]), sampler->sums[SUM_SQUARE]));
    const Scaled room = scaled_times(distance, OPEN_SHARE / (double)sampler->strata->count);
    for (size_t i = 0; i < sampler->strata->count; i++) {
        Draws *draws = &sampler->draws[i];
        double *cap = &sampler->strata->all[i].cap;
        const Scaled excess = scaled_subtract(scaled_divide(room, draws->weight), square);
        *cap = fmin(*cap, scaled_to_double(scaled_sqrt(scaled_positive_part(excess))));
        draws->is_whole |= *cap < least_cap(sampler, draws);
    }
}

/* Finds the strata in which the models of lines fit only a few neighbours, as for tan at 1e6. False
 * on a fault. */
static bool mark_oscillatory(Sampler *sampler) {
    enum { PROBE_SIZE = 256, MOST_STEPS = 16 };
    Accumulator *accumulator = sampler->accumulator;
    for (size_t i = 0; i < sampler->strata->count && !takes_lines(sampler->plan->numerics); i++) {
        Stratum *stratum = &sampler->strata->all[i];
        if (stretch_size(stratum->inputs) < RUN_SIZE)
            continue;
        const Line line = {{.x = stretch_at(stratum->inputs, stretch_size(stratum->inputs) / 2)},
                           {.x = 1},
                           PROBE_SIZE};
        const double before = accumulator->work;
        if (!accumulator_add(accumulator, &line, 1, DBL_MAX, &(Sums){0}))
            return false;
        stratum->is_oscillatory =
            accumulator->work - before > (double)MOST_STEPS * accumulator->step_work +
                                             WORK_OF_GRADE * PROBE_SIZE + (double)PROBE_SIZE;
    }
    return true;
}

static bool conclude(Sampler *sampler, Moments *moments) {
    const Spec *spec = sampler->plan->spec;
    for (size_t i = 0; i < sampler->strata->count; i++)
        sampler->strata->all[i].cap = cap_of(sampler, &sampler->draws[i]);
    if (sampler->is_for_sweep && !mark_oscillatory(sampler))
        return false;
    for (size_t i = 0; i < spec->requirement_count && sampler->is_for_sweep; i++)
        if (spec->requirements[i].kind == REQUIRE_RMS)
            lower_caps_for(sampler, &spec->requirements[i]);
    for (size_t i = 0; i < sampler->strata->count; i++) {
        const Draws *draws = &sampler->draws[i];
        double *cap = &sampler->strata->all[i].cap;
        if (draws->is_whole) {
            *cap = NO_CAP;
            continue;
        }
        for (int sum = 0; sum < SUM_COUNT; sum++) {
            moment_add(moments, MOMENT_SAMPLED + sum, sum_of(draws, (Sum)sum));
            moment_add(moments, MOMENT_VARIANCE + sum, variance_of(draws, (Sum)sum));
        }
        moment_add(moments, MOMENT_SAMPLED_WEIGHT, draws->weight);
        moment_add(moments, MOMENT_SAMPLED_CAP,
                   scaled_multiply(draws->weight, scaled_square(scaled_of(*cap))));
    }
    return true;
}

/* A small effort shrinks the sample too, unless a verdict rests on it. */
static double work_share_for(const Spec *spec, SamplePurpose purpose) {
    const bool follows_effort =
        spec_is_searched(spec) && spec_requirement(spec, REQUIRE_RMS) == NULL;
    const double share = follows_effort ? lesser(spec->effort / EFFORT_OF_WHOLE_SAMPLE, 1) : 1;
    return (purpose == SAMPLE_FOR_QUICK ? 1.0 / (double)QUICK_SHARE : 1) * share * sqrt(share);
}

bool sample_strata(Strata *strata, Accumulator *accumulator, SamplePurpose purpose,
                   Moments *moments) {
    const Plan *plan = accumulator->judge->plan;
    const Scaled of_y = weight_of(plan, VARIABLE_Y, plan_inputs(plan, VARIABLE_Y));
    Sampler sampler = {.strata = strata,
                       .accumulator = accumulator,
                       .plan = plan,
                       .is_for_sweep = purpose == SAMPLE_FOR_SWEEP,
                       .work_share = work_share_for(plan->spec, purpose),
                       .random = random_from(FIRST_SIZE),
                       .weight = scaled_multiply(
                           weight_of(plan, VARIABLE_X, plan_inputs(plan, VARIABLE_X)), of_y)};
    moment_add(moments, MOMENT_WEIGHT, sampler.weight);
    if (sampler.is_for_sweep && spec_input_count(plan->spec) <= (double)MOST_UNSAMPLED)
        return true;
    sampler.draws = allocate(strata->count, sizeof(Draws));
    for (size_t i = 0; i < strata->count; i++)
        sampler.draws[i].weight =
            scaled_multiply(weight_of(plan, VARIABLE_X, strata->all[i].inputs), of_y);
    const bool is_good = take_rounds(&sampler) && conclude(&sampler, moments);
    free(sampler.draws);
    return is_good;
}
