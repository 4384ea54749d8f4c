#include "tools/diff/diff_output.h"

#include "base/util/memory.h"
#include "show/text/coverage.h"
#include "show/text/misbehaviour.h"
#include "show/text/phrases.h"
#include "store/result_json.h"

static const char *const side_keys[2] = {"a", "b"};

/* Returns +1 if the first side is the nearer more often, -1 if the second is, and else 0. */
static int leader_of(const DiffColumn *column) {
    const uint64_t *nearer = column->figures.nearer;
    return (nearer[0] > nearer[1]) - (nearer[0] < nearer[1]);
}

static bool has_difference(const DiffColumn *column) {
    return column->figures.nearer[0] + column->figures.nearer[1] + column->figures.most_steps > 0;
}

static uint64_t importance_of(const DiffColumn *column) {
    return column->figures.nearer[0] + column->figures.nearer[1];
}

static void join_with_next(DiffColumn *regions, size_t *count, size_t index) {
    diff_column_join(&regions[index], &regions[index + 1]);
    memmove(&regions[index + 1], &regions[index + 2], (--*count - index - 1) * sizeof(DiffColumn));
}

/* Joins the columns that have differences into a few regions: first those with the same leader, and
 * then the lightest with a neighbour. The caller frees them. */
static DiffColumn *list_regions(const Diff *diff, size_t *count) {
    enum { MOST_REGIONS = 8 };
    DiffColumn *regions = allocate(diff->column_count, sizeof(DiffColumn));
    *count = 0;
    for (const DiffColumn *column = diff->columns; column < diff->columns + diff->column_count;
         column++)
        if (has_difference(column))
            regions[(*count)++] = *column;
    for (;;) {
        for (size_t i = *count; i-- > 1;)
            if (leader_of(&regions[i - 1]) == leader_of(&regions[i]))
                join_with_next(regions, count, i - 1);
        if (*count <= MOST_REGIONS)
            return regions;
        size_t lightest = 0;
        for (size_t i = 1; i < *count; i++)
            lightest =
                importance_of(&regions[i]) < importance_of(&regions[lightest]) ? i : lightest;
        join_with_next(regions, count, lightest > 0 ? lightest - 1 : 0);
    }
}

static void write_point(Text *lines, const Diff *diff, const DiffPoint *point) {
    const Spec *spec = diff->sides[0];
    text_printf(lines, "%s\n", named_input(spec, point->sides->input).text);
    for (int side = 0; side < 2; side++) {
        text_printf(lines, "            %c gives ", "AB"[side]);
        phrase_result_and_error(lines, spec, &point->sides[side]);
        text_append(lines, "\n");
    }
}

static void write_regions(Text *lines, const Diff *diff) {
    const Spec *spec = diff->sides[0];
    const int width = type_is_float64(&spec->numerics.input) ? 24 : 15;
    size_t count;
    DiffColumn *regions = list_regions(diff, &count);
    if (count > 0)
        text_printf(lines, "\nWhere each is nearer to the reference\n  %-*s %-*s %13s %13s %13s\n",
                    width, "x from", width, "to", "A nearer", "B nearer", "most steps");
    for (const DiffColumn *region = regions; region < regions + count; region++)
        text_printf(lines, "  %-*s %-*s %13s %13s %13s\n", width,
                    decimal_input(spec, region->inputs.first).text, width,
                    decimal_input(spec, region->inputs.last).text,
                    grouped(region->figures.nearer[0]).text,
                    grouped(region->figures.nearer[1]).text,
                    count_numeral((double)region->figures.most_steps).text);
    free(regions);
}

static void write_differences(Text *lines, const Diff *diff) {
    const Result *frame = &diff->frame;
    const DifferenceColumn *total = &diff->total;
    text_append(lines, "  first     ");
    write_point(lines, diff, &diff->first);
    if (diff->widest.is_known) {
        text_printf(lines, "  largest   %s%s step%s, at ", bound_mark(frame),
                    grouped(total->most_steps).text, total->most_steps == 1 ? "" : "s");
        write_point(lines, diff, &diff->widest);
    }
    if (diff->special > 0)
        text_printf(lines, "  specials  at %s of them a result is NaN or infinite\n",
                    grouped(diff->special).text);
    text_printf(lines, "  nearer    A at %s, and B at %s", grouped(total->nearer[0]).text,
                grouped(total->nearer[1]).text);
    if (frame->is_searched)
        text_printf(lines, ", in an even sample of %s", grouped(total->judged).text);
    else
        text_printf(lines, "; neither at %s",
                    grouped(diff->differing - total->nearer[0] - total->nearer[1]).text);
    text_append(lines, "\n");
    write_regions(lines, diff);
}

