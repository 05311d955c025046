#!/bin/sh
# Runs a program of this system on the libraries of another, such as a debootstrap folder. It is a
# wrapper for --a-wrap, --b-wrap and --reference-wrap, and has to run as root.
#
# Usage: in-root.sh FOLDER PROGRAM [ARGUMENT]...
#
# The program and the current folder appear in FOLDER under their own paths, and so do /dev, /proc
# and /sys, for this process alone.
set -eu

if [ $# -lt 2 ] || [ ! -d "$1" ]; then
    sed -n '2,/^set/s/^# \{0,1\}//p' "$0" >&2
    exit 2
fi
[ -n "${IN_OWN_MOUNTS:-}" ] || IN_OWN_MOUNTS=1 exec unshare --mount "$0" "$@"

root=$(realpath "$1")
program=$(realpath "$2")
shift 2

for folder in /dev /proc /sys "$PWD"; do
    [ "$folder" != / ] || continue
    mkdir -p "$root$folder"
    mount --rbind "$folder" "$root$folder"
done

if [ ! -e "$root$program" ]; then
    mkdir -p "$root$(dirname "$program")"
    touch "$root$program"
fi
mount --bind "$program" "$root$program"

unset IN_OWN_MOUNTS
exec chroot "$root" env -C "$PWD" "$program" "$@"
