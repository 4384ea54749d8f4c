# shellcheck shell=bash source=tests/support/fits.sh
. "$(dirname "$0")/../support/fits.sh"

# The first error was computed apart from ulpscope. The second is Chebyshev's: 2 (width/4)^3.
test_minimax_errors() {
    fits '2^(x - 2)' '[2, 3]' --pieces 8 --degree 2
    near .exact.max_abs.value 6.4891003539e-6 1e-9
    has f.approx 't = u - i'
    fits 'x^3' '[1, 2.5]' --pieces 5 --degree 2
    near .exact.max_abs.value '(2*pow(0.3/4; 3))'
    has f.approx 't = x - table'
}

test_verify_check_and_emit_take_the_table() {
    fits 'sin(x)' '[1, pi/2]' --pieces 6 --degree 2 --fma
    checksum=$(jq .float32.checksum out)
    exits 0 ulpscope check f.approx --baseline baselines --update
    exits 0 ulpscope emit f.approx --function f
    mv out f.h
    exits 0 ulpscope verify --source f.h --symbol f --reference 'sin(x)' --interval '[1, pi/2]' --json
    holds ".float32.checksum == $checksum"
}

test_a_piece_with_a_zero_is_centred_on_it() {
    for interval in '[0.5, 1.5]' '[0.7, 1.6]'; do
        fits 'log(x)' "$interval" --pieces 4 --degree 3 --error rel
        near .float32.max_rel.value "$(level)" 0.01
    done
}

test_pins_a_form_and_a_jump() {
    fits 'acos(x)' '[0.5, 1]' --pieces 2 --degree 1 --form 'sqrt(1-x)*P' --pin 0.5
    holds '.float32.ends[0].abs | fabs < 2e-7'
    fits 'x < 1.3 ? x^2 : x^2 + 0.01' '[1, 2]' --pieces 2 --degree 1
    near .exact.max_abs.value "$(level)"
    fits x '[1, 2]' --pieces 4 --degree 0
    near .exact.max_abs.value 0.125
}

# Lines through the values of x^2 at the joints would have twice this error.
test_continuous_pieces_meet_at_the_least_cost() {
    fits 'x^2' '[1, 2]' --pieces 4 --degree 1 --continuous
    near .exact.max_abs.value '(1/128)' 1e-7
    holds '.exact.largest_jump.size < 1e-15'
    fits 'exp(x)' '[1, 2]' --pieces 4 --degree 2
    apart=$(level)
    holds ".exact.largest_jump.size > $apart"
    fits 'exp(x)' '[1, 2]' --pieces 4 --degree 2 --pin 1.25 --pin 1.5 --pin 1.75
    pinned=$(level)
    fits 'exp(x)' '[1, 2]' --pieces 4 --degree 2 --continuous
    has f.approx '# Minimax'
    holds ".exact.largest_jump.size < 1e-15 and .exact.max_abs.value > $apart and .exact.max_abs.value < 0.98*$pinned"
    fits 'log(x)' '[0.5, 1.5]' --pieces 4 --degree 2 --continuous --error rel
    holds '.exact.largest_jump.size < 1e-15'
}

test_tuned_pieces_still_meet() {
    fits 'exp(x)' '[1, 1.25]' --pieces 2 --degree 2 --continuous --tune
    holds '.exact.largest_jump.size < 5*pow(2; -22)'
}

test_pieces_are_tuned() {
    for flags in '--pieces 4 --degree 4' '--pieces 3 --degree 2 --type float16'; do
        # shellcheck disable=SC2086
        fits 'exp(x)' '[1, 1.25]' $flags --error ulp --tune --pin 1
        read -r tuned plain < <(sed -n 's/.*\(inputs:\|rounding gives\) \(.*\)\.$/\2/p' f.approx | xargs)
        holds "$tuned < $plain"
    done
}

test_what_pieces_cannot_take() {
    refused 2 'no denominator' 'exp(x)' '[1, 2]' --pieces 2 --degree 1/1
    refused 2 'neither --centre' 'exp(x)' '[1, 2]' --pieces 2 --degree 1 --centre 1
    refused 2 'the power 0' 'exp(x)' '[1, 2]' --pieces 2 --terms 1,2
    refused 2 'from 1 to 1024' 'exp(x)' '[1, 2]' --pieces 0 --degree 1
    refused 2 'cannot count' 'exp(x)' '[1, 2]' --pieces 512 --degree 1 --type bfloat16
    refused 2 'limit of 8192' 'exp(x)' '[1, 2]' --pieces 1024 --degree 8
    refused 2 'needs --pieces' 'exp(x)' '[1, 2]' --degree 1 --continuous
    refused 2 'cannot meet' 'exp(x)' '[1, 2]' --pieces 2 --degree 0 --continuous
    refused 1 'pole' 'tan(x)' '[1, 2]' --pieces 4 --degree 1
}

long_test_the_largest_table_fits_in_a_file() {
    fits 'sin(x)' '[0.5, 1]' --degree 7 --pieces 1024
    holds '.float32.max_abs.value < 6e-8'
}

run_tests
