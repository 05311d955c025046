#!/bin/sh
# Makes a small Debian with its Mesa in a folder, from the mirror that this machine uses. As root.
# Usage: debian-root.sh FOLDER [RELEASE]     (the default is trixie: Debian 13, Mesa 25)
set -eu

folder=${1:?usage: debian-root.sh FOLDER [RELEASE]}
[ ! -e "$folder/.complete" ] || exit 0

"$(dirname "$0")/setup.sh" drivers
# shellcheck disable=SC2016 # these are apt's fields
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)

debootstrap --variant=minbase "${2:-trixie}" "$folder" ${mirror:+"$mirror"}
chroot "$folder" apt-get install -y -qq --no-install-recommends libegl1 libegl-mesa0 libgl1 libgl1-mesa-dri \
    libepoxy0 libglfw3 libcjson1 libjpeg62-turbo libpng16-16t64
touch "$folder/.complete"
