#include "evaluation/compile/build.h"

#include "base/system/file.h"
#include "base/system/platform.h"
#include "base/system/scratch.h"
#include "base/util/hash.h"
#include "base/util/memory.h"
#include "evaluation/compile/bare_metal.h"
#include "evaluation/compile/call_filter.h"
#include "evaluation/compile/code_files.h"
#include "evaluation/compile/definitions.h"
#include "evaluation/compile/diagnosis.h"
#include "evaluation/compile/embedded.h"
#include "evaluation/compile/scanner.h"
#include "evaluation/compile/supplier.h"
#include "evaluation/compile/tracing.h"
#include "evaluation/compile/type_check.h"
#include "evaluation/compile/wrapper.h"

#include <errno.h>
#include <unistd.h>

typedef struct {
    Build *build;
    const Spec *spec;
    Purpose purpose;
    bool defines_inline; /* see build_program */
    Toolchain toolchain;
    BareMetal target;
    Unit *units;
    size_t unit_count;
    size_t first_source_in_flags;
    Suppliers suppliers;
    List sources; /* with the headers that they include */
    List linked;  /* objects and libraries */
    List *calls;  /* see keep_calls_that_compile */
} Job;

char *library_path(const Spec *spec) {
    const char *name = spec->texts[KEY_LIBRARY];
    char *folder = spec_absolute_folder(spec, KEY_LIBRARY);
    char *path = path_join(folder, name + (starts_with(name, "./") ? 2 : 0));
    free(folder);
    if (strchr(name, '/') != NULL || file_exists(path))
        return path;
    free(path);
    return copy_string(name);
}

bool asks_for_sanitizer(const Spec *spec) {
    const char *const lines[] = {spec->texts[KEY_CFLAGS], spec->texts[KEY_LINK],
                                 spec->texts[KEY_COMPILER], getenv("CC"), getenv("CXX")};
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        if (lines[i] != NULL && strstr(lines[i], "-fsanitize=") != NULL)
            return true;
    return false;
}

static Unit *add_unit(Job *job, const char *path, Language language) {
    job->units = grow(job->units, job->unit_count, sizeof(Unit));
    Unit *unit = &job->units[job->unit_count];
    *unit = (Unit){.path = path != NULL ? copy_string(path) : NULL,
                   .is_first = job->unit_count == 0,
                   .language = language,
                   .object = format_string("%s/%zu.o", job->toolchain.scratch, job->unit_count)};
    job->unit_count++;
    return unit;
}

static bool has_option(const List *words, const char *prefix) {
    for (size_t i = 0; i < words->count; i++)
        if (starts_with(words->items[i], prefix))
            return true;
    return false;
}

static bool builds_for_x86(const Job *job) {
    char *machine = toolchain_ask(&job->toolchain, LANGUAGE_C, "-dumpmachine");
    const bool is_x86 = starts_with(machine, "x86_64") || strstr(machine, "86-") == machine + 2;
    free(machine);
    return is_x86;
}

/* The user's, after those that the code cannot do without. */
static char *choose_flags(const Job *job) {
    const char *given = job->spec->texts[KEY_CFLAGS];
    const Signature *signature = &job->spec->signature;
    const int bytes = signature_vector_bytes(signature);
    List words = {0};
    List flags = {0};
    list_add_split(&words, given);
    if (!has_option(&words, "-O"))
        list_add(&flags, "-O2");
    if (bytes > 16 && !has_option(&words, "-m") && builds_for_x86(job))
        list_add(&flags, bytes == 32              ? "-mavx2"
                         : signature->lanes == 16 ? "-mavx512f"
                                                  : "-mavx512bw");
    if (signature_is_scalable(signature) && !has_option(&words, "-m"))
        list_add(&flags, "-march=armv8-a+sve");
    if (words.count > 0)
        list_add(&flags, given);
    char *line = list_join(&flags, " ");
    list_clear(&flags);
    list_clear(&words);
    return line;
}

