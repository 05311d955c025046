# shellcheck shell=bash
# What the command-line tests share. A test stops at the first command that fails.
set -euo pipefail

sm4bench() { "$BUILD/sm4bench" "$@"; }
standin() { "$BUILD/tests/programs/standin" "$@"; }
saboteur() { "$BUILD/tests/programs/saboteur" "$@"; }

in_scratch_folder() {
    SCRATCH=$(mktemp -d)
    trap 'chmod -R u+w "$SCRATCH"; rm -rf "$SCRATCH"' EXIT
    trap 'echo "failed at ${BASH_SOURCE[0]}:$LINENO: $BASH_COMMAND" >&2' ERR
    set -E
    cd "$SCRATCH"

    unset DISPLAY WAYLAND_DISPLAY NO_COLOR
    export XDG_RUNTIME_DIR=$SCRATCH COLUMNS=10000
    export XDG_CACHE_HOME=$ROOT/build/cache # one for all builds, so that a shader is compiled once
    export SM4BENCH_SHIMS=/nonexistent # looking for chips takes a second
    use_driver llvmpipe
    "$1"
}

use_driver() {
    export GALLIUM_DRIVER=$1 LIBGL_ALWAYS_SOFTWARE=1
}

fail() {
    echo "$*" >&2
    return 1
}

# exits CODE COMMAND...: runs it, with its output in the files stdout and stderr.
exits() {
    local wanted=$1 status=0
    shift
    "$@" >stdout 2>stderr || status=$?
    ((status == wanted)) || fail "$(grep -v ' ok ' stderr | tail -n 25; tail -n 10 stdout)"$'\n'"exit code $status, not $wanted: $*"
}

contains() {
    grep -qF -- "$2" "$1" || fail "$(head -c 2000 "$1")"$'\n'"$1 does not contain: $2"
}

lacks() {
    [[ -f $1 ]] || fail "there is no $1"
    ! grep -qF -- "$2" "$1" || fail "$1 contains: $2"
}

equal() {
    [[ $1 == "$2" ]] || fail "got:      $1"$'\n'"expected: $2"
}

# holds FILE FILTER: jq's filter is true of the file.
holds() {
    jq -e "$2" "$1" >/dev/null || fail "$(jq -c . "$1" | head -c 1500)"$'\n'"not true of $1: $2"
}

# eventually COMMAND...: waits for it to succeed.
eventually() {
    for _ in {1..600}; do
        "$@" >/dev/null 2>&1 && return
        sleep 0.1
    done
    fail "never came true: $*"
}

# standin_scenario NAME MEMBERS: writes NAME.json with a small frame.
standin_scenario() {
    echo "{\"workload\": \"standin\", \"params\": {\"width\": 16, \"height\": 16}, $2}" >"$1.json"
}

# fake_run FOLDER DAY MS...: a result with the cases s/n=0, s/n=1 and so on, of those times.
fake_run() {
    local folder=$1 day=$2
    shift 2
    mkdir -p "$folder"
    jq -n --argjson day "$day" '{
        format: 1, complete: true, date: (1767225600 + 86400 * $day | todate),
        environment: {renderer: "Test GPU (LLVM 15.0.6)", gl_version: "4.6 Mesa 22.3.6", cpu: "Test CPU"},
        cases: [$ARGS.positional | to_entries[] | (.value | tonumber) as $ms | {
            id: "s/n=\(.key)", workload: "w", params: {n: .key}, status: "ok", clock: "wall",
            frame_ms: {median: $ms, low: ($ms * 0.998), high: ($ms * 1.002)}}]}' --args "$@" >"$folder/results.json"
}

# edit FOLDER FILTER: rewrites its results.json with jq.
edit() {
    jq "$2" "$1/results.json" >edited.tmp
    mv edited.tmp "$1/results.json"
}

# add_nights FIRST LAST MS...: the times wobble a little from night to night. EDIT is a filter of jq
# for each night, and COMMIT_DATE places them.
add_nights() {
    local day=$1 last=$2 night
    shift 2
    fake_run template 0 "$@"
    jq -c "range($day; $last + 1) as \$day | .date = (1767225600 + 86400 * \$day | todate)
        | .cases[].frame_ms[] *= 1 + 0.004 * (\$day * 7 % 5) | ${EDIT:-.}" template/results.json >nights.json
    while read -r night; do
        echo "$night" >night.json
        sm4bench history add history night.json --label "night$((day++))" ${COMMIT_DATE:+--commit-date "$COMMIT_DATE"} 2>/dev/null
    done <nights.json
}
