/* The second of the fast engine's levels, for any model and float32 results: each input in float32,
 * all or nothing. It settles a piece in which no reference is near a float or a midpoint, and no
 * error near a limit.
 */
#ifndef ULPSCOPE_MEASURE_FILTER_SIFT_H
#define ULPSCOPE_MEASURE_FILTER_SIFT_H

#include "evaluation/model/model.h"
#include "measure/grade/allowance.h"
#include "measure/grade/summary.h"
#include "measure/piece.h"

/* For GRADE_SIZE inputs. The outcome is as for screen_piece. */
bool sift_piece(const Plan *plan, const Allowance *allowances, const Kernels *kernels,
                ReferenceArrays references, const Piece *piece, Tally *tally, Cell *cell,
                Summary *summary);

#endif
