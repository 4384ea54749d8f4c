#include "store/result_json.h"

#include "base/number/line.h"
#include "base/util/numeral.h"
#include "evaluation/formula/operations.h"
#include "measure/conformance/rules.h"
#include "show/text/conformance_text.h"
#include "store/definition.h"
#include "store/explanation_json.h"
#include "store/spectrum_json.h"
#include "store/speed_json.h"

static const char *const maximum_keys[METRIC_COUNT] = {"max_abs", "max_rel", "max_ulp"};

json_t *count_of(uint64_t count) {
    return count <= INT64_MAX ? json_integer((json_int_t)count) : json_real((double)count);
}

static json_t *large_count_of(double count) {
    return count < 0x1p63 ? json_integer((json_int_t)count) : json_real(count);
}

static json_t *extent_to_json(Extent extent) {
    if (extent.count == 0)
        return json_null();
    return json_pack("[oo]", json_hex_float(extent.first), json_hex_float(extent.last));
}

static json_t *exact_maximum_to_json(const ExactMaximum *maximum) {
    json_t *object = json_pack(
        "{so so so so so sb sb}", "value", json_double(maximum->at.error), "x",
        json_double(maximum->at.x), "x_over_pi", json_double(maximum->at.x_over_pi), "lower",
        json_double(maximum->lower), "upper", json_double(maximum->upper), "proved",
        maximum->status == PROOF_DONE, "unbounded", maximum->status == PROOF_UNBOUNDED);
    if (maximum->status != PROOF_DONE)
        json_put(object, "reason",
                 json_sprintf("%s: %s",
                              maximum->status == PROOF_UNBOUNDED ? "unbounded" : "not proved",
                              proof_obstacle(maximum->status)));
    return object;
}

static json_t *jumps_to_json(const Jumps *jumps) {
    json_t *object = json_pack("{sb so so}", "complete", jumps->is_known, "count",
                               count_of(jumps->count), "size", json_double(jumps->size));
    if (jumps->count > 0) {
        json_put(object, "x", json_double(jumps->x));
        json_put(object, "from", json_double(jumps->values[0]));
        json_put(object, "to", json_double(jumps->values[1]));
    }
    return object;
}

static json_t *magic_sums_to_json(const MagicSums *sums) {
    json_t *list = json_array();
    for (const MagicSum *sum = sums->all; sum < sums->all + sums->count; sum++)
        json_array_append_new(list, json_pack("{so so so so}", "magic", json_hex_float(sum->magic),
                                              "multiple_of", json_double(sum->grid), "from",
                                              json_double(sum->terms.low), "to",
                                              json_double(sum->terms.high)));
    return list;
}

static json_t *exact_to_json(const ExactResult *exact, const Spec *spec) {
    json_t *extrema = json_array();
    for (size_t i = 0; i < exact->extremum_count; i++) {
        const CurvePoint *point = &exact->extrema[i];
        json_array_append_new(extrema, json_pack("{so so so}", "x", json_double(point->x),
                                                 "x_over_pi", json_double(point->x_over_pi),
                                                 "error", json_double(point->error)));
    }
    json_t *object = json_pack(
        "{so so so sb sb}", "max_abs", exact_maximum_to_json(&exact->maxima[METRIC_ABS]), "max_rel",
        exact_maximum_to_json(&exact->maxima[METRIC_REL]), "extrema", extrema, "too_many_extrema",
        exact->has_too_many_extrema, "finite_floats_only", exact->is_clipped);
    if (spec->magic_sums.count > 0)
        json_put(object, "magic_numbers", magic_sums_to_json(&spec->magic_sums));
    if (exact->jumps.has_branches)
        json_put(object, "largest_jump", jumps_to_json(&exact->jumps));
    if (exact->kinks.has_branches)
        json_put(object, "largest_kink", jumps_to_json(&exact->kinks));
    return object;
}

/* Adds the integer that holds a value of fixed point. */
static void put_raw(json_t *object, const char *key, const NumberType *type, double value) {
    if (!type_is_floating(type))
        json_put(object, key, json_integer(type_rank(type, value)));
}

