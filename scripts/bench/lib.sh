# shellcheck shell=bash
# What the measuring scripts share. Nothing else may run while they do.
set -euo pipefail
export LC_ALL=C

root=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
build=$root/build
sm4bench=$build/sm4bench
work=${WORK:-$build/measurements}

# measure ROW...: builds, says what the machine is, and calls row_NAME for each.
measure() {
    "$root/scripts/setup.sh" build run test peers
    make -s -C "$root" -j"$(nproc)" bench-programs >/dev/null
    mkdir -p "$work"
    cd "$work"
    export XDG_RUNTIME_DIR=${XDG_RUNTIME_DIR:-$work}

    "$sm4bench" devices --json | jq -r '.devices[0] | "\(.renderer), \(.gl_version); \(.cpu), \(.cores) cores at \(.cpu_ghz) GHz"'
    for row in "$@"; do
        "row_$row"
    done
}

# Prints the wall seconds and the peak kilobytes of a command, whatever its exit code.
timed() {
    /usr/bin/time -q -o timed.txt -f '%e %M' "$@" >/dev/null 2>timed.log || true
    cat timed.txt
}

# These three read one number a line.
median() {
    sort -g | awk '{ v[NR] = $1 } END { print (v[int((NR + 1) / 2)] + v[int(NR / 2) + 1]) / 2 }'
}

largest() {
    sort -g | tail -n 1
}

spread_percent() {
    awk '{ x = log($1); s += x; q += x * x } END { printf "%.1f", 100 * sqrt((q - s * s / NR) / (NR - 1)) }'
}

# For jq: a median, and an interval's half-width in percent.
# shellcheck disable=SC2016,SC2034
definitions='def median: sort | (.[(length - 1) / 2 | floor] + .[length / 2 | floor]) / 2;
    def tenths: . * 10 | round / 10;
    def half_width: 100 * ((.high / .low | sqrt) - 1);'

# load NAME WIDTH HEIGHT ROUNDS: NAME.json, a full-screen shader whose cost is its arithmetic.
load() {
    cat >"$1.frag" <<END
#version 330 core
in vec2 uv;
out vec4 color;
void main()
{
    vec2 value = uv;
    for (int i = 0; i < $4; i++)
        value = sin(value.yx * 3.1 + value);
    color = vec4(value, 0.5, 1.0);
}
END
    echo "{\"workload\": \"shader\", \"params\": {\"width\": $2, \"height\": $3, \"fragment\": \"$1.frag\"}}" >"$1.json"
}

# Takes a core in bursts until the script ends or stop_neighbour, which is harder on a comparison
# than a steady load.
start_neighbour() {
    while :; do
        timeout "0.$((RANDOM % 9 + 1))" sh -c 'while :; do :; done' || true
        sleep "0.$((RANDOM % 4))"
    done &
    neighbour=$!
    trap stop_neighbour EXIT
}

stop_neighbour() {
    kill "$neighbour" 2>/dev/null || true
}
