# shellcheck shell=bash source=tests/support/commands.sh
# Formulas in other types and modes, through every command.
. "$(dirname "$0")/../support/commands.sh"
CHEBYSHEV=$ROOT/approx/sin-chebyshev.approx

q15_file() {
    printf '%s\n' 'type = q15' 'arithmetic = float32' 'reference = sin(pi/2*x)' 'interval = [-1/8, 1/8]' 'formula = 1.565*x' "$@" >f.approx
}

test_figures_that_were_computed_apart() {
    while read -r type inputs absolute ulp correct; do
        exits 1 ulpscope verify "$CHEBYSHEV" --type "$type" --json
        holds ".input_type == \"$type\" and .float32 == null"
        holds ".[.result_type] | .inputs == $inputs and .correctly_rounded == $correct"
        holds ".[.result_type] | (.max_abs.value/$absolute - 1 | fabs) < 1e-9 and (.max_ulp.value/$ulp - 1 | fabs) < 1e-9"
    done <<'END'
e4m3 61 0.0599949866 0.9599197857 55
bfloat16 16330 4.724416861e-3 1.209450717 16194
float16 15945 1.039573537e-3 2.129046603 3272
END
    holds '.float16.max_ulp.x == "0x1.8f4p+0"'
    exits 0 ulpscope verify "$CHEBYSHEV" --rounding zero --interval '[1/2, 1]' --json
    holds '.float32 | (.max_ulp.value - 2204.887657 | fabs) < 1e-6 and .max_ulp.x == "0x1.000124p-1" and .correctly_rounded == 2548'
}

test_bad_types_have_a_place_and_a_cause() {
    while IFS='|' read -r lines message; do
        printf '%b\n' 'reference = x' 'formula = x' "$lines" >f.approx
        grep -q interval f.approx || echo 'interval = all' >>f.approx
        exits 2 ulpscope verify f.approx
        has err "$message"
    done <<'END'
type = flaot16|f.approx:3:8: unknown type 'flaot16'; did you mean 'float16'?
type = bf16|here that is 'bfloat16'
result_type = q1.14|f.approx:3:15: unknown type 'q1.14'. Fixed point is qM.N
type = double|here that is 'float64'
type = q15|f.approx:3:8: a formula with q15 results must name its 'arithmetic'
arithmetic = q15|f.approx:3:14: 'arithmetic' is a floating type
rounding = even|f.approx:3:12: 'rounding' is 'nearest'
subnormals = no|f.approx:3:14: 'subnormals' is
input_type = q15\ninterval = [1, 2]|f.approx:4:12: the interval is empty: no q15 lies in it. That type runs from -1 to
input_type = uint8\ninterval = [-2, -0.5]|no uint8 lies in it
type = e4m3\ninterval = [1.01, 1.1]|no e4m3 lies in it
type = e4m3\ninterval = [500, inf]|no e4m3 lies in it
type = float16\ninterval = [1e5, 1e6]|no float16 lies in it
input_type = uint8\ninterval = all\n[require]\nsymmetry = odd|f.approx:6:1: 'symmetry' needs negative inputs
END
    exits 2 ulpscope verify --type float16 --formula '1e5*x' --reference x --interval all
    has err 'too large for float16'
    exits 2 ulpscope verify --library libm.so.6 --symbol sinf --arithmetic float32 --reference x --interval all
    has err 'goes with a formula'
}

test_fixed_point_is_shown_in_lsb_and_raw() {
    q15_file '[require]' 'ulp = 10'
    exits 1 ulpscope verify f.approx --quick
    has out 'q15 error: all 8,193 inputs'
    has out '  LSB  '
    has out 'at x = -0.1249084473 (raw -4093)'
    lacks out ULP
    for at in -1/8 0xf000 'raw -4096' -0x1p-3; do
        exits 1 ulpscope verify f.approx --at "$at" --json
        holds '.result_type == "q15" and .at.x == "-0x1p-3" and .at.raw_x == -4096 and .at.raw_result == -6410 and .failures == ["ulp"]'
    done
    for at in 4096 nan inf 'raw 32768' 'raw 1.5'; do
        exits 2 ulpscope verify f.approx --at "$at"
        has err 'is no value of q15'
    done
}

test_the_section_is_named_as_the_type_is_spelled() {
    exits 0 ulpscope verify --input-type INT8 --result-type Q1.7 --arithmetic float32 --formula x/128 --reference x/128 --interval all --json
    holds '.input_type == "INT8" and .result_type == "Q1.7" and .["Q1.7"].inputs == 256 and .["Q1.7"].max_ulp.value == 0'
}

test_specials_of_each_kind() {
    exits 0 ulpscope verify --type q7 --arithmetic float32 --formula 2*x --reference 'x + sqrt(x)^2' --interval all --require 'ulp = 0' --json
    holds '.q7.special.matches == 128 and .q7.correctly_rounded == 128'
    exits 0 ulpscope verify --type e4m3 --formula '1/x' --reference '1/x' --interval all --require 'ulp = 0.5' --json
    holds '.e4m3.special.matches == 2 and .e4m3.output_range == ["-0x1.cp+8", "0x1.cp+8"]'
    exits 0 ulpscope verify --type e5m2 --rounding zero --formula 'x*x' --reference 'x*x' --interval '[128, 512]' --json
    holds '.e5m2.special.matches == 5 and .e5m2.correctly_rounded == 4'
    exits 0 ulpscope verify --type e5m2 --subnormals flush --formula 'x/2' --reference 'x/2' --interval '[0, 2^-13]' --require 'ulp = 0' --json
    holds '.e5m2.special.matches == 7 and .e5m2.correctly_rounded == 2'
}

