#include "tools/fit/quadrature.h"

#include "base/util/memory.h"
#include "calculus/functions/arb_poly.h"

/* These integrate a whole period of a sine to 1e-14. */
enum { NODES = 10 };

Quadrature add_quadrature(Sampler *sampler, arb_srcptr edges, slong count) {
    const slong precision = sampler->analysis->precision;
    Quadrature quadrature = {.first = sampler->exchange->sample_count,
                             .weights = allocate((size_t)count * NODES, sizeof(double))};
    arb_ptr roots = _arb_vec_init(NODES + 2);
    arb_ptr x = roots + NODES;
    arb_ptr width = roots + NODES + 1;
    double shares[NODES];
    for (int k = 0; k < NODES; k++) {
        arb_hypgeom_legendre_p_ui_root(roots + k, x, NODES, (ulong)k, precision);
        arb_add_ui(roots + k, roots + k, 1, precision);
        arb_mul_2exp_si(roots + k, roots + k, -1);
        shares[k] = ball_to_double(x) / 2;
    }
    for (slong panel = 0; panel + 1 < count; panel++) {
        arb_sub(width, edges + panel + 1, edges + panel, precision);
        arb_sub(x, edges + count - 1, edges, precision);
        arb_div(x, width, x, precision);
        const double share = ball_to_double(x);
        for (int k = 0; k < NODES; k++) {
            arb_set(x, edges + panel);
            arb_addmul(x, width, roots + k, precision);
            arb_get_mid_arb(x, x);
            add_sample(sampler, x, false);
            quadrature.weights[quadrature.count++] = share * shares[k];
        }
    }
    _arb_vec_clear(roots, NODES + 2);
    return quadrature;
}
