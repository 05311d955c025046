# shellcheck shell=bash
# The built-in workloads that draw one model, on a user's mesh.

# A scenario for each, with its rival techniques, on the file model.obj.
write_scenarios() {
    mkdir models
    while read -r workload techniques more; do
        echo "{\"workload\": \"$workload\", \"same_picture\": true, \"sweep\": {\"technique\": $techniques},
               \"params\": {\"width\": 96, \"height\": 72, \"mesh\": \"../model.obj\"$more}}" >"models/$workload.json"
    done <<'END'
shading ["phong"]
spikes ["geometry-shader","stored"]
silhouette ["geometry-shader","cpu"]
shadow-volume ["geometry-shader","cpu"]
motion-blur ["passes"] ,"layers":2
END
}

# A pyramid with creases, of which one side is missing, and a triangle without area.
write_open_pyramid() {
    cat >model.obj <<'END'
v 0 1.2 0
v 0 0 1
v 1 0 0
v 0 0 -1
v -1 0 0
vn 1 1 1
vn 1 1 -1
vn -1 1 -1
vn -1 1 1
f 1//4 5//4 2//4
f 1//2 3//2 4//2
f 1//1 2//1 2//1
f 1//1 2//1 3//1
END
}

test_an_open_mesh_with_creases_is_drawn_alike_by_rivals() {
    write_scenarios
    write_open_pyramid
    exits 0 sm4bench verify models -o given
    equal "$(cat stdout stderr | grep -cw ok)" 8

    # The frame shows the mesh, and not the workload's own model.
    jq 'del(.params.mesh)' models/shading.json >shading.json
    exits 0 sm4bench verify shading.json -o own
    exits 1 cmp own/shading-*.png given/shading-*.png
}

test_checks_of_a_mesh_fail_when_half_of_it_is_drawn() {
    write_scenarios
    write_open_pyramid
    SABOTAGE=first-half NO_PRIMITIVE_COUNT=1 exits 3 saboteur verify models --filter '*=p*' --filter '*=geometry-shader'
    equal "$(cat stdout stderr | grep ' wrong: ' | grep -vc 'picture differs')" 5
}

test_a_mesh_that_faces_away_is_an_error_and_not_the_drivers_fault() {
    write_scenarios
    printf 'v 0 0 0\nv 1 0 0\nv 0 1 -1\nf 1 3 2\n' >model.obj
    exits 3 sm4bench verify models/{shading,silhouette,shadow-volume,motion-blur}.json --filter '*=p*' --filter '*=cpu'
    equal "$(cat stdout stderr | grep -c ' error: no triangle of mesh faces the')" 4
}

test_a_number_of_triangles_beside_a_mesh_gets_a_warning() {
    write_scenarios
    write_open_pyramid
    exits 0 sm4bench run models/shading.json --set triangles=9000 --quick -o out
    holds out/results.json '.cases[0].warnings | any(test("triangles=9000 has no effect"))'
}
