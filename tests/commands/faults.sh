# shellcheck shell=bash source=tests/support/commands.sh
# Each fault of tests/fixtures/faults.h is found, and its input named.
. "$(dirname "$0")/../support/commands.sh"

# finds SYMBOL REFERENCE INTERVAL REQUIREMENT
finds() {
    exits 1 ulpscope verify --source "$ROOT/tests/fixtures/faults.h" --cflags -ffp-contract=off --symbol "$1" \
        --reference "$2" --interval "$3" --require "$4" --json
}

# between FILTER LOW HIGH: the hex float that the filter picks
between() {
    local value
    value=$(printf '%.9e' "$(jq -r "$1" out)")
    holds "$value >= $2 and $value <= $3"
}

test_a_sine_above_one() {
    finds sine_above_one 'sin(x)' '[1, pi/2]' 'range = [-1, 1]'
    holds '.requirements[0] | .violations == 10 and .x == "0x1.921efap+0" and .result == "0x1.000002p+0"'
}

test_an_index_past_the_table() {
    finds sine_past_its_table 'sin(2*pi*x)' '[-2^-20, -2^-30]' 'range = [-1, 1]'
    holds '.requirements[0].x == "-0x1p-25" and .requirements[0].violations == 5*8388608 + 1'
}

slow_test_a_reduction_that_drifts_and_overflows() {
    finds sine_by_magic_constant 'sin(x)' '[1, 2e6]' 'abs = 1e-3'
    between '.requirements[0].holds_on[1]' 5e3 5e4
    between '.float32.max_abs.x' 1e6 2e6
    holds '.float32.binades | .[0].max_abs < 1e-4 and .[-1].max_abs > 0.01'
    finds sine_by_magic_constant 'sin(x)' '[1e15, 1.1e15]' 'abs = 1e-3'
    holds '.float32.special | .mismatches > 0 and (.first_mismatch.result | endswith("inf"))'
    between '.requirements[0].x' 1e15 1.1e15
}

test_a_wrong_quadrant() {
    finds sine_with_a_wrong_quadrant 'sin(x)' '[1, 2*pi]' 'abs = 1e-7'
    holds '.float32.max_abs.value > 1.999 and .requirements[0].holds_on == ["0x1p+0", "0x1.921fb6p+1"]'
    between '.requirements[0].x' 4.71 4.7124
}

test_an_exponent_that_wraps() {
    finds exp_whose_exponent_wraps 'exp(x)' '[-90, -80]' 'range = [0, 1]'
    holds '.requirements[0].x == "-0x1.68p+6" and .float32.special.mismatches > 0'
    between '.float32.special.first_mismatch.x' -88.73 -88.02
}

test_lost_subnormals() {
    finds exp_without_subnormals 'exp(x)' '[-110, -1]' 'ulp = 1'
    holds '.float32.max_ulp | .value > 8e6 and .result == "0x0p+0"'
    between '.requirements[0].x' -87.3366 -87.3365
}

test_nan_at_zero_and_infinity() {
    finds rsqrt_with_a_newton_step 'rsqrt(x)' '[0, 2^-140]' 'rel = 1'
    holds '.float32.special.mismatches == 1 and .requirements[0].x == "0x0p+0" and .requirements[0].result == "nan"'
    finds rsqrt_with_a_newton_step 'rsqrt(x)' '[1e38, inf]' 'rel = 1'
    holds '.float32.special.mismatches == 1 and .requirements[0].x == "inf"'
}

test_a_step_backwards() {
    finds tanh_that_steps_back 'tanh(x)' '[4, 16]' 'monotonic = increasing'
    holds '.requirements[0] | .violations == 1 and .x == "0x1.dffffep+2"'
}

test_a_jump_between_branches() {
    finds exp_with_a_jump 'exp(x)' '[0.125, 0.5]' 'monotonic = increasing'
    holds '.requirements[0].violations == 1 and .requirements[0].x == "0x1.fffffep-3"'
    between '.float32.max_abs.x' 0.2499 0.24999999
}

test_one_wrong_input() {
    interval=all inputs=4294967296
    ((${ULPSCOPE_EFFORT:-100} >= 100)) || interval='[32, 64]' inputs=8388609
    finds wrong_at_one_input x "$interval" 'ulp = 0'
    holds ".float32.inputs == $inputs and .requirements[0].violations == 1"
    holds '.requirements[0].x == "0x1.234568p+5" and .requirements[0].holds_on[1] == "0x1.234566p+5"'
    holds '[.float32.binades[] | select(.max_abs > 0) | .first] == ["0x1p+5"]'
}

run_tests
