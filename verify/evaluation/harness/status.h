/* Reads what a call leaves behind: the processor's exception flags, and errno. Like control.h it
 * needs no libm. */
#ifndef ULPSCOPE_EVALUATION_HARNESS_STATUS_H
#define ULPSCOPE_EVALUATION_HARNESS_STATUS_H

#include "evaluation/harness/mailbox.h"

/* take_flags returns those that are raised, and lowers them. Writing them is slow, so it is done
 * only then. The clobber keeps the code's loads and stores on their own side of it. */
#if defined __SSE__
enum { CAN_READ_FLAGS = 1 };

/* MXCSR and the x87 status word have them in the same bits, from Intel's manual. C libraries raise
 * some in each. */
static inline uint32_t take_flags(void) {
    enum { INVALID = 1, OTHERS = 0x1c, RAISED = INVALID | OTHERS };
    uint32_t sse;
    uint16_t x87;
    __asm__ volatile("stmxcsr %0" : "=m"(sse) : : "memory");
    __asm__ volatile("fnstsw %0" : "=a"(x87) : : "memory");
    if ((sse & RAISED) != 0) {
        const uint32_t lowered = sse & ~(uint32_t)RAISED;
        __asm__ volatile("ldmxcsr %0" : : "m"(lowered) : "memory");
    }
    if ((x87 & RAISED) != 0)
        __asm__ volatile("fnclex" : : : "memory");
    return ((sse | x87) & INVALID) | ((sse | x87) & OTHERS) >> 1;
}
#elif defined __aarch64__
enum { CAN_READ_FLAGS = 1 };

/* FPSR has them in our own order, from Arm's manual. */
static inline uint32_t take_flags(void) {
    unsigned long status;
    __asm__ volatile("mrs %0, fpsr" : "=r"(status) : : "memory");
    if ((status & ALL_FLAGS) != 0)
        __asm__ volatile("msr fpsr, %0" : : "r"(status & ~(unsigned long)ALL_FLAGS) : "memory");
    return (uint32_t)status & ALL_FLAGS;
}
#elif defined __arm__ && defined __ARM_FP
enum { CAN_READ_FLAGS = 1 };

/* FPSCR has the same order. */
static inline uint32_t take_flags(void) {
    uint32_t status;
    __asm__ volatile("vmrs %0, fpscr" : "=r"(status) : : "memory");
    if ((status & ALL_FLAGS) != 0)
        __asm__ volatile("vmsr fpscr, %0" : : "r"(status & ~(uint32_t)ALL_FLAGS) : "memory");
    return status & ALL_FLAGS;
}
#else
enum { CAN_READ_FLAGS = 0 };

static inline uint32_t take_flags(void) {
    return 0;
}
#endif

/* errno is a call of the C library, which only a program that must read it makes. */
#ifdef ULPSCOPE_ERRNO
#include <errno.h>
#define ERRNO_ADDRESS (&errno)
enum { DOMAIN_ERROR = EDOM, RANGE_ERROR = ERANGE };
#else
static int unread_errno;
#define ERRNO_ADDRESS (&unread_errno)
enum { DOMAIN_ERROR = 1, RANGE_ERROR = 2 };
#endif

/* No function sets this, so even code that only clears errno shows. */
enum { UNTOUCHED_ERRNO = 0x7355 };

static inline ErrnoState take_errno(volatile int *address) {
    const int number = *address;
    if (number == UNTOUCHED_ERRNO)
        return ERRNO_UNTOUCHED;
    *address = UNTOUCHED_ERRNO;
    return number == DOMAIN_ERROR  ? ERRNO_EDOM
           : number == RANGE_ERROR ? ERRNO_ERANGE
           : number == 0           ? ERRNO_ZERO
                                   : ERRNO_OTHER;
}

static inline Status take_status(volatile int *errno_address) {
    return (Status)(take_flags() | (uint32_t)take_errno(errno_address) << FLAG_COUNT);
}

#endif
