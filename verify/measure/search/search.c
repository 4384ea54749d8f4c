#include "measure/search/search.h"

#include "base/util/memory.h"
#include "measure/search/scout.h"

#include <pthread.h>

enum {
    METHOD = 1, /* raise it with any change to which inputs are tried */
    LONGEST_ROUND = 2048,
    LINES_IN_ROUND = 128, /* of each hunt */
    HUNTS_AT_ONCE = LONGEST_ROUND / LINES_IN_ROUND,
    HUNTS_PER_EFFORT = 4,
    SURVEY_LINE = 2048, /* inputs */
    HUNT_LINE = 8192,
    QUICK_SHARE = 32
};

/* In inputs. A survey and the hunts of one effort take some ten seconds on two cores. */
#define SURVEY_WORK 3e8
#define HUNT_WORK 2.5e8
#define BREADTH_AFTER_SURVEY 0.5

struct Search {
    const Plan *plan;
    Shard shard;
    double scale; /* of the work: less effort shortens each hunt, and more adds hunts */
    Landmarks landmarks;
    Opening opening;
    size_t moves_made;
    Hunt survey;
    Hunt hunts[HUNTS_AT_ONCE];
    int numbers[HUNTS_AT_ONCE]; /* of those, among all shards' */
    size_t hunt_count;
    int next_hunt;
    double work;
    /* The round: */
    Errand *errands;
    size_t errand_count;
    size_t given;
    Ordinal tasks;
    int busy; /* threads */
    bool is_over;
    pthread_mutex_t lock;
    pthread_cond_t has_round;
};

Search *search_new(const Plan *plan, Shard shard, bool is_quick, Witnesses witnesses) {
    Search *search = allocate(1, sizeof(Search));
    *search = (Search){.plan = plan,
                       .shard = shard.count > 0 ? shard : (Shard){1, 1},
                       .scale = lesser(plan->spec->effort, 1) / (is_quick ? QUICK_SHARE : 1),
                       .landmarks = find_landmarks(plan),
                       .errands = allocate(LONGEST_ROUND, sizeof(Errand))};
    search->next_hunt = search->shard.index - 1;
    hunt_init(&search->survey, plan, &search->landmarks);
    search->opening = plan_opening(&search->survey, &search->landmarks, witnesses);
    pthread_mutex_init(&search->lock, NULL);
    pthread_cond_init(&search->has_round, NULL);
    return search;
}

void search_free(Search *search) {
    if (search == NULL)
        return;
    pthread_cond_destroy(&search->has_round);
    pthread_mutex_destroy(&search->lock);
    for (size_t i = 0; i < search->hunt_count; i++)
        hunt_clear(&search->hunts[i]);
    hunt_clear(&search->survey);
    landmarks_clear(&search->landmarks);
    free(search->opening.moves);
    free(search->errands);
    free(search);
}

static void add_survey_errand(Search *search, ErrandKind kind, Line line) {
    search->errands[search->errand_count++] = (Errand){.kind = kind,
                                                       .line = line,
                                                       .records = search->survey.records,
                                                       .is_tallied = search->shard.index == 1,
                                                       .is_traced = kind != ERRAND_WITNESS};
}

static void plan_opening_round(Search *search) {
    const Move *moves = search->opening.moves;
    const ErrandKind kind = moves[search->moves_made].kind;
    for (; search->moves_made < search->opening.count && moves[search->moves_made].kind == kind &&
           search->errand_count < LONGEST_ROUND;
         search->moves_made++)
        add_survey_errand(search, kind, moves[search->moves_made].line);
}

static void plan_survey_round(Search *search) {
    const double done = search->survey.work / (SURVEY_WORK * search->scale);
    while (search->errand_count < (size_t)2 * LINES_IN_ROUND)
        add_survey_errand(
            search, ERRAND_SCOUT,
            hunt_next_line(&search->survey, SURVEY_LINE, 1 - (1 - BREADTH_AFTER_SURVEY) * done));
}

static int hunts_in_all(const Search *search) {
    return (int)ceil((double)HUNTS_PER_EFFORT * greater(search->plan->spec->effort, 1));
}

