#include "measure/search/local_search.h"

#include "base/util/memory.h"
#include "evaluation/kernel/kernels.h"

/* These were tried on some thirty functions of glibc, and none is tuned to one. */
enum {
    POOL_SIZE = 2048,
    LAST_PARENTS = 32, /* the finds that still get lines at the end */
    USUAL_SCALES = 30, /* powers of two by which a line may move, down from four binades */
    NICHE_LEVELS = 3
};
#define FIRST_FRESH_SHARE 0.6 /* of the lines, which owe nothing to a find */
#define LAST_FRESH_SHARE 0.02
#define ANY_SCALE_SHARE 0.1
#define SHIFTED_SHARE 0.25

/* A niche is what is left of a binade after so many halvings, and has room for so many finds. */
static const struct {
    int halvings;
    int room;
} niches[NICHE_LEVELS] = {{1, 24}, {6, 8}, {12, 4}};

void local_search_init(LocalSearch *local_search, const Plan *plan,
                       const SpecialCases *special_cases, Estimator *estimator) {
    *local_search = (LocalSearch){.plan = plan,
                                  .special_cases = special_cases,
                                  .estimator = estimator,
                                  .random = random_from(1)};
    for (size_t goal = 0; goal < goal_count(plan); goal++)
        local_search->pools[goal].finds =
            allocate(is_goal(plan, goal) ? 2 * POOL_SIZE : 0, sizeof(Find));
}

void local_search_branch(LocalSearch *local_search, const LocalSearch *trunk, uint64_t seed) {
    local_search_init(local_search, trunk->plan, trunk->special_cases, trunk->estimator);
    local_search->random = random_from(trunk->random.state + seed);
    for (size_t goal = 0; goal < goal_count(trunk->plan); goal++) {
        const Pool *pool = &trunk->pools[goal];
        memcpy(local_search->pools[goal].finds, pool->finds, pool->count * sizeof(Find));
        local_search->pools[goal].count = local_search->pools[goal].sorted = pool->count;
        local_search->records[goal] = trunk->records[goal];
    }
}

void local_search_clear(LocalSearch *local_search) {
    for (size_t goal = 0; goal < MAX_GOALS; goal++)
        free(local_search->pools[goal].finds);
}

/* The bits that tell the values of a binade apart. */
static int bits_in_binade(const NumberType *type) {
    return type_is_floating(type) ? type->precision - 1 : type->bits - 2;
}

/* Moves an input by up to 2^bits, within the interval. */
static Ordinal moved(LocalSearch *local_search, Variable variable, Ordinal ordinal, int bits) {
    const Stretch inputs = plan_inputs(local_search->plan, variable);
    const uint64_t reach = (uint64_t)1 << bits;
    const uint64_t below = stretch_size((Stretch){inputs.first, ordinal});
    const uint64_t above = stretch_size((Stretch){ordinal, inputs.end});
    const Stretch near = {ordinal - (Ordinal)(below < reach ? below : reach),
                          ordinal + (Ordinal)(above < reach ? above : reach)};
    return random_ordinal(&local_search->random, near);
}

static int random_between(LocalSearch *local_search, int least, int greatest) {
    return least +
           (int)random_index(&local_search->random, (uint64_t)later(greatest - least, 0) + 1);
}

/* By any part of a binade, and most often by a large one. */
static Ordinal moved_near(LocalSearch *local_search, Variable variable, Ordinal ordinal) {
    const int bits = bits_in_binade(plan_type(local_search->plan, variable));
    return moved(local_search, variable, ordinal,
                 bits - random_between(local_search, 0, random_between(local_search, 0, bits)));
}

