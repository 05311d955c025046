#!/usr/bin/env bash
# Runs the unit test programs, and each test_* function of tests/cli/*.sh in a folder of its own.
# An argument keeps only the tests whose name contains it. `make test` builds first.
set -uo pipefail
cd "$(dirname "$0")/.." || exit

ROOT=$PWD
BUILD=$(realpath "${BUILD:-build}")
export ROOT BUILD

run_one() {
    local name=$1 log
    log=$(mktemp)

    if [[ $name == *:* ]]; then
        # shellcheck disable=SC2016
        timeout 400 bash -c 'source tests/cli/lib.sh; source "$0"; in_scratch_folder "$1"' "${name%:*}" "${name#*:}"
    else
        timeout 400 "$BUILD/${name%.c}"
    fi >"$log" 2>&1 </dev/null
    local status=$?

    if ((status == 0)); then
        echo "ok    $name (${SECONDS} s)"
    else
        printf 'FAIL  %s\n%s\n' "$name" "$(tail -n 40 "$log" | sed 's/^/      /')"
    fi
    rm -f "$log"
}
export -f run_one

# Drivers leak on purpose, so workers leave without the leak check; everything else has it.
# They also allocate so much that a larger quarantine and longer traces add half to the time.
export ASAN_OPTIONS=allocator_may_return_null=1:quarantine_size_mb=16:malloc_context_size=4:exitcode=99
export UBSAN_OPTIONS=print_stacktrace=1:exitcode=99

# These run the same code of ours as other tests, so the sanitizers can do without.
repeats='^$'
[[ -z ${SANITIZED:-} ]] || repeats='test_(zink_passes|softpipe_passes|es_passes|every_check_fails_when_e|every_case_fails_when|nights[.]c|screening[.]c)'

# Many tests wait for a timeout or a worker that sleeps, so one more than the cores keeps those busy.
jobs=$((${JOBS:-2} + 1))

results=$(mktemp)
trap 'rm -f "$results"' EXIT

wanted=${1:-}

# run_listed JOBS: the tests that are named on standard input.
run_listed() {
    # shellcheck disable=SC2016
    grep -F -- "$wanted" | grep -Ev "$repeats" | xargs -r -P "$1" -n 1 bash -c 'run_one "$0"' | tee -a "$results"
}

{
    grep -o '^test_[a-z0-9_]*' tests/cli/workloads.sh /dev/null
    grep -o '^test_[a-z0-9_]*' --exclude=workloads.sh --exclude=at_once.sh tests/cli/*.sh
    printf '%s\n' tests/unit/test_*.c
} | run_listed "$jobs"
grep -o '^test_[a-z0-9_]*' tests/cli/at_once.sh /dev/null | run_listed 1

passed=$(grep -c '^ok ' "$results")
failed=$(grep -c '^FAIL ' "$results")
echo "$passed passed, $failed failed"
((passed > 0 && failed == 0))
