#!/usr/bin/env bash
# The corpus and the edge cases on all four paths, and the corpus as text to and from protoc.
set -euo pipefail

if [[ -z ${SHARED:-} ]]; then
    echo "skipped the corpus and the edge cases: there is no shared folder"
    exit 0
fi
RS_HPP_CORPUS=$SHARED/corpus RS_HPP_EDGE_CASES=$SHARED/edge-cases \
    cargo test --quiet -p rs-hpp-conformance --test shared_data -- --nocapture
