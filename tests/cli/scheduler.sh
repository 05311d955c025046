# shellcheck shell=bash
# The scheduler, driven with stand-in workloads.

outcome() {
    jq -r --arg technique "$1" '.cases[] | select(.params.technique == $technique) | "\(.status): \(.message)"' out/results.json
}

test_each_failure_gets_its_status_and_the_rest_are_measured() {
    standin_scenario s '"sweep": {"technique": ["crash-in-setup", "crash-while-timed", "exit-early", "wrong",
        "stop-drawing", "out-of-memory", "killed", "gl-error-in-setup", "gl-error-while-timed", "debug-message",
        "unsupported", "fine"]}'
    exits 3 standin run s.json --quick -o out

    [[ $(outcome crash-in-setup) == 'crashed: '*'signal 6'* ]]
    [[ $(outcome crash-while-timed) == 'crashed: '* ]]
    [[ $(outcome exit-early) == 'crashed: '*'code 0' ]]
    [[ $(outcome wrong) == 'wrong: green is 0'* ]]
    [[ $(outcome stop-drawing) == 'wrong: the timed frames differ'* ]]
    [[ $(outcome out-of-memory) == 'error: out of memory' ]]
    [[ $(outcome killed) == 'crashed: '*'out of memory' ]]
    [[ $(outcome gl-error-in-setup) == 'error: '*GL_INVALID_ENUM* ]]
    [[ $(outcome gl-error-while-timed) == 'error: GL_INVALID_ENUM while timing' ]]
    [[ $(outcome debug-message) == 'error: GL reports: undefined' ]]
    [[ $(outcome unsupported) == 'unsupported: needs GL_MAX_TEXTURE_SIZE'* ]]
    holds out/results.json '.complete and [.cases[] | select(has("frame_ms")) | .id] == ["s/technique=fine"]'
    equal "$(wc -l <out/results.csv)" 13
    equal "$(grep -c '^\[' stderr)" 12
    lacks stdout chatter
}

test_a_hang_times_out() {
    standin_scenario s '"sweep": {"technique": ["hang-in-setup", "hang-while-timed", "fine"]}'
    exits 3 standin run s.json --quick --timeout 4 -o out
    holds out/results.json '[.cases[].status] == ["timeout", "timeout", "ok"]'
}

test_cases_take_turns_in_their_own_processes_without_debug_output() {
    standin_scenario s '"sweep": {"size": [1, 2, 3]}'
    STANDIN_LOG=$PWD/log exits 0 standin run s.json --time 0.01 --precision 0 -o out

    # Never two at once; every round of three has each case; the order is not always the same.
    equal "$(paste - - <log | awk '$1 != "begin" || $9 != "end" || $3 != $11 || $4 != 0')" ''
    awk '$1 == "begin" { print $2 }' log | tail -n 9 | paste - - - >rounds
    equal "$(awk '$1 * $2 * $3 != 6' rounds)" ''
    (($(sort -u rounds | wc -l) > 1))
    equal "$(cut -d ' ' -f 3 log | sort -u | wc -l)" 3
    holds out/results.json 'all(.cases[]; .stopped == "budget" and (.samples.wall_ms | length) >= 3 and .samples.frames == 1)'
    holds out/results.json '[.cases[].samples.wall_ms | length] | unique | length == 1'
    holds out/results.json '[.cases[].heat] | unique | length == 1'
}

test_a_slow_first_frame_does_not_leave_the_samples_short() {
    standin_scenario s '"name": "s"'
    exits 0 standin run s.json --time 8 --precision 100 --set technique=slow-start --set sleep_ms=0 -o out
    holds out/results.json '.cases[0].samples.frames > 1'
}

test_sampling_stops_at_the_precision() {
    standin_scenario s '"name": "s"'
    exits 0 standin run s.json --time 3 --precision 100 -o out
    holds out/results.json '.cases[0] | .id == "s" and .stopped == "precision" and .frame_ms.low <= .frame_ms.median'
}

test_a_log_of_both_streams_keeps_their_order() {
    standin_scenario s '"sweep": {"technique": ["fine"]}'
    standin run s.json --quick -o out >log 2>&1
    tail -n 1 log | grep -q 'The results are in out'
}

test_groups_are_bounded_in_count_and_keep_rivals_together() {
    standin_scenario s '"sweep": {"size": {"from": 1, "to": 9, "step": 1}, "technique": ["fine", "on-cpu"]},
        "claims": [{"id": "c", "shape": "linear", "over": "size", "where": {"technique": "fine"}}]'
    exits 0 standin run s.json --quick --set sleep_ms=1 -o out
    holds out/results.json '.cases | group_by(.heat) | length > 1 and all(length <= 16)'
    holds out/results.json '.cases | group_by(.params.size) | all(.[0].heat == .[1].heat)'
}

test_groups_are_bounded_in_memory() {
    standin_scenario s '"sweep": {"size": [1, 2, 3, 4, 5]}'
    exits 0 standin run s.json --quick --set megabytes=400 -o out
    holds out/results.json '.cases | group_by(.heat) | all(length <= 3)'
}

test_a_technique_on_the_cpu_gets_the_wall_clock() {
    use_driver zink
    standin_scenario s '"sweep": {"technique": ["on-cpu"]}'
    exits 0 standin run s.json --quick -o out
    holds out/results.json '.environment.timer_audit.passed and (.cases[0] | .clock == "wall" and .frame_ms.median == .wall_ms)'
}

test_same_picture_fails_the_case_that_differs() {
    standin_scenario s '"sweep": {"technique": ["fine", "on-cpu", "other-picture"]}, "same_picture": true'
    exits 3 standin run s.json --quick -o out
    holds out/results.json '[.cases[].status] == ["ok", "ok", "wrong"]'
}

