/* The other end of a Mailbox. The user's compiler builds this with the user's flags, -ffast-math
 * among them. It defines no global name, and calls nothing but system.h. */
#ifndef ULPSCOPE_EVALUATION_HARNESS_SERVER_H
#define ULPSCOPE_EVALUATION_HARNESS_SERVER_H

#include "evaluation/harness/guard.h"
#include "evaluation/harness/single.h"

typedef uint32_t FourBits __attribute__((vector_size(16), may_alias));

#define REFUSE(cause) (system_send(STDERR_FILENO, cause "\n", sizeof(cause)), system_exit(1))

static inline Mailbox *server_connect(char **arguments) {
    system_forbid_core_file();
    Mailbox *mailbox = system_map((int)read_decimal(arguments[SERVER_MEMORY]),
                                  read_decimal(arguments[SERVER_MEMORY_SIZE]));
    if (mailbox == NULL)
        REFUSE("it cannot share memory with ulpscope");
    if (mailbox->byte_order != BYTE_ORDER_MARK)
        REFUSE("its byte order is not that of this machine, which is not supported");
    mailbox->stage = STAGE_LOADING;
    return mailbox;
}

/* The step may be -1 as an unsigned number, to which -fsanitize=integer would object. */
#ifdef __clang__
__attribute__((no_sanitize("integer")))
#endif
static inline void
fill_inputs(Bits *inputs, const Request *request, uint32_t done, uint32_t count) {
    const uint32_t step = request->step;
    FourBits bits = request->first_bits + (done + (FourBits){0, 1, 2, 3}) * step;
    for (FourBits *next = (FourBits *)inputs; next < (FourBits *)(inputs + count); next += 4) {
        next[0] = bits;
        next[1] = bits + 4 * step;
        next[2] = bits + 8 * step;
        next[3] = bits + 12 * step;
        bits += 16 * step;
    }
}

/* Up to a multiple of the lanes, which are a power of two from 4. */
OUT_OF_LINE void fill_with(volatile Bits *array, uint32_t value, uint32_t first, uint32_t end,
                           uint32_t lanes) {
    for (; first % 4 != 0; first++)
        array[first] = value;
    for (; first < end || (first & (lanes - 1)) != 0; first += 4)
        *(volatile FourBits *)(array + first) = (FourBits){value, value, value, value};
}

OUT_OF_LINE const void *pack(const Bits *inputs, uint32_t size, uint32_t count) {
    static HalfBits packed[LONGEST_CALL + MOST_LANES] __attribute__((aligned(64)));
    if (size == sizeof(Bits))
        return inputs;
    const uint32_t padded = (count + MOST_LANES - 1) / MOST_LANES * MOST_LANES;
    for (uint32_t i = 0; i < padded; i++) {
        if (size == sizeof(HalfBits))
            packed[i] = (uint16_t)inputs[i];
        else
            ((uint8_t *)packed)[i] = (uint8_t)inputs[i];
    }
    return packed;
}

static inline void unpack(Bits *results, const void *packed, uint32_t size, uint32_t count) {
    if (size == sizeof(Bits))
        for (uint32_t i = 0; i < count; i++)
            ((volatile Bits *)results)[i] = ((const Bits *)packed)[i];
    else if (size == sizeof(HalfBits))
        for (uint32_t i = 0; i < count; i++)
            results[i] = ((const HalfBits *)packed)[i];
    else
        for (uint32_t i = 0; i < count; i++)
            results[i] = ((const uint8_t *)packed)[i];
}

/* A whole call, straight into the mailbox. What follows its results is not yet in use. */
static inline void call_directly(LoopFunction *loop, Mailbox *mailbox, uint32_t guard,
                                 void *results, const void *in, const void *second) {
    const size_t bytes = (size_t)LONGEST_CALL * mailbox->result_size;
    guard_set((Byte *)results + bytes, guard);
    /* The next call's guard is far from all that is cached, and would hold up its stores. */
    if (guard > 0)
        __builtin_prefetch((Byte *)results + 2 * bytes, 1);
    loop(results, in, second, LONGEST_CALL);
    guard_check(mailbox, results, LONGEST_CALL, LONGEST_CALL, guard);
}

/* Any other call. Returns its results, where a floating one that is not written is a NaN. */
static inline const Byte *call_aside(LoopFunction *loop, Mailbox *mailbox, uint32_t guard,
                                     const void *in, const void *second, uint32_t length) {
    static Byte room[(size_t)2 * WIDE_GUARD + (LONGEST_CALL + MOST_LANES) * sizeof(uint64_t)]
        __attribute__((aligned(64)));
    Byte *results = room + WIDE_GUARD;
    const uint32_t bytes = length * mailbox->result_size;
    fill_with((Bits *)results, UINT32_MAX, 0, (bytes + 3) / 4, 4);
    const uint32_t front = guard > NARROW_GUARD ? guard : 0;
    guard_set(results - front, front);
    guard_set(results + bytes, guard);
    loop(results, in, second, length);
    if (front > 0)
        guard_check(mailbox, results, length, -(int32_t)(front / mailbox->result_size), front);
    guard_check(mailbox, results, length, (int32_t)length, guard);
    return results;
}

