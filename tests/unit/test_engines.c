/* The fast engine against MPFR on every input, on each vector path. */
#include "tests/support/oracle.h"

#include "base/util/numeral.h"
#include "evaluation/model/model.h"
#include "tests/support/engines.h"
#include "tests/support/references.h"

static Stretch random_stretch(const NumberType *type) {
    const uint64_t length = random_below(4) == 0 ? random_below(300) : 2000 + random_below(7000);
    const Ordinal size = 1 + (Ordinal)length / (type->bits == 16 ? 8 : 1);
    const double place = RANDOM_ITEM(hard_places) * (random_below(3) == 0 ? -1.0 : 1.0);
    Ordinal centre = ordinal_near(type, place);
    const uint64_t kind = random_below(6);
    if (kind == 0)
        centre = (Ordinal)random_below((uint64_t)ordinal_count(type));
    else if (kind < 3)
        centre += (Ordinal)random_below(2 * (uint64_t)largest_block(type)) - largest_block(type);
    const Ordinal first = later(
        earlier(centre - (Ordinal)random_below((uint64_t)size), ordinal_of(type, type->greatest)),
        ordinal_of(type, type->least) - type->has_infinity);
    return (Stretch){
        first, earlier(first + size, ordinal_of(type, type->greatest) + 1 + type->has_infinity)};
}

/* The reference's own Taylor polynomial, as good as float32 allows or spoilt a little. */
static void write_near_formula(Text *formula, const char *reference, double centre) {
    double values[NEAR_TERMS];
    near_coefficients(values, reference, centre, 512);
    static const double flaws[] = {0, 0, 0, 1e-7, -2e-7, 1e-6, 1e-4, -0.03, -0.6, -2};
    text_printf(formula, "poly(x - %a", centre);
    for (int i = 0; i < NEAR_TERMS; i++) {
        const double value = isnan(values[i]) ? 1 : values[i] * (1 + RANDOM_ITEM(flaws));
        text_printf(formula, ", %a", fabs(value) < FLT_MAX ? value : 1e38);
    }
    text_append(formula, ")");
}

static void write_formula(Text *formula, const char *reference, double centre) {
    static const char *const plain[] = {
        "x",     "1",     "0",         "1 - 2^-24", "1 + 2^-23", "x*(1 + 2^-23)",
        "x/2",   "3*x",   "x + 1",     "x*x",       "1/x",       "sqrt(x)",
        "0.7*x", "1.5*x", "x - x^3/6", "1 - x*x/2", "0.5 + x/4", "x*0.99964",
        "pi/2",  "-1",    "max(x, 0)", "2^-149",    "x^9"};
    if (random_below(5) < 2 || !isfinite(centre))
        text_append(formula, RANDOM_ITEM(plain));
    else
        write_near_formula(formula, reference, centre);
}

static void add_part(Text *text, const NumberType *type, Stretch stretch) {
    Ordinal ends[2];
    for (int side = LOW; side <= HIGH; side++)
        ends[side] = stretch.first + (Ordinal)random_below((uint64_t)(stretch.end - stretch.first));
    const double low = value_at(type, earlier(ends[LOW], ends[HIGH]));
    const double high = value_at(type, later(ends[LOW], ends[HIGH]));
    if (low != 0 && high != 0 && random_below(3) == 0)
        text_printf(text, " on [%s, %s]", hex_float(low).text, hex_float(high).text);
}

/* A factor that is near 1 on the stretch, or a term that is far from it. */
static void add_variation(Text *text, const Spec *spec) {
    static const char *const variations[] = {"*(1 + (x - M)/W)",
                                             "*abs(x/M)",
                                             "*(M/x)^2",
                                             "*max(0.5, 1 - (x - M)/W)",
                                             "*(1 + sin((x - M)/W))",
                                             "*(x < M ? 0 : 1)",
                                             "*sqrt((x - M)/W)",
                                             "*abs(ref)",
                                             "*abs(ref/R)",
                                             "*ref/R",
                                             "/2*(1 + abs(ref/R))",
                                             "*sqrt(abs(ref/R))",
                                             "*min(abs(ref/R), 1)",
                                             " + 2*abs(x)",
                                             " + 1e-5*abs(ref)",
                                             "*0 + 2^-24*abs(ref)",
                                             "*exp(x)",
                                             "/(1 + abs(ref))"};
    if (random_below(2) == 0)
        return;
    const double middle = spec->interval.least / 2 + spec->interval.greatest / 2;
    Evaluator evaluator;
    evaluator_init(&evaluator, &spec->reference);
    const Interval *reference = evaluate_between(&evaluator, middle, middle, FIRST_PRECISION);
    const double values[] = {middle, spec->interval.greatest - spec->interval.least,
                             mpfr_get_d(reference->ends[LOW].value, MPFR_RNDN)};
    evaluator_clear(&evaluator);
    static const char names[] = "MWR"; /* the middle, the width and the reference there */
    for (const char *next = RANDOM_ITEM(variations); *next != '\0'; next++) {
        const char *name = strchr(names, *next);
        const double value = name != NULL ? values[name - names] : 0;
        if (name == NULL)
            text_append_char(text, *next);
        else
            text_printf(text, "(%a)", isnormal(value) ? value : 1);
    }
}

