# shellcheck shell=bash
# compare and history, on made-up results with known answers.

verdicts() {
    jq -r '[.cases[].verdict] | join(" ")' stdout
}

test_compare_allows_for_drift() {
    fake_run base 0 10 10 10 10
    fake_run new 1 10 10.8 15 5
    exits 1 sm4bench compare base new --json
    equal "$(verdicts)" 'inconclusive inconclusive slower faster'
    holds stdout '.cases[2] | .ratio == 1.5 and .low < 1.3'

    exits 1 sm4bench compare base new --drift 0.1 --json
    equal "$(verdicts)" 'same slower slower faster'
    exits 0 sm4bench compare base new --drift 0.1 --threshold 60 --json
    equal "$(verdicts)" 'same same same faster'

    exits 1 sm4bench compare base new --format junit -o out
    equal "$(xmllint --xpath 'string(//failure/../@name)' stdout)" s/n=2
    xmllint --noout out/plots/ratios.svg
    exits 2 sm4bench compare base new -o out
}

test_compare_learns_the_drift_from_repeats_or_a_history() {
    for day in 0 1 2 3 4 5 6 7 8 9; do
        fake_run "base$day" $day "10.0$((day % 3))"
        sm4bench history add history "base$day" 2>/dev/null
    done
    fake_run new 10 10.8

    exits 0 sm4bench compare base0 new
    exits 1 sm4bench compare base0 new --base base1 --base base2 --base base3
    contains stdout 'repeated runs'
    exits 1 sm4bench compare base0 new --history history
    exits 2 sm4bench compare base0 new --base base0
}

test_compare_lists_what_it_cannot_compare() {
    fake_run base 0 10 10 10 10 10
    fake_run new 1 10 30 30 30 30
    edit new '.cases[0] |= {id, status: "crashed", message: "x"} | .cases[1].id = "s/fresh" | .cases[2].revision = 2
        | .cases[3].params.n = 9 | .cases[4].clock = "gpu"'
    exits 3 sm4bench compare base new --json
    holds stdout '.cases == [] and .added == ["s/fresh"] and .removed == ["s/n=1"] and .newly_failing == ["s/n=0"] and (.not_compared | length) == 4'
}

test_compare_takes_a_new_driver_but_not_another_device() {
    fake_run base 0 10
    fake_run new 1 10
    edit new '.environment += {renderer: "Test GPU (LLVM 19.1.7)", gl_version: "4.6 Mesa 25.0.7"}'
    exits 0 sm4bench compare base new
    contains stdout 'driver has changed'
    contains stdout 25.0.7

    edit new '.environment.renderer = "Other GPU"'
    exits 2 sm4bench compare base new
    exits 0 sm4bench compare base new --different-device
    edit new '.cases[0].id = "elsewhere"'
    exits 2 sm4bench compare base new --different-device
    edit base '.complete = false'
    exits 2 sm4bench compare base base
}

test_history_finds_a_step_but_not_a_slow_night_and_accepts_it() {
    add_nights 1 12 10 20 30 40
    add_nights 13 13 19 20 30 40
    exits 0 sm4bench history check history
    add_nights 14 16 10 20 30 40
    add_nights 17 18 10 23 30 30
    exits 0 sm4bench history check history
    add_nights 19 19 10 23 30 30

    exits 1 sm4bench history check history --json
    holds stdout '.regressions | length == 1 and (.[0] | .id == "s/n=1" and .first_bad == "night17" and .ratio > 1.13 and .ratio < 1.17)'
    exits 1 sm4bench history check history --format markdown
    contains stdout '| night17 | night16 |'
    lacks stdout together

    exits 2 sm4bench history accept history --filter 's/n=0'
    exits 0 sm4bench history accept history --filter 's/n=1' --reason known
    add_nights 20 23 10 23 30 30
    exits 0 sm4bench history check history

    add_nights 24 26 10 28 30 30
    exits 1 sm4bench history check history
    contains stdout night24
    add_nights 27 31 10 23 30 30
    exits 0 sm4bench history check history
}

