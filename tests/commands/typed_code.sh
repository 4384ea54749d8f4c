# shellcheck shell=bash source=tests/support/commands.sh
# Compiled code in other types than float32, and in other modes.
. "$(dirname "$0")/../support/commands.sh"
FIXTURES=$ROOT/tests/fixtures

needs_float16() {
    echo '_Float16 x;' | cc -x c -fsyntax-only - 2>/dev/null || missing _Float16
}

# figures TYPE SYMBOL REFERENCE INTERVAL INPUTS ULP CORRECT
figures() {
    exits 0 ulpscope verify --source "$FIXTURES/narrow.h" --type "$1" --symbol "$2" --reference "$3" --interval "$4" --json
    holds ".[.result_type] | .inputs == $5 and (.max_ulp.value/$6 - 1 | fabs) < 1e-9 and .correctly_rounded == $7"
}

test_figures_that_were_computed_apart() {
    figures bfloat16 truncated_silu 'x/(1+exp(-x))' '[1/16, 16]' 1025 0.999971191 435
    holds '(.bfloat16.max_abs.value - 0.06249819944 | fabs) < 1e-11'
    figures q15 rounded_root 'sqrt(x)' '[0, 1]' 32768 0.4999656662 32768
    holds '(.q15.max_abs.value - 1.525774128e-5 | fabs) < 1e-14'
    figures q15 quarter_sine_q15 'sin(pi/2*x)' '[0, 1]' 32768 5.16208006 3524
    holds '(.q15.max_abs.value - 1.575341815e-4 | fabs) < 1e-13'
    needs_float16
    figures float16 rounded_exp 'exp(x)' '[-20, 20]' 39426 0.4999886094 38541
    holds '.float16 | .special.matches == 885 and (.max_abs.value - 15.99196388 | fabs) < 1e-8'
}

long_test_q31_on_all_of_a_quarter() {
    figures q31 quarter_sine_q31 'sin(pi/2*x)' '[0, 1]' 2147483648 175834.835025 2981
    holds '.q31.max_ulp.raw_x == 489424217'
}

# MPFR itself underflows here, so the reference lies between zero and its least number.
test_a_reference_below_all_of_mpfr_is_rounded_in_each_mode() {
    local type reference mode correct least
    for type in float32 float64; do
        least=$([[ $type == float32 ]] && echo 0x1p-149 || echo 0x1p-1074)
        while read -r reference mode correct; do
            exits 0 ulpscope verify --type "$type" --formula "0*x + $correct" --reference "$reference" \
                --interval all --rounding "$mode" --at 1e30 --require 'steps = 0'
        done <<END
exp(-x) up $least
erfc(x) up $least
exp2(-x) down 0
-exp(-x) down -$least
-exp10(-x) up 0
-exp(-x) zero 0
END
    done
}

test_expf_rounding_up() {
    [[ $(getconf GNU_LIBC_VERSION) == 'glibc 2.36' ]] && grep -qw fma /proc/cpuinfo || exit "$SKIP"
    exits 0 ulpscope verify --library libm.so.6 --symbol expf --reference 'exp(x)' --interval '[1, 2]' --rounding up --json
    holds '.float32 | (.max_ulp.value - 1.00159606 | fabs) < 1e-8 and .max_ulp.x == "0x1.5b804cp+0" and .correctly_rounded == 8255783'
}

# each_shape IN OUT OPERATION LANES FLAG...: every shape has the figures of the formula.
each_shape() {
    local in=$1 out=$2 defines="-DIN=$1 -DOUT=$2 -DOPERATION=$3 -DLANES=$4" lanes=$4 expected how shape
    shift 4
    exits 0 ulpscope verify "$@" --formula "$FORMULA" --arithmetic float64 --json
    expected=$(jq -c '.[.result_type] | del(.binades)' out)
    # shellcheck disable=SC2086
    cc -O2 $defines -shared -fPIC -x c "$FIXTURES/shapes.h" -o libshapes.so
    for how in source library; do
        while read -r symbol shape; do
            local more=(--library ./libshapes.so)
            [[ $how == library ]] || more=(--source "$FIXTURES/shapes.h" --cflags "$defines")
            [[ $symbol != by_pointers ]] || more+=(--output 2)
            exits 0 ulpscope verify "$@" "${more[@]}" --symbol "$symbol" --signature "$shape" --json
            holds "(.[.result_type] | del(.binades)) == $expected"
        done <<END
by_value $out f($in)
by_pointer int f($in x, $out *y)
by_pointers void f($in, $out *, $out *)
by_array void f(const $in *, $out *, uint32_t)
by_vector simd$lanes
END
    done
}

