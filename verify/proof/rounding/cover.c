#include "proof/rounding/cover.h"

#include "base/system/thread.h"
#include "base/util/memory.h"

#include <pthread.h>
#include <stdatomic.h>

/* Once a box has taken this share of the work, its progress must promise an end. */
#define PROBATION (1.0 / 256)

typedef struct {
    const Plan *plan;
    size_t goal;
    const OpenBox *boxes;
    size_t count;
    Standing *covered; /* of each box, for each goal */
    double most_work;
    atomic_size_t next;
    atomic_uint_least64_t work;
    atomic_bool has_failed;
} Cover;

typedef struct {
    Cover *cover;
    const SweepOptions *options; /* It is NULL on all threads but the caller's. */
    GoalBounder bounder;
    Stretch whole;
    double work; /* on that box */
    Standing *covered;
    pthread_t thread;
} CoverThread;

/* Any number of terms is sound, and a narrow box needs few. */
static slong terms_for(const Plan *plan, Stretch box, slong most) {
    enum { SPARE_BITS = 16, FEWEST_TERMS = 3 };
    const Bounds inputs = {value_at(&plan->numerics->input, box.first),
                           value_at(&plan->numerics->input, box.end - 1)};
    const double width = (inputs.high - inputs.low) / lesser(sizes_within(inputs).low, 1);
    if (!(width > 0 && width < 0.5))
        return most;
    return FLINT_MIN(
        FLINT_MAX((plan->numerics->result.precision + SPARE_BITS) / -double_exponent(width),
                  FEWEST_TERMS),
        most);
}

static void bound_half(CoverThread *thread, Stretch half, const Standing *parent,
                       Standing *standings) {
    slong *terms = &thread->bounder.of_box.machine.flows.terms;
    const slong most = *terms;
    *terms = terms_for(thread->cover->plan, half, most);
    thread->bounder.work = 0;
    bound_goals(&thread->bounder, half, parent, standings);
    const double work = ceil(thread->bounder.work * (double)*terms / (double)most);
    *terms = most;
    thread->work += work;
    thread->cover->work += (uint64_t)work;
}

/* The inputs before the box are done. */
static bool is_hopeless(const CoverThread *thread, Stretch box) {
    const Cover *cover = thread->cover;
    const double done = (double)stretch_size((Stretch){thread->whole.first, box.first}) /
                        (double)stretch_size(thread->whole);
    return cover->has_failed || (double)cover->work > cover->most_work ||
           thread->work > cover->most_work * greater(done, PROBATION);
}

static bool cover_box(CoverThread *thread, Stretch box, const Standing *standings) {
    const size_t goal = thread->cover->goal;
    if (standings[goal].bound == 0) {
        for (size_t i = 0; i < thread->bounder.goals; i++)
            thread->covered[i].bound = greater(thread->covered[i].bound, standings[i].bound);
        return true;
    }
    if (is_settled(&thread->bounder, box, goal, standings[goal]) || is_hopeless(thread, box))
        return false;
    const Ordinal middle = stretch_at(box, stretch_size(box) / 2);
    const Stretch halves[2] = {{box.first, middle}, {middle, box.end}};
    for (int i = 0; i < 2; i++) {
        Standing own[MAX_GOALS];
        bound_half(thread, halves[i], standings, own);
        if (!cover_box(thread, halves[i], own))
            return false;
    }
    return true;
}

static void take_boxes(CoverThread *thread) {
    Cover *cover = thread->cover;
    goal_bounder_init(&thread->bounder, cover->plan);
    for (size_t i = cover->next++; i < cover->count && !cover->has_failed; i = cover->next++) {
        thread->whole = cover->boxes[i].inputs;
        thread->work = 0;
        thread->covered = cover->covered + i * thread->bounder.goals;
        if (!cover_box(thread, thread->whole, cover->boxes[i].standings))
            cover->has_failed = true;
        if (thread->options != NULL)
            report_step(thread->options, "proving a limit on part %zu of %zu", i + 1, cover->count);
    }
    goal_bounder_clear(&thread->bounder);
}

static void *help(void *thread) {
    take_boxes(thread);
    free_thread_caches();
    return NULL;
}

void cover_boxes(const Plan *plan, size_t goal, const OpenBox *boxes, size_t count,
                 double most_work, const SweepOptions *options) {
    const size_t goals = goal_count(plan);
    Cover cover = {plan,
                   goal,
                   boxes,
                   count,
                   allocate(count * goals + 1, sizeof(Standing)),
                   .most_work = most_work};
    CoverThread *threads = allocate((size_t)options->threads, sizeof(CoverThread));
    int started = 1;
    for (; started < options->threads; started++) {
        threads[started].cover = &cover;
        if (start_thread(&threads[started].thread, help, &threads[started]) != 0)
            break;
    }
    threads->cover = &cover;
    threads->options = options;
    take_boxes(threads);
    for (int i = 1; i < started; i++)
        pthread_join(threads[i].thread, NULL);
    const bool is_proved = !cover.has_failed && (double)cover.work <= most_work;
    for (size_t i = 0; i < count && is_proved; i++)
        memcpy(boxes[i].standings, cover.covered + i * goals, goals * sizeof(Standing));
    free(threads);
    free(cover.covered);
}
