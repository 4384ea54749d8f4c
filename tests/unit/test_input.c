/* Input as people write it, and input that must be refused. */
#include "tests/support/support.h"

#include "evaluation/formula/operations.h"

static bool same_expression(const Spec *a, NodeId first, const Spec *b, NodeId second) {
    Expr both = {0};
    const NodeId imported = expr_import(&both, &a->expr, first);
    const bool is_same = expr_import(&both, &b->expr, second) == imported;
    expr_clear(&both);
    return is_same;
}

TEST(pasted_forms_are_the_clean_ones) {
    static const char *const pairs[][2] = {
        {"0.5f*x + .5 + 1.*x", "0.5*x + 0.5 + 1*x"},
        {"1E-005*x", "0.00001*x"},
        {"1.0d0*x + 2.5D-1", "1*x + 0.25"},
        {"0.333_331*x", "0.333331*x"},
        {"0x1.555552p-3f*x", "11184809/2^26*x"},
        {"x + -0.16", "x + (-0.16)"},
        {"x*x;", "x*x"},
        {"x*x,", "x*x"},
        {"M_PI*x + M_PI_2", "pi*x + pi/2"},
        {"sinf(x) + fabsf(x) + fmaf(x, x, 1)", "sin(x) + abs(x) + fma(x, x, 1)"},
        {"std::erff(x)", "erf(x)"},
        {"pow(x, 3) + x**3", "x^3 + x^3"},
        {"ln(x)", "log(x)"},
        {"x \u2212 \u03C0\u00D7x", "x - pi*x"},
        {"x\u00B3 + x\u207B\u00B9\u2070", "x^3 + x^-10"},
        {"x*1.66\u00D710^-1", "x*0.166"},
        {"x/1.66 \u00D7 10\u207B\u00B9", "x/0.166"},
        {"2pi*x", "2*pi*x"},
        {"0.5 x^3", "0.5*x^3"},
        {"x (1 - x^2 (3 - 2 x^2))", "x*(1 - x^2*(3 - 2*x^2))"},
        {"16x(pi-x)", "16*x*(pi - x)"},
        {"3b-5*x", "3/32*x"},
        {"1.5*^-3*x", "0.0015*x"},
        {"-x^2", "-(x^2)"},
        {"2^-x", "2^(-x)"},
        {"2^3^2*x", "512*x"},
        {"poly(x,1,2,3)", "1 + x*(2 + x*3)"},
        {"x /* C */ + 1 // C++", "x + 1"},
        {"\"x + 1\" # quoted", "x + 1"},
        {"x +\n    # a comment\n\t1", "x + 1"},
        {"x ; a comment", "x"},
        {"x [1 + x]", "x*(1 + x)"}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        Spec specs[2];
        for (int side = 0; side < 2; side++)
            spec_of(&specs[side], "interval = all\nformula = x\nreference = %s\n", pairs[i][side]);
        CHECK(same_expression(&specs[0], specs[0].reference_as_written, &specs[1],
                              specs[1].reference_as_written),
              "%s", pairs[i][0]);
        spec_clear(&specs[0]);
        spec_clear(&specs[1]);
    }
}

TEST(intervals_have_many_spellings) {
    static const char *const spellings[] = {"[-1, 2.5]", "[-1;2.5]",        "[-1 ; 2.5]",
                                            "-1..2.5",   "-1.0..2.5",       "-1:2.5",
                                            "[-1,2.5];", "'[\u22121, 5/2]'"};
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        Spec spec;
        spec_of(&spec, "reference = x\nformula = x\ninterval = %s", spellings[i]);
        CHECK(spec.interval.values[LOW] == -1 && spec.interval.values[HIGH] == 2.5, "%s",
              spellings[i]);
        spec_clear(&spec);
    }
}

