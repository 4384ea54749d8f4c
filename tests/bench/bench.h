/* Speed and memory, as ratios within one run. Nothing here is a test. */
#ifndef ULPSCOPE_TESTS_BENCH_H
#define ULPSCOPE_TESTS_BENCH_H

#include "definition/variants.h"
#include "measure/sweep/sweep.h"

/* Loops that are compiled for each vector width, as the kernels are. */
typedef struct {
    const char *name;
    int lanes;
    /* A run of the paper's Chebyshev polynomial, from these input bits on. */
    void (*polynomial)(uint32_t first_bits, float *results);
    void (*cheap_sine_array)(float *out, const float *in, size_t count);
    /* Calls a function of one vector on each of an array. */
    void (*call_on_array)(void (*function)(void), float *out, const float *in, size_t count);
} Loops;

const Loops *loops_for(const Kernels *kernels);

typedef struct {
    double nanoseconds; /* for each input */
    uint64_t mpfr_calls;
} Timing;

/* The best of some sweeps of an approximation's text, with one thread unless more are asked for. */
Timing time_sweep(const char *text, const Kernels *kernels, int threads, int repeats);
Timing time_spec(const Spec *spec, const Kernels *kernels, int threads, int repeats);
Timing time_with(const Spec *spec, const Kernels *kernels, SweepOptions options, int repeats);

/* Nanoseconds an input, by the same interpreter or compiled loop that the sweep uses. */
double time_evaluation(const Spec *spec, int repeats);

/* In seconds. A command that fails with no output ends the run. */
double time_program(const char *program, const char *arguments);

typedef enum { AT_LEAST, AT_MOST, NO_TARGET } Goal;

void print_ratio(const char *label, double ratio, Goal goal, double target);
_Noreturn void give_up(const char *message);

void bench_sweep(void);
void bench_types(void);
void bench_spectrum(void);
void bench_libm(void);
void bench_conformance(void);
void bench_elsewhere(void);
void bench_references(void);
void bench_language(void);
void bench_search(void);
void bench_fit(void);
void bench_kernels(void);
void bench_catalogue(void);
void bench_cheap_sine(void);
void bench_release(void);

#endif
