#!/usr/bin/env bash
# Measures the figures of docs/performance.md, beside glmark2 and piglit.
# Usage: efficiency.sh [bare|draws|suites|quick|spread|coverage|scaling]...
# shellcheck source=scripts/bench/lib.sh
source "$(dirname "$0")/lib.sh"

# fit NAME MS: changes the height of a load until its frame takes about that long.
fit() {
    for _ in 1 2 3; do
        "$sm4bench" run "$1.json" --force -o fit >/dev/null 2>&1
        jq --argjson ms "$2" '.cases[0] | {workload, params: (.params + {height: (.params.height * $ms / .frame_ms.median | round)})}' fit/results.json >"$1.json"
    done
}

row_bare() {
    load light 64 64 1
    load heavy 1024 768 16
    fit light 0.1
    fit heavy 30

    for name in light heavy; do
        "$build/scripts/bench/bare_loop" ab "$name.json" --a-env "BARE_LOOP=$name.frag" --time 40 --threshold 0 --precision 0 --json 2>/dev/null >bare.json || true
        jq -r '.cases[0] | "frame_ms over a bare loop, \(.a_ms) ms frame: \(.ratio) (\(.low) to \(.high))"' bare.json
    done
}

row_draws() {
    local program
    program=$(dpkg -L piglit | grep '/drawoverhead$')

    for _ in {1..15}; do
        PIGLIT_PLATFORM=surfaceless_egl "$program" -auto -fbo -test 1 | sed 's/\x1b\[[0-9;]*m//g' | awk -F, '/no state change/ { printf "%d ", 1000 * $3 }'
        "$sm4bench" run d3d10/api-cost --set operation=draw --set read_constants=false --time 1 --precision 0 --force -o draws --json 2>/dev/null | jq '.cases[0] | .fps * .work.per_frame | round'
    done >draws.txt

    echo "draws a second: piglit $(cut -d ' ' -f 1 draws.txt | median), sm4bench $(cut -d ' ' -f 2 draws.txt | median);" \
        "median ratio of 15 pairs $(awk '{ print $2 / $1 }' draws.txt | median), spread $(awk '{ print $2 / $1 }' draws.txt | spread_percent)%"
}

# Runs sm4bench while sampling the number of its workers and the resident memory of all.
watched() {
    "$sm4bench" "$@" >/dev/null 2>watched.log &
    local scheduler=$!

    while kill -0 $scheduler 2>/dev/null; do
        ps -o rss= -p $scheduler --ppid $scheduler | awk '{ sum += $1 } END { print NR - 1, int(sum / 1024) }' || true
        sleep 0.5
    done >watched.txt
    wait $scheduler
}

row_suites() {
    for suite in sm4 d3d10 sm3 glsl; do
        watched run $suite --force -o $suite
        jq -r --arg suite $suite --arg peak "$(cut -d ' ' -f 2 watched.txt | largest)" '([.cases[].timed_seconds // 0] | add) as $timed
            | "\($suite): \(.cases | length) cases in \(.wall_seconds | round) s, \(100 * $timed / .wall_seconds | round)% of it in samples, peak \($peak) MB"' $suite/results.json
    done

    jq -rs '"mean time a case: \(([.[].wall_seconds] | add) / ([.[].cases[]] | length) * 100 | round / 100) s"' {sm4,d3d10,sm3,glsl}/results.json
    echo "report sm4: $(timed "$sm4bench" report sm4 -o sm4 | cut -d ' ' -f 1) s"
}

row_quick() {
    echo "run sm4 --quick: $(timed "$sm4bench" run sm4 --quick --force -o quick | cut -d ' ' -f 1) s"
}

# Gouraud against Phong shading of a mesh at 800x600 in both tools, for 2 s each.
row_spread() {
    echo '{"workload": "shading", "params": {"width": 800, "height": 600, "triangles": 8000}, "sweep": {"technique": ["gouraud", "phong"]},
        "claims": [{"id": "ratio", "faster": {"technique": "gouraud"}, "slower": {"technique": "phong"}}]}' >pair.json

    for _ in {1..15}; do
        xvfb-run -a glmark2 --off-screen -b shading:shading=gouraud:duration=2 -b shading:shading=phong:duration=2 2>/dev/null |
            sed -n 's/.*FrameTime: \([0-9.]*\).*/\1/p' | tr '\n' ' '
        "$sm4bench" run pair.json --time 2 --precision 0 --force -o pair --json 2>/dev/null | jq -j '.cases[] | "\(.frame_ms.median) "'
        "$sm4bench" report pair -o pair --json 2>/dev/null | jq '.claims[0].measured'
    done >spread.txt

    echo "spread of a ratio over 15 runs: glmark2 $(awk '{ print $2 / $1 }' spread.txt | spread_percent)% ($(cut -d ' ' -f 2 spread.txt | median) ms frames);" \
        "sm4bench $(cut -d ' ' -f 5 spread.txt | spread_percent)% as a claim gives it, $(awk '{ print $4 / $3 }' spread.txt | spread_percent)% from two medians" \
        "($(cut -d ' ' -f 4 spread.txt | median) ms frames)"
}

row_coverage() {
    repeat_runs
    "$sm4bench" report repeats/{1..20} -o repeats/report 2>/dev/null
    jq -r '[.claims[] | select(.kind == "ratio" and .measured and .low < .high)] | group_by(.id)
        | map((map(.measured) | sort | (.[9] + .[10]) / 2) as $median | map(.low <= $median and $median <= .high)) | flatten
        | "claim intervals that hold the median of 20 runs: \(map(select(.)) | length) of \(length)"' repeats/report/claims.json
}

row_scaling() {
    load light 16 16 1
    for cases in 40 400; do
        jq ".params |= del(.height) | .sweep.height = {from: 16, to: (15 + $cases), step: 1}" light.json >many.json
        jq ".params |= del(.height) | .sweep.height = {from: 16, to: (15 + 25 * $cases), step: 1}" light.json >more.json
        watched run many.json --quick --force -o many

        echo "$cases cases: run $(jq .wall_seconds many/results.json) s with at most $(cut -d ' ' -f 1 watched.txt | largest) workers," \
            "report $(timed "$sm4bench" report many -o many | cut -d ' ' -f 1) s;" \
            "$((25 * cases)) cases: check $(timed bash -c "for _ in {1..20}; do '$sm4bench' check more.json; done" | awk '{ print $1 / 20 }') s"
    done
}

(($#)) || set -- bare draws suites quick spread coverage scaling
measure "$@"
