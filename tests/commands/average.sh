# shellcheck shell=bash source=tests/support/commands.sh
. "$(dirname "$0")/../support/commands.sh"

spike() {
    printf '%s\n' 'reference = x' 'interval = [36, 37]' "source = $ROOT/tests/fixtures/faults.h" \
        'symbol = wrong_at_one_input' >f.approx
}

test_threads_vectors_and_shards_change_no_digit() {
    spike
    small g.approx
    printf '%s\n' '[require]' 'rms = 4e-4' >>g.approx
    for file in f.approx g.approx; do
        exits 0 ulpscope verify "$file" --json
        holds '.float32.average.rms > 0'
        ulpscope verify "$file" --json --threads 1 --vector portable | cmp - out
        for shard in 1 2 3; do
            ulpscope verify "$file" --shard $shard/3 >"shard$shard.json"
        done
        ulpscope merge shard3.json shard1.json shard2.json --json | cmp - out
    done
}

test_an_unbounded_interval_has_none() {
    exits 0 ulpscope verify --formula x --reference x --interval '[1e38, inf]' --json
    holds '.float32 | has("average") and .average == null'
    exits 2 ulpscope verify --formula x --reference x --interval '[1e38, inf]' --require 'rms = 1'
    has err 'needs two ends'
}

test_no_error_is_made_up() {
    exits 0 ulpscope verify --formula '3*x' --reference '3*x' --type int16 --arithmetic float32 --interval all --json
    holds '.int16.average | .rms == 0 and .bias == 0 and .correctly_rounded == 1 and (.estimated | not)'
    exits 0 ulpscope verify --formula 'sqrt(x)' --reference 'sqrt(x)' --interval '[-2, -1.9]' --json --require 'rms = 1'
    holds '.float32.average | .rms == null and .correctly_rounded == 1'
}

test_bad_limits_are_refused() {
    small f.approx
    while IFS='|' read -r limit cause; do
        exits 2 ulpscope verify f.approx --require "rms = $limit"
        has err "$cause"
    done <<'END'
1e-4*x|its limit is a constant
0|write 'abs = 0'
-1|cannot be negative
1 on [0.5, 0.6]|holds on the whole interval
END
}

test_what_is_not_proved_says_so() {
    small f.approx
    exits 0 ulpscope verify f.approx --quick --require 'rms = 1'
    has out 'pass  rms <= 1, on a sample; not proved'
    exits 1 ulpscope verify --formula 'x + 1' --reference x --interval '[2, 2.01]' --require 'rms = 1'
    has out 'not proved; the RMS error is from'
    exits 1 ulpscope verify --formula '1/(x - 2)' --reference x --interval '[2, 2.01]' --require 'rms = 1e30'
    has out 'gives inf'
}

test_the_gate_holds_an_rms() {
    small f.approx
    printf '%s\n' '[require]' 'rms = 4e-4' >>f.approx
    exits 0 ulpscope check f.approx --baseline b --update
    holds '.float32 | has("average") | not' b/f.json
    sed -i 's/4e-4/5e-4/' f.approx
    exits 1 ulpscope check f.approx --baseline b
    has out 'a requirement was loosened: rms <= 4e-4'
    sed -i 's/5e-4/1e-4/' f.approx
    exits 1 ulpscope check f.approx --baseline b
    has out 'rms <= 1e-4 fails: the RMS error is'
}

# A few inputs beside the poles make nearly all of this RMS. The double tan is the reference here.
test_spikes_count_on_a_wave_with_huge_arguments() {
    cat > rms.c << 'END'
#include <math.h>
#include <stdio.h>
int main(void) {
    double sum = 0;
    for (float x = 0x1p24f; x < 0x1p25f; x += 2)
        sum += pow(tanf(x) - tan(x), 2);
    printf("%g\n", sqrt(sum / 0x1p23));
}
END
    cc rms.c -lm -o rms
    printf '#include <math.h>\nfloat f(float x) { return tanf(x); }\n' > f.c
    exits 0 ulpscope verify --source f.c --symbol f --reference 'tan(x)' --interval '[2^24, 2^25]' --json
    holds ".float32.average.rms / $(./rms) - 1 | fabs < 0.02"
}

run_tests
