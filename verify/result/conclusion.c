#include "result/conclusion.h"

#include "base/util/invariant.h"
#include "base/util/memory.h"
#include "measure/search/search.h"
#include "result/average.h"
#include "result/distortion.h"
#include "result/measure.h"
#include "result/suspects.h"
#include "result/verdict.h"

static void take_counts(Result *result, const Tally *tally) {
    result->inputs = tally->inputs;
    memcpy(result->histogram, tally->histogram, sizeof result->histogram);
    result->excepted = tally->excepted;
    result->matches = tally->matches;
    result->counted = result->is_searched ? tally->sample : tally->inputs;
    result->mismatches = violations_found(&tally->broken[BROKEN_MISMATCH]);
    result->wrong_zeros = violations_found(&tally->broken[BROKEN_PROPERTY + REQUIRE_ZERO_SIGN]);
    result->assumed = tally->assumed;
    result->checksum = tally->checksum;
    const NumberType *type = &result->spec->numerics.result;
    if (tally->results.low <= tally->results.high)
        result->results = extent_of(type, (Stretch){ordinal_of(type, tally->results.low),
                                                    ordinal_of(type, tally->results.high) + 1});
}

static Point judge_maximum(const Measurement *measurement, Judge *judge, Metric metric) {
    const Maximum *maximum = &measurement->tally.maxima[metric];
    return judge_input(judge, input_at(measurement->plan.numerics, maximum->place),
                       maximum->result);
}

void judge_instability(Result *result, Judge *judge) {
    const Instability *instability = &result->behaviour.instability;
    for (int i = 0; i < 2 && instability->kind != STABLE; i++)
        result->unstable[i] = judge_input(judge, instability->input, instability->results[i]);
}

static void take_points(Result *result, const Measurement *measurement, Judge *judge) {
    const Plan *plan = &measurement->plan;
    const Tally *tally = &measurement->tally;
    for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
        const Maximum *maximum = &tally->maxima[metric];
        result->has_maximum[metric] = is_place(maximum->place);
        if (!result->has_maximum[metric])
            continue;
        result->maxima[metric] = judge_maximum(measurement, judge, metric);
        INVARIANT(judge->has_failed || size_key(result_maximum(result, metric)) == maximum->key);
    }
    for (int side = LOW; side <= HIGH; side++) {
        const Input end = nearest_to_end(plan->spec, side);
        result->has_end[side] =
            !result->behaviour.crashes.has_more && measurement_probe(measurement, end) != NULL;
        result->ends[side] =
            result->has_end[side] ? judge_probe(measurement, judge, end) : (Point){0};
        result->is_end_outside[side] = !plan_has_input(plan, end);
    }
    judge_instability(result, judge);
    if (result->wrong_zeros > 0)
        result->first_wrong_zero = judge_probe(
            measurement, judge,
            input_at(plan->numerics, tally->broken[BROKEN_PROPERTY + REQUIRE_ZERO_SIGN].lowest));
    if (result->mismatches > 0)
        result->first_mismatch = judge_probe(
            measurement, judge, input_at(plan->numerics, tally->broken[BROKEN_MISMATCH].lowest));
}

/* The bounds are in true units, and no wider than the maximum. */
static Bounds bounds_of_band(const Result *result, Band band, Metric metric) {
    if (band_is_empty(band))
        return (Bounds){NAN, NAN};
    const double most = result_maximum(result, metric);
    const double low = band.low > -GREATEST_BAND ? band.low / BAND_SCALE : -most;
    const double high = band.high < GREATEST_BAND ? band.high / BAND_SCALE : most;
    return (Bounds){metric == METRIC_REL ? 0 : greater(low, -most) + 0.0, lesser(high, most)};
}

static void take_cells(Result *result, const Measurement *measurement) {
    const Plan *plan = &measurement->plan;
    const NumberType *type = &plan->numerics->input;
    result->cells = allocate(plan->cell_count, sizeof(Envelope));
    result->cell_count = plan->cell_count;
    result->column_count = plan->column_count;
    for (size_t i = 0; i < plan->cell_count; i++) {
        const Cell *cell = &measurement->tally.cells[i];
        Envelope *envelope = &result->cells[i];
        envelope->inputs = extent_of(type, plan_column(plan, i));
        envelope->inputs_y = plan->numerics->arity > 1
                                 ? extent_of(plan_type(plan, VARIABLE_Y), plan_row(plan, i))
                                 : (Extent){0};
        envelope->mismatches = violations_found(&cell->mismatches);
        for (Metric metric = 0; metric < METRIC_COUNT; metric++)
            envelope->errors[metric] = bounds_of_band(result, cell->bands[metric], metric);
    }
}

