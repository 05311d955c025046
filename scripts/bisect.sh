#!/usr/bin/env bash
# Names the commit that made some cases slower. It drives git bisect with `sm4bench ab`.
#
# Usage: bisect.sh REPOSITORY GOOD BAD BUILD-COMMAND SCENARIO... [OPTION]...
#
# BUILD-COMMAND runs in a checkout of each commit. These options say how to use that build, with
# {} for the checkout's folder. At least one is needed:
#
#   --env KEY=VALUE    as in --env 'LD_LIBRARY_PATH={}/install/lib'
#   --wrap COMMAND     as in --wrap 'meson devenv -C {}/build'
#   --set KEY=VALUE    as in --set 'fragment={}/water.frag'
#   --program WORD...  as in --program '{}/build/engine' --scene cave; it takes the rest of the line
#
# --time SECONDS (4) or --budget SECONDS is what a commit gets at first. Any other option goes to
# `ab --steady`.
# Commits that do not build or run are skipped. The work is done in clones under $TMPDIR, so the
# repository is not touched. SM4BENCH is the program, if it is not on the PATH. It needs jq.
#
# Exit code: 0 if the commit was found; 1 if skipped commits leave several; 2 for bad input, or if
# BAD is not slower than GOOD; 4 if a tool is missing or git fails.
set -uo pipefail

usage() {
    sed -n '2,/^set/s/^# \{0,1\}//p' "$0"
    exit "$1"
}

give_up() {
    echo "bisect.sh: $2" >&2
    exit "$1"
}

