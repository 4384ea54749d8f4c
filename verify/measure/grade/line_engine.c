#include "measure/grade/line_engine.h"

#include "base/util/memory.h"
#include "evaluation/model/ball_operations.h"

#include <math.h>
#include <stdlib.h>

/* Up to this many inputs of a part are better left to MPFR than to another model. */
enum { FEW_INPUTS = 4 };

void line_engine_init(LineEngine *engine, Grader *grader) {
    const Numerics *numerics = grader->grading.numerics;
    const Expr *reference = &grader->judge->plan->spec->reference;
    *engine = (LineEngine){.grader = grader,
                           .uses_pointwise = !has_float64(numerics) && suits_pointwise(reference),
                           .references = allocate_aligned(sizeof(References))};
    line_modeller_init(&engine->modeller, reference, numerics, true);
    pointwise_init(&engine->pointwise, reference, numerics, grader->grading.kernels);
}

void line_engine_clear(LineEngine *engine) {
    pointwise_clear(&engine->pointwise);
    line_modeller_clear(&engine->modeller);
    free(engine->references);
}

/* Returns the chunk from an index on, as far as it stays in one cell, and moves the grader there.
 */
static Chunk enter_cell(Grader *grader, const Chunk *chunk, size_t first) {
    const Plan *plan = grader->judge->plan;
    const size_t cell = plan_cell_of(plan, line_at(&chunk->line, first));
    grader->cell = &grader->tally->cells[cell];
    return chunk_of(chunk, plan_line_in_cell(plan, cell, &chunk->line, first), first);
}

static Chunk part_to_grade(const Chunk *chunk, size_t first) {
    const size_t left = chunk->line.count - first;
    return chunk_of(chunk, line_part(&chunk->line, first, left < GRADE_SIZE ? left : GRADE_SIZE),
                    first);
}

/* The model is NULL if the references are not from one. */
static void add_references(LineEngine *engine, const Chunk *chunk, ReferenceArrays references,
                           const LineModel *model) {
    Grader *grader = engine->grader;
    ChunkReference known =
        model != NULL ? reference_of_line(model) : (ChunkReference){KNOWN_EACH, .unit = 1};
    known.arrays = saturate_references(grader->grading.kernels, &grader->grading.numerics->result,
                                       references, chunk->line.count, engine->references);
    for (size_t done = 0; done < chunk->line.count && !grader->listener.is_alone;
         done += grader->grading.chunk.line.count) {
        const Chunk part = enter_cell(grader, chunk, done);
        grader_load(grader, &part, references_from(known.arrays, done), known.unit);
        grader_count(grader);
        grader_find_maxima(grader, grader->grading.summary.exceeded);
    }
    grader_tell(grader, chunk, &known);
}

static void add_without_references(Grader *grader, const Chunk *chunk, const LineModel *model) {
    if (model->kind == LINE_UNKNOWN) {
        grader_judge_each(grader, chunk);
        return;
    }
    for (size_t done = 0; done < chunk->line.count;) {
        const Chunk part = enter_cell(grader, chunk, done);
        grader_add_special(grader, &part, model->correct);
        done += part.line.count;
    }
}

static void add_model(LineEngine *engine, const Chunk *chunk, const LineModel *model) {
    Grader *grader = engine->grader;
    if (model->kind != LINE_SMOOTH) {
        if (!grader->listener.is_alone)
            add_without_references(grader, chunk, model);
        const ChunkReference known = reference_of_line(model);
        grader_tell(grader, chunk, &known);
        return;
    }
    for (size_t done = 0; done < chunk->line.count; done += GRADE_SIZE) {
        const Chunk part = part_to_grade(chunk, done);
        grader->grading.kernels->expand_taylor(&model->taylor,
                                               line_first_j(&chunk->line) + (double)done,
                                               part.line.count, engine->references);
        add_references(engine, &part, arrays_of(engine->references), model);
    }
}

static void visit_model(void *context, const Line *line, size_t first, const LineModel *model) {
    LineEngine *engine = context;
    const Chunk part = chunk_of(engine->chunk, *line, first);
    if (model->kind != LINE_UNKNOWN)
        engine->was_flat = model->kind == LINE_SPECIAL || model->taylor.terms == 1;
    add_model(engine, &part, model);
}

/* Returns as much of the rest of a chunk as stays within an even stretch. */
static Chunk even_part(const LineEngine *engine, const Chunk *chunk, size_t first) {
    const Stretch even = line_even_stretch(engine->modeller.numerics, &chunk->line, first);
    return chunk_of(chunk, line_until(&chunk->line, first, even.end), first);
}

static void add_by_models(LineEngine *engine, const Chunk *chunk) {
    for (size_t done = 0; done < chunk->line.count;) {
        const Chunk part = even_part(engine, chunk, done);
        engine->chunk = &part;
        model_by_halves(&engine->modeller, &part.line, false, visit_model, engine);
        done += part.line.count;
    }
    engine->chunk = NULL;
}

/* False, with nothing added, if it leaves more than a few inputs open. */
static bool add_pointwise(LineEngine *engine, const Chunk *chunk) {
    const NumberType *type = &engine->modeller.numerics->result;
    const Balls *balls = pointwise_expand(&engine->pointwise, &chunk->line);
    /* A bound under this share of the value leaves one input in a hundred open. */
    const double share = power_of_two(-type->precision - 8);
    size_t open = 0;
    for (size_t i = 0; i < chunk->line.count; i++) {
        const double size = fabs(balls->value[i]);
        open += !(balls->bound[i] <= size * share ||
                  balls->bound[i] <= type->least_ulp * LINE_TOLERANCE ||
                  size - balls->bound[i] > 2 * type->greatest);
    }
    if (open <= FEW_INPUTS)
        add_references(engine, chunk, balls_as_references(balls), NULL);
    return open <= FEW_INPUTS;
}

void line_engine_add(LineEngine *engine, const Chunk *chunk) {
    if (!engine->uses_pointwise) {
        add_by_models(engine, chunk);
        return;
    }
    for (size_t done = 0; done < chunk->line.count;) {
        Chunk part = even_part(engine, chunk, done);
        const LineModel flat = engine->was_flat && part.line.count > FEW_INPUTS
                                   ? model_flat_line(&engine->modeller, &part.line)
                                   : (LineModel){0};
        /* A flat model that is no constant is too coarse for the bands. */
        engine->was_flat =
            flat.kind == LINE_SPECIAL ||
            (flat.kind == LINE_SMOOTH &&
             flat.taylor.bound <= EPS * fabs(flat.taylor.head[0]) + NEGLIGIBLE_ERROR / 4);
        if (engine->was_flat) {
            add_model(engine, &part, &flat);
        } else {
            part = part_to_grade(chunk, done);
            if (!add_pointwise(engine, &part))
                add_by_models(engine, &part);
        }
        done += part.line.count;
    }
}

void line_engine_add_scattered(LineEngine *engine, const Chunk *chunk) {
    enum { WORTH_A_MODEL = 32 };
    if (chunk->line.count >= WORTH_A_MODEL) {
        add_by_models(engine, chunk);
        return;
    }
    for (size_t i = 0; i < chunk->line.count; i++) {
        const Chunk one = chunk_of(chunk, line_part(&chunk->line, i, 1), i);
        const LineModel model = model_point(&engine->modeller, one.line.first);
        add_model(engine, &one, &model);
    }
}
