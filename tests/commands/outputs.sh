# shellcheck shell=bash source=tests/support/commands.sh
# No command replaces or removes a file that is not its own.
. "$(dirname "$0")/../support/commands.sh"

# spares FILE STATUS COMMAND...
spares() {
    local file=$1 before
    before=$(cksum <"$file")
    shift
    exits "$@"
    [[ $(cksum <"$file") == "$before" ]] || fail "$file has changed"
}

test_junit_replaces_only_xml() {
    small a.approx
    small b.approx
    small c.xml
    exits 0 ulpscope check a.approx b.approx --baseline b --update
    spares a.approx 2 ulpscope check --baseline b --junit ./*.approx
    has err '--junit: ./a.approx is not an XML file'
    echo 'float f(float x) { return x; }' >f.c
    ln -s f.c link
    for file in f.c link b/a.json; do
        spares $file 2 ulpscope check a.approx --baseline b --junit $file
    done
    spares c.xml 2 ulpscope check c.xml --baseline b --junit "$PWD/c.xml"
    has err 'this is an input'
    : >empty
    for file in new empty new junit.xml; do
        exits 0 ulpscope check a.approx --baseline b --junit $file
        has $file '<testcase'
    done
}

test_no_output_replaces_a_file_a_source_or_a_header() {
    small f.json
    spares f.json 2 ulpscope check f.json --baseline . --update
    spares f.json 2 ulpscope report f.json --out .
    small f.svg
    spares f.svg 2 ulpscope verify f.svg --plot ./f.svg
    echo '0.5f, 0.25f' >g.csv
    printf '%s\n' 'static const float table[] = {' '#include "g.csv"' '};' 'float g(float x) { return x * table[0]; }' >g.c
    printf '%s\n' 'source = g.c' 'symbol = g' 'reference = x/2' 'interval = [1, 1.01]' >g.approx
    spares g.csv 2 ulpscope report g.approx --out .
    has err 'g.csv: this is an input'
}

test_a_report_and_its_cache_spare_the_baselines() {
    small f.approx
    exits 0 ulpscope check f.approx --baseline b --update
    spares b/f.json 2 ulpscope report f.approx --out b
    has err 'would replace this baseline'
    spares b/f.json 0 ulpscope report f.approx --out r --cache b
    has err 'warning: the sweep is not kept in the cache'
    exits 0 ulpscope report f.approx --out r
}

test_a_cache_that_cannot_be_written_is_a_warning() {
    small f.approx
    : >file
    mkdir -p taken/f.json
    for cache in file/below taken /proc/none; do
        rm -rf r
        exits 0 ulpscope report f.approx --out r --cache $cache
        has err 'warning: the sweep is not kept in the cache'
        holds .pass r/f.json
    done
}

test_a_smaller_report_removes_its_old_pages_and_nothing_else() {
    for name in a b c d e f g 'h i'; do
        small "$name.approx"
        sed -i 's/0.75/0.501/' "$name.approx"
    done
    exits 0 ulpscope report ./*.approx --out r
    cp r/entries/g.html r/entries/kept.html
    echo mine >r/entries/notes.html
    echo mine >r/paper.html
    exits 0 ulpscope report [a-f].approx --out r
    [[ $(echo r/entries/*) == "$(echo r/entries/{a,b,c,d,e,f,kept,notes}.html)" ]] || fail r/entries/*
    exits 0 ulpscope report a.approx --out r
    [[ $(echo r/entries/*) == "$(echo r/entries/{kept,notes}.html)" ]] || fail r/entries/*
    has r/paper.html mine
}

run_tests
