/* Numbers and users' text on their way out. */
#include "tests/support/support.h"

#include "base/util/numeral.h"
#include "show/text/escape.h"
#include "store/json.h"

TEST(floats_read_back) {
    for (int round = 0; round < case_count(20000); round++) {
        const float value = float_from_bits((uint32_t)random_below(FLOAT_COUNT));
        const double wide = value / 3.0;
        CHECK(same_result(strtof(decimal_float(value).text, NULL), value) &&
                  same_result(strtof(hex_float(value).text, NULL), value),
              "%a", value);
        CHECK(isnan(value) || strtod(decimal_double(wide).text, NULL) == wide, "%a", wide);
        CHECK(isnan(value) || strtod(rounded_up(fabs(wide), 3).text, NULL) >= fabs(wide), "%a",
              wide);
    }
}

TEST(numbers_are_short) {
    assert_string_equal(rounded(8.190348872e-5, 3).text, "8.19e-5");
    assert_string_equal(rounded(75916.0001, 4).text, "75920");
    assert_string_equal(rounded(1e10, 4).text, "1e10");
    assert_string_equal(rounded_up(0.50001, 3).text, "0.501");
    assert_string_equal(grouped(1070141403).text, "1,070,141,403");
    assert_string_equal(percentage(1, 1).text, "100%");
    assert_string_equal(percentage(4294967295, 4294967296).text, "99.999999977%");
}

static void check(void (*escape)(Text *, const char *), const char *text, const char *expected) {
    Text escaped = {0};
    escape(&escaped, text);
    assert_string_equal(text_string(&escaped), expected);
    text_clear(&escaped);
}

TEST(text_stays_text) {
    check(escape_xml, "<a b='\"'>&\n\x01", "&lt;a b=&#39;&#34;&#39;&gt;&amp;&#10; ");
    check(escape_markdown, "a_b|`c`<i>[d]\n", "a\\_b\\|\\`c\\`&lt;i&gt;\\[d\\] ");
    check(escape_csv, "=1+\"2\"", "\"'=1+\"\"2\"\"\"");
    check(escape_gnuplot, "`a`\"@\\\n", "\"\\140a\\140\\042\\100\\134\u2060 \"");
    check(escape_shell, "it's $a", "'it'\\''s $a'");
    check(escape_terminal, "\x1b[31m\xc2\x9b\xe4", " [31m \u00E4");
}

/* The first of each pair is as Jansson prints it from 2.14.1 on, and the second as 2.14 does. */
TEST(json_is_the_same_with_any_jansson) {
    static const char *const pairs[][2] = {
        {"[0.1, 1e-7, 1e16, 1e22, -0.0, 5.0, 12, -3]",
         "[0.10000000000000001, 9.9999999999999995e-8, 10000000000000000.0, 1e22, -0.0, 5.0, 12, "
         "-3]"},
        {"{\"a 0.1\": \"\\\"0.1\\\\\", \"b\": [true, false, null, 0.0001, 1.5e300]}",
         "{\"a 0.1\": \"\\\"0.1\\\\\", \"b\": [true, false, null, 0.0001, "
         "1.5000000000000001e300]}"}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        for (size_t side = 0; side < 2; side++) {
            Text text = {0};
            json_respell(&text, pairs[i][side]);
            assert_string_equal(text_string(&text), pairs[i][1]);
            text_clear(&text);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(floats_read_back), cmocka_unit_test(numbers_are_short),
        cmocka_unit_test(text_stays_text), cmocka_unit_test(json_is_the_same_with_any_jansson)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
