# shellcheck shell=bash
# Checks that once passed without evidence, or hid what they knew.

test_an_established_history_fails_a_run_that_it_can_compare_with_nothing() {
    # shellcheck disable=SC2016 # a variable of jq
    local own_reference='.reference = {renderer: "Old", variables: {LP_NUM_THREADS: "\($day)"}} | .cases[].reference = {ratio: 1, low: 0.99, high: 1.01, processes: 3}'
    EDIT=$own_reference add_nights 1 1 10 10
    exits 0 sm4bench history check history
    EDIT=$own_reference add_nights 2 2 10 10
    exits 3 sm4bench history check history
    contains stdout 'accepts a known new series'
    exits 0 sm4bench history accept history
    exits 0 sm4bench history check history
    EDIT=$own_reference add_nights 3 3 10 10
    exits 3 sm4bench history check history

    # The place of a cache is no part of a reference.
    rm -r history
    EDIT=${own_reference/LP_NUM_THREADS/MESA_SHADER_CACHE_DIR} add_nights 1 3 10 10
    exits 0 sm4bench history check history --strict
}

test_a_time_that_has_doubled_fails_at_once_and_in_a_new_series_too() {
    add_nights 1 6 10 10
    add_nights 7 7 10 30
    exits 3 sm4bench history check history --json
    holds stdout '[.not_judged[] | .id, .reason] == ["s/n=1", "unconfirmed"]'
    add_nights 8 9 10 10
    exits 0 sm4bench history check history

    EDIT='.cases[1].revision = 2' add_nights 10 17 10 30
    exits 3 sm4bench history check history
    contains stdout 'times as long as before'
    exits 0 sm4bench history accept history
    exits 0 sm4bench history check history
}

test_a_step_names_its_first_run_in_a_short_window_and_a_new_cpu_or_host() {
    EDIT='.environment.host = "one"' add_nights 1 7 10
    EDIT='.environment += {host: "two", cpu: "Other CPU"}' add_nights 8 11 15
    exits 1 sm4bench history check history --last 6 --json
    holds stdout '.regressions[0] | .first_bad == "night8" and .last_good == "night7"
        and (.difference | test("CPU Other CPU, before on Test CPU") and test("host two, before on one"))'
}

test_compare_says_that_a_run_was_disturbed() {
    fake_run base 0 10
    fake_run new 1 10
    edit new '.warnings = ["The machine was busy."] | .cases[0].disturbed_rounds = {retaken: 0, kept: 3}'
    exits 0 sm4bench compare base new
    contains stdout 'new: The machine was busy.'
    contains stdout 'Warning for s/n=0, New: the machine was busy'
}

test_junit_of_an_incomplete_run_is_not_green() {
    fake_run run 0 10
    exits 0 sm4bench export run --format junit
    contains stdout 'errors="0"'
    edit run '.complete = false'
    exits 0 sm4bench export run --format junit
    equal "$(xmllint --xpath 'string(//error/../@name)' stdout)" '(run)'
}

test_a_decision_made_under_a_fast_clock_does_not_outlive_a_later_one() {
    add_nights 1 6 10
    add_nights 7 9 15
    sm4bench history set history --filter '*' --mute --reason early
    jq '.date = (now + 7200 | todate) | del(.order)' history/settings/*.json >ahead
    mv ahead history/settings/*.json
    exits 0 sm4bench history check history

    sm4bench history set history --filter '*' --reason mended
    exits 1 sm4bench history check history
}

test_a_name_that_was_renamed_is_free_for_a_new_scenario() {
    add_nights 1 6 10
    sm4bench history rename history s ocean
    EDIT='.cases[0].id = "ocean/n=0"' add_nights 7 7 10
    EDIT='.cases = [{id: "s/n=0", status: "crashed"}]' add_nights 8 8 10
    exits 3 sm4bench history check history --json
    holds stdout '.failing == ["s/n=0"]'

    add_nights 9 9 50
    exits 0 sm4bench history export history
    holds stdout '[.series[] | .id, (.values | length)] == ["ocean/n=0", 7, "s/n=0", 1]'
}

test_an_edited_file_continues_its_series_and_is_named() {
    EDIT='.cases[0].digest = "old"' add_nights 1 2 50
    EDIT='.cases[0].digest = "1"' add_nights 3 7 10
    EDIT='.cases[0] += {digest: "2", files: {"a.frag": "2", "b.png": "1"}}' add_nights 8 8 10
    exits 0 sm4bench history check history --strict

    EDIT='.cases[0] += {digest: "3", files: {"a.frag": "3", "b.png": "1"}}' add_nights 9 11 15
    EDIT='.cases[0] += {digest: "4", files: {"a.frag": "4", "b.png": "1"}}' add_nights 12 12 15
    exits 1 sm4bench history check history --json
    holds stdout '[.regressions[] | .first_bad, .changed_files] == ["night9", "a.frag"]'
    exits 0 sm4bench history export history
    holds stdout '[.series[].values | length] == [2, 10]'

    fake_run base 0 10
    fake_run new 1 40
    edit base '.cases[0] += {digest: "1", files: {"a.frag": "1"}}'
    edit new '.cases[0] += {digest: "2", files: {"a.frag": "2"}}'
    exits 1 sm4bench compare base new -o out
    contains out/comparison.md 'Changed in s/n=0: a.frag'
    contains out/comparison.xml '<failure'
}

test_a_history_of_opengl_es_is_that_of_its_runs() {
    local es='.environment += {api: "gles", gl_version: "ES 3.2 Mesa 22.3.6"}'
    EDIT=$es add_nights 1 1 10
    exits 0 sm4bench history check history --json
    holds stdout '.device | endswith("OpenGL ES")'
}

test_a_job_whose_gpu_has_gone_measures_nothing() {
    export SM4BENCH=$BUILD/tests/programs/standin
    standin_scenario s '"name": "s"'
    add_nights 1 1 10
    mkdir job
    mv history job
    exits 4 "$ROOT/scripts/nightly.sh" job s.json --quick
    contains job/check.md 'only the software renderer'
    equal "$(find job/history/runs -type f | wc -l)" 1
    exits 0 standin run s.json --quick --history job/history --device llvmpipe -o out
}

test_sides_that_were_to_load_other_drivers_and_do_not_are_refused() {
    standin_scenario s '"name": "s"'
    local system
    system=$(dirname "$(ldd "$BUILD/sm4bench" | awk '/libepoxy/ { print $3 }')")

    exits 2 standin ab s.json --quick --b-env "LD_LIBRARY_PATH=/typo:$system"
    contains stderr 'held against itself'
    LD_LIBRARY_PATH=/typo exits 2 standin run s.json --quick --reference-env LD_LIBRARY_PATH= -o out
    contains stderr '"/typo" against ""'
}

test_a_hang_does_not_outlast_the_budget() {
    standin_scenario s '"name": "s"'
    exits 3 standin ab s.json --b-set technique=hang-in-setup --budget 3 --timeout 1000 --json
    holds stdout 'any(.not_compared[]; .reason | test("budget"))'
}
