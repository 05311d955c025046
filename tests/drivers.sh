#!/usr/bin/env bash
# The test scenarios on softpipe, virgl and Debian 13's Mesa 25. It runs as root, and
# keeps that system in $DEBIAN_ROOT (build/trixie). `make test-drivers` builds first.
set -euo pipefail
cd "$(dirname "$0")/.."

build=$(realpath "${BUILD:-build}")
root=${DEBIAN_ROOT:-$build/trixie}
failed=0

# check NAME RENDERER COMMAND...: every case is ok or unsupported there, but for those that match
# $KNOWN: the driver's faults, which docs/method.md lists.
check() {
    local out=$build/drivers/$1 renderer=$2
    shift 2

    "$@" run tests/scenarios --quick --force -o "${out#"$PWD/"}" >/dev/null 2>"$build/drivers.log" || (($? == 3)) || failed=1
    jq -e --arg known "${KNOWN:-^$}" 'all(.cases[]; .status == "ok" or .status == "unsupported" or (.id | test($known)))' "$out/results.json" >/dev/null || failed=1
    jq -r '.environment.renderer + ", " + .environment.gl_version, (.cases | group_by(.status)[] | "    \(length) \(.[0].status)"),
        (.cases[] | select(.status != "ok") | "    \(.id) \(.status): \(.message)")' "$out/results.json"
    jq -e --arg renderer "$renderer" '.environment | .renderer + .gl_version | test($renderer)' "$out/results.json" >/dev/null || failed=1
}

scripts/setup.sh drivers
export LIBGL_ALWAYS_SOFTWARE=1

check softpipe softpipe env GALLIUM_DRIVER=softpipe "$build/sm4bench"

# Mesa's client has one fixed path for the server's socket, so the two get a /tmp of their own. With
# threads, the llvmpipe behind the server has the race that docs/method.md lists.
# shellcheck disable=SC2016
KNOWN='^particles/technique=stream-out$|^terrain-deform/technique=upload$' check virgl virgl unshare --mount --pid --fork --mount-proc sh -ec '
    exec 3<"$0"
    mount -t tmpfs tmpfs /tmp
    LP_NUM_THREADS=0 virgl_test_server --use-egl-surfaceless --multi-clients &
    for _ in $(seq 100); do [ -S /tmp/.virgl_test ] || sleep 0.1; done
    GALLIUM_DRIVER=virpipe /proc/self/fd/3 "$@"' "$build/sm4bench"

scripts/debian-root.sh "$root"
check mesa-25 'Mesa 2[5-9]' scripts/in-root.sh "$root" "$build/sm4bench"
exit $failed
