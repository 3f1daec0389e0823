#!/usr/bin/env bash
# The command gives the right result for each input in tests/faults.
set -euo pipefail
source .ci/common.sh

build_program rs-hpp
tests/faults/run.sh faults data more each
