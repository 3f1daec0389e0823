//! buffa, Google's protobuf crate (upb) and prost-reflect.

use crate::operation::{READ, READ_BORROWING, TO_BINARY, TO_JSON, TO_VEC, WRITE};
use crate::{Case, leak};
use prost::Message as _;
use prost_reflect::{DescriptorPool, DynamicMessage};
use serde::{Serialize, de::DeserializeOwned};
use std::hint::black_box;
use std::sync::LazyLock;

pub fn buffa<M, View>(case: &mut Case<'_>)
where
    M: buffa::Message + Serialize + DeserializeOwned + 'static,
    View: buffa::MessageView<'static> + 'static,
{
    let bytes = case.binary;
    // Its default limit on memory refuses the largest cases.
    let options = leak(buffa::DecodeOptions::new().with_element_memory_limit(1 << 30));
    let message = leak(options.decode_from_slice::<M>(bytes).unwrap());
    case.add(READ, "buffa", move || options.decode_from_slice::<M>(black_box(bytes)).unwrap());
    case.add(READ_BORROWING, "buffa view", move || {
        options.decode_view::<View>(black_box(bytes)).unwrap()
    });
    let mut sizes = buffa::SizeCache::new();
    case.add_writer(WRITE, "buffa", move |out| {
        black_box(message).encode_with_cache(&mut sizes, out)
    });
    case.add(TO_VEC, "buffa", move || black_box(message).encode_to_vec());
    super::serde(case, message, ["buffa, serde_json", "buffa, sonic-rs"]);
}

/// It has no JSON, and cannot write to a given buffer.
pub fn upb<M: protobuf::Message>(case: &mut Case<'_>) {
    let bytes = case.binary;
    let message = leak(M::parse(bytes).unwrap());
    case.add(READ_BORROWING, "upb", move || M::parse(black_box(bytes)).unwrap());
    case.add(WRITE, "upb", move || black_box(message).serialize().unwrap());
    case.add(TO_VEC, "upb", move || black_box(message).serialize().unwrap());
}

pub fn prost_reflect(case: &mut Case<'_>, full_name: &str) {
    static POOL: LazyLock<DescriptorPool> = LazyLock::new(|| {
        DescriptorPool::decode(include_bytes!(concat!(env!("OUT_DIR"), "/all.binpb")).as_slice())
            .unwrap()
    });
    let (bytes, json, ty) =
        (case.binary, case.json, leak(POOL.get_message_by_name(full_name).unwrap()));
    case.add_writer(TO_JSON, "prost-reflect", move |out| {
        serde_json::to_writer(out, &DynamicMessage::decode(ty.clone(), black_box(bytes)).unwrap())
            .unwrap();
    });
    case.add_writer(TO_BINARY, "prost-reflect", move |out| {
        let mut input = serde_json::Deserializer::from_slice(black_box(json));
        DynamicMessage::deserialize(ty.clone(), &mut input).unwrap().encode(out).unwrap();
    });
}
