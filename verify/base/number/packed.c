#include "base/number/packed.h"

uint64_t packed_at(const void *array, size_t size, size_t index) {
    return size == sizeof(uint64_t)   ? ((const uint64_t *)array)[index]
           : size == sizeof(uint32_t) ? ((const uint32_t *)array)[index]
           : size == sizeof(uint16_t) ? ((const uint16_t *)array)[index]
                                      : ((const uint8_t *)array)[index];
}

Input packed_input(const Numerics *numerics, const void *const *arrays, const size_t *sizes,
                   size_t index) {
    double values[MAX_ARITY] = {0};
    for (Variable variable = 0; variable < numerics->arity; variable++)
        values[variable] = type_value(&numerics->arguments[variable],
                                      packed_at(arrays[variable], sizes[variable], index));
    return (Input){values[VARIABLE_X], values[VARIABLE_Y]};
}

/* In vectors, which -O2 would not use for a loop of unknown length. */
#define DEFINE_PACKING(name, Bits)                                                                 \
    static void name(char *to, uint64_t first, uint64_t step, size_t count) {                      \
        typedef Bits Vector __attribute__((vector_size(16)));                                      \
        enum { LANES = sizeof(Vector) / sizeof(Bits) };                                            \
        Vector bits;                                                                               \
        for (size_t lane = 0; lane < LANES; lane++)                                                \
            bits[lane] = (Bits)(first + lane * step);                                              \
        for (; count >= LANES; count -= LANES, to += sizeof bits) {                                \
            memcpy(to, &bits, sizeof bits);                                                        \
            bits += (Bits)(LANES * step);                                                          \
        }                                                                                          \
        const Vector rest = bits;                                                                  \
        memcpy(to, &rest, count * sizeof(Bits));                                                   \
    }

DEFINE_PACKING(pack_8, uint8_t)
DEFINE_PACKING(pack_16, uint16_t)
DEFINE_PACKING(pack_32, uint32_t)
DEFINE_PACKING(pack_64, uint64_t)

void pack_bits(void *array, size_t size, size_t index, uint64_t first, uint64_t step,
               size_t count) {
    (size == sizeof(uint64_t)   ? pack_64
     : size == sizeof(uint32_t) ? pack_32
     : size == sizeof(uint16_t) ? pack_16
                                : pack_8)((char *)array + index * size, first, step, count);
}

void pack_ordinals(void *array, size_t size, size_t index, const NumberType *type, Ordinal first,
                   Ordinal step, size_t count) {
    const bool bits_fall = type_is_floating(type) && first < ordinal_of_zero(type);
    pack_bits(array, size, index, bits_at(type, first), (uint64_t)(bits_fall ? -step : step),
              count);
}
