/* MPFR's enclosures, Arb's series and the models, each against another. */
#include "tests/support/support.h"

#include "calculus/functions/error_function.h"
#include "calculus/functions/functions.h"
#include "calculus/functions/half_turns.h"
#include "calculus/functions/rescaled.h"
#include "evaluation/model/linear.h"
#include "evaluation/model/model.h"
#include "evaluation/model/split.h"
#include "tests/support/references.h"

static float random_input(void) {
    const float sign = random_below(3) == 0 ? -1.0F : 1.0F;
    if (random_below(3) == 0)
        return sign * float_from_bits((uint32_t)random_below(INFINITY_BITS));
    const Ordinal near = float_ordinal(RANDOM_ITEM(hard_places)) +
                         (Ordinal)random_below(BINADE_SIZE) - BINADE_SIZE / 2;
    return sign * float_at(earlier(near, float_ordinal(FLT_MAX)));
}

static void check_model_at(Model *model, Evaluator *evaluator, Ordinal input, const char *text) {
    const float x = float_at(input);
    const Interval *truth = evaluate_between(evaluator, x, x, 2048);
    if (model->kind == MODEL_SPECIAL) {
        const float rounded =
            truth->kind == INTERVAL_NAN ? NAN : mpfr_get_flt(truth->ends[LOW].value, MPFR_RNDN);
        CHECK(same_result(rounded, model->special), "%s at %a is %a, not %a", text, x, rounded,
              model->special);
        return;
    }
    const ReferenceArrays found = model_expand(model, input, 1);
    if (!isfinite(found.bound[0]))
        return;
    if (!isfinite(found.head[0])) {
        CHECK(truth->kind == INTERVAL_NAN ? isnan(found.head[0])
                                          : mpfr_cmp_d(truth->ends[LOW].value, found.head[0]) == 0,
              "%s at %a is not %a", text, x, found.head[0]);
        return;
    }
    MPFR_DECL_INIT(miss, 4096);
    mpfr_sub_d(miss, truth->ends[LOW].value, found.head[0], MPFR_RNDN);
    mpfr_sub_d(miss, miss, found.tail[0], MPFR_RNDN);
    /* A tail too small to matter is made up, with the right sign. */
    const bool is_made_up =
        fabs(found.tail[0]) == NEGLIGIBLE_TAIL / 2 || fabs(found.head[0]) == NEGLIGIBLE_TAIL / 2;
    CHECK(interval_is_bounded(truth) &&
              fabs(mpfr_get_d(miss, MPFR_RNDN)) <= (is_made_up ? NEGLIGIBLE_TAIL : found.bound[0]),
          "%s at %a: model %d misses by %a, but its bound is %a", text, x, model->kind,
          mpfr_get_d(miss, MPFR_RNDN), found.bound[0]);
}

TEST(models_keep_their_bounds) {
    size_t kinds_met[MODEL_CYCLE + 1] = {0};
    for (size_t i = 0; i < COUNT_OF(hard_references); i++) {
        Spec spec;
        Evaluator evaluator;
        Model model;
        spec_of(&spec, "reference = %s\nformula = x\ninterval = all", hard_references[i]);
        evaluator_init(&evaluator, &spec.reference);
        model_init(&model, &spec, kernels_in_turn((int)i));
        for (int round = 0; round < 4 + case_count(30); round++) {
            model_build(&model, float_ordinal(random_input()), LARGEST_BLOCK);
            kinds_met[model.kind]++;
            for (int point = 0; point < 6 && model.kind != MODEL_NONE; point++) {
                const Ordinal offset = point < 2
                                           ? point * (model.block.size - 1)
                                           : (Ordinal)random_below((uint64_t)model.block.size);
                check_model_at(&model, &evaluator, model.block.first + offset, hard_references[i]);
            }
        }
        model_clear(&model);
        evaluator_clear(&evaluator);
        spec_clear(&spec);
    }
    for (ModelKind kind = MODEL_SPECIAL; kind <= MODEL_CYCLE; kind++)
        assert_true(kinds_met[kind] > 0);
}

