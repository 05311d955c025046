# shellcheck shell=bash
# nightly.sh and bisect.sh are green only on evidence. Most measuring is faked, to be quick and exact.

# A program whose `run` gives the results in ./tonight, and which is otherwise the real one.
fake_measuring() {
    cat >program <<'END'
#!/bin/bash
[[ $1 == run && $2 != --help ]] || exec "$BUILD/sm4bench" "$@"
eval "${INSTEAD:-}"
while [[ $1 != -o ]]; do shift; done
mkdir -p "$2" && cp tonight/results.json "$2"
END
    chmod +x program
    export SM4BENCH=$PWD/program
    fake_run tonight 1 10
}

# night_fails CODE REASON [VARIABLE=VALUE]...: after a green night.
night_fails() {
    cp green/* job
    exits "$1" env "${@:3}" "$ROOT/scripts/nightly.sh" job
    contains job/check.md "$2"
    contains job/check.xml 'errors="1"'
    xmllint --noout job/check.xml
}

test_a_night_that_fails_does_not_leave_the_last_green_check() {
    fake_measuring
    "$ROOT/scripts/nightly.sh" job <&- >&- 2>&-
    contains job/check.xml 'errors="0"'
    mkdir green
    cp job/check.* green

    night_fails 4 'no GL <here>' INSTEAD='printf "no GL <here> \\1 \\377 &\\n" >&2; exit 4'
    night_fails 4 'cannot find' SM4BENCH=/nonexistent
    night_fails 4 'left no results' SM4BENCH=true
    night_fails 2 yesterday COMMIT_DATE=yesterday
    # shellcheck disable=SC2016
    night_fails 137 'exit code 137' INSTEAD='cp job/check.md meanwhile; kill -KILL $$'
    contains meanwhile 'has not finished'

    rm -r job/trends
    touch job/trends
    night_fails 4 'trends could not be written'
    exits 2 "$ROOT/scripts/nightly.sh" '' sm4
}

test_a_night_that_measured_or_compared_nothing_is_not_green() {
    fake_measuring
    edit tonight '.cases[0].status = "unsupported"'
    exits 3 "$ROOT/scripts/nightly.sh" job
    lacks job/check.xml 'failures="0" errors="0"'

    fake_run tonight 2 10
    edit tonight '.reference = .environment'
    exits 3 "$ROOT/scripts/nightly.sh" job
    lacks job/check.xml 'failures="0" errors="0"'
}

test_a_night_ends_with_its_verdict_even_without_gnuplot_and_passes_on_strict() {
    fake_measuring
    exits 3 "$ROOT/scripts/nightly.sh" job --strict
    contains stdout 'too few for --strict'
    lacks stdout laims

    fake_run tonight 2 10
    mkdir bin
    ln -s /bin/false bin/gnuplot
    PATH=$PWD/bin:$PATH exits 4 "$ROOT/scripts/nightly.sh" job
    contains job/check.md '0 of 1 series regressed'
    contains job/check.md 'could not be written'
}

test_two_jobs_at_once_each_get_their_own_verdict() {
    fake_measuring
    local own other wanted

    # The other job begins later, and is added first.
    for own in ok crashed; do
        other=crashed wanted=0
        [[ $own == ok ]] || other=ok wanted=3
        rm -rf job other
        cp -r tonight other
        edit tonight ".id = \"own\" | .date = (now - 5 | todate) | .cases[0].status = \"$own\""
        edit other ".id = \"other\" | .date = (now | todate) | .cases[0].status = \"$other\""
        # shellcheck disable=SC2016
        INSTEAD='"$BUILD/sm4bench" history add job/history other' exits $wanted "$ROOT/scripts/nightly.sh" job
        exits $((3 - wanted)) sm4bench history check job/history --run other
    done

    fake_run never 9 10
    exits 2 sm4bench history check job/history --run never
}

# commit_ratio RATIO: a commit on which the fake `ab` gives that.
commit_ratio() {
    echo "$1" >repository/ratio
    git -C repository add .
    git -C repository -c user.name=test -c user.email=test@example.invalid commit -qm "ratio $1" --allow-empty
}

# Also puts a git on the PATH that has other words for everything.
prepare_bisect() {
    mkdir bin
    cat >bin/ab <<'END'
#!/bin/bash
while [[ $1 != --b-env ]]; do shift; done
ratio=$(cat "${2#*=}/ratio")
[[ $ratio != chance ]] || { [[ $* == *--filter* ]] && ratio=1 || ratio=2; }
echo "{\"cases\": [{\"id\": \"other\", \"ratio\": 1, \"low\": 1, \"high\": 1, \"verdict\": \"same\"},
    {\"id\": \"s\", \"ratio\": $ratio, \"low\": $ratio, \"high\": $ratio, \"verdict\": \"slower\"}]}"
END
    # shellcheck disable=SC2016
    printf '#!/bin/sh\n[ "$3" != bisect ] || exec >/dev/null\nexec %s "$@"\n' "$(command -v git)" >bin/git
    chmod +x bin/*
    git init -q -b main repository
}

bisect() {
    PATH=$PWD/bin:$PATH SM4BENCH=ab "$ROOT/scripts/bisect.sh" repository "$1" "$2" true s --env 'BUILT={}'
}

test_bisect_blames_a_commit_only_on_evidence_whatever_git_says() {
    prepare_bisect
    for ratio in 1 1 null 2 1 chance; do
        commit_ratio $ratio
    done
    exits 1 bisect HEAD~5 HEAD~2
    contains stderr 'ratio null: skip'
    contains stdout "$(git -C repository rev-parse HEAD~3)"
    exits 2 bisect HEAD~1 HEAD
    contains stderr 'measured again'
    exits 2 bisect HEAD HEAD~2

    commit_ratio 1
    commit_ratio 1
    commit_ratio 2
    commit_ratio 2
    exits 0 bisect HEAD~3 HEAD
    contains stdout "$(git -C repository rev-parse HEAD~1) is the first bad commit"

    git -C repository checkout -qb stable HEAD~1
    commit_ratio 1
    exits 2 bisect stable main
    contains stderr 'slow already'
}

test_an_include_that_points_upward_or_sideways_fails_the_layers() {
    mkdir -p base bench/gl bench/micro bench/novel harness/io
    echo '#include "base/text.h"' | tee bench/gl/a.c >harness/io/a.c
    exits 0 "$ROOT/scripts/layers.sh" .

    echo '#include "bench/check/expect.h"' >bench/gl/a.c
    echo '#include "memory/tile.glsl"' >bench/micro/a.frag
    echo '#include "base/text.h"' >bench/novel/a.c
    exits 1 "$ROOT/scripts/layers.sh" .
    equal "$(cut -d : -f 1 stdout | sort | tr '\n' ' ')" 'bench/gl/a.c bench/micro/a.frag bench/novel/a.c '
}

test_a_first_run_that_is_cut_off_leaves_a_whole_archive() {
    echo '{"workload": "grid", "params": {"size": 16, "width": 32, "height": 32}}' >s.json
    SUITES=$PWD/s.json SM4BENCH=$BUILD/sm4bench "$ROOT/scripts/first-run.sh" out 600 >summary 2>log &
    local job=$! status=0

    eventually grep -q 'Checking every' log
    tar -tzf out/sm4bench-first-run.tar.gz | grep devices.json
    eventually grep -q 'against itself' log
    kill $job
    wait $job || status=$?
    equal $status 143

    contains summary 'Measured: 1 ok, 0 not reached'
    tar -xzf out/sm4bench-first-run.tar.gz
    exits 0 sm4bench report sm4bench-first-run/sm4 -o report
    ls sm4bench-first-run/sm4/frames/*.png
}
