//! Reading into a warm arena, and writing into a warm buffer, allocate nothing.

use crate::counting::measure;
use rs_hpp::{Arena, binary, json};
use rs_hpp_runtime_tests::Format::{Binary, Json};
use rs_hpp_runtime_tests::pb::{borrowing, owning};
use rs_hpp_runtime_tests::random::{Content, sample};
use rs_hpp_runtime_tests::{TREE, wire};

/// The allocations of a run that follows a few others.
fn when_warm(mut run: impl FnMut()) -> usize {
    run();
    run();
    measure(run).allocations
}

/// Split, interleaved and out of order, with unknown fields. `Any` is left out, since its JSON goes
/// through the schema.
fn scrambled_trees() -> impl Iterator<Item = Vec<u8>> {
    let trees = (0..80).map(|seed| sample(TREE.ty(), Content::Unknown, seed).scrambled.concat());
    let interleaved = (0..3000u32).rev().flat_map(|key| {
        let entry = wire::delimited(2, &wire::delimited(1, format!("\"{key}").as_bytes()));
        [wire::delimited(4, &[]), wire::delimited(16, b"a\nb"), wire::delimited(7, &entry)].concat()
    });
    let has_no_any = |tree: &Vec<u8>| {
        !String::from_utf8(TREE.agreed(Binary, Json, tree).unwrap()).unwrap().contains("\"any\"")
    };
    trees.filter(has_no_any).chain([interleaved.collect()])
}

#[test]
fn warm_borrowing_reads() {
    let unordered: String = (0..500).rev().map(|key| format!(r#""\t{key}":"\u00e9","#)).collect();
    let unordered = format!(
        r#"{{"t\u0061gs":["\n"], "maps": {{"texts":{{{unordered}"":""}}}}, "known":{{"mask":"aB"}}}}"#
    );
    for input in scrambled_trees()
        .map(|tree| TREE.agreed(Binary, Json, &tree).unwrap())
        .chain([unordered.into()])
    {
        let mut arena = Arena::new();
        let allocations = when_warm(|| {
            arena.reset();
            json::from_slice_in::<borrowing::modern::Tree>(&input, &arena).unwrap();
        });
        assert_eq!(allocations, 0, "{}", Json.show(&input));
    }
    for input in scrambled_trees() {
        let mut arena = Arena::new();
        let allocations = when_warm(|| {
            arena.reset();
            binary::from_slice_in::<borrowing::modern::Tree>(&input, &arena).unwrap();
        });
        assert_eq!(allocations, 0, "{}", Binary.show(&input));
    }
}

#[test]
fn warm_writes() {
    for input in scrambled_trees() {
        let (arena, mut buffer) = (Arena::new(), Vec::new());
        let owned: owning::modern::Tree = binary::from_slice(&input).unwrap();
        let borrowed = arena.view(&owned);
        let allocations = when_warm(|| {
            buffer.clear();
            binary::append(&owned, &mut buffer).unwrap();
            binary::append(&borrowed, &mut buffer).unwrap();
            json::append(&owned, &mut buffer).unwrap();
            json::append(&borrowed, &mut buffer).unwrap();
        });
        assert_eq!(allocations, 0, "{}", Binary.show(&input));
    }
}

#[test]
fn the_allocator_counts() {
    let usage = measure(|| drop(std::hint::black_box(Vec::<u8>::with_capacity(9))));
    assert_eq!((usage.allocations, usage.peak, usage.held), (1, 9, 0));
}