static void check_bytes(const char *bytes, size_t length, const char *title) {
    Spec clean;
    Spec spec;
    Document document = {0};
    Text text = {0};
    Error error;
    text_append_bytes(&text, bytes, length);
    spec_of(&clean, "reference = sin(x)\ninterval = [0, 1]\nformula = 0.5*x");
    CHECK(document_read(&document, "test", &text, &error) &&
              spec_from_document(&spec, &document, "test", NULL, &error),
          "%s", error.message);
    assert_true(same_expression(&spec, spec.formula, &clean, clean.formula));
    assert_string_equal(spec.texts[KEY_TITLE], title);
    assert_int_equal(spec.requirement_count, 1);
    spec_clear(&spec);
    spec_clear(&clean);
    text_clear(&text);
}

TEST(files_have_many_encodings) {
    static const char plain[] =
        "# caf\xe9\r\n\tTITLE\t=\tbin\xe4r #3  # note\r\nReference=sin(x) \r\ninterval = [0, "
        "1]\r\nformula = A*x\r\n[ LET ]\r\n  A = 0.5\r\n[Require] ; c\r\nABS = 1";
    check_bytes(plain, sizeof plain - 1, "bin\u00E4r #3");
    for (size_t is_big = 0; is_big < 2; is_big++) {
        char wide[2 * sizeof plain] = {is_big ? '\xfe' : '\xff', is_big ? '\xff' : '\xfe'};
        for (size_t i = 0; i + 1 < sizeof plain; i++)
            wide[2 + 2 * i + is_big] = plain[i];
        check_bytes(wide, sizeof wide, "bin\u00E4r #3");
        check_bytes(wide + 2, sizeof wide - 2, "bin\u00E4r #3");
    }
    static const char marked[] = "\uFEFFtitle = 'a # b'\rreference = sin(x)\rinterval = [0, "
                                 "1]\rformula = 0.5*x\r[require]\rabs = 1\r";
    check_bytes(marked, sizeof marked - 1, "a # b");
}

static void check_refusal(const char *text, const char *expected) {
    Spec spec;
    Error error;
    CHECK(!spec_from_text(&spec, "f", text, &error), "accepted:\n%.300s", text);
    CHECK(strstr(error.message, expected) != NULL, "expected '%s' in:\n%s", expected,
          error.message);
    spec_clear(&spec);
}

