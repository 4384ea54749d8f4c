# shellcheck shell=bash source=tests/support/commands.sh
# References that lie on a boundary, or nearer to one than any precision can tell.
. "$(dirname "$0")/../support/commands.sh"

# both STATUS FLAG...: both engines exit so, and print the same JSON.
both() {
    local status=$1
    shift
    exits "$status" ulpscope verify "$@" --json --engine mpfr
    mv out expected
    exits "$status" ulpscope verify "$@" --json
    cmp out expected
}

# Each is just below 1, where an ULP is 2^-24.
test_a_plateau_is_approached_from_its_own_side() {
    both 1 --formula '1-2^-24+0*x' --reference 'exp(x)/(1+exp(x))' --interval '[10000, 10000.1]' --require ulp=0.5
    holds '.requirements[0].violations == 103 and .float32.max_ulp.value == 1 and .float32.assumed == 0'
    # As code, to spare the exact analysis, which gives up on most of these.
    cc -shared -fPIC -x c - -o below.so <<<'float f(float x) { return 1 - 0x1p-24f; }'
    while read -r reference; do
        for interval in '[20000, 20000.01]' '[1e30, 1.0000005e30]'; do
            both 1 --library below.so --symbol f --reference "$reference" --interval "$interval" --require ulp=0.5 --claim abs=2^-24
            holds '.float32 | .max_ulp.value == 1 and .assumed == 0'
            holds '.requirements[0].violations == .float32.inputs and .claims[0].pass'
        done
    done <<'END'
(exp(2*x)-1)/(exp(2*x)+1)
(exp(x)-exp(-x))/(exp(x)+exp(-x))
sinh(x)/cosh(x)
tanh(x)/tanh(2*x)
exp(2*x)/(exp(x)*(1+exp(x)))
2^x/(1+2^x)
erf(x)/erf(2*x)
exp(abs(x))/(max(1,1/x)+exp(x))
END
    both 0 --formula '1-2^-24+0*x' --reference '(2+exp(x))/(1+exp(x))' --interval '[10000, 10000.01]' --require ulp=0.501
    holds '.float32.max_ulp.value == 0.5 and .float32.assumed == 0'
}

test_an_error_that_equals_its_limit_is_decided() {
    both 0 --formula x --reference 'x+0.1' --interval '[1, 1.0001]' --require abs=0.1 --claim abs=0.1
    cc -shared -fPIC -x c - -o plain.so <<<'float same(float x) { return x; } float negated(float x) { return -x; }'
    while IFS='|' read -r symbol reference limit; do
        set -- --library plain.so --symbol "$symbol" --reference "$reference" --interval '[1, 1.00001]'
        both 0 "$@" --require "$limit" --claim "$limit"
        holds '.float32.assumed == 0 and .claims[0].pass'
        both 1 "$@" --require "$limit - 1e-4000"
        holds '.float32.assumed == 0 and .requirements[0].violations == .float32.inputs'
    done <<'END'
same|x + 0.1|abs = 0.1
same|x - pi/100|abs = pi/100
same|x + 2^-23/3|ulp = 1/3
negated|-x/1.1|rel = 0.1
same|x + exp(x) - exp(x) + 0.3|abs = 0.3
END
}

test_a_verdict_that_rests_on_an_identity_says_so() {
    cc -shared -fPIC -x c - -o one.so <<<'float f(float x) { return 1; }'
    printf '%s\n' 'library = one.so' 'symbol = f' 'reference = sin(x)^2 + cos(x)^2' 'interval = [1, 1.000001]' >f.approx
    set -- f.approx
    both 0 "$@" --require abs=0 --require ulp=0.5 --claim abs=0
    holds '.float32.assumed == 9 and (.requirements[0] | .proved == false and .undecided == 9)'
    holds '.requirements[1] | has("undecided") | not'
    exits 0 ulpscope verify "$@" --require abs=0
    has out 'not proved: 9 inputs could not be decided, and it is assumed to hold there'
    exits 0 ulpscope verify "$@" --require abs=0 --at 1
    has out 'not proved'
    printf '%s\n' '[require]' 'abs = 0' >>f.approx
    exits 0 ulpscope check f.approx --baseline base --update
    exits 0 ulpscope check f.approx --baseline base
    has out 'abs <= 0 passes: not proved'
    needs gnuplot
    exits 0 ulpscope report f.approx --out .
    has summary.md '| pass, assumed |'
}

# It is below 1 by about exp(-x)/x, which is no identity, though it looks like one to 8,192 bits.
test_nothing_is_assumed_beside_extreme_parts() {
    set -- --formula '1-2^-24+0*x' --interval '[10000, 10000.003]'
    both 1 "$@" --reference 'log(exp(x) - 1)/x' --require ulp=0.5
    holds '.requirements[0] | .violations == 4 and (has("undecided") | not)'
    set -- "$@" --reference 'acosh(exp(x)/2)/x'
    both 1 "$@" --require ulp=0.5
    holds '.requirements[0] | .proved == false and .undecided == 4'
    both 0 "$@" --require ulp=1.5
    holds '.requirements[0] | has("undecided") | not'
}

test_doubles_and_pairs_count_what_is_assumed_too() {
    set -- --require ulp=1.5
    both 0 "$@" --reference 'acosh(exp(x)/2)/x' --formula '1-2^-53+0*x' --type float64 --interval '[10000, 10000+2^-38]'
    holds '.float64 | .assumed == 3 and (.max_ulp | has("upper") | not)'
    both 0 "$@" --reference 'y*acosh(exp(x)/2)/x' --formula '1-2^-24+0*x*y' \
        --interval '[10000, 10000.003]' --interval-y '[1, 1]'
    holds '.float32 | .assumed == 4 and (.max_ulp | has("upper") | not)'
}

run_tests
