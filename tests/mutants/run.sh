#!/usr/bin/env bash
# usage: run.sh FOLDER [PATTERN]
# Applies each mutant of list.txt whose file or text has the pattern to a copy of the sources in the
# folder, and runs its tests. One must fail, unless the list says why none can.
# With --check for the folder, it only sees that each mutant still applies.
set -u
export ULPSCOPE_EFFORT=${ULPSCOPE_EFFORT:-200} # there is time for more cases than in CI
root=$(realpath "$(dirname "$0")/../..")
folder=$1 pattern=${2:-}
files=() tests=() olds=() news=() reasons=()

while IFS= read -r line; do
    case $line in
    '@ '*) read -r file names <<<"${line#@ }" ;;
    '- '*) files+=("$file") tests+=("$names") olds+=("${line#- }") news+=('') reasons+=('') ;;
    '+ '*) news[-1]=${line#+ } ;;
    '? '*) reasons[-1]+="${reasons[-1]:+ }${line#? }" ;;
    esac
done <"$root/tests/mutants/list.txt"

for i in "${!files[@]}"; do
    if [[ $(grep -oF -- "${olds[i]}" "$root/${files[i]}" | wc -l) != 1 ]]; then
        echo "${files[i]} does not have this exactly once: ${olds[i]}"
        stale=1
    fi
done
[[ -z ${stale:-} ]] || exit 1
[[ $folder != --check ]] || exit 0

chosen=() needed=()
for i in "${!files[@]}"; do
    if [[ "${files[i]} ${olds[i]}" == *"$pattern"* ]]; then chosen+=("$i") needed+=("${tests[i]}"); fi
done

# run_tests TREE NAME...: prints the first that fails; status 2 if they do not build.
run_tests() {
    local tree=$1 name
    shift
    for name in "$@"; do
        make -s -C "$tree" BUILD=build KERNEL_FLAGS=-O1 "build/tests/unit/$name" >"$tree/log" 2>&1 || return 2
        if ! (cd "$tree" && CMOCKA_MESSAGE_OUTPUT=TAP timeout 300 "build/tests/unit/$name") >"$tree/log" 2>&1; then
            echo "$name: $(sed -n '/^not ok/ { s/.* - //p; q }' "$tree/log" | grep . || echo stopped)"
            return 1
        fi
    done
}

try_mutant() {
    local tree=$1 i=$2 text failure status=0 verdict
    text=$(cat "$root/${files[i]}")
    printf '%s\n' "${text/"${olds[i]}"/"${news[i]}"}" >"$tree/${files[i]}"
    # shellcheck disable=SC2086 # one word for each test
    failure=$(run_tests "$tree" ${tests[i]}) || status=$?
    cp "$root/${files[i]}" "$tree/${files[i]}"
    case $status,${reasons[i]:+slack} in
    0,slack) verdict="slack   ${reasons[i]}" ;;
    1,) verdict="caught  by $failure" ;;
    0,) verdict='WRONG   no test fails' ;;
    1,slack) verdict="WRONG   it is listed as slack, but $failure fails" ;;
    *) verdict='WRONG   it does not build' ;;
    esac
    printf '%s\n        %s: %s -> %s\n' "$verdict" "${files[i]}" "${olds[i]}" "${news[i]:-nothing}"
}

workers=$(getconf _NPROCESSORS_ONLN)
workers=$((workers < 8 ? workers : 8))
mkdir -p "$folder"
for ((worker = 0; worker < workers; worker++)); do
    tree=$folder/$worker
    mkdir -p "$tree"
    for name in Makefile approx tests verify; do
        (cd "$root" && find $name -type f) | while read -r path; do
            cmp -s "$root/$path" "$tree/$path" || install -D -m 644 "$root/$path" "$tree/$path"
        done
    done
    {
        # shellcheck disable=SC2046,SC2068 # one word for each test
        run_tests "$tree" $(printf '%s\n' ${needed[@]} | sort -u) || {
            echo "WRONG   the tests fail without a mutant; see $tree/log"
            exit
        }
        for ((i = worker; i < ${#chosen[@]}; i += workers)); do
            try_mutant "$tree" "${chosen[i]}"
        done
    } &
done | tee "$folder/verdicts"
count() {
    grep -c "^$1" "$folder/verdicts"
}
echo "$(count caught) caught, $(count slack) slack, $(count WRONG) wrong"
(($(count WRONG) == 0))
