/* Arrays of the bits of values, with `size` bytes for each. */
#ifndef ULPSCOPE_BASE_NUMBER_PACKED_H
#define ULPSCOPE_BASE_NUMBER_PACKED_H

#include "base/number/numerics.h"

#include <stddef.h>

uint64_t packed_at(const void *array, size_t size, size_t index);

/* Takes an array for each variable, and the size of its values. */
Input packed_input(const Numerics *numerics, const void *const *arrays, const size_t *sizes,
                   size_t index);

/* Stores first, first + step and so on, from an index. */
void pack_bits(void *array, size_t size, size_t index, uint64_t first, uint64_t step, size_t count);

/* Packs the values of ordinals that have one sign. */
void pack_ordinals(void *array, size_t size, size_t index, const NumberType *type, Ordinal first,
                   Ordinal step, size_t count);

#endif
