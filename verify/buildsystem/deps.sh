#!/bin/sh
# usage: deps.sh [ci]
# Installs what is missing to build, report and test; with `ci`, also what .ci/run needs.
set -eu

compiler() {
    # shellcheck disable=SC2086 # each may have several words
    ${CC:-cc} ${CPPFLAGS:-} ${LDFLAGS:-} "$@"
}

has_program() {
    command -v "$1" >/dev/null 2>&1
}

# shellcheck source=verify/buildsystem/probe.sh
. "$(dirname "$0")/probe.sh"

packages=
want() {
    packages="$packages $*"
}

has_library stdio.h || want gcc libc6-dev
has_program "${CXX:-c++}" || want g++
has_library gmp.h -lgmp || want libgmp-dev
has_library mpfr.h -lmpfr || want libmpfr-dev
arb_flags >/dev/null || want ARB
has_library jansson.h -ljansson || want libjansson-dev
has_library cmocka.h -lcmocka || want libcmocka-dev
has_program gnuplot || want gnuplot-nox fonts-dejavu-core
has_program jq || want jq
has_program nm || want binutils
has_program pgrep || want procps
if [ "${1:-}" = ci ]; then
    for program in clang clang-format clang-tidy shellcheck parallel chromium cmake rustc; do
        has_program $program || want $program
    done
    has_program glslangValidator || want glslang-tools
    has_program xmllint || want libxml2-utils
    [ -e /usr/share/i18n/locales/de_DE ] || want locales
    has_library sleef.h -lsleef || want libsleef-dev
    (CC=clang has_library stdio.h -fsanitize=address) || want libclang-rt-dev
    [ -e /usr/include/xsimd ] || want libxsimd-dev
    [ -e /usr/include/hwy ] || want libhwy-dev
    if [ "$(uname -m)" = x86_64 ]; then
        has_program aarch64-linux-gnu-gcc || want gcc-aarch64-linux-gnu libc6-dev-arm64-cross
    fi
    has_program qemu-arm || want qemu-user
    has_program arm-none-eabi-gcc || want gcc-arm-none-eabi
    has_program riscv64-unknown-elf-gcc || want gcc-riscv64-unknown-elf
    has_program node || want nodejs
    has_program wat2wasm || want wabt
    /usr/bin/python3 -c 'import numpy' 2>/dev/null || want python3-numpy
fi
[ -n "$packages" ] || exit 0

if ! has_program apt-get; then
    cat >&2 <<END
Missing, by their Debian names:$packages
This is not Debian or Ubuntu, so install them yourself:
  Fedora:    dnf install gcc gcc-c++ gmp-devel mpfr-devel flint-devel jansson-devel libcmocka-devel gnuplot jq
  Arch:      pacman -S gcc gmp mpfr flint jansson cmocka gnuplot jq
  openSUSE:  zypper install gcc gcc-c++ gmp-devel mpfr-devel flint-devel libjansson-devel libcmocka-devel gnuplot jq
  Homebrew:  brew install gmp mpfr flint jansson cmocka gnuplot jq
With FLINT older than 3, Arb is a package of its own.
END
    exit 1
fi

as_root() {
    if [ "$(id -u)" = 0 ]; then
        env DEBIAN_FRONTEND=noninteractive "$@"
    elif has_program sudo; then
        sudo env DEBIAN_FRONTEND=noninteractive "$@"
    else
        echo "There is no sudo here. Run 'make deps' as root; missing:$packages" >&2
        exit 1
    fi
}

as_root apt-get -qq update
case $(apt-cache show --no-all-versions libflint-dev | sed -n 's/^Version: //p') in
2.*) arb=libflint-arb-dev ;;
*) arb=libflint-dev ;;
esac
packages=$(echo "$packages" | sed "s/ARB/$arb/")
echo "Installing:$packages"
# shellcheck disable=SC2086 # one word for each package
as_root apt-get -qq -o DPkg::Lock::Timeout=120 install -y --no-install-recommends $packages