static void add_options(Job *job, Key key) {
    List words = {0};
    if (key == KEY_CFLAGS)
        list_add_split(&words, job->build->flags);
    else
        spec_words(job->spec, key, &words);
    char *folder = spec_absolute_folder(job->spec, key);
    options_add(&job->toolchain.options, &words, folder, key != KEY_CFLAGS);
    free(folder);
    list_clear(&words);
}

/* The linker does not look where the system's loader does, unless it is told to. */
static void add_library(Job *job) {
    char *path = library_path(job->spec);
    List words = {0};
    if (strchr(path, '/') != NULL) {
        list_add(&words, path);
    } else {
        char *folders =
            copy_string(getenv("LD_LIBRARY_PATH") != NULL ? getenv("LD_LIBRARY_PATH") : "");
        for (char *rest = folders; rest != NULL;) {
            const char *folder = strsep(&rest, ":");
            if (folder[0] != '\0')
                list_adopt(&words, format_string("-L%s", folder));
        }
        free(folders);
        list_adopt(&words, format_string("-l:%s", path));
    }
    options_add(&job->toolchain.options, &words, "/", true);
    list_clear(&words);
    free(path);
}

static bool check_files(const List *paths, size_t first, const Entry *entry, Error *error) {
    for (size_t i = first; i < paths->count; i++)
        if (access(paths->items[i], R_OK) != 0)
            return FAIL_AT(error, entry, AT_KEY, "cannot read %s: %s", paths->items[i],
                           strerror(errno));
    return true;
}

/* The library comes first, and the flags last: that is where -lm usually is. */
static bool gather_options(Job *job, Error *error) {
    static const Key keys[] = {KEY_LIBRARY, KEY_LINK, KEY_CFLAGS};
    const Spec *spec = job->spec;
    const Options *options = &job->toolchain.options;
    job->build->flags = choose_flags(job);
    if (asks_for_sanitizer(spec)) /* for line numbers in its reports */
        list_add(&job->toolchain.options.compiling, "-g");
    /* So that one type stands for __m128i and for each compiler's own vectors of integers. */
    if (spec->signature.lanes > 1 && !is_float32_throughout(&spec->numerics) && builds_for_x86(job))
        list_add(&job->toolchain.options.compiling, "-flax-vector-conversions");
    for (const Key *key = keys; key < keys + COUNT_OF(keys); key++) {
        const size_t files = options->files.count;
        job->first_source_in_flags = options->sources.count;
        if (*key != KEY_LIBRARY)
            add_options(job, *key);
        else if (spec->texts[KEY_LIBRARY] != NULL)
            add_library(job);
        const Entry *entry = spec_entry(spec, *key);
        if (*key != KEY_CFLAGS &&
            !(check_files(&options->files, files, entry, error) &&
              check_files(&options->sources, job->first_source_in_flags, entry, error)))
            return false;
    }
    job->target = bare_metal_detect(&job->toolchain);
    return true;
}

static bool names_cpp(const Job *job) {
    const char *symbol = job->spec->texts[KEY_SYMBOL];
    const char *call = job->spec->texts[KEY_CALL];
    return job->toolchain.options.asks_for[LANGUAGE_CPP] ||
           (symbol != NULL && strpbrk(symbol, ":<") != NULL) ||
           (call != NULL && strstr(call, "::") != NULL);
}

static bool reads_as_cpp(const char *path) {
    enum { MOST_BYTES = 1 << 20 };
    Text contents = {0};
    Error ignored;
    file_read(path, MOST_BYTES, &contents, &ignored);
    const char *text = text_string(&contents);
    const bool is_cpp = scanner_find(text, "template").length > 0 ||
                        scanner_find(text, "namespace").length > 0 ||
                        scanner_find(text, "std").length > 0;
    text_clear(&contents);
    return is_cpp;
}

/* Left to itself, a header is C++ only if a C compiler that works refuses it. If both do, the
 * errors shown are those of the likelier language. */
