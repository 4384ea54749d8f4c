#include "measure/search/search.h"

#include "base/util/memory.h"
#include "measure/search/search_worker.h"

#include <pthread.h>

enum {
    METHOD = 2, /* raise it with any change to which inputs are tried */
    LONGEST_ROUND = 2048,
    LOCAL_SEARCHES_AT_ONCE = LONGEST_ROUND / LINES_IN_ROUND,
    SHORTLISTED_IN_ROUND = 128,
    MOST_CRASHED_TASKS = 64
};

#define BREADTH_AFTER_SURVEY 0.5

/* The follow-up has this share of the work of a local search, and starts as narrow as one that is
 * this far from its end. A record that is beaten by less than this factor needs none. */
#define FOLLOW_UP_SHARE 0.25
#define FOLLOW_UP_BREADTH 0.125
#define NOTABLE_GAIN 1.001

typedef struct {
    LocalSearch local_search;
    double most_work;
    double breadth; /* at its start */
    bool is_traced;
} SearchBranch;

/* Moves, and the local search that learns from them. */
typedef struct {
    Moves moves;
    size_t made;
    LocalSearch learner;
} Phase;

struct Search {
    const Plan *plan;
    Shard shard;
    Budget budget;
    Estimator estimator;
    Phase survey;
    Phase further;
    bool has_followed_up;
    SearchBranch branches[LOCAL_SEARCHES_AT_ONCE];
    size_t branch_count;
    int next_local_search;
    int crashed_tasks; /* since the last kind of work was given up */
    double work;
    double planned_work;
    /* The round: */
    LocalSearch *learner; /* NULL if it is the branches' */
    WorkItem *work_items;
    size_t work_item_count;
    size_t given;
    Ordinal tasks;
    int busy; /* threads */
    bool is_over;
    pthread_mutex_t lock;
    pthread_cond_t has_round;
};

static int local_search_total(const Search *search) {
    return (int)ceil((double)LOCAL_SEARCHES_PER_EFFORT * greater(search->plan->spec->effort, 1));
}

static double work_of_moves(const Budget *budget, const Moves *moves) {
    double work = 0;
    for (size_t i = 0; i < moves->count; i++) {
        const WorkKind kind = moves->all[i].kind;
        const double count = (double)moves->all[i].line.count;
        work += is_shortlisted(kind)
                    ? count * (kind == WORK_LEVELS ? budget->row_work : budget->estimate_work)
                : kind == WORK_CHECKSUM || kind == WORK_EARLIER_CHECKSUM
                    ? count
                    : count + budget->step_work;
    }
    return work;
}

static double plan_work(const Search *search) {
    const Budget *budget = &search->budget;
    const int local_searches =
        (local_search_total(search) - search->shard.index + search->shard.count) /
        search->shard.count;
    return greater(work_of_moves(budget, &search->survey.moves), budget->survey_work) +
           work_of_moves(budget, &search->further.moves) + local_searches * budget->local_work;
}

Search *search_new(const Plan *plan, Shard shard, bool is_quick, const Hints *hints) {
    Search *search = allocate(1, sizeof(Search));
    *search = (Search){.plan = plan,
                       .shard = shard.count > 0 ? shard : (Shard){1, 1},
                       .budget = budget_for(plan->spec, is_quick),
                       .has_followed_up = hints->is_repeat,
                       .work_items = allocate(LONGEST_ROUND, sizeof(WorkItem))};
    estimator_init_reference(&search->estimator, plan->spec, false);
    search->next_local_search = search->shard.index - 1;
    local_search_init(&search->survey.learner, plan, hints->special_cases, &search->estimator);
    local_search_init(&search->further.learner, plan, hints->special_cases, &search->estimator);
    Places singles = {0};
    search->survey.moves =
        plan_seed_inputs(&search->survey.learner, &search->budget, hints, &singles);
    if (search->shard.index == 1)
        search->further.moves =
            plan_further_inputs(&search->further.learner, &search->budget, hints, &singles);
    places_clear(&singles);
    search->planned_work = plan_work(search);
    pthread_mutex_init(&search->lock, NULL);
    pthread_cond_init(&search->has_round, NULL);
    return search;
}

static void phase_clear(Phase *phase) {
    local_search_clear(&phase->learner);
    free(phase->moves.all);
}

void search_free(Search *search) {
    if (search == NULL)
        return;
    pthread_cond_destroy(&search->has_round);
    pthread_mutex_destroy(&search->lock);
    for (size_t i = 0; i < search->branch_count; i++)
        local_search_clear(&search->branches[i].local_search);
    phase_clear(&search->survey);
    phase_clear(&search->further);
    estimator_clear(&search->estimator);
    free(search->work_items);
    free(search);
}

static void add_to_round(Search *search, Phase *phase, WorkKind kind, Line line) {
    search->learner = &phase->learner;
    search->work_items[search->work_item_count++] =
        (WorkItem){.kind = kind,
                   .line = line,
                   .records = phase->learner.records,
                   .is_tallied = search->shard.index == 1,
                   .is_traced = phase == &search->survey && !is_for_baseline(kind)};
}

static void plan_moves(Search *search, Phase *phase) {
    const Move *moves = phase->moves.all;
    if (phase == &search->further && phase->made == 0)
        memcpy(phase->learner.records, search->survey.learner.records,
               sizeof phase->learner.records);
    const WorkKind kind = moves[phase->made].kind;
    for (; phase->made < phase->moves.count && moves[phase->made].kind == kind &&
           search->work_item_count < (is_shortlisted(kind) ? SHORTLISTED_IN_ROUND : LONGEST_ROUND);
         phase->made++)
        add_to_round(search, phase, kind, moves[phase->made].line);
}

