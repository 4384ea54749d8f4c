#include "measure/compare/nearer.h"

#include "base/util/memory.h"
#include "evaluation/model/split.h"
#include "measure/filter/screen_errors.h"

typedef enum { NEARER_OWN, NEARER_PEER, NEARER_NEITHER, NEARER_OPEN } Nearer;

NearerCounter *nearer_new(Judge *judge, const Peers *peers, Tally *tally) {
    NearerCounter *counter = allocate_aligned(sizeof(NearerCounter));
    counter->judge = judge;
    counter->peers = peers;
    counter->tally = tally;
    return counter;
}

/* Returns the column of an input of a line, and how many inputs from it on stay in that. */
static DifferenceColumn *column_from(const NearerCounter *counter, const Line *line, size_t first,
                                     size_t *count) {
    const Plan *plan = counter->judge->plan;
    const size_t cell = plan_cell_of(plan, line_at(line, first));
    *count = plan_line_in_cell(plan, cell, line, first).count;
    return difference_column(&counter->tally->difference, cell % plan->column_count,
                             plan->column_count);
}

void nearer_count_inputs(NearerCounter *counter) {
    const Line *line = &counter->chunk->line;
    for (size_t done = 0, count; done < line->count; done += count) {
        DifferenceColumn *column = column_from(counter, line, done, &count);
        column->judged += count;
    }
}

static Nearer the_one_that(bool own, bool peer) {
    return own == peer ? NEARER_NEITHER : own ? NEARER_OWN : NEARER_PEER;
}

/* Beside a special, only a match is nearer than anything. */
static Nearer nearer_to_special(const NumberType *type, const double results[2], double correct) {
    return the_one_that(kind_of_special(type, results[0], correct) == POINT_MATCH,
                        kind_of_special(type, results[1], correct) == POINT_MATCH);
}

/* The side is that of the reference from the middle of the results. */
static Nearer nearer_by_side(const double results[2], int side) {
    return side == 0 ? NEARER_NEITHER
                     : the_one_that((side > 0) == (results[0] > results[1]),
                                    (side > 0) != (results[0] > results[1]));
}

/* This is the rule. The others are only faster ways to it. */
static Nearer judge_nearer(Judge *judge, Place place, const double results[2]) {
    const Input input = input_at(judge->plan->numerics, place);
    const Point point = judge_exactly(judge, input, 0);
    if (point.overflows || !isfinite(point.correct))
        return nearer_to_special(&judge->plan->numerics->result, results, point.correct);
    if (!isfinite(results[0]) || !isfinite(results[1]))
        return the_one_that(isfinite(results[0]), isfinite(results[1]));
    return nearer_by_side(results, judge_side_of_middle(judge, input, results[0], results[1]));
}

/* Two-sum: returns a + b, and adds the size of its rounding error to `lost`. */
static double add_and_note(double a, double b, double *lost) {
    const double sum = a + b;
    const double part = sum - a;
    *lost += fabs((a - (sum - part)) + (b - part));
    return sum;
}

/* It takes the roundings as they are, so a tie or a tiny tail is decided where they are 0. */
static Nearer nearer_by_enclosure(const NumberType *type, const double results[2], Split reference,
                                  double unit) {
    if (isnan(reference.head) && reference.bound == 0)
        return nearer_to_special(type, results, NAN);
    if (!((fabs(reference.head) + reference.bound) * SLACK * unit < type->greatest) &&
        !type->saturates)
        return NEARER_OPEN;
    if (!isfinite(results[0]) || !isfinite(results[1]))
        return isfinite(reference.bound) ? the_one_that(isfinite(results[0]), isfinite(results[1]))
                                         : NEARER_OPEN;
    const double scaled[2] = {results[0] / unit, results[1] / unit};
    if (scaled[0] * unit != results[0] || scaled[1] * unit != results[1])
        return NEARER_OPEN;
    double lost = 0;
    const double own = add_and_note(reference.head, -scaled[0], &lost);
    const double both = add_and_note(own, add_and_note(reference.head, -scaled[1], &lost), &lost);
    const double twice_gap = add_and_note(both, 2 * reference.tail, &lost);
    const double margin = (lost + 2 * reference.bound) * SLACK;
    return fabs(twice_gap) > margin || margin == 0
               ? nearer_by_side(results, (twice_gap > 0) - (twice_gap < 0))
               : NEARER_OPEN;
}

