#!/usr/bin/env bash
# The bundle's first-run.sh as a user without root, in systems that have nothing but Mesa:
#
#   old      glibc 2.17 and a current Mesa from conda-forge, without glvnd or a vendor file
#   debian   Debian 13, with the packages of its Mesa alone
#
# It runs as root, to make them. The arguments are SECONDS (60) and the systems.
set -euo pipefail
cd "$(dirname "$0")/.."

build=$(realpath "${BUILD:-build}")
seconds=${1:-60}
systems=${2:-old debian}
make bundle BUILD="$build"
scripts/setup.sh drivers
bundle=$(echo "$build"/sm4bench-*-linux-*.tar.gz)
(($(wc -c <"$bundle") <= 25000000))

make_debian() {
    # shellcheck disable=SC2016 # apt's field
    debootstrap --variant=minbase --include=libegl-mesa0,libgl1-mesa-dri trixie "$1" \
        "$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)" >/dev/null
}

make_old() {
    micromamba create --yes --quiet --prefix "$1/usr" --override-channels --channel conda-forge \
        sysroot_linux-64=2.17 mesalib bash coreutils grep sed tar gzip
    cp -a "$1"/usr/*-conda-linux-gnu/sysroot/lib64/. "$1/lib64"
    rm -rf "$1"/usr/lib/lib{EGL,GLdispatch}.so.* "$1/usr/share/glvnd" "$1/usr/lib64"
    ln -s lib "$1/usr/lib64"
    ln -s usr/bin "$1/bin"
    ln -sf bash "$1/usr/bin/sh"
    mkdir -p "$(dirname "$1$1")"
    ln -s / "$1$1"
}

# as_nobody ROOT COMMAND...: without a network, a home or any variable.
as_nobody() {
    # shellcheck disable=SC2016
    unshare --mount --net sh -ec '
        mkdir -p "$0/dev" "$0/proc"
        mount --rbind /dev "$0/dev"
        mount --rbind /proc "$0/proc"
        exec chroot --userspec=65534:65534 "$0" /usr/bin/env -i -C "/some place" PATH=/usr/bin "$@"' "$@"
}

for system in $systems; do
    root=$build/bare-$system
    place="$root/some place"
    [[ -e $root/.complete ]] || { rm -rf "$root" && "make_$system" "$root" && touch "$root/.complete"; }

    rm -rf "$place"
    install -d -o 65534 "$place"
    cp "$bundle" "$place/bundle.tar.gz"
    as_nobody "$root" tar -xzf bundle.tar.gz --strip-components=1

    start=$SECONDS
    as_nobody "$root" ./first-run.sh out "$seconds"
    ((SECONDS - start <= seconds))
    (($(wc -c <"$place/out/sm4bench-first-run.tar.gz") < 15000000))

    rm -rf "$build/first-run"
    mkdir "$build/first-run"
    tar -xzf "$place/out/sm4bench-first-run.tar.gz" -C "$build/first-run" --strip-components=1
    ls "$build"/first-run/sm4/frames/*.png >/dev/null
    "$build/sm4bench" report "$build/first-run/sm4" -o "$build/first-run/report" >/dev/null
    grep -q 'VTF points' "$build/first-run/report/tables/grid.tex"
    echo "ok: $system, in $((SECONDS - start)) s"
done
