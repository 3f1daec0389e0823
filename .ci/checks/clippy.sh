#!/usr/bin/env bash
# Clippy on every target of the workspace. features.sh has the code behind other features.
set -euo pipefail
source .ci/common.sh

require clippy clippy
lint --quiet --workspace --all-targets --features rs-hpp-benches/programs
