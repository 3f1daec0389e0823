//! buffa, Google's protobuf crate (upb) and prost-reflect.

use crate::operation::*;
use crate::{Case, leak};
use prost::Message as _;
use prost_reflect::{DescriptorPool, DynamicMessage};
use serde::{Serialize, de::DeserializeOwned};

/// The names of buffa's JSON back ends.
pub const BUFFA_JSON: [&str; 2] = ["buffa, serde_json", "buffa, sonic-rs"];

/// Adds buffa for an owned type and its view.
pub fn buffa<M, View>(case: &mut Case<'_>)
where
    M: buffa::Message + Serialize + DeserializeOwned + 'static,
    View: buffa::MessageView<'static> + 'static,
{
    // Its default limit on memory refuses the largest cases.
    let options = leak(buffa::DecodeOptions::new().with_element_memory_limit(1 << 30));
    let read = |bytes: &&'static [u8]| options.decode_from_slice::<M>(bytes).unwrap();
    let messages = case.messages(read);
    case.add(READ, "buffa", case.binary, read);
    case.add(READ_BORROWING, "buffa view", case.binary, |bytes| {
        options.decode_view::<View>(bytes).unwrap()
    });
    let mut sizes = buffa::SizeCache::new();
    case.add_writer(WRITE, "buffa", messages, move |message, out| {
        message.encode_with_cache(&mut sizes, out)
    });
    case.add(TO_VEC, "buffa", messages, |message| message.encode_to_vec());
    let mut sizes = buffa::SizeCache::new();
    case.add_buf_writer("buffa", messages, move |message, out| {
        message.encode_with_cache(&mut sizes, out)
    });
    super::serde(case, messages, BUFFA_JSON);
}

/// It has no JSON, and cannot write to a given buffer.
pub fn upb<M: protobuf::Message>(case: &mut Case<'_>) {
    let messages = case.messages(|bytes| M::parse(bytes).unwrap());
    case.add(READ_BORROWING, "upb", case.binary, |bytes| M::parse(bytes).unwrap());
    case.add(WRITE, "upb", messages, |message| message.serialize().unwrap());
    case.add(TO_VEC, "upb", messages, |message| message.serialize().unwrap());
}

/// Adds it for a type in the encoded `descriptors`.
pub fn prost_reflect(case: &mut Case<'_>, descriptors: &[u8], full_name: &str) {
    let ty =
        leak(DescriptorPool::decode(descriptors).unwrap().get_message_by_name(full_name).unwrap());
    let read = |bytes: &&'static [u8]| DynamicMessage::decode(ty.clone(), *bytes).unwrap();
    let messages = case.messages(read);
    case.add(DYNAMIC_READ, "prost-reflect", case.binary, read);
    case.add_writer(DYNAMIC_WRITE, "prost-reflect", messages, |message, out| {
        message.encode(out).unwrap();
    });
    case.add_writer(TO_JSON, "prost-reflect", case.binary, |bytes, out| {
        serde_json::to_writer(out, &DynamicMessage::decode(ty.clone(), *bytes).unwrap()).unwrap();
    });
    case.add_writer(TO_BINARY, "prost-reflect", case.json, |json, out| {
        let mut input = serde_json::Deserializer::from_slice(json);
        DynamicMessage::deserialize(ty.clone(), &mut input).unwrap().encode(out).unwrap();
    });
}
