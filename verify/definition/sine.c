#include "definition/sine.h"

#include "base/util/memory.h"
#include "calculus/rewrite/affine.h"

static const struct {
    const char *name;
    bool is_in_radians;
    double phase;
} waves[] = {{"sin", true, 0}, {"cos", true, 0.25}, {"sinpi", false, 0}, {"cospi", false, 0.25}};

/* Returns its row of `waves`, or their count. */
static size_t wave_index(const Expr *expr, const Node *node) {
    size_t index = 0;
    while (index < COUNT_OF(waves) && !(node_is_call(node, waves[index].name) &&
                                        node_is_linear(&expr->nodes[node->operands[0]])))
        index++;
    return index;
}

static void convert_to_turns(arb_ptr parameters, size_t index) {
    arb_t scratch;
    arb_init(scratch);
    arb_const_pi(scratch, SINE_PRECISION);
    for (int i = SINE_FREQUENCY; i <= SINE_PHASE; i++) {
        if (waves[index].is_in_radians)
            arb_div(parameters + i, parameters + i, scratch, SINE_PRECISION);
        arb_mul_2exp_si(parameters + i, parameters + i, -1);
    }
    arb_set_d(scratch, waves[index].phase);
    arb_add(parameters + SINE_PHASE, parameters + SINE_PHASE, scratch, SINE_PRECISION);
    if (arb_is_negative(parameters + SINE_FREQUENCY))
        for (int i = SINE_AMPLITUDE; i <= SINE_PHASE; i++)
            arb_neg(parameters + i, parameters + i);
    arb_clear(scratch);
}

bool sine_parameters(arb_ptr parameters, const Expr *source, NodeId reference) {
    Expr expr = expr_extract(source, reference);
    NodeId wave = expr_root(&expr);
    while (wave >= 0 && wave_index(&expr, &expr.nodes[wave]) == COUNT_OF(waves))
        wave--;
    Expr outer = around_node(&expr, wave);
    const bool is_sine = wave >= 0 &&
                         enclose_line(parameters + SINE_OFFSET, parameters + SINE_AMPLITUDE, &outer,
                                      expr_root(&outer), SINE_PRECISION) &&
                         enclose_line(parameters + SINE_PHASE, parameters + SINE_FREQUENCY, &expr,
                                      expr.nodes[wave].operands[0], SINE_PRECISION);
    if (is_sine)
        convert_to_turns(parameters, wave_index(&expr, &expr.nodes[wave]));
    expr_clear(&outer);
    expr_clear(&expr);
    return is_sine;
}
