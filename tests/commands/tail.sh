# shellcheck shell=bash source=tests/support/commands.sh
# Kernels with a vector body and a scalar tail.
. "$(dirname "$0")/../support/commands.sh"

# kernel WIDTH BODY TAIL [LINE]...
kernel() {
    printf '%s\n' '#include <stddef.h>' 'void f(float *out, const float *in, size_t n) {' \
        "for (size_t i = 0; i < n; i++) { float x = in[i]; out[i] = i < n / $1 * $1 ? $2 : $3; } }" >f.c
    shift 3
    printf '%s\n' 'source = f.c' 'symbol = f' 'signature = array' 'reference = 3*x' 'interval = [1, 1.01]' "$@" >f.approx
}

test_each_sweep_has_the_figures_of_its_own_formula() {
    set -- --reference '3*x' --interval '[1, 1.01]' --json
    ulpscope verify --formula 'x*3.001' "$@" >body.json
    ulpscope verify --formula 'x*2.9999' "$@" >tail.json
    # 4,096 is no multiple of 24, and the interval's last run is short.
    for width in 4 24 64 160; do
        kernel $width 'x*3.001f' 'x*2.9999f' 'tail = yes'
        exits 0 ulpscope verify f.approx --json
        holds ".float32 == $(jq .float32 body.json) and .tail.float32 == $(jq .float32 tail.json)"
    done
}

test_the_shipped_kernel_passes() {
    set -- --source "$ROOT/tests/fixtures/shipped.c" --link "$ROOT/tests/fixtures/coefficients.c" --symbol with_tail \
        --signature array --reference 'sin(x)' --interval '[0.25, 0.26]' --require 'abs = 1e-5'
    exits 1 ulpscope verify "$@"
    has out "'tail = yes'"
    exits 0 ulpscope verify "$@" --tail yes
    has out 'float32 error of the body'
    has out 'float32 error of the tail'
    exits 2 ulpscope verify "$@" --tail perhaps
    has err "'tail' is 'yes' or 'no'"
}

test_a_requirement_must_hold_on_both() {
    kernel 8 'x*3' 'x*3.001f' 'tail = yes' '[require]' 'ulp = 1'
    exits 1 ulpscope verify f.approx --json
    holds '(.pass or .tail.pass or .requirements[0].pass | not) and .requirements[0].in_tail and .float32.max_ulp.value <= 0.5'
    exits 1 ulpscope verify f.approx
    has out 'in the tail: 83,887 inputs'
    lacks out 'pass '
    exits 1 ulpscope verify f.approx --at 1 --json
    holds '.at.steps == 0 and .tail.steps > 1 and .failures == ["ulp"]'
    kernel 8 'x*3.001f' 'x*3' 'tail = yes' '[require]' 'ulp = 1'
    exits 1 ulpscope verify f.approx --json
    holds '.tail.pass and (.requirements[0] | .pass or .in_tail | not)'
    kernel 8 'x*3' '(x == 1.0078125f ? __builtin_trap() : (void)0, x*3)' 'tail = yes'
    exits 1 ulpscope verify f.approx --json
    holds '.tail.code.fault.x == "0x1.02p+0"'
}

test_a_third_result_is_still_a_finding() {
    kernel 16 'x*3' '(n % 16 > 4 ? x*3.001f : x*2.999f)' 'tail = yes'
    exits 1 ulpscope verify f.approx --json
    holds '.code.unstable.depends_on == "position"'
}

test_without_the_key_the_command_shows_both_results() {
    for width in 8 24; do
        kernel $width 'x*3' 'x*3.001f'
        exits 1 ulpscope check f.approx --baseline base
        has out "'tail = yes'"
        read -r first second < <(sed -n 's/.*gave both \(.*\) and \(.*\)\.$/\1 \2/p' out)
        exits 1 bash -c "$(sed -n 's/.*to see it: \(.* --at \)/\1/p' out)"
        has out "$first"
        has out "$second"
    done
    # This one takes other inputs to show.
    printf '%s\n' "source = $ROOT/tests/fixtures/misbehaving.h" 'symbol = remembers' 'reference = x' 'interval = [1, 1.01]' >f.approx
    exits 1 ulpscope check f.approx --baseline base
    exits 1 bash -c "$(sed -n 's/.*to see it: //p' out)"
    has out 'gave both'
}