Ordinal local_search_draw(LocalSearch *local_search, Variable variable) {
    enum {
        BY_ORDINAL,
        BY_VALUE,
        NEAR_NOTABLE,
        NEAR_ONE,
        NEARER_ONE,
        WAYS,
        NEAR_BINADES = 32,
        NEARER_BINADES = 8
    };
    const NumberType *type = plan_type(local_search->plan, variable);
    const Stretch inputs = plan_inputs(local_search->plan, variable);
    const double low = value_at(type, inputs.first);
    const double high = value_at(type, inputs.end - 1);
    for (;;) {
        const int way = random_between(local_search, 0, WAYS - 1);
        if (way == BY_ORDINAL)
            return random_ordinal(&local_search->random, inputs);
        if (way == NEAR_NOTABLE) {
            const Places *notable = &local_search->special_cases->notable;
            const Place place =
                notable->places[random_index(&local_search->random, notable->count)];
            return moved_near(local_search, variable, ordinal_in_place(place, variable));
        }
        const double share = random_share(&local_search->random);
        const int binades = way == NEAR_ONE ? NEAR_BINADES : NEARER_BINADES;
        const double power = power_of_two(random_between(local_search, -binades, binades));
        const double value = way == BY_VALUE ? low + (high - low) * share
                                             : (random_between(local_search, 0, 1) == 0 ? 1 : -1) *
                                                   (1 + share) * power;
        const Rounded rounded = type_round(type, value, ROUND_NEAREST);
        if (isfinite(value) && !rounded.overflows &&
            stretch_has(inputs, ordinal_of(type, rounded.value)))
            return ordinal_of(type, rounded.value);
    }
}

Ordinal local_search_draw_diagonal(LocalSearch *local_search, Ordinal x) {
    const NumberType *type = plan_type(local_search->plan, VARIABLE_Y);
    const double value = value_at(plan_type(local_search->plan, VARIABLE_X), x) *
                         (random_between(local_search, 0, 1) == 0 ? 1 : -1);
    const Ordinal y = ordinal_near(type, value);
    return stretch_has(plan_inputs(local_search->plan, VARIABLE_Y), y)
               ? moved(local_search, VARIABLE_Y, y, bits_in_binade(type))
               : local_search_draw(local_search, VARIABLE_Y);
}

/* A model of the usual function holds on about this much of a binade. */
static Ordinal usual_width(const Plan *plan, Variable variable) {
    enum { BITS_FOR_FLOAT64 = 11, BITS_FOR_NARROWER = 4 };
    const int bits =
        type_is_float64(&plan->numerics->result) ? BITS_FOR_FLOAT64 : BITS_FOR_NARROWER;
    return (Ordinal)1 << later(bits_in_binade(plan_type(plan, variable)) - bits, 0);
}

/* An odd step runs through every pattern of the last bits. */
static Line line_around(LocalSearch *local_search, Place place, Variable along, Ordinal width,
                        size_t count) {
    const Plan *plan = local_search->plan;
    const Ordinal moving = ordinal_in_place(place, along);
    const Stretch room = stretch_overlap(even_stretch(plan_type(plan, along), moving),
                                         plan_cell_inputs(plan, plan_cell_of(plan, place), along));
    const Ordinal size = room.end - room.first;
    const Ordinal fitting = earlier((Ordinal)count, size);
    const Ordinal length =
        fitting < ERROR_SCAN_STEP ? fitting : fitting / ERROR_SCAN_STEP * ERROR_SCAN_STEP;
    const Ordinal longest = earlier(later(width, length), size) / length;
    const Ordinal step =
        ((longest - 1 - (Ordinal)random_index(&local_search->random, (uint64_t)longest / 2 + 1)) &
         -2) +
        1;
    const Ordinal span = later(step, 1) * (length - 1);
    const Ordinal first =
        room.first + later(0, earlier(moving - room.first - span / 2, size - 1 - span));
    return (Line){place_with(along, first, ordinal_in_place(place, other_variable(along))),
                  place_with(along, later(step, 1), 0), (size_t)length};
}

/* It is either at random, unless one argument has few values. No model follows an integer beside a
 * number of another family, such as the exponent of pow. */
