# shellcheck shell=bash
# NVIDIA's own driver on a server, played by the saboteur.

tiny=(sm4/grid --set size=16 --set width=64 --set height=48 --set technique=vtf-points --quick)

uuid_of() {
    echo GPU-XXXX-XX-XX-XX-XXXXXX | sed "s/X/a$1/g"
}

# server GPUS: nvidia-smi has a line for each, whose end is in the file state-N, and in later-N
# once a case is done. The file programs has its list of processes.
server() {
    unset LIBGL_ALWAYS_SOFTWARE
    export NVIDIA_GPUS=$1 SYSTEM_ROOT=$PWD/root PATH=$PWD/bin:$PATH
    mkdir -p bin root/dev
    touch programs
    for ((gpu = 0; gpu < $1; gpu++)); do
        touch "root/dev/nvidia$gpu"
        echo "NVIDIA Test, $(uuid_of $gpu), 00000000:4$gpu:00.0" >"name-$gpu"
        echo '1980, 50, 0, Disabled' >"state-$gpu"
    done

    cat >bin/nvidia-smi <<'END'
#!/bin/sh
case $1 in --query-compute-apps=*) exec cat programs ;; esac
for name in name-*; do
    state=state-${name#name-}
    [ ! -e "later-${name#name-}" ] || ! grep -q '"ok"' out/results.json 2>/dev/null || state=later-${name#name-}
    echo "$(cat "$name"), $(cat "$state")"
done
END
    chmod +x bin/nvidia-smi
}

test_the_gpu_is_started_once_for_a_whole_command() {
    server 2
    CONTEXT_MS=100 exits 0 saboteur ab "${tiny[@]}" --threshold 1000
    equal "$(grep cold nvidia.log)" 'cold 1'
    (($(grep -c 'context 1' nvidia.log) > 10))
    flock -n nvidia1.lock true
}

test_a_default_budget_allows_for_slow_contexts() {
    server 1
    CONTEXT_MS=300 "$BUILD/tests/programs/saboteur" run sm4/grid --reference-env A=1 -o out 2>stderr &
    eventually test -s out/results.json
    kill $!
    wait $! || true
    # shellcheck disable=SC2016 # jq's variable
    holds out/results.json "$(sed -n 's/^The budget is \([0-9.]*\) s for 24.*/\1/p' stderr)"' as $budget
        | .environment.context_seconds | . >= 0.3 and ($budget / 24 - 2.5 - 8 * . | fabs) < 0.1'
}

test_cuda_visible_devices_chooses_the_gpu_and_the_others_are_left_alone() {
    server 3
    for visible in 1,2 '7, GPU-A1a1'; do
        CUDA_VISIBLE_DEVICES=$visible SM4BENCH_HOST=node7 exits 0 saboteur run "${tiny[@]}" --force -o out
        holds out/results.json ".environment | .host == \"node7\" and .gpu == {index: 1, uuid: \"$(uuid_of 1)\", bus: \"0000:41:00.0\"}"
    done
    equal "$(cut -d ' ' -f 2 nvidia.log | sort -u)" 1

    CUDA_VISIBLE_DEVICES=0,2 exits 0 saboteur devices --json
    holds stdout '[.devices[].gpu.index] == [0, 2, null]'
    CUDA_VISIBLE_DEVICES=0 exits 0 saboteur devices --device 0 --json
    holds stdout '[.devices[].gpu.index] == [2]'

    CUDA_VISIBLE_DEVICES=5 exits 4 saboteur run "${tiny[@]}" -o none
    contains stderr "CUDA_VISIBLE_DEVICES=5 leaves none of NVIDIA's GPUs"
    CUDA_VISIBLE_DEVICES='' exits 0 saboteur run "${tiny[@]}" -o software
    holds software/results.json '.environment.software and any(.warnings[]; test("leaves none"))'
}

test_shards_on_two_gpus_merge_and_say_where_they_ran() {
    server 2
    for shard in 1 2; do
        CUDA_VISIBLE_DEVICES=$((shard - 1)) exits 0 saboteur run "${tiny[@]}" --shard "$shard/2" -o "shard-$shard"
    done
    exits 0 sm4bench merge shard-* -o out
    holds out/results.json '[.parts[] | [.shard, .gpu.index]] == [[1, 0], [2, 1]]'
}

test_our_own_gpus_clock_and_users_are_watched() {
    server 2
    export CUDA_VISIBLE_DEVICES=1
    echo '1980, 50, 100, Disabled' >state-0
    echo '1100, 83, 0, Disabled' >later-1
    printf '%s, /usr/bin/python3\n%s, sm4bench\n%s, [Not Found]\n' "$(uuid_of 0)" "$(uuid_of 1)" "$(uuid_of 1)" >programs
    exits 0 saboteur run "${tiny[@]}" -o out
    holds out/results.json '.gpu_state == {before: {clock_mhz: 1980, temperature_c: 50}, after: {clock_mhz: 1100, temperature_c: 83}}
        and any(.warnings[]; test("fell from 1980 to 1100")) and all(.warnings[]; test("Another") | not)'

    rm -r out
    echo '1980, 50, 70, Disabled' >later-1
    exits 0 saboteur run "${tiny[@]}" -o out
    holds out/results.json 'any(.warnings[]; test("Another program uses this GPU: it was 70% busy"))'

    rm later-1
    echo "$(uuid_of 1), /opt/train" >>programs
    exits 0 saboteur ab "${tiny[@]}" --threshold 1000 --json
    holds stdout 'any(.warnings[]; test("it is open in train"))'
}

test_a_listed_gpu_that_does_not_start_is_named_and_not_replaced() {
    server 1
    export GPU_IN_MIG_MODE=0
    echo '1980, 50, [N/A], Enabled' >state-0
    exits 4 saboteur run "${tiny[@]}" -o out
    contains stderr "NVIDIA's GPU 0, which EGL lists as device 0, cannot be used: EGL cannot start its driver (EGL_BAD_ACCESS). It is in MIG mode"
    lacks stderr 'does not list'
    lacks stderr 'is missing'

    exits 0 saboteur run "${tiny[@]}" --device 1 -o out
    holds out/results.json '.environment.software'
}

test_a_gpu_that_computes_far_faster_than_it_shades_says_so_beside_such_verdicts() {
    server 1
    local balls=(--set balls=1000 --set width=32 --set height=32 --set size=64)
    echo '{"workload": "balls", "sweep": {"technique": ["feedback", "compute", "cpu"]}, "claims": [
        {"id": "mixed", "faster": {"technique": "compute"}, "slower": {"technique": "feedback"}},
        {"id": "plain", "faster": {"technique": "feedback"}, "slower": {"technique": "cpu"}}]}' >s.json

    exits 0 saboteur run s.json "${balls[@]}" --quick -o out
    holds out/results.json '.environment.compute_over_fragment > 0 and [.cases[].uses_compute] == [null, true, null]'
    for factor in 1 30; do
        edit out ".environment.compute_over_fragment = $factor"
        exits 0 sm4bench report out -o out
        jq -c '[.claims[].caveat]' out/claims.json >>caveats
    done
    equal "$(cat caveats)" '[null,null]'$'\n''["this GPU computes 30 times as fast as it shades",null]'
    contains out/report.md '30 times as fast as it shades'
    contains out/report.md 'not those of a graphics card'

    FEW_CORES_DRAW=1 exits 0 saboteur ab s.json "${balls[@]}" --set technique=feedback --b-set technique=compute --quick --threshold 1000 --json
    holds stdout 'any(.cases[0].warnings[]; test("times as fast as it shades"))'
}
