#include "tools/gate/comparison.h"

#include "base/system/file.h"
#include "base/util/memory.h"
#include "show/text/coverage.h"
#include "show/text/escape.h"
#include "show/text/misbehaviour.h"
#include "show/text/phrases.h"
#include "show/text/spectrum_text.h"
#include "show/text/verdict_text.h"
#include "tools/gate/demands.h"
#include "tools/gate/lost_inputs.h"

/* A level that is only a bound from the noise moves by less than this, in dB, when nothing but the
 * roundings change. */
#define NOISE_WANDER 1.0

static bool has_input(const Comparison *comparison) {
    return comparison->input.text[0] != '\0';
}

static void point_at(Comparison *comparison, const Spec *spec, const Entry *entry) {
    free(comparison->path);
    comparison->path = copy_string(entry->is_included ? entry->origin : spec->path);
    comparison->line = entry->line;
}

static void show_input(Comparison *comparison, const Result *result, Input input) {
    const Numerics *numerics = &result->spec->numerics;
    if (has_input(comparison))
        return;
    if (numerics->arity > 1)
        snprintf(comparison->input.text, sizeof comparison->input.text, "x=%.32s,y=%.32s",
                 readable_value(&numerics->input, input.x).text,
                 readable_value(last_type(numerics), input.y).text);
    else
        comparison->input = readable_value(&numerics->input, input.x);
}

static void note_own_failures(Comparison *comparison, const Result *result) {
    const Behaviour *behaviour = &result->behaviour;
    const Instability *instability = &behaviour->instability;
    Text *failures = &comparison->failures;
    phrase_mistype(&comparison->notes, behaviour->mistype);
    if (result->style == STYLE_BODY && result_has_figures(result))
        phrase_excepted(&comparison->notes, result);
    if (result->style == STYLE_BODY)
        phrase_gaps(&comparison->notes, result->spec, &result->gaps);
    if (!behaviour_fails_by_overrun(behaviour, result->spec))
        phrase_overrun(&comparison->notes, result->spec, behaviour);
    phrase_misbehaviour(failures, result);
    if (result_has_fault(result) || instability->kind != STABLE) {
        comparison->needs_sweep |=
            !has_input(comparison) &&
            (result_has_fault(result) ? behaviour->fault.count != 1 : !instability->needs_no_other);
        show_input(comparison, result,
                   result_has_fault(result) ? behaviour->fault.input : instability->input);
    }
    for (const Verdict *verdict = result->verdicts;
         verdict < result->verdicts + result->verdict_count; verdict++) {
        if (verdict_is_plain_pass(verdict) || verdict->requirement->is_claim)
            continue;
        if (!verdict->holds && !comparison_fails(comparison))
            point_at(comparison, result->spec, verdict->requirement->entry);
        Text *text = verdict->holds ? &comparison->notes : failures;
        phrase_requirement(text, verdict->requirement);
        text_printf(text, " %s%s %s", verdict->holds ? "passes" : "fails",
                    part_word(result)[0] != '\0' ? "" : ":", part_word(result));
        phrase_verdict(text, result, verdict);
        text_append(text, "\n");
        if (verdict->has_witness)
            show_input(comparison, result, verdict->witness.input);
    }
}

void comparison_init(Comparison *comparison, const Result *result) {
    const Spec *spec = result->spec;
    *comparison = (Comparison){.argument = spec_argument(spec), .name = copy_string(spec->name)};
    const Entry *candidate = spec_entry(spec, spec_candidate_key(spec));
    const Entry *own = spec_entry(spec, spec->texts[KEY_CALL] != NULL ? KEY_CALL : KEY_SYMBOL);
    point_at(comparison, spec, candidate->is_included && own != NULL ? own : candidate);
    phrase_main_figure(&comparison->figure, result);
    if (result->is_quick && result_has_figures(result))
        text_append(&comparison->figure, ", in a sample");
    text_append(&comparison->figure, result_is_sparse(result) ? ", on recorded inputs" : "");
    for (const Result *part = result; part != NULL; part = part->next)
        note_own_failures(comparison, part);
}

