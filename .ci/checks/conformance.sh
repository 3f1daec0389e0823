#!/usr/bin/env bash
# Google's conformance suite, on all three paths.
set -euo pipefail

conformance/run.sh