long_test_every_shape_in_integers() {
    FORMULA=x/2 each_shape int8_t int8_t '>>1' 16 --type q7 --rounding down --reference x/2 --interval all --require 'ulp = 0.5'
    FORMULA=x each_shape int8_t int16_t '*256' 8 --input-type q7 --result-type q15 --reference x --interval all --require 'symmetry = odd'
    FORMULA=x each_shape uint16_t uint32_t '*65536U' 4 --input-type uq0.16 --result-type uq0.32 --reference 'sin(x)' --interval '[0.49, 0.51]'
}

test_every_shape_in_float16() {
    needs_float16
    FORMULA=x each_shape float _Float16 '' 4 --result-type float16 --reference x --interval '[65400, 65600]' --require 'ulp = 0.5'
}

test_float16_as_bits_and_in_place() {
    printf '%s\n' '#include <stdint.h>' 'uint16_t f(uint16_t x) { return x ^ 0x8000; }' \
        'void g(int n, uint16_t *data) { while (n--) data[n] ^= 0x8000; }' >bits.c
    set -- --source bits.c --type float16 --reference -x --interval '[-1e-4, 1e-4]' --require 'ulp = 0'
    exits 0 ulpscope verify "$@" --symbol f --signature 'uint16_t f(uint16_t)'
    exits 0 ulpscope verify "$@" --symbol g --signature 'void f(int, uint16_t *)'
    needs_float16
    exits 2 ulpscope verify "$@" --symbol f
    has err "Give its 'signature', such as uint16_t f(uint16_t)"
}

test_an_unusual_order_is_no_wrong_type() {
    cat >f.c <<'END'
#include <stdint.h>
void in_place(uint32_t n, int32_t *data) { while (n--) data[n] &= ~1; }
void widen(int16_t *src, int32_t *dst, int n) { while (n--) dst[n] = src[n] * 65536; }
struct { void (*widen)(int16_t *, int32_t *, int); } table = {widen};
END
    set -- --source f.c --type q31 --reference x --interval '[0.5, 0.5001]' --require 'ulp = 1'
    exits 0 ulpscope verify "$@" --symbol in_place --signature 'void f(uint32_t n, int32_t *data)'
    for symbol in widen table.widen; do
        exits 0 ulpscope verify "$@" --input-type q15 --symbol $symbol --signature 'void f(int16_t *src, int32_t *dst, int n)'
    done
}

slow_test_vectors_of_x86_and_of_neon() {
    [[ $(uname -m) == x86_64 ]] || exit "$SKIP"
    set -- --type q15 --reference 'x*x' --interval '[0.9, 1]' --require 'ulp = 0.5' --symbol f
    printf '%s\n' '#include <immintrin.h>' '__m128i f(__m128i x) { return _mm_mulhrs_epi16(x, x); }' >x86.c
    exits 0 ulpscope verify "$@" --source x86.c --cflags -mssse3 --signature '__m128i f(__m128i)'
    needs aarch64-linux-gnu-gcc qemu-aarch64
    printf '%s\n' '#include <arm_neon.h>' 'int16x8_t f(int16x8_t x) { return vqrdmulhq_s16(x, x); }' \
        'float g(float x) { return x / 3; }' >neon.c
    local arm=(--source neon.c --compiler aarch64-linux-gnu-gcc --emulator 'qemu-aarch64 -L /usr/aarch64-linux-gnu')
    exits 0 ulpscope verify "$@" "${arm[@]}" --signature 'int16x8_t f(int16x8_t)'
    exits 0 ulpscope verify "${arm[@]}" --symbol g --reference x/3 --interval '[4.4e-38, 4.401e-38]' --rounding up --subnormals flush --json
    holds '.float32.correctly_rounded == .float32.inputs and (.code.modes | length) == 3'
}

