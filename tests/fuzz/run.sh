#!/usr/bin/env bash
# usage: run.sh BUILD SECONDS
# Runs each fuzzer for that long. Its corpus and anything it finds stay in BUILD.
set -eu
build=$1
mkdir -p "$build"/corpus/{expression,approximation,baseline,results}
sed -n 's/^\(formula\|reference\) *= //p' approx/*.approx | split -l 1 - "$build/corpus/expression/seed"
cp approx/*.approx tests/formats/*/*.approx "$build/corpus/approximation"
cp tests/formats/*/*.json "$build/corpus/baseline"
for types in {0..7}; do
    printf '%s%s\n' "$types" $'A title\nx;y;got\n"0,5";-1e-3;nan\n0x1p-3;0x7f;16384' >"$build/corpus/results/three$types"
    printf '%s%s\n' "$types" $'# x got\n(1.5, 3f80)\nx=2 got=-1.#INF' >"$build/corpus/results/two$types"
    for array in "'<f4', 'fortran_order': False, 'shape': (3, 2)" "[('x', '<i2'), ('y', '>f2'), ('got', '<f8')], 'shape': (2,)"; do
        printf '%s\x93NUMPY\x01\x00\x50\x00%-80s%024d' "$types" "{'descr': $array}" 0 >"$build/corpus/results/npy$types${#array}"
    done
done
for name in ${FUZZ_ONLY:-expression approximation baseline results}; do
    "$build/tests/fuzz/$name" "$build/corpus/$name" -dict=tests/fuzz/words.dict -max_total_time="$2" -timeout=5 \
        -rss_limit_mb=1024 -artifact_prefix="$build/" >"$build/$name.log" 2>&1 || {
        tail -n 40 "$build/$name.log"
        exit 1
    }
    echo "$name: $(tail -n 1 "$build/$name.log")"
done
