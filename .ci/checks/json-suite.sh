#!/usr/bin/env bash
# JSONTestSuite through every JSON reader, and json-core with no features and with all of them.
set -euo pipefail

cargo clippy --quiet -p rs-hpp-json-core --no-default-features -- -D warnings
cargo clippy --quiet -p rs-hpp-json-core --no-default-features --features serde -- -D warnings
cargo test --quiet -p rs-hpp-json-core --all-features --test serde
cargo test --quiet -p rs-hpp-json-core --all-features --doc

if [[ -z ${SHARED:-} ]]; then
    echo "skipped JSONTestSuite: there is no shared folder"
    exit 0
fi
cargo run --quiet -p rs-hpp-json-core --all-features --example json_suite -- "$SHARED/json-suite"
