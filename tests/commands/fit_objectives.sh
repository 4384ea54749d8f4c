# shellcheck shell=bash source=tests/support/fits.sh
. "$(dirname "$0")/../support/fits.sh"

QUARTER=('sin(x)' '[0, pi/2]')

# coefficient NAME VALUE TOLERANCE
coefficient() {
    holds "(.definition.let.$1 | tonumber) - ($2) | fabs <= $3"
}

slow_test_pinned_slopes_give_the_end_point_fit_of_the_paper() {
    for flags in '--pin-slope 0' '--fix 1=1' '--pin-slope 0 --error rms' '--fix 1=1 --error rel'; do
        # shellcheck disable=SC2086
        fits "${QUARTER[@]}" --terms 1,3,5 --pin pi/2 --pin-slope pi/2 $flags
        coefficient c1 1 1e-16
        coefficient c3 -0.16553878047471238786 1e-16
        coefficient c5 0.0074030612083868603403 1e-17
    done
}

# Value and slope at 1 leave one way for each: Taylor's line, Pade's quotient, and the form's line.
test_a_slope_is_pinned_in_any_shape() {
    set -- 'sqrt(x)' '[1, 1.01]' --pin 1 --pin-slope 1
    fits "$@" --degree 1 --centre 1
    coefficient c1 0.5 1e-15
    fits "$@" --terms 0/0,1
    coefficient d1 -1/3 1e-15
    fits "$@" --degree 1 --form 'x^2 + x*P'
    coefficient c1 -1.5 1e-15
    fits "$@" --degree 2 --pieces 2 --continuous
}

test_tuning_keeps_a_pinned_slope() {
    fits 'exp(x)' '[0, 1]' --type float16 --degree 2 --pin-slope 0 --tune
    has f.approx 'c1 = 0x1p+0' || has f.approx 'c1 = 0x1.004p+0' || has f.approx 'c1 = 0x1.ff'
}

# The normal equations of these are solved by hand.
test_least_squares() {
    fits 'x^2' '[1, 2]' --degree 1 --error rms
    coefficient c1 3 1e-14
    coefficient c0 -13/6 1e-14
    has f.approx 'Least RMS error in exact arithmetic: 0.074536.'
    has f.approx 'rms = 0.0746'
    fits 'x^3' '[-1, 2]' --terms 1 --error rms --type float16
    coefficient c1 11/5 1e-14
    fits 'x' '[1, 2]' --degree 0 --error rms --weight '1/x'
    coefficient c0 '2*(2 | log)' 1e-14
    fits 'x^2' '[1, 2]' --degree 1 --error rms --pin 1
    coefficient c1 2.75 1e-14
    fits 'x < 1.3 ? 0 : 1' '[1, 2]' --degree 0 --error rms
    coefficient c0 0.7 1e-14
    fits 'x^2' '[1, 2]' --degree 1 --pieces 4 --error rms
    has f.approx 'Least RMS error in exact arithmetic: 4.6585e-3.'
}

test_least_squares_beat_minimax_on_average() {
    set -- 'tanh(x)' '[2, 4]' --degree 1/1
    fits "$@"
    minimax=$(jq .float32.average.rms out)
    fits "$@" --error rms
    holds ".float32.average.rms < 0.95 * $minimax"
    fits 'exp(x)' '[1, 2]' --error rms --target 1e-3
    has f.approx 'c3 = '
    lacks f.approx 'c4 = '
}

slow_test_the_best_sfdr_of_three_terms() {
    fits "${QUARTER[@]}" --terms 1,3,5 --error sfdr
    coefficient c1 0.99973752 1e-8
    coefficient c3 -0.16581539 1e-8
    coefficient c5 0.00758157 1e-8
    has f.approx 'sfdr = 91.5'
    cmp <(grep '^c[135]' f.approx | cut -c1-14) <(grep '^c[135]' "$ROOT/approx/sin-sfdr.approx" | cut -c1-14)
    # Each of these only scales it.
    for flag in --pin=pi/2 --pin=0 --fix=1=1 '--require=range = [-1, 1]'; do
        fits "${QUARTER[@]}" --terms 1,3,5 --error sfdr "$flag"
        holds '.spectrum | (.sfdr_db - 91.523 | fabs) < 0.005 and (.gain_db | fabs) < 0.01'
    done
    fits 'cospi(x)' '[-0.5, 0.5]' --type float16 --arithmetic float32 --error sfdr --target 50
    has f.approx 'c4 = '
    lacks f.approx 'c6 = '
}

# At the best fit, as many harmonics are equal as there are terms to spare.
test_the_best_sfdr_of_a_whole_period() {
    fits '1 + sinpi(2*x + 0.1)' '[1, 2]' --centre 1.5 --degree 5 --error sfdr
    holds '.spectrum | [.harmonics[].db + .sfdr_db | select(. > -0.01)] | length >= 2'
    holds '(.spectrum.gain_db | fabs) < 0.001 and (.float32.average.bias | fabs) < 1e-5'
    best=$(jq .spectrum.sfdr_db out)
    fits '1 + sinpi(2*x + 0.1)' '[1, 2]' --centre 1.5 --degree 5 --error rms
    holds ".spectrum.sfdr_db < $best - 1"
}

test_what_does_not_go_together_is_refused() {
    while IFS='|' read -r status flags cause; do
        # shellcheck disable=SC2086
        exits "$status" ulpscope fit --reference 'sin(x)' --interval 0..pi/2 $flags
        has err "$cause"
    done <<'END'
2|--degree 3 --error thd|not abs, rel, ulp, rms or sfdr
2|--degree 3 --error rms --tune|--tune: it lowers the largest error
2|--degree 1 --pieces 2 --continuous --error rms|--continuous
2|--target 1e-3 --weight x --error rms|a weighted RMS error is not measured
2|--degree 2/2 --error sfdr|one polynomial
2|--target 1e-4 --error sfdr|a number of dB
2|--degree 2/2 --pin-slope 1|needs a --pin at the same place
2|--degree 2 --pin-slope 2|--pin-slope: 2 is outside
1|--terms 0,2 --pin-slope 0|cannot have the slope
1|--terms 1 --pin 1 --pin-slope 1|2 pins are more than 1
1|--terms 1,3 --target 90 --error sfdr|their best SFDR is
END
    exits 2 ulpscope fit --reference 'sin(x)' --interval '[0, pi]' --degree 3 --error sfdr
    has err 'the spectrum of [0, 1.570796] alone'
    exits 1 ulpscope fit --reference 'sqrt(x)' --interval '[0, 1]' --degree 3 --pin-slope 0
    has err 'no finite slope'
}

run_tests
