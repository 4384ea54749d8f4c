# shellcheck shell=bash source=tests/support/commands.sh
# Recorded results through each command, and the inputs to record them at.
. "$(dirname "$0")/../support/commands.sh"

SINE=$ROOT/approx/cheap-sin-q15.approx

# record FILE COUNT [OFFSET]: the round trip through a device, with the offset added to one result.
record() {
    ulpscope inputs "$SINE" --count "$2" --out inputs.h
    cat >device.c <<END
#include "inputs.h"
#include "$ROOT/approx/cheap_sin_fixed.h"
#include <stdio.h>
int main(void) {
    for (int i = 0; i < ULPSCOPE_INPUT_COUNT; i++)
        printf("%d %d\r\n", ulpscope_x[i], cheap_sin_q15(ulpscope_x[i]) + (i == 50 ? ${3:-0} : 0));
}
END
    cc -Wall -Wextra -Wconversion -Werror device.c -o device
    ./device >"$1"
}

test_a_recording_of_every_input_has_the_figures_of_the_code() {
    record all.log 65536
    ulpscope verify "$SINE" --json >code.json
    exits 0 ulpscope verify "$SINE" --results all.log --json
    holds "(.q15 | del(.recorded)) == $(jq .q15 code.json) and .q15.coverage == \"exhaustive\""
    holds '[.requirements[].proved] | all'
    sed -i 777d all.log
    exits 0 ulpscope verify "$SINE" --results all.log --json
    holds '.q15 | .coverage == "recorded" and .inputs == 65535 and .max_abs.lower_bound and .average == null'
    holds '[.requirements[] | select(.proved) | .name] == ["exact_at"]'
    exits 0 ulpscope verify "$SINE" --results all.log --except 'x == -1 + 776/32768' --json
    holds '.q15 | .coverage == "exhaustive" and .excepted == 1'
}

test_some_rows_give_lower_bounds_and_say_so() {
    record some.log 500
    exits 0 ulpscope verify "$SINE" --results some.log
    has out 'x in column 1 as raw integers, the result in column 2 as raw integers'
    has out 'recorded at 500 of the 65,536 inputs'
    has out 'pass  abs <= 1e-4, on the recorded inputs only'
    record bad.log 500 9
    exits 1 ulpscope verify "$SINE" --results bad.log --json
    local raw
    raw=$(sed -n '51s/ .*//p' bad.log)
    holds '[.requirements[] | select(.pass | not) | [.name, .violations]] == [["abs", 1], ["symmetry", 2]]'
    exits 1 ulpscope verify "$SINE" --results bad.log --at "raw $raw"
    printf '1 3\n2 6\n' >few.log
    exits 2 ulpscope verify "$SINE" --results few.log --at 'raw 3'
    has err 'no result is recorded for this input'
}

test_a_requirement_that_no_row_bears_on_does_not_pass() {
    printf '%s\n' 1,2 2,4 4,7 8,6 >f.csv
    local line=(ulpscope verify --results f.csv --reference '2*x' --type int8)
    undecided() {
        exits 1 "${line[@]}" --interval "$1" --require "$2"
        has out "not decided, because $3"
    }
    undecided all 'symmetry = odd' 'no input is recorded together with its negative'
    undecided '[1, 2]' 'symmetry = odd' 'no input is recorded together with its negative'
    undecided all 'abs = 1 on [20, 30]' 'too few inputs are recorded'
    undecided all 'exact_at = 1, 3' 'not each of its inputs is recorded'
    undecided all 'rms = 100' 'it needs the whole interval'
    exits 0 "${line[@]}" --interval '[1, 2]' --require 'rms = 0.1'
    has out 'of which 2 outside the interval are skipped'
    echo -1,-2 >>f.csv
    exits 0 "${line[@]}" --interval '[1, 2]' --require 'symmetry = odd'
    has out 'only where -x is recorded too'
    exits 1 "${line[@]}" --interval all --require 'monotonic = increasing'
    has out 'and the next recorded input gives 6'
    exits 1 "${line[@]}" --interval all --require 'monotonic = increasing' --at 4
    exits 2 "${line[@]}" --interval '[20, 30]'
    has err 'none of the 5 rows of f.csv lies in the interval'
}

