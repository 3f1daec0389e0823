#!/usr/bin/env bash
# The command gives the right result for each input of $SHARED/faults that once showed a fault.
set -euo pipefail

if [[ -z ${SHARED:-} ]]; then
    echo "skipped the known faults: there is no shared folder"
    exit 0
fi
cargo build --quiet -p rs-hpp-cli
for group in faults data; do
    PATH=$PWD/target/debug:$PATH "$SHARED/faults/check" "$group"
done
