# shellcheck shell=bash
# Shaders as people have them, from tests/shaders.

small=(--set width=32 --set height=24)

# These discard every fragment unless they got what they should, and are then `wrong`.
test_shaders_of_every_dialect_get_their_inputs() {
    exits 0 sm4bench verify "$ROOT"/tests/shaders/sound/{toy.glsl,viewer.frag,es100.frag,*.json} "${small[@]}"
    equal "$(grep -c '^\[.* ok' stderr)" 7
}

test_a_faulty_shader_is_refused_with_the_place_or_the_name() {
    exits 3 sm4bench verify "$ROOT"/tests/shaders/faulty/*.{frag,comp,json} "${small[@]}" --set size=4
    contains stderr 'later.frag needs GLSL 4.60'
    contains stderr 'lib/inner.glsl:3:'
    contains stderr 'export.json (Image):2:'
    contains stderr 'the compute shader wrote nothing'
    contains stderr 'nothing was drawn, and the matrix bones had no value'
    contains stderr 'nothing feeds the input weight'
    contains stderr 'reads the input glow'
}

test_an_included_file_counts_in_the_digest() {
    cp -r "$ROOT/tests/shaders/faulty" .
    sm4bench check faulty/includes.frag --json >before
    echo 'float g;' >>faulty/lib/inner.glsl
    sm4bench check faulty/includes.frag --json >after
    [[ $(jq '.cases[0].digest' before) != "$(jq '.cases[0].digest' after)" ]]
}
