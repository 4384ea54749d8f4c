/* The memory that ulpscope shares with the program that runs the code under test. They share
 * nothing else, so neither a wild write nor a changed floating-point mode can reach the reference.
 * That program may be for another processor, so every field has a fixed size. */
#ifndef ULPSCOPE_EVALUATION_HARNESS_MAILBOX_H
#define ULPSCOPE_EVALUATION_HARNESS_MAILBOX_H

#include <stdint.h>

enum {
    LONGEST_CALL = 4096, /* inputs */
    LONGEST_LIST = 8 * LONGEST_CALL,
    MOST_LANES = 64, /* of any vector */
    LINE_LANES = 16, /* results in a cache line */
    BYTE_ORDER_MARK = 0x01020304
};

/* Departures from the default floating-point mode. */
enum {
    MODE_FLUSH_TO_ZERO = 1,
    MODE_DENORMALS_ARE_ZERO = 2,
    MODE_ROUND_UP = 4,
    MODE_ROUND_DOWN = 8,
    MODE_ROUND_TO_ZERO = 16,
    MODE_LEFT = 32, /* the code has switched off one that was asked for */
    MODE_COUNT = 6,
    ROUNDING_MODES = MODE_ROUND_UP | MODE_ROUND_DOWN | MODE_ROUND_TO_ZERO
};

/* What one call has left behind: these flags, and above them an ErrnoState. */
typedef uint8_t Status;

enum {
    FLAG_INVALID = 1,
    FLAG_DIVIDE_BY_ZERO = 2,
    FLAG_OVERFLOW = 4,
    FLAG_UNDERFLOW = 8,
    FLAG_COUNT = 4,
    ALL_FLAGS = (1 << FLAG_COUNT) - 1
};

typedef enum {
    ERRNO_UNTOUCHED,
    ERRNO_EDOM,
    ERRNO_ERANGE,
    ERRNO_ZERO,
    ERRNO_OTHER,
    ERRNO_STATES
} ErrnoState;

/* How far the program has come, or why it has given up. */
typedef enum {
    STAGE_STARTING,
    STAGE_LOADING,
    STAGE_SETUP,
    STAGE_READY,
    STAGE_LACKS_MODE,
    STAGE_LACKS_FLAGS,
    STAGE_LACKS_LIBRARY, /* the note has the cause */
    STAGE_LACKS_SYMBOL,  /* the note has its name */
    STAGE_LACKS_SETUP,   /* the same */
    STAGE_BORROWS_SYMBOL /* the note has the other library */
} Stage;

/* The program's arguments, after its name. Only the loader takes those from LOADER_LIBRARY on. */
enum {
    SERVER_CHANNEL = 1,
    SERVER_MEMORY,
    SERVER_MEMORY_SIZE,
    LOADER_LIBRARY,
    LOADER_FLAGS,
    LOADER_SYMBOL,
    LOADER_SETUP,     /* empty for none */
    LOADER_SIGNATURE, /* the fields of a Signature, as numbers */
    LOADER_ARGUMENT_COUNT
};

/* In a chain each input waits for the result before it. A bare one has only that wait. */
typedef enum { LOOP_PLAIN, LOOP_CHAIN, LOOP_BARE_CHAIN } LoopKind;

typedef struct {
    uint32_t is_list; /* it uses Mailbox.lists; else the inputs are first_bits + i step */
    uint32_t first_bits;
    uint32_t step;
    uint32_t count;
    uint32_t per_call;
    uint32_t multiple; /* a call repeats its last input until its length is a multiple of this */
    uint32_t offset;   /* into Mailbox.results; a multiple of LINE_LANES */
    uint32_t loop;     /* a LoopKind; only a program that is built for timing has more than one */
    uint32_t repeats;  /* how often to do it again */
    uint32_t guard;    /* the bytes beside a call's results that are watched */
    /* With lanes, a power of two, each input has a call to itself. It stands in one of so many
     * lanes, which repeat up to the length `multiple`. The others hold copies of it. */
    uint32_t lanes;
    uint32_t is_mixed;     /* they hold one of Mailbox.neighbours instead */
    uint32_t wants_status; /* of each such call of a list, in place of its result */
} Request;

enum { NEIGHBOUR_VECTORS = 256, LONGEST_SINGLE_CALL = 512 };

/* The bits of an input's arguments choose its lane, in the low 8 bits of this, and its neighbours,
 * in the high 8. So it meets the same ones whenever it is tried. The sums stay below 2^64. */
static inline uint32_t neighbour_choice(uint64_t first, uint64_t second) {
    const uint64_t low = UINT32_MAX;
    const uint64_t folded =
        ((first ^ first >> 32) & low) ^ (((second ^ second >> 32) & low) * 0x2c1b3c6dU >> 16 & low);
    const uint64_t mixed = folded * 0x9e3779b1U;
    return (uint32_t)(((mixed ^ mixed >> 29) & low) * 0x85ebca6bU >> 16 & UINT16_MAX);
}

/* A guard is a multiple of 16 bytes. A narrow one lies only after the results, to be quick. */
enum { LEAST_GUARD = 16, NARROW_GUARD = 64, WIDE_GUARD = 2048 };

/* A write outside the results that a call was asked for. */
typedef struct {
    uint32_t length; /* of the shortest such call; 0 if there was none */
    int32_t index;   /* of the lowest result that it wrote there */
} Overrun;

static inline void overrun_merge(Overrun *into, uint32_t length, int32_t index) {
    if (length != 0 && (into->length == 0 || length < into->length ||
                        (length == into->length && index < into->index))) {
        into->length = length;
        into->index = index;
    }
}

/* How the first operand of a comparison stood to the second. */
enum { TRACE_BELOW, TRACE_EQUAL, TRACE_ABOVE, TRACE_UNORDERED, TRACE_ORDERS };

/* What one comparison has done in one call, in which a loop may have run it often. */
typedef struct {
    uint32_t site;
    uint32_t history; /* a hash of its orders, one after the other; never 0 */
    uint32_t orders;  /* a bit for each that it has had */
    uint32_t first_order;
    __attribute__((aligned(8))) double distance; /* the least between its operands */
} Traced;

enum { MOST_TRACED = 1024 /* in a call */, MOST_SITES = 1 << 14 };

/* A program that is built for tracing puts one for each call into Mailbox.results. */
typedef struct {
    uint32_t count;
    Traced all[MOST_TRACED];
} Trace;

enum { LIST_OF_FIRST_ARGUMENTS, LIST_OF_SECOND_ARGUMENTS, LIST_OF_RESULTS, LIST_COUNT };

typedef struct {
    uint32_t byte_order;
    uint32_t wanted_modes;
    uint32_t wants_flags;
    uint32_t arity;
    uint32_t argument_sizes[2]; /* in the code's arrays, and in the lists */
    uint32_t result_size;
    Request request;
    volatile uint32_t progress; /* the first input of the call under way */
    volatile uint32_t stage;
    uint32_t modes;
    Overrun overrun;
    /* A program that is built for timing measures the last request on two clocks. */
    __attribute__((aligned(8))) uint64_t elapsed_nanoseconds;
    uint64_t processor_nanoseconds;
    char note[1024]; /* once a library is ready, its file */
    /* Each has a call to spare, for code that writes past the end of its array. */
    __attribute__((aligned(64))) uint64_t lists[LIST_COUNT][LONGEST_LIST + LONGEST_CALL];
    uint64_t neighbours[2][NEIGHBOUR_VECTORS][MOST_LANES]; /* each is packed, as a list is */
    Status statuses[LONGEST_LIST];
    uint32_t results[]; /* 32 bits for each */
} Mailbox;

#endif
