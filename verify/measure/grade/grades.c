#include "measure/grade/grades.h"

#include "base/util/invariant.h"
#include "base/util/memory.h"
#include <stdlib.h>

void grade_words(const Kernels *kernels, const Numerics *numerics, const Word *results,
                 ReferenceArrays references, size_t count, Grades *grades, Summary *summary) {
    INVARIANT(count > 0 && count <= GRADE_SIZE);
    if (count % GRADE_STEP == 0) {
        kernels->grade(numerics, results, references, count, grades);
    } else {
        /* Repeating the last input changes no extreme, and counts stop short of the repeats. */
        References padded;
        Word words[GRADE_SIZE];
        const size_t padded_count = (count / GRADE_STEP + 1) * GRADE_STEP;
        for (size_t i = 0; i < padded_count; i++) {
            const size_t source = i < count ? i : count - 1;
            words[i] = results[source];
            padded.head[i] = references.head[source];
            padded.tail[i] = references.tail[source];
            padded.bound[i] = references.bound[source];
        }
        kernels->grade(numerics, words, arrays_of(&padded), padded_count, grades);
    }
    summary->exceeded = 0;
    summary->of[METRIC_ABS] = grades->absolute;
    summary->of[METRIC_ULP] = grades->in_ulps;
    const bool has_relative = grades->relative.high != -INFINITY;
    summary->of[METRIC_REL] =
        (Extremes){.greatest = {has_relative ? greater(grades->relative.low, 0) : -INFINITY,
                                grades->relative.high}};
}

Extremes extremes_at(const Grades *grades, size_t index, Metric metric) {
    const double error = grades->difference[index] - grades->tail[index];
    const double error_bound = grades->error_bound[index];
    const double full_bound = error_bound + fabs(error) * ERROR_ROUNDING_IN_DOUBLES;
    if (metric != METRIC_REL) {
        const double unit =
            metric == METRIC_ULP ? power_of_two(-double_exponent(grades->ulp[index])) : 1;
        const Bounds bounds = {(error - full_bound) * unit, (error + full_bound) * unit};
        return (Extremes){bounds, bounds};
    }
    if (grades->magnitude[index] == 0)
        return NO_EXTREMES;
    const double inverse = 1 / grades->magnitude[index];
    const double ratio = fabs(error) * inverse;
    const double ratio_bound =
        (full_bound + ratio * error_bound) * inverse * 2 + ratio * ERROR_ROUNDING_IN_DOUBLES;
    return (Extremes){.greatest = {greater(ratio - ratio_bound, 0), ratio + ratio_bound}};
}

void grading_init(Grading *grading, Judge *judge, const Kernels *kernels) {
    const Numerics *numerics = judge->plan->numerics;
    const bool may_take_lines = takes_lines(numerics) || judge->plan->spec->is_recorded;
    const bool may_excuse = may_take_lines && (numerics->arity > 1 || numerics->flushes);
    *grading = (Grading){.judge = judge,
                         .numerics = numerics,
                         .kernels = kernels,
                         .may_excuse = may_excuse,
                         .uses_kernel = !type_is_float64(&numerics->result) &&
                                        !(may_excuse && numerics->flushes),
                         .grades = allocate_aligned(sizeof(Grades)),
                         .scalars = allocate(GRADE_SIZE, sizeof(Grade))};
}

void grading_clear(Grading *grading) {
    free(grading->grades);
    free(grading->scalars);
}

Extremes grading_errors(const Grading *grading, size_t index, Metric metric) {
    const int64_t code = grading->grades->code[index];
    if (code < WORD_BINS)
        return extremes_at(grading->grades, index, metric);
    const Grade *grade = &grading->scalars[index];
    if (code != CODE_SCALAR || (metric == METRIC_REL && !grade->has_relative))
        return NO_EXTREMES;
    return (Extremes){metric == METRIC_REL ? (Bounds){0, 0} : grade->errors[metric],
                      grade->errors[metric]};
}

static Extremes extremes_of_both(Extremes a, Extremes b) {
    return (Extremes){
        {lesser(a.least.low, b.least.low), lesser(a.least.high, b.least.high)},
        {greater(a.greatest.low, b.greatest.low), greater(a.greatest.high, b.greatest.high)}};
}

/* Only the judge can tell whether it has to assume the side of a power of two, and a figure for all
 * inputs must count that. Doubles and pairs lie that near in millions, so there the judge is asked
 * only if the side doubles an error of a step or more. */
static bool needs_binade(const Grading *grading, const Grade *grade) {
    return grade->kind == POINT_FINITE && grade->has_open_binade &&
           (!takes_lines(grading->numerics) ||
            (grade->steps > 0 && !spec_is_searched(grading->judge->plan->spec)));
}

/* Returns the input's code. */
static int64_t grade_scalar(Grading *grading, size_t index, double unit) {
    const ReferenceArrays references = grading->references;
    const double result = grading_result(grading, index);
    Grade *grade = &grading->scalars[index];
    grade_point(grade, grading->numerics, result, split_at(references, index), unit);
    if (grade->is_decided && grade->kind == POINT_MATCH)
        return CODE_MATCH;
    if (grading->may_excuse && (grading->numerics->flushes || isnan(result)) &&
        judge_excuses(grading->judge,
                      input_at(grading->numerics, line_at(&grading->chunk.line, index)), result))
        return CODE_MATCH;
    if (!grade->is_decided || needs_binade(grading, grade))
        return CODE_UNDECIDED;
    return grade->kind == POINT_FINITE ? CODE_SCALAR
           : isnan(result)             ? CODE_STRAY_NAN
                                       : CODE_MISMATCH;
}

static void grade_in_bulk(Grading *grading) {
    const Chunk *chunk = &grading->chunk;
    Word words[GRADE_SIZE];
    for (size_t i = 0; i < chunk->line.count && chunk->words == NULL; i++)
        words[i] = word_of(&grading->numerics->result, chunk->values[i]);
    grade_words(grading->kernels, grading->numerics, chunk->words != NULL ? chunk->words : words,
                grading->references, chunk->line.count, grading->grades, &grading->summary);
}

void grading_load(Grading *grading, const Chunk *chunk, ReferenceArrays references, double unit) {
    Grades *grades = grading->grades;
    Summary *summary = &grading->summary;
    grading->chunk = *chunk;
    grading->references = references;
    uint64_t open = UINT64_MAX; /* the codes that grade_point takes over */
    if (grading->uses_kernel) {
        grade_in_bulk(grading);
        open = (uint64_t)1 << CODE_UNDECIDED | (uint64_t)grading->may_excuse << CODE_STRAY_NAN;
        if ((grades->codes_present & open) == 0)
            return;
    } else {
        *summary = (Summary){.of = {NO_EXTREMES, NO_EXTREMES, NO_EXTREMES}};
    }
    grades->codes_present &= ~open;
    for (size_t i = 0; i < chunk->line.count; i++) {
        if ((open >> grades->code[i] & 1) == 0)
            continue;
        grades->code[i] = grade_scalar(grading, i, unit);
        grades->codes_present |= (uint64_t)1 << grades->code[i];
        for (Metric metric = 0; metric < METRIC_COUNT && grades->code[i] == CODE_SCALAR; metric++)
            summary->of[metric] =
                extremes_of_both(summary->of[metric], grading_errors(grading, i, metric));
    }
}
