#include "evaluation/model/model.h"

#include "base/util/memory.h"
#include "calculus/enclose/constant.h"
#include "calculus/rewrite/denominator.h"
#include "calculus/rewrite/dominant.h"
#include "calculus/rewrite/resolve.h"
#include "evaluation/model/asymptote.h"
#include "evaluation/model/ball_operations.h"
#include "evaluation/model/split.h"
#include "evaluation/model/unfold.h"

#include <math.h>

enum {
    LEAST_BLOCK = 64,   /* below this MPFR is cheaper than a model */
    ROUGH_BLOCK = 8192, /* from here down a rough model is better than two more tries */
    COARSE_PRECISION = 64,
    FINE_PRECISION = 1088 /* resolves a negligible tail beside a head of 2^128 */
};

static void start(Model *model, Expr reference, const Numerics *numerics, const Kernels *kernels) {
    model->numerics = numerics;
    model->kernels = kernels;
    model->references = allocate_aligned(sizeof(References));
    branches_init(&model->branches, reference, numerics, kernels, &part_modeller);
    interval_init(&model->range, FINE_PRECISION);
}

void model_init(Model *model, const Spec *spec, const Kernels *kernels) {
    *model = (Model){0};
    start(model, expr_extract(&spec->reference, expr_root(&spec->reference)), &spec->numerics,
          kernels);
}

void model_clear(Model *model) {
    interval_clear(&model->range);
    branches_clear(&model->branches);
    cycle_clear(&model->cycle);
    free(model->references);
}

static const Node *root_of(const Branch *branch) {
    return &branch->expr.nodes[expr_root(&branch->expr)];
}

static const Interval *enclose(Model *model, Block block, mpfr_prec_t precision) {
    const Numerics *numerics = model->numerics;
    const Interval *range =
        evaluate_between(&model->branch->evaluator, value_at(&numerics->input, block.first),
                         value_at(&numerics->input, block_end(block) - 1), precision);
    if (!numerics->result.saturates)
        return range;
    interval_set(&model->range, range);
    interval_clamp(&model->range, numerics->result.least, numerics->result.greatest);
    return &model->range;
}

static void note_sizes(Model *model, const Interval *range) {
    if (range->kind != INTERVAL_NUMBER)
        return;
    model->sizes = sizes_within((Bounds){mpfr_get_d(range->ends[LOW].value, MPFR_RNDD),
                                         mpfr_get_d(range->ends[HIGH].value, MPFR_RNDU)});
    model->is_nonzero = interval_side(range, 0) != 0;
}

/* For a reference within a negligible distance of `level`, only the side matters. Any tail of that
 * sign gives the same decisions, so one is made up. */
static void make_constant(Model *model, const Interval *range, double level) {
    const int side = interval_side(range, level);
    model->taylor = (Taylor){.head = {level, 0},
                             .tail = {side * NEGLIGIBLE_TAIL / 2},
                             .terms = 1,
                             .scale = 2 / (double)model->block.size,
                             .bound = interval_is_point(range) ? 0
                                      : side != 0              ? NEGLIGIBLE_BOUND
                                                               : NEGLIGIBLE_TAIL};
}

/* False unless it all rounds alike. */
static bool round_reference(Model *model, const Interval *range, bool *is_special) {
    Rounded rounded;
    const bool is_rounded =
        interval_round(&rounded, range, &model->numerics->result, model->numerics->rounding);
    model->special = rounded.value;
    *is_special = rounded.overflows || !isfinite(rounded.value);
    return is_rounded;
}

/* Goes over to a branch, and encloses it: it may be NaN, overflow, saturate or underflow
 * throughout.
 */
static ModelKind try_uniform(Model *model, Branch *branch) {
    model->branch = branch;
    const Interval *range = enclose(model, model->block, COARSE_PRECISION);
    periods_find(&branch->periods, &branch->evaluator);
    bool is_special;
    if (round_reference(model, range, &is_special) && is_special)
        return MODEL_SPECIAL;
    note_sizes(model, range);
    const NumberType *type = &model->numerics->result;
    if (type->saturates && interval_is_point(range) &&
        (mpfr_cmp_d(range->ends[LOW].value, type->least) == 0 ||
         mpfr_cmp_d(range->ends[LOW].value, type->greatest) == 0)) {
        make_constant(model, range, model->special);
        return MODEL_TAYLOR;
    }
    if (interval_side(range, -NEGLIGIBLE_TAIL) <= 0 || interval_side(range, NEGLIGIBLE_TAIL) >= 0)
        return MODEL_NONE;
    make_constant(model, range, 0);
    return MODEL_TAYLOR;
}

