//! prost's trait gives what our own verbs do, for a message alone and inside one of prost's.

use crate::messages::SUBJECTS;
use prost::{bytes::Buf, encoding};
use rs_hpp::{Message, OwningMessage, binary};
use rs_hpp_runtime_tests::pb::owning::{classic::Game, edition::Part, modern::Tree};
use rs_hpp_runtime_tests::wire::delimited;

#[derive(prost::Message)]
struct Holder<M: prost::Message + OwningMessage> {
    #[prost(message, optional, tag = "1")]
    single: Option<M>,
    #[prost(message, repeated, tag = "2")]
    list: Vec<M>,
    #[prost(group, optional, tag = "3")]
    group: Option<M>,
}

/// Binary input, whole and in two chunks.
pub fn prost_trait(input: &[u8]) {
    let [choice, data @ ..] = input else { return };
    let split = usize::from(choice >> 2) * data.len() / 64;
    match SUBJECTS[usize::from(choice & 3)].name {
        Game::FULL_NAME => check::<Game>(data, split),
        Part::FULL_NAME => check::<Part>(data, split),
        _ => check::<Tree>(data, split),
    }
}

/// What prost's trait writes of what it reads, which must not depend on the chunks of the input.
fn through_prost<M: prost::Message + Default>(data: &[u8], split: usize) -> Option<Vec<u8>> {
    let reads = [M::decode(data), M::decode(data[..split].chain(&data[split..]))];
    let [whole, chunked] = reads.map(|read| {
        let message = read.ok()?;
        let written = message.encode_to_vec();
        assert_eq!(message.encoded_len(), written.len());
        Some(written)
    });
    assert_eq!(whole, chunked);
    whole
}

/// prost reads the outermost tags itself, so those of unknown fields lose any padding. It is
/// `None` for a varint with bits beyond 64, which only prost refuses.
fn with_shortest_tags(mut message: &[u8]) -> Option<Vec<u8>> {
    let mut output = Vec::new();
    while !message.is_empty() {
        let (number, wire_type) = encoding::decode_key(&mut message).unwrap();
        let value = message;
        encoding::skip_field(wire_type, number, &mut message, Default::default()).ok()?;
        encoding::encode_key(number, wire_type, &mut output);
        output.extend(&value[..value.len() - message.len()]);
    }
    Some(output)
}

fn check<M: prost::Message + OwningMessage>(data: &[u8], split: usize) {
    let ours = binary::ReadOptions::new().allow_partial(true).from_slice::<M>(data).ok();
    let write = binary::WriteOptions::new().allow_partial(true);
    let canonical = ours.map(|message| write.to_vec(&message).unwrap());
    assert_eq!(through_prost::<M>(data, split), canonical);
    match canonical.as_deref().and_then(with_shortest_tags) {
        Some(canonical) => assert_eq!(
            through_prost::<Holder<M>>(&delimited(1, data), split),
            Some(delimited(1, &canonical))
        ),
        // prost accepts more padding in the tags that it reads, so its verdict may differ.
        None => drop(through_prost::<Holder<M>>(data, split)),
    }
}
