/* How the numbers of a column stand for values of its type. */
#ifndef ULPSCOPE_DEFINITION_RECORDED_NOTATION_H
#define ULPSCOPE_DEFINITION_RECORDED_NOTATION_H

#include "definition/recorded/table.h"

/* Bits after a 0x are read as such in any of these. */
typedef enum {
    NOTATION_VALUE,
    NOTATION_RAW,  /* the integer that holds a value of fixed point */
    NOTATION_BITS, /* as a decimal integer, with or without a sign */
    NOTATION_HEX,  /* the bits, without a 0x */
    NOTATION_COUNT
} Notation;

/* Takes one for each role from the key `notation`, or else from as many rows as it takes to be
 * sure. The table is then at its start again. */
bool find_notations(Table *table, Notation *notations, Error *error);

#endif
