#!/usr/bin/env bash
# Runs cargo-semver-checks on the three libraries against a released commit, by default the first.
#
#   scripts/check-semver.sh [COMMIT]
set -euo pipefail
cd "$(dirname "$0")/.."

tools=$PWD/target/tools/cargo-semver-checks
export PATH=$tools/bin:$PATH
command -v cargo-semver-checks >/dev/null ||
    CARGO_PROFILE_DEV_DEBUG=false cargo install --quiet --debug --locked --root "$tools" cargo-semver-checks
cargo semver-checks --baseline-rev "${1:-7cc5112}" --release-type minor --all-features \
    -p rs-hpp-json-core -p rs-hpp -p protoc-gen-rs-hpp
