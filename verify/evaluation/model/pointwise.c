#include "evaluation/model/pointwise.h"

#include "base/util/memory.h"
#include "evaluation/model/ball_operations.h"

/* A quotient of two bfloat16 runs over 261 binades. One argument stays within a few for long. */
enum { BINADES_FOR_PAIRS = 512, BINADES_FOR_ONE = 32 };

static bool is_general_power(const Expr *expr, const Node *node) {
    return node->operation == OP_POWER && expr->nodes[node->operands[0]].has_x &&
           expr->nodes[node->operands[1]].has_x;
}

void pointwise_init(Pointwise *pointwise, const Expr *expr, const Numerics *numerics,
                    const Kernels *kernels) {
    *pointwise =
        (Pointwise){.expr = expr,
                    .numerics = numerics,
                    .kernels = kernels,
                    .kept_binades = numerics->arity > 1 ? BINADES_FOR_PAIRS : BINADES_FOR_ONE,
                    .nodes = allocate((size_t)expr->count, sizeof(PointwiseNode))};
}

void pointwise_clear(Pointwise *pointwise) {
    for (NodeId id = 0; id < pointwise->expr->count; id++) {
        outer_free(pointwise->nodes[id].outer);
        free(pointwise->nodes[id].room);
    }
    outer_free(pointwise->logarithm);
    outer_free(pointwise->exponential);
    free(pointwise->nodes);
    free(pointwise->work);
}

bool suits_pointwise(const Expr *expr) {
    size_t count = 0;
    for (NodeId id = 0; id < expr->count; id++)
        count += expr->nodes[id].has_x;
    return count <= MOST_POINTWISE_NODES;
}

static Outer *outer_named(const Pointwise *pointwise, const char *name) {
    Expr function = {0};
    expr_call(&function, name, expr_leaf(&function, OP_X));
    return outer_new(function, pointwise->kept_binades);
}

/* Arithmetic on balls loses the sign of a zero, so a zero gets no bound. The balls past the count
 * go on as the last ones do. */
static void load_argument(const NumberType *type, Ordinal first, Ordinal step, size_t count,
                          Balls *balls) {
    for (size_t done = 0; done < count;) {
        const Ordinal ordinal = first + (Ordinal)done;
        const double value = value_at(type, ordinal);
        const double spacing = isfinite(value) ? type_ulp(type, value) * (double)step : 0;
        balls_fill(balls, done, value, spacing,
                   value == 0 && type_is_floating(type) ? INFINITY : 0);
        done += step == 0 ? count : (size_t)(even_stretch(type, ordinal).end - ordinal);
    }
}

/* |a|^b is exp(b log |a|). A negative a has a power only at a whole b, and NaN at any other. */
static void raise_balls(Pointwise *pointwise, const Balls *a, const Balls *b, Balls *result) {
    Balls *work = pointwise->work;
    if (pointwise->logarithm == NULL) {
        pointwise->logarithm = outer_named(pointwise, "log");
        pointwise->exponential = outer_named(pointwise, "exp");
    }
    pointwise->kernels->choose_balls(BALL_ABS, a, a, &work[0]);
    outer_apply(pointwise->logarithm, &work[0], &work[1]);
    pointwise->kernels->combine_balls(BALL_MULTIPLY, b, &work[1], &work[0]);
    outer_apply(pointwise->exponential, &work[0], result);
    for (size_t i = 0; i < GRADE_SIZE; i++) {
        if (!(a->value[i] < 0))
            continue;
        const double half = b->value[i] / 2;
        if (b->bound[i] != 0 || !(work[1].bound[i] < INFINITY) || !isfinite(half)) {
            result->bound[i] = INFINITY;
        } else if (b->value[i] != floor(b->value[i])) {
            result->value[i] = NAN;
            result->bound[i] = 0;
        } else if (half != floor(half)) {
            result->value[i] = -result->value[i];
        }
    }
}

static bool is_one_value(const Balls *balls) {
    for (size_t i = 0; i < GRADE_SIZE; i++)
        if (balls->bound[i] != 0 || double_bits(balls->value[i]) != double_bits(balls->value[0]))
            return false;
    return true;
}

void pointwise_begin(Pointwise *pointwise, const Line *line) {
    pointwise->line = *line;
    for (NodeId id = 0; id < pointwise->expr->count; id++)
        pointwise->nodes[id].values = NULL;
    if (pointwise->work == NULL)
        pointwise->work = allocate_aligned(2 * sizeof(Balls));
}

Balls *pointwise_give(Pointwise *pointwise, NodeId id) {
    PointwiseNode *own = &pointwise->nodes[id];
    if (own->room == NULL)
        own->room = balls_new(pointwise->expr, id);
    own->values = own->room;
    return own->room;
}

static void apply_function(Pointwise *pointwise, NodeId id, const Balls *const *operands,
                           Balls *result) {
    const Expr *expr = pointwise->expr;
    const Node *node = &expr->nodes[id];
    Outer **outer = &pointwise->nodes[id].outer;
    if (*outer == NULL)
        *outer = outer_of_node(expr, node, pointwise->kept_binades);
    outer_apply(*outer, operands[!expr->nodes[node->operands[0]].has_x], result);
}

/* A branch that no input takes is left out. */
static const Balls *expand_node(Pointwise *pointwise, NodeId id) {
    const Expr *expr = pointwise->expr;
    const Node *node = &expr->nodes[id];
    const Line *line = &pointwise->line;
    const NumberType *types = pointwise->numerics->arguments;
    Balls *result = pointwise_give(pointwise, id);
    if (!node->has_x)
        return result;
    const Balls *operands[3] = {result, result, result};
    for (int i = 0; i < 3 && node->operands[i] != NO_NODE; i++) {
        operands[i] = pointwise_values(pointwise, node->operands[i]);
        if (i == 0 && node->operation == OP_SELECT && is_one_value(operands[0]))
            return pointwise_values(pointwise, node->operands[operands[0]->value[0] != 0 ? 1 : 2]);
    }
    if (node->operation == OP_X)
        load_argument(&types[VARIABLE_X], line->first.x, line->step.x, line->count, result);
    else if (node->operation == OP_Y)
        load_argument(&types[VARIABLE_Y], line->first.y, line->step.y, line->count, result);
    else if (is_general_power(expr, node))
        raise_balls(pointwise, operands[0], operands[1], result);
    else if (node_is_smooth_function(node))
        apply_function(pointwise, id, operands, result);
    else
        apply_to_balls(pointwise->kernels, expr, node, operands, pointwise->work, result);
    return result;
}

const Balls *pointwise_values(Pointwise *pointwise, NodeId id) {
    if (pointwise->nodes[id].values == NULL)
        pointwise->nodes[id].values = expand_node(pointwise, id);
    return pointwise->nodes[id].values;
}

const Balls *pointwise_expand(Pointwise *pointwise, const Line *line) {
    pointwise_begin(pointwise, line);
    return pointwise_values(pointwise, expr_root(pointwise->expr));
}
