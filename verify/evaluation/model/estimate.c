#include "evaluation/model/estimate.h"

#include "base/util/invariant.h"
#include "base/util/memory.h"
#include "calculus/enclose/constant.h"
#include "calculus/functions/functions.h"

/* The work is in calls of a libm's function. What is left to MPFR counts for more than it takes, so
 * that few such estimates are asked for. */
enum { WORK_OF_NODE = 1, WORK_OF_CALL = 8, WORK_OF_ARB = 100, WORK_OF_MPFR = 50000 };
enum { PRECISION = 64 + 8, LINE_TERMS = 2 };

#define FOR_GOOD UINT64_MAX
/* Below this a function that is smooth at 0 is a line, to the bits of an estimate. */
#define TINY 0x1p-70

typedef struct {
    const char *name;
    double (*narrow)(double);
    DoubleDouble (*wide)(DoubleDouble); /* NULL to leave that to Arb */
    int work_of_arb;                    /* over that of an elementary function */
} Unary;

/* The definitions of these would cancel, or overflow. */
typedef struct {
    const char *name;
    double (*narrow)(double, double); /* NULL if the other is as quick */
    DoubleDouble (*wide)(DoubleDouble, DoubleDouble);
} Binary;

struct EstimatedNode {
    DoubleDouble value;
    uint64_t pass; /* in which it got that, or FOR_GOOD */
    const Unary *unary;
    DoubleDouble line[LINE_TERMS]; /* of that at 0; NaN if it has none */
    const Binary *binary;
    const NodeId *arguments; /* of that */
};

static double ten_to(double u) {
    return pow(10, u);
}

static double sine_of_half_turns(double u) {
    const double rest = u - 2 * rint(u / 2);
    return sin(M_PI * (fabs(rest) > 0.5 ? copysign(1, rest) - rest : rest));
}

static double cosine_of_half_turns(double u) {
    return sin(M_PI * (0.5 - fabs(u - 2 * rint(u / 2))));
}

static double asinpi_estimate(double u) {
    return asin(u) / M_PI;
}

static double acospi_estimate(double u) {
    return acos(u) / M_PI;
}

static double atanpi_estimate(double u) {
    return atan(u) / M_PI;
}

static double exp2m1_estimate(double u) {
    return fabs(u) < 1 ? expm1(u * M_LN2) : exp2(u) - 1;
}

static double exp10m1_estimate(double u) {
    return fabs(u) < 1 ? expm1(u * M_LN10) : ten_to(u) - 1;
}

static double log2p1_estimate(double u) {
    return log1p(u) / M_LN2;
}

static double log10p1_estimate(double u) {
    return log1p(u) / M_LN10;
}

