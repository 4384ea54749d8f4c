/* Results in bulk, as the kernels take them: 32 bits for each, whatever their type. */
#ifndef ULPSCOPE_BASE_NUMBER_WORD_H
#define ULPSCOPE_BASE_NUMBER_WORD_H

#include "base/number/type.h"

typedef union {
    float real;    /* the value of a floating type */
    int32_t whole; /* the raw integer of any other, less word_offset */
    uint32_t bits;
} Word;

/* It lets the words of an unsigned type compare as signed ones. */
static inline double word_offset(const NumberType *type) {
    return type->least == 0 ? 0x1p31 : 0;
}

static inline double word_value(const NumberType *type, Word word) {
    return type_is_floating(type) ? word.real : (word.whole + word_offset(type)) * type->least_ulp;
}

static inline Word word_of(const NumberType *type, double value) {
    return type_is_floating(type)
               ? (Word){.real = (float)value}
               : (Word){.whole = (int32_t)(value / type->least_ulp - word_offset(type))};
}

static inline const float *reals_in(const Word *words) {
    return &words->real;
}

#endif