static bool choose_language(const Job *job, Unit *unit, Error *error) {
    const Toolchain *toolchain = &job->toolchain;
    const Language by_name = unit->path != NULL ? language_of(unit->path) : LANGUAGE_C;
    const bool is_open = by_name == LANGUAGE_UNKNOWN && !toolchain->options.asks_for[LANGUAGE_C];
    const bool is_cpp =
        by_name == LANGUAGE_CPP || names_cpp(job) || (is_open && toolchain_is_for_cpp(toolchain));
    unit->language = is_cpp ? LANGUAGE_CPP : LANGUAGE_C;
    const size_t errors_as_c = is_open && !is_cpp ? toolchain_count_errors(toolchain, unit) : 0;
    if (errors_as_c == 0)
        return true;
    if (!toolchain_works(toolchain, LANGUAGE_C, error))
        return false;
    unit->language = LANGUAGE_CPP;
    if (!reads_as_cpp(unit->path) && (!toolchain_works(toolchain, LANGUAGE_CPP, &(Error){0}) ||
                                      toolchain_count_errors(toolchain, unit) >= errors_as_c))
        unit->language = LANGUAGE_C;
    return true;
}

static bool add_source(Job *job, Error *error) {
    const Spec *spec = job->spec;
    if (spec->texts[KEY_SOURCE] == NULL) {
        if (spec->texts[KEY_CALL] != NULL)
            list_add_split(&job->toolchain.options.compiling, "-include math.h");
        return choose_language(job, add_unit(job, NULL, LANGUAGE_C), error);
    }
    char *folder = spec_folder(spec, KEY_SOURCE);
    char *path = path_join(folder, spec->texts[KEY_SOURCE]);
    char *real = realpath(path, NULL);
    const bool is_good = (real != NULL || FAIL_AT(error, spec_entry(spec, KEY_SOURCE), 0,
                                                  "cannot read %s: %s", path, strerror(errno))) &&
                         check_source_kind(spec, error) &&
                         choose_language(job, add_unit(job, real, LANGUAGE_C), error);
    free(real);
    free(path);
    free(folder);
    return is_good;
}

/* As a C++ compiler does, this takes a .c file among its flags for C++. */
static void add_other_sources(Job *job) {
    const List *sources = &job->toolchain.options.sources;
    for (size_t i = 0; i < sources->count; i++) {
        const char *path = sources->items[i];
        const bool follows_first =
            language_of(path) == LANGUAGE_C && i >= job->first_source_in_flags;
        add_unit(job, path, follows_first ? job->units[0].language : language_of(path));
    }
}

/* An error shows again when the unit is compiled. */
static bool preprocess(Job *job, Unit *unit, Error *error) {
    Outcome outcome;
    const bool is_started =
        toolchain_compile(&job->toolchain, unit, "-E -dD", NULL, &outcome, error);
    unit->preprocessed = outcome.output;
    list_included_files(text_string(&unit->preprocessed), job->toolchain.folder, &job->sources);
    if (unit->path != NULL)
        list_add_once(&job->sources, unit->path);
    text_clear(&outcome.messages);
    return is_started;
}

/* A compiler expands, folds and merges calls of the functions that it knows, whoever defines them.
 * It may go on doing so with the C library's, as it does in the owner's build. */
static void switch_off_builtins(Job *job) {
    Options *options = &job->toolchain.options;
    List names = {0};
    if (job->spec->texts[KEY_CALL] == NULL || options->linking.count > 0)
        list_add_all(&names, &job->suppliers.names);
    for (const Unit *unit = job->units; unit < job->units + job->unit_count; unit++)
        list_builtin_namesakes(text_string(&unit->preprocessed), unit->language == LANGUAGE_CPP,
                               &names);
    for (size_t i = 0; i < names.count; i++)
        list_adopt(&options->compiling, format_string("-fno-builtin-%s", names.items[i]));
    list_clear(&names);
}

