# What .ci/run and the checks share. They run from the root of the repository.
# shellcheck shell=bash disable=SC2034

export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target} CARGO_INCREMENTAL=0
export PATH=$CARGO_TARGET_DIR/debug:$PATH

TOOLS=$PWD/target/tools
export PIP_NO_CACHE_DIR=1 npm_config_cache=$TOOLS/npm-cache

SHARED=${SHARED-../shared}
[[ -z $SHARED || $SHARED == /* ]] || SHARED=$PWD/$SHARED

# Cargo chooses the features of dependencies from the selected packages, and from whether any target
# needs dev-dependencies, as `--examples` does. Commands that agree on both share one build.
DEBUG_BUILD=(--quiet --workspace --examples)
RELEASE_BUILD=(--quiet --release -p rs-hpp-runtime-tests -p rs-hpp-cost -p addressbook --examples)

# build_program NAME: builds a program of the workspace, which is then on PATH.
build_program() { cargo build "${DEBUG_BUILD[@]}" --bin "$1"; }

# The exit status of a check that could do none of its work.
SKIPPED=77

# report_skipped WHAT WHY: names a part of a check that did not run, for the summary.
report_skipped() { echo "skipped: $1 ($2)"; }

# skip WHAT WHY: ends a check that cannot run.
skip() {
    report_skipped "$@"
    exit "$SKIPPED"
}

# require WHAT TOOL...: skips the check unless each tool is installed.
require() {
    local tool
    for tool in "${@:2}"; do
        case $tool in
        clippy | fmt) cargo "$tool" --version ;;
        pip | ensurepip) python3 -c "import $tool" ;;
        *) command -v "$tool" ;;
        esac &>/dev/null || skip "$1" "$tool is not installed"
    done
}

# has_shared FOLDER: whether this data from outside the repository is there.
has_shared() { [[ -n $SHARED && -d $SHARED/$1 ]]; }

# lint ARGUMENT...: runs clippy with warnings denied.
lint() { cargo clippy --locked "$@" -- -D warnings; }

# conda_create PREFIX PACKAGE...: installs packages of conda-forge. It fails without micromamba or conda.
conda_create() {
    local installer
    installer=$(command -v micromamba || command -v conda) || return
    # Both write a package cache and a list of environments into the home folder, so they get another.
    mkdir -p "$TOOLS/conda"
    [[ ! -e ~/.condarc ]] || cp ~/.condarc "$TOOLS/conda"
    HOME=$TOOLS/conda MAMBA_ROOT_PREFIX=$TOOLS/conda CONDA_PKGS_DIRS=$TOOLS/conda/pkgs \
        "$installer" create --quiet --yes --prefix "$1" --override-channels -c conda-forge "${@:2}"
}

has_conda() { command -v micromamba >/dev/null || command -v conda >/dev/null; }

# use_rust WHAT VERSION [TARGET...]: puts that Rust first on PATH, with the standard library of each target.
# It comes from rustup, or else from conda-forge. With neither, the check is skipped, unless CI is set.
use_rust() {
    local what=$1 version=$2 target packages=("rust=$2") options=(--profile minimal --no-self-update)
    local prefix=$TOOLS/rust-$version
    for target in "${@:3}"; do
        packages+=("rust-std-$target=$version") options+=(--target "$target") prefix+=+${target%%-*}
    done
    # The link is made last, so an interrupted installation is repeated.
    if [[ ! -e $prefix/bin ]]; then
        rm -rf "$prefix"
        mkdir -p "$prefix"
        if RUSTUP_HOME=$prefix/rustup rustup toolchain install "$version" "${options[@]}" &>"$prefix/rustup.log"; then
            ln -s "$(RUSTUP_HOME=$prefix/rustup rustup run "$version" rustc --print sysroot)/bin" "$prefix/bin"
        elif has_conda; then
            conda_create "$prefix/conda" "${packages[@]}"
            ln -s conda/bin "$prefix/bin"
        else
            local why="rustup cannot install Rust $version, and there is no micromamba or conda"
            [[ -n ${CI:-} ]] || skip "$what" "$why"
            cat "$prefix/rustup.log"
            echo "$what: $why" && exit 1
        fi
    fi
    export PATH=$prefix/bin:$PATH RUSTC=$prefix/bin/rustc
    # conda-forge's Rust would link build scripts with a C compiler of its own.
    export "CARGO_TARGET_$("$RUSTC" --print host-tuple | tr a-z- A-Z_)_LINKER=cc"
}
