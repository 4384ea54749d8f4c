/* The proved upper bounds, against the largest errors of exhaustive sweeps. */
#include "tests/support/oracle.h"

#include "proof/rounding/box_bound.h"
#include "proof/rounding/upper.h"

enum { STEPS = 7 };

/* Each step is a [let] name of earlier steps, x and constants. A has x in it. */
static void add_random_steps(Text *text) {
    static const char *const forms[] = {"A + B",
                                        "A - B",
                                        "B - A",
                                        "A*B",
                                        "A*B",
                                        "A/(abs(B) + 0.7)",
                                        "B/A",
                                        "fma(A, B, C)",
                                        "fma(B, C, A)",
                                        "sqrt(abs(A))",
                                        "A^3",
                                        "A*0.5",
                                        "A + 1",
                                        "A < B ? A*C : A + C",
                                        "min(A, B)",
                                        "max(B, A)",
                                        "copysign(A, B)",
                                        "A - floor(A)",
                                        "A - rint(3*A)/3",
                                        "-A",
                                        "A + table(clamp(2*A, 0, 2), 0.3, -1, 2.5)",
                                        "ldexp(A, clamp(B, -3, 3))",
                                        "significand(A)",
                                        "logb(A) + B",
                                        "A - ((A + 768) - 768)",
                                        "A*(A != B)",
                                        "A - round(A) + trunc(B)*ceil(A)"};
    for (int step = 1; step < STEPS; step++) {
        text_printf(text, "v%d = ", step);
        const uint64_t sources[3] = {(uint64_t)step - 1, random_below(2 * (uint64_t)step),
                                     random_below(2 * (uint64_t)step)};
        const double constants[3] = {0, (double)random_below(2000) / 500 - 1.999,
                                     (double)random_below(2000) / 500 - 1.999};
        for (const char *next = RANDOM_ITEM(forms); *next != '\0'; next++) {
            if (*next < 'A' || *next > 'C')
                text_append_char(text, *next);
            else if (sources[*next - 'A'] < (uint64_t)step)
                text_printf(text, "v%d", (int)sources[*next - 'A']);
            else
                text_printf(text, "(%.3f)", constants[*next - 'A']);
        }
        text_append(text, "\n");
    }
}

/* Against itself in real arithmetic, so that all of the error is rounding; or against a function.
 */
static void add_random_formula(Text *text) {
    static const char *const kernels[][2] = {
        {"sin(x)", "x + x*(x*x)*poly(x*x, -0.16666, 0.0083, -0.00019)"},
        {"exp(x)", "1 + fma(x*x, poly(x, 0.5, 0.1667, 0.0417), x)"},
        {"tanh(x)", "x*(27 + x*x)/(27 + 9*x*x)"},
        {"log(x)", "2*(x - 1)/(x + 1)"},
        {"cos(x)", "1 - x*x/2"},
        {"1/sqrt(x)", "1/sqrt(x)"},
        {"2^x", "ldexp(poly(x - floor(x), 1, 0.6565, 0.3435), floor(x))"},
        {"softplus(x)", "x > 2 ? x : 0.693 + x/2 + x*x/8"}};
    const char *const *kernel = RANDOM_ITEM(kernels);
    if (random_below(4) == 0) {
        text_printf(text, "reference = %s\nformula = %s\n", kernel[0], kernel[1]);
        return;
    }
    text_printf(text, "reference = v%d\nformula = v%d\n[let]\nv0 = x\n", STEPS - 1, STEPS - 1);
    add_random_steps(text);
}

