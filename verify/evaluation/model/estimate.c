#include "evaluation/model/estimate.h"

#include "base/util/memory.h"
#include "calculus/enclose/constant.h"

/* The work is in calls of a libm's function. One that the C library lacks is left to MPFR, and
 * counts for more than it takes, so that few such estimates are asked for. */
enum { WORK_OF_NODE = 1, WORK_OF_CALL = 8, WORK_OF_MPFR = 50000 };

#define PI_LONG 3.14159265358979323846264338327950288L
#define FOR_GOOD UINT64_MAX

typedef struct {
    const char *name;
    double (*narrow)(double); /* NULL if the other must do */
    long double (*wide)(long double);
} Unary;

/* The definitions of these would cancel, or take several calls. */
typedef struct {
    const char *name;
    double (*narrow)(double, double);
    long double (*wide)(long double, long double);
} Binary;

struct EstimatedNode {
    long double value;
    uint64_t pass; /* in which it got that, or FOR_GOOD */
    const Unary *unary;
    const Binary *binary;
    const NodeId *arguments; /* of that */
};

static long double ten_to(long double u) {
    return powl(10, u);
}

static long double sine_of_half_turns(long double u) {
    const long double rest = remainderl(u, 2);
    return sinl(PI_LONG * (fabsl(rest) > 0.5L ? copysignl(1, rest) - rest : rest));
}

static long double cosine_of_half_turns(long double u) {
    return sinl(PI_LONG * (0.5L - fabsl(remainderl(u, 2))));
}

static long double sign_bit_of(long double u) {
    return signbit(u) != 0;
}

static long double infinity_of(long double u) {
    return isinf(u) != 0;
}

#define BOTH(name)                                                                                 \
    { #name, name, name##l }
static const Unary unaries[] = {BOTH(sin),
                                BOTH(cos),
                                BOTH(tan),
                                BOTH(asin),
                                BOTH(acos),
                                BOTH(atan),
                                BOTH(sinh),
                                BOTH(cosh),
                                BOTH(tanh),
                                BOTH(asinh),
                                BOTH(acosh),
                                BOTH(atanh),
                                BOTH(exp),
                                BOTH(exp2),
                                BOTH(expm1),
                                BOTH(log),
                                BOTH(log2),
                                BOTH(log10),
                                BOTH(log1p),
                                BOTH(sqrt),
                                BOTH(cbrt),
                                BOTH(erf),
                                BOTH(erfc),
                                BOTH(tgamma),
                                BOTH(floor),
                                BOTH(ceil),
                                BOTH(trunc),
                                BOTH(round),
                                BOTH(rint),
                                {"exp10", NULL, ten_to},
                                {"sinpi", NULL, sine_of_half_turns},
                                {"cospi", NULL, cosine_of_half_turns},
                                {"signbit", NULL, sign_bit_of},
                                {"isinf", NULL, infinity_of}};
static const Binary binaries[] = {BOTH(atan2), BOTH(hypot), {"fmod", NULL, fmodl}};

static const Binary *binary_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(binaries); i++)
        if (strcmp(name, binaries[i].name) == 0)
            return &binaries[i];
    return NULL;
}

/* Finds the functions that the root needs, and adds up their work. */
static void prepare(Estimator *estimator) {
    bool *is_needed = allocate((size_t)estimator->root + 1, sizeof(bool));
    is_needed[estimator->root] = true;
    for (NodeId id = estimator->root; id >= 0; id--) {
        const Node *node = &estimator->expr->nodes[id];
        EstimatedNode *own = &estimator->nodes[id];
        if (!is_needed[id] || !node->has_x)
            continue;
        for (int i = 0; i < (own->binary != NULL ? 2 : 3); i++) {
            const NodeId operand = (own->binary != NULL ? own->arguments : node->operands)[i];
            is_needed[operand != NO_NODE ? operand : id] = true;
        }
        const bool is_call = node->operation == OP_CALL && own->binary == NULL;
        for (size_t i = 0; is_call && i < COUNT_OF(unaries); i++)
            own->unary = node_is_call(node, unaries[i].name) ? &unaries[i] : own->unary;
        estimator->work += is_call && own->unary == NULL ? (double)WORK_OF_MPFR
                           : own->binary != NULL || node_is_smooth_function(node)
                               ? (double)WORK_OF_CALL
                               : (double)WORK_OF_NODE;
    }
    free(is_needed);
}

