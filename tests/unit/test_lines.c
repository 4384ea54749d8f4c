/* Sweeps of float64 and of pairs: the models against MPFR, and the tally against MPFR on every
 * input. */
#include "tests/support/engines.h"

#include "base/util/numeral.h"
#include "evaluation/model/line_model.h"
#include "evaluation/model/pointwise.h"
#include "measure/grade/grade_point.h"
#include "tests/support/oracle.h"
#include "tests/support/references.h"

/* Each with a formula that is near it somewhere. */
static const char *const of_pairs[][2] = {
    {"atan2(y, x)", "y/x"},
    {"atan2(y, x)", "x < 0 ? copysign(pi, y) + y/x : y/(x + 0.28*y*y/x)"},
    {"atan2(x, y)", "pi/2 - y/x"},
    {"pow(x, y)", "1 + y*(x - 1)"},
    {"pow(x, y)", "x*x"},
    {"pow(y, x)", "0"},
    {"hypot(x, y)", "sqrt(x*x + y*y)"},
    {"hypot(x, y)", "max(abs(x), abs(y))"},
    {"x + y", "x + y"},
    {"x*y", "x*y"},
    {"x/y", "x*(1/y)"},
    {"y/x", "y/x"},
    {"fmod(x, y)", "x - y*trunc(x/y)"},
    {"max(x, y)", "x > y ? x : y"},
    {"copysign(x, y)", "y < 0 ? -abs(x) : abs(x)"},
    {"ldexp(x, y)", "ldexp(x, y)"},
    {"log(exp(x) + exp(y))", "max(x, y)"},
    {"sin(x)*y", "x*y"},
    {"sqrt(x - y)", "sqrt(x - y)"},
    {"x < y ? x/3 : y^2", "x < y ? x/3 : y*y"},
    {"1/(x*y)", "y"}};

static const double double_places[] = {0x1p-1074,
                                       0x1p-1022,
                                       0x1p-1000,
                                       0x1p-537,
                                       0x1p-300,
                                       0x1p-53,
                                       0x1p-26,
                                       0.5,
                                       1,
                                       M_PI_2,
                                       2,
                                       M_PI,
                                       19.07,
                                       27.2,
                                       708.39641853226408,
                                       709.78271289338397,
                                       745.13321910194122,
                                       0x1p53,
                                       0x1p512,
                                       DBL_MAX};

static Ordinal random_centre(const NumberType *type) {
    const double size = type_is_float64(type) && random_below(2) == 0 ? RANDOM_ITEM(double_places)
                                                                      : RANDOM_ITEM(hard_places);
    const double place =
        (random_below(3) == 0 ? -size : size) * (random_below(2) == 0 ? 1 : 1 + random_fraction());
    return ordinal_near(type, place);
}

static Stretch random_inputs(const NumberType *type, uint64_t most) {
    const Ordinal size = 1 + (Ordinal)random_below(most);
    const Stretch numbers = {ordinal_of(type, type->least) - type->has_infinity,
                             ordinal_of(type, type->greatest) + 1 + type->has_infinity};
    const Ordinal first =
        later(earlier(random_centre(type) - (Ordinal)random_below((uint64_t)size), numbers.end - 1),
              numbers.first);
    return (Stretch){first, earlier(first + size, numbers.end)};
}

static void add_interval(Text *text, const char *key, const NumberType *type, Stretch inputs) {
    text_printf(text, "%s = [%s, %s]\n", key, hex_float(value_at(type, inputs.first)).text,
                hex_float(value_at(type, inputs.end - 1)).text);
}

static NumberType add_numerics(Text *text, bool has_doubles) {
    static const char *const types[] = {"float64", "float64", "float64",
                                        "float32", "float16", "q31"};
    static const char *const roundings[] = {"nearest", "nearest", "nearest", "zero", "up", "down"};
    if (!has_doubles)
        return random_numerics(text, 8 << random_below(3)).input;
    const char *input = RANDOM_ITEM(types);
    text_printf(
        text,
        "input_type = %s\nresult_type = %s\narithmetic = float64\nrounding = %s\nsubnormals = %s\n",
        input, input == types[0] ? RANDOM_ITEM(types) : "float64", RANDOM_ITEM(roundings),
        random_below(5) == 0 ? "flush" : "keep");
    return type_of(input);
}