/* Limits among the errors, where they are hardest to count. */
static void add_limits(Text *text) {
    Spec spec;
    spec_of(&spec, "%s", text_string(text));
    double sizes[METRIC_COUNT];
    json_decref(tally_by(&spec, default_sweep_options(), sizes));
    static const double shares[] = {0.3, 0.9, 0.999, 1.01};
    static const char *const round_limits[] = {"0.5",   "1",     "2",   "0",
                                               "2^-24", "2^-23", "1/3", "0.3"};
    text_append(text, "[require]\n");
    for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
        const bool is_usable = sizes[metric] > 1e-190 && sizes[metric] < 1e190;
        text_printf(text, "%s = (%s)", metric_names[metric],
                    is_usable && random_below(3) > 0
                        ? rounded(sizes[metric] * RANDOM_ITEM(shares), 6).text
                        : RANDOM_ITEM(round_limits));
        add_variation(text, &spec);
        add_part(text, &spec.numerics.input, spec.interval.ordinals);
        text_append(text, "\n");
    }
    spec_clear(&spec);
    text_append(text, "range = [-1, 1]\nmonotonic = increasing\n");
    if (random_below(2) == 0)
        text_printf(text, "exact_cases = yes\nsteps = %d\n",
                    (int)random_below(1 << random_below(8)));
}

/* After the lines that give the types. A formula's constants must fit its arithmetic. */
static void compare_random_case(Text *text, const NumberType *type, const char *reference) {
    const Stretch stretch = random_stretch(type);
    text_printf(text, "reference = %s\ninterval = [%s, %s]\nformula = ", reference,
                hex_float(value_at(type, stretch.first)).text,
                hex_float(value_at(type, stretch.end - 1)).text);
    write_formula(text, reference, value_at(type, (stretch.first + stretch.end) / 2));
    text_append(text, "\n");
    add_limits(text);
    text_append(text, type->least < 0 ? "symmetry = odd\n" : "");
    compare_engines(text_string(text));
    text_clear(text);
}

TEST(random_cases_agree) {
    for (int i = 0; i < slow_case_count(200); i++)
        compare_random_case(&(Text){0}, &float32_type,
                            hard_references[(size_t)i % COUNT_OF(hard_references)]);
}

TEST(random_cases_agree_in_every_type_and_mode) {
    for (int i = 0; i < slow_case_count(200); i++) {
        Text text = {0};
        Numerics numerics;
        do {
            text_clear(&text);
            numerics = random_numerics(&text, i % 4 == 0 ? 16 : 32);
        } while (numerics.arithmetic.precision < FLT_MANT_DIG);
        compare_random_case(&text, &numerics.input, RANDOM_ITEM(hard_references));
    }
}

static void check_few_go_to_mpfr(const char *text) {
    Spec spec;
    Plan plan;
    Candidate candidate;
    SweepResult result;
    Error error;
    const SweepOptions options = default_sweep_options();
    spec_of(&spec, "%s", text);
    plan_init(&plan, &spec);
    CHECK(candidate_prepare(&candidate, &spec, options.kernels, 1, &error) &&
              sweep(&plan, &candidate, &options, &result, &error),
          "%s", error.message);
    CHECK(result.mpfr_calls < result.tally.inputs / 1000, "%s inputs for\n%s",
          grouped(result.mpfr_calls).text, text);
    sweep_result_clear(&result);
    candidate_clear(&candidate);
    plan_clear(&plan);
    spec_clear(&spec);
}

