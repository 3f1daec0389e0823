#!/usr/bin/env bash
# The benchmarks run, once each and untimed.
set -euo pipefail
source .ci/common.sh

# This is `cargo bench` in a debug build, on one case. libtest would refuse criterion's `--noplot`, so
# it also fails if a target lacks `bench = false`.
cargo test --quiet --workspace --benches -- --noplot orders | grep -c '^Success'
cargo test --quiet --workspace --features rs-hpp-benches/programs --bin corpus