static void begin(Estimator *estimator, const Expr *expr, NodeId root, bool is_wide) {
    *estimator = (Estimator){.expr = expr,
                             .root = root,
                             .is_wide = is_wide,
                             .nodes = allocate((size_t)expr->count, sizeof(EstimatedNode))};
}

void estimator_init(Estimator *estimator, const Expr *expr, bool is_wide) {
    begin(estimator, expr, expr_root(expr), is_wide);
    prepare(estimator);
}

/* The simplified form cancels less, but only the one as written knows its calls of atan2 and the
 * like. */
void estimator_init_reference(Estimator *estimator, const Spec *spec, bool is_wide) {
    begin(estimator, &spec->expr, spec->reference_as_written, is_wide);
    bool *is_needed = expr_needed(&spec->expr, estimator->root);
    bool has_binary = false;
    const DefinedCalls *calls = &spec->defined_calls;
    for (size_t i = 0; i < calls->count; i++) {
        const DefinedCall *call = &calls->all[i];
        const Binary *binary = binary_named(call->name);
        if (binary == NULL || call->node > estimator->root || !is_needed[call->node] ||
            call->node <= call->arguments[0] || call->node <= call->arguments[1])
            continue;
        estimator->nodes[call->node] =
            (EstimatedNode){.binary = binary, .arguments = call->arguments};
        has_binary = true;
    }
    free(is_needed);
    if (!has_binary) {
        estimator_clear(estimator);
        begin(estimator, &spec->reference, expr_root(&spec->reference), is_wide);
    }
    prepare(estimator);
}

void estimator_clear(Estimator *estimator) {
    free(estimator->nodes);
}

static long double constant_at(const Expr *expr, NodeId id) {
    Interval enclosure;
    interval_init(&enclosure, (mpfr_prec_t)2 * FIRST_PRECISION);
    const long double value = constant_enclose(&enclosure, expr, id)
                                  ? mpfr_get_ld(enclosure.ends[LOW].value, MPFR_RNDN)
                                  : NAN;
    interval_clear(&enclosure);
    return value != 0 ? value : constant_is_minus_zero(expr, id) ? -0.0L : 0.0L;
}

static long double call_mpfr(const Function *function, long double argument) {
    MPFR_DECL_INIT(operand, LDBL_MANT_DIG);
    MPFR_DECL_INIT(value, LDBL_MANT_DIG);
    mpfr_set_ld(operand, argument, MPFR_RNDN);
    if (!(argument >= function->lowest && argument <= function->highest))
        return NAN;
    function->mpfr(value, operand, MPFR_RNDN);
    return mpfr_get_ld(value, MPFR_RNDN);
}

/* Most random powers are 0, 1, infinite or NaN, for which the C library takes a slow path. */
static long double power_of(const Estimator *estimator, long double base, long double exponent) {
    const double size = fabs((double)base);
    const double y = (double)exponent;
    if (!isnormal(size) || !isnormal(y))
        return estimator->is_wide ? powl(base, exponent) : pow((double)base, y);
    const bool is_even = fabs(y) >= 0x1p53 || (double)(int64_t)(y / 2) == y / 2;
    if (base < 0 && !is_even && (double)(int64_t)y != y)
        return NAN;
    const long double sign = base < 0 && !is_even ? -1 : 1;
    const int binade = double_exponent(size);
    const double least_logarithm = fabs(y) * (binade >= 0 ? binade : -1 - binade);
    if (least_logarithm >
        (estimator->is_wide ? LDBL_MAX_EXP + LDBL_MANT_DIG : DBL_MAX_EXP + DBL_MANT_DIG))
        return (binade >= 0) == (y > 0) ? sign * INFINITY : sign * 0;
    if (fabs(y) < LDBL_EPSILON / (8 * DBL_MAX_EXP))
        return 1;
    return estimator->is_wide ? powl(base, exponent) : pow((double)base, y);
}

static long double whole_power_of(long double base, int32_t exponent) {
    long double power = 1;
    for (; exponent > 0; exponent /= 2, base *= exponent > 0 ? base : 1)
        power *= exponent % 2 == 1 ? base : 1;
    return power;
}

static long double compute(Estimator *estimator, NodeId id);

static inline long double value_of(Estimator *estimator, NodeId id) {
    const Operation operation = estimator->expr->nodes[id].operation;
    return operation == OP_X   ? estimator->input.x
           : operation == OP_Y ? estimator->input.y
                               : compute(estimator, id);
}

