# shellcheck shell=bash source=tests/support/commands.sh
# Conditions, steps and tables.
. "$(dirname "$0")/../support/commands.sh"

# same_bits ENTRY FORMULA [FLAG]...: as the C of that entry of the catalogue.
same_bits() {
    local file=$ROOT/approx/$1.approx formula=$2
    shift 2
    exits 0 ulpscope verify --json --reference 'sin(x)' --interval "$(sed -n 's/^interval *= //p' "$file")" --formula "$formula" "$@"
    holds ".float32.checksum == $(jq .float32.checksum "$ROOT/reports/baseline/$(basename "$file" .approx).json")"
}

slow_test_a_table_gives_the_bits_of_its_c() {
    local values
    values=$(seq -f 'sin(%g*pi/512)' 0 257 | paste -sd,)
    same_bits sin-table 'low + (place - i)*(high - low)' --let 'place = x*162.974662' --let 'i = trunc(place)' \
        --let "low = table(i, $values)" --let "high = table(i + 1, $values)"
}

long_test_a_range_reduction_gives_the_bits_of_its_c() {
    same_bits sin-plain-reduction 'k == 2*rint(0.5*k) ? value : -value' --let 'k = rint(x*0.318309886)' \
        --let 'r = x - k*3.14159265' --let 's = r*r' \
        --let 'value = r*(0.9996436199979504 + s*(-0.1655633385816708 + 0.007471551686678179*s))'
}

slow_test_a_wave_of_turns_has_no_limit_at_infinity() {
    for reference in 'cos(2*pi*x)' 'sin(pi*x)^2' 'cos(2*pi*x/3)'; do
        exits 0 ulpscope verify --type e5m2 --reference "$reference" --interval all --formula '0*x' --json
        holds '.reference_gaps == null'
    done
}

test_the_largest_jump_is_named() {
    set -- --reference x --interval '[0.5, 3]' --formula
    exits 0 ulpscope verify "$@" 'x < 1 ? x : x < 2.1 ? x + 0.25 : x - 0.5'
    has out 'jump      0.75 at x = 2.1, from 2.35 to 1.6;'
    has out 'the largest of 2'
    exits 0 ulpscope verify "$@" 'x == 1 ? 3 : x' --json
    holds '.exact.largest_jump == {complete: true, count: 1, size: 2, x: 1, from: 1, to: 3}'
    exits 0 ulpscope verify "$@" 'x < pi/2 ? x : pi - x'
    has out 'jump      none: the value is the same'
    exits 0 ulpscope verify "$@" 'floor(1e5*x)' --json
    holds '.exact.largest_jump.complete == false'
}

test_the_largest_kink_is_named() {
    set -- --reference x --interval '[0.5, 3]' --quick --formula
    exits 0 ulpscope verify "$@" 'x < 1 ? 0.75*x : 0.6875 + x/16'
    has out 'kink      0.6875 at x = 1, where the slope goes from 0.75 to 0.0625'
    exits 0 ulpscope verify "$@" 'x < 1 ? x^2 : 2*x - 1'
    has out 'kink      none: the slope is the same'
    while IFS='|' read -r formula kink; do
        exits 0 ulpscope verify "$@" "$formula" --json
        holds ".exact.largest_kink == $kink"
    done <<'END'
clamp(x^2, 1, 4)|{complete: true, count: 2, size: 4, x: 2, from: 4, to: 0}
abs(1 - x)|{complete: true, count: 1, size: 2, x: 1, from: -1, to: 1}
x*table(x, 1, 1, 5, 9)|{complete: true, count: 1, size: 4, x: 2, from: 1, to: 5}
x == 1 ? 3 : x|{complete: true, count: 0, size: 0}
x < 1 ? x : 1 + sqrt(x - 1)|{complete: false, count: 0, size: 0}
abs(x)|null
END
}

