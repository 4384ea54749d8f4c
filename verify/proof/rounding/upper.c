#include "proof/rounding/upper.h"

#include "base/util/memory.h"
#include "evaluation/candidate/candidate.h"
#include "evaluation/runner/runner.h"
#include "measure/judge.h"
#include "proof/rounding/box_bound.h"

/* Work is counted in operations on flows, which take a few microseconds each. */
#define MOST_WORK 7e5

/* A box is calm if halving it has changed its bound by less than this. */
#define CALM 0x1p-10
enum { CALM_HALVINGS = 3, CALM_HALVINGS_FOR_LIMIT = 8, FEW_INPUTS = 2, WORK_OF_CALL = 12 };

/* A goal is a metric, or after those a limit. The bound of a limit is 0 where it is proved, and
 * else rises with the error over the limit. */
typedef struct {
    double bound;
    int calm_halvings;
} Standing;

typedef struct {
    const Plan *plan;
    size_t goals;
    BoxBounder bounder;
    Judge judge;
    Candidate candidate;
    Runner runner;
    bool can_run;
    Stretch *boxes;
    Standing *standings; /* of each box, for each goal */
    size_t count;
    double box_work; /* beyond the machine's */
    double work;
} Proof;

/* Returns at most the limit's value on all of the inputs. */
static double least_tolerance(Proof *proof, size_t which, Bounds inputs) {
    const Limit *limit = &proof->plan->limits[which];
    if (!limit->varies)
        return limit->bounds.low;
    proof->work += proof->box_work / 2;
    const Interval *value =
        evaluate_between(&proof->judge.limits[which], inputs.low, inputs.high, FIRST_PRECISION);
    return value->kind == INTERVAL_NUMBER
               ? greater(mpfr_get_d(value->ends[LOW].value, MPFR_RNDD), 0)
               : 0;
}

static void bound_by_model(Proof *proof, Stretch box, Standing *standings, bool *is_smooth) {
    const Plan *plan = proof->plan;
    const Bounds inputs = {value_at(&plan->numerics->input, box.first),
                           value_at(&plan->numerics->input, box.end - 1)};
    const BoxBound bound = bound_box(&proof->bounder, inputs);
    *is_smooth = bound.is_smooth;
    for (size_t goal = 0; goal < proof->goals; goal++) {
        const Limit *limit = goal >= METRIC_COUNT ? &plan->limits[goal - METRIC_COUNT] : NULL;
        const double error = limit == NULL ? bound.errors[goal]
                             : limit->metric == METRIC_REL
                                 ? greater(bound.errors[METRIC_REL], bound.oversize)
                                 : bound.errors[limit->metric];
        if (limit == NULL) {
            standings[goal].bound = error;
        } else if (stretch_has(limit->inputs, box.first)) {
            const double tolerance = least_tolerance(proof, goal - METRIC_COUNT, inputs);
            standings[goal].bound = bound.may_mismatch || isinf(error) ? INFINITY
                                    : error <= tolerance               ? 0
                                                                       : error / tolerance + 1;
        }
    }
}

/* An error is rounded to nearest, so the next double is above it. */
static void bound_by_trial(Proof *proof, Ordinal ordinal, Standing *standings) {
    const Plan *plan = proof->plan;
    const Input input = input_at(plan->numerics, (Place){.x = ordinal});
    if (!runner_includes(&proof->runner, input))
        return;
    double result = NAN;
    const bool has_run = proof->can_run && runner_evaluate(&proof->runner, &input, 1, 0, &result);
    const Point point = judge_input(&proof->judge, input, result);
    const bool is_sure = has_run && !proof->judge.has_failed;
    for (size_t goal = 0; goal < proof->goals; goal++) {
        double bound = INFINITY;
        if (goal < METRIC_COUNT) {
            const double size = point.kind == POINT_FINITE ? fabs(point.errors[goal]) : 0;
            bound = !is_sure ? INFINITY : size > 0 ? nextafter(size, INFINITY) : 0;
        } else {
            const size_t which = goal - METRIC_COUNT;
            const bool holds = is_sure && point.kind != POINT_MISMATCH && !point.breaks[which] &&
                               !point.has_open_limit[which];
            bound = holds || !stretch_has(plan->limits[which].inputs, ordinal) ? 0 : INFINITY;
        }
        standings[goal].bound = greater(standings[goal].bound, bound);
    }
}

/* The NaNs of one sign are alike. */
static bool is_tried(const Proof *proof, Stretch box) {
    return stretch_size(box) <= FEW_INPUTS ||
           isnan(value_at(&proof->plan->numerics->input, box.first));
}

static Standing *standings_of(const Proof *proof, size_t box) {
    return proof->standings + box * proof->goals;
}

/* `parent` is NULL for a first box. A half's bound may be the looser, and then its parent's stands.
 */
static void set_box(Proof *proof, size_t index, Stretch box, const Standing *parent) {
    Standing *standings = standings_of(proof, index);
    memset(standings, 0, proof->goals * sizeof(Standing));
    proof->boxes[index] = box;
    bool is_smooth = false;
    if (!is_tried(proof, box) && !excepts_all(proof->runner.exclusion, box))
        bound_by_model(proof, box, standings, &is_smooth);
    for (uint64_t i = 0; is_tried(proof, box) && i < FEW_INPUTS && i < stretch_size(box); i++)
        bound_by_trial(proof, stretch_at(box, i), standings);
    for (size_t goal = 0; goal < proof->goals && parent != NULL; goal++) {
        const double ratio = standings[goal].bound / parent[goal].bound;
        standings[goal].calm_halvings =
            is_smooth && fabs(ratio - 1) < CALM ? parent[goal].calm_halvings + 1 : 0;
        standings[goal].bound = lesser(standings[goal].bound, parent[goal].bound);
    }
    proof->work += proof->box_work + proof->bounder.machine.work;
    proof->bounder.machine.work = 0;
}

