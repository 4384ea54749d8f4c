#include "evaluation/model/composite.h"

#include "base/util/memory.h"

/* A larger block with a jump is better halved: Taylor models are ten times as fast. */
enum { LARGEST_BLOCK_WITH_JUMP = 1 << 17 };

void composite_init(Composite *composite, const Expr *expr, const Numerics *numerics,
                    const Kernels *kernels, const PartModeller *modeller) {
    *composite = (Composite){
        .expr = expr, .modeller = modeller, .parts = allocate((size_t)expr->count, sizeof(Part))};
    pointwise_init(&composite->pointwise, expr, numerics, kernels);
    for (NodeId id = 0; id < expr->count; id++)
        composite->parts[id].sawtooth = sawtooth_new(expr, id);
}

void composite_clear(Composite *composite) {
    for (Part *part = composite->parts; part < composite->parts + composite->expr->count; part++) {
        if (part->wave != NULL)
            wave_clear(part->wave);
        if (part->model != NULL)
            composite->modeller->destroy(part->model);
        sawtooth_free(part->sawtooth);
        free(part->wave);
    }
    pointwise_clear(&composite->pointwise);
    free(composite->parts);
}

static PartKind kind_of(const Composite *composite, const Periods *periods, NodeId id) {
    const Node *node = &composite->expr->nodes[id];
    if (!node->has_x || node->operation == OP_X)
        return PART_POINTWISE;
    if (periods != NULL && id != expr_root(composite->expr) &&
        cycle_length(periods, id, composite->block) > 0)
        return PART_MODEL;
    if (!composite->parts[id].is_oscillatory)
        return node->is_polynomial ? PART_POINTWISE : PART_MODEL;
    if (composite->parts[id].saws_fast)
        return PART_SAWTOOTH;
    return is_wave(composite->expr, id) ? PART_WAVE : PART_POINTWISE;
}

static bool prepare_part(Composite *composite, NodeId id) {
    const Expr *expr = composite->expr;
    Part *part = &composite->parts[id];
    if (part->kind == PART_WAVE && part->wave == NULL)
        wave_init(part->wave = allocate_aligned(sizeof(Wave)), expr, id);
    if (part->kind == PART_MODEL && part->model == NULL)
        part->model = composite->modeller->create(expr, id, composite->pointwise.numerics,
                                                  composite->pointwise.kernels);
    if (part->kind == PART_SAWTOOTH)
        return sawtooth_prepare(part->sawtooth, composite->block);
    return part->kind != PART_WAVE || wave_prepare(part->wave, composite->block);
}

static bool prepare_parts(Composite *composite, const Periods *periods, NodeId given) {
    const Expr *expr = composite->expr;
    Part *parts = composite->parts;
    for (NodeId id = 0; id < expr->count; id++)
        parts[id].kind = id == expr_root(expr) ? PART_POINTWISE : PART_UNUSED;
    size_t count = 0;
    for (NodeId id = expr_root(expr); id >= 0; id--) {
        if (parts[id].kind == PART_UNUSED)
            continue;
        parts[id].kind = id == given ? PART_GIVEN : kind_of(composite, periods, id);
        if (++count > MOST_POINTWISE_NODES || !prepare_part(composite, id))
            return false;
        const NodeId *operands = expr->nodes[id].operands;
        const bool needs_operands = parts[id].kind == PART_POINTWISE && expr->nodes[id].has_x;
        for (int i = 0; needs_operands && i < 3 && operands[i] != NO_NODE; i++)
            parts[operands[i]].kind = PART_POINTWISE;
    }
    return true;
}

static bool has_oscillatory_operand(const Composite *composite, const Node *node) {
    for (int i = 0; i < 3 && node->operands[i] != NO_NODE; i++)
        if (composite->parts[node->operands[i]].is_oscillatory)
            return true;
    return false;
}

/* With a short period, or a binary one, the arithmetic as written is exact and so better. */
static bool saws_fast(const Composite *composite, const Periods *periods, NodeId id) {
    const Sawtooth *sawtooth = composite->parts[id].sawtooth;
    return sawtooth != NULL && cycle_length(periods, id, composite->block) == 0 &&
           (periods->of == NULL || !periods->of[id].is_known ||
            mpz_popcount(mpq_numref(periods->of[id].period)) > 1 ||
            mpz_popcount(mpq_denref(periods->of[id].period)) > 1) &&
           turns_fast(&sawtooth->phase, expr_root(&sawtooth->phase), false, composite->block);
}

bool composite_prepare(Composite *composite, const Periods *periods, Block block) {
    const Expr *expr = composite->expr;
    if (block.size < GRADE_SIZE)
        return false;
    composite->block = block;
    bool has_sawtooth = false;
    for (NodeId id = 0; id < expr->count; id++)
        has_sawtooth |= composite->parts[id].saws_fast = saws_fast(composite, periods, id);
    for (NodeId id = 0; id < expr->count; id++) {
        const Node *node = &expr->nodes[id];
        const bool is_inherited =
            has_oscillatory_operand(composite, node) || cycle_length(periods, id, block) > 0;
        if (node->has_jump && !is_inherited && !has_sawtooth &&
            block.size > LARGEST_BLOCK_WITH_JUMP)
            return false;
        composite->parts[id].is_oscillatory =
            is_inherited || node->has_jump || is_fast_wave(expr, id, block);
    }
    return composite->parts[expr_root(expr)].is_oscillatory &&
           prepare_parts(composite, periods, NO_NODE);
}

bool composite_prepare_with(Composite *composite, NodeId given, Block block) {
    composite->block = block;
    for (NodeId id = 0; id < composite->expr->count; id++)
        composite->parts[id].is_oscillatory =
            id == given || has_oscillatory_operand(composite, &composite->expr->nodes[id]);
    return prepare_parts(composite, NULL, given);
}

const Balls *composite_expand(Composite *composite, Ordinal first, const Balls *given) {
    Pointwise *pointwise = &composite->pointwise;
    const Stretch inputs = {first, earlier(first + GRADE_SIZE, block_end(composite->block))};
    const Line line = line_of_stretch(inputs);
    pointwise_begin(pointwise, &line);
    for (NodeId id = 0; id < composite->expr->count; id++) {
        const Part *part = &composite->parts[id];
        if (part->kind == PART_UNUSED || part->kind == PART_POINTWISE)
            continue;
        Balls *balls = pointwise_give(pointwise, id);
        if (part->kind == PART_GIVEN)
            *balls = *given;
        else if (part->kind == PART_WAVE)
            wave_expand(part->wave, pointwise->kernels, first, balls);
        else if (part->kind == PART_SAWTOOTH)
            sawtooth_expand(part->sawtooth, pointwise->kernels, first, balls);
        else
            composite->modeller->expand(part->model, composite->block.size, inputs, balls);
    }
    return pointwise_values(pointwise, expr_root(composite->expr));
}

bool composite_split_sum(Composite *composite, References *references) {
    Pointwise *pointwise = &composite->pointwise;
    const Node *nodes = composite->expr->nodes;
    const Node *root = &nodes[expr_root(composite->expr)];
    if ((root->operation != OP_ADD && root->operation != OP_SUBTRACT) ||
        composite->parts[expr_root(composite->expr)].kind != PART_POINTWISE ||
        !(node_is_linear(&nodes[root->operands[0]]) || node_is_linear(&nodes[root->operands[1]])))
        return false;
    pointwise->kernels->sum_balls(pointwise_values(pointwise, root->operands[0]),
                                  pointwise_values(pointwise, root->operands[1]),
                                  root->operation == OP_ADD ? 1 : -1, references);
    return true;
}