static int by_size(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Returns the bound on the ULP error over the true maximum, or NaN. */
static double check_against_sweep(const char *text) {
    Spec spec;
    Result result;
    Error error;
    const SweepOptions options = default_sweep_options();
    double ratio = NAN;
    if (spec_from_text(&spec, "test", text, &error)) {
        if (analyse_spec(&result, &spec, &options, EXACT_IF_REQUIRED, &error) &&
            !result_has_fault(&result)) {
            Plan plan;
            plan_init(&plan, &spec);
            const Uppers uppers = prove_uppers(&plan, (double[METRIC_COUNT]){0}, 0.04, NULL);
            for (Metric metric = 0; metric < METRIC_COUNT; metric++)
                CHECK(!(uppers.bounds[metric] < result_maximum(&result, metric)),
                      "%s: %.17g is below %.17g, for\n%s", metric_names[metric],
                      uppers.bounds[metric], result_maximum(&result, metric), text);
            ratio = uppers.bounds[METRIC_ULP] / result_maximum(&result, METRIC_ULP);
            plan_clear(&plan);
        }
        result_clear(&result);
    }
    spec_clear(&spec);
    return ratio;
}

TEST(a_bound_is_never_below_the_exhaustive_maximum) {
    static const char *const types[] = {"float32", "float16"};
    for (size_t which = 0; which < COUNT_OF(types); which++) {
        const int rounds = case_count(40);
        double *ratios = allocate((size_t)rounds, sizeof(double));
        size_t count = 0;
        for (int round = 0; round < rounds; round++) {
            Text text = {0};
            const double low = random_scale(-4, 2);
            text_printf(&text, "type = %s\ninterval = [%a, %a]\n", types[which], low,
                        low + fabs(low) * (which == 0 ? 0.02 : 0.9));
            add_random_formula(&text);
            ratios[count] = check_against_sweep(text_string(&text));
            count += isnan(ratios[count]) ? 0 : 1;
            text_clear(&text);
        }
        qsort(ratios, count, sizeof(double), by_size);
        print_message("# %s: the median ratio of %zu formulas is %.3f\n", types[which], count,
                      ratios[count / 2]);
        assert_true(count > 0 && (rounds < 20 || ratios[count / 2] < 2));
        free(ratios);
    }
}

static void check_box(const Spec *spec, Stretch box, const char *text) {
    Plan plan;
    Judge judge;
    BoxBounder bounder;
    plan_init(&plan, spec);
    judge_init(&judge, &plan);
    box_bounder_init(&bounder, spec);
    const NumberType *type = &spec->numerics.input;
    const BoxBound bound =
        bound_box(&bounder, (Bounds){value_at(type, box.first), value_at(type, box.end - 1)});
    Input inputs[TILE_SIZE];
    double results[TILE_SIZE];
    const size_t count = (size_t)earlier(box.end - box.first, TILE_SIZE / 4);
    for (size_t i = 0; i < count; i++)
        inputs[i] =
            (Input){.x = value_at(type, stretch_at(box, count == stretch_size(box)
                                                            ? i
                                                            : random_below(stretch_size(box))))};
    evaluate_spec(spec, kernels_at(0), inputs, count, results);
    for (size_t i = 0; i < count && isfinite(bound.errors[METRIC_ABS]); i++) {
        const Point point = judge_input(&judge, inputs[i], results[i]);
        CHECK(point.kind != POINT_MISMATCH || bound.may_mismatch, "a mismatch at %a, for\n%s",
              inputs[i].x, text);
        for (Metric metric = 0; metric < METRIC_COUNT && point.kind == POINT_FINITE; metric++)
            CHECK(fabs(point.errors[metric]) <= bound.errors[metric],
                  "%s: %.17g at %a is above %.17g on [%a, %a], for\n%s", metric_names[metric],
                  point.errors[metric], inputs[i].x, bound.errors[metric],
                  value_at(type, box.first), value_at(type, box.end - 1), text);
    }
    box_bounder_clear(&bounder);
    judge_clear(&judge);
    plan_clear(&plan);
}

/* A maximum over many boxes could hide one that is wrong. */
TEST(each_box_holds_its_errors_in_any_type_and_mode) {
    static const char *const types[] = {"float64",  "float32", "float16",
                                        "bfloat16", "e4m3",    "e5m2"};
    static const char *const roundings[] = {"nearest", "nearest", "nearest", "zero", "up", "down"};
    for (int round = 0; round < case_count(4000); round++) {
        Text text = {0};
        const char *usual = RANDOM_ITEM(types);
        const bool is_mixed = random_below(4) == 0;
        text_printf(&text,
                    "input_type = %s\nresult_type = %s\narithmetic = %s\nrounding = %s\nsubnormals "
                    "= %s\ninterval = all\n",
                    is_mixed ? RANDOM_ITEM(types) : usual, is_mixed ? RANDOM_ITEM(types) : usual,
                    usual, RANDOM_ITEM(roundings), random_below(5) == 0 ? "flush" : "keep");
        add_random_formula(&text);
        Spec spec;
        Error error;
        if (spec_from_text(&spec, "test", text_string(&text), &error)) {
            const NumberType *type = &spec.numerics.input;
            const double sizes[] = {1,
                                    1,
                                    1,
                                    type->least_normal,
                                    sqrt(type->least_normal),
                                    sqrt(type->greatest),
                                    type->greatest / 8};
            const double near =
                type_round(type, RANDOM_ITEM(sizes) * random_scale(-4, 2), ROUND_ZERO).value;
            const Ordinal first = ordinal_of(type, near != 0 ? near : 1);
            const Ordinal size = (Ordinal)2 << random_below((uint64_t)type->precision);
            check_box(&spec, (Stretch){first, earlier(first + size, even_stretch(type, first).end)},
                      text_string(&text));
        }
        spec_clear(&spec);
        text_clear(&text);
    }
}

/* The machine has 4 and a little more, where the ideal is another constant. */
static void set_far_from_ideal(const Flows *flows, Flow *flow, double ideal) {
    flow_set_constant(flows, flow, ideal);
    flow->range = (Bounds){4, 4 + 0x1p-10};
    flow->quantum = -21; /* of float32 there */
    mag_set_d(flow->error, fabs(ideal - 4) + 0x1p-10);
}

/* In a formula, errors are too small for their products to show. */
TEST(large_errors_pass_through_each_operation) {
    static const struct {
        Operation operation;
        double ideals[2];
        double gap; /* between the operation on fours and on the ideals */
    } cases[] = {
        {OP_MULTIPLY, {6, 7}, 42 - 16}, {OP_DIVIDE, {6, 1}, 6 - 1}, {OP_CALL, {1, 1}, 2 - 1}};
    Spec spec;
    spec_of(&spec, "reference = x\nformula = x\ninterval = all\nsubnormals = flush");
    Flows flows;
    Flow a, b, result;
    Flow *const all[] = {&a, &b, &result};
    flows_init(&flows, &spec.numerics);
    for (size_t i = 0; i < COUNT_OF(all); i++)
        flow_init(all[i]);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        set_far_from_ideal(&flows, &a, cases[i].ideals[0]);
        set_far_from_ideal(&flows, &b, cases[i].ideals[1]);
        flow_apply(&flows, &result, cases[i].operation, (const Flow *[]){&a, &b, &a});
        assert_true(result.is_known && mag_get_d(result.error) >= cases[i].gap &&
                    mag_get_d(result.error) < 1.01 * cases[i].gap);
    }
    flow_set_input(&flows, &a, (Bounds){0x1p-130, 0x1p-128});
    flow_allow_flushing(&flows, &a, &float32_type);
    assert_true(a.range.low == 0 && mag_get_d(a.error) >= 0x1p-128);
    for (size_t i = 0; i < COUNT_OF(all); i++)
        flow_clear(all[i]);
    flows_clear(&flows);
    spec_clear(&spec);
}

