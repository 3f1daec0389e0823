#!/usr/bin/env bash
# The runtime with no feature, each alone and all at once; the benchmarks with every peer; the rustdoc.
set -euo pipefail

for features in "" std bytes compact_str json-core serde small "chrono jiff time" tonic; do
    cargo clippy --quiet -p rs-hpp --no-default-features --features "$features" -- -D warnings
done
RS_HPP_CORPUS=${SHARED:+$SHARED/corpus} \
    cargo clippy --quiet --workspace --all-targets --all-features -- -D warnings
RUSTDOCFLAGS="-D warnings" cargo doc --quiet --no-deps --all-features --lib \
    -p rs-hpp-json-core -p rs-hpp -p protoc-gen-rs-hpp
