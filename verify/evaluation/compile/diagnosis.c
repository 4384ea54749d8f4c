#include "evaluation/compile/diagnosis.h"

#include "base/system/file.h"
#include "base/util/memory.h"
#include "base/util/suggest.h"
#include "evaluation/compile/scanner.h"
#include "evaluation/compile/type_check.h"
#include "evaluation/compile/wrapper.h"
#include "evaluation/runner/modes.h"

bool check_source_kind(const Spec *spec, Error *error) {
    static const char *const languages[][2] = {
        {".zig", "Zig"},       {".go", "Go"},
        {".swift", "Swift"},   {".d", "D"},
        {".f", "Fortran"},     {".f90", "Fortran"},
        {".F90", "Fortran"},   {".adb", "Ada"},
        {".nim", "Nim"},       {".jl", "Julia"},
        {".ts", "TypeScript"}, {".cs", "C#"},
        {".java", "Java"},     {".cl", "OpenCL"},
        {".glsl", "GLSL"},     {".wat", "the text form of WebAssembly"},
        {".ispc", "ISPC"},     {".asm", "assembly"},
        {".s", "assembly"},    {".S", "assembly"}};
    const char *source = spec->texts[KEY_SOURCE];
    const Entry *entry = spec_entry(spec, KEY_SOURCE);
    if (spec->source_kind != SOURCE_C)
        return FAIL_AT(error, entry, AT_KEY, "%s is %s, and this takes only C and C++", source,
                       source_kind_name(spec->source_kind));
    if (is_shared_library(source) || is_static_code(source))
        return FAIL_AT(error, entry, AT_KEY, "%s is compiled already; give it as 'library'",
                       source);
    for (size_t i = 0; i < COUNT_OF(languages); i++)
        if (ends_with(source, languages[i][0]))
            return FAIL_AT(
                error, entry, AT_KEY,
                "%s is %s, and 'source' takes C, C++, Rust, Python, JavaScript and .wasm. Build it "
                "into a library with a function that C can call, and give that as 'library'; or "
                "run it in a 'command', as docs/elsewhere.md shows",
                source, languages[i][1]);
    return true;
}

/* The name is in a file of the user's, though the preprocessor has not let it through. */
static bool is_switched_off(const Toolchain *toolchain, const char *path, const char *name,
                            Error *error) {
    enum { MOST_BYTES = 1 << 26 };
    char *whole_path = path_join(toolchain->folder, path);
    Text contents = {0};
    Error ignored;
    file_read(whole_path, MOST_BYTES, &contents, &ignored);
    const Scanner place = scanner_find(text_string(&contents), name);
    if (place.length > 0)
        entry_error(error, spec_entry(toolchain->spec, KEY_SYMBOL), AT_KEY,
                    "'%s' is there, at %s:%d, but an #if or #ifdef has switched it off. Switch it "
                    "on in 'cflags', as with -DNAME or -march=native",
                    name, path, place.line);
    text_clear(&contents);
    free(whole_path);
    return place.length > 0;
}

/* Line by line, because a file may have nothing left in it but its marker. */
static void list_own_files(const Unit *unit, List *paths) {
    char *lines = copy_string(text_string(&unit->preprocessed));
    for (char *rest = lines; rest != NULL;) {
        Scanner scanner = scanner_for(strsep(&rest, "\n"));
        scanner_advance(&scanner);
        char *path = scanner_file(&scanner);
        if (path[0] != '\0' && path[0] != '<' && !scanner.is_in_system_header)
            list_add_once(paths, path);
        free(path);
    }
    free(lines);
}

static void explain_absence(const Toolchain *toolchain, const Unit *unit, const char *name,
                            Error *error) {
    const Spec *spec = toolchain->spec;
    Suggestion suggestion = suggestion_for(name);
    for (Scanner scanner = scanner_for(text_string(&unit->preprocessed));
         scanner_advance(&scanner);) {
        char *word = scanner_token(&scanner);
        if (!scanner.is_in_system_header && scanner_is_call(&scanner))
            suggestion_consider(&suggestion, word);
        free(word);
    }
    entry_error(error, spec_entry(spec, KEY_SYMBOL), AT_KEY, "%s has no symbol '%s'%s",
                spec->texts[KEY_SOURCE], spec->texts[KEY_SYMBOL], suggestion.hint);
    List files = {0};
    list_own_files(unit, &files);
    for (size_t i = 0; i < files.count && !is_switched_off(toolchain, files.items[i], name, error);)
        i++;
    list_clear(&files);
}

