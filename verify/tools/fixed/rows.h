/* Takes a folded input u to the variable t of a polynomial, and in a table also to the index i of
 * its row. */
#ifndef ULPSCOPE_TOOLS_FIXED_ROWS_H
#define ULPSCOPE_TOOLS_FIXED_ROWS_H

#include "tools/fixed/fold.h"

typedef enum {
    ROWS_FROM_ZERO, /* One row has the powers of u itself. */
    ROWS_OF_PARITY, /* One row has only the odd or the even ones. */
    ROWS_CENTRED,
    ROWS_EQUAL,
    ROWS_OCTAVES
} RowsKind;

/* On these inputs, u is origin + t 2^step_bits. */
typedef struct {
    Bounds inputs;
    double origin;
    int step_bits;
} Row;

typedef struct {
    Numeral variable;
    Row *all; /* The caller frees it. */
    size_t count;
} Rows;

/* Equal rows are at most `pieces`, which is a power of two. t gets at most half of the bits of the
 * arithmetic. */
Rows add_rows(Scheme *scheme, const Fold *fold, RowsKind kind, size_t pieces);

/* Returns the expression shifted to the right, or with a negative count to the left. */
Numeral shifted(Numeral expression, int count);

#endif
