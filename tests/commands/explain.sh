# shellcheck shell=bash source=tests/support/commands.sh
. "$(dirname "$0")/../support/commands.sh"

# explained REFERENCE INTERVAL FORMULA [FLAG]...: leaves the explanation in `out`.
explained() {
    FLAGS=(--reference "$1" --interval "$2" "${@:4}")
    FORMULA=$3
    ulpscope verify "${FLAGS[@]}" --formula "$3" --explain --json >whole || (($? == 1))
    jq .explanation whole >out
    holds '.error == null or ((([.shares[].share] | add) + .remainder - .error | fabs) <= 1e-12 * ([.shares[].share | fabs] | add))'
    holds '[.shares[].share | (. // 0) | -fabs] | . == sort'
}

# The first advice is of this kind, and verify finds the figure that it promises.
advice_is_true() {
    holds ".advice[0].kind == \"$1\""
    local promised metric
    promised=$(jq '.advice[0].largest' out)
    metric=$(jq -r .metric out)
    jq -r --arg formula "$FORMULA" '{formula: $formula} + .advice[0].lines | (del(.let), .let) | to_entries[] | "\(.key) = \(.value)"' out |
        sed '1a[let]' >lines
    { cat lines; grep -vf <(sed 's/ = .*/ =/; s/^/^/; /let\]/d' lines) "${2:-/dev/null}" || true; } >mended.approx
    ulpscope verify mended.approx "${FLAGS[@]}" --json >mended || (($? == 1))
    holds ".[.result_type].max_$metric.value == $promised" mended
}

# With e = 2^-12, x*x is 1 + 2e + 2^-24, which is a tie and loses its last term.
test_shares_that_are_worked_out_by_hand() {
    explained '0.1*(x^2 - 1) + 2^-20' '[1, 2]' '0.1*(x*x - 1)' --at '1 + 2^-12'
    holds '.formula == -pow(2; -20) and .remainder == 0'
    holds '.shares[] | select(.step == 1) | .expression == "x*x" and .value == "0x1.002p+0" and .rounding == -pow(2; -24)
        and .share == -13421773 * pow(2; -51)'
    holds '.shares[] | select(.kind == "constant") | (.share / (pow(2; -27) / 5 * (pow(2; -11) + pow(2; -24))) - 1 | fabs) < 1e-15'
    holds '.shares[] | select(.step == 2) | .share == 0 and .cancelled_bits == 11'
}

test_an_exact_difference_is_no_cancellation() {
    explained '(x - 1)/3' '[0.5, 2]' '(x - 1)/3' --at 1.001
    holds '.cancellation == null and all(.shares[]; .cancelled_bits == 0) and .advice == []'
}

test_a_rounding_that_changes_a_branch_has_the_jump() {
    explained 'x' '[0, 1]' 'table(x*10, 0, 1, 2, 3, 4, 5, 6, 70, 8, 9, 10)' --at 0.7
    holds '.shares[0] | .expression == "x*10" and .share == 64'
    holds '.remainder == 0'
    explained 'x' '[0, 1]' 'x + 1 > 1 ? 5*x : 1/3' --at 1e-9
    holds '(.shares[0] | .expression == "x + 1" and .share > 0.33) and all(.shares[]; .expression != "5*x" or .share != 0)'
}

test_conversions_have_their_shares() {
    explained x '[1, 2]' '2*x/2' --arithmetic float16 --at '1 + 2^-13'
    holds '.shares[0] | .kind == "input" and .share == -pow(2; -13)'
    explained 'x/3' all 'x/3' --type q15 --arithmetic float32 --at 'raw 1'
    holds '.shares[0].kind == "result" and .remainder == 0'
    explained 'x/8' '[0, 1]' 'x/8' --subnormals flush --rounding up --at 'FLT_MIN'
    holds '.at.special == "match" or .remainder == 0'
}

test_what_no_step_explains_is_the_remainder() {
    explained 0*x '[1, 2]' '1/(x/3*3 - x + (x + 1e-9 - x - 1e-9))' --at 1.5
    holds '(.remainder / .error - 1 | fabs) < 1e-7 and all(.shares[]; .kind != "formula")'
    explained x '[1, 4]' 'floor(pi*x/pi) + 0.1' --at 3
    holds '(.remainder - 0.1 | fabs) < 1e-7 and all(.shares[]; .kind != "formula")'
}

