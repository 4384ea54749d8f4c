/* The interpreter against C's own float arithmetic and against MPFR, on random formulas and on each
 * vector path. */
#include "tests/support/oracle.h"

#include "base/util/numeral.h"
#include "evaluation/formula/folding.h"

enum { STEPS = 14, INPUTS = TILE_SIZE, KINDS = 30 };
enum { FIRST_EXACT = 12, LOGB = KINDS - 2, LDEXP = KINDS - 1 };

/* The kinds from FIRST_EXACT on but the last two, which give the same in any arithmetic. */
static double apply_exactly(int kind, double a, double b, double c, Rounding rounding) {
    static double (*const wholes[ROUNDING_COUNT])(double) = {rint, trunc, ceil, floor};
    const double values[] = {a<b, a <= b, a> b,
                             a == b,
                             a != b,
                             !(a >= b),
                             a != 0 && b != 0,
                             a != 0 ? b : c,
                             floor(a),
                             ceil(a),
                             trunc(a),
                             round(a),
                             wholes[rounding](a),
                             isnan(b) ? b : copysign(a, b),
                             fabs(a) < 3 ? (const double[]){0.5, -3, 12}[(int)fabs(a)] : b,
                             isfinite(logb(a)) ? scalbn(a, -ilogb(a)) : a};
    return values[kind - FIRST_EXACT];
}

static int whole_exponent(double n) {
    return (int)fmin(fmax(n, -5000), 5000);
}

static float apply_in_c(int kind, float a, float b, float c) {
    switch (kind) {
    case 0:
        return a + b;
    case 1:
        return a - b;
    case 2:
    case 3:
        return a * b;
    case 4:
        return a / b;
    case 5:
        return fmaf(a, b, c);
    case 6:
        return a < b || isnan(b) ? a : b;
    case 7:
        return a > b || isnan(b) ? a : b;
    case 8:
        return sqrtf(fabsf(a));
    case 9:
        return -a;
    case 10:
        return a * a * a * a;
    case 11:
        return 1 / (a * a);
    case LOGB:
        return logbf(a);
    default:
        return isfinite(b) ? ldexpf(a, whole_exponent(b)) : a * exp2f(b);
    }
}

static double flush(const Numerics *numerics, const NumberType *type, double value) {
    return numerics->flushes && type->has_nan && fabs(value) < type->least_normal ? value * 0
                                                                                  : value;
}

/* Whether a number is flushed is decided as if the exponent went on down. */
static double round_to(const Numerics *numerics, const NumberType *type, mpfr_ptr value) {
    if (mpfr_nan_p(value))
        return type->has_nan ? NAN : 0;
    if (mpfr_inf_p(value))
        return mpfr_sgn(value) > 0 ? (type->has_infinity ? INFINITY : type->greatest)
                                   : (type->has_infinity ? -INFINITY : type->least);
    if (numerics->flushes && type->has_nan && mpfr_regular_p(value) &&
        mpfr_get_exp(value) <= type->least_exponent) {
        mpfr_mul_2si(value, value, 1, MPFR_RNDN);
        return flush(numerics, type, true_rounding(type, value, numerics->rounding).value / 2);
    }
    return true_rounding(type, value, numerics->rounding).value;
}

static double convert(const Numerics *numerics, const NumberType *type, double value) {
    MPFR_DECL_INIT(exact, DBL_MANT_DIG);
    mpfr_set_d(exact, value, MPFR_RNDN);
    return round_to(numerics, type, exact);
}

