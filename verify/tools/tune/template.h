/* A formula in which some named constants are unknowns. */
#ifndef ULPSCOPE_TOOLS_TUNE_TEMPLATE_H
#define ULPSCOPE_TOOLS_TUNE_TEMPLATE_H

#include "definition/spec.h"

enum { MAX_UNKNOWNS = 65 };

typedef struct {
    Numerics numerics;
    Expr formula; /* An unknown is a constant that no arithmetic folds away. */
    size_t count;
    int *unknown_of;   /* for each node: which unknown it is, or -1 */
    bool *has_unknown; /* for each node */
    MagicSums magic_sums;
    /* For each node, after an evaluation: */
    mpq_t *values;
    bool *has_value;
} FormulaTemplate;

/* Takes the [let] names of the unknowns. False if the formula needs a plain number for one, as for
 * the count of a shift. Call formula_template_clear whatever the outcome. */
bool formula_template_init(FormulaTemplate *template, const Spec *spec, const char *const *names,
                           size_t count);
void formula_template_clear(FormulaTemplate *template);
/* Gives the unknowns these values; and to the one that is `nudged`, unless that is -1, adds the
 * step. */
void template_set(FormulaTemplate *template, const double *values, int nudged, double step);
/* After that: a constant part as the arithmetic would have it, or NaN. */
double template_constant(const FormulaTemplate *template, NodeId id);
/* After that too: the result without the roundings that depend on the unknowns, or NULL if there is
 * none. It lasts until the next call. */
mpq_srcptr template_result(FormulaTemplate *template, Input input);

#endif
