# shellcheck shell=bash source=tests/support/commands.sh
# A second argument with a type of its own.
. "$(dirname "$0")/../support/commands.sh"

MIXED=$ROOT/tests/fixtures/mixed.c
NEAR_ONE=(--type float64 --interval '[1, 1 + 99*2^-52]')

slow_test_every_shape_of_call_takes_two_types() {
    cc -O2 -shared -fPIC "$MIXED" -o libmixed.so
    local symbol type reference signature
    while IFS='|' read -r symbol type reference signature; do
        set -- "${NEAR_ONE[@]}" --type-y "$type" --interval-y '[-100, 100]' --reference "$reference" --symbol "$symbol" \
            --signature "$signature" --require 'ulp = 0.5'
        exits 0 ulpscope verify "$@" --library ./libmixed.so
        has out 'all 20,100 pairs'
        exits 0 ulpscope verify "$@" --source "$MIXED"
        exits 0 ulpscope verify "$@" --library ./libmixed.so --cflags -O1
    done <<'EOF'
value_first|int32|x/4 - y|scalar
whole_first|int8|-y + x/4|double f(int8_t, double)
by_pointer|int16|x/4 - y|void f(double, int16_t, double *)
by_arrays|int32|x/4 - y|void f(double *, const double *, const int32_t *, size_t)
EOF
    exits 0 ulpscope verify --library ./libmixed.so --symbol wider_second --type-y float64 --reference 'x/4 - y' \
        --interval '[1, 1.00001]' --interval-y '[3, 3 + 2^-45]' --require 'ulp = 0.5001'
    set -- "${NEAR_ONE[@]}" --type-y int32 --interval-y '[-9, 9]' --require 'ulp = 0.5'
    exits 0 ulpscope verify "$@" --library ./libmixed.so --call 'value_first(x + 0.0, y)' --reference 'x/4 - y'
    exits 0 ulpscope verify "$@" --source "$MIXED" --signature array --call 'by_arrays(out, x, y, n)' --reference 'x/4 - y'
    exits 0 ulpscope verify "$@" --source "$MIXED" --symbol without_const --reference '-y + x/4' \
        --signature 'void f(int32_t *in, double *second, double *out, size_t n)'
}

test_vectors_of_two_widths() {
    grep -qw avx2 /proc/cpuinfo 2>/dev/null || return 0
    printf '#include <immintrin.h>\n__m256d f(__m256d x, __m128i n) { return x/4 - _mm256_cvtepi32_pd(n); }\n' >wide.c
    cc -O2 -mavx2 -shared -fPIC wide.c -o libwide.so
    set -- "${NEAR_ONE[@]}" --type-y int32 --interval-y '[-9, 9]' --reference 'x/4 - y' --symbol f --require 'ulp = 0.5'
    exits 0 ulpscope verify "$@" --signature '__m256d f(__m256d, __m128i)' --source wide.c
    exits 0 ulpscope verify "$@" --signature '__m256d f(__m256d, __m128i)' --library ./libwide.so
    exits 2 ulpscope verify "$@" --signature '__m128d f(__m128d, __m128i)' --source wide.c
    has err 'the arguments have 2 and 4 lanes'
}

test_ldexp_of_the_system_is_correctly_rounded_on_all_exponents() {
    exits 0 ulpscope verify --library libm.so.6 --symbol ldexp --reference 'ldexp(x, y)' --type float64 --type-y int32 \
        --interval all --effort 0.02 --require 'ulp = 0.5' --json
    holds '.type_y == "int32" and .input_type == "float64" and .float64.coverage == "searched"'
    holds '.float64.max_ulp | .value == 0.5 and .raw_y < 0 and (has("raw_x") | not)'
}

# The errors at the witness were computed apart, with exact fractions.
long_test_a_power_with_a_whole_exponent() {
    printf '%s\n' 'reference = pow(x, y)' 'type = float64' 'type_y = int32' 'interval = [0.5, 2]' 'interval_y = [-40, 40]' \
        "source = $MIXED" 'symbol = fast_pow' 'effort = 0.02' >power.approx
    exits 0 ulpscope verify power.approx --at '0x1.123456789abcdp+0, -37' --json
    holds '.at.raw_y == -37 and (.at.ulp + 6.9761652 | fabs) < 1e-6'
    exits 2 ulpscope verify power.approx --at '1, 3e9'
    has err "'3e9' is no value of int32"
    exits 1 ulpscope verify power.approx --require 'ulp = 15'
    has out 'float64 and int32 to float64'
    exits 0 ulpscope check power.approx --baseline base --update
    exits 0 ulpscope check power.approx --baseline base --strict
    exits 0 ulpscope report power.approx --out report
    has report/summary.csv ',int32'
    has report/power.csv ',-40,'
    sed -i 's/int32/int16/; s/symbol = .*/call = fast_pow(x, y)/' power.approx
    exits 1 ulpscope check power.approx --baseline base
    has out 'the type of y'
}

test_a_formula_is_emitted_and_timed_with_its_integer() {
    printf '%s\n' 'reference = ldexp(x, y)' 'formula = ldexp(x, y)' 'type_y = int16' 'interval = [1, 1.0001]' \
        'interval_y = [-200, 200]' >scale.approx
    exits 0 ulpscope verify scale.approx --json
    local checksum
    checksum=$(jq .float32.checksum out)
    exits 0 ulpscope emit scale.approx --function scale
    has out 'float scale(float x, int16_t y)'
    has out 'float32 and int16 pairs'
    mv out scale.h
    exits 0 ulpscope verify --source scale.h --symbol scale --reference 'ldexp(x, y)' --type-y int16 \
        --interval '[1, 1.0001]' --interval-y '[-200, 200]' --cflags '-Wall -Wconversion -Werror' --json
    holds ".float32.checksum == $checksum and .float32.special.mismatches == 0"
    exits 0 ulpscope time scale.approx
    has out 'y in [-200, 200]'
    sed -i 's/int16/q16.16/' scale.approx
    exits 2 ulpscope emit scale.approx
    has err "only with 'arithmetic = int32'"
}

test_mistakes_with_the_type_of_y_are_named() {
    set -- "${NEAR_ONE[@]}" --source "$MIXED" --reference 'x/4 - y'
    exits 2 ulpscope verify "$@" --symbol value_first
    has err "from (double, int32_t) to double, not from double to double. Give 'type = float64' and 'type_y = int32'"
    exits 2 ulpscope verify "$@" --symbol value_first --type-y int8 --signature 'double f(double, int)'
    has err 'this signature has int32_t where the type is int8'
    exits 2 ulpscope verify --reference 'sin(x)' --formula x --interval all --type-y int8
    has err "'type_y' is for a second argument"
    exits 2 ulpscope verify --reference 'x*y' --formula x --interval '[0.1, 0.9]' --type-y int8
    has err 'no int8 lies in it'
    exits 1 ulpscope verify "$@" --symbol crashes_at_seven --type-y uint8 --interval-y all
    has out ', y = 7.'
}

test_init_proposes_the_type_of_y() {
    exits 0 ulpscope init "$MIXED" --out found
    has found/fast_pow.approx 'type_y    = int32'
    exits 0 ulpscope verify found/fast_pow.approx --quick
}

run_tests
