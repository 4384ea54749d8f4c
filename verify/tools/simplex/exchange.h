/* The best fit on a finite set of samples, by exchanging the constraints of a simplex. */
#ifndef ULPSCOPE_TOOLS_SIMPLEX_EXCHANGE_H
#define ULPSCOPE_TOOLS_SIMPLEX_EXCHANGE_H

#include "tools/simplex/simplex.h"

#include <stddef.h>

/* One error, as basis.h has it, in the units of the metric. */
typedef struct {
    arb_ptr dividend;
    arb_ptr divisor;
    arb_ptr unit; /* for a rational function: the divisor before this step of correction.c */
    double x;
    bool is_idle; /* It only shows what each unknown does to the error. */
    bool is_edge; /* of a range: it must be at most 0, and has no level */
} Sample;

/* One of the two constraints of a sample. */
typedef struct {
    size_t sample;
    int sign; /* 0 for none */
} Side;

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
    double trial; /* for a rational function, the error to beat; else 0 */
    Simplex simplex;
    Side *active; /* what each inequality of the simplex came from */
} Exchange;

void exchange_init(Exchange *exchange, slong count, slong precision, double noise);
void exchange_clear(Exchange *exchange);

/* The caller fills in its rows. It moves when the next is added. */
Sample *exchange_add_sample(Exchange *exchange);

/* Asks that row . unknowns = value. */
void exchange_add_pin(Exchange *exchange, arb_srcptr row, double value);

arb_srcptr exchange_pin(const Exchange *exchange, slong index);

/* With the unknowns as they are. An error is signed, and infinite unless its divisor is positive.
 */
double sample_error(const Exchange *exchange, const Sample *sample);
double exchange_largest_error(const Exchange *exchange);
bool exchange_keeps_edges(const Exchange *exchange);

/* These two solve for a polynomial. The first takes as many samples from `first` on as determine
 * it, and is false if they do not. The second goes on from there, and is false if no unknowns keep
 * the edges. */
bool exchange_start(Exchange *exchange, size_t first);
bool exchange_settle(Exchange *exchange);

/* The rest are the steps of those two, which correction.c takes too. */

void exchange_dot(const Exchange *exchange, arb_t sum, arb_srcptr row, arb_srcptr unknowns);

/* Clears the simplex, and fills in the pins. Returns the first equality, which is to set the
 * common factor of the unknowns. */
arb_ptr exchange_begin(Exchange *exchange);

/* (sign dividend - trial divisor) . unknowns / unit <= h. */
void exchange_activate(Exchange *exchange, slong index, Side side);

/* Until no constraint is broken, or h has risen to `enough`. Returns h, which is infinite if no
 * unknowns keep the edges. */
double exchange_all(Exchange *exchange, double enough);
void exchange_take_unknowns(Exchange *exchange);

#endif
