/* A Taylor model, centred again on one chunk and cut to a cubic. */
#ifndef ULPSCOPE_MEASURE_FILTER_PATCH_H
#define ULPSCOPE_MEASURE_FILTER_PATCH_H

#include "evaluation/model/model.h"
#include "measure/chunk.h"

/* reference(k) = head0 + head1 k + tail(k) within `bound`, where k = i - radius for input i. */
typedef struct {
    double radius;
    double head[2];
    double tail[4];
    double bound;
    double bend;   /* at least the distance from the reference to its linear part */
    double middle; /* the constant of that linear part, rounded */
    double slope;
    double spread; /* at least the distance from the reference to `middle` */
    /* The exponent is that of the binade that holds it all, and no less than a normal one's. In
     * fixed point, where binades do not matter, it is that of the least size. */
    int exponent;
    bool is_normal;
} Patch;

/* False if the reference may overflow, or cross an edge: of a binade, or of the range of a
 * type that saturates. */
bool patch_init(Patch *patch, const Model *model, const Chunk *chunk);

#endif
