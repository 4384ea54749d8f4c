# shellcheck shell=bash source=tests/support/commands.sh
. "$(dirname "$0")/../support/commands.sh"

test_the_json_has_its_keys() {
    exits 0 ulpscope verify "$ROOT/approx/sin-chebyshev.approx" --json
    holds '.format == 1 and .name == "sin-chebyshev" and .pass'
    holds '.exact.max_abs | .lower <= .value and .value <= .upper and .upper < 1e-4 and (.x - 0.358012 | fabs) < 1e-6'
    holds '.exact.max_rel.x == 0 and (.exact.extrema | length) == 3 and .exact.extrema[0].error < 0'
    holds '.float32 | .inputs == 1070141403 and .exhaustive and .max_abs.x == "0x1.6eac8ap-2" and .max_ulp.value > 5979'
    holds '.float32 | .histogram[0] == {steps: 0, count: 4989} and .histogram[-1].steps == 8192'
    holds '.float32 | ([.histogram[].count] | add) + .special.matches + .special.mismatches == .inputs'
    holds '.float32.ends[1].x == "0x1.921fb6p+0" and .float32.output_range == ["0x0p+0", "0x1p+0"]'
    holds '.requirements[2] | .name == "range" and .pass and .violations == 0 and .x == null'
}

test_a_failure_has_a_count_and_a_witness() {
    small f.approx
    exits 1 ulpscope verify f.approx --require 'abs = 2e-4' --require 'range = [0, 0.6]' --require 'exact_at = 0.5' \
        --require 'symmetry = even' --require 'monotonic = decreasing' --claim 'ulp = 1' --json
    holds '[.requirements[].pass] == [false, false, false, false, false] and (.claims[0].pass | not)'
    holds '.requirements[3] | .violations == 4194305 and .x == "0x1p-1"'
    exits 0 ulpscope verify f.approx --claim 'ulp = 1'
    has out 'exceeded published claim: ulp <= 1'
}

test_the_output_is_the_same_however_it_is_made() {
    small f.approx
    exits 0 ulpscope verify f.approx --json --threads 1
    mv out expected
    for options in '--threads 2' '--threads 7' '--vector portable'; do
        # shellcheck disable=SC2086
        exits 0 ulpscope verify f.approx --json $options
        cmp out expected
    done
    exits 0 ulpscope verify f.approx --interval '[0.5, 0.501]' --engine mpfr --json
    mv out expected
    exits 0 ulpscope verify f.approx --interval '[0.5, 0.501]' --json
    cmp out expected
}

test_a_locale_with_a_decimal_comma_changes_nothing() {
    needs localedef
    localedef -i de_DE -f ISO-8859-1 "$PWD/de_DE" || missing 'locale sources'
    german=(env LOCPATH="$PWD" LC_ALL=de_DE)
    [[ $("${german[@]}" printf '%.1f' 1) == 1,0 ]]
    small f.approx
    for format in --json --binades; do
        exits 0 ulpscope verify f.approx --interval '[0.5, 0.501]' $format
        mv out expected
        exits 0 "${german[@]}" ulpscope verify f.approx --interval '[0.5, 0.501]' $format
        cmp out expected
    done
}

test_flags_and_files_agree() {
    small formula.approx
    exits 0 ulpscope verify formula.approx
    mv out expected
    exits 0 ulpscope verify --reference 'sin(x)' --interval='[0.5, 0.75]' --formula 'x + B*x^3' --let 'B = -0.1625'
    cmp out expected
}

test_it_fits_a_screen() {
    exits 0 ulpscope verify "$ROOT/approx/sin-hermite.approx" --quick
    (($(sed '/^Spectrum/,/^$/d' out | wc -l) <= 34 && $(sed -n '/^Spectrum/,/^$/p' out | wc -l) <= 5 && $(wc -L <out) <= 80))
    is_empty err
}

test_quick_figures_are_marked() {
    small f.approx
    exits 0 ulpscope verify f.approx --quick --require 'abs = 1'
    has out 'lower bound'
    has out 'absolute  >= '
    has out 'on the sample only'
    exits 0 ulpscope verify f.approx --quick --json
    holds '.float32 | (.exhaustive | not) and .inputs < .interval_inputs and .max_abs.lower_bound'
}

