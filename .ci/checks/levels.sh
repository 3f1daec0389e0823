#!/usr/bin/env bash
# The tests of the kernels again, with narrower vectors than the widest of this processor. Then the
# runtime's tests without the in-order pass, as in a user's debug build or with the feature `small`.
set -euo pipefail
source .ci/common.sh

# The narrower vectors are deliberate here, so the output, which calls the wider kernels skipped, is
# shown only on failure.
for level in base wide; do
    log=$(RS_HPP_VECTORS=$level cargo test --workspace --tests -- wire:: raw:: 2>&1) || { echo "$log" && exit 1; }
    for module in wire raw; do
        count=$(grep -c "^test $module::" <<<"$log")
        echo "levels: $count tests of $module pass with $level vectors"
    done
done

# The packages left out would turn the in-order pass on again. release.sh has no debug assertions at
# the narrower widths, so this run takes one of them.
RS_HPP_VECTORS=wide cargo test --quiet --workspace --exclude=rs-hpp-{conformance,corpus-tests,cost,fuzz} \
    --no-default-features --features rs-hpp/small --test all
