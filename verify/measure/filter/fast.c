#include "measure/filter/fast.h"

#include "base/util/memory.h"
#include "measure/filter/flush.h"
#include "measure/filter/sift.h"

enum { MAX_CONTENDERS = 4096 };

void fast_init(FastEngine *engine, Grader *grader, Runner *runner) {
    const Kernels *kernels = runner->candidate->kernels;
    const Plan *plan = grader->judge->plan;
    *engine = (FastEngine){
        .runner = runner,
        .screener = {.plan = plan,
                     .kernels = kernels,
                     .errors = allocate_aligned(RUN_SIZE * sizeof(float)),
                     .allowances = grader->limits.allowances,
                     .factors = allocate_aligned(plan->limit_count * RUN_SIZE * sizeof(float))},
        .grader = grader,
        .contenders = allocate(MAX_CONTENDERS, sizeof(Contender)),
        .factors = allocate(MAX_CONTENDERS * plan->limit_count, sizeof(double))};
    model_init(&engine->model, plan->spec, kernels);
}

void fast_clear(FastEngine *engine) {
    model_clear(&engine->model);
    free(engine->screener.errors);
    free(engine->screener.factors);
    free(engine->contenders);
    free(engine->factors);
}

static bool is_contending(const Tally *tally, const Contender *contender) {
    const Place first = {.x = contender->inputs.first};
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        if (contender->sizes[metric] >= 0 &&
            maximum_is_open_to(&tally->maxima[metric], contender->sizes[metric], first))
            return true;
    for (uint32_t left = contender->exceeded; left != 0; left &= left - 1)
        if (maximum_is_open_to(&tally->worst[__builtin_ctz(left)],
                               contender->factors[__builtin_ctz(left)], first))
            return true;
    return false;
}

/* For the levels that have no patch. */
static void move_allowances(FastEngine *engine, const Piece *piece) {
    const Plan *plan = engine->screener.plan;
    allowances_move(engine->screener.allowances, plan, piece,
                    (Affine){0, 0, engine->model.sizes.high});
}

static void examine(FastEngine *engine, const Contender *contender) {
    Grader *grader = engine->grader;
    const Stretch inputs = contender->inputs;
    Word room[RUN_SIZE + TILE_SIZE];
    const Piece piece = {
        .line = line_of_stretch(inputs),
        .words = runner_results(engine->runner, inputs.first, stretch_size(inputs), room),
        .scan = &contender->scan};
    Cell *const cell = grader->cell;
    grader->cell = &grader->tally->cells[plan_cell_of(engine->screener.plan, piece.line.first)];
    move_allowances(engine, &piece);
    for (Ordinal first = inputs.first; first < inputs.end;
         first = next_multiple(first, GRADE_SIZE)) {
        const Piece part = piece_part(&piece, first, next_multiple(first, GRADE_SIZE));
        grader_load(grader, &part, model_expand(&engine->model, first, part.line.count), 1);
        grader_find_maxima(grader, contender->exceeded);
    }
    grader->cell = cell;
}

void fast_settle(FastEngine *engine) {
    for (size_t i = 0; i < engine->contender_count; i++)
        if (is_contending(engine->grader->tally, &engine->contenders[i]))
            examine(engine, &engine->contenders[i]);
    engine->contender_count = 0;
}

/* Raises each maximum to what the piece is sure to reach, and keeps the piece if it may hold one.
 */
static void consider_maxima(FastEngine *engine, const Piece *piece, const Summary *summary) {
    Tally *tally = engine->grader->tally;
    Contender *contender = &engine->contenders[engine->contender_count];
    contender->inputs = piece_stretch(piece);
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        contender->sizes[metric] = extremes_are_empty(&summary->of[metric])
                                       ? -1
                                       : extremes_size(&summary->of[metric]).high;
    contender->exceeded = summary->exceeded;
    contender->factors =
        engine->factors + engine->contender_count * engine->screener.plan->limit_count;
    for (uint32_t left = summary->exceeded; left != 0; left &= left - 1)
        contender->factors[__builtin_ctz(left)] = summary->factors[__builtin_ctz(left)].high;
    if (!is_contending(tally, contender))
        return;
    contender->scan = *piece->scan;
    for (uint32_t left = summary->exceeded; left != 0; left &= left - 1)
        maximum_raise(&tally->worst[__builtin_ctz(left)],
                      summary->factors[__builtin_ctz(left)].low);
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        if (contender->sizes[metric] >= 0)
            maximum_raise(&tally->maxima[metric], extremes_size(&summary->of[metric]).low);
    if (++engine->contender_count == MAX_CONTENDERS)
        fast_settle(engine);
}

