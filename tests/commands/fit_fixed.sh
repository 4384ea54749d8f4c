# shellcheck shell=bash source=tests/support/fits.sh
. "$(dirname "$0")/../support/fits.sh"

# within REFERENCE INTERVAL LSB FLAG...: as `fits`, with a target in LSB.
within() {
    fits "$1" "$2" --error ulp --target "$3" "${@:4}"
    holds ".code.fault == null and (.[.result_type] | .exhaustive and .max_ulp.value <= $3)"
}

# The C is held against libm, and stops at any overflow.
test_a_q15_sine_of_the_whole_circle_needs_only_32_bits() {
    within 'sin(pi*x)' all 1.1 --type q15
    has f.approx 'arithmetic = int32'
    ulpscope emit f.approx --function f >f.h
    lacks f.h int64_t
    cat >main.c <<'END'
#include "f.h"
#include <math.h>
int main(void) {
    for (int x = -32768; x < 32768; x++)
        if (fabs(f((int16_t)x) - fmin(32768 * sin(acos(-1) * x / 32768), 32767)) > 1.1)
            return 1;
    return 0;
}
END
    cc -ftrapv main.c -lm -o main
    ./main
}

test_each_fold_meets_its_target() {
    while IFS=';' read -r reference interval target mark flags; do
        # shellcheck disable=SC2086 # one word for each flag
        within "$reference" "$interval" "$target" $flags
        has f.approx "$mark"
    done <<'END'
32767*cos(2*pi*x/65536);all;4;folded;--input-type uint16 --result-type int16
sin(x);[-20, 20];2;folded;--type q8.8
2^x;all;1;whole part;--type q8.8
sqrt(x);all;1;octave;--type q15
log(x);all;1;clamp;--type q15
sigmoid(x);all;2;x < 0 ?;--input-type q4.12 --result-type q15
atan(x)/pi;all;1;s = ;--type q15
1000*sin(x);all;1;clamp;--type q15
atan(x)/pi;all;2;table(;--type q15 --shape pieces
exp(x - 1);[0.5, 0.501];1;int64;--type q31
sin(pi*x);[0.49, 0.491];1e5;<<;--type q31 --arithmetic int32
END
}

test_terms_and_pieces_can_be_given() {
    # The minimax error of these terms is 6.77e-5, or 2.2 LSB.
    fits 'sin(pi*x/2)' '[0, 1]' --type q15 --terms 1,3,5
    holds '.q15.max_ulp.value | . > 2.2 and . < 3.6'
    fits '2^(x - 1)' '[0, 1]' --type q15 --degree 1 --pieces 64
    holds '.q15.max_ulp.value < 1 and .operations.multiply == 1'
}

test_a_range_and_a_symmetry_are_kept() {
    within 'sin(pi*x)' all 2 --type q15 --require 'symmetry = odd'
    holds '.q15.output_range[0] == "-0x1.fffcp-1"'
    within 'sin(pi*x)/2' all 4 --type q15 --require 'range = [-0.5, 0.5]'
}

test_what_integers_cannot_do_is_refused() {
    refused 1 'less than half an LSB' 'sin(x)' all --type q15 --target 1e-6
    refused 1 'size of 1e200 at x = 0.984375, which is too far outside q7' 'sin(x) + 1e200' all --type q7 --target 0.01
    refused 1 'too far outside q15 to compute in int32' 'exp(x) + 1e200' all --type q15 --degree 3
    refused 1 'too far outside q15 to compute in int32' '1e9*sin(pi*x)' all --type q15 --error ulp --target 1
    refused 2 'no division' 'sin(x)' all --type q15 --degree 2/2
    refused 2 '--fma: it does not go with fixed point' 'sin(x)' all --type q15 --degree 2 --fma
    refused 2 'abs, or ulp' 'sin(x)' all --type q15 --degree 2 --error rel
    refused 2 'a power of two' 'sin(x)' all --type q15 --degree 2 --pieces 3
    refused 2 'the odd or the even ones' 'sin(x)' all --type q15 --terms 1,5
    refused 2 'int32 or int64' 'sin(x)' all --type q15 --degree 2 --arithmetic float32
    refused 2 'both be floating' 'sin(x)' all --input-type q15 --degree 2
    refused 1 'do not suit the reference' 'exp(x - 1)' all --type q15 --terms 1,3
}

run_tests
