# shellcheck shell=bash
# Every technique of every workload, at small size, on llvmpipe and on a bad driver.

small=$ROOT/tests/scenarios

failures() {
    jq -r "[.cases[] | select($1) | .id + \" \" + .status + \" \" + .message] | join(\"\n\")" out/results.json
}

# The saboteur draws honestly here, and keeps each shader for the validator.
test_llvmpipe_passes_every_check_and_every_shader_is_valid_glsl() {
    mkdir shaders
    SHADER_DUMP=shaders exits 0 saboteur run "$small" --quick -o out
    equal "$(failures '.status != "ok"')" ''
    holds out/results.json '.environment.software and all(.cases[]; .clock == "wall")'

    # The rest runs none of our code, so the sanitizers have nothing to add.
    [[ -z ${SANITIZED:-} ]] || return 0

    glslangValidator shaders/* >log || fail "$(grep -B 1 '^ERROR' log)"

    # A shader that no test reaches would go unvalidated. Those of bench/gl are not a workload's, and
    # glslang does not know GL_AMD_vertex_shader_layer.
    cat shaders/* >all
    while read -r file; do
        contains all "$(grep -v '^#' "$file" | awk '{ print length, $0 }' | sort -rn | sed -n '1s/^[0-9]* //p')"
    done < <(find "$ROOT/bench" -type f ! -name '*.[ch]' ! -name 'audit*' ! -name nothing.frag ! -name read.comp ! -name '*_amd.vert')
}

# On zink and softpipe, `make test-drivers` runs the whole.
test_zink_passes_a_quarter_of_the_checks() {
    use_driver zink
    exits 0 sm4bench run "$small" --shard 1/4 --quick -o out
    equal "$(failures '.status != "ok"')" ''
    holds out/results.json '(.environment.renderer | test("zink")) and any(.cases[]; .clock == "gpu")'
}

# What ES lacks even at 3.2, and the users' shaders that are written for desktop GL.
beyond_es='.status == "unsupported" and (.message | test("not in OpenGL ES|desktop GLSL"))'

test_es_passes_every_check_or_names_what_it_lacks() {
    mkdir shaders
    SHADER_DUMP=shaders exits 0 saboteur verify "$small" --api gles
    equal "$(grep '^\[' stderr | grep -v -e '  ok  ' -e 'not in OpenGL ES)$' -e 'needs desktop GLSL')" ''

    # glslang knows neither ES's clip distances nor its images of two channels.
    grep -L -e 'define CLIPPED' -e rg16f shaders/* | xargs glslangValidator >log || fail "$(grep -B 1 '^ERROR' log)"
}

test_softpipe_passes_a_quarter_of_the_checks_or_names_what_it_lacks() {
    use_driver softpipe
    exits 0 sm4bench verify "$small" --shard 2/4
    equal "$(grep '^\[' stderr | grep -v -e '  ok  ' -e '  unsupported: .*GL_')" ''

    exits 0 sm4bench run "$small/grid.json" --quick -o out
    holds out/results.json '.environment.renderer == "softpipe" and (.environment.counts_primitives | not)'
}

# sabotage KIND [ARGUMENT]...: NO_PRIMITIVE_COUNT takes away the easiest evidence, as softpipe does.
sabotage() {
    SABOTAGE=$1 NO_PRIMITIVE_COUNT=1 exits 3 saboteur run "$small" "${@:2}" --quick --force -o out
    equal "$(failures "(.status != \"wrong\" and ($beyond_es | not)) or (.message | test(\"picture differs\"))")" ''
    holds out/results.json 'all(.cases[]; has("frame_ms") | not)'
}

# Both APIs have the same checks, so desktop GL takes the cases that ES cannot do.
test_every_check_fails_when_only_the_first_half_is_drawn() {
    sabotage first-half --api gles
    mapfile -t filters < <(jq -r '.cases[] | select(.status == "unsupported") | "--filter", .id' out/results.json)
    sabotage first-half --api gl "${filters[@]}"
    equal "$(failures '.status != "wrong"')" ''
}

test_every_check_fails_when_every_second_draw_is_dropped() {
    sabotage alternate
}

test_every_case_fails_when_work_is_dropped_only_after_the_check() {
    SABOTAGE_AFTER_CHECK=1 SABOTAGE=alternate NO_PRIMITIVE_COUNT=1 exits 3 saboteur run "$small" --quick -o out
    equal "$(failures '.status != "wrong"')" ''
}

test_the_small_scenarios_cover_every_technique() {
    sm4bench list --json | jq -r '.workloads[] | select(any(.params[]; .name == "width")) | .name as $w | $w, (.params[] | select(.name == "technique") | .choices[] | "\($w) \(.)")' | sort >offered
    sm4bench check "$small" --json | jq -r '.cases[] | .workload, "\(.workload) \(.params.technique)"' | sort -u >covered
    equal "$(comm -23 offered covered)" ''
}

test_a_case_beyond_a_limit_is_unsupported_and_no_failure() {
    exits 0 sm4bench run sm4/gs-amplification --filter '*=16,technique=vbo' --set size=16 --quick -o out
    holds out/results.json '.cases[0] | .status == "unsupported" and (.message | test("GL_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS"))'
}