/* The trail is only of the hunts that every effort has. */
static void plan_hunting_round(Search *search) {
    const double most_work = HUNT_WORK * search->scale;
    for (size_t i = search->hunt_count; i-- > 0;) {
        if (search->hunts[i].work < most_work)
            continue;
        hunt_clear(&search->hunts[i]);
        search->hunts[i] = search->hunts[--search->hunt_count];
        search->numbers[i] = search->numbers[search->hunt_count];
    }
    for (; search->hunt_count < HUNTS_AT_ONCE && search->next_hunt < hunts_in_all(search);
         search->next_hunt += search->shard.count) {
        search->numbers[search->hunt_count] = search->next_hunt;
        hunt_branch(&search->hunts[search->hunt_count++], &search->survey,
                    (uint64_t)search->next_hunt);
    }
    for (size_t i = 0; i < search->hunt_count; i++) {
        Hunt *hunt = &search->hunts[i];
        const double breadth = BREADTH_AFTER_SURVEY * (1 - hunt->work / most_work);
        for (int line = 0; line < LINES_IN_ROUND; line++)
            search->errands[search->errand_count++] =
                (Errand){.kind = ERRAND_SCOUT,
                         .line = hunt_next_line(hunt, HUNT_LINE, breadth),
                         .records = hunt->records,
                         .is_tallied = true,
                         .is_traced = search->numbers[i] < HUNTS_PER_EFFORT};
    }
}

static void learn(Search *search) {
    for (size_t i = 0; i < search->hunt_count; i++)
        hunt_learn(&search->hunts[i], search->errands + i * LINES_IN_ROUND, LINES_IN_ROUND);
    if (search->hunt_count == 0 && search->errands->kind != ERRAND_WITNESS)
        hunt_learn(&search->survey, search->errands, search->errand_count);
    for (size_t i = 0; i < search->errand_count; i++)
        search->work += search->errands[i].work;
}

static void start_round(Search *search) {
    learn(search);
    search->errand_count = search->given = 0;
    if (search->moves_made < search->opening.count)
        plan_opening_round(search);
    else if (search->survey.work < SURVEY_WORK * search->scale)
        plan_survey_round(search);
    else
        plan_hunting_round(search);
    search->is_over = search->errand_count == 0;
    pthread_cond_broadcast(&search->has_round);
}

static Task next_task(Search *search) {
    Task task = {.errands = search->errands + search->given, .number = search->tasks++};
    size_t inputs = 0;
    while (search->given < search->errand_count && task.count < MOST_ERRANDS_AT_ONCE &&
           (inputs += search->errands[search->given].line.count) <= LONGEST_LIST) {
        search->given++;
        task.count++;
    }
    return task;
}

bool search_exchange(Search *search, Task *task) {
    pthread_mutex_lock(&search->lock);
    search->busy -= task->count > 0;
    while (!search->is_over && search->given == search->errand_count) {
        if (search->busy == 0)
            start_round(search);
        else
            pthread_cond_wait(&search->has_round, &search->lock);
    }
    const bool has_task = !search->is_over;
    if (has_task)
        *task = next_task(search);
    search->busy += has_task;
    pthread_mutex_unlock(&search->lock);
    return has_task;
}

void search_abandon(Search *search) {
    pthread_mutex_lock(&search->lock);
    search->is_over = true;
    pthread_cond_broadcast(&search->has_round);
    pthread_mutex_unlock(&search->lock);
}

double search_progress(Search *search) {
    const int hunts =
        (hunts_in_all(search) - search->shard.index + search->shard.count) / search->shard.count;
    pthread_mutex_lock(&search->lock);
    const double work = search->work;
    pthread_mutex_unlock(&search->lock);
    return work / ((SURVEY_WORK + hunts * HUNT_WORK) * search->scale);
}

/* Arb's bounds decide how long the lines are. */
uint64_t search_method(const Spec *spec) {
#if __FLINT_VERSION >= 3
    const char *const version = FLINT_VERSION;
#else
    const char *const version = ARB_VERSION;
#endif
    return hash_bytes(METHOD + double_bits(lesser(spec->effort, 1)), version, strlen(version));
}
