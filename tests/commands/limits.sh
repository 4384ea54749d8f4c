# shellcheck shell=bash source=tests/support/commands.sh
# Limits that hold on a part, and limits that vary.
. "$(dirname "$0")/../support/commands.sh"

# The error of x against x + x^2/16 is x^2/16, and the formula is infinite at 3.
parts() {
    printf '%s\n' 'reference = x + x^2/16' 'interval = [1, 4]' 'formula = x + 0/(x - 3)' '[require]' "$@" >p.approx
}

test_a_limit_holds_only_on_its_part() {
    parts 'abs = 1/4 on [1, 2]' 'abs = 1/4 on [1.5, 2.5]' 'abs = 1 on [2.5, 9]' 'rel = 1/9 on 0..2'
    exits 1 ulpscope verify p.approx --json
    holds '[.requirements[].violations] == [0, 2097152, 1, 0]'
    holds '.requirements[1] | .x == "0x1.4p+1" and .holds_on == ["0x1.8p+0", "0x1p+1"]'
    holds '.requirements[2] | .x == "0x1.8p+1" and .holds_on == ["0x1.4p+1", "0x1.7ffffep+1"]'
    mv out whole
    for shard in 1 2 3; do
        ulpscope verify p.approx --shard $shard/3 >$shard.json
    done
    exits 1 ulpscope merge 1.json 2.json 3.json --json
    cmp out whole
    exits 1 ulpscope verify p.approx --at 2.25
    has out 'FAIL  abs <= 1/4 on [1.5, 2.5]'
    lacks out 'on [1, 2]'
    exits 0 ulpscope verify p.approx --at 3.5
}

test_a_flag_replaces_the_limit_of_the_same_part() {
    parts 'abs = 0 on [1, 2]' 'abs = 1 on [3.5, 4]'
    exits 0 ulpscope verify p.approx --json --require 'abs = 1 on [1,2]' --require 'abs = 2 on [1, 2.5]'
    holds '[.requirements[].value] == ["1 on [1,2]", "1 on [3.5, 4]", "2 on [1, 2.5]"]'
    exits 0 ulpscope verify p.approx --json --interval '[3.5, 4]'
    has err "p.approx:5:1: warning: no input of the interval lies in this limit's part"
    holds '.definition.require == {"abs on [3.5, 4]": "1 on [3.5, 4]"}'
}

test_a_bad_part_is_named() {
    while IFS='|' read -r line message; do
        parts 'abs = 1 on [1, 2]' "$line"
        exits 2 ulpscope verify p.approx
        has err "$message"
    done <<'END'
abs = 2 on [1,2]|p.approx:6:1: 'abs' is given twice; the first is on line 5
abs = 1 on [5, 6]|p.approx:6:9: no input of the interval lies in this part
abs = 1 on [2, 1]|p.approx:6:12: the interval is reversed
abs = 1 on|p.approx:6:11:
abs = 1 in [1, 2]|unknown name 'in'; a limit may use x and ref, and end in 'on [a, b]'
abs = 1 on [1, x]|a constant is needed here
monotonic = increasing on [1, 2]|p.approx:6:24: 'monotonic' holds on the whole interval
END
    mapfile -t many < <(seq -f 'abs = 1 on [1, %g]' 33)
    parts "${many[@]}"
    exits 2 ulpscope verify p.approx
    has err 'more than the limit of 32 requirements'
}

test_a_let_name_wins_over_a_new_word() {
    parts 'abs = 2 on' '[let]' 'on = 3'
    exits 0 ulpscope verify p.approx --interval '[1, 2]' --json
    holds '.requirements[0].value == "2 on"'
}

# The count is from an independent loop on MPFR.
test_a_tolerance_of_two_terms_has_its_exact_count() {
    printf '%s\n' 'reference = exp(x)' 'interval = [1/4, 4]' 'formula = (((((((((1 + x/256)^2)^2)^2)^2)^2)^2)^2)^2)' \
        '[require]' 'abs = 1e-3 + 1e-2*abs(ref)' >e.approx
    exits 1 ulpscope verify e.approx --json
    holds '.requirements[0].violations == 7185919'
}

