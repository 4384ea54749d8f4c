#include "definition/builtins.h"

#include "base/util/memory.h"
#include "base/util/text.h"
#include "calculus/expr/logic.h"
#include "calculus/functions/functions.h"
#include "definition/limits.h"

#include <string.h>

static const Builtin forms[] = {
    {"abs", 1, 1, true, NULL},          {"sqrt", 1, 1, true, NULL},
    {"fma", 3, 3, true, NULL},          {"min", 2, 2, true, NULL},
    {"max", 2, 2, true, NULL},          {"pow", 2, 2, true, NULL},
    {"poly", 2, MAX_NODES, true, NULL}, {"rsqrt", 1, 1, false, NULL},
    {"floor", 1, 1, true, NULL},        {"ceil", 1, 1, true, NULL},
    {"trunc", 1, 1, true, NULL},        {"round", 1, 1, true, NULL},
    {"rint", 1, 1, true, NULL},         {"sign", 1, 1, true, NULL},
    {"clamp", 3, 3, true, NULL},        {"copysign", 2, 2, true, NULL},
    {"ldexp", 2, 2, true, NULL},        {"table", 2, MAX_TABLE_VALUES + 1, true, NULL},
    {"isnan", 1, 1, true, NULL},        {"logb", 1, 1, true, NULL},
    {"significand", 1, 1, true, NULL}};

/* Each takes its limits. Those that C has are C's at zeros, infinities and NaN. */
static const Builtin defined[] = {
    {"tanpi", 1, 1, false, "sinpi(u)/cospi(u)"},
    {"fmod", 2, 2, false, "isinf(v) && !isinf(u) ? u : copysign(u - v*trunc(u/v), u)"},
    {"atan2", 2, 2, false,
     "atan(u == 0 && v == 0 ? u : isinf(u) && isinf(v) ? sign(u)*sign(v) : u/v) + (signbit(v) ? "
     "copysign(pi, u) : -0)"},
    {"atan2pi", 2, 2, false,
     "atanpi(u == 0 && v == 0 ? u : isinf(u) && isinf(v) ? sign(u)*sign(v) : u/v) + (signbit(v) ? "
     "copysign(1, u) : -0)"},
    {"pown", 2, 2, false, "u^v"},
    {"powr", 2, 2, false,
     "u >= 0 && v == v && !(v == 0 && (u == 0 || isinf(u))) && !(u == 1 && isinf(v)) ? abs(u)^v : "
     "log(-1)"},
    {"hypot", 2, 2, false, "isinf(u) ? abs(u) : isinf(v) ? abs(v) : sqrt(u^2 + v^2)"},
    {"sigmoid", 1, 1, false, "1/(1 + exp(-u))"},
    {"logit", 1, 1, false, "log(u/(1 - u))"},
    {"softplus", 1, 1, false, "log(1 + exp(u))"},
    {"silu", 1, 1, false, "isinf(u) ? max(u, 0) : u/(1 + exp(-u))"},
    {"gelu", 1, 1, false, "isinf(u) ? max(u, 0) : u/2*(1 + erf(u/sqrt(2)))"},
    {"gelu_tanh", 1, 1, false,
     "isinf(u) ? max(u, 0) : u/2*(1 + tanh(sqrt(2/pi)*(u + 0.044715*u^3)))"},
    {"mish", 1, 1, false, "isinf(u) ? max(u, 0) : u*tanh(log(1 + exp(u)))"},
    {"elu", 1, 1, false, "u > 0 ? u : expm1(u)"},
    {"sinc", 1, 1, false, "u == 0 ? 1 : isinf(u) ? 0 : sin(u)/u"},
    /* IEC 61966-2-1 */
    {"srgb_to_linear", 1, 1, false, "u <= 0.04045 ? u/12.92 : ((u + 0.055)/1.055)^2.4"},
    {"linear_to_srgb", 1, 1, false, "u <= 0.0031308 ? 12.92*u : 1.055*u^(1/2.4) - 0.055"}};

/* The functions of the first release. A [let] name may hide any other. */
static const char reserved[] =
    "abs sqrt fma min max pow poly rsqrt sin cos tan asin acos atan sinh cosh tanh asinh acosh "
    "atanh exp exp2 exp10 expm1 log log2 log10 log1p cbrt sinpi cospi erf erfc";

static const char *const aliases[][2] = {
    {"fabs", "abs"},     {"fmin", "min"},    {"fmax", "max"},     {"ln", "log"},
    {"arcsin", "asin"},  {"arccos", "acos"}, {"arctan", "atan"},  {"nearbyint", "rint"},
    {"scalbn", "ldexp"}, {"sgn", "sign"},    {"gamma", "tgamma"}, {"logistic", "sigmoid"},
    {"swish", "silu"}};

