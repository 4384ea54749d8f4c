/* The reference at each input of a chunk, in doubles, with a bound. */
#include "evaluation/kernel/wide/wide.h"

enum { GROUP = 4 };

void WIDE(expand_taylor)(const Taylor *taylor, double first_j, size_t count,
                         References *references) {
    Doubles j[GROUP];
    for (int v = 0; v < GROUP; v++)
        for (int lane = 0; lane < DOUBLE_LANES; lane++)
            j[v][lane] = first_j + v * DOUBLE_LANES + lane;
    for (size_t done = 0; done < count; done += (size_t)GROUP * DOUBLE_LANES) {
        Doubles t[GROUP];
        Doubles sum[GROUP];
        UNROLLED for (int v = 0; v < GROUP; v++) {
            t[v] = j[v] * taylor->scale;
            sum[v] = doubles_of(taylor->tail[taylor->terms - 1]);
        }
        for (int i = taylor->terms - 2; i >= 0; i--) {
            UNROLLED for (int v = 0; v < GROUP; v++) sum[v] =
                multiply_add_doubles(sum[v], t[v], doubles_of(taylor->tail[i]));
        }
        UNROLLED for (size_t v = 0; v < GROUP; v++) {
            const size_t at = done + v * DOUBLE_LANES;
            Doubles lost;
            store_doubles(references->head + at,
                          add_exactly(j[v] * taylor->head[1] + taylor->head[0], sum[v], &lost));
            store_doubles(references->tail + at, lost);
            store_doubles(references->bound + at, doubles_of(taylor->bound));
            j[v] += GROUP * DOUBLE_LANES;
        }
    }
}

/* Clamping brings no two numbers further apart, so a bound still holds; and it is 0 if all that it
 * allows is beyond the range. The distance is found as in grade.c. */
void WIDE(clamp_references)(ReferenceArrays given, size_t count, Bounds range, References *result) {
    for (size_t i = 0; i < count; i++) {
        const double head = given.head[i];
        const double tail = given.tail[i];
        const double bound = given.bound[i];
        const double above = (head - range.high) + tail;
        const double beyond = greater(above, (range.low - head) - tail);
        result->head[i] = beyond > 0 ? (above > 0 ? range.high : range.low) : head;
        result->tail[i] = beyond > 0 ? 0 : tail;
        result->bound[i] = beyond > bound * SLACK ? 0 : bound;
    }
}
