# shellcheck shell=bash
# Contexts, devices and the timer audit.

tiny=(sm4/grid --set size=16 --set width=64 --set height=48 --set technique=vtf-points)

test_the_audit_rejects_llvmpipes_timer() {
    exits 0 sm4bench devices --json
    holds stdout '.devices[0] | .software and (.timer_audit | .passed == false and (.loads | length) == 3)'
}

# The driver's name plays no part: it passes under llvmpipe's.
test_the_audit_accepts_zinks_timer() {
    use_driver zink
    force_gl_renderer=llvmpipe exits 0 sm4bench devices --json
    holds stdout '.devices[0] | .renderer == "llvmpipe" and .timer_audit.passed'
}

test_devices_shows_the_limits_beside_shader_model_4() {
    exits 0 sm4bench devices
    contains stdout 'a software renderer'
    grep -Eq '2D texture size +8192 +[0-9]+ +GL_MAX_TEXTURE_SIZE' stdout
}

test_a_device_is_chosen_by_number_or_name() {
    exits 0 sm4bench run "${tiny[@]}" --quick --device LLVMpipe -o out
    contains stderr 'software renderer'
    contains stderr 'Using the wall clock'
    exits 0 sm4bench devices --device 0
    exits 2 sm4bench run "${tiny[@]}" --device Voodoo -o none
    contains stderr llvmpipe
    [[ ! -e none ]]
}

test_without_gl_only_measuring_fails() {
    export __EGL_VENDOR_LIBRARY_FILENAMES=/nonexistent
    exits 4 sm4bench run "${tiny[@]}" -o out
    contains stderr 'no OpenGL 3.3 device'
    exits 4 sm4bench devices
    exits 4 sm4bench show "${tiny[@]}"
    exits 0 sm4bench check sm4
    exits 0 sm4bench report "$ROOT/results/example" -o report
}

test_a_driver_that_is_there_and_cannot_load_is_named_with_the_cause() {
    mkdir old none
    echo 'int nothing;' | cc -shared -x c - -o old/libstdc++.so.6
    [[ -n ${SANITIZED:-} ]] || {
        LD_LIBRARY_PATH=$PWD/old exits 4 sm4bench devices
        contains stderr 'cannot be loaded'
        contains stderr CXXABI
        lacks stderr 'install libegl1'
    }

    echo '{"file_format_version": "1.0.0", "ICD": {"library_path": "libEGL_gone.so.0"}}' >gone.json
    __EGL_VENDOR_LIBRARY_FILENAMES=$PWD/gone.json exits 4 sm4bench devices
    contains stderr 'gone.json names a library that cannot be loaded: libEGL_gone.so.0'
    __EGL_VENDOR_LIBRARY_DIRS=$PWD/none exits 4 sm4bench devices
    contains stderr 'libEGL_mesa.so.0 is installed, but EGL has no vendor file'

    use_driver zink
    VK_ICD_FILENAMES=$PWD/gone.json exits 4 sm4bench devices
    contains stderr 'no Vulkan driver works here'
    lacks stderr 'install libegl1'

    LIBGL_DRIVERS_PATH=$PWD/none GALLIUM_DRIVER=llvmpipe exits 4 sm4bench devices
    contains stderr 'install libegl1'
}

# Xvfb picks a free display and says which.
start_display() {
    Xvfb -displayfd 5 -screen 0 64x48x24 -fbdir . -nolisten tcp 5>display 2>/dev/null &
    trap 'kill $(jobs -p) 2>/dev/null; wait; rm -rf "$SCRATCH"' EXIT
    eventually test -s display
    DISPLAY=:$(cat display)
    export DISPLAY
}

screen_is_colourful() {
    (($(tail -c $((64 * 48 * 4)) Xvfb_screen0 | od -An -v -w4 -tx4 | sort -u | wc -l) > 30))
}

# This process has the driver in it, with its leaks.
test_glfw_measures_and_shows() {
    start_display
    exits 0 sm4bench run "${tiny[@]}" --quick --backend glfw -o out
    holds out/results.json '.environment.platform == "glfw" and .cases[0].status == "ok"'

    export ASAN_OPTIONS=$ASAN_OPTIONS:detect_leaks=0
    exits 0 sm4bench show "${tiny[@]}" --frames 3
    "$BUILD/sm4bench" show "${tiny[@]}" &
    eventually screen_is_colourful
}