slow_test_a_nan_at_a_limit_is_pointed_out() {
    while IFS='|' read -r reference gaps named; do
        exits 0 ulpscope verify --type e5m2 --source "$ROOT/tests/fixtures/narrow.h" --call x --interval all --reference "$reference" --json
        holds "(.reference_gaps.points // [] | map(.x + \":\" + .limit) | join(\" \")) == \"$gaps\""
        holds "(.reference_gaps.named // \"\") == \"$named\""
    done <<'END'
x/(1 + exp(-x))|-inf:0x0p+0|silu(x)
0.5*x*(1 + tanh(0.7978845608*(x + 0.044715*x^3)))|-inf:0x0p+0|gelu_tanh(x)
sin(pi*x)/(pi*x)|-inf:0x0p+0 0x0p+0:0x1p+0 inf:0x0p+0|sinc(pi*x)
(exp(2*x) - 1)/(exp(2*x) + 1)|inf:0x1p+0|tanh(x)
x*log(x)|0x0p+0:0x0p+0|
(x*x - 9)/(x - 3)|-inf:-inf inf:inf 0x1.8p+1:0x1.8p+2|
x/abs(x)|-inf:-0x1p+0 inf:0x1p+0|sign(x)
exp(x)*sin(x)|-inf:0x0p+0|
sin(x) + sqrt(x)*0||
sinpi(x)||
silu(x)||
END
    printf '%s\n' 'reference = sin(x)/x' 'interval = [0, 1e-44]' 'formula = 1' '[require]' 'ulp = 1' >s.approx
    exits 1 ulpscope verify s.approx
    has out 'the reference is NaN at x = 0, where its limit is 1.'
    has out 'The reference sinc(x) takes the limit.'
    exits 1 ulpscope check s.approx --baseline . --update
    has out 'sinc(x)'
    exits 1 ulpscope verify s.approx --reference 'expm1(x)/x'
    has out 'write x == 0 ? 1 : ...'
    exits 0 ulpscope verify s.approx --reference 'x == 0 ? 1 : expm1(x)/x'
    lacks out Hint
}

test_a_nan_input_has_no_place_in_the_order() {
    for type in float16 e4m3; do
        set -- --type $type --reference x --interval all --require monotonic=increasing
        exits 0 ulpscope verify "$@" --formula 'isnan(x) ? 0 : clamp(x, -1, 1)'
        exits 1 ulpscope verify "$@" --formula 'isnan(x) ? 0 : x == 2 ? -1 : clamp(x, -1, 1)' --json
        holds '.requirements[0].violations == 1'
    done
    exits 0 ulpscope verify --reference x --interval all --require monotonic=increasing --formula 'max(x, 0)' --at inf
}

test_an_index_outside_a_table_is_a_finding() {
    printf '%s\n' 'reference = x' 'interval = [1, 4]' 'formula = table(x, 0, 1, 2)' >t.approx
    for threads in 1 3; do
        exits 1 ulpscope verify t.approx --threads $threads
        has out 'The formula has an index outside its table at x = 0x1.8p+1 (3)'
    done
    exits 1 ulpscope verify t.approx --json --quick
    holds '.pass == false and .code.fault.kind == "index" and .code.fault.x == "0x1.8p+1"'
    exits 1 ulpscope verify t.approx --at 3.5
    has out 'outside its table at x = 0x1.cp+1 (3.5)'
    exits 0 ulpscope verify t.approx --at 2.5
    exits 1 ulpscope check t.approx --baseline . --update
    has out '--at 0x1.8p+1'
    exits 1 ulpscope emit t.approx
    exits 1 ulpscope verify t.approx --interval '[-2, -0.5]' --type float16
    has out '(-2)'
    exits 1 ulpscope verify t.approx --interval '[1, 2]' --require symmetry=odd
    has out '(-1)'
    exits 1 ulpscope verify t.approx --formula 'table(0*sqrt(3 - x), x, 2*x)'
    has out '(3.0000002)'
    for shard in 1 2; do
        ulpscope verify t.approx --shard $shard/2 >$shard.json || true
    done
    exits 1 ulpscope merge 1.json 2.json
    has out '(3)'
}

