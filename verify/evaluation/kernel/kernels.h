/* The inner loops. They are written once, in wide/, and compiled for each vector width. */
#ifndef ULPSCOPE_EVALUATION_KERNEL_KERNELS_H
#define ULPSCOPE_EVALUATION_KERNEL_KERNELS_H

#include "base/number/histogram.h"
#include "base/number/numerics.h"
#include "base/number/word.h"
#include "evaluation/kernel/integers.h"
#include "evaluation/kernel/rounding.h"

#include <stddef.h>

enum {
    RUN_SIZE = 4096,  /* neighbouring inputs that are evaluated together; they fit the L1 cache */
    TILE_SIZE = 256,  /* a formula writes its results in multiples of this */
    SCREEN_STEP = 64, /* the screen takes multiples of this */
    GRADE_SIZE = 512, /* inputs graded together */
    GRADE_STEP = 32,  /* the arrays of a grading are filled to a multiple of this */
    MAX_TERMS = 14    /* of a Taylor model */
};

/* Scaling by this power of two takes any float out of the floats, and any double out of the
 * doubles. */
enum { FARTHEST_SCALING = 400, FARTHEST_WIDE_SCALING = 3000 };

/* A formula runs on a machine with one accumulator `a`, a tile wide. Slot 0 holds x, and slot 1 any
 * y. */
typedef enum {
    DO_END,
    DO_LOAD,          /* a = slot */
    DO_LOAD_CONSTANT, /* a = constant */
    DO_STORE,         /* slot = a */
    DO_NEGATE,
    DO_ABS,
    DO_COPYSIGN, /* of a, with the sign of the slot */
    DO_FLOOR,
    DO_CEIL,
    DO_TRUNC,
    DO_ROUND,
    DO_RINT,
    DO_SIGNIFICAND,
    DO_LESS, /* a = a < slot, as 1 or 0; and the reverse if it is negated */
    DO_AT_MOST,
    DO_EQUAL,
    DO_SELECT, /* a = a ? slot : second slot */
    DO_TABLE,  /* a = table[a], or table[0] for an index that is outside */
    DO_SQRT,   /* from here on they round */
    DO_LDEXP,
    DO_LOGB,
    DO_SQUARE,
    DO_ADD, /* a = a + slot, and so on */
    DO_SUBTRACT,
    DO_SUBTRACT_FROM,
    DO_MULTIPLY,
    DO_DIVIDE,
    DO_DIVIDE_INTO,
    DO_MIN,
    DO_MAX,
    DO_ADD_CONSTANT, /* a = a + constant, and so on */
    DO_SUBTRACT_FROM_CONSTANT,
    DO_MULTIPLY_CONSTANT,
    DO_FMA,         /* a = fma(a, slot, second slot) */
    DO_FMA_CONSTANT /* a = fma(a, slot, constant) */
} Opcode;

typedef struct {
    Opcode opcode;
    uint32_t slot;
    union {
        uint32_t second_slot;
        uint32_t is_negated;
        uint32_t table_length;
    };
    union {
        float constant;       /* for run_formula */
        double wide_constant; /* for run_formula_in_doubles */
        void *table;          /* of the one or the other */
    };
} Instruction;

/* How a double is rounded to a type, in the processor's current mode. */
typedef struct {
    bool is_needed;
    Bounds powers;    /* of two: the binades whose ULPs differ */
    double to_shift;  /* 2^52 ULPs, over the power of two of their binade */
    Bounds finite;    /* the values */
    Bounds overflows; /* what a number beyond those becomes */
    bool has_infinity;
    bool saturates;
    double flush_below;
} Rounder;

typedef struct {
    const Numerics *numerics;
    Rounder arguments[MAX_ARITY]; /* they only flush */
    Rounder arithmetic;
    Rounder result;
} Conversions;

/* What a formula takes for one value of an input or a result: a double, or else a Word. */
static inline size_t bulk_size(const NumberType *type) {
    return type_is_float64(type) ? sizeof(double) : sizeof(Word);
}

/* Lists, or else the bit patterns first_bits + i step. */
typedef struct {
    const void *lists[2]; /* the bits of x, and of any y */
    uint32_t first_bits;
    uint32_t step;
} Inputs;

