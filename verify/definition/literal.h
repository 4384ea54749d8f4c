/* Reads a number exactly, as C, Fortran, Rust, Sollya, Mathematica or a paper writes it. */
#ifndef ULPSCOPE_DEFINITION_LITERAL_H
#define ULPSCOPE_DEFINITION_LITERAL_H

#include "calculus/functions/mpfr.h"

#include <stdbool.h>

typedef struct {
    size_t length;
    char letter;         /* a 'b', 'd' or 'f' that was read as part of the number, or 0 */
    const char *problem; /* NULL if all is well */
} Literal;

bool starts_literal(const char *text);
bool starts_with_hex(const char *text);
Literal read_literal(mpq_t value, const char *text, bool takes_whole_hex);

/* Reads superscript digits with their sign. Returns the bytes read: 0 if there are none. */
size_t read_superscript(long *value, const char *text);

/* The bytes of a minus sign, or of a dash used for one, at the start of the text. */
size_t minus_length(const char *text);

/* The same for a multiplication sign that is not ASCII. */
size_t times_length(const char *text);

#endif