test_one_input_in_three_spellings() {
    small f.approx
    exits 1 ulpscope verify f.approx --at 0.625 --require 'ulp = 1'
    has out 'FAIL  ulp <= 1'
    mv out expected
    for input in 0x1.4p-1 0x3f200000 0.625f; do
        exits 1 ulpscope verify f.approx --at $input --require 'ulp = 1'
        cmp out expected
    done
    exits 0 ulpscope verify f.approx --at -0 --json
    holds '.at.x == "-0x0p+0" and .at.steps == 0'
    exits 2 ulpscope verify f.approx --at 0x3f2
}

test_bad_input_is_exit_2_before_any_work() {
    small good.approx
    small bad.approx 'titel = x'
    exits 2 ulpscope verify good.approx bad.approx
    has err "bad.approx:4:1: unknown key 'titel'; did you mean 'title'?"
    is_empty out
    exits 2 ulpscope verify --formula 'x +' --reference x --interval all
    has err '--formula:1:4: expected'
    exits 2 ulpscope verify good.approx --treads 2
    has err "did you mean '--threads'?"
    exits 2 ulpscope verify good.approx --threads 0
    exits 2 ulpscope verfy
    exits 2 ulpscope verify
    exits 2 ulpscope verify absent.approx
    exits 2 ulpscope verify .
    exits 2 ulpscope verify /dev/zero
    exits 2 ulpscope verify "$ULPSCOPE"
}

test_an_unused_name_is_a_warning() {
    small f.approx
    echo 'C = 1' >>f.approx
    exits 0 ulpscope verify f.approx --json
    has err "f.approx:6:1: warning: 'C' is never used"
    holds .pass
}

test_limits_are_refused_under_a_memory_cap() {
    # ASan reserves terabytes of addresses, so it gets a cap of its own.
    export ASAN_OPTIONS=$ASAN_OPTIONS:hard_rss_limit_mb=1000
    nm "$ULPSCOPE" | grep -q __asan_init || ulimit -v 1000000
    for formula in '1e999999999*x' '9^9^9^9' 'exp(exp(exp(exp(9))))*x' 'sin(exp(1e9))*x' '(x^1000)^1000'; do
        exits 2 ulpscope verify --formula "$formula" --reference x --interval all
    done
}

test_every_command_has_help_with_an_example() {
    for command in verify init report time check diff fit tune emit inputs merge paper; do
        exits 0 ulpscope $command --help
        has out 'Example:'
        (($(wc -L <out) <= 80))
    done
    exits 0 ulpscope --version
    has out 'ulpscope 1.'
}

test_a_slow_reference_is_announced() {
    announces 'about 100% of the inputs must be done one by one' --formula 1 --reference 'sin(x^2)' --interval '[1e10, 1e30]'
}

test_a_terminal_gets_colour_and_progress() {
    needs script
    small f.approx
    export TERM=xterm
    script -qec 'ulpscope verify f.approx' out >/dev/null
    has out $'\e[1m'
    NO_COLOR=1 script -qec 'ulpscope verify f.approx' out >/dev/null
    lacks out $'\e'
    script -qec 'timeout 2 ulpscope verify f.approx --engine mpfr --interval 1e-3:1' out >/dev/null || true
    has out ' left'
}

test_a_failed_write_is_an_error() {
    small f.approx
    status=0
    ulpscope verify f.approx >/dev/full 2>err || status=$?
    ((status == 2))
    has err 'cannot write to standard output'
    # The reader has gone before the writer starts.
    exec {closed}> >(true)
    wait $!
    ulpscope verify f.approx 1>&"$closed" 2>err || status=$((status + $?))
    ((status == 4))
}

test_min_and_max_agree_with_themselves_at_nan() {
    for text in 'max(x, 0)' 'min(max(x, -1), 0.1)' 'max(sqrt(x), x)'; do
        exits 0 ulpscope verify --formula "$text" --reference "$text" --interval all --require 'ulp = 0.5' --quick --json
        holds '.float32.special.mismatches == 0'
        lacks err MPFR
    done
    exits 0 ulpscope verify --formula 'max(x, 0)' --reference 'max(x, 0)' --interval all --require 'ulp = 0'
}

run_tests
