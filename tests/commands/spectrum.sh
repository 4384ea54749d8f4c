# shellcheck shell=bash source=tests/support/commands.sh
. "$(dirname "$0")/../support/commands.sh"

# near FILTER VALUE [TOLERANCE]: a figure of the spectrum in `out`, by default to 0.01 dB.
near() {
    holds "def db: 20 * log10; def order(n): .harmonics[] | select(.order == n) | .db;
        .spectrum | ($1) - ($2) | fabs <= ${3:-0.01}"
}

spectrum_of() {
    exits 0 ulpscope verify --quick --json "$@"
}

# The figures are from closed forms of the Fourier coefficients, with mpmath.
test_the_polynomials_of_the_paper() {
    while read -r name sfdr thd third fifth seventh; do
        for type in float32 float64; do
            spectrum_of "$ROOT/approx/$name.approx" --type $type --effort 0.001
            near .sfdr_db "$sfdr"
            near .thd_db "$thd"
            near 'order(3)' "$third"
            near 'order(5)' "$fifth"
            near 'order(7)' "$seventh"
        done
    done <<'END'
sin-taylor 60.944 -58.179 -60.944 -64.128 -67.844
sin-chebyshev 82.176 -81.818 -97.986 -82.176 -100.09
END
    holds '.spectrum | .quarter and .estimated and .largest.order == 5 and [.harmonics[].order] == [3, 5, 7, 9, 11, 13, 15]'
}

# Harmonic n of a triangle is 1/n^2, and the powers add up to pi^4/96 - 1.
slow_test_any_quarter_or_period_gives_the_same_wave() {
    while IFS='|' read -r reference interval formula quarter; do
        spectrum_of --reference "$reference" --interval "$interval" --formula "$formula"
        near .sfdr_db '9 | db'
        near .thd_db '0.014678031604192 | sqrt | db'
        near 'order(15)' '1/225 | db'
        holds ".spectrum.quarter == $quarter"
    done <<'END'
sin(x)|[0, 1.570796]|2*x/pi|true
cos(x)|[0, pi/2]|1 - 2*x/pi|true
sinpi(x)|[0.5, 1.2]|2 - 2*x|true
sinpi(x)|[-0.5, 0.5]|2*x|true
3 - 5*sin(1 - 2*pi*x)|[1/(2*pi), 1/(2*pi) + 0.3]|3 + 20*(x - 1/(2*pi))|true
cospi(2*x)|[0, 1]|4*abs(x - 0.5) - 1|false
cospi(2*x)/2|all|7 + abs(x - 0.5)|false
cos(x*pi/180)|[-180, 500]|1 - abs(x)/90|false
END
}

# A table of N steps has the harmonics kN - 1 and kN + 1, each of the size 1/order, and no others.
slow_test_steps_have_their_images() {
    for steps in 256 1000 65536; do
        echo "#include <math.h>
            float f(float x) { return sin(2 * M_PI * floor((double)x * $steps) / $steps); }" >f.c
        spectrum_of --source f.c --symbol f --reference 'sinpi(2*x)' --interval '[0, 1]'
        near .sfdr_db "$steps - 1 | db"
        near .thd_db "3.141592653589793 / $steps | . / sin | . * . - 1 | sqrt | db"
        holds ".spectrum | (.largest.order - $steps | fabs) == 1 and all(.harmonics[]; .db < -135)"
    done
}

test_a_spur_beyond_the_samples_is_not_passed() {
    echo '#include <math.h>
        #include <stdint.h>
        int32_t f(int32_t x) { return lrint(0x7fffffff * sin(M_PI * (x & ~0x7ff) / 0x1p31)); }' >f.c
    code=(--source f.c --symbol f --type q31 --reference 'sinpi(x)' --interval all)
    # The true figure is 20 log10(2^21 - 1), or 126.4 dB.
    exits 1 ulpscope verify "${code[@]}" --quick --json --require 'sfdr = 127'
    holds '.spectrum | .largest == null and .sfdr_db > 120 and .sfdr_db < 126.4'
    near .thd_db '3.141592653589793 / 2097152 / (3 | sqrt) | db' 0.03
}

slow_test_rare_errors_count() {
    echo '#include <math.h>
        #include <string.h>
        float often(float x) { unsigned b; memcpy(&b, &x, 4); return sinf(x) + (b % 101 == 0 ? 1e-3f : 0); }
        float once(float x) { return x == 1.25f ? 0 : sinf(x); }' >f.c
    code=(--source f.c --reference 'sin(x)' --interval '[2*pi, 4*pi]' --json)
    exits 0 ulpscope verify "${code[@]}" --symbol often
    near .thd_db '2e-6 * 100 / 101 / 101 | sqrt | db' 0.15
    # That one input alone has a THD of -68.7 dB, and the sample misses it.
    exits 1 ulpscope verify --source f.c --symbol once --reference 'sin(x)' --interval '[0, pi/2]' --require 'thd = -100'
    has out 'not decided: the THD'
}

