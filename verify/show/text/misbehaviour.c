#include "show/text/misbehaviour.h"

#include "show/text/phrases.h"

void phrase_fault(Text *text, const Spec *spec, const Fault *fault) {
    if (fault->kind == FAULT_NONE)
        return;
    text_printf(text, "The %s ",
                fault->kind == FAULT_INDEX || fault->kind == FAULT_OVERFLOW ? "formula"
                : fault->kind == FAULT_REFERENCE_INDEX                      ? "reference"
                : spec->source_kind == SOURCE_COMMAND                       ? "program"
                                                                            : "function");
    fault_describe(text, fault);
    if (fault->count == 1)
        text_printf(text, " at %s.\n", named_input(spec, fault->input).text);
    else if (fault->count == 0)
        text_append(text, ".\nNo input was found that makes it do so alone.\n");
    else
        text_printf(text, " in a call on %zu inputs from %s.\nNone of them does it alone%s.\n",
                    fault->count, named_input(spec, fault->input).text,
                    fault->kind == FAULT_HANG ? "; if it is only slow, raise --timeout"
                                              : ", so it depends on the array or on earlier calls");
    text_printf(text, "%s%s", fault->report,
                fault->report[0] == '\0' || ends_with(fault->report, "\n") ? "" : "\n");
}

void phrase_peer_fault(Text *text, const Result *result) {
    const Behaviour *behaviour = &result->behaviour;
    text_printf(text, "%s ", behaviour->peer_names.items[behaviour->faulty_peer]);
    fault_describe(text, &behaviour->peer_fault);
    if (behaviour->peer_fault.count > 0)
        text_printf(text, " %s %s", behaviour->peer_fault.count == 1 ? "at" : "in a call from",
                    named_input(result->spec, behaviour->peer_fault.input).text);
}

void phrase_lanes(Text *text, const Spec *spec, const CallLanes *lanes) {
    enum { IN_ROW = 4 };
    const Numerics *numerics = &spec->numerics;
    for (unsigned position = 0; position < numerics->arity; position++) {
        const Variable variable = variable_at(numerics, position);
        const NumberType *type = &numerics->arguments[variable];
        const size_t in_row = type_is_float64(type) ? IN_ROW / 2
                              : type->bits <= 16    ? 2 * IN_ROW
                                                    : IN_ROW;
        text_printf(text, "  %s = {", variable_name(variable));
        for (size_t lane = 0; lane < lanes->count; lane++)
            text_printf(text, "%s%s",
                        lane == 0            ? ""
                        : lane % in_row == 0 ? ",\n       "
                                             : ", ",
                        decimal_value(type, value_in_input(lanes->inputs[lane], variable)).text);
        text_append(text, "}\n");
    }
}

static bool has_only_copies(const CallLanes *lanes) {
    for (size_t lane = 0; lane < lanes->count; lane++)
        if (!same_input(lanes->inputs[lane], lanes->inputs[0]))
            return false;
    return true;
}

static void phrase_call(Text *text, const Spec *spec, const CallLanes *lanes, const Point *mixed,
                        const Point *alone) {
    if (alone != NULL) {
        text_printf(text, "With that input in all lanes %s gives ",
                    has_only_copies(lanes) ? "the first" : "it");
        phrase_result_and_error(text, spec, alone);
        text_append(text, ".\n");
    }
    text_printf(text, "In lane %zu of this call it gives ", lanes->lane);
    phrase_result_and_error(text, spec, mixed);
    text_append(text, ":\n");
    phrase_lanes(text, spec, lanes);
}

void phrase_mixed_call(Text *text, const Spec *spec, const Point *mixed, const Point *alone) {
    const CallLanes lanes = mixed_lanes_of(spec, mixed->input);
    phrase_call(text, spec, &lanes, mixed, alone);
}

static void phrase_conflict(Text *text, const Spec *spec, const Instability *conflict,
                            const Point points[2]) {
    text_printf(text, "Two results are recorded for %s.\n",
                named_input(spec, conflict->input).text);
    for (int i = 0; i < 2; i++) {
        text_printf(text, "%s %s has ", i == 0 ? "Line" : ";\nline",
                    grouped(conflict->lines[i]).text);
        phrase_result_and_error(text, spec, &points[i]);
    }
    text_append(text, ".\n");
}

