# shellcheck shell=bash
# Traces and live programs. The traces are recorded here, from tests/programs/apps/pinwheel.c.

pinwheel=$BUILD/tests/programs/apps/pinwheel

# record NAME HABIT...
record() {
    apitrace trace --api egl -o "$1.trace" "$pinwheel" frames=5 by-frame "${@:2}" 2>/dev/null
}

# live NAME HABIT...: a scenario. The folder's name marks its processes.
live() {
    jq -n --arg command "'$pinwheel' ${*:2} $SCRATCH" '{workload: "program", params: {$command, frame: 3}}' >"$1.json"
}

# outcome_is ID STATUS TEXT
outcome_is() {
    holds out/results.json ".cases[] | select(.id == \"$1\") | .status == \"$2\" and (.message | contains(\"$3\"))"
}

none_left() {
    ! pgrep -af -- "pinwheel .*$SCRATCH|eglretrace .*$SCRATCH"
}

test_a_trace_is_a_case_with_the_frame_of_a_straight_replay() {
    export XDG_CACHE_HOME=$PWD/cache
    mkdir traces
    record traces/gl layers=2
    record traces/es es
    record queries times
    sha1sum traces/* >sums
    exits 0 sm4bench run traces --quick -o out
    sha1sum --check --quiet sums
    holds out/results.json '[.cases[] | [.id, .status, .metrics.frame, .metrics.width]] == [["es", "ok", 5, 64], ["gl", "ok", 5, 64]]'
    holds out/results.json '.cases[1] | .counters.vertices == 6 and .frame_ms.median > 0 and (.params | has("width") | not)'

    # Frame 3 of the long recording is the last frame of a shorter one.
    "$(command -v apitrace)" trace --api egl -o short.trace "$pinwheel" frames=3 by-frame 2>/dev/null
    exits 0 sm4bench verify traces/gl.trace --set frame=3 -o third
    exits 0 sm4bench verify short.trace traces/gl.trace queries.trace -o last
    cmp third/gl.png last/short.png
    exits 1 cmp third/gl.png last/gl.png

    # Once there is a copy, only eglretrace is needed.
    mkdir bin
    ln -s "$(command -v eglretrace)" bin
    PATH=$PWD/bin exits 0 sm4bench verify traces/gl.trace
    PATH=/nonexistent exits 3 sm4bench verify traces/gl.trace
    contains stderr 'Traces need apitrace'
    none_left
}

test_a_bad_trace_costs_only_its_case() {
    export XDG_CACHE_HOME=$PWD/cache
    record good
    record renews renews
    record streams streams
    record leaks leaks
    record blank drawn=0
    apitrace trace --api egl -o single.trace "$pinwheel" frames=1 2>/dev/null
    head -c "$(($(wc -c <good.trace) / 2))" good.trace >cut.trace
    seq 1000 >junk.trace
    printf '\4\0\0\0\31IDirect3DDevice9::Present\0\0\1\0\0' | gzip >direct.trace

    exits 3 sm4bench run . --quick -o out
    outcome_is renews wrong 'cannot be looped'
    outcome_is streams wrong 'of an earlier frame and deletes it'
    outcome_is single error 'has 1 whole frame'
    outcome_is cut error 'cut short'
    outcome_is junk error 'it is no trace'
    outcome_is direct error 'Direct3D'
    holds out/results.json '[.cases[] | select(.status == "ok") | [.id, (.warnings | tostring | scan("flat colour|makes 1 GL object"))]] ==
        [["blank", "flat colour"], ["good"], ["leaks", "makes 1 GL object"]]'

    exits 3 sm4bench verify good.trace --set frame=6
    contains stderr 'no frame 6, but only 5'
    exits 2 sm4bench verify good.trace --set frame=1
    exits 2 sm4bench ab good.trace --b-api gles
    contains stderr 'has its own API'
    none_left
}

test_a_live_program_is_held_still_and_keeps_its_state() {
    live traps traps times layers=3
    live counts counts
    live letterbox letterbox es
    live sleeps sleeps
    live naps naps
    live forks forks
    live thread thread
    live contexts contexts
    exits 0 sm4bench run . --quick -o out
    holds out/results.json '[.cases[] | [.id, .counters.vertices, (.warnings | tostring | scan("limiter|several"))]] ==
        [["contexts", null, "several"], ["counts", null], ["forks", 3], ["letterbox", null], ["naps", 3, "limiter"],
        ["sleeps", 3, "limiter"], ["thread", 3], ["traps", 9]]'
    none_left

    # Every process gets to the same frame, and a later one is another.
    exits 0 sm4bench verify counts.json traps.json sleeps.json thread.json -o frames
    exits 0 sm4bench verify counts.json --set frame=4 -o later
    cmp frames/counts.png frames/traps.png
    cmp frames/counts.png frames/sleeps.png
    cmp frames/counts.png frames/thread.png
    exits 1 cmp frames/counts.png later/counts.png
}

test_a_program_that_misbehaves_costs_only_its_case_and_leaves_no_process() {
    live good
    live counter by-frame
    live waits waits
    live stops drawn=5
    live exits frames=2 forks
    live floods prints=9000
    live needs-x glfw
    jq '.params.command = "./absent"' good.json >absent.json
    exits 3 sm4bench run . --quick -o out
    outcome_is counter wrong 'record it with'
    outcome_is waits wrong 'do not repeat'
    outcome_is stops wrong 'differs from the one before'
    outcome_is exits error 'after frame 2'
    outcome_is floods error 'printed over 16 MiB'
    outcome_is needs-x error 'xvfb-run'
    outcome_is needs-x error 'GLFW cannot start'
    outcome_is absent error 'cannot start ./absent'
    holds out/results.json '[.cases[] | select(.status == "ok").id] == ["good"]'

    exits 3 sm4bench verify --timeout 4 --program "$pinwheel" hangs forks "$SCRATCH"
    contains stderr 'without a call of eglSwapBuffers'
    none_left

    "$BUILD/sm4bench" verify --program "$pinwheel" hangs forks "$SCRATCH" 2>/dev/null &
    eventually pgrep -f -- "^$pinwheel hangs forks $SCRATCH"
    kill -KILL $!
    eventually none_left
}

test_only_a_measurement_runs_a_command_and_no_shell_reads_it() {
    # shellcheck disable=SC2016
    local words=(';' 'touch' '$HOME' '>' "it's" '' '--help')
    printf '#!/bin/sh\nprintf "<%%s>" "$@" >words\nexec "%s"\n' "$pinwheel" >'my app'
    chmod +x 'my app'
    exits 2 sm4bench run './my app' -o out
    contains stderr 'end the line with --program'
    exits 0 sm4bench check --program './my app' "${words[@]}"
    equal "$(cat stdout)" 'my app'
    [[ ! -e words ]]

    exits 0 sm4bench run --quick -o out --program './my app' "${words[@]}"
    equal "$(cat words)" "$(printf '<%s>' "${words[@]}")"
    rm words
    exits 0 sm4bench report out -o out
    exits 0 sm4bench history add history out
    sm4bench compare out out >/dev/null 2>&1 || true
    [[ ! -e words ]]

    live open "'"
    exits 2 sm4bench check open.json
    contains stderr 'never closed'
}

test_two_builds_are_the_sides_of_ab_and_their_pictures_are_compared() {
    local options=(--steady --processes 2 --time 0.1 --json)

    sm4bench ab "${options[@]}" --b-set "command='$pinwheel' layers=2" --program "$pinwheel" >same.json || true
    holds same.json '.cases[0] | .ratio > 0 and .same_picture == true'
    sm4bench ab "${options[@]}" --b-set "command='$pinwheel' red=255" --program "$pinwheel" >other.json || true
    holds other.json '.cases[0].same_picture == false'
}

# xvfb-run now and then fails as it cleans up, and then loses the command's exit code. A server that
# does not reset sends it no signal meanwhile.
under_x() {
    echo 125 >exit-code
    # shellcheck disable=SC2016 # for the inner shell
    xvfb-run -a -s '-screen 0 1280x1024x24 -noreset' sh -c '"$@"; echo $? >exit-code' sh "$@" || true
    return "$(<exit-code)"
}

test_a_glx_program_is_measured_and_its_trace_needs_no_display() {
    under_x apitrace trace -o glx.trace "$pinwheel" glfw frames=3 by-frame 2>/dev/null
    exits 0 sm4bench verify glx.trace -o frames
    exits 0 under_x "$BUILD/sm4bench" run --quick -o out --program "$pinwheel" glfw size=80
    holds out/results.json '.cases[0] | .metrics.width == 80 and .counters.vertices == 3'

    # GLX takes no notice of EGL's list of drivers.
    export __EGL_VENDOR_LIBRARY_FILENAMES=/usr/share/glvnd/egl_vendor.d/50_mesa.json
    exits 0 sm4bench verify glx.trace
    exits 3 under_x "$BUILD/sm4bench" verify --program "$pinwheel" glfw
    contains stderr 'has no effect on'
    exits 3 sm4bench verify --program env GALLIUM_DRIVER=softpipe "$pinwheel"
    contains stderr 'draws on softpipe'
}
