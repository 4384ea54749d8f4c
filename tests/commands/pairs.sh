# shellcheck shell=bash source=tests/support/commands.sh
# Two arguments and float64, where the inputs are few enough to sweep.
. "$(dirname "$0")/../support/commands.sh"

FIXTURES=$ROOT/tests/fixtures

# The figures were computed apart, by a plain loop on MPFR.
slow_test_all_pairs_of_int8() {
    set -- --source "$FIXTURES/narrow.h" --symbol rough_length --input-type int8 --result-type int16 --reference 'hypot(x, y)' --interval all
    exits 1 ulpscope verify "$@" --require 'ulp = 9' --json
    holds '.arguments == ["x", "y"] and (.int16 | .inputs == 65536 and .coverage == "exhaustive" and .correctly_rounded == 6383)'
    holds '.int16.max_ulp | (.value - 9.295940075 | fabs) < 1e-9 and .raw_x == -128 and has("raw_y") and (has("lower_bound") | not)'
    holds '.requirements[0] | .y != null and .proved == false'
    mv out fast
    exits 1 ulpscope verify "$@" --require 'ulp = 9' --json --engine mpfr
    cmp out fast
    for i in 1 2 3; do ulpscope verify "$@" --require 'ulp = 9' --shard $i/3 >$i.json; done
    exits 1 ulpscope merge ./?.json --json
    cmp out fast
}

test_arguments_come_in_the_order_of_the_reference() {
    set -- --source "$FIXTURES/pairs.c" --symbol scalar --type float64 --interval '[1, 1]' --interval-y '[3, 3]' --require 'abs = 0'
    exits 0 ulpscope verify "$@" --reference 'x/4 - y'
    has out 'Called as f(x, y)'
    exits 0 ulpscope verify "$@" --reference 'y/4 - x'
    has out 'Called as f(y, x)'
    exits 0 ulpscope verify "$@" --reference 'q - x' --let 'q = y/4'
    exits 1 ulpscope verify "$@" --reference '-y + x/4'
    for at in '8, 1' 'x=1,y=8' 'y = 2^3, x = max(0, 1)' '0x4020000000000000,1'; do
        exits 0 ulpscope verify "$@" --reference 'y/4 - x' --at "$at" --json
        holds '.at | .y == "0x1p+3" and .x == "0x1p+0" and .result == "0x1p+0"'
    done
    for at in 1 'x=1,x=2'; do
        exits 2 ulpscope verify "$@" --reference 'y/4 - x' --at "$at"
        has err 'this function has two arguments'
    done
}

test_every_shape_of_two_arguments_and_of_doubles() {
    local type c vector lanes symbol signature
    for type in 'float64 double __m128d' 'float32 float __m128'; do
        read -r type c vector <<<"$type"
        lanes=$([[ $c == float ]] && echo 2^-23 || echo 2^-52)
        cc -O2 -shared -fPIC -DT="$c" "$FIXTURES/pairs.c" -o libpairs.so -lm
        set -- --type "$type" --interval "[1, 1 + 700*$lanes]" --require 'ulp = 0.5'
        while IFS='|' read -r symbol signature; do
            exits 0 ulpscope verify "$@" --library ./libpairs.so --symbol "$symbol" --signature "$signature" --reference 'y/4 - x' --interval-y "[64, 64*(1 + 9*$lanes)]"
            [[ $c == float ]] || exits 0 ulpscope verify "$@" --source "$FIXTURES/pairs.c" --symbol "$symbol" --signature "$signature" --reference 'y/4 - x' --interval-y "[64, 64*(1 + 9*$lanes)]"
            has out 'all 7,010 pairs'
        done <<END
scalar|$c f($c, $c)
vector|$vector f($vector a, $vector b)
by_pointer|void f($c, $c, $c *)
out_first|array
out_last|void f(const $c *, const $c *, $c *, int)
count_first|void f(int n, const $c *a, const $c *b, $c *r)
END
        exits 0 ulpscope verify "$@" --library ./libpairs.so --symbol quarter --reference x/4
        exits 0 ulpscope verify "$@" --library ./libpairs.so --symbol quarters --signature "$vector f($vector)" --reference x/4
        exits 0 ulpscope verify "$@" --library ./libpairs.so --symbol quarters_in_place --signature inplace --reference x/4
    done
    set -- --source "$FIXTURES/pairs.c" --type float64 --interval '[1, 1]' --interval-y '[3, 3]' --require 'abs = 0' --reference 'y/4 - x'
    exits 0 ulpscope verify "$@" --call 'scalar(y, x)'
    exits 0 ulpscope verify "$@" --call 'out_last(y, x, out, (int)n)' --signature array --tail yes
}

test_a_function_of_doubles_is_told_its_type() {
    exits 2 ulpscope verify --source "$FIXTURES/pairs.c" --symbol scalar --reference 'x/4 - y' --interval all
    has err "Give 'type = float64'"
    exits 2 ulpscope verify --source "$FIXTURES/pairs.c" --symbol quarter --reference 'x/4 - y' --interval all --type float64
    has err 'cannot be called as double f(double, double)'
}

