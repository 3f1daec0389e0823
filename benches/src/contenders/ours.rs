//! rs-hpp.

use crate::operation::*;
use crate::{Case, OURS, leak};
use rs_hpp::reflect::Schema;
use rs_hpp::{Arena, OwningMessage, SharedMessage, binary, json};
use std::hint::black_box;

/// What every case has, for an owning type and its borrowing twin.
pub fn add<M: OwningMessage, B: SharedMessage>(case: &mut Case<'_>, schema: &'static Schema) {
    let owned = case.messages(|bytes| binary::from_slice::<M>(bytes).unwrap());

    let mut arena = Arena::new();
    case.add(READ_BORROWING, OURS, case.binary, move |bytes| {
        arena.reset();
        black_box(&binary::from_slice_in::<B::View<'_>>(bytes, &arena).unwrap());
    });
    case.add(READ, OURS, case.binary, |bytes| binary::from_slice::<M>(bytes).unwrap());
    case.add_writer(WRITE, OURS, owned, |message, out| binary::append(message, out).unwrap());
    case.add(TO_VEC, OURS, owned, |message| binary::to_vec(message).unwrap());
    case.add_buf_writer(OURS, owned, |message, out| binary::to_buf(message, out).unwrap());

    case.add_writer(JSON_WRITE, OURS, owned, |message, out| json::append(message, out).unwrap());
    case.add(JSON_READ, OURS, case.json, |text| json::from_slice::<M>(text).unwrap());
    let mut arena = Arena::new();
    case.add(JSON_READ_BORROWING, OURS, case.json, move |text| {
        arena.reset();
        black_box(&json::from_slice_in::<B::View<'_>>(text, &arena).unwrap());
    });

    let ty =
        [schema, rs_hpp::schema()].iter().find_map(|schema| schema.message(M::FULL_NAME)).unwrap();
    case.add_writer(TO_JSON, OURS, case.binary, move |bytes, out| {
        json::from_binary(ty, bytes, out).unwrap();
    });
    case.add_writer(TO_BINARY, OURS, case.json, move |text, out| {
        json::to_binary(ty, text, out).unwrap()
    });
    #[cfg(not(before = "second_release"))]
    super::variants::add_dynamic(case, ty);
}

/// Writes of a borrowing type.
pub fn add_borrowing_writes<B: SharedMessage>(case: &mut Case<'_>) {
    let arena = leak(Arena::new());
    let views =
        case.messages(|bytes| binary::from_slice_in::<B::View<'static>>(bytes, arena).unwrap());
    case.add_writer(WRITE_BORROWING, OURS, views, |view, out| binary::append(view, out).unwrap());
    case.add_writer(JSON_WRITE_BORROWING, OURS, views, |view, out| {
        json::append(view, out).unwrap()
    });
}
