#!/bin/sh
# Learns what it can about a new machine in a limited time, and packs that into one archive.
#
# Usage: first-run.sh DIR [SECONDS [OPTION]...]     (480 s by default)
#
# In this order: the devices and their audits, the check of every built-in case, the suite sm4
# measured, and an `ab` of the driver against itself. An OPTION, such as --device 1 or --api gles,
# goes to each step. It needs no root, network, display or gnuplot.
#
# DIR/sm4bench-first-run.tar.gz is whole at every moment. Unpack it anywhere, and then:
#
#   sm4bench report sm4bench-first-run/sm4 -o report
#
# SUITES names other scenarios to check, of which the first is measured. SM4BENCH is the program.
#
# Exit code: 3 if a case failed, 4 if no device works or a step broke, 2 for bad input, and
# otherwise 0, also when the time was too short for some steps.
set -u

usage() {
    sed -n '2,/^set/s/^# \{0,1\}//p' "$0"
}

refuse() {
    echo "first-run.sh: $1" >&2
    exit 2
}

case ${1:-} in
-h | --help) usage && exit 0 ;;
'' | -*) usage >&2 && exit 2 ;;
esac

folder=$1
seconds=${2:-480}
shift $(($# < 2 ? $# : 2))
case $seconds in *[!0-9]* | 0*) refuse "SECONDS has to be a whole number above 0, not \"$seconds\"" ;; esac

here=$(dirname "$(realpath "$0")")
program=$here/bin/sm4bench
[ -x "$program" ] || program=$here/../build/sm4bench
program=$(realpath "${SM4BENCH:-$program}")
[ -x "$program" ] || refuse 'cannot find sm4bench; set SM4BENCH'

name=sm4bench-first-run
suites=${SUITES:-sm4 d3d10 sm3 glsl modern}
measured=${suites%% *}
most_frame_bytes=10000000
deadline=$(($(date +%s) + seconds))
children=
broken=

if [ -e "$folder/$name" ] || [ -e "$folder/$name.tar.gz" ]; then
    refuse "$folder holds an earlier first run; choose another folder"
fi
mkdir -p -- "$folder/$name" || refuse "cannot write to $folder"
cd -- "$folder/$name" || refuse "cannot enter $folder"
archive=$(dirname "$PWD")/$name.tar.gz

# In a cluster or a container, the home folder and /tmp may be closed.
mkdir cache
export TMPDIR="$PWD/cache" XDG_CACHE_HOME="$PWD/cache" XDG_RUNTIME_DIR="${XDG_RUNTIME_DIR:-$PWD/cache}"

# Some are kept back, for a step to end and for packing.
seconds_left() {
    echo $((deadline - $(date +%s) - 4))
}

# start SECONDS NAME ARGUMENT...: sm4bench in the background, with its output in NAME.txt and NAME.log.
start() {
    limit=$1 output=$2
    shift 2
    [ "$limit" -gt 0 ] || return 0
    timeout -k 2 "$limit" "$program" "$@" >"$output.txt" 2>>"$output.log" &
    children="$children $!"
}

# A step may find a case slower or failed, or run out of time. Anything else has broken it.
await() {
    for child in $children; do
        wait "$child"
        case $? in 0 | 1 | 3 | 124 | 137) ;; *) broken=${broken:-$1} ;; esac
    done
    children=
}

describe_machine() {
    "$program" --version
    uname -srm
    grep -h PRETTY_NAME /etc/os-release
    getconf GNU_LIBC_VERSION
    ls -l /dev/dri /dev/nvidia* /usr/share/glvnd/egl_vendor.d
    env | grep -E '^(CUDA_VISIBLE_DEVICES|NVIDIA_VISIBLE_DEVICES|NVIDIA_DRIVER_CAPABILITIES)='
    timeout -s KILL 5 nvidia-smi --query-gpu=name,driver_version,persistence_mode,mig.mode.current --format=csv
}

# The lines "ID  OUTCOME" of some logs.
outcomes() {
    cat "$@" 2>/dev/null | sed -n 's/^\[[0-9]*\/[0-9]*\] //p'
}

failures() {
    outcomes "$@" | grep -E '^[^ ]*  (wrong|crashed|timeout|error):'
}

# tally LIST LOG...: how the cases of a list have fared.
tally() {
    list=$1
    shift
    printf '%s ok' "$(outcomes "$@" | grep -c '^[^ ]*  ok')"
    for status in unsupported wrong crashed timeout error; do
        count=$(outcomes "$@" | grep -c "^[^ ]*  $status:") && printf ', %s %s' "$count" "$status"
    done

    outcomes "$@" | cut -d ' ' -f 1 | grep -vxFf - "$list" >"${list%.txt}-not-reached.txt"
    printf ', %s not reached' "$(wc -l <"${list%.txt}-not-reached.txt")"
    [ ! -s "${list%.txt}-not-reached.txt" ] || printf ' (%s)' "$(scenarios_of <"${list%.txt}-not-reached.txt")"
}

scenarios_of() {
    cut -d / -f 1 | cut -d ' ' -f 1 | sort -u | sed '4s/.*/.../; 4q' | paste -s -d ' '
}

