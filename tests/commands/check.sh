# shellcheck shell=bash source=tests/support/commands.sh
. "$(dirname "$0")/../support/commands.sh"

gate() {
    local status=$1
    shift
    exits "$status" ulpscope check f.approx --baseline base "$@"
}

start() {
    small f.approx
    gate 0 --update
}

# mutant NAME KEY VALUE [FLAG]: the catalogue's file with one line changed, and without the
# requirements, so that the comparison alone must catch it.
mutant() {
    sed -e "s|^$2 = .*|$2 = $3|" -e '/^\[require\]/,$d' "$ROOT/approx/$1.approx" >"$1.approx"
    jq 'del(.definition.require) | .requirements = []' "$ROOT/reports/baseline/$1.json" >"$1.json"
    exits 1 ulpscope check "$1.approx" --baseline . "${@:4}"
    lacks out 'requirement'
    has out "+ $2 = $3"
}

long_test_mutations_of_the_papers_polynomials_are_caught() {
    while read -r name key dropped flipped moved; do
        mutant "$name" "$key" "$dropped"
        has out 'grew'
        mutant "$name" "$key" "$flipped"
        has out 'grew'
        mutant "$name" "$key" "$moved" --strict
    done <<'END'
sin-taylor C 1/12 -1/120 1/120+2^-30
sin-hermite a 4/pi^3*(pi-5) 4/pi^3*(2*pi+5) 4/pi^3*(2*pi-5)+2^-26
sin-unit-slope C 7.59417840901e-3 -7.592417840901e-3 7.592417840901e-3+2^-31
sin-chebyshev B -0.165563385816708 0.1655633385816708 -0.1655633385816708+2^-26
END
}

test_a_failure_reads_like_a_diff_and_can_be_reproduced() {
    start
    sed -i 's/-0.1625/-0.162/' f.approx
    gate 1
    has out 'FAIL  f.approx:5'
    has out '- B = -0.1625'
    has out '+ B = -0.162'
    grown=$(sed -n 's/.*absolute error grew: .* -> \([0-9.]*\).*/\1/p' out)
    exits 0 bash -c "$(sed -n 's/.*to see it: //p' out)"
    has out "absolute error     ${grown%?}"
}

test_an_improvement_passes_unless_strict() {
    start
    gate 0 --strict
    sed -i 's/-0.1625/-0.16255/' f.approx
    gate 0
    has out 'improved'
    gate 1 --strict
}

test_spelling_is_no_change() {
    start
    sed -i 's/-0.1625/-1.625e-1f/; s/sin(x)/sinf( x )/; s/\[0.5, 0.75\]/0.5..3\/4/' f.approx
    gate 0 --strict
    has out 'no result did'
}

test_a_narrower_interval_or_another_reference_fails() {
    start
    sed -i 's/0.75/0.7/' f.approx
    gate 1
    has out 'interval shrank'
    small f.approx
    sed -i 's/sin(x)/x + B*x^3/' f.approx
    gate 1
    has out 'reference changed'
}

test_more_mismatches_fail() {
    printf '%s\n' 'reference = x' 'interval = [1, 1.001]' 'formula = x + 0*sqrt(x - A)' '[let]' 'A = 1.0001' >f.approx
    gate 0 --update
    sed -i 's/1.0001/1.0002/' f.approx
    gate 1
    has out 'mismatches grew'
}

test_a_baseline_that_cannot_be_used_fails() {
    small f.approx
    gate 1
    has out 'missing'
    gate 0 --update
    cp base/f.json good.json
    head -c 200 good.json >base/f.json
    gate 1
    has out 'not valid JSON'
    for edit in 'del(.float32.max_ulp)' '.float32.max_abs.value = "1"' 'del(.float32.checksum)' '{}' '.float32.inputs = 5'; do
        jq "$edit" good.json >base/f.json
        gate 1
    done
    ulpscope verify f.approx --quick --json >base/f.json
    gate 1
    has out 'from --quick'
    jq '.format = 2' good.json >base/f.json
    gate 1
    has out 'newer'
    gate 1 --update
    holds '.format == 2' base/f.json
}

