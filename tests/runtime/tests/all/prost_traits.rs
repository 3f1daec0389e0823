//! The option `prost`: our messages through prost's traits, alone and inside prost's messages.

use crate::counting::measure;
use bytes::{Buf, BufMut, Bytes};
use fastrand::Rng;
use prost::{Message, Name};
use rs_hpp::owning::google::protobuf::{Any, Duration, Timestamp, uninterpreted_option::NamePart};
use rs_hpp::{OwningMessage, TimeExt, binary};
use rs_hpp_runtime_tests::pb::owning::{classic::Game, edition::Part, modern::Tree, tuned::Upload};
use rs_hpp_runtime_tests::random::{Content, mutate_bytes, sample};
use rs_hpp_runtime_tests::relay::owning::relay::Envelope;
use rs_hpp_runtime_tests::wire::{delimited, group, varint};
use rs_hpp_runtime_tests::{ENVELOPE, GAME, PART, Subject, TREE};
use std::collections::BTreeMap;

/// A prost message that holds ours in each kind of field.
#[derive(Clone, PartialEq, Message)]
struct Holder<M: Message + OwningMessage> {
    #[prost(message, optional, tag = "1")]
    single: Option<M>,
    #[prost(message, repeated, tag = "2")]
    list: Vec<M>,
    #[prost(btree_map = "int32, message", tag = "3")]
    map: BTreeMap<i32, M>,
    #[prost(oneof = "Choice", tags = "4")]
    choice: Option<Choice<M>>,
    #[prost(group, optional, tag = "5")]
    group: Option<M>,
}

#[derive(Clone, PartialEq, prost::Oneof)]
enum Choice<M: Message + OwningMessage> {
    #[prost(message, tag = "4")]
    Boxed(Box<M>),
}

/// Our own bytes, which stand for the value too, since a NaN is not equal to itself.
fn bytes(message: &impl OwningMessage) -> Vec<u8> {
    binary::WriteOptions::new().allow_partial(true).to_vec(message).unwrap()
}

/// The input in three chunks.
fn chained<'i>(input: &'i [u8], rng: &mut Rng) -> impl Buf + use<'i> {
    let (first, rest) = input.split_at(rng.usize(..=input.len()));
    let (second, third) = rest.split_at(rng.usize(..=rest.len()));
    first.chain(second).chain(third)
}

fn check_reads<M: OwningMessage + Message>(input: &[u8], rng: &mut Rng) -> Option<M> {
    let ours = binary::ReadOptions::new().allow_partial(true).from_slice::<M>(input).ok();
    let framed = [&varint(input.len() as u64), input, b"rest"].concat();
    let (mut merged, mut after_frame) = (M::default(), &framed[..]);
    let reads = [
        M::decode(input),
        M::decode(Bytes::copy_from_slice(input)),
        M::decode(chained(input, rng)),
        M::decode_length_delimited(&mut after_frame),
        M::decode_length_delimited(chained(&framed, rng)),
        Message::merge(&mut merged, input).map(|()| merged),
        // A box has prost's own loop over the fields.
        Box::<M>::decode(input).map(|boxed| *boxed),
        Box::<M>::decode(chained(input, rng)).map(|boxed| *boxed),
    ];
    assert_eq!(after_frame, b"rest");
    for (way, read) in reads.into_iter().enumerate() {
        // prost reads the outermost tags of a box, and accepts more padding in them.
        let is_lenient = way >= 6 && ours.is_none() && read.is_ok();
        assert!(
            is_lenient || read.ok().as_ref().map(bytes) == ours.as_ref().map(bytes),
            "way {way}"
        );
    }
    ours
}

fn check_writes<M: OwningMessage + Message>(mut message: M) {
    let expected = bytes(&message);
    let framed = [varint(expected.len() as u64), expected.clone()].concat();
    assert_eq!((message.encoded_len(), &message.encode_to_vec()), (expected.len(), &expected));
    assert_eq!(message.encode_length_delimited_to_vec(), framed);
    let (mut grown, mut exact) = (Vec::new(), vec![0; expected.len()]);
    message.encode_length_delimited(&mut grown).unwrap();
    let (front, back) = exact.split_at_mut(expected.len() / 2);
    message.encode(&mut front.chain_mut(back)).unwrap();
    assert_eq!((grown, &exact), (framed, &expected));
    if let Some(short) = expected.len().checked_sub(1) {
        let error = message.encode(&mut &mut exact[..short]).unwrap_err();
        assert_eq!((error.required_capacity(), error.remaining()), (expected.len(), short));
    }
    Message::clear(&mut message);
    assert_eq!(message, M::default());
}