# first COUNT: that many lines, and how many more there are.
first() {
    lines=$(cat)
    [ -n "$lines" ] || return 0
    printf '%s\n' "$lines" | head -n "$1" | sed 's/^/  /'
    more=$(($(printf '%s\n' "$lines" | wc -l) - $1))
    [ "$more" -le 0 ] || echo "  and $more more"
}

summarize() {
    device=$(grep -s -m 1 ', OpenGL ' verify-1.log)
    echo "Device:   ${device:-none was reached}"
    grep -s -E '^(This |Using the wall)' verify-1.log | first 2
    first 3 <devices.log
    echo "Checks:   $(tally cases.txt verify-*.log)"
    echo "Measured: $(tally measured.txt run.log)"
    failures verify-*.log run.log | sort -u -k 1,1 | cut -c 1-150 | first 4

    floor=$(outcomes run.log | grep -c 'at the floor$') &&
        echo "At the floor: $floor ($(outcomes run.log | grep 'at the floor$' | scenarios_of))"
    sed -n 's/^Warning: //p' run.log 2>/dev/null | grep -v '^At the floor' | first 2
    verdicts=$(sed -n 's/^Judged //p' ab.txt 2>/dev/null)
    echo "Against itself: ${verdicts:-not reached}"
    [ -z "$broken" ] || echo "The step \"$broken\" broke off; its log says why."
}

# Those of cases that failed, and one of each scenario, while there is room.
choose_frames() {
    bytes=0
    {
        cat verify-*.log 2>/dev/null | sed -n 's/^    frame: //p'
        sed -n 's/^ *"\(scenario\|status\|image\)": "\(.*\)",$/\2/p' sm4/results.json | paste -s -d ' ' |
            grep -o '[^ ]* [a-z]* frames/[^ ]*' | tac | sort -s -u -k 1,2 | sort -s -r -k 2,2 | sed 's,.* ,sm4/,'
        for scenario in $(cut -d / -f 1 measured.txt | grep -vFf - cases.txt | cut -d / -f 1 | uniq); do
            for frame in "frames/$scenario"-*; do
                [ ! -f "$frame" ] || echo "$frame"
                break
            done
        done
    } 2>/dev/null | while read -r frame; do
        size=$(wc -c <"$frame")
        [ $((bytes + size)) -gt "$most_frame_bytes" ] || { bytes=$((bytes + size)) && echo "$frame"; }
    done
}

pack() {
    summarize >summary.txt
    { ls -d -- *.txt *.log *.json sm4/results.* ab/comparison.* 2>/dev/null; choose_frames; } | sort -u | sed "s,^,$name/," |
        tar -czf "$archive.new" -C .. -T - && mv "$archive.new" "$archive" || broken=${broken:-packing}
}

# shellcheck disable=SC2120 # the traps give it an exit code
finish() {
    trap '' HUP INT TERM
    # shellcheck disable=SC2086 # several numbers
    [ -z "$children" ] || { kill $children 2>/dev/null; wait; }
    pack
    rm -rf cache

    echo
    cat summary.txt
    echo "Please send us $archive"
    [ -z "${1:-}" ] || exit "$1"
    [ -z "$broken" ] || exit 4
    ! failures verify-*.log run.log >/dev/null || exit 3
    exit 0
}

announce() {
    pack
    echo "$1 ($(seconds_left) s are left)" >&2
}

touch devices.log
describe_machine >machine.txt 2>/dev/null
# shellcheck disable=SC2086 # the suites are several words
"$program" check $suites >cases.txt 2>/dev/null
"$program" check "$measured" >measured.txt 2>/dev/null
trap 'finish 129' HUP
trap 'finish 130' INT
trap 'finish 143' TERM

announce 'Finding the devices'
start "$(seconds_left)" devices devices --json "$@"
await devices
mv devices.txt devices.json 2>/dev/null
[ -z "$broken" ] || finish

# Nothing is timed here, so the cases share the cores. At the default sizes they fit any GPU together.
announce 'Checking every built-in case'
shards=$(($(nproc) < 8 ? $(nproc) : 8))
share=$(($(seconds_left) * 55 / 100))
for shard in $(seq "$shards"); do
    # shellcheck disable=SC2086
    start "$share" "verify-$shard" verify $suites --shard "$shard/$shards" --timeout 60 -o frames "$@"
done
await checks
rm -f verify-*.txt

# What the full measurement does not reach gets a quick one.
announce "Measuring $measured"
for_ab=$((seconds / 16))
start $((($(seconds_left) - for_ab) * 70 / 100)) run run "$measured" --steady --preset auto --timeout 60 -o sm4 "$@"
await run
if ! grep -qs '"complete": true' sm4/results.json; then
    announce 'Measuring the rest quickly'
    start $(($(seconds_left) - for_ab)) run run "$measured" --steady --preset auto --timeout 60 --quick --resume -o sm4 "$@"
    await run
fi

sizes=default
! grep -qs '"preset": "large"' sm4/results.json || sizes=large
"$program" check "$measured" --preset "$sizes" >measured.txt 2>/dev/null

announce 'Holding the driver against itself'
budget=$(($(seconds_left) * 3 / 4 < 45 ? $(seconds_left) * 3 / 4 : 45))
[ "$budget" -lt 5 ] ||
    start "$(seconds_left)" ab ab sm4/geometry-image --steady --preset "$sizes" --budget "$budget" -o ab "$@"
await ab
finish
