#include "evaluation/compile/toolchain.h"

#include "base/system/file.h"
#include "base/util/memory.h"
#include "base/util/unicode.h"

static const char *variable_for(Language language) {
    return language == LANGUAGE_CPP ? "CXX" : "CC";
}

static List compiler_for(const Toolchain *toolchain, Language language) {
    List command = {0};
    spec_command(toolchain->spec, KEY_COMPILER, &command);
    if (command.count == 0)
        list_add_split(&command, getenv(variable_for(language)));
    if (command.count == 0)
        list_add(&command, language == LANGUAGE_CPP ? "c++" : "cc");
    return command;
}

/* Puts the place, and where the compiler's name came from, around the message. */
static bool blame_compiler(const Toolchain *toolchain, Language language, Error *error) {
    const Spec *spec = toolchain->spec;
    const Error cause = *error;
    if (spec->texts[KEY_COMPILER] != NULL)
        return FAIL_AT(error, spec_entry(spec, KEY_COMPILER), AT_KEY, "%s", cause.message);
    return FAIL_AT(error, spec_entry(spec, spec_candidate_key(spec)), AT_KEY,
                   "%s; this needs a %s compiler, which %s can name", cause.message,
                   language == LANGUAGE_CPP ? "C++" : "C", variable_for(language));
}

bool toolchain_run(const Toolchain *toolchain, Language language, List *arguments,
                   const Text *input, Outcome *outcome, Error *error) {
    List command = compiler_for(toolchain, language);
    list_add_all(&command, arguments);
    list_clear(arguments);
    /* Some of its messages are read here, so they must not be translated. */
    List environment = {0};
    list_add(&environment, "LC_ALL=C");
    list_adopt(&environment, format_string("TMPDIR=%s", toolchain->scratch));
    const bool is_started = process_run(&(Launch){&command, toolchain->folder, &environment, false},
                                        input, outcome, error);
    list_clear(&environment);
    list_clear(&command);
    return is_started || blame_compiler(toolchain, language, error);
}

static void add_language(List *arguments, Language language) {
    if (language != LANGUAGE_ASSEMBLY)
        list_add_split(arguments, language == LANGUAGE_CPP ? "-x c++" : "-x c");
}

bool toolchain_compile(const Toolchain *toolchain, const Unit *unit, const char *mode,
                       const Text *code, Outcome *outcome, Error *error) {
    List arguments = {0};
    options_for(&toolchain->options, unit->language, &arguments);
    list_add_split(&arguments, mode);
    if (list_has(&arguments, "-c")) {
        list_add(&arguments, "-o");
        list_add(&arguments, unit->object);
    }
    if (unit->is_first && unit->path != NULL) {
        list_add(&arguments, "-include");
        list_add(&arguments, unit->path);
    }
    add_language(&arguments, unit->language);
    list_add(&arguments, unit->is_first ? "-" : unit->path);
    return toolchain_run(toolchain, unit->language, &arguments, code, outcome, error);
}

size_t toolchain_count_errors(const Toolchain *toolchain, const Unit *unit) {
    Outcome outcome;
    Error ignored;
    toolchain_compile(toolchain, unit, "-fsyntax-only -w", NULL, &outcome, &ignored);
    size_t count = !outcome.succeeded;
    for (const char *next = text_string(&outcome.messages);
         count > 0 && (next = strstr(next, "error: ")) != NULL; next++)
        count++;
    outcome_clear(&outcome);
    return count;
}

bool toolchain_is_for_cpp(const Toolchain *toolchain) {
    List command = {0};
    spec_words(toolchain->spec, KEY_COMPILER, &command);
    bool is_for_cpp = false;
    for (size_t i = 0; i < command.count && command.items[i][0] != '-'; i++) {
        char *name = path_stem(command.items[i]);
        is_for_cpp |= strstr(name, "++") != NULL;
        free(name);
    }
    list_clear(&command);
    return is_for_cpp;
}

bool toolchain_works(const Toolchain *toolchain, Language language, Error *error) {
    List arguments = {0};
    add_language(&arguments, language);
    list_add_split(&arguments, "-fsyntax-only -w -");
    Outcome outcome;
    bool works = toolchain_run(toolchain, language, &arguments, NULL, &outcome, error);
    if (works && !outcome.succeeded) {
        List command = compiler_for(toolchain, language);
        const char *messages = text_string(&outcome.messages);
        error_set(error, "%s fails even on an empty file%s%.*s", command.items[0],
                  messages[0] != '\0' ? ": " : "", (int)strcspn(messages, "\n"), messages);
        works = blame_compiler(toolchain, language, error);
        list_clear(&command);
    }
    outcome_clear(&outcome);
    return works;
}

char *toolchain_answer(const Toolchain *toolchain, Language language, List *arguments) {
    Outcome outcome;
    Error ignored;
    toolchain_run(toolchain, language, arguments, NULL, &outcome, &ignored);
    char *line = outcome_first_line(&outcome);
    outcome_clear(&outcome);
    return line;
}

char *toolchain_ask(const Toolchain *toolchain, Language language, const char *option) {
    List arguments = {0};
    list_add(&arguments, option);
    return toolchain_answer(toolchain, language, &arguments);
}

char *toolchain_describe(const Toolchain *toolchain, Language language) {
    List words = compiler_for(toolchain, language);
    free(words.items[0]);
    words.items[0] = toolchain_ask(toolchain, language, "--version");
    char *line = list_join(&words, " ");
    char *repaired = utf8_repair(line);
    free(line);
    list_clear(&words);
    return repaired;
}
