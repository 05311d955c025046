#!/bin/sh
# Installs the Debian packages that are missing for some groups, or elsewhere says what they are.
# Usage: setup.sh build|run|test|lint|sanitize|deb|drivers|peers|piglit...
set -eu

packages_of() {
    case $1 in
    build) echo gcc libc6-dev make pkg-config libepoxy-dev libglfw3-dev libcjson-dev libcglm-dev libpng-dev libjpeg-dev libassimp-dev ;;
    run) echo libegl1 libegl-mesa0 libgl1 libgl1-mesa-dri gnuplot-nox fonts-dejavu-core ;;
    test) echo libcmocka-dev mesa-vulkan-drivers libglx-mesa0 xvfb xauth jq libxml2-utils glslang-tools procps bsdutils git ;;
    lint) echo clang clang-format clang-tidy shellcheck ;;
    sanitize) echo clang libclang-rt-dev ;;
    deb) echo dpkg-dev binutils ;;
    drivers) echo virgl-server debootstrap util-linux ;;
    peers) echo glmark2-x11 time ;;
    piglit) echo piglit ;;
    *) echo "setup.sh: unknown group $1" >&2 && exit 2 ;;
    esac
}

is_present() {
    # Any of Debian's three gnuplot packages will do, and they conflict with each other.
    [ "$1" = gnuplot-nox ] && command -v gnuplot >/dev/null && return
    dpkg-query -W -f '${Status}\n' "$1" 2>/dev/null | grep -q 'ok installed'
}

wanted=
for group in "$@"; do
    wanted="$wanted $(packages_of "$group")"
done

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This is not a Debian system, so nothing is installed. It needs its equivalents of:" >&2
    echo "$wanted" >&2
    exit 0
fi

set --
for package in $wanted; do
    is_present "$package" || set -- "$@" "$package"
done
[ $# -gt 0 ] || exit 0

sudo=
if [ "$(id -u)" -ne 0 ]; then
    sudo=sudo
    if ! command -v sudo >/dev/null; then
        echo "Packages are missing, and there is no sudo. As root, run: apt-get install $*" >&2
        exit 1
    fi
fi

echo "Installing${sudo:+ with sudo}: $*" >&2
$sudo apt-get update -qq || echo "Going on with the package lists as they are." >&2
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >&2
