# shellcheck shell=bash
# The nightly script, and the workflows of examples/ci.

test_the_nightly_script_runs_adds_checks_and_reports() {
    export SM4BENCH=$BUILD/tests/programs/standin
    standin_scenario s '"name": "s"'
    LABEL=abc exits 0 "$ROOT/scripts/nightly.sh" job s.json --quick
    [[ -s job/trends/index.html && -s job/check.xml ]]
    contains job/runs/*/report.md abc
    exits 3 "$ROOT/scripts/nightly.sh" job s.json --quick --set technique=wrong
    jq -es 'length == 2 and all(.settings.steady)' job/runs/*/results.json >/dev/null
    exits 2 "$ROOT/scripts/nightly.sh" job missing.json

    mkdir old
    cp -r "$ROOT/tests/formats/history-1" old/history
    exits 1 "$ROOT/scripts/nightly.sh" old s.json --quick --device 0
    contains old/check.md s/n=1
    holds old/runs/*/results.json '.settings.steady == false'
}

test_the_nightly_script_keeps_its_default_scenario_beside_options() {
    export SM4BENCH=$BUILD/sm4bench
    exits 0 "$ROOT/scripts/nightly.sh" job --time 2 --quick --set size=16 --filter 'grid/*=vtf-points' --set=width=32
    holds job/runs/*/results.json '[.cases[].scenario] == ["grid"]'
}

# run_step NAME: the shell lines of the step of that name, as GitHub runs them.
run_step() {
    awk -v name="- name: $1" '
        index($0, name) { found = 1; next }
        found && /^ *run: \|$/ { indent = match($0, /r/); next }
        indent && match($0, /[^ ]/) <= indent { exit }
        indent' "$ROOT"/examples/ci/*.yml >"$SCRATCH/step"
    [[ -s $SCRATCH/step ]] || fail "examples/ci has no step $1"
    bash -e "$SCRATCH/step"
}

commit() {
    git -C "$1" -c user.name=test -c user.email=test@example.invalid commit -qm "$2" --allow-empty
}

prepare_recipe() {
    standin_scenario s '"sweep": {"size": [1, 2], "technique": ["fine"]}'
    mkdir bin
    ln -s "$BUILD/tests/programs/standin" bin/sm4bench
    git init -q driver
    export PATH=$PWD/bin:$PATH SM4BENCH=sm4bench DRIVER=$PWD/driver CASES="$PWD/s.json --quick"
    export PRESET=default NIGHTLY=$ROOT/scripts/nightly.sh GITHUB_STEP_SUMMARY=$PWD/summary
}

test_the_github_recipe_keeps_each_night_though_its_push_is_rejected() {
    prepare_recipe
    git init -q --bare -b main remote
    git clone -q remote other 2>/dev/null
    git -C other checkout -qb main 2>/dev/null || true
    commit other first
    git -C other push -q origin main

    for night in 1 2; do
        commit driver "driver $night"
        rm -rf checkout
        git clone -q remote checkout
        (cd checkout && run_step Measure) >log 2>&1 || fail "$(cat log)"

        git -C other pull -q origin main
        commit other "pushed during night $night"
        git -C other push -q origin main
        (cd checkout && run_step 'Keep the history') >log 2>&1 || fail "$(cat log)"
        [[ -s checkout/nightly/trends/index.html ]]
    done

    git -C other pull -q origin main
    exits 0 standin history export other/nightly/history
    equal "$(jq -r '.series[0].runs[]' stdout)" "$(git -C driver log --reverse --format=%h)"
    contains summary 'over 2 runs'
}

test_the_shard_recipe_merges_tonights_shards_alone() {
    prepare_recipe
    for night in 1 2; do
        commit driver "driver $night"
        for shard in 1 2 3 4; do
            SHARD=$shard run_step 'Measure a shard' >log 2>&1 || fail "$(cat log)"
            cp -r shard "artifact-$shard"
        done

        run_step 'Clear the last shards'
        for shard in 1 2 3 4; do
            mkdir -p shards
            mv "artifact-$shard" "shards/shard-$shard"
        done
        run_step Merge >log 2>&1 || fail "$(cat log)"
        holds run/results.json ".complete and (.cases | length) == 2 and .label == \"$(git -C driver rev-parse --short HEAD)\""
    done
}

test_the_pull_request_recipe_holds_two_checkouts_against_each_other() {
    local shader='void main() { vec2 v = gl_FragCoord.xy / 128.0; for (int i = 0; i < ROUNDS; i++) v = sin(v.yx * 3.1 + v); gl_FragColor = vec4(v, 0.5, 1.0); }'
    local scenario='{"workload": "shader", "params": {"width": 128, "height": 128, "fragment": "load.frag"}}'
    mkdir -p bin base/shaders
    ln -s "$BUILD/sm4bench" bin/sm4bench
    echo "$scenario" | tee base/shaders/load.json >base/shaders/gone.json
    echo "${shader/ROUNDS/4}" >base/shaders/load.frag
    cp -r base head
    echo "${shader/ROUNDS/200}" >head/shaders/load.frag
    mv head/shaders/gone.json head/shaders/fresh.json

    PATH=$PWD/bin:$PATH OPTIONS=--quick GITHUB_STEP_SUMMARY=summary exits 1 run_step 'Compare the shaders'
    contains summary 'Changed in load: load.frag'
    holds comparison/comparison.json '.added == ["fresh"] and .removed == ["gone"] and .cases[0].same_picture == false'
    equal "$(xmllint --xpath 'string(//failure/../@name)' comparison/comparison.xml)" load
}
