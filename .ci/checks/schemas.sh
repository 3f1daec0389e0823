#!/usr/bin/env bash
# Every folder of $SHARED/schemas, in both modes, passes clippy, rustdoc and doctests with warnings
# denied, in a crate that forbids unsafe code; and its embedded schema loads.
set -euo pipefail

if [[ -z "${SHARED:-}" ]]; then
    echo "schemas: skipped, since there is no shared folder"
    exit 0
fi

root=$PWD
crate=$root/target/checks/schemas
export CARGO_TARGET_DIR=$root/target SCHEMAS=$SHARED/schemas
mkdir -p "$crate/src"
cp Cargo.lock "$crate"

cat > "$crate/Cargo.toml" <<EOF
[package]
name = "shared-schemas"
edition = "2024"

[dependencies]
rs-hpp = { path = "$root/codec" }

[build-dependencies]
protoc-gen-rs-hpp = { path = "$root/protoc-gen-rs-hpp", features = ["vendored-protoc"] }

[workspace]

$(sed -n '/^\[profile\.dev/,/^$/p' Cargo.toml)
EOF

cat > "$crate/build.rs" <<'EOF'
use protoc_gen_rs_hpp::{Config, Error, Mode};

fn main() -> Result<(), Error> {
    for line in include_str!("inputs").lines() {
        let (name, files) = line.split_once(' ').unwrap();
        let files: Vec<&str> = files.split_whitespace().collect();
        let config = Config::new().mode(Mode::Both).const_encoding(true).name(name);
        config.compile(&files, &[format!("{}/{name}", env!("SCHEMAS"))])?;
    }
    Ok(())
}
EOF

: > "$crate/inputs"
printf '#![doc = "Shared schemas."]\n#![forbid(unsafe_code)]\n#![deny(warnings, missing_docs)]\n' > "$crate/src/lib.rs"
for folder in "$SCHEMAS"/*/; do
    name=$(basename "$folder")
    echo "$name $(find "$folder" -name '*.proto' -printf '%P ')" >> "$crate/inputs"
    cat >> "$crate/src/lib.rs" <<EOF
/// One folder.
pub mod folder_${name//-/_} {
    rs_hpp::include_protos!("$name");

    #[test]
    fn schema_loads() {
        assert!(schema().file("main.proto").is_some());
    }
}
EOF
done

cd "$crate"
cargo clippy --quiet -- -D warnings
cargo doc --quiet --no-deps
cargo test --quiet --lib
doctests=$(cargo test --quiet --doc -- --list)
if grep -q ': test$' <<< "$doctests"; then
    echo "schemas: comments became doctests:" >&2
    echo "$doctests" >&2
    exit 1
fi
echo "schemas: $(wc -l < inputs) folders pass in both modes"