/* Does as make_constant, for a head that slopes. The line's offset must be exact. */
static void take_side_of_head(Model *model) {
    Taylor *taylor = &model->taylor;
    const double slope = taylor->head[1] / model->block.spacing;
    MPFR_DECL_INIT(offset, FINE_PRECISION);
    mpfr_set_d(offset, block_input(model->block, block_middle(model->block)), MPFR_RNDN);
    mpfr_mul_d(offset, offset, slope, MPFR_RNDN);
    mpfr_d_sub(offset, taylor->head[0], offset, MPFR_RNDN);
    enclose(model, model->block, COARSE_PRECISION);
    const int side =
        mpfr_min_prec(offset) <= DBL_MANT_DIG
            ? side_of_asymptote(&model->branch->evaluator, slope, mpfr_get_d(offset, MPFR_RNDN))
            : 0;
    if (side != 0)
        *taylor = (Taylor){.head = {taylor->head[0], taylor->head[1]},
                           .tail = {side * NEGLIGIBLE_TAIL / 2},
                           .terms = 1,
                           .scale = taylor->scale,
                           .bound = NEGLIGIBLE_BOUND};
}

static ModelKind try_taylor(Model *model) {
    const Taylor *taylor = &model->taylor;
    if (root_of(model->branch)->has_jump)
        return MODEL_NONE;
    const TaylorQuality quality =
        taylor_build(&model->branch->builder, model->block, &model->taylor);
    if (quality == TAYLOR_NONE || (quality == TAYLOR_ROUGH && model->block.size > ROUGH_BLOCK))
        return MODEL_NONE;
    if (taylor->bound == 0 || taylor_tail_size(taylor) + taylor->bound > NEGLIGIBLE_TAIL)
        return MODEL_TAYLOR;
    if (taylor->head[1] == 0)
        make_constant(model, enclose(model, model->block, FINE_PRECISION), taylor->head[0]);
    if (taylor->head[1] != 0 || taylor->bound == NEGLIGIBLE_TAIL)
        take_side_of_head(model);
    return MODEL_TAYLOR;
}

static bool has_huge_part(const Branch *branch) {
    const double huge = 1 / NEGLIGIBLE_TAIL;
    for (NodeId id = 0; id < branch->expr.count; id++)
        if (interval_side(&branch->evaluator.values[id].enclosure, huge) > 0)
            return true;
    return false;
}

static ModelKind try_asymptote(Model *model) {
    const Block block = model->block;
    double slope;
    double offset;
    if (root_of(model->branch)->has_jump || !has_huge_part(model->branch))
        return MODEL_NONE;
    enclose(model, block, FINE_PRECISION);
    if (!find_asymptote(&model->branch->evaluator, &slope, &offset))
        return MODEL_NONE;
    model->taylor = (Taylor){
        .head = {offset + slope * block_input(block, block_middle(block)), slope * block.spacing},
        .terms = 1,
        .scale = 2 / (double)block.size,
        .bound = NEGLIGIBLE_TAIL};
    take_side_of_head(model);
    return MODEL_TAYLOR;
}

/* The same for another way to write the branch on this block. */
static ModelKind try_rewritten(Model *model, Expr expr) {
    Branch *branch = branch_for(&model->branches, expr);
    return branch != model->branch ? try_uniform(model, branch) : MODEL_NONE;
}

static ModelKind try_resolved(Model *model) {
    if (!root_of(model->branch)->has_jump && !root_of(model->branch)->has_kink)
        return MODEL_NONE;
    Expr work = {0};
    const NodeId root = resolve(&work, &model->branch->evaluator, RESOLVE_KINKS_TOO, ON_FLOATS);
    return try_rewritten(model, expr_finish(&work, root));
}

static ModelKind try_periods(Model *model) {
    Branch *branch = model->branch;
    const size_t length = cycle_length(&branch->periods, expr_root(&branch->expr), model->block);
    if (length > 1) {
        cycle_prepare(&model->cycle, &branch->evaluator, model->block, length);
        return MODEL_CYCLE;
    }
    return branch->periods.of != NULL
               ? try_rewritten(model, settle_periods(&branch->periods, model->block))
               : MODEL_NONE;
}

