# shellcheck shell=bash
# Reports and exports. results/example was stored by release 1.0.0, and has to open in every later one.

example=$ROOT/results/example

test_the_report_has_every_part() {
    exits 0 sm4bench report "$example" -o out --format pdf
    contains out/index.html 'software renderer'
    contains out/index.html '8800 GTX (published)'
    contains out/index.html 'Where this differs'
    contains out/index.html GL_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS
    lacks out/index.html '<script'
    equal "$(grep -o 'src="[^:"]*' out/index.html | sort -u)" 'src="data'

    contains out/report.md '](plots/grid.svg)'
    contains out/report.md '| holds |'
    equal "$(grep -m 1 -o '](plots/.*' out/report.md)" '](plots/all_claims.svg)'
    holds out/claims.json '[.claims[] | (.magnitude == null) == (.published == null)] | all'
    contains out/tables/grid.tex '\toprule'
    holds out/claims.json '.claims[] | select(.id == "grid/vtf-points") | .published == 5.93 and .low < .measured and .measured < .high'
    xmllint --noout out/plots/*.svg
    equal "$(head -c 4 out/plots/grid.pdf)" %PDF

    cd out/plots || return
    mv grid.svg first.svg
    gnuplot grid.gp
    cmp grid.svg first.svg
}

test_a_claim_whose_size_agrees_holds_as_published() {
    cp -r "$example" run
    # shellcheck disable=SC2016 # a variable of jq
    edit run '.cases |= map(select(.scenario == "geometry-image") | (if .params.technique == "points" then 10 else 23 end) as $ms
        | .samples.wall_ms |= [range(length) | $ms + . / 100])'
    exits 0 sm4bench report run -o out
    contains out/report.md '| holds as published |'
}

test_a_graph_marks_an_interval_that_is_too_wide() {
    standin_scenario s '"sweep": {"size": [1, 2]}'
    exits 0 standin run s.json --quick -o out

    edit out '.cases[].frame_ms = {median: 40, low: 39, high: 41}'
    exits 0 standin report out -o narrow
    lacks narrow/plots/s.svg 'Dotted'

    edit out '.cases[0].frame_ms = {median: 40, low: 10, high: 160}'
    exits 0 standin report out -o wide
    contains wide/plots/s.svg 'Dotted'
    grep -Eq '^set arrow from first 1, [0-9.]+ to first 1, [0-9.]+ nohead' wide/plots/s.gp
}

test_several_runs_get_a_column_and_a_line_each() {
    cp -r "$example" other
    edit other '.label = "second one" | .complete = false | .cases[0] |= {id, scenario, workload, params, status: "crashed", message: "it fell over"}'
    exits 0 sm4bench report "$example" other/results.json -o out
    contains out/report.md 'CPU points: second one'
    contains out/report.md 'it fell over'
    contains out/report.md 'is incomplete'
    contains out/plots/grid.svg 'second one'
    holds out/claims.json '[.claims[].run] | unique | length == 2'
}

test_a_scenario_that_has_changed_is_not_laid_over_the_old_one() {
    cp -r "$example" other
    edit other '.label = "new" | .settings.set = ["SIZE=9"] | (.scenarios[] | select(.name == "grid") | .sweep.width) = [1024]'
    exits 0 sm4bench report "$example" other -o out
    contains out/report.md '## Grid rendering by technique, as new has it'
    contains out/report.md 'new was measured with --set SIZE=9'
    contains out/claims.json 'with --set SIZE=9'
}

test_without_gnuplot_the_report_says_how_to_get_it() {
    mkdir empty
    exits 4 env PATH="$PWD/empty" "$BUILD/sm4bench" report "$example" -o out
    contains stderr 'apt-get install gnuplot-nox'
    [[ -s out/index.html && -s out/plots/grid.gp ]]

    # A verdict does without its plot.
    exits 0 env PATH="$PWD/empty" "$BUILD/sm4bench" compare "$example" "$example" -o compared
    contains stderr 'apt-get install gnuplot-nox'
}

test_a_plot_that_fails_leaves_no_part_of_a_file() {
    mkdir bin
    printf '#!/bin/sh\necho "<svg"\nexit 1\n' >bin/gnuplot
    chmod +x bin/gnuplot
    PATH=$PWD/bin:$PATH exits 4 sm4bench report "$example" -o out
    equal "$(find out -name '*.svg')" ''
}

test_damaged_results_are_refused_with_their_place() {
    mkdir run
    head -c 3000 "$example/results.json" >run/results.json
    exits 2 sm4bench report run -o out
    grep -Eq 'run/results.json:[0-9]+:[0-9]+: .*truncated' stderr

    for damage in '.format = 2|newer' '.cases[0].frame_ms.median = -1|out of the range' '.cases[1].id = .cases[0].id|two cases' \
        'del(.cases[0].frame_ms)|"frame_ms" is missing' '.cases[0].status = "fine"|unknown status' '.cases = 3|must be a list'; do
        cp "$example/results.json" run
        edit run "${damage%|*}"
        exits 2 sm4bench report run -o out
        contains stderr "${damage#*|}"
    done
    [[ ! -e out ]]
}

test_hostile_text_stays_text_and_chooses_no_path() {
    # shellcheck disable=SC2016
    local text='=`touch pwned`"'\''<script>&#x41;_{^}%n\U+0041 @x|../../../up'$'\n''system "touch pwned"'$'\033[31m'
    mkdir -p deep/er/est
    cd deep/er/est || return
    jq -n --arg t "$text" '{workload: "standin", name: $t, title: $t, description: $t, params: {width: 16, height: 16},
        sweep: {size: [1, 2], technique: ["fine", "on-cpu"]}, differences: [$t], plot: [{}, {x: "technique"}],
        labels: {size: $t, "size=1": "%n%s", "technique=fine": $t, frame_ms: $t},
        claims: [{id: $t, where: {size: 1}, faster: {technique: "fine"}, slower: {technique: "on-cpu"}}]}' >s.json

    exits 0 standin run s.json --quick --label "$text" -o out
    lacks stdout $'\033'
    lacks stderr $'\033'
    contains out/results.csv "\"'=\`touch"
    exits 0 standin report out -o out
    equal "$(grep -v '^The report' stderr)" ''
    exits 0 standin history add history out
    exits 0 standin history report history -o out/trends
    exits 0 standin compare out out -o out/compared --format markdown
    lacks stdout '<script'
    exits 0 standin export out --format junit
    xmllint --noout stdout out/plots/*.svg out/*/plots/*.svg

    for file in out/index.html out/report.md out/trends/index.html out/plots/*.svg; do
        lacks "$file" '<script'
    done
    # shellcheck disable=SC2016
    contains <(xmllint --xpath 'string(/)' out/plots/*_2.svg) '=`touch pwned`"'\''<script>&'
    contains <(cat out/plots/*.svg) '%n%s'
    contains <(cat out/tables/*.tex) '\textless{}script\textgreater{}\&\#x41;\_\{'
    equal "$(find "$SCRATCH" -name 'pwned*' -o -name 'up*')" ''
    equal "$(cd "$SCRATCH" && find . -type f ! -path './deep/er/est/*')" ''
}

test_exports_carry_the_times_in_each_tools_units() {
    fake_run run 0 2 8
    edit run '.cases += [{id: "s/n=2", status: "wrong", message: "<bad>"}, {id: "s/n=3", status: "unsupported", message: "no"}]'

    exits 0 sm4bench export run --format google-benchmark
    holds stdout '(.context | has("date")) and [.benchmarks[] | [.name, .real_time, .time_unit]] == [["s/n=0", 2000000, "ns"], ["s/n=1", 8000000, "ns"]]'
    exits 0 sm4bench export run --format github-action-benchmark
    holds stdout '[.[] | [.name, .value, .unit, .range]] == [["s/n=0", 2, "ms", "± 0.004"], ["s/n=1", 8, "ms", "± 0.016"]]'
    exits 0 sm4bench export run --format bencher
    holds stdout 'length == 2 and .["s/n=0"].latency == {value: 2000000, lower_value: 1996000, upper_value: 2004000}'
    edit run '.settings.preset = "large" | .environment.gl_version = "ES 3.2"'
    exits 0 sm4bench export run --format bencher --qualify
    holds stdout 'keys[0] == "s/n=0 [large, gles, Test GPU]"'
    exits 0 sm4bench export run --format junit
    equal "$(xmllint --xpath 'concat(count(//testcase), //testsuite/@skipped, //testsuite/@failures, //failure)' stdout)" '411wrong: <bad>'
}

test_the_tutorial_reaches_a_plot_and_a_verdict() {
    contains "$ROOT/docs/tutorial.md" 'sm4bench run examples/blur -o out'
    exits 0 sm4bench run "$ROOT/examples/blur" --quick -o out
    holds out/results.json 'all(.cases[]; .status == "ok" and (.digest | length) == 16)'
    exits 0 sm4bench report out -o out
    holds out/claims.json '.claims | length > 0 and all(.measured > 0)'
    contains out/index.html 'data:image/png'
    xmllint --noout out/plots/blur.svg
}

test_a_plot_that_is_not_well_formed_fails_the_report() {
    mkdir bin
    printf '#!/bin/sh\nprintf "<svg><text>a\\\\014</text></svg>"\n' >bin/gnuplot
    chmod +x bin/gnuplot
    PATH=$PWD/bin:$PATH exits 4 sm4bench report "$example" -o out
    contains stderr 'not well formed'
    equal "$(find out -name '*.svg')" ''
}

test_every_claim_links_to_its_figures_and_the_outcome_fits_the_terminal() {
    COLUMNS=60 exits 0 sm4bench run sm4/deformable --set triangles=500 --set history=8 --quick -o out
    (($(LC_ALL=C.UTF-8 wc -L <stdout) <= 60))
    COLUMNS=60 exits 0 sm4bench report out "$example" -o out
    (($(LC_ALL=C.UTF-8 wc -L <stdout) <= 60))

    contains out/index.html 'Time of the pass “deform”'
    grep -o 'href="#[^"]*' out/index.html | cut -d '#' -f 2 | sort -u >links
    grep -o ' id="[^"]*' out/index.html | cut -d '"' -f 2 | sort >anchors
    contains links deformable-pass-deform
    equal "$(comm -23 links anchors)$(uniq -d anchors)" ''
}

test_close_rivals_get_a_graph_of_their_paired_ratios() {
    cp -r "$example" out
    exits 0 sm4bench report out -o plain
    edit out '.cases |= map(del(.heat))'
    exits 0 sm4bench report out -o unpaired

    contains <(cat plain/plots/*_ratio_*.svg) 'paired ratios'
    equal "$(find unpaired -name '*_ratio_*')" ''
}
