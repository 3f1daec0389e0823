#!/usr/bin/env bash
# Generates six of Google's API packages with their services, compiles them, and prints the time and
# peak memory of each step. Run it from the repository root, on an idle machine.
#
#   scripts/googleapis.sh [owning] [borrowing] [both] [prost]     (default: owning both prost)
#
# STEP=build compiles to machine code; the default is STEP=check. Needs npm and python3.
set -euo pipefail

root=$PWD
work=$root/target/googleapis
tools=$root/target/tools/google-proto-files
protos=$tools/node_modules/google-proto-files
step=${STEP:-check}
[[ -d $protos ]] || npm install --silent --ignore-scripts --prefix "$tools" google-proto-files@6.0.1
(($#)) || set -- owning both prost

packages=(pubsub/v1 spanner/v1 bigtable/v2 firestore/v1 storage/v2 cloud/aiplatform/v1)
files=()
for package in "${packages[@]}"; do files+=("$protos/google/$package"/*.proto); done

# Prints a label, then the wall time of a command and the peak memory of its largest process.
measure() {
    python3 - "$@" <<'EOF'
import resource, subprocess, sys, time
start = time.monotonic()
subprocess.run(sys.argv[2:], check=True)
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
print(f"{sys.argv[1]:<20} {time.monotonic() - start:7.1f} s {peak:7.0f} MiB")
EOF
}

# Starts the crate $1, with the dependencies on standard input.
new_crate() {
    mkdir -p "$work/$1/src"
    { printf '[package]\nname = "%s"\nedition = "2024"\n\n[workspace]\n\n[dependencies]\n' "$1"; cat; } > "$work/$1/Cargo.toml"
    [[ -e $work/$1/Cargo.lock ]] || cp "$root/Cargo.lock" "$work/$1"
}

# Both generators are built as Cargo builds a build script: without optimization.
export CARGO_TARGET_DIR=$work/target CARGO_INCREMENTAL=0
new_crate generate <<EOF
prost-build = "0.14"
protoc-bin-vendored = "3.3"
protoc-gen-rs-hpp = { path = "$root/protoc-gen-rs-hpp", features = ["vendored-protoc"] }
tonic-prost-build = "0.14"
EOF
cat > "$work/generate/src/main.rs" <<'EOF'
fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().collect();
    let [_, variant, out, include, files @ ..] = &arguments[..] else { unreachable!() };
    if variant == "prost" {
        let mut config = prost_build::Config::new();
        config.protoc_executable(protoc_bin_vendored::protoc_bin_path()?);
        let builder = tonic_prost_build::configure().emit_rerun_if_changed(false);
        let builder = builder.out_dir(out).include_file("mod.rs");
        builder.compile_with_config(config, files, std::slice::from_ref(include))?;
    } else {
        // Services carry owning types.
        let grpc = variant != "borrowing";
        let config = protoc_gen_rs_hpp::Config::new().options(&format!("mode={variant}"))?;
        config.grpc_client(grpc).grpc_server(grpc).out_dir(out).compile(files, &[include])?;
    }
    Ok(())
}
EOF
cargo build --quiet --manifest-path "$work/generate/Cargo.toml"

echo "${#files[@]} input files; cargo $step, without the dependencies"
for variant in "$@"; do
    if [[ $variant == prost ]]; then
        dependencies=$'prost = "0.14"\nprost-types = "0.14"\ntonic-prost = "0.14"'
    else
        dependencies="rs-hpp = { path = \"$root/codec\", features = [\"tonic\"] }"
    fi
    crate=apis-$variant
    new_crate "$crate" <<< "$dependencies"$'\ntonic = "0.14"'
    manifest=$work/$crate/Cargo.toml
    out=$work/$crate/src/pb

    : > "$work/$crate/src/lib.rs"
    cargo "$step" --quiet --manifest-path "$manifest"
    rm -rf "$out"
    mkdir "$out"
    measure "$variant: generate" "$CARGO_TARGET_DIR/debug/generate" "$variant" "$out" "$protos" "${files[@]}"
    echo 'pub mod pb;' > "$work/$crate/src/lib.rs"
    measure "$variant: $step" cargo "$step" --quiet --manifest-path "$manifest"
done