/* False if the compiler's messages would add nothing. */
static bool blame_symbol(const Toolchain *toolchain, const Unit *unit, Error *error) {
    const Spec *spec = toolchain->spec;
    if (!check_c_types(toolchain, unit, error))
        return false;
    char *usual = format_string(spec->numerics.arity > 1 ? "%s f(%s, %s)" : "%s f(%s)",
                                element_name(spec->signature.result),
                                element_name(spec->signature.arguments[0]),
                                element_name(spec->signature.arguments[1]));
    const char *signature = spec->texts[KEY_SIGNATURE];
    char *name = unqualified_name(spec->texts[KEY_SYMBOL]);
    const bool is_there = scanner_find(text_string(&unit->preprocessed), name).length > 0;
    if (is_there)
        entry_error(error, spec_entry(spec, KEY_SYMBOL), AT_KEY,
                    "'%s' has the wrong type: it cannot be called as %s. Give its 'signature', or "
                    "a C expression in x as 'call':",
                    spec->texts[KEY_SYMBOL], signature != NULL ? signature : usual);
    else
        explain_absence(toolchain, unit, name, error);
    free(usual);
    free(name);
    return is_there;
}

/* The compiler's front end refuses these parts of the wrapper. Its later stages, and a -Werror of
 * the user's, object to the source. */
static bool is_refused(const Toolchain *toolchain, const Unit *unit, WrapperParts parts) {
    Text code = {0};
    wrapper_write(&code, toolchain->spec, text_string(&unit->preprocessed), parts);
    Outcome outcome;
    Error ignored;
    const bool is_accepted =
        toolchain_compile(toolchain, unit, "-fsyntax-only -Wno-error", &code, &outcome, &ignored) &&
        outcome.succeeded;
    outcome_clear(&outcome);
    text_clear(&code);
    return !is_accepted;
}

/* These are gcc's, g++'s and clang's words for the wrapper's `| 0` on a floating value. */
static bool returns_floating_value(const Spec *spec, const char *messages) {
    return element_is_integer(spec->signature.result) &&
           strstr(messages, "invalid operands") != NULL &&
           strchr(spec->texts[KEY_CALL], '|') == NULL &&
           (strstr(messages, "binary |") != NULL || strstr(messages, "'operator|'") != NULL ||
            strstr(messages, "'float' and 'int'") != NULL ||
            strstr(messages, "'double' and 'int'") != NULL);
}

static void blame_call(const Spec *spec, const Unit *unit, const char *messages, Error *error) {
    Scanner token = scanner_for(spec->texts[KEY_CALL]);
    while (scanner_advance(&token) &&
           !is_undeclared_call(spec, &token, text_string(&unit->preprocessed)))
        continue;
    if (token.length == 0 && returns_floating_value(spec, messages))
        entry_error(error, spec_entry(spec, KEY_CALL), AT_KEY,
                    "the call does not compile. It must give the raw bits of its %s result as %s, "
                    "not a floating value:",
                    spec->numerics.result.name, element_name(spec->signature.result));
    else if (token.length == 0)
        entry_error(error, spec_entry(spec, KEY_CALL), AT_KEY, "the call does not compile:");
    else
        entry_error(error, spec_entry(spec, KEY_CALL), AT_KEY,
                    "the call does not compile. Nothing declares '%.*s', so each of its arguments "
                    "must have the type of x, as 2.0f has and 2 has not. For other types, give the "
                    "library's header as 'source':",
                    (int)token.length, token.start);
}

static void append_messages(Error *error, const char *messages) {
    error_set(error, "%s\n%s", error->message, messages);
}

void explain_compile_failure(const Toolchain *toolchain, const Unit *unit, const char *messages,
                             Error *error) {
    const Spec *spec = toolchain->spec;
    if (!toolchain_works(toolchain, unit->language, error))
        return;
    const Key key = unit->path != NULL ? KEY_SOURCE : KEY_LIBRARY;
    if (!unit->is_first)
        entry_error(error, spec_entry(spec, spec->texts[KEY_LINK] != NULL ? KEY_LINK : KEY_CFLAGS),
                    AT_KEY, "%s does not compile:", unit->path);
    else if (toolchain_count_errors(toolchain, unit) > 0 ||
             !is_refused(toolchain, unit, WRAPPER_WHOLE))
        entry_error(error, spec_entry(spec, key), AT_KEY,
                    "%s%s does not compile:", key == KEY_LIBRARY ? "the code that calls " : "",
                    spec->texts[key]);
    else if (spec->texts[KEY_SETUP] != NULL && is_refused(toolchain, unit, WRAPPER_SETUP_ONLY))
        entry_error(error, spec_entry(spec, KEY_SETUP), AT_KEY, "the setup does not compile:");
    else if (spec->texts[KEY_CALL] != NULL)
        blame_call(spec, unit, messages, error);
    else if (key == KEY_LIBRARY)
        entry_error(error, spec_entry(spec, KEY_SYMBOL), AT_KEY, "this is no name of a symbol:");
    else if (!blame_symbol(toolchain, unit, error))
        return;
    append_messages(error, messages);
}