/* Returns the inputs from an ordinal on, within one sign. */
static inline Inputs inputs_from(const NumberType *type, Ordinal first) {
    const bool falls = type_is_floating(type) && first < ordinal_of_zero(type);
    return (Inputs){.first_bits = (uint32_t)bits_at(type, first), .step = falls ? UINT32_MAX : 1};
}

/* A scan sums up the results of one run. */
typedef struct {
    uint64_t hash;
    double least; /* NaN aside; +inf and -inf if there is nothing else */
    double greatest;
    bool is_finite;
} Scan;

/* error(k) = (result scale - head0) - head1 k - tail(k), in float32, with k = i - count/2. */
typedef struct {
    float scale;
    float head[2];
    float tail[4];
    int tail_terms;  /* 0, 2 or 4 */
    float weight[2]; /* weight0 + weight1 k stands for 1 / |reference| */
} Screen;

typedef struct {
    float least;
    float greatest;
    float weighted; /* the largest |error| weight */
} ScreenExtremes;

/* error(k) = (result - (head0 + head1 k) - tail(k)) scale, in doubles, with k as above. */
typedef struct {
    double head[2];
    double tail[4];
    double scale;
} Cubic;

/* These are the extremes of the errors from a cubic, without its scale. */
typedef struct {
    double least;
    double greatest;
    double relative; /* the largest |error / cubic| */
} CubicExtremes;

/* reference(j) = head0 + head1 j + tail(j scale), within `bound`. The head is exact in doubles. */
typedef struct {
    double head[2];
    double tail[MAX_TERMS];
    int terms;
    double scale;
    double bound;
} Taylor;

/* |reference - (head + tail)| <= bound, and the tail is at most half of the head's last place. With
 * a bound of 0 the head may be an infinity or a NaN. */
typedef struct {
    double head[GRADE_SIZE];
    double tail[GRADE_SIZE];
    double bound[GRADE_SIZE];
} References;

/* The same, wherever they are kept. */
typedef struct {
    const double *head;
    const double *tail;
    const double *bound;
} ReferenceArrays;

static inline ReferenceArrays arrays_of(const References *references) {
    return (ReferenceArrays){references->head, references->tail, references->bound};
}

static inline ReferenceArrays references_from(ReferenceArrays all, size_t first) {
    return (ReferenceArrays){all.head + first, all.tail + first, all.bound + first};
}

/* An operation on balls adds this to the bound of a value that may have underflowed. */
#define LEAST_BALL_BOUND 0x1p-940

/* Numbers, each within its bound of the truth. With a bound of 0 a value may be an infinity or a
 * NaN; a bound that is not finite says nothing, not even that there is a number. */
typedef struct {
    double value[GRADE_SIZE];
    double bound[GRADE_SIZE];
} Balls;

#define SAWTOOTH_BOUND (8 * EPS)

typedef enum { BALL_ADD, BALL_SUBTRACT, BALL_MULTIPLY, BALL_DIVIDE } BallOperation;

/* The first five take one operand. */
typedef enum {
    BALL_NEGATE,
    BALL_ABS,
    BALL_FLOOR,
    BALL_CEIL,
    BALL_RINT,
    BALL_MIN,
    BALL_MAX,
    BALL_SIGN_OF_GAP
} BallChoice;

/* Extremes in float32 arithmetic, of errors from references that are split into two floats. */
typedef struct {
    float least[2]; /* the signed error, and the same in ULPs */
    float greatest[2];
    float relative;
    float widest_bound; /* in ULPs */
    float clearance;    /* in ULPs: the least by which a reference surely misses all floats and
                           midpoints */
    float least_size;   /* of the references, rounded */
    float greatest_size;
    uint32_t steps_bound; /* at least the most steps, and under twice that */
} Sifted;

/* An input's code is its histogram bin, or one of these. The kernel gives only the first three. */
enum { CODE_MISMATCH = 40, CODE_STRAY_NAN, CODE_UNDECIDED, CODE_MATCH, CODE_SCALAR };

/* Enclosures of the least and greatest of some errors; +inf and -inf if there are none. */
typedef struct {
    Bounds least;
    Bounds greatest;
} Extremes;