test_a_gate_that_checks_nothing_fails() {
    exits 2 ulpscope check --baseline base
    exits 2 ulpscope check ./*.approx --baseline base
    small f.approx
    exits 2 ulpscope check f.approx
    gate 2 --quick --update
    gate 1 --quick
    mkdir other
    small other/f.approx
    gate 1 other/f.approx
    has out "base/other/f.json: the baseline is missing"
}

test_an_update_is_stable_and_refuses_a_failed_requirement() {
    start
    cp base/f.json before.json
    gate 0 --update --threads 1 --vector portable
    cmp base/f.json before.json
    small g.approx
    printf '[require]\nabs = 1e-9\n' >>f.approx
    gate 1 --update g.approx
    cmp base/f.json before.json
    [[ $(ls -A base) == f.json ]]
}

test_a_full_disk_leaves_the_old_baseline() {
    start
    cp base/f.json before.json
    sed -i 's/-0.1625/-0.162/' f.approx
    (
        ulimit -f 1
        gate 2 --update
    )
    has err 'cannot write'
    cmp base/f.json before.json
    [[ $(ls -A base) == f.json ]]
}

test_junit_and_annotations_keep_text_as_text() {
    needs xmllint
    name=$'=a "b" <script>&,\n::error::c_d.approx'
    small "$name"
    exits 0 ulpscope check "$name" --baseline base --update
    sed -i 's/-0.1625/-0.162/' "$name"
    exits 1 env GITHUB_ACTIONS=true GITHUB_STEP_SUMMARY=step.md ulpscope check "$name" --baseline base --junit junit.xml
    [[ $(xmllint --xpath 'string(//testcase/@file)' junit.xml) == "$name" ]]
    [[ $(xmllint --xpath 'count(//failure)' junit.xml) == 1 ]]
    (($(grep -c '^ *::' out) == 1))
    has out '::error file==a "b" <script>&%2C%0A%3A%3Aerror%3A%3Ac_d.approx,line=5,'
    has step.md '&lt;script&gt;'
    has step.md '0 passed, 1 failed'
    exits 0 bash -c "$(sed -n 's/^ *to see it: //p' out)"
}

# Files that were written with each released format. They are never changed.
test_old_formats_still_open() {
    for folder in "$ROOT"/tests/formats/*/; do
        exits 0 ulpscope check "$folder"*.approx --baseline "$folder" --strict
        is_empty err
    done
}

test_a_requirement_that_asks_for_less_fails_until_an_update() {
    while IFS='|' read -r before after verdict; do
        small f.approx
        printf '[require]\n%b\n' "$before" >>f.approx
        gate 0 --update
        small f.approx
        printf '[require]\n%b\n' "$after" >>f.approx
        if [[ $verdict == kept ]]; then
            gate 0 --strict
        else
            gate 1
            has out "a requirement was $verdict"
            gate 0 --update
            gate 0 --strict
        fi
    done <<'END'
abs = 1e-3||deleted
abs = 1e-3|[claim]\nabs = 1e-3|deleted
abs = 1e-3|exact_abs = 1e-3|deleted
symmetry = odd||deleted
abs = 1e-3|abs = 1e-3 + 1e-30|loosened
ulp = 1e6|ulp = L\n[let]\nL = 2e6|loosened
exact_rel = 1e-2|exact_rel = 2e-2|loosened
range = [0, 1]|range = [-1, 0.9]|loosened
range = [0, 1]|range = all|loosened
exact_at = 0, 1e-9|exact_at = 0, 1e-10|loosened
abs = 1e-3|abs = 1e-3 on [0.5, 0.7]|loosened
abs = 1e-3|abs = 1e-3 on [0.5, 0.6]\nabs = 1e-3 on [0.6000001, 1]|loosened
abs = 1e-3 on [0.5, 0.6]\nabs = 2e-3 on [0.6, 1]|abs = 2e-3|loosened
abs = 1e-3|abs = 2e-3*x|changed, and may be looser
ulp = 1e6 + 2*abs(x)|ulp = 1e6 + 3*abs(x)|changed, and may be looser
abs = 1e-3 + 1e-2*abs(ref)|abs = 2e-3 + 1e-2*abs(ref)|changed, and may be looser
abs = 1e-2/x|abs = 1e-2/(x - 0.01)|changed, and may be looser
abs = 1 - 1e-2*x|abs = 1 - 0.9e-2*x|changed, and may be looser
abs = 1e-3|abs = 9e-4 on [0.6, 1]\nabs = 1e-3 on [0, 0.6]|kept
abs = 1e-3 on [0.5, 0.6]|abs = 1e-3|kept
abs = 2e-3|abs = 2e-3*x|kept
ulp = 1e6 + 2*abs(x)|ulp = abs(x)*1.9 + 1e6|kept
abs = 1e-3 + 1e-2*abs(ref)|abs = 0.9e-3 + 1e-2*abs(ref)|kept
abs = 1e-2/x|abs = 1e-2/(x + 0.01)|kept
abs = 1e-3|abs = 0.001f|kept
abs = pi/1000|abs = atan(1)/250|kept
abs = 1e-3|abs = 9e-4\nrel = 1|kept
range = [0, 1]|range = [0.1, 1]|kept
exact_at = 0|exact_at = 1e-9, 0|kept
END
}

