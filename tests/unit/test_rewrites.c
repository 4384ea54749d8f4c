/* The reference as both engines take it, against the expression as written. That is evaluated here
 * one MPFR operation at a time, with none of the product's rewrites or intervals. */
#include "tests/support/support.h"

#include "calculus/enclose/constant.h"
#include "calculus/rewrite/denominator.h"
#include "calculus/rewrite/dominant.h"

enum { PRECISION = 1200 };

/* As fminf and fmaxf, and with the second of two equal operands. */
static void select_plainly(mpfr_ptr result, bool takes_greater, mpfr_srcptr a, mpfr_srcptr b) {
    const bool takes_a =
        mpfr_nan_p(b) || (takes_greater ? mpfr_greater_p(a, b) : mpfr_less_p(a, b));
    mpfr_set(result, takes_a ? a : b, MPFR_RNDN);
}

static void apply_plainly(const Expr *expr, NodeId id, mpfr_t *values, float x) {
    const Node *node = &expr->nodes[id];
    mpfr_ptr result = values[id]; /* a NaN so far */
    mpfr_srcptr a = values[node->operands[0] != NO_NODE ? node->operands[0] : 0];
    mpfr_srcptr b = values[node->operands[1] != NO_NODE ? node->operands[1] : 0];
    switch (node->operation) {
    case OP_RATIONAL:
        mpfr_set_q(result, node->rational, MPFR_RNDN);
        break;
    case OP_PI:
        mpfr_const_pi(result, MPFR_RNDN);
        break;
    case OP_X:
    case OP_Y:
        mpfr_set_flt(result, x, MPFR_RNDN);
        break;
    case OP_NEGATE:
        mpfr_neg(result, a, MPFR_RNDN);
        break;
    case OP_ABS:
        mpfr_abs(result, a, MPFR_RNDN);
        break;
    case OP_WHOLE_POWER:
        mpfr_pow_si(result, a, node->exponent, MPFR_RNDN);
        break;
    case OP_CALL:
        node->function->mpfr(result, a, MPFR_RNDN);
        break;
    case OP_ADD:
        mpfr_add(result, a, b, MPFR_RNDN);
        break;
    case OP_SUBTRACT:
        mpfr_sub(result, a, b, MPFR_RNDN);
        break;
    case OP_MULTIPLY:
        mpfr_mul(result, a, b, MPFR_RNDN);
        break;
    case OP_DIVIDE:
        mpfr_div(result, a, b, MPFR_RNDN);
        break;
    case OP_POWER:
        mpfr_pow(result, a, b, MPFR_RNDN);
        break;
    case OP_MIN:
    case OP_MAX:
        select_plainly(result, node->operation == OP_MAX, a, b);
        break;
    case OP_FMA:
        mpfr_fma(result, a, b, values[node->operands[2]], MPFR_RNDN);
        break;
    case OP_COPYSIGN:
        mpfr_setsign(result, a, mpfr_signbit(b) && !mpfr_nan_p(b), MPFR_RNDN);
        break;
    case OP_LDEXP:
        mpfr_trunc(result, b);
        mpfr_exp2(result, result, MPFR_RNDN);
        mpfr_mul(result, a, result, MPFR_RNDN);
        break;
    case OP_LOGB:
        if (mpfr_regular_p(a))
            mpfr_set_si(result, mpfr_get_exp(a) - 1, MPFR_RNDN);
        else
            mpfr_set_d(result, logb(mpfr_get_d(a, MPFR_RNDN)), MPFR_RNDN);
        break;
    case OP_SIGNIFICAND:
        mpfr_mul_2si(result, a, mpfr_regular_p(a) ? 1 - mpfr_get_exp(a) : 0, MPFR_RNDN);
        break;
    case OP_COMPARE:
        mpfr_set_ui(result,
                    (node->relation & (mpfr_less_p(a, b)      ? IS_BELOW
                                       : mpfr_equal_p(a, b)   ? IS_EQUAL
                                       : mpfr_greater_p(a, b) ? IS_ABOVE
                                                              : IS_UNORDERED)) != 0,
                    MPFR_RNDN);
        break;
    case OP_SELECT:
        mpfr_set(result, values[node->operands[mpfr_zero_p(a) ? 2 : 1]], MPFR_RNDN);
        break;
    case OP_TABLE: {
        const NodeId value =
            mpfr_number_p(a) ? table_value(expr, node, mpfr_get_si(a, MPFR_RNDZ)) : NO_NODE;
        mpfr_set(result, value != NO_NODE ? values[value] : result, MPFR_RNDN);
        break;
    }
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
    case OP_AND:
    case OP_OR:
    case OP_ENTRY:
        break;
    }
}

