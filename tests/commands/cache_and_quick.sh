# shellcheck shell=bash source=tests/support/commands.sh
# `check --cache` and `check --quick`.
. "$(dirname "$0")/../support/commands.sh"

# cached STATUS COUNT [FLAG]...
cached() {
    exits "$1" ulpscope check a.approx --baseline b --cache c "${@:3}"
    (($(grep -c '(cached)' out) == $2)) || fail "not $2 cached: $(cat out)"
}

third() {
    printf '%s\n' "$@" 'reference = x/3' 'interval = [1, 1.01]' >a.approx
}

test_the_cache_follows_the_code_and_the_file() {
    echo 'float f(float x) { return x / 3; }' >f.c
    third 'source = f.c' 'symbol = f'
    cached 0 0 --update
    cp b/a.json fresh.json
    cached 0 1 --update
    cmp b/a.json fresh.json
    sed -i 's|/ 3|* 0.3333f|' f.c
    cached 1 0
    cached 1 1
    has out grew
    echo 'rounding = up' >>a.approx
    cached 1 0
    exits 2 ulpscope check a.approx --baseline b --cache ./b
}

test_the_cache_sees_what_a_library_loads_and_reads() {
    inner() {
        cc -shared -fPIC -x c - -o inner.so <<<"float inner(float x, float d) { return $1; }"
    }
    cc -shared -fPIC -x c - -ldl -o outer.so <<END
#include <dlfcn.h>
#include <stdio.h>
float f(float x) {
    static float (*inner)(float, float), divisor;
    if (!inner && fscanf(fopen("$PWD/divisor", "r"), "%f", &divisor) == 1)
        inner = (float (*)(float, float))dlsym(dlopen("$PWD/inner.so", RTLD_NOW), "inner");
    return inner(x, divisor);
}
END
    inner 'x / d'
    echo 3 >divisor
    third 'library = ./outer.so' 'symbol = f'
    cached 0 0 --update
    cached 0 1
    echo 4 >divisor
    cached 1 0
    echo 3 >divisor
    cached 0 0
    inner 'x == 1.005f ? 0 : x / d'
    cached 1 0
}

test_the_cache_works_under_an_emulator() {
    needs aarch64-linux-gnu-gcc qemu-aarch64
    echo 'float f(float x) { return x / 3; }' >f.c
    third 'source = f.c' 'symbol = f' 'compiler = aarch64-linux-gnu-gcc' 'emulator = qemu-aarch64 -L /usr/aarch64-linux-gnu'
    cached 0 0 --update
    cached 0 1
}

test_the_cache_follows_the_variants_that_must_agree() {
    third 'formula = x/3'
    printf '%s\n' '[require]' 'same_bits = yes' '[variant p]' '[variant q]' 'formula = x/3*1' >>a.approx
    cached 0 0 --update
    cached 0 2
    sed -i 's|x/3\*1|x*(1/3)|' a.approx
    cached 1 0
    has out 'FAIL  a.approx@p'
}

test_a_cached_search_keeps_its_witnesses_and_lists() {
    echo 1.0031 >list
    third 'formula = x*(1/3)' 'type = float64' 'effort = 0.05' 'inputs = list'
    cached 0 0 --update
    cached 0 0 --update
    cp b/a.json fresh.json
    cached 0 1 --update --strict
    cmp b/a.json fresh.json
    exits 0 ulpscope check a.approx --baseline b --quick --strict
    has out 'in a sample'
    sed -i 's|1/3|0.3333|' a.approx
    exits 1 ulpscope check a.approx --baseline b --quick
}

# No sample would find the one input that is off, but the baseline names it.
test_quick_tries_the_witnesses_and_says_that_it_is_a_sample() {
    library() {
        cc -shared -fPIC -x c - -o f.so <<<"float f(float x) { union { float f; unsigned u; } v = {x}; return v.u * 2654435761U == 0x40123457U * 2654435761U + !x ? x + $1 : x; }"
    }
    printf '%s\n' 'library = ./f.so' 'symbol = f' 'reference = x' 'interval = [1, 16]' >a.approx
    library 1
    exits 0 ulpscope verify a.approx --quick --require 'abs = 0'
    exits 0 ulpscope check a.approx --baseline b --update
    exits 0 ulpscope check a.approx --baseline b --quick --strict
    has out 'in a sample'
    has out "1 only on a sample and the baseline's witnesses"
    library 2
    exits 1 ulpscope check a.approx --baseline b --quick
    has out 'grew: 1 -> 2'
    library 0.5
    exits 0 ulpscope check a.approx --baseline b --quick
    lacks out improved
    has out 'some results changed'
    exits 1 ulpscope check a.approx --baseline b --quick --strict
    exits 2 ulpscope check a.approx --baseline b --quick --update
}

run_tests