/* This is the share by which an error e = difference - tail in doubles may be off. It is rounded,
 * and so are the ends of its enclosure: it is within the full bound F = error_bound + 2 eps |e|.
 * Inside a binade the reference's bound b is at most half of its size s, so with ratio = |e|/s the
 * relative error is at most (ratio + F/s)(1 + 2 b/s), and within 2 (F + ratio b)/s of the ratio.
 * The tail of s, the inverse, the product and the ends add 4 eps of the ratio. This constant covers
 * both counts. */
#define ERROR_ROUNDING_IN_DOUBLES (8 * EPS)

/* For the inputs that have a bin, the error is difference - tail, within the error's bound. */
typedef struct {
    double difference[GRADE_SIZE];
    double tail[GRADE_SIZE];
    double error_bound[GRADE_SIZE];
    double ulp[GRADE_SIZE];
    double magnitude[GRADE_SIZE]; /* of the reference; 0 where relative error is not taken */
    int64_t code[GRADE_SIZE];
    uint64_t codes_present; /* one bit for each */
    Extremes absolute;      /* signed */
    Extremes in_ulps;       /* signed */
    Bounds relative;        /* the greatest */
} Grades;

/* The largest errors of a line, each less the bound of its model, and so a lower bound. Absolute
 * errors are over the model's unit. */
typedef struct {
    double sizes[3];   /* absolute, relative and in ULPs */
    size_t indices[3]; /* of those */
    Bounds absolute;   /* signed */
    Bounds in_ulps;
    size_t stray; /* the index of a result that is not finite, or far too large; else the count */
} ErrorScan;

enum { ERROR_SCAN_STEP = 8, LONGEST_ERROR_SCAN = 1 << 16 };

/* Of two results for each of some inputs. */
typedef struct {
    size_t nearer[2]; /* the inputs at which each is surely nearer to the reference */
    size_t open;      /* the others, unless the results are equal */
} Nearness;

enum { NEARNESS_STEP = 8 };

/* Of the bits of some words less those of others, modulo 2^32. */
typedef struct {
    int32_t least;
    int32_t greatest;
    size_t nonzero;
} BitGaps;

enum { LIMIT_HOLDS, LIMIT_BROKEN, LIMIT_UNDECIDED };