/* Limits among the errors, where they are hardest to count. */
static void add_limits(Text *text) {
    static const char *const variations[] = {
        "", "", "", "*(1 + abs(x))/(2 + abs(x))", "/2 + 2^-53*abs(ref)", "*(ref > 0)"};
    Spec spec;
    Result result;
    spec_of(&spec, "%s", text_string(text));
    Error error;
    const SweepOptions options = default_sweep_options();
    CHECK(analyse_spec(&result, &spec, &options, EXACT_IF_REQUIRED, &error), "%s\n%s",
          error.message, text_string(text));
    text_append(text, "[require]\nrange = [0, 1]\n");
    for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
        const double size =
            result_maximum(&result, metric) * (random_below(2) == 0 ? 1 : random_fraction());
        text_printf(text, "%s = %a%s\n", metric_names[metric],
                    size > 1e-190 && size < 1e190 && random_below(4) != 0
                        ? size
                        : 0.5 * (double)random_below(2),
                    RANDOM_ITEM(variations));
    }
    result_clear(&result);
    spec_clear(&spec);
}

TEST(the_engines_agree_on_random_pairs) {
    for (int round = 0; round < slow_case_count(120); round++) {
        Text text = {0};
        const NumberType type = add_numerics(&text, round % 4 == 0);
        const char *const *pair = RANDOM_ITEM(of_pairs);
        text_printf(&text, "reference = %s\nformula = %s\n", pair[0], pair[1]);
        const bool is_along_y = random_below(3) == 0;
        Numerics numerics = {.arguments = {type, type}};
        add_random_y(&numerics, &text);
        add_interval(&text, "interval", &type, random_inputs(&type, is_along_y ? 6 : 700));
        add_interval(&text, "interval_y", last_type(&numerics),
                     random_inputs(last_type(&numerics), is_along_y ? 700 : 6));
        add_limits(&text);
        compare_engines(text_string(&text));
        text_clear(&text);
    }
}

TEST(the_engines_agree_on_all_pairs_of_fp8) {
    for (int round = 0; round < case_count(4); round++) {
        const char *const *pair =
            of_pairs[round < 2 ? 1 + 2 * round : (int)random_below(COUNT_OF(of_pairs))];
        char *text = format_string(
            "type = e5m2\ninterval = all\nreference = %s\nformula = %s\n[require]\nulp = 0.5",
            pair[0], pair[1]);
        compare_engines(text);
        free(text);
    }
}

/* The reference's own Taylor polynomial, if doubles can hold it. */
static void add_near_formula(Text *text, const char *reference, double centre) {
    double values[NEAR_TERMS];
    near_coefficients(values, reference, centre, 2048);
    text_printf(text, "formula = poly(x - %a", isfinite(centre) ? centre : 0);
    for (int i = 0; i < NEAR_TERMS; i++)
        text_printf(text, ", %a", isfinite(values[i]) ? values[i] : 1);
    text_append(text, ")\n");
}

TEST(the_engines_agree_on_random_doubles) {
    for (int round = 0; round < case_count(150); round++) {
        Text text = {0};
        const NumberType type = add_numerics(&text, true);
        const char *reference = RANDOM_ITEM(hard_references);
        const Stretch inputs = random_inputs(&type, 200);
        text_printf(&text, "reference = %s\n", reference);
        add_interval(&text, "interval", &type, inputs);
        add_near_formula(&text, reference, value_at(&type, inputs.first));
        add_limits(&text);
        compare_engines(text_string(&text));
        text_clear(&text);
    }
}

/* It shares no code with the product. */
TEST(a_narrow_range_of_doubles_has_the_figures_of_a_plain_loop) {
    static const double starts[] = {0.3, -0x1p-30, 0x1.ffffffffffp-3};
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        enum { COUNT = 6000 };
        MPFR_DECL_INIT(error, 300);
        double most = 0;
        uint64_t correct = 0;
        double x = nextafter(starts[i], -INFINITY);
        for (int k = 0; k < COUNT; k++) {
            x = nextafter(x, INFINITY);
            const double result = 1 + x * (1 + x / 2);
            mpfr_set_d(error, x, MPFR_RNDN);
            mpfr_exp(error, error, MPFR_RNDN);
            correct += mpfr_get_d(error, MPFR_RNDN) == result;
            const long exponent = mpfr_get_exp(error) - DBL_MANT_DIG;
            mpfr_sub_d(error, error, result, MPFR_RNDN);
            most = fmax(most, fabs(ldexp(mpfr_get_d(error, MPFR_RNDN), (int)-exponent)));
        }
        Spec spec;
        Result result;
        spec_of(
            &spec,
            "type = float64\nreference = exp(x)\nformula = 1 + x*(1 + x/2)\ninterval = [%a, %a]",
            starts[i], x);
        analyse(&result, &spec, NULL);
        assert_true(result.inputs == COUNT && result.histogram[0] == correct &&
                    !result.is_searched);
        ASSERT_NEAR(result_maximum(&result, METRIC_ULP), most, 2e-11);
        result_clear(&result);
        spec_clear(&spec);
    }
}