static double apply_by_mpfr(const Numerics *numerics, int kind, double a, double b, double c) {
    static const mpfr_rnd_t directions[] = {MPFR_RNDN, MPFR_RNDZ, MPFR_RNDU, MPFR_RNDD};
    static int (*const binary[])(mpfr_ptr, mpfr_srcptr, mpfr_srcptr,
                                 mpfr_rnd_t) = {mpfr_add, mpfr_sub, mpfr_mul, mpfr_mul, mpfr_div};
    if (kind == 6 || kind == 7 || kind == 9)
        return kind == 9 ? -a : (kind == 6 ? a < b : a > b) || isnan(b) ? a : b;
    if (kind == 10 || kind == 11) {
        const double square = apply_by_mpfr(numerics, 2, a, a, 0);
        return kind == 11
                   ? apply_by_mpfr(numerics, 4, 1, square, 0)
                   : apply_by_mpfr(numerics, 2, apply_by_mpfr(numerics, 2, square, a, 0), a, 0);
    }
    MPFR_DECL_INIT(first, 64);
    MPFR_DECL_INIT(second, 64);
    MPFR_DECL_INIT(third, 64);
    MPFR_DECL_INIT(result, 448);
    const mpfr_rnd_t direction = directions[numerics->rounding];
    mpfr_set_d(first, kind == 8 ? fabs(a) : a, MPFR_RNDN);
    mpfr_set_d(second, b, MPFR_RNDN);
    mpfr_set_d(third, c, MPFR_RNDN);
    if (kind == 8)
        mpfr_sqrt(result, first, direction);
    else if (kind == LOGB)
        mpfr_set_d(result, logb(a), direction);
    else if (kind == LDEXP && isfinite(b))
        mpfr_mul_2si(result, first, whole_exponent(b), direction);
    else if (kind == LDEXP)
        mpfr_mul_d(result, first, exp2(b), direction);
    else if (kind == 5)
        mpfr_fma(result, first, second, third, direction);
    else
        binary[kind](result, first, second, direction);
    return round_to(numerics, &numerics->arithmetic, result);
}

/* Without numerics it is C's float arithmetic. */
static double apply(const Numerics *numerics, int kind, double a, double b, double c) {
    if (kind >= FIRST_EXACT && kind < LOGB)
        return apply_exactly(kind, a, b, c, numerics != NULL ? numerics->rounding : ROUND_NEAREST);
    return numerics != NULL ? apply_by_mpfr(numerics, kind, a, b, c)
                            : apply_in_c(kind, (float)a, (float)b, (float)c);
}

/* Each step is a [let] name of earlier steps, x and constants. One operand always has x in it. */
static void make_formula(Text *text, const Numerics *numerics, double (*values)[INPUTS]) {
    static const char *const forms[KINDS] = {"A + B",
                                             "A - B",
                                             "A*B",
                                             "A*B",
                                             "A/B",
                                             "fma(A, B, C)",
                                             "min(A, B)",
                                             "max(A, B)",
                                             "sqrt(abs(A))",
                                             "-A",
                                             "A^4",
                                             "A^-2",
                                             "A < B",
                                             "A <= B",
                                             "A > B",
                                             "A == B",
                                             "A != B",
                                             "!(A >= B)",
                                             "A && B",
                                             "A ? B : C",
                                             "floor(A)",
                                             "ceil(A)",
                                             "trunc(A)",
                                             "round(A)",
                                             "rint(A)",
                                             "isnan(B) ? B : copysign(A, B)",
                                             "abs(A) < 3 ? table(abs(A), 0.5, -3, 12) : B",
                                             "significand(A)",
                                             "logb(A)",
                                             "ldexp(A, B)"};
    text_printf(text, "reference = x\ninterval = all\nformula = v%d\n[let]\nv0 = x\n", STEPS - 1);
    for (int step = 1; step < STEPS; step++) {
        const int kind = (int)random_below(random_below(2) == 0 ? FIRST_EXACT : KINDS);
        const int count = strchr(forms[kind], 'C') ? 3 : strchr(forms[kind], 'B') ? 2 : 1;
        /* A constant condition could leave a part without x, which is not rounded step by step. */
        const int with_x = strchr(forms[kind], '?') || strchr(forms[kind], '&')
                               ? -1
                               : (int)random_below((uint64_t)count);
        Numeral names[3];
        double operands[3][INPUTS] = {{0}};
        text_printf(text, "v%d = ", step);
        for (int i = 0; i < count; i++) {
            const double written =
                (double)(1 + random_below(1000)) / 256 * (random_below(2) == 0 ? -1 : 1);
            const double constant =
                numerics == NULL ? written
                                 : flush(numerics, &numerics->arithmetic,
                                         convert(&(Numerics){0}, &numerics->arithmetic, written));
            const int source = with_x >= 0 && i != with_x && random_below(3) == 0 ? -1
                               : random_below(2) == 0                             ? step - 1
                                                      : (int)random_below((uint64_t)step);
            if (source < 0)
                snprintf(names[i].text, sizeof names[i].text, "(%.30s)", hex_float(written).text);
            else
                snprintf(names[i].text, sizeof names[i].text, "v%d", source);
            for (int k = 0; k < INPUTS; k++)
                operands[i][k] = source < 0 ? constant : values[source][k];
        }
        for (const char *next = forms[kind]; *next != '\0'; next++)
            text_append(text, *next >= 'A' && *next <= 'C' ? names[*next - 'A'].text
                                                           : (const char[]){*next, '\0'});
        text_append(text, "\n");
        for (int k = 0; k < INPUTS; k++)
            values[step][k] = apply(numerics, kind, operands[0][k], operands[1][k], operands[2][k]);
    }
}

