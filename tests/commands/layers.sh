# shellcheck shell=bash source=tests/support/commands.sh
# The check of the order of includes, which `make lint` runs.
. "$(dirname "$0")/../support/commands.sh"

copy_tree() {
    mkdir docs
    cp "$ROOT/docs/map.md" docs
    cp -R "$ROOT/verify" .
    exits 0 bash "$ROOT/tests/layers.sh" .
}

test_an_include_against_the_order_is_named() {
    copy_tree
    echo '#include "measure/grade/tie.h"' >verify/measure/new.c
    exits 1 bash "$ROOT/tests/layers.sh" .
    has err 'verify/measure/new.c:1: measure/grade/tie.h comes later'
}

test_a_cycle_within_a_folder_is_named() {
    copy_tree
    echo '#include "measure/judge.h"' >>verify/measure/plan.c
    exits 1 bash "$ROOT/tests/layers.sh" .
    has err 'form a cycle'
    has err measure/judge
}

test_a_folder_must_be_on_the_map() {
    copy_tree
    mkdir verify/extra
    echo 'int extra;' >verify/extra/extra.c
    exits 1 bash "$ROOT/tests/layers.sh" .
    has err 'verify/extra/extra.c:1: its folder is not in the table'
}

run_tests
