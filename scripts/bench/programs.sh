#!/usr/bin/env bash
# Holds the measurement of traces and programs against eglretrace's own, and against known changes.
# Usage: programs.sh [agreement|spread|share|night|bisect]...
# shellcheck source=scripts/bench/lib.sh
source "$(dirname "$0")/lib.sh"

scenes=(build jellyfish shading)

cut_at_last_swap() {
    apitrace trim -o "$2" --calls="0-$(apitrace dump --calls=frame "$1" | awk '/Swap/ { last = $1 } END { print last }')" "$1"
}

# traces/SCENE.trace from glmark2, and SCENE.trace, which ends with a swap.
record() {
    mkdir -p traces
    for scene in "${scenes[@]}"; do
        [[ ! -e $scene.trace ]] || continue
        xvfb-run -a apitrace trace -o "traces/$scene.trace" glmark2 -s 640x480 -b "$scene:nframes=3"
        cut_at_last_swap "traces/$scene.trace" "$scene.trace"
    done >/dev/null 2>&1
}

retrace() {
    WAFFLE_PLATFORM=surfaceless_egl taskset -c 0 eglretrace -b --headless "$@" 2>/dev/null
}

# retraced_ms TRACE LOOPS. A pbuffer's swap does not flush, so llvmpipe draws dozens of frames in one
# go. The mean is over whole batches.
retraced_ms() {
    retrace --loop="$2" --pframes 'opengl:CPU Duration' "$1" | awk '$1 == "frame" && ++n > 4 { ms[++count] = $2 / 1e6; sum += $2 / 1e6 }
        END {
            for (i = 1; i < count; i++) if (ms[i] > 4 * sum / count) { last = i; first = first ? first : i }
            if (last == first) { first = 0; last = count - 1 }
            for (i = first + 1; i <= last; i++) total += ms[i]
            print total / (last - first)
        }'
}

# In the last trace each frame has a flush of its own, so that both tools time the same work.
row_agreement() {
    record
    apitrace trace --api egl -o whole.trace "$build/tests/programs/apps/pinwheel" frames=3 flushes size=512 layers=3 2>/dev/null
    cut_at_last_swap whole.trace flushed.trace >/dev/null 2>&1
    for scene in ${SCENES:-"${scenes[@]}" flushed}; do
        for _ in {1..7}; do
            "$sm4bench" run "$scene.trace" --steady --time 1 --precision 0 --force -o agreement >/dev/null 2>&1
            jq --argjson theirs "$(retraced_ms "$scene.trace" "$(jq '1500 / .cases[0].frame_ms.median | ceil' agreement/results.json)")" \
                '.cases[0].frame_ms.median / $theirs' agreement/results.json
        done >ratios
        echo "$scene: our time over eglretrace's is $(median <ratios), with a deviation of $(spread_percent <ratios)%"
    done
}

# The second driver is llvmpipe with vectors half as wide. Each tool gets about six seconds a ratio.
row_spread() {
    record
    rm -f ours theirs
    for _ in {1..8}; do
        timed "$sm4bench" ab shading.trace --steady --budget 6 --precision 0 --b-env LP_NATIVE_VECTOR_WIDTH=128 --force -o spread | cut -d ' ' -f 1 >>ours.seconds
        jq '.cases[0].ratio' spread/comparison.json >>ours
        loops=$(jq '5000 / (.cases[0] | .a_ms + .b_ms) | ceil' spread/comparison.json)
        jq -n "$(LP_NATIVE_VECTOR_WIDTH=128 MESA_SHADER_CACHE_DIR=$PWD/narrow retraced_ms shading.trace "$loops") /
            $(MESA_SHADER_CACHE_DIR=$PWD/wide retraced_ms shading.trace "$loops")" >>theirs
    done
    echo "sm4bench: $(median <ours), deviation $(spread_percent <ours)%, in $(median <ours.seconds) s"
    echo "eglretrace: $(median <theirs), deviation $(spread_percent <theirs)%"
}

# It needs perf.
row_share() {
    record
    for trace in ${TRACES:-"${scenes[@]/%/.trace}"}; do
        WAFFLE_PLATFORM=surfaceless_egl perf record -q -e cpu-clock -D 1500 -o perf.data -- \
            taskset -c 0 timeout 4 eglretrace -b --headless --loop=-1 "$trace" >/dev/null 2>&1 || true
        echo "$trace: $(perf report -i perf.data --sort dso --stdio 2>/dev/null | awk '/eglretrace|libstdc/ { sum += $1 } END { print sum + 0 }')% in eglretrace"
    done
}

# The library takes 5% more CPU time in the retracer of one trace, if SLOWER_TRACE has its digest.
row_night() {
    record
    cc -O2 -shared -fPIC -o slower.so -x c - <<'END'
#define _GNU_SOURCE
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>
static double now(void) { struct timespec t; clock_gettime(CLOCK_THREAD_CPUTIME_ID, &t); return t.tv_sec + t.tv_nsec * 1e-9; }
static void spin(int signal) { static double last; for (double end = now() + 0.05 * (now() - last); (last = now()) < end;); }
__attribute__((constructor)) static void start(int count, char **words) {
    const char *digest = getenv("SLOWER_TRACE");
    if (!digest || !*digest || strcmp(words[0], "eglretrace") || !strstr(words[count - 1], digest)) return;
    signal(SIGPROF, spin);
    setitimer(ITIMER_PROF, &(struct itimerval){{0, 1000}, {0, 1000}}, NULL);
}
END
    rm -rf job
    for night in same same same same slower; do
        digest=
        [[ $night == same ]] || digest=$(jq -rs '.[0].cases[] | select(.id == "shading").files[]' job/runs/*/results.json)
        LD_PRELOAD=$PWD/slower.so SLOWER_TRACE=$digest "$root/scripts/nightly.sh" job traces --reference-env SLOWER_TRACE= >night.txt 2>/dev/null &&
            echo "$night: exit 0" || echo "$night: exit $?"
    done
    cat night.txt
}

# Of eight commits, the fifth draws 11 layers in place of 10.
row_bisect() {
    rm -rf repository
    git init -q repository
    cp "$root/tests/programs/apps/pinwheel.c" repository
    for commit in {1..8}; do
        sed -i "s/number(\"layers\", [0-9]*)/number(\"layers\", $((commit < 5 ? 10 : 11)))/" repository/pinwheel.c
        git -C repository add .
        git -C repository -c user.name=bench -c user.email=bench@example.org commit -q --allow-empty -m "Commit $commit"
    done
    xvfb-run -a "$root/scripts/bisect.sh" repository HEAD~7 HEAD 'cc -O2 -D_GNU_SOURCE -o app pinwheel.c -lepoxy -lglfw -ldl' \
        --program '{}/app' glfw size=256
}

(($#)) || set -- agreement spread night bisect
measure "$@"
