#!/usr/bin/env bash
# `retain` and `apply` agree with Python protobuf's `FieldMask.MergeMessage` on seeded messages and masks.
set -euo pipefail
source .ci/common.sh

require "field masks beside Python's" ensurepip
version=7.37.1
venv=$TOOLS/protobuf-$version
if [[ ! -e $venv/installed ]]; then
    python3 -m venv "$venv"
    "$venv/bin/pip" install --quiet "protobuf==$version"
    touch "$venv/installed"
fi

build_program masks
masks | "$venv/bin/python" tests/runtime/masks.py
