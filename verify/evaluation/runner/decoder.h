/* Turns the bits of results, as another process gives them, into words and values. */
#ifndef ULPSCOPE_EVALUATION_RUNNER_DECODER_H
#define ULPSCOPE_EVALUATION_RUNNER_DECODER_H

#include "evaluation/kernel/kernels.h"

/* `Decoder decoder = {0}` is empty. */
typedef struct {
    const NumberType *type;
    const Kernels *kernels;
    Word *words; /* for each bit pattern of a type of under 32 bits */
} Decoder;

Decoder decoder_for(const NumberType *type, const Kernels *kernels);
void decoder_clear(Decoder *decoder);

/* Each result takes `size` bytes. Returns the words: in `room`, or the bits themselves. */
Word *decode_words(const Decoder *decoder, void *bits, size_t size, size_t count, Word *room);

/* Each result takes as many bytes as its type has. */
void decode_values(const Decoder *decoder, const void *bits, size_t count, double *values);

#endif
