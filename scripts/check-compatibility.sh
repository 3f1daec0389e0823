#!/usr/bin/env bash
# Checks that programs written against each release in tests/releases/releases.tsv still work. It needs
# the Git history.
set -euo pipefail
cd "$(dirname "$0")/.."

releases=$(tail -n +2 tests/releases/releases.tsv)
# The check of the frozen files skips a release whose commit is missing, which must fail here.
for commit in $(cut -f 2 <<<"$releases"); do
    git cat-file -e "$commit^{commit}"
done
bash .ci/checks/frozen.sh

# Each program's tests run with only the features that it asks for, and then with all public ones.
features=$(sed -n '/^\[features\]/,/^$/s|^\([a-z][a-z_-]*\) = .*|rs-hpp/\1|p' codec/Cargo.toml | xargs)
for folder in $(cut -f 1 <<<"$releases"); do
    cargo test --quiet --manifest-path "tests/releases/$folder/Cargo.toml"
    cargo test --quiet --manifest-path "tests/releases/$folder/Cargo.toml" --features "$features"
done

tools=$PWD/target/tools/cargo-semver-checks
export PATH=$tools/bin:$PATH
command -v cargo-semver-checks >/dev/null ||
    CARGO_PROFILE_DEV_DEBUG=false cargo install --quiet --debug --locked --root "$tools" cargo-semver-checks
for commit in $(cut -f 2 <<<"$releases"); do
    cargo semver-checks --baseline-rev "$commit" --release-type minor --all-features \
        -p rs-hpp-json-core -p rs-hpp -p protoc-gen-rs-hpp
done
