#include "ui/inputs.h"

#include "base/util/memory.h"
#include "ui/console.h"

const Flag definition_flags[] = {
    {"include", "FILES", "files whose keys and variants come first", false},
    {"reference", "R", "the true function, such as 'sin(x)'", false},
    {"interval", "I", "'[a, b]', or all", false},
    {"interval-y", "I", "the same for a second argument y; default: that of x", false},
    {"except", "CONDITION", "inputs to leave out, such as 'x == 0 && y == 0'", false},
    {"effort", "N", "multiplies the work of a search; default: 1", false},
    INPUTS_FLAG,
    {"type", "T", "the number type: float32, float64, float16, q15, ...", false},
    {"input-type", "T", "the type of the inputs alone", false},
    {"type-y", "T", "the type of a second argument y, such as int32", false},
    {"result-type", "T", "the type of the results alone", false},
    {"arithmetic", "T", "the floating type in which a formula is computed", false},
    {"rounding", "MODE", "nearest, zero, up or down; all for a variant in each", false},
    {"subnormals", "MODE", "keep, or flush to zero", false},
    {"overflow", "MODE", "for FP8: saturate, or special to give infinity or NaN", false},
    {"formula", "F", "the approximation, as an expression in x and any y", false},
    {"source", "FILE", "or in C, C++, Rust, .py, .js or .wasm, with --symbol", false},
    {"library", "FILE", "or in a shared library, with --symbol", false},
    {"command", "COMMAND", "or a program that answers through a pipe", false},
    {"results", "FILE", "or recorded rows of inputs and results: CSV or .npy", false},
    {"symbol", "NAME", "the function's name", false},
    {"call", "EXPR", "an expression in x, for any other way to call it", false},
    {"signature", "TYPE", "its prototype, if it is not of one value of the type", false},
    {"output", "1|2", "which result of a sincos to take", false},
    {"cflags", "FLAGS", "for the compiler; -O2 unless they have an -O", false},
    {"link", "FILES", "more sources, objects, archives or libraries", false},
    {"setup", "CODE", "runs once before the first input: C, or a function's name", false},
    {"tail", "yes|no", "also sweep a kernel's scalar tail, with one value a call", false},
    {"neighbours", "WHICH", "a result may depend on other lanes: interval or any", false},
    {"compiler", "COMMAND", "in place of CC, CXX, rustc, python3 or node", false},
    {"emulator", "COMMAND", "runs the code, such as 'qemu-aarch64 -L DIR'", false},
    {"processes", "N", "the most copies of a command to run; 1 for one device", false},
    {"columns", "LIST", "the columns of --results, such as '2, 4' or 'x, got'", false},
    {"notation", "HOW", "how --results is written: value, raw, bits or hex", false},
    {"let", "'N = V'", "name a constant or a step; repeatable", true},
    {"require", "'K = V'", "a requirement, such as 'abs = 1e-4'; repeatable", true},
    {"claim", "'K = V'", "a published bound, shown but not enforced; repeatable", true},
    GATE_FLAG,
    {"operations", "N", "the cost of compiled code, for the report", false},
    {"name", "NAME", "a name, when there is no file", false},
    {"title", "TEXT", "a title", false},
    {"origin", "TEXT", "a citation", false},
    {NULL, NULL, NULL, false}};

const Flag sweep_flags[] = {
    {"threads", "N", "default: one for each processor", false},
    {"engine", "NAME", "fast, or mpfr for MPFR on every input", false},
    {"vector", "NAME", "avx512, avx2 or portable; default: the widest here", false},
    TIMEOUT_FLAG,
    {NULL, NULL, NULL, false}};

/* A flag has '-' where its key has '_'. */
static bool is_flag_of(const char *name, Key key) {
    const char *next = key_names[key];
    while (*next != '\0' && *name == (*next == '_' ? '-' : *next)) {
        name++;
        next++;
    }
    return *name == *next && *next == '\0';
}

bool document_from_flags(Document *document, const Arguments *arguments, Error *error) {
    bool is_good = true;
    for (size_t i = 0; i < arguments->option_count && is_good; i++) {
        const char *name = arguments->options[i].flag->name;
        char *flag = format_string("--%s", name);
        for (Section section = SECTION_LET; section < SECTION_COUNT; section++)
            if (strcmp(name, section_names[section]) == 0)
                is_good = document_add_flag(document, section, flag, NULL,
                                            arguments->options[i].value, error);
        for (Key key = 0; key < KEY_COUNT; key++)
            if (is_flag_of(name, key))
                is_good = document_add_flag(document, SECTION_TOP, flag, key_names[key],
                                            arguments->options[i].value, error);
        free(flag);
    }
    return is_good;
}

