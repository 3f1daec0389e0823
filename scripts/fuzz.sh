#!/usr/bin/env bash
# Runs fuzz targets under AddressSanitizer, one after another. It needs a nightly toolchain.
#
#   scripts/fuzz.sh SECONDS [TARGET...]
#
# Each level of vectors gets a third of a target's time. Corpora, logs and findings stay in target/fuzz.
set -euo pipefail
cd "$(dirname "$0")/.."

seconds=${1:?seconds for each target}
shift
(($# > 0)) || mapfile -t all < <(basename -s .rs tests/fuzz/fuzz_targets/*.rs)
work=$PWD/target/fuzz
export PATH=$PWD/target/tools/cargo-fuzz/bin:$PATH
command -v cargo-fuzz >/dev/null || cargo install --quiet --debug --root target/tools/cargo-fuzz cargo-fuzz@0.13.2
[[ -d $work/corpus ]] || cargo run --quiet -p rs-hpp-fuzz --bin write-seeds -- "$work/corpus"

# Debug assertions keep the field codecs out of line, which makes the build several times shorter.
# The `cfg` has the arena poison what it has not handed out.
export RUSTFLAGS="--cfg rs_hpp_asan" CARGO_PROFILE_RELEASE_OPT_LEVEL=2 CXXFLAGS=-O3
# libFuzzer's bookkeeping and the sanitizer's stack traces would take nine tenths of the time, so most of
# both is off. Leaks are still found at the end. To study a finding, run it again without these options.
export ASAN_OPTIONS=detect_stack_use_after_return=0:malloc_context_size=0:quarantine_size_mb=16

for target in "${all[@]}" "$@"; do
    [[ $target == descriptors ]] && longest=4096 || longest=512
    for level in base wide widest; do
        log=$work/$target-$level.log
        RS_HPP_VECTORS=$level cargo +nightly fuzz run --fuzz-dir tests/fuzz --features libfuzzer \
            --codegen-units 16 --no-trace-compares \
            --target-dir "$work/build" "$target" "$work/corpus/$target" -- -max_total_time=$(((seconds + 2) / 3)) \
            -max_len=$longest -entropic=0 -use_counters=0 -reduce_inputs=0 -detect_leaks=0 -print_funcs=0 \
            -timeout=10 -print_final_stats=1 -artifact_prefix="$work/$target-" \
            >"$log" 2>&1 || { tail -n 60 "$log" && exit 1; }
        echo "$target, $level vectors: $(grep -m1 '^Done' "$log")"
    done
done
