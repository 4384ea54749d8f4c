#include "tools/init/library.h"

#include "base/system/file.h"
#include "base/system/platform.h"
#include "base/system/process.h"
#include "base/util/memory.h"
#include "evaluation/compile/options.h"
#include "evaluation/compile/scanner.h"

#include <string.h>
#include <unistd.h>

static bool run_for_output(const char *words, const char *last, Text *output, Error *error) {
    List command = {0};
    List environment = {0};
    list_add_split(&command, words);
    list_add(&command, last);
    list_add(&environment, "LC_ALL=C");
    Outcome outcome;
    const bool is_good =
        process_run(&(Launch){&command, NULL, &environment, false}, NULL, &outcome, error) &&
        (outcome.succeeded || FAIL(error, "%s", text_string(&outcome.messages)));
    text_append(output, text_string(&outcome.output));
    outcome_clear(&outcome);
    list_clear(&environment);
    list_clear(&command);
    return is_good;
}

/* NULL if none of the folders, which are parted by colons, has it. */
static char *find_among(const char *given, const char *name) {
    char *folders = copy_string(given);
    char *found = NULL;
    for (char *rest = folders; rest != NULL && found == NULL;) {
        const char *folder = strsep(&rest, ":");
        char *path = path_join(folder[0] != '\0' ? folder : ".", name);
        found = file_exists(path) ? copy_string(path) : NULL;
        free(path);
    }
    free(folders);
    return found;
}

static char *ask_compiler(const char *name) {
    char *option = format_string("-print-file-name=%s", name);
    Text answer = {0};
    run_for_output(getenv("CC") != NULL ? getenv("CC") : "cc", option, &answer, &(Error){0});
    char *path = copy_substring(text_string(&answer), strcspn(text_string(&answer), "\n"));
    text_clear(&answer);
    free(option);
    if (file_exists(path))
        return path;
    free(path);
    return NULL;
}

/* The system keeps its libraries where this program's own came from. */
static char *find_in_system(const char *name) {
    List loaded = {0};
    Text folders = {0};
    platform_loaded_files(getpid(), &loaded);
    for (size_t i = 0; i < loaded.count; i++) {
        char *folder = path_folder(loaded.items[i]);
        text_printf(&folders, "%s:", folder);
        free(folder);
    }
    text_append(&folders, "/lib64:/usr/lib64:/lib:/usr/lib");
    char *path = find_among(folders.data, name);
    text_clear(&folders);
    list_clear(&loaded);
    return path;
}

/* Where the system's loader would find it, as far as that is known without loading it. NULL if it
 * is nowhere. */
static char *locate(const char *name) {
    if (strchr(name, '/') != NULL || file_exists(name))
        return file_exists(name) ? path_join(".", name) : NULL;
    char *path =
        getenv("LD_LIBRARY_PATH") != NULL ? find_among(getenv("LD_LIBRARY_PATH"), name) : NULL;
    path = path != NULL ? path : find_among("/usr/local/lib", name);
    path = path != NULL ? path : ask_compiler(name);
    return path != NULL ? path : find_in_system(name);
}

char *library_in_script(const char *name) {
    enum { MOST_BYTES = 1 << 14 };
    char *path = locate(name);
    Text script = {0};
    char *library = NULL;
    if (path != NULL && file_is_regular(path) && file_read(path, MOST_BYTES, &script, &(Error){0}))
        for (Scanner token = scanner_for(text_string(&script));
             library == NULL && scanner_advance(&token);) {
            if (!(scanner_is(&token, "GROUP") || scanner_is(&token, "INPUT")) ||
                !scanner_is_call(&token))
                continue;
            const char *first = token.start + token.length;
            first += strspn(first, "( \t\n");
            library = copy_substring(first, strcspn(first, " \t\n,)"));
        }
    text_clear(&script);
    free(path);
    return library;
}

/* A line is an address, a letter for the kind, and the name. NULL unless it is of a function. */
static const char *name_in(const char *line) {
    const char *kind = strchr(line, ' ');
    return kind != NULL && kind[1] != '\0' && strchr("TWi", kind[1]) != NULL && kind[2] == ' '
               ? kind + 3
               : NULL;
}

/* C++ keeps the types of the parameters in a name, but not that of the result. */
static char *prototype_in(const char *demangled) {
    const char *parameters = strchr(demangled, '(');
    if (parameters == NULL)
        return NULL;
    const int length = (int)strcspn(parameters, ")");
    const bool has_pointer = memchr(parameters, '*', (size_t)length) != NULL;
    return format_string("%.*s f%.*s)", has_pointer ? 4 : (int)strcspn(parameters + 1, ",)"),
                         has_pointer ? "void" : parameters + 1, length, parameters);
}

/* name@@VERSION is the one that a program gets, and name@VERSION is kept for old programs. */
static void add_symbol(FoundList *found, const char *symbol, const char *demangled) {
    const char *version = strchr(symbol, '@');
    if (version != NULL && version[1] != '@')
        return;
    const bool is_cpp = strchr(demangled, '(') != NULL;
    found_add(found, (Found){.name = copy_substring(is_cpp ? demangled : symbol,
                                                    strcspn(is_cpp ? demangled : symbol, "(@")),
                             .symbol = copy_substring(symbol, strcspn(symbol, "@")),
                             .prototype = prototype_in(demangled),
                             .obstacle = starts_with(symbol, "__") ? "the library's own" : NULL,
                             .is_defined = true});
}

static int compare_names(const void *first, const void *second) {
    return strcmp(((const Found *)first)->symbol, ((const Found *)second)->symbol);
}

bool survey_library(const char *name, FoundList *found, Error *error) {
    char *path = locate(name);
    if (path == NULL)
        return FAIL(error, "%s: there is no such file, here or where libraries are kept", name);
    Text lists[2] = {{0}};
    bool is_good = true;
    for (int i = 0; i < 2 && is_good; i++) {
        char *words = format_string("nm -p -g --defined-only %s %s",
                                    is_static_code(path) ? "" : "-D", i == 1 ? "-C" : "");
        is_good = run_for_output(words, path, &lists[i], error);
        free(words);
    }
    if (!is_good)
        error_set(error, "%s: nm, of binutils, cannot list its functions: %s", name,
                  error->message);
    char *rests[2] = {lists[0].data, lists[1].data};
    while (is_good && rests[0] != NULL && rests[1] != NULL) {
        const char *symbol = name_in(strsep(&rests[0], "\n"));
        const char *demangled = name_in(strsep(&rests[1], "\n"));
        if (symbol != NULL && demangled != NULL)
            add_symbol(found, symbol, demangled);
    }
    if (found->count > 0)
        qsort(found->all, found->count, sizeof(Found), compare_names);
    text_clear(&lists[0]);
    text_clear(&lists[1]);
    free(path);
    return is_good;
}
