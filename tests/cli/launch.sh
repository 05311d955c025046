# shellcheck shell=bash disable=SC2016
# How workers are started, and what can happen to them and their driver meanwhile.

brief=(--quick --processes 1 --set sleep_ms=1)

# library FILE NUMBER: a library that does nothing, with a build id of its own.
library() {
    echo "int number = $2;" | cc -shared -fPIC -Wl,--build-id -x c -o "$1" -
}

# on_start NUMBER COMMAND: writes ./wrapper, which runs the command for that worker and all later.
# The first three list, probe and audit the devices.
on_start() {
    rm -f starts
    printf '#!/bin/sh\necho >>starts\n[ "$(wc -l <starts)" -lt %s ] || { %s; }\nexec "$@"\n' "$1" "$2" >wrapper
    chmod +x wrapper
}

test_a_place_that_no_driver_came_from_is_refused() {
    standin_scenario s '"name": "s"'
    mkdir empty lib
    ln -s "$(ldd "$BUILD/sm4bench" | awk '/libepoxy/ { print $3 }')" lib

    exits 2 standin ab s.json --a-env "LD_LIBRARY_PATH=$PWD/typo:$PWD/empty"
    contains stderr "nothing was loaded from $PWD/typo or $PWD/empty"
    LD_LIBRARY_PATH=lib exits 2 standin ab s.json --a-env LD_LIBRARY_PATH=typo:lib
    ASAN_OPTIONS=verify_asan_link_order=0 exits 2 standin ab s.json --a-env LD_PRELOAD=typo.so
    exits 2 standin ab s.json --a-env __EGL_VENDOR_LIBRARY_FILENAMES=typo.json
    exits 2 standin ab s.json --a-env VK_ICD_FILENAMES=/usr/share/vulkan/icd.d
    exits 2 standin ab s.json --a-wrap 'env LD_LIBRARY_PATH=typo'
    exits 2 standin run s.json --reference-env LD_LIBRARY_PATH=lib --reference-wrap 'env -C empty' -o out
    [[ ! -e out ]]

    exits 2 standin ab s.json --a-env LD_LIBRARY_PATH=spare:lib --b-env LD_LIBRARY_PATH=typo \
        --a-env __EGL_VENDOR_LIBRARY_DIRS=empty:/usr/share/glvnd/egl_vendor.d
    equal "$(grep 'nothing was loaded' stderr | cut -d : -f 1)" LD_LIBRARY_PATH=typo
}

test_variables_get_past_a_wrapper_that_resets_them() {
    standin_scenario s '"name": "s"'
    cat >reset <<'END'
#!/bin/sh
sh -c 'echo $$ >pid; exec env -i GLIBC_TUNABLES=glibc.malloc.perturb=0 "$@"' sh "$@" | {
    dd bs=1 count=1 status=none
    tr '\0' '\n' <"/proc/$(cat pid)/environ" >seen
    cat
} 2>/dev/null
END
    chmod +x reset
    LD_LIBRARY_PATH=/inherited exits 0 standin run s.json "${brief[@]}" --reference-wrap ./reset \
        --reference-env force_gl_renderer=renamed --reference-env 'ODD=a "b" $c' -o out
    holds out/results.json '.reference | .renderer == "renamed" and (.variables | has("LD_LIBRARY_PATH") | not)'
    contains seen 'ODD=a "b" $c'
    contains seen LIBGL_ALWAYS_SOFTWARE=1
    contains seen glibc.malloc.hugetlb=1
    contains seen glibc.malloc.perturb=0
    lacks seen /inherited
}

test_a_run_stops_when_its_driver_is_replaced_and_keeps_what_it_has() {
    standin_scenario one '"name": "one"'
    standin_scenario two '"name": "two"'
    export ASAN_OPTIONS=$ASAN_OPTIONS:verify_asan_link_order=0
    library libgallium-part.so 1
    library next.so 2
    local run=(standin run one.json two.json "${brief[@]}" --reference-wrap ./wrapper
        --reference-env "LD_PRELOAD=$PWD/libgallium-part.so")

    on_start 5 '[ ! -e next.so ] || mv next.so libgallium-part.so'
    exits 4 "${run[@]}" -o out
    contains stderr 'the driver was replaced during the run'
    holds out/results.json '.complete == false and [.cases[] | .id, .status] == ["one", "ok"]'

    on_start 4 'export __EGL_VENDOR_LIBRARY_FILENAMES=/nonexistent'
    exits 4 "${run[@]}" -o removed
    contains stderr 'the driver no longer starts'
    holds removed/results.json '.cases == []'
}

test_a_run_with_a_wrapper_outlives_a_reinstall_or_says_why_not() {
    standin_scenario s '"name": "s"'
    cp "$BUILD/tests/programs/standin" program
    local run=(./program run s.json "${brief[@]}" --processes 2 --reference-wrap ./wrapper --force -o out)

    on_start 4 'cp program new && mv new program'
    exits 0 "${run[@]}"
    holds out/results.json '.cases[0].reference.processes == 2'

    on_start 4 'cp /bin/false new && mv new program'
    exits 4 "${run[@]}"
    contains stderr 'program: the program was replaced'
}

# suspended_run WHOM: stops the scheduler, its worker or both for longer than the time limit,
# in the middle of a sample.
suspended_run() {
    standin_scenario s '"name": "s"'
    STANDIN_LOG=$PWD/log "$BUILD/tests/programs/standin" run s.json --quick --set sleep_ms=100 --timeout 0.7 -o out >/dev/null 2>&1 &
    local scheduler=$! stopped
    until [[ -s log ]]; do
        kill -0 "$scheduler"
        sleep 0.01
    done

    stopped=("$(awk 'NR == 1 { print $3 }' log)")
    [[ $1 == worker ]] || stopped+=("$scheduler")
    kill -STOP "${stopped[@]}"
    sleep 1.2
    kill -CONT "${stopped[@]}"
    wait "$scheduler"
    holds out/results.json '.cases[0] | .status == "ok" and (.samples.wall_ms | length >= 2 and max < 1200)'
}

test_a_sample_is_taken_again_if_the_run_is_suspended() {
    suspended_run both
}

test_a_sample_is_taken_again_if_its_worker_alone_is_suspended() {
    suspended_run worker
}

test_a_run_needs_no_standard_streams() {
    standin_scenario s '"name": "s"'
    standin run s.json "${brief[@]}" -o out <&- >&- 2>&-
    holds out/results.json '.complete and .cases[0].status == "ok"'
}

test_a_display_that_hangs_is_given_up() {
    "$BUILD/tests/programs/mute_display" >display &
    trap 'kill $(jobs -p); rm -rf "$SCRATCH"' EXIT
    eventually test -s display
    DISPLAY=:$(cat display)
    export DISPLAY

    unset LIBGL_ALWAYS_SOFTWARE
    exits 0 sm4bench devices --json
    holds stdout '(.devices | length > 0) and (any(.devices[]; .software | not) or any(.unusable[]; test("does not answer")))'
}
