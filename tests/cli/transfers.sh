# shellcheck shell=bash
# The transfer workload draws next to nothing, so it needs a driver that drops transfers.

# every_technique_fails SABOTAGE MESSAGE COMMAND...
every_technique_fails() {
    local sabotage=$1 message=$2
    shift 2
    SABOTAGE=$sabotage exits 3 saboteur "$@" "$ROOT/tests/scenarios/transfer.json"
    equal "$(cat stdout stderr | grep "$message" | grep -o 'technique=[a-z]*' | sort -u | wc -l)" 3
}

# The saboteur keeps the last texture, which is the one in the picture.
test_a_lost_transfer_is_noticed_by_the_check() {
    every_technique_fails transfers '1 of 2 moved textures are wrong' verify
}

test_a_lost_transfer_is_noticed_after_timing() {
    SABOTAGE_AFTER_CHECK=1 every_technique_fails transfers '1 of 2 moved textures are wrong' run --quick -o out
}

test_the_copy_of_the_checked_frame_does_not_pass_for_a_timed_one() {
    SABOTAGE_AFTER_CHECK=1 every_technique_fails frame-copy 'differ from the checked one' run --quick -o out
}
