#include "result/conclusion.h"
#include "result/measure.h"
#include "store/merge.h"
#include "store/result_json.h"
#include "store/shard.h"
#include "tools/explain/explain.h"
#include "ui/commands.h"
#include "ui/console.h"
#include "ui/inputs.h"
#include "ui/picture.h"
#include "ui/single_input.h"

static void write_result(Text *text, const Result *result, const Arguments *arguments,
                         bool follows_another) {
    if (has_argument(arguments, "json")) {
        json_write(text, result_to_json(result), true);
        return;
    }
    text_append(text, follows_another ? "\n\n" : "");
    terminal_result(text, result, console_palette());
    for (const Result *part = result; part != NULL; part = part->next)
        if (has_argument(arguments, "binades") && result_has_figures(part))
            terminal_binades(text, part, console_palette());
    terminal_explanation(text, result->spec, result->explanation, console_palette());
}

static ExitStatus print_measurement(const Measurement *measurement, const Arguments *arguments,
                                    const SweepOptions *options, bool follows_another,
                                    Error *error) {
    const bool is_shard = measurement->shard.count > 0;
    Result result = {0};
    Text text = {0};
    bool is_good = is_shard || conclude(&result, measurement, options, EXACT_ALWAYS, error);
    if (is_good && has_argument(arguments, "explain"))
        result.explanation = explain_worst(&result, options);
    if (is_shard)
        json_write(&text, shard_to_json(measurement), false);
    else if (is_good)
        write_result(&text, &result, arguments, follows_another);
    const bool passes = is_shard ? !measurement_has_fault(measurement) : result.passes;
    is_good = is_good && console_print(&text, error) && make_picture(arguments, &result, error);
    result_clear(&result);
    return !is_good ? EXIT_BAD_INPUT : passes ? EXIT_HOLDS : EXIT_FINDING;
}

static ExitStatus verify_one(Spec *spec, SweepOptions options, const Arguments *arguments,
                             bool follows_another, Error *error) {
    options.observer = console_observer(spec);
    options.wants_averages = true;
    if (has_argument(arguments, "at"))
        return verify_single_input(spec, &options, arguments, error);
    Measurement measurement;
    measurement_init(&measurement, spec);
    const ExitStatus status =
        measure(&measurement, &options, error)
            ? print_measurement(&measurement, arguments, &options, follows_another, error)
            : EXIT_BAD_INPUT;
    measurement_clear(&measurement);
    return status;
}

static ExitStatus run_verify(const Arguments *arguments, Error *error) {
    SweepOptions options;
    Specs specs = {0};
    bool is_good = read_sweep_options(&options, arguments, error) &&
                   specs_load(&specs, arguments, error) &&
                   check_picture_flag(arguments, specs.count, error);
    if (is_good && options.shard.count > 0 && (specs.count > 1 || has_argument(arguments, "at")))
        is_good = FAIL(error,
                       "--shard: it splits the sweep of one approximation; FILE@VARIANT picks one");
    const bool explains = has_argument(arguments, "explain");
    if (is_good && explains && options.shard.count > 0)
        is_good =
            FAIL(error,
                 "--explain: it needs the worst of all inputs, which a shard lacks; give it --at");
    for (size_t i = 0; i < specs.count && is_good && explains; i++)
        is_good = can_explain(&specs.specs[i], error);
    ExitStatus status = is_good ? EXIT_HOLDS : EXIT_BAD_INPUT;
    for (size_t i = 0; i < specs.count && status != EXIT_BAD_INPUT; i++) {
        const ExitStatus own = verify_one(&specs.specs[i], options, arguments, i > 0, error);
        status = own > status ? own : status;
    }
    specs_clear(&specs);
    return status;
}

static ExitStatus run_merge(const Arguments *arguments, Error *error) {
    if (arguments->file_count == 0) {
        error_set(error, "ulpscope merge: no shard is given; see --help");
        return EXIT_BAD_INPUT;
    }
    if (!check_picture_flag(arguments, 1, error))
        return EXIT_BAD_INPUT;
    Spec spec;
    Measurement measurement;
    const SweepOptions options = default_sweep_options();
    const bool is_merged =
        merge_shards(arguments->files, arguments->file_count, &spec, &measurement, error);
    const ExitStatus status =
        is_merged ? print_measurement(&measurement, arguments, &options, false, error)
                  : EXIT_BAD_INPUT;
    measurement_clear(&measurement);
    spec_clear(&spec);
    return status;
}

#define PRINTING_FLAGS                                                                             \
    {"json", NULL, "print JSON", false},                                                           \
        {"plot", "FILE", "draw the error: .svg, .png, .pdf, or - for the terminal", false}, {      \
        "binades", NULL, "also print the error in each binade", false                              \
    }

static const Flag verify_flags[] = {
    PRINTING_FLAGS,
    {"quick", NULL, "take a sample; its figures are lower bounds", false},
    {"at", "X", "one input: a number, its bits, 'raw N'; or x=X,y=Y", false},
    {"explain", NULL, "split a formula's error by cause, and say what helps", false},
    {"shard", "I/N", "do part I of N, and print it as JSON for merge", false},
    {NULL, NULL, NULL, false}};

const Subcommand verify_command = {
    .name = "verify",
    .summary = "measure an approximation on every input, and test its requirements",
    .usage = "[FILE]... [OPTION]...",
    .description =
        "Prints the exact error of a formula, the machine's error on every input, and a\n"
        "verdict on each requirement. More than 2^32 inputs are searched instead. The\n"
        "approximation comes from files or from flags; with both, a flag replaces the\n"
        "file's line. 'source', 'library' and 'command' run code.",
    .example = "ulpscope verify --formula 'x - x^3/6' --reference 'sin(x)' \\\n      --interval "
               "'[0, 0.5]' --require 'abs = 3e-4'",
    .flags = {verify_flags, definition_flags, sweep_flags},
    .run = run_verify};

static const Flag merge_flags[] = {PRINTING_FLAGS, {NULL, NULL, NULL, false}};

const Subcommand merge_command = {
    .name = "merge",
    .summary = "join the shards of one sweep",
    .usage = "SHARD.json... [OPTION]...",
    .description = "Prints what verify would have printed without --shard. It needs every shard\n"
                   "once, and neither the approximation's file nor its code.",
    .example = "parallel 'ulpscope verify f.approx --shard {}/4 > shard{}.json' ::: 1 2 3 4\n  "
               "ulpscope merge shard*.json",
    .flags = {merge_flags},
    .run = run_merge};
