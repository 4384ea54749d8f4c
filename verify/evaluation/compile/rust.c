/* The source is the root of a crate, with a loop added at its end so that a private function is in
 * reach. A second crate exports that loop. Only that one has `std`, whose methods would take the
 * place of a no_std crate's own. */
#include "evaluation/compile/rust.h"

#include "base/system/file.h"
#include "base/system/process.h"
#include "base/system/scratch.h"
#include "base/util/memory.h"
#include "base/util/numeral.h"
#include "base/util/unicode.h"
#include "definition/limits.h"
#include "evaluation/compile/code_files.h"

/* rustc's name for its standard input. */
#define NO_NAME "<anon>"

typedef struct {
    Build *build;
    const Spec *spec;
    char *path;   /* of the source */
    char *folder; /* rustc runs there, and so finds the source's modules */
    char *scratch;
    List flags;
} Job;

static Numeral rust_type(const Signature *signature, int position) {
    const Element element =
        position < MAX_ARITY ? signature->arguments[position] : signature->result;
    const bool is_bits = element.size == 2 && !element_is_integer(element);
    Numeral name;
    snprintf(name.text, sizeof name.text, "%c%d",
             element.kind == ELEMENT_SIGNED                ? 'i'
             : element.kind == ELEMENT_UNSIGNED || is_bits ? 'u'
                                                           : 'f',
             8 * element.size);
    return name;
}

static void write_call(Text *code, const Spec *spec) {
    const Signature *signature = &spec->signature;
    if (spec->texts[KEY_CALL] != NULL) {
        text_printf(code, "{ %s\n}", spec->texts[KEY_CALL]);
        return;
    }
    const int count = signature_array_arguments(signature);
    text_printf(code, "%s(", spec->texts[KEY_SYMBOL]);
    for (int i = 0; i < (count > 0 ? count : 1); i++) {
        const ArrayArgument role = count > 0 ? signature->order[i] : ARGUMENT_IN;
        text_append(code, role == ARGUMENT_OUT ? "out, " : "");
        for (int k = 0; k < signature->arity && role == ARGUMENT_IN; k++)
            text_printf(code, "%s, ", argument_name(&spec->numerics, k));
    }
    text_append(code, ")");
}

static void write_loop(Text *code, const Spec *spec) {
    const Signature *signature = &spec->signature;
    const bool is_scalar = !signature_takes_array(signature);
    text_printf(code, "\npub fn " RUST_LOOP "(out: &mut [%s]",
                rust_type(signature, MAX_ARITY).text);
    for (int i = 0; i < signature->arity; i++)
        text_printf(code, ", %s: &[%s]", argument_name(&spec->numerics, i),
                    rust_type(signature, i).text);
    text_append(code, ") { unsafe {\n");
    text_append(code, signature->kind == CALL_IN_PLACE ? "out.copy_from_slice(x);\n" : "");
    text_append(code, is_scalar ? "for ulpscope_i in 0..out.len() {\n" : "{\n");
    for (int i = 0; i < signature->arity && is_scalar; i++)
        text_printf(code, "let %s = %s[ulpscope_i];\n", argument_name(&spec->numerics, i),
                    argument_name(&spec->numerics, i));
    text_append(code, is_scalar ? "out[ulpscope_i] = " : "let (): () = ");
    write_call(code, spec);
    text_append(code, ";\n} } }\n");
}

/* The hook gives a panic's message in one form, and with the source's name. */
static void write_exports(Text *code, const Signature *signature) {
    text_append(code, "#[no_mangle] pub extern \"C\" fn " RUST_SETUP "() {\n"
                      "std::panic::set_hook(Box::new(|info| eprintln!(\"{}\",\n"
                      "    info.to_string().replace(\"" NO_NAME
                      "\", env!(\"ULPSCOPE_SOURCE\")))));\n}\n");
    text_printf(code, "#[no_mangle] pub unsafe extern \"C\" fn " RUST_LOOP "(out: *mut %s",
                rust_type(signature, MAX_ARITY).text);
    for (int i = 0; i < signature->arity; i++)
        text_printf(code, ", in%d: *const %s", i, rust_type(signature, i).text);
    text_append(code, ", n: usize) {\nulpscope_source::" RUST_LOOP
                      "(std::slice::from_raw_parts_mut(out, n)");
    for (int i = 0; i < signature->arity; i++)
        text_printf(code, ", std::slice::from_raw_parts(in%d, n)", i);
    text_append(code, ")\n}\n");
}

/* Clears the arguments. False only when it cannot be started. */
static bool run_rustc(const Job *job, List *arguments, const Text *code, Outcome *outcome,
                      Error *error) {
    const Spec *spec = job->spec;
    List command = {0};
    spec_command(spec, KEY_COMPILER, &command);
    if (command.count == 0)
        list_add(&command, "rustc");
    list_add_all(&command, arguments);
    list_clear(arguments);
    List environment = {0};
    list_adopt(&environment, format_string("TMPDIR=%s", job->scratch));
    list_adopt(&environment, format_string("ULPSCOPE_SOURCE=%s", job->build->supplier));
    Error cause;
    const bool is_started =
        process_run(&(Launch){&command, job->folder, &environment, false}, code, outcome, &cause);
    list_clear(&environment);
    list_clear(&command);
    return is_started || spec_refuse_compiler(spec, "Rust", &cause, error);
}

static bool has_flag(const List *flags, const char *part) {
    for (size_t i = 0; i < flags->count; i++)
        if (strstr(flags->items[i], part) != NULL)
            return true;
    return false;
}

