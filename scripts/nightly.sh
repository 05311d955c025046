#!/bin/sh
# Measures, adds the run to a history, checks that for regressions, and writes both reports.
#
# Usage: nightly.sh FOLDER [SCENARIO | OPTION OF RUN]...     (the default scenario is sm4)
#
#   FOLDER/history      keep this: it can live in git
#   FOLDER/runs/DATE    tonight's results and report
#   FOLDER/trends       the history's report
#   FOLDER/check.md     the check's outcome; check.xml has it as JUnit
#
# LABEL names the run, as a commit id would. SM4BENCH is the program, if it is not on the PATH.
#
# Exit code: 1 for a regression; otherwise 4 if the environment failed, 3 if a case did, 2 for bad
# input, and 0 if all is well.
set -u

case ${1:--h} in
-h | --help)
    sed -n '2,/^set/s/^# \{0,1\}//p' "$0"
    [ $# -gt 0 ] && exit 0
    exit 2
    ;;
esac

folder=$1
shift
[ $# -gt 0 ] || set -- sm4

built=$(dirname "$0")/../build/sm4bench
if [ -z "${SM4BENCH:-}" ] && [ -x "$built" ]; then
    SM4BENCH=$built
fi
program=${SM4BENCH:-sm4bench}
if ! command -v "$program" >/dev/null; then
    echo "nightly.sh: cannot find $program; set SM4BENCH" >&2
    exit 4
fi

run=$folder/runs/$(date -u +%Y-%m-%d-%H%M%S)-$$
"$program" run "$@" -o "$run" ${LABEL:+--label "$LABEL"} >/dev/null
outcome=$?
[ $outcome -eq 0 ] || [ $outcome -eq 3 ] || exit $outcome

"$program" history add "$folder/history" "$run" || exit
"$program" history check "$folder/history"
checked=$?
[ $checked -le 1 ] || exit $checked

"$program" history check "$folder/history" --format markdown >"$folder/check.md"
[ $? -le 1 ] || outcome=4
"$program" history check "$folder/history" --format junit >"$folder/check.xml"
[ $? -le 1 ] || outcome=4
"$program" report "$run" -o "$run" || outcome=4
"$program" history report "$folder/history" -o "$folder/trends" || outcome=4

[ $checked -eq 0 ] || exit 1
exit $outcome