json_t *put_input(json_t *object, const Spec *spec, Input input) {
    for (Variable variable = 0; variable < spec->numerics.arity; variable++)
        json_put(object, variable_name(variable), json_hex_float(value_in_input(input, variable)));
    return object;
}

static void put_lanes(json_t *object, const Spec *spec, const CallLanes *lanes) {
    json_t *inputs = json_array();
    for (size_t lane = 0; lane < lanes->count; lane++)
        json_array_append_new(inputs, put_input(json_object(), spec, lanes->inputs[lane]));
    json_put(object, "lane", count_of(lanes->lane));
    json_put(object, "lanes", inputs);
}

void put_mixed_call(json_t *object, const Spec *spec, CallStyle style, Input input) {
    if (style != STYLE_MIXED)
        return;
    const CallLanes lanes = mixed_lanes_of(spec, input);
    put_lanes(object, spec, &lanes);
}

static void mark_as_lower_bound(json_t *object, const Result *result) {
    if (!result_is_exhaustive(result))
        json_put(object, "lower_bound", json_true());
}

static void put_values(json_t *object, const Spec *spec, const Point *point) {
    put_input(object, spec, point->input);
    json_put(object, "result", json_hex_float(point->result));
    json_put(object, "reference", json_double(point->reference));
    json_put(object, "correctly_rounded", json_hex_float(point->correct));
    put_raw(object, "raw_x", &spec->numerics.input, point->input.x);
    if (spec->numerics.arity > 1)
        put_raw(object, "raw_y", last_type(&spec->numerics), point->input.y);
    put_raw(object, "raw_result", &spec->numerics.result, point->result);
}

json_t *point_to_json(const Spec *spec, const Point *point) {
    json_t *object = json_object();
    put_values(object, spec, point);
    const bool is_finite = point->kind == POINT_FINITE;
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        json_put(object, metric_names[metric],
                 json_double(is_finite && (metric != METRIC_REL || point->has_relative)
                                 ? point->errors[metric]
                                 : NAN));
    json_put(object, "steps", is_finite ? count_of(point->steps) : json_null());
    json_put(object, "special",
             is_finite ? json_null()
                       : json_string(point->kind == POINT_MATCH ? "match" : "mismatch"));
    if (point->is_assumed)
        json_put(object, "assumed", json_true());
    return object;
}

static json_t *flags_to_json(Status flags) {
    json_t *names = json_array();
    for (int bit = 0; bit < FLAG_COUNT; bit++)
        if ((flags >> bit & 1) != 0)
            json_array_append_new(names, json_string(flag_names[bit]));
    return names;
}

void put_status(json_t *object, const Spec *spec, const Point *point) {
    if (spec_requirement(spec, REQUIRE_EXCEPTIONS) != NULL) {
        json_put(object, "raised", flags_to_json(point->status));
        json_put(object, "must_raise", flags_to_json(point->expected.required));
        json_put(object, "may_raise", flags_to_json(point->expected.allowed));
    }
    if (spec_requirement(spec, REQUIRE_ERRNO) != NULL)
        json_put(object, "errno", json_string(errno_word(errno_in(point->status))));
}

static json_t *maximum_to_json(const Result *result, Metric metric) {
    if (!result->has_maximum[metric])
        return json_null();
    json_t *object = json_pack("{so}", "value", json_double(result_maximum(result, metric)));
    put_values(object, result->spec, &result->maxima[metric]);
    put_mixed_call(object, result->spec, result->style, result->maxima[metric].input);
    mark_as_lower_bound(object, result);
    if (result->has_upper)
        json_put(object, "upper", json_double(result->upper[metric]));
    return object;
}

static json_t *binades_to_json(const Result *result) {
    json_t *binades = json_array();
    for (size_t i = 0; i < result->binade_count; i++) {
        const Envelope *binade = &result->binades[i];
        json_t *object = json_pack("{so so}", "first", json_hex_float(binade->inputs.first), "last",
                                   json_hex_float(binade->inputs.last));
        for (Metric metric = 0; metric < METRIC_COUNT; metric++)
            json_put(object, maximum_keys[metric], json_double(envelope_size(binade, metric)));
        json_put(object, "mismatches", count_of(binade->mismatches));
        mark_as_lower_bound(object, result);
        json_array_append_new(binades, object);
    }
    return binades;
}