void explain_link_failure(const Spec *spec, const char *messages, Error *error) {
    const Key key = spec_candidate_key(spec);
    const bool is_undefined = strstr(messages, "undefined reference") != NULL ||
                              strstr(messages, "ndefined symbol") != NULL;
    char *our_symbol =
        format_string("`%s'", spec->texts[KEY_SYMBOL] != NULL ? spec->texts[KEY_SYMBOL] : "");
    if (is_undefined && key == KEY_LIBRARY && strstr(messages, our_symbol) != NULL)
        entry_error(error, spec_entry(spec, KEY_SYMBOL), AT_KEY,
                    "%s has no symbol '%s':", spec->texts[key], spec->texts[KEY_SYMBOL]);
    else
        entry_error(error, spec_entry(spec, key), AT_KEY, "%s does not link%s:", spec->texts[key],
                    is_undefined ? ". Something has no definition; 'link' takes more files" : "");
    free(our_symbol);
    append_messages(error, messages);
}

void explain_borrowed_symbol(const Spec *spec, const char *file, Error *error) {
    const Key key = spec->texts[KEY_CALL] != NULL ? KEY_CALL : KEY_SYMBOL;
    entry_error(error, spec_entry(spec, key), AT_KEY,
                "%s has no %s '%s' of its own. It comes from %s; give that as 'library' to measure "
                "it",
                spec->texts[KEY_LIBRARY], key == KEY_CALL ? "function for" : "symbol",
                spec->texts[key], file);
}

static void explain_early_end(const Spec *spec, const Child *child, Stage stage, Error *error) {
    const bool is_emulated = spec->texts[KEY_EMULATOR] != NULL;
    const Key key = stage == STAGE_SETUP                     ? KEY_SETUP
                    : stage == STAGE_STARTING && is_emulated ? KEY_EMULATOR
                                                             : spec_candidate_key(spec);
    Text what = {0};
    if (key == KEY_SETUP)
        text_append(&what, "the setup ");
    else if (key == KEY_EMULATOR)
        text_append(&what, "the emulator did not get as far as the code: it ");
    else
        text_printf(&what, "cannot load %s: it ", spec->texts[key]);
    fault_describe(&what, &child->fault);
    if (child->fault.kind == FAULT_HANG)
        text_append(&what, "; if it is only slow, raise --timeout");
    else if (key == KEY_EMULATOR && spec->texts[KEY_COMPILER] == NULL)
        text_append(&what, ". Code for another processor also needs its 'compiler'");
    entry_error(error, spec_entry(spec, key), AT_KEY, "%s", text_string(&what));
    append_messages(error, text_string(&child->messages));
    text_clear(&what);
}

void explain_start_failure(const Spec *spec, const Child *child, Error *error) {
    const Key key = spec_candidate_key(spec);
    const Stage stage = (Stage)child->mailbox->stage;
    char *note = child_note(child);
    if (stage == STAGE_LACKS_SYMBOL || stage == STAGE_LACKS_SETUP)
        entry_error(error, spec_entry(spec, stage == STAGE_LACKS_SETUP ? KEY_SETUP : KEY_SYMBOL),
                    AT_KEY, "%s has no symbol '%s'", spec->texts[key], note);
    else if (stage == STAGE_BORROWS_SYMBOL)
        explain_borrowed_symbol(spec, note, error);
    else if (stage == STAGE_LACKS_MODE)
        explain_lack_of_mode(spec, error);
    else if (stage == STAGE_LACKS_FLAGS && child->server->wants_flags)
        entry_error(error, spec_requirement(spec, REQUIRE_EXCEPTIONS)->entry, AT_KEY,
                    "this processor's flags cannot be read; ulpscope can read them on x86 and Arm");
    else if (stage == STAGE_LACKS_LIBRARY)
        entry_error(error, spec_entry(spec, key), AT_KEY, "cannot load %s: %s", spec->texts[key],
                    note);
    else
        explain_early_end(spec, child, stage, error);
    free(note);
}