test_both_are_gated() {
    kernel 8 'x*3.001f' 'x*3.0001f' 'tail = yes'
    exits 0 ulpscope check f.approx --baseline base --update
    exits 0 ulpscope check f.approx --baseline base --strict
    kernel 8 'x*3.001f' 'x*3.0002f' 'tail = yes'
    exits 1 ulpscope check f.approx --baseline base
    has out 'in the tail: the largest ULP error grew'
    kernel 8 'x*3.001f' 'x*3' 'tail = yes'
    exits 0 ulpscope check f.approx --baseline base
    exits 1 ulpscope check f.approx --baseline base --strict
    kernel 8 'x*3.001f' 'x*3.001f'
    exits 1 ulpscope check f.approx --baseline base
    has out 'the tail is no longer swept'
}

test_shards_and_reports_have_both() {
    kernel 8 'x*3' 'x*3.001f' 'tail = yes' '[require]' 'ulp = 1' 'monotonic = increasing'
    for i in 1 2; do ulpscope verify f.approx --shard $i/2 >$i.json; done
    exits 1 ulpscope verify f.approx --json
    mv out whole
    exits 1 ulpscope merge 2.json 1.json --json
    cmp out whole
    needs gnuplot
    for _ in swept cached; do
        exits 1 ulpscope report f.approx --out report --cache cache
        cmp report/f.json whole
        has report/summary.md '| f (tail) |'
        [[ -s 'report/f (tail).csv' && $(grep -c '<figure' report/index.html) == 8 ]]
    done
}

# overrun TYPE STATEMENT: a kernel that is right, and then does that.
overrun() {
    echo "#include <stddef.h>
        void f($1 *out, const $1 *in, size_t n) { for (size_t i = 0; i < n; i++) out[i] = in[i]; $2; }" >f.c
    printf '%s\n' 'source = f.c' 'symbol = f' 'signature = array' 'reference = x' >f.approx
}

slow_test_a_write_past_n_is_reported_and_fails_with_a_tail_or_a_sanitizer() {
    overrun float 'for (size_t i = n; i % 8 != 0; i++) out[i] = in[i]'
    echo 'interval = [1, 1.01]' >>f.approx
    exits 0 ulpscope verify f.approx
    has out 'writes past the end of its array: out[1], with n = 1'
    exits 0 ulpscope check f.approx --baseline b --update
    exits 0 ulpscope check f.approx --baseline b
    has out 'writes past the end'
    for flag in --tail=yes --cflags=-fsanitize=undefined; do
        exits 1 ulpscope verify f.approx $flag
        has out 'FAIL  The function writes past the end'
        exits 1 ulpscope verify f.approx $flag --at 1 --json
        holds '.failures == ["overrun"] and .overrun == {n: 1, index: 1}'
    done
    for shard in 1 2; do CC='cc -fsanitize=undefined' ulpscope verify f.approx --shard $shard/2 >$shard.json; done
    exits 1 ulpscope merge 1.json 2.json --json
    holds '.code.overrun == {n: 1, index: 1}'
    echo 'tail = yes' >>f.approx
    exits 1 ulpscope check f.approx --baseline b
    has out 'writes past the end'
}

test_every_kind_of_stray_write_is_seen() {
    while IFS='|' read -r type element interval statement found; do
        overrun "$element" "$statement"
        exits 0 ulpscope verify f.approx --type "$type" --interval "$interval" --json
        holds ".code.overrun == $found"
    done <<'END'
float32|float|[1, 1.01]||null
float32|float|[1, 1.01]|if (in[n - 1] > 1.001f && n == 4096) out[n + 3] = 0|{n: 4096, index: 4099}
float32|float|[1, 1.01]|if (n < 4) out[(int)n - 4] = 0|{n: 1, index: -3}
float32|float|[1, 1.01]|if (n == 7) out[300] = 0|{n: 7, index: 300}
float64|double|[1, 1 + 2^-40]|out[n] = 0|{n: 1, index: 1}
q7|signed char|[0, 0.5]|if (n > 1) out[n] = 0|{n: 2, index: 2}
END
}

run_tests
