/* Recorded results: reading them, and judging them. */
#include "tests/support/engines.h"
#include "tests/support/oracle.h"
#include "tests/support/references.h"

#include "base/number/numerals.h"
#include "base/system/file.h"
#include "base/system/scratch.h"
#include "definition/recorded/load.h"

static char *folder;
static char *path;

static int make_folder(void **state) {
    (void)state;
    folder = scratch_create(&(Error){0});
    path = path_join(folder, "f.csv");
    return 0;
}

static int remove_folder(void **state) {
    (void)state;
    scratch_remove(folder);
    free(path);
    return 0;
}

static void write_bytes(const char *bytes, size_t length) {
    FILE *file = fopen(path, "wb");
    CHECK(file != NULL && fwrite(bytes, 1, length, file) == length && fclose(file) == 0,
          "cannot write %s", path);
}

/* Returns the records, as "x:result" or "x,y:result", and then the warnings; or else the error. */
static char *read_back(const char *keys, const char *bytes, size_t length) {
    write_bytes(bytes, length);
    Spec spec;
    spec_of(&spec, "results = %s\ninterval = all\n%s\n%s", path, keys,
            strstr(keys, "reference") != NULL ? "" : "reference = x");
    Recording recording;
    Text reading = {0};
    Text warnings = {0};
    Text found = {0};
    Error error;
    const bool is_read = recording_load(&recording, &spec, path, &reading, &warnings, &error);
    for (size_t i = 0; i < recording.records.count && is_read; i++) {
        const Input input = input_at(&spec.numerics, recording.records.all[i].place);
        text_printf(&found, "%s%.9g", i > 0 ? " " : "", input.x);
        if (spec.numerics.arity > 1)
            text_printf(&found, ",%.9g", input.y);
        text_printf(&found, ":%.9g", recording.records.all[i].result);
    }
    text_printf(&found, "%s%s", is_read ? "" : "error ",
                is_read ? text_string(&warnings) : error.message);
    text_clear(&reading);
    text_clear(&warnings);
    recording_clear(&recording);
    spec_clear(&spec);
    return text_release(&found);
}

typedef const char *const Case[3]; /* keys, the file, and what comes of it */

static void check_cases(Case *cases, size_t count, bool is_whole) {
    for (size_t i = 0; i < count; i++) {
        char *found = read_back(cases[i][0], cases[i][1], strlen(cases[i][1]));
        CHECK(is_whole ? strcmp(found, cases[i][2]) == 0 : strstr(found, cases[i][2]) != NULL,
              "with '%s',\n%s\ngives '%s', not '%s'", cases[i][0], cases[i][1], found, cases[i][2]);
        free(found);
    }
}

#define TWO_ROWS "-2:0.75 0.5:-1.25"
#define ATAN2 "reference = atan2(y, x)"
#define Q15 "type = q15"

TEST(any_usual_layout_gives_the_same_rows) {
    static const char *const files[] = {
        "0.5,-1.25\n-2,0.75\n",
        "x,y\r\n0.5,-1.25\r\n-2,0.75\r\n\x1a",
        "\uFEFFx;f(x)\r0,5;-1,25\r-2;0,75\r",
        "sep=;\nRun 3 of 5, on 2 boards\n\nx;result;;\n0,5;-1,25;;\n;;;\n-2;0,75;;\n",
        "0,5 -1,25\n-2 0,75\n",
        "0.5,\t-1.25\n  -2 ,  0.75  \n",
        "\"0,5\",\"-1,25\"\n\"-2\",\"0,75\"\n",
        "# x result\n 5.0e-01  -1.25E+00\n-2.0D+00   .75f # a remark\n",
        "result\tx\n\u22121.25\t+0.5\n0.75\t\u00a0-2\n",
        ",x,y\n0,0.5,-1.25\n1,-2,0.75\n",
        "time,x (rad),expected,got\n12:00,0.5,1,-1.25\n12:01,-2,1,0.75\n",
        "| x | out |\n|---|---|\n| 0.5 | -1.25 |\n| -2 | 0.75 |\n",
        "samples,2\nx,y\nrad,1/s\n0.5,-1.25\nx,y\n-2,0.75\n0.5,-1.25\n",
        "boot ok\nout=-1.25 x=0.5\nout=0.75 x = -2\n",
        "(0.5, -1.25),\n[-2, 0.75]\n",
        "sin,0.5,-1.25\nsin,-2,0.75\n",
        "0x1p-1,-0x1.4p+0\n-0X1P1,0x1.8p-1\n",
        "0x3f000000 0xBFA00000\n0xc0000000 0x3f400000\n",
        "3f000000 bfa00000\nc0000000 3f400000\n"};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        char *found = read_back("", files[i], strlen(files[i]));
        CHECK(strcmp(found, TWO_ROWS) == 0, "%s\ngives '%s'", files[i], found);
        free(found);
    }
}

