/* Chooses, for the inputs around a given one, the best way to get the reference. Each thread needs
 * its own. */
#ifndef ULPSCOPE_EVALUATION_MODEL_MODEL_H
#define ULPSCOPE_EVALUATION_MODEL_MODEL_H

#include "definition/spec.h"
#include "evaluation/model/branch.h"
#include "evaluation/model/cycle.h"

typedef enum {
    MODEL_NONE,    /* MPFR must do each input */
    MODEL_SPECIAL, /* every input overflows or is infinite, with one result; or is NaN */
    MODEL_TAYLOR,
    MODEL_COMPOSITE,
    MODEL_CYCLE
} ModelKind;

typedef struct Model {
    const Numerics *numerics;
    ModelKind kind;
    Block block;
    double special;
    Bounds sizes; /* of the reference on the block */
    bool is_nonzero;
    Taylor taylor;
    Cycle cycle;
    Branches branches;
    Branch *branch; /* of the block */
    Interval range;
    Numerics of_part;
    const Kernels *kernels;
    References *references;
} Model;

/* Models a part of an expression as if it gave a double. */
extern const PartModeller part_modeller;

void model_init(Model *model, const Spec *spec, const Kernels *kernels);
void model_clear(Model *model);

/* Models a block that has this input and is no larger than `largest`, a power of two. */
void model_build(Model *model, Ordinal input, Ordinal largest);

static inline bool model_covers(const Model *model, Ordinal input) {
    return input >= model->block.first && input < block_end(model->block);
}

/* Clamps them into the room if the type saturates, and else returns them as they are. */
ReferenceArrays saturate_references(const Kernels *kernels, const NumberType *type,
                                    ReferenceArrays references, size_t count, References *room);

/* For the last three kinds: the reference, clamped if the result saturates, at inputs that cross no
 * multiple of GRADE_SIZE. The arrays last until the next call. */
ReferenceArrays model_expand(Model *model, Ordinal first, size_t count);

#endif
