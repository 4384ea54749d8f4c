#include "proof/real/exact.h"

#include "base/util/memory.h"
#include "calculus/enclose/constant.h"
#include "calculus/enclose/interval_ball.h"
#include "calculus/expr/simplify.h"
#include "proof/real/largest_jump.h"
#include "proof/real/proof.h"
#include "proof/real/prover.h"

#include <math.h>

enum {
    GRID_SIZE = 4096,
    GRID_WORK = 1 << 20, /* points times nodes: a very long formula gets a coarser grid */
    POINTS_PER_EXTREMUM = 8,
    SEARCH_PRECISION = 192,
    SEARCH_ACCURACY = 80
};

const char *proof_obstacle(ProofStatus status) {
    static const char *const obstacles[] = {
        [PROOF_DONE] = "",
        [PROOF_UNBOUNDED] = "it has a pole at x",
        [PROOF_UNDEFINED] = "it is undefined on a part of the interval, from x",
        [PROOF_SINGULAR] = "no bound could be found next to x",
        [PROOF_OUT_OF_WORK] = "the bounds did not meet within the limit on work",
        [PROOF_OUT_OF_RANGE] = "it is too large for a double"};
    return obstacles[status];
}

Expr error_expr(const Expr *expr, NodeId formula, NodeId reference, Metric metric) {
    Expr whole = {0};
    const NodeId approximate = expr_import(&whole, expr, formula);
    const NodeId exact = expr_import(&whole, expr, reference);
    NodeId root = expr_binary(&whole, OP_SUBTRACT, approximate, exact);
    if (metric == METRIC_REL)
        root = expr_binary(&whole, OP_DIVIDE, root, exact);
    const Expr simple = simplify(&whole, root, ON_REALS);
    expr_clear(&whole);
    return simple;
}

/* The value is MPFR's, at the precision that a double of it needs. */
static CurvePoint point_at(Evaluator *evaluator, const arb_t x) {
    CurvePoint point = {.x = ball_to_double(x), .error = NAN};
    arb_t ratio;
    arb_init(ratio);
    arb_const_pi(ratio, FIRST_PRECISION);
    arb_div(ratio, x, ratio, FIRST_PRECISION);
    point.x_over_pi = ball_to_double(ratio);
    arb_clear(ratio);
    Interval input;
    interval_init(&input, LAST_PRECISION / PRECISION_STEP);
    interval_set_ball(&input, x);
    for (mpfr_prec_t precision = FIRST_PRECISION; precision < LAST_PRECISION;
         precision *= PRECISION_STEP) {
        const Interval *value = evaluate(evaluator, &input, precision);
        if (!interval_is_bounded(value))
            continue;
        point.error = mpfr_get_d(value->ends[HIGH].value, MPFR_RNDN) + 0.0;
        if (point.error == mpfr_get_d(value->ends[LOW].value, MPFR_RNDN))
            break;
        point.error = interval_side(value, 0) == 0 ? 0 : point.error;
    }
    interval_clear(&input);
    return point;
}

static void trace_curve(ExactResult *result, Evaluator *evaluator, const Domain *domain) {
    const double low = arf_get_d(domain->inner[LOW], ARF_RND_CEIL);
    const double high = arf_get_d(domain->inner[HIGH], ARF_RND_FLOOR);
    arb_t x;
    arb_init(x);
    for (int i = 0; i < CURVE_POINTS; i++) {
        arb_set_d(x, lesser(low + (high - low) * i / (CURVE_POINTS - 1), high));
        result->curve[i] = point_at(evaluator, x);
    }
    arb_clear(x);
}

static void add_extremum(ExactResult *result, CurvePoint point) {
    size_t place = result->extremum_count;
    for (size_t i = 0; i < result->extremum_count; i++)
        if (result->extrema[i].x == point.x)
            return;
    result->extrema = grow(result->extrema, result->extremum_count++, sizeof(CurvePoint));
    for (; place > 0 && result->extrema[place - 1].x > point.x; place--)
        result->extrema[place] = result->extrema[place - 1];
    result->extrema[place] = point;
}

/* The proof has met a peak that the grid missed, and is very near its top. Looks ever wider on
 * both sides for the change of slope. */
static void climb_spike(Finder *finder, const Domain *domain, const arf_t near, Points *extrema) {
    Grid pair = {.points = _arb_vec_init(2), .count = 2, .capacity = 2};
    arf_t step;
    arf_init(step);
    arf_sub(step, domain->inner[HIGH], domain->inner[LOW], 32, ARF_RND_DOWN);
    arf_mul_2exp_si(step, step, -140);
    const size_t before = extrema->count;
    for (int doubling = 0; doubling < 128 && extrema->count == before; doubling++) {
        arf_mul_2exp_si(step, step, 1);
        arf_sub(arb_midref(pair.points), near, step, SEARCH_PRECISION, ARF_RND_NEAR);
        arf_add(arb_midref(pair.points + 1), near, step, SEARCH_PRECISION, ARF_RND_NEAR);
        if (arf_cmp(arb_midref(pair.points), domain->inner[LOW]) < 0 ||
            arf_cmp(arb_midref(pair.points + 1), domain->inner[HIGH]) > 0)
            break;
        find_crossings(finder, &pair, 1, extrema);
    }
    arf_clear(step);
    grid_clear(&pair);
}