TEST(the_type_and_the_keys_give_numbers_their_meaning) {
    static Case cases[] = {
        {"columns = 3, 1", "-1.25,9,0.5\n0.75,9,-2\n", TWO_ROWS},
        {"columns = b, My A", "My A,b,c\n-1.25,0.5,\n0.75,-2,\n", TWO_ROWS},
        {"notation = bits", "1056964608,3214934016\n-1073741824,1061158912\n", TWO_ROWS},
        {"notation = hex, value", "0 1\n40000000 2\n", "0:1 2:2"},
        {"", "0,5 0,25\n1,5 2,25\n", "0.5:0.25 1.5:2.25"},
        {"", "rig,1,2\n0,5|0,25\n1,5|2,25\n", "0.5:0.25 1.5:2.25"},
        {"", "1,1\n2,4\n", "1:1 2:4"},
        {"", "-0,-0.0\n0,0\n", "-0:-0 0:0"},
        {"", "1,nan\n2,-nan(ind)\n3,1.#QNAN0\n4,#NUM!\n5,NaN\n6,-1.#INF\n7,Infinity\n8,-\u221e\n",
         "1:nan 2:-nan 3:nan 4:nan 5:nan 6:-inf 7:inf 8:-inf"},
        {"", "1,1.0000001\n2,1.00000012\n", "1:1.00000012 2:1.00000012"},
        {ATAN2, "1,2,3\n", "2,1:3"},
        {ATAN2, "x,y,angle\n1,2,3\n", "1,2:3"},
        {"reference = pow(x, y)", "a,b,y\n1,2,3\n", "1,2:3"},
        {Q15, "16384,-32768\n1,0\n", "3.05175781e-05:0 0.5:-1"},
        {Q15, "0.5,-1\n-0.25,0.999969\n", "-0.25:0.999969482 0.5:-1"},
        {Q15, "1.6384e+04,-8.192e+03\n", "0.5:-0.25"},
        {Q15, "0x4000,0xffffc000\n", "0.5:-0.5"},
        {Q15, "4000,2000\n2000,e000\n", "0.25:-0.25 0.5:0.25"},
        {Q15, "4096,8192\n", "0.125:0.25"},
        {Q15, "0.5,16384\n", "0.5:0.5"},
        {Q15 "\nnotation = bits", "49152,16384\n", "-0.5:0.5"},
        {"type = int8", "-128,127\n300,1\n", "-128:127"},
        {"type = float16", "0x3c00,0x7c00\n", "1:inf"}};
    check_cases(cases, COUNT_OF(cases), true);
}

TEST(an_input_is_rounded_once) {
    /* As a double each is a tie, which would go to the even neighbour. */
    static Case cases[] = {{"", "1.00000005960464477539062500001,0\n", "1.00000012:0"},
                           {"", "1.0000001788139343261718749999,0\n", "1.00000012:0"}};
    check_cases(cases, COUNT_OF(cases), false);
}

