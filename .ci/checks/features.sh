#!/usr/bin/env bash
# Clippy on the runtime and the JSON core with no feature, each alone and all at once, and on the
# benchmarks' peers and the fuzz targets.
set -euo pipefail
source .ci/common.sh

require "clippy on each feature set" clippy
# These builds have little in common with the others, and in a folder of their own they block none.
export CARGO_TARGET_DIR=$CARGO_TARGET_DIR/checks/features

for features in "" std bytes compact_str json-core prost serde small "chrono jiff time" tonic; do
    lint --quiet -p rs-hpp --no-default-features --features "$features"
done
for features in "" serde; do
    lint --quiet -p rs-hpp-json-core --no-default-features --features "$features"
done
lint --quiet -p rs-hpp -p rs-hpp-json-core --all-features

if ! command -v c++ >/dev/null; then
    report_skipped "clippy on the benchmarks' peers and the fuzz targets" "c++ is not installed"
    exit
fi
if has_shared corpus; then
    export RS_HPP_CORPUS=$SHARED/corpus
else
    report_skipped "clippy on the benchmarks of the corpus" "SHARED has no corpus"
fi
lint --quiet -p rs-hpp-benches -p rs-hpp-fuzz --all-features