static void compute_plainly(mpfr_ptr value, const Expr *expr, float x) {
    mpfr_t *values = allocate((size_t)expr->count, sizeof(mpfr_t));
    for (NodeId id = 0; id < expr->count; id++) {
        mpfr_init2(values[id], PRECISION);
        apply_plainly(expr, id, values, x);
    }
    mpfr_set(value, values[expr_root(expr)], MPFR_RNDN);
    for (NodeId id = 0; id < expr->count; id++)
        mpfr_clear(values[id]);
    free(values);
}

static float evaluate_plainly(const Spec *spec, float x) {
    Expr expr = expr_extract(&spec->expr, spec->reference_as_written);
    MPFR_DECL_INIT(value, PRECISION);
    compute_plainly(value, &expr, x);
    expr_clear(&expr);
    return mpfr_get_flt(value, MPFR_RNDN);
}

static float judged(const Spec *spec, float x) {
    Plan plan;
    Judge judge;
    plan_init(&plan, spec);
    judge_init(&judge, &plan);
    const Point point = judge_input(&judge, (Input){.x = x}, 1);
    CHECK(!judge.has_failed, "%s at %a cannot be judged", spec->texts[KEY_REFERENCE], x);
    judge_clear(&judge);
    plan_clear(&plan);
    return (float)point.correct;
}

/* The edges of the domains, and both sides of each. */
static const float places[] = {0, 0x1p-149F,     0x1p-30F, 0.3F, 0.5F,     0x1.fffffep-1F,
                               1, 0x1.000002p0F, 2,        3.7F, INFINITY, NAN};

/* Each takes u and v to all the special values, with x at the places. */
static const char *const operands[] = {"x", "-x", "1/x", "x - 1", "log(x)", "sqrt(x)", "0*x"};

/* A division shows the sign of a zero, and min that a NaN is one. */
static const char *const surroundings[] = {"w", "1/w", "min(w, 7)"};

static void check_rewrite(const char *text, const char *u, const char *v, bool has_pi) {
    for (size_t outer = 0; outer < COUNT_OF(surroundings); outer++) {
        Spec spec;
        spec_of(&spec, "formula = x\ninterval = all\nreference = %s\n[let]\nw = %s\nu = %s\nv = %s",
                surroundings[outer], text, u, v);
        for (size_t i = 0; i < 2 * COUNT_OF(places); i++) {
            const float x = i % 2 == 0 ? places[i / 2] : -places[i / 2];
            const float written = evaluate_plainly(&spec, x);
            const float found = judged(&spec, x);
            /* A rounded pi misses the zeros and poles, by more than a float can show. */
            const bool is_exact_by_pi = has_pi && x != 0 && isfinite(x) &&
                                        fabsf(written) == fabsf(found) && !isnormal(found);
            const bool is_pole_by_pi = has_pi && outer == 2 && (isinf(written) || isinf(found));
            CHECK(same_result(found, written) || is_exact_by_pi || is_pole_by_pi,
                  "%s with w = %s, u = %s, v = %s, at %a: %a, but as written %a",
                  surroundings[outer], text, u, v, x, found, written);
        }
        spec_clear(&spec);
    }
}

/* Beyond 2^20 the form as written overflows or cancels, and is no witness. */
static bool is_tame(const char *operand) {
    return strcmp(operand, "1/x") != 0;
}

TEST(each_rewrite_keeps_the_value) {
    static const struct {
        const char *text;
        bool needs_tame_operand;
    } rewrites[] = {{"1 + erf(u)", true},
                    {"erf(u) + 1", true},
                    {"1 - erf(u)", true},
                    {"1 + tanh(u)", true},
                    {"1 - tanh(u)", true},
                    {"log(1 + u)", false},
                    {"log(u + 1)", false},
                    {"log(1 + exp(u))", true},
                    {"log1p(exp(u))", true},
                    {"exp(u) - 1", false},
                    {"2^u", false},
                    {"10^u", false},
                    {"e^u", false},
                    {"exp(u)^2.5", false},
                    {"exp(u)^-0.5", false},
                    {"u^0.5", false},
                    {"u^-0.5", false},
                    {"u*u", false},
                    {"floor(u)", false},
                    {"ceil(u)", false},
                    {"trunc(u)", false},
                    {"round(u)", false},
                    {"rint(u)", false},
                    {"sign(u)", false},
                    {"table(u, 1, 1/3, 7)", false},
                    {"sin(pi*u)", false},
                    {"cos(u*pi/3)", false},
                    {"tan(-pi*u)", false},
                    {"sin(pi*u + pi/2)", false},
                    {"cos(2*pi*u - pi)", false},
                    {"sin(pi/u)", false}};
    for (size_t i = 0; i < COUNT_OF(rewrites); i++)
        for (size_t u = 0; u < COUNT_OF(operands); u++)
            if (is_tame(operands[u]) || !rewrites[i].needs_tame_operand)
                check_rewrite(rewrites[i].text, operands[u], "x",
                              strstr(rewrites[i].text, "pi") != NULL);
}

