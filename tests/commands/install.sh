# shellcheck shell=bash source=tests/support/commands.sh
. "$(dirname "$0")/../support/commands.sh"

# With the other compiler, and with flags that would change results if they were let.
long_test_an_installation_from_the_tarball_stands_alone() {
    needs clang
    exits 0 make -C "$ROOT" dist TARBALL="$PWD/source.tar.gz"
    tar xf source.tar.gz
    set -- -C ulpscope-*/ CC=clang CFLAGS='-Ofast -ffp-contract=fast -march=native' LDFLAGS=-ffast-math WERROR=-Werror \
        PREFIX=/opt/u DESTDIR="$PWD/staged root"
    exits 0 make -j2 "$@" install
    cp -r 'staged root/opt/u' prefix
    exits 0 make "$@" uninstall
    [[ -z $(find 'staged root' -type f) ]]
    rm -rf ulpscope-*/

    installed=$PWD/prefix/bin/ulpscope
    examples=$PWD/prefix/share/ulpscope/approx
    exits 0 "$installed" check "$examples"/{sin-chebyshev,sin-pade,sin-table}.approx --baseline "$ROOT/reports/baseline" --strict
    exits 0 "$installed" verify "$examples/sin-hermite.approx" --json
    ulpscope verify "$examples/sin-hermite.approx" --json | cmp - out
    exits 0 "$installed" report "$examples/sin-taylor.approx" --out .
    has index.html '<svg'
    has prefix/share/man/man1/ulpscope.1 '\-\-baseline DIR'
    has prefix/share/man/man1/ulpscope.1 '.SS merge'
    cd prefix/share/doc/ulpscope || return
    grep -oh '](\([a-z.][^:)]*\))' ./*.md | tr -d '])(' | cut -d '#' -f 1 | while read -r link; do
        [[ -e $link ]] || fail "the link to $link is dead"
    done
}

test_completion() {
    # shellcheck source=verify/buildsystem/completion.bash
    . "$ROOT/verify/buildsystem/completion.bash"
    COMP_WORDS=(ulpscope ve) COMP_CWORD=1
    _ulpscope ulpscope
    [[ ${COMPREPLY[*]} == verify ]]
    COMP_WORDS=(ulpscope check --st) COMP_CWORD=2
    _ulpscope ulpscope
    [[ ${COMPREPLY[*]} == --strict ]]
}

test_a_missing_library_is_one_line() {
    mkdir hidden
    echo '#error not here' >hidden/jansson.h
    exits 2 make -s -C "$ROOT" BUILD="$PWD/build" CPPFLAGS="-I$PWD/hidden"
    has err "ulpscope needs Jansson, which is missing: run 'make deps'"
    (($(wc -l <err) == 2))
}

# apt-get and sudo are stand-ins that only note how they were called.
test_deps_installs_only_what_is_missing() {
    mkdir hidden tools
    # shellcheck disable=SC2016
    printf '#!/bin/sh\necho "$(basename "$0") $*" >> %s/calls\n' "$PWD" | tee tools/apt-get tools/apt-cache >tools/sudo
    chmod +x tools/*
    export PATH=$PWD/tools:$PATH
    exits 0 make -s -C "$ROOT" deps
    [[ ! -e calls ]]
    echo '#error not here' >hidden/jansson.h
    exits 0 env CC="cc -I$PWD/hidden" make -s -C "$ROOT" deps
    [[ $(tail -n 1 calls) == *'--no-install-recommends libjansson-dev' ]]
    ((EUID != 0)) || lacks calls sudo
}

# The stand-in for apt-get "installs" the compiler.
test_deps_comes_before_any_question_to_the_compiler() {
    [[ $(cc -dumpmachine) == x86_64* ]] || exit "$SKIP"
    mkdir tools
    printf '#!/bin/sh\nln -sf "%s" "%s/tools/new-cc"\n' "$(command -v cc)" "$PWD" >tools/apt-get
    printf '#!/bin/sh\n' >tools/apt-cache
    printf '#!/bin/sh\nexec "$@"\n' >tools/sudo
    chmod +x tools/*
    object=$PWD/build/verify/evaluation/kernel/wide/table.avx512.o
    exits 0 env PATH="$PWD/tools:$PATH" make -s -C "$ROOT" CC=new-cc BUILD="$PWD/build" deps "$object"
    [[ -s $object ]]
}

# The stand-ins give a Homebrew folder whose iconv is a library of its own, as on macOS.
test_homebrew_and_a_separate_iconv_are_found() {
    mkdir -p tools brew/include brew/lib
    printf '#!/bin/sh\necho Darwin\n' >tools/uname
    printf '#!/bin/sh\necho "%s/brew"\n' "$PWD" >tools/brew
    chmod +x tools/*
    printf '%s\n' '#define iconv_open own_open' 'int own_open(const char *, const char *);' '#define iconv_close(c) (c)' >brew/include/iconv.h
    echo 'int own_open(const char *a, const char *b) { return a == b; }' | cc -x c -shared -fPIC - -o brew/lib/libiconv.so
    exits 0 env PATH="$PWD/tools:$PATH" make -s -C "$ROOT" BUILD="$PWD/build" "$PWD/build/configuration"
    has build/configuration '-ljansson -liconv'
    has build/configuration "-L$PWD/brew/lib"
}

test_each_mutant_still_applies() {
    exits 0 bash "$ROOT/tests/mutants/run.sh" --check
}

run_tests
