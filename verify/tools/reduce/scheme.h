/* A scheme is one way to compute a function: the steps of a formula, around polynomials whose
 * degrees are still open. The writer of a function asks `choose` wherever there is more than one
 * way, and is run once for each combination of answers. */
#ifndef ULPSCOPE_TOOLS_REDUCE_SCHEME_H
#define ULPSCOPE_TOOLS_REDUCE_SCHEME_H

#include "tools/fit/core.h"
#include "tools/reduce/composition.h"

enum { MOST_SCHEME_CHOICES = 12, MOST_CORES = 2 };

/* A core has the name P, and a second one Q. */
typedef struct {
    char *reference;
    char *form;
    char *weight;
    Bounds interval;
    Numeral variable;
    const char *square; /* It is NULL if the core has all powers, and not only the even ones. */
    double size;        /* This is about the size of the results that its error goes into. */
    Metric metric;
    bool is_rational;
    bool pins_high_end;
} CoreDesign;

typedef struct {
    int answers[MOST_SCHEME_CHOICES];
    int counts[MOST_SCHEME_CHOICES];
    int count;
} SchemeChoices;

typedef struct {
    const Problem *problem;
    SchemeChoices choices;
    Numeral formula;
    Text steps;
    Text constants;
    Text method;
    CoreDesign cores[MOST_CORES];
    size_t core_count;
    double largest; /* of the finite results, in size */
    bool uses_fma;
    bool loses_nan;   /* A step gives a number for a NaN. */
    bool is_too_wide; /* The interval has more periods than the arithmetic can count. */
} Scheme;

/* An expression, with the values that it takes. Those may be infinite. */
typedef struct {
    Numeral expression;
    Bounds values;
} Operand;

void scheme_clear(Scheme *scheme);

/* Returns a number below the count. Of two schemes with the same cost, that with the lower answers
 * is preferred. */
int choose(Scheme *scheme, int count);
/* Moves on to the next combination of answers. False after the last. */
bool next_choices(SchemeChoices *choices);

/* Each of these adds a line, and returns the expression by which the others refer to it. */
Numeral add_step(Scheme *scheme, const char *name, Numeral expression);
/* The value is rounded to the arithmetic. A plain one gets no line. */
Numeral add_constant(Scheme *scheme, const char *name, double value);
/* It takes over the texts of the design. */
Numeral add_core(Scheme *scheme, CoreDesign design);

/* Adds a sentence to the method. */
void describe(Scheme *scheme, const char *sentence);

/* These leave out a factor of 1 and a term of 0. */
Numeral negative_of(Numeral a);
Numeral sum_of(Numeral a, Numeral b);
Numeral product_of(Numeral a, Numeral b);
/* It is a b + c, fused if the scheme may do that. */
Numeral multiply_add(const Scheme *scheme, Numeral a, Numeral b, Numeral c);

static inline Numeral named(const char *name) {
    return format_numeral("%s", name);
}

static inline const NumberType *scheme_type(const Scheme *scheme) {
    return arithmetic_of(scheme->problem);
}

static inline bool is_representable(const Scheme *scheme, Real real) {
    return real_is(real, to_arithmetic(scheme->problem, real.value));
}

/* Returns what the nearest value of the arithmetic lacks of it. */
static inline Real rounding_rest(const Scheme *scheme, Real real) {
    return real_sum(real, -1, real_of_double(to_arithmetic(scheme->problem, real.value)));
}

#endif
