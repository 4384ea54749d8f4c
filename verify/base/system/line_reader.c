#include "base/system/line_reader.h"

#include "base/util/memory.h"
#include "base/util/unicode.h"

#include <errno.h>
#include <iconv.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* A block becomes at most twice as many bytes of UTF-8. */
enum { BLOCK_BYTES = 1 << 16, LONGEST_LINE = 1 << 16, TEXT_BYTES = LONGEST_LINE + 2 * BLOCK_BYTES };

struct LineReader {
    const char *path;
    FILE *file;
    bool is_wide;
    iconv_t converter;
    char block[BLOCK_BYTES];
    size_t unconverted; /* bytes at its start */
    char text[TEXT_BYTES + 1];
    size_t next;
    size_t end;
    bool follows_return;
    uint64_t number;
};

LineReader *line_reader_open(const char *path, Error *error) {
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        error_set(error, "%s: cannot read: %s", path, strerror(errno));
        return NULL;
    }
    LineReader *reader = allocate(1, sizeof(LineReader));
    reader->path = path;
    reader->file = file;
    char head[4];
    const char *encoding =
        wide_encoding(&(Text){head, fread(head, 1, sizeof head, file), sizeof head});
    reader->converter = encoding != NULL ? iconv_open("UTF-8", encoding) : reader->converter;
    reader->is_wide = encoding != NULL && (intptr_t)reader->converter != -1;
    line_reader_rewind(reader);
    return reader;
}

void line_reader_close(LineReader *reader) {
    if (reader == NULL)
        return;
    if (reader->is_wide)
        iconv_close(reader->converter);
    fclose(reader->file);
    free(reader);
}

void line_reader_rewind(LineReader *reader) {
    fseek(reader->file, 0, SEEK_SET);
    reader->unconverted = reader->next = reader->end = 0;
    reader->text[0] = '\0';
    reader->follows_return = false;
    reader->number = 0;
}

static bool refuse(const LineReader *reader, const char *cause, Error *error) {
    return FAIL(error, "%s:%" PRIu64 ": %s", reader->path, reader->number + 1, cause);
}

/* Adds more text after what is left, and sets how much of the file that took. */
static bool refill(LineReader *reader, size_t *length, Error *error) {
    memmove(reader->text, reader->text + reader->next, reader->end - reader->next);
    reader->end -= reader->next;
    reader->next = 0;
    char *to = reader->text + reader->end;
    *length = fread(reader->is_wide ? reader->block + reader->unconverted : to, 1,
                    BLOCK_BYTES - reader->unconverted, reader->file);
    if (ferror(reader->file))
        return refuse(reader, strerror(errno), error);
    if (reader->is_wide) {
        char *from = reader->block;
        size_t room = TEXT_BYTES - reader->end;
        reader->unconverted += *length;
        if (iconv(reader->converter, &from, &reader->unconverted, &to, &room) == (size_t)-1 &&
            errno != EINVAL)
            return refuse(reader, "this is not a text file", error);
        memmove(reader->block, from, reader->unconverted);
    } else {
        to += *length;
    }
    reader->end = (size_t)(to - reader->text);
    *to = '\0';
    return *length > 0 || reader->unconverted == 0 ||
           refuse(reader, "the file is cut off within a character", error);
}

/* Files that were joined have a byte-order mark for each. DOS ends a file with Ctrl-Z. */
static void take_line(LineReader *reader, size_t length, TextLine *line) {
    char *text = reader->text + reader->next;
    *line = (TextLine){text, ++reader->number, text[length] != '\0'};
    reader->follows_return = text[length] == '\r';
    reader->next += length + line->has_line_end;
    text[length - (!line->has_line_end && text[length - 1] == '\x1a')] = '\0';
    while (line->text[0] == "\uFEFF"[0] && starts_with(line->text, "\uFEFF"))
        line->text += strlen("\uFEFF");
}

bool line_reader_next(LineReader *reader, TextLine *line, Error *error) {
    for (size_t added = 1;;) {
        if (reader->follows_return && reader->next < reader->end) {
            reader->next += reader->text[reader->next] == '\n';
            reader->follows_return = false;
        }
        const char *text = reader->text + reader->next;
        const size_t length = strcspn(text, "\r\n");
        const bool is_whole = reader->next + length < reader->end;
        if (is_whole && text[length] == '\0')
            return refuse(reader, "this is not a text file: it has a zero byte", error);
        if (length >= LONGEST_LINE)
            return refuse(reader, "this line is longer than the limit of 65,535 bytes", error);
        if (is_whole || (added == 0 && length > 0)) {
            take_line(reader, length, line);
            return true;
        }
        if (added == 0) {
            *line = (TextLine){.number = reader->number};
            return true;
        }
        if (!refill(reader, &added, error))
            return false;
    }
}
