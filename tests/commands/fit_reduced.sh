# shellcheck shell=bash source=tests/support/fits.sh
. "$(dirname "$0")/../support/fits.sh"

# The bfloat16 inputs reach every binade and special value of float32, and are soon tried.
ALL_BINADES=(--input-type bfloat16 --result-type float32)

# reduces REFERENCE INTERVAL METRIC TARGET FLAG...: leaves f.approx, and in `out` its figures.
reduces() {
    exits 0 ulpscope fit --reference "$1" --interval "$2" --error "$3" --target "$4" "${@:5}"
    mv out f.approx
    rm -rf baseline
    exits 0 ulpscope check f.approx --baseline baseline --update
    cp baseline/f.json out
    holds ".[.result_type] | .special.mismatches == 0 and .max_$3.value <= $4"
}

operations() {
    ulpscope verify f.approx --interval '[1, 1]' --json | jq -en 'input.operations.total'
}

# Each row has the first four arguments of `reduces`, the most operations, and any flags.
each_reduces() {
    local reference interval metric target most flags
    while IFS=';' read -r reference interval metric target most flags; do
        # shellcheck disable=SC2086 # one word for each flag
        reduces "$reference" "$interval" "$metric" "$target" "$@" $flags
        (($(operations) <= most)) || fail "$reference has $(operations) operations"
    done
}

test_each_family_reduces_with_a_scale_and_an_offset() {
    each_reduces "${ALL_BINADES[@]}" <<'END'
10^(x/20);all;ulp;4;14;--fma
440*2^((x - 69)/12);all;rel;1e-4;16;--fma
20*log10(abs(x));all;abs;1e-3;15;--fma
1 - cospi(x/4)/2;all;abs;1e-4;19;
sin(x);[-1e4, 1e4];ulp;4;15;--fma
tanh(3*x);all;abs;1e-3;11;--fma
1/(1 + exp(2 - x));all;rel;1e-4;18;--fma
erf(x/sqrt(2));all;abs;1e-4;18;
atan(x/8)*180/pi;all;rel;1e-4;16;--fma
END
}

long_test_each_scheme_reaches_its_accuracy() {
    each_reduces "${ALL_BINADES[@]}" <<'END'
-3*exp(-x/1e6);all;rel;1e-5;24;
2^(x + 70.5);all;ulp;8;18;--fma
expm1(x);all;ulp;3;18;--fma
exp(x) - 3;all;rel;1e-4;20;--fma
log(x);all;ulp;1;28;--fma
log1p(-x);all;ulp;4;28;--fma
69 + 12*log2(x/440);all;rel;1e-5;27;--fma
sin(2*pi*x);all;ulp;3;23;--fma
cos(x);[-1e3, 1e3];ulp;1.2;30;--fma
3*sin(2*x + 1) + 5;[-1e3, 1e3];abs;1e-5;13;--fma
tanh(x);all;ulp;1.5;25;--fma
erf(x);all;ulp;3;23;--fma
END
}

test_specials_cost_nothing_unless_the_interval_has_them() {
    reduces 'exp(x)' '[-80, 80]' rel 1e-5 "${ALL_BINADES[@]}" --fma
    (($(operations) == 8))
    reduces 'exp(x)' '[-inf, 0]' rel 1e-5 "${ALL_BINADES[@]}" --fma
    has f.approx 'max(x, '
    lacks f.approx isnan
    reduces 'log2(x)' '[1e-30, 1e30]' abs 1e-3 "${ALL_BINADES[@]}"
    lacks f.approx '?'
    reduces 'log2(x)' '[0, 1]' abs 1e-3 "${ALL_BINADES[@]}"
    has f.approx 'x > 0 ? v : -1/(x - x)'
}

test_a_constant_has_as_many_parts_as_the_target_needs() {
    reduces 'sin(x)' '[-100, 100]' abs 1e-4 "${ALL_BINADES[@]}" --fma
    lacks f.approx STEP_2
    reduces 'sin(x)' '[-1e5, 1e5]' abs 1e-4 "${ALL_BINADES[@]}" --fma
    has f.approx STEP_2
    lacks f.approx STEP_3
}

test_a_requirement_gets_its_guard() {
    reduces 'sin(x)' '[-100, 100]' abs 1e-4 "${ALL_BINADES[@]}" --require 'range = [-1, 1]' --require 'symmetry = odd'
    has f.approx 'symmetry = odd'
    reduces 'sin(x)' '[-100, 100]' ulp 4 "${ALL_BINADES[@]}" --fma --require 'zero_sign = yes'
    has f.approx 'x == 0 ? x :'
    refused 1 'monotonic = decreasing fails' 'exp(x)' all --error rel --target 0.25 --type e5m2 --arithmetic float32 --require 'monotonic = decreasing'
}

test_what_has_no_reduction_is_refused() {
    refused 1 'no range reduction is known for this reference' 'lgamma(x)' all --target 1e-3
    refused 1 'no range reduction is known for this reference' 'exp(-x^2)' '[0, 4]' --target 1e-3 --shape reduced
    refused 1 'no range reduction is known for this reference' 'x*sigmoid(x)' all --target 1e-3
    refused 1 'give --error abs' 'erfc(x)' all --error rel --target 1e-3
    refused 1 'give --error abs' '1 - cos(x)' '[-99, 99]' --error ulp --target 9 --shape reduced
    refused 1 'so many periods' 'sin(x)' all --target 1e-3
    refused 1 'give --error rel or --error ulp' 'exp(x)' all --target 1e-3
    refused 1 'less than the rounding' 'exp(x)' all --error ulp --target 0.1
    refused 2 'With a --target alone' 'exp(x)' all --degree 5
    refused 2 '--pin: it does not go with a range reduction' 'exp(x)' all --target 1e-3 --pin 0
    refused 2 '--error: rms does not go' 'exp(x)' '[0, 9]' --target 1e-3 --error rms --shape reduced
}

slow_test_a_float64_reduction_is_proved() {
    exits 0 ulpscope fit --reference 'exp(x)' --interval '[-20, 20]' --type float64 --error ulp --target 3 --fma --shape reduced
    mv out f.approx
    has f.approx 'the limits below are proved'
    exits 0 ulpscope verify f.approx --effort 0.01 --json
    holds '.float64.max_ulp.upper <= 3 and all(.requirements[]; .proved)'
}

# The commands of fit.md have the exponential.
long_test_a_logarithm_and_a_sine_meet_their_targets_in_float32() {
    exits 0 ulpscope fit --reference 'log(x)' --interval all --error ulp --target 3.5 --fma
    has out 'on all 4,294,967,296 inputs: 3.0'
    exits 0 ulpscope fit --reference 'sin(x)' --interval '[-1e4, 1e4]' --error ulp --target 2 --fma
    has out 'on all 2,352,513,026 inputs: 1.'
}

run_tests
