/* What Bernd Kohler's "Cheap Sine with < 10^-4 Error" prints, as data. */
#ifndef ULPSCOPE_TOOLS_PAPER_PRINTED_H
#define ULPSCOPE_TOOLS_PAPER_PRINTED_H

#include "tools/paper/derivation.h"

enum { MOST_PRINTED = 64, ALL_DIGITS = 50 };

typedef struct {
    const char *part; /* of the paper that starts here, or NULL */
    const char *label;
    Quantity quantity;
    const char *text;       /* a number as printed, or the name of a closed form */
    const char *expression; /* that closed form, in n (the best x1), x1, x2 and D; else NULL */
    int digits;             /* on record as agreeing; ALL_DIGITS if every printed one does */
    int slip;               /* its number, if it is on record as one; else 0 */
} Printed;

extern const Printed printed_numbers[];
extern const size_t printed_count;

/* What the paper prints for a quantity: the first closed form, or number, that is no slip. */
const char *printed_value(Quantity quantity);

#endif
