# shellcheck shell=bash source=tests/support/commands.sh
# `init`, and a report on what it wrote.
. "$(dirname "$0")/../support/commands.sh"

files_are() {
    [[ $(cd files && LC_ALL=C && echo *.approx | sed 's/\.approx//g') == "$*" ]] || fail "$(ls files)"
}

# each_is_within LIMIT: every file runs as it was written, with at most this absolute error.
each_is_within() {
    exits 0 ulpscope verify files/*.approx --interval '[0.5, 0.5001]' --quick --require "abs = $1"
}

slow_test_a_header_gives_its_math_functions_and_names_the_rest() {
    cat >fast.h <<'END'
#include <math.h>
#include <stdint.h>
typedef float real;
typedef float v4 __attribute__((vector_size(16)));
static inline real fast_sinf(real x) { return sinf(x); }
static inline double FastExp2(double x) { return exp2(x); }
static inline v4 vfastlog(v4 x) { return (v4){logf(x[0]), logf(x[1]), logf(x[2]), logf(x[3])}; }
static inline float cos_turns(float x) { return cosf(6.2831853f * x); }
static inline void my_sincos(float x, float *s, float *c) { *s = sinf(x), *c = cosf(x); }
static inline float fast_atan2f(float y, float x) { return atan2f(y, x); }
#define QUICK_TANH(x) tanhf(x)
static inline float lerp(float a, float b, float t) { return a + t * (b - a); }
static inline void write_log(const char *text) { (void)text; }
static inline float tanh_derivative(float x) { return 1 - x * x; }
END
    exits 0 ulpscope init fast.h --out files
    files_are FastExp2 QUICK_TANH cos_turns fast_atan2f fast_sinf my_sincos-cos my_sincos-sin vfastlog
    has out 'wrote files/FastExp2.approx: exp2(x), float64'
    has out 'wrote files/cos_turns.approx: cos(2*pi*x), float32'
    has out '  lerp tanh_derivative'
    has out '  write_log'
    has files/fast.ini 'source    = ../fast.h'
    has files/fast_sinf.approx 'include   = fast.ini'
    lacks files/fast_sinf.approx fast.h
    each_is_within 1e-6
}

long_test_a_cpp_header() {
    needs c++
    exits 0 ulpscope init "$ROOT/tests/fixtures/surveyed.hpp" --out files
    files_are dsp-FastExp2-float64 dsp-FastExp2 dsp-Mathf-Atan2 dsp-approxTanh dsp-inv_sqrt dsp-processLog2
    has out '  dsp::Mathf::Cos dsp::Mathf::Sin'
    has files/dsp-inv_sqrt.approx 'rsqrt(x)'
    each_is_within 1e-6
}

long_test_templates_with_orders_vectors_and_classes() {
    needs c++
    exits 0 ulpscope init "$ROOT/tests/fixtures/templates.hpp" --out files
    files_are lanes-atan2 lanes-exp series-sin whole-sqrt
    has out 'series-sin.approx: sin(x), float32, 2 orders'
    has out '  series::detail::sin_tail'
    has files/lanes-exp.approx 'signature = simd4'
    has files/whole-sqrt.approx '# Check this: the error includes that of making its class'
    each_is_within 3e-4
    exits 0 ulpscope verify files/series-sin.approx@order5 --at 0.5 --require 'abs = 2e-6'
    exits 1 ulpscope verify files/series-sin.approx@order3 --at 0.5 --require 'abs = 2e-6'
}

long_test_a_call_keeps_the_functions_that_build() {
    needs c++
    exits 0 ulpscope init "$ROOT/tests/fixtures/templates.hpp" --out files --call 'lanes::{}(lanes::batch<float>(x))'
    files_are atan2 exp
    has files/atan2.approx 'lanes::atan2(lanes::batch<float>(y), lanes::batch<float>(x))'
    (($(wc -l <out) < 10))
    each_is_within 1e-6
    exits 2 ulpscope init "$ROOT/tests/fixtures/templates.hpp" --out none --call 'lanes::{}(lanes::absent(x))'
    has err absent
}

long_test_each_order_gets_its_own_limit() {
    needs c++
    exits 0 ulpscope init "$ROOT/tests/fixtures/templates.hpp" --out files --interval '[0.5, 0.5001]' --limits
    # The next terms of the series, over the sine, are 5.4e-4 and 3.2e-6.
    has files/series-sin.approx 'require.rel = 5.5e-4'
    has files/series-sin.approx 'require.ulp = 5'
    exits 0 ulpscope check files/*.approx --baseline baseline --update
}

test_a_call_has_the_name_within_a_name_and_the_source_beside() {
    printf 'float my_%s(float x, int mode);\n' sin acosh lerp >fast.h
    printf '#include <math.h>\nfloat my_%s(float x, int mode) { return mode * %sf(x); }\n' sin sin acosh acosh >fast.c
    exits 0 ulpscope init fast.h --call 'my_{}(x, 1)' --out files
    files_are my_acosh my_sin
    lacks files/my_acosh.approx 'Check this'
    exits 0 ulpscope verify files/*.approx --at 1.5 --require 'ulp = 2'
    exits 2 ulpscope init fast.h --call 'my_sin(x)' --out files
    has err 'with {} for the function'
    exits 2 ulpscope init fast.h --call 'your_{}(x)' --out files
    has err 'it has no name that --call gives'
    exits 2 ulpscope init fast.h --type float64 --out files
    has err 'go with --call'
}

test_limits_are_just_above_what_is_measured() {
    cat >fast.h <<'END'
#include <math.h>
static float fast_sqrt(float x) { return sqrtf(x); }
static float fast_sin(float x) { return x; }
static float fast_tan(float x) { return x > 0.50005f ? NAN : x; }
END
    exits 0 ulpscope init fast.h --out files --interval '[0.5, 0.5001]' --require 'zero_sign = yes'
    echo '# mine' >>files/fast_sqrt.approx
    exits 0 ulpscope init fast.h --out files --interval '[0.5, 0.5001]' --require 'zero_sign = yes' --limits
    has out 'kept  files/fast_sqrt.approx'
    has files/fast.ini 'zero_sign = yes'
    has files/fast_sin.approx 'rel = 0.043' # 0.5001 / sin(0.5001) is 1.04293
    has files/fast_tan.approx '# Check this: it has a wrong NaN'
    exits 0 ulpscope verify files/fast_sin.approx
    sed -i 's/return x;/return x * 1.0001f;/' fast.h
    exits 1 ulpscope verify files/fast_sin.approx
}

# j1(x) is just under x/2 here, so a tie that goes to the even side is off by just over 0.5 ULP.
test_a_limit_holds_for_an_error_that_rounds_to_a_half_or_to_zero() {
    printf 'static float fast_%s(float x) { return %s; }\n' j1 'x / 2' sin x >tiny.h
    exits 0 ulpscope init tiny.h --out files --interval '[0, 2^-140]' --limits
    has files/fast_j1.approx 'ulp = 0.51'
    has files/fast_sin.approx 'steps = 0'
    echo 'static float fast_tanh(float x) { return x > 0; }' >huge.h
    exits 0 ulpscope init huge.h --out files --interval '[1000, 1001]' --rounding down --limits
    has files/fast_tanh.approx 'ulp = 1e-200'
    exits 0 ulpscope verify files/*.approx
}

test_the_shared_file_is_kept_with_its_variants_or_gets_another_name() {
    echo 'static float fast_sin(float x) { return x; }' >fast.h
    exits 0 ulpscope init fast.h --out files
    printf '[variant %s]\ncflags = -%s\n' O1 O1 O3 O3 >>files/fast.ini
    echo 'static float fast_tan(float x) { return x; }' >>fast.h
    exits 0 ulpscope init fast.h --out files
    exits 0 ulpscope verify files/fast_tan.approx@O3 --at 0.5
    echo 'static float fast_atan(float x) { return x; }' >>fast.h
    exits 0 ulpscope init fast.h --out files --cflags -DOTHER
    has files/fast_atan.approx 'include   = fast-2.ini'
    lacks files/fast.ini OTHER
}

test_rint_has_the_reference_of_each_rounding_mode() {
    printf '#include <math.h>\nfloat my_rintf(float x) { return rintf(x); }\n' >r.h
    local flags=(--cflags '-fno-builtin -frounding-math' --interval '[-1.5001, -1.5]' --require 'steps = 0')
    exits 0 ulpscope init r.h "${flags[@]}" --rounding all --out all
    exits 0 ulpscope check all/my_rintf.approx --baseline baseline --update
    has out .approx@zero
    has out "4 of 4 approximations hold"
    exits 0 ulpscope init r.h "${flags[@]}" --rounding up --out up
    exits 0 ulpscope verify up/my_rintf.approx
    has out 'ceil(x)'
}

slow_test_the_names_of_c23() {
    cat >fast.h <<'END'
#include <math.h>
static float my_acospif(float x) { return acosf(x) / 3.14159265f; }
static float my_atan2pif(float y, float x) { return atan2f(y, x) / 3.14159265f; }
static float my_exp2m1f(float x) { return exp2f(x) - 1; }
static float my_log10p1f(float x) { return log10f(x + 1); }
static float my_pownf(float x, long long n) { return powf(x, (float)n); }
END
    exits 0 ulpscope init fast.h --out files
    files_are my_acospif my_atan2pif my_exp2m1f my_log10p1f my_pownf
    each_is_within 1e-4
}

test_a_header_has_its_own_functions_before_those_of_its_includes() {
    echo 'static float fast_tan(float x) { return x; }' >other.h
    printf '#include "other.h"\n#include <stdint.h>\nstatic float café_sinf(float x) { return x; }\n' >fast.h
    echo 'static int16_t sin16(uint16_t t) { return (int16_t)(32767 * __builtin_sin(t * 9.58738e-5)); }' >>fast.h
    exits 0 ulpscope init fast.h --out files
    files_are café_sinf sin16
    has out 'in a header that this one includes'
    has out 'sin16.approx: sin(2*pi*x), q15'
    each_is_within 0.03
}

test_a_header_that_does_not_compile_gets_the_error() {
    echo 'static real fast_sin(real x) { return x; } static float fast_tan(float x) { return x; }' >fast.h
    exits 2 ulpscope init fast.h --out files
    has err 'does not compile'
    has err 'fast.h:1'
}

test_misleading_names_in_a_library() {
    [[ $(uname -m) == x86_64 ]] || missing x86
    echo '_Float16 h;' | cc -xc -fsyntax-only - || missing _Float16
    cat >fast.c <<'END'
#include <math.h>
#include <stdint.h>
_Float16 sinf16(_Float16 x) { return (_Float16)sinf(x); }
void arm_vexp_f32(const float *in, float *out, uint32_t n) { while (n-- > 0) out[n] = expf(in[n]); }
void _ZGVbN8v_cosf(void) {}
float fast_tanf_fma4(float x) { __builtin_trap(); }
END
    cc -shared -fPIC fast.c -o libfast.so.1 -lm
    echo "/* GNU ld script */ GROUP ( $PWD/libfast.so.1 )" >libfast.so
    exits 0 ulpscope init libfast.so --out files
    files_are arm_vexp_f32 sinf16
    has out 'sinf16.approx: sin(x), float16'
    has out 'in several registers'
    has out '  _ZGVbN8v_cosf'
    has out 'instructions that this processor lacks'
    has out '  fast_tanf_fma4'
    has files/libfast.ini libfast.so.1
    each_is_within 1e-3
}

