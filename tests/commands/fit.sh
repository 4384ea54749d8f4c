# shellcheck shell=bash source=tests/support/fits.sh
. "$(dirname "$0")/../support/fits.sh"

# The errors are those of Sollya 8.0's remez.
long_test_minimax_errors() {
    fits 'sin(x)' '[0, pi/2]' --terms 1,3,5,7
    near .exact.max_abs.value 5.89148446885e-7
    levels abs 5
    fits 'exp(x)' '[-log(2)/2, log(2)/2]' --terms 0..5 --error rel
    near .exact.max_rel.value 7.49364738230e-8
    fits 'atan(x)' '[0, 1]' --terms 1,3,...,15
    near .exact.max_abs.value 3.74765910876e-8
    fits 'sin(x)' '[0, pi/2]' --terms 1,3,5 --pin pi/2
    near .exact.max_abs.value 8.06936900941575468e-5
}

# The best fit of x^n by lower powers on an interval of width 4 w has the error 2 w^n.
slow_test_chebyshevs_theorem() {
    fits 'x^9' '[1, 3]' --degree 8
    near .exact.max_abs.value 0.00390625
    fits 'x^31' '[1, 1.5]' --degree 30
    near .exact.max_abs.value '(2*pow(0.125; 31))'
    fits 'x^4' '[1000, 1000.004]' --degree 3 --centre 1000
    near .exact.max_abs.value 2e-12
}

slow_test_relative_error_at_a_zero() {
    fits 'log(x)' '[1, 2]' --degree 16 --error rel
    levels rel 17
    has warnings 'terms cancel'
    fits 'sin(x)' '[2, 4]' --degree 5 --error rel
    levels rel 6
    fits 'sin(x)' '[0, 1]' --degree 4 --error rel
    levels rel 5
    lacks f.approx c0
}

long_test_odd_and_even() {
    fits 'sin(x)' '[-pi/2, pi/2]' --degree 6
    has f.approx 'The reference is odd'
    near .exact.max_abs.value 6.77064024158611792e-5
    fits 'sin(x)' '[-1, pi/2]' --terms 1,3,5
    near .exact.max_abs.value 6.77064024158611792e-5
    fits 'cos(x)' '[-1, 1]' --degree 4 --fix 0=1
    has f.approx 'c0 + s*(c2 + s*c4)'
    # Odd terms can do nothing about the even part, which reaches cosh 1.
    fits 'exp(x)' '[-1, 1]' --terms 1,3
    near .exact.max_abs.value '(1 | cosh)'
}

test_an_exact_fit() {
    fits 'x^3 - x/4' '[1, 2]' --degree 6
    holds '.exact.max_abs.upper == 0 and (.definition["let"] | keys) == ["c1", "c3", "s"]'
}

# erf is within 1e-4000 of 1 there, which is measured as 0.
test_a_constant_has_no_variable_and_limits_that_hold() {
    fits 'erf(x)' '[100, 101]' --degree 1 --centre 100 --error rel
    has f.approx 'rel = 1e-200'
    fits '2*x' '[1, 1.01]' --degree 1
    has f.approx 'abs = 0'
}

test_a_target_takes_the_fewest_terms() {
    fits 'exp(x)' '[1, 2]' --target 1e-3
    holds '.float32.max_abs.value <= 1e-3 and (.definition["let"] | length) == 5'
    fits 'exp(x)' '[1, 2]' --degree 3
    holds '.exact.max_abs.lower > 1e-3'
}

test_no_solution_has_a_cause() {
    refused 1 'pole' 'tan(x)' '[1, 2]' --degree 3
    refused 1 'undefined' 'log(x)' '[-2, -1]' --degree 3
    refused 1 'pins' 'exp(x)' '[1, 2]' --degree 1 --pin 1 --pin 1.5 --pin 2
    refused 1 'cannot equal' 'cos(x)' '[0, 1]' --terms 1,2 --pin 0
    refused 1 'unbounded' 'sin(x)' '[0, 1]' --degree 3 --fix 0=1 --error rel
    refused 1 'rounding' 'exp(x)' '[1, 2]' --target 1e-5 --type float16
    refused 1 'too narrow' 'x + exp(-1e14*(x - 1.37)^2) + x^4' '[1, 2]' --degree 2
    refused 1 'monotonic' 'cos(x)' '[1, 2]' --degree 3 --require 'monotonic = increasing' --type float16
    refused 2 'finite ends' 'exp(x)' all --degree 3
    refused 2 'not among' 'exp(x)' '[1, 2]' --degree 3 --fix 4=1
    refused 2 'list of powers' 'exp(x)' '[1, 2]' --terms 1,x
    refused 2 'outside' 'exp(x)' '[1, 2]' --degree 3 --pin 3
}

# The figures to beat are those of Sollya's fpminimax coefficients, measured in float32.
long_test_tuning_beats_fpminimax() {
    fits 'sin(x)' '[0, pi/2]' --terms 1,3,5 --tune
    holds '.float32.max_abs.value <= 6.78302e-5'
    fits 'sin(x)' '[0, pi/2]' --terms 1,3,...,9 --fix 1=1 --error ulp --tune
    holds '.float32.max_ulp.value < 2.8888'
    fits 'atan(x)' '[0, 1]' --terms 1,3,...,17 --fix 1=1 --error ulp --tune
    holds '.float32.max_ulp.value < 1.6604'
}

test_tuning_is_repeatable_and_keeps_requirements() {
    set -- 'sin(x)' '[1.5, pi/2]' --terms 1,3 --fma --pin pi/2 --require 'range = [0, 1]' --error ulp
    fits "$@" --tune
    holds '[.requirements[].name] | index("range") and index("exact_at") and index("ulp")'
    holds '.operations.fma == 1'
    exits 0 bash -c "$(sed -n '1s/^# //p' f.approx) --threads 1"
    cmp out f.approx
}

# By Chebyshev's theorem the best quintic has 7 peaks of alternating sign.
test_a_cusp_is_among_the_peaks() {
    while read -r reference cusp; do
        exits 0 ulpscope fit --reference "$reference" --interval '[1, 1.5]' --degree 5
        has out 'at 7 points'
        has out "x = $cusp "
        [[ $(sed -n 's/^#   x = [^ ]* *\([-+]\).*/\1/p' out | uniq | wc -l) == 7 ]]
    done <<'END'
abs(x-4/3)^0.25 1.333333333
sqrt(abs(x*x-1.7)) 1.303840481
cbrt(x-1.2)^2 1.2
END
    exits 0 ulpscope fit --reference 'sqrt(abs(x-0.1))' --interval '[-1,1]' --degree 5
    has out 'at 7 points'
    has out 'x = 0.1 '
}

run_tests
