/* The condition of the key `except`, which is taken in real arithmetic, like a reference. */
#ifndef ULPSCOPE_DEFINITION_EXCEPTION_H
#define ULPSCOPE_DEFINITION_EXCEPTION_H

#include "calculus/enclose/evaluator.h"
#include "definition/requirement.h"

/* Gives a simplified truth. */
bool parse_exception(Parser *parser, const Entry *entry, const Numerics *numerics, Expr *exception);

/* Fails if `exact_at`, which may be NULL, names an input that is left out. */
bool exception_spares_points(const Expr *exception, const Requirement *exact_at, Error *error);

/* This is the rule. The evaluator is of a simplified truth. What no precision can tell from a
 * boundary is taken to lie on it. */
bool is_true_at(Evaluator *truth, Input input);

typedef enum { TRUE_NOWHERE, TRUE_EVERYWHERE, TRUE_UNKNOWN } BoxTruth;

/* Decides it for all inputs from one corner of a box to the other, if one enclosure can. */
BoxTruth truth_in_box(Evaluator *truth, Input low, Input high);

#endif