test_a_library_gives_types_by_name_or_by_trial() {
    cat >fast.c <<'END'
#include <math.h>
typedef float v4 __attribute__((vector_size(16)));
float fast_sinf(float x) { return sinf(x); }
float FastExp2(float x) { return exp2f(x); }
double FastTanh(double x) { return tanh(x); }
v4 _ZGVbN4v_logf(v4 x) { return (v4){logf(x[0]), logf(x[1]), logf(x[2]), logf(x[3])}; }
long double fast_cosl(long double x) { return x; }
void open_log(const char *path) { (void)path; __builtin_trap(); }
END
    cc -shared -fPIC fast.c -o libfast.so -lm
    exits 0 ulpscope init libfast.so --out files
    files_are FastExp2 FastTanh _ZGVbN4v_logf fast_sinf
    has out 'FastExp2.approx: exp2(x), float32'
    has out 'FastTanh.approx: tanh(x), float64'
    has out '  fast_cosl'
    has out '  open_log'
    has files/_ZGVbN4v_logf.approx 'signature = simd4'
    has files/libfast.ini 'interval  = all'
    each_is_within 1e-6
}

test_the_system_libm() {
    [[ -f $(cc -print-file-name=libm.so.6) ]] || missing glibc
    exits 0 ulpscope init libm.so.6 --out files
    has out 'powf.approx: pow(x, y), float32'
    has out 'lgamma.approx: lgamma(x), float64'
    lacks out 'lgamma_r.approx'
    lacks out 'sinf32.approx'
    exits 0 ulpscope verify files/{sincosf-cos,exp10f,y1f}.approx --interval '[0.5, 0.5001]' --require 'ulp = 4'
}