TEST(what_is_ambiguous_or_cut_off_gets_its_line_and_cause) {
    static Case cases[] = {
        {"", "", "f.csv:1: there is no row of numbers"},
        {"", "x\n1\n2\n", "f.csv:1: a row needs x and the result"},
        {"", "0,5,0,25\n1,5,2,25\n", "f.csv:1: it is not clear which of 4 columns"},
        {"", "x,y,result\n1,2,3\n", "f.csv:1: it is not clear which of 3 columns"},
        {"", "1,2\n3,4\n5,6,7\n", "f.csv:3: this has 3 cells"},
        {"", "1,2\n3,\n5,6\n", "f.csv:2: this has 1 cell"},
        {"", "1,2\n3,4x\n5,6\n", "f.csv:2: '4x', for the result, is no number"},
        {"", "1,?\n3,4\n5,6\n", "f.csv:1: '1,?' has a number, but is no row"},
        {"", "x,y\n(3),(1)\n(2),(1)\n1,2\n3,4\n", "f.csv:2: '(3),(1)' has a number"},
        {"", "x,y\n3-,1\n2-,1-\n1,2\n3,4\n", "f.csv:2: '3-,1' has a number"},
        {"", "1,2\n#DIV/0!,2\n3,4\n", "f.csv:2: '#DIV/0!', for x, is no number"},
        {"", "x,n,y\n1V,1,2\n2V,3,4\n", "f.csv:2: '1V', for x, is no number"},
        {"", "45\n3,4\n5,6\n", "f.csv:1: '45' has a number"},
        {"", "1,2\n3,4\nTotal,6\n", "f.csv:3: 'Total', for x, is no number"},
        {"", "x=1 y=2\nx=3 y=4\nvolts=3 amps=1\n", "f.csv:3: column 1 has another label"},
        {"", "1,2\n3,4\n5", "f.csv:3: the file is cut off"},
        {"", "1,2\n3,4\n5,\"6", "f.csv:3: the file is cut off"},
        {"", "1,2.5e-1\n3,4.5e-1\n5,6.25e-", "f.csv:3: the file is cut off"},
        {"", "1,0.841470957\n2,0.909297407\n3,0.1411", "f.csv:3: the file seems cut off"},
        {"", "1,0.841470957\n2,0.909297407\n3,0.141120002",
         "f.csv:3: warning: this line has no end"},
        {"", "1;0,5\n2;0.25\n", "f.csv:2: '0.25' has a '.' where line 1 has a ','"},
        {"", "1;1,250\n2;2,500\n", "f.csv:1: the ',' in the result could be a decimal mark"},
        {Q15, "16.384;1.000\n", "f.csv:1: "},
        {"type = int16", "1;1.000\n2;2.000\n", "f.csv:1: the '.' in the result could be"},
        {"", "1056964608,1056274244\n",
         "f.csv:1: the numbers of x, in column 1, could be values or their bits"},
        {"", "40000000,40800000\n", "could be decimal or hexadecimal"},
        {"type = q16.16", "1,2\n3,4\n", "could be values or raw integers"},
        {Q15, "16384,1\n0.5,2\n", "f.csv:2: '0.5', for x, is not whole"},
        {Q15, "0.5,0.5\n16384,0.5\n", "f.csv:2: '16384', for x, is outside the range of q15"},
        {Q15, "16384,49152\n", "is no raw integer of q15"},
        {Q15, "0.5,nan\n", "is no value of q15"},
        {"type = int8", "1,128\n", "is outside the range of int8"},
        {"type = int8", "1,1.5\n", "is no value of int8"},
        {"", "0x3f000000,0x13f000000\n", "has more bits than float32"},
        {"", "0.5,0.479425538604203\n",
         "f.csv:1: '0.479425538604203', for the result, is no value of float32"},
        {"", "0.479425538604203,0.5\n", "f.csv:1: warning: x is no value of float32"},
        {"", "1,1e39\n", "is outside the range of float32"},
        {"columns = 1, 3", "1,2\n", "has no column '3'"},
        {"columns = 1", "1,2\n", "'columns' has 2 numbers or names"},
        {"columns = 1, 1", "1,2\n", "one column twice"},
        {"notation = octal", "1,2\n", "'notation' is value, raw, bits or hex"},
        {"notation = raw", "1,2\n", "'raw' is for fixed point"},
        {"", "PK\3\4", "is a workbook or an archive"}};
    check_cases(cases, COUNT_OF(cases), false);
}

static Text print_sines(const char *format, bool are_doubles) {
    Text text = {0};
    for (int i = 1; i <= 200; i++) {
        const double x = i / 128.0;
        text_printf(&text, "%a,", x);
        char digits[64];
        snprintf(digits, sizeof digits, format, are_doubles ? sin(x) : (float)sin(x));
        text_printf(&text, "%s\n",
                    *format != '\0' ? digits
                    : are_doubles   ? decimal_double(sin(x)).text
                                    : decimal_float((float)sin(x)).text);
    }
    return text;
}

