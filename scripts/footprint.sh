#!/usr/bin/env bash
# What rs-hpp and buffa add to a program's size, and how long the corpus schemas take to build.
#
#   scripts/footprint.sh CORPUS
set -euo pipefail

corpus=$(realpath "${1:?the corpus folder}")
root=$(realpath "$(dirname "$0")/..")
work=$root/target/footprint
mkdir -p "$work"/{ours,peer}/src/bin
cd "$work"

cat >Cargo.toml <<EOF
[workspace]
resolver = "3"
members = ["ours", "peer"]

[profile.size]
inherits = "release"
lto = true
codegen-units = 1
panic = "abort"
strip = true
EOF

# package NAME DEPENDENCIES BUILD_DEPENDENCIES BUILD_SCRIPT LIBRARY
package() {
    printf '[package]\nname = "%s"\nedition = "2024"\n[features]\njson = []\n[dependencies]\n%s\n[build-dependencies]\n%s\n' \
        "$1" "$2" "$3" >"$1/Cargo.toml"
    local files
    files=$(cd "$corpus/proto" && find . -name '*.proto' -printf '"%P", ')
    echo "fn main() { let (files, root) = ([$files], \"$corpus/proto\"); $4 }" >"$1/build.rs"
    echo "#![allow(warnings)] $5" >"$1/src/lib.rs"
}

# Reads and writes each corpus message in both formats, since generic code costs nothing until used.
uses() {
    echo '#[cfg(feature = "json")] pub fn uses(input: &[u8]) -> Vec<Vec<u8>> { vec!['
    for type in benchmarks::proto{2,3}::GoogleMessage1 benchmarks::proto2::GoogleMessage2 vector_tile::Tile \
        opentelemetry::proto::trace::v1::TracesData perftools::profiles::Profile onnx::ModelProto; do
        printf '%s, ' "${1//TYPE/$type}" "${2//TYPE/$type}"
    done
    echo '] }'
}

ours_binary='rs_hpp::binary::to_vec(&rs_hpp::binary::from_slice::<owning::TYPE>(&input).unwrap()).unwrap()'
package ours "rs-hpp = { path = \"$root/codec\" }" "protoc-gen-rs-hpp = { path = \"$root/protoc-gen-rs-hpp\" }" \
    'protoc_gen_rs_hpp::Config::new().compile(&files, &[root]).unwrap();' \
    "rs_hpp::include_protos!(); $(uses "$ours_binary" "${ours_binary//binary/json}")"

peer_binary='buffa::Message::encode_to_vec(&<TYPE as buffa::Message>::decode_from_slice(&input).unwrap())'
package peer $'buffa = { version = "0.9", features = ["json"] }\nserde = "1"\nserde_json = "1"' \
    $'buffa-build = "0.9"\nprotoc-bin-vendored = "3.3"' \
    'unsafe { std::env::set_var("PROTOC", protoc_bin_vendored::protoc_bin_path().unwrap()) };
    buffa_build::Config::new().files(&files.map(|file| format!("{root}/{file}"))).includes(&[root])
        .generate_json(cfg!(feature = "json")).generate_views(false).include_file("mod.rs").compile().unwrap();' \
    "include!(concat!(env!(\"OUT_DIR\"), \"/mod.rs\"));
    $(uses "$peer_binary" 'serde_json::to_vec(&serde_json::from_slice::<TYPE>(input).unwrap()).unwrap()')"

# program PACKAGE NAME EXPRESSION
program() {
    echo "#![allow(warnings)] use $1::*; use std::io::*; fn main() {
        let mut input = Vec::new(); stdin().read_to_end(&mut input).unwrap(); stdout().write_all(&$3).unwrap(); }" \
        >"$1/src/bin/$1-$2.rs"
}
messages=(benchmarks::proto2::GoogleMessage1 onnx::ModelProto)
program ours nothing input
for type in "${messages[@]}"; do
    program ours "${type##*:}" "${ours_binary//TYPE/$type}"
    program peer "${type##*:}" "${peer_binary//TYPE/$type}"
done
cargo build --quiet --profile size --bins
added() { echo $(($(stat -c %s "target/size/$1") - $(stat -c %s target/size/ours-nothing))); }
for type in "${messages[@]}"; do
    echo "bytes added by ${type##*:}: rs-hpp $(added "ours-${type##*:}"), buffa $(added "peer-${type##*:}")"
done

# seconds PACKAGE PROFILE: the best of two builds of the library alone.
seconds() {
    local build=(env CARGO_INCREMENTAL=0 cargo build --quiet --lib --features json -p "$1" --profile "$2")
    "${build[@]}"
    for _ in 1 2; do
        touch "$1/src/lib.rs"
        (TIMEFORMAT=%1R && time "${build[@]}") 2>&1
    done | sort -n | head -n 1
}
for profile in dev release; do
    echo "seconds to build, $profile: rs-hpp $(seconds ours $profile), buffa $(seconds peer $profile)"
done
