# shellcheck shell=bash
# Each configuration has a shader cache of its own.

count_caches() {
    find cache/sm4bench -mindepth 1 -maxdepth 1 | wc -l
}

tiny() {
    exits 0 standin "$1" s.json --quick --processes 1 --set sleep_ms=1 --threshold 1000 --force -o out "${@:2}"
}

test_sides_and_driver_variables_each_get_a_warm_cache_away_from_the_users() {
    standin_scenario s '"name": "s"'
    export XDG_CACHE_HOME=$PWD/cache MESA_SHADER_CACHE_DIR=$PWD/own

    tiny ab
    equal "$(count_caches)" 2
    for cache in cache/sm4bench/*; do
        [[ -n $(find "$cache" -type f ! -name index) ]]
    done

    MESA_SHADER_CACHE_DIR=$PWD/another tiny run
    equal "$(count_caches)" 2
    LP_NATIVE_VECTOR_WIDTH=128 tiny run
    equal "$(count_caches)" 3

    # Only the worker can see what a wrapper sets.
    # shellcheck disable=SC2016
    echo 'LP_NATIVE_VECTOR_WIDTH=$(cat width) exec "$@"' >wrapper
    for width in 128 256; do
        echo $width >width
        tiny run --reference-wrap 'sh wrapper'
    done
    equal "$(count_caches)" 5
    equal "$(echo cache/* own* another*)" 'cache/sm4bench own* another*'
}

test_old_caches_are_removed_and_a_run_needs_none() {
    standin_scenario s '"name": "s"'
    mkdir -p cache/sm4bench/{00000000000000{10..49}/shaders,notes}
    touch -d 2020-01-01 cache/sm4bench/{notes,000000000000001?}

    XDG_CACHE_HOME=$PWD/cache tiny run
    equal "$(count_caches)" 33
    [[ -d cache/sm4bench/notes && -d cache/sm4bench/0000000000000020 ]]

    XDG_CACHE_HOME=$PWD/s.json MESA_SHADER_CACHE_DIR=$PWD/own tiny run
    [[ ! -e own ]]
}