test_two_results_for_one_input_are_a_finding() {
    printf '%s\n' x,y 3,6 1,2 3,6 2,4 1,2 3,7 >f.csv
    local line=(ulpscope verify --results f.csv --reference '2*x' --interval all)
    exits 1 "${line[@]}" --json
    holds '.code.unstable | .depends_on == "row" and .x == "0x1.8p+1" and .lines == [2, 7]'
    holds '.float32 | .inputs == 3 and .recorded.rows == 6 and .recorded.conflicts == 1'
    exits 1 "${line[@]}" --at 3
    has out 'Two results are recorded for x = 0x1.8p+1'
    exits 0 "${line[@]}" --except 'x == 3'
}

write_variants() {
    printf '%s\n' "include = $SINE" '[require]' 'same_bits = yes' '[variant host]' '[variant board]' \
        'results = board.log' >f.approx
}

test_variants_and_diff_compare_only_what_is_recorded() {
    write_variants
    record board.log 500
    exits 0 ulpscope verify f.approx
    has out 'same_bits = yes, only where results are recorded'
    exits 0 ulpscope diff f.approx@host f.approx@board --json
    holds '.inputs == 500 and .coverage == "recorded"'
    record board.log 500 1
    exits 1 ulpscope verify f.approx --json
    jq -se '[.[].requirements[] | select(.name == "same_bits") | .violations] == [1, 1]' out >/dev/null
    exits 1 ulpscope diff f.approx@board f.approx@host --json
    holds '.inputs == 500 and .differing == 1 and .max_steps == 1'
    head -n 100 board.log >other.log
    printf '%s\n' '[variant other]' 'results = other.log' >>f.approx
    exits 0 ulpscope diff f.approx@board f.approx@other --json
    holds '.inputs == 100'
    echo '0 1' >>other.log
    exits 1 ulpscope diff f.approx@board f.approx@other
    has out 'has two results at x = 0'
}

test_doubles_that_would_be_searched_are_compared_where_recorded() {
    printf '%s\n' 0.5,0.25 3,9 5,26 >f.csv
    printf '%s\n' 'reference = x*x' 'interval = all' 'type = float64' '[variant a]' 'formula = x*x' \
        '[variant b]' 'results = f.csv' >f.approx
    exits 1 ulpscope diff f.approx@a f.approx@b --json
    holds '.inputs == 3 and .differing == 1 and .a_nearer == 1'
}

test_the_gate_holds_a_recording_to_its_baseline() {
    printf '%s\n' "include = $SINE" 'results = board.log' >f.approx
    local gate=(ulpscope check f.approx --baseline kept --cache cache)
    record board.log 500
    exits 0 "${gate[@]}" --update
    sort -o board.log board.log
    exits 0 "${gate[@]}" --strict
    exits 0 "${gate[@]}" --quick
    record board.log 500 9
    exits 1 "${gate[@]}"
    has out 'the largest absolute error grew'
    record board.log 400
    exits 1 "${gate[@]}"
    has out "the 400 recorded inputs are not the baseline's 500"
    record board.log 65536
    exits 0 "${gate[@]}" --update
    exits 0 "${gate[@]}" --strict
    has out cached
    record board.log 500
    exits 1 "${gate[@]}"
}

test_shards_and_a_report_take_a_recording() {
    needs gnuplot
    record board.log 20000 9
    printf '%s\n' "include = $SINE" 'results = board.log' '[require]' 'monotonic = increasing' >f.approx
    local shard
    for shard in 1 2 3; do
        ulpscope verify f.approx --shard $shard/3 >$shard.json
    done
    exits 1 ulpscope report f.approx --out report
    has report/index.html 'recorded'
    exits 1 ulpscope verify f.approx
    mv out whole
    rm board.log
    exits 1 ulpscope merge 1.json 2.json 3.json
    cmp out whole
}

test_a_few_rows_beat_no_other_approximation() {
    needs gnuplot
    printf '%s\n' 'reference = x*x' 'interval = [1, 1.01]' 'formula = x*x' >whole.approx
    echo 1,1 >f.csv
    printf '%s\n' 'include = whole.approx' 'results = f.csv' 'operations = 1' >row.approx
    exits 0 ulpscope report whole.approx row.approx --out report
    sed -n '/Worth having/,/^$/p' report/summary.md | grep -q '^| whole '
}

