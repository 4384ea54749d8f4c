# shellcheck shell=bash source=tests/support/fits.sh
. "$(dirname "$0")/../support/fits.sh"

# listed_fits_hold METRIC TARGET REFERENCE INTERVAL FLAG...: each that f.approx lists meets the target
# with the operations that it is said to have, and the cost of docs/fit.md, and none costs less than the one before.
listed_fits_hold() {
    local operations cost flags least=0
    sed -n 's/^#   \(chosen\|runner-up\): *\([0-9]*\) operations, cost *\([0-9]*\), error [^ ]* */\2 \3 /p' f.approx >listed
    while read -r operations cost flags; do
        # shellcheck disable=SC2086 # one word for each flag
        fits "${@:3}" ${flags/, with the target/ --target $2}
        holds ".operations.total == $operations and $cost >= $least and .[.result_type].max_$1.value <= $2"
        holds ".operations | .total + 3*(.divide + .sqrt) + 5*$(grep -c 'table(' f.approx || true) == $cost"
        least=$cost
    done <listed
    (($(wc -l <listed) > 1))
}

slow_test_other_shapes_are_tried_when_a_polynomial_fails() {
    fits 'log(x)' '[0.75, 1.5]' --target 1e-5 --error rel
    holds '.float32.max_rel.value <= 1e-5'
    grep -q -- '--degree [0-9]*/[0-9]* --centre 1$' f.approx
    grep -q -- '--degree [0-9]* --centre 1$' f.approx
    has f.approx --pieces
    has f.approx '--shape reduced'
    listed_fits_hold rel 1e-5 'log(x)' '[0.75, 1.5]' --error rel
}

test_a_polynomial_stays_unless_another_shape_is_asked_for() {
    set -- 'sqrt(x)' '[0.01, 1]' --target 4e-3 --type float16 --arithmetic float32
    fits "$@"
    holds '.operations | .divide + .other == 0'
    operations=$(jq .operations.total out)
    lacks f.approx runner-up
    fits "$@" --shape any
    holds ".operations.total < $operations"
    has f.approx --pieces
    lacks f.approx 'table('
    listed_fits_hold abs 4e-3 "$1" "$2" "${@:5}"
    fits "$@" --shape rational
    holds '.operations.divide == 1'
    fits "$@" --shape pieces
    has f.approx 'table('
}

test_the_fewest_pieces_or_terms() {
    # 8 pieces have 6.49e-6, and 4 have about 8 times as much.
    fits '2^(x - 2)' '[2, 3]' --degree 2 --pieces auto --target 4e-5
    has f.approx 'of the 8 pieces'
    fits '2^(x - 2)' '[2, 3]' --pieces 8 --target 4e-5
    has f.approx '--degree 2 --pieces 8'
    fits 'exp(x - 3)' '[2, 4]' --degree 4/4 --target 1e-4
    holds '.operations.total == 9'
}

# advises STATUS ADVICE REFERENCE INTERVAL FLAG...: and a flag that it advises does what is said.
advises() {
    exits "$1" ulpscope fit --reference "$3" --interval "$4" "${@:5}"
    has err "ulpscope fit: $2 it "
    [[ $2 == 'with '* ]] || return 0
    said=$(sed -n 's/.* an error of \([^ ]*\) in .*/\1/p' err)
    # shellcheck disable=SC2086 # a flag and its value
    fits "${@:3}" ${2#with }
    holds "[.[.result_type] | .max_abs, .max_rel, .max_ulp | .upper/$said] | any(. <= 1 and . > 0.98)"
}

slow_test_advice_has_been_tried() {
    advises 0 'with --centre 1' 'log(x)' '[0.9, 1.1]' --degree 4 --error rel
    advises 1 'with --centre 1.5' '(x - 1.5)^2*exp(x)' '[1.25, 1.75]' --degree 4 --error rel
    advises 1 'without --degree' 'exp(x)' '[1, 1.25]' --degree 1 --target 1e-4
    advises 1 'with --arithmetic float32' 'sqrt(x)' '[0, 0.001]' --degree 4 --fix 0=0 --type float16
    advises 1 'with --type float64' 'exp(x)' '[1, 2]' --target 1e-10
}

test_there_is_no_advice_that_would_not_help() {
    refused 1 monotonic 'cos(x)' '[1, 2]' --degree 3 --require 'monotonic = increasing' --type bfloat16
    lacks err 'with --'
    refused 1 pole 'tan(x)' '[1, 2]' --target 1e-3
    (($(wc -l <err) == 1))
}

long_test_what_a_polynomial_could_not_do() {
    exits 0 ulpscope fit --reference 'tanh(x)' --interval '[0, 5]' --target 1e-4
    has out 'chosen:    11 operations, cost 14, error 4.31e-5    --terms 1,3,5/0,2,4'
    has out 'runner-up:  8 operations, cost 23, error 7.343e-5   --degree 1 --pieces 128'
    mv out f.approx
    exits 0 ulpscope verify f.approx --require 'abs = 1e-4'
}

test_bad_flags() {
    refused 2 'needs a --target' 'exp(x)' '[1, 2]' --degree 1 --pieces auto
    refused 2 'none of --terms' 'exp(x)' '[1, 2]' --degree 1 --shape any --target 1
    refused 2 'not polynomial' 'exp(x)' '[1, 2]' --shape round --target 1
}

# The reference is just above a tie at each input, so an error of 0.5 is a hair over or under.
test_a_target_is_decided_as_a_limit_is() {
    set -- '[1, 1.5]' --degree 1 --type bfloat16 --arithmetic float32 --error ulp --target 0.5
    refused 1 'just over' 'x + 2^-8 + x/2^70' "$@"
    fits 'x + 2^-8' "$@"
    has f.approx 'ulp = 0.5'
    lacks f.approx 'ulp = 0.501'
}

long_test_a_target_that_tiny_inputs_miss_by_a_hair() {
    refused 1 'just over' 'gelu(x)' '[0, 0.25]' --type bfloat16 --arithmetic float32 --error ulp --target 0.5
}

test_a_relative_limit_that_is_written_holds_near_zero_too() {
    fits 'log(x)' '[0.5, 2]' --degree 3 --error rel --type float16
    holds '.float16.max_rel.value == 1 and (.requirements[] | select(.name == "rel").value | tonumber > 2)'
    fits 'log(x)' '[0.5, 2]' --degree 5 --error rel
    has f.approx 'too large for any relative limit'
    fits 'sin(x)' '[0, 1]' --terms 1,3 --error rel --type float16
    grep -q '^rel = ' f.approx
}

test_no_tuning_is_tried_where_it_cannot_help() {
    refused 1 monotonic 'tanh(x)' '[0, 4]' --terms 1,3/0,2 --fix 1=1 --require 'monotonic = increasing' --require 'range = [0, 1]'
    lacks err --tune
    refused 1 'trying it with --tune' 'tanh(x)' '[1, 1.1]' --degree 2 --require ulp=3
}

run_tests