TEST(each_rewrite_of_two_operands_keeps_the_value) {
    static const char *const rewrites[] = {
        "exp(u)^v",       "fma(u, v, u)",     "fma(1, u, v)", "u^v",
        "min(u, v)",      "max(u, v)",        "ldexp(u, v)",  "logb(u)",
        "significand(u)", "copysign(u, 2*v)", "u < v",        "u >= v ? u : v",
        "!(u <= v)",      "u != v || v",      "u && v",       "table(u, 3, v, 5)"};
    for (size_t i = 0; i < COUNT_OF(rewrites); i++)
        for (size_t u = 0; u < COUNT_OF(operands); u++)
            for (size_t v = 0; v < COUNT_OF(operands); v++)
                if ((i > 0 || is_tame(operands[u])) &&
                    (strstr(rewrites[i], "ldexp") == NULL || is_tame(operands[v])))
                    check_rewrite(rewrites[i], operands[u], operands[v], false);
}

/* From IEEE 754's tables, for what the evaluation above cannot show. */
TEST(exact_zeros_and_poles_have_their_signs) {
    static const struct {
        const char *text;
        float x;
        float value;
    } cases[] = {{"1/sin(pi*x)", 1, INFINITY},    {"1/sin(pi*x)", -2, -INFINITY},
                 {"1/cos(pi*x)", 1.5F, INFINITY}, {"tan(pi*x)", 0.5F, INFINITY},
                 {"tan(pi*x)", 1.5F, -INFINITY},  {"1/tan(pi*x)", 1, -INFINITY},
                 {"x^0.5", -INFINITY, INFINITY},  {"x^-0.5", -0.0F, INFINITY},
                 {"max(x, 0)", NAN, 0},           {"1^x", NAN, 1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Spec spec;
        spec_of(&spec, "formula = x\ninterval = all\nreference = %s", cases[i].text);
        CHECK(same_result(judged(&spec, cases[i].x), cases[i].value), "%s at %a", cases[i].text,
              cases[i].x);
        spec_clear(&spec);
    }
}

/* A block must not take the sign of one zero for that of all. */
TEST(an_enclosure_keeps_both_zeros) {
    static const char *const references[] = {"1/(0*x)", "1/max(0, -abs(x))", "1/min(abs(x), -0*x)",
                                             "atan(x/(x - x))", "1/sqrt(0*x)"};
    for (size_t i = 0; i < COUNT_OF(references); i++) {
        Spec spec;
        Evaluator evaluator;
        spec_of(&spec, "formula = x\ninterval = all\nreference = %s", references[i]);
        evaluator_init(&evaluator, &spec.reference);
        Rounded whole;
        const bool is_uniform = interval_round(&whole, evaluate_between(&evaluator, -1, 1, 64),
                                               &float32_type, ROUND_NEAREST);
        for (int x = -1; x <= 1; x++)
            CHECK(!is_uniform || same_result(whole.value, evaluate_plainly(&spec, (float)x)),
                  "%s at %d", references[i], x);
        evaluator_clear(&evaluator);
        spec_clear(&spec);
    }
}

static void append_random_part(Text *text, int depth) {
    static const char *const leaves[] = {"x",     "x",    "x",     "1",  "2",
                                         "(x/3)", "(-x)", "(x^2)", "pi", "sqrt(2)"};
    static const char *const calls[] = {"exp",   "exp",  "log",   "sqrt",  "sinh",  "cosh", "tanh",
                                        "erf",   "erfc", "atan",  "cos",   "exp2",  "log2", "expm1",
                                        "log1p", "cbrt", "cospi", "log10", "exp10", "-"};
    static const char *const operators[] = {"+", "+", "-", "-", "*", "/", "/"};
    static const char *const powers[] = {"2", "3", "5", "1.5", "-0.25", "x"};
    const uint64_t kind = depth == 0 ? 0 : 1 + random_below(8);
    if (kind < 2) {
        text_append(text, RANDOM_ITEM(leaves));
        return;
    }
    text_printf(text, "(%s(", kind < 5 ? RANDOM_ITEM(calls) : "");
    append_random_part(text, depth - 1);
    if (kind == 5)
        text_printf(text, ")^(%s", RANDOM_ITEM(powers));
    if (kind > 5) {
        text_printf(text, ")%s(", RANDOM_ITEM(operators));
        append_random_part(text, depth - 1);
    }
    text_append(text, "))");
}

/* The value as written has an enclosure, so that a case in which it has cancelled is left out. */
static bool check_form(const Spec *spec, const Expr *form, float x) {
    enum { AGREED_BITS = 200 };
    Evaluator evaluator;
    evaluator_init(&evaluator, &spec->reference);
    const Interval *range = evaluate_between(&evaluator, x, x, PRECISION / 2);
    MPFR_DECL_INIT(width, PRECISION);
    mpfr_reldiff(width, range->ends[LOW].value, range->ends[HIGH].value, MPFR_RNDN);
    const bool is_sharp = interval_is_bounded(range) && interval_side(range, 0) != 0 &&
                          fabs(mpfr_get_d(width, MPFR_RNDN)) < power_of_two(-AGREED_BITS);
    MPFR_DECL_INIT(value, PRECISION);
    mpfr_clear_flags();
    if (is_sharp)
        compute_plainly(value, form, x);
    if (is_sharp && !mpfr_overflow_p() && !mpfr_underflow_p()) {
        mpfr_reldiff(width, range->ends[LOW].value, value, MPFR_RNDN);
        CHECK(fabs(mpfr_get_d(width, MPFR_RNDN)) < power_of_two(-AGREED_BITS / 2),
              "%s at %a has become %g", spec->texts[KEY_REFERENCE], x,
              mpfr_get_d(value, MPFR_RNDN));
    }
    evaluator_clear(&evaluator);
    return is_sharp;
}

TEST(the_forms_for_one_block_keep_the_value) {
    static const float starts[] = {0x1p-40F, 0x1p-9F, 0.1F, 0.9F, 2.5F, 7, 30};
    const int rounds = case_count(3000);
    int checked = 0;
    for (int round = 0; round < rounds; round++) {
        Text text = {0};
        text_append(&text, "formula = x\ninterval = all\nreference = ");
        append_random_part(&text, 4);
        Spec spec;
        Error error;
        if (spec_from_text(&spec, "case", text_string(&text), &error)) {
            const float x = RANDOM_ITEM(starts) * (random_below(2) == 0 ? 1.0F : -1.0F);
            Expr forms[] = {
                dominant_form(&spec.reference, fmin(x, 1.01 * x), fmax(x, 1.01 * x), 64),
                over_common_denominator(&spec.reference)};
            /* A dominant form exists only where all parts are finite. */
            for (size_t i = 0; i < COUNT_OF(forms) && forms[0].count > 0; i++)
                checked += check_form(&spec, &forms[i], x);
            expr_clear(&forms[0]);
            expr_clear(&forms[1]);
        }
        spec_clear(&spec);
        text_clear(&text);
    }
    CHECK(checked > rounds / 2, "only %d forms were checked", checked);
}

TEST(the_dominant_form_of_each_function_keeps_the_value) {
    static const float starts[] = {0x1p-40F, -0x1p-9F, 0.1F, -0.9F, 2.5F, -7.25F, 30.25F, -30.25F};
    List names = {0};
    list_add_split(&names, "exp exp2 exp10 expm1 exp2m1 exp10m1 log log2 log10 log1p log2p1 "
                           "log10p1 atan atanpi acospi asinpi cos cospi cosh sinh tanh erf erfc");
    for (size_t i = 0; i < names.count; i++) {
        char *text =
            format_string("formula = x\ninterval = all\nreference = %s(x) - x/3", names.items[i]);
        Spec spec;
        Error error;
        CHECK(spec_from_text(&spec, "case", text, &error), "%s", error.message);
        int checked = 0;
        for (const float *x = starts; x < starts + COUNT_OF(starts); x++) {
            Expr form =
                dominant_form(&spec.reference, fmin(*x, 1.01 * *x), fmax(*x, 1.01 * *x), 64);
            checked += form.count > 0 && check_form(&spec, &form, *x);
            expr_clear(&form);
        }
        CHECK(checked >= 3, "only %d forms of %s were checked", checked, names.items[i]);
        spec_clear(&spec);
        free(text);
    }
    list_clear(&names);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_rewrite_keeps_the_value),
        cmocka_unit_test(each_rewrite_of_two_operands_keeps_the_value),
        cmocka_unit_test(exact_zeros_and_poles_have_their_signs),
        cmocka_unit_test(an_enclosure_keeps_both_zeros),
        cmocka_unit_test(the_forms_for_one_block_keep_the_value),
        cmocka_unit_test(the_dominant_form_of_each_function_keeps_the_value),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