TEST(mistakes_are_named_with_their_place) {
    static const char *const cases[][2] = {
        {"formula = x\nformla = x", "f:4:1: unknown key 'formla'; did you mean 'formula'?"},
        {"formula = x\n[requre]", "f:4:1: unknown section [requre]; did you mean 'require'?"},
        {"formula = x\n[require]\nulps = 1",
         "f:5:1: unknown key 'ulps' in [require]; did you mean 'ulp'?"},
        {"formula = x\nabs = 1", "belongs under [require]"},
        {"formula = sqr(x)", "f:3:11: unknown function 'sqr'; did you mean 'sqrt'?"},
        {"formula = x*a\n[let]\nA = 1", "f:3:13: unknown name 'a'; did you mean 'A'?"},
        {"formula = x +\n   \u03C0*(x", "f:4:8: expected ')'"},
        {"formula = a\n[let]\na = b\nb = a + x", "f:6:5: circular"},
        {"formula = a\n[let]\na = sin(x)", "f:5:5: a formula cannot use sin"},
        {"formula = x^0.5", "not a whole number"},
        {"formula = x\nFormula = x", "f:4:1: 'formula' is given twice; the first is on line 3"},
        {"formula = 0,5*x", "f:3:12: this looks like a decimal comma"},
        {"formula = poly(x, 1, 0,5)", "decimal comma"},
        {"formula = abs(0,5*x)", "decimal comma"},
        {"formula = x\n[require]\nabs = 0,001", "decimal comma"},
        {"formula = x\n[require]\nrange = [0,5; 1,5]", "decimal comma"},
        {"formula = x\n[require]\nexact_at = 0,5", "decimal comma"},
        {"formula = 1/2x", "f:3:14: ambiguous"},
        {"formula = 2^3x", "ambiguous"},
        {"formula = 3b-5\n[let]\nb = x", "ambiguous"},
        {"formula = x*0x3f800000", "bit pattern"},
        {"formula = 1 000*x", "expected an operator"},
        {"formula = x*A\n[let]\nA = 1; B = 2", "expected an operator"},
        {"formula = x/0", "division by zero"},
        {"formula = x*1e39", "too large for float32"},
        {"formula = x\n[let]\npi = 3", "built in"},
        {"formula = x\n[require]\nrange = [1, 0]", "f:5:9: the interval is reversed"},
        {"formula = x\n[require]\nrange = [0.1, 0.1]", "the interval is empty"},
        {"formula = x\n[require]\nrange = [0, x]", "depends on x"},
        {"formula = x\n[require]\nabs = -1", "negative"},
        {"formula = x\n[require]\nsymmetry = both", "'even' or 'odd'"},
        {"formula = x\nsource = f.c", "cannot be used with"},
        {"source = f.c", "missing 'symbol'"},
        {"source = f.c\nsymbol = f\n[require]\nexact_abs = 1", "needs a formula"},
        {"source = f.c\nsymbol = f\nsignature = double f(double)",
         "this signature has double where the type is float32"},
        {"source = f.c\nsymbol = f\nsignature = float f(float, float)", "unknown signature"},
        {"source = f.c\nsymbol = f\nsignature = void f(float, float*, float*)", "choose one"},
        {"formula = 1e999999999*x", "limit"},
        {"formula = 9^9^9^9*x", "limit"},
        {"formula = (10^1000)^1000*x", "limit"},
        {"formula = (x^1000)^1000", "limit"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *text = format_string("reference = sin(x)\ninterval = [0, 1]\n%s", cases[i][0]);
        check_refusal(text, cases[i][1]);
        free(text);
    }
}

TEST(size_has_limits) {
    static const char *const pieces[][2] = {{"(", "nested deeper"},
                                            {"-", "nested deeper"},
                                            {"2^", "nested deeper"},
                                            {"x + ", "operations"},
                                            {"1", "digits"}};
    for (size_t i = 0; i < COUNT_OF(pieces); i++) {
        Text text = {0};
        text_append(&text, "reference = x\ninterval = all\nformula = ");
        text_repeat(&text, pieces[i][0], 100000);
        text_append(&text, "x");
        check_refusal(text_string(&text), pieces[i][1]);
        text_clear(&text);
    }
}

/* Written out, this would have 2^200 terms. */
TEST(names_are_shared_and_not_expanded) {
    Text text = {0};
    text_append(&text, "reference = x\ninterval = all\nformula = a200\n[let]\na0 = x\nspare = 1\n");
    for (int i = 1; i <= 200; i++)
        text_printf(&text, "a%d = a%d + a%d\n", i, i - 1, i - 1);
    Spec spec;
    spec_of(&spec, "%s", text_string(&text));
    assert_int_equal(total_operations(count_operations(&spec.expr, spec.formula)), 200);
    assert_string_equal(text_string(&spec.warnings), "test:6:1: warning: 'spare' is never used\n");
    spec_clear(&spec);
    text_clear(&text);
}

static void check_acceptance(const char *text) {
    Spec spec;
    Error error;
    CHECK(spec_from_text(&spec, "f", text, &error), "%s", error.message);
    spec_clear(&spec);
}

/* Each text is: before, `opening` repeated, middle, `closing` repeated, after. */
TEST(each_documented_limit_is_reached_and_not_passed) {
    static const char head[] = "interval = all\nformula = x\nreference = ";
    static const struct {
        size_t most;
        const char *before, *opening, *middle, *closing, *after, *refusal;
    } limits[] = {{1000, "", "(", "x", ")", "", "nested deeper"},
                  {1000, "", "-", "x", "", "", "nested deeper"},
                  {1000, "", "abs(", "x", ")", "", "nested deeper"},
                  {999, "a\n[let]\na = ", "(", "x", ")", "", "nested deeper"},
                  {19999, "", "x+", "x", "", "", "operations and constants"},
                  {500, "", "sin(", "x", ")", "", "function calls"},
                  {2000, "x*", "1", "", "", "", "digits"},
                  {63, "", "a", "\n[let]\n", "a", " = x", "longer than"},
                  {63, "x\n[require]\nexact_at = 1", ", 1", "", "", "", "points"}};
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        for (size_t count = limits[i].most; count <= limits[i].most + 1; count++) {
            Text text = {0};
            text_printf(&text, "%s%s", head, limits[i].before);
            text_repeat(&text, limits[i].opening, count);
            text_append(&text, limits[i].middle);
            text_repeat(&text, limits[i].closing, count);
            text_append(&text, limits[i].after);
            if (count == limits[i].most)
                check_acceptance(text_string(&text));
            else
                check_refusal(text_string(&text), limits[i].refusal);
            text_clear(&text);
        }
    }
    static const char *const values[][3] = {
        {"x^1024", "x^1025", "1024"},
        {"(x^100)^100", "x*(x^100)^100", "degree"},
        {"x*1e5000", "x*1e5001", "exponent"},
        {"x*1e-5000", "x*1e-5001", "exponent"},
        {"x\n[require]\nabs = 1e200", "x\n[require]\nabs = 1e200*(1 + 1e-30)", "1e200"},
        {"x\n[require]\nrel = 1e-200", "x\n[require]\nrel = 1e-200*(1 - 1e-30)", "1e-200"},
        {"x\n[require]\nulp = 0", "x\n[require]\nulp = -1e-400", "negative"}};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        char *good = format_string("%s%s", head, values[i][0]);
        char *bad = format_string("%s%s", head, values[i][1]);
        check_acceptance(good);
        check_refusal(bad, values[i][2]);
        free(good);
        free(bad);
    }
}

