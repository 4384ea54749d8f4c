# shellcheck shell=bash source=tests/support/commands.sh
# Steps, signs of zeros, exact cases, flags and errno.
. "$(dirname "$0")/../support/commands.sh"

code=(--source "$ROOT/tests/fixtures/conduct.h" --cflags '-O1 -frounding-math')
ieee=(--require 'steps = 0' --require 'zero_sign = yes' --require 'exact_cases = yes' --require 'exceptions = yes')

# counts VIOLATIONS CALL REFERENCE INTERVAL REQUIREMENT [FLAG]...
counts() {
    exits $(($1 > 0)) ulpscope verify "${code[@]}" --call "$2" --reference "$3" --interval "$4" --require "$5" "${@:6}" --json
    holds ".requirements[0].violations == $1"
}

# Each of these has 2^16 + 1 floats, of which 64 are marked.
plain='[1, 0x1.02p0]' negative='[-0x1.02p0, -1]' huge='[0x1p127, 0x1.02p127]' tiny='[0x1p-126, 0x1.02p-126]'

long_test_the_processor_keeps_every_rule_in_every_mode() {
    local interval
    for interval in '[-1e-40, 1e-40]' '[2.93e-39, 2.95e-39]' '[8.5e37, 8.51e37]' '[3.4e38, inf]'; do
        exits 0 ulpscope verify "${code[@]}" --call 1/x --reference 1/x --interval "$interval" --rounding all "${ieee[@]}"
    done
    exits 0 ulpscope verify "${code[@]}" --call 'sqrtf(x)' --reference 'sqrt(x)' --interval '[-1e-40, 1e-40]' \
        --rounding all "${ieee[@]}" --require 'errno = yes'
}

test_steps_are_counted_from_the_correctly_rounded_result() {
    local mode
    for mode in nearest up down zero; do
        counts 64 'off_by_two(x)' x/3 "$plain" 'steps = 1' --rounding $mode
        holds '.requirements[0].x == "0x1.00000ap+0"'
    done
    counts 0 'off_by_two(x)' x/3 "$negative" 'steps = 2'
    counts 64 'is_marked(x) ? NAN : x' x "$plain" 'steps = 1000'
}

test_a_zero_of_the_wrong_sign_is_counted_and_fails_only_if_asked() {
    counts 1 'x == 0 ? 0.0f : x' 'tanh(x)' '[-1e-42, 1e-42]' 'zero_sign = yes'
    counts 0 'x == 0 ? 0.0f : x' 'tanh(x)' '[-1e-42, 1e-42]' 'ulp = 1'
    holds '.float32.special.wrong_zero_signs == 1'
    counts 65537 0.0f 'x*2^-200' "$negative" 'zero_sign = yes'
    counts 0 -0.0f 'x*2^-200' "$negative" 'zero_sign = yes'
    # C gives sinpi the sign of x at a whole x, and cospi a positive zero.
    counts 0 'copysignf(0, x)' 'sinpi(x)' '[-16777300, -16777216]' 'zero_sign = yes'
    counts 43 0.0f 'sinpi(x)' '[-16777300, -16777216]' 'zero_sign = yes'
    counts 1 -0.0f 'cospi(x)' '[1.5, 1.5]' 'zero_sign = yes'
}

test_zeros_in_a_row_are_counted_each_by_its_own_sign_and_reference() {
    # These floats are quarters, and 1,025 of them are whole: 513 even and 512 odd.
    local quarters='[-0x1.002p21, -0x1p21]' whole='x == floorf(x)'
    counts 1025 0.0f 'sinpi(x)' "$quarters" 'zero_sign = yes'
    counts 1025 "$whole ? 0.0f : 1" 'sinpi(x)' "$quarters" 'zero_sign = yes'
    counts 512 "fmodf(x, 2) == 0 ? -0.0f : $whole ? 0.0f : 1" 'sinpi(x)' "$quarters" 'zero_sign = yes'
    holds '.requirements[0].x == "-0x1.001ff8p+21"'
    # Only the wrong zeros are correctly rounded here, or no result is.
    counts 1 'x == -0x1.001p21f ? 0.0f : 2' 'sinpi(x)' "$quarters" 'zero_sign = yes'
    counts 0 "$whole ? 2 : 0.0f" 'sinpi(x)' "$quarters" 'zero_sign = yes'
}

