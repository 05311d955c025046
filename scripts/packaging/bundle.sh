#!/usr/bin/env bash
# Builds BUILD/sm4bench-VERSION-linux-ARCH.tar.gz, which needs only a C library and a GL driver.
# Usage: bundle.sh BUILD VERSION        (`make bundle` calls it)
#
# The C library's headers, and all libraries but cJSON, are conda-forge's, which are made for old systems.
# A driver may itself use expat, zlib or libpng, so those are linked statically and cannot shadow its own.
set -euo pipefail
cd "$(dirname "$0")/../.."

oldest_glibc=2.17
machine=$(uname -m)
name=sm4bench-$2-linux-$machine
mkdir -p "$1/bundle"
work=$(realpath "$1/bundle")
conda=$work/conda
top=$work/$name
linked=$top/lib/sm4bench

give_up() {
    echo "bundle.sh: $1" >&2
    exit 1
}

fetch() {
    local platform=linux-${machine/x86_64/64}

    [[ ! -e $conda/.complete ]] || return 0
    command -v micromamba >/dev/null || give_up "the bundle needs micromamba, to fetch libraries from conda-forge"
    micromamba create --yes --quiet --prefix "$conda" --override-channels --channel conda-forge \
        "sysroot_$platform=$oldest_glibc" epoxy glfw libpng libjpeg-turbo expat zlib libglvnd libegl libopengl libgles
    touch "$conda/.complete"
}

# As it was published: an installed library has this folder's path written into it.
package_folder() {
    sed -n 's/.*"extracted_package_dir": "\(.*\)",/\1/p' "$conda/conda-meta/$1"-[0-9]*.json
}

build() {
    local sysroot=$conda/$machine-conda-linux-gnu/sysroot header

    mkdir -p "$work/include"
    for header in cglm:cglm libcjson:cjson; do
        ln -sfn "$(pkg-config --variable=includedir "${header%:*}")/${header#*:}" "$work/include"
    done

    # shellcheck disable=SC2016 # make's and the loader's own variables
    ${MAKE:-make} BUILD="$work/objects" \
        CFLAGS="-O2 --sysroot=$sysroot -B$sysroot/usr/lib64" \
        PACKAGE_CFLAGS="-isystem $work/include -isystem $work/include/cjson -isystem $conda/include" \
        LDFLAGS="-s -L$sysroot/usr/lib64 -L$sysroot/lib64 "'-Wl,--enable-new-dtags,-rpath,\$$ORIGIN/../lib/sm4bench:\$$ORIGIN' \
        CORE_LIBS="$cjson $(echo "$conda"/lib/lib{png16.a,z.a,expat.a,jpeg.so}) -ldl -lm -pthread" \
        EPOXY_LIBS="$conda/lib/libepoxy.so" GL_LIBS="$conda/lib/libepoxy.so $conda/lib/libglfw.so"
}

# carry FOLDER LIBRARY: under the name that it is linked by.
carry() {
    install -D -m 644 "$2" "$1/$(objdump -p "$2" | awk '$1 == "SONAME" { print $2 }')"
}

add_libraries() {
    local entry

    carry "$linked" "$cjson"
    for entry in epoxy:libepoxy.so.0 glfw:libglfw.so.3 libjpeg-turbo:libjpeg.so.8; do
        carry "$linked" "$(package_folder "${entry%:*}")/lib/${entry#*:}"
    done
    for entry in libglvnd:libGLdispatch.so.0 libegl:libEGL.so.1 libopengl:libOpenGL.so.0 libgles:libGLESv2.so.2; do
        carry "$linked/glvnd" "$(package_folder "${entry%:*}")/lib/${entry#*:}"
    done
    for entry in 10_nvidia 50_mesa; do
        printf '{"file_format_version": "1.0.0", "ICD": {"library_path": "libEGL_%s.so.0"}}\n' "${entry#*_}" >"$linked/glvnd/$entry.json"
    done
}

# cglm is compiled in. Where the system is not Debian, the two licences lie elsewhere.
add_licences() {
    local package found

    mkdir -p "$top/licences"
    for package in epoxy glfw libjpeg-turbo libpng zlib expat libglvnd; do
        cp -r "$(package_folder $package)/info/licenses" "$top/licences/$package"
    done
    for package in cjson cglm; do
        found=$(find -L /usr/share/doc/lib$package-dev/copyright /usr/share/licenses/$package*/* -maxdepth 0 -print -quit 2>/dev/null) || true
        [[ -n $found ]] || give_up "cannot find the licence of $package"
        install -D -m 644 -t "$top/licences/$package" "$found"
    done
}

verify() {
    local newest

    newest=$(find "$top/bin" "$top/lib" -type f ! -name '*.json' -exec objdump -T {} + | grep -o 'GLIBC_[0-9][0-9.]*' | sort -uV | tail -n 1)
    printf '%s\n' "${newest#GLIBC_}" $oldest_glibc | sort -C -V || give_up "a part of it needs $newest; this system's cJSON may be too new"
    ! objdump -T "$top/bin/sm4bench" | grep -E ' (XML_|png_|inflate|deflate)' || give_up "it would shadow a library of the driver's"
}

cjson=$(pkg-config --variable=libdir libcjson)/libcjson.so
fetch
build

rm -rf "$top"
install -D -t "$top/bin" "$work/objects/sm4bench"
install -D -m 644 -t "$linked" "$work/objects/libsm4bench-preload.so"
install -t "$top" scripts/first-run.sh scripts/nightly.sh
cp -r README.md docs examples "$top"
add_libraries
add_licences
verify

tar --create --gzip --file "$1/$name.tar.gz" --sort=name --owner=0 --group=0 --numeric-owner --mode=go+rX -C "$work" "$name"
echo "$1/$name.tar.gz: $(($(wc -c <"$1/$name.tar.gz") / 1000)) kB"
