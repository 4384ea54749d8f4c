#include "evaluation/compile/supplier.h"

#include "base/system/file.h"
#include "base/system/platform.h"
#include "base/util/memory.h"
#include "base/util/unicode.h"
#include "evaluation/compile/definitions.h"
#include "evaluation/compile/scanner.h"
#include "evaluation/compile/wrapper.h"

void suppliers_init(Suppliers *suppliers, const Spec *spec) {
    *suppliers = (Suppliers){0};
    if (spec->texts[KEY_CALL] == NULL) {
        list_adopt(&suppliers->names, unqualified_name(spec->texts[KEY_SYMBOL]));
        return;
    }
    for (Scanner scanner = scanner_for(spec->texts[KEY_CALL]); scanner_advance(&scanner);) {
        char *name = scanner_token(&scanner);
        if (scanner_is_call(&scanner))
            list_add_once(&suppliers->names, name);
        free(name);
    }
}

void suppliers_clear(Suppliers *suppliers) {
    list_clear(&suppliers->names);
    list_clear(&suppliers->trace);
    list_clear(&suppliers->compiled);
    list_clear(&suppliers->linked);
}

/* In any format of object file, a C++ name is a string that starts with _Z and has the plain name
 * after its length. */
static void add_mangled_names(const Text *object, const char *name, List *symbols) {
    enum { MOST_SYMBOLS = 64, LONGEST_SYMBOL = 256 };
    char *part = format_string("%zu%s", strlen(name), name);
    const char *bytes = text_string(object);
    for (size_t i = 0; i < object->length && symbols->count < MOST_SYMBOLS; i++)
        if (bytes[i] == '_' && bytes[i + 1] == 'Z' && strlen(bytes + i) < LONGEST_SYMBOL &&
            strstr(bytes + i, part) != NULL)
            list_add_once(symbols, bytes + i);
    free(part);
}

void suppliers_ask(Suppliers *suppliers, const Unit *first, List *arguments) {
    enum { MOST_BYTES = 1 << 28 };
    Text object = {0};
    Error ignored;
    if (first->language == LANGUAGE_CPP)
        file_read(first->object, MOST_BYTES, &object, &ignored);
    List symbols = {0};
    list_add_all(&symbols, &suppliers->names);
    for (size_t i = 0; i < suppliers->names.count; i++)
        add_mangled_names(&object, suppliers->names.items[i], &symbols);
    for (size_t i = 0; i < symbols.count; i++)
        suppliers->is_traced = platform_trace_symbol(arguments, symbols.items[i]);
    list_clear(&symbols);
    text_clear(&object);
}

typedef enum { USES, DEFINES, COULD_DEFINE } Role;

/* "[linker: ]file[ (symbol from plugin)]: definition of name" and its like. */
typedef struct {
    char *file; /* NULL for any other line */
    Role role;
    const char *symbol;
} Mention;

static Mention read_mention(const char *line) {
    static const struct {
        const char *words;
        Role role;
    } roles[] = {{": reference to ", USES},
                 {": definition of ", DEFINES},
                 {": shared definition of ", DEFINES},
                 {": lazy definition of ", COULD_DEFINE}};
    for (size_t i = 0; i < COUNT_OF(roles); i++) {
        const char *words = strstr(line, roles[i].words);
        if (words == NULL)
            continue;
        const char *colon = strstr(line, ": ");
        const char *start = colon < words ? colon + strlen(": ") : line;
        const char *remark = strstr(start, " (symbol from plugin)");
        return (Mention){copy_substring(start, (size_t)((remark != NULL ? remark : words) - start)),
                         roles[i].role, words + strlen(roles[i].words)};
    }
    return (Mention){0};
}

void suppliers_read(Suppliers *suppliers, const Outcome *linking, Text *rest) {
    char *lines =
        format_string("%s\n%s", text_string(&linking->output), text_string(&linking->messages));
    for (char *next = lines; next != NULL;) {
        const char *line = strsep(&next, "\n");
        const Mention mention = read_mention(line);
        if (mention.file != NULL)
            list_add(&suppliers->trace, line);
        else if (line[0] != '\0')
            text_printf(rest, "%s\n", line);
        free(mention.file);
    }
    free(lines);
}

/* An object's definition wins, and else that of the first shared library. Of several objects one is
 * weak, and the trace does not say which. */
