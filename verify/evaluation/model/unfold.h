/* Far from 0 the gamma and Bessel functions swing too fast for Taylor models. There they are
 * written with sines, which have tables or repeat. */
#ifndef ULPSCOPE_EVALUATION_MODEL_UNFOLD_H
#define ULPSCOPE_EVALUATION_MODEL_UNFOLD_H

#include "calculus/enclose/evaluator.h"
#include "evaluation/model/block.h"

/* Both take what the evaluator has last enclosed. */

/* Rewrites by the reflection formulas, which keep the values. */
Expr reflect_gammas(const Evaluator *evaluator);

/* Rewrites by Hankel's expansion. What that leaves out is within the bounds of the waves, so the
 * result is good only for a Composite. */
Expr expand_bessels(const Evaluator *evaluator, Block block);

bool has_function_of_shape(const Expr *expr, Shape shape);

#endif
