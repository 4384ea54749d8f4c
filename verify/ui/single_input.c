#include "ui/single_input.h"

#include "definition/input_text.h"
#include "measure/compare/peers.h"
#include "measure/conformance/rules.h"
#include "measure/properties.h"
#include "result/measure.h"
#include "result/records.h"
#include "result/reference_fault.h"
#include "show/text/conformance_text.h"
#include "show/text/escape.h"
#include "show/text/misbehaviour.h"
#include "show/text/phrases.h"
#include "show/text/verdict_text.h"
#include "store/result_json.h"
#include "tools/explain/explain.h"
#include "ui/console.h"

/* What is said of one input, as text and as JSON. */
typedef struct {
    const Plan *plan;
    Input input;
    bool has_partner[PARTNER_KINDS]; /* a requirement needs it, and it is not excepted */
    Text text;
    json_t *document;
    List failures;
} Account;

/* Takes over the lines. */
static void add_failure(Account *account, const char *name, Text *lines) {
    text_append(&account->text, "FAIL  ");
    terminal_lines(&account->text, text_string(lines), 0, strlen("FAIL  "));
    text_clear(lines);
    list_add_once(&account->failures, name);
}

static void explain_breach(Text *text, const Plan *plan, size_t which, const Point *point) {
    const Limit *limit = &plan->limits[which];
    const double tolerance = point->tolerances[which];
    if (point_is_oversized(point, which, limit->metric)) {
        text_append(text, ": ");
        phrase_oversize(text, plan->spec, tolerance);
        return;
    }
    text_printf(text, ": error %s", error_over(point, limit->metric, tolerance).text);
    if (limit->varies)
        phrase_tolerance(text, fabs(point->errors[limit->metric]), tolerance);
}

static bool describe(Account *account, CallStyle style, const double *results, Status status,
                     Error *error) {
    const Plan *plan = account->plan;
    Judge judge;
    judge_init(&judge, plan);
    const Point point =
        judge_conformance(&judge, (Probe){account->input, results[PARTNER_NONE], status});
    const bool is_judged = judge_succeeded(&judge, error);
    judge_clear(&judge);
    terminal_point(&account->text, plan->spec, &point);
    json_t *object = point_to_json(plan->spec, &point);
    put_mixed_call(object, plan->spec, style, account->input);
    if (style != STYLE_MIXED) {
        terminal_status(&account->text, plan->spec, status);
        put_status(object, plan->spec, &point);
    }
    json_put(account->document, style == STYLE_BODY ? "at" : style_names[style], object);
    if (!plan_has_input(plan, account->input))
        text_append(&account->text, "  This input is outside the interval.\n");
    const Spec *spec = plan->spec;
    for (const Requirement *requirement = spec->requirements;
         requirement < spec->requirements + spec->requirement_count; requirement++) {
        const Partner partner = requirement->rule->partner;
        if (requirement->is_claim || !account->has_partner[partner] ||
            !style_checks(style, requirement) ||
            !point_breaks(plan, requirement, &point, results[partner]))
            continue;
        Text phrase = {0};
        phrase_requirement(&phrase, requirement);
        if (partner != PARTNER_NONE)
            text_printf(&phrase, ": %s gives %s", partner_words(spec, partner),
                        full_value(&plan->numerics->result, results[partner]).text);
        if (requirement->rule->subject == ABOUT_CONFORMANCE) {
            text_append(&phrase, ": it ");
            phrase_nonconformity(&phrase, spec, requirement->kind, &point);
        }
        const size_t which = plan_limit_of(plan, requirement);
        if (point.kind == POINT_FINITE && which < plan->limit_count)
            explain_breach(&phrase, plan, which, &point);
        add_failure(account, requirement->rule->name, &phrase);
    }
    return is_judged;
}

