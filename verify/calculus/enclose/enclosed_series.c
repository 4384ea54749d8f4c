#include "calculus/enclose/enclosed_series.h"
#include "calculus/enclose/interval_ball.h"

arb_srcptr series_finish(Series *series, const Evaluator *evaluator) {
    for (size_t i = 0; i < series->step_count; i++) {
        const NodeId id = series->steps[i];
        const Node *node = &series->expr->nodes[id];
        const Interval *value = evaluator != NULL ? &evaluator->values[id].enclosure : NULL;
        if (value != NULL && node->has_x && interval_is_point(value)) {
            _arb_vec_zero(series_of(series, id), series->terms);
            interval_get_ball(series_of(series, id), value);
        } else if (node->has_x && node_is_jump(node) && node->operation != OP_TABLE) {
            _arb_vec_indeterminate(series_of(series, id), series->terms);
        } else {
            series_step(series, id);
        }
    }
    return series_of(series, expr_root(series->expr));
}