test_a_search_finds_one_wrong_zero_in_a_line_of_right_ones() {
    set -- "${code[@]}" --reference 'x*2^-1080' --interval '[-2, -1]' --type float64 --effort 0.01 --require 'zero_sign = yes' --json
    exits 0 ulpscope verify "$@" --call -0.0
    exits 1 ulpscope verify "$@" --call '(-x - 1)*0x1p52 == 0x123 ? 0 : -0.0'
    holds '.requirements[0].x == "-0x1.0000000000123p+0"'
}

test_exact_cases_are_those_that_integers_give() {
    # 21,846 of the integers from 2^23 to 2^23 + 2^16 are multiples of 3; a third of any other is not a float.
    counts 21846 'nextafterf(x / 3, 0)' x/3 "$plain" 'exact_cases = yes'
    # The floats here are eighths, so the exact roots are the halves from 1,024 to 1,027.5.
    counts 8 0.0f 'sqrt(x)' '[0x1p20, 0x1.02p20]' 'exact_cases = yes'
    counts 1 '-3e38f' 'log(x)' '[0, 1e-44]' 'exact_cases = yes'
    exits 1 ulpscope verify --formula 'x*1.001' --reference x --type float16 --interval '[1, 2]' --require 'exact_cases = yes' --json
    holds '.requirements[0].violations == 1025'
}

slow_test_each_flag_is_needed_and_none_may_be_spurious() {
    local flag
    for flag in FE_INVALID FE_DIVBYZERO FE_OVERFLOW; do
        counts 64 "raising(x, $flag, x)" x "$plain" 'exceptions = yes'
    done
    counts 0 'raising(x, FE_INEXACT | FE_UNDERFLOW, x)' x "$plain" 'exceptions = yes'
    counts 64 'hiding(x, FE_INVALID, sqrtf(x))' 'sqrt(x)' "$negative" 'exceptions = yes'
    holds '.requirements[0] | .raised == [] and .must_raise == ["invalid"]'
    counts 64 'hiding(x, FE_OVERFLOW, x * 3)' '3*x' "$huge" 'exceptions = yes' --rounding zero
    counts 1 INFINITY 1/x '[0, 0]' 'exceptions = yes'
    # A marked float is odd, so its half is inexact here, and its double is not tiny.
    counts 64 'hiding(x, FE_UNDERFLOW, x / 2)' x/2 "$tiny" 'exceptions = yes'
    counts 0 'hiding(x, FE_UNDERFLOW, x * 2)' '2*x' "$tiny" 'exceptions = yes'
}

test_errno_follows_the_kind_of_the_reference() {
    counts 64 'setting(x, EDOM, x)' x "$plain" 'errno = yes'
    counts 64 'setting(x, 0, x)' x "$plain" 'errno = yes'
    counts 64 'setting(x, ERANGE, sqrtf(x))' 'sqrt(x)' "$negative" 'errno = yes'
    counts 65473 'setting(x, ERANGE, x * 3)' '3*x' "$huge" 'errno = yes'
    counts 0 'setting(x, ERANGE, x / 2)' x/2 "$tiny" 'errno = yes'
    counts 64 'setting(x, EDOM, x / 2)' x/2 "$tiny" 'errno = yes'
}

test_the_fast_engine_counts_what_mpfr_counts() {
    local case engine call reference interval flags
    for case in 'expf(x)*1.0000002f|exp(x)|[-87.35, -87.32]|--rounding up' 'fminf(x, 88.72f) * 3e38f|exp(x)|[88.7, 88.74]|--rounding zero' \
        'x/4|x/4|[4.7e-38, 4.71e-38]|--subnormals flush' 'logf(x)*1.442695f|log2(x)|all|--type float16' \
        'powf(from_e5m2(x), from_e5m2(y))|x^y|all|--input-type e5m2 --result-type float32' \
        'exp(x)|exp(x)|[-708.39641853227, -708.39641853226]|--type float64'; do
        IFS='|' read -r call reference interval flags <<<"$case"
        read -ra flags <<<"$flags"
        for engine in fast mpfr; do
            ulpscope verify "${code[@]}" --call "$call" --reference "$reference" --interval "$interval" "${flags[@]}" "${ieee[@]}" \
                --require 'errno = yes' --engine $engine --json | jq .requirements >$engine.json
        done
        holds 'length == 5' fast.json
        cmp fast.json mpfr.json || fail "$case"
    done
}

