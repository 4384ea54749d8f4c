# shellcheck shell=bash source=tests/support/commands.sh
# A program that answers through a pipe.
. "$(dirname "$0")/../support/commands.sh"

SQUARE=(--reference 'x*x' --interval '[1.24, 1.26]')

# serve STATUS MODE [ARGUMENT]...
serve() {
    [[ -e server ]] || cc -O1 "$ROOT/tests/fixtures/server.c" -o server
    exits "$1" ulpscope verify --command "./server $2" "${SQUARE[@]}" "${@:3}"
}

test_a_command_has_the_figures_of_the_same_formula() {
    local wanted=(--require 'ulp = 0.5' --require 'monotonic = increasing' --require 'symmetry = even' --json)
    ulpscope verify --formula 'x*x' "${SQUARE[@]}" "${wanted[@]}" >formula.json
    serve 0 '' "${wanted[@]}"
    holds ".float32 == $(jq .float32 formula.json) and ([.requirements[].proved] | all)"
    serve 0 '' --at 1.25
    has out '0x1.9p+0 (1.5625)'
}

test_calls_are_large_and_one_process_can_serve_all_threads() {
    SQUARE=(--reference 'x*x' --interval '[1, 1e4]')
    LOG=log serve 0 '' --threads 4 --processes 1
    (($(cut -d ' ' -f 2 log | sort -n | tail -n 1) >= 65536))
    # A process is never heard of again once the next has begun.
    [[ -z $(cut -d ' ' -f 1 log | uniq | sort | uniq -d) ]]
    mv out one
    LOG=many serve 0 '' --threads 4
    [[ -n $(cut -d ' ' -f 1 many | uniq | sort | uniq -d) ]]
    cmp one out
}

test_two_arguments_go_in_the_order_of_the_call_and_in_their_own_types() {
    cat >pair.c <<'END'
#include <stdint.h>
#include <stdio.h>
static int8_t y[1 << 18];
static int16_t x[1 << 18];
int main(void) {
    for (uint32_t n; fread(&n, 4, 1, stdin) == 1 && fread(y, 1, n, stdin) && fread(x, 2, n, stdin); fflush(stdout))
        for (uint32_t i = 0; i < n; i++)
            fwrite(&(double){y[i] - 2.0 * x[i]}, 8, 1, stdout);
}
END
    cc pair.c -o pair
    exits 0 ulpscope verify --command ./pair --reference 'y - 2*x' --input-type int16 --type-y int8 \
        --result-type float64 --interval '[-300, 300]' --interval-y all --require 'abs = 0' --json
    holds '.float64.inputs == 601 * 256'
}

test_a_program_that_dies_is_a_finding_with_its_input_and_last_words() {
    serve 1 exit --json
    holds '.code.fault | .kind == "exit" and .x == "0x1.4p+0" and .inputs_in_call == 1'
    holds '(.code.fault.message | contains("the device is gone")) and .partial.inputs == 167772'
    serve 1 crash
    has out 'The program crashed'
    has out 'at x = 0x1.4p+0'
}

test_nothing_is_left_running() {
    local mark=86399.$$
    serve 1 "orphan $mark" --timeout 20
    has out 'called exit(3) at x = 0x1.4p+0'
    for _ in {1..50}; do
        pgrep -f "sleep $mark" >/dev/null || return 0
        sleep 0.1
    done
    fail 'a child of the program still runs'
}

test_text_in_the_pipe_is_shown_and_gives_no_figures() {
    serve 2 banner
    has err 'It printed text into the pipe: "ready\n"'
    serve 2 text
    has err 'It printed text into the pipe: "1.5'
    serve 2 double
    has err '16 bytes came where 8 were due'
    serve 1 print --json
    holds '.float32 == null and (.code.fault | .kind == "extra_output" and .x == "0x1.4p+0" and .inputs_in_call == 1)'
    holds '.code.fault.message | contains("odd input")'
    serve 1 farewell
    has out '"done\n"'
    lacks out 'float32 error'
    serve 1 lag
    has out '"late\n"'
    lacks out 'float32 error'
    serve 1 lag --at 1.25
}