void comparison_init_bare(Comparison *comparison, const char *path, const char *error) {
    *comparison = (Comparison){.argument = copy_string(path),
                               .path = copy_string(path),
                               .name = path_stem(path),
                               .is_error = error != NULL,
                               .line = 1};
    if (error == NULL)
        return;
    text_printf(&comparison->failures, "%s%s", error, ends_with(error, "\n") ? "" : "\n");
    if (starts_with(error, path) && error[strlen(path)] == ':')
        comparison->line = (int)later(1, strtol(error + strlen(path) + 1, NULL, 10));
}

void comparison_init_error(Comparison *comparison, const Spec *spec, const char *error) {
    comparison_init_bare(comparison, spec->path, error);
    free(comparison->argument);
    free(comparison->name);
    comparison->argument = spec_argument(spec);
    comparison->name = copy_string(spec->name);
}

void comparison_clear(Comparison *comparison) {
    free(comparison->argument);
    free(comparison->path);
    free(comparison->name);
    text_clear(&comparison->figure);
    text_clear(&comparison->changes);
    text_clear(&comparison->failures);
    text_clear(&comparison->notes);
}

static void add_diff_line(Text *text, char mark, const Entry *entry) {
    char *value = entry_text(entry);
    text_printf(text, "%c %s = %s\n", mark, entry->key, value);
    free(value);
}

static bool same_value(const Entry *a, const Entry *b) {
    char *first = entry_text(a);
    char *second = entry_text(b);
    const bool is_same = strcmp(first, second) == 0;
    free(first);
    free(second);
    return is_same;
}

static void diff_definitions(Comparison *comparison, const Document *before, const Spec *spec) {
    const Document *now = &spec->document;
    bool has_line = false;
    for (const Entry *entry = now->entries; entry < now->entries + now->count; entry++) {
        const Entry *old = document_find(before, entry->section, entry->key);
        if (old != NULL && same_value(old, entry))
            continue;
        if (old != NULL)
            add_diff_line(&comparison->changes, '-', old);
        add_diff_line(&comparison->changes, '+', entry);
        const bool is_prose =
            entry == spec_entry(spec, KEY_TITLE) || entry == spec_entry(spec, KEY_ORIGIN);
        if (!has_line && !is_prose && entry->section != SECTION_CLAIM) {
            point_at(comparison, spec, entry);
            has_line = true;
        }
    }
    for (const Entry *old = before->entries; old < before->entries + before->count; old++)
        if (document_find(now, old->section, old->key) == NULL)
            add_diff_line(&comparison->changes, '-', old);
}

static void compare_maximum(Comparison *comparison, const Result *result, const Figures *baseline,
                            Metric metric, bool is_luck) {
    const double before = baseline->maxima[metric];
    const double now = result_maximum(result, metric);
    /* By key, for two witnesses of one maximum may differ in their last bits. */
    const int64_t growth =
        (isnan(now) ? -1 : size_key(now)) - (isnan(before) ? -1 : size_key(before));
    if (growth == 0 || (growth < 0 && result->is_quick))
        return;
    const bool is_gated = result->spec->is_gated[metric];
    Text *text = growth > 0 && !is_luck && is_gated ? &comparison->failures : &comparison->notes;
    const int digits = strcmp(rounded(before, 7).text, rounded(now, 7).text) == 0 ? 13 : 7;
    text_printf(text, "%sthe largest %s error %s%s: %s -> %s", part_word(result),
                metric_title(result->spec, metric),
                result->is_searched ? "found, a lower bound, " : "",
                growth > 0            ? "grew"
                : result->is_searched ? "fell"
                                      : "improved",
                isnan(before) ? "none" : rounded(before, digits).text,
                isnan(now) ? "none" : rounded(now, digits).text);
    if (growth > 0) {
        text_printf(text, " at %s",
                    exact_input(&result->spec->numerics, result->maxima[metric].input).text);
        text_append(text, is_gated ? "" : "; 'gate' allows that");
    }
    if (growth > 0 && is_gated)
        show_input(comparison, result, result->maxima[metric].input);
    text_append(text, "\n");
}