TEST(an_enclosure_of_an_interval_holds_its_points) {
    for (size_t i = 0; i < COUNT_OF(hard_references); i++) {
        Spec spec;
        Evaluator wide;
        Evaluator point;
        spec_of(&spec, "reference = %s\nformula = x\ninterval = all", hard_references[i]);
        evaluator_init(&wide, &spec.reference);
        evaluator_init(&point, &spec.reference);
        for (int round = 0; round < case_count(100); round++) {
            const float x = random_input();
            const double width = ldexp(fabsf(x), 2 - (int)random_below(30));
            const Interval *whole =
                evaluate_between(&wide, x - width * (double)random_below(2), x + width, 64);
            const Interval *value = evaluate_between(&point, x, x, 512);
            const bool holds = value->kind == INTERVAL_NUMBER &&
                               mpfr_lessequal_p(whole->ends[LOW].value, value->ends[HIGH].value) &&
                               mpfr_lessequal_p(value->ends[LOW].value, whole->ends[HIGH].value);
            CHECK(whole->kind == INTERVAL_UNKNOWN ||
                      (whole->kind == INTERVAL_NAN ? value->kind == INTERVAL_NAN : holds),
                  "%s at %a, width %a", hard_references[i], x, width);
        }
        evaluator_clear(&point);
        evaluator_clear(&wide);
        spec_clear(&spec);
    }
}

/* The rewritten form against the same expression in C, where doubles can hold their own. */
TEST(rewriting_keeps_the_value) {
    const double x = 0.37;
    const struct {
        const char *text;
        double value;
    } cases[] = {{"1 + erf(x)", 1 + erf(x)},
                 {"1 - erf(x)", 1 - erf(x)},
                 {"tanh(x) + 1", tanh(x) + 1},
                 {"1 - tanh(x)", 1 - tanh(x)},
                 {"log(1 + exp(-x))", log(1 + exp(-x))},
                 {"log(x + 1)", log(x + 1)},
                 {"exp(x) - 1", exp(x) - 1},
                 {"e^x", exp(x)},
                 {"10^x", pow(10, x)},
                 {"2^-x", pow(2, -x)},
                 {"x^-0.5", pow(x, -0.5)},
                 {"x^x", pow(x, x)},
                 {"sin(pi*x/2 + pi/3)", sin(M_PI * x / 2 + M_PI / 3)},
                 {"cos(2*pi*x - 1)", cos(2 * M_PI * x - 1)},
                 {"tan(-x*pi)", tan(-x * M_PI)},
                 {"sin(pi*pi*x)", sin(M_PI * M_PI * x)},
                 {"sin(x/pi)", sin(x / M_PI)},
                 {"fma(x, x, 2)", x * x + 2}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Spec spec;
        Evaluator evaluator;
        spec_of(&spec, "reference = %s\nformula = x\ninterval = all", cases[i].text);
        evaluator_init(&evaluator, &spec.reference);
        const double found = mpfr_get_d(
            evaluate_between(&evaluator, x, x, FIRST_PRECISION)->ends[LOW].value, MPFR_RNDN);
        CHECK(fabs(found - cases[i].value) < 1e-14, "%s is %.17g", cases[i].text, found);
        evaluator_clear(&evaluator);
        spec_clear(&spec);
    }
}

