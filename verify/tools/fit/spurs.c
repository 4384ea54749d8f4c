#include "tools/fit/spurs.h"

#include "base/util/memory.h"
#include "measure/spectrum/sinusoid.h"
#include "tools/fit/quadrature.h"

/* The harmonics of a polynomial fall off steadily once their order is a few times its degree. */
enum { ORDERS_PER_TERM = 8, FEWEST_ORDERS = 32, MOST_ROUNDS = 80 };

/* The rounds end when no harmonic is more than this share above the level. */
#define LEVEL_SLACK 1e-10

/* A fundamental that is further than this from the reference's has had nothing to hold it. */
#define FREE_GAIN_SLACK 0.05

/* What is smaller than this share of a term is the rounding of the quadrature. */
#define NEGLIGIBLE_SHARE 1e-10

typedef enum { IN_PHASE, IN_QUADRATURE, COMPONENTS } Component;

typedef struct {
    Sampler *sampler;
    Exchange *exchange;
    Quadrature quadrature;
    slong own_pins;     /* the count of the problem's */
    double amplitude;   /* of the reference */
    size_t stride;      /* between the orders, of which a quarter has only the odd ones */
    size_t order_count; /* from 0 up */
    arb_ptr rows;       /* for each order and component, relative to the reference's amplitude */
    arb_ptr sizes;      /* for each unknown, its largest entry at any x, in the same units */
} Spurs;

static arb_ptr row_of(const Spurs *spurs, size_t order, Component component) {
    return spurs->rows + (slong)(order * COMPONENTS + component) * spurs->exchange->count;
}

static void add_nodes(Spurs *spurs, Bounds window) {
    const slong count = (slong)(spurs->order_count / spurs->stride) + 1;
    arb_ptr edges = _arb_vec_init(count);
    for (slong i = 0; i < count; i++)
        arb_set_d(edges + i,
                  window.low + (window.high - window.low) * ((double)i / (double)(count - 1)));
    spurs->quadrature = add_quadrature(spurs->sampler, edges, count);
    _arb_vec_clear(edges, count);
}

/* The factors are doubles. That changes a harmonic by 1e-16 of the error, not of a term. */
static void integrate_rows(Spurs *spurs, const Sinusoid *sinusoid) {
    const Exchange *exchange = spurs->exchange;
    arb_t factor;
    arb_init(factor);
    for (size_t node = 0; node < spurs->quadrature.count; node++) {
        const Sample *sample = &exchange->samples[spurs->quadrature.first + node];
        const WavePoint point = sinusoid_compare(sinusoid, sample->x, 0);
        const double phase = atan2(point.sine, point.cosine);
        const double weight = 2 * spurs->quadrature.weights[node] / sinusoid->amplitude.head;
        for (size_t order = spurs->stride - 1; order < spurs->order_count; order += spurs->stride) {
            for (Component part = 0; part < (spurs->stride == 1 ? COMPONENTS : 1); part++) {
                arb_set_d(factor, weight * (part == IN_PHASE ? sin : cos)((double)order * phase));
                _arb_vec_scalar_addmul(row_of(spurs, order, part), sample->dividend,
                                       exchange->count, factor, exchange->precision);
            }
        }
        for (slong i = 0; i < exchange->count; i++) {
            arb_set_d(factor,
                      fabs(ball_to_double(sample->dividend + i) / sinusoid->amplitude.head));
            arb_max(spurs->sizes + i, spurs->sizes + i, factor, DBL_MANT_DIG);
        }
    }
    arb_clear(factor);
}

static double component_of(const Spurs *spurs, size_t order, Component component) {
    arb_t value;
    arb_init(value);
    exchange_dot(spurs->exchange, value, row_of(spurs, order, component),
                 spurs->exchange->unknowns);
    const double rounded = ball_to_double(value);
    arb_clear(value);
    return rounded;
}

/* Gives that component of the error a value, if the terms can move it and one is left to do so. */
static void pin_component(const Spurs *spurs, size_t order, Component component, double value) {
    Exchange *exchange = spurs->exchange;
    arb_srcptr row = row_of(spurs, order, component);
    bool can_move = false;
    for (slong i = 0; i + 1 < exchange->count; i++)
        can_move |=
            fabs(ball_to_double(row + i)) > NEGLIGIBLE_SHARE * ball_to_double(spurs->sizes + i);
    if (can_move && exchange->pin_count + 1 < exchange->count)
        exchange_add_pin(exchange, row, value);
}

/* Adds the component of a harmonic that lies at this angle. */
static void add_harmonic(const Spurs *spurs, size_t order, double angle) {
    Exchange *exchange = spurs->exchange;
    Sample *sample = exchange_add_sample(exchange);
    sample->x = (double)order;
    arb_ptr factor = sample->divisor + exchange->count - 1;
    for (Component part = 0; part < COMPONENTS; part++) {
        arb_set_d(factor, (part == IN_PHASE ? cos : sin)(angle));
        _arb_vec_scalar_addmul(sample->dividend, row_of(spurs, order, part), exchange->count,
                               factor, exchange->precision);
    }
    arb_one(factor);
}