test_shards_merge() {
    q15_file '[require]' 'symmetry = odd' 'monotonic = increasing'
    for types in '--type q15' '--type e4m3 --rounding up' '--input-type q31 --interval [0.5,0.501]'; do
        read -ra flags <<<"$types"
        ulpscope verify f.approx "${flags[@]}" --json >whole || true
        for shard in 1 2 3; do
            ulpscope verify f.approx "${flags[@]}" --shard $shard/3 >$shard.json
        done
        ulpscope merge {1,2,3}.json --json >merged || true
        holds '.[.result_type].inputs > 0' merged
        cmp whole merged
    done
}

test_the_gate() {
    q15_file
    exits 0 ulpscope check f.approx --baseline base --update
    sed -i 's/= q15/= q1.15/' f.approx
    exits 0 ulpscope check f.approx --baseline base --strict
    sed -i 's/1.565/1.56/' f.approx
    exits 1 ulpscope check f.approx --baseline base
    has out 'the largest LSB error grew'
    read -ra command < <(sed -n 's/.*to see it: //p' out)
    exits 0 "${command[@]}"
    has out 'LSB error'
    for line in 'input_type = q7' 'result_type = float16' 'rounding = up' 'subnormals = flush'; do
        q15_file "$line"
        exits 1 ulpscope check f.approx --baseline base
        has out 'changed, so the figures cannot be compared'
    done
}

test_a_report_of_several_types() {
    needs gnuplot
    q15_file
    for type in e4m3 e5m2 int8 uint8; do
        printf '%s\n' "type = $type" 'arithmetic = float32' 'reference = sqrt(x)' 'interval = all' 'formula = sqrt(x)' >$type.approx
    done
    exits 0 ulpscope report ./*.approx --out report
    is_empty err
    has report/summary.md ' LSB | no limit | sin | q15 |'
    has report/summary.csv ',e4m3,e4m3'
    has report/plots/f-ulp.svg 'largest error in LSB'
    has report/plots/int8-binades.svg '>1e2<'
    lacks report/plots/e4m3-binades.svg '>1e4<'
}

test_fixed_point_in_floating_arithmetic_is_not_emitted() {
    q15_file
    exits 2 ulpscope emit f.approx
    has err "f.approx:1:8: fixed point is emitted only with 'arithmetic = int32'"
}

# 464 is halfway from 448 to 480, which e4m3 lacks, and goes to the even 448.
test_fp8_overflows_in_either_mode() {
    set -- --reference 'x*y' --interval '[-448, 448]' --formula 'x*y' --require 'steps = 0' --require 'exact_cases = yes' --json
    local type mode engine
    for type in e4m3 e5m2; do
        for mode in saturate special; do
            for engine in fast mpfr; do
                exits 0 ulpscope verify "$@" --type $type --overflow $mode --engine $engine --rounding all
                mv out $engine.json
            done
            cmp fast.json mpfr.json
        done
    done
    set -- --reference x --input-type float16 --arithmetic float32 --interval all
    exits 0 ulpscope verify "$@" --formula x --result-type e4m3 --overflow special --at 464 --json
    holds '.at.result == "0x1.cp+8"'
    exits 0 ulpscope verify "$@" --formula x --result-type e4m3 --overflow special --at 464.25 --json
    holds '.at.result | test("nan")'
    # Of float16, 2 x 7,360 values lie beyond 464, with the infinities.
    exits 1 ulpscope verify "$@" --result-type e4m3 --overflow special --formula 'x != x ? x : min(max(x, -448), 448)' --require 'ulp = 1' --json
    holds '.e4m3.special.mismatches == 14720'
    exits 0 ulpscope verify "$@" --formula x --result-type e5m2 --overflow saturate --at inf --json
    holds '.at.result == "0x1.cp+15"'
    exits 2 ulpscope verify "$@" --formula x --result-type float16 --overflow saturate
    has err "'overflow' is for e4m3 and e5m2"
}

test_emitted_fp8_code_overflows_as_its_formula() {
    local mode
    for mode in e4m3:special e5m2:saturate; do
        printf '%s\n' 'reference = x*x' 'interval = all' "type = ${mode%:*}" "overflow = ${mode#*:}" >common.ini
        printf '%s\n' 'include = common.ini' 'formula = x*x + 1/x' >a.approx
        printf '%s\n' 'include = common.ini' 'source = f.c' 'symbol = f' >b.approx
        ulpscope emit a.approx --function f >f.c
        exits 0 ulpscope diff a.approx b.approx
    done
    exits 0 ulpscope check a.approx --baseline b --update
    sed -i s/saturate/special/ common.ini
    exits 1 ulpscope check a.approx --baseline b
    has out 'the treatment of overflow changed'
}

run_tests
