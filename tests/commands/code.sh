# shellcheck shell=bash source=tests/support/commands.sh
# Source files and libraries: how they are called, and what happens when they misbehave.
. "$(dirname "$0")/../support/commands.sh"
FIXTURES=$ROOT/tests/fixtures

is_twice() {
    exits 0 ulpscope verify --reference '2*x' --interval '[1, 1.01]' --require 'ulp = 0' "$@"
}

each_signature() {
    is_twice "$@" --symbol twice
    is_twice "$@" --symbol half_and_twice --signature 'void f(float, float *, float *)' --output 2
    is_twice "$@" --symbol twice_out_in --signature 'void f(float *out, const float *in, size_t n)'
    is_twice "$@" --symbol twice_in_out --signature 'void f(const float*, float*, int)'
    is_twice "$@" --symbol twice_in_place --signature 'void f(float *, size_t)'
    is_twice "$@" --symbol twice_by_four --signature '__m128 f(__m128)'
}

test_every_signature_of_a_source() {
    each_signature --source "$FIXTURES/signatures.c"
    is_twice --source "$FIXTURES/signatures.c" --symbol TWICE_BY_MACRO
    is_twice --source "$FIXTURES/signatures.c" --call 'scaled(x, 2)' --cflags '-O1 -DUNUSED="a b"' --json
    holds '(.code.compiler | length) > 0 and .code.flags == "-O1 -DUNUSED=\"a b\"" and .exact == null'
}

test_every_signature_of_a_library() {
    cc -shared -fPIC "$FIXTURES/signatures.c" -o twice.so
    each_signature --library twice.so
    exits 2 ulpscope verify --library ./twice.so --symbol thrice --reference x --interval all
    has err "has no symbol 'thrice'"
    exits 2 ulpscope verify --library absent.so --symbol f --reference x --interval all
    has err absent.so
}

test_cpp() {
    needs c++
    is_twice --source "$FIXTURES/templates.cpp" --symbol dsp::twice
    is_twice --source "$FIXTURES/templates.cpp" --symbol 'dsp::times<2>'
    echo 'template <class T> T twice(T x) { return x + x; }' >either.h
    is_twice --source either.h --symbol twice
}

test_paths_are_relative_to_the_file() {
    mkdir -p 'a folder/my include'
    echo '#define FACTOR 2' >'a folder/my include/factor.h'
    printf '#include <factor.h>\nstatic inline float f(float x) { return FACTOR*x; }\nint main(void) { return 0; }\n' >'a folder/my code.c'
    printf '%s\n' 'source = my code.c' 'symbol = f' "cflags = -I 'my include'" >'a folder/f.approx'
    is_twice 'a folder/f.approx'
}

test_what_does_not_compile_is_explained() {
    set -- --reference x --interval all --source
    echo 'float f(float x) { return x +; }' >broken.c
    exits 2 ulpscope verify "$@" broken.c --symbol f
    has err 'broken.c:1:30: error'
    exits 2 ulpscope verify "$@" "$FIXTURES/signatures.c" --symbol twise
    has err "has no symbol 'twise'; did you mean 'twice'?"
    for symbol in twice_in_double twice_an_int scaled; do
        exits 2 ulpscope verify "$@" "$FIXTURES/signatures.c" --symbol $symbol
        has err "'$symbol' has the wrong type"
    done
    exits 2 ulpscope verify "$@" absent.c --symbol f
    exits 2 env CC=no-such-compiler ulpscope verify "$@" broken.c --symbol f
    has err 'cannot run no-such-compiler'
}

misbehaves() {
    local status=$1 symbol=$2
    shift 2
    exits "$status" ulpscope verify --source "$FIXTURES/misbehaving.h" --symbol "$symbol" --reference x "$@"
}

test_a_crash_names_its_lowest_input() {
    for symbol in crashes aborts exits; do
        misbehaves 1 $symbol --interval '[1, 2]' --json
        holds '(.pass | not) and .code.fault.x == "0x1.4p+0" and .code.fault.inputs_in_call == 1 and .float32 == null'
    done
    misbehaves 1 crashes --interval '[1, 2]'
    has out 'crashed with SIGSEGV'
    misbehaves 1 crashes --interval '[1, 2]' --at 1.25
    misbehaves 0 crashes --interval '[1.26, 1.75]'
}

test_a_hang_names_its_input() {
    misbehaves 1 hangs --interval '[1, 2]' --timeout 1 --json
    holds '.code.fault | .kind == "hang" and .x == "0x1.4p+0"'
}

test_printing_does_no_harm() {
    misbehaves 0 prints --interval '[1, 1.001]' --json
    holds .pass
    is_empty err
}

test_a_changed_mode_is_measured_and_said() {
    misbehaves 0 rounds_upward --interval '[1, 1.001]' --json
    holds '.code.modes == ["round-upward"] and .float32.max_ulp.value == 1 and .float32.correctly_rounded == 0'
    cc -O2 -ffast-math -shared -fPIC "$FIXTURES/signatures.c" "$(cc -print-file-name=crtfastmath.o)" -o fast.so
    exits 0 ulpscope verify --library fast.so --symbol twice --reference '2*x' --interval '[2^-140, 2^-139]'
    has out 'flush-to-zero'
    has out 'ULP       2048 '
}