has_gone() {
    [[ ! -e /proc/$1 ]] || grep -q '^State:.*Z' "/proc/$1/status"
}

stop_and_resume() {
    standin_scenario a '"sweep": {"size": [1, 2]}'
    standin_scenario b '"sweep": {"technique": ["hang-in-setup"]}'
    "$BUILD/tests/programs/standin" run a.json b.json --quick -o out 2>log &
    local scheduler=$! status=0 worker

    eventually grep -q '^\[2/3\]' log
    eventually pgrep -P $scheduler
    worker=$(pgrep -P $scheduler)
    exits 2 standin run a.json b.json --resume -o out
    contains stderr 'another sm4bench'

    kill "-$1" $scheduler
    wait $scheduler || status=$?
    equal $status "$2"
    eventually has_gone "$worker"
    holds out/results.json '.complete == false and ([.cases[].id] | sort) == ["a/size=1", "a/size=2"]'
    jq -c '.cases | sort_by(.id)' out/results.json >before

    exits 2 standin run a.json b.json --quick --resume --set sleep_ms=41 -o out
    contains stderr 'another sleep_ms'
    LP_NUM_THREADS=1 exits 2 standin run a.json b.json --quick --resume -o out
    STANDIN_AWAKE=1 exits 0 standin run a.json b.json --quick --resume -o out
    holds out/results.json '.complete and (.cases | length) == 3'
    equal "$(jq -c '.cases[:2]' out/results.json)" "$(cat before)"
}

test_ctrl_c_keeps_the_finished_cases_and_resume_ends_the_run() {
    stop_and_resume INT 130
}

test_kill_9_keeps_the_finished_cases_and_resume_ends_the_run() {
    stop_and_resume KILL 137
}

test_the_output_folder_is_protected() {
    standin_scenario s '"name": "s"'
    touch file
    STANDIN_LOG=$PWD/log exits 2 standin run s.json -o file/out
    contains stderr 'file/out: cannot write'
    [[ ! -e log ]]

    exits 0 standin run s.json --quick --label first -o out
    cp out/results.json before
    exits 2 standin run s.json --quick -o out
    contains stderr --force
    cmp before out/results.json
    exits 0 standin run s.json --quick --force --label second -o out
    holds out/results.json '.label == "second"'
}

test_a_failed_write_is_the_environments_fault_and_leaves_the_old_file() {
    standin_scenario s "\"description\": \"$(printf '%03000d' 0)\""
    exits 0 standin run s.json --quick -o out
    cp out/results.json before
    (
        ulimit -f 2
        MESA_SHADER_CACHE_DISABLE=true exits 4 standin run s.json --quick --force -o out
    )
    cmp before out/results.json
    equal "$(find out -name '.sm4bench*')" ''
}

test_progress_suits_a_terminal_and_a_log() {
    standin_scenario s '"sweep": {"size": [1, 2]}'
    local command="'$BUILD/tests/programs/standin' run s.json --quick --force -o out"

    TERM=xterm script -qec "$command" /dev/null >screen
    contains screen remaining
    contains screen $'\033[1m'
    TERM=xterm NO_COLOR=1 script -qec "$command" /dev/null >screen
    contains screen remaining
    lacks screen $'\033'

    exits 0 standin run s.json --quick --force -o out
    lacks stderr $'\r'
    lacks stdout $'\033'
}

test_shards_merge_into_the_whole_run() {
    standin_scenario s '"sweep": {"size": [1, 2, 3], "technique": ["fine", "on-cpu"]}'
    exits 0 standin run s.json --quick --shard 1/2 -o one
    exits 0 standin run s.json --quick --shard 2/2 -o two
    holds two/results.json '[.cases[].params.size] == [2, 2]'

    exits 0 standin merge one two -o all
    holds all/results.json '.complete and (.cases | length) == 6'
    equal "$(find all/frames -name '*.png' | wc -l)" 6
    exits 0 standin merge one -o part
    holds part/results.json '.complete == false'

    exits 2 standin merge one one -o twice
    exits 0 standin run s.json --quick --shard 2/2 --filter '*fine' -o other
    exits 2 standin merge one other -o mixed
    contains stderr 'different commands'
    edit two '.environment.renderer = "Another GPU"'
    exits 2 standin merge one two -o mixed
    contains stderr 'Another GPU'
    [[ ! -e mixed ]]
}

test_merge_refuses_a_shard_that_is_left_over() {
    fake_run one 0 10
    fake_run two 0 10
    edit one '.label = "A"'
    edit two '.label = "B" | .cases[0].id = "other"'
    exits 2 sm4bench merge one two -o all
    contains stderr 'its label is B'

    edit two '.label = "A" | .date = "2026-01-02T00:00:00Z"'
    exits 2 sm4bench merge one two -o all
    contains stderr 'is one left over'
    exits 0 sm4bench merge one two --allow-mixed -o all
}

test_a_frame_that_cannot_be_written_stops_the_run_and_resume_measures_it() {
    standin_scenario s '"sweep": {"size": [1, 2]}'
    exits 0 standin run s.json --quick -o model
    local frame
    frame=$(jq -r '.cases[1].image' model/results.json)
    mkdir -p "out/$frame/in-the-way"

    exits 4 standin run s.json --quick -o out
    holds out/results.json '.complete == false and all(.cases[]; .status == "ok")'
    rm -r "out/$frame"
    exits 0 standin run s.json --quick --resume -o out
    holds out/results.json '.complete and [.cases[].status] == ["ok", "ok"]'
}