static void write_figures(Text *lines, const Diff *diff) {
    const Result *frame = &diff->frame;
    const Spec *spec = frame->spec;
    const char *tried = frame->is_searched ? "tries" : inputs_word(spec);
    if (diff->differing == 0)
        text_printf(lines, "The same results on all %s %s", grouped(frame->inputs).text, tried);
    else
        text_printf(lines, "%s of %s %s %s (%s)", grouped(diff->differing).text,
                    grouped(frame->inputs).text, tried, diff->differing == 1 ? "differs" : "differ",
                    percentage(diff->differing, frame->inputs).text);
    text_append(lines, style_words(spec, frame->style)->after_error);
    if (!result_is_exhaustive(frame))
        text_printf(lines, ".\nThat is %s the %s %s, so more may differ",
                    frame->is_searched        ? "a search among"
                    : frame->is_quick         ? "a sample of"
                    : result_is_sparse(frame) ? "what is recorded of"
                                              : "a part of",
                    count_numeral(spec_input_count(spec)).text, inputs_word(spec));
    text_append(lines, ".\n");
    phrase_excepted(lines, frame);
    if (diff->differing > 0)
        write_differences(lines, diff);
}

static void phrase_faults(Text *lines, const Diff *diff) {
    Text own = {0};
    phrase_misbehaviour(&own, &diff->frame);
    if (own.length > 0)
        text_printf(lines, "%s: %s", diff->sides[0]->name, own.data);
    text_clear(&own);
    if (diff->frame.behaviour.peer_fault.kind != FAULT_NONE) {
        phrase_peer_fault(lines, &diff->frame);
        text_append(lines, ", so there are no figures.\n");
    }
}

void terminal_diff(Text *text, const Diff *diff, Palette palette) {
    Text lines = {0};
    for (int side = 0; side < 2; side++) {
        char *argument = spec_argument(diff->sides[side]);
        text_printf(&lines, "%c is %s\n", "AB"[side], argument);
        free(argument);
    }
    char *interval = interval_words(diff->sides[0]);
    text_printf(&lines, "Both are of %s on %s\n", diff->sides[0]->texts[KEY_REFERENCE], interval);
    free(interval);
    for (const Diff *part = diff; part != NULL; part = part->next) {
        text_append(&lines, diff_has_figures(part) ? "\n" : "");
        if (diff_has_figures(part))
            write_figures(&lines, part);
        terminal_lines(text, text_string(&lines), 0, 0);
        text_clear(&lines);
        phrase_faults(&lines, part);
        if (lines.length > 0)
            text_printf(text, "\n%sFAIL%s  ", palette.bad, palette.plain);
        terminal_lines(text, text_string(&lines), 0, strlen("FAIL  "));
        text_clear(&lines);
    }
}

static json_t *both_to_json(const Diff *diff, const DiffPoint *point) {
    if (!point->is_known)
        return json_null();
    const Spec *spec = diff->sides[0];
    json_t *object = put_input(json_object(), spec, point->sides->input);
    json_put(object, "reference", json_double(point->sides->reference));
    json_put(object, "results",
             json_pack("[oo]", json_hex_float(point->sides[0].result),
                       json_hex_float(point->sides[1].result)));
    for (int side = 0; side < 2; side++)
        json_put(object, side_keys[side], point_to_json(spec, &point->sides[side]));
    return object;
}

static json_t *put_column(json_t *object, const DifferenceColumn *column) {
    json_put(object, "max_steps", count_of(column->most_steps));
    json_put(object, "a_nearer", count_of(column->nearer[0]));
    json_put(object, "b_nearer", count_of(column->nearer[1]));
    return object;
}

static json_t *regions_to_json(const Diff *diff) {
    size_t count;
    DiffColumn *regions = list_regions(diff, &count);
    json_t *list = json_array();
    for (const DiffColumn *region = regions; region < regions + count; region++)
        json_array_append_new(
            list, put_column(json_pack("{so so}", "first", json_hex_float(region->inputs.first),
                                       "last", json_hex_float(region->inputs.last)),
                             &region->figures));
    free(regions);
    return list;
}

static json_t *put_figures(json_t *object, const Diff *diff) {
    Text fault = {0};
    phrase_faults(&fault, diff);
    json_put(object, "fault", json_text(fault.length > 0 ? fault.data : NULL));
    text_clear(&fault);
    if (!diff_has_figures(diff))
        return object;
    json_put(object, "inputs", count_of(diff->frame.inputs));
    json_put(object, "coverage", json_string(coverage_word(&diff->frame)));
    if (spec_has_exception(diff->frame.spec))
        json_put(object, "excepted", count_of(diff->frame.excepted));
    json_put(object, "differing", count_of(diff->differing));
    json_put(object, "special", count_of(diff->special));
    json_put(object, "first", both_to_json(diff, &diff->first));
    json_put(object, "largest", both_to_json(diff, &diff->widest));
    put_column(object, &diff->total);
    json_put(object, "judged", count_of(diff->total.judged));
    json_put(object, "regions", regions_to_json(diff));
    return object;
}

json_t *diff_to_json(const Diff *diff) {
    json_t *document =
        json_pack("{si so so sb}", "format", JSON_FORMAT, "a", json_text(diff->sides[0]->name), "b",
                  json_text(diff->sides[1]->name), "same", diff_finds_same(diff));
    put_types(document, diff->sides[0]);
    put_figures(document, diff);
    if (diff->next != NULL)
        json_put(document, style_names[diff->next->frame.style],
                 put_figures(json_object(), diff->next));
    return document;
}
