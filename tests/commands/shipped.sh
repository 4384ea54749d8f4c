# shellcheck shell=bash source=tests/support/commands.sh
# Code as its owner runs it: with other files, after its setup, and on other processors.
. "$(dirname "$0")/../support/commands.sh"
FIXTURES=$ROOT/tests/fixtures

copy_fixtures() {
    mkdir 'my code'
    cp "$FIXTURES"/{shipped,coefficients}.c 'my code'
}

# The formula is the independent account of by_other_file.
same_as_formula() {
    exits 0 ulpscope verify --formula 'x*(1 + (-0.166*x)*x)' --reference 'sin(x)' --interval '[0.5, 0.51]' --json
    mv out formula.json
    exits 0 ulpscope verify --reference 'sin(x)' --interval '[0.5, 0.51]' --json "$@"
    holds ".float32 == $(jq .float32 formula.json)"
}

slow_test_link_takes_sources_objects_archives_and_libraries() {
    copy_fixtures
    (
        cd 'my code'
        cc -fPIC -c coefficients.c
        ar rc 'an archive.a' coefficients.o
        cc -shared coefficients.o -o libcoefficients.so
    )
    for link in coefficients.c coefficients.o "'an archive.a' -lm" libcoefficients.so '-L . -l coefficients'; do
        printf '%s\n' 'source = shipped.c' 'symbol = by_other_file' 'cflags = -ffp-contract=off' "link = $link" >'my code/f.approx'
        same_as_formula 'my code/f.approx'
    done
    same_as_formula 'my code/f.approx' --link '"my code/coefficients.c" -lm'
    exits 2 ulpscope verify 'my code/f.approx' --reference x --interval all --link absent.c
    has err '--link:1:1: cannot read'
    echo 'int broken(void) { return }' >broken.c
    exits 2 ulpscope verify 'my code/f.approx' --reference x --interval all --link broken.c
    has err 'broken.c does not compile'
    exits 2 ulpscope verify 'my code/f.approx' --reference x --interval all --link ''
    has err "'link' takes more files"
}

test_link_mixes_c_and_cpp() {
    needs c++
    echo 'extern "C" float by_other_file(float);' >shipped.hpp
    same_as_formula --source shipped.hpp --symbol by_other_file --link "$FIXTURES/shipped.c $FIXTURES/coefficients.c" \
        --cflags '-std=c++17 -ffp-contract=off -Werror'
    holds '.code.supplier | endswith("shipped.c")'
    printf '#include <vector>\nstd::vector<float> v(1, 2);\nextern "C" float f(float x) { return v.at(0)*x; }\n' >f.cpp
    echo 'float f(float);' >f.h
    for compiler in '' --compiler=cc; do
        exits 0 ulpscope verify --source f.h --symbol f --link f.cpp --reference '2*x' --interval '[1, 1.01]' --require ulp=0 $compiler
    done
}

by_table() {
    local status=$1
    shift
    exits "$status" ulpscope verify --symbol by_table --reference 'exp2(x-1)' --interval '[1, 2]' --require 'abs = 1.2e-4' "$@"
}

slow_test_setup_runs_in_every_process() {
    set -- --source "$FIXTURES/shipped.c" --link "$FIXTURES/coefficients.c"
    by_table 1 "$@"
    for setup in 'fill_knots()' 'fill_knots();' fill_knots 'for (int i = 0 ; i < 2 ; i++) fill_knots();'; do
        by_table 0 "$@" --setup "$setup" --threads 3
    done
    by_table 0 "$@" --setup fill_knots --at 1.99
    by_table 2 "$@" --setup 'fill_nots()'
    has err '--setup:1:1: the setup does not compile'
    by_table 2 "$@" --setup '__builtin_abort()'
    has err '--setup:1:1: the setup crashed with SIGABRT'
    by_table 2 "$@" --setup 'for (;;) {}' --timeout 1
    has err 'the setup hung'
}

slow_test_setup_of_a_library_is_a_name() {
    cc -shared -fPIC "$FIXTURES"/{shipped,coefficients}.c -lm -o shipped.so
    cc -c "$FIXTURES"/{shipped,coefficients}.c
    ar rc shipped.a shipped.o coefficients.o
    for library in shipped.so shipped.a; do
        by_table 1 --library $library
        by_table 0 --library $library --setup fill_knots
        by_table 0 --library $library --setup 'fill_knots();'
        by_table 2 --library $library --setup fill_nots
        has err fill_nots
        by_table 2 --library $library --setup 'fill_knots(1)'
        has err 'the name of a void f(void)'
    done
}