/* The baseline has bounds on each level, which are infinite if it has no spectrum. */
static void compare_level(Comparison *comparison, const Result *result, const Figures *baseline,
                          DistortionKind level) {
    const Bounds before = badness_within(level, baseline->levels[level]);
    const bool is_gated = result->spec->is_level_gated[level];
    if (is_gated && !result_has_spectrum(result) && isfinite(before.high))
        text_printf(&comparison->failures, "%sthe %s can no longer be measured\n",
                    part_word(result), level_titles[level]);
    if (!result_has_spectrum(result))
        return;
    const Bounds now = badness_within(level, result->distortion.bounds[level]);
    const double figure = badness_of(level, result->distortion.levels[level]);
    const bool is_worse = figure > before.high + LEVEL_RESOLUTION &&
                          (now.low > before.high || figure > before.high + NOISE_WANDER);
    if (!is_worse && !(now.high < before.low - LEVEL_RESOLUTION))
        return;
    text_printf(is_worse && is_gated ? &comparison->failures : &comparison->notes,
                "%sthe %s %s: %.2f -> %s%s\n", part_word(result), level_titles[level],
                is_worse ? "got worse" : "improved", badness_of(level, before.high),
                level_numeral(result, level).text,
                is_worse && !is_gated ? "; 'gate' allows that" : "");
}

static void compare_count(Comparison *comparison, const Result *result, const char *what,
                          uint64_t before, uint64_t now) {
    if (now > before || (now < before && !result->is_quick))
        text_printf(now > before ? &comparison->failures : &comparison->notes,
                    "%sthe count of %s %s: %s -> %s\n", part_word(result), what,
                    now > before ? "grew" : "fell", grouped(before).text, grouped(now).text);
}

/* The line of [require] of the same kind and on the same inputs, or NULL. */
static const Requirement *requirement_like(const Spec *spec, const Requirement *model) {
    for (const Requirement *other = spec->requirements;
         other < spec->requirements + spec->requirement_count; other++)
        if (!other->is_claim && other->kind == model->kind &&
            other->inputs.first == model->inputs.first && other->inputs.end == model->inputs.end)
            return other;
    return NULL;
}

static void compare_counts(Comparison *comparison, const Result *result, const Spec *earlier_spec,
                           const Figures *baseline) {
    compare_count(comparison, result, "NaN and infinity mismatches", baseline->mismatches,
                  result->mismatches);
    if (result->mismatches > baseline->mismatches)
        show_input(comparison, result, result->first_mismatch.input);
    for (const Verdict *verdict = result->verdicts;
         verdict < result->verdicts + result->verdict_count; verdict++) {
        const Requirement *old = requirement_like(earlier_spec, verdict->requirement);
        const int64_t before =
            old != NULL ? baseline->violations[old - earlier_spec->requirements] : 0;
        if (before <= 0 || verdict->requirement->is_claim)
            continue; /* from none, a failed requirement has said it already */
        char *what = format_string("'%s' violations", verdict->requirement->rule->name);
        compare_count(comparison, result, what, (uint64_t)before, verdict->violations);
        free(what);
    }
}

/* Notes the lowest and the highest edge of a bin that more results now lie above. The maxima decide
 * the verdict, so this fails nothing. True if there is any. */
