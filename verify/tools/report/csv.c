#include "tools/report/csv.h"

#include "base/util/memory.h"
#include "base/util/numeral.h"
#include "show/text/escape.h"
#include "show/text/phrases.h"

#include <inttypes.h>

static void write_number(Text *text, double value) {
    text_printf(text, ",%s", isfinite(value) ? decimal_double(value).text : "");
}

static void write_coverage(Text *text, const Result *result) {
    const Spec *spec = result->spec;
    text_printf(text, ",%s,", !result_has_figures(result) ? "" : coverage_word(result));
    if (spec->numerics.arity > 1)
        escape_csv(text, spec->texts[spec_key_of_y(spec)]);
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        write_number(text, result->has_upper ? result->upper[metric] : NAN);
    for (AverageKind kind = 0; kind < AVERAGE_COUNT; kind++) {
        const double value = result->has_average ? result->average.values[kind] : NAN;
        text_printf(text, ",%s", isfinite(value) ? rounded(value, AVERAGE_DIGITS).text : "");
    }
    write_number(text, result->speed != NULL
                           ? result->speed->ours[PACE_THROUGHPUT][ORDER_RANDOM].median
                           : NAN);
    text_printf(text, ",%s\n", spec->numerics.arity > 1 ? last_type(&spec->numerics)->name : "");
}

void write_summary_csv(Text *text, const Result *const *results, size_t count) {
    text_append(
        text, "name,title,reference,interval,pass,exhaustive,inputs,exact_max_abs,exact_"
              "max_rel,max_abs,max_rel,max_ulp,correctly_rounded,mismatches,input_type,result_type,"
              "coverage,interval_y,upper_abs,upper_rel,upper_ulp,bias,mean_abs,rms,average_"
              "correctly_rounded,time_ns,type_y\n");
    for (size_t i = 0; i < count; i++) {
        const Result *result = results[i];
        char *const *texts = result->spec->texts;
        char *interval =
            texts[KEY_EXCEPT] == NULL
                ? copy_string(texts[KEY_INTERVAL])
                : format_string("%s, except %s", texts[KEY_INTERVAL], texts[KEY_EXCEPT]);
        const char *const fields[] = {result->name,
                                      texts[KEY_TITLE] != NULL ? texts[KEY_TITLE] : "",
                                      texts[KEY_REFERENCE], interval};
        for (size_t field = 0; field < sizeof fields / sizeof fields[0]; field++) {
            escape_csv(text, fields[field]);
            text_append(text, ",");
        }
        free(interval);
        const Numerics *numerics = &result->spec->numerics;
        const bool is_whole = result_has_figures(result);
        text_printf(text, "%s,%s", result->passes ? "true" : "false",
                    is_whole && result_is_exhaustive(result) ? "true" : "false");
        if (!is_whole) {
            text_printf(text, ",,,,,,,,,%s,%s", numerics->input.name, numerics->result.name);
            write_coverage(text, result);
            continue;
        }
        text_printf(text, ",%" PRIu64, result->inputs);
        for (Metric metric = METRIC_ABS; metric <= METRIC_REL; metric++)
            write_number(text,
                         result->has_exact && result->exact.maxima[metric].status == PROOF_DONE
                             ? result->exact.maxima[metric].at.error
                             : NAN);
        for (Metric metric = 0; metric < METRIC_COUNT; metric++)
            write_number(text, result_maximum(result, metric));
        text_printf(text, ",%" PRIu64 ",%" PRIu64 ",%s,%s", result->histogram[0],
                    result->mismatches, numerics->input.name, numerics->result.name);
        write_coverage(text, result);
    }
}

void write_envelope_csv(Text *text, const Result *result) {
    text_append(text, "first_x,last_x,inputs,least_error,greatest_error,least_ulp,greatest_ulp,max_"
                      "rel,mismatches,exhaustive");
    text_append(text, result->spec->numerics.arity > 1 ? ",first_y,last_y\n" : "\n");
    for (size_t i = 0; i < result->cell_count; i++) {
        const Envelope *cell = &result->cells[i];
        text_printf(text, "%s,%s,%.0f", decimal_input(result->spec, cell->inputs.first).text,
                    decimal_input(result->spec, cell->inputs.last).text,
                    (double)cell->inputs.count * greater((double)cell->inputs_y.count, 1));
        write_number(text, cell->errors[METRIC_ABS].low);
        write_number(text, cell->errors[METRIC_ABS].high);
        write_number(text, cell->errors[METRIC_ULP].low);
        write_number(text, cell->errors[METRIC_ULP].high);
        write_number(text, cell->errors[METRIC_REL].high);
        text_printf(text, ",%" PRIu64 ",%s", cell->mismatches,
                    result_is_exhaustive(result) ? "true" : "false");
        if (result->spec->numerics.arity > 1)
            text_printf(
                text, ",%s,%s",
                decimal_value(last_type(&result->spec->numerics), cell->inputs_y.first).text,
                decimal_value(last_type(&result->spec->numerics), cell->inputs_y.last).text);
        text_append(text, "\n");
    }
}
