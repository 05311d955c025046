# shellcheck shell=bash
# A draw that the user describes: vertices, state, data and named variants.

small=(--set width=32 --set height=32)

# shader FILE BODY
shader() {
    printf '#version 430 core\n%s\n' "$2" >"$1"
}

# A strip of four vertices over the whole frame, in a colour that a uniform can change.
write_quad() {
    shader q.vert 'void main() { gl_Position = vec4(gl_VertexID % 2 * 2 - 1, gl_VertexID / 2 % 2 * 2 - 1, 0, 1); }'
    shader q.frag 'uniform vec4 tint = vec4(0.2, 0.2, 0.2, 0.5); out vec4 c; void main() { c = tint; }'
}

# scenario NAME PARAMS MORE
scenario() {
    echo "{\"workload\": \"shader\", \"params\": {$2}${3:+, $3}}" >"$1.json"
}

test_the_examples_have_the_counts_of_their_parameters() {
    exits 0 sm4bench inspect "$ROOT"/examples/{grass,particles} --filter '*width=1' --filter '*=16384,*' "${small[@]}" --json
    holds stdout '[.cases[] | [.id, .counters.vertices, .counters.clipping_input_primitives, .warnings]] == [
        ["grass/name=instancing,uniform.blade_width=1", 280000, 200000, []],
        ["grass/name=geometry-shader,uniform.blade_width=1", 40000, 200000, []],
        ["particles/elements.Stars=16384,name=small", 16384, 16384, []],
        ["particles/elements.Stars=16384,name=large", 16384, 16384, []]]'
    contains stderr 'draws 200,000 triangles (40,000 instances of 5'
}

# The background is #141a24.
test_blending_culling_and_the_depth_test_give_the_colours_that_they_should() {
    write_quad
    scenario s '"vertex": "q.vert", "fragment": "q.frag", "vertices": 4, "primitive": "triangle-strip", "instances": 2' '"cases": [
        {"name": "plain"}, {"name": "add", "blend": "add"}, {"name": "add-both", "blend": "add", "depth_test": false},
        {"name": "alpha", "blend": "alpha", "uniform.tint": [1, 1, 1, 0.2]}, {"name": "back", "cull": "back"}, {"name": "front", "cull": "front"},
        {"name": "odd", "primitive": "triangles"}]'
    exits 3 sm4bench inspect s.json "${small[@]}" --json
    equal "$(jq -r '.cases[] | "\(.id[7:]) \(.status) \(.warnings | tostring | [scan("#[0-9a-f]+")][0])"' stdout | xargs)" \
        'plain ok #333333 add ok #474d57 add-both ok #7a808a alpha ok #434850 back ok #333333 front wrong null odd error null'
    contains stderr 'vertices=4 gives no whole number of triangles'
}

test_msaa_smooths_edges_and_is_still_checked() {
    shader w.frag 'out vec4 c; void main() { c = vec4(1); }'
    scenario s '"fragment": "w.frag", "draw": "sphere", "size": 8' '"sweep": {"msaa": [0, 4]}, "same_picture": true'
    exits 3 sm4bench verify s.json "${small[@]}"
    contains stderr 'msaa=4  wrong: the picture differs'
    exits 0 sm4bench run s.json "${small[@]}" --set msaa=4 --quick -o out
    exits 0 sm4bench verify s.json "${small[@]}" --set msaa=3
    contains stderr 'unsupported: the driver gives 4 samples'
    SABOTAGE=first-half exits 3 saboteur verify s.json "${small[@]}" --set msaa=4
}

