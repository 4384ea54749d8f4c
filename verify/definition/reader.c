/* The line syntax of approximation files: sections, keys, comments, quotes and continued lines. */
#include "definition/document.h"

#include "base/util/memory.h"
#include "base/util/suggest.h"
#include "base/util/unicode.h"
#include "definition/limits.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

typedef struct {
    Document *document;
    Variant *variant; /* whose section this is, or NULL */
    Error *error;
    Entry entry; /* the one being gathered, if it has a key */
    Text value;
    int skipped_lines; /* since the value's last */
} Reader;

static size_t blank_length(const char *text) {
    if (*text == ' ' || *text == '\t' || *text == '\f')
        return 1;
    return starts_with(text, "\u00A0")                                  ? 2
           : starts_with(text, "\u200B") || starts_with(text, "\uFEFF") ? 3
                                                                        : 0;
}

static const char *skip_blanks(const char *text) {
    while (blank_length(text) > 0)
        text += blank_length(text);
    return text;
}

static size_t trimmed_length(const char *text, size_t length) {
    size_t kept = 0;
    for (size_t i = 0; i < length;) {
        const size_t blank = blank_length(text + i);
        i += blank > 0 ? blank : 1;
        kept = blank > 0 ? kept : i;
    }
    return kept;
}

static bool is_comment_or_end(const char *text) {
    return *text == '\0' || *text == '#' || *text == ';' || starts_with(text, "//");
}

/* Values that are not mathematics, in which `#`, `;` and `//` can be ordinary characters. */
static bool holds_text(const Entry *entry) {
    return entry->section == SECTION_TOP &&
           is_one_of(entry->key,
                     "title origin name source library symbol cflags call signature link "
                     "setup compiler emulator include command results");
}

static size_t length_before_comment(const Entry *entry, const char *text) {
    const bool is_text = holds_text(entry);
    const bool is_prose = strcmp(entry->key, "title") == 0 || strcmp(entry->key, "origin") == 0;
    const bool has_statements = is_text && strcmp(entry->key, "setup") == 0;
    const char *last_close = text;
    for (const char *next = text; *next != '\0'; next++)
        last_close = *next == ']' || *next == '=' ? next : last_close;
    size_t length = 0;
    for (; text[length] != '\0'; length++) {
        const char *here = text + length;
        const bool follows_blank = length == 0 || isspace((unsigned char)here[-1]);
        if (is_text && *here == '#' && follows_blank &&
            !(is_prose && isdigit((unsigned char)here[1])))
            break;
        if (!is_text && (*here == '#' || starts_with(here, "//")))
            break;
        /* Not the semicolon of [a ; b], nor one that a second assignment follows. */
        if (!is_prose && !has_statements && *here == ';' && follows_blank && here >= last_close)
            break;
    }
    return trimmed_length(text, length);
}

/* For a value that is wholly in quotes, the length of the opening one. */
static size_t find_quotes(const char *text, size_t *inner_length) {
    static const char *const pairs[][2] = {
        {"\"", "\""}, {"'", "'"}, {"\u201C", "\u201D"}, {"\u2018", "\u2019"}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        if (!starts_with(text, pairs[i][0]))
            continue;
        const char *inner = text + strlen(pairs[i][0]);
        const char *close = strstr(inner, pairs[i][1]);
        if (close == NULL)
            continue;
        const char *rest = skip_blanks(close + strlen(pairs[i][1]));
        if (is_comment_or_end(*rest == ',' ? skip_blanks(rest + 1) : rest)) {
            *inner_length = (size_t)(close - inner);
            return (size_t)(inner - text);
        }
    }
    return 0;
}

static int column_of(const char *line, const char *place) {
    return 1 + (int)count_characters(line, (size_t)(place - line));
}

static void take_key(Entry *entry, const char *key, size_t length) {
    entry->key = copy_substring(key, length);
    for (char *next = entry->key; entry->section != SECTION_LET && *next != '\0'; next++)
        *next = (char)(*next == '-' ? '_' : tolower((unsigned char)*next));
}

