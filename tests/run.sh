#!/usr/bin/env bash
# usage: run.sh PROGRAM TEST...
# Runs unit tests and command tests, which both print TAP, and counts the outcomes. Two run at a
# time, because many use only one processor. With ULPSCOPE_NEEDS_ALL, a skipped test has failed.
set -u
ULPSCOPE=$(realpath "$1")
shift
export ULPSCOPE CMOCKA_MESSAGE_OUTPUT=TAP
logs=$(mktemp -d)
trap 'rm -rf "$logs"' EXIT

run_one() {
    local test=$1 log=$logs/${1##*/} started=$SECONDS status skips good bad
    if [[ $test == *.sh ]]; then bash "$test"; else "$test"; fi >"$log" 2>&1 </dev/null
    status=$?
    skips=$(grep -c '^\(not \)\?ok .*# SKIP' "$log")
    good=$(grep -v '# SKIP' "$log" | grep -c '^ok ')
    bad=$(grep -v '# SKIP' "$log" | grep -c '^not ok ')
    if [[ -n ${ULPSCOPE_NEEDS_ALL:-} ]]; then
        bad=$((bad + skips)) skips=0
    fi
    if ((bad == 0 && (status != 0 || good + skips == 0))); then
        bad=1
    fi
    if ((bad > 0)); then
        cat "$log"
    fi
    printf '%-5s %-22s %3d tests, %d s\n' "$( ((bad > 0)) && echo FAIL || echo ok)" "${test##*/}" \
        $((good + bad)) $((SECONDS - started))
    echo "$good $bad $skips" >"$log.counts"
}

# Making a folder claims a test. A pipeline, unlike a background job, leaves SIGINT as it is.
lane() {
    local test
    for test in "$@"; do
        if mkdir "$logs/${test##*/}.claim" 2>/dev/null; then run_one "$test" >&3 3>&-; fi
    done
}
{ lane "$@" | lane "$@"; } 3>&1

passed=0 failed=0 skipped=0
for test in "$@"; do
    read -r good bad skips <"$logs/${test##*/}.counts" || good=0 bad=1 skips=0
    passed=$((passed + good)) failed=$((failed + bad)) skipped=$((skipped + skips))
done
echo "$passed passed, $failed failed$( ((skipped > 0)) && echo ", $skipped skipped")"
((failed == 0 && passed > 0))