static void plan_survey_round(Search *search) {
    LocalSearch *survey = &search->survey.learner;
    const double done = survey->work / search->budget.survey_work;
    for (size_t i = 0; i < 2 * search->budget.lines_in_round; i++) {
        add_to_round(search, &search->survey, WORK_SCAN, (Line){0});
        local_search_plan(survey, search->budget.survey_line, 1 - (1 - BREADTH_AFTER_SURVEY) * done,
                          &search->work_items[i]);
    }
}

static void add_branch(Search *search, const LocalSearch *trunk, int number, SearchBranch branch) {
    local_search_branch(&branch.local_search, trunk, (uint64_t)number);
    search->branches[search->branch_count++] = branch;
}

static void follow_up(Search *search) {
    const LocalSearch *further = &search->further.learner;
    bool has_gained = false;
    for (size_t goal = 0; goal < goal_count(search->plan); goal++)
        has_gained |= further->records[goal] > NOTABLE_GAIN * search->survey.learner.records[goal];
    if (has_gained)
        add_branch(search, further, 0,
                   (SearchBranch){.most_work = FOLLOW_UP_SHARE * search->budget.local_work,
                                  .breadth = FOLLOW_UP_BREADTH});
    search->has_followed_up = true;
}

/* The trail is only of the local searches that every effort has. */
static void plan_local_round(Search *search) {
    search->learner = NULL;
    if (!search->has_followed_up)
        follow_up(search);
    for (size_t i = search->branch_count; i-- > 0;) {
        SearchBranch *branch = &search->branches[i];
        if (branch->local_search.work < branch->most_work)
            continue;
        local_search_clear(&branch->local_search);
        *branch = search->branches[--search->branch_count];
    }
    for (; search->branch_count < LOCAL_SEARCHES_AT_ONCE &&
           search->next_local_search < local_search_total(search);
         search->next_local_search += search->shard.count)
        add_branch(
            search, &search->survey.learner, search->next_local_search,
            (SearchBranch){.most_work = search->budget.local_work,
                           .breadth = BREADTH_AFTER_SURVEY,
                           .is_traced = search->next_local_search < LOCAL_SEARCHES_PER_EFFORT});
    for (SearchBranch *branch = search->branches; branch < search->branches + search->branch_count;
         branch++) {
        LocalSearch *local_search = &branch->local_search;
        const double breadth = branch->breadth * (1 - local_search->work / branch->most_work);
        for (size_t line = 0; line < search->budget.lines_in_round; line++) {
            WorkItem *work_item = &search->work_items[search->work_item_count++];
            *work_item = (WorkItem){.kind = WORK_SCAN,
                                    .records = local_search->records,
                                    .is_tallied = true,
                                    .is_traced = branch->is_traced};
            local_search_plan(local_search, search->budget.local_line, breadth, work_item);
        }
    }
}

static void learn(Search *search) {
    const size_t lines = search->budget.lines_in_round;
    for (size_t i = 0; i < search->branch_count; i++)
        local_search_learn(&search->branches[i].local_search, search->work_items + i * lines,
                           lines);
    if (search->learner != NULL && !is_for_baseline(search->work_items->kind))
        local_search_learn(search->learner, search->work_items, search->work_item_count);
}

/* Each crash costs a new process, so a kind of work that keeps meeting them is given up. */
static void give_up_kind(Search *search) {
    Phase *phase = search->learner == &search->survey.learner ? &search->survey : &search->further;
    const WorkKind kind = search->work_items->kind;
    while (phase->made < phase->moves.count && phase->moves.all[phase->made].kind == kind)
        phase->made++;
    if (kind == WORK_SCAN && phase == &search->survey)
        phase->learner.work = INFINITY;
    for (size_t i = 0; i < search->branch_count; i++)
        search->branches[i].most_work = 0;
    if (search->learner == NULL)
        search->next_local_search = local_search_total(search);
    search->crashed_tasks = 0;
}

static void start_round(Search *search) {
    learn(search);
    if (search->crashed_tasks > MOST_CRASHED_TASKS)
        give_up_kind(search);
    search->work_item_count = search->given = 0;
    if (search->survey.made < search->survey.moves.count)
        plan_moves(search, &search->survey);
    else if (search->survey.learner.work < search->budget.survey_work)
        plan_survey_round(search);
    else if (search->further.made < search->further.moves.count)
        plan_moves(search, &search->further);
    else
        plan_local_round(search);
    search->is_over = search->work_item_count == 0;
    pthread_cond_broadcast(&search->has_round);
}

static Task next_task(Search *search) {
    Task task = {.work_items = search->work_items + search->given, .number = search->tasks++};
    const size_t most = is_shortlisted(task.work_items->kind) ? 1 : MOST_WORK_ITEMS_AT_ONCE;
    size_t inputs = 0;
    while (search->given < search->work_item_count && task.count < most &&
           (inputs += search->work_items[search->given].line.count) <= LONGEST_LIST) {
        search->given++;
        task.count++;
    }
    return task;
}

bool search_exchange(Search *search, Task *task) {
    pthread_mutex_lock(&search->lock);
    search->busy -= task->count > 0;
    search->crashed_tasks += task->has_crashed;
    for (size_t i = 0; i < task->count; i++)
        search->work += task->work_items[i].work;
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
    pthread_mutex_lock(&search->lock);
    const double work = search->work;
    pthread_mutex_unlock(&search->lock);
    return work / search->planned_work;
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
