# shellcheck shell=bash
# What the command tests share. Each function named test_* runs in an empty folder of its own, and
# stops at the first command that fails. So does each named long_test_*, with ULPSCOPE_LONG set.

ROOT=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
ULPSCOPE=${ULPSCOPE:-$ROOT/build/ulpscope}
PATH=$(dirname "$ULPSCOPE"):$PATH
unset GITHUB_ACTIONS GITHUB_STEP_SUMMARY MAKEFLAGS MAKELEVEL MFLAGS BUILD CFLAGS LDFLAGS KERNEL_FLAGS WERROR NO_COLOR
# A sanitizer's report must not pass for a finding.
export ASAN_OPTIONS=${ASAN_OPTIONS:+$ASAN_OPTIONS:}exitcode=99 UBSAN_OPTIONS=exitcode=99
SKIP=77

fail() {
    echo "$*" >&2
    return 1
}

# Progress and forecasts. Whether a task lasts long enough to write them depends on the machine and its load.
TIMING_LINES='^[^ ]*: (after [0-9.]+ (s|min|h), |expect about |about [0-9]+% of the inputs must be done one by one)'

# exits STATUS COMMAND...: runs it. Its output goes to `out`, its timing lines to `timing`, and its other errors to `err`.
exits() {
    local expected=$1 status=0
    shift
    "$@" >out 2>err || status=$?
    : >timing
    if [[ -s err ]] && grep -aE "$TIMING_LINES" err >timing; then
        grep -aEv "$TIMING_LINES" err >err.rest || true
        mv err.rest err
    fi
    ((status == expected)) || fail "exit $status, not $expected: $*"$'\n'"$(head -c 3000 out)$(cat err)"
}

has() {
    grep -qF -- "$2" "$1" || fail "'$2' is not in $1:"$'\n'"$(head -c 3000 "$1")"
}

lacks() {
    ! grep -qF -- "$2" "$1" || fail "'$2' is in $1"
}

is_empty() {
    [[ ! -s $1 ]] || fail "$1 is not empty:"$'\n'"$(head -c 3000 "$1")"
}

# announces WORDS FLAG...: verify writes a timing line with these words, and is stopped there.
announces() {
    : >err
    ulpscope verify "${@:2}" >out 2>err &
    for _ in {1..600}; do
        if grep -qF -- "$1" err || ! kill -0 $! 2>/dev/null; then break; fi
        sleep 0.1
    done
    kill $!
    wait $! || true
    grep -E "$TIMING_LINES" err >timing || true
    has timing "$1"
}

# holds FILTER [FILE]: a jq condition on `out`. To jq 1.6, any condition holds on an empty file.
holds() {
    [[ -s ${2:-out} ]] || fail "${2:-out} is empty, and so not: $1" || return
    jq -e "$1" "${2:-out}" >/dev/null || fail "not so: $1"$'\n'"$(jq -c 'del(.float32.binades)' "${2:-out}" | head -c 4000)"
}

# Skips the test for want of something. In CI, run.sh counts a skip as a failure.
missing() {
    echo "no $1"
    exit $SKIP
}

needs() {
    local tool
    for tool in "$@"; do
        command -v "$tool" >/dev/null || missing "$tool"
    done
}

# Sets PYTHON to one that has NumPy.
needs_numpy() {
    for PYTHON in python3 /usr/bin/python3; do
        if "$PYTHON" -c 'import numpy' 2>/dev/null; then return; fi
    done
    missing NumPy
}

# Prints those of these programs that are here. In CI all must be.
those_here() {
    local tool
    for tool in "$@"; do
        if command -v "$tool" >/dev/null || [[ -n ${ULPSCOPE_NEEDS_ALL:-} ]]; then echo "$tool"; fi
    done
}

# A small approximation that sweeps in no time: small FILE [LINE]...
small() {
    local file=$1
    shift
    printf '%s\n' 'reference = sin(x)' 'interval = [0.5, 0.75]' 'formula = x + B*x^3' "$@" '[let]' 'B = -0.1625' >"$file"
}

tests_named() {
    compgen -A function "$1_${ULPSCOPE_ONLY:-}"
}

# Names the line that has failed, and its callers up to the test.
note_failure() {
    local frame
    for ((frame = 1; frame < ${#FUNCNAME[@]} - 2; frame++)); do
        echo "at ${BASH_SOURCE[frame]##*/}:${BASH_LINENO[frame - 1]}, in ${FUNCNAME[frame]}"
    done
}

run_tests() {
    local name folder status number=0
    local slow=${ULPSCOPE_LONG:-${ULPSCOPE_SLOW:-}}
    for name in $(tests_named test) ${slow:+$(tests_named slow_test)} ${ULPSCOPE_LONG:+$(tests_named long_test)}; do
        folder=$(mktemp -d)
        (
            set -eE
            trap 'note_failure >>"$TEST_LOG"' ERR
            TEST_LOG=$folder.log
            cd "$folder"
            "$name"
        ) >>"$folder.log" 2>&1
        status=$?
        number=$((number + 1))
        if ((status == 0)); then
            echo "ok $number - $name"
        elif ((status == SKIP)); then
            echo "ok $number - $name # SKIP $(tail -n 1 "$folder.log")"
        else
            echo "not ok $number - $name"
            sed 's/^/# /' "$folder.log"
        fi
        rm -rf "$folder" "$folder.log"
    done
}
