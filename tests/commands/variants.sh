# shellcheck shell=bash source=tests/support/commands.sh
# Included files, variants, and the gate's view of them.
. "$(dirname "$0")/../support/commands.sh"

two_variants() {
    small sine.approx
    printf '%s\n' '[require]' 'abs = 1e-3' '[variant tuned]' '[variant taylor]' 'let.B = -1/6' 'require.abs = 3e-3' >>sine.approx
}

test_each_variant_is_the_file_with_its_lines_replaced() {
    two_variants
    exits 0 ulpscope verify sine.approx --json
    mv out both
    small plain.approx
    exits 0 ulpscope verify plain.approx --let 'B = -1/6' --json
    jq -se --slurpfile plain out 'map(.name) == ["sine@tuned", "sine@taylor"] and map(.variant) == ["tuned", "taylor"]
        and .[1].float32 == $plain[0].float32 and .[0].float32.checksum != .[1].float32.checksum
        and map(.requirements[0].value) == ["1e-3", "3e-3"]' both
    exits 1 ulpscope verify sine.approx@taylor --require 'abs = 1e-3' --json
    holds '.name == "sine@taylor"'
    exits 2 ulpscope emit sine.approx
    has err 'pick one, as in sine.approx@tuned'
    exits 0 ulpscope emit sine.approx@taylor
}

test_paths_stay_relative_to_the_file_that_has_them() {
    mkdir -p shared/inner accuracy
    echo '#include "half.h"' >shared/code.h
    echo 'static inline float half(float x) { return x * FACTOR; }' >shared/inner/half.h
    printf '%s\n' 'source = code.h' 'cflags = -Iinner -DFACTOR=0.5f' 'interval = [1, 4]' '[require]' 'ulp = 0' \
        '[variant good]' '[variant bad]' 'cflags = -Iinner -DFACTOR=0.75f' >shared/common.approx
    printf '%s\n' 'include = ../shared/common.approx' 'reference = x/2' 'symbol = half' 'interval = [1, 1.5]' \
        '[variant bad]' 'require.ulp =' '[variant own]' 'formula = x/2' '[variant called]' 'call = x / 2' >accuracy/half.approx
    exits 0 ulpscope verify accuracy/half.approx --json
    jq -se 'map(.variant) == ["good", "bad", "own", "called"] and map(.float32.max_abs.value) == [0, 0.375, 0, 0]
        and map(.requirements | length) == [1, 0, 1, 1] and .[3].definition.symbol == null' out
    exits 1 ulpscope verify --include shared/common.approx --reference x/2 --symbol half --interval '[1, 1.5]'
    has out 'half@bad'
}

