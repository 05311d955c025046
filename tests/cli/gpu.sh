# shellcheck shell=bash
# What real GPUs do, played by the saboteur.

small=$ROOT/tests/scenarios

test_cases_that_only_time_the_flush_are_marked_and_decide_nothing() {
    use_driver zink
    export IDLE_FLUSH_MS=20
    local cases=(sm4/load-balance --set width=16 --set height=16 --set rounds=4 --quick)

    exits 0 saboteur run "${cases[@]}" -o out
    holds out/results.json '.environment.floor_ms.wall >= 20 and all(.cases[]; .at_floor)'
    contains stdout '(floor)'
    contains stderr '--preset large'
    equal "$(grep -c ',true,false,' out/results.csv)" 5
    exits 0 sm4bench report out -o out
    holds out/claims.json '.claims[0] | .verdict == "inconclusive" and (.note | test("floor"))'
    xmllint --xpath 'normalize-space(/)' out/plots/load-balance.svg >words
    contains words 'at the floor'

    exits 0 saboteur ab "${cases[@]}" --filter '*=50' --processes 2 --threshold 1000 --json
    holds stdout '.cases[0].verdict == "inconclusive" and any(.notes[]; test("could not have been seen"))'
    exits 0 sm4bench compare out out
    contains stdout 'could not have been seen'
    exits 0 sm4bench history add history out
    exits 0 sm4bench history check history
    contains stdout 'could not have been seen'

    # The wait is no work of the CPU's.
    holds out/results.json 'all(.cases[]; .submit_ms >= 20 and .cpu_ms < .submit_ms)'
}

test_a_timer_that_misses_work_is_not_used_and_not_printed() {
    use_driver zink
    SHORT_TIMER=wide exits 0 saboteur devices --json
    holds stdout '.devices[0].timer_audit | .passed == false and all(.loads[:3][]; .passed)'

    SHORT_TIMER=cases exits 0 saboteur run "$small/geometry-image.json" --quick -o out
    holds out/results.json '.environment.timer_audit.passed and all(.cases[]; .clock == "wall" and (.clock_reason | test("75%")))'
    equal "$(cut -d , -f 10 out/results.csv | sort -u | tr '\n' ' ')" ' gpu_ms '
}

test_a_counter_that_counts_in_each_tile_is_not_used() {
    COUNT_IN_EACH_TILE=1 exits 0 saboteur run "$small/geometry-image.json" --set width=512 --quick -o out
    holds out/results.json '.environment.counts_primitives == false'
    equal "$(cut -d , -f 10 out/results.csv | sort -u | tr '\n' ' ')" ' gpu_ms '
}

test_the_drivers_own_thread_survives_set_up() {
    use_driver zink
    standin_scenario s '"name": "s"'
    mesa_glthread=true STANDIN_LOG=$PWD/log exits 0 standin run s.json --quick -o out
    contains log gl0
}

test_compute_shaders_keep_to_the_devices_group_size() {
    SMALL_GROUPS=1 exits 0 saboteur verify "$small"/{balls,particles,asteroids,water}.json --filter '*compute*'
    equal "$(sed -n 's/^\[.*\] \([a-z]*\).* ok .*/\1/p' stderr | uniq | xargs)" 'balls particles asteroids water'
}

test_no_live_buffer_is_read_back() {
    READING_MOVES_BUFFERS=1 exits 0 saboteur verify "$small/balls.json" "$small/particles.json" --strict
}

test_the_highest_version_is_asked_for() {
    EXACT_VERSION=1 exits 0 saboteur devices --json
    holds stdout '.devices[0].gl_version | test("^4[.][5-6].0 as asked")'
}

test_workers_fit_the_gpus_memory() {
    standin_scenario s '"sweep": {"size": [1, 2, 3, 4]}'
    exits 0 standin run s.json --quick --set gpu_megabytes=800 -o out
    holds out/results.json '.cases | all(.gpu_bytes > 800 * 1048576) and (group_by(.heat) | all(length <= 2))'
}

