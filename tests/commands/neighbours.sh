# shellcheck shell=bash source=tests/support/commands.sh
# Results that depend on the other lanes of a vector.
. "$(dirname "$0")/../support/commands.sh"

# kernel SYMBOL REFERENCE [LINE]...
kernel() {
    printf '%s\n' "source = $ROOT/tests/fixtures/lanes.h" "symbol = $1" "reference = $2" 'signature = simd4' \
        'interval = [1, 1.0625]' "${@:3}" '[require]' 'ulp = 1' >a.approx
}

# Runs the command that `check` has printed last.
see_it() {
    read -ra command < <(sed -n 's/.*to see it: //p' out)
    exits 1 "${command[@]}" "$@"
}

test_a_finding_shows_the_vector_and_both_errors() {
    kernel half_by_spread x/2
    exits 1 ulpscope check a.approx --baseline b --update
    has out 'The result depends on the other lanes'
    has out 'an error of 0 ULP'
    has out "'neighbours = interval'"
    has out ' --at '
    see_it --json
    holds '.unstable | (.lanes | length) == 4 and .lanes[.lane].x == .x and .points[0].ulp == 0 and .points[1].ulp > 1e4'
    kernel half_but_lane_2 x/2
    exits 1 ulpscope verify a.approx --json
    holds '.code.unstable | .lane == 2 and .points[0].ulp == 0'
}

test_both_paths_are_held_to_the_limit() {
    kernel seventh_by_lanes x/7 'neighbours = interval'
    exits 0 ulpscope verify a.approx
    has out 'pass  ulp <= 1; neighbours sampled'
    exits 0 ulpscope verify a.approx --json
    holds '.neighbours.float32 | .inputs == 524289 and .neighbours == "sampled"'
    holds '.requirements[0].proved == false and .neighbours.float32.checksum != .float32.checksum'
    exits 0 ulpscope check a.approx --baseline b --update
    exits 0 ulpscope check a.approx --baseline b --strict --threads 3
    sed -i /^neighbours/d a.approx
    exits 1 ulpscope check a.approx --baseline b
    has out 'is no longer swept'
}

test_the_vector_that_is_shown_gives_the_result() {
    kernel half_by_spread x/2 'neighbours = interval'
    exits 1 ulpscope verify a.approx --json
    holds '.float32.max_abs.value == 0 and .requirements[0].in_neighbours'
    holds '.neighbours.float32.max_ulp | .lanes[.lane].x == .x'
    jq -r --arg h "$ROOT/tests/fixtures/lanes.h" '.requirements[0] | "#include \"\($h)\"\nint main(void) { return
        half_by_spread((Four){\(.lanes | map(.x) | join(","))})[\(.lane)] != \(.result) || \(.result_alone) != \(.x) / 2; }"' out >shown.c
    cc shown.c -lm -o shown
    ./shown
    exits 1 ulpscope check a.approx --baseline b --update
    see_it
    has out 'With other neighbours:'
}

test_any_has_special_neighbours() {
    kernel half_until_nan x/2 'neighbours = interval'
    exits 0 ulpscope verify a.approx
    exits 1 ulpscope verify a.approx --neighbours any
    grep -q 'x = {.*nan' out
    exits 0 ulpscope verify a.approx --neighbours any --except 'isnan(x) || abs(x) > 1e38'
    exits 0 ulpscope check a.approx --baseline b --update
    kernel half_or_abort x/2 'neighbours = any'
    exits 1 ulpscope verify a.approx --interval '[1, 1.0001]'
    grep -q 'x = {.*inf' out
}

test_shards_and_threads_give_the_same_figures() {
    kernel half_by_spread x/2 'neighbours = any'
    for i in 1 2 3; do ulpscope verify a.approx --shard $i/3 >$i.json; done
    exits 1 ulpscope verify a.approx --json --threads 1
    cmp out <(ulpscope merge ./?.json --json)
}

slow_test_arrays_of_pairs_in_a_search() {
    local sums=(--source "$ROOT/tests/fixtures/lanes.h" --symbol sums_until_huge --signature array --type float64
        --reference 'x + y' --interval '[1, 2]' --effort 0.002 --require 'ulp = 0.5' --json)
    exits 0 ulpscope verify "${sums[@]}" --neighbours interval
    exits 1 ulpscope verify "${sums[@]}" --neighbours any
    holds '.requirements[0] | (.lanes | length) == 8 and .result == .x and .lanes[.lane].y == .y'
}

test_a_scalar_has_no_neighbours() {
    exits 2 ulpscope verify --library libm.so.6 --symbol sinf --reference 'sin(x)' --interval '[1, 2]' --neighbours any
    has err 'a scalar has none'
    kernel half_until_nan x/2 'neighbours = all'
    exits 2 ulpscope verify a.approx
    has err "a.approx:6:14: 'neighbours' is"
}

run_tests
