#include "proof/rounding/upper.h"

#include "base/util/memory.h"
#include "proof/rounding/cover.h"

/* This is in a GoalBounder's units. */
#define MOST_WORK 7e5

/* A limit that is still open then may take so many times more. */
#define PATIENCE_WITH_LIMIT 250

typedef struct {
    GoalBounder bounder;
    Stretch *boxes;
    Standing *standings; /* of each box, for each goal */
    size_t count;
} Proof;

static Standing *standings_of(const Proof *proof, size_t box) {
    return proof->standings + box * proof->bounder.goals;
}

static void set_box(Proof *proof, size_t index, Stretch box, const Standing *parent) {
    proof->boxes[index] = box;
    bound_goals(&proof->bounder, box, parent, standings_of(proof, index));
}

static void add_box(Proof *proof, Stretch box, const Standing *parent) {
    proof->boxes = grow(proof->boxes, proof->count, sizeof(Stretch));
    proof->standings =
        grow(proof->standings, proof->count, proof->bounder.goals * sizeof(Standing));
    set_box(proof, proof->count++, box, parent);
}

static void halve(Proof *proof, size_t index) {
    Standing parent[MAX_GOALS];
    memcpy(parent, standings_of(proof, index), proof->bounder.goals * sizeof(Standing));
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
    if (standing.bound <= enough ||
        is_settled(&proof->bounder, proof->boxes[worst], goal, standing))
        return false;
    halve(proof, worst);
    return true;
}

/* False if they alone are too much work. */
static bool add_first_boxes(Proof *proof, double most_work) {
    const Plan *plan = proof->bounder.plan;
    for (Ordinal first = plan->first; first < plan->end;
         first = proof->boxes[proof->count - 1].end) {
        if (proof->bounder.work > most_work)
            return false;
        add_box(proof,
                (Stretch){first, earlier(even_stretch(&plan->numerics->input, first).end,
                                         plan_next_edge(plan, first))},
                NULL);
    }
    return true;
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

static bool is_refuted(const Limit *limit, const double *found) {
    return !limit->varies && !limit->requirement->has_part &&
           found[limit->metric] > limit->bounds.high;
}

/* Covers the boxes on which a limit is still open, and gives each the bounds of its parts. */
static void finish_limit(Proof *proof, size_t goal, double most_work, const SweepOptions *options) {
    OpenBox *open = allocate(proof->count, sizeof(OpenBox));
    size_t count = 0;
    for (size_t i = 0; i < proof->count; i++)
        if (standings_of(proof, i)[goal].bound > 0)
            open[count++] = (OpenBox){proof->boxes[i], standings_of(proof, i)};
    cover_boxes(proof->bounder.plan, goal, open, count, most_work, options);
    free(open);
}

static Uppers run(Proof *proof, const double *found, double most_work,
                  const SweepOptions *patient) {
    Uppers uppers = {.bounds = {INFINITY, INFINITY, INFINITY}};
    if (!add_first_boxes(proof, greater(most_work, MOST_WORK)))
        return uppers;
    bool is_done[MAX_GOALS] = {false};
    for (size_t left = proof->bounder.goals; left > 0 && proof->bounder.work < most_work;) {
        for (size_t goal = 0; goal < proof->bounder.goals; goal++) {
            const bool stops =
                !is_done[goal] &&
                !refine(proof, goal, goal < METRIC_COUNT ? found[goal] * (1 + CALM) : 0);
            is_done[goal] |= stops;
            left -= stops;
        }
    }
    for (size_t goal = METRIC_COUNT; goal < proof->bounder.goals && patient != NULL; goal++)
        if (!is_done[goal] && !is_refuted(&proof->bounder.plan->limits[goal - METRIC_COUNT], found))
            finish_limit(proof, goal, PATIENCE_WITH_LIMIT * MOST_WORK, patient);
    for (size_t goal = 0; goal < proof->bounder.goals; goal++) {
        const double bound = standings_of(proof, worst_box(proof, goal))[goal].bound;
        if (goal < METRIC_COUNT)
            uppers.bounds[goal] = bound;
        else
            uppers.holds[goal - METRIC_COUNT] = bound == 0;
        list_worst_boxes(proof, goal, &uppers);
    }
    return uppers;
}

Uppers prove_uppers(const Plan *plan, const double *found, double effort,
                    const SweepOptions *patient) {
    Proof proof = {.count = 0};
    goal_bounder_init(&proof.bounder, plan);
    const Uppers uppers = run(&proof, found, effort * MOST_WORK, patient);
    goal_bounder_clear(&proof.bounder);
    free(proof.standings);
    free(proof.boxes);
    return uppers;
}
