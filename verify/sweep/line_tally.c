#include "sweep/line_tally.h"

#include "base/memory.h"
#include "model/pointwise.h"
#include "sweep/grades.h"
#include "sweep/line_point.h"

/* An input that may be the witness of a maximum. */
typedef struct {
    Maximum *maximum;
    size_t index;
    int64_t least_key;
    int64_t greatest_key;
} Rival;

struct LineTally {
    Judge *judge;
    Tally *tally;
    Pointwise *limits[MAX_LIMITS];       /* of those that vary */
    const Balls *allowances[MAX_LIMITS]; /* on the line under way */
    Cell *cell;                          /* the last, and its inputs */
    Stretch column;
    Stretch row;
    Point special;
    const Kernels *kernels;
    Grades *grades; /* NULL where the kernel cannot grade */
    Rival *rivals;
    size_t rival_count;
};

LineTally *line_tally_new(Judge *judge, Tally *tally, const Kernels *kernels) {
    const Plan *plan = judge->plan;
    LineTally *own = allocate(1, sizeof(LineTally));
    *own = (LineTally){
        .judge = judge,
        .tally = tally,
        .rivals = allocate(GRADE_SIZE * (METRIC_COUNT + plan->limit_count), sizeof(Rival))};
    own->kernels = kernels;
    if (!type_is_float64(&plan->numerics->result) && !plan->numerics->flushes)
        own->grades = allocate_aligned(sizeof(Grades));
    for (size_t i = 0; i < plan->limit_count && kernels != NULL; i++)
        if (plan->limits[i].varies && suits_pointwise(&plan->limits[i].expr))
            pointwise_init(own->limits[i] = allocate(1, sizeof(Pointwise)), &plan->limits[i].expr,
                           plan->numerics, kernels);
    return own;
}

void line_tally_free(LineTally *own) {
    for (size_t i = 0; i < MAX_LIMITS; i++) {
        if (own->limits[i] != NULL)
            pointwise_clear(own->limits[i]);
        free(own->limits[i]);
    }
    free(own->grades);
    free(own->rivals);
    free(own);
}

static Point judge_place(const LineTally *own, Place place, double result) {
    return judge_input(own->judge, input_at(own->judge->plan->numerics, place), result);
}

void line_tally_judge(LineTally *own, const Line *line, const double *results) {
    for (size_t i = 0; i < line->count && !own->judge->has_failed; i++) {
        const Point point = judge_place(own, line_at(line, i), results[i]);
        tally_add(own->tally, own->judge->plan, line_at(line, i), &point);
    }
}

static bool is_excused(const LineTally *own, Place place, double result) {
    const Numerics *numerics = own->judge->plan->numerics;
    if (!numerics->flushes && !isnan(result))
        return false;
    const Input input = input_at(numerics, place);
    return is_signalled(numerics, input, result) ||
           (has_flushed_argument(numerics, input) &&
            results_match(result, judge_flushed_input(own->judge, input)));
}

static void add_special(LineTally *own, Place place, double result, PointKind kind) {
    if (kind == POINT_MATCH || is_excused(own, place, result)) {
        own->tally->matches++;
        return;
    }
    own->special.kind = kind;
    own->special.result = result;
    tally_add(own->tally, own->judge->plan, place, &own->special);
}

void line_tally_add_special(LineTally *own, const Line *line, const double *results,
                            double correct) {
    const NumberType *type = &own->judge->plan->numerics->result;
    for (size_t i = 0; i < line->count; i++)
        add_special(own, line_at(line, i), results[i], kind_of_special(type, results[i], correct));
}

static Cell *cell_at(LineTally *own, Place place) {
    if (!stretch_has(own->column, place.x) || !stretch_has(own->row, place.y)) {
        const Plan *plan = own->judge->plan;
        const size_t cell = plan_cell_of(plan, place);
        own->cell = &own->tally->cells[cell];
        own->column = plan_column(plan, cell);
        own->row = plan_row(plan, cell);
    }
    return own->cell;
}

static bool has_error(const Grade *grade, Metric metric) {
    return metric != METRIC_REL || grade->has_relative;
}

/* The ends of a ball are rounded, by less than what is added to its bound. */
static Bounds allowance_at(const LineTally *own, size_t which, size_t index) {
    const Limit *limit = &own->judge->plan->limits[which];
    const Balls *balls = own->allowances[which];
    if (!limit->varies)
        return limit->bounds;
    if (balls == NULL || !(balls->bound[index] < INFINITY) || isnan(balls->value[index]))
        return (Bounds){0, INFINITY};
    const double value = balls->value[index];
    const double reach =
        balls->bound[index] > 0 ? 2 * (balls->bound[index] + EPS * fabs(value)) : 0;
    return (Bounds){greater(value - reach, 0), greater(value + reach, 0)};
}