/* Adds the harmonics that are above the level, and returns whether there are any. */
static bool add_spurs(const Spurs *spurs) {
    const Exchange *exchange = spurs->exchange;
    const size_t known = exchange->sample_count;
    for (size_t order = 1 + spurs->stride; order < spurs->order_count; order += spurs->stride) {
        const double in_phase = component_of(spurs, order, IN_PHASE);
        const double in_quadrature = component_of(spurs, order, IN_QUADRATURE);
        if (hypot(in_phase, in_quadrature) > exchange->level * (1 + LEVEL_SLACK) + exchange->noise)
            add_harmonic(spurs, order, atan2(in_quadrature, in_phase));
    }
    return exchange->sample_count > known;
}

/* Solves with this gain, or with NaN for any. The phase and the DC part are the reference's. The
 * first samples lie at an angle of 1, so that they have some of both components. */
static bool exchange_spurs(const Spurs *spurs, double gain, bool keeps_range, Error *error) {
    Exchange *exchange = spurs->exchange;
    exchange->pin_count = spurs->own_pins;
    if (!isnan(gain))
        pin_component(spurs, 1, IN_PHASE, gain - 1);
    pin_component(spurs, 1, IN_QUADRATURE, 0);
    pin_component(spurs, 0, IN_QUADRATURE, 0);
    const size_t first = exchange->sample_count;
    for (slong i = 0; i < exchange->count - exchange->pin_count; i++)
        add_harmonic(spurs, 1 + spurs->stride * (size_t)(i + 1), 1);
    if (!exchange_start(exchange, first))
        return FAIL(error, CONTRADICTING_PINS);
    for (int round = 0; round < MOST_ROUNDS; round++) {
        const bool has_spurs = add_spurs(spurs);
        if (keeps_range)
            add_range_edges(spurs->sampler);
        if (!has_spurs && exchange_keeps_edges(exchange))
            return true;
        if (!exchange_settle(exchange))
            return FAIL(error, RANGE_OUT_OF_REACH);
    }
    return FAIL(error, "the exchange did not converge in %d rounds", MOST_ROUNDS);
}

static double fundamental_of(const Spurs *spurs) {
    return hypot(1 + component_of(spurs, 1, IN_PHASE), component_of(spurs, 1, IN_QUADRATURE));
}

/* Returns how far the fit passes the range, as a share of the amplitude. */
static double find_overshoot(const Spurs *spurs) {
    const Exchange *exchange = spurs->exchange;
    const size_t first = exchange->sample_count;
    add_range_edges(spurs->sampler);
    double overshoot = 0;
    for (size_t i = first; i < exchange->sample_count; i++)
        overshoot = greater(overshoot, sample_error(exchange, &exchange->samples[i]));
    return overshoot / spurs->amplitude;
}

/* A fit that passes the range by a little loses no SFDR if it is made that much smaller. */
static bool solve_with_gain(const Spurs *spurs, Error *error) {
    const bool has_own_gain = exchange_spurs(spurs, NAN, false, error) &&
                              fabs(fundamental_of(spurs) - 1) <= FREE_GAIN_SLACK;
    if (!has_own_gain && !exchange_spurs(spurs, 1, false, error))
        return false;
    const double overshoot = find_overshoot(spurs);
    const double gain =
        has_own_gain ? fundamental_of(spurs) : 1 / (1 + lesser(overshoot, FREE_GAIN_SLACK));
    return overshoot == 0 || exchange_spurs(spurs, gain, true, error);
}

bool solve_least_spur(Sampler *sampler, Error *error) {
    const Problem *problem = sampler->analysis->problem;
    const Waveform waveform = spec_waveform(problem->spec);
    Exchange *exchange = sampler->exchange;
    Spurs spurs = {sampler, exchange, .own_pins = exchange->pin_count,
                   .stride = waveform.kind == WAVEFORM_QUARTER ? 2 : 1};
    spurs.order_count = spurs.stride * (FEWEST_ORDERS + ORDERS_PER_TERM * problem->term_count);
    const slong entries = (slong)(spurs.order_count * COMPONENTS + 1) * exchange->count;
    spurs.rows = _arb_vec_init(entries);
    spurs.sizes = spurs.rows + entries - exchange->count;
    Sinusoid *sinusoid = allocate(1, sizeof(Sinusoid));
    sinusoid_init(sinusoid, problem->spec, waveform.window.low);
    spurs.amplitude = fabs(sinusoid->amplitude.head);
    add_nodes(&spurs, waveform.window);
    integrate_rows(&spurs, sinusoid);
    for (size_t node = 0; node < spurs.quadrature.count; node++)
        exchange->samples[spurs.quadrature.first + node].is_idle = true;
    const bool is_solved = solve_with_gain(&spurs, error);
    exchange->level /= fundamental_of(&spurs);
    free(sinusoid);
    free(spurs.quadrature.weights);
    _arb_vec_clear(spurs.rows, entries);
    return is_solved;
}