static void take_value(Reader *reader, const char *line, const char *value) {
    size_t length = 0;
    const size_t quote = find_quotes(value, &length);
    if (quote == 0 && reader->entry.is_flag && holds_text(&reader->entry))
        length = strlen(value);
    else if (quote == 0)
        length = length_before_comment(&reader->entry, value);
    reader->entry.value_column = column_of(line, value + quote);
    text_append_bytes(&reader->value, value + quote, length);
    reader->skipped_lines = 0;
}

static bool finish_entry(Reader *reader, bool is_good) {
    Entry *entry = &reader->entry;
    if (is_good && entry->key != NULL) {
        entry->value = text_release(&reader->value);
        is_good =
            document_add(reader->variant != NULL ? &reader->variant->document : reader->document,
                         entry, reader->error);
        free(entry->value);
    }
    text_clear(&reader->value);
    free(entry->key);
    entry->key = entry->value = NULL;
    return is_good;
}

static bool fail_here(const Reader *reader, int number, int column, const char *cause,
                      const char *hint) {
    return FAIL(reader->error, "%s:%d:%d: %s%s", reader->entry.origin, number, column, cause, hint);
}

/* Where the `=` of `key = value` is, or NULL. */
static const char *find_assignment(const char *start) {
    const char *end = start;
    while (isalnum((unsigned char)*end) || *end == '_' || (*end == '-' && end > start))
        end++;
    const char *sign = skip_blanks(end);
    return end > start && *sign == '=' && sign[1] != '=' ? sign : NULL;
}

/* In a variant a key names its section, as in require.ulp. Returns the key without that. */
static const char *skip_section(const Reader *reader, const char *start, Section *section) {
    *section = reader->variant != NULL ? SECTION_TOP : reader->entry.section;
    for (Section named = SECTION_LET; named < SECTION_COUNT && reader->variant != NULL; named++) {
        const size_t length = strlen(section_names[named]);
        if (strncasecmp(start, section_names[named], length) == 0 && start[length] == '.') {
            *section = named;
            return start + length + 1;
        }
    }
    return start;
}

static bool start_entry(Reader *reader, const char *line, int number) {
    Section section;
    const char *start = skip_section(reader, skip_blanks(line), &section);
    const char *sign = find_assignment(start);
    if (sign == NULL)
        return fail_here(reader, number, column_of(line, start), "expected 'key = value'",
                         reader->entry.is_flag ? ""
                         : reader->variant != NULL && start[strcspn(start, ".=")] == '.'
                             ? "; before a dot there is 'require', 'let' or 'claim'"
                             : "; a line that continues a value is indented");
    if (!finish_entry(reader, true))
        return false;
    reader->entry.section = section;
    reader->entry.line = number;
    reader->entry.key_column = column_of(line, start);
    take_key(&reader->entry, start, trimmed_length(start, (size_t)(sign - start)));
    take_value(reader, line, skip_blanks(sign + 1));
    return true;
}

/* For `[word]`, the word in lower case, which the caller frees. */
static char *section_word(const char *start) {
    if (*start != '[')
        return NULL;
    const char *word = skip_blanks(start + 1);
    size_t length = 0;
    while (isalpha((unsigned char)word[length]) || word[length] == '_')
        length++;
    const char *close = skip_blanks(word + length);
    if (length == 0 || *close != ']' || !is_comment_or_end(skip_blanks(close + 1)))
        return NULL;
    Entry lowered = {0};
    take_key(&lowered, word, length);
    return lowered.key;
}

static bool start_section(Reader *reader, const char *word, int number, int column) {
    if (!finish_entry(reader, true))
        return false;
    Suggestion suggestion = suggestion_for(word);
    suggestion_consider(&suggestion, "variant");
    for (Section section = SECTION_LET; section < SECTION_COUNT; section++) {
        if (strcmp(word, section_names[section]) == 0) {
            reader->entry.section = section;
            reader->variant = NULL;
            return true;
        }
        suggestion_consider(&suggestion, section_names[section]);
    }
    return FAIL(reader->error, "%s:%d:%d: unknown section [%.60s]%s", reader->entry.origin, number,
                column, word, suggestion.hint);
}

