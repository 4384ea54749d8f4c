# shellcheck shell=bash source=tests/support/commands.sh
# Follows each page as a reader would. A block after `<!-- file: NAME -->` is written to that file.
# In a `console` block each `$` line is run, and each line shown below it must be in its output;
# "..." stands for lines left out. A command fails only where the next line is `$ echo $?`.
. "$(dirname "$0")/../support/commands.sh"

follow() {
    cp -r "$ROOT/approx" .
    mkdir build
    ln -s "$ULPSCOPE" build/ulpscope
    local line block='' file='' command='' status=0 commands=0
    while IFS= read -r line; do
        if [[ $line == '<!-- file: '* ]]; then
            file=${line#<!-- file: } file=${file% -->}
            : >"$file"
        elif [[ $line == '```'* && -z $block ]]; then
            block=${line#'```'} block=${block:-plain}
        elif [[ $line == '```' ]]; then
            block='' file=''
            ((status == 0)) || fail "exit $status: $(cat shown)"
        elif [[ -n $block && -n $file ]]; then
            printf '%s\n' "$line" >>"$file"
        elif [[ $block == console && $line == '$ echo $?' ]]; then
            echo $status >shown
            status=0
        elif [[ $block == console && ($line == '$ '* || -n $command) ]]; then
            ((status == 0)) || fail "exit $status: $(cat shown)"
            command+=${line#'$ '}$'\n'
            [[ $line == *\\ ]] && continue
            bash -o pipefail -c "$command" >shown 2>&1 </dev/null || status=$?
            command='' commands=$((commands + 1))
        elif [[ $block == console && $line != ... ]]; then
            grep -qxF -- "$line" shown || fail "$1 shows '$line', but the output is:"$'\n'"$(cat shown)"
        fi
    done <"$ROOT/$1"
    ((commands > 0))
}

test_readme() {
    follow README.md
}

test_tutorial() {
    follow docs/tutorial.md
}

test_init() {
    needs gnuplot
    follow docs/init.md
}

test_variants() {
    follow docs/variants.md
}

test_conformance() {
    follow docs/conformance.md
}

test_explain() {
    follow docs/explain.md
}

test_spectrum() {
    follow docs/spectrum.md
}

test_speed() {
    follow docs/speed.md
}

test_format() {
    follow docs/format.md
}

slow_test_code() {
    needs parallel
    follow docs/code.md
}

slow_test_elsewhere() {
    needs node wat2wasm rustc arm-none-eabi-gcc riscv64-unknown-elf-gcc qemu-arm qemu-riscv32
    needs_numpy
    mkdir tools
    printf '#!/bin/sh\nPATH=%q exec %s "$@"\n' "$PATH" "$PYTHON" >tools/python3
    chmod +x tools/python3
    PATH=$PWD/tools:$PATH follow docs/elsewhere.md
}

test_types() {
    follow docs/types.md
}

test_emit() {
    follow docs/emit.md
}

long_test_fit() {
    follow docs/fit.md
}

test_ci() {
    needs cmake
    follow docs/ci.md
}

test_inputs() {
    follow docs/inputs.md
}

slow_test_search() {
    follow docs/search.md
}

anchors() {
    sed -n 's/^#\+ //p' "$1" | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9_\n-'
}

test_links_lead_somewhere() {
    for page in "$ROOT"/README.md "$ROOT"/docs/*.md; do
        while read -r target; do
            file=$(dirname "$page")/${target%#*}
            [[ $target == '#'* ]] && file=$page
            [[ -e $file ]] || fail "$page links to $target"
            [[ $target != *'#'* ]] || anchors "$file" | grep -qx -- "${target#*#}" || fail "$page links to $target"
        done < <(grep -o ']([^):]*)' "$page" | sed 's/^](//; s/.$//')
    done
}

run_tests