static json_t *search_to_json(const Result *result) {
    json_t *witnesses = json_array();
    for (size_t i = 0; i < result->witness_count; i++) {
        json_t *witness = put_input(json_object(), result->spec, result->witnesses[i].input);
        json_put(witness, "result", json_hex_float(result->witnesses[i].result));
        json_array_append_new(witnesses, witness);
    }
    json_t *search = json_pack("{sf so so so so}", "effort", result->spec->effort, "sample",
                               count_of(result->counted), "method", json_hex_hash(result->method),
                               "trail", json_hex_hash(result->trail), "witnesses", witnesses);
    json_put(search, "scattered", count_of(result->scattered));
    json_put(search, "checksum_lines", count_of(result->checksum_lines));
    if (result->behaviour.code_hash != 0)
        json_put(search, "code", json_hex_hash(result->behaviour.code_hash));
    return search;
}

static json_t *listed_to_json(const Result *result) {
    json_t *listed = json_pack("{so so}", "inputs", count_of(result->listed.count), "outside",
                               count_of(result->listed.outside));
    if (result->is_searched) {
        json_put(listed, "hash", json_hex_hash(result->listed.hash));
        json_put(listed, "checksum", json_hex_hash(result->listed_checksum));
    }
    return listed;
}

static json_t *recorded_to_json(const RecordedFacts *facts) {
    return json_pack("{so so so sb so}", "rows", count_of(facts->rows), "outside",
                     count_of(facts->outside), "conflicts", count_of(facts->conflicts),
                     "too_few_digits", facts->has_few_digits, "hash", json_hex_hash(facts->hash));
}

static json_t *figures_to_json(const double *figures, int digits) {
    static const char *const keys[AVERAGE_COUNT] = {"bias", "mean_abs", "rms", "correctly_rounded"};
    json_t *object = json_object();
    for (AverageKind kind = 0; kind < AVERAGE_COUNT; kind++)
        json_put(object, keys[kind],
                 json_double(strtod(rounded(figures[kind], digits).text, NULL)));
    return object;
}

static json_t *average_to_json(const Result *result) {
    if (!result->has_average)
        return json_null();
    json_t *object = figures_to_json(result->average.values, AVERAGE_DIGITS);
    json_put(object, "estimated", json_boolean(result->average.is_estimate));
    json_put(object, "margins", figures_to_json(result->average.margins, 2));
    return object;
}

static json_t *interval_count_of(const Result *result) {
    return result->interval_y.count > 0 ? large_count_of(spec_input_count(result->spec))
                                        : count_of(result->interval.count);
}

static json_t *end_to_json(const Result *result, int side) {
    return result->has_end[side] ? point_to_json(result->spec, &result->ends[side]) : json_null();
}

static json_t *section_to_json(const Result *result) {
    json_t *object = json_pack("{so sb ss so}", "inputs", count_of(result->inputs), "exhaustive",
                               result_is_exhaustive(result), "coverage", coverage_word(result),
                               "interval_inputs", interval_count_of(result));
    if (result->style == STYLE_MIXED)
        json_put(object, "neighbours", json_string("sampled"));
    if (spec_has_exception(result->spec))
        json_put(object, "excepted", count_of(result->excepted));
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        json_put(object, maximum_keys[metric], maximum_to_json(result, metric));
    json_t *histogram = json_array();
    for (int bin = 0; bin < bins_used(result->histogram); bin++)
        json_array_append_new(histogram,
                              json_pack("{so so}", "steps", large_count_of(bin_steps(bin)), "count",
                                        count_of(result->histogram[bin])));
    json_put(object, "histogram", histogram);
    json_put(object, "correctly_rounded", count_of(result->histogram[0]));
    json_put(object, "average", average_to_json(result));
    json_put(object, "special",
             json_pack("{so so so}", "matches", count_of(result->matches), "mismatches",
                       count_of(result->mismatches), "first_mismatch",
                       result->mismatches > 0 ? point_to_json(result->spec, &result->first_mismatch)
                                              : json_null()));
    json_t *special = json_object_get(object, "special");
    json_put(special, "wrong_zero_signs", count_of(result->wrong_zeros));
    if (result->wrong_zeros > 0)
        json_put(special, "first_wrong_zero",
                 point_to_json(result->spec, &result->first_wrong_zero));
    json_put(object, "output_range", extent_to_json(result->results));
    json_put(object, "ends",
             json_pack("[oo]", end_to_json(result, LOW), end_to_json(result, HIGH)));
    json_put(object, "assumed", count_of(result->assumed));
    json_put(object, "checksum", json_hex_hash(result->checksum));
    if (result->spec->texts[KEY_INPUTS] != NULL)
        json_put(object, "listed", listed_to_json(result));
    if (result->spec->is_recorded)
        json_put(object, "recorded", recorded_to_json(&result->behaviour.recorded));
    if (result->is_searched)
        json_put(object, "search", search_to_json(result));
    json_put(object, "binades", binades_to_json(result));
    return object;
}

