# shellcheck shell=bash
# Processes, rounds, cores, warm-up and disturbance, driven with stand-in workloads.

claim='"claims": [{"id": "c", "faster": {"size": 1, "technique": "fine"}, "slower": {"size": 1, "technique": "on-cpu"}}]'

test_cases_under_a_claim_get_several_processes_spread_over_the_run() {
    standin_scenario s "\"sweep\": {\"size\": [1, 2], \"technique\": [\"fine\", \"on-cpu\"]}, $claim"
    STANDIN_LOG=$PWD/log exits 0 standin run s.json --time 0.01 --set sleep_ms=10 -o out

    holds out/results.json '.cases[:2] | all(.processes >= 5 and (.samples.process | unique) == [range(.processes)])
        and .[0].samples.process == .[1].samples.process and .[0].heat == .[1].heat'
    holds out/results.json '.cases[2:] | all(.processes == 1)'
    equal "$(cut -d ' ' -f 3 log | sort -u | wc -l)" "$(jq '[.cases[].processes] | add' out/results.json)"
    equal "$(cut -d ' ' -f 2 log | uniq | tr '\n' ' ')" '1 2 1 '

    exits 0 standin run s.json --time 0.01 --set sleep_ms=10 --processes 2 --force -o out
    holds out/results.json 'all(.cases[]; .processes == 2) and .settings.processes == 2'
    lacks stdout 'rests on one process'
    exits 2 standin run s.json --processes 1.5 -o none
}

test_the_turns_of_a_round_start_on_one_core_and_steady_keeps_to_it() {
    standin_scenario s '"sweep": {"size": [1, 2]}'
    STANDIN_LOG=$PWD/free exits 0 standin run s.json --quick -o out
    equal "$(awk '$1 == "begin" { print $5, $6 }' free | paste - - | awk -v cores="$(nproc)" '$1 < 0 || $1 != $3 || $2 != cores')" ''
    holds out/results.json '.environment.steady == false and all(.cases[]; .sampling == "in-turns")'

    STANDIN_LOG=$PWD/held exits 0 standin run s.json --quick --steady -o steady
    equal "$(cut -d ' ' -f 5,6 held | sort -u | sed 's/^[0-9]* //')" 1
    lacks held llvmpipe-
    holds steady/results.json '.environment.steady and .settings.steady'

    exits 2 standin compare out steady
    contains stderr --steady
    exits 2 standin run s.json --quick --resume -o steady
    exits 0 standin report out steady -o report
    contains report/report.md 'cannot be compared'

    # On a GPU the driver keeps its threads.
    use_driver zink
    force_gl_renderer=GPU STANDIN_LOG=$PWD/gpu exits 0 standin run s.json --quick --steady --force -o out
    equal "$(cut -d ' ' -f 6 gpu | sort -u)" "$(nproc)"
}

test_frames_that_are_still_warming_up_do_not_count() {
    standin_scenario s '"sweep": {"technique": ["slow-first-frames", "fine"]}'
    exits 0 standin run s.json --time 0.01 --set sleep_ms=20 -o out
    holds out/results.json '[.cases[].samples.wall_ms] | (.[0] | length) == (.[1] | length) and all(.[0][]; . < 500)'
}

# The frames that each worker drew before its first sample, fewest first.
frames_before_samples() {
    awk '!seen[$3]++ { print $NF }' log | sort -n | xargs
}

test_later_workers_skip_a_long_warm_up_only_if_the_first_had_no_need_of_it() {
    standin_scenario s '"cases": [{"sleep_ms": 0, "work_ms": 40}]'
    export STANDIN_LOG=$PWD/log

    exits 0 standin ab s.json --steady --quick --processes 2 --b-set technique=builds-late --threshold 100
    [[ $(frames_before_samples) != 1\ * ]] || fail 'a side went without its warm-up'

    # Under ASan's allocator a frame keeps touching new pages, so no worker is ever warm.
    [[ -z ${SANITIZED:-} ]] || return 0

    # A stray page fault also counts as a need.
    for _ in {1..10}; do
        rm log
        exits 0 standin run s.json --steady --quick --processes 2 --force -o out
        [[ $(frames_before_samples) != '1 2' ]] || return 0
    done
    fail "frames before the samples: $(frames_before_samples)"
}

