#include "measure/grade/grader.h"

#include <math.h>
#include <string.h>

void grader_init(Grader *grader, Judge *judge, Tally *tally, const Kernels *kernels) {
    *grader = (Grader){.judge = judge,
                       .tally = tally,
                       .limits = {.grading = &grader->grading,
                                  .tally = tally,
                                  .tolerances = tolerances_new(judge->plan, kernels)}};
    grading_init(&grader->grading, judge, kernels);
}

void grader_clear(Grader *grader) {
    tolerances_free(grader->limits.tolerances, grader->judge->plan);
    grading_clear(&grader->grading);
}

static Point judge_in(const Grader *grader, const Chunk *chunk, size_t index) {
    return judge_place(grader->judge, line_at(&chunk->line, index),
                       chunk_result(chunk, &grader->grading.numerics->result, index));
}

static void add_by_judge(const Grader *grader, const Chunk *chunk, size_t index) {
    if (grader->judge->has_failed)
        return;
    const Point point = judge_in(grader, chunk, index);
    tally_add(grader->tally, grader->judge->plan, line_at(&chunk->line, index), &point);
}

void grader_judge_each(const Grader *grader, const Chunk *chunk) {
    for (size_t i = 0; i < chunk->line.count; i++)
        add_by_judge(grader, chunk, i);
}

/* Selects the mismatches of a chunk whose results are NaN, or the others. */
typedef struct {
    Judge *judge;
    const Chunk *chunk;
    double correct;
    bool is_nan;
} MismatchSearch;

static bool is_mismatch(const void *context, size_t index) {
    const MismatchSearch *search = context;
    const double result =
        chunk_result(search->chunk, &search->judge->plan->numerics->result, index);
    return (isnan(result) != 0) == search->is_nan &&
           judge_special(search->judge, line_at(&search->chunk->line, index), result,
                         search->correct) == POINT_MISMATCH;
}

/* Counts those that are not NaN, and those that are. Scanned words have only one NaN. */
static void count_mismatches(const Grading *grading, MismatchSearch *search, size_t *counts) {
    const Chunk *chunk = search->chunk;
    if (chunk->words == NULL) {
        for (int is_nan = 0; is_nan < 2; is_nan++) {
            search->is_nan = is_nan;
            for (size_t i = 0; i < chunk->line.count; i++)
                counts[is_nan] += is_mismatch(search, i);
        }
        return;
    }
    const size_t count = chunk->line.count;
    const size_t nans = chunk->scan->is_finite
                            ? 0
                            : grading->kernels->count_bits(chunk->words, count, QUIET_NAN_BITS);
    counts[0] = count - nans;
    if (isnan(search->correct))
        return;
    counts[0] -=
        grading->kernels->count_bits(chunk->words, count, float_bits((float)search->correct));
    counts[1] = nans;
}

void grader_add_special(const Grader *grader, const Chunk *chunk, double correct) {
    MismatchSearch search = {.judge = grader->judge, .chunk = chunk, .correct = correct};
    size_t counts[2] = {0, 0};
    /* No special is 0, so if that matches, any result does. */
    const NumberType *type = &grader->grading.numerics->result;
    if (kind_of_special(type, 0, correct) != POINT_MATCH)
        count_mismatches(&grader->grading, &search, counts);
    grader->tally->matches += chunk->line.count - counts[0] - counts[1];
    for (int is_nan = 0; is_nan < 2; is_nan++) {
        search.is_nan = is_nan;
        tally_add_mismatches(grader->tally, grader->judge->plan, grader->cell,
                             (Selection){&chunk->line, counts[is_nan], is_mismatch, &search},
                             is_nan, true);
    }
}

void grader_load(Grader *grader, const Chunk *chunk, ReferenceArrays references, double unit) {
    if (grader->has_any_added)
        memset(grader->has_errors_added, 0, sizeof grader->has_errors_added);
    grader->has_any_added = false;
    grading_load(&grader->grading, chunk, references, unit);
}

static void add_true_errors(Grader *grader, size_t index) {
    if (grader->has_errors_added[index])
        return;
    const Chunk *chunk = &grader->grading.chunk;
    const Point point = judge_in(grader, chunk, index);
    tally_add_errors(grader->tally, grader->cell, line_at(&chunk->line, index), &point);
    grader->has_errors_added[index] = grader->has_any_added = true;
}

static void settle_bands(Grader *grader) {
    const Grading *grading = &grader->grading;
    for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
        Band *band = &grader->cell->bands[metric];
        const double least = least_error(&grading->numerics->result, metric);
        if (band_absorb(band, &grading->summary.of[metric], least))
            continue;
        for (size_t i = 0; i < grading->chunk.line.count; i++) {
            const Extremes errors = grading_errors(grading, i, metric);
            if (!band_absorb(band, &errors, least))
                add_true_errors(grader, i);
        }
    }
}

static void count_code(const Grader *grader, int code, size_t found) {
    const Grading *grading = &grader->grading;
    const Chunk *chunk = &grading->chunk;
    const CodeSearch search = {grading->grades->code, code};
    Tally *tally = grader->tally;
    if (code < WORD_BINS) {
        tally->histogram[code] += found;
    } else if (code == CODE_MATCH) {
        tally->matches += found;
    } else if (code == CODE_MISMATCH || code == CODE_STRAY_NAN) {
        tally_add_mismatches(tally, grader->judge->plan, grader->cell,
                             (Selection){&chunk->line, found, has_code, &search},
                             code == CODE_STRAY_NAN, true);
    } else {
        for (size_t i = 0; i < chunk->line.count; i++)
            if (has_code(&search, i) && code == CODE_SCALAR)
                tally->histogram[bin_of(grading->scalars[i].steps)]++;
            else if (has_code(&search, i))
                add_by_judge(grader, chunk, i);
    }
}

void grader_count(Grader *grader) {
    Grading *grading = &grader->grading;
    const size_t count = grading->chunk.line.count;
    size_t left = count;
    for (uint64_t present = grading->grades->codes_present; present != 0;) {
        const int code = __builtin_ctzll(present);
        present &= present - 1;
        const size_t found =
            present == 0 ? left : grading->kernels->count_code(grading->grades->code, count, code);
        left -= found;
        count_code(grader, code, found);
    }
    settle_bands(grader);
    count_violations(&grader->limits, &grading->summary);
}

void grader_find_maxima(Grader *grader, uint32_t exceeded) {
    const Grading *grading = &grader->grading;
    const Line *line = &grading->chunk.line;
    find_worst_violations(&grader->limits, exceeded);
    for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
        Maximum *maximum = &grader->tally->maxima[metric];
        const Extremes *overall = &grading->summary.of[metric];
        if (extremes_are_empty(overall) ||
            !maximum_is_open_to(maximum, extremes_size(overall).high, line->first))
            continue;
        maximum_raise(maximum, extremes_size(overall).low);
        for (size_t i = 0; i < line->count; i++) {
            const Extremes errors = grading_errors(grading, i, metric);
            const Bounds size = extremes_size(&errors);
            if (extremes_are_empty(&errors) ||
                !maximum_is_open_to(maximum, size.high, line_at(line, i)))
                continue;
            if (maximum_key(maximum, size.low) == maximum_key(maximum, size.high))
                maximum_offer(maximum, size.low, line_at(line, i), grading_result(grading, i));
            else
                add_true_errors(grader, i);
        }
    }
}
