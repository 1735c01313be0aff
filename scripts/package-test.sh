#!/bin/sh
# Installs surebound in four ways, each outside the checkout, and solves a model with each.
# The two that go by a git URL see the last commit, not the working tree.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# One target folder for all, so that HiGHS is built at most once.
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$root/target}"
cp "$root/instances/small.lp" "$scratch"

check_command() {
    "$1" solve "$scratch/small.lp" --exact --json | grep -q '"exact":"26/3"'
}

# `cargo install` ignores the package's .cargo/config.toml, so it gets the flags that docs/install.md gives.
cargo_install() {
    prefix="$scratch/$1"
    shift
    if [ "$(uname -m)" = x86_64 ]; then
        RUSTFLAGS=-Ctarget-cpu=x86-64-v3 TARGET_CPU=x86-64-v3 cargo install --locked --root "$prefix" "$@"
    else
        cargo install --locked --root "$prefix" "$@"
    fi
    check_command "$prefix/bin/surebound"
}

pip_install() {
    prefix="$scratch/$1"
    "$root/.venv/bin/python" -m venv "$prefix"
    "$prefix/bin/pip" install --quiet --disable-pip-version-check "$2"
    check_command "$prefix/bin/surebound"
    "$prefix/bin/python" -c '
import surebound
assert str(surebound.read("small.lp").solve(exact=True).exact) == "26/3"
assert surebound.milp([1], bounds=(1.5, 9), integrality=1).fun == 2'
}

cd "$root"
cargo package --locked --allow-dirty --no-verify --package surebound
version=$(cargo pkgid surebound | sed 's/.*[#@]//')
tar -xzf "$CARGO_TARGET_DIR/package/surebound-$version.crate" -C "$scratch"
.venv/bin/maturin build --release --locked --out "$scratch/wheels"

cd "$scratch"
pip_install wheel wheels/surebound-*-abi3-*.whl
echo "ok: pip install of the wheel"
wheel/bin/pip install --quiet --disable-pip-version-check --requirement "$root/python/requirements-dev.txt"
wheel/bin/python -m pytest -q -p no:cacheprovider "$root/python/tests/test_docs.py"
echo "ok: the wheel runs every example of the docs"
pip_install pip-git "git+file://$root"
echo "ok: pip install of a git URL"
cargo_install cargo-git --git "file://$root" surebound
echo "ok: cargo install of a git URL"
cargo_install cargo-archive --path "surebound-$version"
echo "ok: cargo install of the archive"
