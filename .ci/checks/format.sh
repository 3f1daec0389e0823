#!/usr/bin/env bash
# The code is formatted.
set -euo pipefail
source .ci/common.sh

require rustfmt fmt
cargo fmt --all --check
