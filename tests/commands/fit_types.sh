# shellcheck shell=bash source=tests/support/fits.sh
. "$(dirname "$0")/../support/fits.sh"

# tuning_gains METRIC REFERENCE INTERVAL FLAG...
tuning_gains() {
    fits "${@:2}" --error "$1"
    local plain
    plain=$(jq ".[.result_type].max_$1.value" out)
    fits "${@:2}" --error "$1" --tune
    holds ".[.result_type].max_$1.value < 0.95*$plain"
    near ".[.result_type].max_$1.value" "$(sed -n 's/.*inputs: \(.*\)\.$/\1/p' f.approx)" 1e-6
}

test_narrow_types_are_fitted_tuned_and_measured() {
    tuning_gains abs 'sin(x)' '[0, pi/2]' --terms 1,3,5 --type float16
    holds '.result_type == "float16" and .float16.inputs == 15945'
    tuning_gains ulp 'tanh(x)' '[0, 4]' --terms 1,3/0,2,4 --fma --type bfloat16
}

# The same fit has 2^16 times as many ULPs in float32.
test_an_ulp_is_that_of_the_type() {
    exits 0 ulpscope fit --reference 'exp(x)' --interval '[1, 2]' --degree 2 --error ulp
    mv out f.approx
    level=$(level)
    fits 'exp(x)' '[1, 2]' --degree 2 --error ulp --type bfloat16 --arithmetic float32
    near "$(level)" "($level/65536)"
    holds '.definition.arithmetic == "float32"'
}

test_the_limits_of_float64_are_proved() {
    exits 0 ulpscope fit --reference 'exp(x)' --interval '[0.25, 0.5]' --degree 9 --error ulp --type float64 --tune
    mv out f.approx
    has f.approx 'the limits below are proved'
    exits 0 ulpscope verify f.approx --json --effort 0.05
    holds '[.requirements[].proved] == [true, true, true] and .float64.max_ulp.upper < 2'
}

test_a_type_that_cannot_hold_the_fit() {
    refused 2 'within float16' 'sqrt(x)' '[0, 1e5]' --degree 2 --type float16
    refused 1 'largest float' 'exp(x)' '[0, 12]' --degree 2 --type float16
    refused 1 'too large for float16' 'sqrt(x)' '[0, 0.001]' --degree 4 --type float16
}

run_tests
