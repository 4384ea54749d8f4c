#include "measure/filter/block_engine.h"

#include "base/util/memory.h"
#include "measure/filter/flush.h"
#include "measure/filter/sift.h"

enum { MAX_PENDING_CHUNKS = 4096 };

void block_engine_init(BlockEngine *engine, Grader *grader, Runner *runner) {
    const Kernels *kernels = runner->candidate->kernels;
    const Plan *plan = grader->judge->plan;
    *engine = (BlockEngine){
        .runner = runner,
        .screener = {.plan = plan,
                     .kernels = kernels,
                     .errors = allocate_aligned(RUN_SIZE * sizeof(float)),
                     .tolerances = grader->limits.tolerances,
                     .factors = allocate_aligned(plan->limit_count * RUN_SIZE * sizeof(float))},
        .grader = grader,
        .pending_chunks = allocate(MAX_PENDING_CHUNKS, sizeof(PendingChunk)),
        .factors = allocate(MAX_PENDING_CHUNKS * plan->limit_count, sizeof(double))};
    model_init(&engine->model, plan->spec, kernels);
}

void block_engine_clear(BlockEngine *engine) {
    model_clear(&engine->model);
    free(engine->screener.errors);
    free(engine->screener.factors);
    free(engine->pending_chunks);
    free(engine->factors);
}

static bool may_hold_maximum(const Tally *tally, const PendingChunk *pending) {
    const Place first = {.x = pending->inputs.first};
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        if (pending->sizes[metric] >= 0 &&
            maximum_is_open_to(&tally->maxima[metric], pending->sizes[metric], first))
            return true;
    for (uint32_t left = pending->exceeded; left != 0; left &= left - 1)
        if (maximum_is_open_to(&tally->worst[__builtin_ctz(left)],
                               pending->factors[__builtin_ctz(left)], first))
            return true;
    return false;
}

/* The sift and the grader have no patch. */
static void move_tolerances(BlockEngine *engine, const Chunk *chunk) {
    const Plan *plan = engine->screener.plan;
    tolerances_move(engine->screener.tolerances, plan, chunk,
                    (Affine){0, 0, engine->model.sizes.high});
}

static void examine(BlockEngine *engine, const PendingChunk *pending) {
    Grader *grader = engine->grader;
    const Stretch inputs = pending->inputs;
    Word room[RUN_SIZE + TILE_SIZE];
    const Chunk chunk = {
        .line = line_of_stretch(inputs),
        .words = runner_results(engine->runner, inputs.first, stretch_size(inputs), room),
        .scan = &pending->scan};
    Cell *const cell = grader->cell;
    grader->cell = &grader->tally->cells[plan_cell_of(engine->screener.plan, chunk.line.first)];
    move_tolerances(engine, &chunk);
    for (Ordinal first = inputs.first; first < inputs.end;
         first = next_multiple(first, GRADE_SIZE)) {
        const Chunk part = chunk_part(&chunk, first, next_multiple(first, GRADE_SIZE));
        grader_load(grader, &part, model_expand(&engine->model, first, part.line.count), 1);
        grader_find_maxima(grader, pending->exceeded);
    }
    grader->cell = cell;
}

void block_engine_settle(BlockEngine *engine) {
    for (size_t i = 0; i < engine->pending_count; i++)
        if (may_hold_maximum(engine->grader->tally, &engine->pending_chunks[i]))
            examine(engine, &engine->pending_chunks[i]);
    engine->pending_count = 0;
}

/* Raises each maximum to what the chunk is sure to reach, and keeps the chunk if it may hold one.
 */
static void consider_maxima(BlockEngine *engine, const Chunk *chunk, const Summary *summary) {
    Tally *tally = engine->grader->tally;
    PendingChunk *pending = &engine->pending_chunks[engine->pending_count];
    pending->inputs = chunk_stretch(chunk);
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        pending->sizes[metric] = extremes_are_empty(&summary->of[metric])
                                     ? -1
                                     : extremes_size(&summary->of[metric]).high;
    pending->exceeded = summary->exceeded;
    pending->factors = engine->factors + engine->pending_count * engine->screener.plan->limit_count;
    for (uint32_t left = summary->exceeded; left != 0; left &= left - 1)
        pending->factors[__builtin_ctz(left)] = summary->factors[__builtin_ctz(left)].high;
    if (!may_hold_maximum(tally, pending))
        return;
    pending->scan = *chunk->scan;
    for (uint32_t left = summary->exceeded; left != 0; left &= left - 1)
        maximum_raise(&tally->worst[__builtin_ctz(left)],
                      summary->factors[__builtin_ctz(left)].low);
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        if (pending->sizes[metric] >= 0)
            maximum_raise(&tally->maxima[metric], extremes_size(&summary->of[metric]).low);
    if (++engine->pending_count == MAX_PENDING_CHUNKS)
        block_engine_settle(engine);
}

