//! rs-hpp.

use crate::operation::*;
use crate::{Case, OURS, leak};
use rs_hpp::{Arena, BorrowingMessage, OwningMessage, binary, json};
use std::hint::black_box;

/// A borrowing message for every lifetime, which one generic parameter cannot name.
pub trait Family {
    type Message<'a>: BorrowingMessage<'a>;
}

pub fn add<M: OwningMessage, F: Family>(case: &mut Case<'_>) {
    let (bytes, text) = (case.binary, case.json);
    let owned = leak(binary::from_slice::<M>(bytes).unwrap());
    let borrowed =
        leak(binary::from_slice_in::<F::Message<'static>>(bytes, leak(Arena::new())).unwrap());

    let mut arena = Arena::new();
    case.add(READ_BORROWING, OURS, move || {
        arena.reset();
        black_box(&binary::from_slice_in::<F::Message<'_>>(black_box(bytes), &arena).unwrap());
    });
    case.add(READ, OURS, move || binary::from_slice::<M>(black_box(bytes)).unwrap());
    case.add_writer(WRITE, OURS, move |out| binary::append(black_box(owned), out).unwrap());

    case.add_writer(JSON_WRITE, OURS, move |out| json::append(black_box(owned), out).unwrap());
    case.add(JSON_READ, OURS, move || json::from_slice::<M>(black_box(text)).unwrap());
    let mut arena = Arena::new();
    case.add(JSON_READ_BORROWING, OURS, move || {
        arena.reset();
        black_box(&json::from_slice_in::<F::Message<'_>>(black_box(text), &arena).unwrap());
    });

    let schemas = [crate::generated::ours::schema(), rs_hpp::schema()];
    let ty = schemas.iter().find_map(|schema| schema.message(M::FULL_NAME)).unwrap();
    case.add_writer(TO_JSON, OURS, move |out| {
        json::from_binary(ty, black_box(bytes), out).unwrap()
    });
    case.add_writer(TO_BINARY, OURS, move |out| json::to_binary(ty, black_box(text), out).unwrap());

    case.add_writer(WRITE_BORROWING, OURS, move |out| {
        binary::append(black_box(borrowed), out).unwrap()
    });
    case.add_writer(JSON_WRITE_BORROWING, OURS, move |out| {
        json::append(black_box(borrowed), out).unwrap()
    });
    case.add(TO_VEC, OURS, move || binary::to_vec(black_box(owned)).unwrap());
    let pretty = json::WriteOptions::new().pretty(true);
    case.add_writer(PRETTY_WRITE, OURS, move |out| pretty.append(black_box(owned), out).unwrap());
}