static bool compare_histogram(Comparison *comparison, const Result *result,
                              const Figures *baseline) {
    /* The mismatches of a search are not only of its sample. */
    const bool is_sample = result->is_searched;
    if (result->is_quick || (is_sample && result->counted != baseline->sample))
        return false;
    const char *where = is_sample ? " in the sample" : "";
    const uint64_t correct = is_sample ? result->histogram[0] : result_correct_count(result);
    uint64_t above[2] = {is_sample ? 0 : baseline->mismatches, is_sample ? 0 : result->mismatches};
    bool is_worse = false;
    for (int bin = HISTOGRAM_BINS - 1; bin > 0; bin--) {
        above[0] += baseline->histogram[bin];
        above[1] += result->histogram[bin];
        if (above[1] <= above[0] || (is_worse && bin > 1))
            continue;
        is_worse = true;
        if (bin > 1)
            text_printf(&comparison->notes,
                        "%sworse: results more than %s steps off rose%s: %s -> %s\n",
                        part_word(result), count_numeral(bin_steps(bin - 1)).text, where,
                        grouped(above[0]).text, grouped(above[1]).text);
        else
            text_printf(
                &comparison->notes, "%sworse: correctly rounded results fell%s: %s -> %s\n",
                part_word(result), where,
                grouped(result->is_searched ? baseline->histogram[0] : result->inputs - above[0])
                    .text,
                grouped(correct).text);
    }
    return is_worse;
}

static void compare_requirements(Comparison *comparison, const Spec *before, const Spec *now) {
    for (const Requirement *old = before->requirements;
         old < before->requirements + before->requirement_count; old++) {
        const Requirement *same = requirement_like(now, old);
        same = same != NULL ? same : spec_requirement(now, old->kind);
        if (old->is_claim || demands_as_much(now, before, old))
            continue;
        if (same != NULL && !comparison_fails(comparison))
            point_at(comparison, now, same->entry);
        text_printf(&comparison->failures, "a requirement was %s: ",
                    same == NULL                  ? "deleted"
                    : old->varies || same->varies ? "changed, and may be looser"
                                                  : "loosened");
        phrase_requirement(&comparison->failures, old);
        text_append(&comparison->failures, "; --update accepts this\n");
    }
}

static void compare_gated(Comparison *comparison, const char *name, bool before, bool now) {
    if (before && !now)
        text_printf(&comparison->failures, "'gate' no longer has %s; --update accepts this\n",
                    name);
}

/* A file that had no `gate` may choose one. To narrow that later loosens what it asks. */
static void compare_gates(Comparison *comparison, const Spec *before, const Spec *now) {
    if (before->texts[KEY_GATE] == NULL)
        return;
    for (DistortionKind level = 0; level < DISTORTION_KINDS; level++)
        compare_gated(comparison, level_names[level], before->is_level_gated[level],
                      now->is_level_gated[level]);
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        compare_gated(comparison, metric_names[metric], before->is_gated[metric],
                      now->is_gated[metric]);
}

static void compare_proofs(Comparison *comparison, const Result *result, const Spec *before,
                           const Figures *baseline) {
    for (const Verdict *verdict = result->verdicts;
         verdict < result->verdicts + result->verdict_count; verdict++) {
        const Requirement *old = requirement_like(before, verdict->requirement);
        const bool was_proved =
            old != NULL &&
            (spec_is_searched(before) ? baseline->is_proved[old - before->requirements]
                                      : baseline->violations[old - before->requirements] == 0);
        if (!was_proved || !result->is_searched || result->is_quick || !verdict->holds ||
            verdict->is_proved || verdict->requirement->is_claim ||
            verdict->requirement->rule->subject == ABOUT_SPECTRUM)
            continue;
        if (!comparison_fails(comparison))
            point_at(comparison, result->spec, verdict->requirement->entry);
        text_append(&comparison->failures, part_word(result));
        phrase_requirement(&comparison->failures, verdict->requirement);
        text_append(&comparison->failures, " was proved, and no longer is");
        if (result->has_upper && is_float_limit(verdict->requirement->kind) &&
            isfinite(result->upper[verdict_metric(verdict)]))
            text_printf(&comparison->failures, ": the proof gives %s",
                        rounded_up(result->upper[verdict_metric(verdict)], 7).text);
        text_append(&comparison->failures, "; --update accepts this\n");
    }
}

