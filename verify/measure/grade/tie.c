#include "measure/grade/tie.h"

#include <math.h>

static double ulp_of(const NumberType *type, double size) {
    return power_of_two(type_ulp_exponent(type, double_exponent(size)));
}

/* For a limit n/m and a reference (p x + r)/q, m q times the excess is a sum of whole multiples of
 * the result, x, 1 and the unit. So an excess above 0 is at least the finest of their grains over
 * m q, and the limit may rise by half of that. */
Bounds off_ties(const Limit *limit, Bounds bounds, const Model *model, const Chunk *chunk) {
    if (limit->denominator == 0 || model == NULL)
        return bounds;
    const NumberType *type = &model->numerics->result;
    if (model->branch->linear.denominator == 0 ||
        !(model->sizes.high < lesser(type->greatest, -type->least)))
        return bounds;
    const Linear *linear = &model->branch->linear;
    const double least_result =
        sizes_within((Bounds){chunk->scan->least, chunk->scan->greatest}).low;
    double grain = lesser(ulp_of(type, least_result), model->block.spacing);
    if (linear->offset != 0 || limit->metric == METRIC_ABS)
        grain = lesser(grain, 1);
    if (limit->metric == METRIC_ULP)
        grain = lesser(grain, ulp_of(type, model->sizes.low));
    const double units[METRIC_COUNT] = {1, model->sizes.high, ulp_of(type, model->sizes.high)};
    const double rise =
        grain / (limit->denominator * linear->denominator * units[limit->metric]) / 2;
    return rise > 8 * EPS * bounds.high && rise < INFINITY
               ? (Bounds){bounds.high + rise, bounds.high + rise}
               : bounds;
}

/* Else for each sign s, the excess m s (result - reference) - n unit is summed with no rounding, as
 * in Shewchuk's "Adaptive precision floating-point arithmetic" (1997). One factor of each product
 * is whole, so nothing is lost to underflow. */
enum { MOST_PARTS = 12 };

/* Its parts rise in size and do not overlap, so the last has its sign. */
typedef struct {
    double parts[MOST_PARTS];
    int count;
} ExactSum;

static void add(ExactSum *sum, double value) {
    if (value == 0)
        return;
    int kept = 0;
    for (int i = 0; i < sum->count; i++) {
        const double total = value + sum->parts[i];
        const double taken = total - value;
        const double lost = (value - (total - taken)) + (sum->parts[i] - taken);
        sum->parts[kept] = lost;
        kept += lost != 0;
        value = total;
    }
    sum->parts[kept] = value;
    sum->count = kept + (value != 0);
}

static void add_product(ExactSum *sum, double a, double b) {
    if (a == 0 || b == 0)
        return;
    add(sum, fma(a, b, -(a * b)));
    add(sum, a * b);
}

static bool is_positive(const ExactSum *sum) {
    return sum->count > 0 && sum->parts[sum->count - 1] > 0;
}

/* Whether a whole number that was computed in doubles is exact. */
static bool is_held(double whole) {
    return fabs(whole) < 1 / EPS;
}

static Answer exceeds_on_side(const Limit *limit, const Tie *tie, const Linear *linear,
                              double side) {
    const double of_result = side * limit->denominator;
    const double of_unit = limit->metric == METRIC_REL ? 0 : -limit->numerator;
    const double of_reference =
        -of_result - (limit->metric == METRIC_REL ? copysign(limit->numerator, tie->head) : 0);
    const double unit = limit->metric == METRIC_ULP ? tie->ulp : 1;
    const double q = linear->denominator;
    ExactSum sum = {{0}, 0};
    if (q > 0 && is_held(of_result * q) && is_held(of_unit * q) && isfinite(linear->offset) &&
        is_held(of_reference * linear->slope)) {
        add_product(&sum, of_result * q, tie->result);
        add_product(&sum, of_reference * linear->slope, tie->x);
        add_product(&sum, of_unit * q, unit);
        add_product(&sum, of_reference, linear->offset);
        return is_positive(&sum) ? YES : NO;
    }
    add_product(&sum, of_result, tie->result);
    add_product(&sum, of_reference, tie->head);
    add_product(&sum, of_unit, unit);
    add_product(&sum, of_reference, tie->tail);
    const double bound = fabs(of_reference) * tie->bound * SLACK;
    add(&sum, bound);
    if (!is_positive(&sum))
        return NO;
    add(&sum, -2 * bound);
    return is_positive(&sum) ? YES : UNKNOWN;
}

Answer tie_breaks(const Limit *limit, const Tie *tie, const Linear *linear) {
    if (limit->denominator == 0)
        return UNKNOWN;
    const double difference = tie->result - tie->head;
    const double side = difference >= 0 ? 1 : -1;
    const Answer answer = exceeds_on_side(limit, tie, linear, side);
    if (answer == YES || fabs(difference) > (fabs(tie->tail) + tie->bound) * SLACK)
        return answer;
    const Answer other = exceeds_on_side(limit, tie, linear, -side);
    return other == NO ? answer : other;
}
