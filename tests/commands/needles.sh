# shellcheck shell=bash source=tests/support/commands.sh
# Faults that only a hard input shows: one from the reference, from breadth, or from the code.
. "$(dirname "$0")/../support/commands.sh"

CODE=$ROOT/tests/fixtures/needles.h
LEAST=(--type float64 --interval all --effort 0.001)

slow_test_the_boundaries_of_comparisons_are_found() {
    local compiler fault
    for compiler in gcc $(those_here clang); do
        for fault in 1 3 6 ${ULPSCOPE_LONG:+2 4 5}; do
            exits 1 ulpscope verify "${LEAST[@]}" --source "$CODE" --symbol quarter_with --reference x/4 --compiler "$compiler" \
                --cflags "-DFAULT=$fault" --require 'ulp = 1' --json
            holds '.code.comparisons | .reached > 0 and .one_way == 0 and .obstacle == null'
        done
        exits 1 ulpscope verify "${LEAST[@]}" --source "$CODE" --symbol sum_with_a_case --reference 'x + y' --compiler "$compiler" --require 'ulp = 1'
    done
}

test_a_sample_takes_them_too() {
    echo 'float f(float x) { return x * 3 > 100.1F && x * 3 < 100.1001F ? 0 : x / 2; }' >f.c
    exits 1 ulpscope verify --source f.c --symbol f --reference x/2 --interval '[1, 256]' --quick --require 'ulp = 0'
    has out 'Comparisons in the code: 2 reached, and each went both ways.'
}

slow_test_comparisons_that_go_one_way_are_named() {
    local compiler
    mkdir 'a b'
    cat >'a b/f.h' <<'END'
#include <math.h>
inline double f(double x) {
    const int is_zero = x == 0, k = (int)x - 5;
    const int is_low = k < 0;
    if (x < 0)
        return x < -7 ? 1 : 2;
    if ((unsigned)(k + 5) > 10U || isnan(x))
        return 3;
    return x / 2 + 0 * (is_zero + is_low);
}
END
    for compiler in gcc g++ $(those_here clang); do
        exits 0 ulpscope verify --type float64 --interval '[0, 9]' --effort 0.001 --source 'a b/f.h' --symbol f --reference x/2 --compiler "$compiler" \
            --cflags '-O2 -Wall -Werror' --json
        holds '.code.comparisons | .reached >= 4 and (.lines | unique) == ["a b/f.h:5", "a b/f.h:7"]'
    done
    set -- --type float64 --interval '[0, 9]' --effort 0.001 --source 'a b/f.h' --symbol f --reference x/2 --compiler gcc
    exits 0 ulpscope verify "$@"
    has out '5 reached, and 3 never seen to go both ways'
    has out '  a b/f.h:5, 7'
    mv out whole
    for i in 1 2; do ulpscope verify "$@" --shard $i/2 >$i.json; done
    exits 0 ulpscope merge 2.json 1.json
    cmp out whole
}

test_a_search_goes_on_without_the_second_build() {
    printf '%s\n' '#ifndef __OPTIMIZE__' '#error it must be optimised' '#endif' 'double f(double x) { return x == 123.25 ? 0 : x / 2; }' >f.c
    exits 1 ulpscope verify "${LEAST[@]}" --source f.c --symbol f --reference x/2 --require 'ulp = 1'
    has out 'were not traced, because the second build failed'
    has out 'it must be optimised'
}

test_the_constants_of_a_library_are_tried() {
    printf '%s\n' '#include <string.h>' 'double f(double x) { return x > 17.0123 && x < 17.01230001 ? 0 : x / 2; }' \
        'double g(double x) { long long b; memcpy(&b, &x, 8); return b == 0x4123456789abcdefLL ? 0 : x / 2; }' \
        'float h(float x) { return x == -77.7F ? 0 : x / 2; }' >f.c
    cc -O2 -shared -fPIC f.c -o f.so
    exits 1 ulpscope verify "${LEAST[@]}" --library ./f.so --symbol f --reference x/2 --require 'ulp = 1'
    has out 'each tried as an input'
    exits 1 ulpscope verify "${LEAST[@]}" --library ./f.so --symbol g --reference x/2 --require 'ulp = 1'
    exits 1 ulpscope verify --interval '[-256, -1]' --quick --library ./f.so --symbol h --reference x/2 --require 'ulp = 1'
}

test_the_ties_of_a_reduction_are_tried() {
    printf '%s\n' '#include <math.h>' 'double f(double x) { return exp2(x) * (x - floor(x) == 0.5 && x > 600 && x < 900 ? 1.001 : 1); }' >f.c
    cc -O2 -shared -fPIC f.c -o f.so -lm
    exits 1 ulpscope verify "${LEAST[@]}" --library ./f.so --symbol f --reference 'exp2(x)' --require 'ulp = 1'
}

test_a_thin_region_of_pairs_is_found() {
    exits 1 ulpscope verify "${LEAST[@]:0:4}" --effort 0.01 --source "$CODE" --symbol pow_next_to_one --reference x^y --require 'ulp = 2' --json
    holds '.float64.max_ulp.value > 8'
}

long_test_a_millionth_of_all_pairs_is_found() {
    exits 1 ulpscope verify "${LEAST[@]:0:4}" --source "$CODE" --symbol atan2_in_a_box --reference 'atan2(y, x)' --require 'ulp = 1' --json
    holds '.float64 | .max_ulp.value > 2 and .search.scattered == 16777216'
    exits 1 ulpscope verify --interval '[-1000, 1000]' --source "$CODE" --symbol atan2f_in_a_box --reference 'atan2(y, x)' --require 'ulp = 4'
}

# The figures are from continued fractions and mpmath. The fault is bug 34376 of glibc.
test_the_reduction_of_glibc_is_found_out() {
    [[ $(ldd --version) == *' 2.36'* ]] || missing 'glibc 2.36'
    exits 0 ulpscope verify "${LEAST[@]}" --library libm.so.6 --symbol sin --reference 'sin(x)' --json
    holds '.float64.max_ulp | .value > 102825 and (.x | endswith("0x1.4c96c11134d36p+578"))'
}

test_a_small_effort_is_small() {
    exits 0 ulpscope verify "${LEAST[@]}" --library libm.so.6 --symbol hypot --reference 'hypot(x, y)' --json
    holds '.float64.inputs < 600000'
    exits 0 ulpscope verify --type float64 --interval '[1e300, 1e301]' --effort 0.001 --library libm.so.6 --symbol j0 --reference 'j0(x)' --json
    holds '.float64 | .inputs < 200000 and .search.sample < 4000'
}

slow_test_a_long_run_gives_a_forecast() {
    echo 'float f(float x) { volatile int i; for (i = 0; i < 10000; i++) {} return x / 2; }' >f.c
    announces 'A narrower interval' --source f.c --symbol f --reference x/2 --interval all
    announces "A smaller 'effort'" --type float64 --formula x/2 --reference x/2 --interval all --effort 1000
}

slow_test_a_wait_for_the_code_is_not_taken_for_slow_calls() {
    cat >f.c <<'END'
#include <unistd.h>
void f(float *out, const float *in, size_t n) {
    if (n < 1024)
        usleep(1000);
    for (size_t i = 0; i < n; i++)
        out[i] = in[i] / 2;
}
END
    exits 0 ulpscope verify --source f.c --symbol f --signature 'void f(float *out, const float *in, size_t n)' \
        --reference x/2 --interval '[1, 2^16]' --threads 1
    is_empty err
    is_empty timing
}

run_tests