/* Whether head + tail is within the bound of the reference over the unit. */
static void check_reference(const Spec *spec, Place place, Split split, double unit) {
    enum { PRECISION = 2048 };
    Evaluator evaluator;
    evaluator_init(&evaluator, &spec->reference);
    const Input input = input_at(&spec->numerics, place);
    evaluator_set_y(&evaluator, input.y, input.y);
    const Interval *truth = evaluate_between(&evaluator, input.x, input.x, PRECISION);
    MPFR_DECL_INIT(gap, (mpfr_prec_t)2 * PRECISION);
    bool is_near[2];
    for (int side = LOW; side <= HIGH; side++) {
        mpfr_div_d(gap, truth->ends[side].value, unit, MPFR_RNDN);
        mpfr_sub_d(gap, gap, split.head, MPFR_RNDN);
        mpfr_sub_d(gap, gap, split.tail, MPFR_RNDN);
        is_near[side] =
            side == LOW ? mpfr_cmp_d(gap, split.bound) <= 0 : mpfr_cmp_d(gap, -split.bound) >= 0;
    }
    CHECK(isnan(split.head) ? truth->kind == INTERVAL_NAN
                            : truth->kind == INTERVAL_UNKNOWN ||
                                  (truth->kind == INTERVAL_NUMBER && is_near[LOW] && is_near[HIGH]),
          "%s at %a, %a is not %a + %a within %a", spec->texts[KEY_REFERENCE], input.x, input.y,
          split.head, split.tail, split.bound);
    evaluator_clear(&evaluator);
}

static Line random_line(const Spec *spec, size_t count, bool has_long_steps) {
    const NumberType *type = &spec->numerics.input;
    const Place place = {random_centre(type), spec->numerics.arity > 1 ? random_centre(type) : 0};
    const bool is_along_y = spec->numerics.arity > 1 && random_below(2) == 0;
    const Ordinal first = is_along_y ? place.y : place.x;
    const Ordinal room = even_stretch(type, first).end - first;
    const Ordinal length = earlier(room, (Ordinal)count);
    const Ordinal step =
        has_long_steps ? later((room / length) >> random_below((uint64_t)type->precision / 2), 1)
                       : 1;
    return (Line){place, {is_along_y ? 0 : step, is_along_y ? step : 0}, (size_t)length};
}

static void draw_spec(Spec *spec, int round) {
    spec_of(spec, "type = %s\ninterval = all\nformula = x\nreference = %s",
            round % 3 == 0 ? "float32" : "float64",
            round % 2 == 0 ? RANDOM_ITEM(of_pairs)[0] : RANDOM_ITEM(hard_references));
}

TEST(a_model_of_a_line_holds_the_reference) {
    static References references;
    int smooth = 0;
    for (int round = 0; round < case_count(1500); round++) {
        Spec spec;
        draw_spec(&spec, round);
        LineModeller modeller;
        line_modeller_init(&modeller, &spec.reference, &spec.numerics, round % 5 == 0);
        const Line line = random_line(&spec, 5 + random_below(GRADE_SIZE - 5), true);
        const LineModel model = model_line(&modeller, &line);
        smooth += model.kind == LINE_SMOOTH;
        if (model.kind == LINE_SMOOTH)
            kernels_in_turn(round)->expand_taylor(&model.taylor, line_first_j(&line), line.count,
                                                  &references);
        const size_t picks[] = {0, line.count - 1, random_below(line.count)};
        for (const size_t *i = picks; i < picks + COUNT_OF(picks) && model.kind == LINE_SMOOTH; i++)
            check_reference(&spec, line_at(&line, *i),
                            (Split){references.head[*i], references.tail[*i], references.bound[*i]},
                            model.unit);
        line_modeller_clear(&modeller);
        spec_clear(&spec);
    }
    assert_true(smooth > case_count(1500) / 3);
}

TEST(a_model_of_a_point_holds_the_reference) {
    static References references;
    int smooth = 0;
    for (int round = 0; round < case_count(1500); round++) {
        Spec spec;
        draw_spec(&spec, round);
        LineModeller modeller;
        line_modeller_init(&modeller, &spec.reference, &spec.numerics, true);
        const Place place = random_line(&spec, 1, false).first;
        const LineModel model = model_point(&modeller, place);
        if (model.kind == LINE_SMOOTH) {
            smooth++;
            kernels_in_turn(round)->expand_taylor(&model.taylor, 0, 1, &references);
            check_reference(&spec, place, split_at(arrays_of(&references), 0), model.unit);
        }
        line_modeller_clear(&modeller);
        spec_clear(&spec);
    }
    assert_true(smooth > case_count(1500) / 3);
}

/* Lines of bfloat16 cross binades, and those of integers have whole powers of negative numbers. The
 * last references have a power or a condition that its own bound leaves open. */
