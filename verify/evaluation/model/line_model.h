/* The reference on a line whose arguments each stay within an even stretch, with a proved bound.
 * One modeller for each thread. */
#ifndef ULPSCOPE_EVALUATION_MODEL_LINE_MODEL_H
#define ULPSCOPE_EVALUATION_MODEL_LINE_MODEL_H

#include "base/number/line.h"
#include "calculus/enclose/evaluator.h"
#include "calculus/enclose/series.h"
#include "evaluation/kernel/kernels.h"

typedef enum {
    LINE_UNKNOWN,
    LINE_SPECIAL, /* NaN, infinite or overflowing throughout */
    LINE_SMOOTH
} LineKind;

typedef struct {
    LineKind kind;
    double correct; /* LINE_SPECIAL: the correctly rounded reference */
    /* LINE_SMOOTH: the reference over `unit`, a power of two that keeps float64's ends from those
     * of the doubles. j is an input's index less half the count. */
    Taylor taylor;
    double unit;
    double fitting_share; /* LINE_UNKNOWN: a guess at how much of the line would get one; or 0 */
} LineModel;

/* The bound of a model is at most this share of an ULP. */
#define LINE_TOLERANCE 0x1p-18

typedef struct {
    const Numerics *numerics;
    Series series;
    Evaluator evaluator;
    Interval enclosure;
    arb_ptr coefficients;
    bool wants_sharp; /* a bound that is small beside the tail too, however small that is */
    uint64_t steps;   /* expansions and evaluations so far, weighted by their precision */
} LineModeller;

void line_modeller_init(LineModeller *modeller, const Expr *reference, const Numerics *numerics,
                        bool wants_sharp);
void line_modeller_clear(LineModeller *modeller);

/* It depends on nothing but the line. */
LineModel model_line(LineModeller *modeller, const Line *line);

/* The model of a line of one input, for far less work. */
LineModel model_point(LineModeller *modeller, Place place);

/* Only from one enclosure of the whole line: a special, or a constant with a bound. */
LineModel model_flat_line(LineModeller *modeller, const Line *line);

/* Whether the model says all: nothing on the line is flushed, and a smooth one neither overflows
 * nor saturates. */
bool line_model_is_plain(const LineModeller *modeller, const Line *line, const LineModel *model);

/* Takes a part of a line, which starts at this index of the whole. */
typedef void ModelVisitor(void *context, const Line *part, size_t first, const LineModel *model);

/* Halves a line until each part has a model, which with `wants_plain` is a plain one. A part that
 * is better left to MPFR comes with a model of the kind LINE_UNKNOWN. */
void model_by_halves(LineModeller *modeller, const Line *line, bool wants_plain,
                     ModelVisitor *visit, void *context);

static inline double line_first_j(const Line *line) {
    const size_t middle = line->count / 2;
    return -(double)middle;
}

#endif
