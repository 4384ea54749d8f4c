# shellcheck shell=bash source=tests/support/commands.sh
# Searches, and the proofs that go with them.
. "$(dirname "$0")/../support/commands.sh"

FIXTURES=$ROOT/tests/fixtures

# third FILE [LINE]...: x/3 in float64, searched with the least effort.
third() {
    local file=$1
    shift
    printf '%s\n' 'type = float64' 'reference = x/3' 'interval = [1, 2]' 'effort = 0.001' "$@" >"$file"
}

slow_test_the_faults_that_have_shipped_are_found() {
    set -- --source "$FIXTURES/pairs.c" --interval all --effort 0.001 --require 'ulp = 4' --json
    exits 1 ulpscope verify "$@" --symbol naive_atan2 --reference 'atan2(y, x)'
    holds '.float32 | .coverage == "searched" and (.special | .mismatches == 4 and .first_mismatch.x == "-0x0p+0" and .first_mismatch.y == "-0x0p+0")'
    exits 1 ulpscope verify "$@" --symbol exp_without_underflow --reference 'exp(x)' --type float64
    holds '.requirements[0].result == "-inf"'
}

test_every_binade_the_axes_and_the_diagonals_are_tried() {
    local flaw
    set -- --type float32 --reference 'x + y' --interval all --effort 0.001 --require 'ulp = 0.5'
    for flaw in 'x == -y && x > 2^-90 && x < 2^-88' 'y == 0 && x < -2^77 && x > -2^79' 'x == 1 && y == 2^-149'; do
        exits 1 ulpscope verify "$@" --formula "$flaw ? 7 : x + y"
    done
    exits 1 ulpscope verify --type float64 --reference x --interval '[1e-30, 1e30]' --effort 0.001 --formula 'x == 2^-77 ? 0 : x' --require 'ulp = 0'
}

long_test_a_search_is_the_same_for_any_threads_width_and_split() {
    printf '%s\n' 'type = float64' 'reference = atan2(y, x)' 'interval = [1, 2]' 'interval_y = [0.01, 0.1]' 'effort = 0.03' \
        'formula = y/x*poly((y/x)^2, 1, -1/3, 1/5, -1/7, 1/9, -1/11, 1/13, -1/15)' '[require]' 'rel = 1e-16*(1 + y)' 'ulp = 9' >f.approx
    exits 1 ulpscope verify f.approx --json --threads 1
    mv out whole
    exits 1 ulpscope verify f.approx --json --threads 5 --vector portable
    cmp out whole
    for i in 1 2 3; do ulpscope verify f.approx --shard $i/3 >$i.json; done
    exits 1 ulpscope merge 3.json 1.json 2.json --json
    cmp out whole
    holds '.float64 | ([.histogram[].count] | add) == .search.sample and .inputs > 100*.search.sample and .exhaustive == false'
    holds '[.float64 | .max_abs, .max_rel, .max_ulp, .binades[0]] + .requirements[:1] | all(.lower_bound)'
    holds '.requirements[1] | .pass and .proved == false'
    exits 1 ulpscope verify f.approx --at "$(jq -r '.float64.max_ulp | "\(.y),\(.x)"' whole)" --json
    holds "(.at.ulp | fabs) == $(jq .float64.max_ulp.value whole)"
}

test_a_searched_figure_is_a_lower_bound_wherever_it_appears() {
    needs gnuplot
    third f.approx 'formula = x*(1/3)' '[require]' 'ulp = 1.1' 'monotonic = increasing' 'symmetry = odd'
    exits 0 ulpscope verify f.approx --binades
    has out 'ULP       >= 0.6666667'
    has out 'ULP <= 1.001'
    has out 'in an even sample of 32,768 inputs'
    has out 'pass  ulp <= 1.1, proved'
    has out 'monotonic = increasing, as far as the search found; not proved'
    has out 'lower bounds'
    exits 0 ulpscope emit f.approx
    has out 'ULP error >= 0.6666667, and proved <= 1.001'
    exits 0 ulpscope report f.approx --out r
    has out 'ulp >= 0.6667'
    has r/summary.md '= 0.6667'
    has r/summary.csv ',false,'
    has r/summary.csv ',searched,'
    has r/plots/f-ulp.svg 'a lower bound'
    has r/plots/f-histogram.svg 'even sample'
}

test_properties_are_searched_too() {
    third f.approx 'formula = x < 1.5 ? x/3 : x/3.1' '[require]' 'monotonic = increasing' 'symmetry = odd' 'range = [0, 0.6]'
    exits 1 ulpscope verify f.approx --json
    holds '[.requirements[].pass] == [false, false, false] and .requirements[0].x == "0x1.7ffffffffffffp+0"'
}

slow_test_a_fault_once_found_stays_found() {
    set -- "source = $FIXTURES/pairs.c" 'symbol = third_with_a_flaw'
    third f.approx "$@"
    exits 0 ulpscope check f.approx --baseline b --update
    jq '.float64.search.witnesses += [{x: "0x1.23456789abcdep+0", result: "0x1.845c8a0ce5128p-2"}]' b/f.json >new && mv new b/f.json
    exits 0 ulpscope check f.approx --baseline b --update
    cp b/f.json first
    exits 0 ulpscope check f.approx --baseline b --update --strict
    cmp b/f.json first
    third f.approx "$@" 'cflags = -DFLAW=1e-9'
    exits 0 ulpscope verify f.approx --require 'ulp = 0.5'
    exits 1 ulpscope check f.approx --baseline b
    has out '--at 0x1.23456789abcdep+0'
}

