#!/usr/bin/env bash
# The rustdoc of every library, the code generated from tests/schemas included, has no warning.
set -euo pipefail
source .ci/common.sh

RUSTDOCFLAGS="-D warnings" cargo doc "${DEBUG_BUILD[@]}" --no-deps --lib
