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

test_a_header_gives_its_math_functions_and_names_the_rest() {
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
