#include "evaluation/model/cycle.h"

#include "base/util/memory.h"
#include "evaluation/kernel/kernels.h"
#include "evaluation/model/split.h"

void cycle_clear(Cycle *cycle) {
    free(cycle->head);
}

/* The precision is above the first, so that exact values are found. */
static Split entry_at(Evaluator *evaluator, double x) {
    const Interval *value = evaluate_between(evaluator, x, x, (mpfr_prec_t)2 * FIRST_PRECISION);
    if (value->kind == INTERVAL_NAN)
        return (Split){.head = NAN};
    if (interval_is_point(value) && !interval_is_bounded(value))
        return (Split){.head = mpfr_get_d(value->ends[LOW].value, MPFR_RNDN)};
    return split_interval(value);
}

void cycle_prepare(Cycle *cycle, Evaluator *evaluator, Block block, size_t length) {
    enum { CAPACITY = MAX_CYCLE_LENGTH + GRADE_SIZE };
    if (cycle->head == NULL)
        cycle->head = allocate(CAPACITY, 3 * sizeof(double));
    cycle->length = length;
    cycle->tail = cycle->head + CAPACITY;
    cycle->bound = cycle->tail + CAPACITY;
    for (size_t i = 0; i < length + GRADE_SIZE; i++) {
        const Split value = i < length
                                ? entry_at(evaluator, block_input(block, block.first + (Ordinal)i))
                                : (Split){cycle->head[i - length], cycle->tail[i - length],
                                          cycle->bound[i - length]};
        cycle->head[i] = value.head;
        cycle->tail[i] = value.tail;
        cycle->bound[i] = value.bound;
    }
}
