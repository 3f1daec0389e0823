#!/usr/bin/env bash
# `retain` and `apply` agree with Python protobuf's `FieldMask.MergeMessage` on seeded messages and masks.
set -euo pipefail

version=7.37.1
venv=target/tools/protobuf-$version
if [[ ! -e $venv/installed ]]; then
    python3 -m venv "$venv"
    "$venv/bin/pip" install --quiet "protobuf==$version"
    touch "$venv/installed"
fi

cargo run --quiet -p rs-hpp-conformance --bin masks | "$venv/bin/python" conformance/masks.py
