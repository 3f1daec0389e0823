#!/usr/bin/env bash
# What rs-hpp and buffa add to a program's size.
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
    printf '[package]\nname = "%s"\nedition = "2024"\n[dependencies]\n%s\n[build-dependencies]\n%s\n' \
        "$1" "$2" "$3" >"$1/Cargo.toml"
    local files
    files=$(cd "$corpus/proto" && find . -name '*.proto' -printf '"%P", ')
    echo "fn main() { let (files, root) = ([$files], \"$corpus/proto\"); $4 }" >"$1/build.rs"
    echo "#![allow(warnings)] $5" >"$1/src/lib.rs"
}

ours_binary='rs_hpp::binary::to_vec(&rs_hpp::binary::from_slice::<owning::TYPE>(&input).unwrap()).unwrap()'
package ours "rs-hpp = { path = \"$root/codec\" }" "protoc-gen-rs-hpp = { path = \"$root/protoc-gen-rs-hpp\" }" \
    'protoc_gen_rs_hpp::Config::new().compile(&files, &[root]).unwrap();' \
    'rs_hpp::include_protos!();'

peer_binary='buffa::Message::encode_to_vec(&<TYPE as buffa::Message>::decode_from_slice(&input).unwrap())'
package peer 'buffa = "0.9"' \
    $'buffa-build = "0.9"\nprotoc-bin-vendored = "3.3"' \
    'unsafe { std::env::set_var("PROTOC", protoc_bin_vendored::protoc_bin_path().unwrap()) };
    buffa_build::Config::new().files(&files.map(|file| format!("{root}/{file}"))).includes(&[root])
        .generate_views(false).include_file("mod.rs").compile().unwrap();' \
    'include!(concat!(env!("OUT_DIR"), "/mod.rs"));'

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
