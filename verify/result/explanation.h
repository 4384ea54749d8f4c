/* Why a formula has its error at one input, and what would lower it. Plain data. */
#ifndef ULPSCOPE_RESULT_EXPLANATION_H
#define ULPSCOPE_RESULT_EXPLANATION_H

#include "measure/point.h"

typedef enum {
    SHARE_FORMULA, /* the error in exact arithmetic */
    SHARE_INPUT,   /* its conversion to the arithmetic */
    SHARE_CONSTANT,
    SHARE_OPERATION,
    SHARE_RESULT, /* its conversion from the arithmetic */
    SHARE_KINDS
} ShareKind;

/* One cause of the error. */
typedef struct {
    ShareKind kind;
    int step;         /* counts the operations in the order in which they run, from 1; else 0 */
    const char *name; /* from [let], or NULL. The Spec owns it */
    char *text;       /* the expression, perhaps shortened; NULL for the formula and the result */
    double value;     /* the machine's; for the formula, its exact value */
    double rounding;  /* that value less the exact one from the same operands */
    double error;     /* how far this moves the result */
    /* For a sum that is far smaller than its largest term, if a term has been rounded: */
    int cancelled_bits;
    double largest_term;
} Share;

typedef enum {
    ADVICE_FMA,
    ADVICE_FORM,
    ADVICE_SPLIT_CONSTANT,
    ADVICE_COEFFICIENTS,
    ADVICE_MORE_TERMS,
    ADVICE_ARITHMETIC,
    ADVICE_KINDS
} AdviceKind;

/* The largest error over the interval. It is infinite if that is a mismatch. */
typedef struct {
    double size;
    bool is_lower_bound;
} Largest;

/* It replaces the file's line of that key, which the Spec owns. */
typedef struct {
    Section section;
    const char *key;
    char *value;
} ChangedLine;

/* A change that has been tried. Its errors are of the explanation's metric. */
typedef struct {
    AdviceKind kind;
    char *change; /* "use an FMA at step 4" */
    ChangedLine *lines;
    size_t line_count;
    double error; /* at the input */
    Largest largest;
    int operations;
    const Requirement *broken; /* the first of the Spec that then fails, or NULL */
} Advice;

void advice_clear(Advice *advice);

typedef enum {
    CHOSEN_BY_USER,
    CHOSEN_AS_LARGEST,
    CHOSEN_AS_VIOLATION /* It breaks a limit by most, or is a mismatch. */
} InputChoice;

typedef struct {
    Point point;
    Metric metric;
    InputChoice choice;
    bool is_at_worst; /* it was not the user's, and has the largest error or is a mismatch */
    bool is_split;    /* or else the point is a special, and each share has only its value */
    Share *shares;    /* from the largest down, or else in the order in which they run */
    size_t count;
    double totals[SHARE_KINDS];
    double remainder;          /* the error less all shares */
    const Share *cancellation; /* the worst that bears on the error, or NULL */
    const Share *special;      /* the first on the way to the result that is not finite, or NULL */
    Largest largest;           /* before any change */
    Advice advice[ADVICE_KINDS]; /* from the least error up, but a wider arithmetic last */
    size_t advice_count;
    size_t changes_tried;
} Explanation;

/* The shares of all roundings but those of constants. */
static inline double explanation_rounding(const Explanation *explanation) {
    return explanation->totals[SHARE_INPUT] + explanation->totals[SHARE_OPERATION] +
           explanation->totals[SHARE_RESULT];
}

/* It takes NULL too. */
void explanation_free(Explanation *explanation);

#endif