static bool compile(Job *job, const Unit *unit, Error *error) {
    Text code = {0};
    if (unit->is_first)
        wrapper_write(&code, job->spec, text_string(&unit->preprocessed),
                      job->purpose == FOR_TIMING ? WRAPPER_TIMED : WRAPPER_WHOLE);
    if (job->purpose == FOR_TRACING && unit->language != LANGUAGE_ASSEMBLY) {
        const bool is_good =
            compile_traced(&job->toolchain, unit, &code, &job->build->sites, error);
        text_clear(&code);
        return is_good;
    }
    char *mode = format_string("-c %s", platform_compile_options());
    Outcome outcome;
    bool is_good = toolchain_compile(&job->toolchain, unit, mode, &code, &outcome, error);
    if (is_good && !outcome.succeeded) {
        explain_compile_failure(&job->toolchain, unit, text_string(&outcome.messages), error);
        is_good = false;
    }
    text_append(&job->build->warnings, text_string(&outcome.messages));
    outcome_clear(&outcome);
    free(mode);
    text_clear(&code);
    return is_good;
}

static Language language_to_link(const Job *job) {
    for (size_t i = 0; i < job->unit_count; i++)
        if (job->units[i].language == LANGUAGE_CPP)
            return LANGUAGE_CPP;
    return LANGUAGE_C;
}

static bool needs_single_calls(const Spec *spec) {
    return spec->neighbours != NEIGHBOURS_NONE || spec_needs_status(spec);
}

static bool run_linker(Job *job, const char *program, bool adds_libm, Outcome *outcome,
                       Error *error) {
    const Options *options = &job->toolchain.options;
    const Language language = language_to_link(job);
    List arguments = {0};
    list_add_all(&arguments, &options->target);
    list_add_split(&arguments, platform_link_options());
    /* Traced code is not optimised and runs briefly, so its harness is built the quick way too. */
    list_add_split(&arguments, job->purpose == FOR_TIMING    ? "-DULPSCOPE_TIMED"
                               : job->purpose == FOR_TRACING ? "-DULPSCOPE_TRACED -Og"
                                                             : NULL);
    list_add_split(&arguments,
                   spec_requirement(job->spec, REQUIRE_ERRNO) != NULL ? "-DULPSCOPE_ERRNO" : NULL);
    list_add_split(&arguments, needs_single_calls(job->spec) ? "-DULPSCOPE_SINGLY" : NULL);
    list_add_split(&arguments, "-w -x c - -x none");
    for (size_t i = 0; i < job->unit_count; i++)
        list_add(&arguments, job->units[i].object);
    list_add_all(&arguments, &options->linking);
    for (size_t i = 0; i < options->folders.count; i++)
        platform_add_library_folder(&arguments, options->folders.items[i]);
    if (language == LANGUAGE_CPP && job->spec->texts[KEY_COMPILER] != NULL &&
        !toolchain_is_for_cpp(&job->toolchain) && !job->target.is_bare)
        list_add(&arguments, "-lstdc++");
    if (job->target.is_bare)
        bare_metal_add_linking(job->target, &job->toolchain, &arguments);
    list_add_split(&arguments, adds_libm && !job->target.is_bare ? "-lm -o" : "-o");
    list_add(&arguments, program);
    suppliers_ask(&job->suppliers, job->units, &arguments);
    Text harness = {0};
    text_append_bytes(&harness, embedded_harness.bytes, embedded_harness.length);
    text_append(&harness, text_string(&job->build->sites.stubs));
    const bool is_started =
        toolchain_run(&job->toolchain, language, &arguments, &harness, outcome, error);
    text_clear(&harness);
    return is_started;
}

/* libm would come before the libraries that the user's libraries need. So beside those it is added
 * only if the owner would have to add it. */