static ModelKind try_composite(Model *model) {
    Branch *branch = model->branch;
    return composite_prepare(&branch->composite, &branch->periods, model->block) ? MODEL_COMPOSITE
                                                                                 : MODEL_NONE;
}

static ModelKind try_reflected(Model *model) {
    return has_function_of_shape(&model->branch->expr, SHAPE_GAMMA)
               ? try_rewritten(model, reflect_gammas(&model->branch->evaluator))
               : MODEL_NONE;
}

static ModelKind try_hankel(Model *model) {
    Branch *exact = model->branch;
    if (!has_function_of_shape(&exact->expr, SHAPE_BESSEL))
        return MODEL_NONE;
    model->branch = branch_for(&model->branches, expand_bessels(&exact->evaluator, model->block));
    if (model->branch == exact)
        return MODEL_NONE;
    enclose(model, model->block, COARSE_PRECISION);
    periods_find(&model->branch->periods, &model->branch->evaluator);
    if (try_composite(model) == MODEL_COMPOSITE)
        return MODEL_COMPOSITE;
    model->branch = exact;
    return MODEL_NONE;
}

/* Only then can two parts cancel. */
static bool has_two_curves(const Expr *expr) {
    int curves = 0;
    for (const Node *node = expr->nodes; node < expr->nodes + expr->count; node++)
        curves +=
            !node->is_polynomial && (node->operation == OP_CALL || node->operation == OP_POWER ||
                                     node->operation == OP_DIVIDE);
    return curves >= 2;
}

/* It goes back to the branch that it started from if it fails. */
static ModelKind try_other_form(Model *model, Expr form) {
    Branch *plain = model->branch;
    ModelKind kind = form.count > 0 ? try_rewritten(model, form) : MODEL_NONE;
    if (kind == MODEL_NONE && model->branch != plain)
        kind = try_composite(model);
    if (kind == MODEL_NONE && model->branch != plain)
        kind = try_taylor(model);
    if (kind == MODEL_NONE)
        model->branch = plain;
    return kind;
}

static ModelKind try_dominant(Model *model) {
    const NumberType *type = &model->numerics->input;
    return has_two_curves(&model->branch->expr)
               ? try_other_form(model, dominant_form(&model->branch->expr,
                                                     value_at(type, model->block.first),
                                                     value_at(type, block_end(model->block) - 1),
                                                     COARSE_PRECISION))
               : MODEL_NONE;
}

static ModelKind try_common_denominator(Model *model) {
    const Branch *branch = model->branch;
    bool is_finite = fabs(model->block.start) < NEAR_ZERO && has_two_curves(&branch->expr);
    for (NodeId id = 0; id < branch->expr.count && is_finite; id++)
        is_finite = interval_is_bounded(&branch->evaluator.values[id].enclosure);
    return is_finite ? try_other_form(model, over_common_denominator(&branch->expr)) : MODEL_NONE;
}

/* Each step starts from the branch that the one before has left. Once a period is settled, a
 * condition on it can be resolved. */
static ModelKind try_block(Model *model) {
    static ModelKind (*const steps[])(Model *) = {
        try_resolved,  try_reflected, try_periods,   try_resolved, try_hankel,
        try_composite, try_taylor,    try_asymptote, try_dominant, try_common_denominator};
    ModelKind kind = try_uniform(model, model->branches.whole);
    for (size_t i = 0; i < COUNT_OF(steps) && kind == MODEL_NONE; i++)
        kind = steps[i](model);
    return kind;
}

/* An infinity, or the NaNs beside it, at all of which the reference has one value. */
static void build_beyond_finite(Model *model, Ordinal input, Ordinal largest) {
    model->block = block_around(&model->numerics->input, input, largest);
    while (model->block.size > 1 &&
           (isinf(value_at(&model->numerics->input, model->block.first)) ||
            isinf(value_at(&model->numerics->input, block_end(model->block) - 1))))
        model->block = block_around(&model->numerics->input, input, model->block.size / 2);
    model->branch = model->branches.whole;
    const Interval *value =
        enclose(model, block_around(&model->numerics->input, input, 1), FINE_PRECISION);
    bool is_special;
    const bool is_rounded = round_reference(model, value, &is_special);
    const Split split = split_interval(value);
    model->taylor = (Taylor){.head = {split.head, 0},
                             .tail = {split.tail},
                             .terms = 1,
                             .scale = 2 / (double)model->block.size,
                             .bound = split.bound};
    model->kind = !is_rounded ? MODEL_NONE : is_special ? MODEL_SPECIAL : MODEL_TAYLOR;
}

