#include "fit/exchange.h"

#include "base/floats.h"
#include "base/memory.h"

enum { STEPS_PER_UNKNOWN = 40, SETTLED_BITS = 60 };

/* Of a constraint: the unknowns, the level and the bound. */
static slong width(const Exchange *exchange) {
    return exchange->count + 2;
}

void exchange_init(Exchange *exchange, slong count, slong precision, double noise) {
    *exchange = (Exchange){.count = count,
                           .precision = precision,
                           .noise = noise,
                           .unknowns = _arb_vec_init(count),
                           .pins = _arb_vec_init(count * (count + 2))};
    simplex_init(&exchange->simplex, count + 1, precision);
}

void exchange_clear(Exchange *exchange) {
    for (size_t i = 0; i < exchange->sample_count; i++)
        _arb_vec_clear(exchange->samples[i].dividend, 2 * exchange->count);
    free(exchange->samples);
    _arb_vec_clear(exchange->unknowns, exchange->count);
    _arb_vec_clear(exchange->pins, exchange->count * width(exchange));
    simplex_clear(&exchange->simplex);
}

Sample *exchange_add_sample(Exchange *exchange) {
    exchange->samples = grow(exchange->samples, exchange->sample_count, sizeof(Sample));
    arb_ptr rows = _arb_vec_init(2 * exchange->count);
    exchange->samples[exchange->sample_count] =
        (Sample){.dividend = rows, .divisor = rows + exchange->count};
    return &exchange->samples[exchange->sample_count++];
}

void exchange_add_pin(Exchange *exchange, arb_srcptr row, double value) {
    arb_ptr pin = exchange->pins + exchange->pin_count++ * width(exchange);
    _arb_vec_set(pin, row, exchange->count);
    arb_set_d(pin + exchange->count + 1, value);
}

static void dot(const Exchange *exchange, arb_t sum, arb_srcptr row, arb_srcptr unknowns) {
    arb_approx_dot(sum, NULL, 0, row, 1, unknowns, 1, exchange->count, exchange->precision);
}

double sample_error(const Exchange *exchange, const Sample *sample) {
    arb_t error;
    arb_init(error);
    dot(exchange, error, sample->dividend, exchange->unknowns);
    const double value = ball_to_double(error);
    arb_clear(error);
    return value;
}

double exchange_largest_error(const Exchange *exchange) {
    double largest = 0;
    for (size_t i = 0; i < exchange->sample_count; i++)
        if (!exchange->samples[i].is_edge)
            largest = greater(largest, fabs(sample_error(exchange, &exchange->samples[i])));
    return largest;
}

bool exchange_keeps_edges(const Exchange *exchange) {
    for (size_t i = 0; i < exchange->sample_count; i++)
        if (exchange->samples[i].is_edge &&
            sample_error(exchange, &exchange->samples[i]) > exchange->edge_slack)
            return false;
    return true;
}

/* One of the two constraints of a sample. */
typedef struct {
    size_t sample;
    int sign;
} Side;

/* sign dividend . unknowns <= level. */
static void write_constraint(const Exchange *exchange, arb_ptr row, Side side) {
    const Sample *sample = &exchange->samples[side.sample];
    (side.sign > 0 ? _arb_vec_set : _arb_vec_neg)(row, sample->dividend, exchange->count);
    arb_set_si(row + exchange->count, sample->is_edge ? 0 : -1);
    arb_zero(row + exchange->count + 1);
}

static arb_srcptr level_in(const Exchange *exchange) {
    return exchange->simplex.solution + exchange->count;
}

/* The constraint that the simplex's solution breaks most, if by more than `least`. Else its sign
 * is 0. */
static Side most_broken(const Exchange *exchange, double least) {
    Side worst = {0, 0};
    arb_t excess;
    arb_init(excess);
    for (size_t i = 0; i < exchange->sample_count; i++) {
        const Sample *sample = &exchange->samples[i];
        dot(exchange, excess, sample->dividend, exchange->simplex.solution);
        const int sign = sample->is_edge || arf_sgn(arb_midref(excess)) >= 0 ? 1 : -1;
        if (sign < 0)
            arb_neg(excess, excess);
        if (!sample->is_edge)
            arb_sub(excess, excess, level_in(exchange), exchange->precision);
        const double size = ball_to_double(excess);
        worst = size > least ? (Side){i, sign} : worst;
        least = greater(least, size);
    }
    arb_clear(excess);
    return worst;
}

/* False if no unknowns keep the edges. */
static bool exchange_all(Exchange *exchange) {
    arb_ptr row = _arb_vec_init(width(exchange));
    bool is_feasible = true;
    for (slong step = 0; step < STEPS_PER_UNKNOWN * width(exchange) && is_feasible; step++) {
        const double level = ball_to_double(level_in(exchange));
        const Side worst =
            most_broken(exchange, greater(ldexp(level, -SETTLED_BITS), exchange->noise / 4));
        if (worst.sign == 0)
            break;
        write_constraint(exchange, row, worst);
        is_feasible = simplex_enter(&exchange->simplex, row);
    }
    _arb_vec_clear(row, width(exchange));
    return is_feasible;
}

static void take_unknowns(Exchange *exchange) {
    for (slong i = 0; i < exchange->count; i++)
        arb_get_mid_arb(exchange->unknowns + i, exchange->simplex.solution + i);
}

/* The first equality sets the common factor, and is left to the caller. The pins follow it. */
static arb_ptr begin_equalities(Exchange *exchange) {
    Simplex *simplex = &exchange->simplex;
    _arb_vec_zero(simplex->active, simplex->size * width(exchange));
    _arb_vec_set(active_constraint(simplex, 1), exchange->pins,
                 exchange->pin_count * width(exchange));
    simplex->equalities = 1 + exchange->pin_count;
    return simplex->active;
}

bool exchange_start(Exchange *exchange) {
    Simplex *simplex = &exchange->simplex;
    arb_ptr anchor_is_one = begin_equalities(exchange);
    arb_one(anchor_is_one + exchange->count - 1);
    arb_one(anchor_is_one + exchange->count + 1);
    for (slong i = 0; i < simplex->size - simplex->equalities; i++)
        write_constraint(exchange, active_constraint(simplex, simplex->equalities + i),
                         (Side){(size_t)i, i % 2 == 0 ? 1 : -1});
    return simplex_start(simplex) && exchange_settle(exchange);
}

bool exchange_settle(Exchange *exchange) {
    const bool is_feasible = exchange_all(exchange);
    take_unknowns(exchange);
    exchange->level = ball_to_double(level_in(exchange));
    return is_feasible;
}
