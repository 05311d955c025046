#!/usr/bin/env bash
# Runs each fuzzer for some seconds. Corpora and findings stay under BUILD/work.
# Usage: run.sh BUILD SECONDS
set -euo pipefail

root=$(realpath "$(dirname "$0")/../..")
build=$(realpath "$1")
mkdir -p "$build"/work/{scenario,result,history-corpus,png,gnuplot,shader,shadertoy,jpeg,mesh}
cd "$build/work"

rm -rf history
cp -r "$root/tests/formats/history-1" history
cp history/*/*.json history-corpus
cp --backup=numbered "$root"/scenarios/*/*.json "$root"/examples/*/*.json scenario
cp "$root/tests/fuzz/seed-result.json" result
cp "$root"/examples/*/*.png png
cp "$root"/tests/scenarios/shaders/*.{vert,frag,comp,tese} shader
cp "$root"/tests/scenarios/shaders/*.json shadertoy
cp "$root"/tests/shaders/sound/triangle.obj mesh
printf '\xff\xd8\xff\xe0' >jpeg/start

status=0
for target in scenario:scenario result:result history:history-corpus png:png gnuplot:gnuplot \
    shader:shader shadertoy:shadertoy jpeg:jpeg mesh:mesh; do
    name=${target%:*}
    if "$build/tests/fuzz/fuzz_$name" -max_total_time="$2" -timeout=10 -max_len=16384 "${target#*:}" 2>"$name.log"; then
        echo "$name: $(tail -n 1 "$name.log")"
    else
        echo "$name: a finding; see $build/work/$name.log"
        status=1
    fi
done
exit $status