# The shaders draw nothing unless they have got the right numbers.
test_data_reach_a_block_and_each_instance() {
    shader d.vert 'struct Item { vec3 at; int kind; float size; }; layout(std430) readonly buffer Items { float scale; Item items[]; };
        void main() { Item it = items[gl_VertexID];
        gl_Position = scale == 2 && items[1].at.z == 0.5 && items[1].kind == -7 && items[1].size == 9 ? vec4(it.at, 1) : vec4(9); gl_Position.w = 1; }'
    shader i.vert 'in vec2 at; in ivec2 kind; in mat2 turn;
        void main() { gl_Position = vec4(kind.y == 3 * gl_InstanceID && turn[1][0] == 3 && gl_InstanceID == 1 ? at : vec2(9), 0, 1); }'
    shader d.frag 'out vec4 c; void main() { c = vec4(gl_FragCoord.xy / 32, 0, 1); }'
    printf '%s\n' 2 0 0 0 1 1 0.1 0.1 0.5 -7 9 0.3 0 0 1 1 >items.csv
    printf 'x;y\n0,5;0\n0,25;0,25\n' >at.csv
    printf '0 0\n0 3\n' >kind.txt
    printf '\0\0\0\0\0\0\0\0\0\0\100\100\0\0\0\0%.0s' 1 2 >turn.raw
    scenario block '"vertex": "d.vert", "fragment": "d.frag", "draw": "points", "data.Items": "items.csv"'
    scenario each '"vertex": "i.vert", "fragment": "d.frag", "vertices": 1, "primitive": "points", "instances": 2,
        "data.at": "at.csv", "data.kind": "kind.txt", "data.turn": "turn.raw"'
    exits 0 sm4bench run block.json each.json "${small[@]}" --quick --strict -o out
    holds out/results.json '[.cases[].work.per_frame] == [3, 2]'

    exits 0 sm4bench verify block.json "${small[@]}" --set vertices=4
    contains stderr 'has 3 elements, and gl_VertexID reads it for 4'
    exits 3 sm4bench verify block.json "${small[@]}" --set elements.Items=4
    contains stderr 'items.csv has only 3'
    exits 3 sm4bench verify block.json "${small[@]}" --set data.items=items.csv --set feed.Items=zero
    contains stderr 'neither the name of a storage block'
    exits 3 sm4bench verify each.json "${small[@]}" --set instances=3
    contains stderr 'is for 2 instances, and 3 are drawn'
    exits 3 sm4bench verify each.json "${small[@]}" --set data.kind=at.csv
    contains stderr "row 1 of at.csv has 0.5, which the shader's integer cannot hold"
    printf '1,2,3\n4,5,6\n' >at.csv
    exits 3 sm4bench verify each.json "${small[@]}"
    contains stderr 'has 3 numbers, and an element takes 2'
    printf '1 2\n3 4\n5 6\n7 8\n' >turn.raw
    exits 3 sm4bench verify each.json "${small[@]}" --set data.at=kind.txt
    contains stderr 'a row of turn.raw has 2 numbers, and an element takes 4'
    printf '\223NUMPY\1\0' >turn.raw
    exits 2 sm4bench verify each.json
    contains stderr NumPy
}

test_a_guess_about_the_draw_is_shown_with_its_size() {
    write_quad
    shader q.vert 'uniform mat4 mvp; void main() { gl_Position = mvp * vec4(gl_VertexID % 2, gl_VertexID / 2 % 2, 0, 1); }'
    exits 0 sm4bench verify q.vert "${small[@]}" --set instances=4096
    contains stderr 'draws 4,096 triangles'
    exits 0 sm4bench verify q.vert "${small[@]}" --set draw=grid --set size=3 --set instances=2
    contains stderr 'draws 16 triangles (2 instances of 8: the terrain of size 3)'
    contains stderr 'reads nothing of the terrain'

    shader q.vert 'buffer Palette { vec4 colors[]; }; buffer Points { vec4 at[]; };
        void main() { int i = gl_VertexID; gl_Position = vec4(at[i].xy * colors[i & 3].xy, 0, 1); }'
    exits 0 sm4bench verify q.vert "${small[@]}" --set draw=points --set elements.Palette=4 --set elements.Points=100
    contains stderr 'draws 100 points (one for each element of Points)'
}

test_a_mesh_may_have_only_points_or_lines() {
    shader k.frag 'out vec4 c; void main() { c = vec4(gl_FragCoord.xy / 32, 0, 1); }'
    printf 'v %s\n' '0 0 0' '1 0 0' '0 1 0' '0 0 1' | tee cloud.obj >wire.obj
    echo 'l 1 2 3 4' >>wire.obj
    scenario s '"fragment": "k.frag"' '"cases": [{"mesh": "cloud.obj"}, {"mesh": "wire.obj"}, {"draw": "grid", "size": 2, "primitive": "lines"}]'
    exits 0 sm4bench run s.json "${small[@]}" --quick -o out
    holds out/results.json '[.cases[].work | "\(.per_frame) \(.unit)"] == ["4 points", "3 lines", "5 lines"]'
    lacks stdout fullscreen
    lacks stdout 128

    exits 3 sm4bench verify k.frag --set mesh=cloud.obj --set primitive=triangles
    contains stderr 'has no triangles, but only points'
    exits 3 sm4bench verify "$ROOT/tests/scenarios/shading.json" --set mesh=wire.obj
    contains stderr 'this workload needs triangles'

    echo 'f 1 2 3' >>wire.obj
    exits 0 sm4bench verify k.frag --set mesh=wire.obj
    contains stderr 'the mesh, without its 3 lines'
    write_quad
    exits 3 sm4bench verify q.vert --set mesh=wire.obj --set vertices=3
    contains stderr 'only one of them'
}

