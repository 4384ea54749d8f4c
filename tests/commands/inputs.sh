# shellcheck shell=bash source=tests/support/commands.sh
# Lists of inputs, and what a baseline keeps of them.
. "$(dirname "$0")/../support/commands.sh"

# flawed [LINE]...: f.approx, whose code is wrong only at inputs that a hash picks.
flawed() {
    printf '%s\n' 'type = float64' 'reference = x/4' 'interval = [1, 2]' 'effort = 0.001' "source = $ROOT/tests/fixtures/needles.h" \
        'symbol = quarter_hidden' "$@" >f.approx
}
HIDDEN=0x1.23456789abcdep+0

test_listed_inputs_are_tried_and_counted() {
    flawed '[require]' 'ulp = 0'
    exits 0 ulpscope verify f.approx
    printf '\357\273\277# hard ones\r\n\r\n  %s  # the one\r\n1.25\r\nx = pi/2\r\n0x3ff23456789abcde\r\n' $HIDDEN >a.txt
    printf '%s\n' 7 -inf +snan 1.25 >'b c.txt'
    exits 1 ulpscope verify f.approx --inputs "a.txt 'b c.txt'" --json
    holds ".float64.max_ulp.x == \"$HIDDEN\" and .requirements[0].violations == 1 and (.float64.listed | .inputs == 3 and .outside == 3)"
    mkdir sub
    flawed 'inputs = ../a.txt' '[require]' 'ulp = 0'
    mv f.approx sub
    exits 1 ulpscope verify sub/f.approx --quick
    has out 'Listed inputs: 3.'
}

test_pairs_are_in_the_order_of_the_call() {
    local line
    for line in '0.3 -0.7' '0.3,-0.7' $'0.3\t-0.7' 'x=-0.7 y = 0.3' 'y=3/10, x=-7/10'; do
        echo "$line" >a.txt
        exits 1 ulpscope verify --reference 'y - x' --formula 'abs(y*10 - 3) < 1e-6 && abs(x*10 + 7) < 1e-6 ? 5 : y - x' \
            --interval '[-1, 1]' --effort 0.001 --quick --inputs a.txt --require 'abs = 1' --json
        holds '.float32.max_abs | .x == "-0x1.666666p-1" and .y == "0x1.333334p-2"'
    done
    printf '%s\n' 'raw 5 raw -7' 'raw 99999, 0' '3 0' 'nan 0' >a.txt
    exits 0 ulpscope verify --type q15 --arithmetic float32 --reference 'x*y' --formula 'x*y' --interval '[0, 0.001]' --interval-y '[-0.001, 0]' --inputs a.txt --json
    holds '.q15.listed == {inputs: 1, outside: 3}'
}

test_a_sample_takes_listed_inputs() {
    set -- --source "$ROOT/tests/fixtures/needles.h" --symbol half_hidden --reference x/2 --interval '[1, 256]' --require 'ulp = 0' --quick
    exits 0 ulpscope verify "$@"
    echo 0x1.234568p+5 >a.txt
    exits 1 ulpscope verify "$@" --inputs a.txt
}

test_a_bad_list_names_its_line() {
    local line message
    flawed 'inputs = a.txt'
    exits 2 ulpscope verify f.approx
    has err 'f.approx:7:10: '
    while IFS='|' read -r line message; do
        printf '1\n# fine\n%s\n' "$line" >a.txt
        exits 2 ulpscope verify f.approx
        has err 'a.txt:3: '
        has err "$message"
    done <<'END'
1.5 -0.25|has one argument
1, 2|has one argument
y = 1|has one argument
one|'one'
END
}

slow_test_a_baseline_loses_no_listed_input_in_silence() {
    local count
    flawed 'inputs = a.txt'
    for count in 3 2000; do
        seq -f '1.%04g1' "$count" >a.txt
        exits 0 ulpscope check f.approx --baseline b --update
        echo 1.77777 >>a.txt
        exits 0 ulpscope check f.approx --baseline b --strict
        sed -i 2d a.txt
        exits 1 ulpscope check f.approx --baseline b
        has out 'no longer tried'
        exits 0 ulpscope check f.approx --baseline b --update
        has out 'no longer tried'
    done
    flawed
    exits 1 ulpscope check f.approx --baseline b
    exits 0 ulpscope check f.approx --baseline b --inputs a.txt
}

test_strict_sees_a_changed_result_at_a_listed_input() {
    echo $HIDDEN >a.txt
    flawed 'inputs = a.txt'
    exits 0 ulpscope check f.approx --baseline b --update
    jq '.float64.listed.checksum = "0000000000000001"' b/f.json >new && mv new b/f.json
    exits 1 ulpscope check f.approx --baseline b --strict
    has out 'some results changed'
}

test_a_baseline_keeps_every_witness() {
    flawed
    exits 0 ulpscope check f.approx --baseline b --update
    jq '.float64.search.witnesses += [range(1000; 1300) | {x: "0x1.\(.)1p+0", result: "0x1.\(.)1p-2"}] + [{x: "0x1p+3", result: "0x1p+1"}]' b/f.json >new && mv new b/f.json
    exits 0 ulpscope check f.approx --baseline b --update --strict
    has out "1 of the baseline's witnesses is no longer tried: x = 0x1p+3"
    holds '.float64.search.witnesses | length > 300' b/f.json
    jq '.float64.search.witnesses += [{x: 1.5}]' b/f.json >new && cp new b/f.json
    exits 1 ulpscope check f.approx --baseline b --update
    cmp new b/f.json
}

slow_test_shards_and_the_cache_know_the_lists() {
    needs gnuplot
    flawed 'inputs = a.txt' '[require]' 'ulp = 0'
    echo 1.5 >a.txt
    exits 0 ulpscope report f.approx --out r --cache c
    ulpscope verify f.approx --shard 1/2 >1.json
    echo $HIDDEN >a.txt
    exits 1 ulpscope report f.approx --out r --cache c
    ulpscope verify f.approx --shard 2/2 >2.json
    exits 2 ulpscope merge 1.json 2.json
    has err 'its listed inputs'
}

long_test_a_million_lines() {
    flawed 'inputs = a.txt' '[require]' 'ulp = 0'
    { seq -f '1.%06g3' 0 999998; echo $HIDDEN; } >a.txt
    exits 1 ulpscope verify f.approx --json
    holds '.float64.listed.inputs == 1000000 and .requirements[0].violations == 1'
}

run_tests
