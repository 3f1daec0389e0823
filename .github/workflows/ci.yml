name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          # The frozen programs are compared with the commits of their releases.
          fetch-depth: 0
      - name: Install the Rust that the tests need
        run: rustup default "$(sed -n 's/^rust-version = "\(.*\)"/\1/p' tests/runtime/Cargo.toml)"
      - run: .ci/run
