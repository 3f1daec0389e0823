#!/usr/bin/env bash
# The runtime and the JSON core, with all their features, compile for WebAssembly, Windows and macOS.
# Nothing is linked or run.
set -euo pipefail
source .ci/common.sh

targets=(wasm32-unknown-unknown x86_64-pc-windows-msvc aarch64-apple-darwin)
# conda-forge does not have all of these targets for the oldest supported Rust.
use_rust "the runtime for wasm32, Windows and macOS" 1.96.0 "${targets[@]}"
export CARGO_TARGET_DIR=$CARGO_TARGET_DIR/checks/targets

cargo check --quiet --locked -p rs-hpp -p rs-hpp-json-core --all-features "${targets[@]/#/--target=}"
echo "targets: the runtime compiles for ${targets[*]}"
