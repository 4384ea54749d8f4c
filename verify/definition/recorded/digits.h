/* Tells whether the decimals of a column have enough digits to name one value each.
 *
 * No single number shows that: 0.1 is the shortest form of a float32, and also what %g makes of its
 * neighbours. So this goes by the most digits that any number of the column has, and by a count of
 * decimals at which most of them end. */
#ifndef ULPSCOPE_DEFINITION_RECORDED_DIGITS_H
#define ULPSCOPE_DEFINITION_RECORDED_DIGITS_H

#include "base/number/type.h"
#include "definition/recorded/field.h"

/* `Digits digits = {0}` has seen none. */
typedef struct {
    int most_digits;
    bool is_padded;   /* one has a 0 as its last decimal */
    uint64_t inexact; /* numbers that are not just a value of the type */
    /* Of those, the one whose first digit is worth the most ULPs: */
    double widest;
    uint64_t widest_line;
    /* Of those without an exponent: */
    int finest_place;
    uint64_t at_finest; /* that end there */
    double least_ulp;
    uint64_t least_line;
} Digits;

/* `value` is the nearest of the type to a decimal. */
void digits_add(Digits *digits, const NumberType *type, const Field *field, double value,
                uint64_t line);

/* Returns the line of a number that could stand for several values, or 0. People choose short
 * inputs, so those are in doubt only if a format seems to have cut them. */
uint64_t find_too_few_digits(const Digits *digits, bool is_input);

/* Returns how many tell all values of a type apart. */
int digits_needed(const NumberType *type);

#endif
