# shellcheck shell=bash source=tests/support/commands.sh
# Building the user's code: what must work, and the cause of what cannot.
. "$(dirname "$0")/../support/commands.sh"

twice() {
    local status=$1
    shift
    exits "$status" ulpscope verify --reference '2*x' --interval '[1, 1.01]' --require 'ulp = 0' "$@"
}

write_twice() {
    echo 'static float f(float x) { return x + x; }' >"$1"
}

test_warnings_are_shown() {
    echo 'float f(float x) { return sqrt(1 - abs(x)); }' >f.c
    for at in '' --at=0.5; do
        exits 0 ulpscope verify --source f.c --symbol f --reference 'sqrt(1 - x)' --interval '[0.5, 0.51]' --json $at \
            --cflags -Wno-error=implicit-function-declaration
        has err '[-Wimplicit-function-declaration]'
        holds .name
    done
}

long_test_the_wrapper_adds_no_warning_in_any_standard() {
    needs c++
    strict='-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wcast-qual -Wcast-align -Wundef -Wmissing-declarations -Werror'
    echo 'static float twice(float x) { return x + x; }' >one.h
    echo 'static void twice(const float *in, float *out, int n) { while (n-- > 0) out[n] = 2 * in[n]; }' >many.h
    for flags in -std=c89 '-std=c11 -Wmissing-prototypes' -std=c++98 '-std=c++20 -Wold-style-cast'; do
        for compiler in cc $(those_here clang); do
            export CC=$compiler CXX=${compiler/cc/c}++
            set -- --symbol twice --cflags "$flags $strict"
            twice 0 "$@" --source one.h
            is_empty err
            twice 0 "$@" --source many.h --signature 'void f(const float *, float *, int)'
            is_empty err
        done
    done
}

test_flags_from_the_owners_build_work() {
    write_twice f.c
    echo 'int main(void) { return 3; }' >>f.c
    for flags in '-shared -fPIC' '-c -o f.o' '-O3 -flto' -static '-O0 -g' '-ffreestanding -nostdlib' '-x c++'; do
        twice 0 --source f.c --symbol f --cflags "$flags"
    done
    [[ ! -e f.o ]]
}

test_a_compiler_that_does_not_work_is_not_replaced() {
    write_twice f.h
    for compiler in clang-99 false 'cc -fno-such-option'; do
        CC=$compiler twice 2 --source f.h --symbol f
        has err "${compiler% *}"
        has err 'which CC can name'
    done
    echo 'template <class T> T f(T x) { return x + x; }' >g.h
    CXX=clang++-99 twice 2 --source g.h --symbol f
    has err 'cannot run clang++-99'
    twice 2 --source g.h --symbol f --cflags -std=c11
}

test_the_real_cause_is_named() {
    echo 'float f(float x) { return x + x; }' | tee f.c >again.c
    twice 2 --source f.c --symbol f --cflags again.c
    has err 'f.c does not link'
    has err 'multiple definition'
    echo 'static inline float f(float x) { __asm__("no_such_instruction"); return x + x; }' >assembly.h
    twice 2 --source assembly.h --symbol f
    has err 'assembly.h does not compile'
    has err no_such_instruction
    echo 'float f(float x);' >declared.h
    twice 2 --source declared.h --symbol f
    has err 'no definition'
    lacks err 'wrong type'
    echo 'template <class T> T f(T x) { return x + undeclared; }' >broken.h
    twice 2 --source broken.h --symbol f
    has err undeclared
    twice 2 --source f.c --symbol f --cflags -fno-such-option
    has err 'no-such-option'
    lacks err 'wrong type'
}

test_another_language_is_pointed_to_the_recipe() {
    echo 'pub fn f(x: f32) -> f32 { x + x }' >f.zig
    twice 2 --source f.zig --symbol f
    has err 'f.zig is Zig'
    has err docs/elsewhere.md
    touch libf.so
    twice 2 --source libf.so --symbol f
    has err "give it as 'library'"
}

test_a_symbol_that_is_switched_off_is_said_to_be() {
    printf '#include <math.h>\n#ifdef FAST\nstatic float log1f(float x) { return x + x; }\n#endif\n/* gone(x) */\n' >inner.h
    echo '#include "inner.h"' >outer.h
    for source in inner.h outer.h; do
        twice 2 --source $source --symbol log1f
        has err 'inner.h:3, but an #if'
        lacks err 'did you mean'
        twice 0 --source $source --symbol log1f --cflags -DFAST
    done
    twice 2 --source outer.h --symbol gone
    has err "has no symbol 'gone'"
    twice 2 --source outer.h --symbol log1q
    lacks err 'did you mean'
}

test_closed_streams_do_no_harm() {
    write_twice f.h
    twice 0 --source f.h --symbol f <&-
    exits 0 ulpscope verify --library libm.so.6 --symbol sqrtf --reference 'sqrt(x)' --interval '[1, 1.01]' <&-
    ulpscope verify --source f.h --symbol f --reference '2*x' --interval '[1, 1.01]' --json <&- 2>&- >out
    holds .pass
    status=0
    ulpscope verify --source f.h --symbol f --reference '2*x' --interval '[1, 1.01]' >&- 2>err || status=$?
    ((status == 2))
    has err 'cannot write to standard output'
}

test_a_tmpdir_without_exec() {
    write_twice f.h
    mkdir scratch
    unshare -rm mount -t tmpfs -o noexec none scratch || exit "$SKIP"
    status=0
    # shellcheck disable=SC2016
    TMPDIR=$PWD/scratch unshare -rm sh -c 'mount -t tmpfs -o noexec none scratch && exec "$@"' - \
        ulpscope verify --source f.h --symbol f --reference '2*x' --interval '[1, 1.01]' >out 2>err || status=$?
    if [[ $ULPSCOPE == */posix/* ]]; then
        has err noexec
    else
        ((status == 0))
    fi
}

test_a_header_is_taken_in_the_likelier_language() {
    needs c++
    # A character constant is an int in C.
    echo "static float f(float x) { return x * (sizeof 'a' == 1 ? 2 : 3); }" >f.h
    twice 1 --source f.h --symbol f
    twice 0 --source f.h --symbol f --compiler c++
    printf 'void g(int &a);\nvoid h(int &a);\nstatic float f(float x) { return x + undeclared; }\n' >f.h
    twice 2 --source f.h --symbol f
    has err undeclared
    lacks err "'&'"
}

run_tests
