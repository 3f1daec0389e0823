//! A long chain of messages compiles without a `recursion_limit`.

mod pb {
    rs_hpp::include_protos!("chain");
}

#[test]
fn a_ring_of_messages_is_read_and_crosses_threads() {
    let input = b"\x0a\x02\x0a\x00";
    let owned: pb::owning::L0 = rs_hpp::binary::from_slice(input).unwrap();
    let arena = rs_hpp::Arena::new();
    let view: pb::borrowing::L0 = arena.view(&owned);
    let written = std::thread::scope(|scope| scope.spawn(|| rs_hpp::binary::to_vec(&view)).join());
    assert_eq!(written.unwrap().unwrap(), input);
}