static json_t *verdict_to_json(const Result *result, const Verdict *verdict) {
    const RequirementKind kind = verdict->requirement->kind;
    json_t *x = verdict->has_witness ? json_hex_float(verdict->witness.input.x) : json_null();
    if (is_exact_limit(kind) && !verdict->holds)
        x = json_double(verdict->exact.at.x);
    json_t *object = json_pack("{ss so sb so so}", "name", requirement_rules[kind].name, "value",
                               json_text(verdict->requirement->text), "pass", verdict->holds,
                               "violations", count_of(verdict->violations), "x", x);
    if (result->spec->numerics.arity > 1)
        json_put(object, "y",
                 verdict->has_witness ? json_hex_float(verdict->witness.input.y) : json_null());
    if (verdict->has_witness && kind != REQUIRE_EXACT_AT && kind != REQUIRE_RMS &&
        verdict->requirement->rule->subject != ABOUT_SPECTRUM)
        mark_as_lower_bound(object, result);
    if (verdict->has_witness) {
        json_put(object, "result", json_hex_float(verdict->witness.result));
        put_mixed_call(object, result->spec, result->style, verdict->witness.input);
    }
    if (verdict->has_witness && verdict->requirement->rule->subject == ABOUT_CONFORMANCE)
        json_put(object, "correctly_rounded", json_hex_float(verdict->witness.correct));
    if (verdict->has_witness && verdict->requirement->rule->needs_status)
        put_status(object, result->spec, &verdict->witness);
    if (verdict->has_witness && kind == REQUIRE_SAME_BITS)
        json_put(object, "other",
                 json_pack("{so so}", "name",
                           json_text(result->behaviour.peer_names.items[verdict->peer]), "result",
                           json_hex_float(verdict->partner)));
    if (verdict->has_alone)
        json_put(object, "result_alone", json_hex_float(verdict->alone.result));
    if (verdict_shows_error(verdict) && is_float_limit(kind) &&
        (verdict->requirement->varies || verdict->requirement->has_part)) {
        const double size = fabs(verdict->witness.errors[verdict_metric(verdict)]);
        json_put(object, "error", json_double(size));
        json_put(object, "limit", json_double(verdict->tolerance));
        json_put(object, "factor", json_double(size / verdict->tolerance));
    }
    json_put(object, "proved",
             json_boolean(is_exact_limit(kind) ? !verdict->is_unproved : verdict->is_proved));
    if (verdict->tiny > 0)
        json_put(object, "below_normal",
                 json_pack("{so so}", "inputs", count_of(verdict->tiny), "violations",
                           count_of(verdict->oversized)));
    if (verdict->undecided > 0)
        json_put(object, "undecided", count_of(verdict->undecided));
    if (is_float_limit(kind) && !verdict->holds)
        json_put(object, "holds_on", extent_to_json(verdict->good));
    return object;
}

static json_t *verdicts_to_json(const Result *result, bool of_claims) {
    json_t *verdicts = json_array();
    for (size_t i = 0; i < result->verdict_count; i++) {
        if (result->verdicts[i].requirement->is_claim != of_claims)
            continue;
        const Result *deciding = result_deciding(result, i);
        json_t *verdict = verdict_to_json(deciding, &deciding->verdicts[i]);
        if (deciding != result)
            json_put(verdict, key_of_deciding_part(deciding->style), json_true());
        json_array_append_new(verdicts, verdict);
    }
    return verdicts;
}

