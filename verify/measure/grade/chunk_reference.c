#include "measure/grade/chunk_reference.h"

#include "evaluation/model/taylor.h"

ChunkReference reference_of_block(Model *model) {
    return (ChunkReference){.knowledge = model->kind == MODEL_NONE      ? KNOWN_NOTHING
                                         : model->kind == MODEL_SPECIAL ? KNOWN_SPECIAL
                                                                        : KNOWN_EACH,
                            .special = model->special,
                            .unit = 1,
                            .block = model,
                            .taylor = model->kind == MODEL_TAYLOR ? &model->taylor : NULL};
}

ChunkReference reference_of_line(const LineModel *model) {
    return (ChunkReference){.knowledge = model->kind == LINE_UNKNOWN   ? KNOWN_NOTHING
                                         : model->kind == LINE_SPECIAL ? KNOWN_SPECIAL
                                                                       : KNOWN_EACH,
                            .special = model->correct,
                            .unit = model->kind == LINE_SMOOTH ? model->unit : 1,
                            .taylor = model->kind == LINE_SMOOTH ? &model->taylor : NULL};
}

Bounds reference_range(const ChunkReference *reference) {
    if (reference->taylor != NULL)
        return taylor_range(reference->taylor);
    const double size = reference->block != NULL ? reference->block->sizes.high : INFINITY;
    return (Bounds){-size, size};
}

size_t reference_expand(const ChunkReference *reference, const Kernels *kernels, const Chunk *chunk,
                        size_t first, References *room, ReferenceArrays *arrays) {
    const Ordinal left = (Ordinal)(chunk->line.count - first);
    if (reference->block != NULL) {
        const Ordinal input = chunk->line.first.x + (Ordinal)first;
        const size_t count = (size_t)earlier(left, next_multiple(input, GRADE_SIZE) - input);
        *arrays = model_expand(reference->block, input, count);
        return count;
    }
    const size_t count = (size_t)earlier(left, GRADE_SIZE);
    if (reference->arrays.head != NULL) {
        *arrays = references_from(reference->arrays, first);
        return count;
    }
    kernels->expand_taylor(reference->taylor, line_first_j(&chunk->line) + (double)first, count,
                           room);
    *arrays = arrays_of(room);
    return count;
}