slow_test_a_luckier_search_is_no_regression() {
    printf '%s\n' 'type = float64' 'reference = sqrt(x^3)' 'interval = [1, 2]' 'effort = 0.001' 'formula = x*sqrt(x)' >f.approx
    exits 0 ulpscope check f.approx --baseline b --update
    sed -i 's/0\.001/0.05/' f.approx
    exits 0 ulpscope check f.approx --baseline b --strict
    has out 'the largest ULP error found, a lower bound, grew'
    has out 'no regression'
    sed -i 's/x\*sqrt(x)/x*x\/sqrt(x)/' f.approx
    exits 1 ulpscope check f.approx --baseline b
    ulpscope verify f.approx --quick --json >b/f.json
    exits 1 ulpscope check f.approx --baseline b
    has out 'from --quick'
}

# It adds 0 in a way that the prover cannot see.
test_a_limit_that_was_proved_must_stay_so() {
    third f.approx 'formula = x/3' '[require]' 'ulp = 0.6'
    exits 0 ulpscope check f.approx --baseline b --update
    holds '.requirements[0].proved and .float64.max_ulp.upper < 0.51' b/f.json
    third f.approx 'formula = x/3 + (x*x - x^2)' '[require]' 'ulp = 0.6'
    exits 1 ulpscope check f.approx --baseline b
    has out 'ulp <= 0.6 was proved, and no longer is'
    exits 0 ulpscope check f.approx --baseline b --update
    exits 0 ulpscope check f.approx --baseline b
}

test_a_sweep_has_uppers_and_a_sample_has_proofs() {
    small f.approx
    exits 0 ulpscope verify f.approx --require 'abs = 1e-3' --json
    holds '[.float32 | .max_abs, .max_rel, .max_ulp] | all(.upper >= .value and .upper < (1 + 1e-10)*.value)'
    exits 0 ulpscope verify f.approx --require 'abs = 1e-3' --quick --json
    holds '.float32.coverage == "sampled" and .requirements[0].proved and (.float32.max_abs | .upper >= .value and .upper < 1.1*.value)'
}

# Gladman, Innocente, Mather and Zimmermann give the largest known errors of this libm.
long_test_the_records_of_glibc_are_reached() {
    [[ $(ldd --version) == *' 2.36'* ]] && grep -qw fma /proc/cpuinfo || exit $SKIP
    set -- --library libm.so.6 --interval all --json --effort 0.3
    exits 0 ulpscope verify "$@" --symbol log --reference 'log(x)' --type float64
    holds '(.float64.max_ulp.value - 0.5)/0.0190227 > 0.97'
    exits 0 ulpscope verify "$@" --symbol exp --reference 'exp(x)' --type float64
    holds '(.float64.max_ulp.value - 0.5)/0.0103585 > 0.9'
    exits 0 ulpscope verify "$@" --symbol powf --reference 'pow(x, y)'
    holds '.float32 | (.max_ulp.value - 0.5)/0.3167361 > 0.9 and .special.mismatches == 0'
}

# tripled STATEMENT: code for x/3 that starts with the statement.
tripled() {
    echo "static double f(double x) { $1 return x / 3; }" >own.h
    echo '#include "own.h"' >f.c
}

# The gap lies between the checksum's inputs, and a search of this effort finds it.
GAP='if (x > 1.999999 && x < 1.9999991) return 1e308 * 10;'

slow_test_a_changed_search_excuses_no_regression() {
    for has_hash in true false; do
        tripled ''
        third f.approx 'source = f.c' 'symbol = f'
        exits 0 ulpscope check f.approx --baseline b --update
        $has_hash || { jq 'del(.float64.search.code)' b/f.json >new && mv new b/f.json; }
        checksum=$(jq .float64.checksum b/f.json)
        tripled "$GAP"
        # shellcheck disable=SC2016 # this is sed's $
        for change in '' 's/0\.001/0.002/' '$a [require]\nrange = [0, inf]'; do
            third f.approx 'source = f.c' 'symbol = f'
            sed -i "$change" f.approx
            exits 1 ulpscope check f.approx --baseline b
            has out 'mismatches grew'
        done
        exits 0 ulpscope verify f.approx --json
        holds ".float64.checksum == $checksum"
        rm -r b
    done
}

slow_test_luck_needs_the_same_code() {
    echo 'static double f(double x) { return x * __builtin_sqrt(x); }' >own.h
    echo '#include "own.h"' >f.c
    printf '%s\n' 'type = float64' 'reference = sqrt(x^3)' 'interval = [1, 2]' 'effort = 0.001' 'source = f.c' 'symbol = f' >f.approx
    exits 0 ulpscope check f.approx --baseline b --update
    sed -i 's/0\.001/0.02/' f.approx
    echo '/* A comment is no change. */' >>own.h
    for compiler in cc $(those_here clang); do
        CC=$compiler exits 0 ulpscope check f.approx --baseline b --strict
        has out 'grew'
        has out 'the results are unchanged'
    done
    sed -i -e "1i #include \"$FIXTURES/hidden.h\"" -e 's/return/return is_hidden(x, HIDDEN_DOUBLE) +/' own.h
    exits 1 ulpscope check f.approx --baseline b
    has out 'the code has changed too'
    jq 'del(.float64.search.code)' b/f.json >new && mv new b/f.json
    exits 0 ulpscope check f.approx --baseline b --strict
    has out 'no hash of the code'
    has out 'own search still gives'
    jq '.float64.search.method = "0000000000000001"' b/f.json >new && mv new b/f.json
    exits 0 ulpscope check f.approx --baseline b --strict
    has out 'witnesses and fixed inputs'
}

test_a_change_that_shows_no_other_result_passes() {
    tripled ''
    third f.approx 'source = f.c' 'symbol = f'
    exits 0 ulpscope check f.approx --baseline b --update
    tripled 'x += 0;'
    exits 0 ulpscope check f.approx --baseline b --strict
}

run_tests