#define RESCALED(name)                                                                             \
    { #name, name##_estimate, NULL, 1 }
#define BY_ARB(name)                                                                               \
    { #name, name, NULL, 1 }
#define BOTH(name)                                                                                 \
    { #name, name, dd_##name, 0 }
static const Unary unaries[] = {BOTH(sqrt),
                                BOTH(exp),
                                BOTH(log),
                                BOTH(atan),
                                BY_ARB(sin),
                                BY_ARB(cos),
                                BY_ARB(tan),
                                BY_ARB(asin),
                                BY_ARB(acos),
                                BY_ARB(sinh),
                                BY_ARB(cosh),
                                BY_ARB(tanh),
                                BY_ARB(asinh),
                                BY_ARB(acosh),
                                BY_ARB(atanh),
                                BY_ARB(exp2),
                                BY_ARB(expm1),
                                BY_ARB(log2),
                                BY_ARB(log10),
                                BY_ARB(log1p),
                                BY_ARB(cbrt),
                                {"exp10", ten_to, NULL, 1},
                                {"sinpi", sine_of_half_turns, NULL, 1},
                                {"cospi", cosine_of_half_turns, NULL, 1},
                                RESCALED(asinpi),
                                RESCALED(acospi),
                                RESCALED(atanpi),
                                RESCALED(exp2m1),
                                RESCALED(exp10m1),
                                RESCALED(log2p1),
                                RESCALED(log10p1),
                                {"erf", erf, NULL, 8},
                                {"erfc", erfc, NULL, 8},
                                {"tgamma", tgamma, NULL, 100}};
static const Binary binaries[] = {
    {"atan2", atan2, dd_atan2}, {"hypot", hypot, dd_hypot}, {"fmod", NULL, dd_fmod}};

/* Gives the first terms of a function's series at an argument. False if Arb is not sure of them. */
static bool call_arb(const Function *function, DoubleDouble argument, slong terms,
                     DoubleDouble *values) {
    enum { SURE_BITS = 62 };
    arb_struct balls[2 * LINE_TERMS];
    for (size_t i = 0; i < COUNT_OF(balls); i++)
        arb_init(balls + i);
    arb_set_d(balls, argument.head);
    arb_set_d(balls + 1, argument.tail);
    arb_add(balls, balls, balls + 1, 2 * (slong)PRECISION);
    arb_one(balls + 1);
    function_series(function)(balls + LINE_TERMS, balls, terms, terms, PRECISION);
    bool is_sure = true;
    for (slong i = 0; i < terms; i++) {
        is_sure &= arb_rel_accuracy_bits(balls + LINE_TERMS + i) >= SURE_BITS;
        values[i] = is_sure ? dd_of_ball(balls + LINE_TERMS + i) : dd_of(NAN);
    }
    for (size_t i = 0; i < COUNT_OF(balls); i++)
        arb_clear(balls + i);
    return is_sure;
}

/* Returns its work. */
static double prepare_call(const Estimator *estimator, const Node *node, EstimatedNode *own) {
    for (size_t i = 0; i < COUNT_OF(unaries); i++)
        own->unary = node_is_call(node, unaries[i].name) ? &unaries[i] : own->unary;
    if (own->unary == NULL)
        return function_has_steps(node->function) ? WORK_OF_NODE : WORK_OF_MPFR;
    if (!estimator->is_wide || own->unary->wide != NULL)
        return WORK_OF_CALL;
    call_arb(node->function, dd_of(0), LINE_TERMS, own->line);
    return WORK_OF_ARB * own->unary->work_of_arb;
}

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
        estimator->work +=
            node->operation == OP_CALL && own->binary == NULL ? prepare_call(estimator, node, own)
            : own->binary != NULL || node_is_smooth_function(node) ? (double)WORK_OF_CALL
                                                                   : (double)WORK_OF_NODE;
    }
    free(is_needed);
}

static Estimator estimator_of(const Expr *expr, NodeId root, bool is_wide) {
    return (Estimator){.expr = expr,
                       .root = root,
                       .is_wide = is_wide,
                       .nodes = allocate((size_t)expr->count, sizeof(EstimatedNode))};
}

void estimator_init(Estimator *estimator, const Expr *expr, bool is_wide) {
    *estimator = estimator_of(expr, expr_root(expr), is_wide);
    prepare(estimator);
}

/* Gives the nodes of the reference as written their functions of two arguments, unless `nodes` is
 * NULL. False if it calls none. */
static bool find_binaries(const Spec *spec, EstimatedNode *nodes) {
    bool *is_needed = expr_needed(&spec->expr, spec->reference_as_written);
    bool has_binary = false;
    for (size_t i = 0; i < spec->defined_calls.count; i++) {
        const DefinedCall *call = &spec->defined_calls.all[i];
        const Binary *binary = binary_named(call->name);
        if (binary == NULL || call->node > spec->reference_as_written || !is_needed[call->node] ||
            call->node <= later(call->arguments[0], call->arguments[1]))
            continue;
        if (nodes != NULL)
            nodes[call->node] = (EstimatedNode){.binary = binary, .arguments = call->arguments};
        has_binary = true;
    }
    free(is_needed);
    return has_binary;
}

/* The simplified form cancels less, but only the one as written knows its calls of atan2 and the
 * like. */
void estimator_init_reference(Estimator *estimator, const Spec *spec, bool is_wide) {
    if (!find_binaries(spec, NULL)) {
        estimator_init(estimator, &spec->reference, is_wide);
        return;
    }
    *estimator = estimator_of(&spec->expr, spec->reference_as_written, is_wide);
    find_binaries(spec, estimator->nodes);
    prepare(estimator);
}

void estimator_clear(Estimator *estimator) {
    free(estimator->nodes);
}

static DoubleDouble constant_at(const Expr *expr, NodeId id) {
    Interval enclosure;
    interval_init(&enclosure, (mpfr_prec_t)2 * FIRST_PRECISION);
    const DoubleDouble value = constant_enclose(&enclosure, expr, id)
                                   ? dd_take_mpfr(enclosure.ends[LOW].value)
                                   : dd_of(NAN);
    interval_clear(&enclosure);
    return value.head != 0 ? value : dd_of(constant_is_minus_zero(expr, id) ? -0.0 : 0.0);
}

static DoubleDouble call_mpfr(const Function *function, DoubleDouble argument) {
    MPFR_DECL_INIT(operand, PRECISION);
    MPFR_DECL_INIT(value, PRECISION);
    mpfr_set_d(operand, argument.head, MPFR_RNDN);
    if (argument.tail != 0)
        mpfr_add_d(operand, operand, argument.tail, MPFR_RNDN);
    function->mpfr(value, operand, MPFR_RNDN);
    return dd_take_mpfr(value);
}

/* The tail counts only where the head is whole. */
static DoubleDouble call_step(const Node *node, DoubleDouble a) {
    if (node->function->shape == SHAPE_TEST)
        return dd_of(node_is_call(node, "isinf") ? isinf(a.head) != 0 : signbit(a.head) != 0);
    const char *name = node->function->name;
    double (*const step)(double) =
        strcmp(name, "rint") == 0                                                  ? rint
        : strcmp(name, "round") == 0                                               ? round
        : strcmp(name, "floor") == 0 || (strcmp(name, "trunc") == 0 && a.head > 0) ? floor
                                                                                   : ceil;
    return dd_join(step(a.head), step(a.head) == a.head ? step(a.tail) : 0);
}

/* Arb is the quicker, but for where a function has overflowed or reached its limit. */
static DoubleDouble call(const Estimator *estimator, NodeId id, DoubleDouble a) {
    const Node *node = &estimator->expr->nodes[id];
    const EstimatedNode *own = &estimator->nodes[id];
    const Function *function = node->function;
    if (function_has_steps(function))
        return call_step(node, a);
    if (!(a.head >= function->lowest && a.head <= function->highest))
        return dd_of(NAN);
    if (own->unary == NULL)
        return call_mpfr(function, a);
    if (!estimator->is_wide)
        return dd_of(own->unary->narrow(a.head));
    if (own->unary->wide != NULL)
        return own->unary->wide(a);
    if (fabs(a.head) < TINY && !isnan(own->line[1].head) && a.head != 0)
        return dd_add(own->line[0], dd_multiply(own->line[1], a));
    const bool has_levelled_off =
        fabs(a.head) > 1 / TINY && own->unary->narrow(a.head) == own->unary->narrow(a.head / 3);
    DoubleDouble value;
    return !has_levelled_off && isfinite(a.head) && call_arb(function, a, 1, &value)
               ? value
               : call_mpfr(function, a);
}

static DoubleDouble whole_power_of(DoubleDouble base, int32_t exponent) {
    DoubleDouble power = dd_of(1);
    for (; exponent > 0; exponent /= 2, base = dd_multiply(base, base))
        power = exponent % 2 == 1 ? dd_multiply(power, base) : power;
    return power;
}

static int order_of(DoubleDouble a, DoubleDouble b) {
    return dd_is_below(a, b)   ? IS_BELOW
           : dd_is_below(b, a) ? IS_ABOVE
           : a.head == b.head  ? IS_EQUAL
                               : IS_UNORDERED;
}

static DoubleDouble compute(Estimator *estimator, NodeId id);

static inline DoubleDouble value_of(Estimator *estimator, NodeId id) {
    const Operation operation = estimator->expr->nodes[id].operation;
    return operation == OP_X   ? dd_of(estimator->input.x)
           : operation == OP_Y ? dd_of(estimator->input.y)
                               : compute(estimator, id);
}

static DoubleDouble apply(Estimator *estimator, NodeId id, DoubleDouble a, DoubleDouble b) {
    const Node *node = &estimator->expr->nodes[id];
    switch (node->operation) {
    case OP_NEGATE:
        return dd_negate(a);
    case OP_ABS:
        return dd_abs(a);
    case OP_WHOLE_POWER:
        return whole_power_of(a, node->exponent);
    case OP_CALL:
        return call(estimator, id, a);
    case OP_ADD:
        return dd_add(a, b);
    case OP_SUBTRACT:
        return dd_subtract(a, b);
    case OP_MULTIPLY:
        return dd_multiply(a, b);
    case OP_DIVIDE:
        return dd_divide(a, b);
    case OP_POWER:
        return estimator->is_wide ? dd_pow(a, b) : dd_of(pow(a.head, b.head));
    case OP_MIN:
        return dd_is_below(b, a) || isnan(a.head) ? b : a;
    case OP_MAX:
        return dd_is_below(a, b) || isnan(a.head) ? b : a;
    case OP_FMA:
        return dd_add(dd_multiply(a, b), value_of(estimator, node->operands[2]));
    case OP_COPYSIGN:
        return signbit(b.head) ? dd_negate(dd_abs(a)) : dd_abs(a);
    case OP_LDEXP:
        return dd_multiply(a, dd_of(exp2(trunc(b.head))));
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
    case OP_AND:
    case OP_OR:
        UNREACHABLE("a reference has no bits");
    case OP_LOGB:
        return dd_of(logb(a.head));
    case OP_SIGNIFICAND:
        return isfinite(logb(a.head)) ? dd_multiply(a, dd_of(exp2(-logb(a.head)))) : a;
    case OP_COMPARE:
        return dd_of((node->relation & order_of(a, b)) != 0);
    case OP_SELECT:
        return value_of(estimator, node->operands[a.head != 0 ? 1 : 2]);
    case OP_TABLE: {
        const NodeId entry =
            fabs(a.head) < INT32_MAX ? table_value(estimator->expr, node, (long)a.head) : NO_NODE;
        return entry != NO_NODE ? value_of(estimator, entry) : dd_of(NAN);
    }
    case OP_X:
    case OP_Y:
    case OP_RATIONAL:
    case OP_PI:
    case OP_ENTRY:
        break;
    }
    return dd_of(NAN);
}

/* Each rounding gets its own size, so that two seldom cancel. A product may have underflowed. */
static DoubleDouble perturbed(Estimator *estimator, NodeId id, DoubleDouble value, DoubleDouble a,
                              DoubleDouble b) {
    enum { SIZES = 5 };
    const Node *node = &estimator->expr->nodes[id];
    const bool is_sum = node->operation == OP_ADD || node->operation == OP_SUBTRACT;
    const bool is_rounded = estimator->nodes[id].binary != NULL || node_is_smooth_function(node) ||
                            node_form(node) == FORM_QUOTIENT ||
                            (node_form(node) == FORM_POLYNOMIAL && node->operation != OP_NEGATE);
    if (id == estimator->root || !is_rounded)
        return value;
    estimator->has_overflowed |= isinf(value.head) && isfinite(a.head) && isfinite(b.head);
    const double rounding = value.head * (estimator->is_wide ? 0x1p-64 : DBL_EPSILON) +
                            (is_sum || a.head == 0 ? 0 : DBL_TRUE_MIN);
    return isfinite(value.head) ? dd_add(value, dd_of(rounding * (id % SIZES + 1))) : value;
}

static DoubleDouble compute(Estimator *estimator, NodeId id) {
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
    const DoubleDouble a = value_of(estimator, operands[0]);
    const bool takes_second =
        binary != NULL ||
        (operands[1] != NO_NODE && node->operation != OP_SELECT && node->operation != OP_TABLE);
    const DoubleDouble b = takes_second ? value_of(estimator, operands[1]) : dd_of(0);
    const DoubleDouble value = binary == NULL ? apply(estimator, id, a, b)
                               : estimator->is_wide || binary->narrow == NULL
                                   ? binary->wide(a, b)
                                   : dd_of(binary->narrow(a.head, b.head));
    own->pass = estimator->pass;
    return own->value = estimator->is_perturbed ? perturbed(estimator, id, value, a, b) : value;
}

DoubleDouble estimate(Estimator *estimator, Input input) {
    estimator->input = input;
    estimator->pass++;
    return value_of(estimator, estimator->root);
}

double estimate_doubt(Estimator *estimator, Input input, DoubleDouble value) {
    estimator->is_perturbed = true;
    estimator->has_overflowed = false;
    const DoubleDouble other = estimate(estimator, input);
    estimator->is_perturbed = false;
    if (estimator->has_overflowed || isnan(other.head) != isnan(value.head))
        return INFINITY;
    return isnan(value.head) || (isinf(value.head) && other.head == value.head)
               ? 0
               : fabs(dd_subtract(other, value).head);
}