/* An error that is reported as 0 may be anything below the least that counts. */
static Answer breaks(const LineTally *own, Bounds size, bool is_exact, size_t which, size_t index) {
    const Plan *plan = own->judge->plan;
    const Metric metric = plan->limits[which].metric;
    const Bounds allowance = allowance_at(own, which, index);
    const double least =
        is_exact ? 0 : greater(least_error(&plan->numerics->result, metric), DBL_MIN);
    return greater(size.high, least) <= allowance.low && size.high < DBL_MAX ? NO
           : size.low > allowance.high && size.low >= least                  ? YES
                                                                             : UNKNOWN;
}

/* Sets a bit for each limit that is broken. False if one is open. */
static bool decide_limits(const LineTally *own, const Grade *grade, bool is_exact, Place place,
                          double result, size_t index, uint32_t *broken) {
    const Plan *plan = own->judge->plan;
    *broken = 0;
    for (size_t i = 0; i < plan->limit_count; i++) {
        const Metric metric = plan->limits[i].metric;
        if (!stretch_has(plan->limits[i].inputs, place.x))
            continue;
        const Answer answer =
            has_error(grade, metric)
                ? breaks(own, sizes_within(grade->errors[metric]), is_exact, i, index)
                : is_oversized(&plan->numerics->result, result, allowance_at(own, i, index));
        if (answer == UNKNOWN)
            return false;
        *broken |= (uint32_t)(answer == YES) << i;
    }
    return true;
}

static bool absorb(Cell *cell, const Grade *grade) {
    bool is_decided = true;
    for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
        const Bounds error = grade->errors[metric];
        const Extremes extremes = {metric == METRIC_REL ? (Bounds){0, 0} : error, error};
        is_decided &= !has_error(grade, metric) ||
                      band_absorb_by(&cell->bands[metric], &extremes, band_with_errors);
    }
    return is_decided;
}

/* The maximum is known to reach the least size somewhere, which spares most rivals the judge. */
static void add_rival(LineTally *own, Maximum *maximum, Bounds size, Place place, size_t index) {
    if (!maximum_yields_to(maximum, size_key(size.high), place))
        return;
    own->rivals[own->rival_count++] =
        (Rival){maximum, index, size_key(size.low), size_key(size.high)};
    maximum_merge(maximum, (Maximum){size_key(size.low), NO_PLACE, 0});
}

/* Has what point_factor gives. An error, an allowance and a factor are each rounded once. */
static Bounds factor_at(const LineTally *own, const Grade *grade, size_t which, size_t index) {
    const Bounds size = sizes_within(grade->errors[own->judge->plan->limits[which].metric]);
    const Bounds allowance = allowance_at(own, which, index);
    const double least = allowance.low >= NEGLIGIBLE_ERROR ? allowance.low
                         : allowance.high > 0              ? 0
                                                           : NEGLIGIBLE_ERROR;
    return (Bounds){lesser(size.low / greater(allowance.high, NEGLIGIBLE_ERROR), DBL_MAX) *
                        (1 - 8 * EPS),
                    least > 0 ? lesser(size.high / least * (1 + 8 * EPS), DBL_MAX) : DBL_MAX};
}

static void add_finite(LineTally *own, const Grade *grade, uint32_t broken, Place place,
                       size_t index) {
    const Plan *plan = own->judge->plan;
    Tally *tally = own->tally;
    tally->histogram[bin_of(grade->steps)]++;
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        if (has_error(grade, metric))
            add_rival(own, &tally->maxima[metric], sizes_within(grade->errors[metric]), place,
                      index);
    if (!grade->has_relative)
        tally_count_tiny(tally, plan, place.x, 1);
    for (; broken != 0; broken &= broken - 1) {
        const size_t which = (size_t)__builtin_ctz(broken);
        const bool is_by_size = !has_error(grade, plan->limits[which].metric);
        violations_note(&tally->broken[is_by_size ? BROKEN_OVERSIZED + which : which], plan, place,
                        true);
        if (!is_by_size && plan->limits[which].has_own_witness)
            add_rival(own, &tally->worst[which], factor_at(own, grade, which, index), place, index);
    }
}

static void settle_rivals(LineTally *own, const Line *line, const double *results) {
    for (const Rival *rival = own->rivals; rival < own->rivals + own->rival_count; rival++) {
        const Place place = line_at(line, rival->index);
        const double result = results[rival->index];
        if (!maximum_yields_to(rival->maximum, rival->greatest_key, place))
            continue;
        if (rival->least_key == rival->greatest_key) {
            maximum_merge(rival->maximum, (Maximum){rival->least_key, place, result});
        } else {
            const Point point = judge_place(own, place, result);
            tally_add_findings(own->tally, own->judge->plan, place, &point, false);
        }
    }
    own->rival_count = 0;
}