static void take_binades(Result *result, const Plan *plan) {
    result->binades = allocate(plan->column_count, sizeof(Envelope));
    for (size_t column = 0; column < plan->column_count; column++) {
        const Ordinal first = plan->column_starts[column];
        const Extent inputs = result->cells[column].inputs;
        if (column == 0 || plan->numerics->arity > 1 ||
            first == binade_end(&plan->numerics->input, first - 1))
            result->binades[result->binade_count++] =
                (Envelope){.inputs.first = inputs.first,
                           .inputs_y = result->interval_y,
                           .errors = {{NAN, NAN}, {NAN, NAN}, {NAN, NAN}}};
        Envelope *binade = &result->binades[result->binade_count - 1];
        binade->inputs.last = inputs.last;
        binade->inputs.count += inputs.count;
        for (size_t cell = column; cell < plan->cell_count; cell += plan->column_count)
            envelope_extend(binade, &result->cells[cell]);
    }
}

/* It can be among the first `known` already. */
static void add_witness_once(Result *result, size_t known, Probe witness) {
    for (size_t i = 0; i < known; i++)
        if (same_input(result->witnesses[i].input, witness.input))
            return;
    result->witnesses = grow(result->witnesses, result->witness_count, sizeof(Probe));
    result->witnesses[result->witness_count++] = witness;
}

static void add_witness(Result *result, Input input, double value) {
    add_witness_once(result, result->witness_count, (Probe){input, value, 0});
}

static void take_witnesses(Result *result, const Measurement *measurement) {
    result->trail = measurement->tally.trail;
    result->scattered = measurement->tally.scattered;
    result->listed_checksum = measurement->tally.listed_checksum;
    result->method = search_method(result->spec);
    result->checksum_lines = checksum_lines_for(result->spec);
    result->earlier_checksum = measurement->tally.earlier_checksum;
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        if (result->has_maximum[metric])
            add_witness(result, result->maxima[metric].input, result->maxima[metric].result);
    if (result->mismatches > 0)
        add_witness(result, result->first_mismatch.input, result->first_mismatch.result);
    for (const Verdict *verdict = result->verdicts;
         verdict < result->verdicts + result->verdict_count; verdict++)
        if (verdict->has_witness)
            add_witness(result, verdict->witness.input, verdict->witness.result);
    const size_t own = result->witness_count;
    for (size_t i = 0; i < measurement->retried.count; i++)
        add_witness_once(result, own, measurement->retried.all[i]);
}

static bool wants_exact(const Spec *spec, ExactPolicy policy) {
    return spec_has_floating_formula(spec) && spec->numerics.arity == 1 &&
           (policy == EXACT_ALWAYS || spec_requirement(spec, REQUIRE_EXACT_ABS) != NULL ||
            spec_requirement(spec, REQUIRE_EXACT_REL) != NULL);
}

/* A sweep is its own proof: every error has at most the key of the maximum. */
static void take_uppers_of_sweep(Result *result) {
    result->has_upper = result->assumed == 0;
    for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
        const double most = fmax(result_maximum(result, metric), 0);
        result->upper[metric] = most > 0 ? end_of_key(most) : 0;
    }
}

#define QUICK_EFFORT 0.1

static Uppers prove_above_maxima(const Measurement *measurement, Judge *judge,
                                 const SweepOptions *options) {
    const Plan *plan = &measurement->plan;
    double found[METRIC_COUNT] = {0};
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        if (is_place(measurement->tally.maxima[metric].place))
            found[metric] = fabs(judge_maximum(measurement, judge, metric).errors[metric]);
    return prove_uppers(
        plan, found, spec_is_searched(plan->spec) ? greater(plan->spec->effort, 1) : QUICK_EFFORT,
        measurement->is_quick ? NULL : options);
}

static void take_uppers(Result *result, const Plan *plan, const Uppers *uppers) {
    result->has_upper = true;
    for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
        result->upper[metric] = uppers->bounds[metric];
        INVARIANT(uppers->bounds[metric] >= fmax(result_maximum(result, metric), 0) ||
                  result->assumed > 0);
    }
    for (Verdict *verdict = result->verdicts; verdict < result->verdicts + result->verdict_count;
         verdict++) {
        const size_t which = plan_limit_of(plan, verdict->requirement);
        verdict->is_proved |=
            which < plan->limit_count && uppers->holds[which] && verdict_is_plain_pass(verdict);
    }
}

