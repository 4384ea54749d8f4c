#include "evaluation/runner/exclusion.h"

#include "base/util/memory.h"
#include "definition/exception.h"
#include "evaluation/model/pointwise.h"

/* MPFR takes about as long for this many inputs as the balls do for GRADE_SIZE. */
enum { FEW_INPUTS = 8 };

struct Exclusion {
    const Spec *spec;
    Crashes crashes;
    const Recording *recording;
    size_t hint; /* into its records */
    Evaluator truth;
    Pointwise pointwise;
    bool has_smooth_function;
};

static bool has_smooth_function(const Expr *expr) {
    for (NodeId id = 0; id < expr->count; id++)
        if (expr->nodes[id].has_x && node_is_smooth_function(&expr->nodes[id]))
            return true;
    return false;
}

double work_of_exception(const Spec *spec) {
    enum { WITH_BALLS = 2, WITH_MPFR = 500 };
    return !spec_has_exception(spec) ? 0
           : has_smooth_function(&spec->exception) || !suits_pointwise(&spec->exception)
               ? WITH_MPFR
               : WITH_BALLS;
}

Exclusion *exclusion_new(const Spec *spec, const Kernels *kernels, const Crashes *crashes,
                         const Recording *recording) {
    if (!spec_has_exception(spec) && recording == NULL && (crashes == NULL || crashes->count == 0))
        return NULL;
    Exclusion *exclusion = allocate(1, sizeof(Exclusion));
    exclusion->spec = spec;
    exclusion->recording = recording;
    exclusion->crashes = crashes != NULL ? *crashes : (Crashes){0};
    exclusion->has_smooth_function = has_smooth_function(&spec->exception);
    evaluator_init(&exclusion->truth, &spec->exception);
    pointwise_init(&exclusion->pointwise, &spec->exception, &spec->numerics, kernels);
    return exclusion;
}

void exclusion_free(Exclusion *exclusion) {
    if (exclusion == NULL)
        return;
    pointwise_clear(&exclusion->pointwise);
    evaluator_clear(&exclusion->truth);
    free(exclusion);
}

static BoxTruth crashes_in_box(const Crashes *crashes, Place low, Place high) {
    const Stretch sides[MAX_ARITY] = {{low.x, high.x + 1}, {low.y, high.y + 1}};
    BoxTruth truth = TRUE_NOWHERE;
    for (const Crash *crash = crashes->all; crash < crashes->all + crashes->count; crash++) {
        const Stretch xs = stretch_overlap(crash->sides[VARIABLE_X], sides[VARIABLE_X]);
        const Stretch ys = stretch_overlap(crash->sides[VARIABLE_Y], sides[VARIABLE_Y]);
        if (stretch_covers(xs, sides[VARIABLE_X]) && stretch_covers(ys, sides[VARIABLE_Y]))
            return TRUE_EVERYWHERE;
        truth = xs.first < xs.end && ys.first < ys.end ? TRUE_UNKNOWN : truth;
    }
    return truth;
}

/* A recording has no crashes. Its order is that of a box with one row or one column, unless the x
 * of a pair moves. */
static BoxTruth left_out_in_box(Exclusion *exclusion, Place low, Place high) {
    if (exclusion->recording == NULL)
        return crashes_in_box(&exclusion->crashes, low, high);
    const size_t count =
        records_between(&exclusion->recording->records, low, high, &exclusion->hint);
    const bool is_in_order = low.x == high.x || exclusion->spec->numerics.arity == 1;
    const uint64_t steps =
        stretch_size((Stretch){low.x, high.x}) + stretch_size((Stretch){low.y, high.y});
    return count == 0                          ? TRUE_EVERYWHERE
           : is_in_order && count == steps + 1 ? TRUE_NOWHERE
                                               : TRUE_UNKNOWN;
}

static BoxTruth exception_in_box(Exclusion *exclusion, Place low, Place high) {
    const Numerics *numerics = &exclusion->spec->numerics;
    return spec_has_exception(exclusion->spec)
               ? truth_in_box(&exclusion->truth, input_at(numerics, low), input_at(numerics, high))
               : TRUE_NOWHERE;
}

/* `excepted` is what is known already. */
static Inclusion decide(Exclusion *exclusion, Place place, BoxTruth excepted) {
    if (excepted == TRUE_EVERYWHERE ||
        (excepted == TRUE_UNKNOWN && spec_has_exception(exclusion->spec) &&
         is_true_at(&exclusion->truth, input_at(&exclusion->spec->numerics, place))))
        return EXCEPTED;
    return left_out_in_box(exclusion, place, place) == TRUE_NOWHERE ? INCLUDED : LEFT_OUT;
}

Inclusion inclusion_of(Exclusion *exclusion, Place place) {
    return exclusion != NULL ? decide(exclusion, place, TRUE_UNKNOWN) : INCLUDED;
}

bool excepts_all(Exclusion *exclusion, Stretch xs) {
    return exclusion != NULL && exception_in_box(exclusion, (Place){.x = xs.first},
                                                 (Place){.x = xs.end - 1}) == TRUE_EVERYWHERE;
}