/* The arrays are those of the inputs from `first` on, if the reference has any. */
static void add_each(const NearerCounter *counter, const Chunk *ours, const Chunk *theirs,
                     Stretch indices, const ChunkReference *reference, ReferenceArrays arrays,
                     DifferenceColumn *column) {
    const NumberType *type = &counter->judge->plan->numerics->result;
    for (size_t i = (size_t)indices.first, at = 0; i < (size_t)indices.end; i++, at++) {
        const double results[2] = {chunk_result(ours, type, i), chunk_result(theirs, type, i)};
        if (results_match(results[0], results[1]))
            continue;
        Nearer nearer =
            reference->knowledge == KNOWN_SPECIAL
                ? nearer_to_special(type, results, reference->special)
            : arrays.head != NULL
                ? nearer_by_enclosure(type, results, split_at(arrays, at), reference->unit)
                : NEARER_OPEN;
        if (nearer == NEARER_OPEN && !counter->judge->has_failed)
            nearer = judge_nearer(counter->judge, line_at(&ours->line, i), results);
        if (nearer < NEARER_NEITHER)
            column->nearer[nearer]++;
    }
}

/* Near an overflow the nearer result may be the infinite one, which the kernel does not know. */
static bool suits_kernel(const Numerics *numerics, const Chunk *part,
                         const ChunkReference *reference) {
    return part->words != NULL && reference->knowledge == KNOWN_EACH &&
           (numerics->result.saturates ||
            greatest_size(reference_range(reference)) < numerics->result.greatest);
}

/* With an error e and a difference d, the other's error is the larger where d (2 e + d) > 0. Each
 * of the sums here has the sign of the exact one. Returns whether that settles the whole part. */
static bool add_by_screen(NearerCounter *counter, const Chunk *part,
                          const ChunkReference *reference) {
    const Offset *offset = &counter->peers->all->offset;
    if (!offset->is_known || offset->direction == 0 || reference->block == NULL ||
        reference->taylor == NULL || part->line.count != counter->chunk->line.count)
        return false;
    Screener screener = {.plan = counter->judge->plan,
                         .errors = counter->errors,
                         .kernels = counter->peers->kernels};
    Screening work;
    Summary summary;
    if (!screen_errors(&work, &screener, reference->block, part, &summary))
        return false;
    const Extremes *errors = &summary.of[METRIC_ABS];
    const Bounds along = offset->direction > 0
                             ? (Bounds){errors->least.low, errors->greatest.high}
                             : (Bounds){-errors->greatest.high, -errors->least.low};
    const Nearer nearer =
        the_one_that(2 * along.low + offset->size.low > 0, 2 * along.high + offset->size.high < 0);
    if (nearer == NEARER_NEITHER)
        return false;
    size_t count;
    column_from(counter, &part->line, 0, &count)->nearer[nearer] += offset->differing;
    return true;
}

void nearer_add(void *context, const Chunk *part, const ChunkReference *reference) {
    NearerCounter *counter = context;
    const Numerics *numerics = counter->judge->plan->numerics;
    const Kernels *kernels = counter->peers->kernels;
    const Chunk theirs =
        chunk_of(&counter->peers->all->chunk, part->line, chunk_index_of(counter->chunk, part));
    const bool uses_kernel = suits_kernel(numerics, part, reference);
    if (uses_kernel && add_by_screen(counter, part, reference))
        return;
    DifferenceColumn *column = NULL;
    for (size_t done = 0, in_column = 0; done < part->line.count;) {
        column = in_column == 0 ? column_from(counter, &part->line, done, &in_column) : column;
        ReferenceArrays arrays = {0};
        const size_t expanded =
            reference->knowledge == KNOWN_EACH
                ? reference_expand(reference, kernels, part, done, &counter->room, &arrays)
                : in_column;
        const size_t count = expanded < in_column ? expanded : in_column;
        const Nearness found = uses_kernel && count % NEARNESS_STEP == 0
                                   ? kernels->count_nearer(&numerics->result, part->words + done,
                                                           theirs.words + done, arrays, count)
                                   : (Nearness){.open = count};
        for (int side = 0; side < 2 && found.open == 0; side++)
            column->nearer[side] += found.nearer[side];
        if (found.open > 0)
            add_each(counter, part, &theirs, (Stretch){(Ordinal)done, (Ordinal)(done + count)},
                     reference, arrays, column);
        done += count;
        in_column -= count;
    }
}