static Variable choose_direction(LocalSearch *local_search, size_t count) {
    const Plan *plan = local_search->plan;
    const uint64_t sizes[2] = {stretch_size(plan_inputs(plan, VARIABLE_X)),
                               stretch_size(plan_inputs(plan, VARIABLE_Y))};
    const bool is_whole[2] = {plan_type(plan, VARIABLE_X)->family == FAMILY_INTEGER,
                              plan_type(plan, VARIABLE_Y)->family == FAMILY_INTEGER};
    const bool goes_along_y = sizes[0] < count || sizes[1] < count ? sizes[1] > sizes[0]
                              : is_whole[0] != is_whole[1]
                                  ? is_whole[0]
                                  : random_between(local_search, 0, 1) == 1;
    return goes_along_y ? VARIABLE_Y : VARIABLE_X;
}

Line local_search_line_at(LocalSearch *local_search, Place place, size_t count) {
    const Variable along = choose_direction(local_search, count);
    return line_around(local_search, place, along, usual_width(local_search->plan, along), count);
}

Line local_search_neighbours(LocalSearch *local_search, Place place, size_t count) {
    return line_around(local_search, place, choose_direction(local_search, count), 1, count);
}

static bool is_required(const Plan *plan, Metric metric) {
    for (size_t i = 0; i < plan->limit_count; i++)
        if (plan->limits[i].metric == metric && !plan->limits[i].has_own_witness)
            return true;
    return false;
}

/* Most work goes to the ULP error, whose peaks are the hardest to find, and then to what is
 * required. */
static size_t choose_goal(LocalSearch *local_search) {
    enum { FOR_ULP = 24, FOR_REQUIRED = 8 };
    const Plan *plan = local_search->plan;
    int total = 0;
    size_t chosen = METRIC_ULP;
    for (size_t goal = 0; goal < goal_count(plan); goal++) {
        const int weight = local_search->pools[goal].count == 0                      ? 0
                           : goal == METRIC_ULP                                      ? FOR_ULP
                           : goal >= METRIC_COUNT || is_required(plan, (Metric)goal) ? FOR_REQUIRED
                                                                                     : 1;
        total += weight;
        chosen = weight > 0 && random_between(local_search, 1, total) <= weight ? goal : chosen;
    }
    return chosen;
}

/* With two arguments, a result of an extreme size is seldom met by chance. */
static Place draw_place(LocalSearch *local_search) {
    const Places *edges = &local_search->special_cases->edges;
    if (edges->count == 0 || random_between(local_search, 0, 1) == 0) {
        const Ordinal x = local_search_draw(local_search, VARIABLE_X);
        return (Place){x, local_search->plan->numerics->arity == 1 ? 0
                          : random_between(local_search, 0, 2) == 0
                              ? local_search_draw_diagonal(local_search, x)
                              : local_search_draw(local_search, VARIABLE_Y)};
    }
    const Place edge = edges->places[random_index(&local_search->random, edges->count)];
    const Ordinal x = moved_near(local_search, VARIABLE_X, edge.x);
    return (Place){x, moved_near(local_search, VARIABLE_Y, edge.y)};
}

/* The scattered inputs look after where the reference is 0, infinite or NaN. A model there would
 * cost as much as one that shows errors. */
static bool is_dull(const LocalSearch *local_search, Place place) {
    enum { MOST_WORK = 1000 };
    const Numerics *numerics = local_search->plan->numerics;
    if (local_search->estimator->work > (double)MOST_WORK)
        return false;
    const double size = fabs(estimate(local_search->estimator, input_at(numerics, place)).head);
    return !(size <= numerics->result.greatest && 4 * size >= numerics->result.least_ulp);
}

/* A model costs as much as thousands of inputs, so an argument along which it holds only for few is
 * seldom the one that moves. */
static Variable direction_at(LocalSearch *local_search, const Find *parent, size_t count) {
    enum { SHORT_SHARE = 4, SELDOM = 16 };
    const Variable along = choose_direction(local_search, count);
    const Ordinal own = ordinal_in_place(parent->widths, along);
    const Ordinal other = ordinal_in_place(parent->widths, other_variable(along));
    const bool is_short =
        own < (Ordinal)count / SHORT_SHARE && other > SHORT_SHARE * own &&
        stretch_size(plan_inputs(local_search->plan, other_variable(along))) >= count &&
        plan_type(local_search->plan, other_variable(along))->family != FAMILY_INTEGER;
    return is_short && random_between(local_search, 1, SELDOM) > 1 ? other_variable(along) : along;
}

