#include "evaluation/runner/decoder.h"

#include "base/number/packed.h"
#include "base/util/memory.h"

#include <string.h>

Decoder decoder_for(const NumberType *type, const Kernels *kernels) {
    Decoder decoder = {type, kernels, NULL};
    if (type->bits >= 32)
        return decoder;
    decoder.words = allocate((size_t)ordinal_count(type), sizeof(Word));
    for (Ordinal bits = 0; bits < ordinal_count(type); bits++)
        decoder.words[bits] = word_of(type, type_value(type, (uint64_t)bits));
    return decoder;
}

void decoder_clear(Decoder *decoder) {
    free(decoder->words);
    *decoder = (Decoder){0};
}

/* Floats and signed integers of 32 bits are their own words. */
static bool bits_are_words(const Decoder *decoder) {
    return decoder->words == NULL && decoder->type->least < 0;
}

Word *decode_words(const Decoder *decoder, void *bits, size_t size, size_t count, Word *room) {
    if (bits_are_words(decoder))
        return bits;
    const uint32_t mask = (uint32_t)(ordinal_count(decoder->type) - 1);
    const uint32_t *wide = bits;
    const Word *table = decoder->words;
    if (table == NULL)
        for (size_t i = 0; i < count; i++)
            room[i].bits = wide[i] ^ SIGN_BIT;
    else if (size == sizeof *wide)
        for (size_t i = 0; i < count; i++)
            room[i] = table[wide[i] & mask];
    else
        for (size_t i = 0; i < count; i++)
            room[i] = table[packed_at(bits, size, i)];
    return room;
}

void decode_values(const Decoder *decoder, const void *bits, size_t count, double *values) {
    const NumberType *type = decoder->type;
    const size_t size = (size_t)type->bits / 8;
    if (type_is_float64(type))
        memcpy(values, bits, count * sizeof(double));
    else if (bits_are_words(decoder))
        decoder->kernels->widen_words(type, bits, count, values);
    else
        for (size_t i = 0; i < count; i++)
            values[i] = decoder->words != NULL
                            ? word_value(type, decoder->words[packed_at(bits, size, i)])
                            : type_value(type, packed_at(bits, size, i));
}
