/* How equal pieces of the interval become the rows of a table. */
#ifndef ULPSCOPE_TOOLS_FIT_PIECES_H
#define ULPSCOPE_TOOLS_FIT_PIECES_H

#include "tools/fit/problem.h"

/* Fills in one problem for each piece, with its own centre: its start, or under relative error a
 * zero of the reference. */
void cut_into_pieces(Problem *pieces, const Problem *whole);

/* Whether each variable is the fraction of the index, which needs no table of centres. */
bool variable_is_fraction(const Problem *pieces);

/* The index of x's piece, with a fraction: (x - 1)*8. */
void write_index(Text *text, const Problem *problem);

/* The inputs that the formula's arithmetic gives to this piece. */
Stretch piece_inputs(const Problem *piece);

#endif
