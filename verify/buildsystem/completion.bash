# shellcheck shell=bash
# Completion for ulpscope. Commands and flags come from the program's --help.

_ulpscope() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words=
    if ((COMP_CWORD == 1)); then
        words="--help --version $("$1" --help | sed -n 's/^  \([a-z]*\)   *[a-z].*/\1/p')"
    elif [[ $current == -* ]]; then
        words="--help $("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | sed -n 's/^  \(--[a-z-]*\) .*/\1/p')"
    else
        case $previous in
        --engine) words="fast mpfr" ;;
        --type | --input-type | --type-y | --result-type) words="float16 bfloat16 float32 float64 e4m3 e5m2 q7 q15 q31 q16.16 int8 int16 int32 uint8 uint16 uint32" ;;
        --arithmetic) words="float16 bfloat16 float32 float64 e4m3 e5m2 int32 int64" ;;
        --rounding) words="nearest zero up down all" ;;
        --subnormals) words="keep flush" ;;
        --overflow) words="saturate special" ;;
        --neighbours) words="interval any" ;;
        --tail) words="yes no" ;;
        --vector) words="avx512 avx2 portable" ;;
        --shape) words="polynomial rational pieces reduced any" ;;
        --language) words="c rust glsl" ;;
        --error) words="abs rel ulp" ;;
        esac
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _ulpscope ulpscope
