#!/usr/bin/env bash
# Builds packages for another processor and runs their tests: aarch64 under qemu for the NEON code, or
# i686 for 32 bits.
#
#   scripts/test-cross.sh aarch64|i686 [PACKAGE...]      default: the JSON core, the runtime and its tests
#
# Needs Debian 12 on x86-64, and root if the cross linker or qemu is missing. Where rustup cannot add the
# target, Debian's compiler serves. It conflicts with rustup when installed, so it is only unpacked, into
# target/tools/.
set -euo pipefail
cd "$(dirname "$0")/.."

case ${1:-} in
aarch64) debian=arm64 runner="qemu-aarch64 -L /usr/aarch64-linux-gnu" ;;
i686) debian=i386 runner="/usr/i686-linux-gnu/lib/ld-linux.so.2 --library-path /usr/i686-linux-gnu/lib" ;;
*) echo "the first argument is aarch64 or i686" >&2 && exit 2 ;;
esac
triple=$1-linux-gnu
target=$1-unknown-linux-gnu
shift

if ! command -v "$triple-gcc" >/dev/null || ! command -v "${runner%% *}" >/dev/null; then
    apt-get update -qq
    apt-get install -qq --no-install-recommends "gcc-$triple" "libc6-dev-$debian-cross" qemu-user
fi

use_debians_compiler() {
    local rust=1.96 llvm=22
    local tools=$PWD/target/tools/$debian-rust-$rust
    if [[ ! -e $tools/unpacked ]]; then
        # Private package lists, so that the system does not gain an architecture.
        mkdir -p "$tools"/apt/{lists/partial,cache}
        apt=(apt-get -qq -o APT::Architectures::=amd64 -o "APT::Architectures::=$debian"
            -o "Dir::State::lists=$tools/apt/lists" -o "Dir::Cache=$tools/apt/cache")
        "${apt[@]}" update
        (cd "$tools/apt" && "${apt[@]}" download rustc-web "libllvm$llvm" \
            libstd-rust-web-dev:{amd64,"$debian"} "libstd-rust-web-$rust":{amd64,"$debian"})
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
    export RUSTC=$tools/rustc
}
rustup target add "$target" || use_debians_compiler

(($#)) || set -- rs-hpp-json-core rs-hpp rs-hpp-runtime-tests
# Examples in the documentation are left out: they need a rustdoc of the same version.
cargo test --quiet --no-fail-fast --target "$target" --all-features --tests "${@/#/--package=}" \
    --config "target.$target.linker='$triple-gcc'" --config "target.$target.runner='$runner'"
