#!/usr/bin/env bash
# Links examples/no-std into a program that has no std, and runs it. The program has its own panic
# handler, so it would not build if any dependency brought std in.
set -euo pipefail
source .ci/common.sh

root=$PWD
crate=$CARGO_TARGET_DIR/checks/no-std
mkdir -p "$crate/src"
cp Cargo.lock "$crate"

cat > "$crate/Cargo.toml" <<EOF
[package]
name = "bare"
edition = "2024"

[dependencies]
no-std-example = { path = "$root/examples/no-std" }

[workspace]

$(sed -n '/^\[profile\.dev/,/^$/p' Cargo.toml | sed '/^\[profile\.dev\]/a panic = "abort"')
EOF

cat > "$crate/src/main.rs" <<'EOF'
#![no_std]
#![no_main]

use core::alloc::{GlobalAlloc, Layout};
use core::ffi::c_void;
use no_std_example::{HELLO, to_json, to_packet};

#[link(name = "c")]
unsafe extern "C" {
    safe fn abort() -> !;
    safe fn aligned_alloc(align: usize, size: usize) -> *mut c_void;
    fn free(block: *mut c_void);
}

#[global_allocator]
static LIBC: Libc = Libc;
struct Libc;

// SAFETY: libc returns blocks of the size and alignment asked for, and takes back only those.
unsafe impl GlobalAlloc for Libc {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        aligned_alloc(layout.align(), layout.pad_to_align().size()).cast()
    }

    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        unsafe { free(block.cast()) }
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    abort()
}

// The precompiled `alloc` names these two, though nothing unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}
#[unsafe(no_mangle)]
extern "C" fn _Unwind_Resume() {}

#[unsafe(no_mangle)]
extern "C" fn main() -> i32 {
    let text = to_json(HELLO).unwrap();
    assert_eq!(text, r#"{"device":"probe","samples":[-1,2]}"#);
    assert_eq!(to_packet(&text, &mut [0; 32]).unwrap(), HELLO);
    0
}
EOF

cargo run --quiet --manifest-path "$crate/Cargo.toml"
echo "no-std: binary and JSON work in a program without std"
