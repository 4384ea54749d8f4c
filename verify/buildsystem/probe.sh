# shellcheck shell=sh
# Looks for what the build needs. Sourced; `compiler` is a function that runs the C compiler.

# links HEADER STATEMENT LINK_FLAG...
links() {
    header=$1
    statement=$2
    shift 2
    probe_output=$(mktemp) || return 1
    printf '#include <stdarg.h>\n#include <stddef.h>\n#include <setjmp.h>\n#include <%s>\nint main(void) { %s; }\n' "$header" "$statement" |
        compiler -x c - -x none "$@" -o "$probe_output" >/dev/null 2>&1
    probe_status=$?
    rm -f "$probe_output"
    return $probe_status
}

# has_library HEADER LINK_FLAG...
has_library() {
    library_header=$1
    shift
    links "$library_header" 'return 0' "$@"
}

# Prints the link flags for iconv, which is in the C library on Linux and apart from it on macOS.
iconv_flags() {
    iconv_call='return iconv_close(iconv_open("UTF-8", "UTF-8"))'
    links iconv.h "$iconv_call" || { links iconv.h "$iconv_call" -liconv && echo -liconv; }
}

# Prints the link flags for Arb: inside FLINT 3, or under either of its own two names.
arb_flags() {
    if has_library flint/arb.h -lflint; then
        echo -lflint
    elif has_library arb.h -lflint-arb -lflint; then
        echo -lflint-arb -lflint
    elif has_library arb.h -larb -lflint; then
        echo -larb -lflint
    else
        return 1
    fi
}
