/* Sweeps in every type and mode against the oracle's plain loop. */
#include "tests/support/oracle.h"

#include "base/util/numeral.h"

static int halve(mpfr_ptr y, mpfr_srcptr x, mpfr_rnd_t direction) {
    return mpfr_div_2ui(y, x, 1, direction);
}

static int invert(mpfr_ptr y, mpfr_srcptr x, mpfr_rnd_t direction) {
    return mpfr_ui_div(y, 1, x, direction);
}

static const struct {
    const char *text;
    MpfrFunction *reference;
    const char *formulas[3];
} functions[] = {{"sin(x)", mpfr_sin, {"x - x^3/6", "x", "fma(x*x, x/-6, x)"}},
                 {"cos(x)", mpfr_cos, {"1 - x*x/2", "1", "0"}},
                 {"exp(x)", mpfr_exp, {"(1 + x/8)^8", "1 + x", "0"}},
                 {"log(x)", mpfr_log, {"x - 1", "2*(x - 1)/(x + 1)", "-1/abs(x)"}},
                 {"sqrt(x)", mpfr_sqrt, {"sqrt(x)", "sqrt(x*x)", "x"}},
                 {"tanh(x)", mpfr_tanh, {"max(min(x, 1), -1)", "x/sqrt(1 + x*x)", "1"}},
                 {"x*x", mpfr_sqr, {"x*x", "x*x*1.125", "0"}},
                 {"x/2", halve, {"x/2", "x*0.25 + x*0.25", "x*0.5625"}},
                 {"1/x", invert, {"1/x", "2 - x", "x/(x*x)"}}};

static int atan2_of(mpfr_ptr result, mpfr_srcptr x, mpfr_srcptr y, mpfr_rnd_t direction) {
    return mpfr_atan2(result, y, x, direction);
}

static const struct {
    const char *text;
    int (*reference)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);
    const char *formulas[2];
} of_pairs[] = {{"x + y", mpfr_add, {"x + y", "max(x, y)"}},
                {"x*y", mpfr_mul, {"x*y", "0"}},
                {"x/y", mpfr_div, {"x/y", "x*(1/y)"}},
                {"pow(x, y)", mpfr_pow, {"1 + y*(x - 1)", "x*x"}},
                {"hypot(x, y)", mpfr_hypot, {"sqrt(x*x + y*y)", "max(abs(x), abs(y))"}},
                {"atan2(y, x)", atan2_of, {"y/x", "x < 0 ? copysign(pi, y) : y/(x + y*y/x/3)"}}};

/* At an end, or where a function crosses an edge of some type. */
static double random_start(const NumberType *type, size_t count) {
    const double places[] = {0,
                             1,
                             type->greatest,
                             type->least_normal,
                             2 * type->least_normal,
                             0.5,
                             11.09,
                             88.72,
                             87.33,
                             9.7,
                             256,
                             0x1p64,
                             0x1p-63,
                             0x1p-7,
                             709.78271289338397,
                             0x1p512,
                             0x1p-537,
                             random_scale(-16, 8)};
    const double place = RANDOM_ITEM(places) * (random_below(3) == 0 ? -1 : 1);
    const Ordinal ordinal = ordinal_of(type, type_round(type, place, ROUND_ZERO).value);
    return value_at(
        type, later(ordinal - (Ordinal)random_below(type->bits == 8 && count > 256 ? 256 : count),
                    ordinal_of(type, type->least)));
}

/* Returns their count. */
static size_t list_inputs(const NumberType *type, Input *inputs, size_t most) {
    size_t count = 0;
    double x = random_start(type, most) + 0.0;
    while (count < most && x <= type->greatest) {
        if (x == 0 && count > 0 && type->has_nan)
            inputs[count++].x = -0.0;
        inputs[count++].x = x;
        x = next_value(type, x);
    }
    return count;
}

static void check_properties(const Spec *spec, const Result *result, Input *inputs,
                             const double *results, size_t count, const char *text) {
    const NumberType *type = &spec->numerics.input;
    static double mirrored[RUN_SIZE];
    uint64_t drops = 0;
    uint64_t unlike = 0;
    for (size_t i = 0; i < count; i++)
        inputs[i].x = inputs[i].x == type->least && !type->has_nan ? inputs[i].x : -inputs[i].x;
    evaluate_spec(spec, kernels_at(0), inputs, count, mirrored);
    for (size_t i = 0; i < count; i++) {
        drops += i > 0 && results[i] < results[i - 1];
        const bool has_signed_zeros =
            spec->numerics.result.has_nan && (type->has_nan || inputs[i].x != 0);
        const bool mirrors = mirrored[i] == -results[i] &&
                             (!has_signed_zeros || signbit(mirrored[i]) != signbit(results[i]));
        unlike += !mirrors && !(isnan(results[i]) && isnan(mirrored[i])) &&
                  (type->has_nan || inputs[i].x != type->least);
    }
    CHECK(result->verdicts[1].violations == drops, "the drops differ for\n%s", text);
    CHECK(type->least == 0 || result->verdicts[2].violations == unlike,
          "the symmetry differs for\n%s", text);
}

