#!/bin/sh
# Measures, adds the run to a history, checks that for regressions, and writes both reports.
#
# Usage: nightly.sh FOLDER [SCENARIO | OPTION OF RUN]...     (the default scenario is sm4)
#
#   FOLDER/history      keep this: it can live in git
#   FOLDER/runs/DATE    tonight's results, report and check
#   FOLDER/trends       the history's report
#   FOLDER/check.md     tonight's outcome, or why there is none; check.xml has it as JUnit
#
# A new history is measured with --steady --preset auto, which history/options then records.
# With --reference-env or --reference-wrap, one night is enough to find a regression.
# --count-threshold PERCENT goes to the check; --threshold and --strict go to both.
#
# LABEL names the run, as a commit id would, and COMMIT_DATE places it in the history.
# SM4BENCH is the program, if it is not on the PATH.
#
# Exit code: 1 for a regression; otherwise 4 if the environment failed, 3 if a case did or could
# not be judged, 2 for bad input, and 0 if all is well.
set -u

# A daemon may have closed them.
true 3>&2 || exec 2>/dev/null
true 2>/dev/null 3>&1 || exec >/dev/null

usage() {
    sed -n '2,/^set/s/^# \{0,1\}//p' "$0"
}

case ${1:-} in
-h | --help) usage && exit 0 ;;
'' | -*)
    usage >&2
    exit 2
    ;;
esac

folder=$1
history=$folder/history
log=$folder/.messages-$$
shift

# write_failure REASON [DETAILS]. The old files go first, since on a full disk nothing replaces them.
write_failure() {
    headline="The nightly run of $(date -u +%Y-%m-%d) failed: $1."
    details=$(printf '%s\n' "${2:-}" | tr -d '\000-\010\013-\037' | iconv -c -f UTF-8 -t UTF-8 2>/dev/null)
    rm -f "$folder/check.md" "$folder/check.xml"

    {
        printf '**%s**\n\n' "$headline"
        [ -z "$details" ] || printf '%s\n' "$details" | sed 's/^/    /'
    } >"$folder/check.md" || return

    totals='name="sm4bench nightly" tests="1" failures="0" errors="1"'
    cat >"$folder/check.xml" <<END
<?xml version="1.0" encoding="UTF-8"?>
<testsuites $totals>
  <testsuite $totals skipped="0">
    <testcase classname="nightly" name="tonight">
      <error message="$(as_xml "$headline")">$(as_xml "$headline $details")</error>
    </testcase>
  </testsuite>
</testsuites>
END
}

as_xml() {
    printf '%s\n' "$1" | sed 's/&/\&amp;/g; s/</\&lt;/g; s/>/\&gt;/g; s/"/\&quot;/g'
}

# fail CODE REASON: the last step's messages are the details.
fail() {
    printf 'nightly.sh: %s\n' "$2" >&2
    write_failure "$2" "$(tail -n 20 "$log" 2>/dev/null)"
    exit "$1"
}

# Runs a command, and keeps a copy of its messages. Its exit code is left in $status too.
step() {
    { status=$({ {
        "$@" 2>&1 >&4 3>&- 4>&-
        echo $? >&3
    } | tee -i "$log" >&2; } 3>&1); } 4>&1
    status=${status:-4}
    return "$status"
}

# This stands if the job is killed, or the machine goes down.
if ! mkdir -p -- "$folder" || ! write_failure 'it was stopped, or has not finished yet'; then
    echo "nightly.sh: cannot write to $folder" >&2
    exit 4
fi
rm -f "$log"
trap 'rm -f "$log"' EXIT

# In the bundle, and in the source tree.
for beside in "$(dirname "$0")/bin/sm4bench" "$(dirname "$0")/../build/sm4bench"; do
    [ -n "${SM4BENCH:-}" ] || [ ! -x "$beside" ] || SM4BENCH=$beside
done
program=${SM4BENCH:-sm4bench}
command -v "$program" >/dev/null || fail 4 "cannot find $program; set SM4BENCH"

