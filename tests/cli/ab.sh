# shellcheck shell=bash
# ab, references and bisecting, driven with stand-in workloads.

test_ab_tells_the_sides_apart_with_fresh_workers() {
    standin_scenario s '"name": "s"'
    STANDIN_LOG=$PWD/log exits 1 standin ab s.json --quick --set sleep_ms=5 --b-env STANDIN_SLEEP_MS=45 --json -o out
    holds stdout '.cases[0] | .id == "s" and .verdict == "slower" and .low <= .ratio and .ratio <= .high'
    equal "$(cut -d ' ' -f 3 log | sort -u | wc -l)" 10
    xmllint --noout out/plots/ratios.svg
    cmp stdout out/comparison.json

    exits 0 standin ab s.json --quick --a-set sleep_ms=50 --b-set sleep_ms=5 --format markdown
    contains stdout '| faster |'
}

test_ab_holds_the_sides_to_one_picture_and_measures_each_pair_once() {
    standin_scenario s '"sweep": {"technique": ["fine", "on-cpu"]}, "same_picture": true'
    exits 3 standin ab s.json --quick --a-set technique=on-cpu --b-set technique=other-picture --json
    holds stdout '.not_compared | length == 1 and .[0].status == "wrong" and .[0].id == "s/technique=on-cpu"'
}

test_ab_reports_a_side_that_fails() {
    standin_scenario s '"name": "s"'
    exits 3 standin ab s.json --quick --b-set technique=crash-while-timed --format junit
    contains stdout 'crashed on side B'
    xmllint --noout stdout
    exits 2 standin ab s.json --b-set sleep=1
    contains stderr 'did you mean "sleep_ms"'
}

test_ab_runs_a_side_under_a_wrapper_that_talks_and_passes_only_the_standard_streams() {
    standin_scenario s '"name": "s"'
    cat >wrapper <<'END'
#!/bin/sh
echo "a greeting on stdout"
cd /
cat | STANDIN_SLEEP_MS=45 "$@" 3<&- 4<&- | cat
END
    chmod +x wrapper
    exits 1 standin ab s.json --quick --set sleep_ms=5 --b-wrap "$PWD/wrapper" --json
    holds stdout '.cases[0].verdict == "slower" and (.b_environment.wrap | endswith("wrapper")) and (.a_environment | has("wrap") | not)'
    contains stderr 'a greeting'
    equal "$(pgrep -f "$PWD/wrapper" || true)" ''

    exits 4 standin ab s.json --quick --a-wrap no-such-wrapper
    contains stderr 'exited with code 127'
}

test_ab_of_two_shaders_says_whether_the_pictures_agree() {
    echo 'void main() { gl_FragColor = vec4(gl_FragCoord.xy / 32.0, 0.0, 1.0); }' >old.frag
    mkdir new
    echo 'void main() { gl_FragColor = vec4(gl_FragCoord.xy * 0.03125, 0.0, 1.0); }' >new/same.frag
    echo 'void mainImage(out vec4 c, in vec2 p) { c = vec4(p.yx / 32.0, 1.0, 1.0); }' >new/other.glsl
    local small=(--set width=32 --set height=32 --quick --processes 2 --threshold 1000)

    exits 0 sm4bench ab old.frag new/same.frag "${small[@]}" --json
    holds stdout '.cases | length == 1 and .[0].same_picture and .[0].processes == 2'
    exits 0 sm4bench ab old.frag new/other.glsl "${small[@]}" --json
    holds stdout '.cases[0].same_picture == false and any(.notes[]; test("pictures differ"))'
    exits 0 sm4bench ab old.frag new/other.glsl "${small[@]}"
    contains <(head -n 1 stdout) 'different pictures'
}

# night SLEEP_MS [OPTION]...: the driver under test sleeps that much longer than the reference.
night() {
    SM4BENCH=$BUILD/tests/programs/standin STANDIN_SLEEP_MS=$1 "$ROOT/scripts/nightly.sh" job s.json --set sleep_ms=4 \
        --time 0.05 --threshold 50 "${@:2}"
}

