#!/usr/bin/env bash
# Checks that programs written against a release, by default the first, still work.
#
#   scripts/check-compatibility.sh [COMMIT]
set -euo pipefail
cd "$(dirname "$0")/.."

release=${1:-7cc5112}
git diff --exit-code --stat --diff-filter=a "$release" -- compatibility

# Its tests, with only the features that they ask for, and then with all that came later.
cargo test --quiet -p rs-hpp-compatibility
cargo test --quiet -p rs-hpp-compatibility \
    --features rs-hpp/chrono,rs-hpp/compact_str,rs-hpp/jiff,rs-hpp/serde,rs-hpp/small,rs-hpp/time

tools=$PWD/target/tools/cargo-semver-checks
export PATH=$tools/bin:$PATH
command -v cargo-semver-checks >/dev/null ||
    CARGO_PROFILE_DEV_DEBUG=false cargo install --quiet --debug --locked --root "$tools" cargo-semver-checks
cargo semver-checks --baseline-rev "$release" --release-type minor --all-features \
    -p rs-hpp-json-core -p rs-hpp -p protoc-gen-rs-hpp