static void check_formula(Text *text, const Input *inputs, const double *expected) {
    Spec spec;
    spec_of(&spec, "%s", text_string(text));
    for (size_t path = 0; kernels_at(path) != NULL; path++) {
        double results[INPUTS];
        evaluate_spec(&spec, kernels_at(path), inputs, INPUTS, results);
        for (int k = 0; k < INPUTS; k++)
            CHECK(same_result(results[k], expected[k]), "%s gives %a, not %a, at %a for\n%s",
                  kernels_at(path)->name, results[k], expected[k], inputs[k].x, text_string(text));
    }
    spec_clear(&spec);
    text_clear(text);
}

static void choose_inputs(const NumberType *type, Input *inputs) {
    const double edges[] = {0.0, -0.0, INFINITY, -INFINITY, NAN, type->greatest, type->least_ulp};
    for (size_t k = 0; k < INPUTS; k++)
        inputs[k].x =
            k % 4 == 3
                ? type_value(type, random_below(FLOAT_COUNT))
                : type_round(type, k < COUNT_OF(edges) ? edges[k] : 4 * random_fraction() - 2,
                             ROUND_NEAREST)
                      .value;
}

TEST(random_formulas_give_the_bits_of_c) {
    static double values[STEPS][INPUTS];
    Input inputs[INPUTS];
    for (int round = 0; round < case_count(2000); round++) {
        choose_inputs(&float32_type, inputs);
        for (int k = 0; k < INPUTS; k++)
            values[0][k] = inputs[k].x;
        Text text = {0};
        make_formula(&text, NULL, values);
        check_formula(&text, inputs, values[STEPS - 1]);
    }
}

TEST(random_formulas_in_any_type_and_mode_give_the_bits_of_mpfr) {
    static double values[STEPS][INPUTS];
    Input inputs[INPUTS];
    for (int round = 0; round < case_count(1500); round++) {
        Text text = {0};
        const Numerics numerics = random_numerics(&text, 0);
        choose_inputs(&numerics.input, inputs);
        for (int k = 0; k < INPUTS; k++) {
            const double flushed = flush(&numerics, &numerics.input, inputs[k].x);
            /* The processor moves a subnormal without flushing it, which MPFR here does not model.
             */
            inputs[k].x = is_float32_throughout(&numerics) ? flushed : inputs[k].x;
            values[0][k] = convert(&numerics, &numerics.arithmetic, flushed);
        }
        make_formula(&text, &numerics, values);
        for (int k = 0; k < INPUTS; k++)
            values[0][k] = convert(&numerics, &numerics.result, values[STEPS - 1][k]);
        check_formula(&text, inputs, values[0]);
    }
}