/* The effort is so small that only the depth-first cover can prove anything. */
static Uppers uppers_with_patience(const char *limit, int threads, double *maximum) {
    char *text =
        format_string("reference = exp(x)\ninterval = [33, 62.4]\nformula = ldexp(poly(r, 1, "
                      "1, 0.5, 0.1667, 0.0419), n)\n"
                      "[let]\nn = fma(x, 1/log(2), 0x1.8p23) - 0x1.8p23\nr = fma(n, "
                      "-log(2), x)\n[require]\nrel = %s\n",
                      limit);
    Spec spec;
    Result result;
    Plan plan;
    SweepOptions options = default_sweep_options();
    assert_true(spec_from_text(&spec, "test", text, &(Error){0}));
    if (maximum != NULL) {
        assert_true(analyse_spec(&result, &spec, &options, EXACT_IF_REQUIRED, &(Error){0}));
        *maximum = result_maximum(&result, METRIC_REL);
        result_clear(&result);
    }
    options.threads = threads;
    plan_init(&plan, &spec);
    const Uppers uppers =
        prove_uppers(&plan, (double[METRIC_COUNT]){0}, 1e-6, threads > 0 ? &options : NULL);
    plan_clear(&plan);
    spec_clear(&spec);
    free(text);
    return uppers;
}

