#!/usr/bin/env bash
# Measures how often the timer audit passes, and what `ab` and a night can see.
# Usage: tracking.sh [audit|one|busy|grid|nights|releases]...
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

slow_driver=$build/scripts/bench/slow_driver

# trials NAME COUNT ARGUMENT...: counts the verdicts of that many `ab`s of one case.
trials() {
    local name=$1 count=$2
    shift 2

    for ((i = 0; i < count; i++)); do
        SLOWER_CASE='grid size=256' "$slow_driver" ab sm4/grid --set size=256 --set technique=vtf-points "$@" --steady --budget 5 --json 2>/dev/null || true
    done >"$name.json"

    jq -rs --arg name "$name" 'map(.cases[0]) | "ab, \($name): \(group_by(.verdict) | map("\(length) \(.[0].verdict)") | join(", "));"
        + " median ratio \(map(.ratio) | sort | .[length / 2 | floor]), interval ±\(map((.high / .ratio - 1) * 1000 | round / 10) | sort | .[length / 2 | floor])%"' "$name.json"
}

row_one() {
    trials identical 10
    trials five-percent-slower 10 --b-env SLOWER_PERCENT=5
}

row_busy() {
    start_neighbour
    trials identical-busy 10
    stop_neighbour
}

# For jq: the outcome of an `ab` on one line.
# shellcheck disable=SC2016
outcome='def thousandths: . * 1000 | round / 1000;
    def figure: "\(.ratio | thousandths) (\(.low | thousandths) to \(.high | thousandths))";
    def changed: [.cases[] | select(.verdict == "slower" or .verdict == "faster")];'

# Sixty cases, of which another is 5% slower in each trial.
row_grid() {
    local techniques=(cpu-points cpu-triangles vtf-points vtf-gs-triangles vbo-triangles vtf-triangles)
    jq '{workload, sweep: (.sweep | .size = [range(128; 417; 32)])}' "$root/scenarios/sm4/grid.json" >grid.json

    for ((i = 0; i < ${RUNS:-10}; i++)); do
        local size=$((128 + 32 * (i % 10))) technique=${techniques[i % 6]} start=$SECONDS
        SLOWER_CASE="grid size=$size technique=$technique" "$slow_driver" ab grid.json --steady --budget 120 \
            --b-env SLOWER_PERCENT=5 --force -o "grid-$i" >"grid-$i.log" 2>&1 || true
        jq -r --arg id "grid/size=$size,technique=$technique" --arg seconds $((SECONDS - start)) "$outcome"'
            "\(if (changed | map([.id, .verdict])) == [[$id, "slower"]] then "named alone" else "MISSED" end): \($id),"
            + " \(.cases[] | select(.id == $id) | figure) in \($seconds) s; \(changed | length) named; sensitivity \(.sensitivity_percent)%"' "grid-$i/comparison.json"
    done
}

# night [VARIABLE=VALUE]...
night() {
    local status=0 start=$SECONDS
    env "$@" "$root/scripts/nightly.sh" nights sm4 --reference-env MESA_NO_ERROR=0 --reference-env SLOWER_PERCENT=0 >>nights.log 2>&1 || status=$?
    echo "exit $status after $((SECONDS - start)) s; regressed: $("$sm4bench" history check nights/history --json | jq -c '[.regressions[] | [.id, .ratio]]')"
}

# All of sm4 against itself, and then with one case 5% slower.
row_nights() {
    rm -rf nights nights.log
    for ((i = 1; i <= ${RUNS:-6}; i++)); do
        echo "unchanged night $i: $(night SM4BENCH="$sm4bench")"
    done
    echo "bezier/level=5,technique=cpu 5% slower: $(night SM4BENCH="$slow_driver" SLOWER_CASE='bezier level=5 technique=cpu' SLOWER_PERCENT=5)"
}

# Debian 13's Mesa against this system's. It needs root.
row_releases() {
    local folder=${DEBIAN_ROOT:-$work/trixie} start
    [[ -d $folder/usr ]] || "$root/scripts/debian-root.sh" "$folder"

    start=$SECONDS
    "$sm4bench" ab sm4 --steady --budget 600 --b-wrap "$root/scripts/in-root.sh $folder" --force -o releases >releases.log 2>&1 || true
    jq -r --arg seconds $((SECONDS - start)) "$outcome"'
        [.cases[] | select(.ratio > 1.1 or .ratio < 1 / 1.1)] as $large
        | "overall \(.overall | figure) in \($seconds) s; \(changed | length) of \(.cases | length) cases named;"
        + " of the \($large | length) that read over 10%, \({cases: $large} | changed | length)"' releases/comparison.json
}

(($#)) || set -- audit one busy grid nights releases
measure "$@"
