#!/usr/bin/env bash
# The README's test command.
set -euo pipefail
source .ci/common.sh

log=$(mktemp)
trap 'rm "$log"' EXIT
cargo test --workspace 2>&1 | tee "$log"

# The schemas there have code in their comments, which rustdoc must not take for examples.
if ! grep -A2 'Doc-tests.* rs_hpp_schema_tests' "$log" | grep -q 'running 0 tests'; then
    echo "comments in tests/schemas became doctests" >&2
    exit 1
fi