slow_test_fixed_point_is_the_transform_of_its_results() {
    needs_numpy
    while read -r period last; do
        echo "#include <math.h>
            #include <stdint.h>
            int16_t f(int16_t x) { return 1000 * sin(2 * M_PI * x / $period); }" >f.c
        spectrum_of --source f.c --symbol f --type int16 --reference "1000*sin(2*pi*x/$period)" --interval "[0, $last]" \
            --require 'sfdr = 50'
        read -r sfdr thd third < <("$PYTHON" -c "
from numpy import *
c = abs(fft.rfft(trunc(1000*sin(2*pi*arange($period)/$period))))
print(*20*log10([c[1]/c[2:].max(), linalg.norm(c[2:])/c[1], c[3]/c[1]]))")
        near .sfdr_db "$sfdr" 0.001
        near .thd_db "$thd" 0.002
        near 'order(3)' "$third" 0.001
        holds '(.spectrum.estimated | not) and .requirements[0].proved'
    done <<'END'
1024 1023
1024 256
1000 5000
1000 250
1001 1000
END
}

test_float64_reaches_its_own_noise() {
    echo '#include <math.h>
        double f(double x) { return 1.001 * sin(x) + 1e-13 * sin(7 * x + 1); }' >f.c
    spectrum_of --source f.c --symbol f --type float64 --reference 'sin(x)' --interval '[-pi, pi]' --effort 0.001
    near .sfdr_db '1.001e13 | db'
    near .gain_db '1.001 | db' 0.001
    holds '.spectrum.largest.order == 7 and .spectrum.harmonics[1].db < -330'
}

test_it_is_null_without_a_wave() {
    while IFS='|' read -r reference interval need; do
        spectrum_of --reference "$reference" --interval "$interval" --formula x
        holds 'has("spectrum") and .spectrum == null'
        exits 2 ulpscope verify --reference "$reference" --interval "$interval" --formula x --require 'sfdr = 80'
        has err "a spectrum needs $need"
    done <<'END'
tanh(x)|[0, 2]|a reference
sin(x^2)|[0, 3]|a reference
x*sin(x)|[0, 7]|a reference
sin(x)^2|[0, 7]|a reference
sin(x) + cos(x)|[0, 7]|a reference
sin(x)|[0.1, 3]|an interval
sin(x)|[1e10, 1.0001e10]|at least 8 inputs
END
    wave=(--quick --reference 'sin(x)' --interval '[0, pi/2]' --require 'thd = -10')
    exits 1 ulpscope verify "${wave[@]}" --formula '0*x'
    has out "nothing of the sine's own frequency"
    exits 1 ulpscope verify "${wave[@]}" --formula x --except 'x > 1'
    has out 'not decided, because some inputs of the wave are left out'
    exits 1 ulpscope verify "${wave[@]}" --formula 'x + 0*sqrt(1.5 - x)'
    has out 'gives nan'
}

test_the_two_requirements() {
    file=$ROOT/approx/sin-chebyshev.approx
    exits 0 ulpscope verify "$file" --quick --require 'sfdr = 82.17 dB' --require 'thd = −81.81' --claim 'sfdr = 90'
    has out 'pass  sfdr >= 82.17 dB, estimated from samples'
    has out 'exceeded published claim: sfdr >= 90'
    exits 1 ulpscope verify "$file" --quick --require 'sfdr = 82.18' --require 'thd = -81.83'
    has out 'the SFDR is 82.18 dB'
    has out 'the THD is -81.82 dB'
    for line in 'sfdr = -80' 'thd = 80' 'thd = 0.01' 'sfdr = x' 'sfdr = 80 on [0, 1]' 'thd = -1%'; do
        exits 2 ulpscope verify "$file" --require "$line"
    done
}

test_the_gate_holds_the_spectrum_only_if_asked() {
    printf '%s\n' 'type = float16' 'arithmetic = float32' 'result_type = float32' 'reference = sin(x)' 'interval = [0, pi/2]' \
        'formula = x*poly(x*x, 0.99973752, -0.16581539, 0.00758157)' >f.approx
    # These have a smaller error of each kind but the relative one, and a larger fifth harmonic.
    worse='s/0.99973752.*/0.99969677, -0.16567308, 0.00751438)/'
    (cat f.approx && echo 'gate = abs') >plain.approx
    (cat f.approx && printf 'gate = abs,\xc2\xa0sfdr\n') >gated.approx
    (cat f.approx && printf '%s\n' '[require]' 'sfdr = 70') >required.approx
    exits 0 ulpscope check plain.approx gated.approx required.approx --baseline b --update
    holds 'has("spectrum") | not' b/plain.json
    exits 0 ulpscope check gated.approx required.approx --baseline b --strict
    sed 's/= 70/= 60/' -i.kept required.approx
    exits 1 ulpscope check required.approx --baseline b
    has out 'loosened: sfdr >= 70'
    mv required.approx.kept required.approx
    sed -i "$worse" ./*.approx
    exits 0 ulpscope check plain.approx --baseline b
    for name in gated required; do
        exits 1 ulpscope check $name.approx --baseline b
        has out 'the SFDR got worse: 91.52 -> '
    done
    sed -i 's/gate = abs/gate = abs, sfdr/' plain.approx
    exits 0 ulpscope check plain.approx --baseline b
}

test_it_is_repeatable() {
    wave=(--source "$ROOT/approx/cheap_sin.h" --symbol cheap_sinf --reference 'sin(x)' --interval '[100, 110]')
    exits 0 ulpscope verify "${wave[@]}" --json
    holds '.spectrum.window[0] == 100'
    ulpscope verify "${wave[@]}" --json --threads 1 --vector portable | cmp - out
    for shard in 1 2; do
        ulpscope verify "${wave[@]}" --shard $shard/2 >"shard$shard.json"
    done
    ulpscope merge shard2.json shard1.json --json | cmp - out
}

run_tests
