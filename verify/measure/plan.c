#include "measure/plan.h"

#include "base/util/memory.h"
#include "calculus/enclose/constant.h"
#include "calculus/expr/simplify.h"

#include <math.h>

/* A polynomial is known better from its own arithmetic. */
static NodeId find_reference(const Spec *spec, const Expr *limit) {
    Expr reference = simplify(&spec->expr, spec->ref, ON_FLOATS);
    Expr both = expr_extract(limit, expr_root(limit));
    const NodeId id = expr_import(&both, &reference, expr_root(&reference));
    const bool is_found =
        id < limit->count && both.nodes[id].has_x && !both.nodes[id].is_polynomial;
    expr_clear(&both);
    expr_clear(&reference);
    return is_found ? id : NO_NODE;
}

static void add_limit(Plan *plan, const Requirement *requirement) {
    Limit *limit = &plan->limits[plan->limit_count++];
    limit->requirement = requirement;
    limit->metric = requirement->rule->metric;
    limit->inputs = requirement->inputs;
    limit->varies = requirement->varies;
    plan->has_varying_limit |= limit->varies;
    plan->has_relative_limit |= limit->metric == METRIC_REL;
    limit->has_own_witness = requirement->has_part || requirement->varies;
    limit->expr = simplify(&plan->spec->expr, requirement->limit, ON_FLOATS);
    limit->ref = find_reference(plan->spec, &limit->expr);
    interval_init(&limit->exact, LAST_PRECISION);
    if (limit->varies)
        return;
    constant_enclose(&limit->exact, &plan->spec->expr, requirement->limit);
    limit->bounds = (Bounds){mpfr_get_d(limit->exact.ends[LOW].value, MPFR_RNDD),
                             mpfr_get_d(limit->exact.ends[HIGH].value, MPFR_RNDU)};
    const Node *node = &limit->expr.nodes[expr_root(&limit->expr)];
    if (node->operation == OP_RATIONAL &&
        mpz_sizeinbase(mpq_numref(node->rational), 2) < DBL_MANT_DIG &&
        mpz_sizeinbase(mpq_denref(node->rational), 2) < DBL_MANT_DIG) {
        limit->numerator = mpz_get_d(mpq_numref(node->rational));
        limit->denominator = mpz_get_d(mpq_denref(node->rational));
    }
}

/* The first input of one of some equal parts, or the end if there are no parts or no more. */
static Ordinal part_start(const Plan *plan, Variable variable, int part) {
    const NumberType *type = plan_type(plan, variable);
    const Stretch inputs = plan_inputs(plan, variable);
    const int parts = plan->numerics->arity > 1 ? MAP_SQUARES : PLOT_COLUMNS;
    const double low = value_at(type, inputs.first);
    const double high = value_at(type, inputs.end - 1);
    if (part < parts && plan->numerics->arity > 1 && spans_many_binades(type, low, high))
        return stretch_at(inputs, (uint64_t)((double)stretch_size(inputs) * part / parts));
    if (!isfinite((high - low) * parts) || part >= parts || stretch_size(inputs) == 1)
        return inputs.end;
    const double start = low + (high - low) * part / parts;
    return ordinal_near(type, start);
}

Ordinal plan_next_edge(const Plan *plan, Ordinal input) {
    Ordinal edge = plan->end;
    for (const Limit *limit = plan->limits; limit < plan->limits + plan->limit_count; limit++)
        if (limit->inputs.end > input)
            edge = earlier(edge,
                           limit->inputs.first > input ? limit->inputs.first : limit->inputs.end);
    return edge;
}

/* Returns their count. */
static size_t lay_out(const Plan *plan, Variable variable, Ordinal **starts) {
    const Stretch inputs = plan_inputs(plan, variable);
    size_t count = 0;
    int part = 1;
    for (Ordinal start = inputs.first;;) {
        *starts = grow(*starts, count, sizeof(Ordinal));
        (*starts)[count] = start;
        if (start == inputs.end)
            return count;
        count++;
        while (part_start(plan, variable, part) <= start)
            part++;
        const Ordinal end =
            earlier(part_start(plan, variable, part),
                    variable == VARIABLE_X ? plan_next_edge(plan, start) : inputs.end);
        start = plan->numerics->arity > 1 ? end
                                          : earlier(end, binade_end(&plan->numerics->input, start));
    }
}

/* Rounding down, IEEE 754 gives x - x the sign -, and mathematics gives it none. A named function
 * has its own rule for its zeros. */
