/* All that the harness needs from the system. It shares a program with the code under test, which
 * may define any name of the C library as it likes. So the harness calls none by its name. */
#ifndef ULPSCOPE_EVALUATION_HARNESS_SYSTEM_H
#define ULPSCOPE_EVALUATION_HARNESS_SYSTEM_H

#include "evaluation/harness/bare.h"

#include <stddef.h>
#include <stdint.h>
#ifndef ULPSCOPE_BARE
#include <sys/mman.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>
#endif

/* SYSTEM(name, ...) makes that system call. Its arguments and its result are of type long. */
#if defined __linux__ && defined __LP64__ && (defined __x86_64__ || defined __aarch64__) &&        \
    !defined ULPSCOPE_POSIX
#include <sys/syscall.h>

/* The registers are those of syscall(2). */
static inline long system_call(long number, long a, long b, long c, long d, long e) {
#ifdef __x86_64__
    register long fourth __asm__("r10") = d;
    register long fifth __asm__("r8") = e;
    register long sixth __asm__("r9") = 0;
    __asm__ volatile("syscall"
                     : "+a"(number)
                     : "D"(a), "S"(b), "d"(c), "r"(fourth), "r"(fifth), "r"(sixth)
                     : "rcx", "r11", "memory");
    return number;
#else
    register long call __asm__("x8") = number;
    register long first __asm__("x0") = a;
    register long second __asm__("x1") = b;
    register long third __asm__("x2") = c;
    register long fourth __asm__("x3") = d;
    register long fifth __asm__("x4") = e;
    register long sixth __asm__("x5") = 0;
    __asm__ volatile("svc 0"
                     : "+r"(first)
                     : "r"(call), "r"(second), "r"(third), "r"(fourth), "r"(fifth), "r"(sixth)
                     : "memory");
    return first;
#endif
}

#define SYS__exit SYS_exit_group /* NOLINT: so that SYSTEM can take POSIX's name */
#define SYSTEM(name, a, b, c, d, e) system_call(SYS_##name, a, b, c, d, e)
#elif !defined ULPSCOPE_BARE
#include <dlfcn.h>

/* A program that is linked statically, or without libdl, has only the plain names. */
#pragma weak dlsym
#ifndef RTLD_NEXT
#define RTLD_NEXT ((void *)-1L)
#endif

typedef long SystemFunction(long, long, long, long, long, long, long, long);

/* The C library's function of that name, past any in the program. Zeros fill the arguments that a
 * wide off_t takes on a 32-bit processor. */
static inline long system_call(const char *name, void (*plain)(void), long a, long b, long c,
                               long d, long e) {
    union {
        void *address;
        void (*function)(void);
    } found;
    found.address = dlsym != NULL ? dlsym(RTLD_NEXT, name) : NULL;
    return ((SystemFunction *)(found.address != NULL ? found.function : plain))(a, b, c, d, e, 0, 0,
                                                                                0);
}

#define SYSTEM(name, a, b, c, d, e) system_call(#name, (void (*)(void))(name), a, b, c, d, e)
#endif

static inline __attribute__((noreturn)) void system_exit(int status) {
    for (;;)
        SYSTEM(_exit, status, 0, 0, 0, 0);
}

static inline int system_send(int descriptor, const char *bytes, size_t count) {
    return SYSTEM(write, descriptor, (long)bytes, (long)count, 0, 0) == (long)count;
}

static inline int system_await_byte(int descriptor) {
    static char byte;
    return SYSTEM(read, descriptor, (long)&byte, 1, 0, 0) == 1;
}

static inline void system_forbid_core_file(void) {
#ifdef ULPSCOPE_BARE
    static const uint64_t none[2];
    SYSTEM(prlimit, 0, RLIMIT_CORE, (long)none, 0, 0);
#else
    static const struct rlimit none;
    SYSTEM(setrlimit, RLIMIT_CORE, (long)&none, 0, 0, 0);
#endif
}

/* Returns NULL on failure, which a system call gives as a small negative number. */
static inline void *system_map(int descriptor, long size) {
    enum { GREATEST_ERRNO = 4095 };
    const long address = SYSTEM(mmap, 0, size, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor);
    return address < 0 && address >= -GREATEST_ERRNO ? NULL
                                                     : (void *)address; /* NOLINT: it is one */
}

#if defined ULPSCOPE_TIMED && !defined ULPSCOPE_BARE
static inline uint64_t system_nanoseconds(clockid_t clock) {
    static struct timespec now;
    SYSTEM(clock_gettime, clock, (long)&now, 0, 0, 0);
    return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}
#endif

static inline long read_decimal(const char *digits) {
    long value = 0;
    for (; *digits != '\0'; digits++)
        value = 10 * value + (*digits - '0');
    return value;
}

typedef uint8_t Byte __attribute__((may_alias));
typedef uint32_t UnalignedBits __attribute__((vector_size(16), may_alias, aligned(1)));

/* The harness is compiled for each build. A loop that is inlined in many places slows that down. */
#define OUT_OF_LINE static __attribute__((noinline, unused))

/* A compiler may turn a loop that copies or fills into a call of the C library, but not one whose
 * stores are volatile. */
OUT_OF_LINE void copy_bytes(void *to, const void *from, size_t count) {
    size_t done = 0;
    for (; done + sizeof(UnalignedBits) <= count; done += sizeof(UnalignedBits))
        *(volatile UnalignedBits *)((Byte *)to + done) =
            *(const UnalignedBits *)((const Byte *)from + done);
    for (; done < count; done++)
        ((volatile Byte *)to)[done] = ((const Byte *)from)[done];
}

#endif