TEST(special_inputs_follow_ieee_754) {
    static const struct {
        const char *text;
        float x;
        float value;
    } cases[] = {{"1/x", -0.0F, -INFINITY},
                 {"rsqrt(x)", -0.0F, -INFINITY},
                 {"log(x)", 0, -INFINITY},
                 {"log(x)", -1, NAN},
                 {"atanh(x)", 1, INFINITY},
                 {"sin(x)", INFINITY, NAN},
                 {"exp(x)", -INFINITY, 0},
                 {"exp(x)", FLT_MAX, INFINITY},
                 {"sin(x)/x", 0, NAN},
                 {"sin(pi*x)", 0x1p30F, 0},
                 {"sin(x*pi/180)", 750, 0.5F},
                 {"cos(x*pi/180)", 0x1.2cp+100F, -0.5F},
                 {"log(1 + exp(x))", FLT_MAX, FLT_MAX},
                 {"tanh(x)", NAN, NAN},
                 {"x^2.4", -INFINITY, INFINITY},
                 {"x^2.4", -0.0F, 0},
                 {"x^2.4", -1, NAN},
                 {"silu(x)", -INFINITY, 0},
                 {"silu(x)", INFINITY, INFINITY},
                 {"gelu(x)", -INFINITY, 0},
                 {"gelu_tanh(x)", -INFINITY, 0},
                 {"mish(x)", -INFINITY, 0},
                 {"elu(x)", -INFINITY, -1},
                 {"sigmoid(x)", INFINITY, 1},
                 {"softplus(x)", -INFINITY, 0},
                 {"logit(x)", 1, INFINITY},
                 {"sinc(x)", 0, 1},
                 {"sinc(x)", INFINITY, 0},
                 {"sinc(x)", NAN, NAN},
                 {"silu(x)", NAN, NAN},
                 {"x/(1 + exp(-x))", -INFINITY, NAN},
                 {"tanpi(x)", 2.75F, -1},
                 {"tanpi(x)", 1.5F, -INFINITY},
                 {"srgb_to_linear(x)", 8203.625F, 2176782336.0F},
                 {"lambertw(x)", -0.36787945F, NAN},
                 {"lambertw(x)", INFINITY, INFINITY},
                 {"erfinv(x)", -1, -INFINITY},
                 {"i0(x)", -FLT_MAX, INFINITY},
                 {"digamma(x)", -3, NAN},
                 {"tgamma(x)", 5, 24}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Spec spec;
        Plan plan;
        Judge judge;
        spec_of(&spec, "reference = %s\nformula = x\ninterval = all", cases[i].text);
        plan_init(&plan, &spec);
        judge_init(&judge, &plan);
        const Point point = judge_input(&judge, (Input){.x = cases[i].x}, 1);
        CHECK(same_result(point.correct, cases[i].value) && !point.is_assumed, "%s at %a is %a",
              cases[i].text, cases[i].x, point.correct);
        judge_clear(&judge);
        plan_clear(&plan);
        spec_clear(&spec);
    }
}

TEST(error_functions_are_mpfrs) {
    static const mpfr_prec_t precisions[] = {2, 24, 64, 128, 512};
    static const mpfr_rnd_t directions[] = {MPFR_RNDD, MPFR_RNDU, MPFR_RNDN};
    MPFR_DECL_INIT(x, 64);
    for (int round = 0; round < case_count(1500); round++) {
        mpfr_t ours;
        mpfr_t theirs;
        mpfr_inits2(RANDOM_ITEM(precisions), ours, theirs, (mpfr_ptr)NULL);
        const mpfr_rnd_t direction = RANDOM_ITEM(directions);
        mpfr_set_d(x, ldexp((double)random_below(1 << 30) - (1 << 29), -22 - (int)random_below(7)),
                   MPFR_RNDN);
        const bool is_complement = round % 2 == 0;
        const int our_side =
            (is_complement ? complementary_error_function : error_function)(ours, x, direction);
        const int their_side = (is_complement ? mpfr_erfc : mpfr_erf)(theirs, x, direction);
        CHECK(mpfr_equal_p(ours, theirs) && (our_side > 0) == (their_side > 0) &&
                  (our_side < 0) == (their_side < 0),
              "at %a", mpfr_get_d(x, MPFR_RNDN));
        mpfr_clears(ours, theirs, (mpfr_ptr)NULL);
    }
}

TEST(half_turns_are_correctly_rounded) {
    MPFR_DECL_INIT(x, 24);
    MPFR_DECL_INIT(ours, 53);
    MPFR_DECL_INIT(theirs, 53);
    arb_t ball;
    arb_init(ball);
    for (int round = 0; round < case_count(4000); round++) {
        mpfr_set_flt(x, random_input(), MPFR_RNDN);
        const bool is_cosine = round % 2 == 1;
        const mpfr_rnd_t direction = round % 4 < 2 ? MPFR_RNDD : MPFR_RNDU;
        const int ternary = (is_cosine ? half_turn_cos : half_turn_sin)(ours, x, direction);
        arb_zero(ball);
        arf_set_mpfr(arb_midref(ball), x);
        (is_cosine ? arb_cos_pi : arb_sin_pi)(ball, ball, 800);
        const int expected = arf_get_mpfr(theirs, arb_midref(ball), direction);
        CHECK(mpfr_equal_p(ours, theirs) &&
                  (ternary > 0) - (ternary < 0) == (expected > 0) - (expected < 0),
              "round %d, at %a", round, mpfr_get_d(x, MPFR_RNDN));
    }
    arb_clear(ball);
}