static bool has_open_zero_sign(const Spec *spec) {
    const NodeId root = spec->reference_as_written;
    bool is_named = false;
    for (size_t i = 0; i < spec->defined_calls.count; i++)
        is_named |= spec->defined_calls.all[i].node == root;
    bool *needed = expr_needed(&spec->expr, root);
    bool has_sum = false;
    for (NodeId id = 0; id <= root; id++)
        has_sum |= needed[id] && node_is_sum(&spec->expr.nodes[id]);
    free(needed);
    return spec->numerics.rounding == ROUND_DOWN && has_sum && !is_named;
}

static void add_conformance(Plan *plan, const Requirement *requirement) {
    plan->conformance |= set_of(requirement->kind);
    plan->needs_status |= requirement->rule->needs_status;
    if (requirement->kind == REQUIRE_STEPS)
        plan->most_steps = requirement->count;
}

void plan_init(Plan *plan, const Spec *spec) {
    plan_init_for_style(plan, spec, STYLE_BODY);
}

void plan_init_for_style(Plan *plan, const Spec *spec, CallStyle style) {
    const Span *interval = &spec->interval;
    const Ordinal zero = ordinal_of_zero(&spec->numerics.input);
    const bool holds_zero = interval->ordinals.first <= zero && zero < interval->ordinals.end;
    *plan = (Plan){.spec = spec,
                   .numerics = &spec->numerics,
                   .run_size = within_one_sign(&spec->numerics.input, RUN_SIZE),
                   .ordered = {ordinal_of(&spec->numerics.input, interval->least),
                               ordinal_of(&spec->numerics.input, interval->greatest) + 1},
                   .first = interval->ordinals.first,
                   .end = interval->ordinals.end,
                   .origin = holds_zero ? zero : interval->ordinals.first,
                   .range = spec_requirement(spec, REQUIRE_RANGE),
                   .conformance =
                       type_is_floating(&spec->numerics.result) ? set_of(REQUIRE_ZERO_SIGN) : 0,
                   .has_open_zero_sign = has_open_zero_sign(spec)};
    for (const Requirement *requirement = spec->requirements;
         requirement < spec->requirements + spec->requirement_count; requirement++) {
        if (!style_checks(style, requirement))
            continue;
        if (requirement->rule->subject == ABOUT_ERRORS)
            add_limit(plan, requirement);
        if (requirement->rule->subject == ABOUT_RESULTS)
            plan->properties[plan->property_count++] = requirement;
        if (requirement->rule->subject == ABOUT_CONFORMANCE)
            add_conformance(plan, requirement);
        plan->has_partner[requirement->rule->partner] = true;
    }
    plan->column_count = lay_out(plan, VARIABLE_X, &plan->column_starts);
    plan->row_count = lay_out(plan, VARIABLE_Y, &plan->row_starts);
    plan->cell_count = plan->column_count * plan->row_count;
}

void plan_clear(Plan *plan) {
    for (size_t i = 0; i < plan->limit_count; i++) {
        expr_clear(&plan->limits[i].expr);
        interval_clear(&plan->limits[i].exact);
    }
    free(plan->column_starts);
    free(plan->row_starts);
    *plan = (Plan){0};
}

static size_t index_among(const Ordinal *starts, size_t count, Ordinal input) {
    size_t low = 0;
    for (size_t high = count; high - low > 1;) {
        const size_t middle = (low + high) / 2;
        *(starts[middle] <= input ? &low : &high) = middle;
    }
    return low;
}

size_t plan_cell_of(const Plan *plan, Place place) {
    return index_among(plan->row_starts, plan->row_count, place.y) * plan->column_count +
           index_among(plan->column_starts, plan->column_count, place.x);
}

size_t plan_places_beside(const Plan *plan, Place place, Variable along, uint64_t distance,
                          Place sides[2]) {
    const Stretch inputs = plan_inputs(plan, along);
    const Ordinal moving = ordinal_in_place(place, along);
    const Ordinal resting = ordinal_in_place(place, other_variable(along));
    size_t count = 0;
    if (!plan_has_place(plan, place))
        return 0;
    if (stretch_size((Stretch){inputs.first, moving}) >= distance)
        sides[count++] = place_with(along, (Ordinal)((uint64_t)moving - distance), resting);
    if (stretch_size((Stretch){moving, inputs.end}) > distance)
        sides[count++] = place_with(along, (Ordinal)((uint64_t)moving + distance), resting);
    return count;
}