/* Only the source is in the user's edition. */
static List arguments_for(const Job *job, bool is_source) {
    List arguments = {0};
    for (size_t i = 0; i < job->flags.count; i++) {
        const char *flag = job->flags.items[i];
        if (is_source || !starts_with(flag, "--edition"))
            list_add(&arguments, flag);
        else
            i += strchr(flag, '=') == NULL;
    }
    if (!is_source || !has_flag(&job->flags, "--edition"))
        list_add(&arguments, "--edition=2021");
    list_add_split(&arguments, "- --cap-lints allow -C panic=abort --out-dir");
    list_add(&arguments, job->scratch);
    list_add_split(&arguments,
                   is_source
                       ? "--crate-name ulpscope_source --crate-type rlib --emit link,dep-info"
                       : "--crate-name ulpscope --crate-type cdylib --extern ulpscope_source -L");
    if (!is_source) {
        list_add(&arguments, job->scratch);
        list_adopt(&arguments, format_string("--emit=link=%s/library", job->scratch));
    }
    return arguments;
}

static bool refuse(const Job *job, Key key, const char *cause, const Outcome *outcome,
                   Error *error) {
    Text messages = {0};
    for (const char *next = text_string(&outcome->messages); *next != '\0';) {
        const bool is_name = starts_with(next, NO_NAME);
        text_append_bytes(&messages, is_name ? job->build->supplier : next,
                          is_name ? strlen(job->build->supplier) : 1);
        next += is_name ? strlen(NO_NAME) : 1;
    }
    entry_error(error, spec_entry(job->spec, key), AT_KEY, "%s %s:", job->spec->texts[key], cause);
    error_set(error, "%s\n%s", error->message, text_string(&messages));
    text_clear(&messages);
    return false;
}

static bool compile(const Job *job, const Text *code, bool is_source, Key key, const char *cause,
                    Error *error) {
    List arguments = arguments_for(job, is_source);
    Outcome outcome;
    const bool is_good = run_rustc(job, &arguments, code, &outcome, error) &&
                         (outcome.succeeded || refuse(job, key, cause, &outcome, error));
    outcome_clear(&outcome);
    return is_good;
}

/* If the source fails without the loop too, that is the error. */
static bool compile_source(const Job *job, Error *error) {
    const Spec *spec = job->spec;
    Text source = {0};
    Text whole = {0};
    Error cause;
    bool is_good = file_read(job->path, MAX_LIST_BYTES, &source, &cause) ||
                   FAIL_AT(error, spec_entry(spec, KEY_SOURCE), 0, "%s", cause.message);
    text_append_bytes(&whole, text_string(&source), source.length);
    write_loop(&whole, spec);
    if (is_good &&
        !compile(job, &whole, true, spec->texts[KEY_CALL] != NULL ? KEY_CALL : KEY_SYMBOL,
                 "cannot be called with these types", error)) {
        compile(job, &source, true, KEY_SOURCE, "does not compile", error);
        is_good = false;
    }
    text_clear(&whole);
    text_clear(&source);
    return is_good;
}

/* In rustc's rules for make, each file that it has read also stands alone before a colon. */
static void list_sources(const Job *job, List *paths) {
    char *path = path_join(job->scratch, "ulpscope_source.d");
    Text rules = {0};
    file_read(path, MAX_FILE_BYTES, &rules, &(Error){0});
    list_add(paths, job->path);
    for (char *rest = rules.data; rest != NULL;) {
        char *line = strsep(&rest, "\n");
        if (!ends_with(line, ":") || starts_with(line, job->scratch))
            continue;
        line[strlen(line) - 1] = '\0';
        List words = {0};
        list_add_split(&words, line);
        if (words.count == 1)
            list_adopt(paths, path_join(job->folder, words.items[0]));
        list_clear(&words);
    }
    text_clear(&rules);
    free(path);
}

static void describe(const Job *job) {
    Build *build = job->build;
    List arguments = {0};
    list_add(&arguments, "--version");
    Outcome outcome;
    run_rustc(job, &arguments, NULL, &outcome, &(Error){0});
    char *line = outcome_first_line(&outcome);
    build->compiler = utf8_repair(line);
    free(line);
    outcome_clear(&outcome);
    List sources = {0};
    list_sources(job, &sources);
    files_protect(&sources);
    build->fingerprint = build->code_hash = hash_code(job->spec, &(List){0}, &sources);
    list_clear(&sources);
}

static bool link_library(const Job *job, Error *error) {
    enum { MOST_BYTES = 1 << 30 };
    char *path = path_join(job->scratch, "library");
    Text code = {0};
    write_exports(&code, &job->spec->signature);
    const bool is_good = compile(job, &code, false, KEY_SOURCE, "does not link", error) &&
                         file_read(path, MOST_BYTES, &job->build->program, error);
    text_clear(&code);
    free(path);
    return is_good;
}

bool build_rust(Build *build, const Spec *spec, Error *error) {
    *build = (Build){.supplier = utf8_repair(spec->texts[KEY_SOURCE])};
    char *home = spec_absolute_folder(spec, KEY_SOURCE);
    Job job = {build, spec, path_join(home, spec->texts[KEY_SOURCE]),
               .scratch = scratch_create(error)};
    job.folder = path_folder(job.path);
    spec_words(spec, KEY_CFLAGS, &job.flags);
    if (!list_has(&job.flags, "-O") && !has_flag(&job.flags, "opt-level"))
        list_add(&job.flags, "-O");
    build->flags = list_join(&job.flags, " ");
    const bool is_good =
        job.scratch != NULL && compile_source(&job, error) && link_library(&job, error);
    if (is_good)
        describe(&job);
    list_clear(&job.flags);
    scratch_remove(job.scratch);
    free(job.folder);
    free(job.path);
    free(home);
    return is_good;
}
