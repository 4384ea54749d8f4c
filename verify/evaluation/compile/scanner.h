/* Splits C or C++ into words and marks, as far as is needed to find names in it. It takes a source
 * as it is written, or as the preprocessor prints it. */
#ifndef ULPSCOPE_EVALUATION_COMPILE_SCANNER_H
#define ULPSCOPE_EVALUATION_COMPILE_SCANNER_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *start; /* of the token: a word, a literal, or one other character */
    size_t length;
    int line;
    bool is_in_directive;
    /* From the preprocessor's line markers: */
    const char *file; /* NULL before the first */
    size_t file_length;
    bool is_in_system_header;
} Scanner;

/* The scanner stands before the first token. */
Scanner scanner_for(const char *text);

/* Passes over blanks, comments and line markers. False at the end. */
bool scanner_advance(Scanner *scanner);

bool scanner_is(const Scanner *scanner, const char *token);
bool scanner_is_name(const Scanner *scanner);

/* Whether it is a name and an opening bracket follows. */
bool scanner_is_call(const Scanner *scanner);

/* Each is a new string, which the caller frees. */
char *scanner_token(const Scanner *scanner);
char *scanner_file(const Scanner *scanner);

/* At the first place that has the name; with a `length` of 0 if none has. */
Scanner scanner_find(const char *text, const char *name);

#endif
