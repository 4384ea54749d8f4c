# shellcheck shell=bash source=tests/support/commands.sh
. "$(dirname "$0")/../support/commands.sh"

# tunes FILE FLAG...: leaves t.approx, and in `out` what verify says of it.
tunes() {
    exits 0 ulpscope tune "$@"
    mv out t.approx
    exits 0 ulpscope verify t.approx --json
}

taylor() {
    printf '%s\n' 'reference = sin(x)' 'interval = [0, pi/2]' 'type = float16' 'arithmetic = float32' \
        'formula = x*(A + s*(B + s*C))' '[let]' 's = x*x' 'A = 1' 'B = -1/6  # from Taylor' 'C = 1/120' "$@" >f.approx
}

# The best of these terms has 6.8e-5, and the result's own rounding adds up to 2^-12.
test_far_constants_reach_the_minimax_error_and_the_heading_says_so() {
    taylor
    tunes f.approx --error abs
    holds '.float16.max_abs.value < 3.13e-4'
    holds ".float16.max_abs.value / $(sed -n '1s/.* to \(.*\)\.$/\1/p' t.approx) - 1 | fabs < 1e-6"
    has t.approx '# Changed: A, B, C.'
    has t.approx '  # from Taylor'
}

test_a_kept_name_and_a_requirement_stay() {
    taylor '[require]' 'range = [0, 1.005]' 'abs = 0.01 on [1, pi/2]' 'abs = 2e-4 on [0, 0.25]'
    tunes f.approx --keep A
    grep -qx 'A = 1' t.approx
    holds '.float16.max_abs.value < 5e-4'
    exits 2 ulpscope tune f.approx --keep D
    has err "no [let] name 'D'"
    exits 2 ulpscope tune f.approx --keep A --keep B --keep C
    has err 'nothing to tune'
}

test_a_name_that_the_reference_or_the_shape_needs_is_not_moved() {
    printf '%s\n' 'reference = 2^(k*x)' 'interval = [-8, 8]' 'type = float16' 'arithmetic = float32' \
        'formula = ldexp(1 + r*(a + r*b), n)' '[let]' 'k = 0.75' 'M = 0x1.8p23' 'n = (k*x + M) - M' 'r = k*x - n' \
        'a = log(2)' 'b = log(2)^2/2' >f.approx
    tunes f.approx --error rel
    has t.approx '# Changed: a, b.'
    has t.approx '# Not tunable: k, M.'
    holds '.float16.max_rel.value < 2.5e-3'
}

test_the_high_part_of_a_split_constant_stays() {
    printf '%s\n' 'reference = exp(x)' 'interval = [-87, 87]' 'input_type = bfloat16' 'formula = ldexp(1 + r*(a + r*b), n)' '[let]' \
        'n = rint(x/log(2))' 'r = x - n*HI - n*LO' 'HI = 0x1.62e4p-1' 'LO = 1.4e-6' 'a = 1' 'b = 0.5' >f.approx
    exits 0 ulpscope tune f.approx --error rel
    has out '# Not tunable: HI.'
}

test_integers_are_tuned_without_an_overflow() {
    printf '%s\n' 'reference = sin(pi*x/2)' 'interval = [0, 0.99]' 'type = q15' 'arithmetic = int32' \
        'formula = min(x*(a - (b*(x*x >> 15) >> 15)) >> 15, 32767)' '[let]' 'a = 51472' 'b = 21167' >f.approx
    tunes f.approx
    holds '.q15.max_ulp.value < 145'
    grep -qx 'a = [0-9]*' t.approx
}

test_what_cannot_be_tuned_is_refused() {
    printf '%s\n' 'reference = sin(x)' 'interval = [0, 1]' 'library = libm.so.6' 'symbol = sinf' >code.approx
    exits 2 ulpscope tune code.approx
    has err 'code.approx:3:1: only the constants of a formula'
    exits 2 ulpscope tune
    taylor
    exits 2 ulpscope tune f.approx --error rms
    has err 'not abs, rel or ulp'
    taylor '[require]' 'abs = 1e-5'
    exits 1 ulpscope tune f.approx
    has err 'a requirement still fails'
    sed -i.old 's/^formula.*/formula = A\/x + B + C + s/' f.approx
    exits 1 ulpscope tune f.approx
    has err 'does not match'
    is_empty out
}

run_tests