static long double apply(Estimator *estimator, NodeId id, long double a, long double b) {
    const Node *node = &estimator->expr->nodes[id];
    const Unary *unary = estimator->nodes[id].unary;
    switch (node->operation) {
    case OP_NEGATE:
        return -a;
    case OP_ABS:
        return fabsl(a);
    case OP_WHOLE_POWER:
        return whole_power_of(a, node->exponent);
    case OP_CALL:
        return unary == NULL                                 ? call_mpfr(node->function, a)
               : estimator->is_wide || unary->narrow == NULL ? unary->wide(a)
                                                             : unary->narrow((double)a);
    case OP_ADD:
        return a + b;
    case OP_SUBTRACT:
        return a - b;
    case OP_MULTIPLY:
        return a * b;
    case OP_DIVIDE:
        return a / b;
    case OP_POWER:
        return power_of(estimator, a, b);
    case OP_MIN:
        return fminl(a, b);
    case OP_MAX:
        return fmaxl(a, b);
    case OP_FMA:
        return a * b + value_of(estimator, node->operands[2]);
    case OP_COPYSIGN:
        return copysignl(a, b);
    case OP_LDEXP:
        return a * exp2l(truncl(b));
    case OP_COMPARE:
        return (node->relation & (a < b    ? IS_BELOW
                                  : a == b ? IS_EQUAL
                                  : a > b  ? IS_ABOVE
                                           : IS_UNORDERED)) != 0;
    case OP_SELECT:
        return value_of(estimator, node->operands[a != 0 ? 1 : 2]);
    case OP_TABLE: {
        const NodeId entry =
            fabsl(a) < INT32_MAX ? table_value(estimator->expr, node, (long)a) : NO_NODE;
        return entry != NO_NODE ? value_of(estimator, entry) : NAN;
    }
    case OP_X:
    case OP_Y:
    case OP_RATIONAL:
    case OP_PI:
    case OP_ENTRY:
        break;
    }
    return NAN;
}

/* Each rounding gets its own factor, so that two seldom cancel. */
static long double perturbed(Estimator *estimator, NodeId id, long double value, long double a,
                             long double b) {
    enum { FACTORS = 5 };
    const Node *node = &estimator->expr->nodes[id];
    const bool is_rounded = estimator->nodes[id].binary != NULL || node_is_smooth_function(node) ||
                            node_form(node) == FORM_QUOTIENT ||
                            (node_form(node) == FORM_POLYNOMIAL && node->operands[0] != NO_NODE &&
                             node->operation != OP_NEGATE);
    if (id == estimator->root || !is_rounded)
        return value;
    estimator->has_overflowed |= isinf(value) && isfinite(a) && isfinite(b);
    return value * (1 + (estimator->is_wide ? LDBL_EPSILON : DBL_EPSILON) * (id % FACTORS + 1));
}

static long double compute(Estimator *estimator, NodeId id) {
    EstimatedNode *own = &estimator->nodes[id];
    const Node *node = &estimator->expr->nodes[id];
    if (own->pass >= estimator->pass)
        return own->value;
    if (!node->has_x) {
        own->pass = FOR_GOOD;
        return own->value = constant_at(estimator->expr, id);
    }
    const Binary *binary = own->binary;
    const NodeId *operands = binary != NULL ? own->arguments : node->operands;
    const long double a = value_of(estimator, operands[0]);
    const bool takes_second =
        binary != NULL ||
        (operands[1] != NO_NODE && node->operation != OP_SELECT && node->operation != OP_TABLE);
    const long double b = takes_second ? value_of(estimator, operands[1]) : 0;
    const long double value = binary == NULL ? apply(estimator, id, a, b)
                              : estimator->is_wide || binary->narrow == NULL
                                  ? binary->wide(a, b)
                                  : binary->narrow((double)a, (double)b);
    own->pass = estimator->pass;
    return own->value = estimator->is_perturbed ? perturbed(estimator, id, value, a, b) : value;
}

long double estimate(Estimator *estimator, Input input) {
    estimator->input = input;
    estimator->pass++;
    return value_of(estimator, estimator->root);
}

long double estimate_doubt(Estimator *estimator, Input input, long double value) {
    estimator->is_perturbed = true;
    estimator->has_overflowed = false;
    const long double other = estimate(estimator, input);
    estimator->is_perturbed = false;
    if (estimator->has_overflowed || isnan(other) != isnan(value))
        return INFINITY;
    return other == value || isnan(value) ? 0 : fabsl(other - value);
}
