/* Cuts a line of delimited text into its cells. */
#ifndef ULPSCOPE_DEFINITION_RECORDED_CELLS_H
#define ULPSCOPE_DEFINITION_RECORDED_CELLS_H

#include "definition/recorded/columns.h"

typedef struct {
    char *texts[MOST_COLUMNS];
    char *labels[MOST_COLUMNS]; /* as in x=0.5; else NULL */
    size_t count;    /* up to the last that is not empty; more than the arrays hold if there are */
    bool is_comment; /* the cells are what follows its mark */
    bool has_open_quote;
} Cells;

/* The cells lie in the line, which is changed. The separator ' ' stands for any blanks. Blanks and
 * quotes around a cell, brackets around the line and a comment after it are dropped. */
void split_cells(Cells *cells, char *line, char separator);

#endif
