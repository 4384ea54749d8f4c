/* On random formulas: their text reads back, and their shares add up to the judge's error. */
#include "tests/support/support.h"

#include "result/single_point.h"
#include "tools/explain/shares.h"

static void append_random(Text *text, int depth) {
    static const char *const leaves[] = {"x",    "x",     "x",        "t",     "0.1",   "(-3)",
                                         "pi",   "(1/3)", "1.25e-7",  "1e10",  "(-0)",  "2^-60",
                                         "1200", "e",     "0.000123", "2^0.5", "(-7/9)"};
    static const char *const forms[] = {"(@ + @)",
                                        "(@ - @)",
                                        "(@*@)",
                                        "(@*@)",
                                        "(@/(1 + @^2))",
                                        "(-@)",
                                        "@^3",
                                        "fma(@, @, @)",
                                        "sqrt(abs(@))",
                                        "min(@, @)",
                                        "floor(@)",
                                        "sign(@)",
                                        "copysign(@, @)",
                                        "(@ < @ ? @ : @)",
                                        "(!(@ >= @) + (@ != @))",
                                        "(@ && @)",
                                        "rint(@ - @)",
                                        "ldexp(@, 3*x)",
                                        "table(clamp(@, 0, 2), 0.1, -1/3, pi)"};
    if (depth == 0) {
        text_printf(text, "(%s)", RANDOM_ITEM(leaves));
        return;
    }
    text_append(text, "(");
    for (const char *next = RANDOM_ITEM(forms); *next != '\0'; next++) {
        if (*next == '@')
            append_random(text, (int)random_below((uint64_t)depth));
        else
            text_append_char(text, *next);
    }
    text_append(text, ")");
}

/* False if a constant of the formula is too large for its type. */
static bool read_random(Spec *spec, const char *keys) {
    Text text = {0};
    text_printf(&text, "reference = sin(x)\ninterval = all\n%s\nformula = ", keys);
    append_random(&text, 4);
    text_append(&text, "\n[let]\nt = x - 0.7\n");
    const bool is_read = spec_from_text(spec, "random", text.data, &(Error){0});
    text_clear(&text);
    return is_read;
}

TEST(a_formula_reads_back_from_its_text) {
    int checked = 0;
    for (int round = case_count(500); round > 0; round--) {
        Spec spec;
        if (read_random(&spec, "type = float64")) {
            char *text = expr_text(&spec.expr, (NodeNames){0}, spec.formula, 1 << 16);
            Spec again;
            spec_of(&again, "type = float64\nreference = x\ninterval = all\nformula = %s", text);
            CHECK(expr_import(&spec.expr, &again.expr, again.formula) == spec.formula,
                  "%s became %s", spec.texts[KEY_FORMULA], text);
            spec_clear(&again);
            free(text);
            checked++;
        }
        spec_clear(&spec);
    }
    assert_true(checked > 0);
}

static bool are_steps_finite(const FormulaTrace *trace) {
    for (NodeId id = 0; id <= trace->root; id++)
        if (!isfinite(trace->nodes[id].value))
            return false;
    return true;
}

/* A formula has none if it sits exactly on a jump. */
static bool has_own_share(const Explanation *explanation) {
    for (size_t i = 0; i < explanation->count; i++)
        if (explanation->shares[i].kind == SHARE_FORMULA)
            return true;
    return false;
}

TEST(the_shares_leave_no_remainder) {
    static const char *const keys[] = {"",
                                       "rounding = up",
                                       "subnormals = flush",
                                       "type = float64",
                                       "type = bfloat16",
                                       "arithmetic = float16",
                                       "type = q4.12\narithmetic = float32"};
    int checked = 0;
    for (int round = case_count(500); round > 0; round--) {
        Spec spec;
        Explanation *explanation = allocate(1, sizeof(Explanation));
        if (read_random(&spec, RANDOM_ITEM(keys))) {
            const double x = (double)random_below(1000000) / 250000 - 2;
            const Input input = {.x = type_round(&spec.numerics.input, x, ROUND_NEAREST).value};
            assert_true(judge_formula_at(&spec, input, &explanation->point, &(Error){0}));
            FormulaTrace trace;
            trace_init(&trace, &spec, input);
            split_error(explanation, &trace);
            checked += has_own_share(explanation) && are_steps_finite(&trace);
            CHECK(explanation->remainder == 0 || !are_steps_finite(&trace) ||
                      !has_own_share(explanation),
                  "%s at %a leaves %g", spec.texts[KEY_FORMULA], input.x, explanation->remainder);
            trace_clear(&trace);
        }
        explanation_free(explanation);
        spec_clear(&spec);
    }
    assert_true(checked > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_formula_reads_back_from_its_text),
                                       cmocka_unit_test(the_shares_leave_no_remainder)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