/* The better a find, the more often it is drawn. */
static const Find *draw_find(LocalSearch *local_search, const Pool *pool, double breadth) {
    const double parents = (double)LAST_PARENTS + (POOL_SIZE - LAST_PARENTS) * breadth * breadth;
    const double share = random_share(&local_search->random);
    return &pool->finds[(size_t)(lesser(parents, (double)pool->count) * share * share)];
}

/* Errors repeat with a table or an argument reduction, and two good finds are often whole periods
 * apart. So this moves a third by their difference, as differential evolution does. It returns that
 * one as it is if the move leaves the intervals. */
static Place shifted(LocalSearch *local_search, const Pool *pool, Place place, double breadth) {
    const Numerics *numerics = local_search->plan->numerics;
    const Input from = input_at(numerics, draw_find(local_search, pool, breadth)->place);
    const Input to = input_at(numerics, draw_find(local_search, pool, breadth)->place);
    const Input own = input_at(numerics, place);
    const Input moved = {own.x + (to.x - from.x), own.y + (to.y - from.y)};
    if (!isfinite(moved.x) || !isfinite(moved.y))
        return place;
    const Place there = {ordinal_near(&numerics->input, moved.x),
                         numerics->arity > 1 ? ordinal_near(last_type(numerics), moved.y) : 0};
    return plan_has_place(local_search->plan, there) ? there : place;
}

static Line line_near(LocalSearch *local_search, const Pool *pool, const Find *parent, size_t count,
                      double breadth) {
    enum { LEAST_COUNT = 64 };
    const Numerics *numerics = local_search->plan->numerics;
    const Variable along = direction_at(local_search, parent, count);
    const bool is_shifted = random_share(&local_search->random) < SHIFTED_SHARE;
    const Place start =
        is_shifted ? shifted(local_search, pool, parent->place, breadth) : parent->place;
    Ordinal ordinals[MAX_ARITY] = {start.x, start.y};
    int bits[MAX_ARITY] = {0};
    for (Variable variable = 0; variable < numerics->arity; variable++) {
        const int most = bits_in_binade(&numerics->arguments[variable]) + 2;
        const int least = random_share(&local_search->random) < ANY_SCALE_SHARE
                              ? 0
                              : (int)later(most - USUAL_SCALES, 0);
        bits[variable] =
            random_between(local_search, least, is_shifted ? (most + least) / 2 : most);
        ordinals[variable] = moved(local_search, variable, ordinals[variable], bits[variable]);
    }
    const Ordinal fitting = ordinal_in_place(parent->widths, along);
    return line_around(local_search, (Place){ordinals[VARIABLE_X], ordinals[VARIABLE_Y]}, along,
                       earlier((Ordinal)2 << bits[along], fitting),
                       (size_t)earlier((Ordinal)count, later(fitting, LEAST_COUNT)));
}

void local_search_plan(LocalSearch *local_search, size_t count, double breadth,
                       WorkItem *work_item) {
    enum { MOST_DRAWS = 4 };
    const Pool *pool = &local_search->pools[choose_goal(local_search)];
    const bool is_fresh =
        pool->count == 0 || random_share(&local_search->random) <
                                FIRST_FRESH_SHARE * breadth * breadth * breadth + LAST_FRESH_SHARE;
    const Find *parent = draw_find(local_search, pool, breadth);
    int draws = 0;
    do
        work_item->line = is_fresh
                              ? local_search_line_at(local_search, draw_place(local_search), count)
                              : line_near(local_search, pool, parent, count, breadth);
    while (++draws < MOST_DRAWS &&
           is_dull(local_search, line_at(&work_item->line, work_item->line.count / 2)));
    work_item->widths = is_fresh ? (Place){0} : parent->widths;
}

