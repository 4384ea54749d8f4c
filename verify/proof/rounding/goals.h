/* Bounds each goal of a proof on one box of inputs. */
#ifndef ULPSCOPE_PROOF_ROUNDING_GOALS_H
#define ULPSCOPE_PROOF_ROUNDING_GOALS_H

#include "evaluation/candidate/candidate.h"
#include "evaluation/runner/runner.h"
#include "measure/judge.h"
#include "proof/rounding/box_bound.h"

/* The bound of a limit is 0 where it is proved, and else rises with the error over the limit. */
typedef struct {
    double bound;
    int calm_halvings; /* in a row */
} Standing;

/* A box is calm if halving it has changed its bound by less than this. */
#define CALM 0x1p-10
enum { CALM_HALVINGS = 3, CALM_HALVINGS_FOR_LIMIT = 8 };

/* It must not be moved. */
typedef struct {
    const Plan *plan;
    size_t goals;
    BoxBounder of_box;
    Judge judge;
    Candidate candidate;
    Runner runner;
    bool can_run;
    double box_work; /* beyond the machine's */
    double work;     /* It counts operations on flows, which take a few microseconds each. */
} GoalBounder;

void goal_bounder_init(GoalBounder *bounder, const Plan *plan);
void goal_bounder_clear(GoalBounder *bounder);

/* Sets a standing for each goal. The box lies within one even stretch. `parent` has those of a box
 * that it is a half of, or is NULL. */
void bound_goals(GoalBounder *bounder, Stretch box, const Standing *parent, Standing *standings);

/* Whether halving the box can no longer lower the goal's bound. */
bool is_settled(const GoalBounder *bounder, Stretch box, size_t goal, Standing standing);

#endif