# An option takes the next word if the help shows a value after it.
step "$program" run --help >/dev/null || fail 4 "$program does not run"
help=$("$program" run --help)
scenario=sm4
threshold=
count_threshold=
strict=
pending=

# --count-threshold is for the check alone, so the words are passed on without it.
for word in "$@"; do
    shift
    case $pending:$word in
    --program:*) set -- "$@" "$word" && continue ;;
    :--program | :--program=*) scenario='' pending=--program && set -- "$@" "$word" && continue ;;
    --count-threshold:*) count_threshold=$word pending='' && continue ;;
    :--count-threshold=*) count_threshold=${word#*=} && continue ;;
    :--count-threshold) pending=$word && continue ;;
    esac

    set -- "$@" "$word"
    case $pending:$word in
    --threshold:*) threshold=$word ;;
    :--threshold=*) threshold=${word#*=} ;;
    :--strict) strict=$word ;;
    :-*) printf '%s\n' "$help" | grep -Eq -- "^ +(-., )?$word [^ ]" && pending=$word && continue ;;
    :*) scenario= ;;
    esac
    pending=
done
[ "$pending" != --count-threshold ] || fail 2 '--count-threshold needs a value'

if [ -e "$history/options" ]; then
    options=$(cat "$history/options") || fail 4 "cannot read $history/options"
elif [ -d "$history/runs" ]; then
    options=
else
    options='--steady --preset auto'
fi

run=$folder/runs/$(date -u +%Y-%m-%d-%H%M%S)-$$
# shellcheck disable=SC2086 # the options are several words
step "$program" run $scenario $options --history "$history" -o "$run" ${LABEL:+--label "$LABEL"} "$@" >/dev/null
[ "$status" -eq 0 ] || [ "$status" -eq 3 ] || fail "$status" "the measurement ended with exit code $status"
[ -s "$run/results.json" ] || fail 4 'the measurement left no results'

step "$program" history add "$history" "$run" ${COMMIT_DATE:+--commit-date "$COMMIT_DATE"} ||
    fail "$status" 'the run could not be added to the history'
[ -z "$options" ] || [ -f "$history/options" ] || echo "$options" >"$history/options" ||
    fail 4 "cannot write $history/options"

# Succeeds if the check came to a verdict. That, and not the run, knows which failing cases are muted.
check() {
    step "$program" history check "$history" --run "$run" ${strict:+"$strict"} ${threshold:+--threshold "$threshold"} \
        ${count_threshold:+--count-threshold "$count_threshold"} "$@"
    [ "$status" -le 1 ] || [ "$status" -eq 3 ]
}

check >"$run/check.txt" || fail "$status" 'the history could not be checked'
verdict=$status
check --format markdown >"$run/check.md" || fail 4 'the check could not be written as Markdown'
check --format junit >"$run/check.xml" || fail 4 'the check could not be written as JUnit'

# The run's own report would print the papers' claims.
failure=
step "$program" report "$run" -o "$run" >/dev/null || failure="the run's report could not be written"
[ -n "$failure" ] || step "$program" history report "$history" ${threshold:+--threshold "$threshold"} -o "$folder/trends" ||
    failure='the trends could not be written'
cat "$run/check.txt"

# A report that fails takes nothing from the verdict.
if [ -n "$failure" ]; then
    printf 'nightly.sh: %s\n' "$failure" >&2
    write_failure "$failure" "$(tail -n 20 "$log" 2>/dev/null)"
    { echo && cat "$folder/check.md"; } >>"$run/check.md"
    [ "$verdict" -ne 0 ] || cp "$folder/check.xml" "$run/check.xml"
    [ "$verdict" -eq 1 ] || verdict=4
fi

for file in check.md check.xml; do
    { cp "$run/$file" "$log" && mv "$log" "$folder/$file"; } || fail 4 "cannot write $folder/$file"
done
exit "$verdict"
