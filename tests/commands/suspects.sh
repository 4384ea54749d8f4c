# shellcheck shell=bash source=tests/support/commands.sh
# The inputs that a sample or a search must not miss.
. "$(dirname "$0")/../support/commands.sh"

slow_test_a_sample_has_the_special_values() {
    for x in 0 -0.0f 1 -0.5f 0.1f 0x1p-126f 0x1p-37f 0x1.fffffep-9f 0.785398163f; do
        echo "static float f(float x) { return x == $x ? 7 : x; }" >f.c
        exits 1 ulpscope verify --source f.c --symbol f --reference x --interval '[-1.1, 1.1]' --require abs=0.03 --quick --json
        holds '.float32.coverage == "sampled" and .float32.inputs < 2130706434/40'
    done
    echo 'static float f(float x) { return x == 0x1.62e43p6f ? 7 : __builtin_expf(x); }' >f.c
    exits 1 ulpscope verify --source f.c --symbol f --reference 'exp(x)' --interval '[70, 100]' --require ulp=1 --quick
    echo 'static double f(double x) { return x == 1 ? 7 : x; }' >f.c
    exits 1 ulpscope verify --source f.c --symbol f --type float64 --reference x --interval '[1 - 1e-9, 1 + 1e-9]' \
        --require abs=0.03 --quick
    for xs in '[-5, 5]' '[2.9, 3.1]'; do
        exits 1 ulpscope verify --formula 'x == 3 && y == 0.5 ? 7 : x' --type float16 --reference 'x + 0*y' --interval "$xs" \
            --interval-y '[-5, 5]' --require abs=0.03 --quick
    done
}

# fails FORMULA REQUIREMENT [FLAG]...: against x*x on [1, 2].
fails() {
    exits 1 ulpscope verify --formula "$1" --reference 'x*x' --interval '[1, 2]' --require "$2" --json "${@:3}"
    holds '.requirements[0].pass == false'
}

SEARCH=(--type float64 --effort 0.001)

test_a_narrow_branch_fails_its_limit() {
    fails 'x > 1.3 && x < 1.30000001 ? 0 : x*x' abs=1e-10 "${SEARCH[@]}"
    holds '.float64.max_abs.value | . > 1.69 and . < 1.6900001'
    fails 'x == 1.37 ? 0 : x*x' ulp=1 "${SEARCH[@]}"
    fails 'x > 1.3 && x < 1.300001 ? 0 : x*x' abs=1e-3 --quick
    fails 'x > 1.3 && x < 1.30000001 ? 5 : x*x' 'range = [1, 4]' "${SEARCH[@]}"
    fails 'x > 1.3 && x < 1.30000001 ? 0 : x > 1.9 ? 100 : x*x' 'abs = 1e-10 on [1, 1.5]' "${SEARCH[@]}"
}

test_a_narrow_peak_fails_its_limit() {
    fails 'x*x + 1e-20/((x - 1.37)^2 + 1e-20)' abs=0.5 "${SEARCH[@]}"
    fails 'x*x + 1e-13/((x - 1.37)^2 + 1e-13)' abs=0.5 --quick
}

# It has no error in real arithmetic and no jump, but beside sqrt(1.8) the sum swallows x*x.
test_a_fault_of_rounding_is_found_by_its_box() {
    fails '(x*x + u) - u' abs=1e-10 --let 'u = max(0, 1e16 - abs(x*x - 1.8)*1e22)' "${SEARCH[@]}"
}

# Fixed point has no prover, and the wave has too many extrema to list.
test_the_exact_maximum_is_tried_by_itself() {
    exits 1 ulpscope verify --type q31 --arithmetic float64 --interval '[0.25, 0.75]' --quick --require abs=0.01 \
        --formula 'x + 1e-17/((x - 0.37)^2 + 1e-16)' --reference 'x + sin(9000*x)/1e6'
}

test_a_small_jump_fails_monotonic() {
    fails 'x < 1.4142 ? x*x : x*x - 1e-13' monotonic=increasing "${SEARCH[@]}"
    fails 'x + 1e6 < 1e6 + 1.4142 ? x*x : x*x - 1e-13' monotonic=increasing "${SEARCH[@]}"
    fails 'x*x - (floor(x*7) == 10 ? 1e-13 : 0)' monotonic=increasing "${SEARCH[@]}"
    fails 'x < 1.4142 ? x*x : x*x - 1e-6' monotonic=increasing --quick
    fails 'x > 1.3 && x < 1.30000001 ? x*x + 1e-15 : x*x' symmetry=even "${SEARCH[@]}"
}

test_the_gate_and_merged_shards_try_them_too() {
    printf '%s\n' 'type = float64' 'effort = 0.001' 'formula = x < 1.4142 ? x*x : x*x - 1e-13' 'reference = x*x' \
        'interval = [1, 2]' '[require]' 'monotonic = increasing' >f.approx
    exits 1 ulpscope check f.approx --baseline b --update
    exits 1 ulpscope verify f.approx --json
    mv out whole
    for shard in 1 2; do ulpscope verify f.approx --shard $shard/2 >$shard.json; done
    exits 1 ulpscope merge 1.json 2.json --json
    cmp out whole
}

test_an_index_outside_a_table_is_found_there_too() {
    exits 1 ulpscope verify --formula 'x*table(x > 1.3 && x < 1.30000001 ? 2 : 0, 1, 1)' --reference x --interval '[1, 2]' "${SEARCH[@]}"
    has out 'index outside its table'
}

run_tests