static void describe_overrun(Account *account, const Runner *runner) {
    const Spec *spec = account->plan->spec;
    Behaviour behaviour = {0};
    runner_observe(runner, &behaviour);
    if (behaviour.overrun.length == 0 || json_object_get(account->document, "overrun") != NULL)
        return;
    json_put(account->document, "overrun", overrun_to_json(behaviour.overrun));
    const bool fails = behaviour_fails_by_overrun(&behaviour, spec);
    Text lines = {0};
    phrase_overrun(fails ? &lines : &account->text, spec, &behaviour);
    if (fails)
        add_failure(account, "overrun", &lines);
}

static void describe_instability(Account *account, Runner *runner) {
    const Instability instability =
        runner->candidate->recording != NULL
            ? recorded_conflict_at(runner->candidate,
                                   place_of(account->plan->numerics, account->input))
            : recheck_input(runner, account->plan, account->input);
    if (instability.kind == STABLE)
        return;
    Judge judge;
    judge_init(&judge, account->plan);
    const Point points[2] = {judge_input(&judge, account->input, instability.results[0]),
                             judge_input(&judge, account->input, instability.results[1])};
    judge_clear(&judge);
    Text lines = {0};
    phrase_instability(&lines, account->plan->spec, &instability, points);
    add_failure(account, "unstable", &lines);
    json_put(account->document, "unstable",
             instability_to_json(account->plan->spec, &instability, points));
}

static bool look_for_misbehaviour(Account *account, Runner *runner, Error *error) {
    Text lines = {0};
    describe_instability(account, runner);
    describe_overrun(account, runner);
    const Place place = place_of(account->plan->numerics, account->input);
    Fault fault = find_reference_fault(account->plan->spec, (Stretch){place.x, place.x + 1},
                                       (Stretch){place.y, place.y + 1});
    if (runner_has_fault(runner) && !runner_locate_fault(runner, ORDINAL_END, &fault, error))
        return false;
    if (fault.kind == FAULT_NONE)
        candidate_finish(runner->candidate, &fault);
    phrase_fault(&lines, account->plan->spec, &fault);
    if (fault.kind != FAULT_NONE)
        add_failure(account, "fault", &lines);
    return true;
}

static bool compare_with_peers(Account *account, const Candidate *candidate, double result,
                               Error *error) {
    const Spec *spec = account->plan->spec;
    Peers peers;
    const bool is_started = peers_start(&peers, account->plan, candidate, RUN_SIZE, error);
    if (is_started)
        peers_evaluate(&peers, &account->input, 1);
    for (size_t i = 0; i < peers.count && is_started; i++) {
        const Peer *peer = &peers.all[i];
        const bool has_fault = runner_has_fault(&peer->runner);
        if (!has_fault && (same_result(*peer->values, result) ||
                           !runner_includes(&peers.all[i].runner, account->input)))
            continue;
        Text phrase = {0};
        phrase_requirement(&phrase, spec_requirement(spec, REQUIRE_SAME_BITS));
        text_printf(&phrase, ": %s ", spec->peers[i].name);
        if (has_fault)
            fault_describe(&phrase, peer->runner.fault);
        else
            text_printf(&phrase, "gives %s",
                        full_value(&spec->numerics.result, *peer->values).text);
        add_failure(account, requirement_rules[REQUIRE_SAME_BITS].name, &phrase);
        if (faulty_peer(&peers) == peer)
            break;
    }
    peers_stop(&peers);
    return is_started;
}

