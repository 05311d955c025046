#!/usr/bin/env bash
# Measures the timer audit's figures in docs/method.md, and those of docs/tracking.md.
# Usage: tracking.sh [audit|quiet|busy|slowdown|compare|simulation|history]...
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

# trials NAME COUNT ARGUMENT...: counts the verdicts of that many `ab`s of 10 s.
trials() {
    local name=$1 count=$2
    shift 2

    for ((i = 0; i < count; i++)); do
        "$sm4bench" ab "$@" --time 10 --json 2>/dev/null || true
    done >"$name.json"

    jq -rs --arg name "$name" 'map(.cases[0]) | "ab, \($name): \(group_by(.verdict) | map("\(length) \(.[0].verdict)") | join(", "));"
        + " median ratio \(map(.ratio) | sort | .[length / 2 | floor]), interval ±\(map((.high / .ratio - 1) * 1000 | round / 10) | sort | .[length / 2 | floor])%"' "$name.json"
}

points=(sm4/grid --set size=256 --set technique=vtf-points)

row_quiet() {
    trials identical 50 "${points[@]}"
}

# The neighbour takes a core in bursts, which is harder on a comparison than a steady load.
row_busy() {
    while :; do
        timeout "0.$((RANDOM % 9 + 1))" sh -c 'while :; do :; done' || true
        sleep "0.$((RANDOM % 4))"
    done &
    neighbour=$!
    trap 'kill $neighbour 2>/dev/null || true' EXIT

    trials identical-busy 50 "${points[@]}"
    kill $neighbour
}

row_slowdown() {
    load layers 128 128 16
    trials five-percent-more-work 10 layers.json --a-set instances=20 --b-set instances=21
}

row_compare() {
    repeat_runs
    for i in {1..19..2}; do
        "$sm4bench" compare "repeats/$i" "repeats/$((i + 1))" --json || true
    done >compare.json

    echo "compare, identical runs: a regression in $(jq -s 'map(select(any(.cases[]; .verdict == "slower"))) | length' compare.json) of 10 trials;" \
        "ratios spread by $(jq '.cases[].ratio' compare.json | spread_percent)%, up to $(jq '.cases[].ratio | [., 1 / .] | max' compare.json | largest)"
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

(($#)) || set -- audit quiet busy slowdown compare simulation history
measure "$@"
