#!/usr/bin/env bash
# Google's conformance suite, on every path.
set -euo pipefail
source .ci/common.sh

[[ $(uname) == Linux ]] || skip "Google's conformance suite" "its runner needs Linux"
require "Google's conformance suite" pip
RS_HPP_BUILD=${DEBUG_BUILD[*]} conformance/run.sh
