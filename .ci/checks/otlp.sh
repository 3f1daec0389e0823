#!/usr/bin/env bash
# Spans that OpenTelemetry's JavaScript library writes as OTLP/JSON and as binary are equal messages,
# through the command and on all four paths. The schema is the corpus's. Needs npm.
set -euo pipefail
source .ci/common.sh

has_shared corpus || skip OTLP "SHARED has no corpus"
require OTLP npm
tools=$TOOLS/otlp
[[ -d $tools/node_modules/@opentelemetry/sdk-trace-base ]] ||
    npm install --silent --ignore-scripts --prefix "$tools" @opentelemetry/otlp-transformer@0.203.0 \
        @opentelemetry/sdk-trace-base@2.0.1 @opentelemetry/api@1.9.0
NODE_PATH=$tools/node_modules node tests/corpus/otlp.js "$tools/spans"

build_program rs-hpp
convert=(rs-hpp convert --otlp -p "$SHARED/corpus/proto/opentelemetry"
    -t opentelemetry.proto.trace.v1.TracesData --to binary)
"${convert[@]}" "$tools/spans.json" -o "$tools/from-json.binpb"
"${convert[@]}" "$tools/spans.binpb" -o "$tools/canonical.binpb"
cmp "$tools/from-json.binpb" "$tools/canonical.binpb"

RS_HPP_OTLP=$tools/spans RS_HPP_CORPUS=$SHARED/corpus \
    cargo test --quiet --workspace --test corpus -- --ignored otlp