test_npy_either_way_round_and_with_fields() {
    needs_numpy
    local pair=(--reference 'y*x' --interval '[-4, 4]' --type float32)
    ulpscope inputs "${pair[@]}" --count 300 --out in.npy
    ulpscope inputs "${pair[@]}" --count 300 --out in.csv
    ulpscope inputs "${pair[@]}" --type-y int8 --count 300 --out mixed.npy
    "$PYTHON" - <<'END'
import numpy as np
y, x = np.load("in.npy").T
assert (np.loadtxt("in.csv", "f4", delimiter=",", skiprows=1) == np.load("in.npy")).all()
rows = np.column_stack([y, x, y*x])
np.save("rows.npy", rows)
np.save("columns.npy", [y, x, y*x])
np.save("fortran.npy", np.asfortranarray(rows).astype(">f8"))
np.save("turned.npy", rows.T)
np.save("bits.npy", rows.view("u4"))
np.save("fields.npy", np.rec.fromarrays([y*x, x, y], names="result,x,y"))
np.savetxt("text.npy", rows, header="y x product")
np.save("square.npy", rows[:3])
np.save("flat.npy", x)
mixed = np.load("mixed.npy")
assert mixed.dtype == [("y", "i1"), ("x", "f4")] and len(mixed) == 300
END
    exits 0 ulpscope verify "${pair[@]}" --results rows.npy --require 'steps = 0' --json
    holds '.float32 | .inputs == 300 and .max_ulp.value > 0.4'
    local name figures
    figures=$(jq .float32 out)
    for name in columns fortran turned bits fields text; do
        exits 0 ulpscope verify "${pair[@]}" --results $name.npy --json
        holds ".float32 == $figures"
    done
    head -c -5 rows.npy >cut.npy
    for name in 'square:is square' 'flat:side by side' 'cut:is cut off'; do
        exits 2 ulpscope verify "${pair[@]}" --results "${name%:*}.npy"
        has err "${name#*:}"
    done
}

test_inputs_are_special_then_hard_then_spread_and_can_be_listed() {
    local sine=(--reference 'sin(x)' --type float64)
    ulpscope inputs "${sine[@]}" --interval all >list
    (($(sort -u list | wc -l) == 10000))
    head -n 50 list | grep -qx -- -inf
    # The double that is nearest of all to a multiple of pi/2; see Muller, Elementary Functions.
    grep -qx 0x1.6ac5b262ca1ffp+849 list
    exits 0 ulpscope verify "${sine[@]}" --interval all --formula x --effort 0.001 --inputs list --json
    holds '.float64.listed | .inputs == 10000 and .outside == 0'
    ulpscope inputs "${sine[@]}" --interval '[0, 10]' --except 'x > 4 && x < 5' --count 2000 --out in.csv
    awk 'NR > 1 { count[int($1)]++ } END { for (i = 0; i < 10; i++) if (i == 4 ? count[i] > 1 : count[i] < 20) exit 1 }' in.csv
}

test_inputs_as_c_are_those_of_the_list() {
    local type
    for type in float32 float64 float16 q31; do
        ulpscope inputs --reference 'exp(x)' --interval all --type $type --count 200 --out inputs.h
        ulpscope inputs --reference 'exp(x)' --interval all --type $type --count 200 --out inputs.csv
        cat >same.c <<'END'
#include "inputs.h"
#include <stdio.h>
#include <string.h>
int main(void) {
    for (int i = 0; i < ULPSCOPE_INPUT_COUNT; i++) {
        unsigned long long bits = 0;
        memcpy(&bits, &ulpscope_x[i], sizeof *ulpscope_x);
        printf("0x%llx 0\n", bits);
    }
}
END
        cc -std=c99 -pedantic -Wall -Wextra -Werror same.c -o same
        ./same >from_c.txt
        sed '1s/$/,result/; 2,$s/$/,0/' inputs.csv >from_csv.txt
        exits 0 ulpscope verify --reference x --interval all --type $type --results from_c.txt --json
        hash=$(jq -e ".$type.recorded.hash" out)
        exits 0 ulpscope verify --reference x --interval all --type $type --results from_csv.txt --json
        holds ".$type.recorded.hash == $hash"
    done
}

test_inputs_never_replace_a_recording() {
    printf '%s\n' 'reference = x' 'interval = all' 'results = board.csv' >f.approx
    exits 0 ulpscope inputs f.approx --count 5
    echo 1,1 >board.csv
    exits 2 ulpscope inputs f.approx --out board.csv
    has board.csv 1,1
    exits 2 ulpscope inputs f.approx --out inputs.xlsx
    exits 2 ulpscope inputs f.approx --count 0
}

run_tests