static void list_definers(const List *trace, const char *symbol, List *files) {
    List shared = {0};
    for (size_t i = 0; i < trace->count; i++) {
        const Mention mention = read_mention(trace->items[i]);
        if (mention.role == DEFINES && strcmp(mention.symbol, symbol) == 0)
            list_add_once(is_shared_library(mention.file) ? &shared : files, mention.file);
        free(mention.file);
    }
    if (files->count == 0 && shared.count > 0)
        list_add(files, shared.items[0]);
    list_clear(&shared);
}

/* Returns the path without the dots in its folder. The caller frees it. */
static char *plain_path(const Toolchain *toolchain, const char *path) {
    char *whole = path_join(toolchain->folder, path);
    char *folder = path_folder(whole);
    char *real = strstr(whole, "./") != NULL ? realpath(folder, NULL) : NULL;
    char *plain = real != NULL ? path_join(real, strrchr(whole, '/') + 1) : copy_string(whole);
    free(real);
    free(folder);
    free(whole);
    return plain;
}

static void add_path(List *paths, const Toolchain *toolchain, const char *path) {
    char *plain = plain_path(toolchain, path);
    list_add_once(paths, plain);
    free(plain);
}

static void add_definers(Suppliers *suppliers, const Toolchain *toolchain, const Unit *units,
                         size_t unit_count, const char *symbol) {
    List files = {0};
    list_definers(&suppliers->trace, symbol, &files);
    for (size_t i = 0; i < files.count; i++) {
        for (const Unit *unit = units + 1; unit < units + unit_count; unit++)
            if (strcmp(files.items[i], unit->object) == 0)
                list_add_once(&suppliers->compiled, unit->path);
        if (!starts_with(files.items[i], toolchain->scratch))
            add_path(&suppliers->linked, toolchain, files.items[i]);
    }
    list_clear(&files);
}

void suppliers_resolve(Suppliers *suppliers, const Toolchain *toolchain, const Unit *units,
                       size_t unit_count) {
    List needed = {0};
    for (size_t i = 0; i < suppliers->trace.count; i++) {
        const Mention mention = read_mention(suppliers->trace.items[i]);
        if (mention.role == USES && strcmp(mention.file, units[0].object) == 0) {
            list_add(&needed, mention.symbol);
            add_definers(suppliers, toolchain, units, unit_count, mention.symbol);
        }
        free(mention.file);
    }
    /* One symbol has one supplier, though a header may have an overload of the same name. */
    const bool is_settled = toolchain->spec->texts[KEY_CALL] == NULL && needed.count > 0;
    for (size_t i = 0; i < suppliers->names.count && !is_settled; i++) {
        const char *name = suppliers->names.items[i];
        char *file = list_has(&needed, name)
                         ? NULL
                         : file_that_defines(text_string(&units[0].preprocessed), name);
        if (file != NULL)
            add_path(&suppliers->compiled, toolchain, file);
        free(file);
    }
    list_clear(&needed);
}

bool suppliers_include(const Suppliers *suppliers, const char *library) {
    const char *name = strrchr(library, '/') != NULL ? strrchr(library, '/') + 1 : library;
    char *as_file = format_string("/%s", name);
    char *as_archive = format_string("/%s(", name);
    bool is_included = false;
    for (size_t i = 0; i < suppliers->linked.count; i++)
        is_included |= ends_with(suppliers->linked.items[i], as_file) ||
                       strstr(suppliers->linked.items[i], as_archive) != NULL;
    free(as_archive);
    free(as_file);
    return is_included;
}

char *suppliers_describe(const Suppliers *suppliers, const Spec *spec, const Unit *first) {
    const Key key = spec_candidate_key(spec);
    char *folder = spec_absolute_folder(spec, key);
    char *prefix = path_join(folder, "");
    List files = {0};
    const List *const lists[] = {&suppliers->compiled, &suppliers->linked};
    for (size_t list = 0; list < COUNT_OF(lists); list++) {
        for (size_t i = 0; i < lists[list]->count; i++) {
            const char *path = lists[list]->items[i];
            if (first->path != NULL && strcmp(path, first->path) == 0)
                list_add(&files, spec->texts[KEY_SOURCE]);
            else
                list_add(&files, path + (starts_with(path, prefix) ? strlen(prefix) : 0));
        }
    }
    if (files.count == 0)
        list_adopt(&files,
                   format_string("%s%s", spec->texts[first->path != NULL ? KEY_SOURCE : key],
                                 suppliers->is_traced || suppliers->names.count == 0
                                     ? ""
                                     : " or what is linked with it"));
    char *joined = list_join(&files, ", ");
    char *repaired = utf8_repair(joined);
    free(joined);
    list_clear(&files);
    free(prefix);
    free(folder);
    return repaired;
}
