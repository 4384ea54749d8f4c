#include "tools/init/shared_keys.h"

#include "base/system/file.h"
#include "base/util/memory.h"
#include "show/text/escape.h"

#include <ctype.h>
#include <sys/stat.h>

static char *moved_path(const char *path, const char *folder) {
    return path[0] != '/' && file_exists(path) ? path_from(folder, path) : copy_string(path);
}

/* A word that names a file or a folder, alone or after -I or -L, is a path. A program without a
 * slash is searched for. */
static char *moved_words(const Spec *flags, Key key, const char *folder) {
    const bool is_command = key == KEY_COMPILER || key == KEY_EMULATOR;
    List words = {0};
    spec_words(flags, key, &words);
    Text moved = {0};
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.items[i];
        const int option = starts_with(word, "-I") || starts_with(word, "-L") ? 2 : 0;
        char *path = is_command && strchr(word, '/') == NULL ? copy_string(word + option)
                                                             : moved_path(word + option, folder);
        char *whole = format_string("%.*s%s", option, word, path);
        text_append(&moved, i > 0 ? " " : "");
        escape_shell(&moved, whole);
        free(whole);
        free(path);
    }
    list_clear(&words);
    return text_release(&moved);
}

/* In quotes where the reader would otherwise change it; the reader has the last word. */
bool write_key(Text *lines, const char *key, const char *value, Error *error) {
    static const char *const quotes[][2] = {{"", ""}, {"\"", "\""}, {"\u201C", "\u201D"}};
    bool is_kept = false;
    for (size_t i = 0; i < COUNT_OF(quotes) && !is_kept; i++) {
        Text line = {0};
        Document document = {0};
        text_printf(&line, "%-9s = %s%s%s\n", key, quotes[i][0], value, quotes[i][1]);
        is_kept = document_read(&document, "", &line, error) && document.count == 1 &&
                  strcmp(document.entries->value, value) == 0 && strchr(value, '\n') == NULL;
        text_append(lines, is_kept ? line.data : "");
        document_clear(&document);
        text_clear(&line);
    }
    return is_kept ||
           FAIL(error, "%s: an approximation file cannot hold this as its '%s'", value, key);
}

static bool write_code_lines(Text *lines, const Spec *flags, const char *folder, Error *error) {
    static const Key keys[] = {KEY_SOURCE, KEY_LIBRARY,  KEY_CFLAGS,  KEY_LINK,
                               KEY_SETUP,  KEY_COMPILER, KEY_EMULATOR};
    bool is_good = true;
    for (const Key *key = keys; key < keys + COUNT_OF(keys) && is_good; key++) {
        const char *given = flags->texts[*key];
        if (given == NULL)
            continue;
        char *value = *key == KEY_SETUP ? copy_string(given)
                      : *key == KEY_SOURCE || *key == KEY_LIBRARY
                          ? moved_path(given, folder)
                          : moved_words(flags, *key, folder);
        is_good = write_key(lines, key_names[*key], value, error);
        free(value);
    }
    return is_good;
}

bool write_shared_keys(Text *lines, const Spec *code, const Document *flags, const char *folder,
                       Error *error) {
    static const Key keys[] = {KEY_INTERVAL,   KEY_SIGNATURE,  KEY_ROUNDING,
                               KEY_SUBNORMALS, KEY_NEIGHBOURS, KEY_EFFORT};
    bool is_good = write_code_lines(lines, code, folder, error);
    for (const Key *key = keys; key < keys + COUNT_OF(keys) && is_good; key++) {
        const Entry *entry = key_entry(flags, *key);
        is_good = entry == NULL || write_key(lines, entry->key, entry->value, error);
    }
    const char *head = "\n[require]\n";
    for (const Entry *entry = flags->entries; entry < flags->entries + flags->count && is_good;
         entry++) {
        if (entry->section != SECTION_REQUIRE)
            continue;
        text_append(lines, head);
        head = "";
        is_good = write_key(lines, entry->key, entry->value, error);
    }
    return is_good;
}

static bool has_all_lines(const char *path, const char *lines) {
    enum { MOST_BYTES = 1 << 20 };
    Text contents = {0};
    text_append(&contents, "\n");
    bool has = file_is_regular(path) && file_read(path, MOST_BYTES, &contents, &(Error){0});
    for (const char *line = lines; *line != '\0' && has; line = strchr(line, '\n') + 1) {
        char *whole = format_string("\n%.*s\n", (int)strcspn(line, "\n"), line);
        has = *line == '\n' || strstr(contents.data, whole) != NULL;
        free(whole);
    }
    text_clear(&contents);
    return has;
}

char *name_shared_file(const char *folder, const char *header, const char *lines, bool *is_there) {
    char *stem = path_stem(header);
    stem[strcspn(stem, ".")] = '\0';
    for (char *next = stem; *next != '\0'; next++)
        *next = isalnum((unsigned char)*next) || *next == '_' ? *next : (char)'-';
    for (int number = 1;; number++) {
        char *name = format_string("%s%s%.0d.ini", stem[0] != '\0' ? stem : "shared",
                                   number > 1 ? "-" : "", number > 1 ? number : 0);
        char *path = path_join(folder, name);
        struct stat status;
        *is_there = lstat(path, &status) == 0;
        const bool is_fit = !*is_there || has_all_lines(path, lines);
        free(path);
        if (is_fit) {
            free(stem);
            return name;
        }
        free(name);
    }
}

char *source_beside(const char *header) {
    static const char *const endings[] = {"c", "cpp", "cc", "cxx"};
    const char *dot = strrchr(header, '.');
    for (size_t i = 0; i < COUNT_OF(endings) && dot != NULL && dot[1] == 'h'; i++) {
        char *path = format_string("%.*s.%s", (int)(dot - header), header, endings[i]);
        if (file_exists(path))
            return path;
        free(path);
    }
    return NULL;
}
