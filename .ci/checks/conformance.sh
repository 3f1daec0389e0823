#!/usr/bin/env bash
# Google's conformance suite, on every path.
set -euo pipefail

conformance/run.sh
