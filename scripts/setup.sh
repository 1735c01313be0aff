#!/bin/sh
# Installs what is missing. `build`: a C++ compiler, cmake and libclang, which HiGHS needs. `python`: Python with venv.
# `browser`: Chromium, in which the tests look at reports. `fuzz`: what a build without HiGHS and with libFuzzer needs.
set -eu

have() {
    command -v "$1" >/dev/null 2>&1
}

have_libclang() {
    for folder in "${LIBCLANG_PATH:-/usr/lib}" /usr/lib /usr/lib64 /usr/lib/*-linux-gnu /usr/lib/llvm*/lib \
        /usr/local/lib /Library/Developer/CommandLineTools/usr/lib \
        /Applications/Xcode.app/Contents/Developer/Toolchains/*/usr/lib; do
        for file in "$folder"/libclang.so* "$folder"/libclang-[0-9]*.so* "$folder"/libclang.dylib; do
            [ -e "$file" ] && return 0
        done
    done
    return 1
}

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

manager=
for candidate in apt-get dnf pacman brew; do
    if have $candidate; then
        manager=$candidate
        break
    fi
done

# Notes a missing package, given its name for apt-get, dnf, pacman and brew.
missing=
need() {
    case $manager in
        dnf) missing="$missing $2" ;;
        pacman) missing="$missing $3" ;;
        brew) missing="$missing $4" ;;
        *) missing="$missing $1" ;;
    esac
}

case ${1:-build} in
    build)
        have cargo || { echo "Rust is needed: install it with rustup" >&2; exit 1; }
        have "${CXX:-c++}" || need g++ gcc-c++ gcc gcc
        have cmake || need cmake cmake cmake cmake
        have_libclang || need libclang-dev clang-devel clang llvm
        ;;
    fuzz)
        have cargo || { echo "Rust is needed: install it with rustup" >&2; exit 1; }
        have "${CXX:-c++}" || need g++ gcc-c++ gcc gcc
        have_libclang || need libclang-dev clang-devel clang llvm
        ;;
    python)
        "${PYTHON:-python3}" -c 'import ensurepip, venv' 2>/dev/null || need python3-venv python3 python python
        ;;
    browser)
        have "${CHROMIUM:-chromium}" || have chromium-browser || have google-chrome ||
            need chromium chromium chromium chromium
        ;;
    *)
        echo "usage: setup.sh [build|fuzz|python|browser]" >&2
        exit 2
        ;;
esac

[ -n "$missing" ] || exit 0
echo "Installing:$missing"
# shellcheck disable=SC2086 # The names are meant to be split.
case $manager in
    apt-get)
        as_root apt-get update -qq
        as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
        ;;
    dnf) as_root dnf install -y $missing ;;
    pacman) as_root pacman -S --needed --noconfirm $missing ;;
    brew) brew install $missing ;;
    *)
        echo "No known package manager was found; please install these, then try again:$missing" >&2
        exit 1
        ;;
esac
