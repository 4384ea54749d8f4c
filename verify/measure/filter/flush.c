#include "measure/filter/flush.h"

typedef enum { RESULT_AT_ZERO, RESULT_ZERO, RESULT_OTHER } ResultKind;

/* `at_zero` is NULL unless the input is subnormal. */
static ResultKind kind_of(const Numerics *numerics, Word word, const double *at_zero) {
    const double result = word_value(&numerics->result, word);
    return at_zero != NULL && results_match(result, *at_zero) ? RESULT_AT_ZERO
           : is_flushed_result(numerics, result)              ? RESULT_ZERO
                                                              : RESULT_OTHER;
}

static bool has_no_zero(const Model *model, const Chunk *chunk) {
    return chunk->scan->least > 0 || chunk->scan->greatest < 0 ||
           !type_is_floating(&model->numerics->result) ||
           (model->kernels->count_bits(chunk->words, chunk->line.count, 0) == 0 &&
            model->kernels->count_bits(chunk->words, chunk->line.count, SIGN_BIT) == 0);
}

static ResultKind take_one_kind(const Model *model, Chunk *chunk, const double *at_zero) {
    const ResultKind kind = kind_of(model->numerics, chunk->words[0], at_zero);
    if ((chunk->scan->is_finite && chunk->scan->least == chunk->scan->greatest) ||
        (at_zero == NULL && kind == RESULT_OTHER && has_no_zero(model, chunk)))
        return kind;
    size_t count = 1;
    while (count < chunk->line.count &&
           kind_of(model->numerics, chunk->words[count], at_zero) == kind)
        count++;
    chunk->line.count = count;
    return kind;
}

static Answer is_subnormal(const NumberType *type, Bounds sizes, bool is_nonzero) {
    return sizes.low >= type->least_normal || sizes.high == 0 ? NO
           : sizes.high < type->least_normal && is_nonzero    ? YES
                                                              : UNKNOWN;
}

/* SLACK covers the tail, which is under eps of the head, and the roundings here. */
static Answer is_subnormal_at(const NumberType *type, ReferenceArrays references, size_t index) {
    const double size = fabs(references.head[index]);
    const double bound = references.bound[index] * SLACK;
    const Bounds sizes = {size / SLACK - bound, size * SLACK + bound};
    return is_subnormal(type, sizes, sizes.low > 0);
}

static Answer take_subnormals_alike(Model *model, Chunk *chunk) {
    const NumberType *type = &model->numerics->result;
    const Answer of_block =
        model->kind == MODEL_SPECIAL ? NO : is_subnormal(type, model->sizes, model->is_nonzero);
    if (of_block != UNKNOWN || model->kind == MODEL_NONE)
        return of_block;
    *chunk = chunk_part(chunk, chunk->line.first.x, next_multiple(chunk->line.first.x, GRADE_SIZE));
    const ReferenceArrays references = model_expand(model, chunk->line.first.x, chunk->line.count);
    const Answer answer = is_subnormal_at(type, references, 0);
    size_t count = 1;
    while (count < chunk->line.count && is_subnormal_at(type, references, count) == answer)
        count++;
    chunk->line.count = count;
    return answer;
}

Answer take_flushed_alike(Judge *judge, Model *model, Chunk *chunk) {
    const Numerics *numerics = model->numerics;
    const Input input = input_at(numerics, (Place){.x = chunk->line.first.x});
    const bool is_input_flushed = is_flushed(numerics, &numerics->input, input.x);
    /* The zeros share their binades with the subnormals. */
    const Ordinal zero = ordinal_of_zero(&numerics->input);
    if (input.x == 0 || (is_input_flushed && input.x < 0))
        *chunk = chunk_part(chunk, chunk->line.first.x,
                            input.x == 0 ? chunk->line.first.x + 1 : zero - 1);
    const double at_zero = is_input_flushed ? judge_flushed_input(judge, input) : 0;
    const ResultKind kind = take_one_kind(model, chunk, is_input_flushed ? &at_zero : NULL);
    return kind == RESULT_ZERO      ? take_subnormals_alike(model, chunk)
           : kind == RESULT_AT_ZERO ? YES
                                    : NO;
}