test_two_results_for_one_input() {
    misbehaves 1 remembers --interval '[1, 1.01]' --json
    holds '.code.unstable | .results[0] != .results[1]'
    for symbol in differs_in_its_tail differs_in_one_lane; do
        misbehaves 1 $symbol --interval '[1, 1.01]' --signature array --json
        holds '.code.unstable.depends_on == "position"'
    done
}

# soon COMMAND...: it succeeds within 20 seconds.
soon() {
    for _ in {1..200}; do
        ! "$@" >/dev/null || return 0
        sleep 0.1
    done
    fail "never so: $*"
}

is_left_clean() {
    ! pgrep -r R,S,D "$@" && [[ -z $(ls scratch) ]]
}

test_no_child_and_no_file_outlives_a_kill() {
    mkdir scratch
    cc -shared -fPIC -x c - -o stuck.so <<'END'
#include <stdio.h>
#include <unistd.h>
float f(float x) { FILE *file = fopen("pid", "w"); fprintf(file, "%d\n", getpid()); fclose(file); fork(); for (;;); }
END
    for signal in TERM KILL; do
        rm -f pid
        TMPDIR=$PWD/scratch ulpscope verify --library stuck.so --symbol f --reference x --interval '[1, 2]' \
            --timeout 100 --threads 1 &
        soon test -s pid
        pgrep -g "$(cat pid)" >/dev/null
        kill -$signal $!
        wait $! || true
        soon is_left_clean -g "$(cat pid)"
    done
}

test_vector_libraries() {
    grep -qw avx2 /proc/cpuinfo || exit "$SKIP"
    cc -lsleef -x c - -o probe <<<'int main(void) { return 0; }' || missing SLEEF
    set -- --reference 'sin(x)' --interval '[1, 2]' --require 'ulp = 4'
    exits 0 ulpscope verify "$@" --library libmvec.so.1 --symbol _ZGVdN8v_sinf --signature '__m256 f(__m256)'
    exits 0 ulpscope verify "$@" --library libsleef.so.3 --symbol Sleef_sinf4_u10 --signature '__m128 f(__m128)'
    printf '#include <immintrin.h>\nstatic __m256 f(__m256 x) { return _mm256_add_ps(x, x); }\n' >wide.c
    is_twice --source wide.c --symbol f --signature '__m256 f(__m256)'
    if grep -qw avx512f /proc/cpuinfo; then
        exits 0 ulpscope verify "$@" --library libmvec.so.1 --symbol _ZGVeN16v_sinf --signature '__m512 f(__m512)'
    fi
}

# The maxima are the published ones, and the counts agree with a comparison against CORE-MATH.
long_test_glibc_2_36_on_all_inputs() {
    [[ $(getconf GNU_LIBC_VERSION) == 'glibc 2.36' ]] && grep -qw fma /proc/cpuinfo || exit "$SKIP"
    while read -r name ulp wrong; do
        exits 0 ulpscope verify --library libm.so.6 --symbol "${name}f" --reference "$name(x)" --interval all --json
        holds ".float32 | (.max_ulp.value - $ulp | fabs) < 1e-10 and .histogram[1].count == $wrong and (.histogram | length) == 2"
        holds '.float32 | .inputs == 4294967296 and .special.mismatches == 0 and .assumed == 0'
    done <<'END'
sin 0.5606968931 29362812
exp 0.5016368803 170648
log 0.8176639378 416908
END
    holds '.float32.max_ulp.x == "0x1.060106p+0"'
}

# cc1 waits for ever for its header, which is a pipe.
test_no_compiler_outlives_a_kill() {
    mkdir scratch
    mkfifo endless.h
    echo '#include "endless.h"' >f.c
    for signal in TERM INT KILL; do
        TMPDIR=$PWD/scratch env --default-signal ulpscope verify --source f.c --symbol f --reference x --interval all &
        soon pgrep -f "cc1.*$PWD/f.c"
        kill -$signal $!
        wait $! || true
        [[ $signal == KILL || -z $(ls scratch) ]]
        soon is_left_clean -f "$PWD/f.c"
    done
}

test_a_crash_shows_the_text_of_its_assertion() {
    cat >f.c <<'END'
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
float asserts(float x) { assert(x < 1.5f && "x is past the table"); return x; }
float complains(float x) { if (x >= 1.5f) fputs("a\nb\nc\nx is \033[1m\xff past the table\n", stderr), exit(3); return x; }
END
    for symbol in asserts complains; do
        set -- --source f.c --symbol $symbol --reference x --interval '[1, 2]'
        exits 1 ulpscope verify "$@" --json
        holds '.code.fault | .x == "0x1.8p+0" and (.message | test("past the table") and (test("\\): (\\d+|program): ") | not))'
        exits 1 ulpscope verify "$@" --at 1.5
        has out 'past the table'
        lacks out $'\033'
    done
}

run_tests
