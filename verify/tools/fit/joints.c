#include "tools/fit/joints.h"

#include "base/util/memory.h"

enum { MOST_ROUNDS = 80, MOST_SOLUTIONS = 3000, BISECTIONS = 44 };

#define CLOSE_ENOUGH 1e-8
/* The next try aims this share of the way from the lower bound to the best so far. Aiming at the
 * bound itself would make the joints jump about. */
#define AIM 0.05

/* level >= offset + slopes[LOW] u + slopes[HIGH] v, for the errors u and v at the ends. */
typedef struct {
    double offset;
    double slopes[2];
} Plane;

typedef struct {
    Plane all[MOST_ROUNDS + 2];
    size_t count;
} Planes;

/* A joint has the number of the piece that it starts. The two outer ones stay 0. */
typedef struct {
    Problem *pieces;
    Solution *solutions;
    size_t count;
    Planes *planes;
    Bounds *allowed; /* at each joint, by the pieces before it */
    double *errors;
    double *best;
    size_t solved;
} Chain;

/* Narrows the bounds to the x with slope x <= room. */
static void narrow(Bounds *bounds, double slope, double room) {
    if (slope > 0)
        bounds->high = lesser(bounds->high, room / slope);
    else if (slope < 0)
        bounds->low = greater(bounds->low, room / slope);
    else if (room < 0)
        bounds->low = INFINITY;
}

/* The v for which some u within `before` keeps all planes under the level: Fourier and Motzkin's
 * elimination. */
static Bounds allowed_after(const Planes *planes, Bounds before, double level) {
    Bounds after = {-level, level};
    for (const Plane *a = planes->all; a < planes->all + planes->count; a++) {
        const double kindest = a->slopes[LOW] > 0 ? before.low : before.high;
        narrow(&after, a->slopes[HIGH], level - a->offset - a->slopes[LOW] * kindest);
        for (const Plane *b = planes->all; b < planes->all + planes->count && a->slopes[LOW] > 0;
             b++)
            if (b->slopes[LOW] < 0)
                narrow(&after, a->slopes[LOW] * b->slopes[HIGH] - b->slopes[LOW] * a->slopes[HIGH],
                       a->slopes[LOW] * (level - b->offset) - b->slopes[LOW] * (level - a->offset));
    }
    return after;
}

static bool planes_allow(Chain *chain, double level) {
    chain->allowed[0] = (Bounds){0, 0};
    for (size_t i = 0; i < chain->count; i++) {
        chain->allowed[i + 1] = allowed_after(&chain->planes[i], chain->allowed[i], level);
        if (chain->allowed[i + 1].low > chain->allowed[i + 1].high)
            return false;
    }
    return true;
}

static double least_allowed(Chain *chain, Bounds levels) {
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (levels.low + levels.high) / 2;
        *(planes_allow(chain, middle) ? &levels.high : &levels.low) = middle;
    }
    return levels.low;
}

/* From the last joint back, each moves as little as it must. */
static void move_joints(Chain *chain, double level) {
    if (!planes_allow(chain, level))
        return;
    for (size_t i = chain->count - 1; i > 0; i--) {
        Bounds allowed = chain->allowed[i];
        const Planes *planes = &chain->planes[i];
        for (const Plane *plane = planes->all; plane < planes->all + planes->count; plane++)
            if (plane->slopes[LOW] != 0)
                narrow(&allowed, plane->slopes[LOW],
                       level - plane->offset - plane->slopes[HIGH] * chain->errors[i + 1]);
        chain->errors[i] = lesser(greater(chain->errors[i], allowed.low), allowed.high);
    }
}

static void add_plane(Chain *chain, size_t piece) {
    const Solution *solution = &chain->solutions[piece];
    const Joint *joints = chain->pieces[piece].joints;
    Planes *planes = &chain->planes[piece];
    planes->all[planes->count++] =
        (Plane){solution->level - solution->slopes[LOW] * joints[LOW].error -
                    solution->slopes[HIGH] * joints[HIGH].error,
                {solution->slopes[LOW], solution->slopes[HIGH]}};
}

/* Only those whose joints have moved. Returns the largest error, which is infinite on a failure. */
static double solve_pieces(Chain *chain, const double *errors, Error *error) {
    double largest = 0;
    for (size_t i = 0; i < chain->count; i++) {
        Joint *joints = chain->pieces[i].joints;
        const bool is_solved = (joints[LOW].is_set || joints[HIGH].is_set) &&
                               chain->solutions[i].coefficients != NULL &&
                               joints[LOW].error == errors[i] &&
                               joints[HIGH].error == errors[i + 1];
        if (!is_solved) {
            joints[LOW] = (Joint){i > 0, errors[i]};
            joints[HIGH] = (Joint){i + 1 < chain->count, errors[i + 1]};
            chain->solved++;
            solution_clear(&chain->solutions[i]);
            if (!remez(&chain->solutions[i], &chain->pieces[i], error)) {
                solution_clear(&chain->solutions[i]);
                return INFINITY;
            }
            add_plane(chain, i);
        }
        largest = greater(largest, chain->solutions[i].level);
    }
    return largest;
}

static bool improve(Chain *chain, double *least, Error *error) {
    const size_t size = (chain->count + 1) * sizeof(double);
    Bounds levels = {0, INFINITY};
    for (int round = 0; round < MOST_ROUNDS && chain->solved < MOST_SOLUTIONS; round++) {
        const double largest = solve_pieces(chain, chain->errors, error);
        if (isinf(largest))
            break;
        if (largest < levels.high)
            memcpy(chain->best, chain->errors, size);
        levels.high = lesser(levels.high, largest);
        levels.low = least_allowed(chain, levels);
        if (levels.high <= levels.low * (1 + CLOSE_ENOUGH))
            break;
        move_joints(chain, levels.low + AIM * (levels.high - levels.low));
    }
    *least = levels.low;
    return isfinite(levels.high) && isfinite(solve_pieces(chain, chain->best, error));
}

bool join_pieces(Problem *pieces, Solution *solutions, double *least, Error *error) {
    const size_t count = pieces->piece_count;
    Chain chain = {pieces,
                   solutions,
                   count,
                   allocate(count, sizeof(Planes)),
                   allocate(count + 1, sizeof(Bounds)),
                   allocate(count + 1, sizeof(double)),
                   allocate(count + 1, sizeof(double)),
                   0};
    for (size_t i = 0; i < count; i++)
        add_plane(&chain, i);
    const bool is_joined = improve(&chain, least, error);
    free(chain.best);
    free(chain.errors);
    free(chain.allowed);
    free(chain.planes);
    return is_joined;
}