test_a_reference_finds_a_regression_on_its_first_night_and_a_new_one_is_no_regression() {
    standin_scenario s '"name": "s"'
    exits 0 night 10 --reference-env STANDIN_SLEEP_MS=0 --processes 6 --budget 0.001
    holds job/runs/*/results.json '.settings.steady and (.cases[0].reference
        | .low <= .ratio and .ratio > 1.5 and .raw_ratio > 1.5 and .rechecked == false and (.screened | length) == .processes and .processes > 2)'

    LABEL=slow exits 1 night 56 --reference-env STANDIN_SLEEP_MS=0
    contains stderr 'The budget is 2.5 s for 1 case'
    contains stderr 's is slower than usual'
    contains job/check.md '| slow'

    exits 3 night 56 --reference-wrap 'env STANDIN_SLEEP_MS=1' --quick
    contains stdout 'The reference has changed'
    contains stdout 'compared with nothing'
}

test_a_night_with_no_budget_to_confirm_a_slower_case_does_not_pass() {
    standin_scenario s '"name": "s"'
    standin_scenario other '"name": "other"'
    local options=(other.json --reference-env STANDIN_SLEEP_MS=0 --budget 0.001)

    exits 0 night 0 "${options[@]}" --processes 5
    exits 3 night 200 "${options[@]}"
    contains stderr 's looked slower, but has had no fresh pairs'
    contains job/check.md 'suspected and not confirmed'
}

test_a_pair_that_read_slow_by_chance_is_kept_but_judges_nothing() {
    standin_scenario s '"name": "s"'
    touch marker
    STANDIN_SLOW_ONCE=$PWD/marker exits 0 standin run s.json --reference-env STANDIN_SLOW_ONCE= --set sleep_ms=10 --time 0.1 --threshold 100 -o out
    holds out/results.json '.cases[0].reference | (.screened | length > 1 and .[0] > 2) and .ratio < .screened[0]'
    lacks stderr 'than usual'
    exits 2 standin run s.json --budget 10 -o none
}

# Six cases, of which side B slows only the last.
suite_with_one_slower() {
    standin_scenario many '"sweep": {"size": {"from": 1, "to": 5, "step": 1}}'
    standin_scenario one '"name": "one"'
    jq '.params.sleep_ms = 4' many.json >suite.json
    suite=(suite.json one.json --a-set sleep_ms=4 --threshold 200)
}

test_ab_screens_a_suite_and_judges_its_suspect_on_fresh_pairs() {
    local suite
    suite_with_one_slower
    exits 1 standin ab "${suite[@]}" --time 0.001 -o out

    contains stderr 'Confirming'
    holds out/comparison.json '[.cases[] | select(.verdict == "slower") | [.id, .confirmed, .processes >= 6]] == [["one", true, true]]'
    holds out/comparison.json '.judged == 6 and any(.cases[]; .confirmed | not) and .overall.cases == 6'
    holds out/comparison.json '[.scenarios[] | .verdict == "slower"] == [false, true]'
    head -n 1 stdout | grep -q '^Over 6 cases'
    xmllint --noout out/plots/ratios.svg
}

test_ab_with_too_small_a_budget_says_so_and_does_not_pass() {
    local suite
    suite_with_one_slower
    exits 3 standin ab "${suite[@]}" --budget 0.001 --json
    contains stderr 'too small to screen every case'
    holds stdout '.judged == 0 and .not_judged == 6 and all(.not_compared[]; .reason | test("budget"))'
    exits 2 standin ab "${suite[@]}" --budget 10 --quick
}

test_ab_does_not_pass_what_it_could_not_compare() {
    standin_scenario s '"sweep": {"technique": ["unsupported"]}'
    exits 2 standin ab s.json --quick
    contains stderr 'not one case could be compared'

    # Side B loses compute shaders.
    exits 3 sm4bench ab "$ROOT/tests/scenarios/balls.json" --filter '*compute*' --processes 2 --quick --json \
        --b-env MESA_GL_VERSION_OVERRIDE=3.3 --b-env MESA_EXTENSION_OVERRIDE=-GL_ARB_compute_shader
    holds stdout '.newly_failing != [] and all(.not_compared[]; .status == "unsupported")'

    fake_run old 0 10 10
    standin_scenario muted '"name": "s", "sweep": {"size": [1]}'
    edit old '.cases[1].id = "s/size=1"'
    sm4bench history add history old
    sm4bench history set history --filter 's/size=1' --mute --reason 'a known flaw'
    exits 2 standin ab muted.json --history history --b-set technique=wrong
    contains stdout 'muted: a known flaw'

    echo 'void main() { gl_FragColor = vec4(gl_FragCoord.xy / 32.0, 0.0, 1.0); }' | tee a.frag >b.frag
    TMPDIR=$PWD/nowhere exits 4 sm4bench ab a.frag b.frag --quick
    contains stderr TMPDIR
}

test_the_sides_take_turns_at_being_launched_first() {
    standin_scenario s '"name": "s"'
    STANDIN_LOG=$PWD/log exits 0 standin ab s.json --quick --processes 2 --a-set size=1 --b-set size=2 --set sleep_ms=5 --threshold 1000
    [[ $(cut -d ' ' -f 2,3 log | sort -u | sort -n -k 2 | cut -d ' ' -f 1 | tr -d '\n') =~ ^(1221|2112)$ ]]
}

commit_shader() {
    echo "$2" >repository/load.frag
    git -C repository add .
    git -C repository -c user.name=test -c user.email=test@example.invalid commit -qm "$1" --allow-empty
}

shader_of() {
    echo "void main() { vec2 v = gl_FragCoord.xy / 128.0; for (int i = 0; i < $1; i++) v = sin(v.yx * 3.1 + v); gl_FragColor = vec4(v, 0.5, 1.0); }"
}

test_bisect_names_the_slow_commit_past_a_broken_one() {
    git init -q repository
    commit_shader first "$(shader_of 4)"
    commit_shader second "$(shader_of 4)"
    commit_shader broken 'does not build'
    commit_shader mended "$(shader_of 4)"
    commit_shader slow "$(shader_of 200)"
    commit_shader last "$(shader_of 200)"
    echo 'work in progress' >>repository/load.frag
    find repository -type f -exec cksum {} + | sort >before
    shader_of 1 >load.frag

    local bisect=(env SM4BENCH="$BUILD/sm4bench" "$ROOT/scripts/bisect.sh" repository)
    local cases=('grep -q main load.frag && cp load.frag built.frag' load.frag --set width=128 --set height=128 --quick)
    exits 0 "${bisect[@]}" HEAD~5 HEAD "${cases[@]}" --set 'fragment={}/built.frag'
    contains stdout "$(git -C repository rev-parse HEAD~1) is the first bad commit"
    contains stderr 'broken: skip, it does not build'
    find repository -type f -exec cksum {} + | sort | cmp - before

    exits 2 "${bisect[@]}" HEAD~5 HEAD "${cases[@]}"
    exits 2 "${bisect[@]}" nowhere HEAD "${cases[@]}" --set 'fragment={}/built.frag'
}

# A slow first frame has both sides begin with one frame a sample, and then each finds its own size.
test_the_sides_of_a_pair_have_as_many_frames_in_a_sample() {
    standin_scenario s '"name": "s"'
    STANDIN_LOG=$PWD/log exits 0 standin ab s.json --set technique=slow-start --set sleep_ms=3 --b-env STANDIN_SLEEP_MS=9 \
        --quick --processes 2 --threshold 1000

    # The frames of the last two processes.
    awk '$1 == "begin" { if (!frames[$3]++) order[++count] = $3 }
        END { print frames[order[count - 1]], frames[order[count]] }' log >frames
    read -r one other <frames
    equal "$one" "$other"
}