static ExactMaximum maximum_of(const Proof *proof, Evaluator *evaluator) {
    arb_t x;
    arb_init(x);
    arb_set_arf(x, proof->best_x);
    ExactMaximum maximum = {.status = proof->status,
                            .at = point_at(evaluator, x),
                            .lower = arf_get_d(proof->lower, ARF_RND_FLOOR),
                            .upper = proof->upper};
    arb_clear(x);
    /* At a common zero or a jump the value is a limit, which only the proof has. */
    const double size = fabs(maximum.at.error);
    maximum.at.error = size >= maximum.lower && size <= maximum.lower * (1 + 0x1p-50)
                           ? size
                           : arf_get_d(proof->lower, ARF_RND_NEAR);
    if (proof->status == PROOF_UNBOUNDED)
        maximum.lower = maximum.at.error = INFINITY;
    return maximum;
}

/* One error on one domain. */
typedef struct {
    Finder finder;
    Points extrema;
    bool is_listed;
    Proof proof;
    ExactMaximum maximum;
} Study;

static void study_init(Study *study, const Expr *error, const Domain *domain, bool wants_extrema) {
    *study = (Study){.is_listed = true};
    Finder *finder = &study->finder;
    Proof *proof = &study->proof;
    finder_init(finder, error, FIND_EXTREMA, SEARCH_PRECISION, SEARCH_ACCURACY);
    proof_init(proof, error, domain);
    if (!proof_is_of_zero(proof)) {
        Grid grid;
        const slong size = FLINT_MAX(64, FLINT_MIN(GRID_SIZE, GRID_WORK / error->count));
        grid_init(&grid, domain->inner[LOW], domain->inner[HIGH], wants_extrema ? size : size / 4);
        study->is_listed =
            find_crossings(finder, &grid, (size_t)size / POINTS_PER_EXTREMUM, &study->extrema);
        grid_clear(&grid);
    }
    proof_try_points(proof, &study->extrema);
    arf_t seeded;
    arf_init(seeded);
    arf_set(seeded, proof->best_x);
    proof_enclose(proof);
    const size_t on_grid = study->extrema.count;
    if (proof->status == PROOF_DONE && !arf_equal(seeded, proof->best_x))
        climb_spike(finder, domain, proof->best_x, &study->extrema);
    if (study->extrema.count > on_grid)
        proof_try_points(proof, &(Points){study->extrema.points + on_grid, 1});
    study->maximum = maximum_of(proof, &finder->evaluator);
    arf_clear(seeded);
}

static void study_clear(Study *study) {
    proof_clear(&study->proof);
    points_clear(&study->extrema);
    finder_clear(&study->finder);
}

static ExactVerdict hold_against(const Study *study, const Spec *spec,
                                 const Requirement *requirement) {
    Interval limit;
    interval_init(&limit, LAST_PRECISION);
    if (requirement->varies)
        interval_set_doubles(&limit, 1, 1);
    else
        constant_enclose(&limit, &spec->expr, requirement->limit);
    const ExactVerdict verdict = {proof_compare(&study->proof, &limit), study->maximum};
    interval_clear(&limit);
    return verdict;
}

/* A limit that varies divides the error. */
static ExactVerdict study_limit(const Spec *spec, const Requirement *requirement,
                                const Expr *error) {
    Expr work = {0};
    NodeId root = expr_import(&work, error, expr_root(error));
    if (requirement->varies) {
        const NodeId limit = expr_import(&work, &spec->expr, requirement->limit);
        root = expr_binary(&work, OP_DIVIDE, root,
                           expr_binary(&work, OP_MAX, limit, expr_integer(&work, 0)));
    }
    Expr factor = simplify(&work, root, ON_REALS);
    Domain domain;
    Study study;
    domain_init_part(&domain, spec, requirement);
    study_init(&study, &factor, &domain, false);
    const ExactVerdict verdict = hold_against(&study, spec, requirement);
    study_clear(&study);
    domain_clear(&domain);
    expr_clear(&factor);
    expr_clear(&work);
    return verdict;
}

static void describe_curve(ExactResult *result, Study *study, const Domain *domain) {
    Evaluator *evaluator = &study->finder.evaluator;
    result->has_too_many_extrema = !study->is_listed;
    for (size_t i = 0; i < study->extrema.count && study->is_listed; i++)
        add_extremum(result, point_at(evaluator, study->extrema.points + i));
    Expr zero = {0};
    expr_integer(&zero, 0);
    Evaluator flat;
    evaluator_init(&flat, &zero);
    trace_curve(result, study->maximum.upper == 0 ? &flat : evaluator, domain);
    evaluator_clear(&flat);
    expr_clear(&zero);
}

static void analyse_metric(ExactResult *result, const Spec *spec, const Domain *domain,
                           Metric metric) {
    Expr error = error_expr(&spec->expr, spec->real_formula, spec->reference_as_written, metric);
    Study study;
    study_init(&study, &error, domain, metric == METRIC_ABS);
    result->maxima[metric] = study.maximum;
    for (size_t i = 0; i < spec->requirement_count; i++) {
        const Requirement *requirement = &spec->requirements[i];
        if (is_exact_limit(requirement->kind) && requirement->rule->metric == metric)
            result->verdicts[i] = requirement->varies || requirement->has_part
                                      ? study_limit(spec, requirement, &error)
                                      : hold_against(&study, spec, requirement);
    }
    if (metric == METRIC_ABS)
        describe_curve(result, &study, domain);
    study_clear(&study);
    expr_clear(&error);
}

void exact_analyse(ExactResult *result, const Spec *spec) {
    Domain domain;
    domain_init(&domain, spec);
    *result = (ExactResult){.is_clipped = domain.is_clipped,
                            .jumps = find_jumps(spec, &domain),
                            .kinks = find_kinks(spec, &domain)};
    for (Metric metric = METRIC_ABS; metric <= METRIC_REL; metric++)
        analyse_metric(result, spec, &domain, metric);
    domain_clear(&domain);
}

void exact_clear(ExactResult *result) {
    free(result->extrema);
    free(result->jumps.edges);
    result->extrema = NULL;
    result->jumps.edges = NULL;
}