#if MPFR_VERSION >= MPFR_VERSION_NUM(4, 2, 0)
/* Exact cases, their neighbours, and sizes at which only one term of a series counts. */
static void set_hard_argument(mpfr_ptr x) {
    static const double centres[] = {0, 0.5, 0.75, 1, 3, 9, 24, 53, 99, 1023, 1e22, 0x1p100};
    if (random_below(3) == 0)
        mpfr_set_flt(x, random_input(), MPFR_RNDN);
    else
        mpfr_set_d(x, RANDOM_ITEM(centres), MPFR_RNDN);
    if (random_below(4) == 0)
        mpfr_mul_2si(x, x, (long)random_below(600) - 300, MPFR_RNDN);
    if (random_below(4) == 0 && !mpfr_zero_p(x))
        (random_below(2) == 0 ? mpfr_nextabove : mpfr_nextbelow)(x);
    mpfr_setsign(x, x, random_below(2) == 0, MPFR_RNDN);
}

TEST(the_functions_of_c23_are_mpfrs) {
    static const mpfr_prec_t precisions[] = {2, 24, 64, 128};
    static const mpfr_rnd_t directions[] = {MPFR_RNDD, MPFR_RNDU, MPFR_RNDN};
    static const struct {
        const char *name;
        MpfrFunction *theirs;
    } rows[] = {{"asinpi", mpfr_asinpi},  {"acospi", mpfr_acospi},   {"atanpi", mpfr_atanpi},
                {"exp2m1", mpfr_exp2m1},  {"exp10m1", mpfr_exp10m1}, {"log2p1", mpfr_log2p1},
                {"log10p1", mpfr_log10p1}};
    MPFR_DECL_INIT(x, 64);
    for (int round = 0; round < case_count(20000); round++) {
        mpfr_t ours;
        mpfr_t theirs;
        mpfr_inits2(RANDOM_ITEM(precisions), ours, theirs, (mpfr_ptr)NULL);
        const mpfr_rnd_t direction = RANDOM_ITEM(directions);
        const size_t row = random_below(COUNT_OF(rows));
        set_hard_argument(x);
        const int our_side = function_named(rows[row].name)->mpfr(ours, x, direction);
        const int their_side = rows[row].theirs(theirs, x, direction);
        CHECK(mpfr_nan_p(ours)
                  ? mpfr_nan_p(theirs)
                  : mpfr_equal_p(ours, theirs) && mpfr_signbit(ours) == mpfr_signbit(theirs) &&
                        (our_side > 0) == (their_side > 0) && (our_side < 0) == (their_side < 0),
              "%s at %La, with %ld bits, in direction %d", rows[row].name,
              mpfr_get_ld(x, MPFR_RNDN), (long)mpfr_get_prec(ours), direction);
        mpfr_clears(ours, theirs, (mpfr_ptr)NULL);
    }
}
#endif

TEST(a_split_holds_both_ends) {
    Interval value;
    interval_init(&value, 2048);
    MPFR_DECL_INIT(miss, 4096);
    for (int round = 0; round < case_count(2000); round++) {
        const int distance = 54 + (int)random_below(1200);
        interval_set_doubles(&value, 1, 1);
        for (int side = LOW; side <= HIGH; side++) {
            mpfr_set_ui(miss, side == LOW ? 1 + random_below(1000) : random_below(2), MPFR_RNDN);
            mpfr_div_ui(miss, miss, 3001, MPFR_RNDN);
            mpfr_div_2si(miss, miss, distance, MPFR_RNDN);
            mpfr_add(value.ends[side].value, value.ends[LOW].value, miss, MPFR_RNDN);
        }
        const Split split = split_interval(&value);
        for (int side = LOW; side <= HIGH; side++) {
            mpfr_sub_d(miss, value.ends[side].value, split.head, MPFR_RNDN);
            mpfr_sub_d(miss, miss, split.tail, MPFR_RNDN);
            assert_true(fabs(mpfr_get_d(miss, MPFR_RNDA)) <= split.bound);
        }
    }
    interval_clear(&value);
}

/* Each reference is the least distance from its head that a fraction of this denominator can be. */
TEST(a_linear_reference_snaps_only_to_its_own_value) {
    static const struct {
        double head, spacing, distance;
    } cases[] = {{0x1.fffffffffffffp0, 1, 0x1p-52}, {1, 0x1p-90, 0x1p-90}, {0x1p70, 0x1p40, 1}};
    References *given = allocate_aligned(sizeof(References));
    for (size_t i = 0; i < 3 * COUNT_OF(cases); i++) {
        const double denominator = 1001;
        const double distance = cases[i / 3].distance / denominator;
        given->head[0] = cases[i / 3].head;
        given->tail[0] = i % 3 == 0 ? distance : 0;
        given->bound[0] = i % 3 == 1 ? distance : distance / 16;
        linear_snap(given, 1, denominator, cases[i / 3].spacing);
        CHECK((given->bound[0] == 0) == (i % 3 == 2), "case %zu", i);
    }
    free(given);
}

