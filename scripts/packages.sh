# shellcheck shell=bash
# What Terrane needs from the system, and how to get it. The other scripts source this file.

# Each row holds a group, a Debian package, and how to tell that it is there. Looking for the thing
# itself works on any system, and accepts a tool that came from elsewhere, such as a newer Node.js.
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
faster  libisal-dev            library libisal
test    libcmocka-dev          library cmocka
test    git                    program git
test    python3                python  unittest
test    python3-numpy          python  numpy
test    python3-pil            python  PIL
test    python3-yaml           python  yaml
test    python3-jsonschema     python  jsonschema
test    python3-gdal           python  osgeo
test    gdal-bin               program gdal_translate
test    chromium               program chromium
test    godot3-server          program godot3-server
test    nginx                  program nginx
test    prometheus             program promtool
test    dpkg-dev               debian  dpkg-dev
test    file                   program file
lint    clang                  program clang
lint    clang-format           program clang-format
lint    clang-tidy             program clang-tidy
lint    shellcheck             program shellcheck
ci      libclang-rt-dev        debian  libclang-rt-dev
golden  clang                  program clang
golden  gcc-aarch64-linux-gnu  program aarch64-linux-gnu-gcc
golden  libc6-dev-arm64-cross  debian  libc6-dev-arm64-cross
golden  qemu-user              program qemu-aarch64
bench   python3-numpy          python  numpy
bench   python3-pil            python  PIL
bench   nginx                  program nginx
bench   wrk                    program wrk
image   buildah                program buildah
image   mmdebstrap             program mmdebstrap
image   curl                   program curl
image   jq                     program jq
TABLE
}

has_program() { PATH=$PATH:/usr/sbin command -v "$1"; }
has_header() { echo "#include <$1>" | cc -E -; }
has_library() { pkg-config --exists "$1"; }
has_python() { PATH=/usr/bin:$PATH python3 -c "import $1"; }
has_debian() { ! command -v dpkg-query || [[ $(dpkg-query -Wf '${db:Status-Status}' "$1") == installed ]]; }

# missing_packages GROUP...
missing_packages() {
    local group package kind name
    package_table | while read -r group package kind name; do
        if [[ " $* " == *" $group "* ]] && ! "has_$kind" "$name" &>/dev/null; then
            echo "$package"
        fi
    done | sort -u
}

can_install() { command -v apt-get && { ((EUID == 0)) || command -v sudo; }; } >/dev/null

apt_install() {
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
    ((EUID == 0)) || apt=(sudo "${apt[@]}")
    # One unreachable third-party source fails the update, yet the install may not need it.
    "${apt[@]}" update || true
    "${apt[@]}" install -y --no-install-recommends "$@" >/dev/null
}

# need_packages GROUP...
# Installs what the groups lack. Where it cannot, it names the packages and fails, unless only the
# group "faster" is wanting.
need_packages() {
    local missing
    missing=$(missing_packages "$@" | xargs)
    [[ $missing ]] || return 0
    if can_install; then
        echo "Installing $missing" >&2
        # shellcheck disable=SC2086 # one word a package
        apt_install $missing && return 0
    elif [[ ! $(missing_packages "${@/faster/}") ]]; then
        echo "Going on without $missing, which would make PNG tiles faster." >&2
        return 0
    fi
    echo "Install these packages (Debian's names), then run this again: $missing" >&2
    return 1
}

# Installs the npm packages of the tests and linters, unless they match the lock file already.
need_node_modules() {
    local stamp=node_modules/.terrane-dev-lock.json
    cmp -s package-lock.json $stamp && return 0
    npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error
    cp package-lock.json $stamp
}

core_count() { nproc 2>/dev/null || getconf _NPROCESSORS_ONLN; }
