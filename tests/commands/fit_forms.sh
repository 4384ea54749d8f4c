# shellcheck shell=bash source=tests/support/fits.sh
. "$(dirname "$0")/../support/fits.sh"

# These errors were computed apart from ulpscope.
test_minimax_errors() {
    best_is 3.7986311526e-5 'acos(x)' '[0, 1]' --form 'sqrt(1-x)*P' --degree 3
    best_is 6.0304217118e-6 'sin(x)/x' '[0, 1]' --terms 0,2,4
    has f.approx 'reference = x == 0 ? 1 : sin(x)/x'
}

test_a_weight_is_levelled_and_becomes_the_limit() {
    fits 'exp(x - 2)' '[2, 4]' --degree 4 --weight 'x - 1'
    near "$(level)" 2.8968799428e-3 1e-9
    holds '[.requirements[].value] == ["2.93e-3/(x - 1)", "2.9e-3/(x - 1)"]'
    exits 1 ulpscope verify f.approx --require 'abs = 2.896e-3/(x - 1)'
}

test_a_weight_of_one_over_the_reference_is_relative_error() {
    fits 'exp(x)' '[1, 1.5]' --degree 1/1 --error rel
    relative=$(level)
    fits 'exp(x)' '[1, 1.5]' --degree 1/1 --weight 'exp(-x)'
    near "$(level)" "$relative" 1e-8
    # 0 at an end, and 0/0 inside.
    fits 'exp(x)' '[1, 1.5]' --degree 2 --weight '(x - 1)*sin(x - 1.25)/(x - 1.25)'
    has f.approx 'at 4 points'
}

test_a_form_around_the_polynomial() {
    fits 'sin(x)' '[0.5, 1]' --terms 1,3,5 --fix 1=1
    plain=$(level)
    fits 'sin(x)' '[0.5, 1]' --form 'x + x^3*P' --terms 0,2
    near "$(level)" "$plain"
    fits 'acos(x)' '[0.5, 1]' --form 'sqrt(1-x)*P' --degree 2 --error rel
    levels rel 4
    fits 'log(x)' '[0.75, 1.5]' --form '(x - 1)*P' --degree 1/1 --error rel
    levels rel 4
    fits 'log(x)' '[0.75, 1.5]' --form '1 + P' --degree 3 --error rel --centre 1
    levels rel 4
    fits 'sin(x)' '[-1, 1]' --form 'x + x^3*P' --degree 3 --type float16
    has f.approx 'The best P is even'
}

test_a_form_or_a_weight_may_jump() {
    fits 'exp(x)' '[1, 1.5]' --degree 2 --weight 'x < 1.3 ? 1 : 9'
    has f.approx 'x = 1.3 '
    fits 'exp(x)' '[1, 1.5]' --degree 2 --form 'x < 1.15 ? P : P + 0.01'
    near .exact.max_abs.value "$(level)"
}

test_a_form_and_a_weight_are_tuned() {
    fits 'acos(x)' '[0, 1]' --form 'sqrt(1-x)*P' --degree 3 --weight '1 + x' --type float16 --tune
    read -r tuned plain < <(sed -n 's/.*\(inputs:\|rounding gives\) \(.*\)\.$/\2/p' f.approx | xargs)
    holds "$tuned < $plain"
    exits 1 ulpscope verify f.approx --require "abs = 0.99999*$tuned/(1 + x)"
}

test_what_would_be_a_poor_fit_has_a_cause() {
    for form in 'P*P' '1/P' 'sqrt(P)' 'abs(P)' 'P < 1 ? P : x' 'fma(P, P, x)' 'x/(1 + P)'; do
        refused 2 'not linear in P' 'exp(x)' '[1, 2]' --degree 2 --form "$form"
    done
    refused 2 'no effect' 'exp(x)' '[1, 2]' --degree 2 --form 'P - P + x'
    refused 2 'has no P' 'exp(x)' '[1, 2]' --degree 2 --form 'x + 1'
    refused 2 '--form:1:' 'exp(x)' '[1, 2]' --degree 2 --form 'exp(x)*P'
    refused 2 '--form:1:' 'exp(x)' '[1, 2]' --degree 2 --form 'y*P'
    refused 1 'form has a pole' 'exp(x)' '[1, 2]' --degree 2 --form 'P/(x - 1.3)'
    refused 1 'form is undefined' 'exp(x)' '[1, 2]' --degree 2 --form 'sqrt(1.5 - x)*P'
    refused 1 'does not vanish' 'log(x)' '[1, 2]' --degree 2 --form '1 + (x - 1)*P' --error rel
    for weight in 'x - 1.3' '1 - 2*exp(-1e20*(x - 1.3)^2)' '-1' 0; do
        refused 1 'must be positive' 'exp(x)' '[1, 2]' --degree 2 --weight "$weight"
    done
    refused 1 'weight has a pole' 'exp(x)' '[1, 2]' --degree 2 --weight '1/(x - 1.3)^2'
    refused 2 '--weight:1:' 'exp(x)' '[1, 2]' --degree 2 --weight '1 +'
}

test_p_of_x_is_p() {
    for form in 'sqrt(1-x)*P(x)' 'sqrt(1-x) P ( x );' 'P[x]*sqrt(1-x) // Hastings'; do
        fits 'acos(x)' '[0.25, 1]' --degree 3 --form "$form"
        level
    done | uniq >levels
    fits 'acos(x)' '[0.25, 1]' --degree 3 --form 'sqrt(1-x)*P'
    [[ $(level) == "$(cat levels)" ]] || fail "$(cat levels)"
    for form in 'x*P(x^2)' 'x*P (x*x)' 'P(x - 1)' 'P(1 - x) + P(x)'; do
        refused 2 'takes no other argument' 'sin(x)' '[1, 2]' --degree 2 --form "$form"
    done
    fits 'sin(x)' '[1, 2]' --degree 2 --form 'P (3 - x)'
    has f.approx 'P (3 - x)'
}

test_a_closing_semicolon_or_a_comment_stays_out_of_the_limits() {
    for weight in 'x;' 'x,' 'x // larger inputs matter more' 'x /* a */ ;'; do
        fits 'exp(x)' '[1, 1.1]' --degree 2 --weight "$weight" --target '1e-3;' --pin '1;' --pin '1.1;'
        has f.approx '/(x)'
    done
}

slow_test_a_weight_may_have_zeros_inside() {
    fits 'expm1(x)/x' '[-1/512, 1/512]' --degree 2 --weight 'abs(x)' --type float64
    near "$(level)" 1.040298e-13 1e-6
    for weight in '(x - 1.3)^2' 'abs(sin(20*x))'; do
        fits 'exp(x)' '[1, 1.5]' --degree 2 --weight "$weight"
    done
    for weight in 'max(x - 1.3, 0)' '(x - 1.3)^2 - 1e-12' 'x - 1.3'; do
        refused 1 'must be positive' 'exp(x)' '[1, 1.5]' --degree 2 --weight "$weight"
    done
}

run_tests
