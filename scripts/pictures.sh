#!/usr/bin/env bash
# Makes the small pictures of docs/workloads.md from runs of the built-in suites and of examples/blur.
# It needs ImageMagick. Usage: pictures.sh RUN...
set -euo pipefail

images=$(dirname "$0")/../docs/images
mkdir -p "$images"

# For each workload, the first frame that its first scenario asks for, or else the last case's.
for run in "$@"; do
    jq -r --arg run "$run" '. as $root | .scenarios | sort_by(.name != .workload) | unique_by(.workload)[] | . as $scenario
        | [$root.cases[] | select(.scenario == $scenario.name and .status == "ok" and .params + ($scenario.frames[0] // {}) == .params)]
        | last | "\(.workload)\t\($run)/\(.image)"' "$run/results.json"
done | while IFS=$'\t' read -r workload frame; do
    convert "$frame" -resize 320x240 -strip +dither -colors 255 "$images/$workload.png"
done