/* Says why a figure that differs is, or may be, only the search's luck. */
static void explain_luck(Text *text, const Evidence *evidence) {
    if (evidence->sameness == RESULTS_SAME)
        text_append(
            text,
            "the results are unchanged, so this search was only luckier, and it is no regression");
    else if (evidence->sameness == CODE_DIFFERS)
        text_append(text,
                    "no result that was compared has changed, so this search was only luckier");
    else
        text_printf(text,
                    "this search was probably only luckier, and it is no regression, because %s; "
                    "but the baseline has no "
                    "hash of the code, so a change elsewhere is not ruled out",
                    evidence->is_repeated
                        ? "the baseline's own search still gives the same results"
                        : "the results at its witnesses and fixed inputs are unchanged");
    text_append(text, "; --update keeps the witnesses\n");
}

static void compare_results(Comparison *comparison, const Result *result, const Baseline *baseline,
                            const Evidence evidence[STYLE_COUNT], bool is_strict) {
    const bool has_grown = !result_is_sparse(result) &&
                           (baseline->is_sparse || !covers(&baseline->spec, result->spec));
    bool has_changed = false;
    bool is_worse = false;
    for (const Result *part = result; part != NULL; part = part->next) {
        if (!spec_has_style(&baseline->spec, part->style))
            continue;
        const Figures *figures = &baseline->parts[part->style];
        const Evidence *known = &evidence[part->style];
        const bool is_other = known->sameness == RESULTS_DIFFER;
        const bool is_suspect = known->sameness == CODE_DIFFERS && known->is_worse;
        const bool is_luck = part->is_searched && !is_other && !is_suspect && !has_grown;
        const size_t notes = comparison->notes.length;
        for (Metric metric = 0; metric < METRIC_COUNT; metric++)
            compare_maximum(comparison, part, figures, metric, is_luck);
        if (is_luck && part->mismatches > figures->mismatches)
            text_printf(&comparison->notes, "%smore NaN and infinity mismatches were found\n",
                        part_word(part));
        if (is_luck && comparison->notes.length > notes)
            explain_luck(&comparison->notes, known);
        for (DistortionKind level = 0; level < DISTORTION_KINDS; level++)
            compare_level(comparison, part, figures, level);
        if (!is_luck)
            compare_counts(comparison, part, &baseline->spec, figures);
        if (is_suspect && !has_grown)
            text_append(&comparison->failures,
                        "the search may only have been luckier, but the code has changed too; "
                        "--update on the old code would tell\n");
        if (!baseline->is_sparse)
            compare_proofs(comparison, part, &baseline->spec, figures);
        is_worse |= !has_grown && !is_luck && compare_histogram(comparison, part, figures);
        has_changed |= is_other;
    }
    const char *change = has_grown ? "the interval grew" : "some results changed";
    if (has_changed && is_strict)
        text_printf(&comparison->failures, "%s, which --strict does not allow\n", change);
    else if (has_changed && !comparison_fails(comparison) && result->is_quick)
        text_printf(&comparison->notes, "%s; the sample shows no larger maximum\n", change);
    else if (has_changed && !comparison_fails(comparison))
        text_printf(&comparison->notes, "%s, %s; --update records this\n", change,
                    result->spec->texts[KEY_GATE] != NULL ? "but no maximum of the gate grew"
                    : is_worse || has_grown               ? "but no maximum grew"
                                                          : "and no figure is worse");
    else if (comparison->changes.length > 0 && !comparison_fails(comparison))
        text_printf(&comparison->notes, "the file changed, but no result %s\n",
                    evidence->sameness == RESULTS_SAME ? "did" : "that was compared did");
}