static bool load_from_flags(Specs *specs, const Document *flags, const Arguments *arguments,
                            Error *error) {
    if (flags->count == 0)
        return FAIL(error, NO_APPROXIMATION);
    const char *name = argument_value(arguments, "name");
    if (name != NULL && (name[0] == '\0' || strchr(name, '/') != NULL))
        return FAIL(error, "--name: a name is not empty, and has no '/'");
    const char *symbol = argument_value(arguments, "symbol");
    if (name == NULL)
        name = symbol != NULL && strchr(symbol, '/') == NULL ? symbol
               : has_argument(arguments, "call")             ? "call"
               : has_argument(arguments, "command")          ? "command"
               : has_argument(arguments, "results")          ? "results"
                                                             : "formula";
    return specs_add(specs, NULL, name, flags, error);
}

static bool load_files(Specs *specs, const Document *flags, const Arguments *arguments,
                       Error *error) {
    if (has_argument(arguments, "name"))
        return FAIL(error, "--name: an approximation in a file has the name of the file");
    GivenFiles files = list_given_files(arguments, flags);
    if (has_argument(arguments, "out"))
        tell_names_apart(&files, '-');
    bool is_good = files.count > 0 || FAIL(error, NO_APPROXIMATION);
    for (size_t i = 0; i < files.count && is_good; i++)
        is_good = specs_add(specs, files.all[i].argument, files.all[i].name, flags, error);
    given_files_clear(&files);
    return is_good;
}

void warn_of_specs(const Spec *specs, size_t count) {
    List shown = {0};
    for (size_t i = 0; i < count; i++) {
        const char *warnings = text_string(&specs[i].warnings);
        if (specs[i].variant == NULL || !list_has(&shown, warnings))
            console_warn(warnings);
        list_add_once(&shown, warnings);
    }
    list_clear(&shown);
}

bool specs_load(Specs *specs, const Arguments *arguments, Error *error) {
    *specs = (Specs){0};
    Document flags = {0};
    const bool is_good = document_from_flags(&flags, arguments, error) &&
                         (arguments->file_count == 0 ? load_from_flags
                                                     : load_files)(specs, &flags, arguments, error);
    if (is_good)
        warn_of_specs(specs->specs, specs->count);
    document_clear(&flags);
    return is_good;
}

static bool read_shard(Shard *shard, const char *text, Error *error) {
    char *slash;
    char *end = NULL;
    const long index = strtol(text, &slash, 10);
    const long count = *slash == '/' ? strtol(slash + 1, &end, 10) : 0;
    if (end == NULL || *end != '\0' || index < 1 || index > count || count > MAX_SHARDS)
        return FAIL(error, "--shard: '%s' is not I/N with 1 <= I <= N <= %d; shards count from 1",
                    text, MAX_SHARDS);
    *shard = (Shard){(int)index, (int)count};
    return true;
}

bool read_sweep_options(SweepOptions *options, const Arguments *arguments, Error *error) {
    enum { MOST_TIMEOUT = 86400 };
    *options = default_sweep_options();
    options->is_quick = has_argument(arguments, "quick");
    const char *engine = argument_value(arguments, "engine");
    if (engine != NULL && strcmp(engine, "fast") != 0 && strcmp(engine, "mpfr") != 0)
        return FAIL(error, "--engine: '%s' is neither fast nor mpfr", engine);
    options->engine = engine != NULL && strcmp(engine, "mpfr") == 0 ? ENGINE_MPFR : ENGINE_FAST;
    const char *vector = argument_value(arguments, "vector");
    if (vector != NULL && (options->kernels = kernels_named(vector)) == NULL) {
        error_set(error, "--vector: '%s' is not one that this processor runs; it has", vector);
        for (size_t i = 0; kernels_at(i) != NULL; i++)
            error_set(error, "%s %s", error->message, kernels_at(i)->name);
        return false;
    }
    const char *shard = argument_value(arguments, "shard");
    return (shard == NULL || read_shard(&options->shard, shard, error)) &&
           argument_integer(arguments, "threads", 1, MAX_THREADS, &options->threads, error) &&
           argument_integer(arguments, "timeout", 1, MOST_TIMEOUT, &options->timeout_seconds,
                            error);
}
