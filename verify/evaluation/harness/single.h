/* Gives each input a call to itself, in which the other lanes have known values. */
#ifndef ULPSCOPE_EVALUATION_HARNESS_SINGLE_H
#define ULPSCOPE_EVALUATION_HARNESS_SINGLE_H

#include "evaluation/harness/control.h"
#include "evaluation/harness/status.h"
#include "evaluation/harness/system.h"

/* Compiling this file is a fifth of a short build, so a program has it only if it must. */
#ifdef ULPSCOPE_SINGLY
enum { SERVES_SINGLY = 1 };
#else
enum { SERVES_SINGLY = 0 };
#endif

/* The arrays are aligned, and have room up to the end of the last vector. `second` has the second
 * arguments, if there are any. */
typedef void LoopFunction(void *out, const void *in, const void *second, size_t count);

typedef uint16_t HalfBits __attribute__((may_alias));
typedef uint64_t WideBits __attribute__((may_alias));

static inline uint64_t load_lane(const void *array, uint32_t size, uint32_t index) {
    return size == sizeof(Bits)       ? ((const Bits *)array)[index]
           : size == sizeof(WideBits) ? ((const WideBits *)array)[index]
           : size == sizeof(HalfBits) ? ((const HalfBits *)array)[index]
                                      : ((const Byte *)array)[index];
}

static inline void store_lane(void *array, uint32_t size, uint32_t index, uint64_t bits) {
    if (size == sizeof(Bits))
        ((volatile Bits *)array)[index] = (uint32_t)bits;
    else if (size == sizeof(WideBits))
        ((volatile WideBits *)array)[index] = bits;
    else if (size == sizeof(HalfBits))
        ((volatile HalfBits *)array)[index] = (uint16_t)bits;
    else
        ((volatile Byte *)array)[index] = (uint8_t)bits;
}

/* A vector has at least 8 bytes, so it is filled in words of that size. */
static inline void fill_lanes(WideBits *array, const Request *request, uint32_t size, uint64_t bits,
                              const WideBits *neighbours, uint32_t lane) {
    const uint32_t in_vector = request->lanes * size / 8;
    uint64_t copies = bits;
    for (uint32_t width = 8 * size; width < 64; width *= 2)
        copies |= copies << width;
    for (uint32_t word = 0; word < request->multiple * size / 8; word++)
        ((volatile WideBits *)array)[word] =
            request->is_mixed ? neighbours[word & (in_vector - 1)] : copies;
    store_lane(array, size, lane, bits);
}

typedef struct {
    WideBits arguments[2][LONGEST_SINGLE_CALL];
    WideBits results[LONGEST_SINGLE_CALL + MOST_LANES];
} SingleCall;

/* Fills the arguments for input number `index` of a request, and returns its lane. */
static inline uint32_t prepare_single(SingleCall *call, const Mailbox *mailbox,
                                      const Request *request, uint32_t index) {
    const uint32_t *sizes = mailbox->argument_sizes;
    const uint64_t in_run =
        (request->first_bits + (uint64_t)index * request->step) & UINT64_MAX >> (64 - 8 * sizes[0]);
    const uint64_t first =
        request->is_list ? load_lane(mailbox->lists[0], sizes[0], index) : in_run;
    const uint64_t second = mailbox->arity > 1 ? load_lane(mailbox->lists[1], sizes[1], index) : 0;
    if (request->multiple == 1) {
        store_lane(call->arguments[0], sizes[0], 0, first);
        store_lane(call->arguments[1], sizes[1], 0, second);
        return 0;
    }
    const uint32_t choice = neighbour_choice(first, second);
    const uint32_t lane = choice & (request->lanes - 1);
    fill_lanes(call->arguments[0], request, sizes[0], first, mailbox->neighbours[0][choice >> 8],
               lane);
    if (mailbox->arity > 1)
        fill_lanes(call->arguments[1], request, sizes[1], second,
                   mailbox->neighbours[1][choice >> 8], lane);
    return lane;
}

static inline void serve_statuses(LoopFunction *loop, Mailbox *mailbox, const Request *request) {
    static SingleCall call __attribute__((aligned(64)));
    volatile int *errno_address = ERRNO_ADDRESS;
    take_status(errno_address);
    for (uint32_t index = 0; index < request->count; index++) {
        mailbox->progress = index;
        prepare_single(&call, mailbox, request, index);
        loop(call.results, call.arguments[0], call.arguments[1], request->multiple);
        mailbox->statuses[index] = take_status(errno_address);
    }
}

/* A floating result that the code does not write is a NaN. */
static inline void serve_singly(LoopFunction *loop, Mailbox *mailbox, const Request *request) {
    static SingleCall call __attribute__((aligned(64)));
    const uint32_t size = mailbox->result_size;
    for (uint32_t index = 0; index < request->count; index++) {
        mailbox->progress = index;
        const uint32_t lane = prepare_single(&call, mailbox, request, index);
        store_lane(call.results, size, lane, UINT64_MAX);
        loop(call.results, call.arguments[0], call.arguments[1], request->multiple);
        const uint64_t result = load_lane(call.results, size, lane);
        if (request->is_list)
            store_lane(mailbox->lists[LIST_OF_RESULTS], size, index, result);
        else
            store_lane(mailbox->results, sizeof(Bits), request->offset + index, result);
    }
}

#endif
