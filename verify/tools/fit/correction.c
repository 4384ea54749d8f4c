#include "tools/fit/correction.h"

#include "base/util/floats.h"

enum { MOST_STEPS = 60 };

/* This is a share of the error. A gain below this is no step, once one has been made. */
#define LEAST_GAIN 0x1p-40

/* The mean of the new divisors over the old is 1. That bounds the unknowns, and favours no place.
 */
static void set_equalities(Exchange *exchange, const Corrector *corrector) {
    Simplex *simplex = &exchange->simplex;
    arb_ptr mean = exchange_begin(exchange);
    arb_t factor;
    arb_init(factor);
    for (size_t i = 0; i < exchange->sample_count; i++) {
        const Sample *sample = &exchange->samples[i];
        exchange_dot(exchange, sample->unit, sample->divisor, exchange->unknowns);
        if (!arb_is_positive(sample->unit))
            arb_one(sample->unit);
        arb_inv(factor, sample->unit, exchange->precision);
        if (!sample->is_edge) {
            _arb_vec_scalar_addmul(mean, sample->divisor, exchange->count, factor,
                                   exchange->precision);
            arb_add_ui(mean + exchange->count + 1, mean + exchange->count + 1, 1, FLINT_BITS);
        }
    }
    arb_clear(factor);
    for (slong i = 0; i < exchange->count && simplex->equalities < simplex->size; i++)
        if (corrector->is_held[i])
            arb_one(active_constraint(simplex, simplex->equalities++) + i);
}

/* Near the end, the last step's constraints are this step's too. */
static bool start_as_before(Exchange *exchange) {
    Simplex *simplex = &exchange->simplex;
    for (slong i = simplex->equalities; i < simplex->size; i++) {
        if (exchange->active[i].sign == 0)
            return false;
        exchange_activate(exchange, i, exchange->active[i]);
    }
    return simplex_resume(simplex);
}

/* By the mean, h is at least -trial. That constraint alone carries the level, so any others will
 * do beside it. */
static bool start_afresh(Exchange *exchange, const Corrector *corrector) {
    Simplex *simplex = &exchange->simplex;
    const size_t others = (size_t)(simplex->size - simplex->equalities - 1);
    for (size_t i = 0; i < others; i++)
        exchange_activate(
            exchange, simplex->equalities + (slong)i,
            (Side){(2 * i + 1) * corrector->spread_count / (2 * others), i % 2 == 0 ? 1 : -1});
    arb_ptr floor = active_constraint(simplex, simplex->size - 1);
    _arb_vec_zero(floor, exchange->count);
    arb_set_si(floor + exchange->count, -1);
    arb_set_d(floor + exchange->count + 1, exchange->trial);
    exchange->active[simplex->size - 1].sign = 0;
    return simplex_resume(simplex);
}

/* Returns h; NaN if the simplex cannot start. */
static double try_to_beat(Exchange *exchange, const Corrector *corrector, double trial) {
    exchange->trial = trial;
    set_equalities(exchange, corrector);
    if (exchange->simplex.equalities >= exchange->simplex.size ||
        !(start_as_before(exchange) || start_afresh(exchange, corrector)))
        return NAN;
    return exchange_all(exchange, 0);
}

static double present_error(const Exchange *exchange) {
    return exchange_keeps_edges(exchange) ? exchange_largest_error(exchange) : INFINITY;
}

Correction correct(Exchange *exchange, Corrector corrector) {
    arb_ptr before = _arb_vec_init(exchange->count);
    double error = present_error(exchange);
    Correction outcome = CORRECTION_UNFINISHED;
    for (int step = 0; step < MOST_STEPS && outcome == CORRECTION_UNFINISHED; step++) {
        const double gain = step == 0 ? greater(corrector.least_gain, LEAST_GAIN) : LEAST_GAIN;
        const double trial = isfinite(error) ? error * (1 - gain) : corrector.vast_error;
        const double h = error > exchange->noise ? try_to_beat(exchange, &corrector, trial) : 0;
        if (h >= -trial * LEAST_GAIN * LEAST_GAIN && isfinite(error)) {
            exchange->level = error;
            outcome = step == 0 ? CORRECTION_NONE : CORRECTION_MADE;
            continue;
        }
        _arb_vec_set(before, exchange->unknowns, exchange->count);
        exchange_take_unknowns(exchange);
        const double found = h < 0 ? present_error(exchange) : INFINITY;
        if (!(found < error)) {
            _arb_vec_set(exchange->unknowns, before, exchange->count);
            break;
        }
        error = found;
    }
    _arb_vec_clear(before, exchange->count);
    return isfinite(error) ? outcome : CORRECTION_IMPOSSIBLE;
}
