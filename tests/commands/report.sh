# shellcheck shell=bash source=tests/support/commands.sh
. "$(dirname "$0")/../support/commands.sh"

test_a_report_is_whole_and_the_same_each_time() {
    small f.approx
    small g.approx
    sed -i 's/-0.1625/-0.16/' g.approx
    exits 0 ulpscope report f.approx g.approx --out first
    exits 0 ulpscope report g.approx f.approx --out second --threads 1
    diff -r first second
    holds '.name == "f" and .float32.exhaustive' first/f.json
    holds '[.approximations[].name] == ["g", "f"]' first/summary.json
    grep '^| f |' first/summary.md >row
    has row '| \[0.5, 0.75\] | 4: 3 mul, 1 add |'
    (($(awk -F, 'NR > 1 { sum += $3 } END { print sum }' first/f.csv) == 4194305))
    (($(grep -c '<svg' first/index.html) == 10))
}

test_a_user_can_rerun_a_script() {
    small f.approx
    exits 0 ulpscope report f.approx --out . --plots pictures
    cd pictures
    sed -i "s/title 'without rounding'/title 'edited'/" f-error.gp
    # In an ASCII locale gnuplot 6 warns that it has no degree sign, whatever the script draws.
    exits 0 env LC_ALL=C.UTF-8 gnuplot f-error.gp
    has f-error.svg edited
    is_empty err
}

test_one_bad_input_shows_in_the_envelope() {
    exits 0 ulpscope report --source "$ROOT/tests/fixtures/faults.h" --symbol wrong_at_one_input --reference x \
        --interval '[32, 64]' --out .
    [[ $(awk '$2 < -72 { print int($1) }' plots/wrong_at_one_input-error.dat | xargs) == '36 36' ]]
}

# The cell of -0.25 has one input, and those next to 0 have no width.
test_a_narrow_stretch_draws_no_dip() {
    exits 0 ulpscope report "$ROOT/approx/exp-cephes.approx" --interval '[-0.5, -0.125]' --out a
    exits 0 ulpscope report "$ROOT/approx/exp-cephes.approx" --interval '[-0.01, 0.01]' --quick --out b
    awk '/^[-0-9]/ && $2 < 0.4 { exit 1 }' a/plots/exp-cephes-ulp.dat
    awk '/^[-0-9]/ && $1 * $1 < 1e-12 && $2 < 0.4 { exit 1 }' b/plots/exp-cephes-ulp.dat
}

test_odd_results_still_draw() {
    while read -r formula reference interval; do
        exits 0 ulpscope report --formula "$formula" --reference "$reference" --interval "$interval" --out .
        (($(grep -c '<svg' index.html) == 4))
    done <<'END'
x x [1,1]
x x [0,0]
x x [1,2]
sqrt(x) log(x) [-2,-1]
1/x x [-1e-44,1e-44]
x^9 exp(x) [1e4,2e4]
x x [1e38,inf]
END
}

test_a_crash_is_reported_beside_the_rest() {
    small f.approx
    printf '%s\n' 'reference = x' 'interval = [1, 2]' "source = $ROOT/tests/fixtures/misbehaving.h" 'symbol = aborts' >g.approx
    exits 1 ulpscope report f.approx g.approx --out .
    has index.html 'crashed with SIGABRT'
    holds .pass f.json
}

test_code_that_does_not_build_stops_no_other() {
    small f.approx
    echo 'float g(float x) { return x; }' >g.c
    printf '%s\n' 'reference = x' 'interval = [1, 1.01]' 'source = g.c' 'symbol = g' >g.approx
    exits 0 ulpscope report g.approx --out .
    echo 'float g(float x) { return <b>; }' >g.c
    exits 2 ulpscope report g.approx f.approx --out .
    has err '1 of 2 could not be verified'
    has index.html 'g could not be verified'
    lacks index.html '<b>'
    holds '(.pass | not) and (.error | contains("g.c:1"))' g.json
    holds '[.approximations[].name, .errors[].name] == ["f", "g"]' summary.json
}

