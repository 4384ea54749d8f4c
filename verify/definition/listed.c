#include "definition/listed.h"

#include "base/system/file.h"
#include "base/util/memory.h"
#include "base/util/unicode.h"
#include "definition/input_text.h"

#include <ctype.h>

/* The reader knows only of one line, so its place in the message gives way to ours. */
static bool blame_line(const char *path, size_t number, Error *error) {
    const Error cause = *error;
    const char *rest = cause.message + (starts_with(cause.message, path) ? strlen(path) : 0);
    while (*rest == ':' || isdigit((unsigned char)*rest))
        rest++;
    return FAIL(error, "%s:%zu:%s", path, number, rest);
}

static bool read_lines(Listed *listed, const Spec *spec, const char *path, char *text,
                       Error *error) {
    size_t number = 1;
    for (char *rest = text; rest != NULL; number++) {
        char *line = strsep(&rest, "\n");
        size_t length = strcspn(line, "#");
        while (length > 0 && isspace((unsigned char)line[length - 1]))
            length--;
        line[length] = '\0';
        if (length == 0)
            continue;
        Input input;
        const InputReading reading = read_input(path, line, &spec->numerics, &input, error);
        if (reading == INPUT_UNREADABLE)
            return blame_line(path, number, error);
        if (reading == INPUT_READ && spec_has_place(spec, place_of(&spec->numerics, input)))
            places_add(&listed->places, place_of(&spec->numerics, input));
        else
            listed->outside++;
    }
    return true;
}

static bool read_file(Listed *listed, const Spec *spec, const char *path, Error *error) {
    Text bytes = {0};
    Error cause;
    if (!file_read(path, MAX_LIST_BYTES, &bytes, &cause)) {
        text_clear(&bytes);
        return FAIL_AT(error, spec_entry(spec, KEY_INPUTS), 0, "%s", cause.message);
    }
    file_protect(path);
    char *text = decode_text(&bytes);
    text_clear(&bytes);
    const bool is_good = text != NULL ? read_lines(listed, spec, path, text, error)
                                      : FAIL(error, "%s:1: this is not a text file", path);
    free(text);
    return is_good;
}

bool listed_load(Listed *listed, const Spec *spec, Error *error) {
    *listed = (Listed){0};
    List names = {0};
    spec_words(spec, KEY_INPUTS, &names);
    char *folder = spec_folder(spec, KEY_INPUTS);
    bool is_good = true;
    for (size_t i = 0; i < names.count && is_good; i++) {
        char *path = path_in(folder, names.items[i]);
        is_good = read_file(listed, spec, path, error);
        free(path);
    }
    free(folder);
    list_clear(&names);
    places_drop_repeats(&listed->places);
    listed->count = listed->places.count;
    listed->hash = listed_hash(listed, listed->places.count);
    return is_good;
}

Listed listed_copy(const Listed *listed) {
    Listed copy = *listed;
    copy.places = (Places){0};
    places_add_all(&copy.places, &listed->places);
    return copy;
}

void listed_clear(Listed *listed) {
    places_clear(&listed->places);
    *listed = (Listed){0};
}

uint64_t listed_hash(const Listed *listed, size_t count) {
    uint64_t hash = 0;
    for (size_t i = 0; i < count && i < listed->places.count; i++)
        hash += place_hash(listed->places.places[i]);
    return hash;
}
