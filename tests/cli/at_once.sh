# shellcheck shell=bash
# Rivals that draw at once on one core. A busy core has them take turns, so these tests run alone.
# The stand-in's work is a fixed amount of CPU time, whatever the machine's speed.

# at_once COMMAND...: runs it until every case in its JSON was sampled at once.
at_once() {
    for _ in {1..10}; do
        exits "$@" --steady --json
        ! jq -e 'all(.cases[]; .sampling == "at-once")' stdout >/dev/null || return 0
    done
    fail "$(jq -c '[.cases[].sampling]' stdout): never all at once"
}

test_rivals_draw_at_once_and_get_their_own_time() {
    standin_scenario s '"sweep": {"work_ms": [10, 40]}, "table": {"value": "pass.nap"}'
    STANDIN_LOG=$PWD/log at_once 0 standin run s.json --quick --set sleep_ms=0 --set technique=two-passes --force -o out

    holds stdout 'all(.cases[]; .clock == "wall" and .frame_ms.median == .wall_ms
        and ([.frame_ms.median, .submit_ms, .passes.nap.median] | min) >= .params.work_ms
        and ([.frame_ms.median, .submit_ms, .passes.nap.median] | max) < 1.5 * .params.work_ms)'
    cut -d ' ' -f 1 log | uniq -d | grep -q begin
    equal "$(tail -n 8 log | cut -d ' ' -f 5,6 | sort -u | sed 's/^[0-9]* //')" 1
}

test_sides_draw_at_once_with_a_reference_on_threads_and_on_zink() {
    standin_scenario s '"name": "s"'
    at_once 0 standin run s.json --quick --set sleep_ms=0 --set work_ms=5 --set technique=waits-for-lock --reference-env OTHER=1 --force -o out
    holds stdout '.cases[0] | .frame_ms.median >= 10 and .reference.raw_ratio == .reference.ratio'

    use_driver zink
    at_once 0 standin ab s.json --quick --processes 1 --set sleep_ms=0 --set work_ms=5 --threshold 100
    holds stdout '.cases[0] | .clock == "wall" and .raw_ratio == .ratio'
}

test_a_side_that_sleeps_for_a_tenth_of_each_frame_is_slower() {
    standin_scenario s '"name": "s"'
    exits 1 standin ab s.json --steady --processes 6 --time 0.7 --set work_ms=20 --a-set sleep_ms=0 --b-set sleep_ms=2 --json
    holds stdout '.cases[0] | .verdict == "slower" and .sampling == "in-turns"'
}

# loses_nothing TECHNIQUE LEAST_MS: with 10 ms of work, and 3 ms that are not its CPU time.
loses_nothing() {
    standin_scenario s "\"cases\": [{\"technique\": \"fine\", \"sleep_ms\": 0}, {\"technique\": \"$1\", \"sleep_ms\": 3}]"
    exits 0 standin run s.json --steady --quick --set work_ms=10 --force -o out
    holds out/results.json ".cases[1] | .sampling == \"in-turns\" and .sample_ms.min >= $2"
}

test_work_that_is_not_the_workers_cpu_time_is_never_lost() {
    loses_nothing sleeps-when-timed 13
    loses_nothing waits-for-lock 23
    loses_nothing works-elsewhere 13
}