/* The engines would agree even if every input went to MPFR. Here few may. */
TEST(traps_send_few_inputs_to_mpfr) {
    static const char *const traps[][4] = {
        {"sin(x)", "x", "[2^-80, 2^-79]"},
        {"1.5*sin(x)", "1.5*x", "[2^-60, 2^-59]"},
        {"tanh(x)", "1 - 2^-24", "[1e20, 2e20]"},
        {"atan(x)", "pi/2", "[1e20, 2e20]"},
        {"exp(x)", "0", "[-2e20, -1e20]"},
        {"exp(x)", "1", "[1, 2]"},
        {"sin(x)", "0", "[1e30, 2e30]"},
        {"sin(x*pi/180)", "0.5", "[1e7, 2e7]"},
        {"0.7*x", "0.7*x", "[1, 2]"},
        {"x^3 - x/3", "x*(-1/3)", "[2^-60, 2^-59]"},
        {"1 + erf(x)", "0", "[-10, -5]"},
        {"sin(x)/x", "1", "[2^-60, 2^-59]"},
        {"(exp(2*x)-1)/(exp(2*x)+1)", "1", "[1e20, 2e20]"},
        {"exp(x)/(1+exp(x))", "1", "[1e3, 2e3]"},
        {"2/(1+exp(-2*x))-1", "x", "[2^-100, 2^-99]"},
        {"log(cosh(x))", "x", "[1e20, 2e20]"},
        {"log(exp(x)-1)", "x", "[1e10, 2e10]"},
        {"log(x+sqrt(x^2+1))", "-40", "[-2e20, -1e20]"},
        {"sin(pi*x)/(pi*x)", "0", "[2^23, 2^24]"},
        {"1/tanh(x) - 1/x", "x/3", "[2^-60, 2^-59]"},
        {"x - tanh(x)", "x", "[2^24, 2^25]"},
        {"x*tanh(exp(x))", "x", "[2^40, 2^41]", "rounding = down"},
        {"sigmoid(x)*(1 + x*(1 - sigmoid(x)))", "1 - 2^-24", "[2^40, 2^41]"},
        {"x + sin(x)^2", "x", "[2^70, 2^71]"},
        {"sin(pi/2*tanh(x))", "1", "[64, 1024]"},
        {"fmod(x, 2*pi)", "1", "[2^70, 2^71]"},
        {"sin(x)", "x", "[2^-80, 2^-79]", "rounding = down"},
        {"exp(x)", "x*2^127", "[88, 1000]", "rounding = zero"},
        {"x/(1 + exp(-x))", "x", "[1e3, 4e3]", "rounding = down"},
        {"x/2*(1 + erf(x/sqrt(2)))", "x", "[1e20, 2e20]", "rounding = zero"},
        {"log(1 + exp(x))", "x", "[1e20, 2e20]", "rounding = up"},
        {"exp(x)", "0", "[-200, -80]", "subnormals = flush"},
        {"log(x)", "-1/abs(x)", "[-2^-126, 2^-126]", "subnormals = flush"},
        {"exp(x)", "x", "[10, 120]", "result_type = float16"},
        {"2*sin(x)", "x", "[1e30, 2e30]", "result_type = q15\narithmetic = float32"},
        {"sin(pi/2*x)", "1", "[0.99, 1]", "type = q31\narithmetic = float64"}};
    for (size_t i = 0; i < COUNT_OF(traps); i++) {
        char *text = format_string(
            "reference = %s\nformula = %s\ninterval = %s\n%s\n[require]\nulp = 1\nrel = 1",
            traps[i][0], traps[i][1], traps[i][2], traps[i][3] != NULL ? traps[i][3] : "");
        check_few_go_to_mpfr(text);
        free(text);
    }
}

