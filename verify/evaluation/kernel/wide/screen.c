/* Errors in float32 arithmetic. measure/filter/screen_errors.c bounds what the roundings here can
 * add. */
#include "evaluation/kernel/wide/wide.h"

enum { GROUP = VECTOR_BYTES == 64 ? 4 : 2 };

INLINE ScreenExtremes screen_with(const Screen *screen, const float *results, size_t count,
                                  float *errors, int tail_terms) {
    const Floats scale = floats_of(screen->scale);
    const Floats minus_head[2] = {floats_of(-screen->head[0]), floats_of(-screen->head[1])};
    const Floats weight[2] = {floats_of(screen->weight[0]), floats_of(screen->weight[1])};
    Floats tail[4];
    UNROLLED for (int i = 0; i < 4; i++) tail[i] = floats_of(screen->tail[i]);
    Floats k[GROUP];
    Floats least[GROUP];
    Floats greatest[GROUP];
    Floats weighted[GROUP];
    UNROLLED for (int v = 0; v < GROUP; v++) {
        k[v] = __builtin_convertvector(lane_numbers() + (v * FLOAT_LANES - (int32_t)count / 2),
                                       Floats);
        least[v] = floats_of(INFINITY);
        greatest[v] = floats_of(-INFINITY);
        weighted[v] = floats_of(0);
    }
    for (size_t done = 0; done < count; done += (size_t)GROUP * FLOAT_LANES) {
        UNROLLED for (size_t v = 0; v < GROUP; v++) {
            const size_t at = done + v * FLOAT_LANES;
            Floats error = multiply_add(load_floats(results + at), scale, minus_head[0]);
            error = multiply_add(k[v], minus_head[1], error);
            if (tail_terms > 0) {
                Floats sum = tail[tail_terms - 1];
                UNROLLED for (int i = tail_terms - 2; i >= 0; i--) sum =
                    multiply_add(sum, k[v], tail[i]);
                error -= sum;
            }
            if (errors != NULL)
                store_floats(errors + at, error);
            least[v] = min_floats(least[v], error);
            greatest[v] = max_floats(greatest[v], error);
            weighted[v] =
                max_abs_floats(error * multiply_add(k[v], weight[1], weight[0]), weighted[v]);
            k[v] += (float)(GROUP * FLOAT_LANES);
        }
    }
    UNROLLED for (int v = 1; v < GROUP; v++) {
        least[0] = min_floats(least[0], least[v]);
        greatest[0] = max_floats(greatest[0], greatest[v]);
        weighted[0] = max_floats(weighted[0], weighted[v]);
    }
    return (ScreenExtremes){-greatest_float(-least[0]), greatest_float(greatest[0]),
                            greatest_float(weighted[0])};
}

INLINE ScreenExtremes screen_by_terms(const Screen *screen, const float *results, size_t count,
                                      float *errors) {
    if (screen->tail_terms == 0)
        return screen_with(screen, results, count, errors, 0);
    if (screen->tail_terms == 2)
        return screen_with(screen, results, count, errors, 2);
    return screen_with(screen, results, count, errors, 4);
}

ScreenExtremes WIDE(screen)(const Screen *screen, const float *results, size_t count,
                            float *errors) {
    if (errors == NULL)
        return screen_by_terms(screen, results, count, NULL);
    return screen_by_terms(screen, results, count, errors);
}

INLINE Doubles first_places(size_t count) {
    Doubles k;
    for (int lane = 0; lane < DOUBLE_LANES; lane++)
        k[lane] = lane - (double)count / 2;
    return k;
}

INLINE Doubles error_from(const Cubic *cubic, Doubles k, Doubles result, Doubles *value) {
    const Doubles line =
        multiply_add_doubles(k, doubles_of(cubic->head[1]), doubles_of(cubic->head[0]));
    Doubles sum = doubles_of(cubic->tail[3]);
    UNROLLED for (int i = 2; i >= 0; i--) sum =
        multiply_add_doubles(sum, k, doubles_of(cubic->tail[i]));
    *value = line + sum;
    return (result - line) - sum;
}

void WIDE(subtract_cubic)(const Cubic *given, const NumberType *given_type, const Word *results,
                          size_t count, float *errors) {
    /* Copies, which the stores cannot change, stay in registers. */
    const Cubic cubic = *given;
    const NumberType type = *given_type;
    Doubles k[2] = {first_places(count), first_places(count) + DOUBLE_LANES};
    for (size_t done = 0; done < count; done += FLOAT_LANES) {
        Doubles halves[2];
        UNROLLED for (size_t v = 0; v < 2; v++) {
            Doubles unused;
            const Doubles result = load_values(&type, results + done + v * DOUBLE_LANES);
            halves[v] = error_from(&cubic, k[v], result, &unused) * cubic.scale;
            k[v] += FLOAT_LANES;
        }
        store_floats(errors + done, narrow(halves[0], halves[1]));
    }
}

CubicExtremes WIDE(measure_from_cubic)(const Cubic *cubic, const NumberType *type,
                                       const Word *results, size_t count) {
    Doubles k = first_places(count);
    Doubles least = doubles_of(INFINITY);
    Doubles greatest = -least;
    Doubles relative = doubles_of(0);
    for (size_t done = 0; done < count; done += DOUBLE_LANES, k += DOUBLE_LANES) {
        Doubles value;
        const Doubles error = error_from(cubic, k, load_values(type, results + done), &value);
        least = min_doubles(least, error);
        greatest = max_doubles(greatest, error);
        relative = max_doubles(relative, abs_doubles(error / value));
    }
    return (CubicExtremes){-greatest_double(-least), greatest_double(greatest),
                           greatest_double(relative)};
}

float WIDE(weigh)(const float *errors, size_t count, const float *weight, float *factors) {
    const Floats weights[2] = {floats_of(weight[0]), floats_of(weight[1])};
    const Floats start = __builtin_convertvector(lane_numbers() - (int32_t)count / 2, Floats);
    Floats k[2] = {start, start + (float)FLOAT_LANES};
    Floats greatest[2] = {{0}, {0}};
    for (size_t done = 0; done < count; done += (size_t)2 * FLOAT_LANES) {
        UNROLLED for (size_t v = 0; v < 2; v++) {
            const size_t at = done + v * FLOAT_LANES;
            const Floats factor =
                abs_floats(load_floats(errors + at)) * multiply_add(k[v], weights[1], weights[0]);
            store_floats(factors + at, factor);
            greatest[v] = max_floats(greatest[v], factor);
            k[v] += (float)(2 * FLOAT_LANES);
        }
    }
    return greatest_float(max_floats(greatest[0], greatest[1]));
}

void WIDE(count_beyond)(const float *errors, size_t count, float centre, const float *sizes,
                        size_t *counts) {
    const Floats limits[2] = {floats_of(sizes[0]), floats_of(sizes[1])};
    Ints found[2][2] = {{{0}}};
    for (size_t done = 0; done < count; done += (size_t)2 * FLOAT_LANES) {
        UNROLLED for (size_t v = 0; v < 2; v++) {
            const Floats size = abs_floats(load_floats(errors + done + v * FLOAT_LANES) - centre);
            found[0][v] = count_greater(found[0][v], size, limits[0]);
            found[1][v] = count_greater(found[1][v], size, limits[1]);
        }
    }
    counts[0] = sum_of_counts(found[0][0] + found[0][1]);
    counts[1] = sum_of_counts(found[1][0] + found[1][1]);
}