/* Without `uppers`, a search or a sample has none. */
static void take_figures(Result *result, const Measurement *measurement, Judge *judge,
                         const Uppers *uppers) {
    const Plan *plan = &measurement->plan;
    take_counts(result, &measurement->tally);
    take_points(result, measurement, judge);
    take_average(result, measurement->moments);
    take_cells(result, measurement);
    take_binades(result, plan);
    take_distortion(result, &measurement->spectrum);
    if (plan->numerics->arity == 1)
        result->gaps =
            find_gaps(plan->spec, result->mismatches > 0 ? result->first_mismatch.input.x : NAN);
    reach_verdicts(result, measurement, judge);
    if (result_is_exhaustive(result))
        take_uppers_of_sweep(result);
    else if (uppers != NULL && !judge->has_failed)
        take_uppers(result, plan, uppers);
    if (result->is_searched || result->is_quick)
        take_witnesses(result, measurement);
}

/* For a search or a sample of a formula that has had its exact analysis. */
static void take_figures_with_suspects(Result *result, const Measurement *measured, Judge *judge,
                                       const SweepOptions *options) {
    Measurement measurement;
    measurement_copy(&measurement, measured);
    try_exact_suspects(&measurement, &result->exact);
    const bool has_uppers = can_prove_uppers(result->spec) && !measurement_has_fault(&measurement);
    const Uppers uppers =
        has_uppers ? prove_above_maxima(&measurement, judge, options) : (Uppers){0};
    try_worst_boxes(&measurement, &uppers);
    result->behaviour.fault = measurement.behaviour.fault;
    if (!result_has_fault(result))
        take_figures(result, &measurement, judge, has_uppers ? &uppers : NULL);
    measurement_clear(&measurement);
}

Result frame_of(const Measurement *measurement) {
    const Plan *plan = &measurement->plan;
    const Spec *spec = plan->spec;
    Result result =
        (Result){.spec = spec,
                 .name = name_of_part(spec, measurement->style),
                 .style = measurement->style,
                 .behaviour = behaviour_copy(&measurement->behaviour),
                 .listed = listed_copy(&measurement->listed),
                 .is_quick = measurement->is_quick,
                 .is_searched = spec_is_searched(spec),
                 .interval_y = spec->numerics.arity > 1 ? extent_of(plan_type(plan, VARIABLE_Y),
                                                                    spec_inputs(spec, VARIABLE_Y))
                                                        : (Extent){0},
                 .interval = extent_of(&spec->numerics.input, spec->interval.ordinals),
                 .origin = value_at(&spec->numerics.input, plan->origin)};
    result.behaviour.is_partial &= measurement->tally.inputs > 0;
    return result;
}

bool has_tried_some(const Result *result, const Measurement *measurement, Error *error) {
    return measurement->tally.inputs > 0 || !result_has_figures(result) ||
           FAIL_AT(error, spec_entry(result->spec, KEY_EXCEPT), 0, "this leaves out every input%s",
                   result_is_exhaustive(result) ? "" : " that was to be tried");
}

static bool conclude_part(Result *result, const Measurement *measurement,
                          const SweepOptions *options, ExactPolicy policy, Error *error) {
    const Plan *plan = &measurement->plan;
    const Spec *spec = plan->spec;
    *result = frame_of(measurement);
    if (!has_tried_some(result, measurement, error))
        return false;
    if (!result_has_figures(result))
        return true;
    Judge judge;
    judge_init(&judge, plan);
    result->has_exact = wants_exact(spec, policy);
    const bool has_suspects =
        !result_is_exhaustive(result) &&
        (result->has_exact ||
         (result->is_searched && policy != EXACT_WITHOUT_PROOF && wants_exact(spec, EXACT_ALWAYS)));
    if (result->has_exact || has_suspects)
        exact_analyse(&result->exact, spec);
    if (has_suspects)
        take_figures_with_suspects(result, measurement, &judge, options);
    else
        take_figures(result, measurement, &judge, NULL);
    const bool is_good = judge_succeeded(&judge, error);
    judge_clear(&judge);
    return is_good;
}

bool conclude(Result *result, const Measurement *measurement, const SweepOptions *options,
              ExactPolicy policy, Error *error) {
    if (!conclude_part(result, measurement, options, policy, error))
        return false;
    if (measurement->next == NULL)
        return true;
    result->next = allocate(1, sizeof(Result));
    const bool is_good = conclude(result->next, measurement->next, options, policy, error);
    result->passes &= result->next->passes;
    /* An overrun is the kernel's, whichever sweep met it. */
    const Overrun overrun = result->next->behaviour.overrun;
    overrun_merge(&result->behaviour.overrun, overrun.length, overrun.index);
    return is_good;
}

bool analyse_spec(Result *result, const Spec *spec, const SweepOptions *options, ExactPolicy policy,
                  Error *error) {
    *result = (Result){0};
    Measurement measurement;
    measurement_init(&measurement, spec);
    const bool is_good = measure(&measurement, options, error) &&
                         conclude(result, &measurement, options, policy, error);
    measurement_clear(&measurement);
    return is_good;
}
