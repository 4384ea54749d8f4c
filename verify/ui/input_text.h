/* Reads the input that --at names. */
#ifndef ULPSCOPE_UI_INPUT_TEXT_H
#define ULPSCOPE_UI_INPUT_TEXT_H

#include "base/number/numerics.h"
#include "base/util/error.h"

/* A constant, rounded to nearest; inf or nan; all the bits in hexadecimal; or `raw N`. */
bool read_input(const char *text, const Numerics *numerics, Input *input, Error *error);

#endif
