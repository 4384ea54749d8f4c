#include "result/measure.h"

#include "base/util/memory.h"
#include "measure/search/budget.h"
#include "measure/spectrum/harmonics.h"
#include "result/crash_box.h"
#include "result/insight.h"
#include "result/records.h"
#include "result/reference_fault.h"

bool prepare_candidate(Candidate *candidate, const Spec *spec, const SweepOptions *options,
                       Error *error) {
    if (!candidate_prepare(candidate, spec, options->kernels, options->timeout_seconds, error) ||
        !candidate_prepare_peers(candidate, error))
        return false;
    const Observer *observer = &options->observer;
    for (size_t i = 0; i <= candidate_peer_count(candidate) && observer->on_warnings != NULL; i++) {
        const Candidate *one = i == 0 ? candidate : &candidate->peers[i - 1];
        if (one->warnings != NULL && (i == 0 || one->recording != NULL))
            observer->on_warnings(observer->context, one->warnings);
    }
    return true;
}

/* An input that the sweep has not tried may leave a table. It then has no result. */
static Probe probe_formula(Runner *runner, Input input) {
    Probe probe = {
        input, type_round(&runner->candidate->spec->numerics.result, NAN, ROUND_NEAREST).value, 0};
    runner_evaluate(runner, &input, 1, 0, &probe.result);
    return probe;
}

void measurement_probe_formula(Measurement *measurement, Runner *runner) {
    Input inputs[MAX_PROBES];
    const size_t count = list_probe_inputs(measurement, inputs);
    for (size_t i = 0; i < count; i++)
        probes_add(&measurement->probes, probe_formula(runner, inputs[i]));
}

static bool retry_witnesses(Measurement *measurement, Runner *runner, const Places *witnesses) {
    for (size_t i = 0; i < witnesses->count; i++) {
        Probe probe = {input_at(measurement->plan.numerics, witnesses->places[i]), 0, 0};
        if (!runner_includes(runner, probe.input))
            continue;
        if (!runner_evaluate(runner, &probe.input, 1, 0, &probe.result))
            return false;
        probes_append(&measurement->retried, probe);
    }
    return true;
}

static bool take_probes(Measurement *measurement, const Candidate *candidate,
                        const Places *witnesses, Fault *fault, Error *error) {
    const bool may_crash = measurement->behaviour.crashes.has_more;
    Input inputs[MAX_PROBES];
    double results[MAX_PROBES];
    Status statuses[MAX_PROBES] = {0};
    size_t count = list_probe_inputs(measurement, inputs);
    count += list_recorded_probe_inputs(measurement, candidate, inputs + count);
    Runner runner;
    bool is_good = runner_start(&runner, candidate, RUN_SIZE, error);
    const bool has_retried =
        is_good && (may_crash || retry_witnesses(measurement, &runner, witnesses));
    if (is_good && candidate->kind->is_pure) {
        for (size_t i = 0; i < count; i++)
            probes_add(&measurement->probes, probe_formula(&runner, inputs[i]));
    } else if (has_retried &&
               (count == 0 || (runner_evaluate(&runner, inputs, count, 0, results) &&
                               (!measurement->plan.needs_status ||
                                runner_statuses(&runner, inputs, count, statuses))))) {
        for (size_t i = 0; i < count; i++)
            probes_add(&measurement->probes, (Probe){inputs[i], results[i], statuses[i]});
        if (!may_crash)
            measurement->behaviour.instability =
                recheck(&runner, &measurement->plan, &measurement->tally);
        runner_observe(&runner, &measurement->behaviour);
    }
    if (is_good && !candidate->kind->is_pure && runner_has_fault(&runner))
        is_good = runner_locate_fault(&runner, ORDINAL_END, fault, error);
    runner_stop(&runner);
    return is_good;
}

