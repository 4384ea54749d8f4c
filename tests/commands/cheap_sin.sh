# shellcheck shell=bash source=tests/support/commands.sh
# `make check` verifies the array forms on every input. These tie the rest of the header to them.
. "$(dirname "$0")/../support/commands.sh"

test_every_form_gives_the_same_bits() {
    for flags in '-O2 -ffp-contract=off' '-O3 -march=native -ffp-contract=fast' '-O1 -fsanitize=undefined -fno-sanitize-recover=all'; do
        # shellcheck disable=SC2086
        cc -std=c99 -Wall -Wextra -Wconversion -pedantic -Werror $flags -I "$ROOT" "$ROOT/tests/fixtures/cheap_forms.c" -o forms
        exits 0 ./forms 499
    done
}

test_it_is_valid_cpp() {
    needs c++
    c++ -std=c++11 -Wall -Wextra -pedantic -Werror -O2 -I "$ROOT" -x c++ "$ROOT/tests/fixtures/cheap_forms.c" -o forms
    exits 0 ./forms 9973
}

long_test_compilers_and_contraction_change_no_bit() {
    for fma in 0 1; do
        sums=()
        for compiler in cc $(those_here clang); do
            for symbol in cheap_cosf 'cheap_cosf_array --signature array'; do
                # shellcheck disable=SC2086
                exits 0 env CC=$compiler ulpscope verify --source "$ROOT/approx/cheap_sin.h" --symbol $symbol --reference 'cos(x)' \
                    --interval '[4e4, 8e4]' --require 'abs = 1e-4' --json \
                    --cflags "-O2 -march=native -DCHEAP_SIN_FMA=$fma -ffp-contract=$( ((fma)) && echo fast || echo off)"
                sums+=("$(jq .float32.checksum out)")
            done
        done
        (($(printf '%s\n' "${sums[@]}" | sort -u | wc -l) == 1))
    done
}

test_whole_and_half_turns_are_odd_to_the_sign_of_zero() {
    cat >odd.c <<'END'
#include "approx/cheap_sin.h"
int main(void) {
    int wrong = 0;
    for (float t = 0; t < 1e30F; t += t < 64 ? 0.5F : t / 2)
        wrong |= (cheap_sin_bits(cheap_sinf_turns(t)) ^ cheap_sin_bits(cheap_sinf_turns(-t))) != CHEAP_SIN_SIGN;
    return wrong;
}
END
    cc -O2 -I "$ROOT" odd.c -o odd
    exits 0 ./odd
}

test_the_fixed_point_header_has_no_floating_point_and_no_overflow() {
    needs c++
    printf '%s\n' '#include "approx/cheap_sin_fixed.h"' 'int32_t f(int32_t x) { return cheap_sin_q31(x) / 2 + cheap_sin_q15((int16_t)x); }' >f.c
    for compiler in 'cc -std=c99' 'c++ -x c++'; do
        $compiler -Wall -Wextra -Wconversion -pedantic -Werror -mgeneral-regs-only -I "$ROOT" -c f.c
    done
    exits 0 ulpscope verify "$ROOT/approx/cheap-sin-q15.approx" --cflags -fsanitize=undefined
    exits 0 ulpscope verify "$ROOT/approx/cheap-sin-q31.approx" --cflags -fsanitize=undefined --quick
}

run_tests
