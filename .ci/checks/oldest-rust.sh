#!/usr/bin/env bash
# The published crates with all their features, and code generated with every option, compile on
# the Rust that their manifests name.
set -euo pipefail
source .ci/common.sh

version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
use_rust "the crates and generated code on Rust $version" "$version.0"
export CARGO_TARGET_DIR=$CARGO_TARGET_DIR/checks/oldest-rust

published=(-p rs-hpp-json-core -p rs-hpp -p protoc-gen-rs-hpp -p rs-hpp-cli)
cargo check --quiet --locked "${published[@]}" --all-features
# Most of the generated code is mounted by the tests.
cargo check --quiet --locked -p rs-hpp-generated-tests --all-targets
echo "oldest-rust: the published crates and generated code compile with $(rustc --version)"
