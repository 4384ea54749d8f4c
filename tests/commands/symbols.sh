# shellcheck shell=bash source=tests/support/commands.sh
# The code that is measured is the user's own, and never the C library's of the same name.
. "$(dirname "$0")/../support/commands.sh"
OWN=$ROOT/tests/fixtures/own_names.c

# gives REFERENCE FLAG...: the function is that reference, correctly rounded.
gives() {
    exits 0 ulpscope verify --reference "$1" --interval '[0.5, 0.51]' --require 'ulp = 0.5' "${@:2}"
}

build_library() {
    cc -O2 -fno-builtin -shared -fPIC "$OWN" -o libown.so
}

test_a_library_calls_its_own_functions() {
    build_library
    exits 1 ulpscope verify --library ./libown.so --symbol quotient --reference 'tan(x)' --interval '[0.5, 1]' --require ulp=4
    gives 0 --library ./libown.so --symbol quotient
    gives 'x + 3' --library ./libown.so --symbol by_own_ldexpf
}

test_a_library_calls_those_of_the_library_it_needs() {
    build_library
    cc -fno-builtin -shared -fPIC -x c - -L. -lown -Wl,-rpath,"$PWD" -o libuser.so <<<'float sinf(float); float f(float x) { return sinf(x); }'
    gives 0 --library ./libuser.so --symbol f
    echo 'float f(float);' >user.h
    gives 0 --source user.h --link libuser.so --symbol f
    exits 2 ulpscope verify --library ./libuser.so --symbol quotient --reference 0 --interval all
    has err "has no symbol 'quotient'"
    [[ $ULPSCOPE == */posix/* ]] || has err libown.so
}

test_a_library_may_leave_libm_to_its_program() {
    cc -fno-builtin -shared -fPIC -x c - -o libbare.so <<<'float sqrtf(float); float f(float x) { return sqrtf(x); }'
    gives 'sqrt(x)' --library ./libbare.so --symbol f
}

test_a_symbol_of_a_dependency_is_refused() {
    cc -fno-builtin -shared -fPIC -x c - -lm -o libmine.so <<<'float sinf(float); float f(float x) { return sinf(x); }'
    exits 2 ulpscope verify --library ./libmine.so --symbol sinf --reference 'sin(x)' --interval '[1, 2]'
    has err "./libmine.so has no symbol 'sinf' of its own"
    has err /libm.so
}

test_a_library_in_cflags_comes_before_libm() {
    build_library
    echo 'float quotient(float);' >own.h
    gives 0 --source own.h --symbol quotient --cflags '-L. -lown'
    gives 0 --source own.h --symbol quotient --cflags ./libown.so
}

long_test_no_builtin_stands_in_for_the_sources_function() {
    needs c++
    for compiler in cc $(those_here clang); do
        export CC=$compiler
        gives 0 --source "$OWN" --symbol sinf
        gives 'x + 100' --source "$OWN" --symbol fabsf
        gives 'x + 100' --source "$OWN" --call 'fabsf(x)'
        gives 'x + 100' --source "$OWN" --symbol by_own_fabsf
        gives 0 --source "$OWN" --symbol quotient --cflags '-O3 -ffast-math'
    done
    CC=cc gives 'x + 100' --source "$OWN" --symbol by_own_fabsf --cflags -flto
    while read -r file definition; do
        printf '#include <math.h>\n%b\nstatic float f(float x) { return sqrtf(x); }\n' "$definition" >"$file"
        CC=cc gives '2*x' --source "$file" --symbol f
    done <<'END'
a.c float (sqrtf)(float x) { return x + x; }
b.c float sqrtf(x) float x; { return x + x; }
c.c __attribute__((noinline)) float\nsqrtf (float x) { const char *s = "}"; return s ? x + x : '}'; }
d.c float g(float x) { return x + x; }\nextern __typeof(g) sqrtf __attribute__((weak, alias("g")));
e.cpp namespace n { int i; }\nextern "C" { inline float sqrtf(float x) noexcept { return x + x; } }
f.cpp struct S { S() : i{1} {} int i; };\ntemplate <int N = 1> int h() { return N; }\nfloat sqrtf(float x) noexcept { return x + x; }
END
}

# Without the builtin, the initialiser is no constant.
test_other_builtins_stay() {
    needs c++
    echo 'float sqrtf(float); static const float two = sqrtf(4); float f(float x) { return two*x; }' >f.c
    CC=gcc gives '2*x' --source f.c --symbol f
    printf '#include <math.h>\nstruct V {}; V sqrt(V v) { return v; }\nconstexpr float two = sqrt(4.0);\nfloat f(float x) { return two*x; }\n' >f.cpp
    CXX=g++ gives '2*x' --source f.cpp --symbol f
}

# supplier_is PATTERN FLAG...
supplier_is() {
    exits 0 ulpscope verify --reference x --interval '[1, 1.001]' --json "${@:2}"
    # shellcheck disable=SC2053 # it is a pattern
    [[ $(jq -r .code.supplier out) == $1 ]] || fail "supplied by $(jq .code.supplier out), not $1: $*"
}

test_the_supplier_is_named() {
    needs c++
    build_library
    cp "$OWN" own.c
    cc -fno-builtin -c own.c
    ar rc libstatic.a own.o
    echo '#include <math.h>' >declares.h
    echo '#include "own.c"' >includes.h
    supplier_is own.c --source own.c --symbol sinf
    supplier_is own.c --source includes.h --symbol sinf
    supplier_is '/*/libm.so*' --source declares.h --symbol sinf
    supplier_is '/*/libm.so*' --source declares.h --symbol fabsf
    supplier_is '/*/libm.so*' --library libm.so.6 --symbol sinf
    supplier_is '*libown.so' --library libown.so --symbol sinf
    supplier_is libown.so --source declares.h --symbol sinf --cflags '-L. -lown'
    supplier_is '/*/libm.so*' --source declares.h --symbol sinf --cflags '-lm -L. -lown'
    supplier_is 'libstatic.a(own.o)' --source declares.h --symbol fabsf --cflags libstatic.a
    supplier_is own.c --source declares.h --symbol sinf --cflags 'own.c -flto'
    supplier_is 'own.c, /*/libm.so*' --source declares.h --cflags own.c --call 'sinf(expf(x))'
    echo 'namespace dsp { float sin(float); }' >dsp.hpp
    c++ -shared -fPIC -x c++ - -o libdsp.so <<<'namespace dsp { float sin(float x) { return x; } }'
    supplier_is libdsp.so --source dsp.hpp --symbol dsp::sin --cflags libdsp.so
    gives 0 --source declares.h --symbol sinf --cflags libown.so
    has out 'Supplied by libown.so'
}

long_test_a_function_of_another_type_gets_a_hint() {
    for name in sin cos exp log sqrt tanh; do
        exits 0 ulpscope verify --library libm.so.6 --symbol $name --reference "$name(x)" --interval '[1.5, 1.51]'
        has out 'the type is probably wrong'
        has out 'a function of doubles'
    done
    cc -O2 -shared -fPIC -x c - -o other.so <<'END'
int of_ints(int i) { return 2 * i; }
float rough(float x) { return x * 0.99f; }
END
    exits 0 ulpscope verify --library other.so --symbol of_ints --reference '2*x' --interval '[1, 1.01]' --json
    holds '.code.hint | test("unchanged")'
    for interval in '[1, 1.01]' '[1e-20, 1.01e-20]'; do
        for reference in 'sin(x)' 0 'exp(x)'; do
            exits 0 ulpscope verify --library other.so --symbol rough --reference "$reference" --interval "$interval" --json
            holds '.code.hint == null'
        done
    done
    [[ $(uname -m) == x86_64 ]] || return 0
    exits 1 ulpscope verify --library libmvec.so.1 --symbol _ZGVbN2v_exp --signature simd4 --reference 'exp(x)' --interval '[1, 1.01]' --json
    holds '.code.hint | test("doubles")'
}

# Each is an array of zeros, so a call of it crashes.
define_names() {
    local name
    for name in read write mmap mmap64 _exit exit setrlimit setrlimit64 strtol strtoul atoi perror fputs fwrite \
        stderr memcpy memmove memset memcmp strlen syscall; do
        echo "float ${name}[4] = {0};"
    done
}

slow_test_a_source_may_define_any_name_of_libc() {
    define_names | cc -w -fno-builtin -x c -c - -o names.o
    {
        echo 'static float half(float x) { return x / 2; }'
        echo 'static void halve(float *data, unsigned n) { while (n--) data[n] /= 2; }'
        echo 'static void pair(float x, float *a, float *b) { *a = x / 2, *b = x; }'
        echo 'static void wide(double *out, const double *in, unsigned n) { while (n--) out[n] = in[n] / 2; }'
    } >f.c
    set -- --source f.c --link names.o --reference x/2 --require abs=0 --json
    for compiler in $(those_here gcc clang); do
        for level in -O0 -O3; do
            export CC=$compiler
            exits 0 ulpscope verify "$@" --cflags $level --interval '[1, 1.001]' --symbol half
            exits 0 ulpscope verify "$@" --cflags $level --interval '[1, 1.001]' --symbol halve --signature inplace
            exits 0 ulpscope verify "$@" --cflags $level --interval '[1, 1.001]' --symbol pair --signature sincos --output 1
            exits 0 ulpscope verify "$@" --cflags $level --interval '[1, 1+2^-40]' --symbol wide --signature array --type float64
            holds '.float64.inputs == 4097'
        done
    done
}

test_a_function_named_read_is_measured() {
    echo 'static const float t[] = {0.5f, 0.25f}; float read(int i) { return t[i & 1]; }
        int write(int f, const void *p, unsigned n) { return 0; } float f(float x) { return x * read(0); }' >f.c
    exits 0 ulpscope verify --source f.c --symbol f --cflags '-O0 -w' --reference x/2 --interval '[1, 2]' --require abs=0
}

run_tests
