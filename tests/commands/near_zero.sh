# shellcheck shell=bash source=tests/support/commands.sh
# What a relative limit asks where the reference is below the least normal number.
. "$(dirname "$0")/../support/commands.sh"

# both STATUS FLAG...: the two engines must agree.
both() {
    local status=$1
    shift
    exits "$status" ulpscope verify "$@" --json --engine mpfr
    jq -S .requirements out >plain
    exits "$status" ulpscope verify "$@" --json
    jq -S .requirements out | cmp - plain
}

# There are 2^17 floats in each unit here, and exp(x) is normal from -87.33654 on.
test_garbage_fails_and_flushing_passes() {
    set -- --reference 'exp(x)' --interval '[-88, -87]' --require rel=1e-6
    echo 'float expf(float); static float f(float x) { return x < -87.5f ? JUNK : expf(x); }' >f.c
    both 1 "$@" --source f.c --symbol f --cflags -DJUNK=-3e38f
    holds '.requirements[0] | .violations == 65536 and .x == "-0x1.6p+6" and .holds_on == null'
    holds '.requirements[0].below_normal == {inputs: ((88 - 87.3365447505531)*131072 | ceil), violations: 65536}'
    holds '.float32.max_rel.value < 1e-7'
    exits 1 ulpscope verify "$@" --source f.c --symbol f --cflags -DJUNK=-3e38f --at -88
    has out 'the result may be at most 1.175495526e-38 in size'
    exits 0 ulpscope verify "$@" --source f.c --symbol f --cflags -DJUNK=0
    has out '86,961 inputs have a reference below the least normal number'
}

test_a_zero_of_the_reference_counts() {
    printf '%s\n' 'float logf(float); static float f(float x) { return x == 1 ? 1000 : logf(x); }' >f.c
    for limit in 1e-6 '1e-6*x' '1e-6 on [1, 2]'; do
        both 1 --reference 'log(x)' --interval '[0.999, 1.001]' --source f.c --symbol f --require "rel = $limit"
        holds '.requirements[0] | .violations == 1 and .x == "0x1p+0" and .error == null'
    done
    both 0 --reference 'log(x)' --interval '[0.999, 1.001]' --source f.c --symbol f --require 'rel = 1e-6 on [1.0001, 2]'
}

# The result is 1.5 times the least normal number.
test_the_bound_is_exact_for_every_kind_of_sweep() {
    while read -r least flags; do
        for limit in 0.5 '0.5 + 0*x' '0.5 - 2^-60' '0.5 - 2^-60 + 0*x'; do
            # shellcheck disable=SC2086 # one word for each flag
            both "$([[ $limit == *60* ]] && echo 1 || echo 0)" --formula "1.5*$least + 0*x" --require "rel = $limit" $flags
            holds '(.requirements[0].below_normal | .inputs > 1 and (.violations == 0 or .violations == .inputs))'
        done
    done <<'END'
2^-126 --reference x/2^130 --interval [1,1.001]
2^-126 --reference x/2^130 --interval [1,1.001] --subnormals flush
2^-14 --reference x/2^20 --interval [1,2] --type float16
2^-1022 --reference x/2^1030 --interval [1,1+2^-42] --type float64
2^-14 --reference x*y/2^20 --interval [1,1.1] --type float16
END
}

test_fixed_point_counts_in_lsb() {
    set -- --type q15 --arithmetic float32 --reference 'x/2^15' --interval '[0, 0.5]' --formula '2^-14'
    both 1 "$@" --require rel=0.9
    holds '.requirements[0].violations == 16385'
    both 0 "$@" --require rel=1
}

test_a_search_finds_it_and_a_proof_does_not_hide_it() {
    set -- --type float64 --effort 0.001 --reference 'x/2^1030' --interval '[1, 2]' --require rel=1e-3 --json
    exits 1 ulpscope verify "$@" --formula 'x > 1.5 && x < 1.5001 ? 2^-1021 : x/2^1000/2^30'
    exits 0 ulpscope verify "$@" --formula 'x/2^1000/2^30'
    holds '.requirements[0].proved'
    echo 'static double f(double x) { return x > 1.5 && x < 1.50001 ? 0x1p-1021 : x * 0x1p-1030; }' >f.c
    exits 1 ulpscope verify "$@" --source f.c --symbol f
}

# Its neighbours have larger errors, but are small enough.
test_a_search_finds_a_result_that_is_no_record() {
    echo 'static double f(double x) { return (x >= 1 ? x : (long long)(x * 0x1p53) % 200003 == 7 ? 1.6 : -1) * 0x1p-1022; }' >f.c
    exits 1 ulpscope verify --type float64 --effort 0.01 --reference 'x/2^1022' --interval '[0.5, 4]' --require rel=0.5 --source f.c --symbol f
}

test_shards_keep_the_counts() {
    set -- --reference 'x/2^127' --interval '[1, 4]' --formula 'x < 1.5 ? 1 : x/2^127' --require rel=1e-3
    exits 1 ulpscope verify "$@" --json
    holds '.requirements[0].below_normal == {inputs: 8388608, violations: 4194304}'
    mv out whole
    for shard in 1 2; do ulpscope verify "$@" --shard $shard/2 >$shard.json; done
    exits 1 ulpscope merge 1.json 2.json --json
    cmp out whole
}

run_tests
