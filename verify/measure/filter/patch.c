/* The model's tail p is a polynomial on |t| <= 1. About the chunk's centre, Lagrange's form gives a
 * cubic and a remainder of radius^4 times the fourth derivative over 24, which is at most the sum
 * of C(i, 4) |tail[i]|. Taylor.bound already allows for the roundings of the shift, and the head
 * shifts exactly. */
#include "measure/filter/patch.h"

#include "base/util/invariant.h"

#include <math.h>

static void shift_centre(Patch *patch, const Taylor *taylor, double j) {
    /* Horner's rule for the value and three derivatives; and on sizes at t = 1 for the fourth. */
    const double t = j * taylor->scale;
    double sums[4] = {0};
    double sizes[5] = {0};
    for (int i = taylor->terms - 1; i >= 0; i--) {
        for (int order = 3; order > 0; order--)
            sums[order] = sums[order] * t + sums[order - 1];
        sums[0] = sums[0] * t + taylor->tail[i];
        for (int order = 4; order > 0; order--)
            sizes[order] += sizes[order - 1];
        sizes[0] += fabs(taylor->tail[i]);
    }
    double scale = 1;
    for (int order = 0; order < 4; order++) {
        patch->tail[order] = sums[order] * scale;
        scale *= taylor->scale;
    }
    const double radius = patch->radius * taylor->scale;
    patch->bound = (taylor->bound + sizes[4] * (radius * radius) * (radius * radius)) * SLACK;
    patch->head[0] = taylor->head[0] + taylor->head[1] * j;
    patch->head[1] = taylor->head[1];
}

/* How far the middle is above a number. The head goes first, so that a tiny tail can tell. */
static double height_above(const Patch *patch, double level) {
    return (patch->head[0] - level) + patch->tail[0];
}

/* A reference that is beyond the range throughout becomes a constant. */
static bool saturate(Patch *patch, const NumberType *type, double *variation) {
    const double above = height_above(patch, type->greatest);
    const double below = -height_above(patch, type->least);
    if (greater(above, below) < *variation)
        return greater(above, below) <= -*variation;
    const double level = above > below ? type->greatest : type->least;
    *patch = (Patch){.radius = patch->radius, .head = {level, 0}, .middle = level};
    *variation = 0;
    return true;
}

static bool find_binade(Patch *patch, const NumberType *type, double variation) {
    const double size = fabs(patch->middle);
    const int least_exponent = double_exponent(type->least_normal);
    patch->exponent = least_exponent;
    patch->is_normal = size + patch->spread >= type->least_normal;
    if (!patch->is_normal)
        return true;
    if (size < type->least_normal)
        return false;
    if (!type_is_floating(type)) {
        const double least_size = greater(size - patch->spread, 0);
        patch->exponent = double_exponent(least_size);
        return least_size >= type->least_normal;
    }
    const double sign = copysign(1, patch->middle);
    patch->exponent = double_exponent(size);
    if (sign * height_above(patch, sign * power_of_two(patch->exponent)) < 0)
        patch->exponent--;
    const double power = sign * power_of_two(patch->exponent);
    return patch->exponent >= least_exponent && sign * height_above(patch, power) >= variation &&
           -sign * height_above(patch, 2 * power) > variation;
}

bool patch_init(Patch *patch, const Model *model, const Chunk *chunk) {
    INVARIANT(chunk->line.count % 2 == 0 && model_covers(model, chunk->line.first.x) &&
              model_covers(model, chunk->line.first.x + (Ordinal)chunk->line.count - 1));
    const Ordinal half = (Ordinal)chunk->line.count / 2;
    const double radius = (double)half;
    patch->radius = radius;
    shift_centre(patch, &model->taylor,
                 (double)(chunk->line.first.x + half - block_middle(model->block)));
    const double *head = patch->head;
    const double *tail = patch->tail;
    patch->middle = head[0] + tail[0];
    patch->slope = head[1] + tail[1];
    patch->bend =
        ((fabs(tail[2]) + fabs(tail[3]) * radius) * radius * radius + patch->bound) * SLACK;
    /* At least the distance from head0 + tail0, and what height_above can lose: if head0 - level
     * is rounded, that is by eps of its result and eps of tail0 at most. */
    double variation =
        (fabs(patch->slope) * radius + patch->bend + 4 * EPS * fabs(tail[0])) * SLACK;
    const NumberType *type = &model->numerics->result;
    if (type->saturates && !saturate(patch, type, &variation))
        return false;
    const double size = fabs(patch->middle);
    /* `middle` is rounded, and so is its sum with the spread. */
    patch->spread = variation + 4 * EPS * size;
    return size + patch->spread < least_overflow(model->numerics) &&
           find_binade(patch, type, variation);
}
