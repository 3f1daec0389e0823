#!/usr/bin/env bash
# The runtime's tests in a release build, where inlining and the lack of debug assertions change the
# code, at each width of vectors. Then the README's example.
set -euo pipefail
source .ci/common.sh

cargo build "${RELEASE_BUILD[@]}" --bins --test all
cargo test "${RELEASE_BUILD[@]}" --test all
for level in base wide; do
    RS_HPP_VECTORS=$level cargo test "${RELEASE_BUILD[@]}" --test all
done
"$CARGO_TARGET_DIR/release/addressbook"
