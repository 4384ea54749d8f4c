/* The best fit on a finite set of samples, by exchanging the constraints of a simplex. */
#ifndef ULPSCOPE_FIT_EXCHANGE_H
#define ULPSCOPE_FIT_EXCHANGE_H

#include "fit/simplex.h"

#include <stddef.h>

/* One error, as basis.h has it, in the units of the metric. */
typedef struct {
    arb_ptr dividend;
    arb_ptr divisor;
    double x;
    bool is_edge; /* of a range: it must be at most 0, and has no level */
} Sample;

typedef struct {
    slong count; /* of the unknowns */
    slong precision;
    double noise;      /* an error this small is the working precision's */
    double edge_slack; /* by which an edge may be passed */
    arb_ptr unknowns;
    double level; /* no unknowns do better on the samples */
    Sample *samples;
    size_t sample_count;
    arb_ptr pins; /* as constraints of the simplex; there is room for `count` */
    slong pin_count;
    Simplex simplex;
} Exchange;

void exchange_init(Exchange *exchange, slong count, slong precision, double noise);
void exchange_clear(Exchange *exchange);

/* The caller fills in its rows. It moves when the next is added. */
Sample *exchange_add_sample(Exchange *exchange);

/* Asks that row . unknowns = value. */
void exchange_add_pin(Exchange *exchange, arb_srcptr row, double value);

/* Signed, with the unknowns as they are. */
double sample_error(const Exchange *exchange, const Sample *sample);
double exchange_largest_error(const Exchange *exchange);
bool exchange_keeps_edges(const Exchange *exchange);

/* For a polynomial. The first takes as many samples as determine it, and is false if they do not.
 * The second goes on from there, and is false if no unknowns keep the edges. */
bool exchange_start(Exchange *exchange);
bool exchange_settle(Exchange *exchange);

#endif
