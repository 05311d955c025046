#!/bin/sh
# Installs the Debian packages that are missing for some groups, or elsewhere says what they are.
# Usage: setup.sh build|run|test|chips|lint|sanitize|deb|bundle|drivers|slurm|latex|peers|piglit...
set -eu

# Debian has one from release 13 on.
has_shim_package() {
    ! grep -qx 'VERSION_CODENAME=bookworm' /etc/os-release 2>/dev/null
}

packages_of() {
    case $1 in
    build) echo gcc libc6-dev make pkg-config libepoxy-dev libglfw3-dev libcjson-dev libcglm-dev libpng-dev libjpeg-dev libexpat1-dev ;;
    run) echo libegl1 libegl-mesa0 libgl1 libgles2 libgl1-mesa-dri gnuplot-nox fonts-dejavu-core ;;
    test) echo libcmocka-dev mesa-vulkan-drivers libglx-mesa0 apitrace xvfb xauth jq libxml2-utils glslang-tools procps bsdutils git ;;
    chips) has_shim_package && echo mesa-drm-shim || echo debian-archive-keyring ;;
    lint) echo clang clang-format clang-tidy shellcheck ;;
    sanitize) echo clang libclang-rt-dev ;;
    deb) echo dpkg-dev binutils ;;
    drivers) echo virgl-server debootstrap util-linux ;;
    latex) echo texlive-latex-base texlive-latex-recommended poppler-utils ;;
    peers) echo glmark2-x11 time ;;
    slurm) echo slurmctld slurmd slurm-client munge ;;
    bundle) echo binutils ;;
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

sudo=

# need_root COMMAND: sets $sudo, or says what root has to run.
need_root() {
    [ "$(id -u)" -ne 0 ] || return 0
    sudo=sudo
    command -v sudo >/dev/null && return
    echo "Packages are missing, and there is no sudo. As root, run: $1" >&2
    exit 1
}

install_missing() {
    set --
    for package in $wanted; do
        is_present "$package" || set -- "$@" "$package"
    done
    [ $# -gt 0 ] || return 0

    need_root "apt-get install $*"
    echo "Installing${sudo:+ with sudo}: $*" >&2
    $sudo apt-get update -qq || echo "Going on with the package lists as they are." >&2
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >&2
}

# The shims of bookworm-backports serve Debian 12's own Mesa, but the package would replace it.
unpack_shims() {
    folder=/usr/local/lib/sm4bench
    [ ! -e "$folder/libamdgpu_noop_drm_shim.so" ] || return 0

    need_root "$0 chips"
    unpacked=$(mktemp -d)
    trap 'rm -rf "$unpacked"' EXIT
    "$(dirname "$0")/unpack-package.sh" bookworm-backports "$unpacked" mesa-drm-shim
    $sudo install -D -m 644 -t "$folder" "$unpacked"/usr/lib/*/*_drm_shim.so
}

install_missing
case " $* " in *' chips '*) has_shim_package || unpack_shims ;; esac
