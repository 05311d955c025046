# shellcheck shell=bash
# Installing, packing and setting up.

make_here() {
    # The tests have their own build, which this must not start again with other flags.
    make -s -C "$ROOT" -o "$BUILD/sm4bench" BUILD="$BUILD" "$@" >/dev/null
}

test_an_installed_program_works_anywhere_and_uninstalls_cleanly() {
    make_here install PREFIX=/opt/x DESTDIR="$PWD/a stage"
    local prefix="$PWD/a stage/opt/x"
    contains "$prefix/share/man/man1/sm4bench.1" 'history accept'
    [[ -s $prefix/share/bash-completion/completions/sm4bench && -s $prefix/share/doc/sm4bench/docs/method.md ]]

    exits 0 "$prefix/bin/sm4bench" run sm4/geometry-image --set size=17 --quick -o out
    exits 0 "$prefix/bin/sm4bench" report out -o out
    exits 0 "$prefix/bin/sm4bench" verify --program "$BUILD/tests/programs/apps/pinwheel"

    touch "$prefix/share/doc/sm4bench/mine"
    make_here uninstall PREFIX=/opt/x DESTDIR="$PWD/a stage"
    equal "$(find 'a stage' -type f -printf '%f')" mine
}

test_the_source_package_holds_the_whole_tree() {
    make -s -C "$ROOT" dist BUILD="$PWD" >/dev/null
    tar -xzf sm4bench-*.tar.gz
    diff -r "$ROOT" sm4bench-*/ -x .git -x build -x results -x 'out*'
    diff -r "$ROOT/results/published" sm4bench-*/results/published
}

# fake NAME BODY: a command in ./bin that logs its call.
fake() {
    mkdir -p bin
    printf '#!/bin/sh\necho "%s $*" >>"%s/calls"\n%s\n' "$1" "$PWD" "${2:-}" >"bin/$1"
    chmod +x "bin/$1"
}

set_up() {
    rm -f calls
    exits "$1" env PATH="$PWD/bin" "$ROOT/scripts/setup.sh" build
}

test_setup_installs_only_what_is_missing_and_uses_sudo_only_if_not_root() {
    fake id 'echo 0'
    ln -s "$(command -v grep)" "$(command -v env)" bin
    set_up 0
    contains stderr 'not a Debian system'
    contains stderr libepoxy-dev

    fake apt-get
    fake dpkg-query 'case $* in *cglm*) exit 1 ;; *) echo install ok installed ;; esac'
    set_up 0
    contains stderr 'Installing: libcglm-dev'
    contains calls 'apt-get install -y -qq --no-install-recommends libcglm-dev'

    fake id 'echo 1000'
    set_up 1
    contains stderr 'As root, run: apt-get install libcglm-dev'
    fake sudo
    set_up 0
    contains calls 'sudo env DEBIAN_FRONTEND=noninteractive apt-get install'

    fake dpkg-query 'echo install ok installed'
    set_up 0
    lacks calls apt-get
}

build_object() {
    MAKEFLAGS='' make -C "$ROOT" BUILD="$PWD" "$PWD/harness/program.o" "CFLAGS=$1"
}

test_other_flags_build_again_and_fast_math_is_refused() {
    exits 0 build_object "-O0 -DQUOTED='\"a b\"'"
    exits 0 build_object "-O0 -DQUOTED='\"a b\"'"
    lacks stdout 'CC '
    exits 2 build_object '-O2 -ffast-math'
    contains stderr 'needs NaN'
}