test_it_opens_with_the_verdict_and_each_failure() {
    printf '%s\n' 'type = e4m3' 'reference = sin(x)' 'interval = [0, 1]' 'formula = x' | tee free.approx loose.approx >tight.approx
    printf '%s\n' '[require]' 'abs = 0.5' >>loose.approx
    printf '%s\n' '[require]' 'abs = 0.01' 'rel = 1' 'range = [0, 0.5]' '[claim]' 'ulp = 0.1' >>tight.approx
    printf '%s\n' 'type = float64' 'reference = acos(x)' 'interval = [0.5, 0.6]' 'library = libm.so.6' 'symbol = acos' \
        'effort = 0.05' '[require]' 'ulp = 2' >searched.approx
    printf '%s\n' 'reference = x' 'interval = [1, 2]' 'source = absent.c' 'symbol = f' >broken.approx
    echo 'no C' >absent.c
    exits 2 ulpscope report ./*.approx --out r
    [[ $(sed -n 3p r/summary.md) == '**3 of 5 approximations pass. 1 fails. 1 could not be verified.**' ]]
    has r/summary.md 'Of those that pass, 1 has no requirement to meet. 1 pass is not proved'
    [[ $(sed -n 's/^## //p' r/summary.md | xargs) == 'Problems Functions Which to choose All approximations Published figures' ]]
    [[ $(sed -n 's/^- tight: \([a-z]*\) .* fails: .*/\1/p' r/summary.md | xargs) == 'abs range' ]]
    has r/summary.md '**sin in e4m3**: free, loose, tight (FAIL)'
    has r/summary.md '| pass, searched |'
    has r/summary.md '"pass, searched" is no proof'
    has r/index.html '<li><a href="#of.tight">tight</a>: abs'
}

test_a_pass_says_why_it_is_no_proof() {
    printf '%s\n' 'x,result' -1,-1 0,0 1,1 2,2 >rows.csv
    printf '%s\n' 'type = int8' 'reference = x' 'interval = [-1, 2]' 'results = rows.csv' '[require]' 'symmetry = odd' >rows.approx
    printf '%s\n' 'type = float16' 'reference = sin(x)' 'interval = [0, pi/2]' 'formula = x' '[require]' 'sfdr = 10' >wave.approx
    exits 0 ulpscope report rows.approx wave.approx --out r
    grep -q '^| rows | .* | pass, recorded |' r/summary.md
    grep -q '^| wave | .* | pass, estimated |' r/summary.md
    has r/summary.md '2 passes are not proved'
}

slow_test_the_sine_of_the_paper_leads() {
    exits 0 ulpscope report "$ROOT"/approx/{acos-abramowitz-4,sin-taylor,sin-remez}.approx --quick --out r --paper
    [[ $(sed -n 's/^## //p' r/summary.md | head -n 2 | tr '\n' /) == "The paper's sine/Functions/" ]]
    [[ $(grep -m 1 '^- ' r/summary.md) == '- **sin**: sin-taylor, sin-remez' ]]
    [[ $(grep -m 1 -o 'aria-label="[^"]*' r/index.html) == *'error of the paper'* ]]
    holds '.approximations[0].name == "acos-abramowitz-4"' r/summary.json
}

# The first has an error of x^4/24 - x^6/720 + ..., whatever its unit.
slow_test_error_curves_share_a_range_and_a_unit() {
    printf '%s\n' 'reference = cos(2*pi*x)' 'interval = [0, 0.25]' 'formula = 1 - (2*pi*x)^2/2' >turns.approx
    printf '%s\n' 'reference = cos(x)' 'interval = all' 'library = libm.so.6' 'symbol = cosf' | tee radians.approx >again.approx
    exits 0 ulpscope report turns.approx radians.approx --quick --out r
    has r/plots/cos-curves.svg 'x, in radians'
    has r/plots/cos-curves.gp 'xrange [0:1.5707963'
    awk '/^$/ { exit } /^[0-9]/ && NR % 2 { count++; if (($2 / (cos($1) - 1 + $1 * $1 / 2) - 1)^2 > 0.01 && $1 > 0.5) bad = 1 }
        END { exit bad || count < 50 }' r/plots/cos-curves.dat
    exits 0 ulpscope report again.approx radians.approx --out r --quick
    has r/plots/cos-curves.gp 'xrange [0:6.283185'
    (($(grep -c . r/plots/cos-curves.dat) > 400))
}

test_fixed_point_is_drawn_in_lsb() {
    printf '%s\n' 'type = q7' 'arithmetic = float32' 'reference = x/2' 'interval = all' 'formula = x/2 + 3/128' \
        '[require]' 'abs = max(8/128, x/128)' >f.approx
    exits 0 ulpscope report f.approx --out .
    has plots/f-error.svg 'error in LSB'
    awk '/^$/ { exit } /^[-0-9]/ && ($2 < 2.49 || $3 > 3.51) { bad = 1 } END { exit bad }' plots/f-error.dat
    [[ $(tail -n 1 plots/f-error.dat) == *' 8' ]]
    has plots/f-binades.dat ' 3.5 '
    exits 0 ulpscope verify f.approx --plot -
    has out 'the error in LSB'
    has out ' 3.5 |'
}

slow_test_the_binades_with_errors_get_the_room() {
    exits 0 ulpscope report "$ROOT/approx/sin-fdlibm-kernel.approx" --effort 0.05 --out .
    has plots/sin-fdlibm-kernel-binades.svg 'grey parts are compressed'
    awk '/^[0-9]/ { end = $1; if ($3 < 1e-29) quiet = $1 } END { exit !(quiet > 0 && quiet < end / 4) }' plots/sin-fdlibm-kernel-binades.dat
}

