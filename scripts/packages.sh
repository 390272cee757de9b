# shellcheck shell=bash
# What Terrane needs from the system, and how to get it. The other scripts source this file.

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
tools_folder=$checkout/build-tools # tests/support/tools.py looks here too

# Each row holds a group, a Debian package, and how to tell that it is there. Looking for the thing
# itself works on any system, and accepts a tool that came from elsewhere, such as a newer Node.js.
#
# No row may install a service. A "tool" comes in a package that would start one, so it is unpacked
# into build-tools/ instead, from the first of its packages that holds it. dbus-x11 is there since
# Chromium needs some session bus, and apt's own choice brings systemd and a system bus.
package_table() {
    cat <<'TABLE'
build   gcc                    program cc
build   libc6-dev              header  stdio.h
build   make                   program make
build   cmake                  program cmake
build   pkg-config             program pkg-config
build   nodejs                 program node
build   npm                    program npm
build   libmicrohttpd-dev      library libmicrohttpd
build   libjansson-dev         library jansson
build   libpng-dev             library libpng
build   zlib1g-dev             library zlib
build   libjpeg-dev            library libjpeg
build   libsqlite3-dev         library sqlite3
build   libtiff-dev            library libtiff-4
faster  libisal-dev            library libisal
test    libcmocka-dev          library cmocka
test    git                    program git
test    python3                python  unittest
test    python3-numpy          python  numpy
test    python3-scipy          python  scipy
test    python3-pil            python  PIL
test    python3-yaml           python  yaml
test    python3-jsonschema     python  jsonschema
test    python3-gdal           python  osgeo
test    gdal-bin               program gdal_translate
test    ferret-datasets        debian  ferret-datasets
test    dbus-x11               program dbus-daemon
test    chromium               program chromium
test    godot3-server          program godot3-server
test    nginx,nginx-core       tool    nginx
test    promtool,prometheus    tool    promtool
test    dpkg-dev               debian  dpkg-dev
test    file                   program file
lint    clang                  program clang
lint    clang-format           program clang-format
lint    clang-tidy             program clang-tidy
lint    shellcheck             program shellcheck
lint    flake8                 program flake8
ci      libclang-rt-dev        debian  libclang-rt-dev
golden  clang                  program clang
golden  gcc-aarch64-linux-gnu  program aarch64-linux-gnu-gcc
golden  libc6-dev-arm64-cross  debian  libc6-dev-arm64-cross
golden  qemu-user              program qemu-aarch64
bench   python3-numpy          python  numpy
bench   python3-pil            python  PIL
bench   nginx,nginx-core       tool    nginx
bench   wrk                    program wrk
image   buildah                program buildah
image   mmdebstrap             program mmdebstrap
image   curl                   program curl
image   jq                     program jq
TABLE
}

has_program() { PATH=$PATH:/usr/sbin command -v "$1"; }
has_tool() { [[ -x $tools_folder/$1 ]] || has_program "$1"; }
has_header() { cc -E - <<<"#include <$1>"; }
has_library() { pkg-config --exists "$1"; }
has_python() { PATH=/usr/bin:$PATH python3 -c "import $1"; }
has_debian() { ! command -v dpkg-query || [[ $(dpkg-query -Wf '${db:Status-Status}' "$1") == installed ]]; }

# missing_rows GROUP...
# Prints the package, kind and name of each thing that the groups lack.
missing_rows() {
    local group package kind name
    package_table | while read -r group package kind name; do
        if [[ " $* " == *" $group "* ]] && ! "has_$kind" "$name" &>/dev/null; then
            echo "$package $kind $name"
        fi
    done | sort -u
}

# missing_packages GROUP...
missing_packages() {
    local package kind
    missing_rows "$@" | while read -r package kind _; do
        [[ $kind == tool ]] || echo "$package"
    done
}