test_mistakes_with_y_have_their_place() {
    local lines message
    while IFS='|' read -r lines message; do
        printf '%b\n' 'interval = [1, 2]' "$lines" >f.approx
        exits 2 ulpscope verify f.approx
        has err "$message"
    done <<'END'
reference = x\nformula = x*y|f.approx:3:11: this has y, a second argument, but the reference has none
reference = sin(y)\nformula = y|f.approx:2:13: this has y but no x
reference = x\nformula = x\ninterval_y = all|f.approx:4:1: 'interval_y' is for a second argument
reference = x*y\nformula = x\ninterval_y = [2, 1]|f.approx:4:14: the interval is reversed
reference = x*y\nformula = x\ninterval_y = [0, y]|this depends on y
reference = x\nformula = x\n[require]\nabs = y|f.approx:5:7: this limit has y
reference = x*y\nformula = x\n[require]\nmonotonic = increasing|f.approx:5:1: 'monotonic' is for a function of one argument
reference = x*y\nlibrary = libm.so.6\nsymbol = sinf\nsignature = float f(float)|f.approx:5:13: the reference has x and y
reference = x\nlibrary = libm.so.6\nsymbol = powf\nsignature = float f(float, float)|this signature has two arguments
reference = x\nformula = x\neffort = 0|f.approx:4:10: 'effort' is a number from 0.001 to 1000
reference = x\nformula = x\neffort = nan|'effort' is a number
END
    exits 2 ulpscope fit --reference 'x*y' --interval '[0, 1]' --degree 2
    has err 'a fit is of one argument'
}

test_a_let_name_y_is_no_argument() {
    exits 0 ulpscope verify --formula y --reference y --let 'y = x*x' --interval '[1, 1.001]' --json
    holds '(has("arguments") or (.float32.max_abs | has("y")) | not)'
}

test_a_table_index_and_a_crash_name_both_arguments() {
    exits 1 ulpscope verify --type e4m3 --interval '[0, 2]' --formula 'table(x + y, 0, 1, 2, 3)' --reference 'x + y'
    has out 'The formula has an index outside its table at x = '
    has out ', y = 0x1.ep+0 (1.875)'
    exits 1 ulpscope verify --source "$FIXTURES/pairs.c" --symbol crashing --type float64 --reference 'x/4 - y' --interval '[3 - 2^-40, 3 + 2^-40]' --interval-y '[0.5, 0.5 + 2^-50]' --json
    holds '.code.fault | .kind == "crash" and .x == "0x1.8p+1" and .y == "0x1p-1"'
}

test_errors_at_the_ends_of_the_doubles() {
    set -- --type float64 --interval '[1, 1]' --json
    exits 0 ulpscope verify "$@" --formula 'x*2^-1000' --reference 'x*(2^-1000 + 2^-1054)'
    holds '.float64 | .max_ulp.value == 0.25 and .max_abs.value == pow(2; -1054)'
    exits 0 ulpscope verify "$@" --formula '0*x' --reference 'x*2^-1076'
    holds '.float64 | .max_ulp.value == 0.25 and .correctly_rounded == 1'
    exits 0 ulpscope verify "$@" --formula '-DBL_MAX*x' --reference 'DBL_MAX*x'
    holds '.float64 | (.histogram | length == 66 and last.count == 1) and .max_rel.value == 2 and .max_abs.value > 1.79e308'
    exits 0 ulpscope verify "$@" --formula 'DBL_MAX*x' --reference 'x*2^1024' --rounding zero
    holds '.float64.special.matches == 1'
}

slow_test_emitted_c_returns_the_same_bits() {
    local type intervals
    for type in 'e5m2|all|all' 'float16|[0.5, 0.6]|[-3, -2]' 'float32|[1, 1.0001]|[3, 3.00001]' 'float64|[1, 1 + 2^-45]|[3, 3 + 2^-46]'; do
        IFS='|' read -r -a intervals <<<"$type"
        set -- 'reference = atan2(y, x)' "type = ${intervals[0]}" "interval = ${intervals[1]}" "interval_y = ${intervals[2]}"
        printf '%s\n' "$@" 'formula = y > x ? fma(x, y, 0.3)/y : y*x^3 - sqrt(abs(y))' >my-f.approx
        printf '%s\n' "$@" 'source = f.h' 'symbol = my_f' 'cflags = -O2 -march=native -Wall -Wextra -Wconversion -Werror' >code.approx
        ulpscope emit my-f.approx >f.h
        exits 0 ulpscope verify code.approx --json
        holds ".[.result_type].checksum == $(ulpscope verify my-f.approx --json | jq '.[.result_type].checksum')"
    done
    has f.h 'double my_f(double y, double x)'
}

test_the_gate_and_the_report_take_pairs() {
    needs gnuplot
    printf '%s\n' 'type = float16' 'reference = hypot(x, y)' 'interval = [1, 1.2]' 'interval_y = [0.5, 0.6]' 'formula = sqrt(x*x + y*y)' '[require]' 'rel = 0.001*(1 + y)' >f.approx
    exits 0 ulpscope check f.approx --baseline b --update
    exits 0 ulpscope check f.approx --baseline b --strict
    exits 0 ulpscope report f.approx --out r
    has r/plots/f-ulp.svg 'largest: '
    has r/f.csv ',first_y,last_y'
    sed -i 's/y\*y/y*y*1.002/' f.approx
    exits 1 ulpscope check f.approx --baseline b
    grep -q -- '--at x=0x[0-9a-fp.+-]*,y=0x' out
    sed -i 's/0\.6\]/0.55]/' f.approx
    exits 1 ulpscope check f.approx --baseline b
    has out 'the interval of y shrank'
}

test_a_signalling_nan_has_one_rule() {
    set -- --library libm.so.6 --symbol powf --reference 'pow(x, y)' --interval all --require ulp=1
    exits 0 ulpscope verify "$@" --at x=1,y=0x7fa00000
    set -- --type float16 --formula 'x + 0*y' --reference 'pow(x, y)' --interval '[1, 1]' --interval-y all --json
    # Of the 2,046 NaNs, 1,024 are quiet; and 0*y is a NaN at both infinities.
    for engine in fast mpfr; do
        exits 0 ulpscope verify "$@" --engine $engine
        holds '.float16.special | .matches == 1022 and .mismatches == 1026'
    done
}

run_tests
