#!/usr/bin/env bash
# A Python grpcio client exchanges messages with the example server, on loopback.
set -euo pipefail
source .ci/common.sh

require "the Python gRPC client" ensurepip
venv=$TOOLS/grpcio
if [[ ! -e $venv/installed ]]; then
    python3 -m venv "$venv"
    "$venv/bin/pip" install --quiet grpcio==1.85.1 grpcio-tools==1.85.1
    touch "$venv/installed"
fi

build_program grpc-example
coproc server { exec grpc-example --serve; }
pid=$!
trap 'kill "$pid"' EXIT
read -r -t 60 address <&"${server[0]}"
timeout 60 "$venv/bin/python" examples/grpc/client.py "$address"