void phrase_instability(Text *text, const Spec *spec, const Instability *instability,
                        const Point points[2]) {
    if (instability->kind == STABLE)
        return;
    if (instability->kind == RECORDED_TWICE) {
        phrase_conflict(text, spec, instability, points);
        return;
    }
    const bool is_by_position = instability->kind == DEPENDS_ON_POSITION;
    const bool is_by_lanes = instability->lanes.count > 0;
    text_printf(text, "The result depends on %s:\n%s gave both %s and %s.\n",
                !has_only_copies(&instability->lanes) ? "the other lanes of its call"
                : is_by_position ? "the lane or array position, or on the call before"
                                 : "earlier calls or neighbouring inputs",
                named_input(spec, instability->input).text,
                exact_value(&spec->numerics.result, instability->results[0]).text,
                exact_value(&spec->numerics.result, instability->results[1]).text);
    if (is_by_lanes) {
        phrase_call(text, spec, &instability->lanes, &points[1], &points[0]);
        text_append(text, !is_compiled(spec->source_kind)
                              ? ""
                              : "If that is by design, 'neighbours = interval' holds each result "
                                "to the limits.\n");
        return;
    }
    for (int i = 0; i < 2; i++) {
        text_append(text, i == 0 ? "The first is " : ";\nthe second is ");
        phrase_result_and_error(text, spec, &points[i]);
    }
    text_append(text, ".\n");
    if (is_by_position)
        text_append(text,
                    spec->has_tail
                        ? "The sweeps of the body and the tail cover only one of the two.\n"
                        : "For a vector body with a scalar tail, 'tail = yes' measures both.\n");
}

void phrase_overrun(Text *text, const Spec *spec, const Behaviour *behaviour) {
    const Overrun overrun = behaviour->overrun;
    if (overrun.length == 0)
        return;
    text_printf(text, "The function writes %s its array: out[%d], with n = %u.\n",
                overrun.index < 0 ? "before the start of" : "past the end of", (int)overrun.index,
                (unsigned)overrun.length);
    if (!behaviour_fails_by_overrun(behaviour, spec))
        text_append(
            text,
            "Its callers must leave room there. With 'tail = yes' or a sanitizer this fails.\n");
}

static void phrase_crash_box(Text *text, const Spec *spec, const Crash *crash) {
    const char *joint = "\n  So did each one that was tried with";
    for (unsigned position = 0; position < spec->numerics.arity; position++) {
        const Variable variable = variable_at(&spec->numerics, position);
        const NumberType *type = &spec->numerics.arguments[variable];
        const Extent side = extent_of(type, crash->sides[variable]);
        if (side.count == 1)
            continue;
        text_printf(text, "%s %s from %s to %s", joint, variable_name(variable),
                    decimal_value(type, side.first).text, decimal_value(type, side.last).text);
        joint = " and";
    }
}

/* Lists them, unless the fault has said it all. */
static void phrase_crashes(Text *text, const Result *result) {
    const Spec *spec = result->spec;
    const Crashes *crashes = &result->behaviour.crashes;
    const bool is_one_input = crashes->count == 1 &&
                              stretch_size(crashes->all->sides[VARIABLE_X]) == 1 &&
                              stretch_size(crashes->all->sides[VARIABLE_Y]) == 1;
    for (size_t i = 0; i < crashes->count && !is_one_input; i++) {
        const Crash *crash = &crashes->all[i];
        text_printf(text, "- %s ", named_input(spec, input_at(&spec->numerics, crash->place)).text);
        fault_describe(text, &(Fault){.kind = crash->kind, .number = crash->number});
        phrase_crash_box(text, spec, crash);
        text_append(text, "\n");
    }
    if (crashes->has_more)
        text_append(text, "- More inputs crash. Other inputs near those were left out too.\n");
    if (result->behaviour.is_partial)
        text_printf(text,
                    "The figures are partial: they leave out the %s that crash.\nIf callers never "
                    "pass those, name them in 'except'.\n",
                    inputs_word(spec));
    else if (crashes->count > 0)
        text_printf(text, "No other %s gave figures: they crash or hang too.\n", inputs_word(spec));
}

void phrase_misbehaviour(Text *text, const Result *result) {
    Text lines = {0};
    phrase_fault(&lines, result->spec, &result->behaviour.fault);
    if (result->style == STYLE_MIXED && result_has_fault(result)) {
        const CallLanes lanes = mixed_lanes_of(result->spec, result->behaviour.fault.input);
        text_printf(&lines, "That input was in lane %zu of this call:\n", lanes.lane);
        phrase_lanes(&lines, result->spec, &lanes);
    }
    phrase_crashes(&lines, result);
    phrase_instability(&lines, result->spec, &result->behaviour.instability, result->unstable);
    const uint64_t conflicts = result->behaviour.recorded.conflicts;
    if (conflicts > 0)
        text_printf(&lines, "%s %s two. The figures are of the first result of each.\n",
                    grouped(conflicts).text, conflicts == 1 ? "input has" : "inputs have");
    if (behaviour_fails_by_overrun(&result->behaviour, result->spec) && result->style == STYLE_BODY)
        phrase_overrun(&lines, result->spec, &result->behaviour);
    if (lines.length > 0)
        text_printf(text, "%s%s", style_words(result->spec, result->style)->before_fault,
                    lines.data);
    text_clear(&lines);
}
