# shellcheck shell=bash source=tests/support/commands.sh
# No test here depends on how fast the machine is: the work of the code differs a hundredfold.
. "$(dirname "$0")/../support/commands.sh"

test_a_formula_beside_libm() {
    small f.approx
    exits 0 ulpscope time f.approx --json
    holds '.time | .libm.call == "sinf(x)" and .x == [0.5, 0.75] and .flags == "-O2 -march=native"'
    holds '[.time, .time.libm | .throughput, .latency | .random, .rising] |
        length == 8 and all(.lower_quartile <= .median and .median <= .upper_quartile and .median >= 0)'
}

test_it_is_the_code_that_is_timed() {
    cat >f.c <<'END'
float light(float x) { return x; }
float heavy(float x) { volatile float kept = x; for (int i = 0; i < 100; i++) kept = kept * 1; return kept; }
END
    for symbol in light heavy; do
        ulpscope time --source f.c --symbol $symbol --reference 'erfinv(x)' --interval all --json
    done | jq -s 'map(.time)' >out
    holds '.[0].libm == null and .[0].x == [-10, 10]'
    holds '.[1].throughput.rising.median > 5 * .[0].throughput.rising.median'
    holds '.[1].latency.random.median > 5 * .[0].latency.random.median'
}

slow_test_other_shapes_types_and_references() {
    exits 0 ulpscope time "$ROOT"/approx/{cheap-sin,cheap-sin-q15,cheap-atan2}.approx --json
    jq -s 'map(.time)' out >all
    holds 'map(.latency.random == null) == [true, false, false] and .[2].libm.call == "atan2f(y, x)"' all
    exits 0 ulpscope time --library libm.so.6 --symbol log --type float64 --reference '1/(1 + exp(-x))' --interval '[-1, 1]'
    has out "where the result is finite, beside libm's 1.0/(1.0 + exp(-x))"
}

test_one_that_cannot_be_timed_stops_no_other() {
    printf '%s\n' 'reference = x' 'interval = [1, 2]' "source = $ROOT/tests/fixtures/misbehaving.h" 'symbol = aborts' >crash.approx
    exits 1 ulpscope time crash.approx --interval '[1.25, 1.25]'
    has err 'crashed with SIGABRT'
    sed 's/^symbol/emulator = env\n&/' crash.approx >emulated.approx
    small f.approx
    exits 2 ulpscope time emulated.approx f.approx
    has err 'emulated.approx:4:1: a time under an emulator'
    has out 'throughput  random'
}

test_libm_gets_the_same_compiler_and_flags() {
    mkdir -p project/include
    echo 'static inline float half(float x) { return x / DIVISOR; }' >project/include/half.h
    echo '#include "half.h"' >project/f.c
    echo 'float sinf(float x) { __builtin_trap(); }' >project/own.c
    echo -fno-math-errno >project/options
    printf '#!/bin/sh\necho "$*" >>%s/calls\nexec cc "$@"\n' "$PWD" >project/cc
    chmod +x project/cc
    printf '%s\n' 'source = f.c' 'symbol = half' 'compiler = ./cc' 'cflags = -O3 -Iinclude -DDIVISOR=2 own.c @options -march=native' \
        'reference = sin(x)' 'interval = [1, 2]' >project/f.approx
    exits 0 ulpscope time project/f.approx --json
    holds '.time.libm.flags | test("^-O3 @.*/options.? -march=native$")'
    grep timed.c calls >libm-calls
    has libm-calls -march=native
}

long_test_libm_is_timed_by_its_real_function() {
    while IFS='|' read -r reference call; do
        exits 0 ulpscope time --formula x --reference "$reference" --interval '[0.1, 0.2]' --json
        holds ".time.libm.call | test(\"^($call)\$\")"
    done <<'END'
exp10(x)|exp10f.x.
10^x|exp10f.x.
2^x|exp2f.x.
e^x|expf.x.
hypot(x, 1)/2|hypotf.x, 1.0f./2.0f
tanpi(x)|tanpif.x.|tanf.3.141592653589793f.x.
END
}

# The first sleeps for a time that varies, and the second hardly has the processor.
slow_test_times_that_vary_give_no_ratio() {
    cat >f.c <<'END'
#include <stddef.h>
#include <unistd.h>
static unsigned calls;
void erratic(float *out, const float *in, size_t n) { usleep(200 * (calls++ / 8 % 4)); while (n--) out[n] = in[n]; }
void waiting(float *out, const float *in, size_t n) { usleep(1000); while (n--) out[n] = in[n]; }
END
    for symbol in erratic waiting; do
        exits 0 ulpscope time --source f.c --symbol $symbol --signature array --reference 'exp(x)' --interval '[1, 2]' --json
        holds '.time.speed_up.throughput == {random: null, rising: null}'
        has err 'warning: Some times vary too much'
    done
    exits 0 ulpscope time --formula x --reference 'exp(x)' --interval '[1, 2]'
    lacks out ' 0.00 +-'
}

run_tests