TEST(known_traps_agree) {
    static const char *const traps[][3] = {
        {"sin(x)", "x", "[0x1p-80, 0x1.004p-80]"},
        {"cos(x)", "1 - 2^-24", "[0x1p-80, 0x1.004p-80]"},
        {"1.5*sin(x)", "1.5*x", "[0x1p-60, 0x1.004p-60]"},
        {"x/2*(1+erf(x/sqrt(2)))", "x/2", "[-2^-137, 2^-137]"},
        {"tanh(x)", "1 - 2^-24", "[1e20, 1.001e20]"},
        {"exp(x)", "2^-149", "[-1.001e20, -1e20]"},
        {"exp(x)", "3.4e38 + (x - 88.722)*3.4e38", "[88.7, 88.75]"},
        {"3*x", "3*x", "[1, 1.002]"},
        {"0.7*x", "0.7*x", "[1.5, 1.502]"},
        {"sin(x*pi/180)", "0.5", "[1e7, 1.001e7]"},
        {"sin(x)", "0", "[1e30, 1.001e30]"},
        {"log(x)", "x - 1", "[0.9995, 1.0005]"},
        {"log(1+exp(x))", "x", "[2^40 - 2^27, 2^40 + 2^27]"},
        {"exp(x)/(1+exp(x))", "1", "[1e30, 1.00001e30]"}};
    for (size_t i = 0; i < COUNT_OF(traps); i++) {
        char *text = format_string("reference = %s\nformula = %s\ninterval = %s\n[require]\nulp = "
                                   "1\nrel = 1\n[claim]\nulp = 0.5\n",
                                   traps[i][0], traps[i][1], traps[i][2]);
        compare_engines(text);
        free(text);
    }
}

/* Each is nearer to the line than 2^-860, and on a side that only the directed modes can see. */
TEST(asymptotes_agree) {
    static const char *const asymptotes[][3] = {{"x/(1 + exp(-x))", "x", ""},
                                                {"x/(1 + exp(x))", "x", "-"},
                                                {"x/2*(1 + erf(x/sqrt(2)))", "x", ""},
                                                {"log(1 + exp(x))", "x", ""},
                                                {"log(1 + exp(-x))", "-x", "-"},
                                                {"abs(x) - exp(-x^2) + 1", "1 - x", "-"},
                                                {"min(x, 0)*tanh(x) - 2", "-x - 2", "-"},
                                                {"-(x*tanh(x)) + exp(-2*x)*x^2", "-x", ""},
                                                {"x/(1 + exp(-2*x)) + exp(-x)", "x", ""}};
    static const char *const roundings[] = {"up", "down"};
    for (size_t i = 0; i < 2 * COUNT_OF(asymptotes); i++) {
        const char *const *asymptote = asymptotes[i / 2];
        char *text = format_string(
            "reference = %s\nformula = %s\ninterval = [%s1500, %s1500 + 0.02]\nrounding = %s",
            asymptote[0], asymptote[1], asymptote[2], asymptote[2], roundings[i % 2]);
        compare_engines(text);
        free(text);
    }
}

/* The stretches above are short, so here is one over which chunks are whole runs. */
TEST(a_long_stretch_agrees) {
    compare_engines(
        "reference = exp(x)\ninterval = [0x1.f8p-5, 0x1.08p-4]\nformula = poly(x, 1, 1, 1/2, 1/6)\n"
        "[require]\nulp = 5.5\nabs = 6e-7\nrel = 6e-7\nmonotonic = increasing\n");
}

TEST(errors_that_equal_a_limit_need_no_mpfr) {
    static const char *const ties[][4] = {
        {"x/3", "x/3", "1", "ulp = 1/3"},
        {"0.7*x", "0.7*x", "1", "ulp = 0.3"},
        {"x + 0.1", "x", "2^-70", "abs = 0.1"},
        {"x", "x/2", "3", "rel = 1/2"},
        {"x/3", "x/4", "3", "rel = 1/4"},
        {"sin(x)", "0", "1e20", "rel = 1"},
        {"sin(x)", "2^-100", "1e20", "rel = 1"},
        {"tanh(x)", "1 - 2^-24", "1e10", "rel = 2^-24"},
        {"sin(x)", "x/2", "2^-70", "rel = 0.5"},
        {"exp(-x)", "0", "520", "abs = 1e-5*abs(ref)"},
        {"exp(-x)", "0", "1e30", "abs = abs(ref)/2"},
        {"x/3", "x/3", "0.25", "ulp = 1/3\n[claim]\nabs = 2^-31/3"}};
    for (size_t i = 0; i < COUNT_OF(ties); i++) {
        for (int is_long = 0; is_long < 2; is_long++) {
            Text text = {0};
            text_printf(
                &text,
                "reference = %s\nformula = %s\ninterval = [%s, %s*(1 + 2^%d)]\n%s[require]\n%s",
                ties[i][0], ties[i][1], ties[i][2], ties[i][2], is_long ? -2 : -13,
                i == COUNT_OF(ties) - 1 && !is_long ? "result_type = q31\narithmetic = float64\n"
                                                    : "",
                ties[i][3]);
            if (is_long)
                check_few_go_to_mpfr(text_string(&text));
            else
                compare_engines(text_string(&text));
            text_clear(&text);
        }
    }
}