TEST(a_limit_on_many_branches_is_proved_only_if_it_holds) {
    double maximum;
    assert_false(uppers_with_patience("1", 0, &maximum).holds[0]);
    const Uppers alone = uppers_with_patience(hex_float(1.05 * maximum).text, 1, NULL);
    const Uppers shared = uppers_with_patience(hex_float(1.05 * maximum).text, 3, NULL);
    assert_true(alone.holds[0] && shared.holds[0]);
    assert_true(alone.bounds[METRIC_REL] >= maximum && alone.bounds[METRIC_REL] <= 1.05 * maximum);
    assert_memory_equal(alone.bounds, shared.bounds, sizeof alone.bounds);
    const Uppers tight = uppers_with_patience(hex_float(0.9999 * maximum).text, 2, NULL);
    assert_true(!tight.holds[0] && tight.bounds[METRIC_REL] >= maximum);
}

static Uppers uppers_of(const Spec *spec) {
    Plan plan;
    plan_init(&plan, spec);
    const Uppers uppers = prove_uppers(&plan, (double[METRIC_COUNT]){0}, 1, NULL);
    plan_clear(&plan);
    return uppers;
}

TEST(a_nan_from_a_difference_is_proved_only_where_it_is_one) {
    static const char *const formulas[] = {"(x - x)/(x - x)", "1/(x - x)", "(x - x)/x"};
    for (size_t i = 0; i < COUNT_OF(formulas); i++) {
        char *text = format_string(
            "reference = log(x)\ninterval = [-inf, -1]\nformula = %s\n[require]\nulp = 1\n",
            formulas[i]);
        Spec spec;
        assert_true(spec_from_text(&spec, "test", text, &(Error){0}));
        assert_true(uppers_of(&spec).holds[0] == (i == 0));
        spec_clear(&spec);
        free(text);
    }
}

/* The absolute bounds are Gappa 1.4.1's with Sollya, and the lower ones are errors that occur. */
TEST(two_float64_kernels_are_bounded_as_tightly_as_by_gappa) {
    Spec spec;
    spec_of_file(&spec, "approx/sin-fdlibm-kernel.approx");
    Uppers uppers = uppers_of(&spec);
    assert_true(uppers.bounds[METRIC_ABS] > 8.156855e-17 &&
                uppers.bounds[METRIC_ABS] < 1.02 * 8.444e-17);
    assert_true(uppers.bounds[METRIC_ULP] > 0.7347042 && uppers.bounds[METRIC_ULP] < 0.80);
    assert_true(uppers.holds[0] && uppers.holds[1]);
    spec_clear(&spec);
    spec_of(&spec, "type = float64\nreference = exp(x)\ninterval = [-0.3466, 0.3466]\n"
                   "formula = 1 + (x + (x*x)*poly(x, 0x1.000000000000ap-1, 0x1.55555555554fep-3, "
                   "0x1.55555555506bcp-5, 0x1.1111111126b36p-7, 0x1.6c16c18477083p-10, "
                   "0x1.a01a012fee99cp-13, 0x1.a019995efb00fp-16, 0x1.71df18ef76144p-19, "
                   "0x1.28adfccb26cd8p-22, 0x1.ad92e899366cbp-26))\n"
                   "[require]\nulp = 0.85\nulp = 0.6 on [0, 0.05]\nabs = 1.5e-16*ref\nrel = "
                   "1e-16*(1 + abs(x))");
    uppers = uppers_of(&spec);
    assert_true(uppers.bounds[METRIC_ABS] > 1.607114e-16 &&
                uppers.bounds[METRIC_ABS] < 1.02 * 1.628e-16);
    assert_true(uppers.bounds[METRIC_ULP] > 0.7960323 && uppers.bounds[METRIC_ULP] < 0.92);
    assert_true(!uppers.holds[0] && uppers.holds[1] && uppers.holds[2] && !uppers.holds[3]);
    spec_clear(&spec);
}

