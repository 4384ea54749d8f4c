#include "base/system/file.h"
#include "base/util/memory.h"
#include "tools/inputs/choice.h"
#include "tools/inputs/formats.h"
#include "ui/commands.h"
#include "ui/console.h"
#include "ui/inputs.h"

static bool lacks_keys(const Arguments *arguments) {
    Document flags = {0};
    char *path = arguments->file_count > 0 ? file_in_argument(arguments->files[0]) : NULL;
    const bool lacks =
        document_from_flags(&flags, arguments, &(Error){0}) && is_fragment(path, &flags);
    free(path);
    document_clear(&flags);
    return lacks;
}

/* The approximation plays no part, and need not be named yet. Then a file of results that is never
 * read takes its place. */
static bool load(Specs *specs, const Arguments *arguments, Error *error) {
    static const Flag results_flag = {"results", "FILE", "", false};
    if (arguments->file_count > 1)
        return FAIL(error, "ulpscope inputs: it takes one file; see --help");
    if (!lacks_keys(arguments) || has_argument(arguments, "results"))
        return specs_load(specs, arguments, error);
    Arguments more = *arguments;
    more.options = allocate(arguments->option_count + 1, sizeof(Option));
    memcpy(more.options, arguments->options, arguments->option_count * sizeof(Option));
    more.options[more.option_count++] = (Option){&results_flag, "none"};
    const bool is_good = specs_load(specs, &more, error);
    free(more.options);
    return is_good;
}

static bool check_variants_agree(const Specs *specs, Error *error) {
    for (const Spec *spec = specs->specs + 1; spec < specs->specs + specs->count; spec++)
        if (obstacle_to_comparing(specs->specs, spec) != NULL ||
            !expr_equals(&specs->specs->reference, &spec->reference))
            return FAIL(error,
                        "ulpscope inputs: %s and %s have other inputs or references; FILE@VARIANT "
                        "picks one",
                        specs->specs->name, spec->name);
    return true;
}

/* What has been recorded may have taken hours, so --out must not replace it. */
static void protect_files(const Specs *specs) {
    static const Key keys[] = {KEY_RESULTS, KEY_SOURCE};
    for (const Spec *spec = specs->specs; spec < specs->specs + specs->count; spec++) {
        for (const Key *key = keys; key < keys + COUNT_OF(keys); key++) {
            if (spec->texts[*key] == NULL)
                continue;
            char *path = spec_file(spec, *key);
            file_protect(path);
            free(path);
        }
    }
}

static ExitStatus run_inputs(const Arguments *arguments, Error *error) {
    enum { MOST_INPUTS = 10000000 };
    int count = 10000;
    const char *out = argument_value(arguments, "out");
    InputWriter *write = out != NULL ? input_writer_for(out) : write_input_list;
    Specs specs = {0};
    Places places = {0};
    Text text = {0};
    bool is_good =
        (write != NULL || FAIL(error, "--out: '%s' does not end in .csv, .npy, .h or .txt", out)) &&
        argument_integer(arguments, "count", 1, MOST_INPUTS, &count, error) &&
        load(&specs, arguments, error) && check_variants_agree(&specs, error) &&
        choose_inputs(&places, specs.specs, (size_t)count, error);
    if (is_good) {
        protect_files(&specs);
        write(&text, &specs.specs->numerics, &places);
        is_good = out != NULL ? file_write(out, &text, error) : console_print(&text, error);
    }
    text_clear(&text);
    places_clear(&places);
    specs_clear(&specs);
    return is_good ? EXIT_HOLDS : EXIT_BAD_INPUT;
}

static const Flag inputs_flags[] = {
    {"count", "N", "how many; default: 10000", false},
    {"out", "FILE", "write them as .csv, .npy, a C array in .h, or .txt", false},
    {NULL, NULL, NULL, false}};

const Subcommand inputs_command = {
    .name = "inputs",
    .summary = "list the inputs that are most worth running on another machine",
    .usage = "[FILE] [OPTION]...",
    .description =
        "Prints special inputs, hard ones and then evenly spread ones; or all, if there\n"
        "are no more than N. Run them on a board or a GPU, save each with its result,\n"
        "and give that file to verify as --results.",
    .example = "ulpscope inputs sin.approx --count 4096 --out inputs.h",
    .flags = {inputs_flags, definition_flags},
    .run = run_inputs};
