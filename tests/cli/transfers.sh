# shellcheck shell=bash
# The transfer workload draws next to nothing, so it needs a driver that drops transfers.

# The saboteur keeps the last texture, which is the one in the picture.
lose_transfers() {
    local message=$1
    shift
    SABOTAGE=transfers exits 3 saboteur "$@" "$ROOT/tests/scenarios/transfer.json"
    equal "$(cat stdout stderr | grep "$message" | grep -o 'technique=[a-z]*' | sort -u | wc -l)" 3
}

test_a_lost_transfer_is_noticed_by_the_check() {
    lose_transfers '1 of 2 moved textures are wrong' verify
}

test_a_lost_transfer_is_noticed_after_timing() {
    SABOTAGE_AFTER_CHECK=1 lose_transfers 'differ from the checked one' run --quick -o out
}