/* The empty format stands for the shortest digits that name the value. */
TEST(it_warns_just_where_the_digits_are_too_few) {
    static const struct {
        const char *format;
        bool are_doubles;
        bool warns;
    } cases[] = {{"%f", false, true},     {"%g", false, true},     {"%e", false, true},
                 {"%.9f", false, true},   {"%.8g", false, true},   {"%.2f", false, true},
                 {"%.15g", true, true},   {"%.17f", true, true},   {"%.9g", false, false},
                 {"%.18e", false, false}, {"%.12f", false, false}, {"", false, false},
                 {"%.17g", true, false},  {"", true, false},       {"%a", true, false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Text text = print_sines(cases[i].format, cases[i].are_doubles);
        char *found =
            read_back(cases[i].are_doubles ? "type = float64" : "", text.data, text.length);
        CHECK((strstr(found, "too few digits") != NULL) == cases[i].warns &&
                  !starts_with(found, "error"),
              "'%s' gives %s", cases[i].format,
              found + (strlen(found) > 300 ? strlen(found) - 300 : 0));
        free(found);
        text_clear(&text);
    }
    static Case inputs[] = {{"", "0.1,0.5\n0.2,0.25\n", "0.100000001:0.5 0.200000003:0.25"}};
    check_cases(inputs, 1, true);
    static Case cut[] = {{"", "0.100000,0.5\n0.200000,0.25\n", "x has too few digits"}};
    check_cases(cut, 1, false);
}

/* The rows are many enough that lines and characters straddle the blocks of the reader. */
TEST(utf16_gives_the_rows_of_utf8) {
    Text narrow = {0};
    text_append(&narrow, "x\ty\r\n");
    for (int i = 0; i < 30000; i++)
        text_printf(&narrow, "%d\t%d.5\r\n", i, i % 1000);
    char *expected = read_back("", narrow.data, narrow.length);
    assert_true(ends_with(expected, " 29999:999.5") && strstr(expected, " 12345:345.5 ") != NULL);
    for (int is_big = 0; is_big < 2; is_big++) {
        Text wide = {0};
        text_append(&wide, is_big ? "\xfe\xff" : "\xff\xfe");
        for (size_t i = 0; i < narrow.length; i++)
            text_append_bytes(&wide, (char[]){0, narrow.data[i], 0} + !is_big, 2);
        char *found = read_back("", wide.data, wide.length);
        assert_string_equal(found, expected);
        free(found);
        found = read_back("", wide.data, wide.length - 1);
        assert_non_null(strstr(found, "cut off within a character"));
        free(found);
        text_clear(&wide);
    }
    free(expected);
    text_clear(&narrow);
}

/* The oracle does not know that a signalling NaN excuses a result. */
static double quiet(double value) {
    return isnan(value) ? NAN : value;
}

/* Some are scattered, and some are neighbours. Each result is near the sine or the hypotenuse. */
static void write_random_rows(const Numerics *numerics, Counts *counts) {
    Places places = {0};
    /* A subnormal input may be flushed. */
    places_add(&places,
               (Place){.x = ordinal_of_zero(&numerics->input) + 1 + (Ordinal)random_below(3)});
    for (int group = 0; group < 60; group++) {
        Random random = random_from(random_below(UINT64_MAX));
        const Place first = {
            random_ordinal(&random, all_ordinals(&numerics->input)),
            numerics->arity > 1 ? random_ordinal(&random, all_ordinals(last_type(numerics))) : 0};
        const Variable moving = (Variable)(numerics->arity - 1);
        const Line line =
            line_until(&(Line){first, place_with(moving, 1, 0),
                               group % 8 == 0 ? 2 + random_below(group == 0 ? 700 : 70) : 1},
                       0, all_ordinals(last_type(numerics)).end);
        for (size_t i = 0; i < line.count; i++)
            places_add(&places, line_at(&line, i));
    }
    places_shuffle(&places);
    Text text = {0};
    for (size_t i = 0; i < places.count; i++) {
        const Input input = input_at(numerics, places.places[i]);
        const double near =
            (numerics->arity > 1 ? hypot(quiet(input.x), quiet(input.y)) : sin(input.x)) *
            (1 + ldexp((double)random_below(3), -numerics->result.precision));
        const double result = type_round(&numerics->result, near, ROUND_NEAREST).value;
        text_printf(&text, "%s ", bits_of_value(&numerics->input, input.x).text);
        text_printf(&text, "%s %s\n",
                    numerics->arity > 1 ? bits_of_value(last_type(numerics), input.y).text : "",
                    bits_of_value(&numerics->result, result).text);
        oracle_count(counts, numerics, (Reference){mpfr_sin, mpfr_hypot}, input, result);
    }
    write_bytes(text.data, text.length);
    text_clear(&text);
    places_clear(&places);
}

TEST(scattered_rows_have_the_figures_of_the_oracle_and_of_mpfr) {
    static const int sizes[] = {8, 16, 32, 64};
    for (int round = 0; round < slow_case_count(60); round++) {
        Text lines = {0};
        Numerics numerics = random_numerics(&lines, RANDOM_ITEM(sizes));
        if (round % 3 == 0)
            add_random_y(&numerics, &lines);
        *strstr(lines.data, "arithmetic") = '#';
        Counts counts = {0};
        write_random_rows(&numerics, &counts);
        text_printf(&lines, "results = %s\ninterval = all\nreference = ", path);
        char *text = format_string("%s%s\n[require]\nulp = 0.5", lines.data,
                                   numerics.arity > 1 ? "hypot(x, y)" : "sin(x)");
        Spec spec;
        spec_of(&spec, "%s", text);
        Result result;
        analyse(&result, &spec, NULL);
        oracle_check(&counts, &result, text);
        result_clear(&result);
        spec_clear(&spec);
        free(text);
        text = format_string(
            "%s%s\n[require]\nulp = 0.5\nrel = 1e-3\nsteps = 1\nexact_cases = yes\n"
            "abs = 1e-6*abs(x) + 1e-4*abs(ref)",
            lines.data, numerics.arity > 1 ? "pow(x, y)" : RANDOM_ITEM(hard_references));
        compare_engines(text);
        free(text);
        text_clear(&lines);
    }
}

/* With every input there, the rows take the path of code. Flushing excuses some results. */
TEST(a_whole_recording_has_the_tally_of_mpfr) {
    NumberType half;
    type_named("float16", &half);
    Text text = {0};
    for (unsigned bits = 0; bits <= UINT16_MAX; bits++) {
        const double x = type_value(&half, bits);
        const double result = fabs(x) < half.least_normal && bits % 2 == 0 ? 0 : tanh(x);
        text_printf(&text, "0x%x %a\n", bits, type_round(&half, result, ROUND_ZERO).value);
    }
    write_bytes(text.data, text.length);
    text_clear(&text);
    text_printf(
        &text,
        "results = %s\ntype = float16\nsubnormals = flush\ninterval = all\nreference = tanh(x)\n"
        "[require]\nabs = 5e-4*abs(ref)\nsymmetry = odd\nmonotonic = increasing",
        path);
    compare_engines(text.data);
    text_clear(&text);
}

TEST(a_flushed_input_excuses_a_scattered_result) {
    const char rows[] = "0x1p-140,0\n0.5,0.5\n";
    write_bytes(rows, strlen(rows));
    Spec spec;
    spec_of(&spec, "results = %s\nsubnormals = flush\ninterval = all\nreference = sqrt(x/2)", path);
    Result result;
    analyse(&result, &spec, NULL);
    assert_true(result.matches == 1 && result_maximum(&result, METRIC_ULP) == 0);
    result_clear(&result);
    spec_clear(&spec);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_usual_layout_gives_the_same_rows),
        cmocka_unit_test(the_type_and_the_keys_give_numbers_their_meaning),
        cmocka_unit_test(an_input_is_rounded_once),
        cmocka_unit_test(what_is_ambiguous_or_cut_off_gets_its_line_and_cause),
        cmocka_unit_test(it_warns_just_where_the_digits_are_too_few),
        cmocka_unit_test(a_whole_recording_has_the_tally_of_mpfr),
        cmocka_unit_test(a_flushed_input_excuses_a_scattered_result),
        cmocka_unit_test(utf16_gives_the_rows_of_utf8),
        cmocka_unit_test(scattered_rows_have_the_figures_of_the_oracle_and_of_mpfr)};
    return cmocka_run_group_tests(tests, make_folder, remove_folder);
}
