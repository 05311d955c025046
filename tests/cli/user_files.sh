# shellcheck shell=bash
# Users' own shaders and images.

# shader_scenario MEMBERS: s.json, for the fragment shader my.frag.
shader_scenario() {
    echo "{\"workload\": \"shader\", \"params\": {\"width\": 32, \"height\": 24, \"fragment\": \"my.frag\"}, $1}" >s.json
}

test_a_compile_error_shows_the_users_file_and_line() {
    printf '#version 330 core\r\nout vec4 color;\r\nvoid main() {\r\n    color = vec4(N) + missing;\r\n}\r\n' >my.frag
    shader_scenario '"sweep": {"define.N": [1]}'
    exits 3 sm4bench run s.json --quick -o out
    contains stderr 'my.frag:4:'
    lacks stderr '\n'
    lacks stdout '\n'
}

test_uniforms_are_swept_and_variants_held_to_one_picture() {
    printf '#version 330 core\nuniform vec2 tint;\nout vec4 color;\nvoid main() { color = vec4(tint, 0.5, 1); }\n' >my.frag
    shader_scenario '"sweep": {"uniform.tint": [[0.2, 0.4], [0.2, 0.401], [0.9, 0.4], [1]]}, "same_picture": true'
    exits 3 sm4bench run s.json --quick -o out
    holds out/results.json '[.cases[].status] == ["ok", "ok", "wrong", "error"] and .cases[0].id == "s/uniform.tint=0.2:0.4"'
}

test_a_shader_that_draws_nothing_is_wrong() {
    printf '#version 330 core\nout vec4 color;\nvoid main() { color = vec4(1); discard; }\n' >my.frag
    shader_scenario '"name": "s"'
    exits 3 sm4bench run s.json --quick -o out
    holds out/results.json '.cases[0].status == "wrong"'
}

# This file reads differently in each process, as if it had been edited.
test_a_shader_that_changes_during_the_run_is_not_timed_under_the_old_digest() {
    shader_scenario '"name": "s"'
    ln -s /proc/self/stat my.frag
    exits 3 sm4bench run s.json --quick -o out
    contains stderr 'has changed since the run began'
}

digest() {
    sm4bench check s.json --json | jq -r '.cases[0].digest'
}

test_the_digest_follows_the_source_and_not_its_line_ends() {
    shader_scenario '"name": "s"'
    printf 'void main() {}\n' >my.frag
    local first
    first=$(digest)

    printf '\xef\xbb\xbfvoid main() {}\r\n' >my.frag
    equal "$(digest)" "$first"
    printf 'void main() { }\n' >my.frag
    [[ $(digest) != "$first" ]]
}

test_a_file_given_with_set_gets_the_id_that_a_sweep_gives() {
    cd "$ROOT" || return
    equal "$(sm4bench check examples/blur --set define.RADIUS=1 --set fragment=examples/blur/taps.frag)" 'blur/define.RADIUS=1,fragment=taps.frag'
}

test_every_terrain_takes_a_heightmap_and_the_geometry_image_an_image() {
    local image=$ROOT/examples/blur/dusk.png
    local scenarios=("$ROOT"/tests/scenarios/{grid,gs-expand,geometry-image,terrain-cull,texture-array,terrain-deform,balls}.json)
    local first_cases
    mapfile -t first_cases < <(sm4bench check "${scenarios[@]}" | sort -t / -k 1,1 -u | sed 's/^/--filter=/')

    exits 0 sm4bench run "${scenarios[@]}" "${first_cases[@]}" --quick -o generated
    exits 0 sm4bench run "${scenarios[@]}" "${first_cases[@]}" --quick --set "heightmap=$image" --set "image=$image" -o own
    holds own/results.json '.cases | length == 7 and all(.status == "ok" and has("digest"))'
    for frame in own/frames/*; do
        ! cmp -s "$frame" "generated/frames/${frame##*/}" || fail "$frame does not show the image"
    done
}