TEST(the_pointwise_reference_holds_the_true_one) {
    static const char *const types[] = {"float16", "float32", "bfloat16", "int16", "q8.8"};
    static const char *const hard[] = {"pow(-abs(x), y)",
                                       "pow(x, y + 2^-70*y)",
                                       "pow(x/3*3 - x - 2^-70*x, y)",
                                       "x + 2^-70*y > x ? 1 + x : y",
                                       "1/x + y*y",
                                       "exp(1/x) + 0*y"};
    int bounded = 0;
    for (int round = 0; round < case_count(1000); round++) {
        Spec spec;
        spec_of(&spec,
                "type = %s\narithmetic = float32\ninterval = all\nformula = x\nreference = %s",
                RANDOM_ITEM(types), round % 2 == 0 ? RANDOM_ITEM(hard) : RANDOM_ITEM(of_pairs)[0]);
        Pointwise pointwise;
        pointwise_init(&pointwise, &spec.reference, &spec.numerics, kernels_in_turn(round));
        Line line = random_line(&spec, GRADE_SIZE, false);
        const Ordinal zero = ordinal_of_zero(&spec.numerics.input);
        const Ordinal first = line_ordinal(&line, 0);
        line.count = (size_t)earlier((first < zero ? zero : 2 * zero) - first, GRADE_SIZE);
        if (line.step.x == 0 && random_below(3) == 0)
            line.first.x = zero - 1;
        const Balls *balls = pointwise_expand(&pointwise, &line);
        for (size_t i = 0; i < line.count; i += 1 + random_below(GRADE_SIZE / 2)) {
            if (!(balls->bound[i] < INFINITY))
                continue;
            check_reference(&spec, line_at(&line, i), (Split){balls->value[i], 0, balls->bound[i]},
                            1);
            bounded++;
        }
        pointwise_clear(&pointwise);
        spec_clear(&spec);
    }
    assert_true(bounded > case_count(1000) / 2);
}

/* The truth lies anywhere within the bound, and at its ends most often. */
TEST(a_grade_has_the_true_errors_and_steps) {
    MPFR_DECL_INIT(truth, TRUTH_PRECISION);
    int decided = 0;
    for (int round = 0; round < case_count(100000); round++) {
        const Numerics numerics = random_results();
        const NumberType *type = &numerics.result;
        const double near = value_at(type, random_centre(type));
        if (!(fabs(near) < type->greatest / 2) || near < type->least / 2 + 4 * type->least_ulp)
            continue;
        const double ulp = type_ulp(type, near);
        const double offsets[] = {0, 0.5, -0.25, random_fraction(), random_scale(-40, -1)};
        const double head = near + RANDOM_ITEM(offsets) * ulp;
        const Split split = {head,
                             random_below(2) == 0 ? 0 : head * EPS / 2 * random_scale(-20, -1),
                             random_below(4) == 0 ? 0 : ulp * fabs(random_scale(-50, -3))};
        mpfr_set_d(truth,
                   split.bound * (random_below(3) == 0   ? random_fraction()
                                  : random_below(2) == 0 ? 1
                                                         : -1),
                   MPFR_RNDN);
        mpfr_add_d(truth, truth, split.head, MPFR_RNDN);
        mpfr_add_d(truth, truth, split.tail, MPFR_RNDN);
        const Flaw flaw = random_flaw();
        const double result = flawed_result(&flaw, type, near);
        Grade grade;
        grade_point(&grade, &numerics, result, split, 1);
        if (!grade.is_decided || grade.kind != POINT_FINITE)
            continue;
        decided++;
        const Truth expected = truth_of(&numerics, truth, result);
        CHECK(bin_of(grade.steps) == expected.bin && grade.has_relative == expected.is_normal,
              "%s: %a against %a + %a within %a", type->name, result, split.head, split.tail,
              split.bound);
        for (Metric metric = 0; metric < METRIC_COUNT; metric++)
            CHECK((metric == METRIC_REL && !expected.is_normal) ||
                      (grade.errors[metric].low <= expected.errors[metric].low &&
                       grade.errors[metric].high >= expected.errors[metric].high),
                  "%s, %s: %a against %a + %a within %a", type->name, metric_names[metric], result,
                  split.head, split.tail, split.bound);
    }
    assert_true(decided > case_count(100000) / 8);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_engines_agree_on_random_pairs),
        cmocka_unit_test(the_engines_agree_on_all_pairs_of_fp8),
        cmocka_unit_test(the_engines_agree_on_random_doubles),
        cmocka_unit_test(a_narrow_range_of_doubles_has_the_figures_of_a_plain_loop),
        cmocka_unit_test(a_model_of_a_line_holds_the_reference),
        cmocka_unit_test(a_model_of_a_point_holds_the_reference),
        cmocka_unit_test(the_pointwise_reference_holds_the_true_one),
        cmocka_unit_test(a_grade_has_the_true_errors_and_steps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
