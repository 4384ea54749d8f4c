/* What the code relies on. A verifier that has gone wrong must stop, so no build leaves these out.
 */
#ifndef ULPSCOPE_BASE_UTIL_INVARIANT_H
#define ULPSCOPE_BASE_UTIL_INVARIANT_H

_Noreturn void invariant_broken(const char *what, const char *file, int line) __attribute__((cold));

#define INVARIANT(condition)                                                                       \
    ((condition) ? (void)0 : invariant_broken(#condition, __FILE__, __LINE__))
#define UNREACHABLE(what) invariant_broken(what, __FILE__, __LINE__)

#endif
