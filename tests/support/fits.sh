# shellcheck shell=bash source=tests/support/commands.sh
# What the tests of `fit` share.
. "$(dirname "${BASH_SOURCE[0]}")/commands.sh"

# fits REFERENCE INTERVAL FLAG...: leaves f.approx, and in `out` what verify says of it.
fits() {
    exits 0 ulpscope fit --reference "$1" --interval "$2" "${@:3}"
    mv out f.approx
    mv err warnings
    exits 0 ulpscope verify f.approx --json
    is_empty err
}

near() {
    holds "($1) / $2 - 1 | fabs < ${3:-1e-10}"
}

level() {
    sed -n 's/.*exact arithmetic: \([^,]*\),.*/\1/p' f.approx
}

# By the proof and not by the fit's own word: the largest error is the level, and is met so often.
levels() {
    near ".exact.max_$1.value" "$(level)"
    has f.approx "that level at $2 points"
}

refused() {
    local status=$1 cause=$2
    exits "$status" ulpscope fit --reference "$3" --interval "$4" "${@:5}"
    has err "$cause"
    is_empty out
}

# best_is ERROR REFERENCE INTERVAL FLAG...: as `fits`, but it proves the absolute error and sweeps only once.
best_is() {
    exits 0 ulpscope fit --reference "$2" --interval "$3" "${@:4}"
    mv out f.approx
    exits 0 ulpscope verify f.approx --json --quick
    near .exact.max_abs.value "$1" 1e-9
}