test_every_time_lies_within_its_own_samples() {
    exits 0 sm4bench run "$ROOT"/tests/scenarios/{motion-blur,shadows}.json --steady --time 0.02 --processes 2 -o out
    # shellcheck disable=SC2016 # variables of jq
    holds out/results.json 'def within($list): . >= ($list | map(select(. > 0)) | min) and . <= ($list | max);
        all(.cases[]; .samples as $samples | (.frame_ms.median | within($samples.wall_ms))
            and (.submit_ms | within($samples.submit_ms)) and (.cpu_ms | within($samples.cpu_ms))
            and all(.passes // {} | select(length > 1) | to_entries[]; .key as $pass | .value.median | within($samples.pass_ms[$pass])))'
}

test_a_busy_machine_is_noticed() {
    standin_scenario s '"sweep": {"technique": ["spinning"]}'
    local core
    core=$(sed -n 's/^Cpus_allowed_list:\s*\([0-9]*\).*/\1/p' /proc/self/status)
    taskset -c "$core" timeout 60 sh -c 'while :; do :; done' &
    local neighbour=$!

    taskset -c "$core" "$BUILD/tests/programs/standin" run s.json --time 0.01 -o out >stdout 2>stderr || true
    kill $neighbour
    holds out/results.json 'any(.warnings[]; test("busy")) and .cases[0].disturbed_rounds.kept >= 3'
    contains stderr 'Warning: The machine was busy'
    contains stdout '(disturbed)'
    exits 0 standin report out -o out
    contains out/index.html 'The machine was busy'
}

test_passes_are_timed_apart_on_either_clock_and_drawn_stacked() {
    standin_scenario s '"sweep": {"technique": ["two-passes"]}, "table": {"value": "pass.nap"}'
    exits 0 standin run s.json --quick -o out
    holds out/results.json '.cases[0] | .passes.nap.median >= 40 and .passes.clear.median > 0 and (.samples.pass_ms.nap | length) == (.samples.wall_ms | length)'
    contains out/results.csv pass.nap
    exits 0 standin report out -o out
    contains out/plots/s_passes.svg nap

    # Without a table of them, passes are timed once.
    standin_scenario once '"sweep": {"technique": ["two-passes"]}'
    exits 0 standin run once.json --quick -o once
    holds once/results.json '.cases[0] | [.passes.nap.median] == (.samples.pass_ms.nap | map(select(. > 0)))'

    use_driver zink
    exits 0 sm4bench run "$ROOT/tests/scenarios/shadows.json" --quick --force -o out
    holds out/results.json '.environment.timer_audit.passed and all(.cases[]; .passes | length > 1 and all(.median > 0.001))'

    SHORT_TIMER=cases exits 0 saboteur run "$ROOT/tests/scenarios/shadows.json" --quick --force -o out
    holds out/results.json '.environment.floor_ms.finished > 0 and all(.cases[]; .samples.passes_finished)'
}

test_cases_of_several_processes_are_saved_before_the_run_ends() {
    for name in first second; do
        standin_scenario $name "\"name\": \"$name\""
    done
    standin_scenario late '"sweep": {"technique": ["hang-in-setup"]}'
    "$BUILD/tests/programs/standin" run first.json second.json late.json --set sleep_ms=1 --processes 2 --time 0.001 --timeout 300 -o out 2>log >/dev/null &
    local scheduler=$!

    eventually grep -q '^.[12]/3' log
    kill -KILL $scheduler
    holds out/results.json '.complete == false and (.cases[0] | .id == "first" and .processes == 2)'
}

test_a_warning_shows_everywhere_and_strict_makes_it_a_failure() {
    standin_scenario s '"sweep": {"technique": ["driver-warns", "fine"]}'
    exits 0 standin run s.json --quick -o out
    holds out/results.json '[.cases[].warnings] == [["the driver warns: a slow path"], []]'
    exits 0 standin report out -o out
    for file in out/results.csv out/index.html; do
        contains $file 'a slow path'
    done
    contains out/index.html '(warning)'

    exits 3 standin run s.json --quick --strict --force -o out
    holds out/results.json '[.cases[].status] == ["wrong", "ok"]'
}
