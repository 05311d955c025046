#!/usr/bin/env bash
# Measures the figures of docs/performance.md, beside glmark2 and piglit.
# Usage: efficiency.sh [bare|draws|calls|suites|quick|spread|repeats|repeats_free|scaling]...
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
        "$build/scripts/bench/bare_loop" ab "$name.json" --a-env "BARE_LOOP=$name.frag" --steady --time 10 --threshold 0 --precision 0 --json 2>/dev/null >bare.json || true
        jq -r '.cases[0] | "frame_ms over a bare loop, \(.a_ms) ms frame: \(.ratio) (\(.low) to \(.high))"' bare.json
    done
}

# draws NAME OPTIONS [VARIABLE=VALUE]...: the options are ours, and the variables piglit's.
# A chip has no wall time, so there ours is the CPU time of all threads, which is the stricter.
draws() {
    local name=$1 options=$2 program
    shift 2
    program=$(dpkg -L piglit | grep '/drawoverhead$')

    for _ in {1..15}; do
        env "$@" PIGLIT_PLATFORM=surfaceless_egl "$program" -auto -fbo -test 1 | sed 's/\x1b\[[0-9;]*m//g' | awk -F, '/no state change/ { printf "%d ", 1000 * $3 }'
        # shellcheck disable=SC2086 # the options are several words
        "$sm4bench" run d3d10/api-cost $options --set operation=draw --set read_constants=false --time 1 --precision 0 --force -o draws --json 2>/dev/null |
            jq '.cases[0] | 1000 * .work.per_frame / (.wall_ms // .cpu_ms) | round'
    done >draws.txt

    echo "draws a second on $name: piglit $(cut -d ' ' -f 1 draws.txt | median), sm4bench $(cut -d ' ' -f 2 draws.txt | median);" \
        "median ratio of 15 pairs $(awk '{ print $2 / $1 }' draws.txt | median), spread $(awk '{ print $2 / $1 }' draws.txt | spread_percent)%"
}

row_draws() {
    "$root/scripts/setup.sh" piglit chips
    draws llvmpipe ''
    draws navi21 '--chip navi21' AMDGPU_GPU_ID=navi21 \
        LD_PRELOAD="$(find "${SM4BENCH_SHIMS:-/usr/local/lib}" /usr/lib -name libamdgpu_noop_drm_shim.so -print -quit)"
}

# Blythe's table of calls, on a software driver and a hardware one.
row_calls() {
    "$root/scripts/setup.sh" chips
    "$sm4bench" run d3d10/api-cost --steady --time 2 --processes 7 --force -o calls-llvmpipe 2>/dev/null
    "$sm4bench" run d3d10/api-cost --steady --time 2 --processes 7 --force -o calls-navi21 --chip navi21 2>/dev/null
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
    for suite in ${SUITES:-sm4 d3d10 sm3 glsl modern}; do
        watched run "$suite" --steady --force -o "$suite"
        jq -r --arg suite "$suite" --arg peak "$(cut -d ' ' -f 2 watched.txt | largest)" "$definitions"'
            [.cases[] | select(.status == "ok")] as $ok
            | "\($suite): \(.cases | length) cases in \(.wall_seconds | round) s, peak \($peak) MiB;"
            + " cells ±\($ok | map(.frame_ms | half_width) | median | tenths)%"' "$suite/results.json"
        echo "    report: $(timed "$sm4bench" report "$suite" -o "$suite" | cut -d ' ' -f 1) s;" \
            "ratios in a row ±$(sed -n 's/.* | ±\([0-9.]*\)% |$/\1/p' "$suite/report.md" | median)%;" \
            "inconclusive: $(jq -r '[.claims[] | select(.verdict == "inconclusive") | .id] | join(" ")' "$suite/claims.json")"
    done
}

row_quick() {
    echo "run sm4 --quick --steady: $(timed "$sm4bench" run sm4 --quick --steady --force -o quick | cut -d ' ' -f 1) s"
}

