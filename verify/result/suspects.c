#include "result/suspects.h"

#include "base/util/hash.h"
#include "base/util/invariant.h"
#include "measure/conformance/conformance.h"
#include "measure/properties.h"
#include "result/measure.h"

enum {
    NEIGHBOURS = 3,     /* on each side of a suspect */
    TRIES_IN_BOX = 126, /* beside its ends */
    BITS_PER_WIDENING = 12
};

typedef struct {
    Measurement *measurement;
    const Plan *plan;
    Candidate candidate;
    Runner runner;
    Judge judge;
} Trier;

static void trier_init(Trier *trier, Measurement *measurement) {
    *trier = (Trier){.measurement = measurement, .plan = &measurement->plan};
    Error ignored;
    const bool is_ready =
        candidate_prepare(&trier->candidate, trier->plan->spec, kernels_at(0), 0, &ignored) &&
        runner_start(&trier->runner, &trier->candidate, RUN_SIZE, &ignored);
    INVARIANT(is_ready);
    judge_init(&trier->judge, trier->plan);
}

static void trier_finish(Trier *trier) {
    if (runner_has_fault(&trier->runner))
        trier->measurement->behaviour.fault = *trier->runner.fault;
    measurement_probe_formula(trier->measurement, &trier->runner);
    judge_clear(&trier->judge);
    runner_stop(&trier->runner);
    candidate_clear(&trier->candidate);
}

/* Returns the signed error, or NaN if there is none. An input on which the judge is not sure
 * proves nothing, and is passed over. */
static double try_input(Trier *trier, Ordinal x) {
    const Plan *plan = trier->plan;
    Tally *tally = &trier->measurement->tally;
    const Line line = {{.x = x}, {1, 0}, 1};
    double result;
    if (!includes_all(trier->runner.exclusion, &line) ||
        !runner_evaluate_lines(&trier->runner, &line, 1, &result))
        return NAN;
    const Scan scan = trier->candidate.kernels->scan_values(&result, 1);
    properties_add(tally, plan, trier->candidate.kernels, &(Chunk){line, NULL, &result, &scan},
                   false);
    properties_add_partners(tally, plan, &trier->runner, (Batch){&line, 1, &result}, 1, false);
    trier->judge.has_failed = false;
    const Point point = judge_place(&trier->judge, line.first, result);
    if (trier->judge.has_failed || point.is_assumed)
        return NAN;
    tally_add_findings(tally, plan, line.first, &point, false);
    conformance_judge(tally, &trier->judge, line.first, (Probe){point.input, result, 0}, false);
    return point.kind == POINT_FINITE ? point.errors[METRIC_ABS] : NAN;
}

/* The inputs of the interval that are at most `radius` from one of them. */
static Stretch around(const Plan *plan, Ordinal x, Ordinal radius) {
    return (Stretch){
        stretch_size((Stretch){plan->first, x}) > (uint64_t)radius ? x - radius : plan->first,
        stretch_size((Stretch){x, plan->end}) > (uint64_t)radius ? x + radius + 1 : plan->end};
}

static void try_neighbours(Trier *trier, Ordinal x) {
    const Stretch near = around(trier->plan, x, NEIGHBOURS);
    for (Ordinal next = near.first; next < near.end; next++)
        try_input(trier, next);
}

static Ordinal nearest_input(const Plan *plan, double x) {
    const NumberType *type = &plan->numerics->input;
    return later(plan->first, earlier(ordinal_near(type, x), plan->end - 1));
}

static void try_near(Trier *trier, double x) {
    if (!isnan(x))
        try_neighbours(trier, nearest_input(trier->plan, x));
}

/* Bisects towards the larger change of the error, down to two neighbours. */
static void follow_step(Trier *trier, Stretch inputs) {
    Ordinal ends[2] = {inputs.first, inputs.end - 1};
    double errors[2] = {try_input(trier, ends[LOW]), try_input(trier, ends[HIGH])};
    while (ends[HIGH] - ends[LOW] > 1) {
        const Ordinal middle = ends[LOW] + (ends[HIGH] - ends[LOW]) / 2;
        const double error = try_input(trier, middle);
        const int side = fabs(error - errors[LOW]) > fabs(errors[HIGH] - error) ? HIGH : LOW;
        ends[side] = middle;
        errors[side] = error;
    }
}

/* Roundings in a condition can move the machine's jump away from the real one, so it is looked for
 * in ever wider surroundings. Many jumps share the widest of those. */
static void try_jumps(Trier *trier, const Jumps *jumps) {
    enum { MANY_JUMPS = 256 };
    const Plan *plan = trier->plan;
    const int most_bits =
        plan->numerics->input.precision / (jumps->edge_count > MANY_JUMPS ? 2 : 1);
    for (size_t i = 0; i <= jumps->edge_count && jumps->edge_count > 0; i++) {
        const Ordinal start = i > 0 ? nearest_input(plan, jumps->edges[i - 1]) : plan->first;
        const Ordinal end =
            i < jumps->edge_count ? nearest_input(plan, jumps->edges[i]) : plan->end - 1;
        try_input(trier,
                  stretch_at((Stretch){start, end}, stretch_size((Stretch){start, end}) / 2));
        if (i == jumps->edge_count)
            break;
        try_neighbours(trier, end);
        for (int bits = BITS_PER_WIDENING / 2; bits < most_bits; bits += BITS_PER_WIDENING)
            follow_step(trier, around(plan, end, (Ordinal)1 << bits));
    }
}

void try_exact_suspects(Measurement *measurement, const ExactResult *exact) {
    const Spec *spec = measurement->plan.spec;
    Trier trier;
    trier_init(&trier, measurement);
    for (int metric = 0; metric < EXACT_METRICS; metric++)
        try_near(&trier, exact->maxima[metric].at.x);
    for (size_t i = 0; i < spec->requirement_count; i++)
        if (is_exact_limit(spec->requirements[i].kind))
            try_near(&trier, exact->verdicts[i].maximum.at.x);
    for (size_t i = 0; i < exact->extremum_count; i++)
        try_near(&trier, exact->extrema[i].x);
    try_jumps(&trier, &exact->jumps);
    trier_finish(&trier);
}

void try_worst_boxes(Measurement *measurement, const Uppers *uppers) {
    Trier trier;
    trier_init(&trier, measurement);
    for (const Stretch *box = uppers->worst_boxes;
         box < uppers->worst_boxes + uppers->worst_box_count; box++) {
        const uint64_t size = stretch_size(*box);
        try_input(&trier, box->first);
        try_input(&trier, box->end - 1);
        for (uint64_t i = 1; i <= TRIES_IN_BOX && i + 1 < size; i++)
            try_input(&trier, stretch_at(*box, size <= TRIES_IN_BOX + 2 ? i : hash_mix(i) % size));
    }
    trier_finish(&trier);
}
