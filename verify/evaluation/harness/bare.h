/* What the harness needs under a compiler for a microcontroller, which may have no C library at
 * all. qemu-user runs the program as one for Linux, so this makes Linux's system calls. */
#ifndef ULPSCOPE_EVALUATION_HARNESS_BARE_H
#define ULPSCOPE_EVALUATION_HARNESS_BARE_H

#ifdef ULPSCOPE_BARE
#include <stddef.h>
#include <stdint.h>

/* The numbers and the registers are those of Linux's headers and of syscall(2). */
enum { STDERR_FILENO = 2, PROT_READ = 1, PROT_WRITE = 2, MAP_SHARED = 1, RLIMIT_CORE = 4 };

#ifdef __arm__
enum { SYS_read = 3, SYS_write = 4, SYS_mmap = 192, SYS__exit = 248, SYS_prlimit = 369 };

/* r7 may be the frame pointer, which the compiler does not give up. */
static __attribute__((noinline)) long system_call(long number, long a, long b, long c, long d,
                                                  long e) {
    register long first __asm__("r0") = a;
    register long second __asm__("r1") = b;
    register long third __asm__("r2") = c;
    register long fourth __asm__("r3") = d;
    register long fifth __asm__("r4") = e;
    register long sixth __asm__("r5") = 0;
    register long call __asm__("r6") = number;
    __asm__ volatile("push {r7}\nmov r7, r6\nsvc 0\npop {r7}"
                     : "+r"(first)
                     : "r"(second), "r"(third), "r"(fourth), "r"(fifth), "r"(sixth), "r"(call)
                     : "memory", "cc");
    return first;
}

#define START_CODE "mov r0, sp\nbl ulpscope_enter"
#else
enum { SYS_read = 63, SYS_write = 64, SYS__exit = 94, SYS_mmap = 222, SYS_prlimit = 261 };

#ifdef __riscv_32e
#define CALL_REGISTER "t0"
#else
#define CALL_REGISTER "a7"
#endif

static __attribute__((noinline)) long system_call(long number, long a, long b, long c, long d,
                                                  long e) {
    register long first __asm__("a0") = a;
    register long second __asm__("a1") = b;
    register long third __asm__("a2") = c;
    register long fourth __asm__("a3") = d;
    register long fifth __asm__("a4") = e;
    register long sixth __asm__("a5") = 0;
    register long call __asm__(CALL_REGISTER) = number;
    __asm__ volatile("ecall"
                     : "+r"(first)
                     : "r"(second), "r"(third), "r"(fourth), "r"(fifth), "r"(sixth), "r"(call)
                     : "memory");
    return first;
}

/* The linker makes other addresses relative to gp, but must not do so with that of gp itself. */
#define START_CODE                                                                                 \
    ".weak __global_pointer$\n.option push\n.option norelax\nla gp, __global_pointer$\n"           \
    ".option pop\nmv a0, sp\ncall ulpscope_enter"
#endif

#define SYSTEM(name, a, b, c, d, e) system_call(SYS_##name, a, b, c, d, e)

typedef void Constructor(void);
extern Constructor *const __init_array_start[] __attribute__((weak));
extern Constructor *const __init_array_end[] __attribute__((weak));
int main(int count, char **arguments);

/* The stack starts with the count of the arguments, and then has those. */
__attribute__((used)) void ulpscope_enter(long *stack) {
    for (Constructor *const *next = __init_array_start; next != __init_array_end; next++)
        (*next)();
    SYSTEM(_exit, main((int)stack[0], (char **)(stack + 1)), 0, 0, 0, 0);
}

__attribute__((naked, used)) void ulpscope_start(void) {
    __asm__ volatile(START_CODE);
}

/* A compiler may call these four from any code. Those of the code under test come first. The
 * volatile keeps each loop from becoming a call of itself. */
__attribute__((weak, used)) void *memmove(void *to, const void *from, size_t count) {
    const int goes_up = (uintptr_t)to < (uintptr_t)from;
    for (size_t done = 0; done < count; done++) {
        const size_t at = goes_up ? done : count - 1 - done;
        ((volatile uint8_t *)to)[at] = ((const uint8_t *)from)[at];
    }
    return to;
}

__attribute__((weak, used)) void *memcpy(void *to, const void *from, size_t count) {
    for (size_t at = 0; at < count; at++)
        ((volatile uint8_t *)to)[at] = ((const uint8_t *)from)[at];
    return to;
}

__attribute__((weak, used)) void *memset(void *to, int byte, size_t count) {
    for (size_t at = 0; at < count; at++)
        ((volatile uint8_t *)to)[at] = (uint8_t)byte;
    return to;
}

__attribute__((weak, used)) int memcmp(const void *a, const void *b, size_t count) {
    int order = 0;
    for (size_t at = 0; at < count && order == 0; at++)
        order = ((const volatile uint8_t *)a)[at] - ((const uint8_t *)b)[at];
    return order;
}
#endif

#endif