/* The product is a midpoint, and the addend is too small to survive in a double. */
TEST(a_fused_step_is_rounded_once) {
    Spec spec;
    double results[2];
    spec_of(&spec, "type = bfloat16\nreference = x\ninterval = all\nformula = fma(x, 1.5, 2^-100)");
    evaluate_spec(&spec, kernels_at(0), (const Input[]){{.x = 131}, {.x = -129}}, 2, results);
    assert_true(results[0] == 197 && results[1] == -193);
    spec_clear(&spec);
}

TEST(constants_are_rounded_once) {
    static const struct {
        const char *text;
        float value;
    } cases[] = {/* Through a double this would be a tie, and go down to 1. */
                 {"1.00000005960464477539062500000000001", 0x1.000002p+0F},
                 {"1 + 2^-24", 1},
                 {"1 + 2^-24 + 2^-24", 0x1.000002p+0F},
                 {"x + 2^-24 + 2^-24", 1},
                 {"1e30*1e30/1e59", 10},
                 {"pi - 3", 0x1.21fb54p-3F},
                 {"log(2)", 0x1.62e43p-1F},
                 {"0.7e-45", 0},
                 {"0.71e-45", 0x1p-149F}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Spec spec;
        double result;
        spec_of(&spec, "reference = x\ninterval = all\nformula = %s", cases[i].text);
        evaluate_spec(&spec, kernels_at(0), &(Input){.x = 1}, 1, &result);
        CHECK(result == cases[i].value, "%s is %a", cases[i].text, result);
        spec_clear(&spec);
    }
}

TEST(the_checksum_sees_any_changed_bit_at_every_width) {
    static _Alignas(64) Word results[RUN_SIZE];
    for (int round = 0; round < case_count(500); round++) {
        for (size_t i = 0; i < RUN_SIZE; i++)
            results[i].real = round % 2 == 0 ? 1 : (float)random_below(1000) - 500;
        const uint64_t before = kernels_at(0)->scan_results(&float32_type, results).hash;
        const size_t place = random_below(RUN_SIZE);
        results[place].bits ^= 1U << random_below(32);
        const uint64_t after = kernels_at(0)->scan_results(&float32_type, results).hash;
        assert_true(after != before);
        for (size_t path = 1; kernels_at(path) != NULL; path++)
            assert_true(kernels_at(path)->scan_results(&float32_type, results).hash == after);
    }
}

/* The whole program, which the tests above hold against C, is the reference. */
TEST(folding_changes_no_bit) {
    static const char *const roundings[] = {"nearest", "zero", "up", "down"};
    static const char *const formulas[] = {
        "x*poly(x*x, 1, -1/6, 1/120)",
        "fma(x, x, 1)/(3 + x)",
        "1 + 1/(x - 1.5)^2",
        "1e9 + 1/(x - 1.5)",
        "max(abs(x - 1.5), 0.49999)",
        "min((x - 1.5)^2, 0.2) + 0*x",
        "sqrt(2 + x*x)*3 - 1/3 + x",
        "(1 + x^3)*0.1 - x",
        "ldexp(1 + x/8, (clamp(x, -160, 130) + 0x1.8p23) - 0x1.8p23)",
        "1/(rint(x) - floor(x)) + significand(x)",
        "copysign(1, min(x*0, 0))*logb(x)",
        "x < 3 ? 0*x : -0.0"};
    static double values[STEPS][INPUTS];
    int folded = 0;
    for (int round = 0; round < case_count(400); round++) {
        Text text = {0};
        text_printf(&text, "rounding = %s\nsubnormals = %s\n", RANDOM_ITEM(roundings),
                    random_below(3) == 0 ? "flush" : "keep");
        if (round % 2 == 0)
            make_formula(&text, NULL, values);
        else
            text_printf(&text, "reference = x\ninterval = all\nformula = %s",
                        RANDOM_ITEM(formulas));
        Spec spec;
        Program whole;
        Folder folder;
        spec_of(&spec, "%s", text_string(&text));
        program_compile(&whole, &spec);
        folder_init(&folder, &spec);
        void *slots = program_new_slots(&whole);
        for (Ordinal binade = 0; binade < ORDINAL_OF_ZERO / BINADE_SIZE * 2; binade++) {
            const Ordinal places[] = {0, BINADE_SIZE - INPUTS, BINADE_SIZE / 2 - INPUTS / 2,
                                      (Ordinal)random_below(BINADE_SIZE - INPUTS)};
            const Ordinal first = binade * BINADE_SIZE + RANDOM_ITEM(places);
            Word results[2][INPUTS];
            if (!folder_run(&folder, kernels_in_turn(round), first, INPUTS, results[0]))
                continue;
            folded++;
            program_run(&whole, kernels_in_turn(round), slots, inputs_from(&float32_type, first),
                        INPUTS, results[1]);
            for (int k = 0; k < INPUTS; k++)
                CHECK(same_result(results[0][k].real, results[1][k].real),
                      "%a, not %a, at %a for\n%s", results[0][k].real, results[1][k].real,
                      float_at(first + k), text_string(&text));
        }
        free(slots);
        folder_clear(&folder);
        program_clear(&whole);
        spec_clear(&spec);
        text_clear(&text);
    }
    assert_true(folded > 50 * case_count(400));
}