static void add_input(LineTally *own, const Line *line, const double *results,
                      ReferenceArrays references, double unit, size_t index) {
    const Place place = line_at(line, index);
    const double result = results[index];
    const Split reference = {references.head[index], references.tail[index],
                             references.bound[index]};
    const bool is_exact =
        reference.bound == 0 && reference.tail == 0 && reference.head == result / unit;
    Grade grade;
    uint32_t broken;
    grade_point(&grade, own->judge->plan->numerics, result, reference, unit);
    if (grade.is_decided && grade.kind != POINT_FINITE)
        add_special(own, place, result, grade.kind);
    else if (is_excused(own, place, result))
        own->tally->matches++;
    else if (grade.is_decided &&
             decide_limits(own, &grade, is_exact, place, result, index, &broken) &&
             absorb(cell_at(own, place), &grade))
        add_finite(own, &grade, broken, place, index);
    else
        line_tally_judge(own, &(Line){place, line->step, 1}, &result);
}

/* Whether the inputs that the kernel has given a bin change no band and no maximum. */
static bool is_uneventful(LineTally *own, Place first, const Summary *summary) {
    bool is_so = cell_absorb(cell_at(own, first), summary);
    for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
        const Extremes *extremes = &summary->of[metric];
        is_so &= extremes_are_empty(extremes) ||
                 !maximum_yields_to(&own->tally->maxima[metric],
                                    error_key(extremes_size(extremes).high), first);
    }
    return is_so;
}

/* Takes the bin from each input that may break a limit, but for those that surely break only plain
 * ones. */
static void count_limits(LineTally *own, const Line *line, size_t first, size_t count,
                         const Summary *summary, uint32_t *broken) {
    const Plan *plan = own->judge->plan;
    int64_t *codes = own->grades->code;
    for (size_t which = 0; which < plan->limit_count; which++) {
        const Limit *limit = &plan->limits[which];
        const Extremes *all = &summary->of[limit->metric];
        if (!stretch_has(limit->inputs, line_at(line, first).x) || extremes_are_empty(all) ||
            (!limit->varies && breaks(own, extremes_size(all), false, which, 0) == NO))
            continue;
        for (size_t i = 0; i < count; i++) {
            const Extremes extremes = codes[i] < WORD_BINS
                                          ? extremes_at(own->grades, i, limit->metric)
                                          : (Extremes){.greatest.high = -INFINITY};
            const Answer answer =
                extremes_are_empty(&extremes)
                    ? NO
                    : breaks(own, extremes_size(&extremes), false, which, first + i);
            if (answer == UNKNOWN || (answer == YES && limit->has_own_witness))
                codes[i] = CODE_UNDECIDED;
            broken[i] |= (uint32_t)(answer == YES) << which;
        }
    }
}

/* For inputs of one cell. The kernel counts what it can, and the rest go one by one. */
static void add_in_bulk(LineTally *own, const Line *line, const double *results,
                        ReferenceArrays references, size_t first, size_t count) {
    const Plan *plan = own->judge->plan;
    Word words[GRADE_SIZE];
    uint32_t broken[GRADE_SIZE] = {0};
    for (size_t i = 0; i < count; i++)
        words[i] = word_of(&plan->numerics->result, results[first + i]);
    Summary summary;
    grade_words(own->kernels, plan->numerics, words,
                (ReferenceArrays){references.head + first, references.tail + first,
                                  references.bound + first},
                count, own->grades, &summary);
    const bool counts = is_uneventful(own, line_at(line, first), &summary);
    if (counts)
        count_limits(own, line, first, count, &summary, broken);
    for (size_t i = 0; i < count; i++) {
        const bool is_tiny = plan->has_relative_limit && is_graded_tiny(own->grades, i);
        if (!counts || own->grades->code[i] >= WORD_BINS ||
            (is_tiny && fabs(results[first + i]) > plan->numerics->result.least_normal)) {
            add_input(own, line, results, references, 1, first + i);
            continue;
        }
        if (is_tiny)
            tally_count_tiny(own->tally, plan, line_at(line, first + i).x, 1);
        own->tally->histogram[own->grades->code[i]]++;
        for (uint32_t left = broken[i]; left != 0; left &= left - 1)
            violations_note(&own->tally->broken[__builtin_ctz(left)], plan,
                            line_at(line, first + i), true);
    }
}

void line_tally_add(LineTally *own, const Line *line, const double *results,
                    ReferenceArrays references, double unit) {
    const Plan *plan = own->judge->plan;
    for (size_t i = 0; i < plan->limit_count; i++)
        own->allowances[i] = own->limits[i] != NULL ? pointwise_expand(own->limits[i], line) : NULL;
    for (size_t done = 0, count = 1; done < line->count && !own->judge->has_failed; done += count) {
        if (own->grades == NULL) {
            add_input(own, line, results, references, unit, done);
            continue;
        }
        const Place place = line_at(line, done);
        cell_at(own, place);
        count =
            (size_t)earlier((Ordinal)(line->count - done),
                            line->step.x != 0 ? own->column.end - place.x : own->row.end - place.y);
        add_in_bulk(own, line, results, references, done, count);
    }
    settle_rivals(own, line, results);
}
