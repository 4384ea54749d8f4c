#include "measure/work.h"

double work_of_step(const Expr *reference) {
    enum { OF_NODE = 40, OF_FUNCTION = 400, OF_SPECIAL_FUNCTION = 10000 };
    double work = OF_FUNCTION;
    for (const Node *node = reference->nodes; node < reference->nodes + reference->count; node++) {
        const bool is_call = node->operation == OP_CALL && !function_has_steps(node->function);
        const bool is_special = is_call && (node->function->shape == SHAPE_GAMMA ||
                                            node->function->shape == SHAPE_BESSEL);
        work += !node->has_x                             ? 0
                : is_special                             ? OF_SPECIAL_FUNCTION
                : is_call || node->operation == OP_POWER ? OF_FUNCTION
                                                         : OF_NODE;
    }
    return work;
}
