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
# A new history is measured with --steady --preset auto, which history/options then records.
# With --reference-env or --reference-wrap, one night is enough to find a regression.
#
# LABEL names the run, as a commit id would, and COMMIT_DATE places it in the history.
# SM4BENCH is the program, if it is not on the PATH.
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
history=$folder/history
shift

built=$(dirname "$0")/../build/sm4bench
if [ -z "${SM4BENCH:-}" ] && [ -x "$built" ]; then
    SM4BENCH=$built
fi
program=${SM4BENCH:-sm4bench}
if ! command -v "$program" >/dev/null; then
    echo "nightly.sh: cannot find $program; set SM4BENCH" >&2
    exit 4
fi

# An option takes the next word if the help shows a value after it.
help=$("$program" run --help)
scenario=sm4
threshold=
pending=
for word in "$@"; do
    case $pending:$word in
    --threshold:*) threshold=$word ;;
    :--threshold=*) threshold=${word#*=} ;;
    :-*) printf '%s\n' "$help" | grep -Eq -- "^ +(-., )?$word [^ ]" && pending=$word && continue ;;
    :*) scenario= ;;
    esac
    pending=
done

if [ -f "$history/options" ]; then
    options=$(cat "$history/options")
elif [ -d "$history/runs" ]; then
    options=
else
    options='--steady --preset auto'
fi

run=$folder/runs/$(date -u +%Y-%m-%d-%H%M%S)-$$
# shellcheck disable=SC2086 # the options are several words
"$program" run $scenario $options --history "$history" "$@" -o "$run" ${LABEL:+--label "$LABEL"} >/dev/null
outcome=$?
[ $outcome -eq 0 ] || [ $outcome -eq 3 ] || exit $outcome

"$program" history add "$history" "$run" ${COMMIT_DATE:+--commit-date "$COMMIT_DATE"} || exit
[ -z "$options" ] || [ -f "$history/options" ] || echo "$options" >"$history/options" || exit 4

# Succeeds if the check came to a verdict, which it leaves in $checked.
check() {
    "$program" history check "$history" ${threshold:+--threshold "$threshold"} "$@"
    checked=$?
    [ $checked -le 1 ] || [ $checked -eq 3 ]
}

check || exit $checked
verdict=$checked

# The check knows which failing cases are muted.
[ $verdict -eq 1 ] || outcome=$verdict

check --format markdown >"$folder/check.md" || outcome=4
check --format junit >"$folder/check.xml" || outcome=4
"$program" report "$run" -o "$run" || outcome=4
"$program" history report "$history" ${threshold:+--threshold "$threshold"} -o "$folder/trends" || outcome=4

[ $verdict -ne 1 ] || exit 1
exit $outcome