/* A sample or a search may not have met a fault that lies on the wave. */
static bool take_spectrum(Measurement *measurement, const Candidate *candidate,
                          const SweepOptions *options, Fault *fault, Error *error) {
    const Spec *spec = candidate->spec;
    const Waveform waveform = (options->wants_averages || spec_needs_spectrum(spec)) &&
                                      !options->only_compares && options->shard.index <= 1
                                  ? spec_waveform(spec)
                                  : (Waveform){0};
    if (!waveform_exists(&waveform) || fault->kind != FAULT_NONE || candidate->crashes->count > 0)
        return true;
    Runner runner;
    bool is_good = runner_start(&runner, candidate, RUN_SIZE, error);
    if (is_good)
        measurement->spectrum = measure_spectrum(&runner, &waveform);
    if (is_good && runner_has_fault(&runner))
        is_good = runner_locate_fault(&runner, ORDINAL_END, fault, error);
    runner_stop(&runner);
    return is_good;
}

/* Runs the inputs that may be witnesses once more, in the style of the body. A fault there is the
 * body's to report. */
static void probe_alone(Measurement *measurement, Candidate body) {
    const Tally *tally = &measurement->tally;
    Input inputs[MAX_PROBES + METRIC_COUNT + MAX_LIMITS];
    double results[COUNT_OF(inputs)];
    size_t count = list_probe_inputs(measurement, inputs);
    for (size_t i = 0; i < METRIC_COUNT + MAX_LIMITS; i++) {
        const Maximum *maximum =
            i < METRIC_COUNT ? &tally->maxima[i] : &tally->worst[i - METRIC_COUNT];
        if (is_place(maximum->place))
            inputs[count++] = input_at(measurement->plan.numerics, maximum->place);
    }
    body.style = STYLE_BODY;
    Runner runner;
    if (runner_start(&runner, &body, RUN_SIZE, &(Error){0}) &&
        runner_evaluate(&runner, inputs, count, 0, results))
        for (size_t i = 0; i < count; i++)
            probes_add(&measurement->alone, (Probe){inputs[i], results[i], 0});
    runner_stop(&runner);
}

static void forget_figures(Measurement *measurement) {
    tally_clear(&measurement->tally);
    tally_init(&measurement->tally, &measurement->plan);
    moments_free(measurement->moments);
    measurement->moments = moments_new();
    measurement->spectrum = (Spectrum){0};
    probes_clear(&measurement->retried);
    probes_clear(&measurement->probes);
    probes_clear(&measurement->alone);
}

/* A fault that is known stands. */
static void finish_candidates(const Candidate *candidate, Fault *fault, Behaviour *behaviour) {
    Fault found;
    if (!candidate_finish(candidate, &found) && fault->kind == FAULT_NONE)
        *fault = found;
    for (size_t i = 0; i < candidate_peer_count(candidate); i++) {
        if (!candidate_finish(&candidate->peers[i], &found) &&
            behaviour->peer_fault.kind == FAULT_NONE) {
            behaviour->peer_fault = found;
            behaviour->faulty_peer = i;
        }
    }
}

static bool try_measuring(Measurement *measurement, const Candidate *candidate,
                          SweepOptions *options, Fault *fault, Error *error) {
    const Plan *plan = &measurement->plan;
    SweepResult found;
    const bool is_good = sweep(plan, candidate, options, &found, error);
    tally_merge(&measurement->tally, &found.tally);
    moments_merge(measurement->moments, found.moments);
    sweep_result_clear(&found);
    *fault = found.behaviour.fault;
    options->first_suspect = later(options->first_suspect, found.first_suspect);
    measurement->behaviour.modes = found.behaviour.modes;
    measurement->behaviour.overrun = found.behaviour.overrun;
    measurement->behaviour.peer_fault = found.behaviour.peer_fault;
    measurement->behaviour.faulty_peer = found.behaviour.faulty_peer;
    finish_candidates(candidate, fault, &measurement->behaviour);
    if (!is_good || fault->kind != FAULT_NONE)
        return is_good;
    if (candidate->crashes->count == 0)
        measurement->behaviour.mistype = suspect_mistype(candidate, plan, &measurement->tally);
    if (!take_probes(measurement, candidate, &options->hints.witnesses, fault, error) ||
        !take_spectrum(measurement, candidate, options, fault, error))
        return false;
    finish_candidates(candidate, fault, &measurement->behaviour);
    if (candidate->style == STYLE_MIXED)
        probe_alone(measurement, *candidate);
    return true;
}

