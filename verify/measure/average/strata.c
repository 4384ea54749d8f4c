#include "measure/average/strata.h"

#include "base/util/memory.h"

/* Narrow enough for one model on most references. */
enum { EQUAL_PARTS = 32 };

Strata strata_for(const Plan *plan, bool is_exhaustive) {
    const NumberType *type = &plan->numerics->input;
    const Span *interval = &plan->spec->interval;
    Strata strata = {.has_tallied_correct = is_exhaustive && !takes_lines(plan->numerics) &&
                                            plan->end - plan->first > MOST_UNSAMPLED};
    const double part =
        interval->greatest / (double)EQUAL_PARTS - interval->least / (double)EQUAL_PARTS;
    for (Ordinal first = plan->first; first < plan->end;) {
        const Ordinal even_end = earlier(even_stretch(type, first).end, plan->end);
        const double length = value_at(type, even_end - 1) - value_at(type, first);
        const Ordinal parts = length > part ? (Ordinal)ceil(length / part) : 1;
        const Ordinal size = (even_end - first - 1) / parts + 1;
        for (; first < even_end; first = earlier(first + size, even_end)) {
            strata.all = grow(strata.all, strata.count, sizeof(Stratum));
            strata.all[strata.count++] =
                (Stratum){.inputs = {first, earlier(first + size, even_end)}, .cap = NO_CAP};
        }
    }
    return strata;
}

static Scaled distance_between(double a, double b) {
    return scaled_abs(scaled_subtract(scaled_of(a), scaled_of(b)));
}

/* Twice the length of what is rounded to an input, on one side of it. */
static Scaled reach_of(const NumberType *type, const Span *span, Ordinal input, int side) {
    const double value = value_at(type, input);
    const Ordinal neighbour = side == LOW ? input - 1 : input + 1;
    if (stretch_has(span->ordinals, neighbour))
        return distance_between(value_at(type, neighbour), value);
    const double end = lesser(greater(span->values[side], type->least), type->greatest);
    return scaled_times(distance_between(end, value), 2);
}

Scaled weight_of(const Plan *plan, Variable variable, Stretch inputs) {
    const NumberType *type = plan_type(plan, variable);
    const Span *span = &plan->spec->intervals[variable];
    if (!type_is_floating(type) || span->least == span->greatest)
        return scaled_of((double)stretch_size(inputs));
    const Scaled length =
        distance_between(value_at(type, inputs.end - 1), value_at(type, inputs.first));
    return scaled_add(scaled_times(length, 2),
                      scaled_add(reach_of(type, span, inputs.first, LOW),
                                 reach_of(type, span, inputs.end - 1, HIGH)));
}

static Scaled weight_at(const Plan *plan, Place place) {
    return scaled_multiply(weight_of(plan, VARIABLE_X, (Stretch){place.x, place.x + 1}),
                           weight_of(plan, VARIABLE_Y, (Stretch){place.y, place.y + 1}));
}

static const Stratum *stratum_of(const Strata *strata, Ordinal x) {
    size_t low = 0;
    for (size_t high = strata->count; high - low > 1;) {
        const size_t middle = (low + high) / 2;
        *(strata->all[middle].inputs.first <= x ? &low : &high) = middle;
    }
    return &strata->all[low];
}

/* Inputs of one weight, and of one run so that batches and shards change no sum. Within an even
 * stretch only the first and the last can weigh other than the rest. */
static Line even_part(const Plan *plan, const Line *line, size_t done) {
    const Ordinal first = line_ordinal(line, done);
    const Stretch even = stretch_overlap(line_even_stretch(plan->numerics, line, done),
                                         plan_inputs(plan, line_variable(line)));
    const bool is_at_edge = first == even.first || first == even.end - 1;
    return line_until(
        line, done, is_at_edge ? first + 1 : earlier(even.end - 1, next_multiple(first, RUN_SIZE)));
}

static bool add_above(Accumulator *accumulator, const Line *line, const Stratum *stratum,
                      Moments *moments) {
    const double cap = stratum->cap;
    const Plan *plan = accumulator->judge->plan;
    for (size_t done = 0; done < line->count;) {
        const Line part = even_part(plan, line, done);
        Sums sums = {0};
        if (stratum->is_oscillatory && cap != NO_CAP
                ? !accumulator_add_outliers(accumulator, &part, cap, &sums)
                : !accumulator_add(accumulator, &part, 1, cap, &sums))
            return false;
        /* The sample counts these too. Only their errors are beyond it. */
        if (cap != NO_CAP)
            sums.of[SUM_FINITE] = sums.of[SUM_CORRECT] = sums.of[SUM_EXCEPTED] = (Scaled){0};
        const Scaled weight = weight_at(plan, part.first);
        for (int sum = 0; sum < SUM_COUNT; sum++)
            moment_add(moments, MOMENT_SURE + sum, scaled_multiply(weight, sums.of[sum]));
        done += part.count;
    }
    return true;
}

bool strata_add_line(const Strata *strata, Accumulator *accumulator, const Tally *tally,
                     const Line *line, Moments *moments) {
    const Plan *plan = accumulator->judge->plan;
    for (size_t done = 0; done < line->count;) {
        const Place place = line_at(line, done);
        const Stratum *stratum = stratum_of(strata, place.x);
        const size_t cell = plan_cell_of(plan, place);
        const Line in_cell = plan_line_in_cell(plan, cell, line, done);
        const Line part =
            line->step.x != 0 ? line_until(&in_cell, 0, stratum->inputs.end) : in_cell;
        const Band band = tally->cells[cell].bands[METRIC_ABS];
        const bool has_any = stratum->cap == NO_CAP || band_size(band) > stratum->cap;
        if (has_any && !add_above(accumulator, &part, stratum, moments))
            return false;
        done += part.count;
    }
    return true;
}

/* An input at the edge of a binade or of the interval is given the weight of the others. They are
 * over MOST_UNSAMPLED in all, so that moves the share by under 1e-4 of the whole. */
void strata_add_correct(const Plan *plan, Stretch inputs, uint64_t correct, Moments *moments) {
    const NumberType *type = &plan->numerics->input;
    const double weight =
        type_is_floating(type) ? 2 * type_ulp(type, value_at(type, inputs.first)) : 1;
    moment_add(moments, MOMENT_SURE + SUM_CORRECT, scaled_of(weight * (double)correct));
}
