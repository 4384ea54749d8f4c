#include "measure/search/search.h"

#include "base/util/memory.h"
#include "measure/search/search_worker.h"

#include <pthread.h>

enum {
    METHOD = 2, /* raise it with any change to which inputs are tried */
    LONGEST_ROUND = 2048,
    LOCAL_SEARCHES_AT_ONCE = LONGEST_ROUND / LINES_IN_ROUND,
    LOCAL_SEARCHES_PER_EFFORT = 4
};

#define BREADTH_AFTER_SURVEY 0.5

struct Search {
    const Plan *plan;
    Shard shard;
    Budget budget;
    SpecialCases special_cases;
    Moves seed_inputs;
    size_t moves_made;
    LocalSearch survey;
    LocalSearch local_searches[LOCAL_SEARCHES_AT_ONCE];
    int numbers[LOCAL_SEARCHES_AT_ONCE]; /* of those, among all shards' */
    size_t local_search_count;
    int next_local_search;
    double work;
    /* The round: */
    WorkItem *work_items;
    size_t work_item_count;
    size_t given;
    Ordinal tasks;
    int busy; /* threads */
    bool is_over;
    pthread_mutex_t lock;
    pthread_cond_t has_round;
};

Search *search_new(const Plan *plan, Shard shard, bool is_quick, Witnesses witnesses,
                   size_t earlier_checksum_lines) {
    Search *search = allocate(1, sizeof(Search));
    *search = (Search){.plan = plan,
                       .shard = shard.count > 0 ? shard : (Shard){1, 1},
                       .budget = budget_for(plan->spec, is_quick),
                       .work_items = allocate(LONGEST_ROUND, sizeof(WorkItem))};
    search->special_cases = find_special_cases(plan, search->budget.special_cases);
    search->next_local_search = search->shard.index - 1;
    local_search_init(&search->survey, plan, &search->special_cases);
    search->seed_inputs = plan_seed_inputs(&search->survey, &search->budget, witnesses);
    if (earlier_checksum_lines != checksum_lines_for(plan->spec))
        add_checksum_lines(&search->seed_inputs, WORK_EARLIER_CHECKSUM, plan->spec,
                           earlier_checksum_lines);
    pthread_mutex_init(&search->lock, NULL);
    pthread_cond_init(&search->has_round, NULL);
    return search;
}

void search_free(Search *search) {
    if (search == NULL)
        return;
    pthread_cond_destroy(&search->has_round);
    pthread_mutex_destroy(&search->lock);
    for (size_t i = 0; i < search->local_search_count; i++)
        local_search_clear(&search->local_searches[i]);
    local_search_clear(&search->survey);
    special_cases_clear(&search->special_cases);
    free(search->seed_inputs.all);
    free(search->work_items);
    free(search);
}

static void add_survey_work_item(Search *search, WorkKind kind, Line line) {
    search->work_items[search->work_item_count++] =
        (WorkItem){.kind = kind,
                   .line = line,
                   .records = search->survey.records,
                   .is_tallied = search->shard.index == 1,
                   .is_traced = !is_for_baseline(kind)};
}

static void plan_seed_inputs_round(Search *search) {
    const Move *moves = search->seed_inputs.all;
    const WorkKind kind = moves[search->moves_made].kind;
    for (; search->moves_made < search->seed_inputs.count &&
           moves[search->moves_made].kind == kind && search->work_item_count < LONGEST_ROUND;
         search->moves_made++)
        add_survey_work_item(search, kind, moves[search->moves_made].line);
}

static void plan_survey_round(Search *search) {
    const double done = search->survey.work / search->budget.survey_work;
    while (search->work_item_count < 2 * search->budget.lines_in_round)
        add_survey_work_item(search, WORK_SCAN,
                             local_search_next_line(&search->survey, search->budget.survey_line,
                                                    1 - (1 - BREADTH_AFTER_SURVEY) * done));
}

static int local_search_total(const Search *search) {
    return (int)ceil((double)LOCAL_SEARCHES_PER_EFFORT * greater(search->plan->spec->effort, 1));
}

/* The trail is only of the local searches that every effort has. */
static void plan_local_round(Search *search) {
    const double most_work = search->budget.local_work;
    for (size_t i = search->local_search_count; i-- > 0;) {
        if (search->local_searches[i].work < most_work)
            continue;
        local_search_clear(&search->local_searches[i]);
        search->local_searches[i] = search->local_searches[--search->local_search_count];
        search->numbers[i] = search->numbers[search->local_search_count];
    }
    for (; search->local_search_count < LOCAL_SEARCHES_AT_ONCE &&
           search->next_local_search < local_search_total(search);
         search->next_local_search += search->shard.count) {
        search->numbers[search->local_search_count] = search->next_local_search;
        local_search_branch(&search->local_searches[search->local_search_count++], &search->survey,
                            (uint64_t)search->next_local_search);
    }
    for (size_t i = 0; i < search->local_search_count; i++) {
        LocalSearch *local_search = &search->local_searches[i];
        const double breadth = BREADTH_AFTER_SURVEY * (1 - local_search->work / most_work);
        for (size_t line = 0; line < search->budget.lines_in_round; line++)
            search->work_items[search->work_item_count++] = (WorkItem){
                .kind = WORK_SCAN,
                .line = local_search_next_line(local_search, search->budget.local_line, breadth),
                .records = local_search->records,
                .is_tallied = true,
                .is_traced = search->numbers[i] < LOCAL_SEARCHES_PER_EFFORT};
    }
}

static void learn(Search *search) {
    for (size_t i = 0; i < search->local_search_count; i++)
        local_search_learn(&search->local_searches[i],
                           search->work_items + i * search->budget.lines_in_round,
                           search->budget.lines_in_round);
    if (search->local_search_count == 0 && !is_for_baseline(search->work_items->kind))
        local_search_learn(&search->survey, search->work_items, search->work_item_count);
    for (size_t i = 0; i < search->work_item_count; i++)
        search->work += search->work_items[i].work;
}

static void start_round(Search *search) {
    learn(search);
    search->work_item_count = search->given = 0;
    if (search->moves_made < search->seed_inputs.count)
        plan_seed_inputs_round(search);
    else if (search->survey.work < search->budget.survey_work)
        plan_survey_round(search);
    else
        plan_local_round(search);
    search->is_over = search->work_item_count == 0;
    pthread_cond_broadcast(&search->has_round);
}

static Task next_task(Search *search) {
    Task task = {.work_items = search->work_items + search->given, .number = search->tasks++};
    size_t inputs = 0;
    while (search->given < search->work_item_count && task.count < MOST_WORK_ITEMS_AT_ONCE &&
           (inputs += search->work_items[search->given].line.count) <= LONGEST_LIST) {
        search->given++;
        task.count++;
    }
    return task;
}

bool search_exchange(Search *search, Task *task) {
    pthread_mutex_lock(&search->lock);
    search->busy -= task->count > 0;
    while (!search->is_over && search->given == search->work_item_count) {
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
    const int local_searches =
        (local_search_total(search) - search->shard.index + search->shard.count) /
        search->shard.count;
    pthread_mutex_lock(&search->lock);
    const double work = search->work;
    pthread_mutex_unlock(&search->lock);
    return work / (search->budget.survey_work + local_searches * search->budget.local_work);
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
