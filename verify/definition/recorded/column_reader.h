/* Turns the fields of one column into values of its type. */
#ifndef ULPSCOPE_DEFINITION_RECORDED_COLUMN_READER_H
#define ULPSCOPE_DEFINITION_RECORDED_COLUMN_READER_H

#include "definition/input_text.h"
#include "definition/recorded/digits.h"
#include "definition/recorded/notation.h"

/* The rest starts as 0. */
typedef struct {
    const Table *table;
    size_t role;
    Digits digits;
    uint64_t rounded_line; /* the first whose input is no value of the type */
    uint64_t mark_line;    /* the first that has a decimal mark */
    Notation notation;
    char mark;
    bool has_sure_mark; /* once it could not part thousands */
} ColumnReader;

/* Reads its field of the table's row. Only an input can be outside its type. */
InputReading column_read(ColumnReader *reader, double *value, Error *error);

/* After the last row: refuses what has stayed ambiguous, and adds the warnings. */
bool column_finish(const ColumnReader *reader, bool *has_few_digits, Error *error);

#endif
