# shellcheck shell=bash source=tests/support/commands.sh
# Inputs that are left out. The code asserts that it is never given one.
. "$(dirname "$0")/../support/commands.sh"

CODE=$ROOT/tests/fixtures/crashing.h

test_a_sweep_counts_what_is_excepted() {
    set -- --source "$CODE" --symbol half_of_fractions --reference x/2 --interval '[1, 16]' --except 'x == floor(x)'
    exits 0 ulpscope verify "$@" --require 'ulp = 0' --require 'monotonic = increasing' --require 'rms = 1e-30' --json
    holds '.float32 | .excepted == 16 and .inputs == .interval_inputs - 16 and .exhaustive and .ends == [null, null]'
    mv out whole
    for i in 1 2 3; do ulpscope verify "$@" --require 'ulp = 0' --require 'monotonic = increasing' --require 'rms = 1e-30' --shard $i/3 --threads $i >$i.json; done
    exits 0 ulpscope merge 1.json 2.json 3.json --json
    cmp out whole
    exits 0 ulpscope verify "$@" --require 'ulp = 0' --quick
    has out 'except where x == floor(x)'
    has out 'on the sample only; the excepted inputs are left out'
    exits 2 ulpscope verify "$@" --at 2
    has err 'leaves out this input'
}

test_the_count_is_that_of_the_condition() {
    local condition count
    while IFS=';' read -r condition count; do
        exits 0 ulpscope verify --type float16 --formula x --reference x --interval all --except "$condition" --json
        holds ".float16 | .excepted == $count and .inputs == 65536 - $count"
    done <<'END'
x == 0;2
x == 0 && signbit(x);1
isnan(x);2046
isinf(x) || x == 0.1;3
abs(x) == pi/2;2
!(x >= 1);49151
x > 1/3 && x <= 1/2;683
x > 1 && x < 100 && abs(sin(x)) < 2^-10;2
x == floor(x) && abs(x) <= 1000;2002
END
}

test_pairs_are_excepted() {
    set -- --source "$CODE" --symbol quotient --type int8 --reference 'trunc(x/y)' --interval all --require 'abs = 0'
    exits 0 ulpscope verify "$@" --except 'y == 0 || (x == -128 && y == -1)' --json
    holds '.int8 | .excepted == 257 and .inputs == 65536 - 257 and .average.correctly_rounded == 1'
    exits 0 ulpscope verify --source "$CODE" --symbol sum_of_unequal --type float64 --reference 'x + y' --interval '[-4, 4]' --effort 0.001 \
        --except 'x == y' --require 'ulp = 0.5' --json
    holds '.float64.excepted > 100'
}

test_a_partner_that_is_excepted_is_not_run() {
    set -- --source "$CODE" --symbol negative --type int16 --reference -x --interval all --except 'x == 5 || x == -32768'
    exits 1 ulpscope verify "$@" --require 'symmetry = odd' --require 'monotonic = decreasing' --json
    holds '[.requirements[].violations] == [2, 1] and .int16.excepted == 2'
    exits 0 ulpscope verify "$@" --require 'symmetry = odd' --at -5
}

test_averages_are_of_the_rest() {
    set -- --formula 'x + x^2/4' --reference x --json
    exits 0 ulpscope verify "$@" --interval '[1, 1.5]'
    mv out part
    exits 0 ulpscope verify "$@" --interval '[1, 2]' --except 'x > 1.5'
    holds ".float32.average.rms/$(jq .float32.average.rms part) - 1 | fabs < 1e-3"
    holds ".float32.max_abs.value == $(jq .float32.max_abs.value part)"
}

test_a_proof_and_a_table_leave_it_out() {
    exits 0 ulpscope verify --type float64 --formula 'x == 0 ? 5 : x/2' --reference x/2 --interval '[0, 1]' --except 'x < 2^-100' --effort 0.001 --require 'ulp = 0.5'
    has out 'ulp <= 0.5, proved; the excepted'
    exits 0 ulpscope verify --type float16 --formula 'table(x, 0, 1, 2)' --reference 'table(x, 0, 1, 2)' --interval '[0, 3]' --except 'x == 3' --require 'abs = 0'
}

test_a_bad_condition_is_refused() {
    local condition message
    while IFS=';' read -r condition message; do
        exits 2 ulpscope verify --type float16 --formula x --reference x --interval '[1, 2]' --require 'exact_at = 1.5' --except "$condition"
        has err "$message"
    done <<'END'
0;is a condition
x;is a condition
y == 0;the reference has none
x > 1.25;leaves out one of these
END
    exits 2 ulpscope verify --type float16 --formula x --reference x --interval '[1, 2]' --except 'x > 0'
    has err '--except:1:1: this leaves out every input'
}

# gates STATUS LINE: checks f.approx with this line.
gates() {
    { cat start; echo "$2"; } >f.approx
    exits "$1" ulpscope check f.approx --baseline b "${@:3}"
}

test_the_gate_takes_more_exceptions_for_a_shrunk_interval() {
    local type
    for type in e4m3 float64; do
        printf '%s\n' "type = $type" 'reference = x + y' 'formula = x + y' 'interval = [1, 2]' 'effort = 0.001' >start
        gates 0 'except = x == y || x == 1.5' --update
        has out 'Excepted pairs'
        gates 0 'except = x == y || x == 1.5' --strict
        gates 0 'except = x == y'
        gates 1 'except = x == y || x == 1.25'
        has out "the interval shrank: 'except' now leaves out x = 0x1.4p+0"
    done
}

test_timing_leaves_it_out() {
    exits 0 ulpscope time --source "$CODE" --symbol half_of_large --reference x/2 --interval '[1, 2]' --except 'x < 1.75'
}

# The filters take the short stretches between excepted inputs as MPFR does.
test_the_engines_agree_between_gaps() {
    local flags
    for flags in '--type float16 --interval all' '--interval [1000,1001]' '--type float64 --interval [2^48,2^48+2^8]'; do
        # shellcheck disable=SC2086 # these are several words
        set -- $flags --formula 'x/3 + x^3*2^-30' --reference x/3 --except '16*x == floor(16*x) && x/4 - floor(x/4) < 0.8 || x < -1000' --json \
            --require 'ulp = 0.4' --require 'symmetry = odd' --require 'monotonic = decreasing'
        exits 1 ulpscope verify "$@" --engine mpfr
        mv out slow
        exits 1 ulpscope verify "$@"
        cmp out slow
    done
}

run_tests