void model_build(Model *model, Ordinal input, Ordinal largest) {
    model->sizes = (Bounds){0, INFINITY};
    model->is_nonzero = false;
    if (!isfinite(value_at(&model->numerics->input, input))) {
        build_beyond_finite(model, input, largest);
        return;
    }
    /* The neighbour's size is a good guess. A block that starts here is never larger than the
     * alignment of its start, or it would have been found before. */
    const Block previous = model->block;
    const Block whole = block_around(&model->numerics->input, input, largest);
    Ordinal size = largest;
    if (previous.size > 0 && previous.first >= whole.first && block_end(previous) == input &&
        input > whole.first)
        size = earlier(2 * previous.size, input & -input);
    for (model->kind = MODEL_NONE; model->kind == MODEL_NONE && size >= LEAST_BLOCK; size /= 2) {
        model->block = block_around(&model->numerics->input, input, size);
        model->kind = try_block(model);
    }
    if (!model_covers(model, input))
        model->block = whole;
}

static ReferenceArrays expand_as_written(Model *model, Ordinal first, size_t count) {
    if (model->kind == MODEL_COMPOSITE) {
        const Ordinal skipped = first % GRADE_SIZE;
        const Balls *balls = composite_expand(&model->branch->composite, first - skipped, NULL);
        const bool is_split = composite_split_sum(&model->branch->composite, model->references);
        return references_from(is_split ? arrays_of(model->references) : balls_as_references(balls),
                               (size_t)skipped);
    }
    if (model->kind == MODEL_CYCLE) {
        const Cycle *cycle = &model->cycle;
        return references_from((ReferenceArrays){cycle->head, cycle->tail, cycle->bound},
                               (size_t)(first - model->block.first) % cycle->length);
    }
    model->kernels->expand_taylor(&model->taylor, (double)(first - block_middle(model->block)),
                                  count, model->references);
    if (model->branch->linear.denominator > 0 && model->taylor.bound > 0)
        linear_snap(model->references, count, model->branch->linear.denominator,
                    model->block.spacing);
    return arrays_of(model->references);
}

ReferenceArrays saturate_references(const Kernels *kernels, const NumberType *type,
                                    ReferenceArrays references, size_t count, References *room) {
    if (!type->saturates)
        return references;
    kernels->clamp_references(references, count, (Bounds){type->least, type->greatest}, room);
    return arrays_of(room);
}

ReferenceArrays model_expand(Model *model, Ordinal first, size_t count) {
    return saturate_references(model->kernels, &model->numerics->result,
                               expand_as_written(model, first, count), count, model->references);
}

static Model *create_part(const Expr *expr, NodeId root, const Numerics *numerics,
                          const Kernels *kernels) {
    Model *model = allocate(1, sizeof(Model));
    model->of_part = (Numerics){.input = numerics->input, .arity = 1};
    type_named("float64", &model->of_part.result);
    start(model, expr_extract(expr, root), &model->of_part, kernels);
    return model;
}

static void destroy_part(Model *model) {
    model_clear(model);
    free(model);
}

static void expand_part(Model *model, Ordinal largest, Stretch inputs, Balls *balls) {
    for (Ordinal next = inputs.first; next < inputs.end;) {
        if (!model_covers(model, next))
            model_build(model, next, largest);
        const size_t offset = (size_t)(next - inputs.first);
        const size_t count = (size_t)(earlier(inputs.end, block_end(model->block)) - next);
        if (model->kind == MODEL_NONE || model->kind == MODEL_SPECIAL)
            balls_fill(balls, offset, 0, 0, INFINITY);
        else
            balls_set(balls, offset, model_expand(model, next, count), count);
        next += (Ordinal)count;
    }
}

const PartModeller part_modeller = {create_part, destroy_part, expand_part};