/* `count` inputs from number `done` on, in a call of this length. */
static inline void serve_run(LoopFunction *loop, Mailbox *mailbox, const Request *request,
                             uint32_t done, uint32_t count, uint32_t length) {
    static Bits inputs[LONGEST_CALL + MOST_LANES] __attribute__((aligned(64)));
    const uint32_t input_size = mailbox->argument_sizes[0];
    const uint32_t result_size = mailbox->result_size;
    const uint32_t lanes = input_size == sizeof(Bits) ? LINE_LANES : MOST_LANES;
    Bits *results = (Bits *)mailbox->results + request->offset + done;
    if (count > 1)
        fill_inputs(inputs, request, done, count);
    if (count == LONGEST_CALL && result_size == sizeof(Bits)) {
        call_directly(loop, mailbox, request->guard, results, pack(inputs, input_size, count),
                      inputs);
        return;
    }
    const uint32_t last =
        (uint32_t)(request->first_bits + (uint64_t)(done + count - 1) * request->step);
    fill_with(inputs, last, count > 1 ? count : 0, length, lanes);
    const void *in = pack(inputs, input_size, length);
    unpack(results, call_aside(loop, mailbox, request->guard, in, inputs, length), result_size,
           count);
}

/* Serves `count` inputs of a list from number `done` on, in a call of this length. */
static inline void serve_list(LoopFunction *loop, Mailbox *mailbox, uint32_t guard, uint32_t done,
                              uint32_t count, uint32_t length) {
    static Byte spare[LIST_OF_RESULTS][(LONGEST_CALL + MOST_LANES) * sizeof(uint64_t)]
        __attribute__((aligned(64)));
    const uint32_t result_size = mailbox->result_size;
    Byte *lists[LIST_COUNT];
    for (int list = 0; list < LIST_COUNT; list++)
        lists[list] =
            (Byte *)mailbox->lists[list] +
            (size_t)done * (list == LIST_OF_RESULTS ? result_size : mailbox->argument_sizes[list]);
    if (count == LONGEST_CALL) {
        call_directly(loop, mailbox, guard, lists[LIST_OF_RESULTS], lists[0], lists[1]);
        return;
    }
    const uint32_t padded = (length + MOST_LANES - 1) / MOST_LANES * MOST_LANES;
    for (int list = 0; list < LIST_OF_RESULTS; list++) {
        const uint32_t size = mailbox->argument_sizes[list];
        Byte *end = spare[list] + (size_t)count * size;
        copy_bytes(spare[list], lists[list], (size_t)count * size);
        for (volatile Byte *next = end; next < spare[list] + (size_t)padded * size; next++)
            *next = *(next - size);
    }
    copy_bytes(lists[LIST_OF_RESULTS], call_aside(loop, mailbox, guard, spare[0], spare[1], length),
               (size_t)count * result_size);
}

static inline void serve_in_arrays(LoopFunction *loop, Mailbox *mailbox, const Request *request) {
    for (uint32_t done = 0; done < request->count; done += request->per_call) {
        mailbox->progress = done;
        const uint32_t count =
            request->count - done < request->per_call ? request->count - done : request->per_call;
        const uint32_t length =
            (count + request->multiple - 1) / request->multiple * request->multiple;
        if (request->is_list)
            serve_list(loop, mailbox, request->guard, done, count, length);
        else
            serve_run(loop, mailbox, request, done, count, length);
    }
}

static inline void serve_request(LoopFunction *loop, Mailbox *mailbox) {
    Request request;
    copy_bytes(&request, &mailbox->request, sizeof request);
    if (request.lanes == 0)
        serve_in_arrays(loop, mailbox, &request);
    else if (!SERVES_SINGLY)
        __builtin_trap();
    else if (request.wants_status)
        serve_statuses(loop, mailbox, &request);
    else
        serve_singly(loop, mailbox, &request);
    const uint32_t modes = current_modes();
    mailbox->modes |= modes | ((mailbox->wanted_modes & ~modes) != 0 ? MODE_LEFT : 0);
}

#if defined ULPSCOPE_TIMED && !defined ULPSCOPE_BARE
/* The time is taken here, so that no wait to be woken is a part of it. */
static inline void serve_repeatedly(LoopFunction *loop, Mailbox *mailbox) {
    const uint64_t processor_start = system_nanoseconds(CLOCK_THREAD_CPUTIME_ID);
    const uint64_t start = system_nanoseconds(CLOCK_MONOTONIC);
    for (uint32_t left = mailbox->request.repeats + 1; left > 0; left--)
        serve_request(loop, mailbox);
    mailbox->elapsed_nanoseconds = system_nanoseconds(CLOCK_MONOTONIC) - start;
    mailbox->processor_nanoseconds = system_nanoseconds(CLOCK_THREAD_CPUTIME_ID) - processor_start;
}
#else
#define serve_repeatedly serve_request
#endif

/* Sends a byte, and then one for each byte that it receives, once the request is done. */
static inline __attribute__((noreturn)) void server_run(LoopFunction *loop, Mailbox *mailbox,
                                                        char **arguments) {
    const int channel = (int)read_decimal(arguments[SERVER_CHANNEL]);
    enter_modes(mailbox->wanted_modes);
    if ((mailbox->wanted_modes & ~current_modes()) != 0) {
        mailbox->stage = STAGE_LACKS_MODE;
        system_exit(1);
    }
    if (mailbox->wants_flags && !CAN_READ_FLAGS) {
        mailbox->stage = STAGE_LACKS_FLAGS;
        system_exit(1);
    }
    mailbox->stage = STAGE_READY;
    while (system_send(channel, "", 1) && system_await_byte(channel))
        serve_repeatedly(loop, mailbox);
    system_exit(0);
}

#endif
