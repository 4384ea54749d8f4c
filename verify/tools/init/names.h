/* What the name of a function says of it: fast_sinf, FastExp2, _ZGVdN8v_logf. */
#ifndef ULPSCOPE_TOOLS_INIT_NAMES_H
#define ULPSCOPE_TOOLS_INIT_NAMES_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *words;     /* that name it */
    const char *reference; /* NULL for a plain call of the first word. @ stands for an angle */
    const char *interval;  /* on which cheap code is usually meant to work */
} MathFunction;

typedef struct {
    const MathFunction *function; /* NULL if there is none, and then the obstacle says why */
    const char *obstacle;
    const char *type;     /* NULL if the name does not say */
    const char *angle;    /* "2*pi*x" and the like; NULL if the name does not say */
    int lanes;            /* 0 if the name does not say */
    bool is_scalable;     /* it takes vectors of SVE */
    bool has_width;       /* a count of bits follows the function: sin16 */
    bool is_bare;         /* it is just the name that C has for it, or that in a vector ABI */
    bool is_marked;       /* as fast, cheap or the like */
    bool has_tail;        /* a word of no known meaning follows the function's: sin_poly */
    size_t prefix_length; /* of what comes before the function's word */
} Reading;

Reading read_name(const char *name);

#define NO_MATH_NAME "no math function that ulpscope knows by name"
#define OTHER_FLOAT "a long double, or a second name for a float or a double"

bool takes_angle(const MathFunction *function);
bool takes_two(const MathFunction *function);
bool takes_y_first(const MathFunction *function);
bool takes_whole_y(const MathFunction *function);
bool follows_rounding_mode(const MathFunction *function);
/* Whether the name has no more than a function, and perhaps the unit of its angle. */
bool is_function_alone(const Reading *reading);
bool is_sincos(const MathFunction *function);
/* Whether its word is also one of everyday programs, as in write_log. */
bool is_everyday_word(const MathFunction *function);

/* `output` is 0, or 1 for the cosine of a sincos. The caller frees it. */
char *reference_of(const MathFunction *function, int output, const char *angle);

#endif
