#!/usr/bin/env bash
# Compiles the four published crates, with all their features, against the lowest version of each
# dependency that their manifests allow. It works in a copy, and needs a nightly Cargo to resolve.
set -euo pipefail

cd "$(dirname "$0")/.."
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target/minimum-versions}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp -a Cargo.toml README.md docs json-core codec protoc-gen-rs-hpp cli "$work"
cd "$work"

# The other members and the dev-dependencies would raise versions that users are free to keep low.
sed -i '/^members = \[/,/^\]/c members = ["json-core", "codec", "protoc-gen-rs-hpp", "cli"]' Cargo.toml
sed -i '/^\[dev-dependencies\]/,/^$/d' ./*/Cargo.toml

cargo +nightly update --quiet -Z direct-minimal-versions
cargo check --quiet --locked --workspace --all-features
echo "the minimum versions compile"