/* Functions that people ask for, and that are no slip for a name that looks like theirs. */
static const char *const absent[][2] = {
    {"cot", "1/tan(x)"},
    {"sec", "1/cos(x)"},
    {"csc", "1/sin(x)"},
    {"coth", "1/tanh(x)"},
    {"sech", "1/cosh(x)"},
    {"csch", "1/sinh(x)"},
    {"acot", "atan(1/x)"},
    {"asec", "acos(1/x)"},
    {"acsc", "asin(1/x)"},
    {"acoth", "atanh(1/x)"},
    {"asech", "acosh(1/x)"},
    {"acsch", "asinh(1/x)"},
    {"sind", "sin(pi*x/180)"},
    {"cosd", "cos(pi*x/180)"},
    {"tand", "tan(pi*x/180)"},
    {"erfcinv", "erfinv(1 - x)"},
    {"log1m", "log1p(-x)"},
    {"log1mexp", "log1p(-exp(x))"},
    {"rcbrt", "1/cbrt(x)"},
    {"rcp", "1/x"},
    {"relu", "max(x, 0)"},
    {"relu6", "clamp(x, 0, 6)"},
    {"softsign", "x/(1 + abs(x))"},
    {"fract", "x - floor(x)"},
    {"frac", "x - floor(x)"},
    {"mod", "x - m*floor(x/m)"},
    {"remainder", "x - m*rint(x/m)"},
    {"saturate", "clamp(x, 0, 1)"},
    {"step", "x < edge ? 0 : 1"},
    {"lerp", "a + t*(b - a)"},
    {"mix", "a + t*(b - a)"},
    {"fms", "fma(a, b, -c)"},
    {"fdim", "max(a - b, 0)"},
    {"selu", NULL},
    {"celu", NULL},
    {"prelu", NULL},
    {"lrelu", NULL},
    {"glu", NULL},
    {"erfi", NULL},
    {"expi", NULL},
    {"expn", NULL},
    {"si", NULL},
    {"sinhc", NULL},
    {"trigamma", NULL},
    {"rgamma", NULL},
    {"igamma", NULL},
    {"modf", NULL},
    {"frexp", "significand(x)/2, and logb(x) + 1 for the exponent"},
    {"ilogb", "logb(x)"},
    {"cis", NULL}};

static const char *const constants[][2] = {{"e", "exp(1)"},
                                           {"PI", "pi"},
                                           {"Pi", "pi"},
                                           {"M_PI", "pi"},
                                           {"M_PI_2", "pi/2"},
                                           {"M_PI_4", "pi/4"},
                                           {"M_1_PI", "1/pi"},
                                           {"M_2_PI", "2/pi"},
                                           {"M_2_SQRTPI", "2/sqrt(pi)"},
                                           {"M_E", "exp(1)"},
                                           {"M_LN2", "log(2)"},
                                           {"M_LN10", "log(10)"},
                                           {"M_LOG2E", "1/log(2)"},
                                           {"M_LOG10E", "1/log(10)"},
                                           {"M_SQRT2", "sqrt(2)"},
                                           {"M_SQRT1_2", "sqrt(1/2)"},
                                           {"FLT_MIN", "0x1p-126"},
                                           {"FLT_MAX", "0x1.fffffep127"},
                                           {"FLT_EPSILON", "0x1p-23"},
                                           {"DBL_MIN", "0x1p-1022"},
                                           {"DBL_MAX", "0x1.fffffffffffffp1023"},
                                           {"DBL_EPSILON", "0x1p-52"}};

static Builtin by_exact_name(const char *name) {
    for (size_t i = 0; i < COUNT_OF(aliases); i++)
        if (strcmp(name, aliases[i][0]) == 0)
            name = aliases[i][1];
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        if (strcmp(name, forms[i].name) == 0)
            return forms[i];
    for (size_t i = 0; i < COUNT_OF(defined); i++)
        if (strcmp(name, defined[i].name) == 0)
            return defined[i];
    const Function *function = function_named(name);
    return (Builtin){function != NULL ? function->name : NULL, 1, 1, false, NULL};
}

Builtin builtin_function(const char *name) {
    Builtin builtin = by_exact_name(name);
    const size_t length = strlen(name);
    if (builtin.name == NULL && length > 0 && name[length - 1] == 'f') {
        char *without_suffix = copy_substring(name, length - 1);
        builtin = by_exact_name(without_suffix);
        free(without_suffix);
    }
    return builtin;
}

bool builtin_is_reserved(const char *name) {
    const char *usual = builtin_function(name).name;
    return usual != NULL && is_one_of(usual, reserved);
}

/* It keeps a zero and a NaN. */
static NodeId sign_of(Expr *expr, NodeId a) {
    const NodeId zero = expr_integer(expr, 0);
    const NodeId is_negative = expr_compare(expr, IS_BELOW, a, zero);
    const NodeId otherwise = expr_select(expr, is_negative, expr_integer(expr, -1), a);
    const NodeId is_positive = expr_compare(expr, IS_ABOVE, a, zero);
    return expr_select(expr, is_positive, expr_integer(expr, 1), otherwise);
}

