/* Calls a function of a shared library over an array, by its signature. */
#ifndef ULPSCOPE_EVALUATION_HARNESS_CALLS_H
#define ULPSCOPE_EVALUATION_HARNESS_CALLS_H

#include "definition/signature.h"

#include <stdint.h>
#include <string.h>

typedef void AnyFunction(void);

/* What matters to a call is the register in which a value travels. So a 16-bit float goes as the
 * low part of a float, and a vector of 8 bytes as that of one of 16, as on x86-64 and AArch64. */
typedef float Bytes16 __attribute__((vector_size(16)));
typedef float Bytes32 __attribute__((vector_size(32)));
typedef float Bytes64 __attribute__((vector_size(64)));

/* A callee may count on the upper bits of a narrow integer. */
static inline uint32_t extend(uint32_t bits, Element element) {
    const uint32_t top = 1U << (8 * element.size - 1);
    const uint32_t sign = element.kind == ELEMENT_SIGNED ? top : 0;
    return ((bits & (top | (top - 1))) ^ sign) - sign;
}

/* How a value travels: its type, and what is done to it first. */
typedef float Float;
typedef uint32_t Integer;
typedef double Double;
#define PASS_Integer extend
#define PASS_Float(bits, element) (bits)
#define PASS_Double PASS_Float
#define PASS_Bytes16 PASS_Float
#define PASS_Bytes32 PASS_Float
#define PASS_Bytes64 PASS_Float

/* The arrays are aligned, and have room for a vector past their end. */
typedef void CallLoop(AnyFunction *function, const Signature *signature, char *out, const char *in,
                      const char *second, size_t count);

/* A pointer more than the function takes does no harm. */
#define CALL(Value, types, ...)                                                                    \
    if (own.kind == CALL_VALUE) {                                                                  \
        value = ((Value(*) types)function)(__VA_ARGS__);                                           \
    } else {                                                                                       \
        Value both[2] = {0};                                                                       \
        ((void (*)(LIST types, Value *, Value *))function)(__VA_ARGS__, both, both + 1);           \
        value = both[own.output];                                                                  \
    }
#define LIST(...) __VA_ARGS__

#define DEFINE_LOOP(name, First, Second, Value, attributes)                                        \
    static attributes void name(AnyFunction *function, const Signature *signature, char *out,      \
                                const char *in, const char *second, size_t count) {                \
        typedef Value Result;                                                                      \
        const Signature own = *signature;                                                          \
        for (size_t at = 0; at < count; at += (size_t)own.lanes) {                                 \
            First a;                                                                               \
            Second b;                                                                              \
            Result value;                                                                          \
            memcpy(&a, in + at * (size_t)own.arguments[0].size, sizeof a);                         \
            if (own.arity == 1) {                                                                  \
                CALL(Result, (First), PASS_##First(a, own.arguments[0]))                           \
            } else {                                                                               \
                memcpy(&b, second + at * (size_t)own.arguments[1].size, sizeof b);                 \
                CALL(Result, (First, Second), PASS_##First(a, own.arguments[0]),                   \
                     PASS_##Second(b, own.arguments[1]))                                           \
            }                                                                                      \
            memcpy(out + at * (size_t)own.result.size, &value, sizeof value);                      \
        }                                                                                          \
    }

/* Each loop of scalars in turn, in the order of carrier_of for each of the three values. */
#define EACH_RESULT(DO, a, b) DO(a, b, Float) DO(a, b, Integer) DO(a, b, Double)
#define EACH_SECOND(DO, a)                                                                         \
    EACH_RESULT(DO, a, Float) EACH_RESULT(DO, a, Integer) EACH_RESULT(DO, a, Double)
#define EACH_SCALAR_LOOP(DO) EACH_SECOND(DO, Float) EACH_SECOND(DO, Integer) EACH_SECOND(DO, Double)

#define DEFINE_SCALAR_LOOP(a, b, result) DEFINE_LOOP(loop_##a##b##result, a, b, result, inline)
#define NAME_SCALAR_LOOP(a, b, result) loop_##a##b##result,
EACH_SCALAR_LOOP(DEFINE_SCALAR_LOOP)

/* Two vector arguments have one size here; for others ulpscope builds a program. */
#define DEFINE_VECTOR_LOOP(from, to, attributes)                                                   \
    DEFINE_LOOP(vector_##from##_to_##to, Bytes##from, Bytes##from, Bytes##to, attributes)
DEFINE_VECTOR_LOOP(16, 16, inline)
#ifdef __x86_64__
#define AVX __attribute__((target("avx")))
#define AVX512 __attribute__((target("avx512f")))
DEFINE_VECTOR_LOOP(16, 32, AVX)
DEFINE_VECTOR_LOOP(32, 16, AVX)
DEFINE_VECTOR_LOOP(32, 32, AVX)
DEFINE_VECTOR_LOOP(16, 64, AVX512)
DEFINE_VECTOR_LOOP(32, 64, AVX512)
DEFINE_VECTOR_LOOP(64, 16, AVX512)
DEFINE_VECTOR_LOOP(64, 32, AVX512)
DEFINE_VECTOR_LOOP(64, 64, AVX512)
#endif

/* 0 for a float, 1 for an integer and 2 for a double. */
static inline int carrier_of(Element element) {
    return element_is_integer(element) ? 1 : element.size == (int)sizeof(double) ? 2 : 0;
}

/* Pointers and integers travel in the same registers, so one type serves every order. */
static inline void call_kernel(AnyFunction *function, const Signature *signature, char *out,
                               const char *in, const char *second, size_t count) {
    const uintptr_t values[] = {
        [ARGUMENT_OUT] = (uintptr_t)out, [ARGUMENT_IN] = (uintptr_t)in, [ARGUMENT_COUNT] = count};
    uintptr_t passed[2 * 3] = {0};
    for (int i = 0, next = 0; i < signature_array_arguments(signature); i++) {
        passed[next++] = values[signature->order[i]];
        if (signature->order[i] == ARGUMENT_IN && signature->arity == 2)
            passed[next++] = (uintptr_t)second;
    }
    if (signature->kind == CALL_IN_PLACE)
        memcpy(out, in, count * (size_t)signature->arguments[0].size);
    ((void (*)(uintptr_t, uintptr_t, uintptr_t, uintptr_t))function)(passed[0], passed[1],
                                                                     passed[2], passed[3]);
}

static inline CallLoop *loop_for(const Signature *signature) {
    static CallLoop *const of_scalars[] = {EACH_SCALAR_LOOP(NAME_SCALAR_LOOP)};
    if (signature_takes_array(signature))
        return call_kernel;
    if (signature->lanes == 1)
        return of_scalars[9 * carrier_of(signature->arguments[0]) +
                          3 * carrier_of(signature->arguments[1]) + carrier_of(signature->result)];
#ifdef __x86_64__
    static CallLoop *const of_vectors[3][3] = {{vector_16_to_16, vector_16_to_32, vector_16_to_64},
                                               {vector_32_to_16, vector_32_to_32, vector_32_to_64},
                                               {vector_64_to_16, vector_64_to_32, vector_64_to_64}};
    return of_vectors[signature->lanes * signature->arguments[0].size / 32]
                     [signature->lanes * signature->result.size / 32];
#else
    return vector_16_to_16;
#endif
}

#endif