/* Only the first shard of a search takes what that gives. */
static bool looks_into_code(const Measurement *measurement, const SweepOptions *options) {
    return !options->hints.ignores_code &&
           (spec_is_searched(measurement->plan.spec) ? options->shard.index <= 1
                                                     : measurement->is_quick);
}

/* After a crash of one input it starts again without that, so that the figures depend on nothing
 * but which inputs are left out. */
static bool measure_past_crashes(Measurement *measurement, Candidate candidate,
                                 SweepOptions *options, Error *error) {
    Behaviour *behaviour = &measurement->behaviour;
    Crashes *crashes = &behaviour->crashes;
    candidate.crashes = crashes;
    for (;;) {
        /* Crashes that have stopped the tracing may be left out by now. */
        if (looks_into_code(measurement, options) &&
            (crashes->count == 0 || behaviour->insight.has_met_crashes))
            look_into_code(&measurement->plan, &candidate, measurement->is_quick, &options->hints,
                           &behaviour->insight);
        Fault fault;
        if (!try_measuring(measurement, &candidate, options, &fault, error))
            return false;
        behaviour->is_partial = fault.kind == FAULT_NONE && crashes->count > 0;
        if (behaviour->fault.kind == FAULT_NONE)
            behaviour->fault = fault;
        if (!is_crash(&fault) || fault.count != 1 || crashes->has_more || options->hints.is_repeat)
            return true;
        const size_t known = crashes->count;
        if (known < MOST_CRASHES)
            crashes_add(crashes, find_crash_box(&candidate, &fault));
        crashes->has_more = crashes->count == known;
        forget_figures(measurement);
    }
}

static bool measure_part(Measurement *measurement, const Candidate *candidate, SweepOptions options,
                         Error *error) {
    const Plan *plan = &measurement->plan;
    measurement->shard = options.shard;
    measurement->is_quick = takes_sample(plan, &options);
    if (!candidate_identify(candidate, &measurement->behaviour, &measurement->fingerprint, error))
        return false;
    for (size_t i = 0; i < candidate_peer_count(candidate); i++)
        list_add(&measurement->behaviour.peer_names, candidate->spec->peers[i].name);
    measurement->behaviour.fault = find_reference_fault(plan->spec, plan->spec->interval.ordinals,
                                                        spec_inputs(plan->spec, VARIABLE_Y));
    if (measurement->behaviour.fault.kind != FAULT_NONE)
        return true;
    options.hints.listed = measurement->listed.places;
    announce_slow_code(plan, candidate, &options);
    SpecialCases special_cases = {0};
    if (spec_is_searched(plan->spec) || measurement->is_quick) {
        special_cases =
            find_special_cases(plan, budget_for(plan->spec, measurement->is_quick).special_cases);
        options.hints.special_cases = &special_cases;
    }
    const bool is_good = measure_past_crashes(measurement, *candidate, &options, error);
    places_clear(&options.hints.guesses);
    places_clear(&options.hints.boundaries);
    special_cases_clear(&special_cases);
    return is_good;
}

bool measure_prepared(Measurement *measurement, const Candidate *candidate,
                      const SweepOptions *options, Error *error) {
    bool is_good = true;
    for (Measurement *part = measurement; part != NULL && is_good; part = part->next) {
        Candidate called = *candidate;
        called.style = part->style;
        Recording common = {0};
        is_good =
            survey_records(&called, options->only_compares, &common, &part->behaviour, error) &&
            measure_part(part, &called, *options, error);
        note_conflicts_of_peers(&called, &part->behaviour);
        recording_clear(&common);
    }
    return is_good;
}

bool measurement_load_lists(Measurement *measurement, Error *error) {
    const bool is_good = listed_load(&measurement->listed, measurement->plan.spec, error);
    for (Measurement *part = measurement->next; part != NULL; part = part->next)
        part->listed = listed_copy(&measurement->listed);
    return is_good;
}

bool measure(Measurement *measurement, const SweepOptions *options, Error *error) {
    Candidate candidate = {0};
    const bool is_good = measurement_load_lists(measurement, error) &&
                         prepare_candidate(&candidate, measurement->plan.spec, options, error) &&
                         measure_prepared(measurement, &candidate, options, error);
    candidate_clear(&candidate);
    return is_good;
}
