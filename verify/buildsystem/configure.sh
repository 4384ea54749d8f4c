#!/bin/sh
# usage: configure.sh FILE SETTINGS COMPILER...
# Writes the link flags and the settings to FILE, unless it has these settings already.
set -eu
file=$1
settings=$2
shift 2
command=$*
if [ -f "$file" ] && [ "$(sed 1d "$file")" = "$settings $command" ]; then
    exit 0
fi

compiler() {
    # shellcheck disable=SC2086 # the command has several words
    $command "$@"
}

missing() {
    echo "ulpscope needs $1, which is missing: run 'make deps'" >&2
    exit 1
}

# shellcheck source=verify/buildsystem/probe.sh
. "$(dirname "$0")/probe.sh"
has_library stdio.h || missing "a C compiler ($1)"
has_library gmp.h -lgmp || missing GMP
has_library mpfr.h -lmpfr || missing MPFR
has_library jansson.h -ljansson || missing Jansson
arb=$(arb_flags) || missing "Arb (or FLINT 3)"
iconv=$(iconv_flags) || missing iconv
printf '%s\n' "$arb -lmpfr -lgmp -ljansson${iconv:+ $iconv} -ldl -lm" "$settings $command" >"$file.new"
mv "$file.new" "$file"
