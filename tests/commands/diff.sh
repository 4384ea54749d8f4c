# shellcheck shell=bash source=tests/support/commands.sh
# `diff` and `same_bits`.
. "$(dirname "$0")/../support/commands.sh"

# sides REFERENCE INTERVAL A B [LINE]...: two formulas as the variants a and b.
sides() {
    printf '%s\n' "reference = $1" "interval = $2" "${@:5}" '[variant a]' "formula = $3" '[variant b]' "formula = $4" >f.approx
}

# A third of a float is a whole number of thirds of an ULP, so doubles tell which result is nearer.
test_the_counts_are_those_of_a_plain_loop() {
    cat >count.c <<'END'
#include <math.h>
#include <stdio.h>
int main(void) {
    long differing = 0, a_nearer = 0, b_nearer = 0;
    float first = 0;
    for (float x = 1; x <= 1.25f; x = nextafterf(x, 2)) {
        const float a = x * A, b = x * B;
        first = a != b && differing++ == 0 ? x : first;
        a_nearer += fabs(3.0 * a - x) < fabs(3.0 * b - x);
        b_nearer += fabs(3.0 * a - x) > fabs(3.0 * b - x);
    }
    printf(".differing == %ld and .a_nearer == %ld and .b_nearer == %ld and .first.x == \"%a\"", differing, a_nearer, b_nearer, first);
}
END
    local pair
    for pair in 0.3333333:0.33333337 0.33:0.34 0.34:0.33 0.3332:0.3334667 0.33333334:0.33333331 0.3:-0.3; do
        cc -O1 -ffp-contract=off "-DA=${pair%:*}f" "-DB=${pair#*:}f" count.c -lm -o count
        sides x/3 '[1, 1.25]' "x*${pair%:*}" "x*(${pair#*:})"
        exits 1 ulpscope diff f.approx@a f.approx@b --json
        holds "$(./count) and .inputs == 2097153 and .coverage == \"exhaustive\""
    done
}

test_the_fast_engine_finds_what_mpfr_finds() {
    local case engine parts
    for case in 'sin(x)|[-0.502, -0.5]|x - x^3/6 + x^5/120|x - x^3/6 + x^5/121.4' 'sin(x)|[-1e-41, 1e-41]|x*1.001|x*0.999' \
        'x*x|[1.844e19, 1.846e19]|x*x|x*x*0.9999' 'sqrt(x)|all|sqrt(x)|sqrt(abs(x))*1.001|type = float16' \
        'x*y|all|x*y|x*y*1.1|type = e4m3' 'x*x|all|x*x|x*x*0.999|type = q15|arithmetic = float32' \
        'x/3|[1, 1.000000000001]|x/3|x*(1/3)|type = float64'; do
        IFS='|' read -ra parts <<<"$case"
        sides "${parts[@]}"
        for engine in fast mpfr; do
            exits 1 ulpscope diff f.approx@a f.approx@b --engine $engine --json
            mv out $engine.json
        done
        cmp fast.json mpfr.json || fail "$case"
    done
}

test_the_same_results_exit_with_0() {
    sides 'sqrt(x)' '[-1e-42, 1e-42]' 'sqrt(x)' 'sqrt(x)*1'
    exits 0 ulpscope diff f.approx@a f.approx@b --json
    holds '.differing == 0 and .first == null and .max_steps == 0'
    sides x '[-1e-42, 1e-42]' x 'x == 0 ? 0 : x'
    exits 1 ulpscope diff f.approx@a f.approx@b --json
    holds '.differing == 1 and .first.x == "-0x0p+0" and .a_nearer + .b_nearer == 0'
}

test_the_largest_difference_is_in_steps_and_is_drawn() {
    sides x '[1, 1.5]' x 'x == 1.25 ? x + 7*2^-23 : x > 1.4 ? x - 2^-23 : x'
    exits 1 ulpscope diff f.approx@a f.approx@b
    has out '7 steps, at x = 0x1.4p+0'
    needs gnuplot
    exits 1 ulpscope diff f.approx@a f.approx@b --plot d.svg
    has d.svg 'f@a is nearer'
}

test_a_search_and_a_sample_say_so() {
    sides x/3 '[1, 1e10]' x/3 'x/3*1' 'type = float64' 'effort = 0.05'
    exits 0 ulpscope diff f.approx@a f.approx@b --json
    holds '.coverage == "searched"'
    sides x/3 '[1, 1e10]' x/3 'x*(1/3)'
    exits 1 ulpscope diff f.approx@a f.approx@b --quick --json
    holds '.coverage == "sampled" and .b_nearer == 0 and .a_nearer == .differing'
}

test_other_inputs_are_refused() {
    sides x '[1, 2]' x x
    echo 'interval = [1, 3]' >>f.approx
    exits 2 ulpscope diff f.approx@a f.approx@b
    has err interval
    exits 2 ulpscope diff f.approx f.approx@b
    exits 2 ulpscope diff f.approx@a
}

test_same_bits_counts_the_inputs_at_which_any_variant_differs() {
    sides x '[1, 1.5]' x 'x == 1.25 ? 0 : x' '[require]' 'same_bits = yes'
    printf '%s\n' '[variant c]' 'formula = x == 1.25 || x == 1.375 ? 1 : x' >>f.approx
    exits 1 ulpscope verify f.approx@a --json
    holds '.requirements[0] | .violations == 2 and .x == "0x1.4p+0"'
    exits 1 ulpscope check f.approx --baseline b --update
    has out 'FAIL  f.approx@b'
    sides x/3 '[1, 1.01]' x/3 'x/3*1' 'rounding = all' '[require]' 'same_bits = yes'
    exits 0 ulpscope verify f.approx
    printf '%s\n' 'reference = x' 'interval = [1, 2]' 'formula = x' '[require]' 'same_bits = yes' >one.approx
    exits 2 ulpscope verify one.approx
    has err one.approx:5
}

test_two_machines_are_compared() {
    needs aarch64-linux-gnu-gcc qemu-aarch64
    echo 'float f(float x) { return x * x - 1; }' >f.c
    printf '%s\n' 'source = f.c' 'symbol = f' 'reference = x*x - 1' 'interval = [1, 1.01]' '[variant apart]' 'cflags = -O2 -ffp-contract=off' \
        '[variant arm]' 'cflags = -O2 -ffp-contract=fast' 'compiler = aarch64-linux-gnu-gcc' 'emulator = qemu-aarch64 -L /usr/aarch64-linux-gnu' >f.approx
    exits 1 ulpscope diff f.approx@apart f.approx@arm --json
    holds '.a_nearer == 0 and .b_nearer > 80000'
}

run_tests
