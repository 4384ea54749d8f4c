#include "calculus/enclose/growth.h"

#include "base/util/floats.h"

#define GRAIN 0x1p-20

/* Far more than the roundings of a few operations, and than the errors of pow and log. */
#define OUTWARD (1 + 0x1p-30)

/* |log t| <= t^-a / (e a) for any a > 0. */
#define LOG_ORDER 0x1p-6

static const Growth unknown = {0, INFINITY, 0};

static Growth rounded_growth(double order, double size) {
    return size < INFINITY ? (Growth){order, size * OUTWARD + DBL_MIN, 0} : unknown;
}

/* Returns the size of the same growth, written with a lower order. */
static double size_at(Growth growth, double order, double reach) {
    return growth.size * (pow(reach, growth.order - order) + DBL_MIN);
}

double growth_bound(Growth growth, double reach) {
    return rounded_growth(0, size_at(growth, 0, reach)).size;
}

static Growth raised(Growth base, double low, double high) {
    if (!(low > 0 && high < 1 / GRAIN && base.order >= 0))
        return unknown;
    return rounded_growth(floor(base.order * low / OUTWARD / GRAIN) * GRAIN,
                          greater(pow(base.size, low), pow(base.size, high)));
}

/* log f = order log t + log(f/t^order). */
static Growth logarithm(Growth a, double scale) {
    const double rest = greater(fabs(log(a.least)), fabs(log(a.size)));
    return rounded_growth(-LOG_ORDER, (fabs(a.order) / (M_E * LOG_ORDER) + rest) * scale);
}

Growth growth_of(const Expr *expr, const Node *node, Growth a, Growth b, double reach) {
    const Operation operation = node->operation;
    if (!(a.size + b.size < INFINITY && reach <= 1))
        return unknown;
    if (operation == OP_NEGATE || operation == OP_ABS)
        return (Growth){a.order, a.size, 0};
    if (operation == OP_ADD || operation == OP_SUBTRACT) {
        const double order = lesser(a.order, b.order);
        return rounded_growth(order, size_at(a, order, reach) + size_at(b, order, reach));
    }
    if (operation == OP_MULTIPLY)
        return rounded_growth(a.order + b.order, a.size * b.size);
    if (operation == OP_DIVIDE && b.least != 0)
        return rounded_growth(a.order - b.order, a.size / fabs(b.least));
    if (operation == OP_WHOLE_POWER)
        return rounded_growth(a.order * node->exponent, pow(a.size, node->exponent));
    if (!(a.least > 0))
        return unknown;
    if (operation == OP_POWER && !expr->nodes[node->operands[1]].has_x)
        return raised(a, b.least, b.size);
    if (node_is_call(node, "sqrt") || node_is_call(node, "cbrt")) {
        const double power = node_is_call(node, "sqrt") ? 1 / 2.0 : 1 / 3.0;
        return raised(a, power / OUTWARD, power * OUTWARD);
    }
    if (node_is_call(node, "log") || node_is_call(node, "log2") || node_is_call(node, "log10"))
        return logarithm(a, node_is_call(node, "log2") ? M_LOG2E : 1);
    return unknown;
}