test_only_the_ticks_on_the_axis_are_written() {
    exits 0 ulpscope report --formula 'x*x' --reference 'x^2' --type float64 --interval '[1, 1e5]' --effort 0.01 --name f --out .
    [[ $(grep '^set xtics' plots/f-binades.gp | grep -o "'[^']*'" | xargs) == '0 1 1e2 1e4' ]]
}

test_a_tiny_interval_is_not_in_multiples_of_pi() {
    exits 0 ulpscope report --formula x --reference 'sin(x)' --interval '[1e-20, 2e-20]' --name f --out .
    lacks plots/f-error.gp 'pi/32'
}

test_the_choices_worth_having() {
    while read -r name interval formula; do
        printf '%s\n' 'reference = sin(x)' "interval = $interval" "formula = $formula" >"$name.approx"
    done <<'END'
cheapest 0.5..0.51 x
better 0.5..0.51 x-0.1645*x^3
worse 0.5..0.51 x-0.16*x^3
narrow 0.5..0.501 x-0.021
wrong 0.5..0.51 x/(x-0.5)
END
    exits 0 ulpscope report ./*.approx --out r
    [[ $(sed -n '/^## Which/,/^## All/s/^| \([a-z]*\) .*/\1/p' r/summary.md | xargs) == 'cheapest narrow better' ]]
    has r/summary.md 'better beats worse. wrong is not compared, because it has a wrong NaN or infinity.'
    has r/plots/sin-curves.svg '>narrow<'
    lacks r/plots/sin-curves.svg '>worse<'
    # So many get a page each.
    (($(grep -c '<svg' r/index.html) == 2 && $(grep -c '<svg' r/entries/worse.html) == 4))
    has r/index.html 'href="entries/worse.html"'
}

slow_test_a_sine_of_turns_does_not_beat_one_of_all_radians() {
    printf '%s\n' 'type = e4m3' 'reference = sin(2*pi*x)' 'interval = [-inf, inf]' 'formula = 0*x' >turns.approx
    printf '%s\n' 'type = e4m3' 'reference = sin(x)' 'interval = [-inf, inf]' 'formula = 0*x + 1' >radians.approx
    exits 0 ulpscope report ./*.approx --out r
    lacks r/summary.md 'turns beats'
    sed -i 's/2\*pi\*x/x/' turns.approx
    exits 0 ulpscope report ./*.approx --out r
    has r/summary.md 'turns beats radians'
}

test_no_error_is_no_curve() {
    printf '%s\n' 'type = e4m3' 'reference = rint(x)' 'interval = [1, 8]' 'formula = rint(x)' | tee a.approx >b.approx
    exits 0 ulpscope report a.approx b.approx --out r
    has r/summary.md 'Worth having'
    [[ -z $(find r -name '*curves*') ]]
}

test_a_timed_report_plots_error_against_time() {
    small f.approx
    exits 0 ulpscope report f.approx --out . --time
    holds '.time.throughput.random.median > 0' f.json
    has plots/sin-cost.svg 'measured ns'
    has plots/sin-cost.svg 'Pareto front'
    has summary.md 'Speed over libm'
}

test_without_gnuplot_the_numbers_are_written() {
    small f.approx
    exits 2 env PATH=/nowhere "$ULPSCOPE" report f.approx --out .
    has err 'cannot run gnuplot'
    holds .pass f.json
    has index.html '4,194,305 inputs'
    [[ -s summary.md && -s plots/f-error.dat ]]
}

test_only_what_changed_is_redone() {
    echo 'static float f(float x) { return x; }' >f.c
    printf '%s\n' 'reference = x' 'interval = [1, 1.1]' 'source = f.c' 'symbol = f' >f.approx
    small g.approx
    exits 0 ulpscope report f.approx g.approx --out r --cache cache
    cp -r r first
    find . -type f -exec touch -d 2001-01-01 {} +
    # gnuplot is not run again, for it is broken now.
    mkdir broken
    ln -s /bin/false broken/gnuplot
    exits 0 env PATH="$PWD/broken:$PATH" ulpscope report f.approx g.approx --out r --cache cache
    diff -r r first
    [[ -z $(find r cache -type f -newermt 2002-01-01) ]]
    sed -i 's/return x/return 2*x/' f.c
    exits 0 ulpscope report f.approx g.approx --out r --cache cache
    holds '.float32.max_rel.value == 1' r/f.json
    [[ -z $(find r -name 'g*' -newermt 2002-01-01) && -n $(find r -name 'f-error.svg' -newermt 2002-01-01) ]]
}

test_text_stays_text() {
    needs xmllint
    # shellcheck disable=SC2016,SC1003
    name='=a_b `touch made` "$(touch made)" '\''@x <script>&#x1;|\'$'\n''c'
    small "$name.approx" "title = $(head -n 1 <<<"$name")"
    small other.approx
    exits 0 ulpscope report "$name.approx" other.approx --out r
    [[ -z $(find . -name made) ]]
    (($(grep -c '<script' r/index.html) == 1))
    lacks r/summary.md '<script'
    has r/summary.csv "\"'=a_b"
    xmllint --noout r/plots/*.svg
    # shellcheck disable=SC2016
    has r/plots/sin-cost.svg '=a_b `touch made` "$(touch made)" '\''@x &lt;script>'
    holds '.name | startswith("=a_b") and endswith("\nc")' "r/$name.json"
}

test_the_paper_is_reproduced() {
    exits 0 ulpscope paper --out . --plots .
    cmp paper.md "$ROOT/reports/paper.md"
    (($(grep -c 'yes: proved, and on every float' paper.md) == 1))
    has paper.md '| 0 | yes: proved'
    for figure in "$ROOT"/plots/figure-*.gp; do
        figure=$(basename "$figure" .gp)
        cmp "$figure.dat" "$ROOT/plots/$figure.dat"
        cmp "$figure.gp" "$ROOT/plots/$figure.gp"
        has "$figure.svg" '</svg>'
        has "$figure.png" PNG
        has "$figure.pdf" '%PDF'
    done
}

# The page is put in a frame of each width, and measured by the browser that lays it out.
measure_page() {
    cp "$ROOT/tests/fixtures/measure_page.html" .
    local flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update
        --disable-sync --allow-file-access-from-files "--user-data-dir=$PWD/profile" --virtual-time-budget=5000)
    ((EUID != 0)) || flags+=(--no-sandbox)
    chromium "${flags[@]}" "$@" --dump-dom "file://$PWD/measure_page.html" 2>/dev/null |
        sed -n 's/.*<output>\(.*\)<\/output>.*/\1/p' >out
}