test_a_name_stands_for_its_entry() {
    standin_scenario s '"cases": [{"name": "slow", "technique": "on-cpu", "size": 2}, {"name": "fast"}], "labels": {"name=fast": "The fast one"},
        "claims": [{"id": "c", "faster": {"name": "fast"}, "slower": {"name": "slow"}}]'
    exits 0 standin run s.json --quick -o out
    holds out/results.json '[.cases[] | [.id, .params.size]] | .[0] == ["s/name=slow", 2] and .[1][0] == "s/name=fast"'
    holds out/results.json '.cases[0].heat == .cases[1].heat'
    contains stdout 'The fast one'

    exits 0 standin check s.json --set name=fast --json
    holds stdout '[.cases[] | [.id, .params.technique]] == [["s/name=fast", "fine"]]'
    standin ab s.json --a-set name=fast --b-set name=slow --quick --json >ab.json 2>/dev/null || true
    holds ab.json '[.cases[].id] == ["s/name=fast"]'
    exits 2 standin check s.json --set name=quick
    contains stderr 'no entry of that name'

    standin_scenario s '"cases": [{"name": "a"}, {"size": 2}]'
    exits 2 standin check s.json
    contains stderr 'has a name, or none'
    standin_scenario s '"sweep": {"name": ["a"]}'
    exits 2 standin check s.json
}

test_web_shaders_get_their_surface_sound_and_zeros() {
    echo 'varying vec2 surfacePosition; void main() { gl_FragColor = vec4(step(length(surfacePosition), 0.3)); }' >disc.frag
    echo 'uniform vec2 resolution; void main() { gl_FragColor = vec4(step(length(gl_FragCoord.xy - resolution / 2.) / resolution.y, 0.3)); }' >site.frag
    scenario disc '"width": 64, "height": 32' '"sweep": {"fragment": ["site.frag", "disc.frag"]}, "same_picture": true'
    exits 0 sm4bench verify disc.json

    printf '%s\n' 'void k(' '#ifdef DEBUG' 'out float steps,' '#endif' 'out vec4 c) { c += 1.; }' 'void mainImage(out vec4 c, vec2 at) { k(c); }' >branch.glsl
    exits 0 sm4bench verify branch.glsl "${small[@]}"

    echo 'void glow(float k, out highp vec3 c, out int n) { c += vec3(0, k, 0); n++; }
        void mainImage(out vec4 c, vec2 p) { vec3 g = vec3(1); int n = 5; glow(0.2, g, n); c = vec4(g * float(n), 1); }' >out.glsl
    shader bars.frag 'uniform sampler1D texFFT; out vec4 c; void main() { c = texture(texFFT, gl_FragCoord.x / 32); }'
    exits 0 sm4bench run out.glsl bars.frag "${small[@]}" --quick -o out
    holds out/results.json '[.cases[].warnings] | (.[0] | length == 1 and (.[0] | contains("#003300"))) and (.[1] | length == 1 and (.[0] | contains("reads noise")))'
}

test_a_git_lfs_pointer_is_named_whatever_it_stands_for() {
    write_quad
    for file in a.obj a.glb a.png a.csv a.trace a.frag a.json; do
        printf 'version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n' >$file
    done
    for use in 'q.frag --set mesh=a.obj' 'q.frag --set mesh=a.glb' 'q.frag --set texture.t=a.png' 'q.frag --set data.d=a.csv' a.trace a.frag a.json; do
        # shellcheck disable=SC2086 # several words
        exits 2 sm4bench check $use
        contains stderr 'Git LFS pointer'
    done
}
