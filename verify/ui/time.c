#include "show/text/speed_text.h"
#include "store/speed_json.h"
#include "tools/timing/timing.h"
#include "ui/commands.h"
#include "ui/console.h"
#include "ui/inputs.h"

/* One that cannot be timed stops no other, so its error is printed here. */
static ExitStatus time_one(const Spec *spec, const Arguments *arguments,
                           const SweepOptions *options, bool follows_another, Text *text) {
    bool has_fault;
    Error problem;
    Speed *speed = measure_speed(spec, argument_value(arguments, "formula-cflags"), options,
                                 &has_fault, &problem);
    if (speed == NULL) {
        console_warn(problem.message);
        return has_fault ? EXIT_FINDING : EXIT_BAD_INPUT;
    }
    if (has_argument(arguments, "json")) {
        json_write(text,
                   json_pack("{si so so}", "format", JSON_FORMAT, "name", json_text(spec->name),
                             "time", speed_to_json(spec, speed)),
                   true);
    } else {
        text_append(text, follows_another ? "\n\n" : "");
        terminal_speed(text, spec, speed, console_palette());
    }
    console_warn_of_speed(spec->name, speed);
    speed_free(speed);
    return EXIT_HOLDS;
}

static ExitStatus run_time(const Arguments *arguments, Error *error) {
    SweepOptions options;
    Specs specs = {0};
    bool is_good =
        read_sweep_options(&options, arguments, error) && specs_load(&specs, arguments, error);
    size_t counts[EXIT_BAD_INPUT + 1] = {0};
    for (size_t i = 0; i < specs.count && is_good; i++) {
        Text text = {0};
        counts[time_one(&specs.specs[i], arguments, &options, counts[EXIT_HOLDS] > 0, &text)]++;
        is_good = console_print(&text, error);
    }
    if (is_good && counts[EXIT_BAD_INPUT] > 0)
        is_good = FAIL(error, "ulpscope time: %zu of %zu could not be timed",
                       counts[EXIT_BAD_INPUT], specs.count);
    specs_clear(&specs);
    return !is_good ? EXIT_BAD_INPUT : counts[EXIT_FINDING] > 0 ? EXIT_FINDING : EXIT_HOLDS;
}

static const Flag time_flags[] = {{"json", NULL, "print JSON", false},
                                  FORMULA_CFLAGS_FLAG,
                                  TIMEOUT_FLAG,
                                  {NULL, NULL, NULL, false}};

const Subcommand time_command = {
    .name = "time",
    .summary = "measure throughput and latency on this machine, beside libm",
    .usage = "[FILE]... [OPTION]...",
    .description =
        "Times each approximation on random and on rising inputs of its interval, beside\n"
        "libm's function for the same reference. A formula is timed as its emitted C.\n"
        "It needs a C compiler.",
    .example = "ulpscope time approx/sin-chebyshev.approx approx/sin-table.approx",
    .flags = {time_flags, definition_flags},
    .run = run_time};
