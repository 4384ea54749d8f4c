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

slow_test_a_loop_vectorises_with_the_flags_of_the_comment() {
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
ldexp(significand(x*3)*x, rint(x*0.3))*logb(x*5)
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

# A baseline has it without the exact analysis, which is slow for so many branches.
checksum_of() {
    rm -rf baseline
    ulpscope check "$1" --baseline baseline --update >/dev/null || true
    jq -e '.[.result_type // "float32"].checksum' baseline/*.json
}

# agrees FILE KEY LANGUAGE SUFFIX FLAG...: the function and its array form have the formula's results.
agrees() {
    local file=$1 type=$2 language=$3 suffix=$4 symbol
    shift 4
    exits 0 ulpscope emit "$file" --function f --language "$language"
    mv out "f.$suffix"
    sed '/^formula/,$d; /^arithmetic/d' "$file" >code.approx
    checksum=$(checksum_of "$file")
    for symbol in 'f' 'f_array --signature array'; do
        # shellcheck disable=SC2086 # the symbol has its flags
        exits 0 ulpscope verify code.approx --source "f.$suffix" --symbol $symbol "$@" --json
        holds ".$type.checksum == $checksum"
    done
}

# in_each_language FILE KEY: it returns the same bits, and GLSL compiles.
in_each_language() {
    agrees "$1" "$2" c h --cflags '-O2 -march=native -std=c99 -Wall -Wextra -Wconversion -pedantic -Werror'
    agrees "$1" "$2" rust rs --cflags '-D warnings -C opt-level=1 -C overflow-checks'
    ulpscope emit "$1" --language glsl >f.comp
    echo 'void main() {}' >>f.comp
    exits 0 glslangValidator f.comp
}

# Each float16 and bfloat16 is a float, so these inputs reach every special case of the bit forms.
slow_test_the_bit_forms_keep_every_special_case() {
    while read -r arithmetic subnormals formula; do
        printf '%s\n' 'input_type = bfloat16' 'result_type = float32' "subnormals = $subnormals" "arithmetic = $arithmetic" \
            'reference = x' 'interval = all' "formula = $formula" '[let]' 'w = x*1.2345' 'm = significand(w)' 'h = m >= 1.3' \
            'n = (clamp(w, -1000, 1000) + M) - M' "M = 0x1.8p$([[ $arithmetic == float32 ]] && echo 23 || echo 52)" >f.approx
        agrees f.approx float32 c h --cflags '-O2 -march=native' 2>/dev/null
        lacks f.h 'ldexp_'
    done <<'END'
float32 keep ldexp(1/w, x) + ldexp(1.7e-45*3, w*2)*0.5
float32 keep ldexp(1.23456e-7*w, clamp(n, -140, 140))
float32 flush ldexp(significand(w), logb(x) - 3)
float32 keep x > 0 && x < 1e38 ? (h ? m/2 : m) + (logb(w) + h) : logb(w)
float32 keep (n + 2*M) - 2*M == n ? rint(clamp(w, -9, 9)) : -rint(clamp(w, -9, 9))
float64 keep significand(ldexp(w, 3*n)) + logb(ldexp(w, -1000))
END
}

slow_test_each_language_returns_the_same_bits() {
    needs rustc glslangValidator
    printf '%s\n' 'reference = x' 'interval = [-87.6, -86.9]' 'formula = ldexp(p, n)*2^100 + steps' '[let]' \
        't = x/log(2)' 'n = rint(t)' 'p = 1 + (t - n)*0.7 + fma(x, 1e-5, -0.0)' 'u = x + 87.2' \
        'steps = table(abs(u*5), 1, 2, 3) + min(u, x/300)^3 + round(u*8) + copysign(sqrt(-x), u)*floor(t) + !(u > 0) + isnan(u) + logb(u)' >f.approx
    in_each_language f.approx float32
    printf '%s\n' 'type = float64' 'reference = log2(x)' 'interval = [0x1.ffffffffp-1023, 0x1.0000001p-1022]' \
        'formula = logb(x) + h + (h ? m/2 : m)' '[let]' 'm = significand(x)' 'h = m >= 1.0000000001' >f.approx
    in_each_language f.approx float64
    has f.comp 'a GPU does not promise'
    for arithmetic in int32 int64; do
        printf '%s\n' 'input_type = uint16' 'result_type = q15' "arithmetic = $arithmetic" 'reference = x' 'interval = all' \
            'formula = (x < 9000 ? x*x*20 >> 18 : -abs(5 - x) << 1 >> 3) + table(x & 3, 1, -2, 3, 4) + (x < 9 ? 1 << x : min(~x, 7) & 5 | 2)' >f.approx
        in_each_language f.approx q15
        agrees f.approx q15 c h --cflags '-O1 -fsanitize=undefined -fno-sanitize-recover'
    done
}

test_the_array_form_takes_any_length_in_place() {
    printf '%s\n' 'reference = 2^x' 'interval = [-200, 200]' 'except = abs(x) < 128' 'formula = ldexp(1 + (x - n)*0.7, n)' '[let]' 'n = rint(clamp(x, -160, 160))' >f.approx
    ulpscope emit f.approx --function f >f.h
    has f.h 'f_ordinary(x[i])'
    cat >main.c <<'END'
#include "f.h"
int main(void) {
    for (int count = 0; count < 700; count += 7) {
        float x[700], y[701];
        for (int i = 0; i < count; i++)
            y[i] = x[i] = i == count / 2 ? (float)count / 2 - 170.3f : (float)(i % 250) - 125.3f;
        y[count] = 5;
        f_array(y, y, (size_t)count);
        for (int i = 0; i < count; i++)
            if (y[i] != f(x[i]) || y[count] != 5)
                return 1;
    }
    return 0;
}
END
    cc -O2 main.c -lm -o main
    ./main
}

test_what_a_language_lacks_is_refused() {
    small f.approx 'type = float16'
    exits 2 ulpscope emit f.approx --language rust
    has err 'f.approx:4:8: float16 is emitted only as C'
    small f.approx 'rounding = up'
    exits 2 ulpscope emit f.approx --language glsl
    has err 'cannot ask for that mode'
    exits 2 ulpscope emit f.approx --language go
    has err "'go' is not c, rust or glsl"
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
            'wholes = floor(x) - ceil(x/3) + trunc(x*5)*round(x/2) + rint(3*x) + (x == 4) + ldexp(x, x) + significand(x)*logb(x + 3)'
        printf '%s\n' "${types[@]}" 'source = f.h' 'symbol = my_f' >code.approx \
            'cflags = -O2 -march=native -frounding-math -Wall -Wextra -Wconversion -Werror'
        ulpscope emit my-f.approx >f.h
        checksum=$(checksum_of my-f.approx)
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