static bool link_program(Job *job, Error *error) {
    enum { MOST_BYTES = 1 << 30 };
    char *program = path_join(job->toolchain.scratch, "program");
    const bool links_more = job->toolchain.options.linking.count > 0;
    Outcome outcome;
    bool is_good = run_linker(job, program, !links_more, &outcome, error);
    if (is_good && !outcome.succeeded && links_more) {
        outcome_clear(&outcome);
        is_good = run_linker(job, program, true, &outcome, error);
    }
    Text messages = {0};
    suppliers_read(&job->suppliers, &outcome, &messages);
    if (is_good && !outcome.succeeded) {
        explain_link_failure(job->spec, text_string(&messages), error);
        is_good = false;
    }
    (job->target.is_bare ? bare_metal_add_warnings : text_append)(&job->build->warnings,
                                                                  text_string(&messages));
    is_good = is_good && file_read(program, MOST_BYTES, &job->build->program, error);
    job->build->emulator = job->target.is_bare ? bare_metal_emulator(&job->build->program) : NULL;
    text_clear(&messages);
    outcome_clear(&outcome);
    free(program);
    return is_good;
}

/* Without the names of files, which differ from machine to machine. */
static uint64_t take_fingerprint(const Job *job) {
    uint64_t hash = 0;
    for (const Unit *unit = job->units; unit < job->units + job->unit_count; unit++) {
        hash = hash_tokens(hash, text_string(&unit->preprocessed));
        if (unit->language == LANGUAGE_ASSEMBLY)
            hash = hash_mix(hash + hash_file(unit->path));
    }
    for (size_t i = 0; i < job->linked.count; i++)
        hash = hash_mix(hash + hash_file(job->linked.items[i]));
    return hash;
}

static bool check_library_supplies(const Job *job, Error *error) {
    const Spec *spec = job->spec;
    const Suppliers *suppliers = &job->suppliers;
    if (spec->texts[KEY_LIBRARY] == NULL || suppliers->compiled.count > 0 ||
        suppliers->linked.count == 0)
        return true;
    char *path = library_path(spec);
    const bool supplies = suppliers_include(suppliers, path);
    free(path);
    if (!supplies)
        explain_borrowed_symbol(spec, job->build->supplier, error);
    return supplies;
}

static bool run_job(Job *job, Error *error) {
    Build *build = job->build;
    if (!gather_options(job, error) || !add_source(job, error))
        return false;
    add_other_sources(job);
    for (size_t i = 0; i < job->unit_count; i++)
        if (!preprocess(job, &job->units[i], error))
            return false;
    switch_off_builtins(job);
    if (job->defines_inline)
        list_add(&job->toolchain.options.compiling, "-fgnu89-inline");
    /* For floats the wrapper's own checks will do, and they save a pass of the compiler. */
    if (job->purpose != FOR_TRACING && !is_float32_throughout(&job->spec->numerics) &&
        !check_c_types(&job->toolchain, job->units, error))
        return false;
    for (size_t i = 0; i < job->unit_count; i++)
        if (!compile(job, &job->units[i], error))
            return false;
    if (job->purpose == FOR_TRACING) {
        name_files_of_sites(&job->toolchain, &job->sources, &build->sites);
        return link_program(job, error);
    }
    build->compiler = toolchain_describe(&job->toolchain, job->units[0].language);
    build->is_cpp = job->units[0].language == LANGUAGE_CPP;
    list_add_all(&build->target, &job->toolchain.options.target);
    if (!link_program(job, error))
        return false;
    suppliers_resolve(&job->suppliers, &job->toolchain, job->units, job->unit_count);
    build->supplier = suppliers_describe(&job->suppliers, job->spec, job->units);
    list_add_all(&job->linked, &job->toolchain.options.files);
    list_add_all(&job->linked, &job->suppliers.linked);
    options_list_libraries(&job->toolchain.options, &job->linked);
    for (size_t i = 0; i < job->suppliers.linked.count; i++)
        if (is_shared_library(job->suppliers.linked.items[i]))
            list_add(&build->libraries, job->suppliers.linked.items[i]);
    build->fingerprint = take_fingerprint(job);
    build->code_hash = hash_code(job->spec, &job->sources, &job->linked);
    return check_library_supplies(job, error);
}