test_a_program_that_never_takes_an_input_is_bad_input() {
    exits 2 ulpscope verify --command 'no-such-program 1' "${SQUARE[@]}"
    has err 'cannot run no-such-program'
    exits 2 ulpscope verify --command "sh -c 'echo no device >&2; exit 7'" "${SQUARE[@]}"
    has err 'called exit(7) before it took an input'
    has err 'no device'
    exits 2 ulpscope verify --command "''" "${SQUARE[@]}"
    serve 1 once
    has out 'called exit(0)'
    lacks out ' at x = '
}

test_it_starts_in_the_folder_of_its_file_and_without_a_shell() {
    mkdir sub
    cc "$ROOT/tests/fixtures/server.c" -o 'sub/my server'
    printf '%s\n' 'reference = x*x' 'interval = [1, 1.001]' "command = './my server' \$(touch\${IFS}made) >made" >sub/f.approx
    LOG=log exits 0 ulpscope verify sub/f.approx
    [[ -s sub/log && ! -e sub/made && ! -e made ]]
}

test_a_tail_is_found_and_can_be_swept() {
    SQUARE=(--reference 'x*x' --interval '[1, 1.001]')
    serve 1 tail
    has out 'The result depends on'
    serve 0 tail --tail yes --json
    holds '.float32.max_ulp.value <= 0.5 and .tail.float32.max_ulp.value > 8000'
}

test_keys_of_another_kind_are_refused() {
    serve 2 '' --symbol f
    has err "'symbol' cannot be used with 'command'"
    serve 2 '' --require 'errno = yes'
    serve 2 '' --processes 0
    exits 2 ulpscope time --command ./server "${SQUARE[@]}"
    has err "'command' cannot be timed"
}

test_the_gate_diff_variants_and_shards_take_a_command() {
    serve 0 ''
    printf '%s\n' 'reference = x*x' 'interval = [1.24, 1.26]' 'formula = x*x' '[require]' 'same_bits = yes' \
        '[variant here]' '[variant piped]' 'command = ./server' >f.approx
    exits 0 ulpscope check f.approx --baseline kept --update
    exits 0 ulpscope check f.approx --baseline kept --strict --cache cache
    exits 0 ulpscope diff f.approx@here f.approx@piped
    ulpscope verify f.approx@piped --shard 1/2 >1.json
    ulpscope verify f.approx@piped --shard 2/2 >2.json
    cmp <(ulpscope merge 1.json 2.json) <(ulpscope verify f.approx@piped)
    sed -i 's|./server|& farewell|' f.approx
    exits 1 ulpscope diff f.approx@here f.approx@piped
    has out 'wrote more than its results'
    exits 1 ulpscope check f.approx --baseline kept --cache cache
}

slow_test_a_hang_has_its_input() {
    serve 1 hang --timeout 1 --json
    holds '.code.fault | .kind == "hang" and .x == "0x1.4p+0" and .inputs_in_call == 1'
}

long_test_a_short_or_unflushed_answer_is_named() {
    serve 2 short --timeout 1
    has err 'answered short'
    has err '4 bytes came where 8 were due'
    serve 2 buffer --timeout 1
    has err 'It must flush its output'
    serve 1 drop --timeout 1
    has out 'answered short at x = 0x1.4p+0'
    exits 2 ulpscope verify --command 'sleep 100' "${SQUARE[@]}" --timeout 1
    has err 'hung (no answer in 5 s) before it took an input'
}

long_test_a_large_call_that_is_only_slow_is_no_hang() {
    SQUARE=(--reference 'x*x' --interval '[2^-8, 1.025]')
    serve 0 slow --timeout 1 --require 'ulp = 0.5'
}

run_tests
