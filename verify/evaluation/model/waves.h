/* A sine, cosine or tangent of a x + b where neighbouring inputs are too many periods apart for a
 * Taylor model. It comes from tables, by angle addition. */
#ifndef ULPSCOPE_EVALUATION_MODEL_WAVES_H
#define ULPSCOPE_EVALUATION_MODEL_WAVES_H

#include "calculus/enclose/series.h"
#include "evaluation/kernel/kernels.h"
#include "evaluation/model/block.h"

enum { TURN_TABLE_SIZE = 128 };

typedef struct {
    double cosine;
    double sine;
} Turn;

/* Input number (i TURN_TABLE_SIZE + j) GRADE_SIZE + k has the angle coarse[i] + middle[j] +
 * fine[k]. */
typedef struct {
    const Function *function;
    Expr angle;
    Block block;
    Turn coarse[TURN_TABLE_SIZE];
    Turn middle[TURN_TABLE_SIZE];
    double fine_cosines[GRADE_SIZE];
    double fine_sines[GRADE_SIZE];
    Balls work[2];
} Wave;

bool is_wave(const Expr *expr, NodeId id);

/* The angle at the block's start, and its step. */
void expand_line(arb_ptr terms, const Expr *angle, Block block);

/* Whether a linear angle, in radians or in half turns, moves so fast that its waves need tables. */
bool turns_fast(const Expr *expr, NodeId angle, bool is_in_radians, Block block);
bool is_fast_wave(const Expr *expr, NodeId id, Block block);

void wave_init(Wave *wave, const Expr *expr, NodeId id);
void wave_clear(Wave *wave);

/* Builds the tables. False if the angle is too large even for that. */
bool wave_prepare(Wave *wave, Block block);

/* The first input is a multiple of GRADE_SIZE. */
void wave_expand(Wave *wave, const Kernels *kernels, Ordinal first, Balls *result);

#endif