static void check_range(const Range *range, double value, double x, const Text *text) {
    CHECK(isnan(value) ? range->may_be_nan
                       : value >= range->bounds.low && value <= range->bounds.high &&
                             fabs(value) >= range->least_size &&
                             (!range->is_whole || value == floor(value)) &&
                             (!range->is_constant || same_result(value, range->bounds.low)),
          "%a is not in [%a, %a] at %a for\n%s", value, range->bounds.low, range->bounds.high, x,
          text_string(text));
}

/* The values are MPFR's. Each step is checked as the root of a formula of its own. */
TEST(ranges_hold_every_value) {
    static double values[STEPS][INPUTS];
    Input inputs[INPUTS];
    for (int round = 0; round < case_count(600); round++) {
        Text text = {0};
        const Numerics numerics = random_numerics(&text, 0);
        choose_inputs(&numerics.input, inputs);
        for (int k = 0; k < INPUTS; k++)
            values[0][k] = convert(&numerics, &numerics.arithmetic,
                                   flush(&numerics, &numerics.input, inputs[k].x));
        make_formula(&text, &numerics, values);
        const int step = 1 + (int)random_below(STEPS - 1);
        memcpy(strstr(text.data, "formula = v") + strlen("formula = v"),
               (const char[]){(char)('0' + (step < 10 ? step : 1)),
                              (char)(step < 10 ? ' ' : '0' + step - 10)},
               2);
        Spec spec;
        RangeFinder finder;
        spec_of(&spec, "%s", text_string(&text));
        range_finder_init(&finder, &spec);
        const NodeId root = expr_root(&finder.formula);
        for (int k = 0; k < INPUTS && finder.formula.nodes[root].has_x; k++) {
            const Ordinal own = ordinal_of(&numerics.input, inputs[k].x);
            const Stretch box =
                k % 2 == 0 ? even_stretch(&numerics.input, own) : (Stretch){own, own + 1};
            check_range(ranges_on_box(&finder, box) + root, values[step][k], inputs[k].x, &text);
        }
        const Reach *all = round % 8 == 0 ? reach_on_inputs(&finder, spec.interval.ordinals) : NULL;
        for (int k = 0; k < INPUTS && all != NULL && finder.formula.nodes[root].has_x; k++)
            check_range(&all[root].value, values[step][k], inputs[k].x, &text);
        range_finder_clear(&finder);
        spec_clear(&spec);
        text_clear(&text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(folding_changes_no_bit),
        cmocka_unit_test(ranges_hold_every_value),
        cmocka_unit_test(random_formulas_give_the_bits_of_c),
        cmocka_unit_test(random_formulas_in_any_type_and_mode_give_the_bits_of_mpfr),
        cmocka_unit_test(a_fused_step_is_rounded_once),
        cmocka_unit_test(constants_are_rounded_once),
        cmocka_unit_test(the_checksum_sees_any_changed_bit_at_every_width)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
