# shellcheck shell=bash source=tests/support/commands.sh
# Vectors of SVE, under an emulator.
. "$(dirname "$0")/../support/commands.sh"

write_kernels() {
    needs aarch64-linux-gnu-gcc qemu-aarch64
    cat >sve.c <<'END'
#include <arm_sve.h>
svfloat32_t last(svfloat32_t x, svbool_t pg) { return svmul_x(pg, x, 1.0f / 3); }
svfloat32_t first(svbool_t pg, svfloat32_t x) { return svmul_z(pg, x, 1.0f / 3); }
svfloat32_t plain(svfloat32_t x) { return svmul_x(svptrue_b32(), x, 1.0f / 3); }
svfloat32_t inverse(svfloat32_t x) { return svdivr_x(svptrue_b32(), x, 1.0f); }
svfloat64_t ratio(svfloat64_t x, svfloat64_t y, svbool_t pg) { return svdiv_x(pg, x, y); }
svfloat32_t ignores_predicate(svfloat32_t x, svbool_t pg) {
    return svptest_any(svptrue_b32(), svnot_z(svptrue_b32(), pg)) ? x : last(x, pg);
}
END
}

# on_sve STATUS BYTES ARGUMENT...: verifies with vectors of that length.
on_sve() {
    exits "$1" ulpscope verify --compiler aarch64-linux-gnu-gcc --interval '[1, 1.002]' --json \
        --emulator "qemu-aarch64 -L /usr/aarch64-linux-gnu -cpu max,sve-default-vector-length=$2" "${@:3}"
}

test_each_signature_gives_the_results_of_the_formula_at_any_length() {
    write_kernels
    ulpscope verify --formula 'x*0x1.555556p-2' --reference x/3 --interval '[1, 1.002]' --json >formula.json
    local same
    same=".float32.checksum == $(jq .float32.checksum formula.json) and .float32.max_ulp.value > 0.5"
    on_sve 0 16 --source sve.c --reference x/3 --symbol last --signature sve
    holds "$same"
    on_sve 0 48 --source sve.c --reference x/3 --symbol first --signature 'svfloat32_t f(svbool_t pg, svfloat32_t x)'
    holds "$same"
    aarch64-linux-gnu-gcc -O2 -march=armv8-a+sve -c sve.c
    on_sve 0 256 --library sve.o --reference x/3 --symbol plain --signature 'svfloat32_t f(svfloat32_t)'
    holds "$same"
    on_sve 0 64 --library sve.o --reference x/3 --call 'first(pg, x)' --signature sve
    holds "$same"
}

test_a_tail_has_one_active_lane() {
    write_kernels
    on_sve 1 64 --source sve.c --reference x/3 --symbol ignores_predicate --signature sve --tail yes --require 'ulp = 1'
    holds '.float32.max_ulp.value < 1 and .tail.float32.max_abs.value > 0.6'
}

long_test_lanes_that_are_not_active_raise_no_flag() {
    write_kernels
    on_sve 0 256 --source sve.c --reference 1/x --symbol inverse --signature 'svfloat32_t f(svfloat32_t)' \
        --tail yes --require 'exceptions = yes'
    on_sve 0 32 --source sve.c --reference x/y --symbol ratio --type float64 --effort 0.01 --require 'steps = 0' \
        --signature 'svfloat64_t f(svfloat64_t, svfloat64_t, svbool_t)'
}

test_other_signatures_of_sve_are_refused() {
    local signature
    for signature in 'float f(float, svbool_t)' 'float f(svfloat32_t)' 'void f(svfloat32_t, svfloat32_t *)'; do
        exits 2 ulpscope verify --library libm.so.6 --symbol sinf --reference x --interval all --signature "$signature"
        has err 'the known signatures of SVE'
    done
    exits 2 ulpscope verify --library libm.so.6 --symbol sinf --reference x --interval all --signature sve --result-type float64
    has err 'in SVE, the arguments and the result have the same size'
    [[ $(uname -m) == x86_64 ]] || return 0
    exits 2 ulpscope verify --library libm.so.6 --symbol sinf --reference x --interval all --signature sve
    has err 'this processor has no SVE'
}

run_tests