glmark2_ratio() {
    xvfb-run -a "$@" glmark2 --off-screen -b shading:shading=gouraud:duration=2 -b shading:shading=phong:duration=2 2>/dev/null |
        sed -n 's/.*FrameTime: \([0-9.]*\).*/\1/p' | paste - - | awk '{ print $2 / $1 }'
}

# Phong over Gouraud shading of a mesh at 800x600 in both tools, for 2 s each.
row_spread() {
    echo '{"workload": "shading", "params": {"width": 800, "height": 600, "triangles": 8000}, "sweep": {"technique": ["gouraud", "phong"]},
        "claims": [{"id": "ratio", "faster": {"technique": "gouraud"}, "slower": {"technique": "phong"}}]}' >pair.json

    for _ in {1..12}; do
        "$sm4bench" run pair.json --steady --time 2 --precision 0 --force -o pair >/dev/null 2>&1
        echo "$(glmark2_ratio env) $(glmark2_ratio taskset -c 0) $("$sm4bench" report pair -o pair --json 2>/dev/null | jq '.claims[0].measured')"
    done >spread.txt

    echo "spread of a ratio over 12 runs: glmark2 $(cut -d ' ' -f 1 spread.txt | spread_percent)%," \
        "on one core $(cut -d ' ' -f 2 spread.txt | spread_percent)%; sm4bench $(cut -d ' ' -f 3 spread.txt | spread_percent)%"
}

# The cases under the ratio claims of sm4 that are about time, as options of `run`.
ratio_claim_filters() {
    "$sm4bench" check sm4 --json | jq -r --slurpfile scenarios <(jq '{name: (input_filename | sub(".*/"; "") | rtrimstr(".json")), claims}' "$root"/scenarios/sm4/*.json) '
        .cases[] | . as $case | select(any($scenarios[] | select(.name == ($case.id | split("/")[0])) | .claims[]?
            | select(.faster and (.value // "" | startswith("metric.") | not)) | .where + (.faster, .slower);
            $case.params + . == $case.params)) | "--filter=\(.id)"'
}

# repeat NAME OPTION...: RUNS (20) identical runs of those cases, back to back.
repeat() {
    local name=$1 filters
    shift
    mapfile -t filters < <(ratio_claim_filters | grep -E -- "${CASES:-}")

    rm -rf "$name"
    for ((i = 1; i <= ${RUNS:-20}; i++)); do
        "$sm4bench" run sm4 "${filters[@]}" "$@" -o "$name/$i" >/dev/null 2>&1
    done

    "$sm4bench" report "$name"/[0-9]* -o "$name/report" >/dev/null 2>&1
    jq -r --arg name "$name" "$definitions"'[.claims[] | select(.kind == "ratio" and .measured and .low < .high)] | group_by(.id)
        | map((map(.measured) | median) as $median | (map(.measured | log) | add / length) as $mean | {
            id: .[0].id, $median, runs: length, held: map(select(.low <= $median and $median <= .high)) | length,
            deviation: (100 * (map(pow((.measured | log) - $mean; 2)) | add / (length - 1) | sqrt)),
            widths: map(half_width), open: map(select(.verdict == "inconclusive")) | length})
        | (.[] | "    \(.id): \(.median * 100 | round / 100), deviation \(.deviation | tenths)%, ±\(.widths | median | tenths)%, held \(.held), inconclusive \(.open)"),
          "\($name): deviation \(map(.deviation) | median | tenths)% at the median and \(map(.deviation) | max | tenths)% at most;"
          + " intervals ±\(map(.widths[]) | median | tenths)%; \(map(.held) | add) of \(map(.runs) | add) hold the median"' "$name/report/claims.json"
    jq -rs "$definitions"'"    a run takes \(map(.wall_seconds) | median | round) s"' "$name"/[0-9]*/results.json
}

row_repeats() {
    repeat steady --steady
}

row_repeats_free() {
    repeat free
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

(($#)) || set -- bare draws calls suites quick spread repeats repeats_free scaling
measure "$@"
