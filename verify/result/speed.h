/* Measured times. Plain data, and unlike all else in a Result not repeatable. */
#ifndef ULPSCOPE_RESULT_SPEED_H
#define ULPSCOPE_RESULT_SPEED_H

#include "base/util/floats.h"

typedef enum { PACE_THROUGHPUT, PACE_LATENCY, PACE_COUNT } Pace;
typedef enum { ORDER_RANDOM, ORDER_RISING, ORDER_COUNT } InputOrder;

extern const char *const pace_names[PACE_COUNT];
extern const char *const order_names[ORDER_COUNT];

enum { TIMED_RUNS = 21 };

/* In nanoseconds: for throughput of a value, and for latency of a call. NaN if there is none. */
typedef struct {
    double median;
    Bounds quartiles;
    bool is_disturbed; /* most runs lost much of their time to other programs */
} Spread;

typedef struct {
    Spread ours[PACE_COUNT][ORDER_COUNT];
    Spread libm[PACE_COUNT][ORDER_COUNT];
    Spread ratios[PACE_COUNT][ORDER_COUNT]; /* of each run of libm over ours just before it */
    char *libm_call;                        /* as C; NULL if libm has nothing for the reference */
    char *compiler;
    char *flags;
    char *libm_flags; /* those of the flags that choose the instructions */
    Bounds inputs[2]; /* the ranges of x, and of any y */
    bool is_partial;  /* inputs without a finite result were left out */
} Speed;

/* libm's time over ours. NaN if one is missing, or if their spreads do not support a ratio. */
double speed_up(const Speed *speed, Pace pace, InputOrder order);

/* Whether any ratio is missing for the second reason. */
bool speed_is_unsteady(const Speed *speed);

void speed_free(Speed *speed);

#endif