static void refuse_shrinking(Comparison *comparison, const Spec *before, const Spec *now) {
    const bool is_of_x = !stretch_covers(now->interval.ordinals, before->interval.ordinals);
    text_printf(&comparison->failures, "the interval%s shrank: %s no longer covers %s\n",
                is_of_x ? "" : " of y", now->texts[is_of_x ? KEY_INTERVAL : spec_key_of_y(now)],
                before->texts[is_of_x ? KEY_INTERVAL : spec_key_of_y(before)]);
}

static void refuse_exception(Comparison *comparison, const Spec *before, const Spec *now) {
    const Place place = find_newly_excepted(now, before).place;
    if (is_place(place))
        text_printf(&comparison->failures, "the interval shrank: 'except' now leaves out %s",
                    named_input(now, input_at(&now->numerics, place)).text);
    else
        text_append(&comparison->failures,
                    "the interval may have shrunk: 'except' changed, and may leave out more");
    text_append(&comparison->failures, "; --update accepts this\n");
}

static bool has_other_records(const Result *result, const Baseline *baseline) {
    return result_is_sparse(result) &&
           (!baseline->is_sparse || result->behaviour.recorded.hash != baseline->recorded_hash);
}

/* The baseline has only a hash of its inputs, so it cannot show that more rows include them. */
static void refuse_records(Comparison *comparison, const Result *result, const Baseline *baseline) {
    text_printf(&comparison->failures,
                "the %s recorded %s are not the baseline's %s, so the figures cannot be compared; "
                "--update accepts this\n",
                grouped(result->inputs).text, inputs_word(result->spec),
                grouped(baseline->inputs).text);
}

static void compare_styles(Comparison *comparison, const Spec *before, const Spec *now,
                           bool is_strict) {
    if (before->neighbours == NEIGHBOURS_ANY && now->neighbours == NEIGHBOURS_INTERVAL)
        text_append(&comparison->failures,
                    "the neighbours are now only of the interval; --update accepts this\n");
    for (CallStyle style = 0; style < STYLE_COUNT; style++) {
        if (spec_has_style(before, style) && !spec_has_style(now, style))
            text_printf(&comparison->failures, "%s is no longer swept\n",
                        style_words(before, style)->subject);
        if (spec_has_style(now, style) && !spec_has_style(before, style))
            text_printf(is_strict ? &comparison->failures : &comparison->notes,
                        "%s has no baseline yet; --update records it\n",
                        style_words(now, style)->subject);
    }
}

void compare_with_baseline(Comparison *comparison, const Result *result, const Baseline *baseline,
                           const Evidence evidence[STYLE_COUNT], bool is_strict) {
    const Spec *before = &baseline->spec;
    const Spec *now = result->spec;
    diff_definitions(comparison, &before->document, now);
    compare_requirements(comparison, before, now);
    compare_gates(comparison, before, now);
    compare_styles(comparison, before, now, is_strict);
    const char *changed = changed_definition(before, now);
    if (changed != NULL)
        text_printf(&comparison->failures, "%s changed, so the figures cannot be compared\n",
                    changed);
    else if (!intervals_cover(now, before))
        refuse_shrinking(comparison, before, now);
    else if (!covers(now, before))
        refuse_exception(comparison, before, now);
    else if (has_other_records(result, baseline))
        refuse_records(comparison, result, baseline);
    else if (!result_has_any_fault(result))
        compare_results(comparison, result, baseline, evidence, is_strict);
    phrase_lost_listed_inputs(&comparison->failures, result, baseline);
}

void comparison_describe(Text *text, const Comparison *comparison) {
    text_printf(text, "%s%s%s", text_string(&comparison->changes),
                text_string(&comparison->failures), text_string(&comparison->notes));
    if (!has_input(comparison))
        return;
    const char *path = comparison->argument;
    text_printf(text, "to see it: ulpscope verify %s", path[0] == '-' ? "./" : "");
    escape_shell(text, path);
    if (!comparison->needs_sweep)
        text_printf(text, " --at %s", comparison->input.text);
    text_append(text, "\n");
}
