# shellcheck shell=bash source=tests/support/fits.sh
. "$(dirname "$0")/../support/fits.sh"

# These errors were computed apart from ulpscope.
test_minimax_errors() {
    best_is 1.5380550833e-10 'exp(x)' '[-1, 1]' --degree 4/4
    best_is 7.3656361403e-4 'sqrt(x)' '[0, 1]' --degree 4/4
    best_is 8.5014847041e-3 'abs(x)' '[-1, 1]' --degree 4/4
    has f.approx 'The reference is even'
    has f.approx 'denominator is proved'
}

# By Chebyshev's theorem the best of type m/n has m + n + 2 peaks.
test_each_kind_of_error_is_levelled() {
    fits 'exp(x - 3)' '[2, 4]' --degree 2/2
    near .exact.max_abs.value 8.6899910751e-5 1e-9
    levels abs 6
    fits 'log(x)' '[0.75, 1.5]' --degree 3/2 --error rel --centre 1
    levels rel 6
    lacks f.approx c0
    fits 'tan(x)' '[1, 1.5]' --degree 1/1 --error ulp
    has f.approx 'at 4 points'
    near .float32.max_ulp.value "$(level)" 1e-2
}

test_pins_fixed_terms_and_a_range() {
    fits 'tanh(x)' '[1, 4]' --terms 1,3/0,2,4 --fix 1=1 --pin 4
    holds '.definition["let"].c1 == "1" and (.float32.ends[1].abs | fabs) < 3e-7'
    levels abs 3
    fits 'tanh(x)' '[1, 6]' --terms 1,3/0,2,4 --require 'range = [0, 1]'
    fits 'tanh(x)' '[1, 6]' --terms 1,3/0,2,4
    holds '.float32.output_range[1] | startswith("0x1.0")'
    fits 'exp(x - 3)' '[2, 4]' --degree 2/2 --fix d2=1
    near .exact.max_abs.value 8.6899910751e-5 1e-9
    holds '.definition["let"] | .d2 == "1" and .d0 != "1"'
}

test_a_degenerate_type_gets_its_best_fit() {
    # It is even about pi/2, so 3/3 can do no more than 2/2.
    fits 'sin(x)' '[1, pi - 1]' --degree 3/3
    has f.approx 'Fewer terms do as well'
    levels abs 7
    fits '(x + 1)/(x + 3)' '[1, 2]' --degree 3/3
    holds '.exact.max_abs.value < 1e-35 and (.definition["let"] | keys) == ["c0", "c1", "d0", "d1", "p", "q"]'
    fits '1/x' '[1, 2]' --degree 1/1
    holds '.exact.max_abs.upper == 0'
    fits 'x^2' '[1, 2]' --degree 2/1
    holds '.operations.divide == 0'
}

test_tuning_takes_the_layout_that_rounds_least() {
    set -- 'tanh(x)' '[0, 4]' --degree 5/4 --error ulp --fma --type float16
    fits "$@"
    plain=$(jq .float16.max_ulp.value out)
    fits "$@" --tune
    has f.approx 'Only every other power'
    has f.approx 'divided out'
    holds ".float16.max_ulp.value < 0.9*$plain and .operations.total == 7"
}

test_what_cannot_be_fitted_has_a_cause() {
    refused 1 'best fit with these degrees is 0' 'sin(x)' '[-2, 2]' --degree 0/2
    refused 1 'no power 0' 'sin(x)' '[-2, 2]' --terms 0,2/1,3
    refused 1 'pole' 'tan(x)' '[1, 2]' --degree 2/2
    refused 1 'denominator has a zero' 'x - 1.5' '[1, 2]' --degree 0/1 --pin 1 --pin 2
    refused 2 'two such as 3/3' 'exp(x)' '[1, 2]' --degree 3/3/3
    refused 2 'list of powers' 'exp(x)' '[1, 2]' --terms 1,3/
    refused 2 'of a denominator' 'exp(x)' '[1, 2]' --degree 3 --fix d0=1
    refused 2 'limit of 65' 'exp(x)' '[1, 2]' --degree 40/40
}

run_tests