# Other systems with apt lack some of these names, or mean something else by them: Ubuntu's
# Chromium installs snapd.
is_debian() {
    # shellcheck source=/dev/null
    (source "${OS_RELEASE_FILE:-/etc/os-release}" && [[ ${ID:-} == debian ]]) 2>/dev/null
}

can_install() { is_debian && command -v apt-get && { ((EUID == 0)) || command -v sudo; }; } >/dev/null

apt_as_root() {
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
    ((EUID == 0)) || apt=(sudo "${apt[@]}")
    "${apt[@]}" "$@"
}

apt_install() {
    # One unreachable third-party source fails the update, yet the install may not need it.
    apt_as_root update || true
    apt_as_root install -y --no-install-recommends "$@" >/dev/null
}

# install_packages GROUP...
install_packages() {
    local missing
    missing=$(missing_packages "$@" | xargs)
    [[ $missing ]] || return 0
    if can_install; then
        echo "Installing $missing" >&2
        # shellcheck disable=SC2086 # one word a package
        apt_install $missing && return 0
    elif [[ ! $(missing_packages "${@/faster/}") ]]; then
        echo "Going on without $missing, which would make PNG and gzip faster." >&2
        return 0
    fi
    echo "Install these packages (Debian's names), then run this again: $missing" >&2
    return 1
}

# unpack_tool PROGRAM PACKAGE,...
# Takes one program out of a package. That needs no root, and runs none of the package's scripts.
unpack_tool() (
    mkdir -p "$tools_folder" && work=$(mktemp -d "$tools_folder/unpacking.XXXXXX") || exit 1
    trap 'rm -rf "$work"' EXIT
    cd "$work" || exit 1
    for package in ${2//,/ }; do
        apt-get -qq download "$package" &>/dev/null || continue
        dpkg-deb --extract "$package"_*.deb . || continue
        for program in usr/{bin,sbin}/"$1"; do
            [[ -x $program ]] && mv "$program" "$tools_folder/" && exit 0
        done
    done
    exit 1
)

# unpack_tools GROUP...
unpack_tools() {
    local packages kind name status=0
    while read -r packages kind name; do
        [[ $kind == tool ]] || continue
        if has_program apt-get >/dev/null; then
            echo "Unpacking $name into $tools_folder" >&2
            unpack_tool "$name" "$packages" && continue
            # apt's lists may be too old to name a file that is still there.
            if can_install; then
                apt_as_root update || true
                unpack_tool "$name" "$packages" && continue
            fi
        fi </dev/null
        echo "Put the program $name on PATH or in $tools_folder, then run this again. Debian has" \
            "it in ${packages//,/ or }; no service needs to run." >&2
        status=1
    done < <(missing_rows "$@")
    return $status
}

# need_packages GROUP...
# Gets what the groups lack. Where it cannot, it names what is missing and fails, unless only the
# group "faster" is wanting.
need_packages() {
    install_packages "$@" && unpack_tools "$@"
}

# Fails unless Node.js is as new as "engines" in package.json asks.
need_recent_node() {
    local found oldest pattern='"node": *">=([0-9.]+)"'
    [[ $(<"$checkout/package.json") =~ $pattern ]] && oldest=${BASH_REMATCH[1]}
    found=$(node --version 2>/dev/null) || found=
    printf '%s\n' "$oldest" "${found#v}" | sort --version-sort --check=quiet && return 0
    echo "The tests and linters need Node.js $oldest or later, but \`node\` is ${found:-missing}." \
        "Put a newer one first on PATH, then run this again." >&2
    return 1
}

# Installs the npm packages of the tests and linters, unless they match the lock file already.
need_node_modules() {
    local stamp=node_modules/.terrane-dev-lock.json
    need_recent_node || return 1
    cmp -s package-lock.json $stamp && return 0
    npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error
    cp package-lock.json $stamp
}

core_count() { nproc 2>/dev/null || getconf _NPROCESSORS_ONLN; }