TEST(a_suggestion_is_of_the_same_kind) {
    static const char *const cases[][3] = {{"x", "sigmod(x)", "; did you mean 'sigmoid'?"},
                                           {"x", "lgama(x)", "; did you mean 'lgamma'?"},
                                           {"x", "soft_plus(x)", "; did you mean 'softplus'?"},
                                           {"x", "Sin(x)", "; did you mean 'sin'?"},
                                           {"flor(x)", "x", "; did you mean 'floor'?"},
                                           {"x*cso(1)", "x", "; did you mean 'cos'?"},
                                           {"x", "mni(x, 1)", "; did you mean 'min'?"},
                                           {"x", "cot(x)", "; write 1/tan(x)"},
                                           {"reluf(x)", "x", "; write max(x, 0)"},
                                           {"x", "selu(x)", ""},
                                           {"x", "j2(x)", ""},
                                           {"x", "k0(x)", ""},
                                           {"x", "log3(x)", ""},
                                           {"x", "exp3m1(x)", ""},
                                           {"x", "mni(x)", ""},
                                           {"cso(x)", "x", ""},
                                           {"x", "sinus(x)", ""},
                                           {"x", "sinn", ""},
                                           {"x", "pj(x)", ""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *text =
            format_string("interval = all\nformula = %s\nreference = %s", cases[i][0], cases[i][1]);
        Spec spec;
        Error error;
        assert_false(spec_from_text(&spec, "f", text, &error));
        const char *hint = strchr(strchr(error.message, '\'') + 1, '\'') + 1;
        CHECK(strcspn(hint, "\n") == strlen(cases[i][2]) &&
                  strncmp(hint, cases[i][2], strlen(cases[i][2])) == 0,
              "%s", error.message);
        spec_clear(&spec);
        free(text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pasted_forms_are_the_clean_ones),
        cmocka_unit_test(intervals_have_many_spellings),
        cmocka_unit_test(files_have_many_encodings),
        cmocka_unit_test(mistakes_are_named_with_their_place),
        cmocka_unit_test(size_has_limits),
        cmocka_unit_test(names_are_shared_and_not_expanded),
        cmocka_unit_test(each_documented_limit_is_reached_and_not_passed),
        cmocka_unit_test(a_suggestion_is_of_the_same_kind),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