/* Each loses more in one part than all other terms of its bound allow for. */
TEST(models_allow_for_cancellation_and_underflow) {
    static const struct {
        const char *text;
        float x;
        ModelKind kind;
    } cases[] = {{"(sin(x) + 2^1000*2^100) - 2^1000*2^100", 0.001F, MODEL_TAYLOR},
                 {"sin(x)*(x - 1000.1)", 1000.125F, MODEL_COMPOSITE},
                 {"sin(x)*((pi + 2^470) - 2^470)", 1e6F, MODEL_COMPOSITE},
                 {"sin(x)*x^7*(2^-1000*2^-100)", 1e38F, MODEL_COMPOSITE}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Spec spec;
        Evaluator evaluator;
        Model model;
        spec_of(&spec, "reference = %s\nformula = x\ninterval = all", cases[i].text);
        evaluator_init(&evaluator, &spec.reference);
        model_init(&model, &spec, kernels_at(0));
        model_build(&model, float_ordinal(cases[i].x), LARGEST_BLOCK);
        assert_int_equal(model.kind, cases[i].kind);
        check_model_at(&model, &evaluator, float_ordinal(cases[i].x), cases[i].text);
        model_clear(&model);
        evaluator_clear(&evaluator);
        spec_clear(&spec);
    }
}

static double value_of(const char *text, double x) {
    Spec spec;
    Evaluator evaluator;
    spec_of(&spec, "reference = %s\nformula = x\ninterval = all", text);
    evaluator_init(&evaluator, &spec.reference);
    const Interval *value = evaluate_between(&evaluator, x, x, 512);
    CHECK(value->kind != INTERVAL_UNKNOWN, "%s at %a is not known", text, x);
    const double found =
        value->kind == INTERVAL_NAN ? NAN : mpfr_get_d(value->ends[LOW].value, MPFR_RNDN);
    evaluator_clear(&evaluator);
    spec_clear(&spec);
    return found;
}

static void check_value(const char *text, double x, double expected) {
    const double found = value_of(text, x);
    CHECK(results_match(found, expected) ||
              (isfinite(expected) && fabs(found - expected) <= 1e-13 * fabs(expected)),
          "%s at %a is %.17g, not %.17g", text, x, found, expected);
}

static double atan2_in_half_turns(double y, double x) {
    return atan2(y, x) / M_PI;
}

/* C23 gives powr the special cases of this form. */
static double power_by_logarithm(double x, double y) {
    return exp(y * log(x));
}

TEST(references_agree_with_the_c_library) {
    static const double places[] = {0,  -0.0,   0.3, -0.7,     1,         -1, 2.5,
                                    -3, -33.25, 47,  INFINITY, -INFINITY, NAN};
    static const char *const written[] = {"0",       "-sin(0)", "0.3",    "-0.7",   "1",
                                          "-1",      "2.5",     "-3",     "-33.25", "47",
                                          "-log(0)", "log(0)",  "log(-1)"};
    static const struct {
        const char *name;
        double (*of_two)(double, double);
    } pairs[] = {{"atan2", atan2},
                 {"hypot", hypot},
                 {"fmod", fmod},
                 {"atan2pi", atan2_in_half_turns},
                 {"powr", power_by_logarithm},
                 {"pown", pow}};
    for (const double *x = places; x < places + COUNT_OF(places); x++) {
        check_value("lgamma(x)", *x, lgamma(*x));
        check_value("tgamma(x)", *x, tgamma(*x));
        check_value("j0(x)", *x, j0(*x));
        check_value("j1(x)", *x, j1(*x));
        check_value("y0(x)", *x, y0(*x));
        check_value("y1(x)", *x, y1(*x));
        for (size_t i = 0; i < COUNT_OF(places) * COUNT_OF(pairs); i++) {
            const size_t other = i / COUNT_OF(pairs);
            char *text = format_string("%s(x, %a)", pairs[i % COUNT_OF(pairs)].name, places[other]);
            char *special =
                format_string("%s(x, %s)", pairs[i % COUNT_OF(pairs)].name, written[other]);
            check_value(isnormal(places[other]) ? text : special, *x,
                        pairs[i % COUNT_OF(pairs)].of_two(*x, places[other]));
            free(special);
            free(text);
        }
    }
}

