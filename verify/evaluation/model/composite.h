/* Splits a reference that no one model covers into parts that have models or tables of their own.
 * pointwise.h does the arithmetic on those parts. */
#ifndef ULPSCOPE_EVALUATION_MODEL_COMPOSITE_H
#define ULPSCOPE_EVALUATION_MODEL_COMPOSITE_H

#include "evaluation/model/period.h"
#include "evaluation/model/pointwise.h"
#include "evaluation/model/sawtooth.h"

typedef enum {
    PART_UNUSED,
    PART_POINTWISE, /* it is computed from its operands */
    PART_GIVEN,     /* by the caller */
    PART_WAVE,
    PART_SAWTOOTH,
    PART_MODEL
} PartKind;

/* A part's model may be a composite again, so model.c supplies these. */
struct Model;
typedef struct {
    struct Model *(*create)(const Expr *expr, NodeId id, const Numerics *numerics,
                            const Kernels *kernels);
    void (*destroy)(struct Model *model);
    void (*expand)(struct Model *model, Ordinal largest_block, Stretch inputs, Balls *balls);
} PartModeller;

/* The pointers are NULL until the part is first of that kind. */
typedef struct {
    PartKind kind;
    bool is_oscillatory; /* no Taylor model can follow it */
    Wave *wave;
    Sawtooth *sawtooth; /* from the start, for a node that is one */
    bool saws_fast;
    struct Model *model;
} Part;

typedef struct {
    const Expr *expr;
    const PartModeller *modeller;
    Pointwise pointwise;
    Part *parts; /* one for each node */
    Block block;
} Composite;

void composite_init(Composite *composite, const Expr *expr, const Numerics *numerics,
                    const Kernels *kernels, const PartModeller *modeller);
void composite_clear(Composite *composite);

/* False unless the expression has an oscillatory part, and can be put together on the block. */
bool composite_prepare(Composite *composite, const Periods *periods, Block block);

/* This takes any expression. The values of the `given` node, unless it is NO_NODE, come from the
 * caller.
 */
bool composite_prepare_with(Composite *composite, NodeId given, Block block);

/* GRADE_SIZE inputs from a multiple of that, or all of a smaller block. The result lasts until the
 * next call. */
const Balls *composite_expand(Composite *composite, Ordinal first, const Balls *given);

/* After that, if it is a line plus a rest: the same with a tail, which keeps a rest that is
 * far smaller. False for any other. */
bool composite_split_sum(Composite *composite, References *references);

#endif
