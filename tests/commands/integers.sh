# shellcheck shell=bash source=tests/support/commands.sh
. "$(dirname "$0")/../support/commands.sh"

Q15=(--type q15 --arithmetic int32 --reference 'x*x/2' --interval all)

test_a_formula_on_integers_has_the_results_of_its_c() {
    formula='(x*x + 0x8000 >> 16 | x & 1 == 1) + (~x & 3 << 1) - (x < 0 ? 1 : 2) + (x >> 14)'
    printf '%s\n' '#include <stdint.h>' "static inline int16_t f(int16_t x) { return (int16_t)($formula); }" >f.h
    exits 0 ulpscope verify "${Q15[@]}" --formula "$formula" --json
    holds '.exact == null and .operations.multiply == 1'
    checksum=$(jq .q15.checksum out)
    exits 0 ulpscope verify --type q15 --reference 'x*x/2' --interval all --source f.h --symbol f --json
    holds ".q15.checksum == $checksum"
}

test_an_overflow_is_a_finding_with_its_input() {
    exits 1 ulpscope verify "${Q15[@]}" --formula '(x*x*2) >> 17'
    has out 'The formula overflows at x = -1 (raw -32768)'
    has out '1073741824 * 2, which has no value in int32'
    exits 0 ulpscope verify "${Q15[@]}" --formula 'x == -32768 ? 16384 : (x*x*2) >> 17'
    exits 0 ulpscope verify "${Q15[@]}" --formula '(x*x*2) >> 17' --except 'x == -1'
    exits 1 ulpscope verify "${Q15[@]}" --formula 'x + 1' --json
    holds '.code.fault.kind == "overflow" and (.code.fault.message | contains("32768, which q15 cannot hold"))'
    exits 1 ulpscope verify "${Q15[@]}" --formula 'x + 1' --at 'raw 32767'
    exits 1 ulpscope verify "${Q15[@]}" --formula 'table(x & 3, 1, 2, 3)' --json
    holds '.code.fault.kind == "index"'
}

# z is 0 in every lane, so that no wider neighbour calls for the exact check.
test_64_bits_overflow_exactly_at_their_edge() {
    while read -r status formula; do
        exits "$status" ulpscope verify --type int16 --arithmetic int64 --reference 0 --interval '[0, 4095]' \
            --let 'z = x >> 15' --formula "($formula) >> 62"
    done <<'END'
0 (z + 0xffffffff)*(z + 0x80000000)
0 (z - 0x100000000)*(z + 0x80000000)
1 (z - 0x100000000)*(z - 0x80000000)
1 (z + 0xc0000000)*(z + 0xc0000000)
1 (z + 0xc0000000)*(z - 0xc0000000)
1 (z - 0x100000000)*(z - 0x100000000)
1 (z + 0x1ffffffff)*(z + 0xb0000000)
0 (z + 0x7ffffffffffffffe) + (z + 1)
1 (z + 0x7fffffffffffffff) + (z + 1)
1 (z - 0x7fffffffffffffff) + (z - 2)
1 ((z + 0x7fffffffffffffff) >> 30)*(z + 0xb0000000)
END
}

test_what_integers_lack_is_refused() {
    while IFS=';' read -r flag value cause; do
        exits 2 ulpscope verify --type q15 --arithmetic int32 --interval all --let 'h = x >> 1' \
            --formula "$([[ $flag == formula ]] && echo "$value" || echo h)" --reference "$([[ $flag == reference ]] && echo "$value" || echo x)"
        has err "$cause"
    done <<'END'
formula;x/2;cannot use a division
formula;x ^ 1;exclusive or
formula;sqrt(x);cannot use this function
formula;x*0.5;not a whole number
formula;x + (1 << 31);too large for int32
formula;x >> 1/2;takes whole numbers
formula;x + (1 << 64);a count from 0 to 63
reference;x >> 1;only a formula
reference;h;only a formula
END
    exits 2 ulpscope verify --formula 'x >> 1' --reference x --interval all
    has err "'arithmetic = int32'"
    exits 2 ulpscope verify --formula x --arithmetic int32 --reference x --interval all
    has err 'not float32'
    exits 2 ulpscope verify "${Q15[@]}" --formula x --require 'exact_abs = 1'
    exits 2 ulpscope verify "${Q15[@]}" --formula x --explain
}

run_tests