NodeId builtin_apply(Expr *expr, const char *name, const NodeId *arguments, size_t count) {
    const NodeId first = arguments[0];
    if (strcmp(name, "rsqrt") == 0)
        return expr_whole_power(expr, expr_call(expr, "sqrt", first), -1);
    if (strcmp(name, "fma") == 0)
        return expr_fma(expr, first, arguments[1], arguments[2]);
    static const struct {
        const char *name;
        Operation operation;
    } plain[] = {{"abs", OP_ABS},
                 {"min", OP_MIN},
                 {"max", OP_MAX},
                 {"copysign", OP_COPYSIGN},
                 {"ldexp", OP_LDEXP},
                 {"logb", OP_LOGB},
                 {"significand", OP_SIGNIFICAND}};
    for (size_t i = 0; i < COUNT_OF(plain); i++)
        if (strcmp(name, plain[i].name) == 0)
            return expr_binary(expr, plain[i].operation, first, count > 1 ? arguments[1] : NO_NODE);
    if (strcmp(name, "clamp") == 0)
        return expr_binary(expr, OP_MIN, expr_binary(expr, OP_MAX, first, arguments[1]),
                           arguments[2]);
    if (strcmp(name, "sign") == 0)
        return sign_of(expr, first);
    if (strcmp(name, "isnan") == 0)
        return expr_compare(expr, ANY_ORDER - IS_EQUAL, first, first);
    if (strcmp(name, "table") == 0)
        return expr_table(expr, first, arguments + 1, count - 1);
    if (strcmp(name, "poly") != 0)
        return expr_call(expr, name, first);
    NodeId sum = arguments[count - 1];
    for (size_t i = count - 2; i > 0; i--)
        sum = expr_binary(expr, OP_ADD, arguments[i], expr_binary(expr, OP_MULTIPLY, first, sum));
    return sum;
}

const char *builtin_constant(const char *name) {
    for (size_t i = 0; i < COUNT_OF(constants); i++)
        if (strcmp(name, constants[i][0]) == 0)
            return constants[i][1];
    return NULL;
}

void builtin_suggest_constant(Suggestion *suggestion) {
    suggestion_consider(suggestion, "x");
    suggestion_consider(suggestion, "pi");
    for (size_t i = 0; i < COUNT_OF(constants); i++)
        suggestion_consider(suggestion, constants[i][0]);
}

Builtin builtin_at(size_t index) {
    if (index < COUNT_OF(forms))
        return forms[index];
    index -= COUNT_OF(forms);
    if (index < COUNT_OF(defined))
        return defined[index];
    const Function *function = function_at(index - COUNT_OF(defined));
    return function != NULL ? by_exact_name(function->name) : (Builtin){0};
}

/* log3 and j2 are other functions than log2 and j1, and k0 than i0. */
static bool may_be_slip(const char *typed, const char *known) {
    const char *digits = "0123456789";
    return strlen(known) > 2 &&
           strcmp(typed + strcspn(typed, digits), known + strcspn(known, digits)) == 0;
}

static bool suits_formulas(const char *text) {
    for (const char *next = text; *next != '\0'; next++) {
        const size_t length = strspn(next, "abcdefghijklmnopqrstuvwxyz0123456789");
        char *name = copy_substring(next, length);
        const bool is_refused =
            length > 0 && next[length] == '(' && !builtin_function(name).is_for_formulas;
        free(name);
        if (is_refused)
            return false;
        next += length - (length > 0);
    }
    return true;
}

Suggestion builtin_suggest_function(const char *name, size_t arguments, bool is_for_formula) {
    enum { LONG_NAME = 7 };
    Suggestion suggestion = suggestion_for(name);
    suggestion.distance = strlen(name) < LONG_NAME ? 2 : 3;
    for (size_t i = 0; i < COUNT_OF(absent); i++) {
        const size_t length = strlen(absent[i][0]);
        if (strncmp(name, absent[i][0], length) != 0 ||
            (name[length] != '\0' && strcmp(name + length, "f") != 0))
            continue;
        if (is_for_formula && (absent[i][1] == NULL || !suits_formulas(absent[i][1])))
            snprintf(suggestion.hint, sizeof suggestion.hint,
                     "; a formula has nothing like it, so write C and give 'source'");
        else if (absent[i][1] != NULL)
            snprintf(suggestion.hint, sizeof suggestion.hint, "; write %s", absent[i][1]);
        return suggestion;
    }
    Builtin known;
    for (size_t i = 0; (known = builtin_at(i)).name != NULL; i++)
        if (may_be_slip(name, known.name) && (known.is_for_formulas || !is_for_formula) &&
            arguments >= known.least_arguments && arguments <= known.most_arguments)
            suggestion_consider(&suggestion, known.name);
    return suggestion;
}