long_test_a_search_holds_two_doubles_to_the_rules() {
    set -- "${code[@]}" --reference x/y --interval all --type float64 --effort 0.05 "${ieee[@]}"
    exits 0 ulpscope verify "$@" --call x/y --json
    holds '[.requirements[].proved] | any | not'
    exits 1 ulpscope verify "$@" --call 'y == 0 && isfinite(x) && x != 0 ? copysign(INFINITY, x) * copysign(1, y) : x/y' --json
    holds '[.requirements[] | select(.violations > 0) | .must_raise] == [["divide-by-zero"]]'
}

test_flags_belong_to_the_input_in_vectors_and_tails() {
    set -- "${code[@]}" --reference 'sqrt(x)' --interval "$plain" --require 'exceptions = yes' --json
    exits 1 ulpscope verify "$@" --symbol marked_roots --signature simd4
    holds '.requirements[0].violations == 64'
    exits 0 ulpscope verify "$@" --symbol roots_with_marked_tail --signature array
    exits 1 ulpscope verify "$@" --symbol roots_with_marked_tail --signature array --tail yes
}

test_flags_and_errno_are_read_under_an_emulator() {
    needs aarch64-linux-gnu-gcc qemu-aarch64
    local arm=(--compiler aarch64-linux-gnu-gcc --emulator 'qemu-aarch64 -L /usr/aarch64-linux-gnu')
    counts 64 'hiding(x, FE_OVERFLOW, x * 3)' '3*x' "$huge" 'exceptions = yes' "${arm[@]}"
    counts 64 'setting(x, ERANGE, sqrtf(x))' 'sqrt(x)' "$negative" 'errno = yes' "${arm[@]}"
}

test_the_gate_shows_a_wrong_flag_and_keeps_the_requirement() {
    printf '%s\n' "source = $ROOT/tests/fixtures/conduct.h" 'call = raising(x, FE_INVALID, x)' 'reference = x' \
        "interval = $plain" '[require]' 'exceptions = yes' >a.approx
    exits 1 ulpscope check a.approx --baseline b --update
    read -ra command < <(sed -n 's/.*to see it: //p' out)
    exits 1 "${command[@]}"
    has out invalid
    ulpscope verify a.approx --shard 1/2 >1.json
    ulpscope verify a.approx --shard 2/2 >2.json
    exits 1 ulpscope merge 1.json 2.json --json
    holds '.requirements[0] | .violations == 64 and .raised == ["invalid"]'
    sed -i s/FE_INVALID/0/ a.approx
    exits 0 ulpscope check a.approx --baseline b --update
    sed -i 's/= yes/= no/' a.approx
    exits 1 ulpscope check a.approx --baseline b
}

test_a_rule_that_means_nothing_is_refused() {
    exits 2 ulpscope verify --formula x --reference x --interval "$plain" --require 'errno = yes'
    has err formula
    exits 2 ulpscope verify --formula x --reference x --interval all --type q15 --require 'zero_sign = yes'
    exits 2 ulpscope verify --formula x --reference x --interval "$plain" --require 'steps = 0.5'
}

# The gate may run the baseline's search again, but a formula has no flags for it to read.
test_a_search_that_has_lost_its_flags_fails_the_gate() {
    printf '%s\n' 'reference = x/3' 'interval = [1, 2]' 'type = float64' 'effort = 0.01' >a.approx
    cp a.approx b.approx
    printf '%s\n' 'library = libm.so.6' 'call = x / 3' '[require]' 'exceptions = yes' >>a.approx
    exits 0 ulpscope check a.approx --baseline b --update
    for line in 'formula = x/3' $'library = libm.so.6\ncall = x / 3'; do
        { sed s/0.01/0.02/ b.approx && echo "$line"; } >a.approx
        exits 1 ulpscope check a.approx --baseline b
        has out 'a requirement was deleted'
    done
}

run_tests
