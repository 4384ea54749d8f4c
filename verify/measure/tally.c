#include "measure/tally.h"

#include "base/util/memory.h"

/* The greatest whole number up to `value` that leaves this remainder by 3. */
static double grid_below(double value, int64_t remainder) {
    const int64_t whole = (int64_t)floor(value);
    return (double)(whole - ((whole - remainder) % 3 + 3) % 3);
}

/* In units of 2^j the grid has the whole numbers that are (-1)^j modulo 3. So each grid is a part
 * of the next finer one, which makes this associative; and none has 0, on which errors do sit. */
static Band band_union(Band a, Band b) {
    enum { UNIT_BITS = 13 };
    if (a.low <= b.low && a.high >= b.high && a.ceiling >= b.ceiling)
        return a;
    const Band both = {lesser(a.low, b.low), greater(a.high, b.high),
                       greater(a.ceiling, b.ceiling)};
    if (!(both.ceiling > 0 && both.ceiling < INFINITY))
        return both;
    const int exponent = double_exponent(both.ceiling) - UNIT_BITS;
    const int64_t remainder = exponent % 2 == 0 ? 1 : -1;
    const double per_unit = power_of_two(-exponent);
    const double unit = power_of_two(exponent);
    /* An enclosure can give ends in the wrong order, and one of them far beyond the ceiling. That
     * end says nothing yet, and stays as it is. */
    const double far = 2 * both.ceiling;
    return (Band){both.low > far ? both.low : grid_below(both.low * per_unit, remainder) * unit,
                  -both.high > far ? both.high
                                   : -grid_below(-both.high * per_unit, -remainder) * unit,
                  both.ceiling};
}

static double in_band_units(double error, double least) {
    const double size = fabs(error) * BAND_SCALE;
    return size < LEAST_BAND || fabs(error) < least
               ? 0
               : copysign(isinf(error) ? size : lesser(size, GREATEST_BAND), error);
}

Band band_with(Band band, Bounds errors, double least) {
    Band added = {in_band_units(errors.low, least), in_band_units(errors.high, least), 0};
    const double size = greater(-added.low, added.high);
    if (size > 0)
        added.ceiling = power_of_two(double_exponent(size) + (size < INFINITY));
    return band_union(band, added);
}

double band_size(Band band) {
    return greater(-band.low, band.high) / BAND_SCALE;
}

static void locate(Violations *violations, const Plan *plan, Place place) {
    if (is_lower_place(place, violations->lowest))
        violations->lowest = place;
    if (place.x >= plan->origin)
        violations->above = earlier(violations->above, place.x);
    else
        violations->below = later(violations->below, place.x);
}

void violations_note(Violations *violations, const Plan *plan, Place place, bool counts) {
    violations->count += counts;
    locate(violations, plan, place);
}

static bool is_selected(const Selection *selection, size_t index) {
    return selection->count == selection->line->count || selection->has(selection->context, index);
}

void violations_add(Violations *violations, const Plan *plan, Selection selection, bool counts) {
    if (selection.count == 0)
        return;
    violations->count += counts ? selection.count : 0;
    const Line *line = selection.line;
    const Place first = line->first;
    const Ordinal last_x = line_at(line, line->count - 1).x;
    if (is_lower_place(first, violations->lowest) ||
        (last_x >= plan->origin && first.x < violations->above)) {
        size_t index = 0;
        while (!is_selected(&selection, index))
            index++;
        locate(violations, plan, line_at(line, index));
    }
    if (first.x < plan->origin && last_x > violations->below) {
        size_t index = line->count - 1;
        while (!is_selected(&selection, index))
            index--;
        locate(violations, plan, line_at(line, index));
    }
}

void violations_merge(Violations *into, const Violations *from) {
    into->count += from->count;
    if (is_lower_place(from->lowest, into->lowest))
        into->lowest = from->lowest;
    into->above = earlier(into->above, from->above);
    into->below = later(into->below, from->below);
}

static const Violations no_violations = {
    .lowest.x = ORDINAL_END, .above = ORDINAL_END, .below = ORDINAL_START};
static const Maximum no_maximum = {.key = -1, .place.x = ORDINAL_END};

void tally_init(Tally *tally, const Plan *plan) {
    *tally = (Tally){.results = {INFINITY, -INFINITY},
                     .cells = allocate(plan->cell_count, sizeof(Cell)),
                     .cell_count = plan->cell_count,
                     .difference = NO_DIFFERENCE};
    for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
        tally->maxima[metric] = no_maximum;
        tally->maxima[metric].least = least_error(&plan->numerics->result, metric);
        for (size_t i = 0; i < tally->cell_count; i++)
            tally->cells[i].bands[metric] = (Band){INFINITY, -INFINITY, 0};
    }
    for (int i = 0; i < BROKEN_COUNT; i++)
        tally->broken[i] = no_violations;
    for (int i = 0; i < MAX_LIMITS; i++)
        tally->worst[i] = no_maximum;
    for (size_t i = 0; i < tally->cell_count; i++)
        tally->cells[i].mismatches = no_violations;
}

void tally_clear(Tally *tally) {
    free(tally->cells);
    free(tally->difference.columns);
    *tally = (Tally){0};
}

static bool is_lower(double a, double b) {
    return a < b || (a == b && signbit(a));
}

void tally_add_results(Tally *tally, Bounds results) {
    if (is_lower(results.low, tally->results.low))
        tally->results.low = results.low;
    if (is_lower(tally->results.high, results.high))
        tally->results.high = results.high;
}

