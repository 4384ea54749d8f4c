#!/usr/bin/env bash
# usage: layers.sh [ROOT]
# Fails if a folder of verify/ is not in the table of docs/map.md, if a file includes from a folder
# that stands below its own there, or if includes form a cycle. A .c file and its header are one.
set -euo pipefail
cd "${1:-$(dirname "$0")/..}/verify"

# shellcheck disable=SC2016 # the dollars are awk's
edges=$(find . -name '*.[ch]' | sed 's|^\./||' | sort | xargs awk '
    function folder(path) { sub(/[^\/]*$/, "", path); return path }
    function module(path) { sub(/\.[ch]$/, "", path); return path }
    function refuse(cause) { print "verify/" FILENAME ":" FNR ": " cause > "/dev/stderr"; failed = 1 }
    BEGIN {
        while ((getline row < "../docs/map.md") > 0)
            if (row ~ /^\| `[a-z_\/]+\/` \|/ && split(row, cells, "`")) rank[cells[2]] = ++count
    }
    FNR == 1 && !(folder(FILENAME) in rank) { refuse("its folder is not in the table of docs/map.md") }
    /^#include "/ {
        split($0, parts, "\"")
        if (!(folder(parts[2]) in rank))
            refuse(parts[2] " is not in a folder of the table of docs/map.md")
        else if (folder(FILENAME) in rank && rank[folder(parts[2])] > rank[folder(FILENAME)])
            refuse(parts[2] " comes later in the table of docs/map.md")
        print module(FILENAME), module(parts[2])
    }
    END { exit failed }') || exit 1

# Not every tsort fails on a cycle, but each reports it.
cycles=$(tsort <<<"$edges" 2>&1 >/dev/null || true)
if [[ -n $cycles ]]; then
    printf 'The includes of verify/ form a cycle:\n%s\n' "$cycles" >&2
    exit 1
fi