static bool run_at(Account *account, const Candidate *candidate, Error *error) {
    const Plan *plan = account->plan;
    Input inputs[PARTNER_KINDS];
    for (Partner partner = 0; partner < PARTNER_KINDS; partner++)
        inputs[partner] =
            partner_for(plan, candidate, account->has_partner[partner] ? partner : PARTNER_NONE,
                        account->input);
    text_append(&account->text, style_words(plan->spec, candidate->style)->heading);
    if (candidate->style == STYLE_MIXED) {
        const CallLanes lanes = mixed_lanes_of(plan->spec, account->input);
        phrase_lanes(&account->text, plan->spec, &lanes);
        text_printf(&account->text, "  lane               %zu\n", lanes.lane);
    }
    double results[PARTNER_KINDS];
    Status status = 0;
    Runner runner;
    bool is_good = runner_start(&runner, candidate, RUN_SIZE, error);
    if (is_good && runner_evaluate(&runner, inputs, PARTNER_KINDS, 0, results) &&
        (!plan->needs_status || candidate->style == STYLE_MIXED ||
         runner_statuses(&runner, inputs, 1, &status))) {
        Behaviour behaviour = {0};
        runner_observe(&runner, &behaviour);
        phrase_modes(&account->text, plan->spec, behaviour.modes);
        is_good = describe(account, candidate->style, results, status, error) &&
                  compare_with_peers(account, candidate, results[PARTNER_NONE], error);
    }
    is_good = is_good && look_for_misbehaviour(account, &runner, error);
    runner_stop(&runner);
    return is_good;
}

static bool find_partners(Account *account, const Candidate *candidate, Error *error) {
    const Plan *plan = account->plan;
    Exclusion *exclusion = exclusion_new(plan->spec, kernels_at(0), NULL, candidate->recording);
    for (Partner partner = 0; partner < PARTNER_KINDS; partner++)
        account->has_partner[partner] =
            (partner == PARTNER_NONE || plan->has_partner[partner]) &&
            inclusion_of(exclusion, place_of(plan->numerics, partner_for(plan, candidate, partner,
                                                                         account->input))) ==
                INCLUDED;
    const Inclusion own = inclusion_of(exclusion, place_of(plan->numerics, account->input));
    exclusion_free(exclusion);
    return own == INCLUDED ||
           FAIL(error, "--at: %s",
                own == EXCEPTED ? "'except' leaves out this input, so it is not run"
                                : "no result is recorded for this input");
}

static bool give_account(Account *account, const SweepOptions *options, Error *error) {
    const Spec *spec = account->plan->spec;
    Candidate candidate;
    bool is_good = prepare_candidate(&candidate, spec, options, error) &&
                   find_partners(account, &candidate, error);
    for (; candidate.style < STYLE_COUNT && is_good; candidate.style++)
        is_good = !spec_has_style(spec, candidate.style) || run_at(account, &candidate, error);
    candidate_clear(&candidate);
    return is_good;
}

ExitStatus verify_single_input(const Spec *spec, const SweepOptions *options,
                               const Arguments *arguments, Error *error) {
    Input input;
    if (read_input("--at", argument_value(arguments, "at"), &spec->numerics, &input, error) !=
        INPUT_READ)
        return EXIT_BAD_INPUT;
    Plan plan;
    plan_init(&plan, spec);
    Account account = {.plan = &plan,
                       .input = input,
                       .document =
                           json_pack("{si so sb sn s[]}", "format", JSON_FORMAT, "name",
                                     json_text(spec->name), "pass", true, "at", "failures")};
    put_types(account.document, spec);
    escape_terminal(&account.text, spec->name);
    text_append(&account.text, "\n");
    phrase_numerics(&account.text, spec);
    bool is_good = give_account(&account, options, error);
    Explanation *explanation =
        is_good && has_argument(arguments, "explain") ? explain_input(spec, input, options) : NULL;
    terminal_explanation(&account.text, spec, explanation, console_palette());
    put_explanation(account.document, spec, explanation);
    explanation_free(explanation);
    const bool passes = account.failures.count == 0;
    json_put(account.document, "pass", json_boolean(passes));
    for (size_t i = 0; i < account.failures.count; i++)
        json_array_append_new(json_object_get(account.document, "failures"),
                              json_string(account.failures.items[i]));
    if (has_argument(arguments, "json")) {
        text_clear(&account.text);
        json_write(&account.text, json_incref(account.document), true);
    }
    is_good = is_good && console_print(&account.text, error);
    json_decref(account.document);
    list_clear(&account.failures);
    text_clear(&account.text);
    plan_clear(&plan);
    return !is_good ? EXIT_BAD_INPUT : passes ? EXIT_HOLDS : EXIT_FINDING;
}
