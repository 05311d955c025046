# shellcheck shell=bash
# Figures and tables for a paper, and what a report says under a claim. tests/latex.sh compiles them.

example=$ROOT/results/example

test_a_figure_is_laid_out_for_a_column_in_the_users_words() {
    cp -r "$example" one
    cp -r "$example" two
    exits 0 sm4bench report one two -o out --filter 'grid/*=vtf-*' --exclude '*=vtf-triangles' --published none \
        --width 85mm --style print --format pdf --format png \
        --rename one=Before --rename two=After --rename technique=vtf-points='n\=1' --rename 'Grid size=Side' --rename fps=Rate --rename Sied=x
    equal "$(grep -c Warning stderr)" 1
    contains stderr 'no label "Sied"'

    equal "$(cd out/plots && echo grid.*)" 'grid.dat grid.gp grid.pdf grid.png grid.svg grid.txt'
    equal "$(xmllint --xpath 'string(/*/@width)' out/plots/grid.svg)" 240.94pt
    xmllint --xpath '//*[local-name() = "text"]' out/plots/grid.svg >words
    for word in 'n=1: Before' 'n=1: After' Side Rate; do
        contains words "$word"
    done
    for word in CPU published 'Grid rendering' llvmpipe; do
        lacks words "$word"
    done
    contains out/plots/grid.txt 'Grid rendering by technique. Whiskers are 95% intervals.'
    contains out/plots/grid.txt 'Before: llvmpipe'
    contains out/plots/grid.txt 'wall clock'
    equal "$(grep -v '^<g ' out/plots/grid.svg | grep -Eo 'rgb\( *[0-9]+, *[0-9]+, *[0-9]+' | tr -d 'rgb( ' | awk -F , '$1 != $2 || $2 != $3')" ''

    contains out/tables/grid.tex '\label{tab:grid}'
    contains out/tables/grid.tex 'The interval rests on one process'
    contains out/report.tex '{plots/grid.pdf}'
    holds out/claims.json '.claims == []'
}

test_choices_that_match_nothing_are_refused() {
    for choice in '--filter=gird/*' --published=Voodoo --width=85 --width=1mm --format=eps; do
        exits 2 sm4bench report "$example" -o out "$choice"
    done
    [[ ! -e out ]]
}

test_one_published_card_is_drawn_with_dashes_of_its_own() {
    cp -r "$example" other
    exits 0 sm4bench report "$example" other -o out --filter 'grid/*'
    contains out/plots/grid.svg '8800 GTX'
    lacks out/plots/grid.svg '6600 GT'
    contains out/report.md '6600 GT'
    equal "$(grep 'set arrow .*lc rgb grey lw' out/plots/grid.gp | grep -o 'dash(.)' | sort -u | wc -l)" 3

    exits 0 sm4bench report "$example" -o out --filter 'grid/*' --published 6600
    contains out/plots/grid.svg '6600 GT'
}

test_nothing_in_the_environment_reaches_a_plot() {
    cp -r "$example" run
    edit run '.scenarios[].title = "a[b[0]]>1"'
    exits 0 sm4bench report run -o plain --filter 'grid/*'
    GNUTERM=aqua LC_NUMERIC=de_DE.UTF-8 exits 0 sm4bench report run -o out --filter 'grid/*'
    xmllint --noout out/plots/*.svg
    cmp plain/plots/grid.svg out/plots/grid.svg
}

test_comparisons_and_trends_take_the_same_options() {
    local options=(--width 3in --style print --format png)

    fake_run base 0 10
    fake_run new 1 10
    exits 0 sm4bench compare base new -o out "${options[@]}" --format json --rename s/n=0=First
    holds stdout '.cases | length == 1'
    contains out/plots/ratios.svg First
    [[ -s out/plots/ratios.png && -s out/plots/ratios.txt ]]

    add_nights 1 3 10
    exits 0 sm4bench history report history -o trends "${options[@]}" --rename Run=Night
    contains <(cat trends/plots/*.svg) Night
    contains <(cat trends/plots/*.txt) 'Test GPU'
}

why_after() {
    edit run "(.cases[] | select(.params.technique == \"$1\")) |= ($2)"
    sm4bench report run -o out --json 2>/dev/null | jq -r '.claims[0].why' >why
}

test_a_claim_says_what_it_divides_and_what_differs() {
    cp -r "$example" run
    # shellcheck disable=SC2016 # a variable of jq
    edit run '.cases |= map(select(.scenario == "geometry-image") | (if .params.technique == "points" then 10 else 23 end) as $ms
        | .samples.wall_ms |= [range(length) | $ms + . / 100] | .frame_ms = {median: $ms, low: 9, high: 24})'
    why_after points .
    contains why 'hold no counts'

    edit run '.cases[].counters = {vertices: 100, geometry_invocations: 50}'
    why_after points .
    contains why 'Nothing that was counted differs'

    why_after points '.counters.vertices = 300'
    contains why 'it is “Points” that submits 3 times as many vertices'

    why_after gs-triangles '.counters.geometry_invocations = 300'
    contains why 'runs the geometry shader on 6 times as many primitives'
    contains out/report.md 'frame time, 23.0 over 10.0 ms'
    holds out/claims.json '.claims[0].differences | any(. == {value: "metric.geometry_invocations", slower: 300, faster: 50})'

    edit run '.scenarios[].claims[]?.value = "ns"'
    exits 0 sm4bench report run -o out
    grep -Eq 'time for each of the .*× \([0-9.]+–[0-9.]+' stdout
}
