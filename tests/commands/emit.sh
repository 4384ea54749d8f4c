# shellcheck shell=bash source=tests/support/commands.sh
. "$(dirname "$0")/../support/commands.sh"

CLANG=$(those_here clang)

test_emitted_code_gives_the_same_bits() {
    cat >my-f.approx <<'END'
title = */ #error /* ??/
reference = sin(x)
interval = [0.5, 2]
formula = min(1, x*poly(x*x, 0.99964, -0.16556, 1/134)) + x^3/1024 - x/4*fma(x, 1e-3, -1e-4) + sqrt(abs(-x))/1e4
END
    exits 0 ulpscope emit my-f.approx
    mv out f.h
    has f.h '0x1.ffd0dp-1f; /* 0.99964 */'
    has f.h 'absolute error <= '
    checksum=$(ulpscope verify my-f.approx --json | jq .float32.checksum)
    for compiler in cc $CLANG; do
        $compiler -std=c99 -Wall -Wextra -Wconversion -pedantic -Werror -Wno-unused-function -fsyntax-only -x c f.h
        for flags in -O0 '-O3 -march=native -ffp-contract=fast'; do
            exits 0 env CC="$compiler" ulpscope verify --source f.h --symbol my_f --cflags "$flags" --reference 'sin(x)' --interval '[0.5, 2]' --json
            holds ".float32.checksum == $checksum"
        done
    done
    exits 2 ulpscope emit "$ROOT/approx/sin-table.approx"
}

# emitted FORMULA: leaves f.h, and the formula's checksum.
emitted() {
    printf '%s\n' 'reference = x' 'interval = [1, 1.01]' "formula = $1" >f.approx
    ulpscope emit f.approx --function f >f.h
    checksum=$(ulpscope verify f.approx --json | jq .float32.checksum)
}

# same_bits COMPILER FLAGS
same_bits() {
    exits 0 ulpscope verify --source f.h --symbol f --compiler "$1" --cflags "$2" --reference x --interval '[1, 1.01]' --json
    holds ".float32.checksum == $checksum"
}

test_a_loop_vectorises_with_the_flags_of_the_comment() {
    needs gcc
    grep -qs avx2 /proc/cpuinfo || exit "$SKIP"
    printf '%s\n' '#include "f.h"' \
        'void loop(float *restrict out, const float *restrict in, int n) { for (int i = 0; i < N; i++) out[i] = f(in[i]); }' >loop.c
    while read -r formula; do
        emitted "$formula"
        flags=$(sed -n 's/.*, use \(-O2.*\)/\1/p' f.h)
        for command in 'gcc -DN=1024' 'gcc -DN=n -ftree-vectorize' ${CLANG:+"$CLANG -DN=n"}; do
            # shellcheck disable=SC2086 # one word for each flag
            $command ${flags:--O2} -S loop.c
            grep -qE '(mul|fmadd...)ps' loop.s || fail "$command $flags leaves $formula scalar"
        done
        same_bits gcc "$flags -ftree-vectorize"
    done <<'END'
x*poly(x*x, 0.9, 0.3, 0.2)/poly(x*x, 1, 0.3)
fma(x, 0.3, 0.2)*x + sqrt(2 - x)
clamp(x*0.3 + 0.2, 0, 1)*x
table(min(floor(x*3), 3), 1, 2, 3, 4) + x*table(min(x*3, 3), 5, 6, 7, 9)
END
}

# A compiler makes p + p of 2*p, and an addition of an fma by 1.
test_no_rewriting_exposes_a_product() {
    needs gcc
    emitted '(x*0.7)*2 - fma(x*1.3, 1, 0.1) + fma(x, 0.9, -0*1) + fma(x, 1, x*1.1) - (-(x*x))/1 + (x*1.9)/4'
    same_bits gcc '-O3 -march=native -ffp-contract=fast -flto'
    [[ -z $CLANG ]] || same_bits clang '-O3 -march=native -ffp-contract=fast'
    same_bits gcc '-O2 -march=native -ffp-contract=off -DULPSCOPE_ROUND(v)='
    grep -qs ' fma ' /proc/cpuinfo || return 0
    exits 0 ulpscope verify --source f.h --symbol f --compiler gcc --cflags '-O2 -march=native -DULPSCOPE_ROUND(v)=' --reference x --interval '[1, 1.01]' --json
    holds ".float32.checksum != $checksum"
}

slow_test_every_type_gives_the_same_bits() {
    # Clang has _Float16 on x86-64 from version 15.
    compilers=$(for compiler in cc $CLANG; do $compiler -x c -fsyntax-only - <<<'_Float16 x;' 2>/dev/null && echo "$compiler"; done) || true
    [[ -n $compilers ]] || missing _Float16
    while read -r input result arithmetic rounding subnormals; do
        local types=("input_type = $input" "result_type = $result" "rounding = $rounding" "subnormals = $subnormals" 'reference = x')
        [[ $input == float32 ]] && types+=('interval = [1.1, 1.11]') || types+=('interval = all')
        printf '%s\n' "${types[@]}" "arithmetic = $arithmetic" >my-f.approx \
            'formula = min(3, x/3)*x^3 - fma(x, 1.5, 2^-100)/7 + sqrt(abs(-x))*max(x, -1e-3) + steps' '[let]' \
            'steps = x > 0 && !(x >= 3) ? table(x, 0.3, 1, -2) + ldexp(x, -7*x) : isnan(x) ? 0 : copysign(wholes, x)' \
            'wholes = floor(x) - ceil(x/3) + trunc(x*5)*round(x/2) + rint(3*x) + (x == 4) + ldexp(x, x)'
        printf '%s\n' "${types[@]}" 'source = f.h' 'symbol = my_f' >code.approx \
            'cflags = -O2 -march=native -frounding-math -Wall -Wextra -Wconversion -Werror'
        ulpscope emit my-f.approx >f.h
        checksum=$(ulpscope verify my-f.approx --json | jq '.[.result_type].checksum')
        for compiler in $compilers; do
            exits 0 ulpscope verify code.approx --compiler "$compiler" --json
            holds ".[.result_type].checksum == $checksum"
        done
    done <<'END'
float16 float16 float16 nearest keep
float16 float16 float16 down flush
bfloat16 bfloat16 bfloat16 nearest keep
bfloat16 bfloat16 float32 nearest keep
bfloat16 e5m2 float64 zero flush
e4m3 e4m3 e4m3 nearest keep
e5m2 e5m2 e5m2 up keep
e5m2 float32 float16 up keep
e4m3 float16 bfloat16 down keep
float32 e4m3 float32 nearest flush
float32 float32 float64 up keep
END
}

run_tests
