#!/usr/bin/env bash
# Installs the command and the plugin, and runs the README's example in a new crate: from a clone with
# the README's lines as printed, from a git URL, and from the crates that `cargo package` makes. It
# checks the last commit.
set -euo pipefail

cd "$(dirname "$0")/.."
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target/check-install}
export CARGO_PROFILE_DEV_DEBUG=false CARGO_INCREMENTAL=0
crates=(rs-hpp-json-core rs-hpp protoc-gen-rs-hpp rs-hpp-cli)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
git clone --quiet . "$work/rs-hpp"
cd "$work"

# Prints the README's first fenced block that holds the text.
block() {
    awk -v wanted="$1" '
        /^```/ { if (inside && index(text, wanted)) { printf "%s", text; found = 1; exit }
                 inside = !inside; text = ""; next }
        inside { text = text $0 "\n" }
        END { if (!found) { print "the README has no block with " wanted > "/dev/stderr"; exit 1 } }
    ' rs-hpp/README.md
}

# Makes the README's example as a new crate in the folder.
new_example() {
    mkdir -p "$1/proto" "$1/src"
    printf '[package]\nname = "example"\nversion = "0.0.0"\nedition = "2024"\n\n' >"$1/Cargo.toml"
    block '[build-dependencies]' >>"$1/Cargo.toml"
    for file in proto/greeting.proto build.rs src/main.rs; do
        block "// $file" >"$1/$file"
    done
}

# Runs the two programs that are installed under the folder.
try_programs() {
    [[ $(printf '\x08\x02' | "$1/bin/rs-hpp" convert --type google.protobuf.Duration) == '"2s"' ]]
    "$1/bin/rs-hpp" convert --type google.protobuf.compiler.CodeGeneratorRequest \
        --from text --to binary <<<'file_to_generate: "a.proto"
            proto_file { name: "a.proto" message_type { name: "Probe" } }' |
        "$1/bin/protoc-gen-rs-hpp" |
        "$1/bin/rs-hpp" convert --type google.protobuf.compiler.CodeGeneratorResponse >response.json
    grep -q 'pub struct Probe' response.json
}

shell_lines=$(block 'cargo install')
new_example path-example
cargo run --quiet --manifest-path path-example/Cargo.toml
# The README installs a release build, which needs no optimisation here.
(cd rs-hpp && CARGO_INSTALL_ROOT=$work/from-path PATH=$work/from-path/bin:$PATH CARGO_PROFILE_RELEASE_OPT_LEVEL=0 \
    bash -euo pipefail -c "$shell_lines") | grep -qx 'name: "Ada"'
echo "install: the README's lines work as printed"

url=file://$work/rs-hpp
for crate in rs-hpp-cli protoc-gen-rs-hpp; do
    cargo install --quiet --debug --locked --root from-git --git "$url" "$crate"
done
try_programs from-git
new_example git-example
sed -i -E "s|path = \"[^\"]*\"|git = \"$url\"|" git-example/Cargo.toml
cargo run --quiet --manifest-path git-example/Cargo.toml
echo "install: the command, the plugin and the README's example work from a git URL"

(cd rs-hpp && cargo package --quiet --no-verify "${crates[@]/#/--package=}")
version=$(cd rs-hpp && cargo pkgid rs-hpp | sed 's/.*[@#]//')
patches=()
for crate in "${crates[@]}"; do
    tar -xzf "$CARGO_TARGET_DIR/package/$crate-$version.crate"
    grep -qx "# $crate" "$crate-$version/README.md"
    # The packages depend on each other by version, and these stand in for the registry.
    [[ $crate == rs-hpp-cli ]] ||
        patches+=(--config "patch.crates-io.$crate.path='$work/$crate-$version'")
done
for crate in rs-hpp-cli protoc-gen-rs-hpp; do
    cargo install --quiet --debug --root from-crates --path "$crate-$version" "${patches[@]}"
done
try_programs from-crates
new_example crates-example
sed -i -E "s|path = \"[^\"]*\"|version = \"$version\"|" crates-example/Cargo.toml
cargo run --quiet --manifest-path crates-example/Cargo.toml "${patches[@]}"
echo "install: the command, the plugin and the README's example work from packaged crates"