test_a_branch_that_is_not_taken_has_no_effect() {
    for formula in 'x < 3 ? table(x, 0, 1, 2) : floor(x)' 'x >= 3 || table(x, 1, 1, 1) ? floor(x) : sqrt(-x)' \
        'table(x >= 3, table(x, 0, 1, 2), floor(x))'; do
        exits 0 ulpscope verify --reference "$formula" --formula "$formula" --interval '[2.99, 3.01]' --require ulp=0
    done
    # The float nearest this end is outside both the interval and the table.
    exits 0 ulpscope verify --reference x --formula 'table(x, 0, 1)' --interval '[1.99, 2 - 2^-40]'
}

test_a_table_of_the_reference_is_checked_too() {
    exits 1 ulpscope verify --formula x --reference 'table(x/1.1, 0, 1, 2)' --interval '[1, 4]'
    has out 'The reference has an index outside its table at x = 0x1.a66668p+1 (3.3000002)'
    exits 2 ulpscope verify --formula 'x*table(2, 0, 1)' --reference x --interval '[1, 4]'
    has err '--formula:1:3: the index is outside the table, which has 2 values'
}

test_a_let_name_hides_a_new_word() {
    exits 0 ulpscope verify --interval '[1, 1.001]' --reference '64*x' --formula 'floor(x)*table(sign)' \
        --let floor=2 --let table=4 --let sign=8 --require ulp=0
    exits 2 ulpscope verify --interval '[1, 2]' --reference x --formula x --let sinf=2
}

test_mistakes_in_conditions_are_named() {
    while IFS='#' read -r formula message; do
        exits 2 ulpscope verify --reference x --interval '[0, 1]' --formula "$formula"
        has err "$message"
    done <<'END'
0 < x < 1#1:7: ambiguous: for a < b < c write a < b && b < c
x < 1 ? 2#1:10: expected ':' and the value for a false condition
3 + 2|x|#1:6: unexpected character '|'; write abs(x) for |x|
x = 1 ? 0 : 1#1:3: unexpected character '='; write == to compare
table(x, 1, 1e39)#too large for float32
clamp(x, 1)#clamp takes 3 arguments, not 2
END
}

test_a_tie_that_no_precision_decides_is_said() {
    exits 0 ulpscope verify --formula 3 --reference 'floor(log(x)/log(2))' --interval '[8, 8.001]' --require ulp=0
    has out 'not proved: 1 input could not be decided'
}

# The figures of these two were computed apart from ulpscope.
test_srgb_against_a_cubic() {
    for reference in 'x <= 0.04045 ? x/12.92 : ((x + 0.055)/1.055)^2.4' 'srgb_to_linear(x)'; do
        exits 0 ulpscope verify --json --reference "$reference" --interval '[2^-8, 1]' \
            --formula 'x*(0.012522878 + x*(0.682171111 + x*0.305306011))'
        holds '.float32 | (.max_abs.value - 1.670738706e-3 | fabs) < 1e-12 and .max_abs.x == "0x1.5000aap-4" and .correctly_rounded == 120'
    done
}

test_the_lgammaf_of_glibc() {
    [[ $(getconf GNU_LIBC_VERSION) == 'glibc 2.36' && $(uname -m) == x86_64 ]] || exit $SKIP
    exits 0 ulpscope verify --json --library libm.so.6 --symbol lgammaf --reference 'lgamma(x)' --interval '[2.5, 8]'
    holds '.float32 | (.max_ulp.value - 1.642524742 | fabs) < 1e-9 and .max_ulp.x == "0x1.61bc5p+1" and .correctly_rounded == 11304714'
}