static void add_box(Proof *proof, Stretch box, const Standing *parent) {
    proof->boxes = grow(proof->boxes, proof->count, sizeof(Stretch));
    proof->standings = grow(proof->standings, proof->count, proof->goals * sizeof(Standing));
    set_box(proof, proof->count++, box, parent);
}

static void halve(Proof *proof, size_t index) {
    Standing parent[METRIC_COUNT + MAX_LIMITS];
    memcpy(parent, standings_of(proof, index), proof->goals * sizeof(Standing));
    const Stretch box = proof->boxes[index];
    const Ordinal middle = stretch_at(box, stretch_size(box) / 2);
    set_box(proof, index, (Stretch){box.first, middle}, parent);
    add_box(proof, (Stretch){middle, box.end}, parent);
}

/* Of equals, the last, so that a box without a bound is followed down before the next is touched.
 */
static size_t worst_box(const Proof *proof, size_t goal) {
    size_t worst = 0;
    for (size_t i = 1; i < proof->count; i++)
        worst = standings_of(proof, i)[goal].bound >= standings_of(proof, worst)[goal].bound
                    ? i
                    : worst;
    return worst;
}

/* False once there is nothing more to gain. */
static bool refine(Proof *proof, size_t goal, double enough) {
    const size_t worst = worst_box(proof, goal);
    const Standing standing = standings_of(proof, worst)[goal];
    if (standing.bound <= enough || is_tried(proof, proof->boxes[worst]) ||
        standing.calm_halvings >= (goal < METRIC_COUNT ? CALM_HALVINGS : CALM_HALVINGS_FOR_LIMIT))
        return false;
    halve(proof, worst);
    return true;
}

/* False if they alone are too much work. */
static bool add_first_boxes(Proof *proof, double most_work) {
    const Plan *plan = proof->plan;
    for (Ordinal first = plan->first; first < plan->end;
         first = proof->boxes[proof->count - 1].end) {
        if (proof->work > most_work)
            return false;
        add_box(proof,
                (Stretch){first, earlier(even_stretch(&plan->numerics->input, first).end,
                                         plan_next_edge(plan, first))},
                NULL);
    }
    return true;
}

static double work_of_reference(const Expr *reference) {
    double work = WORK_OF_CALL;
    for (const Node *node = reference->nodes; node < reference->nodes + reference->count; node++)
        work += node->operation == OP_CALL || node->operation == OP_POWER ? WORK_OF_CALL : 1;
    return work;
}

/* It takes the boxes out of the goal's standings, so it comes last. */
static void list_worst_boxes(Proof *proof, size_t goal, Uppers *uppers) {
    for (int i = 0; i < WORST_BOXES; i++) {
        const size_t worst = worst_box(proof, goal);
        if (standings_of(proof, worst)[goal].bound == 0)
            return;
        standings_of(proof, worst)[goal].bound = 0;
        uppers->worst_boxes[uppers->worst_box_count++] = proof->boxes[worst];
    }
}

static Uppers run(Proof *proof, const double *found, double most_work) {
    Uppers uppers = {.bounds = {INFINITY, INFINITY, INFINITY}};
    if (!add_first_boxes(proof, greater(most_work, MOST_WORK)))
        return uppers;
    bool is_done[METRIC_COUNT + MAX_LIMITS] = {false};
    for (size_t left = proof->goals; left > 0 && proof->work < most_work;) {
        for (size_t goal = 0; goal < proof->goals; goal++) {
            const bool stops =
                !is_done[goal] &&
                !refine(proof, goal, goal < METRIC_COUNT ? found[goal] * (1 + CALM) : 0);
            is_done[goal] |= stops;
            left -= stops;
        }
    }
    for (size_t goal = 0; goal < proof->goals; goal++) {
        const double bound = standings_of(proof, worst_box(proof, goal))[goal].bound;
        if (goal < METRIC_COUNT)
            uppers.bounds[goal] = bound;
        else
            uppers.holds[goal - METRIC_COUNT] = bound == 0;
        list_worst_boxes(proof, goal, &uppers);
    }
    return uppers;
}

Uppers prove_uppers(const Plan *plan, const double *found, double effort) {
    Proof proof = {.plan = plan,
                   .goals = METRIC_COUNT + plan->limit_count,
                   .box_work = work_of_reference(&plan->spec->reference)};
    Error ignored;
    proof.can_run = candidate_prepare(&proof.candidate, plan->spec, kernels_at(0), 0, &ignored) &&
                    runner_start(&proof.runner, &proof.candidate, RUN_SIZE, &ignored);
    box_bounder_init(&proof.bounder, plan->spec);
    judge_init(&proof.judge, plan);
    const Uppers uppers = run(&proof, found, effort * MOST_WORK);
    judge_clear(&proof.judge);
    box_bounder_clear(&proof.bounder);
    runner_stop(&proof.runner);
    candidate_clear(&proof.candidate);
    free(proof.standings);
    free(proof.boxes);
    return uppers;
}