/* Arithmetic on balls loses the sign of a zero, so a zero gets no bound. */
static void give_argument(Exclusion *exclusion, NodeId id, const Place *places, size_t count) {
    const Variable variable =
        exclusion->spec->exception.nodes[id].operation == OP_Y ? VARIABLE_Y : VARIABLE_X;
    const NumberType *type = &exclusion->spec->numerics.arguments[variable];
    Balls *balls = pointwise_give(&exclusion->pointwise, id);
    for (size_t i = 0; i < GRADE_SIZE; i++) {
        balls->value[i] =
            i < count ? value_at(type, ordinal_in_place(places[i], variable)) : balls->value[0];
        balls->bound[i] =
            !isfinite(balls->value[i]) || (balls->value[i] == 0 && type_is_floating(type))
                ? INFINITY
                : 0;
    }
}

/* This is a faster way to inclusion_of, for up to GRADE_SIZE places. The balls keep a table for
 * each function, which serves only neighbours. */
static void decide_each(Exclusion *exclusion, const Place *places, size_t count,
                        bool are_neighbours, Inclusion *inclusions) {
    const Expr *expr = &exclusion->spec->exception;
    const Balls *balls = NULL;
    if (spec_has_exception(exclusion->spec) && count > FEW_INPUTS && suits_pointwise(expr) &&
        (are_neighbours || !exclusion->has_smooth_function)) {
        pointwise_begin(&exclusion->pointwise, &(Line){.count = count});
        for (NodeId id = 0; id < expr->count; id++)
            if (node_is_variable(&expr->nodes[id]))
                give_argument(exclusion, id, places, count);
        balls = pointwise_values(&exclusion->pointwise, expr_root(expr));
    }
    for (size_t i = 0; i < count; i++)
        inclusions[i] = decide(exclusion, places[i],
                               balls == NULL || balls->bound[i] != 0 ? TRUE_UNKNOWN
                               : balls->value[i] != 0                ? TRUE_EVERYWHERE
                                                                     : TRUE_NOWHERE);
}

size_t keep_included(Exclusion *exclusion, Place *places, size_t count) {
    if (exclusion == NULL)
        return count;
    size_t kept = 0;
    for (size_t first = 0; first < count; first += GRADE_SIZE) {
        const size_t size = count - first < GRADE_SIZE ? count - first : GRADE_SIZE;
        Inclusion inclusions[GRADE_SIZE];
        decide_each(exclusion, places + first, size, false, inclusions);
        for (size_t i = 0; i < size; i++)
            if (inclusions[i] == INCLUDED)
                places[kept++] = places[first + i];
    }
    return kept;
}

/* One line that is being cut into parts. */
typedef struct {
    Exclusion *exclusion;
    const Line *line;
    Parts *parts;
    size_t end_of_last; /* the index after its last part, or SIZE_MAX */
} Cutting;

static void add_part(Cutting *cutting, size_t first, size_t count, Inclusion inclusion) {
    Parts *parts = cutting->parts;
    parts->excepted += inclusion == EXCEPTED ? count : 0;
    if (inclusion != INCLUDED)
        return;
    if (parts->lines == NULL || first != cutting->end_of_last) {
        parts->lines = grow(parts->lines, parts->count, sizeof(Line));
        parts->lines[parts->count++] = line_part(cutting->line, first, 0);
    }
    parts->lines[parts->count - 1].count += count;
    cutting->end_of_last = first + count;
}

static void cut(Cutting *cutting, size_t first, size_t count) {
    Exclusion *exclusion = cutting->exclusion;
    const Line *line = cutting->line;
    const Place low = line_at(line, first);
    const Place high = line_at(line, first + count - 1);
    const BoxTruth excepted = exception_in_box(exclusion, low, high);
    const BoxTruth left_out = left_out_in_box(exclusion, low, high);
    if (excepted == TRUE_EVERYWHERE || (excepted == TRUE_NOWHERE && left_out != TRUE_UNKNOWN)) {
        add_part(cutting, first, count,
                 excepted == TRUE_EVERYWHERE ? EXCEPTED
                 : left_out == TRUE_NOWHERE  ? INCLUDED
                                             : LEFT_OUT);
    } else if (count > GRADE_SIZE) {
        cut(cutting, first, count / 2);
        cut(cutting, first + count / 2, count - count / 2);
    } else {
        Place places[GRADE_SIZE] = {0};
        Inclusion inclusions[GRADE_SIZE];
        for (size_t i = 0; i < count; i++)
            places[i] = line_at(line, first + i);
        decide_each(exclusion, places, count, (line->step.x | line->step.y) == 1, inclusions);
        for (size_t i = 0; i < count; i++)
            add_part(cutting, first + i, 1, inclusions[i]);
        cutting->parts->work += (double)count * work_of_exception(exclusion->spec);
    }
}

void add_included_parts(Exclusion *exclusion, const Line *line, Parts *parts) {
    Cutting cutting = {exclusion, line, parts, SIZE_MAX};
    if (exclusion == NULL)
        add_part(&cutting, 0, line->count, INCLUDED);
    else if (line->count > 0)
        cut(&cutting, 0, line->count);
}

bool includes_all(Exclusion *exclusion, const Line *line) {
    if (exclusion == NULL || line->count == 0)
        return true;
    Parts parts = {0};
    add_included_parts(exclusion, line, &parts);
    const bool includes = parts.count == 1 && parts.lines->count == line->count;
    free(parts.lines);
    return includes;
}