[[ ${1:-} == -h || ${1:-} == --help ]] && usage 0
(($# >= 5)) || usage 2

repository=$1 build_command=$4
built=$(dirname "$0")/../build/sm4bench
[[ -n ${SM4BENCH:-} || ! -x $built ]] || SM4BENCH=$built
program=${SM4BENCH:-sm4bench}
for tool in git jq "$program"; do
    command -v "$tool" >/dev/null || give_up 4 "cannot find $tool"
done

good=$(git -C "$repository" rev-parse -q --verify "$2^{commit}") || give_up 2 "$repository has no commit $2"
bad=$(git -C "$repository" rev-parse -q --verify "$3^{commit}") || give_up 2 "$repository has no commit $3"
! git -C "$repository" merge-base --is-ancestor "$bad" "$good" || give_up 2 "$3 does not come after $2"
shift 4

work=$(mktemp -d) || exit 4
trap 'rm -rf "$work"' EXIT

# command_in CHECKOUT WORD...: as one text, each word in quotes.
command_in() {
    local word quote="'\\''"
    for word in "${@:2}"; do
        word=${word//'{}'/"$work/$1"}
        printf "'%s' " "${word//\'/"$quote"}"
    done
}

arguments=() command=() limit=--time seconds=4 uses_build=
while (($#)); do
    [[ $1 != --*=* ]] || set -- "${1%%=*}" "${1#*=}" "${@:2}"
    case $1:${2:-} in
    --env:* | --wrap:* | --set:*'{}'*)
        arguments+=("--a-${1#--}" "${2//'{}'/$work/good}" "--b-${1#--}" "${2//'{}'/$work/tried}")
        [[ $2 != *'{}'* ]] || uses_build=yes
        shift
        ;;
    --program:*)
        command=("$@") && shift
        [[ $* != *'{}'* ]] || uses_build=yes
        arguments+=(--a-set "command=$(command_in good "$@")" --b-set "command=$(command_in tried "$@")")
        break
        ;;
    --time:* | --budget:*) limit=$1 seconds=${2:-} && shift ;;
    *) arguments+=("$1") ;;
    esac
    shift
done
[[ -n $uses_build ]] || give_up 2 "no --env, --wrap, --set or --program has {} in it, so every commit would measure the same"

# One checkout serves all the commits that are tried, so that their builds can be incremental.
check_out() {
    git clone -q --shared --no-checkout "$repository" "$work/$1" && git -C "$work/$1" checkout -q --detach "$2"
}

build() {
    (cd "$work/$1" && sh -c "$build_command") >"$work/build.log" 2>&1 </dev/null
}

# measure FACTOR [OPTION]...: with that many times the budget, into ab.json. Fails if a side does.
measure() {
    "$program" ab --steady "${arguments[@]}" "$limit" "$(jq -n "$seconds * $1")" "${@:2}" --json "${command[@]}" >"$work/ab.json" 2>"$work/ab.log"
    local status=$?
    case $status in
    129 | 130 | 143) exit $status ;;
    esac
    # A case that only wants more time gives 3 too.
    ((status <= 1 || status == 3)) && [[ $(jq '(.cases | length > 0) and (.newly_failing | length == 0)
        and all(.not_compared[]?; .not_judged != "failed")' "$work/ab.json" 2>/dev/null) == true ]]
}

for end in "good $good" "tried $bad"; do
    check_out "${end% *}" "${end#* }" || give_up 2 "cannot check out ${end#* }"
    build "${end% *}" || give_up 2 "${end#* } does not build:"$'\n'"$(tail "$work/build.log")"
done

# The case that is most clearly slower is the one that is followed.
for factor in 1 3 9; do
    measure $factor || give_up 2 "the two ends cannot be compared:"$'\n'"$(tail "$work/ab.log")"
    jq -e 'any(.cases[]; .verdict == "slower") or all(.cases[]; .verdict != "inconclusive")' "$work/ab.json" >/dev/null && break
done
slowest=$(jq -e '[.cases[] | select(.verdict == "slower")] | max_by(.low)' "$work/ab.json") ||
    give_up 2 "no case is measurably slower at $bad than at $good"
case_id=$(jq -r .id <<<"$slowest")
jq -r '"\(.id) takes \(.ratio) times as long at the bad end."' <<<"$slowest" >&2

# A commit is good or bad by the side of this on which its whole interval lies.
middle=$(jq '.ratio | sqrt' <<<"$slowest")

# The user's filters have done their job, and would bring the other cases back.
for i in "${!arguments[@]}"; do
    [[ ${arguments[i]:-} != --filter ]] || unset 'arguments[i]' 'arguments[i+1]'
done

# Prints good, bad or skip for the build that is there, and the reason. To jq, null is a low number.
judge_build() {
    local factor judgement
    for factor in 1 3 9; do
        measure $factor --filter "$case_id" --threshold "$(jq -n "[100 * ($middle - 1), 1000] | min")" ||
            { echo 'skip it does not run' && return; }
        judgement=$(jq -r --arg id "$case_id" --argjson middle "$middle" '.cases[]
            | select(.id == $id and .low > 0 and .high > 0 and (.low > $middle or .high < $middle))
            | "\(if .low > $middle then "bad" else "good" end) \(.ratio) (\(.low) to \(.high))"' "$work/ab.json")
        [[ -z $judgement ]] || { echo "$judgement" && return; }
    done
    echo 'skip its time lies between the two ends'
}

judge() {
    if build tried; then judge_build; else echo 'skip it does not build'; fi
}

# Among many cases and several looks, one may be slower by chance. Every commit would then be good,
# and the bad end would get the blame.
judgement=$(judge_build) || exit
[[ $judgement == bad* ]] || give_up 2 "$case_id was not slower at $bad when it was measured again (${judgement#* })"

in_tried() {
    git -C "$work/tried" "$@"
}

bisect() {
    in_tried reset -q --hard
    in_tried bisect "$@" >"$work/bisect.log" 2>&1
}

# Git's messages change between versions. It has finished when it checks out nothing new.
declare -A judged=([$good]=good [$bad]=bad)
bisect start "$bad" "$good" || give_up 2 "$(cat "$work/bisect.log")"
while commit=$(in_tried rev-parse HEAD) && [[ -z ${judged[$commit]:-} ]]; do
    judgement=$(judge) || exit
    judged[$commit]=${judgement%% *}
    echo "$(in_tried log -1 --format='%h %s' "$commit"): ${judged[$commit]}, ${judgement#* }" >&2
    bisect "${judged[$commit]}" "$commit" || break
done

# A good commit on another branch says nothing of those that the two branches share.
first_bad=$(in_tried rev-parse refs/bisect/bad) || exit 4
cleared=()
for commit in "${!judged[@]}"; do
    if [[ ${judged[$commit]} == good ]] && in_tried merge-base --is-ancestor "$commit" "$first_bad"; then
        cleared+=("^$commit")
    fi
    if [[ ${judged[$commit]} == bad ]] && in_tried merge-base --is-ancestor "$commit" "$good"; then
        give_up 2 "$commit is slow already, and comes before $good; choose an older good commit"
    fi
done
suspects=$(in_tried rev-list "$first_bad" "${cleared[@]}") || exit 4

if [[ $suspects == "$first_bad" ]]; then
    echo "$first_bad is the first bad commit"
    in_tried --no-pager show --stat --format=medium "$first_bad"
    exit 0
fi

for commit in $(in_tried rev-list "$first_bad" "^$good" "${cleared[@]}"); do
    [[ -n ${judged[$commit]:-} ]] || give_up 4 "git bisect has stopped:"$'\n'"$(cat "$work/bisect.log")"
done
echo 'Skipped commits leave several. The first bad commit could be any of:'
echo "$suspects"
exit 1
