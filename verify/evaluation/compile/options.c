#include "evaluation/compile/options.h"

#include "base/system/file.h"
#include "base/util/memory.h"

#include <string.h>

/* Whether a word is in a list of words with a space on either side of each. */
static bool has_ending(const char *path, const char *endings) {
    const char *dot = strrchr(path, '.');
    return dot != NULL && is_one_of(dot, endings);
}

Language language_of(const char *path) {
    if (has_ending(path, ".cpp .cc .cxx .c++ .C .hpp .hh .hxx .h++ .inl"))
        return LANGUAGE_CPP;
    if (has_ending(path, ".s .S"))
        return LANGUAGE_ASSEMBLY;
    return has_ending(path, ".c") ? LANGUAGE_C : LANGUAGE_UNKNOWN;
}

bool is_shared_library(const char *path) {
    const char *name = strrchr(path, '/') != NULL ? strrchr(path, '/') : path;
    return has_ending(name, ".so .dylib .tbd") || strstr(name, ".so.") != NULL;
}

bool is_static_code(const char *path) {
    return has_ending(path, ".o .a");
}

typedef enum { FOR_NONE, FOR_SOURCES, FOR_LINKER, FOR_ALL } Use;

/* The first prefix that fits decides. */
static Use use_of(const char *option) {
    static const struct {
        const char *prefix;
        Use use;
    } uses[] = {{"-l", FOR_LINKER},         {"-Wl,", FOR_LINKER},      {"-Xlinker", FOR_LINKER},
                {"-static", FOR_LINKER},    {"-rdynamic", FOR_LINKER}, {"-framework", FOR_LINKER},
                {"-fuse-ld", FOR_LINKER},   {"-no-pie", FOR_LINKER},   {"-pie", FOR_LINKER},
                {"-Wa,", FOR_ALL},          {"-W", FOR_SOURCES},       {"-pedantic", FOR_SOURCES},
                {"-I", FOR_SOURCES},        {"-D", FOR_SOURCES},       {"-U", FOR_SOURCES},
                {"-include", FOR_SOURCES},  {"-imacros", FOR_SOURCES}, {"-iquote", FOR_SOURCES},
                {"-std=", FOR_SOURCES},     {"--std=", FOR_SOURCES},   {"-ansi", FOR_SOURCES},
                {"-nostdinc", FOR_SOURCES}, {"-M", FOR_SOURCES},       {"-x", FOR_NONE}};
    /* An owner's flags may ask for something else than a program with a C library. */
    if (is_one_of(option, "-c -o -shared -nostdlib -nostartfiles -nodefaultlibs"))
        return FOR_NONE;
    for (size_t i = 0; i < COUNT_OF(uses); i++)
        if (starts_with(option, uses[i].prefix))
            return uses[i].use;
    return FOR_ALL;
}

static bool takes_next_word(const char *option) {
    return is_one_of(option,
                     "-I -D -U -L -l -x -o -u -z -T -B -MF -MT -MQ -include -imacros -iquote"
                     " -isystem -idirafter -isysroot --sysroot -target -arch -framework"
                     " -mllvm --param -Xlinker -Xclang -Xassembler -Xpreprocessor");
}

static bool names_standard(const char *option) {
    return starts_with(option, "-std=") || starts_with(option, "--std=");
}

static Language language_named(const char *name) {
    return strstr(name, "++") != NULL ? LANGUAGE_CPP : LANGUAGE_C;
}

static void add_file(Options *options, const char *path) {
    if (language_of(path) != LANGUAGE_UNKNOWN) {
        list_add_once(&options->sources, path);
        return;
    }
    list_add(&options->linking, path);
    list_add_once(&options->files, path);
    char *folder = path_folder(path);
    if (is_shared_library(path))
        list_add_once(&options->folders, folder);
    free(folder);
}

static void add_pair(List *list, const char *option, const char *value) {
    list_add(list, option);
    if (value != NULL)
        list_add(list, value);
}

/* `value` is NULL, or the next word. */
static void add_option(Options *options, const char *option, const char *value, const char *folder,
                       bool only_links) {
    const char *argument = value != NULL ? value : option + strnlen(option, 2);
    if (starts_with(option, "-L")) {
        char *path = path_join(folder, argument);
        list_adopt(&options->linking, format_string("-L%s", path));
        list_add_once(&options->folders, path);
        free(path);
        return;
    }
    if (starts_with(option, "-l")) {
        list_adopt(&options->linking, format_string("-l%s", argument));
        return;
    }
    if (starts_with(option, "-x") || names_standard(option))
        options->asks_for[language_named(argument)] = true;
    const Use use = use_of(option);
    if (use == FOR_LINKER || (use == FOR_ALL && only_links))
        add_pair(&options->linking, option, value);
    else if (use != FOR_NONE)
        add_pair(&options->compiling, option, value);
    if (use == FOR_ALL && !only_links)
        add_pair(&options->target, option, value);
}

void options_add(Options *options, const List *words, const char *folder, bool only_links) {
    for (size_t i = 0; i < words->count; i++) {
        const char *word = words->items[i];
        if (word[0] == '-' || word[0] == '@') {
            const bool has_value = takes_next_word(word) && i + 1 < words->count;
            add_option(options, word, has_value ? words->items[++i] : NULL, folder, only_links);
        } else {
            char *path = path_join(folder, word + (starts_with(word, "./") ? 2 : 0));
            add_file(options, path);
            free(path);
        }
    }
}

void options_clear(Options *options) {
    list_clear(&options->compiling);
    list_clear(&options->target);
    list_clear(&options->linking);
    list_clear(&options->sources);
    list_clear(&options->files);
    list_clear(&options->folders);
}

void options_for(const Options *options, Language language, List *command) {
    for (size_t i = 0; i < options->compiling.count; i++) {
        const char *option = options->compiling.items[i];
        if (!names_standard(option) || language == language_named(option))
            list_add(command, option);
    }
}

void options_list_libraries(const Options *options, List *paths) {
    static const char *const endings[] = {"so", "dylib", "a"};
    for (size_t i = 0; i < options->linking.count; i++) {
        const char *option = options->linking.items[i];
        for (size_t k = 0; starts_with(option, "-l") && k < options->folders.count; k++) {
            const char *folder = options->folders.items[k];
            for (size_t ending = 0; ending < COUNT_OF(endings); ending++) {
                char *path = option[2] == ':' ? path_join(folder, option + 3)
                                              : format_string("%s/lib%s.%s", folder, option + 2,
                                                              endings[ending]);
                if (file_exists(path))
                    list_add_once(paths, path);
                free(path);
            }
        }
    }
}
