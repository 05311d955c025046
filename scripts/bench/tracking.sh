#!/usr/bin/env bash
# Measures the timer audit's figures in docs/method.md, and those of docs/tracking.md.
# Usage: tracking.sh [audit|quiet|busy|slowdown|nights|simulation|history]...
# shellcheck source=scripts/bench/lib.sh
source "$(dirname "$0")/lib.sh"

row_audit() {
    for driver in llvmpipe zink softpipe; do
        echo "timer audits of $driver that passed: $(
            for _ in {1..20}; do
                GALLIUM_DRIVER=$driver LIBGL_ALWAYS_SOFTWARE=1 "$sm4bench" devices --json 2>/dev/null
            done | jq -s 'map(select(.devices[0].timer_audit.passed)) | length'
        ) of 20"
    done
}

# trials NAME COUNT ARGUMENT...: counts the verdicts of that many `ab`s of 4 s.
trials() {
    local name=$1 count=$2
    shift 2

    for ((i = 0; i < count; i++)); do
        "$sm4bench" ab "$@" --steady --time 4 --json 2>/dev/null || true
    done >"$name.json"

    jq -rs --arg name "$name" 'map(.cases[0]) | "ab, \($name): \(group_by(.verdict) | map("\(length) \(.[0].verdict)") | join(", "));"
        + " median ratio \(map(.ratio) | sort | .[length / 2 | floor]), interval ±\(map((.high / .ratio - 1) * 1000 | round / 10) | sort | .[length / 2 | floor])%"' "$name.json"
}

points=(sm4/grid --set size=256 --set technique=vtf-points)

row_quiet() {
    trials identical 50 "${points[@]}"
}

row_busy() {
    start_neighbour
    trials identical-busy 10 "${points[@]}"
    stop_neighbour
}

row_slowdown() {
    load layers 128 128 16
    trials five-percent-more-work 10 layers.json --a-set instances=20 --b-set instances=21
}

# Eighteen cases of 2 to 100 ms: six of a shader that is drawn 100 times over, and twelve built in.
night_cases() {
    load layers 64 64 4
    jq '.params.instances = 100 | del(.params.height) | .sweep.height = [32, 48, 64, 96, 128, 192]' layers.json >night.json
    cases=(night.json sm4/grid sm4/silhouette sm4/cubemap-triangles --set size=64 --set width=256 --filter 'night/*' --filter 'grid/*'
        --filter 'silhouette/*=4096' --filter 'silhouette/*=16384' --filter 'cubemap-triangles/*layered*=2000' --filter 'cubemap-triangles/*passes*=2000')
}

# night FOLDER [VARIABLE=VALUE]...: prints the exit code, the seconds of the run, and what regressed.
night() {
    local folder=$1 status=0
    shift
    rm -rf "$folder/runs"
    env "$@" "$program" run "${cases[@]}" --steady --reference-env SLOWER_PERCENT=0 --history "$folder/history" -o "$folder/runs" >/dev/null 2>>nights.log
    "$program" history add "$folder/history" "$folder/runs" 2>/dev/null
    "$program" history check "$folder/history" --json >check.json || status=$?
    echo "$status $(jq .wall_seconds "$folder/runs/results.json") $(jq -r '[.regressions[].id] | join(" ")' check.json)"
}

# Real nights, every third of them beside a busy neighbour. One case is made slower by a driver that
# draws more instances of it, for a first night on top of a copy of the history.
row_nights() {
    local program=$build/scripts/bench/slow_driver heights=(32 48 64 96 128 192) cases
    night_cases
    rm -rf unchanged plain nights.log past
    mkdir past

    for i in {1..30}; do
        ((i % 3)) || start_neighbour
        night unchanged
        ((i % 3)) || stop_neighbour
        cp unchanged/runs/results.json "past/$i.json"
        ((i % 6 != 1)) || "$program" run "${cases[@]}" --steady -o "plain/$i" >/dev/null 2>&1
    done >unchanged.txt

    echo "30 unchanged nights of $(jq '.cases | length' past/1.json) cases: $(grep -vc '^0 ' unchanged.txt || true) alarms;" \
        "a quiet night takes $(awk 'NR % 3 { sum += $2; n++ } END { print sum / n }' unchanged.txt) s," \
        "and $(jq -s 'map(.wall_seconds) | add / length' plain/*/results.json) s without a reference"
    for figure in frame_ms.median reference.ratio; do
        echo "    $figure spreads by $(for c in {0..17}; do jq ".cases[$c].$figure" past/*.json | spread_percent && echo; done | median)% from night to night"
    done
    echo "    compare: $(for i in {1..29}; do "$program" compare "past/$i.json" "past/$((i + 1)).json" >/dev/null || echo; done | wc -l) alarms in 29 pairs"

    for percent in 5 3; do
        for i in {1..10}; do
            rm -rf slower && cp -r unchanged slower
            ((i % 3)) || start_neighbour
            echo "night/height=${heights[i % 6]} $(night slower SLOWER_PERCENT=$percent SLOWER_HEIGHT="${heights[i % 6]}")" \
                "$("$program" compare past/29.json slower/runs --history unchanged/history >/dev/null || echo compare)"
            ((i % 3)) || stop_neighbour
        done >"slower-$percent.txt"
        echo "$percent% more work in one case: history finds it in $(awk '$1 == $4' "slower-$percent.txt" | wc -l) of 10 first nights," \
            "compare in $(grep -c 'compare$' "slower-$percent.txt" || true)"
    done
}

row_simulation() {
    "$build/scripts/bench/simulate_history"
}

row_history() {
    for runs in 100 1000 10000; do
        rm -rf history
        "$build/scripts/bench/simulate_history" history $runs 300
        timed "$sm4bench" history check history | awk -v runs=$runs '{ print "history check,", runs, "runs of 300 cases:", $1, "s,", int($2 / 1024), "MB" }'
    done
}

(($#)) || set -- audit quiet busy slowdown nights simulation history
measure "$@"
