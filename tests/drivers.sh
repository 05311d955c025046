#!/usr/bin/env bash
# The test scenarios on zink, softpipe, virgl, ANGLE and Debian 13's Mesa 25, and on Mesa 26's chips. It runs as root,
# and keeps those systems in $DEBIAN_ROOT (build/trixie) and $BACKPORTS_ROOT (build/trixie-backports).
# `make test-drivers` builds first.
set -euo pipefail
cd "$(dirname "$0")/.."

build=$(realpath "${BUILD:-build}")
root=${DEBIAN_ROOT:-$build/trixie}
backports=${BACKPORTS_ROOT:-$build/trixie-backports}
failed=0

# check NAME RENDERER COMMAND...: every case is ok or unsupported there, but for those that match
# $KNOWN: the driver's faults, which docs/devices.md lists.
check() {
    local out=$build/drivers/$1 renderer=$2
    shift 2

    # shellcheck disable=SC2086 # the options are several words
    "$@" run tests/scenarios ${OPTIONS:-} --quick --force -o "${out#"$PWD/"}" >/dev/null 2>"$build/drivers.log" || (($? == 3)) || failed=1
    jq -e --arg known "${KNOWN:-^$}" 'all(.cases[]; .status == "ok" or .status == "unsupported" or (.id | test($known)))' "$out/results.json" >/dev/null || failed=1
    jq -r '.environment.renderer + ", " + .environment.gl_version, (.cases | group_by(.status)[] | "    \(length) \(.[0].status)"),
        (.cases[] | select(.status != "ok" and (.message | test("geometry sh|desktop GLSL") | not)) | "    \(.id) \(.status): \(.message)")' "$out/results.json"
    jq -e --arg renderer "$renderer" '.environment | .renderer + .gl_version | test($renderer)' "$out/results.json" >/dev/null || failed=1
}

scripts/setup.sh drivers
export LIBGL_ALWAYS_SOFTWARE=1

check zink zink env GALLIUM_DRIVER=zink "$build/sm4bench"
check softpipe softpipe env GALLIUM_DRIVER=softpipe "$build/sm4bench"

# Mesa's client has one fixed path for the server's socket, so the two get a /tmp of their own. With
# threads, the llvmpipe behind the server has the race that docs/devices.md lists.
# shellcheck disable=SC2016
KNOWN='^particles/technique=stream-out$|^terrain-deform/technique=upload$' check virgl virgl unshare --mount --pid --fork --mount-proc sh -ec '
    exec 3<"$0"
    mount -t tmpfs tmpfs /tmp
    LP_NUM_THREADS=0 virgl_test_server --use-egl-surfaceless --multi-clients &
    for _ in $(seq 100); do [ -S /tmp/.virgl_test ] || sleep 0.1; done
    GALLIUM_DRIVER=virpipe /proc/self/fd/3 "$@"' "$build/sm4bench"

scripts/debian-root.sh "$root"
check mesa-25 'Mesa 2[5-9]' scripts/in-root.sh "$root" "$build/sm4bench"

scripts/debian-root.sh "$backports" trixie-backports
OPTIONS='--chip a740' check freedreno FD740 scripts/in-root.sh "$backports" "$build/sm4bench"
OPTIONS='--chip m1' KNOWN='^particles/technique=(compute|stream-out)$' check asahi 'Apple M1' scripts/in-root.sh "$backports" "$build/sm4bench"

if scripts/angle.sh "$build/angle"; then
    OPTIONS='--api gles' check angle ANGLE env LD_LIBRARY_PATH="$build/angle" ANGLE_DEFAULT_PLATFORM=swiftshader "$build/sm4bench"
else
    echo 'ANGLE was NOT tested.'
fi
exit $failed
