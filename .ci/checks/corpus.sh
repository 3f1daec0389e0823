#!/usr/bin/env bash
# Real messages on all four paths, and as text to and from protoc.
set -euo pipefail
source .ci/common.sh

has_shared corpus || skip "the corpus on all four paths" "SHARED has no corpus"
export RS_HPP_CORPUS=$SHARED/corpus
cargo test --quiet --workspace --test corpus -- --nocapture
if cargo clippy --version &>/dev/null; then
    lint --quiet --workspace --test corpus
else
    report_skipped "clippy on the corpus's tests" "clippy is not installed"
fi