typedef struct {
    const char *name;

    /* `slots` has a tile for each slot. Inputs and results are padded to whole tiles. True if
     * any index was outside its table, if only in the padding or in a branch that is not taken. */
    bool (*run_formula)(const Instruction *program, float *slots, Inputs inputs, size_t count,
                        Word *results);

    /* This does the same for any types. */
    bool (*run_formula_in_doubles)(const Instruction *program, const Conversions *conversions,
                                   double *slots, Inputs inputs, size_t count, void *results);

    /* Runs the steps of a formula on one tile of inputs, which the tiles of x and y have. The tile
     * of a constant is left as it is. */
    void (*run_integer_steps)(const IntegerStep *steps, size_t count, int bits, IntegerTile *tiles);

    /* Takes a whole run, and gives all its NaNs one bit pattern. */
    Scan (*scan_results)(const NumberType *type, Word *results);
    /* This takes any count. The hash is only of which numbers there are, and `is_finite` is not
     * set. */
    Scan (*scan_values)(const double *values, size_t count);
    void (*widen_words)(const NumberType *type, const Word *words, size_t count, double *values);
    void (*reverse_words)(const Word *words, size_t count, Word *reversed);
    size_t (*count_bits)(const Word *words, size_t count, uint32_t bits);
    size_t (*count_wide_bits)(const double *values, size_t count, uint64_t bits);
    size_t (*count_outside)(const NumberType *type, const Word *words, size_t count, Bounds range);
    size_t (*count_below)(const NumberType *type, const Word *words, const Word *others,
                          size_t count);
    /* Pairs in which one is not the other, or with `is_odd` its negative. The sign of a zero
     * counts, and all NaNs are alike. */
    size_t (*count_unlike)(const NumberType *type, const Word *words, const Word *others,
                           size_t count, bool is_odd);

    /* The most steps between two results of float32 or fixed point. It is UINT32_MAX if one of two
     * that differ in their bits is not finite. */
    uint32_t (*most_steps)(const NumberType *type, const Word *words, const Word *others,
                           size_t count);
    /* Subtracts `words` from `others`, for a multiple of SCREEN_STEP. */
    BitGaps (*measure_gaps)(const Word *words, const Word *others, size_t count);
    /* For a multiple of NEARNESS_STEP. */
    Nearness (*count_nearer)(const NumberType *type, const Word *words, const Word *others,
                             ReferenceArrays references, size_t count);

    /* `errors` may be NULL. */
    ScreenExtremes (*screen)(const Screen *screen, const float *results, size_t count,
                             float *errors);
    /* For results of any type: the errors, rounded to floats. */
    void (*subtract_cubic)(const Cubic *cubic, const NumberType *type, const Word *results,
                           size_t count, float *errors);
    CubicExtremes (*measure_from_cubic)(const Cubic *cubic, const NumberType *type,
                                        const Word *results, size_t count);
    /* factors = |errors| (weight0 + weight1 k), with k = i - count/2. Returns the greatest. */
    float (*weigh)(const float *errors, size_t count, const float *weight, float *factors);
    /* How many errors are further from the centre than each of two sizes. */
    void (*count_beyond)(const float *errors, size_t count, float centre, const float *sizes,
                         size_t *counts);

    void (*expand_taylor)(const Taylor *taylor, double first_j, size_t count,
                          References *references);
    /* The result may be where the given ones are. */
    void (*clamp_references)(ReferenceArrays given, size_t count, Bounds range, References *result);
    /* result = a cosines + b sines, with one bound. */
    void (*rotate)(const double *cosines, const double *sines, double a, double b, double bound,
                   Balls *result);
    /* The result is neither operand. */
    void (*combine_balls)(BallOperation operation, const Balls *a, const Balls *b, Balls *result);
    /* a + sign b, for a sign of +-1. Nothing is known of a sum that is not finite. */
    void (*sum_balls)(const Balls *a, const Balls *b, double sign, References *result);
    /* offset + scale (w - floor(w)), for w = start + steps. */
    void (*sawtooth)(const double *steps, double start, double scale, double offset, Balls *result);
    /* BALL_SIGN_OF_GAP gives -1, 0 or 1, for a - b. */
    void (*choose_balls)(BallChoice choice, const Balls *a, const Balls *b, Balls *result);

    /* Takes GRADE_SIZE results. One that is not finite is in no extreme, and gets an error of 0 and
     * no steps. */
    Sifted (*sift)(const float *results, bool is_finite, ReferenceArrays references,
                   Rounding rounding, float *errors, uint32_t *steps);
    /* Adds GRADE_SIZE steps, none of them above the last bin, to a histogram. */
    void (*count_steps)(const uint32_t *steps, int last_bin, uint64_t *histogram);

    void (*grade)(const Numerics *numerics, const Word *results, ReferenceArrays references,
                  size_t count, Grades *grades);
    /* Holds |error| against limit times `scales`, or against the limit itself if that is NULL. A
     * scale may be off by `scale_slack` error bounds. Inputs without a bin or a scale hold. */
    void (*grade_limit)(const Grades *grades, const double *scales, double scale_slack,
                        Bounds limit, size_t count, int64_t *states);
    /* The same for a limit at each input, which `tolerance_between` bounds by a margin. Returns
     * what `factors_of` gives for the greatest factor, where that margin is the least error. */
    Bounds (*grade_tolerance)(const Grades *grades, const double *scales, double scale_slack,
                              const Balls *limits, double margin, size_t count, int64_t *states);
    size_t (*count_code)(const int64_t *codes, size_t count, int64_t code);

    /* For a multiple of ERROR_SCAN_STEP. It steers a search, so it is the same at every width. */
    ErrorScan (*scan_errors)(const Taylor *taylor, double unit, const NumberType *type,
                             const double *results, size_t count);
} Kernels;

/* The sets that this processor can run, widest first; NULL past the last. */
const Kernels *kernels_at(size_t index);

/* NULL if there is no such set, or this processor cannot run it. */
const Kernels *kernels_named(const char *name);

#endif