test_an_overflow_is_traced_to_its_step() {
    explained 'x' '[1e19, 2e19]' 'sqrt(x*x)' --require 'ulp = 1'
    holds '.error == null and .first_special == 1 and .advice[0].lines.arithmetic == "float64" and .advice[0].pass'
    explained '1/(1 + x^2)*1e30' '[1e19, 2e19]' '1e30/(1 + x*x)'
    holds '.shares[0].expression == "x*x" and .remainder == 0'
}

slow_test_each_cancellation_gets_its_cure() {
    while IFS='|' read -r formula interval kind most; do
        explained "$formula" "$interval" "$formula"
        holds ".cancellation != null and .advice[0].largest < $most and (.advice[0].lower_bound | not)"
        advice_is_true "$kind"
    done <<'END'
sqrt(x + 1) - sqrt(x)|[1e4, 2e4]|form|3
x + sqrt(x^2 + 1)|[-100, -50]|form|3
1/x - 1/(x + 1)|[100, 200]|form|3
x^3 - 3*x^2 + 3*x - 1|[0.5, 2]|form|2
(1 + x)^2 - 1|[1e-4, 2e-4]|form|2
x + 1000 - 1000|[1, 2]|form|0.1
3*x - 1|[0.3, 0.4]|fma|0.51
x - rint(x/pi)*pi|[9, 10]|split_constant|10
END
    explained 'x^2 - y^2' '[1, 2]' 'x^2 - y^2' --type e4m3
    holds '.advice[0].largest < 2'
}

test_more_terms_go_into_the_polynomial_inside() {
    printf '%s\n' 'k = rint(x/log(2))' 'r = x - k*log(2)' 'P = 1 + r*(1 + r/2)' >names
    { echo '[let]' && cat names; } >f.approx
    explained 'exp(x)' '[2, 4]' 'ldexp(P, k)' f.approx --require 'rel = 2e-4'
    # The minimax relative errors of degree 3 and 2 on that range are 7.48e-5 and 1.72e-3.
    holds '.metric == "rel" and (.advice | map(.kind) == ["more_terms", "coefficients"] and map(.pass) == [true, false])'
    holds '.advice | .[0].largest < 7.7e-5 and .[1].largest < 1.74e-3 and (.[0].lines | keys == ["let"] and (.let | keys == ["P"]))'
    FLAGS=(--reference 'exp(x)' --interval '[2, 4]')
    advice_is_true more_terms names
}

test_a_name_that_the_reference_uses_keeps_its_meaning() {
    explained 'd' '[1e4, 2e4]' 'd' --let 'd = sqrt(x + 1) - sqrt(x)'
    holds '.advice[0].lines == {formula: "1/(sqrt(x + 1) + sqrt(x))", let: {}}'
}

# The cure for a negative x cancels for a positive one.
test_advice_that_harms_other_inputs_is_not_given() {
    explained 'x + sqrt(x^2 + 1)' '[-1000, 4000]' 'x + sqrt(x^2 + 1)' --type float16 --arithmetic float32 --at -900
    holds '.advice[0] | (.lines.formula | startswith("x < 0 ?")) and .largest < 1'
}

test_the_terminal_and_the_page() {
    printf '%s\n' 'reference = 1 - x^2' 'interval = [0.5, 1]' 'formula = 1 - x*x' >f.approx
    exits 0 ulpscope verify f.approx --explain
    has out 'Step 2 cancels'
    has out 'Use an FMA at step 2'
    has out '      formula = fma(-x, x, 1)'
    awk 'length > 80 { exit 1 }' out
    exits 0 ulpscope verify f.approx --explain --at 0.5
    has out 'nothing to mend'
    exits 0 ulpscope verify f.approx --json
    holds 'has("explanation") | not'
    needs gnuplot
    exits 0 ulpscope report f.approx --out .
    has index.html 'formula = fma(-x, x, 1)'
    holds '.explanation.advice[0].lower_bound' f.json
}

test_what_cannot_be_explained_is_refused() {
    exits 2 ulpscope verify "$ROOT/approx/cheap-sin.approx" --explain
    has err 'is no formula'
    exits 2 ulpscope verify --formula 'x^500' --reference x --interval 0..1 --explain
    has err 'has 499 operations, and the limit is 400'
    small f.approx
    exits 2 ulpscope verify f.approx --explain --shard 1/2
    exits 1 ulpscope verify --formula 'table(x, 1)' --reference x --interval 1..2 --explain
    exits 1 ulpscope verify --formula 'table(x, 1)' --reference x --interval 1..2 --explain --at 2
}

run_tests
