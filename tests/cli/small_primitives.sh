# shellcheck shell=bash
# Checks of primitives that are too small or too crowded to leave much of a hole.

test_every_second_small_triangle_is_missed() {
    SABOTAGE=second-half NO_PRIMITIVE_COUNT=1 exits 3 saboteur verify sm4/gs-amplification \
        --filter '*generated=2,technique=instanced'
    contains stderr "depths at the probes' own pixels are wrong"
}
