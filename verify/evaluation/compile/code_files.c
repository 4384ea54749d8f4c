#include "evaluation/compile/code_files.h"

#include "base/system/file.h"
#include "base/util/hash.h"
#include "base/util/memory.h"
#include "evaluation/compile/scanner.h"

/* Only a file's first marker counts: gcc also marks the lines on which a system macro expands. */
static void read_marker(const char *line, const char *folder, List *seen, List *paths) {
    Scanner scanner = scanner_for(line);
    if (scanner_advance(&scanner) || scanner.file == NULL)
        return;
    char *name = scanner_file(&scanner);
    const bool is_file = name[0] != '<' && !ends_with(name, "/");
    if (is_file && !list_has(seen, name)) {
        list_add(seen, name);
        if (!scanner.is_in_system_header)
            list_adopt(paths, path_join(folder, name));
    }
    free(name);
}

void list_included_files(const char *preprocessed, const char *folder, List *paths) {
    List seen = {0};
    for (const char *rest = preprocessed; *rest != '\0';) {
        const size_t length = strcspn(rest, "\n");
        if (starts_with(rest, "# ")) {
            char *line = copy_substring(rest, length);
            read_marker(line, folder, &seen, paths);
            free(line);
        }
        rest += length + (rest[length] == '\n');
    }
    list_clear(&seen);
}

uint64_t hash_tokens(uint64_t hash, const char *text) {
    for (Scanner scanner = scanner_for(text); scanner_advance(&scanner);)
        hash = hash_mix(hash_bytes(hash, scanner.start, scanner.length));
    return hash;
}

static uint64_t hash_source(const char *path) {
    enum { MOST_BYTES = 1 << 30 };
    Text contents = {0};
    Error ignored;
    file_read(path, MOST_BYTES, &contents, &ignored);
    const uint64_t hash = hash_tokens(0, text_string(&contents));
    text_clear(&contents);
    return hash;
}

uint64_t hash_code(const Spec *spec, const List *sources, const List *linked) {
    static const Key keys[] = {KEY_SYMBOL, KEY_CALL,  KEY_SIGNATURE, KEY_OUTPUT,  KEY_CFLAGS,
                               KEY_LINK,   KEY_SETUP, KEY_COMPILER,  KEY_EMULATOR};
    uint64_t hash = 0;
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const char *text = spec->texts[keys[i]] != NULL ? spec->texts[keys[i]] : "";
        hash = hash_mix(hash_bytes(hash + 1, text, strlen(text)));
    }
    for (size_t i = 0; i < sources->count; i++)
        hash = hash_mix(hash + hash_source(sources->items[i]));
    for (size_t i = 0; i < linked->count; i++)
        hash = hash_mix(hash + hash_file(linked->items[i]));
    return hash | 1;
}