/* Takes the results of the inputs, which are all of the text's. */
static void check_against_oracle(Spec *spec, Result *result, const char *text, Reference reference,
                                 const Input *inputs, size_t count, double *results) {
    Error error;
    const SweepOptions options = default_sweep_options();
    spec_of(spec, "%s", text);
    CHECK(analyse_spec(result, spec, &options, EXACT_IF_REQUIRED, &error), "%s\n%s", error.message,
          text);
    evaluate_spec(spec, kernels_at(0), inputs, count, results);
    Counts counts = {0};
    for (size_t i = 0; i < count; i++)
        oracle_count(&counts, &spec->numerics, reference, inputs[i], results[i]);
    oracle_check(&counts, result, text);
}

static void check_random_case(int bits) {
    static Input inputs[RUN_SIZE];
    static double results[RUN_SIZE];
    Text text = {0};
    const Numerics numerics = random_numerics(&text, bits);
    const size_t function = random_below(COUNT_OF(functions));
    const size_t count =
        list_inputs(&numerics.input, inputs, (200 + random_below(1000)) / (bits == 64 ? 4 : 1));
    text_printf(&text,
                "reference = %s\nformula = %s\ninterval = [%a, %a]\n[require]\nulp = 0.5\n"
                "monotonic = increasing\n%s",
                functions[function].text, RANDOM_ITEM(functions[function].formulas), inputs[0].x,
                inputs[count - 1].x, numerics.input.least < 0 ? "symmetry = odd" : "");
    Spec spec;
    Result result;
    check_against_oracle(&spec, &result, text_string(&text),
                         (Reference){.of_one = functions[function].reference}, inputs, count,
                         results);
    check_properties(&spec, &result, inputs, results, count, text_string(&text));
    result_clear(&result);
    spec_clear(&spec);
    text_clear(&text);
}

TEST(every_type_and_mode_follows_the_definitions) {
    for (int round = 0; round < case_count(600); round++)
        check_random_case(8 << round % 3);
}

TEST(doubles_follow_the_definitions) {
    for (int round = 0; round < case_count(150); round++)
        check_random_case(64);
}

TEST(pairs_of_any_two_types_follow_the_definitions) {
    enum { LONG_SIDE = 100, SHORT_SIDE = 5 };
    static Input inputs[RUN_SIZE];
    static double results[RUN_SIZE];
    for (int round = 0; round < case_count(300); round++) {
        Text text = {0};
        Numerics numerics = random_numerics(&text, 8 << round % 4);
        add_random_y(&numerics, &text);
        Input sides[MAX_ARITY][LONG_SIDE + 1];
        size_t counts[MAX_ARITY];
        const Variable along = (Variable)random_below(MAX_ARITY);
        for (Variable variable = 0; variable < MAX_ARITY; variable++) {
            counts[variable] = list_inputs(&numerics.arguments[variable], sides[variable],
                                           variable == along ? LONG_SIDE : SHORT_SIDE);
            CHECK(counts[variable] > 0, "no input of %s", numerics.arguments[variable].name);
            text_printf(&text, "interval%s = [%a, %a]\n", variable == VARIABLE_Y ? "_y" : "",
                        sides[variable][0].x, sides[variable][counts[variable] - 1].x);
        }
        const size_t count = counts[VARIABLE_X] * counts[VARIABLE_Y];
        for (size_t i = 0; i < count; i++)
            inputs[i] = (Input){sides[VARIABLE_X][i % counts[VARIABLE_X]].x,
                                sides[VARIABLE_Y][i / counts[VARIABLE_X]].x};
        const size_t function = random_below(COUNT_OF(of_pairs));
        text_printf(&text, "reference = %s\nformula = %s\n[require]\nulp = 0.5\n",
                    of_pairs[function].text, RANDOM_ITEM(of_pairs[function].formulas));
        Spec spec;
        Result result;
        check_against_oracle(&spec, &result, text_string(&text),
                             (Reference){.of_two = of_pairs[function].reference}, inputs, count,
                             results);
        result_clear(&result);
        spec_clear(&spec);
        text_clear(&text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_type_and_mode_follows_the_definitions),
        cmocka_unit_test(doubles_follow_the_definitions),
        cmocka_unit_test(pairs_of_any_two_types_follow_the_definitions)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
