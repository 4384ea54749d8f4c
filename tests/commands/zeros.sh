# shellcheck shell=bash source=tests/support/commands.sh
# The sign of a zero, in constants and in the references.
. "$(dirname "$0")/../support/commands.sh"

# The C compiler is the oracle for each expression.
test_a_constant_zero_has_the_sign_that_c_gives_it() {
    while read -r expression; do
        echo "#include <math.h>
            static float f(float x) { return $expression; }" >f.c
        exits 0 ulpscope verify --source f.c --symbol f --reference 0 --interval '[1, 2]' --at 1 --json
        expected=$(jq .at.result out)
        for type in float32 float64 float16; do
            exits 0 ulpscope verify --formula "$expression" --reference "$expression" --type $type --interval '[1, 2]' --at 1 --json
            holds ".at.result == $expected and .at.correctly_rounded == $expected"
        done
    done <<'END'
-0.0
x*-0.0
x*(0.0*-3.0) + -0.0
x*(-0.0 - 0.0)
x*(-0.0 + 0.0)
x*(1.0 - 1.0)
x*(0.0/-2.0)
x*ceil(-0.5)
x*fabs(-0.0)
x*fma(-0.0, 2.0, -0.0)
x*-sin(0.0)
x*(M_PI*-0.0)
copysign(x, -0.0)
x*copysign(2.0, -0.0)
copysign(0.0, -x)
x > 0 ? -0.0 : 0.0
END
}

test_emitted_code_and_tables_keep_it() {
    printf '%s\n' 'formula = table(x > 1.5, -0.0, 0)*x' 'reference = 0' 'interval = [1, 2]' >zero.approx
    ulpscope emit zero.approx >f.h
    for candidate in zero.approx '--source f.h --symbol approx_zero --reference 0 --interval [1,2]'; do
        # shellcheck disable=SC2086 # one word for each flag
        exits 0 ulpscope verify $candidate --at 1 --json
        holds '.at.result == "-0x0p+0"'
    done
}

test_the_references_have_the_zeros_of_libm() {
    for name in atan2 fmod pow hypot; do
        for at in -0,1 0,1 -0,0 0,0 -0,inf -1,inf 1,inf -0,3 -2,2 -0,-0; do
            exits 0 ulpscope verify --library libm.so.6 --symbol ${name}f --reference "$name(x, y)" --interval all --at "$at" --json
            holds '.at.result == .at.correctly_rounded'
        done
    done
    for name in sin tan asin atan sinh tanh asinh atanh expm1 log1p cbrt erf sqrt j1 floor ceil trunc round rint; do
        for at in -0 0; do
            exits 0 ulpscope verify --library libm.so.6 --symbol ${name}f --reference "$name(x)" --interval all --at $at --json
            holds '.at.result == .at.correctly_rounded'
        done
    done
}

run_tests
