#!/bin/sh
# Packs the tree that `make deb` installed under WORK/debian/sm4bench.
# Usage: deb.sh WORK VERSION OUTPUT_FOLDER
set -eu

work=$1
version=$2
root=$work/debian/sm4bench
architecture=$(dpkg --print-architecture)
maintainer="${DEBFULLNAME:-sm4bench maintainers} <${DEBEMAIL:-sm4bench@example.invalid}>"

strip --strip-unneeded "$root/usr/bin/sm4bench" "$root/usr/lib/sm4bench/libsm4bench-preload.so"
gzip -9n "$root/usr/share/man/man1/sm4bench.1"
mkdir -p "$root/DEBIAN"
find "$root" -type d -exec chmod 755 {} +

# dpkg-shlibdeps finds what is linked. EGL and GL are loaded at run time, so those are listed.
printf 'Source: sm4bench\n\nPackage: sm4bench\nArchitecture: any\n' >"$work/debian/control"
linked=$(cd "$work" && dpkg-shlibdeps -O debian/sm4bench/usr/bin/sm4bench)

cat >"$root/DEBIAN/control" <<END
Package: sm4bench
Version: $version
Architecture: $architecture
Maintainer: $maintainer
Installed-Size: $(du -sk "$root/usr" | cut -f1)
Depends: ${linked#shlibs:Depends=}, libegl1, libgl1, libgl1-mesa-dri, gnuplot-nox | gnuplot
Recommends: fonts-dejavu-core
Suggests: apitrace, mesa-vulkan-drivers, git, jq
Section: graphics
Priority: optional
Description: headless OpenGL benchmark harness
 Times rendering techniques on any OpenGL 3.3 driver, recreates the tables and
 graphs of five Shader Model 3 and 4 papers, and tracks regressions.
END

dpkg-deb --root-owner-group --build "$root" "$3/sm4bench_${version}_$architecture.deb"
