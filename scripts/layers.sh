#!/usr/bin/env bash
# Fails if an include points upward. A layer may include those listed before it, but not the others
# on its own line. Shaders' includes count too.
# Usage: layers.sh [TREE]
set -euo pipefail
cd "${1:-$(dirname "$0")/..}"

# A file is in the layer with the longest name that begins its path.
layers='
base/
bench/
bench/scene/
bench/gl/
bench/check/
bench/shared/
bench/extrusion/ bench/geometry/ bench/instancing/ bench/layered/ bench/memory/ bench/micro/ bench/multipass/ bench/shading/ bench/simulation/ bench/terrain/ bench/user/ bench/vertex/
bench/registry.
harness/io/
harness/io/system/
harness/stats/
harness/input/meshes/ harness/input/programs/ harness/input/shaders/
harness/input/scenario/
harness/results/inspect/
harness/results/
harness/judge/
harness/worker/device/
harness/preload/
harness/worker/
harness/worker/programs/
harness/worker/serve.
harness/engine/launch/ harness/engine/screening/
harness/engine/measure/
harness/engine/
harness/history/
harness/report/formats/
harness/report/run/ harness/report/changes/
harness/report/
harness/cli/
harness/cli/manual/
harness/cli/commands/
harness/program.
harness/main.
'

grep -rn '^#include "' base bench harness | LAYERS=$layers awk -F '[:"]' '
    function layer_of(path,    name, found) {
        for (name in rank)
            if (index(path, name) == 1 && length(name) > length(found)) found = name
        return found
    }
    BEGIN {
        for (line = split(ENVIRON["LAYERS"], lines, "\n"); line > 0; line--)
            for (i = split(lines[line], names, " "); i > 0; i--) rank[names[i]] = line
    }
    {
        own = layer_of($1)
        other = layer_of($4 ~ /\.h$/ ? $4 : "bench/" $4)
        if (own == "" || (own == "bench/" && $1 ~ /^bench\/.*\//))
            problem = "its folder is in no layer of scripts/layers.sh"
        else if (own != other && rank[other] >= rank[own])
            problem = own " may not include " $4
        else
            next
        print $1 ":" $2 ": " problem
        failed = 1
    }
    END { exit failed }'
