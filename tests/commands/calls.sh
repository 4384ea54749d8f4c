# shellcheck shell=bash source=tests/support/commands.sh
# `call` with vectors, arrays and libraries, and the sincos of vectors.
. "$(dirname "$0")/../support/commands.sh"
FIXTURES=$ROOT/tests/fixtures

twice() {
    local status=$1
    shift
    exits "$status" ulpscope verify --reference '2*x' --interval '[1, 1.01]' --require 'ulp = 0' "$@"
}

sine() {
    exits 0 ulpscope verify --reference 'sin(x)' --interval '[1, 1.1]' --require 'ulp = 4' "$@"
}

needs_avx2() {
    grep -qw avx2 /proc/cpuinfo || exit "$SKIP"
}

needs_header() {
    c++ -E -x c++ - <<<"#include <$1>" >/dev/null || missing "$1"
}

slow_test_vector_sincos() {
    cc -shared -fPIC "$FIXTURES/vectors.c" -o vectors.so
    for code in --source="$FIXTURES/vectors.c" --library=vectors.so; do
        set -- "$code" --symbol half_and_twice_by_four
        twice 0 "$@" --signature 'void f(__m128, __m128 *, __m128 *)' --output 2
        twice 0 "$@" --signature sincos4 --output cos --cflags -O1
        twice 1 "$@" --signature sincos4 --output 1
        twice 2 "$@" --signature sincos4
    done
    needs_avx2
    printf '#include <immintrin.h>\nvoid f(__m256 x, __m256 &a, __m256 &b) { a = x + x; b = x; }\n' >wide.cpp
    twice 0 --source wide.cpp --symbol f --signature 'void f(__m256, __m256 &, __m256 &)' --output 1
    set -- --symbol f --signature 'void f(const __m256 &x, __m256 &a, __m256 &b)' --output 1
    sed 's/__m256 x/const __m256 \&x/' wide.cpp >reference.cpp
    twice 0 "$@" --source reference.cpp
    twice 2 "$@" --library libm.so.6
    has err 'passed by reference'
    c++ -mavx2 -shared -fPIC wide.cpp -o wide.so
    twice 0 --library wide.so --symbol _Z1fDv8_fRS_S0_ --signature sincos8 --output 1
}

test_a_call_on_vectors_and_arrays() {
    set -- --source "$FIXTURES/vectors.c"
    twice 0 "$@" --signature simd4 --call 'product_by_four(x, (Four){2, 2, 2, 2})'
    twice 0 "$@" --signature array --call 'scaled_bytes(n * sizeof(float), in, out, 2)'
    twice 0 "$@" --signature inplace --call 'scaled_bytes(4*n, out, out, 2);'
    twice 2 "$@" --signature simd4 --call 'x[0]'
    has err 'the call does not compile'
    twice 2 "$@" --signature sincos4 --output 1 --call x
}

test_a_call_into_a_library() {
    cc -shared -fPIC "$FIXTURES"/{signatures,vectors}.c -o libtwice.so
    twice 0 --library libtwice.so --call 'scaled(scaled(x, 4.0f), 0.5f)'
    has out 'Supplied by libtwice.so'
    twice 0 --library libtwice.so --call 'product_by_four(x, x/x + x/x)' --signature simd4
    twice 0 --library libm.so.6 --call 'ldexpf(x, 1)'
    twice 2 --library libtwice.so --call 'scaled(x, 2)'
    has err "Nothing declares 'scaled'"
    echo 'float scaled(float, float);' >twice.h
    twice 0 --library libtwice.so --call 'scaled(x, 2)' --source twice.h
    twice 0 --library libtwice.so --call 'scaled(x, 2)' --cflags '-include twice.h'
    twice 2 --library libtwice.so --call '2*fabsf(x)'
    has err 'libtwice.so has no function'
    has err /libm.so
}

test_a_call_gets_the_librarys_own_function() {
    cc -O2 -fno-builtin -shared -fPIC "$FIXTURES/own_names.c" -o libown.so
    exits 0 ulpscope verify --library libown.so --call 'fabsf(x)' --reference 'x + 100' --interval '[1, 1.01]' --require ulp=0.5
}

test_sleef() {
    needs_avx2
    needs_header sleef.h
    sine --library libsleef.so.3 --cflags '-mavx2 -mfma -include sleef.h' --signature simd8 --call 'Sleef_sincosf8_u10(x).x'
    has out libsleef.so.3
}

test_xsimd() {
    needs_avx2
    needs_header xsimd/xsimd.hpp
    echo '#include <xsimd/xsimd.hpp>' >simd.hpp
    sine --source simd.hpp --signature simd8 --call 'xsimd::sin(xsimd::batch<float, xsimd::avx2>(x))'
}

test_highway() {
    needs_avx2
    needs_header hwy/highway.h
    printf '#include <hwy/highway.h>\n#include <hwy/contrib/math/math-inl.h>\nnamespace hn = hwy::HWY_NAMESPACE;\n' >simd.hpp
    sine --source simd.hpp --cflags '-march=haswell -maes' --signature simd8 \
        --call 'hn::Sin(hn::Full256<float>(), hn::Vec256<float>{x}).raw'
}

test_a_call_may_use_the_names_of_the_standard_headers() {
    echo 'static void scale(unsigned long bytes, const float *in, float *out, int twice) {
        for (unsigned long i = 0; i < bytes / 4; i++) out[i] = in[i] * (twice ? 2 : 1); }' >f.c
    set -- --reference '2*x' --interval '[1, 1.001]' --require abs=0 --signature array
    for call in 'scale((size_t)n * 4, in, out, 1)' 'scale((uint32_t)n * 4, in, out, true)' 'scale(n * 4, in, out, in != NULL && FLT_MAX > 1)' \
        'for (size_t i = 0; i < n; i++) out[i] = 2 * in[i]'; do
        exits 0 ulpscope verify "$@" --source f.c --call "$call"
    done
    echo 'typedef unsigned short size_t;' >>f.c
    exits 0 ulpscope verify "$@" --source f.c --call 'scale((size_t)n * 4, in, out, 1)'
}

test_a_quoted_path_with_a_space_is_one_file() {
    mkdir 'my project'
    echo 'extern const float factor; float f(float x) { return x * factor; }' >'my project/f.c'
    echo 'const float factor = 2;' >'my project/my table.c'
    printf '#!/bin/sh\nexec cc "$@"\n' >'my project/my cc'
    chmod +x 'my project/my cc'
    printf '%s\n' 'source = f.c' 'symbol = f' 'link = "my table.c"' 'compiler = "./my cc"' 'reference = 2*x' 'interval = [1, 1.001]' >'my project/f.approx'
    exits 0 ulpscope verify 'my project/f.approx' --require abs=0
    exits 0 ulpscope verify 'my project/f.approx' --require abs=0 --link 'my project/my table.c'
    sed -i 's/^link.*/link = "my table.c" -lm/' 'my project/f.approx'
    exits 0 ulpscope verify 'my project/f.approx' --require abs=0
}

test_a_call_must_give_raw_bits_where_an_integer_holds_the_result() {
    echo 'static float half(int x) { return (float)x / 2; }' >f.h
    for compiler in cc $(those_here clang c++); do
        exits 2 ulpscope verify --source f.h --call 'half(x)' --compiler "$compiler" --type q15 --reference x/2 --interval all
        has err 'the raw bits of its q15 result as int16_t, not a floating value'
    done
}

run_tests
