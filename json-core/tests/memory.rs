//! What is allocated, and that all of it is freed.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io;

use rs_hpp_json_core::{ErrorKind, StreamReader, Writer, from_str, raw};

struct Counting;

thread_local! {
    /// The bytes that this thread holds, and the most that it has held.
    static HELD: Cell<(isize, isize)> = const { Cell::new((0, 0)) };
}

fn count(change: isize) {
    let (held, peak) = HELD.get();
    HELD.set((held + change, peak.max(held + change)));
}

// SAFETY: every request goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The most that `run` holds at once. It must free everything.
fn peak(run: impl FnOnce()) -> isize {
    HELD.set((0, 0));
    run();
    let (held, peak) = HELD.get();
    assert_eq!(held, 0, "leaked");
    peak
}

#[test]
fn streaming_holds_a_fixed_amount() {
    let records = r#"{"name": "Zo\u00eb", "scores": [1.5, null]},"#.repeat(50_000);
    let text = format!("[{records}{}0]", " ".repeat(2 << 20));
    let held = peak(|| {
        let (mut reader, mut writer) =
            (StreamReader::new(text.as_bytes()), Writer::new(io::sink()));
        while let Some(event) = reader.next_event().unwrap() {
            writer.event(event).unwrap();
        }
        writer.finish().unwrap();
    });
    assert!(held < 400_000, "{held}");
}

#[test]
fn documents_free_everything() {
    peak(|| {
        let mut value = from_str(r#"{"a":["\n",{"b":[1]}],"\t":2,"\t":["\r"]}"#).unwrap();
        let part = value["a"][0].clone();
        value.set_pointer("/a/1/b/-", String::from("owned")).unwrap();
        let copy = value.clone();
        drop(value);
        assert_eq!(copy.into_owned()["a"][0], part);
        assert_eq!(from_str(r#"[["\n"],"#).unwrap_err().kind(), ErrorKind::Truncated);
    });
}

#[test]
fn a_clone_shares_what_was_not_edited() {
    let text = format!(r#"{{"untouched": [{}0], "edited": [[1]]}}"#, "[1],".repeat(10_000));
    let mut value = from_str(&text).unwrap();
    value["edited"][0][0] = 2.into();
    let held = peak(|| assert_eq!(value.clone()["edited"].to_string(), "[[2]]"));
    assert!(held < 2000, "{held}");
}

#[test]
fn placing_an_error_holds_little_however_deep_it_is() {
    let text = format!("[{}{}, {{\"a\": ", "[".repeat(500_000), "]".repeat(500_000));
    let held = peak(|| assert_eq!(raw::path_at(&text, text.len()), "[1].a"));
    assert!(held < 4 << 20, "{held}");
}

#[test]
fn decoding_and_skipping_allocate_nothing() {
    let held = peak(|| {
        let text = raw::decode("\u{FEFF}[{\"a\\n\": [\"é\", 1e3]}]".as_bytes()).unwrap();
        raw::Cursor::new(&text).skip_value(100, raw::Syntax::Strict).unwrap();
    });
    assert_eq!(held, 0);
}
