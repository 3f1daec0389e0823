#!/usr/bin/env bash
# Runs fuzz targets under AddressSanitizer, one after another. It needs a nightly toolchain.
#
#   scripts/fuzz.sh SECONDS [TARGET...]
#
# Corpora, logs and findings stay in target/fuzz.
set -euo pipefail
cd "$(dirname "$0")/.."

seconds=${1:?seconds for each target}
shift
(($# > 0)) || mapfile -t all < <(basename -s .rs fuzz/fuzz_targets/*.rs)
work=$PWD/target/fuzz
export PATH=$PWD/target/tools/cargo-fuzz/bin:$PATH
command -v cargo-fuzz >/dev/null || cargo install --quiet --debug --root target/tools/cargo-fuzz cargo-fuzz@0.13.2
[[ -d $work/corpus ]] || cargo run --quiet -p rs-hpp-fuzz --bin write-seeds -- "$work/corpus"

for target in "${all[@]}" "$@"; do
    # Debug assertions keep the field codecs out of line, which makes the build several times shorter.
    # The `cfg` has the arena poison what it has not handed out.
    RUSTFLAGS="--cfg rs_hpp_asan" CARGO_PROFILE_RELEASE_OPT_LEVEL=2 cargo +nightly fuzz run --features libfuzzer --codegen-units 16 \
        --target-dir "$work/build" "$target" "$work/corpus/$target" -- -max_total_time="$seconds" \
        -max_len=4096 -timeout=10 -print_final_stats=1 -artifact_prefix="$work/$target-" \
        >"$work/$target.log" 2>&1 || { tail -n 60 "$work/$target.log" && exit 1; }
    echo "$target: $(grep -m1 number_of_executed_units "$work/$target.log")"
done
