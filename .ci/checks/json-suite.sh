#!/usr/bin/env bash
# JSONTestSuite through every JSON reader.
set -euo pipefail
source .ci/common.sh

has_shared json-suite || skip JSONTestSuite "SHARED has no json-suite"
cargo build "${DEBUG_BUILD[@]}"
"$CARGO_TARGET_DIR/debug/examples/json_suite" "$SHARED/json-suite"
