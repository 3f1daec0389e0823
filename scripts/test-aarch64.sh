#!/usr/bin/env bash
# Builds packages for aarch64 and runs their tests under qemu, which exercises the NEON code.
#
#   scripts/test-aarch64.sh [PACKAGE...]      default: the JSON core, the runtime and its tests
#
# Needs Debian 12 on x86-64, and root if the cross linker or qemu is missing. The compiler is
# Debian's, since that has a standard library for aarch64. It conflicts with rustup when installed,
# so it is only unpacked, into target/tools/.
set -euo pipefail
cd "$(dirname "$0")/.."

rust=1.96
llvm=22
target=aarch64-unknown-linux-gnu
tools=$PWD/target/tools/aarch64-rust-$rust

if ! command -v aarch64-linux-gnu-gcc >/dev/null || ! command -v qemu-aarch64 >/dev/null; then
    apt-get update -qq
    apt-get install -qq --no-install-recommends gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
fi

if [[ ! -e $tools/unpacked ]]; then
    # Private package lists, so that the system does not gain an architecture.
    mkdir -p "$tools"/apt/{lists/partial,cache}
    apt=(apt-get -qq -o APT::Architectures::=amd64 -o APT::Architectures::=arm64
        -o "Dir::State::lists=$tools/apt/lists" -o "Dir::Cache=$tools/apt/cache")
    "${apt[@]}" update
    (cd "$tools/apt" && "${apt[@]}" download rustc-web "libllvm$llvm" \
        libstd-rust-web-dev:{amd64,arm64} "libstd-rust-web-$rust":{amd64,arm64})
    for package in "$tools"/apt/*.deb; do
        dpkg-deb -x "$package" "$tools"
    done
    rm -r "${tools:?}/apt"
    touch "$tools/unpacked"
fi

cat >"$tools/rustc" <<SCRIPT
#!/bin/sh
LD_LIBRARY_PATH="$tools/usr/lib/x86_64-linux-gnu" exec "$tools/usr/bin/rustc" --sysroot "$tools/usr" "\$@"
SCRIPT
chmod +x "$tools/rustc"

(($#)) || set -- rs-hpp-json-core rs-hpp rs-hpp-conformance
export RUSTC=$tools/rustc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="qemu-aarch64 -L /usr/aarch64-linux-gnu"
# Examples in the documentation are left out: they need a rustdoc of the same version.
cargo test --target "$target" --target-dir target/aarch64 --all-features --tests "${@/#/--package=}"