# The largest error is at 4, but x^2/16 is furthest above x^4/64 at 1.
test_the_witness_exceeds_its_limit_by_the_largest_factor() {
    parts 'abs = x^4/64' 'abs = (ref - x)/2 on [1, 1 + 2^-10]' 'abs = 2 - x on [1, 2.5]'
    exits 1 ulpscope verify p.approx --json --formula x
    holds '.requirements[0] | .violations == 8388608 and .x == "0x1p+0" and .factor == 4 and .limit == 1/64'
    holds '.requirements[1] | .violations == 8193 and .x == "0x1p+0" and .factor == 2'
    holds '.requirements[2] | .x == "0x1.4p+1" and .limit == 0 and .factor == null'
    exits 1 ulpscope verify p.approx --formula x
    has out '4 times the limit there, 0.015625'
    has out 'where the limit allows none'
    exits 1 ulpscope verify p.approx --at 1.5
    has out '1.777778 times the limit there'
}

test_ref_is_for_limits_and_is_clamped() {
    exits 2 ulpscope verify --reference x --interval all --formula 'ref'
    has err "only a limit can use"
    set -- --reference '4*x' --formula x --type q7 --arithmetic float32 --interval '[0.5, 1]'
    exits 0 ulpscope verify "$@" --require 'abs = ref - x'
    exits 1 ulpscope verify "$@" --require 'abs = 0.99*(ref - x)' --json
    holds '.requirements[0].violations == 63'
}

test_a_limit_that_slows_the_sweep_gets_a_forecast() {
    announces 'must be done one by one' --reference 'x + pi' --formula x --interval '[-1, 1]' --require 'abs = pi'
}

test_limits_are_drawn_on_the_plots_of_their_errors() {
    needs gnuplot
    parts 'abs = x/2 on [2, 4]' 'ulp = 1e6*x'
    exits 1 ulpscope report p.approx --out r --plots r
    has r/p-error.svg 'absolute limit'
    has r/p-ulp.svg 'ULP limit'
    grep -qx '2 1' r/p-error.dat
    grep -qx '4 4000000' r/p-ulp.dat
}

# The error is x^4/24 - x^6/720 + ...
test_an_exact_limit_may_vary_or_hold_on_a_part() {
    set -- --formula '1 - x^2/2' --reference 'cos(x)' --interval '[-1, 1]' --quick
    exits 0 ulpscope verify "$@" --require 'exact_abs = x^4/23' --require 'exact_abs = 2.6e-3 on [-0.5, 0.5]' \
        --require 'exact_abs = 0.0404 on [0.5, 9]' --require 'exact_rel = x^4/23/ref'
    exits 1 ulpscope verify "$@" --require 'exact_abs = x^4/25' --require 'exact_abs = 2.5e-3 on [0, 0.5]' \
        --require 'exact_rel = x on [-0.5, 1]'
    has out 'the maximum of the error over the limit is 1.041666667 at x = 0, proved'
    has out 'the maximum is 2.58256189e-3 at x = 0.5, proved'
    has out 'FAIL  exact_rel'
}

test_a_figure_that_looks_like_its_limit_is_said_to_be_just_over() {
    set -- --formula 1 --reference '1 + 2^-24 + x/2^70' --interval '[1, 1.00001]'
    exits 1 ulpscope verify "$@" --require ulp=0.5 --require 'abs = 2^-24 + 0*x' --require 'exact_abs = 2^-24*(1 - 1e-13)'
    has out 'error just over 0.5 at'
    has out 'just over 1 times the limit'
    has out 'that is just over the limit'
    exits 1 ulpscope verify "$@" --require ulp=0.5 --at 1
    has out 'error just over 0.5'
    exits 1 ulpscope verify --formula 0.1 --reference 0.1 --interval '[1, 1.00001]' --require 'range = [0, 0.1]' --require rms=1.490116e-9
    has out '0.10000000149'
    has out 'the RMS error is just over 1.490116e-9'
    exits 1 ulpscope verify "$@" --require ulp=0.4
    lacks out 'just over'
}

run_tests
