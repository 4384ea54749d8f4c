/* Reads one input or pair, as --at and the lines of a list give it. */
#ifndef ULPSCOPE_DEFINITION_INPUT_TEXT_H
#define ULPSCOPE_DEFINITION_INPUT_TEXT_H

#include "base/number/numerics.h"
#include "base/util/error.h"

typedef enum { INPUT_READ, INPUT_OUTSIDE_TYPE, INPUT_UNREADABLE } InputReading;

/* A value is a constant, rounded to nearest; inf, nan or snan; all the bits in hexadecimal; or
 * `raw N`. A comma or a blank parts two. Unless it is read, the error is set, and starts with the
 * origin. */
InputReading read_input(const char *origin, const char *text, const Numerics *numerics,
                        Input *input, Error *error);

/* The same for one value. */
InputReading read_number(const char *origin, const char *text, const NumberType *type,
                         double *number, Error *error);

#endif
