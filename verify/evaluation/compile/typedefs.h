/* The C types of a wrapper's inputs and results. */
#ifndef ULPSCOPE_EVALUATION_COMPILE_TYPEDEFS_H
#define ULPSCOPE_EVALUATION_COMPILE_TYPEDEFS_H

#include "definition/signature.h"

/* Writes three for each of x, y and the result: ulpscope_x_element; ulpscope_x, which is what the
 * function takes, a vector or the same; and ulpscope_x_memory, to load that from an array. */
void write_typedefs(Text *code, const Signature *signature, const Numerics *numerics);

#endif