TEST(ties_agree) {
    static const char *const references[] = {"x/3", "0.7*x", "x + 0.1", "x/5 - 1/3",
                                             "3*x", "1/3",   "abs(x)/7"};
    static const char *const limits[] = {"1/3", "2/3", "0.1", "0.2", "0.3",     "0.4",
                                         "1/2", "1/7", "3/7", "1",   "2^-25/3", "4/3"};
    for (int i = 0; i < case_count(50); i++) {
        static const char *const types[] = {"float32", "float32", "float16", "q15", "int16"};
        const char *reference = RANDOM_ITEM(references);
        const float start =
            RANDOM_ITEM(((float[]){0x1p-30F, 0.01F, 0.7499F, 1.6666F, 2.9999F, 1000}));
        char *text = format_string("reference = %s\nformula = (%s)*%s\ninterval = [%a, "
                                   "%a]\nresult_type = %s\narithmetic = float32\n"
                                   "rounding = %s\n[require]\nulp = %s\nrel = %s\nabs = %s",
                                   reference, reference,
                                   RANDOM_ITEM(((const char *[]){"1", "1", "0.5", "0.75", "0"})),
                                   start, start * (1 + 0x1p-13), RANDOM_ITEM(types),
                                   random_below(2) == 0 ? "nearest" : "up", RANDOM_ITEM(limits),
                                   RANDOM_ITEM(limits), RANDOM_ITEM(limits));
        compare_engines(text);
        free(text);
    }
}

/* t passes a few twelfths within the interval, or stays beside one. */
TEST(random_piecewise_cases_agree) {
    static const char *const outsides[] = {"", "", "exp", "sin", "x*"};
    for (int i = 0; i < case_count(50); i++) {
        const double middle = RANDOM_ITEM(((double[]){1, -0.7, 3e-20, 5e9}));
        Text text = {0};
        text_printf(&text, "interval = [%a - %a, %a + %a]\nreference = %s", middle,
                    fabs(middle) * 0x1p-12, middle, fabs(middle) * 0x1p-12, RANDOM_ITEM(outsides));
        Text shape = {0};
        append_piecewise(&shape, "t", 2);
        text_printf(&text, "%s\nformula = ", text_string(&shape));
        if (random_below(2) == 0)
            text_append(&text, text_string(&shape));
        else
            append_piecewise(&text, "t", 2);
        text_printf(&text, "\n[let]\nt = (x - %a)*%a + %d/12\n", middle,
                    RANDOM_ITEM(((double[]){1, 1e3, 4096})) / middle, (int)random_below(25) - 12);
        add_limits(&text);
        compare_engines(text_string(&text));
        text_clear(&shape);
        text_clear(&text);
    }
}

/* All of a run, or some among finite ones; and beside references that overflow or are NaN. */
TEST(results_that_are_not_finite_are_counted_in_bulk) {
    static const char *const formulas[] = {
        "x*3e38",
        "-x*3e38",
        "sqrt(-x)",
        "(x*3e38 - x*3e38) + 1",
        "0.01/(floor(x*4096) - 3*floor(x*4096/3))",
        "sqrt(floor(x*4096) - 3*floor(x*4096/3) - 1) + 1/(x - 88.75)"};
    static const char *const references[] = {"sin(x*x*x)", "exp(x)", "sqrt(88.73 - x)"};
    for (size_t i = 0; i < COUNT_OF(formulas) * COUNT_OF(references); i++) {
        char *text = format_string(
            "formula = %s\nreference = %s\ninterval = [88.65, 88.8]\n[require]\nabs = 0.5",
            formulas[i % COUNT_OF(formulas)], references[i / COUNT_OF(formulas)]);
        compare_engines(text);
        free(text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(results_that_are_not_finite_are_counted_in_bulk),
        cmocka_unit_test(known_traps_agree),
        cmocka_unit_test(asymptotes_agree),
        cmocka_unit_test(traps_send_few_inputs_to_mpfr),
        cmocka_unit_test(a_long_stretch_agrees),
        cmocka_unit_test(random_cases_agree),
        cmocka_unit_test(random_cases_agree_in_every_type_and_mode),
        cmocka_unit_test(errors_that_equal_a_limit_need_no_mpfr),
        cmocka_unit_test(ties_agree),
        cmocka_unit_test(random_piecewise_cases_agree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