/* The first three are Euler's constant, the omega constant and a value of Abramowitz and Stegun's.
 */
TEST(references_agree_with_their_definitions) {
    const double x = 0.37;
    check_value("digamma(x)", 1, -0.5772156649015329);
    check_value("lambertw(x)", 1, 0.5671432904097838);
    check_value("i0(x)", -1, 1.2660658777520084);
    check_value("erfinv(x)", erf(x), x);
    check_value("lambertw(x)", -x * exp(-x), -x);
    check_value("logit(sigmoid(x))", x, x);
    check_value("linear_to_srgb(srgb_to_linear(x))", x, x);
    check_value("srgb_to_linear(x)", x, pow((x + 0.055) / 1.055, 2.4));
    check_value("gelu(x)", x, x * erfc(-x * M_SQRT1_2) / 2);
    check_value("gelu_tanh(x)", x,
                x / 2 * (1 + tanh(0.7978845608028654 * (x + 0.044715 * x * x * x))));
    check_value("mish(x)", x, x * tanh(log1p(exp(x))));
    check_value("silu(x) + elu(-x) + softplus(x)", x,
                x / (1 + exp(-x)) + expm1(-x) + log1p(exp(x)));
    check_value("sinc(x) + tanpi(x)", x, sin(x) / x + tan(M_PI * x));
}

TEST(erf_is_known_at_the_root_of_three) {
    for (mpfr_prec_t precision = 64; precision < 1300; precision++) {
        mpfr_t value;
        mpfr_init2(value, precision);
        mpfr_sqrt_ui(value, 3, MPFR_RNDN);
        function_named("erfc")->mpfr(value, value, MPFR_RNDN);
        ASSERT_NEAR(mpfr_get_d(value, MPFR_RNDN), erfc(sqrt(3)), 1e-14);
        mpfr_clear(value);
    }
}

TEST(erfcx_is_its_definition) {
    static const double places[] = {-30, -1, -1e-300, 0, 1e-300, 0.3, 15.9, 16, 700, 1e4};
    mpfr_t values[3];
    mpfr_inits2(1500, values[0], values[1], values[2], (mpfr_ptr)NULL);
    for (size_t i = 0; i < 2 * COUNT_OF(places); i++) {
        const mpfr_rnd_t direction = i % 2 == 0 ? MPFR_RNDD : MPFR_RNDU;
        mpfr_set_d(values[0], places[i / 2], MPFR_RNDN);
        mpfr_sqr(values[1], values[0], MPFR_RNDN);
        mpfr_exp(values[1], values[1], MPFR_RNDN);
        mpfr_erfc(values[2], values[0], MPFR_RNDN);
        MPFR_DECL_INIT(argument, 53);
        MPFR_DECL_INIT(found, 100);
        MPFR_DECL_INIT(expected, 100);
        mpfr_set(argument, values[0], MPFR_RNDN);
        mpfr_mul(expected, values[1], values[2], direction);
        function_named("erfcx")->mpfr(found, argument, direction);
        CHECK(mpfr_equal_p(found, expected), "at %g", places[i / 2]);
    }
    mpfr_clears(values[0], values[1], values[2], (mpfr_ptr)NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(models_keep_their_bounds),
        cmocka_unit_test(error_functions_are_mpfrs),
        cmocka_unit_test(an_enclosure_of_an_interval_holds_its_points),
        cmocka_unit_test(rewriting_keeps_the_value),
        cmocka_unit_test(special_inputs_follow_ieee_754),
        cmocka_unit_test(half_turns_are_correctly_rounded),
#if MPFR_VERSION >= MPFR_VERSION_NUM(4, 2, 0)
        cmocka_unit_test(the_functions_of_c23_are_mpfrs),
#endif
        cmocka_unit_test(a_split_holds_both_ends),
        cmocka_unit_test(a_linear_reference_snaps_only_to_its_own_value),
        cmocka_unit_test(references_agree_with_the_c_library),
        cmocka_unit_test(references_agree_with_their_definitions),
        cmocka_unit_test(models_allow_for_cancellation_and_underflow),
        cmocka_unit_test(erf_is_known_at_the_root_of_three),
        cmocka_unit_test(erfcx_is_its_definition),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
