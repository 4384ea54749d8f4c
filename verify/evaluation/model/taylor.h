/* Taylor models of the reference on a block, with a proved bound. j counts from its middle. */
#ifndef ULPSCOPE_EVALUATION_MODEL_TAYLOR_H
#define ULPSCOPE_EVALUATION_MODEL_TAYLOR_H

#include "calculus/enclose/anchored.h"
#include "evaluation/kernel/kernels.h"
#include "evaluation/model/block.h"

/* Within this of 0, a quotient may be 0/0 in disguise. */
#define NEAR_ZERO 0.25

typedef struct {
    Series series;
    Anchored anchored; /* only if `has_quotient` */
    bool has_quotient;
    double overflow; /* a model that may reach this is rough */
    slong precision; /* that the last model needed */
} TaylorBuilder;

typedef enum {
    TAYLOR_NONE,
    TAYLOR_ROUGH, /* valid, but it will leave more inputs undecided than a smaller block would */
    TAYLOR_SHARP
} TaylorQuality;

void taylor_builder_init(TaylorBuilder *builder, const Expr *reference, double overflow);
void taylor_builder_clear(TaylorBuilder *builder);
TaylorQuality taylor_build(TaylorBuilder *builder, Block block, Taylor *taylor);

/* Sets the head, the tail and the terms, for the scale that is set. Returns the most by which they
 * differ from the series. */
double taylor_split(arb_srcptr series, int terms, slong precision, Taylor *taylor);

/* Has all that the model allows, wherever |j| scale <= 1. */
Bounds taylor_range(const Taylor *taylor);

/* Returns at least |tail| anywhere on the block. */
double taylor_tail_size(const Taylor *taylor);

/* What evaluating the tail in doubles can add to it. A part of the bound. */
double taylor_rounding(const Taylor *taylor);

#endif
