#!/usr/bin/env bash
# Measures how precise --steady is, beside the release RELEASE (1de0747), with which it takes turns.
# Usage: precision.sh [bias|pairs|suite|sensitivity|one_percent]...
# shellcheck source=scripts/bench/lib.sh
source "$(dirname "$0")/lib.sh"

sides=(release today)

# program SIDE [NAME]: its sm4bench, or that program of scripts/bench.
program() {
    local tree=$root
    [[ $1 == today ]] || tree=${RELEASE_TREE:-$work/release-${RELEASE:-1de0747}}

    if [[ ! -d $tree ]]; then
        mkdir "$tree"
        git -C "$root" archive "${RELEASE:-1de0747}" | tar -x -C "$tree"
        make -s -C "$tree" -j"$(nproc)" bench-programs >/dev/null
    fi
    echo "$tree/build/${2:+scripts/bench/}${2:-sm4bench}"
}

# What sharing a core adds to a time, and to the ratio of two rivals, for each time slice. The
# spread of the cases' biases is given without what the noise of the rounds explains.
row_bias() {
    rm -f bias.log
    SHARING_LOG=$PWD/bias.log "$(program today sharing_bias)" run sm4 --steady --processes 1 --precision 0 --time 0.25 --force -o bias >/dev/null 2>&1

    jq -Rrs "$definitions"'
        def mean: add / length;
        def variance: mean as $mean | map(pow(. - $mean; 2)) | add / (length - 1);
        def true_square: map(pow(mean; 2) - variance / length) | [mean, 0] | max;
        def percent: 100 * . | tenths;
        [split("\n")[:-1][] | split(" ") | {way: .[0], round: .[1], id: .[2], log: (.[3] | tonumber | log)}]
        | [group_by(.round)[] | group_by(.id) | map({id: .[0].id} + (map({(.way): .log}) | add))
            | .[0] as $first | .[] | . + {$first}] | group_by(.id) as $cases
        | ($cases | map(select(.[0].id != .[0].first.id))) as $rivals
        | ("turns", "0", "10", "30") as $way
        | ($cases | map(map(.[$way] - .turns))) as $times | ($times | map(mean) | mean) as $bias
        | "\($way): times \($bias | percent)% longer, give or take \($times | map(map(. - $bias)) | true_square | sqrt | percent)%;"
        + " ratios off by \($rivals | map(map(.[$way] - .first[$way] - .turns + .first.turns)) | true_square | sqrt | percent)%;"
        + " the ratio of a round deviates by \($rivals | map(map(.[$way] - .first[$way]) | variance | sqrt) | median | percent)%"' bias.log
}

# Two pairs of identical workers for each case, as long as those of a comparison.
row_pairs() {
    rm -f pairs-*
    for scenario in "$root"/scenarios/sm4/*.json; do
        for side in "${sides[@]}"; do
            timed "$(program "$side")" ab "sm4/$(basename "$scenario" .json)" --steady --processes 2 --time 0.32 --precision 0 --force -o pair >>"pairs-$side.txt"
            cat pair/comparison.json >>"pairs-$side.json"
        done
    done

    for side in "${sides[@]}"; do
        jq -rs --arg side "$side" --arg seconds "$(awk '{ sum += $1 } END { print int(sum) }' "pairs-$side.txt")" "$definitions"'
            [.[].cases[].ratio | 100 * (2 | sqrt) * log | fabs]
            | "\($side): a pair is off by \(map(. * .) | add / length | sqrt | tenths)% (rms), or \(median | tenths)% at the median,"
            + " over \(length) cases in \($seconds) s"' "pairs-$side.json"
    done
}

# As `make run`, after a check that fills the shader cache. The order cancels a steady drift.
row_suite() {
    for side in "${sides[@]}"; do
        "$(program "$side")" verify sm4 >/dev/null 2>&1
    done

    for side in release today today release; do
        "$(program "$side")" run sm4 --steady --force -o "$side" >/dev/null 2>&1
        "$(program "$side")" report "$side" -o "$side" >/dev/null 2>&1

        jq -r --arg side "$side" --slurpfile report "$side/claims.json" \
            --arg rows "$(sed -n 's/.* | ±\([0-9.]*\)% |$/\1/p' "$side/report.md" | median)" "$definitions"'
            [.cases[] | select(.status == "ok")] as $ok | $report[0].claims as $claims
            | "\($side): \(.wall_seconds | round) s, with \($ok | map(.timed_seconds) | add | round) s of samples;"
            + " claims ±\($claims | map(select(.kind == "ratio" and .low < .high) | half_width) | median | tenths)%,"
            + " \($claims | map(select(.verdict == "inconclusive")) | length) of \($claims | length) undecided;"
            + " rows ±\($rows)%; times ±\($ok | map(.frame_ms | half_width) | median | tenths)%,"
            + " \($ok | map(select(.frame_ms.median < .sample_ms.min or .frame_ms.median > .sample_ms.max)) | length) outside their samples"' "$side/results.json"
    done
}

# What each run says that it would have found, from a replay with its own noise and costs. Nothing
# up to the threshold can be found, and THRESHOLD=0 takes that limit away.
row_sensitivity() {
    for side in "${sides[@]}"; do
        "$(program "$side")" ab sm4 --steady --budget 600 --threshold "${THRESHOLD:-2}" --force -o "ab-$side" >/dev/null 2>&1 || echo "$side: exit code $?"
        jq -r --arg side "$side" '"\($side): ab sm4 --budget 600 finds \(.sensitivity_percent)% 9 times in 10; overall \(.overall.ratio)"' "ab-$side/comparison.json"
    done
}

# Both sides draw the same shader, and side B has a hundredth more rows of it.
row_one_percent() {
    load five 128 400 16
    rm -f one-*.json
    for _ in {1..10}; do
        for side in "${sides[@]}"; do
            "$(program "$side")" ab five.json --steady --b-set height=404 --threshold 0 --budget 10 --json 2>/dev/null >>"one-$side.json" || true
        done
    done

    for side in "${sides[@]}"; do
        jq -rs --arg side "$side" "$definitions"'map(.cases[0]) | "\($side): 1% found in \(map(select(.verdict == "slower")) | length) of \(length);"
            + " ratio \(map(.ratio) | median), ±\(map(10 * half_width) | median | tenths / 10)%, frames of \(map(.a_ms) | median | tenths) ms"' "one-$side.json"
    done
}

(($#)) || set -- bias pairs suite sensitivity one_percent
measure "$@"
