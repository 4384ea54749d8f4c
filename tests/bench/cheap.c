/* cheap_sin.h beside the system's sinf, libmvec and SLEEF, on random, rising and repeated inputs.
 */
#include "tests/bench/bench.h"

#include "approx/cheap_sin.h"
#include "base/system/clock.h"
#include "base/util/hash.h"
#include "base/util/memory.h"
#include "evaluation/harness/calls.h"

#include <dlfcn.h>

/* Too many inputs for a branch predictor to learn, and few enough for the L2 cache. */
enum { COUNT = 1 << 16, PASSES = 5, REPEATS = 1000 };

static _Alignas(64) float inputs[COUNT];
static _Alignas(64) float turns[COUNT]; /* the same angles */
static _Alignas(64) float outputs[COUNT];

static const Signature array = {
    .arity = 1, .kind = CALL_ARRAY, .order = {ARGUMENT_OUT, ARGUMENT_IN, ARGUMENT_COUNT}};

typedef void ArrayFunction(float *out, const float *in, size_t count);

static double time_calls(AnyFunction *function, Signature signature) {
    CallLoop *loop = loop_for(&signature);
    const double start = clock_seconds();
    for (int pass = 0; pass < PASSES; pass++)
        loop(function, &signature, (char *)outputs, (const char *)inputs, NULL, COUNT);
    return (clock_seconds() - start) * 1e9 / (double)COUNT / (double)PASSES;
}

/* The two take turns, so that a slow spell of the machine falls on both. */
static void race(ArrayFunction *ours, const char *name, AnyFunction *theirs, Signature signature,
                 Goal goal, double target) {
    double our_best = INFINITY;
    double their_best = INFINITY;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        our_best = lesser(our_best, time_calls((AnyFunction *)ours, array));
        their_best = lesser(their_best, time_calls(theirs, signature));
    }
    char *label = format_string("%s (%.2f, %.2f ns)", name, our_best, their_best);
    print_ratio(label, their_best / our_best, goal, target);
    free(label);
}

static void compare_with(const char *library, const char *symbol, const Loops *loops) {
    void *handle = dlopen(library, RTLD_NOW);
    void *address = handle != NULL ? dlsym(handle, symbol) : NULL;
    if (address == NULL) {
        printf("  %s is not here\n", symbol);
        return;
    }
    AnyFunction *function;
    memcpy(&function, &address, sizeof function);
    race(loops->cheap_sine_array, symbol, function,
         (Signature){.arity = 1,
                     .kind = CALL_VALUE,
                     .arguments = {element_for(&float32_type)},
                     .result = element_for(&float32_type),
                     .lanes = loops->lanes},
         AT_LEAST, 1);
}

/* As users write them: ours inlined, but not vectorised. */
#define SCALAR_LOOP(name, value)                                                                   \
    static void name(float *out, const float *in, size_t count) {                                  \
        (void)in;                                                                                  \
        for (size_t i = 0; i < count; i++)                                                         \
            ((volatile float *)out)[i] = (value);                                                  \
    }

SCALAR_LOOP(loop_of_radians, cheap_sinf(in[i]))
SCALAR_LOOP(loop_of_turns, cheap_sinf_turns(turns[i]))
SCALAR_LOOP(loop_of_sinf, sinf(in[i]))

static double random_turns(uint64_t index) {
    return ((double)(hash_mix(index + 1) >> 11) * 0x1p-53 * 200 - 100) / (2 * M_PI);
}

static double rising_turns(uint64_t index) {
    return fmod((double)index * 440 / 48000, 1);
}

/* So few that a branch predictor learns them. */
static double repeated_turns(uint64_t index) {
    return random_turns(index % 256);
}

static void race_scalars(const char *title, double (*turns_at)(uint64_t)) {
    for (uint64_t i = 0; i < COUNT; i++) {
        turns[i] = (float)turns_at(i);
        inputs[i] = (float)(2 * M_PI * turns_at(i));
    }
    printf("%s\n", title);
    race(loop_of_radians, "cheap_sinf", (AnyFunction *)loop_of_sinf, array,
         turns_at == random_turns ? AT_LEAST : NO_TARGET, 2);
    race(loop_of_turns, "cheap_sinf_turns", (AnyFunction *)loop_of_sinf, array, AT_LEAST, 2);
}

void bench_cheap_sine(void) {
    static const char *const libmvec[] = {"_ZGVbN4v_sinf", "_ZGVdN8v_sinf", "_ZGVeN16v_sinf"};
    static const char *const sleef[] = {"Sleef_sinf4_u35", "Sleef_sinf8_u35", "Sleef_sinf16_u35"};
    printf("\nSpeed of cheap_sin.h over the system's sinf, built for any processor of this kind "
           "(our time, theirs)\n");
    race_scalars("the rising phase of 440 Hz at 48 kHz", rising_turns);
    race_scalars("256 angles, repeated", repeated_turns);
    race_scalars("random angles in [-100, 100]", random_turns);
    for (size_t i = 0; kernels_at(i) != NULL; i++) {
        const Loops *loops = loops_for(kernels_at(i));
        printf("cheap_sinf_array on those, over other vector sines, %d lanes\n", loops->lanes);
        compare_with("libmvec.so.1", libmvec[loops->lanes / 8], loops);
        compare_with("libsleef.so.3", sleef[loops->lanes / 8], loops);
    }
}
