# shellcheck shell=bash source=tests/support/commands.sh
# A crash hides nothing else.
. "$(dirname "$0")/../support/commands.sh"

CODE=$ROOT/tests/fixtures/crashing.h

test_a_sweep_goes_on_past_crashes() {
    set -- --source "$CODE" --symbol half_but_for_two --reference x/2 --interval '[1, 4]' --require 'abs = 1' --require 'exact_at = 1.5'
    exits 1 ulpscope verify "$@" --json --threads 1
    holds '.pass == false and .code.fault.x == "0x1.8p+0" and [.code.crashes[] | [.kind, .x]] == [["crash", "0x1.8p+0"], ["exit", "0x1.2p+1"]]'
    holds 'has("float32") and .float32 == null'
    holds '.partial | .coverage == "partial" and .exhaustive == false and .inputs == .interval_inputs - 2 and (.max_abs | .x == "0x1.8p+1" and .lower_bound)'
    holds '[.requirements[] | [.pass, .proved]] == [[true, false], [false, false]]'
    mv out whole
    for i in 1 2 3; do ulpscope verify "$@" --shard $i/3 >$i.json || true; done
    exits 1 ulpscope merge 3.json 2.json 1.json --json
    cmp out whole
    exits 1 ulpscope verify "$@" --binades --plot -
    has out 'x = 0x1.2p+1 (2.25) called exit(7)'
    has out 'The figures are partial'
    has out 'abs <= 1, on the inputs that were tried; crashes are left out'
}

test_neighbours_that_crash_count_once() {
    set -- --source "$CODE" --symbol half_of_large --reference x/2 --json
    exits 1 ulpscope verify "$@" --interval '[1, 2]'
    holds '[.code.crashes[].left_out.x] == [["0x1p+0", "0x1.bffffep+0"]] and .partial.inputs == 2097153'
    exits 1 ulpscope verify "$@" --interval '[1, 1.5]'
    holds '.float32 == null and .partial == null'
}

test_a_search_goes_on_past_a_row_that_crashes() {
    set -- --source "$CODE" --symbol mean --type int32 --reference '(x + y)/2' --interval all --effort 0.001 --json
    exits 1 ulpscope verify "$@" --threads 1
    holds '.code.more_crashes == false and .code.comparisons.obstacle == null and .int32 == null and .partial.max_abs.value > 2e9'
    mv out one
    exits 1 ulpscope verify "$@" --threads 3
    cmp out one
}

long_test_very_many_crashes_still_leave_figures() {
    set -- --source "$CODE" --symbol half_of_fractions --reference x/2 --interval '[1, 100]' --json
    exits 1 ulpscope verify "$@" --threads 1
    holds '.code | .more_crashes and (.crashes | length) == 8'
    holds '.partial | .inputs > 0.9*.interval_inputs and .inputs <= .interval_inputs - 100'
    mv out one
    exits 1 ulpscope verify "$@" --threads 40
    cmp out one
    exits 1 ulpscope verify --source "$CODE" --symbol sum_of_unequal --type float64 --reference 'x + y' --interval '[1, 2^40]' --effort 0.001 --json
    holds '.code.more_crashes and .partial.max_ulp.value == 0.5'
}

test_partial_figures_make_no_baseline() {
    needs gnuplot
    printf '%s\n' "source = $CODE" 'symbol = half_but_for_two' 'reference = x/2' 'interval = [1, 2]' >f.approx
    exits 1 ulpscope check f.approx --baseline b --update
    [[ ! -e b/f.json ]]
    exits 1 ulpscope report f.approx --out r
    has out ', partial'
    has r/summary.csv ',partial,'
    has r/plots/f-ulp.svg 'a lower bound'
    mkdir -p b
    cp r/f.json b
    echo 'except = x == 1.5' >>f.approx
    exits 1 ulpscope check f.approx --baseline b
    has out 'its figures are partial'
}

run_tests