json_t *instability_to_json(const Spec *spec, const Instability *instability,
                            const Point points[2]) {
    json_t *object = json_pack("{ss}", "depends_on",
                               instability->kind == DEPENDS_ON_POSITION ? "position"
                               : instability->kind == RECORDED_TWICE    ? "row"
                                                                        : "history");
    if (instability->kind == RECORDED_TWICE)
        json_put(
            object, "lines",
            json_pack("[oo]", count_of(instability->lines[0]), count_of(instability->lines[1])));
    json_put(put_input(object, spec, instability->input), "results",
             json_pack("[oo]", json_hex_float(instability->results[0]),
                       json_hex_float(instability->results[1])));
    json_put(object, "points",
             json_pack("[oo]", point_to_json(spec, &points[0]), point_to_json(spec, &points[1])));
    if (instability->lanes.count > 0)
        put_lanes(object, spec, &instability->lanes);
    return object;
}

json_t *overrun_to_json(Overrun overrun) {
    return json_pack("{si si}", "n", (int)overrun.length, "index", (int)overrun.index);
}

static const char *const fault_names[FAULT_KINDS] = {[FAULT_CRASH] = "crash",
                                                     [FAULT_EXIT] = "exit",
                                                     [FAULT_HANG] = "hang",
                                                     [FAULT_SANITIZER] = "sanitizer",
                                                     [FAULT_INDEX] = "index",
                                                     [FAULT_OVERFLOW] = "overflow",
                                                     [FAULT_REFERENCE_INDEX] = "reference_index",
                                                     [FAULT_EXCEPTION] = "exception",
                                                     [FAULT_SHORT_ANSWER] = "short_answer",
                                                     [FAULT_EXTRA_OUTPUT] = "extra_output",
                                                     [FAULT_UNFLUSHED] = "unflushed"};

static json_t *crashes_to_json(const Spec *spec, const Crashes *crashes) {
    json_t *list = json_array();
    for (const Crash *crash = crashes->all; crash < crashes->all + crashes->count; crash++) {
        json_t *left_out = json_object();
        for (Variable variable = 0; variable < spec->numerics.arity; variable++)
            json_put(left_out, variable_name(variable),
                     extent_to_json(
                         extent_of(&spec->numerics.arguments[variable], crash->sides[variable])));
        json_t *object = put_input(json_pack("{ss}", "kind", fault_names[crash->kind]), spec,
                                   input_at(&spec->numerics, crash->place));
        json_put(object, "left_out", left_out);
        json_array_append_new(list, object);
    }
    return list;
}

static void put_insight(json_t *code, const Insight *insight) {
    if (insight->is_traced)
        json_put(code, "comparisons",
                 json_pack("{so so so so}", "reached", count_of(insight->reached), "one_way",
                           count_of(insight->one_way.count), "lines", json_texts(&insight->one_way),
                           "obstacle", json_text(insight->obstacle)));
    if (insight->constants > 0)
        json_put(code, "constants",
                 json_pack("{so so}", "found", count_of(insight->constants), "tried",
                           count_of(insight->constants_tried)));
}