test_the_unit_of_a_fixed_point_angle_is_found() {
    exits 0 ulpscope init "$ROOT/approx/cheap_sin_fixed.h" --out files
    has out 'cheap_sin_q15.approx: sin(pi*x), q15'
    exits 0 ulpscope verify files/cheap_sin_q15.approx --require 'abs = 2e-4'
}

test_a_helper_is_marked() {
    printf 'static float %s(float x) { return %s; }\n' sin_poly 'x - x*x*x/6' sin_reduce 'x/3' >fast.h
    exits 0 ulpscope init fast.h --out files
    has files/sin_reduce.approx '# Check this: it is far from the reference'
    lacks files/sin_poly.approx 'Check this'
}

test_nothing_is_overwritten() {
    printf 'static float fast_%s(float x) { return x; }\n' sin tan atan >fast.h
    mkdir files
    echo mine >files/fast_sin.approx
    ln -s nowhere files/fast_tan.approx
    exits 0 ulpscope init fast.h --out files
    has out 'kept  files/fast_sin.approx'
    has out 'wrote files/fast_atan.approx'
    [[ $(cat files/fast_sin.approx) == mine && -L files/fast_tan.approx && ! -e files/nowhere ]]
}

test_a_header_is_linked_with_its_source_and_paths_follow_the_files() {
    mkdir -p 'my #1 code/include'
    cd 'my #1 code'
    echo '#define THIRD 0.33333f' >include/third.h
    printf '#include <third.h>\nfloat fast_tanf(float x);\n' >'fast math.h'
    printf '#include "fast math.h"\nfloat fast_tanf(float x) { return x + THIRD*x*x*x; }\n' >'fast math.c'
    exits 0 ulpscope init 'fast math.h' --cflags -Iinclude --out ../files
    cd ..
    each_is_within 0.01
}

