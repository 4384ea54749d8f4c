#include "measure/grade/tolerance.h"

#include "base/util/memory.h"
#include "evaluation/model/ball_operations.h"
#include "evaluation/model/model.h"

/* MPFR encloses on blocks of this size what lines cannot follow. */
enum { ENCLOSED_BLOCK = 1 << 16, PRECISION = 64 };

/* A limit that is larger allows any error. */
#define AMPLE 0x1p400

/* What only the reference needs is left out. */
static bool *needed_beside_reference(const Limit *limit) {
    bool *is_needed = allocate((size_t)limit->expr.count, sizeof(bool));
    is_needed[expr_root(&limit->expr)] = true;
    for (NodeId id = expr_root(&limit->expr); id >= 0; id--) {
        const NodeId *operands = limit->expr.nodes[id].operands;
        for (int i = 0; is_needed[id] && id != limit->ref && i < 3 && operands[i] != NO_NODE; i++)
            is_needed[operands[i]] = true;
    }
    return is_needed;
}

Tolerance *tolerances_new(const Plan *plan, const Kernels *kernels) {
    Tolerance *tolerances = allocate(plan->limit_count, sizeof(Tolerance));
    for (size_t i = 0; i < plan->limit_count; i++) {
        const Limit *limit = &plan->limits[i];
        Tolerance *tolerance = &tolerances[i];
        *tolerance = (Tolerance){.limit = limit,
                                 .numerics = plan->numerics,
                                 .is_needed = needed_beside_reference(limit),
                                 .courses = allocate((size_t)limit->expr.count, sizeof(Course)),
                                 .balls = allocate_aligned(sizeof(Balls)),
                                 .course.share = {-INFINITY, INFINITY},
                                 .bounds = {0, INFINITY}};
        evaluator_init(&tolerance->evaluator, &limit->expr);
        composite_init(&tolerance->composite, &limit->expr, plan->numerics, kernels,
                       &part_modeller);
    }
    return tolerances;
}

void tolerances_free(Tolerance *tolerances, const Plan *plan) {
    for (Tolerance *tolerance = tolerances; tolerance < tolerances + plan->limit_count;
         tolerance++) {
        composite_clear(&tolerance->composite);
        evaluator_clear(&tolerance->evaluator);
        free(tolerance->balls);
        free(tolerance->courses);
        free(tolerance->is_needed);
    }
    free(tolerances);
}

/* An infinity or a NaN stands for all the inputs of its chunk. */
static const Interval *enclose(Tolerance *tolerance, const Chunk *chunk, NodeId id) {
    const NumberType *type = &tolerance->numerics->input;
    const Block block = block_around(type, chunk->line.first.x,
                                     isfinite(value_at(type, chunk->line.first.x))
                                         ? earlier(ENCLOSED_BLOCK, largest_block(type))
                                         : 1);
    if (block.first != tolerance->enclosed.first || block.size != tolerance->enclosed.size)
        evaluate_between(&tolerance->evaluator, block.start, value_at(type, block_end(block) - 1),
                         PRECISION);
    tolerance->enclosed = block;
    return &tolerance->evaluator.values[id].enclosure;
}

static Bounds bounds_of(const Interval *value) {
    return value->kind == INTERVAL_NUMBER ? (Bounds){mpfr_get_d(value->ends[LOW].value, MPFR_RNDD),
                                                     mpfr_get_d(value->ends[HIGH].value, MPFR_RNDU)}
                                          : (Bounds){-INFINITY, INFINITY};
}

static Affine line_of_x(const NumberType *type, const Chunk *chunk) {
    const Block block = block_around(type, chunk->line.first.x, 1);
    const double swing = block.spacing * (double)chunk->line.count / 2;
    return isfinite(block.start) ? (Affine){block.start + swing, swing, 0} : UNKNOWN_AFFINE;
}

/* Unknown for a node that is no arithmetic. */
static Affine line_of(const Node *node, Affine a, Affine b) {
    const Operation operation = node->operation;
    if (!(a.bound + b.bound < INFINITY))
        return UNKNOWN_AFFINE;
    if (operation == OP_NEGATE || operation == OP_ABS)
        return operation == OP_ABS ? affine_abs(a) : affine_negate(a);
    if (operation == OP_ADD || operation == OP_SUBTRACT)
        return affine_add(a, operation == OP_ADD ? b : affine_negate(b));
    if (operation == OP_MULTIPLY || operation == OP_DIVIDE)
        return affine_multiply(a, operation == OP_MULTIPLY ? b : affine_invert(b));
    if (operation == OP_MAX)
        return affine_max(a, b);
    if (operation == OP_MIN)
        return affine_negate(affine_max(affine_negate(a), affine_negate(b)));
    if (operation != OP_WHOLE_POWER)
        return UNKNOWN_AFFINE;
    for (int32_t power = 1; power < node->exponent; power++)
        b = affine_multiply(b, a);
    return b;
}

static Bounds share_by_sign(Affine line) {
    const Bounds range = affine_range(line);
    return (Bounds){range.low >= 0 ? 0 : -INFINITY, range.high <= 0 ? 0 : INFINITY};
}

static Bounds scaled_share(Bounds share, Affine factor) {
    const Bounds range = affine_range(factor);
    if (!(range.low > 0 && range.high < INFINITY && share.low >= 0))
        return (Bounds){-INFINITY, INFINITY};
    return (Bounds){lesser(share.low * range.low, AMPLE) / SLACK,
                    share.high * range.high * SLACK + DBL_MIN};
}

static Bounds overlap(Bounds a, Bounds b) {
    return (Bounds){greater(a.low, b.low), lesser(a.high, b.high)};
}