test_history_follows_a_driver_update_and_says_when_all_moves() {
    add_nights 1 10 10 20 30 40
    EDIT='.environment += {renderer: "Test GPU (LLVM 19.1.7)", gl_version: "4.6 Mesa 25.0.7"}' add_nights 11 14 11 26 33 44
    exits 1 sm4bench history check history
    contains stdout 'Most cases moved together at night11'
    contains stdout '(new driver)'

    exits 0 sm4bench history report history -o out
    equal "$(grep -o -m 1 '^!\[s/n=.' out/report.md)" '![s/n=1'
    contains <(cat out/plots/s-n-1-*.svg) 'driver: 4.6 Mesa 25.0.7'
    contains <(cat out/plots/s-n-1-*.svg) '% at night11'

    sm4bench history export history >series.json
    exits 0 sm4bench history detect series.json --json
    holds stdout '.series | length == 4 and all([.change_points[].index] == [10])'
}

test_history_keeps_apart_what_is_not_comparable() {
    add_nights 1 6 10
    EDIT='.cases[0] |= (.params.added = 1 | .defaulted = ["added"])' add_nights 7 7 10
    EDIT='.cases[0].revision = 2' add_nights 8 11 20
    EDIT='.environment.renderer = "Other GPU"' add_nights 12 15 30
    EDIT='.cases[0].clock = "gpu"' add_nights 16 19 40
    exits 3 sm4bench history check history
    exits 0 sm4bench history export history
    holds stdout '[.series[].values | length] == [7, 4, 4, 4] and ([.series[].name] | unique | length) == 4'
}

test_a_regression_outlasts_an_odd_night_and_nights_on_which_its_case_fails() {
    add_nights 1 6 10
    add_nights 7 9 15
    EDIT='.cases[0].clock = "gpu"' add_nights 10 10 15
    EDIT='.cases[0] = {id: "s/n=0", status: "crashed"}' add_nights 60 60 15
    exits 1 sm4bench history check history --format junit
    contains stdout '<error'

    EDIT='.cases[0].id = "s/other"' add_nights 100 100 15
    exits 3 sm4bench history check history
    contains stdout 'no longer measured'
    exits 2 sm4bench history check .
}

test_history_takes_jobs_at_once_and_each_run_once() {
    for day in 1 2 3 4 5 6; do
        fake_run "run$day" $day "1$day"
    done
    for day in 6 5 4 3 2 1 1 2 3; do
        sm4bench history add history "run$day" 2>/dev/null &
    done
    wait

    # What a kill in mid-write leaves behind.
    echo '{"form' >history/runs/.sm4bench-abcdef
    find history -type f -exec cksum {} + | sort >before
    exits 0 sm4bench history add history run1 --label again
    find history -type f -exec cksum {} + | sort | cmp - before
    exits 0 sm4bench history export history
    holds stdout '.series[0].values == [11, 12, 13, 14, 15, 16]'
}