test_a_crash_or_a_failed_build_leaves_the_others_their_report() {
    needs gnuplot
    cat >fast.h <<'END'
static float fast_sin(float x) { return x; }
static float fast_tan(float x) { return x > 0.50005f ? *(volatile float *)0 : x; }
float fast_exp(float x);
END
    exits 0 ulpscope init fast.h --out files --interval '[0.5, 0.5001]'
    has out "it is only declared, so it may need a 'link'"
    exits 2 ulpscope report files/*.approx --out report
    holds '.float32.max_abs.value > 0.02' report/fast_sin.json
    holds '.error | contains("fast_exp")' report/fast_exp.json
    has report/index.html fast_tan
}

test_bad_input() {
    exits 2 ulpscope init libnone.so --out files
    has err 'libnone.so: there is no such file'
    echo text >libtext.so
    exits 2 ulpscope init libtext.so --out files
    has err 'cannot list its functions'
    echo '#include "absent.h"' >broken.h
    exits 2 ulpscope init broken.h --out files
    has err 'absent.h'
    echo 'int count(void);' >other.h
    exits 2 ulpscope init other.h --out files
    has err 'other.h: it has no math function'
    exits 2 ulpscope init other.h
    has err '--out DIR is missing'
}

test_a_library_needs_no_compiler() {
    CC=nope exits 0 ulpscope init libm.so.6 --out files
    CC=nope exits 0 ulpscope verify files/sinf.approx --at 1 --require ulp=1
}

run_tests
