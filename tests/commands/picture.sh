# shellcheck shell=bash source=tests/support/commands.sh
. "$(dirname "$0")/../support/commands.sh"

test_each_format_leaves_one_file() {
    needs gnuplot
    small f.approx
    for format in svg PNG pdf; do
        exits 0 ulpscope verify f.approx --plot "new/it's.$format" --json
        holds .pass
    done
    has "new/it's.svg" 'f: error'
    has "new/it's.PNG" PNG
    has "new/it's.pdf" %PDF
    (($(find new -type f | wc -l) == 3))
}

# The error is x - 1 below 1.5 and 0 from there on, so the ramp ends in the middle.
test_the_terminal_shows_where_the_error_is() {
    exits 0 env PATH=/nowhere "$ULPSCOPE" verify --formula 'x < 1.5 ? 2*x - 1 : x' --reference x --interval '[1, 2]' --plot -
    grep -qx ' *0.5 | \{31\}#\{2,3\}' out
    grep -qx ' *0 |#\{2,3\}-\{29,31\}#\{33,34\}' out
    grep -qx ' *1 *x *2' out
    (($(wc -L <out) <= 80))
}

test_odd_results_and_pairs_are_sketched() {
    while read -r formula reference interval type mark; do
        exits 0 ulpscope verify --formula "$formula" --reference "$reference" --interval "$interval" --type "$type" --plot -
        grep -q " |.*$mark" out
    done <<'END'
x x [1,1] float32 #
x^9 exp(x) all float16 !
x*y x+y [0,4] e4m3 #
sqrt(x) log(x) [-2,-1] float16 -
END
}

test_bad_uses_are_refused_before_the_sweep() {
    small f.approx
    while IFS='|' read -r flags cause; do
        # shellcheck disable=SC2086
        exits 2 ulpscope verify f.approx $flags
        has err "$cause"
        is_empty out
    done <<'END'
--plot f.jpg|ends in none of
--plot - --json|would spoil --json
--plot f.svg f.approx|takes one approximation
--plot f.svg --at 0.5|draws a whole sweep
--plot f.approx/f.svg|f.approx
END
}

run_tests
