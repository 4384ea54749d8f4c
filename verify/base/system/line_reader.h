/* Reads a text file of any size line by line, in the encodings and with the line ends that
 * decode_text knows. Bytes that are not UTF-8 stay as they are. */
#ifndef ULPSCOPE_BASE_SYSTEM_LINE_READER_H
#define ULPSCOPE_BASE_SYSTEM_LINE_READER_H

#include "base/util/error.h"

#include <stdint.h>

typedef struct LineReader LineReader;

typedef struct {
    char *text; /* NULL at the end of the file. It lasts until the next line, and may be changed */
    uint64_t number;
    bool has_line_end;
} TextLine;

/* NULL on an error. The path must outlive it. */
LineReader *line_reader_open(const char *path, Error *error);
void line_reader_close(LineReader *reader);
void line_reader_rewind(LineReader *reader);
bool line_reader_next(LineReader *reader, TextLine *line, Error *error);

#endif