slow_test_the_table_fits_a_desktop() {
    needs chromium
    small a_function_with_a_very_long_name_that_has_no_place_to_break_at_all.approx
    exits 0 ulpscope report ./*.approx "$ROOT"/approx/{pow-ankerl,cheap-sin-q31,sin-plain-reduction,sin-fdlibm-kernel,sin-sfdr}.approx \
        --out . --quick --time
    measure_page
    holds 'all(.[]; .overflow <= 0) and .[0].table_overflow > 0 and .[1].table_overflow == 0'
}

slow_test_the_page_in_a_browser() {
    needs chromium
    small f.approx 'title = <script>document.title = "ran"</script>'
    exits 0 ulpscope report f.approx "$ROOT"/approx/{sin-taylor,tanh-pade}.approx --out . --quick
    for scheme in 0 1; do
        measure_page --blink-settings=preferredColorScheme=$scheme
        holds 'length == 2 and all(.[]; .overflow <= 0 and .figures == 15 and .narrowest_figure > 300)'
        holds 'all(.[]; .dead_links == 0 and .repeated_ids == 0 and .outside_sources == 0 and .title == "Accuracy report")'
        holds 'all(.[]; .sorted == ["f", "sin-taylor", "tanh-pade"] and .reversed == ["tanh-pade", "sin-taylor", "f"])'
        holds "all(.[]; .is_dark == ($scheme == 0))"
    done
}

slow_test_the_cache_sees_a_library_that_was_rebuilt() {
    needs gnuplot
    build() {
        cc -shared -fPIC -x c - -o libinner.so <<<"float inner(float x) { return $1; }"
    }
    build 'x + x'
    cc -shared -fPIC -x c - -L. -linner -Wl,-rpath,"$PWD" -o libouter.so <<<'float inner(float); float f(float x) { return inner(x); }'
    echo 'float f(float), inner(float);' >f.h
    for line in 'inner -linner' 'f -louter'; do
        printf '%s\n' 'source = f.h' "symbol = ${line% *}" "cflags = -L. ${line#* }" 'reference = 2*x' 'interval = [1, 1.01]' \
            '[require]' 'ulp = 0' >f.approx
        build 'x + x'
        exits 0 ulpscope report f.approx --out . --cache cache
        touch -d 2000-01-01 cache/f.json
        exits 0 ulpscope report f.approx --out . --cache cache
        [[ cache/f.json -ot f.h ]]
        build 0
        exits 1 ulpscope report f.approx --out . --cache cache
    done
}

test_any_name_gives_well_formed_pictures() {
    needs gnuplot xmllint
    small ']]>.approx'
    small 'a]]]>--><!--&amp;.approx'
    exits 0 ulpscope report ./*.approx --out report --interval '[0.5, 0.501]'
    pictures=(report/plots/*.svg)
    ((${#pictures[@]} == 10))
    xmllint --noout --nonet "${pictures[@]}"
}

run_tests
