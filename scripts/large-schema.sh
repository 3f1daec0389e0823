#!/usr/bin/env bash
# What a large schema costs, beside prost and pbjson: a program that reads and writes a `Cluster` of
# Google's container API. It prints the CPU seconds for that one crate, and the stripped program's size.
#
#   scripts/large-schema.sh [ROW...]      rows: check debug release size, each also with -json
#
# `size` is opt-level "s" with LTO and our feature `small`. LIBRARIES=ours leaves the peer out. Needs npm.
set -euo pipefail
cd "$(dirname "$0")/.."

root=$PWD
work=$root/target/large-schema
tools=$root/target/tools/google-proto-files
protos=$tools/node_modules/google-proto-files
[[ -d $protos ]] || npm install --silent --ignore-scripts --prefix "$tools" google-proto-files@6.0.1
(($#)) || set -- check debug release size {check,debug,release}-json

mkdir -p "$work"/{ours,prost,generate}/src
cargo run --quiet -p rs-hpp-cli -- generate google/container/v1/cluster_service.proto -I "$protos" \
    -o "$work/ours/src/pb" --opt descriptor_set_out=set.binpb
cd "$work"
[[ -e Cargo.lock ]] || cp "$root/Cargo.lock" .

cat >Cargo.toml <<EOF
[workspace]
resolver = "3"
members = ["ours", "prost", "generate"]

[profile.release]
strip = true

[profile.size]
inherits = "release"
opt-level = "s"
lto = true
codegen-units = 1
EOF

# package FOLDER MANIFEST, with the program on standard input.
package() {
    printf '[package]\nname = "with-%s"\nedition = "2024"\n%s\n' "$1" "$2" >"$1/Cargo.toml"
    { echo '#![allow(warnings)]' && cat; } >"$1/src/main.rs"
}

package generate $'[dependencies]\npbjson-build = "0.9"\nprost-build = "0.14"' <<'EOF'
fn main() -> std::io::Result<()> {
    let set = "ours/src/pb/set.binpb";
    for out in ["prost/src/pb", "prost/src/json"] {
        std::fs::create_dir_all(out)?;
        let mut config = prost_build::Config::new();
        config.file_descriptor_set_path(set).skip_protoc_run().out_dir(out).include_file("mod.rs");
        if out.ends_with("json") {
            config.compile_well_known_types().extern_path(".google.protobuf", "::pbjson_types");
        }
        config.compile_protos(&["unused"], &["."])?;
    }
    let mut json = pbjson_build::Builder::new();
    json.register_descriptors(&std::fs::read(set)?)?.out_dir("prost/src/json").exclude([".google.protobuf"]).build(&["."])
}
EOF

# program BINARY JSON: the two expressions turn `input` into output.
program() {
    echo "use pb::*; use std::io::*;
    fn main() {
        let mut input = Vec::new();
        stdin().read_to_end(&mut input).unwrap();
        stdout().write_all(&$1).unwrap();
        #[cfg(feature = \"json\")]
        stdout().write_all(&$2).unwrap();
    }"
}
cluster=google::container::v1::Cluster
ours="rs_hpp::binary::to_vec(&rs_hpp::binary::from_slice::<owning::$cluster>(&input).unwrap()).unwrap()"
package ours "[features]
json = []
small = [\"rs-hpp/small\"]
[dependencies]
rs-hpp = { path = \"$root/codec\" }" <<<"mod pb; $(program "$ours" "${ours//binary/json}")"
package prost '[features]
json = ["dep:pbjson", "dep:pbjson-types", "dep:serde", "dep:serde_json"]
small = []
[dependencies]
pbjson = { version = "0.9", optional = true }
pbjson-types = { version = "0.9", optional = true }
prost = "0.14"
prost-types = "0.14"
serde = { version = "1", optional = true }
serde_json = { version = "1", optional = true }' <<<"#[cfg_attr(feature = \"json\", path = \"json/mod.rs\")] mod pb; $(program \
    "prost::Message::encode_to_vec(&<$cluster as prost::Message>::decode(&input[..]).unwrap())" \
    "serde_json::to_vec(&serde_json::from_slice::<$cluster>(&input).unwrap()).unwrap()")"

if [[ ! -d prost/src/json ]]; then
    cargo run --quiet -p with-generate
    for serde in prost/src/json/*.serde.rs; do cat "$serde" >>"${serde%.serde.rs}.rs"; done
fi

export CARGO_INCREMENTAL=0 TIMEFORMAT='%U %S'
for row; do
    case ${row%-json} in
    check) build=(check) ;;
    debug) build=(build) ;;
    release) build=(build --release) ;;
    size) build=(build --profile size --features small) ;;
    *) echo "no such row: $row" >&2 && exit 2 ;;
    esac
    [[ $row != *-json ]] || build+=(--features json)
    for library in ${LIBRARIES:-ours prost}; do
        # The dependencies are built first, for an empty program.
        mv "$library/src/main.rs" main.rs && echo 'fn main() {}' >"$library/src/main.rs"
        cargo "${build[@]}" --quiet -p "with-$library"
        cp main.rs "$library/src/main.rs"
        seconds=$({ time cargo "${build[@]}" --quiet -p "with-$library"; } 2>&1 | awk '{ printf "%.1f", $1 + $2 }')
        program=target/${row%-json}/with-$library
        [[ $row == check* || $row == debug* ]] && bytes= || bytes=", $(stat -c %s "$program") bytes"
        echo "$row, $library: $seconds s$bytes"
    done
done