/* For `[variant NAME]`, what follows the word; else NULL. */
static const char *after_variant_word(const char *start) {
    static const char word[] = "variant";
    const char *inner = *start == '[' ? skip_blanks(start + 1) : "";
    const size_t length = strlen(word);
    return strncasecmp(inner, word, length) == 0 &&
                   (blank_length(inner + length) > 0 || inner[length] == ']')
               ? skip_blanks(inner + length)
               : NULL;
}

/* The name becomes a part of files' names and of commands. */
static bool start_variant(Reader *reader, const char *line, const char *rest, int number) {
    const size_t quote = *rest == '"';
    const char *start = rest + quote;
    size_t length = 0;
    while (isalnum((unsigned char)start[length]) ||
           (start[length] != '\0' && strchr("_-+.", start[length]) != NULL))
        length++;
    const char *close = skip_blanks(start + length + (quote > 0 && start[length] == '"'));
    const int column = column_of(line, start);
    if (!finish_entry(reader, true))
        return false;
    if (length == 0 || length > MAX_VARIANT_NAME || *close != ']' ||
        !is_comment_or_end(skip_blanks(close + 1)))
        return FAIL(reader->error,
                    "%s:%d:%d: expected [variant NAME], with a name of up to %d letters, digits "
                    "and _ - + .",
                    reader->entry.origin, number, column, MAX_VARIANT_NAME);
    if (reader->document->variant_count == MAX_VARIANTS)
        return FAIL(reader->error, "%s:%d:%d: more than the limit of %d variants",
                    reader->entry.origin, number, column, MAX_VARIANTS);
    char *name = copy_substring(start, length);
    const bool is_new = document_find_variant(reader->document, name) == NULL ||
                        FAIL(reader->error, "%s:%d:%d: the variant '%s' is given twice",
                             reader->entry.origin, number, column, name);
    if (is_new)
        reader->variant = document_add_variant(reader->document, name);
    free(name);
    return is_new;
}

static bool read_line(Reader *reader, const char *line, int number) {
    const char *start = skip_blanks(line);
    reader->skipped_lines++;
    if (is_comment_or_end(start))
        return true;
    if (after_variant_word(start) != NULL)
        return start_variant(reader, line, after_variant_word(start), number);
    char *word = section_word(start);
    if (word != NULL) {
        const bool is_known = start_section(reader, word, number, column_of(line, start));
        free(word);
        return is_known;
    }
    if (start == line || reader->entry.key == NULL ||
        find_assignment(skip_section(reader, start, &(Section){0})) != NULL)
        return start_entry(reader, line, number);
    text_repeat(&reader->value, "\n", (size_t)reader->skipped_lines);
    text_append_bytes(&reader->value, line, length_before_comment(&reader->entry, line));
    reader->skipped_lines = 0;
    return true;
}

bool document_read(Document *document, const char *path, const Text *bytes, Error *error) {
    char *text = decode_text(bytes);
    if (text == NULL)
        return FAIL(error, "%s:1:1: this is not a text file", path);
    Reader reader = {.document = document, .error = error, .entry.origin = copy_string(path)};
    bool is_good = true;
    int number = 1;
    for (char *rest = text; is_good && rest != NULL; number++)
        is_good = read_line(&reader, strsep(&rest, "\n"), number);
    is_good = finish_entry(&reader, is_good);
    free(reader.entry.origin);
    free(text);
    return is_good;
}

bool document_add_flag(Document *document, Section section, const char *flag, const char *key,
                       const char *value, Error *error) {
    Reader reader = {.document = document,
                     .error = error,
                     .entry = {.section = section,
                               .origin = copy_string(flag),
                               .is_flag = true,
                               .line = 1,
                               .key_column = 1}};
    char *text = utf8_repair(value);
    bool is_good = true;
    if (key == NULL) {
        is_good = start_entry(&reader, text, 1);
    } else {
        take_key(&reader.entry, key, strlen(key));
        /* A path keeps its bytes. */
        const char *line =
            is_one_of(key, "source library link compiler emulator include command results") ? value
                                                                                            : text;
        take_value(&reader, line, skip_blanks(line));
    }
    is_good = finish_entry(&reader, is_good);
    free(reader.entry.origin);
    free(text);
    return is_good;
}