# One input sets all three maxima, and the others lose a step or three.
test_a_worse_histogram_is_said() {
    printf '%s\n' 'reference = x' 'interval = [1, 1.5]' 'source = f.h' 'symbol = f' >f.approx
    spoil() {
        echo "static float f(float x) { return x == 1 ? 2 : x + $1*0x1p-23f; }" >f.h
    }
    spoil 0
    gate 0 --update
    spoil 1
    gate 0
    has out 'correctly rounded results fell: 4,194,304 -> 0'
    lacks out 'no figure is worse'
    gate 0 --update
    spoil 3
    gate 0
    has out 'results more than 2 steps off rose: 1 -> 4,194,305'
    lacks out 'no figure is worse'
    spoil 0
    gate 0
    has out 'no figure is worse'
}

test_a_baseline_without_a_file() {
    start
    small g.approx
    gate 0 g.approx --update --complete
    echo '{"other": "tool"}' >base/settings.json
    gate 0
    lacks out g.json
    gate 1 --complete
    rm g.approx
    gate 0
    has out 'note  base/g.json'
    has out '1 of 1 approximation holds'
    gate 1 --complete --junit junit.xml
    has out 'FAIL  base/g.json'
    has junit.xml '<failure message="no file was given'
    rm base/g.json
    gate 0 --complete
}

test_a_file_that_cannot_be_checked_is_an_error_and_stops_no_other() {
    needs xmllint
    small f.approx
    printf '%s\n' 'reference = x' 'interval = [1, 1.01]' 'source = code.h' 'symbol = f' >code.approx
    echo 'static float f(float x) { return x; }' >code.h
    set -- ulpscope check code.approx f.approx --baseline base --junit new/folder/junit.xml
    exits 0 "$@" --update
    for damage in 'echo "#error broken" >>code.h' 'rm code.h' 'sed -i 3s/source/sauce/ code.approx'; do
        eval "$damage"
        exits 2 env GITHUB_ACTIONS=true "$@"
        has out '::error file=code.approx,line=3,'
        has out 'pass  f.approx'
        has err 'code.approx:3:'
        [[ $(xmllint --xpath 'concat(//testcase[error]/@name, count(//testcase), //testsuite/@errors, //testsuite/@failures)' new/folder/junit.xml) == code210 ]]
    done
}

test_a_run_that_does_not_end_leaves_no_green_junit() {
    start
    gate 0 --junit junit.xml
    lacks junit.xml '<error'
    gate 2 --junit junit.xml --threads 0
    has junit.xml '<error message="--threads'
    gate 0 --junit junit.xml
    exits 137 timeout -s KILL 1 ulpscope check f.approx --baseline base --junit junit.xml --engine mpfr
    has junit.xml '<error message="the check did not run to its end'
    gate 2 --junit f.approx/junit.xml
    is_empty out
}

test_no_text_reaches_the_log_as_a_command() {
    export GITHUB_ACTIONS=true
    name='::warning::##[error]a'
    small "$name.approx"
    exits 0 ulpscope check "$name.approx" --baseline base --update
    small "$name.approx" 'title = "###[error]b ##vso[task.complete]"'
    sed -i 's/-0.1625/-0.162/' "$name.approx"
    exits 1 ulpscope check "$name.approx" --baseline base
    grep -v '^::error file=' out >log
    exits 0 bash -c "$(sed -n 's/^ *to see it: //p' out)"
    printf '#warning ##[error]\nstatic float f(float x) { return x; }\n' >code.h
    {
        ulpscope check "$name.approx" --baseline base | sed 's/^::error file=//' || true
        ulpscope verify "$name.approx" "$name.approx"
        ulpscope verify "$name.approx" --json | tee json
        ulpscope verify "$name.approx" --at 0.5
        ulpscope emit "$name.approx" || true
        ulpscope verify "$name.absent" || true
        ulpscope verify --source code.h --symbol f --reference x --interval '[1, 1]'
    } >>log 2>&1
    has log '[error]'
    exits 1 grep -E '##[a-z]*\[|^ *::' log
    holds '.definition.title == "###[error]b ##vso[task.complete]"' json
}

test_an_update_leaves_an_equal_baseline_alone() {
    start
    sed -i 's/"value": \([0-9.]*\),/"value": \1e0,/' base/f.json
    has base/f.json 'e0,'
    cp base/f.json before.json
    gate 0 --update
    cmp base/f.json before.json
}

run_tests