/* Where sifting keeps failing, as on a plateau, it is tried only now and then. */
static void add_each(BlockEngine *engine, const Chunk *chunk) {
    enum { PATIENCE = 4, RETRY_SPACING = 32 };
    Grader *grader = engine->grader;
    const ReferenceArrays references =
        model_expand(&engine->model, chunk->line.first.x, chunk->line.count);
    const bool may_sift =
        chunk->line.count == GRADE_SIZE &&
        (engine->sift_failures < PATIENCE || engine->sift_failures % RETRY_SPACING == 0);
    Summary sifted;
    if (may_sift &&
        sift_chunk(engine->screener.plan, engine->screener.tolerances, engine->screener.kernels,
                   references, chunk, grader->tally, grader->cell, &sifted)) {
        engine->sift_failures = 0;
        consider_maxima(engine, chunk, &sifted);
        return;
    }
    engine->sift_failures++;
    grader_load(grader, chunk, references, 1);
    grader_count(grader);
    /* Later, the judge would have to do the same inputs again. */
    if (grader->has_any_added)
        grader_find_maxima(grader, grader->grading.summary.exceeded);
    else
        consider_maxima(engine, chunk, &grader->grading.summary);
}

/* Whether only the width of an enclosure keeps the chunk in contention. With a one-sided rounding,
 * nearly every chunk comes that close to the largest relative error. */
static bool is_near_tie(const Tally *tally, const Summary *summary) {
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        if (!extremes_are_empty(&summary->of[metric]) &&
            maximum_is_near(&tally->maxima[metric], extremes_size(&summary->of[metric])))
            return true;
    return false;
}

/* The chunk lies within one block and one cell. */
static void add_modelled(BlockEngine *engine, const Chunk *chunk) {
    const Ordinal end = chunk->line.first.x + (Ordinal)chunk->line.count;
    Ordinal first = chunk->line.first.x;
    if (engine->model.kind == MODEL_TAYLOR && chunk->line.count >= SCREEN_STEP) {
        const Chunk most =
            chunk_part(chunk, first, end - (Ordinal)(chunk->line.count % SCREEN_STEP));
        Summary summary;
        if (screen_chunk(&engine->screener, &engine->model, &most, engine->grader->tally,
                         engine->grader->cell, &summary)) {
            if (is_near_tie(engine->grader->tally, &summary))
                screen_sharpen(&engine->screener, &engine->model, &most, &summary);
            consider_maxima(engine, &most, &summary);
            first += (Ordinal)most.line.count;
        }
    }
    if (first < end)
        move_tolerances(engine, chunk);
    for (; first < end; first = next_multiple(first, GRADE_SIZE)) {
        const Chunk part = chunk_part(chunk, first, next_multiple(first, GRADE_SIZE));
        add_each(engine, &part);
    }
}

/* Then each input is a mismatch whatever its finite reference is, so 1 can stand for that. */
static bool has_only_stray_results(const Model *model, const Scan *scan) {
    return isinf(scan->least) && scan->least >= scan->greatest &&
           model->sizes.high < model->numerics->result.greatest;
}

/* It may shorten the part, to what flushing treats alike. */
static void add_part(BlockEngine *engine, Chunk *part) {
    Grader *grader = engine->grader;
    Model *model = &engine->model;
    grader->cell = &grader->tally->cells[engine->cell];
    const Answer is_excused =
        model->numerics->flushes ? take_flushed_alike(grader->judge, model, part) : NO;
    if (is_excused == YES)
        grader->tally->matches += part->line.count;
    else if (model->kind == MODEL_NONE || is_excused == UNKNOWN)
        grader_judge_each(grader, part);
    else if (model->kind == MODEL_SPECIAL)
        grader_add_special(grader, part, model->special);
    else if (has_only_stray_results(model, part->scan))
        grader_add_special(grader, part, 1);
    else
        add_modelled(engine, part);
}

void block_engine_add(BlockEngine *engine, const Chunk *chunk) {
    const Plan *plan = engine->screener.plan;
    Model *model = &engine->model;
    engine->grader->limits.model = model;
    for (Ordinal first = chunk->line.first.x;
         first < chunk->line.first.x + (Ordinal)chunk->line.count;) {
        if (!model_covers(model, first)) {
            block_engine_settle(engine);
            model_build(model, first, largest_block(&plan->numerics->input));
        }
        if (first < plan->column_starts[engine->cell] ||
            first >= plan->column_starts[engine->cell + 1])
            engine->cell = plan_cell_of(plan, (Place){.x = first});
        Chunk part = chunk_part(
            chunk, first, earlier(block_end(model->block), plan->column_starts[engine->cell + 1]));
        if (!engine->grader->listener.is_alone)
            add_part(engine, &part);
        const ChunkReference reference = reference_of_block(model);
        grader_tell(engine->grader, &part, &reference);
        first += (Ordinal)part.line.count;
    }
}
