#include "evaluation/model/ball_operations.h"

#include "base/util/invariant.h"
#include "base/util/memory.h"
#include "calculus/enclose/constant.h"
#include "evaluation/model/block.h"
#include "evaluation/model/split.h"

static const Balls zeros;

void balls_fill(Balls *balls, size_t first, double value, double step, double bound) {
    for (size_t i = first; i < GRADE_SIZE; i++) {
        balls->value[i] = value + step * (int)(i - first);
        balls->bound[i] = bound;
    }
}

void balls_set(Balls *balls, size_t offset, ReferenceArrays references, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const double bound = references.bound[i];
        balls->value[offset + i] = references.head[i];
        balls->bound[offset + i] =
            (bound + fabs(references.tail[i]) + (bound > 0 ? NEGLIGIBLE_TAIL : 0)) * SLACK;
    }
}

ReferenceArrays balls_as_references(const Balls *balls) {
    return (ReferenceArrays){balls->value, zeros.value, balls->bound};
}

/* As a head and a bound. */
static Split constant_at(const Expr *expr, NodeId id) {
    enum { CONSTANT_PRECISION = 512 };
    Interval value;
    interval_init(&value, CONSTANT_PRECISION);
    constant_enclose(&value, expr, id);
    const Split split = split_interval(&value);
    interval_clear(&value);
    return (Split){.head = split.head, .bound = (split.bound + fabs(split.tail)) * SLACK};
}

Balls *balls_new(const Expr *expr, NodeId id) {
    const Node *node = &expr->nodes[id];
    const int32_t length = node->operation == OP_ENTRY ? node->length : 0;
    Balls *balls = allocate_aligned(((size_t)length / GRADE_SIZE + 1) * sizeof(Balls));
    const Split constant = node->has_x || length > 0 ? (Split){0} : constant_at(expr, id);
    balls_fill(balls, 0, constant.head, 0, constant.bound);
    for (int32_t i = 0; i < length; i++, id = expr->nodes[id].operands[1]) {
        const Split value = constant_at(expr, expr->nodes[id].operands[0]);
        balls[i / GRADE_SIZE].value[i % GRADE_SIZE] = value.head;
        balls[i / GRADE_SIZE].bound[i % GRADE_SIZE] = value.bound;
    }
    return balls;
}

static void raise_balls(const Kernels *kernels, const Balls *a, int32_t exponent, Balls *work,
                        Balls *result) {
    kernels->combine_balls(BALL_MULTIPLY, a, a, result);
    for (int32_t power = 2; power < exponent; power++) {
        *work = *result;
        kernels->combine_balls(BALL_MULTIPLY, work, a, result);
    }
}

static void relate(const Kernels *kernels, int32_t relation, const Balls *a, const Balls *b,
                   Balls *result) {
    kernels->choose_balls(BALL_SIGN_OF_GAP, a, b, result);
    for (size_t i = 0; i < GRADE_SIZE; i++)
        result->value[i] = relation >> ((int)result->value[i] + 1) & 1;
}

/* The sign of a zero is not kept, so it decides nothing. */
static void take_sign_bit(const Balls *a, Balls *result) {
    for (size_t i = 0; i < GRADE_SIZE; i++) {
        result->value[i] = a->value[i] < 0;
        result->bound[i] = a->bound[i] < fabs(a->value[i]) ? 0 : INFINITY;
    }
}

/* trunc and round work on the size. Where that is at least 1/2, the sign is sure. */
static void step_by_size(const Kernels *kernels, double shift, const Balls *a, Balls *work,
                         Balls *result) {
    kernels->choose_balls(BALL_ABS, a, a, result);
    for (size_t i = 0; i < GRADE_SIZE; i++) {
        work[0].value[i] = shift;
        work[0].bound[i] = 0;
    }
    kernels->combine_balls(BALL_ADD, result, &work[0], &work[1]);
    kernels->choose_balls(BALL_FLOOR, &work[1], a, result);
    for (size_t i = 0; i < GRADE_SIZE; i++)
        result->value[i] = copysign(result->value[i], a->value[i]);
}

