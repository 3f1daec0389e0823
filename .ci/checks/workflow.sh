#!/usr/bin/env bash
# The GitHub workflow passes actionlint.
set -euo pipefail
source .ci/common.sh

version=1.7.12
prefix=$TOOLS/actionlint-$version
PATH=$prefix/bin:$PATH
if ! command -v actionlint >/dev/null; then
    has_conda || skip actionlint "it is not installed, and there is no micromamba or conda to fetch it"
    conda_create "$prefix" "actionlint=$version"
fi
actionlint .github/workflows/*.yml
echo "workflow: actionlint finds nothing"