static json_t *code_to_json(const Result *result) {
    const Spec *spec = result->spec;
    const Behaviour *behaviour = &result->behaviour;
    json_t *modes = json_array();
    for (unsigned bit = 0; bit < MODE_COUNT; bit++)
        if ((behaviour->modes >> bit & 1) != 0)
            json_array_append_new(modes, json_string(mode_names[bit]));
    json_t *code = json_pack("{so so so so sn sn}", "compiler", json_text(behaviour->compiler),
                             "flags", json_text(behaviour->flags), "supplier",
                             json_text(behaviour->supplier), "modes", modes, "fault", "unstable");
    static const char *const hints[MISTYPE_KINDS] = {
        [MISTYPE_UNCHANGED] = "the type is probably wrong: inputs come back unchanged",
        [MISTYPE_DOUBLE] = "the type is probably wrong: it is a function of doubles"};
    json_put(code, "hint", json_text(hints[behaviour->mistype]));
    const Fault *fault = &behaviour->fault;
    if (fault->kind != FAULT_NONE) {
        Text message = {0};
        fault_describe(&message, fault);
        if (fault->report[0] != '\0')
            text_printf(&message, ": %.*s",
                        (int)strlen(fault->report) - ends_with(fault->report, "\n"), fault->report);
        json_put(code, "fault",
                 json_pack("{ss so so so}", "kind", fault_names[fault->kind], "message",
                           json_text(text_string(&message)), "x", json_hex_float(fault->input.x),
                           "inputs_in_call", count_of(fault->count)));
        put_input(json_object_get(code, "fault"), spec, fault->input);
        text_clear(&message);
    }
    put_insight(code, &behaviour->insight);
    if (behaviour->crashes.count > 0) {
        json_put(code, "crashes", crashes_to_json(spec, &behaviour->crashes));
        json_put(code, "more_crashes", json_boolean(behaviour->crashes.has_more));
    }
    if (behaviour->instability.kind != STABLE)
        json_put(code, "unstable",
                 instability_to_json(spec, &behaviour->instability, result->unstable));
    if (behaviour->overrun.length > 0)
        json_put(code, "overrun", overrun_to_json(behaviour->overrun));
    return code;
}

static json_t *operations_to_json(const Spec *spec) {
    if (!spec_has_formula(spec))
        return spec->stated_operations > 0
                   ? json_pack("{si sb}", "total", spec->stated_operations, "stated", true)
                   : json_null();
    const OperationCounts counts = count_operations(&spec->expr, spec->formula);
    return json_pack("{si sb si si si si si si}", "total", total_operations(counts), "stated",
                     false, "add", counts.additions, "multiply", counts.multiplications, "fma",
                     counts.fused, "divide", counts.divisions, "sqrt", counts.roots, "other",
                     counts.others);
}

static json_t *gaps_to_json(const Gaps *gaps) {
    json_t *points = json_array();
    for (const Gap *gap = gaps->gaps; gap < gaps->gaps + gaps->count; gap++)
        json_array_append_new(points, json_pack("{so so}", "x", json_hex_float(gap->x), "limit",
                                                json_hex_float(gap->value)));
    return json_pack("{so so}", "points", points, "named",
                     json_text(gaps->named[0] != '\0' ? gaps->named : NULL));
}

static json_t *put_figures(json_t *object, const Result *result) {
    json_put(object, "code",
             !spec_has_formula(result->spec) || result_has_fault(result) ? code_to_json(result)
                                                                         : json_null());
    json_put(object, "exact",
             result->has_exact ? exact_to_json(&result->exact, result->spec) : json_null());
    /* A script may take a null here for a crash, so partial figures have a key of their own. */
    json_put(object, result->spec->numerics.result.name,
             result_has_fault(result) ? json_null() : section_to_json(result));
    if (result->behaviour.is_partial)
        json_put(object, "partial", section_to_json(result));
    json_put(object, "spectrum", spectrum_to_json(result));
    json_put(object, "requirements", verdicts_to_json(result, false));
    json_put(object, "claims", verdicts_to_json(result, true));
    return object;
}

void put_types(json_t *document, const Spec *spec) {
    json_put(document, "input_type", json_string(spec->numerics.input.name));
    if (has_mixed_arguments(&spec->numerics))
        json_put(document, "type_y", json_string(last_type(&spec->numerics)->name));
    json_put(document, "result_type", json_string(spec->numerics.result.name));
    if (spec->numerics.arity > 1)
        json_put(document, "arguments",
                 json_pack("[ss]", spec->numerics.y_comes_first ? "y" : "x",
                           spec->numerics.y_comes_first ? "x" : "y"));
}

void put_explanation(json_t *document, const Spec *spec, const Explanation *explanation) {
    if (explanation != NULL)
        json_put(document, "explanation",
                 explanation_to_json(spec, explanation, point_to_json(spec, &explanation->point)));
}