test_a_function_of_another_type_is_refused() {
    set -- --source "$FIXTURES/shapes.h" --reference x --interval '[0, 0.01]'
    needs c++
    for compiler in cc $(those_here clang) c++; do
        exits 2 ulpscope verify "$@" --compiler "$compiler" --symbol by_value
        has err "--symbol:1:1: 'by_value' has the wrong type"
        has err "Give 'type = q15'"
        exits 2 ulpscope verify "$@" --compiler "$compiler" --symbol by_value --input-type int8 --result-type int16
        has err "Give 'type = q15'"
        exits 2 ulpscope verify "$@" --compiler "$compiler" --symbol by_array --type uint16 --signature 'void f(const uint16_t *, uint16_t *, int)'
        has err "Give 'type = q15'"
    done
    echo 'float f(int x) { return x; }' >f.cpp
    exits 2 ulpscope verify --source f.cpp --symbol f --reference x --interval '[0, 1]'
    has err "Give 'input_type = q31'"
    exits 2 ulpscope verify "$@" --symbol by_value --signature 'q15_t f(q15_t)'
    has err "this signature has int16_t where the type is float32. Give 'type = q15'"
    exits 2 ulpscope verify "$@" --type bfloat16 --call '1.5f'
}

test_a_type_that_the_compiler_lacks() {
    printf '%s\n' 'source = f.c' 'symbol = f' 'type = float16' 'reference = x' 'interval = all' 'cflags = -D_Float16=no_such_type' >f.approx
    echo '_Float16 f(_Float16 x) { return x; }' >f.c
    exits 2 ulpscope verify f.approx
    has err 'f.approx:3:8: '
    has err 'has no _Float16'
}

test_a_crash_and_a_tail_in_fixed_point() {
    cat >f.c <<'END'
#include <stdint.h>
#include <stdlib.h>
int8_t f(int8_t x) { if (x == 100) abort(); return x; }
void g(int8_t *out, const int8_t *in, size_t n) { for (size_t i = 0; i < n; i++) out[i] = i < n / 64 * 64 ? in[i] : in[i] & ~1; }
END
    set -- --source f.c --type q7 --reference x --interval all
    exits 1 ulpscope verify "$@" --symbol f
    has out 'at x = 0.78125 (raw 100)'
    exits 1 ulpscope verify "$@" --symbol g --signature array
    has out 'tail = yes'
    exits 0 ulpscope verify "$@" --symbol g --signature array --tail yes --json
    holds '.q7.max_ulp.value == 0 and .tail.q7.max_ulp.value == 1'
}

test_code_runs_in_the_mode_and_is_caught_leaving_it() {
    printf '%s\n' '#include <fenv.h>' 'float f(float x) { return x / 3; }' 'float g(float x) { fesetround(FE_TONEAREST); return x; }' >f.c
    set -- --reference x/3 --interval '[-3.6e-38, -3.4e-38]' --json
    for mode in '--rounding zero' '--rounding up --subnormals flush' '--rounding down'; do
        # shellcheck disable=SC2086
        ulpscope verify "$@" $mode --formula x/3 >formula.json
        # shellcheck disable=SC2086
        exits 0 ulpscope verify "$@" $mode --source f.c --symbol f
        holds ".float32 == $(jq -c .float32 formula.json) and .float32.correctly_rounded + .float32.special.matches == .float32.inputs"
    done
    exits 0 ulpscope verify --reference x --interval '[1, 1.01]' --rounding up --source f.c --symbol g
    has out 'The code left the mode'
}

test_long_double_and_its_kin_are_refused() {
    set -- --type float64 --reference 'exp(x)' --interval '[1, 2]' --at 1
    for signature in 'long double f(long double)' 'double long f(double)' 'double f(const long double &x)' \
        'void f(long double *out, const long double *in, size_t n)' '__float128 f(__float128)' 'double _Complex f(double _Complex)' \
        'std::complex<double> f(double)'; do
        exits 2 ulpscope verify "$@" --library libm.so.6 --symbol expl --signature "$signature"
        has err 'is not supported'
    done
    echo '#include <math.h>
        static inline long double my_exp(long double x) { return expl(x); }
        static inline double _Complex my_sin(double _Complex x) { return x; }
        static inline void my_exp_array(double *out, const double *in, long n) { while (n--) out[n] = exp(in[n]); }' >f.h
    exits 2 ulpscope verify "$@" --source f.h --symbol my_exp
    has err "'my_exp' has long double, which is not supported"
    exits 0 ulpscope verify "$@" --source f.h --call 'my_exp(x)' --require ulp=0.5
    exits 0 ulpscope init f.h --out files
    has out 'not supported'
    [[ $(echo files/*.approx) == files/my_exp_array.approx ]] || fail files/*
}

run_tests