/* Where sifting keeps failing, as on a plateau, it is tried only now and then. */
static void add_each(FastEngine *engine, const Piece *piece) {
    enum { PATIENCE = 4, RETRY_SPACING = 32 };
    Grader *grader = engine->grader;
    const ReferenceArrays references =
        model_expand(&engine->model, piece->line.first.x, piece->line.count);
    const bool may_sift =
        piece->line.count == GRADE_SIZE &&
        (engine->sift_failures < PATIENCE || engine->sift_failures % RETRY_SPACING == 0);
    Summary sifted;
    if (may_sift &&
        sift_piece(engine->screener.plan, engine->screener.allowances, engine->screener.kernels,
                   references, piece, grader->tally, grader->cell, &sifted)) {
        engine->sift_failures = 0;
        consider_maxima(engine, piece, &sifted);
        return;
    }
    engine->sift_failures++;
    grader_load(grader, piece, references, 1);
    grader_count(grader);
    /* Later, the judge would have to do the same inputs again. */
    if (grader->has_any_added)
        grader_find_maxima(grader, grader->grading.summary.exceeded);
    else
        consider_maxima(engine, piece, &grader->grading.summary);
}

/* Whether only the width of an enclosure keeps the piece in contention. With a one-sided rounding,
 * nearly every piece comes that close to the largest relative error. */
static bool is_near_tie(const Tally *tally, const Summary *summary) {
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        if (!extremes_are_empty(&summary->of[metric]) &&
            maximum_is_near(&tally->maxima[metric], extremes_size(&summary->of[metric])))
            return true;
    return false;
}

/* For a piece within one block and one cell. */
static void add_modelled(FastEngine *engine, const Piece *piece) {
    const Ordinal end = piece->line.first.x + (Ordinal)piece->line.count;
    Ordinal first = piece->line.first.x;
    if (engine->model.kind == MODEL_TAYLOR && piece->line.count >= SCREEN_STEP) {
        const Piece most =
            piece_part(piece, first, end - (Ordinal)(piece->line.count % SCREEN_STEP));
        Summary summary;
        if (screen_piece(&engine->screener, &engine->model, &most, engine->grader->tally,
                         engine->grader->cell, &summary)) {
            if (is_near_tie(engine->grader->tally, &summary))
                screen_sharpen(&engine->screener, &engine->model, &most, &summary);
            consider_maxima(engine, &most, &summary);
            first += (Ordinal)most.line.count;
        }
    }
    if (first < end)
        move_allowances(engine, piece);
    for (; first < end; first = next_multiple(first, GRADE_SIZE)) {
        const Piece part = piece_part(piece, first, next_multiple(first, GRADE_SIZE));
        add_each(engine, &part);
    }
}

/* Then each input is a mismatch, whatever its reference is. */
static bool has_only_stray_results(const Model *model, const Scan *scan) {
    return isinf(scan->least) && scan->least >= scan->greatest &&
           model->sizes.high < model->numerics->result.greatest;
}

void fast_add(FastEngine *engine, const Piece *piece) {
    const Plan *plan = engine->screener.plan;
    Model *model = &engine->model;
    engine->grader->limits.model = model;
    for (Ordinal first = piece->line.first.x;
         first < piece->line.first.x + (Ordinal)piece->line.count;) {
        if (!model_covers(model, first)) {
            fast_settle(engine);
            model_build(model, first, largest_block(&plan->numerics->input));
        }
        if (first < plan->column_starts[engine->cell] ||
            first >= plan->column_starts[engine->cell + 1])
            engine->cell = plan_cell_of(plan, (Place){.x = first});
        Piece part = piece_part(
            piece, first, earlier(block_end(model->block), plan->column_starts[engine->cell + 1]));
        engine->grader->cell = &engine->grader->tally->cells[engine->cell];
        const Answer is_excused =
            plan->numerics->flushes ? take_flushed_alike(engine->grader->judge, model, &part) : NO;
        if (is_excused == YES)
            engine->grader->tally->matches += part.line.count;
        else if (model->kind == MODEL_NONE || is_excused == UNKNOWN)
            grader_judge_each(engine->grader, &part);
        else if (model->kind == MODEL_SPECIAL)
            grader_add_special(engine->grader, &part, model->special);
        else if (has_only_stray_results(model, part.scan))
            grader_add_special(engine->grader, &part, 1);
        else
            add_modelled(engine, &part);
        first += (Ordinal)part.line.count;
    }
}