test_a_damaged_history_is_refused() {
    add_nights 1 1 10 20
    local file
    file=$(echo history/runs/*.json)
    cp "$file" good

    for damage in '.format = 2|newer' '.frame_ms = [1]|edited' '.suite = "../x"|hexadecimal' '.frame_ms[0] = null|must be a number'; do
        jq "${damage%|*}" good >"$file"
        exits 2 sm4bench history check history
        contains stderr "$file"
        contains stderr "${damage#*|}"
    done

    exits 2 sm4bench history check nowhere
    echo '{"series": [{"name": "x", "values": [1, 0]}]}' >series.json
    exits 2 sm4bench history detect series.json
    contains stderr 'series.json:1:41'
}

# tests/formats/history-1 was stored by release 1.0.0.
test_a_history_of_format_1_opens_whole() {
    exits 1 sm4bench history check "$ROOT/tests/formats/history-1" --json
    holds stdout '.runs == 9 and .series == 2 and [.regressions[].id] == ["s/n=1"]'
}

test_compare_refuses_to_pass_when_nothing_was_comparable() {
    fake_run base 0 10 10
    fake_run new 1 10 10
    edit new '.cases[].revision = 2'
    exits 2 sm4bench compare base new
    contains stderr 'its revision differs'
}

# with_reference FOLDER RATIO...
with_reference() {
    local folder=$1
    shift
    edit "$folder" ".reference = {renderer: \"Old\"} | [$(IFS=, && echo "$*")] as \$r
        | .cases |= map(\$r[.params.n] as \$x | .reference = {ratio: \$x, low: (\$x * 0.997), high: (\$x * 1.003)})"
}

test_compare_judges_ratios_to_a_reference_whatever_the_machine_did() {
    fake_run base 0 10 10 10 10 10 10 10 10 10
    fake_run new 1 14 14 14 14 14 14 14 14 10
    with_reference base 1 1 1 1 1 1 1 1 1
    with_reference new 1 1.002 0.998 1.001 0.999 1.003 0.997 1 1.06
    exits 1 sm4bench compare base new --json
    holds stdout '[.cases[] | select(.verdict == "slower") | [.id, .ratio]] == [["s/n=8", 1.06]]'

    edit new '.reference.renderer = "Newer"'
    exits 0 sm4bench compare base new --drift 30
    contains stdout 'not have the same reference'
}

test_a_step_shows_what_else_changed_and_steady_runs_are_kept_apart() {
    add_nights 1 6 10
    EDIT='.environment.variables.LP_NUM_THREADS = "1" | .settings.quick = true' add_nights 7 9 15
    exits 1 sm4bench history check history
    contains stdout 'now with LP_NUM_THREADS=1, --quick'

    EDIT='.environment.steady = true' add_nights 10 10 30
    exits 0 sm4bench history export history
    holds stdout '[.series[].values | length] == [9, 1]'
}

test_an_old_build_added_late_is_placed_by_its_commit_or_warned_of() {
    add_nights 1 6 10
    add_nights 7 10 15
    cp -r history unplaced
    for day in 11 12 13; do
        fake_run old $day 10
        exits 0 sm4bench history add history old --label night3 --commit-date 2026-01-04T02:00:00+01:00
        lacks stderr Warning
        exits 0 sm4bench history add unplaced old --label night3
        contains stderr 'night3 has come back'
    done
    exits 1 sm4bench history check history
    exits 0 sm4bench history check unplaced
    contains stdout 'night3 has come back'
    exits 2 sm4bench history add history old --commit-date yesterday

    exits 0 sm4bench history add history old --commit-date 2026-01-04T02:00:00+01:00
    exits 2 sm4bench history add unplaced old --commit-date 2026-01-04T02:00:00+01:00
    contains stderr 'unplaced/runs/'
}

test_a_case_that_fails_fails_the_check() {
    add_nights 1 3 10 10
    EDIT='.cases[0] = {id: "s/n=0", status: "timeout"}' add_nights 4 4 10 10
    exits 3 sm4bench history check history
    exits 0 sm4bench history check history --filter 's/n=1'

    EDIT='.environment.renderer = "Its successor"' add_nights 10 12 10 10
    exits 0 sm4bench history check history
}

test_a_case_that_changes_its_clock_is_noted_with_its_change() {
    EDIT='.cases[0].clock = "gpu"' add_nights 1 4 10 10
    add_nights 5 7 20 10
    exits 3 sm4bench history check history --json
    holds stdout 'any(.notes[]; test("s/n=0 has gone from the gpu clock to the wall clock.*[+](9[0-9]|10[0-9])[.]"))'
}

test_shards_of_different_driver_builds_are_not_merged() {
    fake_run one 1 10
    fake_run two 1 10
    edit one '.environment.driver_build = "aa"'
    edit two '.environment.driver_build = "bb" | .cases[0].id = "s/n=1"'
    exits 2 sm4bench merge one two -o merged
    contains stderr 'driver builds differ'
}

test_a_case_gets_its_own_threshold_or_is_muted_with_a_reason() {
    add_nights 1 8 10 10
    add_nights 9 11 11 15
    fake_run base 0 10 10
    fake_run new 1 11 15
    exits 2 sm4bench history set history --filter 's/n=1' --mute
    exits 2 sm4bench history set history --filter 'x/*' --mute --reason none
    exits 2 sm4bench history check history --filter 'x/*'

    exits 0 sm4bench history set history --filter 's/n=1' --mute --reason 'a known flaw'
    exits 1 sm4bench history check history --json
    holds stdout '[.regressions[].id] == ["s/n=0"] and any(.notes[]; test("a known flaw"))'
    exits 1 sm4bench compare base new --history history --filter 's/n=0'

    exits 0 sm4bench history set history --filter 's/n=0' --threshold 20 --reason noisy
    exits 0 sm4bench history check history
    exits 0 sm4bench compare base new --history history
    exits 0 sm4bench history set history --filter '*' --reason mended
    exits 1 sm4bench history check history
}

test_detect_takes_null_for_a_missing_night() {
    echo '{"series": [{"name": "x", "values": [10, null, 10, 10, 10, null, 15, 15, 15]}]}' >series.json
    exits 0 sm4bench history detect series.json --json
    holds stdout '[.series[0].change_points[].index] == [6]'
}

test_history_counts_tonights_failures_wherever_it_is_placed() {
    local wrong='.cases[] |= {id, status: "wrong"}'
    add_nights 1 3 10 10
    COMMIT_DATE=2025-06-01 EDIT=$wrong add_nights 4 4 10 10
    exits 3 sm4bench history check history
    exits 3 sm4bench history check history --since 2026-01-01 --json
    holds stdout '.failing == ["s/n=0", "s/n=1"] and .judged == 0'

    # The clock was wrong when this one was measured, and also when it was added.
    EDIT='.date = "2999-01-01T00:00:00Z"' add_nights 5 5 10 10
    jq '.added = .date | .order = 32472144000000' history/runs/2999*.json >future.json
    mv future.json history/runs/2999*.json
    EDIT=$wrong add_nights 6 6 10 10
    exits 3 sm4bench history check history
    contains stdout 'delete runs/2999'
    add_nights 7 7 10 10
    exits 0 sm4bench history check history
}

test_history_lets_neither_an_old_build_nor_another_shard_clear_a_failure() {
    EDIT='.cases[0] |= {id, status: "crashed"}' add_nights 1 1 10 10
    EDIT='.cases[].id += ",shard=2"' add_nights 1 1 10 10
    exits 3 sm4bench history check history
    COMMIT_DATE=2025-06-01 add_nights 2 2 10 10
    exits 3 sm4bench history check history
    add_nights 3 3 10 10
    exits 0 sm4bench history check history
}

test_history_finds_a_regression_that_is_placed_in_the_past() {
    add_nights 1 5 10 10
    COMMIT_DATE=2999-01-01 add_nights 6 9 10 10
    add_nights 10 12 10 15
    exits 1 sm4bench history check history --json
    holds stdout '[.regressions[] | .id, .first_bad] == ["s/n=1", "night10"]'
    exits 0 sm4bench history accept history
    exits 0 sm4bench history check history

    # An acceptance through the last run does not cover what is put before that later.
    COMMIT_DATE=2999-01-02 add_nights 13 15 15 10
    exits 0 sm4bench history accept history
    add_nights 16 18 20 15
    exits 1 sm4bench history check history --filter 's/n=0'
}

test_history_fails_on_a_newly_unsupported_case_until_that_is_accepted_or_muted() {
    local lost='.cases[1, 2] |= {id, status: "unsupported"}'
    EDIT='.cases[2] |= {id, status: "unsupported"}' add_nights 1 1 10 10 10
    exits 0 sm4bench history check history
    EDIT=$lost add_nights 2 3 10 10 10
    exits 3 sm4bench history check history --json
    holds stdout '.newly_unsupported == ["s/n=1"]'
    exits 3 sm4bench history check history --last 1 --format junit
    equal "$(xmllint --xpath 'string(//error/../@name)' stdout)" s/n=1
    exits 0 sm4bench history check history --exclude '*=1'

    exits 0 sm4bench history accept history --filter 's/n=1'
    EDIT=$lost add_nights 4 4 10 10 10
    exits 0 sm4bench history check history
    add_nights 5 5 10 10 10
    EDIT=$lost add_nights 6 6 10 10 10
    exits 0 sm4bench history set history --filter '*' --exclude '*=1' --mute --reason known
    exits 3 sm4bench history check history
    contains stdout 'Not judged: s/n=1. Why: it ran before'

    EDIT="$lost"' | .environment.renderer = "Other GPU"' add_nights 20 20 10 10 10
    exits 0 sm4bench history check history
}

test_history_says_when_tonight_was_compared_with_nothing_and_rename_mends_it() {
    EDIT='.environment += {software: true, cores: 4}' add_nights 1 6 10 10
    exits 0 sm4bench history check history --strict
    contains stdout '2 of 2 cases judged'

    EDIT='.environment += {software: true, cores: 2}' add_nights 7 9 10 15
    for format in text markdown junit; do
        exits 3 sm4bench history check history --format $format
        contains stdout 'compared with nothing: 0 of 2 cases judged, 2 not (2 in a new series)'
        contains stdout '4 cores'
    done
    exits 3 sm4bench history check history --strict --json
    holds stdout '.judged == 0 and [.not_judged[].reason] == ["new-series", "new-series"]'

    exits 0 sm4bench history rename history 'Test GPU on Test CPU, 4 cores' "$(jq -r .device stdout)"
    exits 1 sm4bench history check history
}

test_history_does_not_pass_without_a_measurement() {
    local ratios='.reference = {renderer: "Old"} | .cases[].reference = {ratio: 1, low: 0.99, high: 1.01, processes: 3}'
    mkdir history
    exits 2 sm4bench history check history
    EDIT='.cases[] |= {id, status: "unsupported"}' add_nights 1 1 10 10
    exits 3 sm4bench history check history
    contains stdout 'no time for any'

    EDIT='.reference = {renderer: "Old"}' add_nights 2 2 10 10
    exits 3 sm4bench history check history
    contains stdout 'none has a ratio'
    EDIT=$ratios add_nights 3 4 10 10 10
    exits 0 sm4bench history check history --strict

    EDIT="$ratios | del(.cases[0].reference, .cases[2])" add_nights 5 5 10 10 10
    exits 3 sm4bench history check history --json
    holds stdout '.judged == 1 and ([.not_judged[] | .id, .reason] == ["s/n=0", "no-ratio", "s/n=2", "missing"])'
    exits 0 sm4bench history accept history
    exits 0 sm4bench history check history
}

test_history_takes_a_window() {
    add_nights 1 5 10
    add_nights 6 11 15
    EDIT='.environment.renderer = "Other GPU"' add_nights 12 12 10
    exits 1 sm4bench history check history --last 9
    exits 3 sm4bench history check history --last 6
    contains stdout '0 of 2 series regressed'
    exits 0 sm4bench history export history --since 2026-01-11 --last 3
    holds stdout '[.series[].runs] == [["night10", "night11"], ["night12"]]'
    exits 0 sm4bench history report history --since 2026-01-13 -o out
    contains out/report.md 'over 1 run.'
    exits 2 sm4bench history check history --since 2027-01-01
    exits 2 sm4bench history export history --since yesterday

    exits 0 sm4bench history accept history
    exits 0 sm4bench history check history --last 9
}

test_history_rename_continues_a_case_with_its_acceptance() {
    add_nights 1 4 10 10
    add_nights 5 7 15 10
    exits 0 sm4bench history accept history
    EDIT='.cases[].id |= sub("s"; "t")' add_nights 8 10 15 15
    exits 2 sm4bench history rename history s/n=7 t/n=7
    exits 2 sm4bench history rename history s/n=0 s/n=1

    find history -type f -exec cksum {} + | sort >before
    exits 0 sm4bench history rename history s t
    find history -type f ! -path '*/renames/*' -exec cksum {} + | sort | cmp - before
    exits 1 sm4bench history check history --json
    holds stdout '[.regressions[] | .id, .first_bad] == ["t/n=1", "night8"] and .series == 2'

    # The old id comes back beside the new one, whose time must not hide its failure.
    exits 0 sm4bench history accept history
    EDIT='.cases[].id |= sub("s"; "t") | .cases += [{id: "s/n=0", status: "wrong"}]' add_nights 11 11 15 15
    exits 3 sm4bench history check history

    echo '{"format": 1, "kind": "case", "from": "t"}' >history/renames/bad.json
    exits 2 sm4bench history check history
    contains stderr 'history/renames/bad.json:1'
}

test_history_tracks_the_mean_of_its_cases() {
    # The noise of a pair of cases cancels in the mean, and hides a step of 3% in each of them.
    # shellcheck disable=SC2016 # a variable of jq
    local noisy='.cases |= map(.params.n as $n | .frame_ms[] *= 1 + 0.03 * (($day * 3 + ($n / 2 | floor)) % 5 - 2) * ($n % 2 * 2 - 1))'
    EDIT=$noisy add_nights 1 5 10 20 30 40
    EDIT=$noisy add_nights 6 9 10 20 30 40 900 900
    EDIT="$noisy | del(.cases[0, 1])" add_nights 10 12 10 20 30 40 900 900
    exits 0 sm4bench history check history --json
    holds stdout '.overall[0] | .verdict == "no-regression" and (.ratio - 1 | fabs) < 0.01'

    EDIT=$noisy add_nights 13 17 10.35 20.7 31.05 41.4 931.5 931.5
    exits 1 sm4bench history check history --json
    holds stdout '.regressions == [] and (.overall[0] | .first_bad == "night13" and (.ratio - 1.035 | fabs) < 0.01)'
    exits 0 sm4bench history accept history
    contains stderr '(overall)'
    exits 0 sm4bench history check history --last 15
}

test_the_summary_of_a_failed_check_leads_with_what_regressed() {
    add_nights 1 8 10 20 30 40
    add_nights 9 13 12.5 16 30 40
    exits 1 sm4bench history check history --format markdown
    contains stdout '**1 of 4 series regressed, over 13 runs. The mean of all cases: no regression.'
}

test_an_odd_first_or_last_night_of_a_case_leaves_no_step_in_the_mean() {
    add_nights 1 8 10 20 30 40
    add_nights 9 9 10 20 30 60
    add_nights 10 13 10 20 30
    exits 0 sm4bench history check history

    EDIT='.cases[3].id = "s/new"' add_nights 14 14 10 20 30 30
    EDIT='.cases[3].id = "s/new"' add_nights 15 19 10 20 30 40
    exits 0 sm4bench history check history
}

test_history_plots_mark_only_the_drivers_beside_steps() {
    # shellcheck disable=SC2016 # a variable of jq
    local nightly='.environment.gl_version = "build \($day)"'
    EDIT=$nightly add_nights 1 6 10
    EDIT=$nightly add_nights 7 10 15
    exits 0 sm4bench history report history -o out
    equal "$(grep -ho 'driver: build [0-9]*' out/plots/*.svg)" 'driver: build 7'
}

test_a_history_shows_no_step_where_rivals_begin_to_draw_at_once() {
    local old='.cases[0].clock = "gpu"' new='.cases[].sampling = "at-once"'
    EDIT=$old add_nights 1 6 10 10 10
    EDIT=$new add_nights 7 7 11 10.4 10
    exits 0 sm4bench history check history --strict
    contains stdout 'rivals draw at once'
    EDIT=$new add_nights 8 12 11 10.4 10
    exits 0 sm4bench history check history --strict
    exits 0 sm4bench history export history
    holds stdout '[.series[].values | length] == [12, 12, 12] and .series[0].values[0] < 10.2'

    EDIT=$new add_nights 13 15 12 10.4 10
    exits 1 sm4bench history check history --json
    holds stdout '[.regressions[] | .id, .first_bad, (.ratio * 20 | round)] == ["s/n=0", "night13", 22]'

    rm -r history
    add_nights 1 6 10
    EDIT=$new add_nights 7 9 14
    exits 1 sm4bench history check history
}

# A reference draws the edited file too, so the ratio to it stays as it was.
test_an_edit_that_triples_a_time_fails_beside_a_reference() {
    local with_reference='.reference = .environment | .cases[].reference = {ratio: 1, low: 0.99, high: 1.01, processes: 4, screened: [1, 0.99, 1.01, 1]}'

    EDIT="$with_reference | .cases[] += {digest: \"1\", files: {\"a.frag\": \"1\"}}" add_nights 1 4 10
    mv night.json before.json
    exits 0 sm4bench history check history
    EDIT="$with_reference | .cases[] += {digest: \"2\", files: {\"a.frag\": \"2\"}}" add_nights 5 7 30
    exits 3 sm4bench history check history
    contains stdout 'its files have been edited, and it takes 3.0 times as long'
    exits 1 sm4bench compare before.json night.json

    exits 0 sm4bench history accept history --reason 'more lights'
    exits 0 sm4bench history check history
}

test_a_regression_beside_the_first_night_at_once_is_not_put_down_to_it() {
    local at_once='.cases[].sampling = "at-once"'

    add_nights 1 8 10 10 10
    add_nights 9 9 10 12 10
    EDIT=$at_once add_nights 10 10 10.5 12.6 10.5
    EDIT=$at_once add_nights 11 18 10.5 12.6 12.6
    exits 1 sm4bench history check history
    contains stdout 's/n=1'
    contains stdout 's/n=2'
    lacks stdout 's/n=0'
}

test_a_run_is_not_its_own_noise_and_a_short_window_is_no_pass() {
    add_nights 1 10 10
    mv night.json before.json
    exits 3 sm4bench history check history --last 3
    contains stdout 'leaves too few runs'

    add_nights 11 11 18
    exits 1 sm4bench compare before.json night.json --history history
}