slow_test_a_table_may_have_65536_values() {
    awk 'BEGIN { print "reference = -sin(x)\ninterval = [0.5, 1 - 2^-24]\nformula = table(x*65536,"
        for (i = 0; i < 65536; i++) printf "  %.17g,\n", -sin((i + 0.5)/65536); print "  )\n[require]\nabs = 6.8e-6" }' >f.approx
    exits 0 ulpscope check f.approx --baseline b --update
    # Half a step times the slope at 0.5, and at most half an ULP more.
    holds '.float32.max_abs.value - 0.8775826/131072 | fabs < 3e-8' b/f.json
    exits 0 ulpscope check f.approx --baseline b --strict
    ulpscope emit f.approx >f.h
    exits 0 ulpscope verify --source f.h --symbol approx_f --reference '-sin(x)' --interval '[0.5, 1 - 2^-24]' --json
    holds ".float32.checksum == $(jq .float32.checksum b/f.json)"
    awk 'BEGIN { printf "reference = x\ninterval = [0, 1]\nformula = table(x"; for (i = 0; i <= 262144; i++) printf ", 1"; print ")" }' >g.approx
    exits 2 ulpscope verify g.approx
    has err 'more than the limit of 262144 values in tables'
}

# Each idiom must have the exact error of the same formula with the rounding written out.
test_a_magic_number_is_read_as_its_rounding() {
    set -- --reference 'exp(x)' --interval '[-3, 3]' --quick --formula 'ldexp(poly(x - n*log(2), 1, 1, 1/2, 1/6), n)' --let 't = x/log(2)'
    while IFS=';' read -r idiom plain mode; do
        exits 0 ulpscope verify "$@" --let "n = $plain" --json
        error=$(jq .exact.max_rel.value out)
        exits 0 ulpscope verify "$@" --let "n = $idiom" --rounding "$mode" --json
        holds ".exact.max_rel.value == $error and (.exact.magic_numbers | length) == 1"
    done <<'END'
(t + 0x1.8p23) - 0x1.8p23;rint(t);nearest
fma(x, 1/log(2), 0x1.8p23 + 127) - (0x1.8p23 + 127);rint(t);nearest
0x1.8p23 - (0x1.8p23 - t);rint(t);nearest
(t - 0x1.8p23) + 0x1.8p23;ceil(t);zero
(t + 0x1.8p23) - 0x1.8p23;floor(t);down
(t + 0x1.8p24) - 0x1.8p24;2*rint(t/2);nearest
END
    exits 0 ulpscope verify "$@" --let 'n = (t + 0x1.8p23) - 0x1.8p23' --explain
    has out '(t + 0x1.8p+23) - 0x1.8p+23 is read as rint(t), for t in [-4194304, 4194304]'
    set -- --reference x --quick --json
    exits 0 ulpscope verify "$@" --formula '(x + 0x1.8p23) - 0x1.8p23' --interval '[5e6, 6e6]'
    holds '.exact.max_abs.value == 0'
    exits 0 ulpscope verify "$@" --formula '(x + 1e8) - 1e8' --interval '[1, 2]'
    holds '.exact.max_abs.value == 0 and .exact.magic_numbers == null'
}

test_what_a_hint_says_to_write_is_accepted() {
    set -- --interval '[0.5, 0.50001]' --let a=x --let b=2 --let c=3 --let m=2 --let t=x --let edge=1
    for text in 'x % 2' 'ilogb(x)' 'cot(x)' 'sind(x)' 'rcbrt(x)' 'erfcinv(x)' 'fract(x)' 'mod(x, 2)' 'relu6(x)' 'softsign(x)' 'fms(x, x, x)'; do
        for role in formula reference; do
            other=$([[ $role == formula ]] && echo reference || echo formula)
            exits 2 ulpscope verify "--$other" x "$@" --$role "$text"
            hint=$(sed -n '1s/.*; write \(.*\)/\1/p' err)
            [[ -n $hint ]] || has err "a $role has nothing like it"
            [[ -z $hint ]] || exits 0 ulpscope verify "--$other" x "$@" --$role "${hint% for a remainder}" --at 0.5
        done
    done
}

run_tests