/// `input` is valid, and is given to each field of a holder.
fn check_inside<M: OwningMessage + Message>(input: &[u8], canonical: &[u8], rng: &mut Rng) {
    let holding = |body: &[u8]| {
        let lists = [delimited(1, body), delimited(2, body), delimited(2, body)].concat();
        (lists, [delimited(4, body), group(5, body)].concat())
    };
    let (before_map, after_map) = holding(input);
    let whole = [before_map, delimited(3, &delimited(2, input)), after_map].concat();
    for holder in [Holder::<M>::decode(&whole[..]), Holder::<M>::decode(chained(&whole, rng))] {
        let mut holder = holder.unwrap();
        assert_eq!(holder.encoded_len(), holder.encode_to_vec().len());
        let again = Holder::<M>::decode(&holder.encode_to_vec()[..]).unwrap();
        assert_eq!([&holder.map[&0], &again.map[&0]].map(bytes), [canonical; 2]);
        // prost writes map entries in its own way.
        holder.map.clear();
        assert_eq!(holder.encode_to_vec(), <[_; 2]>::from(holding(canonical)).concat());
    }
    let damaged = mutate_bytes(&whole, rng);
    let [contiguous, pieces] =
        [Holder::<M>::decode(&damaged[..]), Holder::decode(chained(&damaged, rng))];
    assert_eq!(
        contiguous.ok().map(|it| it.encode_to_vec()),
        pieces.ok().map(|it| it.encode_to_vec())
    );
}

fn check_type<M: OwningMessage + Message>(subject: &Subject) {
    let mut rng = Rng::with_seed(11);
    for seed in 0..150 {
        let sample = sample(subject.ty(), Content::Unknown, seed);
        let input = sample.scrambled.concat();
        let message: M = check_reads(&input, &mut rng).unwrap();
        assert_eq!(bytes(&message), sample.canonical);
        check_writes(message);
        check_inside::<M>(&input, &sample.canonical, &mut rng);
        check_reads::<M>(&mutate_bytes(&input, &mut rng), &mut rng)
            .into_iter()
            .for_each(check_writes);
    }
}

#[test]
fn every_method_gives_our_own_bytes_and_values() {
    check_type::<Tree>(&TREE);
    check_type::<Game>(&GAME);
    check_type::<Part>(&PART);
    check_type::<Envelope>(&ENVELOPE);
}

#[test]
fn reads_have_limits_and_writes_have_none() {
    let deep =
        (0..300).fold(Tree::DEFAULT, |left, _| Tree { left: Some(left.into()), ..Tree::DEFAULT });
    let encoded = deep.encode_to_vec();
    assert_eq!(encoded.len(), deep.encoded_len());
    let error = Tree::decode(&encoded[..]).unwrap_err().to_string();
    assert!(
        error.contains("modern.Tree: left.left") && error.contains("depth limit of 100"),
        "{error}"
    );
    assert!(Holder::<Tree>::decode(&delimited(1, &encoded)[..]).is_err());
    assert!(Holder::<Tree>::decode(&delimited(1, &[0x5b; 100_000])[..]).is_err());
    assert_eq!(
        NamePart::decode(&NamePart::DEFAULT.encode_to_vec()[..]).unwrap(),
        NamePart::DEFAULT
    );

    let promise = delimited(1, &[&[0x52][..], &varint(1 << 30)].concat());
    assert!(measure(|| assert!(Holder::<Tree>::decode(&promise[..]).is_err())).peak < 1000);
}

#[test]
fn bytes_fields_share_a_bytes_input() {
    let input = Bytes::from(delimited(1, b"chunk"));
    assert_eq!(Upload::decode(input.clone()).unwrap().chunk().as_ptr(), input[2..].as_ptr());
}

#[test]
fn names_are_those_of_the_schema() {
    assert_eq!((NamePart::PACKAGE, NamePart::NAME), ("google.protobuf", "NamePart"));
    assert_eq!(NamePart::full_name(), "google.protobuf.UninterpretedOption.NamePart");
    assert_eq!(Tree::type_url(), "type.googleapis.com/modern.Tree");

    let tree = Tree { id: 7, ..Tree::DEFAULT };
    let theirs = prost_types::Any::from_msg(&tree).unwrap();
    assert_eq!(Any::from(theirs.clone()), rs_hpp::any::pack(&tree).unwrap());
    assert_eq!(prost_types::Any::from(Any::from(theirs)).to_msg::<Tree>().unwrap(), tree);
}

#[test]
fn the_getters_of_the_runtimes_types_keep_their_names() {
    use rs_hpp::borrowing::google::protobuf::extension_range_options as borrowing;
    use rs_hpp::owning::google::protobuf::extension_range_options::Declaration;

    let declaration = Declaration { full_name: Some("a.b".into()), ..Declaration::DEFAULT };
    assert_eq!((declaration.full_name(), borrowing::Declaration::DEFAULT.full_name()), ("a.b", ""));
    assert!(<Declaration as Name>::full_name().ends_with(".Declaration"));
}

#[test]
fn inside_a_prost_message_an_unknown_field_loses_the_padding_of_its_tag() {
    let holder = Holder::<Tree>::decode(&delimited(1, b"\xf8\x86\x00\x01")[..]).unwrap();
    assert_eq!(holder.encode_to_vec(), delimited(1, b"\xf8\x06\x01"));
}

#[test]
fn times_normalize_as_those_of_prost_do() {
    let second = 1_000_000_000;
    for seconds in [i64::MIN, i64::MIN + 1, i64::MIN + 2, -2, -1, 0, 1, 2, i64::MAX - 1, i64::MAX] {
        for nanos in
            [i32::MIN, -second - 1, -second, 1 - second, -1, 0, 1, second - 1, second, i32::MAX]
        {
            let (time, span) = (Timestamp::new(seconds, nanos), Duration::new(seconds, nanos));
            assert_eq!(time.normalized(), prost_types::Timestamp::from(time).normalized().into());
            assert_eq!(span.normalized(), prost_types::Duration::from(span).normalized().into());
        }
    }
}