/* A finite share also says that the node is a number, so min and max do not pass over it. */
static Bounds share_of(const Node *node, const Course *a, const Course *b) {
    const Operation operation = node->operation;
    if (operation == OP_MULTIPLY)
        return overlap(scaled_share(a->share, b->line), scaled_share(b->share, a->line));
    if (operation == OP_DIVIDE)
        return scaled_share(a->share, affine_invert(b->line));
    if (operation == OP_ADD && a->share.low >= 0 && b->share.low >= 0)
        return (Bounds){greater(a->share.low, b->share.low),
                        (a->share.high + b->share.high) * SLACK};
    if (operation == OP_MAX)
        return (Bounds){greater(a->share.low, b->share.low), greater(a->share.high, b->share.high)};
    return (Bounds){-INFINITY, INFINITY};
}

static Course course_of(Tolerance *tolerance, const Chunk *chunk, NodeId id, Affine reference) {
    const Node *node = &tolerance->limit->expr.nodes[id];
    const NodeId *operands = node->operands;
    Course course = {UNKNOWN_AFFINE, {-INFINITY, INFINITY}};
    if (id == tolerance->limit->ref) {
        course.share = (Bounds){affine_range(reference).low > 0 ? 1 : -1, 1};
        course.line = reference;
        course.line.bound += NEGLIGIBLE_TAIL;
    } else if (node->operation == OP_X) {
        course.line = line_of_x(&tolerance->numerics->input, chunk);
    } else if (operands[0] != NO_NODE) {
        const Course *a = &tolerance->courses[operands[0]];
        const Course *b = operands[1] != NO_NODE ? &tolerance->courses[operands[1]] : a;
        course.line = line_of(node, a->line, b->line);
        course.share = node->operation == OP_ABS && operands[0] == tolerance->limit->ref
                           ? (Bounds){1, 1}
                           : share_of(node, a, b);
    }
    if (!(course.line.bound < INFINITY)) {
        const Bounds bounds = bounds_of(enclose(tolerance, chunk, id));
        course.line = affine_between(bounds.low, bounds.high);
    }
    course.share = overlap(course.share, share_by_sign(course.line));
    return course;
}

static void move(Tolerance *tolerance, const Chunk *chunk, Affine reference) {
    const Expr *expr = &tolerance->limit->expr;
    const bool is_first = tolerance->enclosed.size == 0;
    tolerance->has_moved = true;
    for (NodeId id = 0; id < expr->count; id++)
        if (tolerance->is_needed[id] && (expr->nodes[id].has_x || is_first))
            tolerance->courses[id] = course_of(tolerance, chunk, id, reference);
    tolerance->course = tolerance->courses[expr_root(expr)];
    Bounds range = affine_range(tolerance->course.line);
    if (!(tolerance->course.line.bound < INFINITY)) {
        const Interval *value = enclose(tolerance, chunk, expr_root(expr));
        range = value->kind == INTERVAL_NAN ? (Bounds){0, 0} : bounds_of(value);
    }
    tolerance->bounds = tolerance_between(range, NEGLIGIBLE_ERROR);
}

void tolerances_move(Tolerance *tolerances, const Plan *plan, const Chunk *chunk,
                     Affine reference) {
    for (size_t i = 0; i < plan->limit_count; i++)
        if (plan->limits[i].varies && stretch_has(plan->limits[i].inputs, chunk->line.first.x))
            move(&tolerances[i], chunk, reference);
}

Answer zero_breaks(const Tolerance *tolerances, const Plan *plan, size_t which) {
    const Limit *limit = &plan->limits[which];
    if (limit->metric != METRIC_REL && !(limit->metric == METRIC_ABS && limit->varies))
        return UNKNOWN;
    const Bounds share = limit->metric == METRIC_REL ? limit_bounds(tolerances, plan, which)
                                                     : tolerances[which].course.share;
    return share.low >= 1 ? NO : share.high < 1 ? YES : UNKNOWN;
}

const Balls *tolerance_expand(Tolerance *tolerance, const Chunk *chunk,
                              ReferenceArrays references) {
    const NumberType *type = &tolerance->numerics->input;
    Composite *composite = &tolerance->composite;
    Balls *balls = tolerance->balls;
    if (!tolerance->has_moved) {
        if (suits_pointwise(composite->expr))
            return pointwise_expand(&composite->pointwise, &chunk->line);
        balls_fill(balls, 0, 0, 0, INFINITY);
        return balls;
    }
    const Block block = block_around(type, chunk->line.first.x, largest_block(type));
    const Bounds bounds = tolerance->bounds;
    const bool is_level = !isfinite(block_input(block, chunk->line.first.x)) || bounds.high == 0;
    if (!is_level && (block.first != composite->block.first || composite->block.size == 0))
        tolerance->has_composite = composite_prepare_with(composite, tolerance->limit->ref, block);
    if (is_level || !tolerance->has_composite) {
        const Affine level = affine_between(bounds.low, bounds.high);
        balls_fill(balls, 0, level.middle, 0, level.bound);
        return balls;
    }
    const Ordinal first =
        later(chunk->line.first.x - chunk->line.first.x % GRADE_SIZE, block.first);
    const size_t offset = (size_t)(chunk->line.first.x - first);
    if (tolerance->limit->ref != NO_NODE)
        balls_set(balls, offset, references, chunk->line.count);
    const Balls *found = composite_expand(composite, first, balls);
    if (offset == 0)
        return found;
    memcpy(balls->value, found->value + offset, chunk->line.count * sizeof(double));
    memcpy(balls->bound, found->bound + offset, chunk->line.count * sizeof(double));
    return balls;
}
