//! The ways to use rs-hpp that its first release lacks.

use crate::operation::*;
use crate::{Case, OURS};
use bytes::Bytes;
use rs_hpp::reflect::MessageType;
use rs_hpp::{OwningMessage, SharedMessage, binary, json};
use std::hint::black_box;

pub(super) fn add_dynamic(case: &mut Case<'_>, ty: MessageType<'static>) {
    let read = move |bytes: &&'static [u8]| binary::from_slice_as(ty, bytes).unwrap();
    let messages = case.messages(read);
    case.add(DYNAMIC_READ, OURS, case.binary, read);
    case.add_writer(DYNAMIC_WRITE, OURS, messages, |message, out| {
        binary::append(message, out).unwrap();
    });
}

/// What a service can choose in place of a plain owning read, and of our own JSON.
pub fn add_for_services<M: OwningMessage, B: SharedMessage>(case: &mut Case<'_>) {
    let buffers = case.messages(|bytes| Bytes::copy_from_slice(bytes));
    case.add(READ_SHARED, OURS, buffers, |bytes| binary::from_shared::<B>(bytes.clone()).unwrap());
    let mut message = M::default();
    case.add(READ_INTO, OURS, case.binary, move |bytes| {
        binary::read_into(black_box(&mut message), bytes).unwrap();
    });
    let mut message = M::default();
    case.add(JSON_READ_INTO, OURS, case.json, move |text| {
        json::read_into(black_box(&mut message), text).unwrap();
    });
    let owned = case.messages(|bytes| binary::from_slice::<M>(bytes).unwrap());
    case.add_writer(SERDE_WRITE, OURS, owned, |message, out| {
        rs_hpp::serde::serialize(message, &mut serde_json::Serializer::new(out)).unwrap();
    });
    case.add(SERDE_READ, OURS, case.json, |text| -> M {
        rs_hpp::serde::deserialize(&mut serde_json::Deserializer::from_slice(text)).unwrap()
    });
}

/// For a type with compact strings.
pub fn add_compact<M: OwningMessage>(case: &mut Case<'_>) {
    case.add(READ_COMPACT, OURS, case.binary, |bytes| binary::from_slice::<M>(bytes).unwrap());
}

/// Our messages through prost's trait.
#[cfg(not(before = "prost"))]
pub fn add_prost_trait<M: OwningMessage + prost::Message>(case: &mut Case<'_>) {
    let read = |bytes: &&'static [u8]| M::decode(*bytes).unwrap();
    let messages = case.messages(read);
    case.add(PROST_DECODE, OURS, case.binary, read);
    case.add(PROST_ENCODE, OURS, messages, M::encode_to_vec);
}
