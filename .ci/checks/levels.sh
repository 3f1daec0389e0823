#!/usr/bin/env bash
# The tests again, with narrower vectors, and without the in-order pass, as in a user's debug build or
# with the feature `small`. The first run of the tests had the widest vectors of this processor.
set -euo pipefail

for level in base wide; do
    RS_HPP_VECTORS=$level cargo test --quiet --workspace --lib --test all
done
cargo test --quiet -p rs-hpp-conformance --no-default-features --features rs-hpp/small --test all