test_a_pattern_may_match_the_included_file() {
    printf '%s\n' 'interval = [0.5, 0.75]' 'reference = sin(x)' >common.approx
    printf '%s\n' 'include = common.approx' 'formula = x' >line.approx
    printf '%s\n' 'include = line.approx' 'formula = x - x^3/6' >cubic.approx
    exits 0 ulpscope check ./*.approx --baseline b --update
    [[ $(cd b && echo *) == 'cubic.json line.json' ]]
    exits 2 ulpscope verify common.approx
    has err "missing 'formula'"
}

test_bad_includes_and_variants_get_their_place() {
    printf '%s\n' '# a' 'include = b.approx' >a.approx
    printf '%s\n' 'reference = x' '' 'include = ./a.approx' >b.approx
    exits 2 ulpscope verify a.approx
    has err 'b.approx:3:11: a cycle of includes: a.approx -> b.approx -> a.approx'
    echo 'include = nowhere.ini' >c.approx
    exits 2 ulpscope verify c.approx
    has err 'c.approx:1:11: cannot read nowhere.ini'
    two_variants
    exits 2 ulpscope verify sine.approx@tailor
    has err "sine.approx: unknown variant 'tailor'; its variants are tuned, taylor"
    while IFS='|' read -r lines message; do
        { cat sine.approx && printf '%b\n' "$lines"; } >bad.approx
        exits 2 ulpscope verify bad.approx
        has err "$message"
    done <<'END'
[variant tuned]|bad.approx:12:10: the variant 'tuned' is given twice
[variant ../up]|bad.approx:12:10: expected [variant NAME]
[variant]|bad.approx:12:9: expected [variant NAME]
ulp = 2|in a variant it is 'require.ulp'
requires.ulp = 2|bad.approx:12:1: expected 'key = value'; before a dot
require.abs = 1|bad.approx:12:9: 'abs' is given twice
type = float33|This is in the variant 'taylor'
gate = ulps|'gate' is a list of
include = sine.approx|a variant cannot include a file that has variants
END
}

test_a_file_may_have_an_at_sign_in_its_name() {
    small 'a@b.approx'
    exits 0 ulpscope verify 'a@b.approx' --json
    holds '.name == "a@b" and .variant == null'
}

test_rounding_all_is_four_variants() {
    two_variants
    exits 0 ulpscope verify sine.approx@taylor --rounding all --json
    mv out all
    exits 0 ulpscope verify sine.approx@taylor --rounding up --json
    jq -se --slurpfile up out 'map(.variant) == ["taylor@nearest", "taylor@zero", "taylor@up", "taylor@down"]
        and .[2].float32 == $up[0].float32 and (map(.float32.checksum) | unique | length) == 4' all
    exits 0 ulpscope verify sine.approx@down --rounding all --json
    jq -se 'map(.name) == ["sine@tuned@down", "sine@taylor@down"]' out
}

test_each_variant_has_its_own_baseline() {
    two_variants
    exits 0 ulpscope check sine.approx --baseline b --update
    [[ -f b/sine@tuned.json && -f b/sine@taylor.json ]]
    has out 'pass  sine.approx@taylor  1.951e-3 absolute'
    exits 0 ulpscope check sine.approx@tuned --baseline b --strict
    lacks out 'taylor'
    sed -i 's|-1/6|-0.167|' sine.approx
    exits 1 ulpscope check sine.approx --baseline b
    has out 'FAIL  sine.approx@taylor, at sine.approx:10'
    has out 'ulpscope verify sine.approx@taylor --at'
    sed -i '/taylor/,$d' sine.approx
    exits 1 ulpscope check sine.approx --baseline b --complete
    has out 'no variant was given for this baseline'
}

test_shards_of_a_variant_merge() {
    two_variants
    for i in 1 2; do ulpscope verify sine.approx@taylor --shard $i/2 >$i.json; done
    cmp <(ulpscope merge 1.json 2.json --json) <(ulpscope verify sine.approx@taylor --json)
}

test_files_of_one_name_are_told_apart_by_their_folders() {
    mkdir x86 arm
    small x86/sin.approx
    small arm/sin.approx
    sed -i 's/0.1625/0.163/' arm/sin.approx
    exits 0 ulpscope check x86/sin.approx arm/sin.approx --baseline b --update
    holds '.name == "arm/sin"' b/arm/sin.json
    exits 0 ulpscope check arm/sin.approx ./x86/sin.approx --baseline b --strict --complete
    exits 0 ulpscope check "$PWD/arm/sin.approx" --baseline b --strict
    exits 1 ulpscope check arm/sin.approx --baseline b --complete
    has out 'b/x86/sin.json'
    exits 2 ulpscope check arm/sin.approx arm/sin.approx --baseline b
    has err 'it has the same name'
}

# The first is better at small inputs, where ULPs are small, and worse at large ones.
test_gate_names_the_maxima_that_may_not_grow() {
    printf '%s\n' 'reference = x' 'interval = [1, 1024]' 'type = float16' 'formula = x < 2 ? x + 0.25 : x' >a.approx
    exits 0 ulpscope check a.approx --baseline b --update
    sed -i 's/x < 2 .*/x > 512 \&\& x < 600 ? x + 1 : x/' a.approx
    exits 1 ulpscope check a.approx --baseline b
    exits 1 ulpscope check a.approx --baseline b --gate 'abs, ulp'
    echo 'gate = ulp, rel' >>a.approx
    exits 0 ulpscope check a.approx --baseline b
    has out "absolute error grew: 0.2509766 -> 1 at x = 0x1.004p+9; 'gate' allows that"
    exits 0 ulpscope check a.approx --baseline b --update
    exits 1 ulpscope check a.approx --baseline b --gate ulp
    has out "'gate' no longer has rel"
}

test_a_report_has_a_table_of_functions_by_variants() {
    needs gnuplot
    two_variants
    printf '%s\n' 'include = sine.approx' 'formula = x + B*x^3 + x^5/200' '[variant taylor]' 'require.abs = 1e-9' >longer.approx
    exits 1 ulpscope report sine.approx longer.approx --out report
    has report/summary.md '| Function | tuned | taylor |'
    grep -q '^| sine | [0-9.e-]* absolute | 1.951e-3 absolute |$' report/summary.md
    grep -q '^| longer | .* | \*\*.*, FAIL\*\* |$' report/summary.md
    holds '.variant == "taylor"' report/longer@taylor.json
}

run_tests