static bool check_source_compiles(const Job *job, Error *error) {
    Outcome outcome;
    bool is_good =
        toolchain_compile(&job->toolchain, job->units, "-fsyntax-only -w", NULL, &outcome, error);
    if (is_good && !outcome.succeeded) {
        explain_compile_failure(&job->toolchain, job->units, text_string(&outcome.messages), error);
        is_good = false;
    }
    outcome_clear(&outcome);
    return is_good;
}

/* Only as far as the first unit's preprocessed text, which becomes the program. */
static bool run_preprocessor(Job *job, Error *error) {
    if (!gather_options(job, error) || !add_source(job, error))
        return false;
    Outcome outcome;
    bool is_good = toolchain_compile(&job->toolchain, job->units, "-E -dD", NULL, &outcome, error);
    if (is_good && !outcome.succeeded)
        is_good = FAIL(error, "%s: the compiler cannot read it:\n%s", job->spec->texts[KEY_SOURCE],
                       text_string(&outcome.messages));
    text_append(&job->build->program, text_string(&outcome.output));
    outcome_clear(&outcome);
    return is_good && check_source_compiles(job, error);
}

static bool run_call_filter(Job *job, Error *error) {
    return gather_options(job, error) && add_source(job, error) &&
           preprocess(job, job->units, error) &&
           filter_calls(&job->toolchain, job->units, job->calls, error);
}

static bool do_job(Job job, bool (*run)(Job *, Error *), Error *error) {
    *job.build = (Build){0};
    job.toolchain = (Toolchain){.spec = job.spec,
                                .folder = spec_absolute_folder(job.spec, KEY_CFLAGS),
                                .scratch = scratch_create(error)};
    suppliers_init(&job.suppliers, job.spec);
    const bool is_good = job.toolchain.scratch != NULL && run(&job, error);
    for (Unit *unit = job.units; unit < job.units + job.unit_count; unit++) {
        if (unit->path != NULL)
            file_protect(unit->path);
        free(unit->path);
        free(unit->object);
        text_clear(&unit->preprocessed);
    }
    free(job.units);
    files_protect(&job.sources);
    files_protect(&job.linked);
    files_protect(&job.toolchain.options.files);
    list_clear(&job.sources);
    list_clear(&job.linked);
    suppliers_clear(&job.suppliers);
    options_clear(&job.toolchain.options);
    scratch_remove(job.toolchain.scratch);
    free(job.toolchain.folder);
    return is_good;
}

/* A build for tracing inlines nothing, so it may lack a function that is a plain `inline` of C99.
 * By the rules of GNU C89 that is a definition. */
bool build_program(Build *build, const Spec *spec, Purpose purpose, Error *error) {
    Job job = {.build = build, .spec = spec, .purpose = purpose};
    const bool is_good = do_job(job, run_job, error);
    if (is_good || purpose != FOR_TRACING)
        return is_good;
    build_clear(build);
    job.defines_inline = true;
    return do_job(job, run_job, &(Error){0});
}

char *preprocess_source(const Spec *spec, Error *error) {
    Build build;
    char *text = do_job((Job){.build = &build, .spec = spec}, run_preprocessor, error)
                     ? text_release(&build.program)
                     : NULL;
    build_clear(&build);
    return text;
}

bool keep_calls_that_compile(const Spec *spec, List *calls, Error *error) {
    Build build;
    const bool has_any =
        do_job((Job){.build = &build, .spec = spec, .calls = calls}, run_call_filter, error);
    if (!has_any)
        list_clear(calls);
    build_clear(&build);
    return has_any;
}

void build_clear(Build *build) {
    text_clear(&build->program);
    text_clear(&build->warnings);
    free(build->compiler);
    free(build->supplier);
    free(build->flags);
    list_clear(&build->target);
    list_clear(&build->libraries);
    sites_clear(&build->sites);
    *build = (Build){0};
}
