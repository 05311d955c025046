# shellcheck shell=bash
# What later processes take over from earlier ones: memos, and that they need no warm-up.

memoist() { MEMOIST_LOG=$PWD/log "$BUILD/tests/programs/memoist" "$@"; }

# scenario NAME WORKLOAD PARAMS SWEEP: writes NAME.json with a small frame.
scenario() {
    jq -n "{workload: \"$2\", params: ({width: 128, height: 96} + {$3}), sweep: {$4}}
        | .params = (.sweep as \$sweep | .params | with_entries(select(\$sweep[.key] | not)))" >"$1.json"
}

# logged COLUMNS: those of the log, on one line.
logged() {
    cut -d ' ' -f "$1" log | paste -sd ,
}

test_a_memo_is_built_once_for_its_inputs_and_leaves_the_heap_alone() {
    scenario s memoist '' 'input: [1, 2], rival: [1, 2]'
    # The heap's figure counts every thread, and the driver's allocate when they start.
    LP_NUM_THREADS=0 MESA_SHADER_CACHE_DISABLE=true exits 0 memoist verify s.json
    equal "$(logged 1,2,4)" '1 built 0,1 recalled 0,2 built 0,2 recalled 0'
}

test_a_memo_too_large_to_pass_on_is_built_each_time() {
    scenario s memoist 'megabytes: 65' 'rival: [1, 2]'
    exits 0 memoist verify s.json
    equal "$(logged 2)" built,built
}

test_a_memo_passes_through_a_wrapper_that_has_only_pipes() {
    scenario s memoist '' 'input: [1]'
    printf '#!/bin/sh\ncat | "$@" | cat\n' >wrapper
    chmod +x wrapper
    exits 0 memoist ab s.json --processes 3 --time 0.01 --threshold 1000 --a-wrap "$PWD/wrapper" --b-wrap "$PWD/wrapper"
    equal "$(tail -n +3 log | cut -d ' ' -f 2 | sort -u)" recalled
}

# Each sweep changes an input of a memo, and keeps its size.
test_every_memo_of_the_workloads_names_all_its_inputs() {
    cp "$ROOT/tests/shaders/sound/cross.png" .
    scenario points grid '' 'size: [130, 131], technique: ["cpu-points", "vtf-points", "vtf-triangles"]'
    scenario wider grid 'size: 130, width: 192, height: 144' 'technique: ["vtf-points"]'
    scenario given grid 'size: 130, heightmap: "cross.png"' 'technique: ["vtf-points", "vtf-triangles"]'
    scenario image geometry-image 'size: 130' 'technique: ["points", "gs-triangles"]'
    scenario given-image geometry-image 'size: 130, image: "cross.png"' 'technique: ["points"]'
    scenario diagonals gs-expand 'size: 24, generated: 8' 'technique: ["vbo", "tessellation"]'
    scenario flight terrain-cull 'terrain_size: 128, tilelet_size: 2, view: "ahead"' 'time: [5, 7.5], tile_size: [16, 32], quad_pixels: [0, 7]'
    scenario craters terrain-deform 'size: 96, blocks_across: 3' 'craters: [20, 40], mesh_step: [2, 4]'
    scenario dents deformable 'triangles: 4000' 'history: [8, 16], technique: ["feedback", "upload"]'
    scenario shapes shadows 'triangles: 100000, map_size: 64' 'lights: [1, 2]'

    DISTRUST_MEMOS=1 exits 0 saboteur verify ./*.json
    for workload in grid gs-expand terrain-cull terrain-deform deformable shadows; do
        contains stderr "a memo of $workload agrees"
    done
}

test_a_later_process_proves_its_own_picture() {
    scenario lattice grid 'size: 64' 'technique: ["vtf-triangles"]'
    scenario ground terrain-cull 'tiles: 12, tile_size: 8' 'technique: ["tiles"]'

    for name in lattice ground; do
        SABOTAGE=first-half SABOTAGE_SPARES_FIRST=$PWD/$name.spared NO_PRIMITIVE_COUNT=1 \
            exits 3 saboteur run $name.json --processes 2 --time 0.01 -o $name
        holds $name/results.json '.cases[0] | .status == "wrong" and (.message | test("depths"))'
    done

    # The first is indeed spared.
    SABOTAGE=first-half SABOTAGE_SPARES_FIRST=$PWD/alone.spared exits 0 saboteur verify lattice.json
}