/* No two finds compare as equal unless they are of one place, so any sort gives one order. */
static int compare_finds(const void *first, const void *second) {
    const Find *a = first;
    const Find *b = second;
    if (a->score != b->score)
        return a->score > b->score ? -1 : 1;
    if (!same_place(a->place, b->place))
        return is_lower_place(a->place, b->place) ? -1 : 1;
    return is_lower_place(b->widths, a->widths) - is_lower_place(a->widths, b->widths);
}

/* Keeps only the best few of each niche, so that the region that was refined first cannot crowd out
 * one whose errors go higher. */
static void thin_out(Pool *pool, const Numerics *numerics) {
    const int bits[] = {bits_in_binade(&numerics->input), bits_in_binade(last_type(numerics))};
    enum { SLOTS = 1 << 15 }; /* niches that share one share its room */
    uint8_t counts[NICHE_LEVELS][SLOTS] = {{0}};
    size_t kept = 0;
    for (size_t i = 0; i < pool->count && kept < POOL_SIZE; i++) {
        const Place place = pool->finds[i].place;
        bool has_room = kept == 0 || !same_place(pool->finds[kept - 1].place, place);
        uint8_t *slots[NICHE_LEVELS];
        for (int level = 0; level < NICHE_LEVELS; level++) {
            const int halvings = niches[level].halvings;
            const uint64_t niche = hash_mix((uint64_t)place.x >> later(bits[0] - halvings, 0)) +
                                   ((uint64_t)place.y >> later(bits[1] - halvings, 0));
            slots[level] = &counts[level][hash_mix(niche) % SLOTS];
            has_room &= *slots[level] < niches[level].room;
        }
        for (int level = 0; level < NICHE_LEVELS; level++)
            *slots[level] += has_room;
        if (has_room)
            pool->finds[kept++] = pool->finds[i];
    }
    pool->count = pool->sorted = kept;
}

/* Sorts the new finds, and merges them in from the back. */
static void settle(Pool *pool, const Numerics *numerics) {
    Find fresh[POOL_SIZE];
    size_t left = pool->count - pool->sorted;
    memcpy(fresh, pool->finds + pool->sorted, left * sizeof(Find));
    qsort(fresh, left, sizeof(Find), compare_finds);
    for (size_t old = pool->sorted; left > 0;) {
        Find *last = &pool->finds[old + left - 1];
        *last = old > 0 && compare_finds(&pool->finds[old - 1], &fresh[left - 1]) > 0
                    ? pool->finds[--old]
                    : fresh[--left];
    }
    thin_out(pool, numerics);
}

/* A width that has served is doubled, so that it can grow back where the reference is smoother. */
static Ordinal width_after(const LocalSearch *local_search, const WorkItem *work_item,
                           Variable variable) {
    const Ordinal step = ordinal_in_place(work_item->line.step, variable);
    const Ordinal known = ordinal_in_place(work_item->widths, variable);
    const Ordinal usual = usual_width(local_search->plan, variable);
    if (work_item->has_shrunk && step != 0)
        return step * (Ordinal)work_item->line.count;
    return known == 0 ? usual : step != 0 ? earlier(2 * known, usual) : known;
}

void local_search_learn(LocalSearch *local_search, const WorkItem *work_items, size_t count) {
    for (const WorkItem *work_item = work_items; work_item < work_items + count; work_item++)
        local_search->work += work_item->work;
    for (size_t goal = 0; goal < goal_count(local_search->plan); goal++) {
        Pool *pool = &local_search->pools[goal];
        for (const WorkItem *work_item = work_items; work_item < work_items + count; work_item++) {
            const double score = work_item->scores[goal];
            if (score <= (pool->sorted == POOL_SIZE ? pool->finds[POOL_SIZE - 1].score : 0))
                continue;
            pool->finds[pool->count++] = (Find){work_item->places[goal],
                                                score,
                                                {width_after(local_search, work_item, VARIABLE_X),
                                                 width_after(local_search, work_item, VARIABLE_Y)}};
            local_search->records[goal] = greater(local_search->records[goal], score);
            if (pool->count == pool->sorted + POOL_SIZE)
                settle(pool, local_search->plan->numerics);
        }
        settle(pool, local_search->plan->numerics);
    }
}