void tally_add_mismatches(Tally *tally, const Plan *plan, Cell *cell, Selection selection,
                          bool are_nan, bool counts) {
    violations_add(&tally->broken[BROKEN_MISMATCH], plan, selection, counts);
    violations_add(&cell->mismatches, plan, selection, counts);
    if (mismatch_breaks(plan->range, are_nan))
        violations_add(&tally->broken[broken_index(plan->range)], plan, selection, counts);
}

void tally_count_tiny(Tally *tally, const Plan *plan, Ordinal x, uint64_t count) {
    for (size_t i = 0; i < plan->limit_count; i++)
        tally->tiny[i] += is_relative_limit_at(&plan->limits[i], x) ? count : 0;
}

Violations tally_mismatches_under(const Tally *tally, const Plan *plan, const Limit *limit) {
    Violations found = no_violations;
    for (size_t i = 0; i < tally->cell_count; i++)
        if (stretch_has(limit->inputs, plan_column(plan, i).first))
            violations_merge(&found, &tally->cells[i].mismatches);
    return found;
}

static void maximum_merge(Maximum *into, Maximum from) {
    if (maximum_yields_to(into, from.key, from.place))
        *into = from;
}

void tally_merge(Tally *into, const Tally *from) {
    into->inputs += from->inputs;
    into->excepted += from->excepted;
    into->matches += from->matches;
    into->assumed += from->assumed;
    into->assumed_exact += from->assumed_exact;
    for (int i = 0; i < MAX_LIMITS; i++) {
        into->undecided[i] += from->undecided[i];
        into->tiny[i] += from->tiny[i];
        maximum_merge(&into->worst[i], from->worst[i]);
    }
    into->checksum += from->checksum;
    into->earlier_checksum += from->earlier_checksum;
    into->listed_checksum += from->listed_checksum;
    into->scattered += from->scattered;
    into->sample += from->sample;
    into->trail += from->trail;
    tally_add_results(into, from->results);
    difference_merge(&into->difference, &from->difference);
    for (int bin = 0; bin < HISTOGRAM_BINS; bin++)
        into->histogram[bin] += from->histogram[bin];
    for (int i = 0; i < BROKEN_COUNT; i++)
        violations_merge(&into->broken[i], &from->broken[i]);
    for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
        maximum_merge(&into->maxima[metric], from->maxima[metric]);
        for (size_t i = 0; i < into->cell_count; i++)
            into->cells[i].bands[metric] =
                band_union(into->cells[i].bands[metric], from->cells[i].bands[metric]);
    }
    for (size_t i = 0; i < into->cell_count; i++)
        violations_merge(&into->cells[i].mismatches, &from->cells[i].mismatches);
}

void tally_add_errors(Tally *tally, Cell *cell, Place place, const Point *point) {
    for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
        const double error = point->errors[metric];
        if (metric == METRIC_REL && !point->has_relative)
            continue;
        maximum_offer(&tally->maxima[metric], fabs(error), place, point->result);
        const Bounds errors =
            metric == METRIC_REL ? (Bounds){0, fabs(error)} : (Bounds){error, error};
        cell->bands[metric] = band_with(cell->bands[metric], errors, 0);
    }
}

void tally_add_findings(Tally *tally, const Plan *plan, Place place, const Point *point,
                        bool counts) {
    Cell *cell = &tally->cells[plan_cell_of(plan, place)];
    tally->assumed += point->is_assumed && counts;
    for (size_t i = 0; i < plan->limit_count; i++)
        tally->undecided[i] += point->has_open_limit[i] && counts;
    const Line line = line_of_one(place);
    if (point->kind == POINT_MISMATCH)
        tally_add_mismatches(tally, plan, cell, (Selection){.line = &line, .count = 1},
                             isnan(point->result), counts);
    if (point->kind != POINT_FINITE)
        return;
    tally_add_errors(tally, cell, place, point);
    tally_count_tiny(tally, plan, place.x, counts && !point->has_relative);
    for (size_t i = 0; i < plan->limit_count; i++) {
        if (!point->breaks[i])
            continue;
        const bool is_by_size = point_is_oversized(point, i, plan->limits[i].metric);
        violations_note(&tally->broken[is_by_size ? BROKEN_OVERSIZED + i : i], plan, place, counts);
        if (!is_by_size && plan->limits[i].has_own_witness)
            maximum_offer(&tally->worst[i], point_factor(point, i, plan->limits[i].metric), place,
                          point->result);
    }
}

void tally_add(Tally *tally, const Plan *plan, Place place, const Point *point) {
    tally->matches += point->kind == POINT_MATCH;
    if (point->kind == POINT_FINITE)
        tally->histogram[bin_of(point->steps)]++;
    tally_add_findings(tally, plan, place, point, true);
}

bool tally_adds_up(const Tally *tally) {
    const uint64_t mismatches = tally->broken[BROKEN_MISMATCH].count;
    uint64_t binned = 0;
    uint64_t in_cells = 0;
    for (int bin = 0; bin < HISTOGRAM_BINS; bin++)
        binned += tally->histogram[bin];
    for (size_t i = 0; i < tally->cell_count; i++)
        in_cells += tally->cells[i].mismatches.count;
    bool adds_up = binned + tally->matches + mismatches == tally->inputs &&
                   in_cells == mismatches && tally->assumed <= tally->inputs;
    for (int i = 0; i < MAX_LIMITS; i++)
        adds_up &= tally->broken[i].count <= binned && tally->undecided[i] <= tally->assumed &&
                   tally->broken[BROKEN_OVERSIZED + i].count <= tally->tiny[i] &&
                   tally->tiny[i] <= binned;
    for (int i = 0; i < MAX_LIMITS; i++)
        adds_up &= (tally->worst[i].key >= 0) == is_place(tally->worst[i].place);
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        adds_up &= (tally->maxima[metric].key >= 0) == is_place(tally->maxima[metric].place);
    return adds_up;
}