static void apply_step(const Kernels *kernels, const Node *node, const Balls *a, Balls *work,
                       Balls *result) {
    if (node_is_call(node, "signbit"))
        take_sign_bit(a, result);
    else if (node_is_call(node, "isinf")) /* 0 wherever it can be compared at all */
        relate(kernels, 0, a, &zeros, result);
    else if (node_is_call(node, "trunc") || node_is_call(node, "round"))
        step_by_size(kernels, node_is_call(node, "round") ? 0.5 : 0, a, work, result);
    else
        kernels->choose_balls(node_is_call(node, "rint")   ? BALL_RINT
                              : node_is_call(node, "ceil") ? BALL_CEIL
                                                           : BALL_FLOOR,
                              a, a, result);
}

static void select_balls(const Balls *const *operands, Balls *result) {
    for (size_t i = 0; i < GRADE_SIZE; i++) {
        const Balls *chosen = operands[operands[0]->value[i] != 0 ? 1 : 2];
        result->value[i] = chosen->value[i];
        result->bound[i] = operands[0]->bound[i] == 0 ? chosen->bound[i] : INFINITY;
    }
}

static void look_up(const Balls *indices, const Balls *entries, int32_t length, Balls *result) {
    for (size_t i = 0; i < GRADE_SIZE; i++) {
        const bool is_inside =
            indices->bound[i] == 0 && indices->value[i] >= 0 && indices->value[i] < length;
        const size_t index = is_inside ? (size_t)indices->value[i] : 0;
        result->value[i] = entries[index / GRADE_SIZE].value[index % GRADE_SIZE];
        result->bound[i] =
            is_inside ? entries[index / GRADE_SIZE].bound[index % GRADE_SIZE] : INFINITY;
    }
}

void apply_to_balls(const Kernels *kernels, const Expr *expr, const Node *node,
                    const Balls *const *operands, Balls *work, Balls *result) {
    static const BallOperation arithmetic[] = {[OP_ADD] = BALL_ADD,
                                               [OP_SUBTRACT] = BALL_SUBTRACT,
                                               [OP_MULTIPLY] = BALL_MULTIPLY,
                                               [OP_DIVIDE] = BALL_DIVIDE};
    static const BallChoice choices[] = {
        [OP_NEGATE] = BALL_NEGATE, [OP_ABS] = BALL_ABS, [OP_MIN] = BALL_MIN, [OP_MAX] = BALL_MAX};
    const Balls *a = operands[0];
    const Balls *b = operands[1];
    switch (node->operation) {
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_MULTIPLY:
    case OP_DIVIDE:
        kernels->combine_balls(arithmetic[node->operation], a, b, result);
        break;
    case OP_NEGATE:
    case OP_ABS:
    case OP_MIN:
    case OP_MAX:
        kernels->choose_balls(choices[node->operation], a, b, result);
        break;
    case OP_WHOLE_POWER:
        raise_balls(kernels, a, node->exponent, work, result);
        break;
    case OP_CALL:
        apply_step(kernels, node, a, work, result);
        break;
    case OP_COMPARE:
        relate(kernels, node->relation, a, b, result);
        break;
    case OP_SELECT:
        select_balls(operands, result);
        break;
    case OP_TABLE:
        look_up(a, b, expr->nodes[node->operands[1]].length, result);
        break;
    case OP_RATIONAL:
    case OP_PI:
    case OP_X:
    case OP_Y:
    case OP_POWER:
    case OP_FMA:
    case OP_COPYSIGN:
    case OP_LDEXP:
    case OP_LOGB:
    case OP_SIGNIFICAND:
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
    case OP_AND:
    case OP_OR:
    case OP_ENTRY:
        UNREACHABLE("this is not done on balls");
    }
}
