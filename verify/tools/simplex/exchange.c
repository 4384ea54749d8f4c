#include "tools/simplex/exchange.h"

#include "base/util/floats.h"
#include "base/util/memory.h"
#include "calculus/enclose/evaluator.h"

enum { STEPS_PER_UNKNOWN = 40, SETTLED_BITS = 60 };

/* A constraint has the unknowns, the level and the bound. */
static slong width(const Exchange *exchange) {
    return exchange->count + 2;
}

void exchange_init(Exchange *exchange, slong count, slong precision, double noise) {
    *exchange = (Exchange){.count = count,
                           .precision = precision,
                           .noise = noise,
                           .unknowns = _arb_vec_init(count),
                           .pins = _arb_vec_init(count * (count + 2)),
                           .active = allocate((size_t)count + 1, sizeof(Side))};
    simplex_init(&exchange->simplex, count + 1, precision);
}

void exchange_clear(Exchange *exchange) {
    for (size_t i = 0; i < exchange->sample_count; i++)
        _arb_vec_clear(exchange->samples[i].dividend, 2 * exchange->count + 1);
    free(exchange->samples);
    free(exchange->active);
    _arb_vec_clear(exchange->unknowns, exchange->count);
    _arb_vec_clear(exchange->pins, exchange->count * width(exchange));
    simplex_clear(&exchange->simplex);
}

Sample *exchange_add_sample(Exchange *exchange) {
    exchange->samples = grow(exchange->samples, exchange->sample_count, sizeof(Sample));
    arb_ptr rows = _arb_vec_init(2 * exchange->count + 1);
    exchange->samples[exchange->sample_count] = (Sample){
        .dividend = rows, .divisor = rows + exchange->count, .unit = rows + 2 * exchange->count};
    return &exchange->samples[exchange->sample_count++];
}

void exchange_add_pin(Exchange *exchange, arb_srcptr row, double value) {
    arb_ptr pin = exchange->pins + exchange->pin_count++ * width(exchange);
    _arb_vec_set(pin, row, exchange->count);
    arb_set_d(pin + exchange->count + 1, value);
}

arb_srcptr exchange_pin(const Exchange *exchange, slong index) {
    return exchange->pins + index * width(exchange);
}

void exchange_dot(const Exchange *exchange, arb_t sum, arb_srcptr row, arb_srcptr unknowns) {
    arb_approx_dot(sum, NULL, 0, row, 1, unknowns, 1, exchange->count, exchange->precision);
    mag_zero(arb_radref(sum));
}

double sample_error(const Exchange *exchange, const Sample *sample) {
    arb_t error;
    arb_t divisor;
    arb_init(error);
    arb_init(divisor);
    exchange_dot(exchange, error, sample->dividend, exchange->unknowns);
    exchange_dot(exchange, divisor, sample->divisor, exchange->unknowns);
    arb_div(error, error, divisor, exchange->precision);
    const double value = arb_is_positive(divisor) ? ball_to_double(error) : INFINITY;
    arb_clear(divisor);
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

static void write_constraint(const Exchange *exchange, arb_ptr row, Side side) {
    const Sample *sample = &exchange->samples[side.sample];
    (side.sign > 0 ? _arb_vec_set : _arb_vec_neg)(row, sample->dividend, exchange->count);
    arb_ptr factor = row + exchange->count;
    arb_set_d(factor, sample->is_edge ? 0 : -exchange->trial);
    if (exchange->trial > 0) {
        _arb_vec_scalar_addmul(row, sample->divisor, exchange->count, factor, exchange->precision);
        _arb_vec_scalar_div(row, row, exchange->count, sample->unit, exchange->precision);
    }
    arb_set_si(factor, sample->is_edge ? 0 : -1);
    arb_zero(factor + 1);
}

void exchange_activate(Exchange *exchange, slong index, Side side) {
    exchange->active[index] = side;
    write_constraint(exchange, active_constraint(&exchange->simplex, index), side);
}

static arb_srcptr level_in(const Exchange *exchange) {
    return exchange->simplex.solution + exchange->count;
}

/* The constraint that the simplex's solution breaks most, if by more than `least`. */
static Side most_broken(const Exchange *exchange, double least) {
    const slong precision = exchange->precision;
    Side worst = {0, 0};
    arb_ptr excess = _arb_vec_init(3);
    arb_ptr divisor = excess + 1;
    arb_ptr trial = excess + 2;
    arb_set_d(trial, exchange->trial);
    for (size_t i = 0; i < exchange->sample_count; i++) {
        const Sample *sample = &exchange->samples[i];
        if (sample->is_idle)
            continue;
        exchange_dot(exchange, excess, sample->dividend, exchange->simplex.solution);
        const int sign = sample->is_edge || arf_sgn(arb_midref(excess)) >= 0 ? 1 : -1;
        if (sign < 0)
            arb_neg(excess, excess);
        if (exchange->trial > 0 && !sample->is_edge) {
            exchange_dot(exchange, divisor, sample->divisor, exchange->simplex.solution);
            arb_submul(excess, divisor, trial, precision);
        }
        if (exchange->trial > 0)
            arb_div(excess, excess, sample->unit, FIRST_PRECISION);
        if (!sample->is_edge)
            arb_sub(excess, excess, level_in(exchange), precision);
        const double size = ball_to_double(excess);
        worst = size > least ? (Side){i, sign} : worst;
        least = greater(least, size);
    }
    _arb_vec_clear(excess, 3);
    return worst;
}

double exchange_all(Exchange *exchange, double enough) {
    arb_ptr row = _arb_vec_init(width(exchange));
    double level = ball_to_double(level_in(exchange));
    for (slong step = 0; step < STEPS_PER_UNKNOWN * width(exchange) && level < enough; step++) {
        const double settled = ldexp(greater(level, exchange->trial), -SETTLED_BITS);
        const Side worst = most_broken(exchange, greater(settled, exchange->noise / 4));
        if (worst.sign == 0)
            break;
        write_constraint(exchange, row, worst);
        const slong index = simplex_enter(&exchange->simplex, row);
        level = index >= 0 ? ball_to_double(level_in(exchange)) : INFINITY;
        if (index >= 0)
            exchange->active[index] = worst;
    }
    _arb_vec_clear(row, width(exchange));
    return level;
}

void exchange_take_unknowns(Exchange *exchange) {
    for (slong i = 0; i < exchange->count; i++)
        arb_get_mid_arb(exchange->unknowns + i, exchange->simplex.solution + i);
}

arb_ptr exchange_begin(Exchange *exchange) {
    Simplex *simplex = &exchange->simplex;
    _arb_vec_zero(simplex->active, simplex->size * width(exchange));
    _arb_vec_set(active_constraint(simplex, 1), exchange->pins,
                 exchange->pin_count * width(exchange));
    simplex->equalities = 1 + exchange->pin_count;
    return simplex->active;
}

bool exchange_start(Exchange *exchange, size_t first) {
    Simplex *simplex = &exchange->simplex;
    arb_ptr unit_is_one = exchange_begin(exchange);
    arb_one(unit_is_one + exchange->count - 1);
    arb_one(unit_is_one + exchange->count + 1);
    for (slong i = 0; i < simplex->size - simplex->equalities; i++)
        exchange_activate(exchange, simplex->equalities + i,
                          (Side){first + (size_t)i, i % 2 == 0 ? 1 : -1});
    return simplex_start(simplex) && exchange_settle(exchange);
}

bool exchange_settle(Exchange *exchange) {
    exchange->level = exchange_all(exchange, INFINITY);
    exchange_take_unknowns(exchange);
    return isfinite(exchange->level);
}