test_a_library_needs_no_compiler() {
    [[ $ULPSCOPE != */posix/* ]] || exit "$SKIP"
    exits 0 env PATH=/nowhere TMPDIR=/nowhere "$ULPSCOPE" verify --library libm.so.6 --symbol sqrtf \
        --reference 'sqrt(x)' --interval '[1, 1.01]' --require 'ulp = 0.5'
}

test_compiler_replaces_cc() {
    needs clang
    mkdir -p project/tools
    printf '#!/bin/sh\nexec clang "$@"\n' >project/tools/cc
    chmod +x project/tools/cc
    printf '%s\n' "source = $FIXTURES/signatures.c" 'symbol = twice' 'compiler = tools/cc -DONE' 'reference = 2*x' \
        'interval = [1, 1.01]' >project/f.approx
    CC=false exits 0 ulpscope verify project/f.approx --json
    holds '.code.compiler | test("clang.* -DONE$")'
    exits 2 ulpscope verify project/f.approx --compiler clang-99
    has err '--compiler:1:1: cannot run clang-99'
    exits 2 ulpscope verify project/f.approx --emulator qemu-99
    has err '--emulator:1:1: cannot run qemu-99'
}

# The figure was computed apart from ulpscope.
slow_test_neon_under_an_emulator() {
    [[ $(uname -m) == x86_64 ]] || exit "$SKIP"
    needs aarch64-linux-gnu-gcc qemu-aarch64
    echo '#include <arm_neon.h>' >neon.h
    arm=(--compiler aarch64-linux-gnu-gcc --emulator 'qemu-aarch64 -L /usr/aarch64-linux-gnu')
    set -- --source neon.h --symbol vrecpeq_f32 --signature 'float32x4_t f(float32x4_t)' --reference 1/x --interval '[1, 2]'
    exits 0 ulpscope verify "$@" "${arm[@]}" --json
    holds '.float32.max_rel | (.value - 2.853393555e-3 | fabs) < 1e-12 and .x == "0x1.12p+0"'
    exits 2 ulpscope verify "$@" "${arm[@]::2}" --emulator 'qemu-aarch64 -L /nowhere'
    has err ld-linux-aarch64
    if [[ ! -e /proc/sys/fs/binfmt_misc/qemu-aarch64 ]]; then
        exits 2 ulpscope verify "$@" "${arm[@]::2}"
        has err "give an 'emulator'"
    fi

    exits 1 ulpscope verify --source "$FIXTURES/misbehaving.h" --symbol crashes --reference x --interval '[1.24, 1.26]' "${arm[@]}" --json
    holds '.code.fault | .kind == "crash" and .x == "0x1.4p+0"'
    aarch64-linux-gnu-gcc -O2 -fno-builtin -shared -fPIC "$FIXTURES/own_names.c" -o libown.so
    set -- --library libown.so --reference 0 --interval '[1, 1.01]' --require 'abs = 0'
    exits 0 ulpscope verify "$@" --symbol quotient "${arm[@]}"
    exits 2 ulpscope verify "$@" --symbol tanf "${arm[@]}"
    has err "libown.so has no symbol 'tanf' of its own"
    exits 2 ulpscope verify "$@" --symbol quotient "${arm[@]:2}"
    has err "also needs its 'compiler'"
}

# From 2 + 1/32 up, by_table reads past its knots.
long_test_a_sanitizer_finds_a_table_overrun() {
    set -- --source "$FIXTURES/shipped.c" --link "$FIXTURES/coefficients.c" --setup fill_knots --symbol by_table --reference 'exp2(x-1)'
    for compiler in cc $(those_here clang); do
        exits 0 ulpscope verify "$@" --compiler "$compiler" --cflags -fsanitize=address,undefined --interval '[1.99, 2]' --require abs=2e-4
        exits 1 ulpscope verify "$@" --compiler "$compiler" --cflags -fsanitize=address,undefined --interval '[2, 2.1]' --json
        holds '.code.fault | .kind == "sanitizer" and .x == "0x1.04p+1" and .inputs_in_call == 1'
        holds '.code.fault.message | test("shipped.c:[0-9]+.*index 34 out of bounds")'
        exits 1 ulpscope verify "$@" --compiler "$compiler" --cflags -fsanitize=address --interval '[2, 2.1]'
        has out 'stopped by a sanitizer at x = 0x1.04p+1'
        has out 'global-buffer-overflow'
        has out "'knots'"
    done
    # Neither an address nor a temporary name is in the report.
    set -- "$@" --cflags -fsanitize=address --interval '[2, 2.1]'
    exits 1 ulpscope verify "$@" --json
    mv out whole
    for i in 1 2; do ulpscope verify "$@" --shard $i/2 >$i.json || true; done
    exits 1 ulpscope merge 1.json 2.json --json
    cmp out whole
}

# The true maxima are 1.16e-4, and 2^-2k/4 for the square in 2^k lines.
slow_test_quick_does_not_sit_on_the_knots_of_a_table() {
    by_table 0 --source "$FIXTURES/shipped.c" --link "$FIXTURES/coefficients.c" --setup fill_knots --quick --json
    holds '.float32.max_abs.value | . > 1.05e-4 and . < 1.17e-4'
    echo 'static float f(float x) { float a = (int)(x*N)/(float)N, b = a + 1.0f/N; return a*a + (x - a)*(a + b); }' >lines.h
    for lines in 4 16 32 64 256; do
        exits 0 ulpscope verify --source lines.h --symbol f --cflags -DN=$lines --reference 'x^2' --interval '[1, 2]' --quick --json
        holds ".float32.max_abs.value * 4 * $lines * $lines > 0.95"
    done
}

run_tests