json_t *result_to_json(const Result *result) {
    const Spec *spec = result->spec;
    json_t *document =
        json_pack("{si so sb so}", "format", JSON_FORMAT, "name", json_text(spec->name), "pass",
                  result->passes, "definition", definition_to_json(spec));
    if (spec->variant != NULL)
        json_put(document, "variant", json_string(spec->variant));
    put_types(document, spec);
    json_put(document, "operations", operations_to_json(spec));
    if (result->gaps.count > 0)
        json_put(document, "reference_gaps", gaps_to_json(&result->gaps));
    put_figures(document, result);
    put_explanation(document, spec, result->explanation);
    if (result->speed != NULL)
        json_put(document, "time", speed_to_json(spec, result->speed));
    for (const Result *part = result->next; part != NULL; part = part->next)
        json_put(document, style_names[part->style],
                 put_figures(json_pack("{sb}", "pass", part->passes), part));
    return document;
}

json_t *summary_to_json(const Result *result) {
    json_t *document = result_to_json(result);
    json_object_del(document, "explanation");
    for (const Result *own = result; own != NULL; own = own->next) {
        json_t *part = part_of_document(document, own->style);
        json_object_del(json_object_get(part, result->spec->numerics.result.name), "binades");
        json_object_del(json_object_get(part, "partial"), "binades");
    }
    return document;
}

/* So that an update leaves the bytes of a baseline from before there were searches. */
static void drop_what_a_sweep_implies(json_t *part, const char *type) {
    json_t *section = json_object_get(part, type);
    json_object_del(section, "coverage");
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        json_object_del(json_object_get(section, maximum_keys[metric]), "upper");
    const json_t *requirements = json_object_get(part, "requirements");
    for (size_t i = 0; i < json_array_size(requirements); i++) {
        json_t *verdict = json_array_get(requirements, i);
        const char *name = json_string_value(json_object_get(verdict, "name"));
        if (json_object_get(verdict, "undecided") == NULL &&
            strcmp(name, requirement_rules[REQUIRE_EXACT_ABS].name) != 0 &&
            strcmp(name, requirement_rules[REQUIRE_EXACT_REL].name) != 0)
            json_object_del(verdict, "proved");
    }
}

static void name_listed_inputs(json_t *document, const Result *result) {
    const Places *places = &result->listed.places;
    if (!result->is_searched || places->count == 0 || places->count > MOST_LISTED_IN_BASELINE)
        return;
    json_t *points = json_array();
    for (size_t i = 0; i < places->count; i++)
        json_array_append_new(points,
                              put_input(json_object(), result->spec,
                                        input_at(&result->spec->numerics, places->places[i])));
    json_put(
        json_object_get(json_object_get(document, result->spec->numerics.result.name), "listed"),
        "points", points);
}

json_t *baseline_to_json(const Result *result) {
    json_t *document = summary_to_json(result);
    name_listed_inputs(document, result);
    json_object_del(document, "operations");
    json_object_del(document, "reference_gaps");
    /* So that an update leaves the bytes of a baseline from before there were types. */
    char *const *texts = result->spec->texts;
    if (texts[KEY_TYPE] == NULL && texts[KEY_INPUT_TYPE] == NULL && texts[KEY_TYPE_Y] == NULL &&
        texts[KEY_RESULT_TYPE] == NULL) {
        json_object_del(document, "input_type");
        json_object_del(document, "result_type");
    }
    for (const Result *own = result; own != NULL; own = own->next) {
        json_t *part = part_of_document(document, own->style);
        json_object_del(part, "code");
        json_object_del(part, "exact");
        json_object_del(part, "claims");
        /* The other figures of a spectrum may lie in the noise of the machine's libm. */
        json_object_del(json_object_get(part, "spectrum"), "harmonics");
        if (!spec_needs_spectrum(result->spec))
            json_object_del(part, "spectrum");
        const json_t *requirements = json_object_get(part, "requirements");
        for (size_t i = 0; i < json_array_size(requirements); i++)
            json_object_del(json_array_get(requirements, i), "below_normal");
        if (!takes_lines(&result->spec->numerics) && !result->spec->is_recorded)
            drop_what_a_sweep_implies(part, result->spec->numerics.result.name);
        json_t *section = json_object_get(part, result->spec->numerics.result.name);
        json_object_del(json_object_get(section, "special"), "wrong_zero_signs");
        json_object_del(json_object_get(section, "special"), "first_wrong_zero");
        json_object_del(section, "ends");
        json_object_del(section, "average");
    }
    return document;
}
