#!/usr/bin/env bash
# The checks at full size, which is too slow for CI. `make test-sizes` builds first.
# Usage: sizes.sh [large|first-half|alternate]...
#
#   large                  the cases in tests/large-cases.txt pass with --preset large
#   first-half, alternate  every built-in case fails on a driver that drops that work
set -euo pipefail
cd "$(dirname "$0")/.."

build=${BUILD:-build}
mapfile -t suites < <(basename -a scenarios/*)
log=$build/sizes.log
failed=0

(($#)) || set -- large first-half alternate
for part in "$@"; do
    if [[ $part == large ]]; then
        mapfile -t filters < <(sed 's/^/--filter=/' tests/large-cases.txt)
        "$build/sm4bench" verify "${suites[@]}" --preset large --timeout 900 "${filters[@]}" 2>"$log" || failed=1
        expected='  ok  '
    else
        SABOTAGE=$part NO_PRIMITIVE_COUNT=1 "$build/tests/programs/saboteur" verify "${suites[@]}" 2>"$log" || true
        expected='  wrong: '
    fi

    echo "$part: $(grep -c -- "$expected" "$log") cases are${expected%?}"
    ! grep '^\[' "$log" | grep -v -e "$expected" -e '  unsupported: ' || failed=1
done
exit $failed