TEST(single_operations_and_exact_reductions_are_proved_tightly) {
    static const struct {
        const char *lines;
        double ulps;
    } cases[] = {
        {"reference = sqrt(x)\nformula = sqrt(x)\ninterval = [1e-20, 1e20]", 0.5},
        {"reference = 1/x\nformula = 1/x\ninterval = [1e-20, 1e20]", 0.5},
        {"reference = x/3\nformula = x/3\ninterval = [-1e-300, 1e-300]", 0.5},
        {"reference = x*x - 2\nformula = fma(x, x, -2)\ninterval = [0, 3]", 0.5},
        {"reference = x - 1\nformula = x - 1\ninterval = [0.5, 2]", 0},
        {"reference = x < 0.3 ? x/5 : x*x\nformula = x <= 0.3 ? x/5 : x*x\ninterval = [0, 1]", 0.5},
        {"reference = log(x)\nformula = (x - 1) - (x - 1)^2/2\ninterval = [1 - 2^-30, 1 + 2^-30]",
         0.51}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Spec spec;
        spec_of(&spec, "type = float64\n%s\n[require]\nulp = 0.52", cases[i].lines);
        const Uppers uppers = uppers_of(&spec);
        CHECK(uppers.bounds[METRIC_ULP] <= cases[i].ulps + 0.005 &&
                  uppers.bounds[METRIC_ULP] >= lesser(cases[i].ulps, 0.5) && uppers.holds[0],
              "%g for\n%s", uppers.bounds[METRIC_ULP], cases[i].lines);
        spec_clear(&spec);
    }
}

TEST(a_limit_is_not_proved_where_one_special_mismatches) {
    Spec spec;
    spec_of(&spec, "type = float64\nreference = x\nformula = x*((x - 0.375)/(x - 0.375))\ninterval "
                   "= [0.25, 0.5]\n[require]\nabs = 1");
    assert_false(uppers_of(&spec).holds[0]);
    spec_clear(&spec);
}

/* The reference is subnormal throughout, so there is no relative error to bound. */
TEST(a_relative_limit_is_not_proved_of_an_oversized_result) {
    for (int is_oversized = 0; is_oversized < 2; is_oversized++) {
        Spec spec;
        Plan plan;
        spec_of(&spec,
                "type = float64\nreference = x/2^1030\ninterval = [1, 1.5]\nformula = "
                "x/2^%d\n[require]\nrel = 1e-3",
                is_oversized ? 1022 : 1023);
        plan_init(&plan, &spec);
        assert_true(prove_uppers(&plan, (double[METRIC_COUNT]){0}, 0.04, NULL).holds[0] ==
                    !is_oversized);
        plan_clear(&plan);
        spec_clear(&spec);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_relative_limit_is_not_proved_of_an_oversized_result),
        cmocka_unit_test(a_bound_is_never_below_the_exhaustive_maximum),
        cmocka_unit_test(each_box_holds_its_errors_in_any_type_and_mode),
        cmocka_unit_test(large_errors_pass_through_each_operation),
        cmocka_unit_test(two_float64_kernels_are_bounded_as_tightly_as_by_gappa),
        cmocka_unit_test(single_operations_and_exact_reductions_are_proved_tightly),
        cmocka_unit_test(a_limit_on_many_branches_is_proved_only_if_it_holds),
        cmocka_unit_test(a_nan_from_a_difference_is_proved_only_where_it_is_one),
        cmocka_unit_test(a_limit_is_not_proved_where_one_special_mismatches),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