test_auto_goes_by_speed_and_a_history_keeps_its_sizes() {
    standin_scenario s '"sweep": {"size": [1]}, "presets": {"large": {"sweep": {"size": [2]}}}'
    export force_gl_renderer=GPU
    exits 0 standin run s.json --quick --preset auto -o out
    # shellcheck disable=SC2016 # jq's variable
    holds out/results.json '.environment.timer_audit.pixels_a_microsecond as $speed
        | $speed > 0 and ([.cases[].id] == ["s/size=1"] or $speed >= 2000)'

    exits 0 standin run s.json --quick --preset large -o large
    exits 0 standin history add history large
    exits 0 standin run s.json --quick --preset auto --history history --filter '*=2' --force -o out
    holds out/results.json '[.cases[].id] == ["s/size=2"] and .settings.preset == "large"'
    exits 2 standin run s.json --preset huge -o none
    contains stderr 'they have large'
}

test_every_built_in_scenario_has_large_sizes_and_a_list_of_cases_to_verify() {
    equal "$(grep -L '"large"' "$ROOT"/scenarios/*/*.json)" ''
    sm4bench check "$ROOT/scenarios" --preset large | sort >offered
    sort "$ROOT/tests/large-cases.txt" >listed
    equal "$(comm -13 offered listed)" ''
    equal "$(cut -d / -f 1 listed | sort -u)" "$(cut -d / -f 1 offered | sort -u)"
}

# Root may open anything, unless it gives that up.
unprivileged() {
    if ((EUID == 0)); then
        setpriv --bounding-set=-dac_override,-dac_read_search "$@"
    else
        "$@"
    fi
}

test_a_gpu_that_cannot_be_used_is_named_with_the_reason() {
    unset LIBGL_ALWAYS_SOFTWARE
    export SYSTEM_ROOT=$PWD/root
    mkdir -p root/dev/dri root/sys/class/drm/renderD190/device
    touch root/dev/dri/renderD190 root/dev/nvidia0
    chmod 0 root/dev/dri/renderD190
    echo DRIVER=amdgpu >root/sys/class/drm/renderD190/device/uevent

    exits 0 unprivileged "$BUILD/tests/programs/saboteur" devices --json
    if jq -e 'all(.devices[]; .software)' stdout >/dev/null; then
        contains stderr '/dev/dri/renderD190 (amdgpu) cannot be used: you have no permission'
        contains stderr '10_nvidia.json, is missing'
        exits 0 saboteur run "$small/geometry-image.json" --quick -o out
        holds out/results.json 'any(.warnings[]; test("/dev/nvidia0"))'
    fi

    MESA_GL_VERSION_OVERRIDE=3.1 exits 4 sm4bench devices --backend egl
    contains stderr 'has OpenGL 3.1'
}

test_linuxs_sensors_give_the_clock_and_show_other_programs() {
    export SYSTEM_ROOT=$PWD/root force_gl_renderer=GPU
    local sensors=root/sys/class/drm/renderD128/device/hwmon/hwmon3
    mkdir -p $sensors
    echo 2100000000 >$sensors/freq1_input
    echo 61000 >$sensors/temp1_input
    exits 0 saboteur run "$small/geometry-image.json" --quick --force -o out
    holds out/results.json '.gpu_state.after == {clock_mhz: 2100, temperature_c: 61} and all(.warnings[]; test("fell|Another") | not)'

    echo 45 >$sensors/../../gpu_busy_percent
    exits 0 saboteur run "$small/geometry-image.json" --quick --force -o out
    contains stderr 'Another program uses this GPU: it was 45% busy'
}

test_a_counter_that_ignores_instances_is_not_used() {
    COUNT_ONE_INSTANCE=1 exits 0 saboteur devices --json
    holds stdout '.devices[0].counts_primitives == false'
    exits 0 saboteur devices --json
    holds stdout '.devices[0].counts_primitives'
}

test_mesas_performance_messages_warn_and_nvidias_routine_ones_do_not() {
    local one=("$small/bezier.json" --filter '*cpu*' --strict)

    PERFORMANCE_MESSAGE=7 exits 3 saboteur verify "${one[@]}"
    contains stderr 'the driver warns: a slow path'
    PERFORMANCE_MESSAGE='131218 medium' exits 0 saboteur verify "${one[@]}"
    PERFORMANCE_MESSAGE='131186 medium' exits 3 saboteur verify "${one[@]}"
}

test_a_reset_in_the_audit_is_named() {
    GPU_RESETS=1 exits 4 saboteur devices
    contains stderr 'the GPU was reset'
    lacks stderr libegl1
}
