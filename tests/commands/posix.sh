# shellcheck shell=bash source=tests/support/commands.sh
# The tests of running code once more, on the program that has platform.c's POSIX half.
. "$(dirname "$0")/../support/commands.sh"

# again SCRIPT [TEST]...
again() {
    local script=$1 program only
    shift
    program=$(dirname "$ULPSCOPE")/posix/ulpscope
    for only in "${@:-}"; do
        ULPSCOPE=$program ULPSCOPE_ONLY=$only bash "$ROOT/tests/commands/$script.sh" >log
        has log 'ok 1'
        ! grep -q '^not ok' log || fail "$(cat log)"
        ! grep '# SKIP' log || exit "$SKIP"
    done
}

long_test_code() {
    again code every_signature a_crash a_hang a_changed_mode no_
}

long_test_elsewhere() {
    again command a_command text_in nothing_is
    again languages python_takes
}

long_test_symbols() {
    again symbols a_
}

test_build() {
    again build a_tmpdir closed flags
}

long_test_shipped() {
    again shipped setup_of link_takes
}

# On Apple silicon it is only a double.
test_nothing_needs_a_long_double() {
    exits 0 nm -u "$ULPSCOPE"
    ! grep -E 'mpfr_[gs]et_ld| (sqrt|fmin|fmax|ldexp|frexp)l\b' out || fail 'it calls these'
    exits 1 grep -rE '^ *(static |const )*long double|\(long double\)|LDBL_' "$ROOT/verify"
}

test_only_two_files_are_for_linux() {
    exits 0 grep -rlE 'sched_|sem_timed|SOCK_CLOEXEC|"/proc|"/sys|prctl|gc-sections|memfd_|DEEPBIND|__linux__' "$ROOT/verify"
    [[ $(sort out) == "$ROOT/verify/base/system/platform.c"$'\n'"$ROOT/verify/evaluation/harness/system.h" ]] || fail "$(cat out)"
}

run_tests
